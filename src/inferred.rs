//! The axioms that `reason` writes.

use metaowl_engine::reasoner::Hierarchy;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{
    Annotated, Annotation, AnnotationValue, Axiom, Class, EntityKind, Literal, LiteralData, Name, Origin, Place,
    Remark, Role, Semantics, Terms, XSD,
};
use metaowl_syntax::write::Export;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::query::{Depth, Theory, View};
use crate::release::{Failure, Release, release};

/// The annotation by which OBO's tools mark an inferred axiom.
const IS_INFERRED: &str = "http://www.geneontology.org/formats/oboInOwl#is_inferred";

/// The axioms of so many groups are held twice, as the threads made them and in the export.
const GROUPS_AT_ONCE: usize = 1 << 14;

/// A kind of inferred triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// `rdfs:subClassOf` and `owl:equivalentClass` between named classes.
    Classes,
    /// The same for object and data properties.
    Properties,
    /// The `rdf:type`s of the named individuals.
    Types,
    /// `owl:sameAs` between named individuals.
    Same,
    /// Under the set semantics: links, metaclasses and levels.
    Meta,
    /// Property assertions among named individuals and literals.
    Values,
}

/// Which inferences to export. By default: the direct ones of every part but [`Part::Values`].
#[derive(Clone, Debug)]
pub struct Selection {
    parts: Vec<Part>,
    depth: Depth,
    new_only: bool,
    merge: bool,
    exclude_external: bool,
    annotate_inferred: bool,
    release: Option<Release>,
}

impl Default for Selection {
    fn default() -> Self {
        Self::of([Part::Classes, Part::Properties, Part::Types, Part::Same, Part::Meta])
    }
}

impl Selection {
    /// The direct inferences of these parts.
    pub fn of(parts: impl IntoIterator<Item = Part>) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            depth: Depth::Direct,
            new_only: false,
            merge: false,
            exclude_external: false,
            annotate_inferred: false,
            release: None,
        }
    }

    /// With [`Depth::All`], gives the transitive closure.
    #[must_use]
    pub fn depth(self, depth: Depth) -> Self {
        Self { depth, ..self }
    }

    /// Omits what was stated.
    #[must_use]
    pub fn new_only(self, new_only: bool) -> Self {
        Self { new_only, ..self }
    }

    /// Adds the input's own axioms and annotations.
    #[must_use]
    pub fn merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// Omits the inferences between classes of which the first document declares none.
    #[must_use]
    pub fn exclude_external(self, exclude_external: bool) -> Self {
        Self { exclude_external, ..self }
    }

    /// Marks each axiom that was not stated with `oboInOwl:is_inferred "true"`.
    #[must_use]
    pub fn annotate_inferred(self, annotate_inferred: bool) -> Self {
        Self { annotate_inferred, ..self }
    }

    /// Takes the input and the inferences through the steps of a release. The result is merged, unless only what is
    /// new is wanted. Faults do not stop it: [`Reasoner::check`](crate::Reasoner::check) is the gate.
    #[must_use]
    pub fn release(self, steps: Release) -> Self {
        Self { release: Some(steps), ..self }
    }
}

/// The theory must be consistent.
pub fn inferred<'a>(
    theory: &'a Theory,
    annotated: &'a [Annotated],
    selection: &Selection,
    budget: &Budget,
) -> Result<Export<'a>, Failure> {
    let mut inference = Inference { export: Export::new(&theory.ontology), theory, depth: selection.depth, budget };
    for part in &selection.parts {
        match part {
            Part::Classes => {
                // Each of the two has stretches that keep only one thread busy.
                let wanted = selection.parts.contains(&Part::Properties) && !theory.knowledge(budget)?.has_one_model();
                let (classes, properties) = rayon::join(
                    || inference.hierarchy(EntityKind::Class, theory.classes(budget)?),
                    || wanted.then(|| theory.properties(EntityKind::ObjectProperty, budget)).transpose(),
                );
                classes.and(properties)?;
            }
            Part::Properties => {
                for kind in [EntityKind::ObjectProperty, EntityKind::DataProperty] {
                    inference.hierarchy(kind, theory.properties(kind, budget)?)?;
                }
            }
            Part::Types => inference.types()?,
            Part::Same => inference.same()?,
            Part::Meta => inference.meta()?,
            Part::Values => inference.values()?,
        }
    }
    let mut export = inference.export;
    theory.knowledge(budget)?.release_large_models();
    if selection.exclude_external {
        omit_external(&mut export, theory);
    }
    let kept = selection.release.as_ref().map(|steps| release(&mut export, theory, annotated, steps, budget));
    let kept = kept.transpose()?;
    let omits_stated = selection.new_only || kept.is_some();
    if omits_stated || selection.annotate_inferred {
        let stated = take_stated(&mut export, theory);
        if selection.annotate_inferred {
            mark(&mut export);
        }
        export.axioms.extend(stated.into_iter().filter(|_| !omits_stated));
    }
    if selection.merge || kept.is_some() && !selection.new_only {
        // A theory is no part of the ontology, unless it is the first input and so the ontology itself.
        let theories: Vec<_> = theory.ontology.theories().into_iter().filter(|&document| document > 0).collect();
        let is_own = |place: Place| !theories.contains(&place.document);
        let queries = theory.ontology.documents.iter().flat_map(|document| &document.queries);
        let stated = kept.as_deref().unwrap_or(theory.written());
        export.merge(stated.iter().chain(queries).filter(|statement| is_own(statement.place)), annotated);
        export.annotations.retain(|annotation| is_own(annotation.place));
    }
    export.declare();
    Ok(export)
}

fn omit_external(export: &mut Export<'_>, theory: &Theory) {
    let first = theory.written().iter().filter(|at| at.place.document == 0 && at.origin == Origin::Stated);
    let declared: FxHashSet<_> = first.map(|statement| &statement.axiom).collect();
    let is_own = |name| declared.contains(&Axiom::Declaration(EntityKind::Class, name));
    let has_own = |classes: &[Class]| classes.iter().filter_map(|&class| export.terms.class_name(class)).any(is_own);
    export.axioms.retain(|axiom| match *axiom {
        Axiom::SubClassOf(sub, sup) => has_own(&[sub, sup]),
        Axiom::EquivalentClasses(ref classes) => has_own(classes),
        Axiom::Declaration(EntityKind::Class, name) => is_own(name),
        _ => true,
    });
}

fn mark(export: &mut Export<'_>) {
    let terms = export.terms.to_mut();
    let value = terms.add_literal(LiteralData { lexical: "true", datatype: Name::STRING, language: "" });
    let (property, value) = (terms.names.intern(IS_INFERRED), AnnotationValue::Literal(value));
    export.annotate_all(&vec![Remark { property, value, remarks: Default::default() }].into());
}

/// Takes the declarations out of the export, and what the input already says.
fn take_stated(export: &mut Export<'_>, theory: &Theory) -> Vec<Axiom> {
    let stated: FxHashSet<_> = theory.written().iter().map(|statement| &statement.axiom).collect();
    let equated: FxHashSet<_> = stated.iter().flat_map(|axiom| equated_pairs(&export.terms, axiom)).collect();
    let (new, old) = std::mem::take(&mut export.axioms).into_iter().partition(|axiom| match axiom {
        Axiom::Declaration(..) => false,
        Axiom::Link(individual, class) if individual == class => false,
        _ => !stated.contains(axiom) && !equated_pairs(&export.terms, axiom).iter().any(|pair| equated.contains(pair)),
    });
    export.axioms = new;
    old
}

/// The named entities that an axiom equates, however it orders them. Of a long list, only the neighbours.
fn equated_pairs(terms: &Terms, axiom: &Axiom) -> Vec<(EntityKind, Name, Name)> {
    let (kind, names): (_, Vec<_>) = match axiom {
        Axiom::EquivalentClasses(classes) => {
            (EntityKind::Class, classes.iter().filter_map(|&class| terms.class_name(class)).collect())
        }
        Axiom::EquivalentObjectProperties(roles) => {
            (EntityKind::ObjectProperty, roles.iter().filter(|r| !r.inverse).map(|r| r.name).collect())
        }
        Axiom::EquivalentDataProperties(names) => (EntityKind::DataProperty, names.to_vec()),
        Axiom::SameIndividual(names) => (EntityKind::Individual, names.to_vec()),
        _ => return Vec::new(),
    };
    let pairs = names.iter().enumerate().flat_map(|(i, &a)| names[i + 1..].iter().take(100).map(move |&b| (a, b)));
    pairs.map(|(a, b)| (kind, a.min(b), a.max(b))).collect()
}

struct Inference<'a, 'b> {
    export: Export<'a>,
    theory: &'a Theory,
    depth: Depth,
    budget: &'b Budget,
}

impl Inference<'_, '_> {
    fn class(&mut self, name: Name) -> Class {
        let terms = &mut self.export.terms;
        terms.find_class(name).unwrap_or_else(|| terms.to_mut().named_class(name))
    }

    fn hierarchy(&mut self, kind: EntityKind, view: View<'_>) -> Result<(), Stop> {
        for &member in view.hierarchy.groups.iter().flatten().filter(|_| kind == EntityKind::Class) {
            self.class(member);
        }
        self.export.axioms.reserve(2 * view.groups().len() + view.hierarchy.parents.iter().flatten().count());
        for start in view.groups().step_by(GROUPS_AT_ONCE) {
            let add = |mut axioms, group| self.group(kind, view, group, &mut axioms).map(|()| axioms);
            let groups = (start..view.groups().end).into_par_iter().take(GROUPS_AT_ONCE).with_min_len(256);
            let runs: Vec<_> = groups.try_fold(Vec::new, add).collect::<Result<_, _>>()?;
            runs.into_iter().for_each(|run| self.export.axioms.extend(run));
        }
        Ok(())
    }

    fn group(&self, kind: EntityKind, view: View<'_>, group: usize, axioms: &mut Vec<Axiom>) -> Result<(), Stop> {
        self.budget.check()?;
        let is_extreme = group == Hierarchy::TOP || group == Hierarchy::BOTTOM;
        if view.hierarchy.groups[group].len() > 1 {
            // The built-in member leads its group. It is the first name of its kind, and so has the lowest number.
            let leader = view.members(group).min().filter(|_| is_extreme);
            let depth = if group == Hierarchy::BOTTOM { Depth::Direct } else { self.depth };
            let pairs = self.equalities(view.members(group).collect(), leader, depth)?;
            axioms.extend(pairs.into_iter().map(|(a, b)| self.relate(kind, a, b, true)));
        }
        let parents = if is_extreme { Vec::new() } else { view.above(group, self.depth) };
        // A term of RDF or OWL that the input uses as a class may not be given a superclass.
        for member in view.members(group).filter(|&member| !view.names.is_reserved(member)) {
            axioms.push(Axiom::Declaration(kind, member));
            let parents = parents.iter().flat_map(|&parent| view.members(parent)).filter(|&parent| !is_top(parent));
            axioms.extend(parents.map(|parent| self.relate(kind, member, parent, false)));
        }
        Ok(())
    }

    fn relate(&self, kind: EntityKind, a: Name, b: Name, equivalent: bool) -> Axiom {
        let (r, s) = (Role::named(a), Role::named(b));
        let class = |name| self.export.terms.find_class(name).expect("the hierarchy's classes are numbered first");
        match (kind, equivalent) {
            (EntityKind::ObjectProperty, false) => Axiom::SubObjectPropertyOf(r, s),
            (EntityKind::ObjectProperty, true) => Axiom::EquivalentObjectProperties([r, s].into()),
            (EntityKind::DataProperty, false) => Axiom::SubDataPropertyOf(a, b),
            (EntityKind::DataProperty, true) => Axiom::EquivalentDataProperties([a, b].into()),
            (_, false) => Axiom::SubClassOf(class(a), class(b)),
            (_, true) => Axiom::EquivalentClasses([class(a), class(b)].into()),
        }
    }

    /// Each member with the leader, by default the smallest IRI; or for the closure, each with every other.
    fn equalities(&self, members: Vec<Name>, leader: Option<Name>, depth: Depth) -> Result<Vec<(Name, Name)>, Stop> {
        let names = &self.export.terms.names;
        let leader = leader.or_else(|| members.iter().copied().min_by_key(|&n| (!names.is_reserved(n), names.get(n))));
        let others = if depth == Depth::All { &members[..] } else { leader.as_slice() };
        let mut pairs = Vec::new();
        for &member in members.iter().filter(|&&member| !names.is_reserved(member)) {
            self.budget.check()?;
            pairs.extend(others.iter().filter(|&&other| other != member).map(|&other| (member, other)));
        }
        Ok(pairs)
    }

    fn types(&mut self) -> Result<(), Stop> {
        let view = self.theory.classes(self.budget)?;
        let realization = self.theory.knowledge(self.budget)?.individuals(self.budget)?;
        self.export.axioms.reserve(3 * realization.groups.len());
        for (individuals, types) in realization.groups.iter().zip(&realization.types) {
            self.budget.check()?;
            self.export.axioms.extend(individuals.iter().map(|&a| Axiom::Declaration(EntityKind::Individual, a)));
            let types = if self.depth == Depth::All { view.upward(types) } else { view.lowest(types) };
            for name in types.into_iter().flat_map(|group| view.members(group)).filter(|&name| !is_top(name)) {
                let class = self.class(name);
                self.export.axioms.extend(individuals.iter().map(|&a| Axiom::ClassAssertion(class, a)));
            }
        }
        Ok(())
    }

    /// Stating that two properties are the same would make them equivalent, so that is only repeated.
    fn same(&mut self) -> Result<(), Stop> {
        let ontology = &self.theory.ontology;
        let realization = self.theory.knowledge(self.budget)?.individuals(self.budget)?;
        let kinds = [EntityKind::ObjectProperty, EntityKind::DataProperty];
        let properties: FxHashSet<_> = kinds.into_iter().flat_map(|kind| ontology.entities(kind)).collect();
        let mut pairs = Vec::new();
        for group in realization.groups.iter().filter(|group| group.len() > 1) {
            let (mut named_properties, mut others): (Vec<_>, _) = group.iter().partition(|m| properties.contains(*m));
            if named_properties.len() == 1 {
                others.append(&mut named_properties);
            }
            // Under `set` even an equality by way of a third name could make two properties equivalent.
            let hub = others.iter().min_by_key(|&&name| ontology.terms.names.get(name));
            let hub = hub.filter(|_| self.theory.semantics != Semantics::Set);
            pairs.extend(named_properties.into_iter().filter_map(|property| Some((property, *hub?))));
            pairs.extend(self.equalities(others, None, self.depth)?);
        }
        for statement in self.theory.written() {
            if let Axiom::SameIndividual(names) = &statement.axiom
                && names.iter().any(|name| properties.contains(name))
            {
                let named: Vec<_> = names.iter().filter(|&&name| realization.group(name).is_some()).collect();
                pairs.extend(named.windows(2).map(|pair| (*pair[0], *pair[1])).filter(|(a, b)| a != b));
            }
        }
        self.export.axioms.extend(pairs.into_iter().map(|(a, b)| Axiom::SameIndividual([a, b].into())));
        Ok(())
    }

    fn meta(&mut self) -> Result<(), Stop> {
        let meta = self.theory.knowledge(self.budget)?.meta(self.budget)?;
        let names = &self.theory.ontology.terms.names;
        let is_own = |class| class != Name::THING && class != Name::NOTHING && !names.is_hidden(class);
        let links = meta.links.iter().filter(|link| is_own(link.1));
        self.export.axioms.extend(links.map(|&(individual, class)| Axiom::Link(individual, class)));
        for &class in meta.metaclasses.iter().filter(|&&class| is_own(class)) {
            let axiom = Axiom::ClassAssertion(self.class(Name::META_CLASS), class);
            self.export.axioms.push(axiom);
        }
        for &(subject, level) in meta.levels.iter().filter(|level| !names.is_hidden(level.0)) {
            let value = AnnotationValue::Literal(self.literal(&level.to_string(), &format!("{XSD}integer"), ""));
            self.export.annotations.push(Annotation { subject, property: Name::LEVEL, value, place: Place::default() });
        }
        Ok(())
    }

    fn values(&mut self) -> Result<(), Stop> {
        let values = self.theory.knowledge(self.budget)?.values(self.budget)?;
        let names = &self.theory.ontology.terms.names;
        let is_shown = |property| !is_top(property) && !names.is_hidden(property);
        let objects = values.objects.iter().filter(|value| is_shown(value.0));
        self.export.axioms.extend(objects.map(|&(p, a, b)| Axiom::ObjectPropertyAssertion(Role::named(p), a, b)));
        for &(property, subject, ref value) in values.data.iter().filter(|value| is_shown(value.0)) {
            let (lexical, datatype, language) = value.spelling();
            let value = self.literal(&lexical, &datatype, &language);
            self.export.axioms.push(Axiom::DataPropertyAssertion(property, subject, value));
        }
        Ok(())
    }

    fn literal(&mut self, lexical: &str, datatype: &str, language: &str) -> Literal {
        // A new literal costs a copy of all the tables.
        let terms = &mut self.export.terms;
        let known = terms.names.find(datatype).map(|datatype| LiteralData { lexical, datatype, language });
        if let Some(literal) = known.and_then(|known| terms.find_literal(known)) {
            return literal;
        }
        let terms = terms.to_mut();
        let datatype = terms.names.intern(datatype);
        terms.add_literal(LiteralData { lexical, datatype, language })
    }
}

fn is_top(name: Name) -> bool {
    matches!(name, Name::THING | Name::TOP_OBJECT_PROPERTY | Name::TOP_DATA_PROPERTY)
}
