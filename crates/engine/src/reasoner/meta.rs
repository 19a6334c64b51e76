//! Entailed links and metaclasses.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::engine::Engine;
use super::subsumers::{SubsumerSearch, difference};
use crate::normalize::{Atom, Link, RestrictionKind, Role, Source};
use crate::tableau::Assumption;

/// What follows under the set semantics about the classes as objects.
#[derive(Clone, Debug, Default)]
pub struct Meta {
    /// Every entailed `a =m A` between a named individual and a named class.
    pub links: Vec<(Name, Name)>,
    pub metaclasses: Vec<Name>,
    /// The classes of level 1 and above. `owl:Thing` stands for the ontology.
    pub levels: Vec<(Name, u32)>,
}

impl Knowledge {
    /// `metamodel:subClassOf`, which needs no declaration, if an axiom mentions it.
    pub(super) fn subclass_property(&self) -> Option<(Name, Role)> {
        self.form.outline.subclass_role.map(|role| (Name::SUB_CLASS_OF, role))
    }

    pub(super) fn find_meta(&self, budget: &Budget) -> Result<Meta, Stop> {
        if !self.form.outline.sets || self.form.outline.links.is_empty() {
            return Ok(Meta::default());
        }
        let (classes, instances) = (self.classification(budget)?, self.instances(budget)?);
        let _phase = tracing::info_span!("finding levels").entered();
        let class_of: FxHashMap<_, _> =
            self.form.outline.links.iter().map(|link| (link.individual, link.class)).collect();
        let (mut linked, mut unplaced) = (Vec::new(), Vec::new());
        for &(name, individual) in &self.signature.declared_individuals {
            let atoms = instances.entailed(individual);
            match class_of.get(&individual).or_else(|| atoms.iter().find_map(|atom| class_of.get(atom))) {
                Some(&class) => linked.push((name, individual, class)),
                None if atoms.contains(&Atom::LINKED) => unplaced.push((name, individual)),
                None => {}
            }
        }
        linked.extend(self.place(&unplaced, budget)?);

        let (mut meta, mut metaclasses) = (Meta::default(), FxHashSet::<Atom>::default());
        for (name, individual, class) in linked {
            let is_own = |class: &&Name| ![Name::THING, Name::NOTHING].contains(class);
            meta.links.extend(classes.equivalents(class).iter().filter(is_own).map(|&class| (name, class)));
            metaclasses
                .extend(instances.entailed(individual).iter().filter(|&&atom| classes.positions.get(atom).is_some()));
        }
        let levels = self.levels(instances, budget)?;
        for &(name, class) in [(Name::THING, Atom::TOP)].iter().chain(&self.signature.declared_classes) {
            meta.metaclasses.extend((class != Atom::TOP && metaclasses.contains(&class)).then_some(name));
            meta.levels.extend((levels[class.index()] > 0).then_some((name, levels[class.index()])));
        }
        Ok(meta)
    }

    /// These individuals are linked ones, but not the same ones in every model. Each may still be one class throughout.
    fn place(&self, individuals: &[(Name, Atom)], budget: &Budget) -> Result<Vec<(Name, Atom, Atom)>, Stop> {
        if individuals.is_empty() {
            return Ok(Vec::new());
        }
        let (engine, members) = self.with_members(individuals.iter().map(|&(_, individual)| individual), budget)?;
        let is_own: FxHashSet<_> = self.signature.classes.iter().map(|(_, class)| class).collect();
        let is_wanted = |atom| is_own.contains(&atom);
        let search = SubsumerSearch::new(&engine, members.iter().copied(), &is_wanted, budget)?;
        engine.with_tableau(budget, |tableau| {
            let mut placed = Vec::new();
            for (&(name, individual), &members) in individuals.iter().zip(&members) {
                let above = search.subsumers(tableau, members)?;
                for class in above.unwrap_or_else(|| [Atom::BOTTOM].into_iter().collect()) {
                    if is_own.contains(&class) && tableau.test(&difference(class, &[members]))?.is_none() {
                        placed.push((name, individual, class));
                        break;
                    }
                }
            }
            Ok(placed)
        })
    }

    /// An engine with a fresh class for the members of each individual. It must have the models that this one has.
    ///
    /// Under `set` each individual must be a linked one in every model, so one more link tells nothing new. Under
    /// `hilog` it need not be, and a link would bring it under the rules about linked individuals and under
    /// `subClassOf`. So the class is only defined, by edges that no context may pass over.
    fn with_members(
        &self,
        individuals: impl Iterator<Item = Atom>,
        budget: &Budget,
    ) -> Result<(Engine, Vec<Atom>), Stop> {
        let mut form = self.form.unpack();
        form.membership_is_constrained |= !form.sets;
        let define = |individual| {
            let class = form.class();
            if form.sets {
                form.link(Link { individual, class, source: Source::NONE });
            } else {
                form.restrict(class, RestrictionKind::Value, Role::MEMBER_OF, individual, Source::NONE);
                form.propagate(individual, Role::MEMBER_OF.inverse(), class, Source::NONE);
            }
            class
        };
        let classes = individuals.map(define).collect();
        Ok((Engine::new(form, self.tuning, &self.engine.meter, budget)?, classes))
    }

    /// Whether in every model the individual is a class object, and has just the members of the class.
    pub(super) fn entails_link(&self, individual: Atom, class: Atom, budget: &Budget) -> Result<bool, Stop> {
        let is_equivalent = |engine: &Engine, members: Atom| {
            Ok(!engine.is_possible(&difference(class, &[members]), budget)?
                && !engine.is_possible(&difference(members, &[class]), budget)?)
        };
        if let Some(link) = self.form.outline.links.iter().find(|link| link.individual == individual) {
            return is_equivalent(&self.engine, link.class);
        }
        // What is no class object has no members, but it is not the empty class. Without sorts, any object may be one.
        let sort =
            if self.form.outline.sets { Some(Atom::LINKED) } else { self.signature.classes.get(Name::SORT_CLASS.0) };
        if let Some(atom) = sort
            && self.engine.is_possible(&[Assumption { individual: Some(individual), atom, holds: false }], budget)?
        {
            return Ok(false);
        }
        let (engine, members) = self.with_members([individual].into_iter(), budget)?;
        is_equivalent(&engine, members[0])
    }
}
