//! Types, instances, values and links. A question about an individual `a` comes as the expression `{a}`.

use metaowl_engine::reasoner::{Knowledge, Realization, Spelling, Values};
use metaowl_model::budget::Stop;
use metaowl_model::ontology::{Axiom, ClassExpr, EntityKind, METAMODEL, Name, Role, Semantics, Terms};
use rustc_hash::FxHashMap;

use super::kept::cached;
use super::layer::Layer;
use super::{Live, Position, Question, Rejection, Scope};
use crate::query::{Depth, Relation, View, classified_name, reachable, related};

impl Question {
    pub fn individual(&self) -> Option<Name> {
        if let ClassExpr::OneOf(members) = self.expression()
            && let [only] = members[..]
        {
            Some(only)
        } else {
            None
        }
    }
}

impl Layer {
    fn individual(&self) -> Result<Name, Stop> {
        match self.theory.ontology.terms.class(self.class) {
            ClassExpr::OneOf(members) if members.len() == 1 => Ok(members[0]),
            _ => Err(Stop::Internal("a question lost its individual".into())),
        }
    }
}

impl<'a> Live<'a, '_> {
    pub fn realization(self) -> Result<&'a Realization, Stop> {
        self.facts()?.1.individuals(self.budget)
    }

    pub fn values(self) -> Result<&'a Values, Stop> {
        self.facts()?.1.values(self.budget)
    }

    /// The hierarchy in which the realization has its types.
    pub fn typing(self) -> Result<View<'a>, Stop> {
        Ok(View::new(self.facts()?.1.classes(self.budget)?, self.names()))
    }

    /// The theory's name for the individual of a question, if it has that as an individual.
    fn known(self, question: &Question) -> Option<Name> {
        let name = self.names().find(question.iri(question.individual()?))?;
        self.is_declared(EntityKind::Individual, name).then_some(name)
    }

    /// The group of the realization that has the individual of a question.
    pub fn same(self, question: &Question) -> Result<Option<usize>, Stop> {
        let realization = self.realization()?;
        Ok(self.known(question).and_then(|name| realization.group(name)))
    }

    /// The groups of classes that are the direct types of a group of individuals.
    pub fn direct_types(self, group: usize) -> Result<Vec<usize>, Stop> {
        let typing = self.typing()?;
        self.own_groups(typing, typing.lowest(&self.realization()?.types[group]))
    }

    pub fn types(self, question: &Question, depth: Depth) -> Result<Vec<usize>, Rejection> {
        let position = match self.same(question)? {
            Some(group) => Position::Below(self.direct_types(group)?),
            None => self.position(question)?,
        };
        Ok(self.classes()?.at_or_above(&position, depth))
    }

    /// The groups of the realization that belong to an expression.
    pub fn instances(self, question: &Question, depth: Depth) -> Result<Vec<usize>, Rejection> {
        let mut groups = match self.named_group(question)? {
            Some(class) => {
                let (classes, members) = (self.classes()?, self.members()?);
                let types = if depth == Depth::Direct { vec![class] } else { reachable(&[class], &classes.children) };
                let names = types.into_iter().flat_map(|class| classes.members(class));
                names.filter_map(|name| members.get(name)).flatten().copied().collect()
            }
            None => {
                let mut layer = self.layer(question, &[], Scope::Individuals)?;
                let found = related(&mut layer.theory, layer.class, Relation::Instances, depth, self.budget)?;
                let iris = found.into_iter().flatten().map(|name| layer.theory.ontology.terms.names.get(name));
                self.groups_of(iris.filter_map(|iri| self.names().find(iri)))?
            }
        };
        groups.sort_unstable();
        groups.dedup();
        Ok(groups)
    }

    fn groups_of(self, individuals: impl Iterator<Item = Name>) -> Result<Vec<usize>, Stop> {
        let realization = self.realization()?;
        let mut groups: Vec<_> = individuals.filter_map(|name| realization.group(name)).collect();
        groups.sort_unstable();
        groups.dedup();
        Ok(groups)
    }

    fn members(self) -> Result<&'a FxHashMap<Name, Vec<usize>>, Stop> {
        cached(&self.facts()?.0.members, || {
            let (typing, mut members) = (self.typing()?, FxHashMap::<_, Vec<_>>::default());
            for (group, types) in self.realization()?.types.iter().enumerate() {
                let names = typing.lowest(types).into_iter().filter_map(|class| typing.members(class).next());
                names.for_each(|name| members.entry(name).or_default().push(group));
            }
            Ok(members)
        })
    }

    /// The groups of the realization that cannot be the individual.
    pub fn different(self, question: &Question) -> Result<Vec<usize>, Rejection> {
        let (groups, layer) = (&self.realization()?.groups, self.layer(question, &[], Scope::Individuals)?);
        let class = layer.class;
        let define = |terms: &mut Terms, probe, &group: &usize| {
            let other = ClassExpr::OneOf([terms.names.intern(self.names().get(groups[group][0]))].into());
            vec![Axiom::SubClassOf(probe, class), Axiom::SubClassOf(probe, terms.add_class(other))]
        };
        Ok(layer.empty_among(0..groups.len(), define, self.budget)?)
    }

    /// The groups of the realization that a property, or its inverse, leads to from the individual.
    pub fn object_values(self, question: &Question, iri: &str, inverse: bool) -> Result<Vec<usize>, Rejection> {
        let is_listed =
            |&name: &Name| self.is_declared(EntityKind::ObjectProperty, name) && !iri.starts_with(METAMODEL);
        let Some((subject, property)) = self.known(question).zip(self.names().find(iri).filter(is_listed)) else {
            let back = |terms: &mut Terms| Role { name: terms.names.intern(iri), inverse: !inverse };
            return self.instances(&question.with(|terms| ClassExpr::Some(back(terms), question.class)), Depth::All);
        };
        let all = &self.values()?.objects;
        if inverse {
            let own = all[all.partition_point(|fact| fact.0 < property)..].iter().take_while(|fact| fact.0 == property);
            return Ok(self.groups_of(own.filter(|fact| fact.2 == subject).map(|fact| fact.1))?);
        }
        let rest = &all[all.partition_point(|fact| (fact.0, fact.1) < (property, subject))..];
        Ok(self.groups_of(rest.iter().take_while(|fact| (fact.0, fact.1) == (property, subject)).map(|fact| fact.2))?)
    }

    /// The entailed values of a data property. Those of the top property are those of all the others.
    pub fn data_values(self, question: &Question, iri: &str) -> Result<Vec<Spelling>, Rejection> {
        let values = |knowledge: &Knowledge, terms: &Terms, subject: Name| -> Result<Vec<_>, Stop> {
            let (all, property) = (&knowledge.values(self.budget)?.data, terms.names.find(iri));
            let start = |wanted| all.partition_point(|fact| (Some(fact.0), fact.1) < (property, wanted));
            let is_top = property == Some(Name::TOP_DATA_PROPERTY);
            let own = if is_top { all } else { &all[start(subject)..start(Name(subject.0 + 1))] };
            Ok(own.iter().filter(|fact| fact.1 == subject).map(|fact| fact.2.spelling()).collect())
        };
        let mut values = match self.known(question) {
            Some(subject) => values(self.facts()?.1, &self.theory.ontology.terms, subject)?,
            None => {
                let layer = self.layer(question, &[], Scope::Individuals)?;
                let subject = layer.individual()?;
                let knowledge = layer.compile(&[Axiom::Declaration(EntityKind::Individual, subject)], self.budget)?;
                values(&knowledge, &layer.theory.ontology.terms, subject)?
            }
        };
        values.sort_unstable();
        values.dedup();
        Ok(values)
    }

    /// The group of the classes that the individual is entailed to be.
    pub fn linked_class(self, question: &Question) -> Result<Option<usize>, Rejection> {
        if self.theory.semantics != Semantics::Hilog {
            let (individual, links) = (self.known(question), &self.facts()?.1.meta(self.budget)?.links);
            let classes = self.classes()?;
            return Ok(links.iter().find(|link| Some(link.0) == individual).and_then(|link| classes.group(link.1)));
        }
        // Any object has a class of members, and the question is whether that has a name.
        let mut layer = self.layer(question, &[], Scope::Individuals)?;
        let (individual, (members, _)) = (layer.individual()?, classified_name(layer.terms()));
        let definition = [Axiom::Declaration(EntityKind::Class, members), Axiom::Link(individual, members)];
        let knowledge = layer.compile(&definition, self.budget)?;
        if !knowledge.is_consistent(self.budget)? {
            return Ok(None);
        }
        let view = View::new(knowledge.classes(self.budget)?, &layer.theory.ontology.terms.names);
        let group = view.hierarchy.group_of[&members];
        let is_own = |&name: &Name| ![members, Name::THING, Name::NOTHING].contains(&name);
        let Some(class) = view.members(group).find(is_own) else { return Ok(None) };
        // What is no class object has no members either, but it is not an empty class.
        let unlinked = layer.compile(&[Axiom::Declaration(EntityKind::Individual, individual)], self.budget)?;
        if !unlinked.is_linked(individual, class, self.budget)? {
            return Ok(None);
        }
        Ok(self.own_groups(view, [group])?.pop())
    }

    /// The individuals that are entailed to be a named class. Under `hilog` the classes are among them.
    pub fn linked_individuals(self, question: &Question) -> Result<Vec<String>, Rejection> {
        let (Some(group), classes) = (self.named_group(question)?, self.classes()?) else { return Ok(Vec::new()) };
        if self.theory.semantics != Semantics::Hilog {
            let links =
                self.facts()?.1.meta(self.budget)?.links.iter().filter(|link| classes.group(link.1) == Some(group));
            return Ok(links.map(|link| self.names().get(link.0).to_owned()).collect());
        }
        let seeds: Vec<_> = classes.members(group).iter().map(|&name| (EntityKind::Class, name)).collect();
        let mut layer = self.layer(question, &seeds, Scope::Individuals)?;
        let ontology = &layer.theory.ontology;
        let linked = |axiom: &Axiom| if let Axiom::Link(individual, _) = *axiom { Some(individual) } else { None };
        let mut candidates: Vec<_> = ontology.axioms().filter_map(linked).collect();
        if layer.is_whole {
            candidates.extend(ontology.entities(EntityKind::Individual));
        } else {
            // Without `instanceOf`, only a link can say what an object's members are.
            let any = layer.terms().add_class(ClassExpr::OneOf(candidates[..].into()));
            candidates.extend(
                related(&mut layer.theory, any, Relation::Instances, Depth::All, self.budget)?.into_iter().flatten(),
            );
        }
        let (terms, knowledge) = (&layer.theory.ontology.terms, layer.theory.knowledge(self.budget)?);
        let class = terms.class_name(layer.class).unwrap_or(Name::THING);
        let mut found = Vec::new();
        for individual in candidates.into_iter().filter(|&name| !terms.names.is_blank(name)) {
            if knowledge.is_consistent(self.budget)? && knowledge.is_linked(individual, class, self.budget)? {
                found.push(terms.names.get(individual).to_owned());
            }
        }
        Ok(found)
    }
}
