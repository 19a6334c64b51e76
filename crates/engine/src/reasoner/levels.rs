//! The exact level of each class. The entailed memberships bound it from below, and any model from above. Only where
//! those differ is "level ≤ n" tested, with fresh atoms `Rₖ` for "rank ≤ k", and each model found lowers every bound.

use metaowl_model::budget::{Budget, Stop};

use super::Knowledge;
use super::engine::Engine;
use super::realize::Instances;
use crate::normalize::{Atom, Role, Source, Table};
use crate::tableau::Assumption;

impl Knowledge {
    /// By atom.
    pub(super) fn levels(&self, instances: &Instances, budget: &Budget) -> Result<Vec<u32>, Stop> {
        let (lower, mut upper) = rayon::join(
            || self.levels_given(|individual| instances.entailed(individual).iter().copied()),
            || self.levels_given(|individual| instances.possible(individual)),
        );
        let classes = [Atom::TOP].into_iter().chain(self.form.outline.classes.iter().copied());
        let open: Vec<_> = classes.filter(|class| lower[class.index()] < upper[class.index()]).collect();
        let Some(highest) = open.iter().map(|class| upper[class.index()]).max() else { return Ok(lower) };

        let mut form = self.form.unpack();
        let ranks: Vec<_> = (0..highest).map(|_| form.atom()).collect();
        form.clause(&[ranks[0], Atom::LINKED], &[], Source::NONE);
        ranks.windows(2).for_each(|pair| form.propagate(pair[1], Role::MEMBER_OF.inverse(), pair[0], Source::NONE));
        // Assumed of every linked individual, a switch holds its class to one level.
        let mut switch = |class: Atom, level: u32| {
            let switch = form.atom();
            form.clause(&[switch, class], &[ranks[level as usize]], Source::NONE);
            (class, level, switch)
        };
        let levels =
            |&class: &Atom| (lower[class.index()]..upper[class.index()]).rev().map(move |level| (class, level));
        let switches: Vec<_> = open.iter().flat_map(levels).map(|(class, level)| switch(class, level)).collect();

        Engine::new(form, self.tuning, &self.engine.meter, budget)?.with_tableau(budget, |tableau| {
            for descending in switches.chunk_by(|a, b| a.0 == b.0) {
                for &(class, level, switch) in descending {
                    if level >= upper[class.index()] {
                        continue;
                    }
                    let everywhere = |atom| {
                        self.form.outline.links.iter().map(move |link| Assumption {
                            individual: Some(link.individual),
                            atom,
                            holds: true,
                        })
                    };
                    if tableau
                        .test(&everywhere(switch).chain(everywhere(Atom::OBSERVED)).collect::<Vec<_>>())?
                        .is_none()
                    {
                        break;
                    }
                    let found = self
                        .levels_given(|individual| tableau.label(tableau.individual(individual)).map(|(atom, _)| atom));
                    upper.iter_mut().zip(found).for_each(|(upper, found)| *upper = found.min(*upper));
                }
            }
            Ok(upper)
        })
    }

    /// The highest rank among each atom's members, given the atoms of each linked individual. Others have rank 0.
    fn levels_given<I: Iterator<Item = Atom>>(&self, atoms: impl Fn(Atom) -> I) -> Vec<u32> {
        let (links, count) = (&self.form.outline.links, self.form.outline.atom_count);
        let atoms = |individual| atoms(individual).filter(|atom| atom.0 < count);
        let mut unranked = vec![0u32; count as usize];
        links.iter().flat_map(|link| atoms(link.individual)).for_each(|atom| unranked[atom.index()] += 1);
        let by_class = Table::new(&links.iter().map(|link| (link.class.0, *link)).collect::<Vec<_>>());
        let mut ready: Vec<_> = links.iter().filter(|link| unranked[link.class.index()] == 0).collect();
        let mut levels = vec![0; count as usize];
        while let Some(link) = ready.pop() {
            let rank = levels[link.class.index()] + 1;
            for atom in atoms(link.individual) {
                levels[atom.index()] = rank.max(levels[atom.index()]);
                unranked[atom.index()] -= 1;
                if unranked[atom.index()] == 0 {
                    ready.extend(by_class.get(atom.0));
                }
            }
        }
        levels
    }
}
