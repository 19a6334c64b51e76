//! Known and possible subsumers (Glimm, Horrocks, Motik, Shearer and Stoilos). A model's element shows each of its
//! classes to be satisfiable, and to be within none that it lacks. Only the possible subsumers that are left get a test.

use std::sync::{Mutex, PoisonError};

use metaowl_model::budget::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Engine;
use crate::normalize::Atom;
use crate::tableau::{Assumption, Tableau, Witness};

/// That something is a member of the class and of none of the others.
pub fn difference(class: Atom, others: &[Atom]) -> Vec<Assumption> {
    let outside = others.iter().map(|&atom| Assumption { individual: None, atom, holds: false });
    [class, Atom::OBSERVED].map(Assumption::member).into_iter().chain(outside).collect()
}

/// It is shared by the threads, each with a tableau of its own.
pub struct SubsumerSearch<'a> {
    engine: &'a Engine,
    is_wanted: &'a (dyn Fn(Atom) -> bool + Sync),
    /// By asserted class, once it is known to be satisfiable: the subsumers that it may have beyond those of its context.
    possible: FxHashMap<Atom, Mutex<Option<Vec<Atom>>>>,
}

impl<'a> SubsumerSearch<'a> {
    /// The axioms must be consistent.
    pub fn new(
        engine: &'a Engine,
        classes: impl Iterator<Item = Atom>,
        is_wanted: &'a (dyn Fn(Atom) -> bool + Sync),
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let saturation = &engine.saturation;
        let mut possible = FxHashMap::default();
        for class in classes {
            let trusts_completions = engine.trust(budget)?.is_some_and(|trust| trust.completions);
            let doubts =
                saturation.bounds(class).and_then(|bounds| bounds.doubts.as_ref()).filter(|_| trusts_completions);
            let wanted = doubts.map(|doubts| doubts.iter().copied().filter(|&atom| is_wanted(atom)).collect());
            possible.insert(engine.program.splits.asserted(class), Mutex::new(wanted));
        }
        Ok(Self { engine, is_wanted, possible })
    }

    /// The subsumers of one of the classes, if no test is left to do.
    pub fn settled(&self, class: Atom) -> Option<FxHashSet<Atom>> {
        let (possible, known) = (self.possible(class)?, FxHashSet::from_iter(self.with_subsumers(class)));
        possible.iter().all(|atom| known.contains(atom)).then_some(known)
    }

    /// Of one of the classes. `None` if it is unsatisfiable.
    pub fn subsumers(&self, tableau: &mut Tableau<'_>, class: Atom) -> Result<Option<FxHashSet<Atom>>, Stop> {
        let mut known: FxHashSet<_> = self.with_subsumers(class).collect();
        let open = |known: &FxHashSet<Atom>| {
            self.possible(class).map(|atoms| Vec::from_iter(atoms.into_iter().filter(|atom| !known.contains(atom))))
        };
        let possible = open(&known);
        if possible.as_ref().is_none_or(|possible| !possible.is_empty()) {
            let Some(member) = tableau.test_without(&difference(class, &[]), &possible.unwrap_or_default())? else {
                return Ok(None);
            };
            known.extend(tableau.label(member).filter_map(|(atom, is_entailed)| is_entailed.then_some(atom)));
            self.prune(tableau, member);
        }
        // The earliest derived are the most specific, and settle the most if they are entailed.
        while let Some((&candidate, others)) = open(&known).unwrap_or_default().split_first() {
            match tableau.test_without(&difference(class, &[candidate]), others)? {
                Some(member) => self.prune(tableau, member),
                None => known.extend(self.with_subsumers(candidate)),
            }
        }
        Ok(Some(known))
    }

    fn with_subsumers(&self, class: Atom) -> impl Iterator<Item = Atom> {
        let saturation = &self.engine.saturation;
        let context = saturation.bounds(class).map(|bounds| bounds.lower).or(saturation.class(class));
        context.into_iter().flat_map(|context| saturation.label(context)).chain([class])
    }

    fn possible(&self, class: Atom) -> Option<Vec<Atom>> {
        let possible = self.possible.get(&self.engine.program.splits.asserted(class))?;
        possible.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The member must be observed.
    pub fn prune(&self, tableau: &Tableau<'_>, member: Witness) {
        let wanted = || tableau.label(member).map(|(atom, _)| atom).filter(|&atom| (self.is_wanted)(atom)).collect();
        for possible in tableau.label(member).filter_map(|(class, _)| self.possible.get(&class)) {
            match &mut *possible.lock().unwrap_or_else(PoisonError::into_inner) {
                Some(atoms) => atoms.retain(|&atom| tableau.has(member, atom)),
                unknown => *unknown = Some(wanted()),
            }
        }
    }
}
