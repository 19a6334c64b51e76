//! The completion graph.
//!
//! Nominals and other roots form any graph. Beneath them hang trees, whose nodes may also point back at roots. Labels,
//! marks and edges are taken back by way of the facts that state them. All else that changes is logged.

use std::ops::Range;

use super::ids::{FactId, NodeId};
use super::node::{Birth, Edge, Kind, Node, NodeState, Status, Task};
use super::trail::Claim;
use crate::normalize::{Atom, Role};

/// How to take back a change that is not a fact.
#[derive(Clone, Copy)]
enum Undo {
    /// Back to the last of the saved states.
    State(NodeId),
    /// These two change at every visit, so they do not take a whole state.
    Generated(NodeId, u32),
    Served(NodeId),
    Task(NodeId),
    Watcher(NodeId),
}

#[derive(Clone, Copy, Default)]
pub struct GraphMark {
    pub nodes: u32,
    log: u32,
}

#[derive(Clone, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    log: Vec<Undo>,
    saved: Vec<NodeState>,
    /// False while there is no earlier mark that could be gone back to.
    pub is_logging: bool,
}

impl Graph {
    pub fn reserve(&mut self, nodes: usize) {
        let _ = self
            .nodes
            .try_reserve(4 * nodes)
            .and(self.log.try_reserve(32 * nodes))
            .and(self.saved.try_reserve(8 * nodes));
    }

    pub fn next_node(&self) -> NodeId {
        NodeId(self.nodes.len() as u32)
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    #[inline]
    pub fn state(&self, node: NodeId) -> &NodeState {
        &self.node(node).state
    }

    /// The node's state, to change.
    #[inline]
    pub fn update(&mut self, node: NodeId) -> &mut NodeState {
        if self.is_logging {
            self.saved.push(*self.state(node));
        }
        self.log(Undo::State(node));
        &mut self.nodes[node.index()].state
    }

    #[inline]
    pub fn has(&self, node: NodeId, atom: Atom) -> Option<FactId> {
        self.node(node).label.get(atom.0)
    }

    #[inline]
    pub fn lacks(&self, node: NodeId, atom: Atom) -> Option<FactId> {
        self.node(node).marks.get(atom.0)
    }

    #[inline]
    pub fn literal(&self, node: NodeId, atom: Atom, holds: bool) -> Option<FactId> {
        if holds { self.has(node, atom) } else { self.lacks(node, atom) }
    }

    pub fn is_undecided(&self, node: NodeId, atom: Atom) -> bool {
        self.has(node, atom).is_none() && self.lacks(node, atom).is_none()
    }

    #[inline]
    pub fn atoms(&self, node: NodeId) -> impl ExactSizeIterator<Item = (Atom, FactId)> + Clone {
        self.node(node).label.entries().iter().map(|&(atom, fact)| (Atom(atom), fact))
    }

    #[inline]
    pub fn is_alive(&self, node: NodeId) -> bool {
        !matches!(self.state(node).status, Status::Merged(..) | Status::Pruned)
    }

    pub fn is_tree(&self, node: NodeId) -> bool {
        self.state(node).kind == Kind::Tree
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).birth.map(|birth| birth.parent)
    }

    /// The edges to nodes that are still there.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> + Clone {
        self.node(node).edges.iter().copied().filter(|edge| self.is_alive(edge.to))
    }

    /// The edges from one node to another, found at the end that has fewer.
    pub fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = Edge> + Clone {
        let forward = self.node(from).edges.len() <= self.node(to).edges.len();
        let (near, far) = if forward { (from, to) } else { (to, from) };
        let between = self.node(near).edges.iter().filter(move |edge| edge.to == far);
        between.map(move |edge| Edge {
            role: if forward { edge.role } else { edge.role.inverse() },
            to,
            fact: edge.fact,
        })
    }

    /// The node that this one has been merged into. The merges are added to the premises.
    pub fn survivor(&self, mut node: NodeId, premises: &mut impl Extend<FactId>) -> NodeId {
        while let Status::Merged(into, fact) = self.state(node).status {
            premises.extend([fact]);
            node = into;
        }
        node
    }

    pub fn add_node(&mut self, kind: Kind, is_data: bool) -> NodeId {
        self.nodes.push(Node::new(kind, is_data));
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn add_child(&mut self, birth: Birth, copies: u32, is_data: bool) -> NodeId {
        let mut child = Node::new(Kind::Tree, is_data);
        (child.birth, child.state.copies) = (Some(birth), copies);
        if self.state(birth.parent).status != Status::Active {
            child.state.status = Status::IndirectlyBlocked;
        }
        self.nodes.push(child);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// For a fact that is [`Claim::Has`].
    #[inline]
    pub fn add_atom(&mut self, node: NodeId, atom: Atom, fact: FactId) {
        self.nodes[node.index()].label.push(atom.0, fact);
    }

    /// For a fact that is [`Claim::Lacks`] or [`Claim::Unequal`].
    pub fn add_mark(&mut self, node: NodeId, mark: u32, fact: FactId) {
        self.nodes[node.index()].marks.push(mark, fact);
    }

    /// For a fact that is [`Claim::Edge`].
    pub fn add_edge(&mut self, from: NodeId, role: Role, to: NodeId, fact: FactId) {
        self.nodes[from.index()].edges.push(Edge { role, to, fact });
        self.nodes[to.index()].edges.push(Edge { role: role.inverse(), to: from, fact });
    }

    pub fn add_task(&mut self, node: NodeId, task: Task) {
        let Node { tasks, state, .. } = &mut self.nodes[node.index()];
        if tasks[state.served as usize..].last() != Some(&task) {
            tasks.push(task);
            self.log(Undo::Task(node));
        }
    }

    pub fn next_task(&self, node: NodeId) -> Option<Task> {
        self.node(node).tasks.get(self.state(node).served as usize).copied()
    }

    pub fn finish_task(&mut self, node: NodeId) {
        self.log(Undo::Served(node));
        self.nodes[node.index()].state.served += 1;
    }

    /// The positions in the label that have not made their successors. They count as having done so from now on.
    pub fn take_ungenerated(&mut self, node: NodeId) -> Range<usize> {
        let new = self.state(node).generated as usize..self.node(node).label.entries().len();
        if !new.is_empty() {
            self.log(Undo::Generated(node, new.start as u32));
            self.nodes[node.index()].state.generated = new.end as u32;
        }
        new
    }

    pub fn watch(&mut self, node: NodeId, watcher: NodeId) {
        self.nodes[node.index()].watchers.push(watcher);
        self.log(Undo::Watcher(node));
    }

    /// The watchers that have not been told of a change. They count as told from now on.
    #[inline]
    pub fn take_watchers(&mut self, node: NodeId) -> &[NodeId] {
        let waiting = self.state(node).notified as usize..self.node(node).watchers.len();
        if !waiting.is_empty() {
            self.update(node).notified = waiting.end as u32;
        }
        &self.node(node).watchers[waiting]
    }

    #[inline]
    fn log(&mut self, undo: Undo) {
        if self.is_logging {
            self.log.push(undo);
        }
    }

    pub fn mark(&self) -> GraphMark {
        GraphMark { nodes: self.nodes.len() as u32, log: self.log.len() as u32 }
    }

    /// `undone` are the facts since the mark, newest first.
    pub fn rollback(&mut self, mark: GraphMark, undone: impl Iterator<Item = Claim>) {
        let nodes = &mut self.nodes;
        for claim in undone {
            match claim {
                Claim::Has(node, _) if node.0 < mark.nodes => nodes[node.index()].label.pop(),
                Claim::Lacks(node, _) | Claim::Unequal(node) if node.0 < mark.nodes => nodes[node.index()].marks.pop(),
                Claim::Edge(from, _, to) => {
                    nodes[from.index()].edges.pop();
                    nodes[to.index()].edges.pop();
                }
                _ => {}
            }
        }
        for undo in self.log.drain(mark.log as usize..).rev() {
            match undo {
                Undo::State(node) => self.saved.pop().into_iter().for_each(|state| nodes[node.index()].state = state),
                Undo::Generated(node, generated) => nodes[node.index()].state.generated = generated,
                Undo::Served(node) => nodes[node.index()].state.served -= 1,
                Undo::Task(node) => drop(nodes[node.index()].tasks.pop()),
                Undo::Watcher(node) => drop(nodes[node.index()].watchers.pop()),
            }
        }
        nodes.truncate(mark.nodes as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rollback_undoes_each_kind_of_change() {
        let (mut graph, atom, role, fact) =
            (Graph { is_logging: true, ..Graph::default() }, Atom(9), Role(2), FactId(0));
        let old = graph.add_node(Kind::Nominal, false);
        graph.add_task(old, Task::Values);
        let mark = graph.mark();

        let new = graph.add_node(Kind::Root, false);
        graph.add_atom(old, atom, fact);
        graph.add_mark(old, atom.0, fact);
        graph.add_edge(new, role, old, fact);
        assert_eq!(graph.take_ungenerated(old), 0..1);
        graph.finish_task(old);
        graph.add_task(old, Task::Compare(new));
        graph.watch(old, new);
        assert_eq!(graph.take_watchers(old), [new]);
        assert_eq!(graph.take_watchers(old), []);
        graph.update(old).status = Status::Merged(new, fact);

        graph.rollback(mark, [Claim::Edge(new, role, old), Claim::Lacks(old, atom), Claim::Has(old, atom)].into_iter());
        let Node { edges, tasks, watchers, state, .. } = graph.node(old);
        assert!(graph.has(old, atom).or(graph.lacks(old, atom)).is_none() && graph.next_node() == new);
        assert_eq!((edges.len(), tasks.len(), watchers.len()), (0, 1, 0));
        assert_eq!((state.status, state.generated, state.served, state.notified), (Status::Active, 0, 0, 0));
    }
}
