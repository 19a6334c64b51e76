//! The last step of reading: every entity gets its declarations, and links are turned the right way round.

use metaowl_model::budget::Stop;
use metaowl_model::ontology::{Axiom, EntityKind, METAMODEL, Name, Origin, Place, Topic, XSD};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, Node, Site};
use super::faults::Fault;
use super::kinds::Kinds;
use super::vocabulary::Word;

impl Builder {
    pub fn complete(&mut self) -> Result<(), Stop> {
        self.assert_powertypes();
        let stated = self.declared.clone();
        let mut uses = Vec::new();
        let mut datatypes = FxHashSet::default();
        let mut datatype_uses = Vec::new();
        let (terms, mut seen) = (&self.ontology.terms, stated.clone());
        // An assertion names its datatype in a literal, which is no entity.
        let is_due = |kind, name| {
            matches!(kind, EntityKind::Datatype | EntityKind::DataProperty) || !stated.get(name).has(Kinds::of(kind))
        };
        let statements = &self.ontology.statements;
        for statement in terms.mentions(statements, is_due).into_iter().map(|position| &statements[position]) {
            self.budget.check()?;
            if matches!(statement.axiom, Axiom::Declaration(..)) {
                continue;
            }
            terms.visit_entities(&statement.axiom, &mut |kind, name| {
                if seen.add(name, Kinds::of(kind)) {
                    uses.push((kind, name, statement.place));
                }
                if kind == EntityKind::Datatype && datatypes.insert(name) {
                    datatype_uses.push((name, statement.place));
                }
            });
            if let Axiom::DataPropertyAssertion(.., value) = statement.axiom
                && let datatype = terms.literal(value).datatype
                && datatype != Name::LANG_STRING
                && datatypes.insert(datatype)
            {
                datatype_uses.push((datatype, statement.place));
            }
        }
        for annotation in &self.ontology.annotations {
            if !seen.get(annotation.property).has(Kinds::PROPERTY) && self.word(annotation.property) != Word::Unknown {
                seen.add(annotation.property, Kinds::ANNOTATION);
                uses.push((EntityKind::AnnotationProperty, annotation.property, annotation.place));
            }
        }
        self.declare_used(uses);
        let mut linked = FxHashSet::default();
        let is_reversed = |subject, object| {
            let sorts = Kinds::CLASS | Kinds::INDIVIDUAL;
            stated.get(subject) & sorts == Kinds::CLASS && seen.get(object) & sorts == Kinds::INDIVIDUAL
        };
        for annotated in &mut self.annotated {
            if let Topic::Axiom(Axiom::Link(individual, class)) = &mut annotated.topic
                && is_reversed(*individual, *class)
            {
                std::mem::swap(individual, class);
            }
        }
        for (mut individual, mut class, site) in std::mem::take(&mut self.links) {
            if is_reversed(individual, class) {
                self.note(Fault::Reversed, site);
                std::mem::swap(&mut individual, &mut class);
            }
            self.push(Axiom::Link(individual, class), site.place(), Origin::Stated);
            self.imply(EntityKind::Individual, individual, site.place());
            self.imply(EntityKind::Class, class, site.place());
            linked.insert(individual);
        }
        if [Name::INSTANCE_OF, Name::SUB_CLASS_OF].iter().any(|&name| seen.get(name).has(Kinds::OBJECT)) {
            self.declare_instantiated(&linked);
        }
        self.note_datatypes(datatype_uses);
        if self.declared.iter().any(|kinds| (kinds & Kinds::PROPERTY).is_several()) {
            self.note_properties();
        }
        self.check()
    }

    /// Vocabularies use each other's terms without declaring them. A slip is likely only where a declared name has the
    /// same namespace or the same local name.
    fn declare_used(&mut self, mut uses: Vec<(EntityKind, Name, Place)>) {
        let stated = self.ontology.statements.len();
        uses.retain(|&(kind, name, place)| {
            self.imply(kind, name, place) && self.word(name) == Word::Ordinary && kind != EntityKind::Individual
        });
        if self.is_conclusion {
            return;
        }
        let halves = |name: Name| {
            let iri = self.iri(name);
            <[_; 2]>::from(iri.split_at(iri.rfind(['#', '/', ':']).map_or(0, |last| last + 1)))
        };
        let logical = uses.iter().filter(|used| used.0 != EntityKind::AnnotationProperty);
        let mut is_declared: FxHashMap<_, _> =
            logical.flat_map(|used| halves(used.1)).map(|half| (half, false)).collect();
        for statement in &self.ontology.statements[..if is_declared.is_empty() { 0 } else { stated }] {
            if let Axiom::Declaration(kind, name) = statement.axiom
                && !matches!(kind, EntityKind::AnnotationProperty | EntityKind::Individual)
            {
                halves(name).into_iter().for_each(|half| _ = is_declared.entry(half).and_modify(|is| *is = true));
            }
        }
        let fault = |&(kind, name, _): &(EntityKind, Name, Place)| {
            let is_slip = kind != EntityKind::AnnotationProperty && halves(name).iter().any(|half| is_declared[half]);
            if is_slip { Fault::LikelySlip } else { Fault::Undeclared }
        };
        for (fault, (_, name, place)) in uses.iter().map(fault).collect::<Vec<_>>().into_iter().zip(uses) {
            self.note(fault, Site::Term(place, Node::Name(name)));
        }
    }

    /// Declares an entity at its first use. Returns whether it needed that.
    pub fn imply(&mut self, kind: EntityKind, name: Name, place: Place) -> bool {
        let (iri, word) = (self.iri(name), self.word(name));
        let needs_none = match word {
            Word::Ordinary => iri.starts_with("_:"),
            Word::BuiltIn(own) => {
                own == kind && (kind == EntityKind::AnnotationProperty || !iri.starts_with(METAMODEL))
            }
            _ => word.is_logical_property() && kind != EntityKind::Individual,
        };
        let is_new = !needs_none && self.declared.add(name, Kinds::of(kind));
        if is_new {
            self.push(Axiom::Declaration(kind, name), place, Origin::Implied);
        }
        is_new
    }

    /// The object of an `instanceOf` assertion is a class, and so are both ends of a `subClassOf` one, unless a link says
    /// which class it is.
    fn declare_instantiated(&mut self, linked: &FxHashSet<Name>) {
        for index in 0..self.ontology.statements.len() {
            let statement = &self.ontology.statements[index];
            let Axiom::ObjectPropertyAssertion(role, subject, object) = statement.axiom else { continue };
            let (place, ends) = (statement.place, if role.inverse { [object, subject] } else { [subject, object] });
            let classes = match role.name {
                Name::INSTANCE_OF => &ends[1..],
                Name::SUB_CLASS_OF => &ends[..],
                _ => continue,
            };
            for &class in classes.iter().filter(|class| !linked.contains(class)) {
                self.imply(EntityKind::Class, class, place);
            }
        }
    }

    fn note_datatypes(&mut self, uses: Vec<(Name, Place)>) {
        const OUTSIDE_THE_MAP: [&str; 4] = ["date", "time", "duration", "langString"];
        let defined = |axiom: &Axiom| if let Axiom::DatatypeDefinition(name, _) = axiom { Some(*name) } else { None };
        let has_own = uses.iter().any(|&(name, _)| !self.word(name).is_datatype());
        let defined: FxHashSet<_> = self.ontology.axioms().take_while(|_| has_own).filter_map(defined).collect();
        for (name, place) in uses {
            let (iri, is_known) = (self.iri(name), self.word(name).is_datatype());
            let local = iri.rsplit('#').next().unwrap_or(iri);
            let is_extra = OUTSIDE_THE_MAP.contains(&local) || local.starts_with('g') || local.ends_with("Duration");
            let is_xsd = ["anyType", "anySimpleType", "anyAtomicType", "QName", "NOTATION", "NMTOKENS"]
                .contains(&local)
                || local.starts_with("ID")
                || local.starts_with("ENTIT");
            let fault = match () {
                () if is_known && is_extra => Fault::ExtraDatatype,
                () if is_known || defined.contains(&name) => continue,
                () if iri.starts_with(XSD) && !is_xsd => Fault::MisspeltDatatype,
                () => Fault::UnknownDatatype,
            };
            self.note(fault, Site::Term(place, Node::Name(name)));
        }
    }

    /// Notes each property at the declaration of its second kind.
    fn note_properties(&mut self) {
        let mut seen = FxHashSet::default();
        for index in 0..self.ontology.statements.len() {
            let statement = &self.ontology.statements[index];
            if let Axiom::Declaration(kind, name) = statement.axiom
                && Kinds::PROPERTY.has(Kinds::of(kind))
                && !seen.insert(name)
            {
                self.note(Fault::TwoKinds, Site::Term(statement.place, Node::Name(name)));
            }
        }
    }
}
