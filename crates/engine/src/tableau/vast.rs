//! Counts in the thousands on an individual.
//!
//! Its neighbours are often there for other reasons, and merging so many new successors with them would take quadratic
//! time. So would counting them all at each new edge. Both rules wait instead, and neither is left out.

use super::Tableau;
use super::counting::weight;
use super::state::{FactId, Kind, NodeId, Priority, Step, Task};
use crate::normalize::{Restriction, RestrictionKind};

impl Tableau<'_> {
    /// Whether the ≥-rule leaves the restriction to [`Self::vast_at_least_rule`].
    pub(super) fn is_vast(&self, node: NodeId, some: &Restriction) -> bool {
        matches!(some.kind, RestrictionKind::AtLeast(count) if count >= self.options.vast_count)
            && self.graph.state(node).kind == Kind::Nominal
            && !self.program.roles.is_data(some.role)
    }

    /// The ≥-rule, once all else is done. Different nodes are different elements then, so nothing need keep them apart.
    /// Returns whether it applied.
    pub(super) fn vast_at_least_rule(&mut self) -> Step<bool> {
        let individuals = if self.cursor.has_vast_count { self.program.nominals.len() as u32 } else { 0 };
        let mut alive = (0..individuals).map(NodeId).filter(|&node| self.graph.is_alive(node));
        let Some((node, (id, count, fact))) = alive.find_map(|node| Some((node, self.unmet(node)?))) else {
            return Ok(false);
        };
        self.add_successors(node, id, count, fact).map(|()| true)
    }

    /// A vast restriction that lacks neighbours, its count, and the fact that imposes it.
    fn unmet(&self, node: NodeId) -> Option<(u32, u32, FactId)> {
        self.graph.atoms(node).find_map(|(atom, fact)| {
            self.program.restrictions(atom).find_map(|(id, some)| match some.kind {
                RestrictionKind::AtLeast(count) if self.is_vast(node, some) => {
                    (weight(&self.safe_neighbours(node, some)) < count.into()).then_some((id, count, fact))
                }
                _ => None,
            })
        })
    }

    /// Puts the ≤-rule off while a root has many edges, but fewer than it may count. Returns whether it did.
    pub(super) fn postpone_limit(&mut self, node: NodeId, id: u32, most: u32, fact: Option<FactId>) -> Step<bool> {
        let edges = self.graph.node(node).edges.len() as u32;
        if !(self.options.vast_count / 4..most).contains(&edges) || self.graph.is_tree(node) {
            return Ok(false);
        }
        self.graph.add_task(node, Task::Limit(id, fact));
        self.agenda.schedule(node, Priority::Postponed);
        // The newest would otherwise block its likes, which could then be made roots only one at a time.
        let (limit, newest) = (&self.program.restrictions[id as usize], self.graph.node(node).edges.last());
        if let Some(counted) = newest.and_then(|edge| self.counted(node, limit, edge))
            && self.is_stranger(node, counted.node)
        {
            self.nominal_introduction_rule(counted.node, &[])?;
        }
        Ok(true)
    }
}
