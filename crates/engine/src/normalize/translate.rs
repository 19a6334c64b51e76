//! From OWL's names and class expressions to atoms, roles and concepts. Past this point nothing has an IRI.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::datatypes::Value;
use metaowl_model::ontology::{self, Axiom, Bound, Class, ClassExpr, Literal, Name, Range, Semantics, Terms};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clausify::Clausifier;
use super::concept::{Concept, Shape};
use super::{Atom, IdMap, NormalForm, RestrictionKind, Role, Source};

/// What the names became.
#[derive(Default)]
pub struct Signature {
    /// By the number of the name.
    pub classes: IdMap<Atom>,
    pub individuals: IdMap<Atom>,
    pub declared_classes: Vec<(Name, Atom)>,
    /// Without the anonymous ones.
    pub declared_individuals: Vec<(Name, Atom)>,
    pub declared_object_properties: Vec<(Name, Role)>,
    pub declared_data_properties: Vec<(Name, Role)>,
    /// The role of `owl:topObjectProperty`, if an axiom needs it.
    pub universal_role: Option<Role>,
    /// A class expression, not just an assertion, mentions an individual.
    pub has_nominals: bool,
    /// The lexical form, datatype and language of each literal of unknown value.
    pub opaque_literals: FxHashMap<Atom, (String, String, String)>,
    /// For a lazily unfolded class, the atom that stands for its complement.
    pub complements: FxHashMap<Atom, Atom>,
    pub axiom_count: usize,
    /// The axioms that are compiled into other ones' inclusions, so that no proof lists them.
    pub untraced: Vec<usize>,
}

pub fn normalize(
    terms: &Terms,
    axioms: &[&Axiom],
    semantics: Semantics,
    budget: &Budget,
) -> Result<(NormalForm, Signature), Stop> {
    // There may be millions of these, and only the last pass needs them.
    let is_assertion = |axiom: &Axiom| {
        use Axiom::*;
        matches!(axiom, Declaration(..) | ClassAssertion(..) | ObjectPropertyAssertion(..) | DataPropertyAssertion(..))
    };
    let others: Vec<_> = axioms.par_iter().with_min_len(4096).positions(|axiom| !is_assertion(axiom)).collect();
    let mut translator = Translator::new(terms, axioms, &others, semantics);
    // Room that is never used takes no memory, and growing would copy.
    let _ = translator.out.form.inclusions.try_reserve(axioms.len() + 3 * terms.class_count().min(axioms.len()));
    let defining = translator.definitions(axioms, &others)?;
    for (position, axiom) in axioms.iter().enumerate().filter(|&(position, _)| !defining[position]) {
        budget.check()?;
        translator.source = Source(position as u32);
        translator.axiom(axiom, translator.source)?;
    }
    let Translator { mut out, mut signature, .. } = translator;
    if out.form.rules.is_empty() {
        (out.form.named, out.form.stated) = Default::default();
    }
    signature.complements = out.lazy.iter().map(|(&class, &(complement, _))| (class, complement)).collect();
    Ok((out.form, signature))
}

pub struct Translator<'a> {
    pub terms: &'a Terms,
    pub semantics: Semantics,
    pub out: Clausifier,
    /// The axiom being translated.
    pub source: Source,
    pub signature: Signature,
    classes: IdMap<Concept>,
    object_roles: FxHashMap<Name, Role>,
    data_roles: FxHashMap<Name, Role>,
    pub datatype_definitions: FxHashMap<Name, Range>,
    pub ranges: FxHashMap<Range, Concept>,
    pub opaque: FxHashMap<Name, Atom>,
    pub unknown_literals: Option<Atom>,
    pub literals: FxHashMap<Literal, Atom>,
    pub values: FxHashMap<Value, Atom>,
}

impl<'a> Translator<'a> {
    fn new(terms: &'a Terms, axioms: &[&Axiom], others: &[usize], semantics: Semantics) -> Self {
        let definition = |&position: &usize| match *axioms[position] {
            Axiom::DatatypeDefinition(name, range) => Some((name, range)),
            _ => None,
        };
        let mut classes = IdMap::default();
        *classes.entry(Name::THING.0) = Some(Atom::TOP);
        *classes.entry(Name::NOTHING.0) = Some(Atom::BOTTOM);
        Self {
            terms,
            semantics,
            out: Clausifier::new(NormalForm::new(semantics == Semantics::Set)),
            source: Source::NONE,
            signature: Signature { classes, axiom_count: axioms.len(), ..Signature::default() },
            classes: IdMap::default(),
            object_roles: FxHashMap::default(),
            data_roles: FxHashMap::default(),
            datatype_definitions: others.iter().filter_map(definition).collect(),
            ranges: FxHashMap::default(),
            opaque: FxHashMap::default(),
            unknown_literals: None,
            literals: FxHashMap::default(),
            values: FxHashMap::default(),
        }
    }

    pub fn classes(&mut self, classes: &[Class]) -> Result<SmallVec<[Concept; 4]>, Stop> {
        classes.iter().map(|&class| self.class(class)).collect()
    }

    pub fn class(&mut self, class: Class) -> Result<Concept, Stop> {
        if let Some(concept) = self.classes.get(class.0) {
            return Ok(concept);
        }
        let expression = self.terms.class(class);
        let concept = match *expression {
            ClassExpr::Named(name) => self.named_class(name).into(),
            ClassExpr::And(ref parts) => {
                let parts = self.classes(parts)?;
                self.out.concepts.and(parts)
            }
            ClassExpr::Or(ref parts) => {
                let parts = self.classes(parts)?;
                self.out.concepts.or(parts)
            }
            ClassExpr::Not(part) => !self.class(part)?,
            ClassExpr::OneOf(ref names) => {
                let nominals: Vec<_> = names.iter().map(|&name| self.nominal(name)).collect();
                self.out.concepts.or(nominals)
            }
            ClassExpr::HasSelf(role) => {
                let role = self.role(role);
                self.out.concepts.add(Shape::Loop(role))
            }
            _ => self.restriction(expression)?,
        };
        *self.classes.entry(class.0) = Some(concept);
        Ok(concept)
    }

    fn restriction(&mut self, expression: &ClassExpr) -> Result<Concept, Stop> {
        let (bound, count, role, filler) = match *expression {
            ClassExpr::Some(role, filler) => (Bound::Min, 1, self.role(role), self.class(filler)?),
            ClassExpr::All(role, filler) => (Bound::Max, 0, self.role(role), !self.class(filler)?),
            ClassExpr::HasValue(role, name) => (Bound::Min, 1, self.role(role), self.nominal(name)),
            ClassExpr::Count(bound, count, role, filler) => (bound, count, self.role(role), self.class(filler)?),
            ClassExpr::DataSome(name, range) => (Bound::Min, 1, self.data_role(name), self.range(range)?),
            ClassExpr::DataAll(name, range) => (Bound::Max, 0, self.data_role(name), !self.range(range)?),
            ClassExpr::DataHasValue(name, value) => (Bound::Min, 1, self.data_role(name), self.literal(value)?.into()),
            ClassExpr::DataCount(bound, count, name, range) => (bound, count, self.data_role(name), self.range(range)?),
            _ => unreachable!("every other expression is not a restriction"),
        };
        let too_many =
            count.checked_add(1).ok_or_else(|| Stop::Limit(format!("a cardinality of {count} is too large")))?;
        let concepts = &mut self.out.concepts;
        Ok(match bound {
            Bound::Min => concepts.at_least(count, role, filler),
            Bound::Max => !concepts.at_least(too_many, role, filler),
            Bound::Exact => {
                let bounds = [concepts.at_least(count, role, filler), !concepts.at_least(too_many, role, filler)];
                concepts.and(bounds)
            }
        })
    }

    pub fn named_class(&mut self, name: Name) -> Atom {
        *self.signature.classes.entry(name.0).get_or_insert_with(|| self.out.form.class())
    }

    fn nominal(&mut self, name: Name) -> Concept {
        self.signature.has_nominals = true;
        self.individual(name).into()
    }

    pub fn individual(&mut self, name: Name) -> Atom {
        *self.signature.individuals.entry(name.0).get_or_insert_with(|| {
            let atom = self.out.nominal();
            if !self.terms.names.is_blank(name) {
                self.out.form.named.push((atom, self.source));
            }
            atom
        })
    }

    pub fn roles(&mut self, roles: &[ontology::Role]) -> Vec<Role> {
        roles.iter().map(|&role| self.role(role)).collect()
    }

    pub fn role(&mut self, role: ontology::Role) -> Role {
        self.out.form.membership_is_constrained |= role.name == Name::INSTANCE_OF;
        self.role_between_names(role)
    }

    /// A role that is used only between named individuals, where it cannot notice anonymous ones.
    pub fn role_between_names(&mut self, role: ontology::Role) -> Role {
        let form = &mut self.out.form;
        let named = *self.object_roles.entry(role.name).or_insert_with(|| {
            let new = if role.name == Name::INSTANCE_OF { Role::MEMBER_OF } else { form.role() };
            match role.name {
                Name::TOP_OBJECT_PROPERTY => {
                    form.make_universal(new);
                    self.signature.universal_role = Some(new);
                }
                Name::SUB_CLASS_OF => {
                    form.restrict(Atom::LINKED, RestrictionKind::Loop, new, Atom::TOP, Source::NONE);
                    form.subclass_role = Some(new);
                }
                Name::BOTTOM_OBJECT_PROPERTY => form.propagate(Atom::TOP, new, Atom::BOTTOM, Source::NONE),
                _ => {}
            }
            new
        });
        if role.inverse { named.inverse() } else { named }
    }

    pub fn data_role(&mut self, name: Name) -> Role {
        let form = &mut self.out.form;
        *self.data_roles.entry(name).or_insert_with(|| {
            let role = form.role();
            form.data_roles.insert(role);
            if name == Name::BOTTOM_DATA_PROPERTY {
                form.propagate(Atom::TOP, role, Atom::BOTTOM, Source::NONE);
            }
            role
        })
    }
}
