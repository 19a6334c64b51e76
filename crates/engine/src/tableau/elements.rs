//! The completion graph as plain data, from which a finite model can be folded.

use metaowl_model::datatypes::{Value, ValueSet};

use super::Tableau;
use super::state::{NodeId, Status};
use crate::normalize::{Atom, Role};

/// A node. Other nodes are given by their positions.
pub struct Element {
    pub label: Vec<Atom>,
    pub content: Content,
    /// A root has none.
    pub parent: Option<usize>,
    /// The node whose label and successors it has in the model: itself, unless it is blocked.
    pub origin: usize,
    /// How many successors of its parent it stands for.
    pub copies: u32,
    pub edges: Vec<(Role, usize)>,
    /// Whether it is a data node whose value must differ from those of other subjects too.
    pub is_compared: bool,
}

pub enum Content {
    Object,
    Value(Value),
    /// A data value that is not pinned down.
    AnyOf(ValueSet),
}

impl Tableau<'_> {
    /// The nodes that do not lie beneath a blocked one. No closed context may stand for any of them.
    pub fn elements(&self) -> Vec<Element> {
        let graph = &self.graph;
        let is_there = |&node: &NodeId| graph.is_alive(node) && graph.state(node).status != Status::IndirectlyBlocked;
        let nodes: Vec<_> = graph.node_ids().filter(is_there).collect();
        let position = |node: NodeId| nodes.binary_search(&node).ok();
        let blocker = |&node: &NodeId| if let Status::Blocked(by) = graph.state(node).status { Some(by) } else { None };
        let (compared, _) = self.compared_values();
        let element = |(own, &node): (usize, &NodeId)| Element {
            label: graph.atoms(node).map(|(atom, _)| atom).collect(),
            content: match self.value(node) {
                _ if !graph.node(node).is_data => Content::Object,
                Some((value, _)) => Content::Value(value.clone()),
                None => Content::AnyOf(self.model_values(node)),
            },
            parent: graph.parent(node).filter(|_| graph.is_tree(node)).and_then(position),
            origin: std::iter::successors(Some(node), blocker).last().and_then(position).unwrap_or(own),
            copies: graph.state(node).copies,
            edges: graph.edges(node).filter_map(|edge| Some((edge.role, position(edge.to)?))).collect(),
            is_compared: compared.binary_search(&node).is_ok(),
        };
        nodes.iter().enumerate().map(element).collect()
    }
}
