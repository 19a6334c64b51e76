//! A state to go back to.

use super::agenda::AgendaMark;
use super::graph::GraphMark;
use super::ids::{FactId, NodeId};
use super::matches::Progress;

bitflags::bitflags! {
    /// The checks of the whole model that are due, in their order.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub struct Dirty: u8 {
        const VALUES = 1;
        const RULES = 1 << 1;
        const MERGES = 1 << 2;
        const SETS = 1 << 3;
    }
}

/// The part of the state that is small enough to be saved whole.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub dirty: Dirty,
    pub matched: Progress,
    pub distrusts_completions: bool,
    /// Whether the ≥-rule has passed over one.
    pub has_vast_count: bool,
    /// How many nodes there were when the linked sets were last found to differ.
    pub compared: u32,
    /// How many tree nodes have been visited.
    pub visits: u32,
}

/// It is taken only when nothing is left to propagate.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub facts: usize,
    pub frames: usize,
    pub graph: GraphMark,
    pub agenda: AgendaMark,
    pub blockers: u32,
    pub cursor: Cursor,
}

impl Mark {
    pub fn has(&self, fact: FactId) -> bool {
        (fact.0 as usize) < self.facts
    }

    pub fn has_node(&self, node: NodeId) -> bool {
        node.0 < self.graph.nodes
    }
}
