//! Classification. A trusted context's label is the answer. So is a lower bound that meets an upper one. The other
//! classes go to the tableau.

use fixedbitset::FixedBitSet;
use metaowl_model::budget::{Budget, Stop};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::engine::{Engine, Trust};
use super::hierarchy::Subsumers;
use super::subsumers::SubsumerSearch;
use crate::normalize::{Atom, Flags};
use crate::saturation::Bounds;
use crate::tableau::Tableau;

/// Some atoms, numbered.
pub struct Positions(Vec<u32>);

impl Positions {
    pub fn new(atoms: &[Atom]) -> Self {
        let mut positions = vec![u32::MAX; atoms.iter().map(|atom| atom.index() + 1).max().unwrap_or(0)];
        atoms.iter().zip(0..).for_each(|(atom, position)| positions[atom.index()] = position);
        Self(positions)
    }

    pub fn renumbered(mut self, number: impl Fn(u32) -> u32) -> Self {
        self.0.iter_mut().filter(|position| **position != u32::MAX).for_each(|position| *position = number(*position));
        self
    }

    #[inline]
    pub fn get(&self, atom: Atom) -> Option<u32> {
        self.0.get(atom.index()).copied().filter(|&position| position != u32::MAX)
    }
}

impl Engine {
    /// What the saturation alone can say of each subject's subsumers among the `wanted` atoms.
    pub fn saturated_subsumers(
        &self,
        subjects: &[Atom],
        wanted: &Positions,
        Trust { merged, completions }: &Trust,
    ) -> Vec<Option<Subsumers>> {
        let Self { program, saturation, .. } = self;
        let distrusted = if merged.is_empty() { FixedBitSet::new() } else { saturation.affected_by(merged) };
        let read = |context| Subsumers::all(saturation.label(context).filter_map(|atom| wanted.get(atom)));
        let subsumers = |&subject: &Atom| {
            let context = saturation.class(subject)?;
            let is_final = saturation.is_closed(context)
                && !saturation.is_undecided(context)
                && !distrusted.contains(context.index());
            let parent = program.units(subject).first().filter(|_| saturation.only_inherits(context));
            match parent.and_then(|&(parent, _)| wanted.get(program.splits.class(parent))) {
                _ if saturation.is_unsatisfiable(context) => Some(Subsumers::Unsatisfiable),
                // Any member of the parent can be made a member, unless the class is also an individual.
                Some(parent) if is_final || !program.flags(subject).contains(Flags::LINKED_CLASS) => {
                    Some(Subsumers::Parent(parent))
                }
                _ if is_final => Some(read(context)),
                _ => match saturation.bounds(subject)? {
                    Bounds { lower, .. } if saturation.is_unsatisfiable(*lower) => Some(Subsumers::Unsatisfiable),
                    Bounds { lower, doubts } => {
                        let is_tight = doubts.as_ref()?.iter().all(|&atom| wanted.get(atom).is_none());
                        (is_tight && *completions).then(|| read(*lower))
                    }
                },
            }
        };
        subjects.par_iter().with_min_len(256).map(subsumers).collect()
    }

    /// Fills in by the tableau what [`Self::saturated_subsumers`] left open.
    pub fn complete_subsumers(
        &self,
        subjects: &[Atom],
        wanted: &Positions,
        mut subsumers: Vec<Option<Subsumers>>,
        decided: &(dyn Fn() + Sync),
        budget: &Budget,
    ) -> Result<Vec<Subsumers>, Stop> {
        let mut open: Vec<_> = (0..subjects.len()).filter(|&subject| subsumers[subject].is_none()).collect();
        tracing::info!(all = subjects.len(), open = open.len(), "classifying");
        let is_wanted = |atom| wanted.get(atom).is_some();
        let search = SubsumerSearch::new(self, open.iter().map(|&subject| subjects[subject]), &is_wanted, budget)?;
        if !open.is_empty() && !self.program.links.is_empty() {
            // The linked classes have members in the model already.
            self.with_tableau(budget, |tableau| {
                tableau.witnesses().for_each(|witness| search.prune(tableau, witness));
                Ok(())
            })?;
        }
        let read = |found: Option<FxHashSet<Atom>>| {
            decided();
            found.map_or(Subsumers::Unsatisfiable, |atoms| {
                Subsumers::all(atoms.into_iter().filter_map(|atom| wanted.get(atom)))
            })
        };
        open.retain(|&subject| {
            subsumers[subject] = search.settled(subjects[subject]).map(|atoms| read(Some(atoms)));
            subsumers[subject].is_none()
        });
        let test = |tableau: &mut Tableau<'_>, subject: usize| search.subsumers(tableau, subjects[subject]).map(read);
        for (subject, found) in self.test_each(&open, budget, test)? {
            subsumers[subject] = Some(found);
        }
        let known = |subsumers: Option<_>| subsumers.ok_or_else(|| Stop::Internal("a class was left open".into()));
        subsumers.into_iter().map(known).collect()
    }
}
