//! Successors that only so many elements can be. The copies of a proxy differ, so they need an element each, and
//! counting finds a shortage that trying them in every order would take factorial time for.
//!
//! Both rules must come before the proxy's first visit, while its facts hold of all its copies.

use rustc_hash::FxHashSet;

use super::Tableau;
use super::state::{Claim, FactId, Node, NodeId, Step, Task};
use crate::normalize::{Atom, Flags, RestrictionKind, Source};

/// Trying the individuals one by one can only show a shortage if there are not many more than copies.
const MOST_SPARE: u64 = 64;
/// Fewer copies than this are quickly tried in every order.
const MANY_COPIES: u64 = 5;
/// From so many copies on, making successors to find a bound pays even before the search has proved hard.
const VERY_MANY_COPIES: u64 = 16;
/// Through how many successors an element's number is bounded.
const REACH: usize = 2;

/// That no more elements can be like a node than this, and why.
struct Bound {
    most: u64,
    premises: Vec<FactId>,
}

impl Tableau<'_> {
    /// Returns whether it changed the graph.
    ///
    /// ```text
    /// x₁ : A  …  xₙ : A    xᵢ ≉ xⱼ    A has fewer than n members
    /// ---------------------------------------------------------
    ///                            ⊥
    /// ```
    pub(super) fn shortage_clash(&mut self, node: NodeId) -> Step<bool> {
        let (before, copies) = (self.trail.len(), self.alike(node));
        if copies == 1 || !self.options.arithmetic {
            return Ok(false);
        }
        for clause in self.open_disjunctions(node) {
            let individuals = self.enumerated(node, clause, &mut |_, _| {});
            for individual in individuals.into_iter().filter(|open| open.len() as u64 <= copies + MOST_SPARE).flatten()
            {
                if self.is_unsplit(node, copies) {
                    self.refutes_atom(node, individual)?;
                }
            }
        }
        self.propagate()?;
        let reach =
            if copies >= if self.learning.is_on() { MANY_COPIES } else { VERY_MANY_COPIES } { REACH } else { 0 };
        // Finding the bound may split the proxy, but takes no choice. So what it finds still holds of each former copy.
        if self.is_unsplit(node, copies)
            && let Some(Bound { most, mut premises }) = self.bound(node, reach)?
            && most < copies
        {
            // The inequality stands for the copies. Without it, the label alone would be cached as unsatisfiable.
            let Node { birth, marks, .. } = self.graph.node(node);
            premises.extend(birth.and_then(|birth| marks.get(birth.inequality?)));
            return self.trail.clash(&premises, Source::NONE);
        }
        // Citing an axiom is no progress: it would be cited again for ever.
        Ok(!self.is_unsplit(node, copies) || self.trail.since(before).any(|claim| !matches!(claim, Claim::Other)))
    }

    fn is_unsplit(&self, node: NodeId, copies: u64) -> bool {
        self.graph.is_alive(node) && self.alike(node) == copies
    }

    pub(super) fn open_disjunctions(&self, node: NodeId) -> Vec<u32> {
        let clause = |task: &Task| if let Task::Disjunction(clause) = *task { Some(clause) } else { None };
        let clauses = self.graph.node(node).tasks.iter().filter_map(clause);
        clauses.filter(|&clause| self.is_open(node, self.program.clause(clause))).collect()
    }

    /// The individuals that the node can still be, if the clause's ways are all individuals or enumerations of them.
    /// `note` hears of each fact and axiom that this rests on, beyond the body.
    fn enumerated(
        &self,
        node: NodeId,
        clause: u32,
        note: &mut impl FnMut(Option<FactId>, Source),
    ) -> Option<Vec<Atom>> {
        let (program, mut individuals, mut clauses) = (self.program, Vec::new(), vec![clause]);
        while let Some(clause) = clauses.pop().map(|clause| program.clause(clause)) {
            note(None, clause.source);
            for &way in clause.head {
                match self.why_not(node, way) {
                    Some((fact, source)) => note(Some(fact), source),
                    None if program.flags(way).contains(Flags::NOMINAL) => individuals.push(way),
                    None => clauses.push(program.clauses.enumeration(way)?),
                }
            }
        }
        individuals.sort_unstable();
        individuals.dedup();
        Some(individuals)
    }

    /// The least bound that shows. No choice may have been made about the node, or about the successors that it makes.
    ///
    /// ```text
    /// A ⊑ {o₁, …, oₘ}        A ⊑ ∃r.B    B ⊑ ≤n r⁻.A    B has at most m members
    /// ---------------        ----------------------------------------------------
    ///     |A| ≤ m                               |A| ≤ n · m
    /// ```
    fn bound(&mut self, node: NodeId, reach: usize) -> Step<Option<Bound>> {
        let mut bounds = Vec::new();
        for clause in self.open_disjunctions(node) {
            let body = self.program.clause(clause).body.iter();
            let (mut premises, mut sources): (Vec<_>, _) =
                (body.filter_map(|&a| self.graph.has(node, a)).collect(), Vec::new());
            let mut note = |fact: Option<FactId>, source| {
                premises.extend(fact);
                sources.push(source);
            };
            if let Some(individuals) = self.enumerated(node, clause, &mut note) {
                premises.extend(sources.into_iter().filter_map(|source| self.cite(source)));
                let homes: FxHashSet<_> =
                    individuals.iter().map(|&one| self.nominal_node(one, &mut premises)).collect();
                bounds.push(Bound { most: homes.len() as u64, premises });
            }
        }
        let first_new = self.graph.next_node();
        if reach > 0 && self.graph.state(node).generated == 0 {
            self.at_least_rule(node)?;
            self.propagate()?;
        }
        for edge in self.graph.edges(node).collect::<Vec<_>>() {
            let counts = self.limits(edge.to, edge.role.inverse()).filter_map(|(_, limit, fact)| {
                let RestrictionKind::AtMost(most) = limit.kind else { return None };
                Some((most, [Some(edge.fact), Some(self.graph.has(node, limit.filler)?), fact], limit.source))
            });
            let Some((most, facts, source)) = counts.min_by_key(|count| count.0) else { continue };
            let others = match () {
                () if self.is_nominal(edge.to) => {
                    let nominal = self.program.nominals[edge.to.index()];
                    Some(Bound { most: 1, premises: self.graph.has(edge.to, nominal).into_iter().collect() })
                }
                () if edge.to >= first_new && self.graph.is_alive(edge.to) => self.bound(edge.to, reach - 1)?,
                () => None,
            };
            if let Some(Bound { most: others, mut premises }) = others {
                premises.extend(facts.into_iter().flatten().chain(self.cite(source)));
                bounds.push(Bound { most: others.saturating_mul(most.into()), premises });
            }
        }
        Ok(bounds.into_iter().min_by_key(|bound| bound.most))
    }
}
