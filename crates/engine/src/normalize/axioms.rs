//! What each kind of axiom says, as inclusions between concepts and between roles.

use metaowl_model::budget::Stop;
use metaowl_model::ontology::{self, Axiom, Characteristic, EntityKind, Name, Semantics};

use super::concept::{Concept, Shape};
use super::definitions::Definition;
use super::translate::Translator;
use super::{Atom, IdMap, Link, RestrictionKind, Role, Source};

impl Translator<'_> {
    /// Translates the axioms that are all there is to say about a class, and tells which they are. `positions` may leave
    /// out the assertions.
    pub fn definitions(&mut self, axioms: &[&Axiom], positions: &[usize]) -> Result<Vec<bool>, Stop> {
        let terms = self.terms;
        let defined = |axiom: &Axiom| match axiom {
            Axiom::EquivalentClasses(classes) if classes.len() == 2 => {
                let named = |side: usize| Some((terms.class_name(classes[side])?, classes[1 - side]));
                named(0).or(named(1)).filter(|(name, _)| ![Name::THING, Name::NOTHING].contains(name))
            }
            _ => None,
        };
        let mut claims = IdMap::<u32>::default();
        let mut claim =
            |name: Option<Name>| name.into_iter().for_each(|name| *claims.entry(name.0).get_or_insert(0) += 1);
        for axiom in positions.iter().map(|&position| axioms[position]) {
            match axiom {
                _ if defined(axiom).is_some() => claim(defined(axiom).map(|(name, _)| name)),
                Axiom::SubClassOf(class, _) | Axiom::DisjointUnion(class, _) => claim(terms.class_name(*class)),
                Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) => {
                    classes.iter().for_each(|&class| claim(terms.class_name(class)));
                }
                Axiom::Link(_, class) if self.semantics != Semantics::Punning => claim(Some(*class)),
                _ => {}
            }
        }
        let (mut defining, mut definitions) = (vec![false; axioms.len()], Vec::new());
        for &position in positions {
            if let Some((name, definition)) =
                defined(axioms[position]).filter(|(name, _)| claims.get(name.0) == Some(1))
            {
                self.source = Source(position as u32);
                let (class, concept) = (self.named_class(name), self.class(definition)?);
                definitions.push(Definition { class, concept, source: self.source });
                defining[position] = true;
            }
        }
        self.out.define(&definitions);
        Ok(defining)
    }

    pub fn axiom(&mut self, axiom: &Axiom, source: Source) -> Result<(), Stop> {
        match axiom {
            Axiom::Declaration(kind, name) => self.declare(*kind, *name),
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (self.class(*sub)?, self.class(*sup)?);
                self.out.include(sub, sup, source);
            }
            Axiom::EquivalentClasses(classes) => {
                let concepts = self.classes(classes)?;
                self.equate(&concepts, source);
            }
            Axiom::DisjointClasses(classes) => {
                let concepts = self.classes(classes)?;
                self.separate(&concepts, source);
            }
            Axiom::DisjointUnion(class, parts) => {
                let parts = self.classes(parts)?;
                self.separate(&parts, source);
                let (whole, union) = (self.class(*class)?, self.out.concepts.or(parts));
                self.out.include(whole, union, source);
                self.out.include(union, whole, source);
            }
            Axiom::ClassAssertion(class, individual) => {
                let (concept, individual) = (self.class(*class)?, self.individual(*individual));
                self.out.imply(individual, concept, source);
            }
            Axiom::SameIndividual(names) => {
                let atoms: Vec<_> = names.iter().map(|&name| self.individual(name)).collect();
                atoms.iter().for_each(|&atom| self.out.form.clause(&[atom], &atoms[..1], source));
            }
            Axiom::DifferentIndividuals(names) => {
                let atoms = names.iter().map(|&name| self.individual(name)).collect();
                self.out.form.make_disjoint(atoms, source);
            }
            Axiom::Link(individual, class) if self.semantics != Semantics::Punning => {
                let (individual, class) = (self.individual(*individual), self.named_class(*class));
                self.out.form.link(Link { individual, class, source });
            }
            Axiom::HasKey(class, properties) => self.key(*class, &properties.0, &properties.1, source)?,
            Axiom::Rule(rule) => self.rule(rule, source)?,
            Axiom::DatatypeDefinition(..) => self.signature.untraced.push(source.0 as usize),
            _ => self.property_axiom(axiom, source)?,
        }
        Ok(())
    }

    fn property_axiom(&mut self, axiom: &Axiom, source: Source) -> Result<(), Stop> {
        match *axiom {
            // Says nothing, so the universal role need not be built for it.
            Axiom::SubObjectPropertyOf(_, sup) if sup.name == Name::TOP_OBJECT_PROPERTY => {}
            Axiom::SubDataPropertyOf(_, Name::TOP_DATA_PROPERTY) => {}
            Axiom::SubObjectPropertyOf(sub, sup) => {
                let (sub, sup) = (self.role(sub), self.role(sup));
                self.chain(vec![sub], sup, source);
            }
            Axiom::SubDataPropertyOf(sub, sup) => {
                let (sub, sup) = (self.data_role(sub), self.data_role(sup));
                self.chain(vec![sub], sup, source);
            }
            Axiom::PropertyChain(ref chain, sup) => {
                let (chain, sup) = (self.roles(chain), self.role(sup));
                self.chain(chain, sup, source);
            }
            Axiom::EquivalentObjectProperties(ref roles) => {
                let roles = self.roles(roles);
                self.equate_roles(&roles, source);
            }
            Axiom::InverseProperties(first, second) => {
                let roles = self.roles(&[first, second.inverted()]);
                self.equate_roles(&roles, source);
            }
            Axiom::EquivalentDataProperties(ref names) => {
                let roles: Vec<_> = names.iter().map(|&name| self.data_role(name)).collect();
                self.equate_roles(&roles, source);
            }
            Axiom::DisjointObjectProperties(ref roles) => {
                let roles = self.roles(roles);
                self.separate_roles(&roles, source);
            }
            Axiom::DisjointDataProperties(ref names) => {
                let roles: Vec<_> = names.iter().map(|&name| self.data_role(name)).collect();
                self.separate_roles(&roles, source);
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                let (role, concept) = (self.role(role), self.class(class)?);
                self.restrict_targets(Atom::TOP, role.inverse(), concept, source);
            }
            Axiom::ObjectPropertyRange(role, class) => {
                let (role, concept) = (self.role(role), self.class(class)?);
                self.restrict_targets(Atom::TOP, role, concept, source);
            }
            Axiom::DataPropertyDomain(name, class) => {
                let (role, concept) = (self.data_role(name), self.class(class)?);
                self.restrict_targets(Atom::DATA, role.inverse(), concept, source);
            }
            Axiom::DataPropertyRange(name, range) => {
                let (role, concept) = (self.data_role(name), self.range(range)?);
                self.restrict_targets(Atom::TOP, role, concept, source);
            }
            Axiom::Characteristic(characteristic, role) => {
                let role = self.role(role);
                self.characteristic(characteristic, role, source);
            }
            Axiom::FunctionalDataProperty(name) => {
                let role = self.data_role(name);
                self.out.form.restrict(Atom::TOP, RestrictionKind::AtMost(1), role, Atom::DATA, source);
            }
            Axiom::ObjectPropertyAssertion(role, subject, object) => {
                let (role, subject, object) = (self.role(role), self.individual(subject), self.individual(object));
                self.out.form.restrict(subject, RestrictionKind::Value, role, object, source);
            }
            Axiom::DataPropertyAssertion(name, subject, value) => {
                let (role, subject, value) = (self.data_role(name), self.individual(subject), self.literal(value)?);
                self.out.form.restrict(subject, RestrictionKind::Value, role, value, source);
            }
            Axiom::NegativeObjectPropertyAssertion(role, subject, object) => {
                let (role, subject, object) = (self.role(role), self.individual(subject), self.individual(object));
                self.restrict_targets(subject, role, !Concept::from(object), source);
            }
            Axiom::NegativeDataPropertyAssertion(name, subject, value) => {
                let (role, subject) = (self.data_role(name), self.individual(subject));
                let value = Concept::from(self.literal(value)?);
                self.restrict_targets(subject, role, !value, source);
            }
            _ => {}
        }
        Ok(())
    }

    fn declare(&mut self, kind: EntityKind, name: Name) {
        match kind {
            EntityKind::Class if ![Name::THING, Name::NOTHING].contains(&name) => {
                let atom = self.named_class(name);
                self.signature.declared_classes.push((name, atom));
            }
            EntityKind::Individual if !self.terms.names.is_blank(name) => {
                let atom = self.individual(name);
                self.signature.declared_individuals.push((name, atom));
            }
            EntityKind::ObjectProperty if name == Name::INSTANCE_OF => {}
            EntityKind::ObjectProperty => {
                let role = self.role(ontology::Role::named(name));
                self.signature.declared_object_properties.push((name, role));
            }
            EntityKind::DataProperty => {
                let role = self.data_role(name);
                self.signature.declared_data_properties.push((name, role));
            }
            _ => {}
        }
    }

    fn characteristic(&mut self, characteristic: Characteristic, role: Role, source: Source) {
        let mut restrict = |kind, role| self.out.form.restrict(Atom::TOP, kind, role, Atom::TOP, source);
        match characteristic {
            Characteristic::Functional => restrict(RestrictionKind::AtMost(1), role),
            Characteristic::InverseFunctional => restrict(RestrictionKind::AtMost(1), role.inverse()),
            Characteristic::Reflexive => restrict(RestrictionKind::Loop, role),
            Characteristic::Irreflexive => {
                let looped = self.out.concepts.add(Shape::Loop(role));
                self.out.include(looped, Concept::FALSE, source);
            }
            Characteristic::Symmetric => self.chain(vec![role], role.inverse(), source),
            Characteristic::Asymmetric => self.separate_roles(&[role, role.inverse()], source),
            Characteristic::Transitive => self.chain(vec![role, role], role, source),
        }
    }

    fn restrict_targets(&mut self, from: Atom, role: Role, concept: Concept, source: Source) {
        if concept != Concept::TRUE {
            let to = self.out.name_below(concept);
            self.out.form.propagate(from, role, to, source);
        }
    }

    fn equate(&mut self, concepts: &[Concept], source: Source) {
        for &other in concepts.iter().skip(1) {
            self.out.include(concepts[0], other, source);
            match concepts[0].atom().filter(|_| concepts.len() == 2) {
                Some(class) => self.out.recognise_defined(Definition { class, concept: other, source }),
                None => self.out.include(other, concepts[0], source),
            }
        }
    }

    fn separate(&mut self, concepts: &[Concept], source: Source) {
        if let [first, second] = *concepts {
            return self.out.include(first, !second, source);
        }
        let atoms = concepts.iter().map(|&concept| self.out.name_above(concept)).collect();
        self.out.form.make_disjoint(atoms, source);
    }

    fn chain(&mut self, chain: Vec<Role>, sup: Role, source: Source) {
        match chain[..] {
            _ if self.signature.universal_role.is_some_and(|all| [all, all.inverse()].contains(&sup)) => return,
            [] => return self.characteristic(Characteristic::Reflexive, sup, source),
            [sub] => self.out.form.subroles.push((sub, sup)),
            _ => self.out.form.chains.push((chain, sup)),
        }
        self.signature.untraced.push(source.0 as usize);
    }

    fn equate_roles(&mut self, roles: &[Role], source: Source) {
        for (&sub, &sup) in roles.iter().zip(roles.iter().cycle().skip(1)) {
            self.chain(vec![sub], sup, source);
        }
    }

    fn separate_roles(&mut self, roles: &[Role], source: Source) {
        for (position, &first) in roles.iter().enumerate() {
            self.out.form.disjoint_roles.extend(roles[..position].iter().map(|&second| (first, second, source)));
        }
    }
}
