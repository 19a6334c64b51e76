//! The pigeonhole principle, which no clause learning finds in polynomial time.
//!
//! A *hole* is an at-most restriction at an individual. A *pigeon* is a node that some hole counts, whichever way an open
//! disjunction goes; each way is tried to see which. Pigeons that differ need a place each, and a matching shows whether
//! there are enough.
//!
//! This only ever refutes, and its clash rests on all that the trials used.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::matching::match_all;
use super::state::{Choice, Claim, FactId, NodeId, Step};
use crate::normalize::{RestrictionKind, Source};

/// Only so many of the newest nodes are looked at, and so many ways tried.
const MOST_NODES: u32 = 5_000;
const MOST_TRIALS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Hole {
    individual: NodeId,
    limit: u32,
    places: u32,
}

/// Facts, and when tracing the axioms that were used beside them.
#[derive(Default)]
struct Support {
    facts: Vec<FactId>,
    sources: Vec<Source>,
}

struct Pigeon {
    node: NodeId,
    holes: Vec<Hole>,
    support: Support,
}

impl Tableau<'_> {
    /// ```text
    /// each of x₁, …, xₖ is counted by one of the holes ≤n₁, …, ≤nₘ    xᵢ ≉ xⱼ    k > n₁ + … + nₘ
    /// -----------------------------------------------------------------------------------------
    ///                                             ⊥
    /// ```
    pub(super) fn pigeonhole_clash(&mut self) -> Step {
        self.propagate()?;
        let (mut pigeons, mut trials, end) = (Vec::new(), MOST_TRIALS, self.graph.next_node().0);
        for node in (end.saturating_sub(MOST_NODES)..end).rev().map(NodeId) {
            for clause in self.open_disjunctions(node) {
                pigeons.extend(self.pigeon(node, clause, &mut trials)?);
            }
        }
        let holes: FxHashSet<_> = pigeons.iter().flat_map(|pigeon: &Pigeon| pigeon.holes.iter().copied()).collect();
        let mut holes = Vec::from_iter(holes);
        holes.sort_unstable();
        pigeons.extend(holes.into_iter().flat_map(|hole| self.occupants(hole)));
        while !pigeons.is_empty() {
            let mut flock = Vec::<Pigeon>::new();
            for pigeon in std::mem::take(&mut pigeons) {
                self.budget.check()?;
                let differs = flock.iter().all(|other| self.why_different(pigeon.node, other.node).is_some());
                if differs { flock.push(pigeon) } else { pigeons.push(pigeon) }
            }
            self.refute_flock(&flock)?;
        }
        Ok(())
    }

    fn pigeon(&mut self, node: NodeId, clause: u32, trials: &mut usize) -> Step<Option<Pigeon>> {
        let (program, mut support) = (self.program, Support::default());
        support.facts.extend(program.clause(clause).body.iter().filter_map(|&atom| self.graph.has(node, atom)));
        // For each way: the nodes that a hole comes to count.
        let (mut clauses, mut ways) = (vec![clause], Vec::<Vec<(NodeId, Hole, Support)>>::new());
        while let Some(clause) = clauses.pop().map(|clause| program.clause(clause)) {
            support.sources.push(clause.source);
            for &way in clause.head {
                if let Some(part) = program.clauses.enumeration(way) {
                    clauses.push(part);
                    continue;
                }
                let Some(left) = trials.checked_sub(1).filter(|_| self.graph.is_alive(node)) else { return Ok(None) };
                let (choice, mut counted) = (Choice::Atom(node, way, true), Vec::new());
                *trials = left;
                let _ = self.why_not(node, way).is_some()
                    || self.refutes(choice, |tableau, chosen| {
                        let (start, nodes) = (chosen.0 as usize, tableau.graph.next_node());
                        tableau.enact(choice, true, &[chosen]).and_then(|()| tableau.propagate())?;
                        counted = tableau.newly_counted(start, nodes);
                        Ok(())
                    })?;
                match self.why_not(node, way) {
                    Some((fact, source)) => {
                        support.facts.push(fact);
                        support.sources.push(source);
                    }
                    None if counted.is_empty() => return Ok(None),
                    None => ways.push(counted),
                }
            }
        }
        let is_in_all = |node: &NodeId| ways.iter().all(|counted| counted.iter().any(|own| own.0 == *node));
        let Some(node) = ways.first().and_then(|first| first.iter().map(|own| own.0).find(is_in_all)) else {
            return Ok(None);
        };
        let tightest =
            |way: Vec<(_, Hole, _)>| way.into_iter().filter(|own| own.0 == node).min_by_key(|own| own.1.places);
        let mut pigeon = Pigeon { node, holes: Vec::new(), support };
        for (_, hole, Support { facts, sources }) in ways.into_iter().filter_map(tightest) {
            pigeon.holes.push(hole);
            pigeon.support.facts.extend(facts);
            pigeon.support.sources.extend(sources);
        }
        Ok(Some(pigeon))
    }

    /// The nodes before `nodes` that a hole counts along an edge from `start` on, with the older facts behind that.
    fn newly_counted(&self, start: usize, nodes: NodeId) -> Vec<(NodeId, Hole, Support)> {
        let edges = self.trail.since(start).filter_map(|claim| match claim {
            Claim::Edge(from, role, to) => Some([(from, role), (to, role.inverse())]),
            _ => None,
        });
        let ends = edges.flatten().filter(|&(end, _)| self.is_nominal(end));
        let holes = ends.flat_map(|(individual, role)| {
            self.limits(individual, role).filter_map(move |(limit, restriction, fact)| {
                let RestrictionKind::AtMost(places) = restriction.kind else { return None };
                Some((Hole { individual, limit, places }, restriction, fact))
            })
        });
        let counted = holes.flat_map(|(hole, restriction, fact)| {
            let is_new = move |facts: &[FactId; 2]| facts[0].0 as usize >= start;
            self.qualifying(hole.individual, restriction).filter(move |own| own.node < nodes && is_new(&own.facts)).map(
                move |own| {
                    let (facts, mut sources) = self.trail.support(own.facts.into_iter().chain(fact), start);
                    sources.push(restriction.source);
                    (own.node, hole, Support { facts, sources })
                },
            )
        });
        counted.collect()
    }

    /// Those that the hole counts already, if its restriction holds already.
    fn occupants(&self, hole: Hole) -> Vec<Pigeon> {
        let restriction = &self.program.restrictions[hole.limit as usize];
        let mut limits = self.limits(hole.individual, restriction.role);
        let Some((.., fact)) = limits.find(|limit| limit.0 == hole.limit) else { return Vec::new() };
        let support = |facts: [FactId; 2]| Support {
            facts: facts.into_iter().chain(fact).collect(),
            sources: vec![restriction.source],
        };
        let counted = self.neighbours(hole.individual, restriction).into_iter();
        counted.map(|own| Pigeon { node: own.node, holes: vec![hole], support: support(own.facts) }).collect()
    }

    /// The pigeons differ pairwise.
    fn refute_flock(&mut self, flock: &[Pigeon]) -> Step {
        let mut wanted = FxHashMap::<Hole, u32>::default();
        flock.iter().flat_map(|pigeon| &pigeon.holes).for_each(|&hole| *wanted.entry(hole).or_default() += 1);
        let places = |&hole: &Hole| (0..hole.places.min(wanted[&hole])).map(move |place| (hole, place));
        let options: Vec<Vec<_>> = flock.iter().map(|pigeon| pigeon.holes.iter().flat_map(places).collect()).collect();
        let Err(violator) = match_all(&options, || self.budget.check())? else { return Ok(()) };
        let nodes: Vec<_> = violator.iter().map(|&position| flock[position].node).collect();
        let mut premises = self.why_all_differ(&nodes)?;
        for Support { facts, sources } in violator.into_iter().map(|position| &flock[position].support) {
            premises.extend(facts.iter().copied().chain(sources.iter().filter_map(|&source| self.cite(source))));
        }
        self.trail.clash(&premises.into_iter().collect::<Vec<_>>(), Source::NONE)
    }
}
