//! The cache of unsatisfiable labels. When the trace of a clash narrows to atoms that one node has or lacks, the proof
//! used nothing else about that node, so no element of any model can be like it.
//!
//! These only prune: an entry that is not noticed, or is dropped, costs time and nothing else.

use super::Tableau;
use super::state::{FactId, NodeId, Premises, Step};
use crate::normalize::Atom;

/// A clash that takes fewer steps to find again is not worth an entry.
const WORTHWHILE_STEPS: usize = 8;
const LONGEST: usize = 16;

impl Tableau<'_> {
    /// The newest fact and the rest contradict each other. They are kept if the next step would leave their node.
    pub(super) fn cache_label(&mut self, newest: FactId, rest: &[FactId], steps: usize) {
        let enabled = self.options.caching && self.options.backjumping && !self.options.tracing;
        let Some((node, _)) = self.trail.literal(newest).filter(|_| enabled && steps >= WORTHWHILE_STEPS) else {
            return;
        };
        // A nogood leaves out what is certain of an individual, so a proof that uses one need not hold of others.
        if self.learning.is_on() && self.is_nominal(node) {
            return;
        }
        let is_local = |&fact: &FactId| self.trail.literal(fact).is_some_and(|(other, _)| other == node);
        let stays = self.trail.premises(newest).iter().all(is_local);
        if stays || rest.len() > 4 * LONGEST || self.graph.node(node).is_data || !rest.iter().all(is_local) {
            return;
        }
        let mut facts = [rest, &[newest]].concat();
        facts.sort_unstable_by_key(|&fact| std::cmp::Reverse(fact));
        facts.dedup();
        let mut label: Vec<_> = facts.iter().filter_map(|&fact| Some(self.trail.literal(fact)?.1)).collect();
        if !label.contains(&(Atom::TOP, true)) {
            label.push((Atom::TOP, true));
        }
        if label.len() <= LONGEST {
            self.unsatisfiable.insert(label);
        }
    }

    /// Where the node is one literal short of an unsatisfiable label, concludes the opposite of that literal.
    #[inline]
    pub(super) fn apply_cached_labels(&mut self, node: NodeId, atom: Atom, holds: bool) -> Step {
        let Some(ids) = self.unsatisfiable.filed_under((atom, holds)) else { return Ok(()) };
        'labels: for id in ids.clone() {
            let (mut premises, mut open) = (Premises::new(), None);
            for &(atom, holds) in self.unsatisfiable.label(id) {
                match self.graph.literal(node, atom, holds) {
                    Some(fact) => premises.push(fact),
                    None if open.is_some() || atom == Atom::TOP => continue 'labels,
                    None => open = Some((atom, holds)),
                }
            }
            let (atom, holds) = open.unwrap_or((Atom::BOTTOM, false));
            self.assert(node, atom, !holds, &premises)?;
        }
        Ok(())
    }
}
