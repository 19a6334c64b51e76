//! Realization. One model gives each individual's known and possible atoms. Each further model avoids as many of the
//! possible ones as it can, for all individuals at once, and proves some of those that it cannot avoid.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::Name;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::classify::Positions;
use super::engine::Engine;
use super::hierarchy::{Groups, Hierarchy, Members};
use crate::normalize::{Atom, IdMap};
use crate::saturation::ContextId;
use crate::tableau::Tableau;

/// Groups of equal individuals, and their direct types. Anonymous individuals are left out.
#[derive(Clone, Debug, Default)]
pub struct Realization {
    pub groups: Vec<Members>,
    /// For each group, its lowest groups in the class hierarchy: just the top if there is no other.
    pub types: Vec<Groups>,
    group_of: IdMap<u32>,
}

impl Realization {
    pub fn group(&self, individual: Name) -> Option<usize> {
        self.group_of.get(individual.0).map(|group| group as usize)
    }

    /// Adds individuals that equal no other, each with its kind and that kind's classes.
    pub(super) fn add_detached<'a>(
        &mut self,
        individuals: impl Iterator<Item = (Name, (ContextId, &'a [Atom]))>,
        classes: &Positions,
        hierarchy: &Hierarchy,
    ) {
        let (mut known, mut covered) = (FxHashMap::default(), Default::default());
        self.types.reserve(self.groups.capacity() - self.types.len());
        for (name, (kind, atoms)) in individuals {
            let all = atoms.iter().filter_map(|&atom| classes.get(atom));
            let types = known.entry(kind).or_insert_with(|| hierarchy.lowest(all, &mut covered));
            *self.group_of.entry(name.0) = Some(self.groups.len() as u32);
            self.groups.push(smallvec![name]);
            self.types.push(Groups::from_slice(types));
        }
    }
}

/// What is entailed of some individuals. Those that are plainly the same share a row.
pub struct Instances {
    subjects: Positions,
    row_of: Vec<u32>,
    rows: Vec<Vec<Atom>>,
    /// What the first model had besides, by row.
    refuted: FxHashMap<u32, Vec<Atom>>,
}

impl Instances {
    pub fn row(&self, individual: Atom) -> Option<u32> {
        Some(self.row_of[self.subjects.get(individual)? as usize])
    }

    pub fn entailed(&self, individual: Atom) -> &[Atom] {
        self.row(individual).map_or(&[], |row| &self.rows[row as usize])
    }

    /// The individual's atoms in one model.
    pub fn possible(&self, individual: Atom) -> impl Iterator<Item = Atom> {
        let refuted = self.row(individual).and_then(|row| self.refuted.get(&row));
        self.entailed(individual).iter().chain(refuted.into_iter().flatten()).copied()
    }

    pub fn realization(&self, individuals: &[(Name, Atom)], classes: &Positions, hierarchy: &Hierarchy) -> Realization {
        let (mut groups, mut leaders) = (Vec::with_capacity(individuals.len()), Vec::new());
        let mut group_of_row = vec![None; self.rows.len()];
        let mut group_of = IdMap::default();
        for (name, row) in individuals.iter().filter_map(|&(name, atom)| Some((name, self.row(atom)? as usize))) {
            let group = group_of_row[row].unwrap_or_else(|| {
                let same = self.rows[row].iter().filter_map(|&atom| self.row(atom));
                same.for_each(|other| group_of_row[other as usize] = Some(groups.len()));
                groups.push(Members::new());
                leaders.push(row);
                groups.len() - 1
            });
            groups[group].push(name);
            *group_of.entry(name.0) = Some(group as u32);
        }
        let types = leaders.par_iter().with_min_len(256).map_init(Default::default, |covered, &row| {
            hierarchy.lowest(self.rows[row].iter().filter_map(|&atom| classes.get(atom)), covered)
        });
        Realization { types: types.collect(), groups, group_of }
    }
}

impl Engine {
    /// Finds which of the wanted atoms each subject has in every model.
    pub fn instances(
        &self,
        subjects: &[Atom],
        is_wanted: impl Fn(Atom) -> bool + Sync,
        budget: &Budget,
    ) -> Result<Instances, Stop> {
        self.with_tableau(budget, |tableau| {
            if self.program.observes() || !tableau.is_model() {
                tableau.rebuild(subjects)?;
            }
            let (mut leaders, mut row_of_node) = (Vec::new(), vec![None; self.program.nominals.len()]);
            let row = |&subject: &Atom| {
                *row_of_node[tableau.identity(tableau.individual(subject)).index()].get_or_insert_with(|| {
                    leaders.push(subject);
                    leaders.len() as u32 - 1
                })
            };
            let row_of = subjects.iter().map(row).collect();
            let atoms = |leader: Atom, entailed: bool| {
                let (label, is_wanted) = (tableau.label(tableau.individual(leader)), &is_wanted);
                label
                    .filter_map(move |(atom, is_entailed)| (is_entailed == entailed && is_wanted(atom)).then_some(atom))
            };
            let rows = leaders.par_iter().with_min_len(256).map(|&leader| atoms(leader, true).collect()).collect();
            let doubts = |&leader: &Atom| atoms(leader, false).map(move |atom| (leader, atom));
            let possible = leaders.par_iter().with_min_len(256).flat_map_iter(doubts).collect();
            let mut instances =
                Instances { subjects: Positions::new(subjects), row_of, rows, refuted: FxHashMap::default() };
            decide(tableau, possible, &mut instances)?;
            Ok(instances)
        })
    }
}

fn decide(tableau: &mut Tableau<'_>, mut possible: Vec<(Atom, Atom)>, instances: &mut Instances) -> Result<(), Stop> {
    let (mut proved, mut rounds, candidates) = (Vec::new(), 0, possible.len());
    // Avoiding many atoms at once can be a hard problem of its own. Then fewer are tried.
    let mut quota = possible.len();
    while !possible.is_empty() {
        rounds += 1;
        let stride = possible.len().div_ceil(quota);
        let unwanted: Vec<_> = possible.iter().copied().skip(rounds % stride).step_by(stride).collect();
        if !tableau.avoid(&std::mem::take(&mut proved), &unwanted)? {
            quota = unwanted.len().div_ceil(8);
            continue;
        }
        quota = 2 * unwanted.len();
        possible.retain(|&(individual, atom)| {
            let (element, row) = (tableau.individual(individual), instances.row(individual).unwrap_or_default());
            if tableau.is_entailed(element, atom) {
                instances.rows[row as usize].push(atom);
                proved.push((individual, atom));
            } else if !tableau.is_refuted(element, atom) {
                return true;
            } else {
                instances.refuted.entry(row).or_default().push(atom);
            }
            false
        });
        // Whoever came late, and found the choices made, comes early next time.
        possible.reverse();
    }
    tracing::info!(candidates, rounds, "realized");
    Ok(())
}
