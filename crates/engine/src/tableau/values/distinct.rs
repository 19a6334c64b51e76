//! Different data nodes need different values. Where there are too few for that, two of the nodes are the same, as under
//! an at-most restriction.
//!
//! A value that two subjects share by chance changes nothing, unless a key, a rule or an unknown datatype can tell. So
//! the successors of each subject are compared among themselves, and all together only where one of those can.

use std::sync::Arc;

use metaowl_model::budget::Stop;
use metaowl_model::datatypes::{Value, ValueSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::normalize::{Datum, Role, Source};
use crate::tableau::Tableau;
use crate::tableau::matching::match_all;
use crate::tableau::state::{Choice, Dirty, FactId, NodeId, Step};

impl Tableau<'_> {
    pub(super) fn data_successors(&self, node: NodeId) -> Vec<NodeId> {
        let mut nodes: Vec<_> =
            self.graph.edges(node).map(|edge| edge.to).filter(|&to| self.graph.node(to).is_data).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// A bound on how many values the nodes, and the literals that an axiom recognises, can take up.
    pub(super) fn rivals(&self, nodes: &[NodeId]) -> u64 {
        let copies = nodes.iter().map(|&node| u64::from(self.graph.state(node).copies));
        copies.sum::<u64>() + self.program.literals.len() as u64
    }

    fn is_scarce(&self, node: NodeId) -> bool {
        self.value(node).is_none() && self.program.scarcity.is_scarce(&self.possible_values(node))
    }

    /// The node has a new atom or a new edge.
    pub(super) fn compare_later(&mut self, node: NodeId) {
        if self.program.values_are_compared && self.is_scarce(node) {
            self.cursor.dirty |= Dirty::VALUES;
        }
    }

    pub(in crate::tableau) fn compare_all_values(&mut self) -> Step {
        let (before, (nodes, rivals)) = (self.trail.len(), self.compared_values());
        self.values.most_compared = self.values.most_compared.max(rivals);
        self.merge_values(&nodes, rivals)?;
        if self.trail.len() == before {
            self.cursor.dirty -= Dirty::VALUES;
        }
        Ok(())
    }

    /// The data nodes that must differ whatever their subjects, in order, and how many rivals they have.
    pub(in crate::tableau) fn compared_values(&self) -> (Vec<NodeId>, u64) {
        if !self.program.values_are_compared || !self.values.has_unknowns {
            return (Vec::new(), 0);
        }
        // Those beneath a blocked node count too, since nothing happens to them when it wakes.
        let all = self.graph.node_ids().filter(|&node| self.graph.node(node).is_data && self.graph.is_alive(node));
        let (mut nodes, mut scarce): (Vec<_>, Vec<_>) = all.partition(|&node| self.value(node).is_some());
        scarce.retain(|&node| self.is_scarce(node));
        let rivals = self.rivals(&scarce) + nodes.len() as u64;
        let subjects = self.exposed(&scarce, &nodes).into_iter().flat_map(|node| self.graph.edges(node));
        let subjects: FxHashSet<_> = subjects.map(|edge| edge.to).collect();
        nodes.extend(subjects.into_iter().flat_map(|subject| self.data_successors(subject)));
        // A literal of unknown value need have no subject.
        nodes.extend(scarce.into_iter().filter(|&node| !self.graph.is_tree(node)));
        nodes.sort_unstable();
        nodes.dedup();
        (nodes, rivals)
    }

    /// The scarce nodes of which it matters whether another subject has their value: those that are matched or shared,
    /// and those that can be a value which some node puts in an unknown datatype.
    fn exposed(&self, scarce: &[NodeId], literals: &[NodeId]) -> Vec<NodeId> {
        let is_typed = |node: &&NodeId| self.data(**node).any(|(_, datum, _)| matches!(datum, Datum::Opaque));
        let mut typed = Vec::new();
        if self.program.scarcity.has_unknown_datatype && !scarce.is_empty() {
            let sets: FxHashSet<_> =
                scarce.iter().filter(is_typed).map(|&node| self.graph.state(node).values).collect();
            typed.extend(sets.into_iter().map(|set| self.values.set(set)));
            let values = literals.iter().filter(is_typed).filter_map(|&node| Some(self.value(node)?.0.clone()));
            typed.push(ValueSet::of(values));
        }
        let (typed, mut meets) = (ValueSet::union_of(&typed.iter().collect::<Vec<_>>()), FxHashMap::default());
        let is_exposed = |&node: &NodeId| {
            let set = self.graph.state(node).values;
            self.is_matched(node) || *meets.entry(set).or_insert_with(|| typed.meets(&self.values.set(set)))
        };
        scarce.iter().copied().filter(is_exposed).collect()
    }

    /// Whether several subjects may share the node, or a key or a rule reads it at an individual.
    fn is_matched(&self, node: NodeId) -> bool {
        let is_read = |role: &Role| !self.program.rule_triggers.of_role(*role).is_empty();
        let mut edges = self.graph.edges(node).filter(|edge| self.is_matchable(edge.to));
        !self.graph.is_tree(node) || edges.any(|edge| self.program.roles.supers(edge.role).iter().any(is_read))
    }

    /// The ≤-rule for data values. Adds a fact unless each of the nodes can have a value of its own. One with as many
    /// values as there are `rivals` can choose last.
    ///
    /// ```text
    /// v₁ : R₁ … vₙ : Rₙ    |R₁ ∪ … ∪ Rₙ| < n
    /// --------------------------------------
    ///        vᵢ ≈ vⱼ for some i < j
    /// ```
    pub(super) fn merge_values(&mut self, nodes: &[NodeId], rivals: u64) -> Step {
        let (mut scarce, mut lists) = (Vec::new(), FxHashMap::<u32, Arc<[Value]>>::default());
        for &node in nodes.iter().filter(|_| rivals > 1) {
            if self.value(node).is_some() {
                continue;
            }
            let values = self.possible_values(node);
            let (count, state) = (values.count(rivals), *self.graph.state(node));
            if count < self.alike(node) {
                let newest = self.start_of_shortage(&[node], self.alike(node))?;
                let summary = self.summary(node, newest);
                return self.trail.clash(&[summary], Source::NONE);
            } else if count < rivals && state.copies > 1 {
                return self.split(node, if state.visited.is_some() { 1 } else { u32::MAX });
            } else if count < rivals {
                let list = lists.entry(state.values).or_insert_with(|| values.values(count as usize).into());
                scarce.push((node, list.clone()));
            }
        }
        if scarce.is_empty() {
            return Ok(());
        }
        let recognised =
            lists.values().flat_map(|list| list.iter()).filter_map(|value| self.program.literals.get(value));
        let mut literals: Vec<_> = recognised.map(|&nominal| self.home(nominal)).collect();
        literals.extend(nodes);
        literals.sort_unstable();
        literals.dedup();
        let literals = literals.iter().filter_map(|&node| Some((node, [self.value(node)?.0.clone()].into())));
        let (nodes, options): (Vec<_>, Vec<Arc<[Value]>>) = literals.chain(scarce).unzip();
        let Err(mut violator) = match_all(&options, || self.budget.check())? else { return Ok(()) };
        violator.sort_unstable();
        self.merge_two(&violator.iter().map(|&position| nodes[position]).collect::<Vec<_>>())
    }

    /// The nodes, literals first, cannot all differ. Two are tried as one, unless they are all known to.
    fn merge_two(&mut self, nodes: &[NodeId]) -> Step {
        let (mut premises, mut sources) = (FxHashSet::default(), Vec::new());
        for later in (nodes.partition_point(|&node| self.value(node).is_some())..nodes.len()).rev() {
            self.budget.check()?;
            for &earlier in &nodes[..later] {
                let Some((facts, source)) = self.why_different(nodes[later], earlier) else {
                    return self.choose(Choice::Same(nodes[later], earlier, true));
                };
                premises.extend(facts);
                sources.extend(Some(source).filter(|source| !sources.contains(source)));
            }
        }
        let newest = self.start_of_shortage(nodes, nodes.len() as u64)?;
        premises.extend(nodes.iter().map(|&node| self.summary(node, newest)));
        premises.extend(sources.into_iter().filter_map(|source| self.cite(source)));
        self.trail.clash(&premises.into_iter().collect::<Vec<_>>(), Source::NONE)
    }

    /// The fact since which the nodes have had fewer values than are needed. A clash that left in the later ones would
    /// have their choices tried in every combination.
    fn start_of_shortage(&mut self, nodes: &[NodeId], needed: u64) -> Result<FactId, Stop> {
        let literals = ValueSet::of(nodes.iter().filter_map(|&node| Some(self.value(node)?.0.clone())));
        let mut histories = Vec::new();
        for &node in nodes {
            if self.value(node).is_none() {
                let (mut history, mut set) = (Vec::new(), 0);
                for (atom, fact) in self.data(node).map(|(atom, _, fact)| (atom, fact)).collect::<Vec<_>>() {
                    set = self.narrowed(set, atom)?;
                    history.push((fact, set));
                }
                histories.push(history);
            }
        }
        let mut facts: Vec<_> = histories.iter().flatten().map(|&(fact, _)| fact).collect();
        facts.sort_unstable();
        let were_enough = |&newest: &FactId| {
            let then = |history: &Vec<(FactId, u32)>| history.iter().rfind(|at| at.0 <= newest).map_or(0, |at| at.1);
            let numbers: FxHashSet<_> = histories.iter().map(then).collect();
            let sets: Vec<_> = numbers.into_iter().map(|set| self.values.set(set)).collect();
            let all = ValueSet::union_of(&sets.iter().chain([&literals]).collect::<Vec<_>>());
            all.exceeded().is_some() || all.count(needed) == needed
        };
        Ok(facts.get(facts.partition_point(were_enough)).copied().unwrap_or(FactId(u32::MAX)))
    }

    /// The values that the subject's data successors may be unable to avoid in this model, other than those of literals.
    /// A node with more values than rivals for them can avoid any one.
    pub(in crate::tableau) fn candidate_values(&self, subject: NodeId) -> Vec<(Role, Value)> {
        let is_unknown = |node: NodeId| self.graph.node(node).is_data && self.value(node).is_none();
        let edges: Vec<_> = self.graph.edges(subject).filter(|edge| is_unknown(edge.to)).collect();
        if edges.is_empty() {
            return Vec::new();
        }
        let is_exposed =
            self.program.scarcity.has_unknown_datatype || edges.iter().any(|edge| self.is_matched(edge.to));
        let rivals = self.rivals(&self.data_successors(subject));
        let rivals = rivals + if is_exposed { self.values.most_compared } else { 0 };
        let mut candidates = Vec::new();
        for edge in edges {
            let values = self.possible_values(edge.to);
            if values.count(rivals + 1) <= rivals {
                let mut free = values.values(rivals as usize);
                free.retain(|value| !self.program.literals.contains_key(value));
                if free.len() + self.program.literals.len() <= rivals as usize {
                    candidates.extend(free.into_iter().map(|value| (edge.role, value)));
                }
            }
        }
        candidates
    }
}
