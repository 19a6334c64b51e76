//! The axioms from which an explanation is minimised.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::Name;

use super::Knowledge;
use crate::tableau::Assumption;

/// Up to so many axioms can be minimised by halving alone.
const FEW_AXIOMS: usize = 2000;
/// How often a proof from few axioms may poll its budget, which it does for each fact.
const POLLS: i64 = 400_000;

impl Knowledge {
    /// The positions of axioms that suffice for a fault: for the inconsistency, or for the emptiness of `class`. They need
    /// not be minimal. `None` if there is no such fault.
    ///
    /// A proof may use no shortcut, so it can be hard where the fault was easy. Few axioms then all stand in for its core.
    pub fn core(&self, class: Option<Name>, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        let count = self.signature.axiom_count;
        if count > FEW_AXIOMS {
            return self.traced_core(class, budget);
        }
        if let Some(core) = Stop::optional(self.traced_core(class, &budget.at_most(POLLS)))? {
            return Ok(core);
        }
        budget.check()?;
        let is_fine = self.is_consistent(budget)? && class.map_or(Ok(true), |it| self.is_satisfiable(it, budget))?;
        Ok((!is_fine).then(|| (0..count).collect()))
    }

    /// The axioms that one proof uses.
    fn traced_core(&self, class: Option<Name>, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        let member = class.map(|class| Assumption::member(self.class(class)));
        Ok(self.engine.refute(member.as_slice(), budget)?.map(|sources| {
            let traced = sources.iter().map(|source| source.0 as usize);
            let mut core: Vec<_> = traced.chain(self.signature.untraced.iter().copied()).collect();
            core.sort_unstable();
            core.dedup();
            core
        }))
    }
}
