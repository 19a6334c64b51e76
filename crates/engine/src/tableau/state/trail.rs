//! The trail: every fact of the branch with its premises, in the order of derivation.
//!
//! Dependency sets are not stored. A fact's set is the choices that its premises lead back to, and is traced when a
//! clash needs it. Only its summary, the [`Basis`], is kept.

use metaowl_model::budget::Stop;
use smallvec::SmallVec;

use super::ids::{FactId, NodeId};
use crate::normalize::{Atom, Role, Source};

pub type Premises = SmallVec<[FactId; 8]>;

/// A dependency set in brief: empty, just the choice with this number, or larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Basis(pub u32);

impl Basis {
    pub const CERTAIN: Self = Self(0);
    const SEVERAL: Self = Self(u32::MAX);

    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::CERTAIN, basis) | (basis, Self::CERTAIN) => basis,
            _ if self == other => self,
            _ => Self::SEVERAL,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Has(NodeId, Atom),
    Lacks(NodeId, Atom),
    /// The node is in an *inequality*: a set of nodes that differ pairwise.
    Unequal(NodeId),
    Edge(NodeId, Role, NodeId),
    /// A merge, a clash, an inclusion, the use of an axiom or a choice: only there to be a premise.
    Other,
}

#[derive(Clone, Copy)]
pub struct Fact {
    pub claim: Claim,
    pub basis: Basis,
    /// Where its premises start. They end where the next fact's start.
    premises: u32,
}

/// Why work on a branch ends.
pub enum Halt {
    /// The last fact on the trail is a contradiction.
    Clash,
    Stop(Box<Stop>),
}

impl Halt {
    pub fn into_clash(self) -> Result<(), Stop> {
        match self {
            Self::Clash => Ok(()),
            Self::Stop(stop) => Err(*stop),
        }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}

pub type Step<T = ()> = Result<T, Halt>;

#[derive(Clone, Default)]
pub struct Trail {
    facts: Vec<Fact>,
    premises: Vec<FactId>,
    /// By fact, if a proof from the axioms is wanted.
    sources: Option<Vec<Source>>,
    /// The facts before this position have fired their rules.
    propagated: usize,
}

impl Trail {
    /// One that keeps the source of each fact.
    pub fn tracing() -> Self {
        Self { sources: Some(Vec::new()), ..Self::default() }
    }

    pub fn reserve(&mut self, nodes: usize) {
        let _ = self.facts.try_reserve(64 * nodes).and(self.premises.try_reserve(96 * nodes));
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn last(&self) -> FactId {
        FactId(self.facts.len() as u32 - 1)
    }

    #[inline]
    pub fn record(&mut self, claim: Claim, premises: &[FactId], source: Source) -> FactId {
        let basis = premises.iter().fold(Basis::CERTAIN, |basis, &premise| basis.join(self.basis(premise)));
        self.push(claim, basis, source);
        self.premises.extend_from_slice(premises);
        self.last()
    }

    /// Choices count from 1. They are the only facts that are neither certain nor have a premise.
    pub fn record_choice(&mut self, number: usize) -> FactId {
        self.push(Claim::Other, Basis(number as u32), Source::NONE);
        self.last()
    }

    #[inline]
    fn push(&mut self, claim: Claim, basis: Basis, source: Source) {
        self.facts.push(Fact { claim, basis, premises: self.premises.len() as u32 });
        self.sources.iter_mut().for_each(|sources| sources.push(source));
    }

    /// The axiom by which a fact follows from its premises, if those are kept.
    pub fn source(&self, fact: FactId) -> Option<Source> {
        Some(self.sources.as_ref()?[fact.0 as usize]).filter(|&source| source != Source::NONE)
    }

    pub fn clash<T>(&mut self, premises: &[FactId], source: Source) -> Step<T> {
        self.record(Claim::Other, premises, source);
        Err(Halt::Clash)
    }

    #[inline]
    pub fn fact(&self, fact: FactId) -> &Fact {
        &self.facts[fact.0 as usize]
    }

    #[inline]
    pub fn basis(&self, fact: FactId) -> Basis {
        self.fact(fact).basis
    }

    pub fn premises(&self, fact: FactId) -> &[FactId] {
        let end = self.facts.get(fact.0 as usize + 1).map_or(self.premises.len(), |next| next.premises as usize);
        &self.premises[self.fact(fact).premises as usize..end]
    }

    /// The node and atom of a fact about one atom, and whether that holds.
    pub fn literal(&self, fact: FactId) -> Option<(NodeId, (Atom, bool))> {
        match self.fact(fact).claim {
            Claim::Has(node, atom) => Some((node, (atom, true))),
            Claim::Lacks(node, atom) => Some((node, (atom, false))),
            _ => None,
        }
    }

    /// The axioms in the proof of a fact.
    pub fn sources(&self, fact: FactId) -> Vec<Source> {
        self.support([fact], 0).1
    }

    /// Follows some facts back until they are all before `start`. Returns those, and the axioms used on the way.
    pub fn support(&self, facts: impl IntoIterator<Item = FactId>, start: usize) -> (Vec<FactId>, Vec<Source>) {
        let (mut seen, mut stack) = (rustc_hash::FxHashSet::default(), Vec::from_iter(facts));
        let (mut older, mut sources) = (Vec::new(), Vec::new());
        while let Some(fact) = stack.pop() {
            if !seen.insert(fact) {
                continue;
            } else if (fact.0 as usize) < start {
                older.push(fact);
            } else {
                sources.extend(self.source(fact));
                stack.extend(self.premises(fact));
            }
        }
        (older, sources)
    }

    /// The oldest fact that has not fired its rules yet. It counts as having done so from now on.
    #[inline]
    pub fn next_to_propagate(&mut self) -> Option<(FactId, Claim)> {
        let claim = self.facts.get(self.propagated)?.claim;
        self.propagated += 1;
        Some((FactId(self.propagated as u32 - 1), claim))
    }

    /// The facts from a position on, newest first.
    pub fn since(&self, length: usize) -> impl Iterator<Item = Claim> {
        self.facts[length..].iter().rev().map(|fact| fact.claim)
    }

    /// Keeps the first facts, which must all have been propagated.
    pub fn rollback(&mut self, length: usize) {
        if let Some(first) = self.facts.get(length) {
            self.premises.truncate(first.premises as usize);
        }
        self.facts.truncate(length);
        self.sources.iter_mut().for_each(|sources| sources.truncate(length));
        self.propagated = length;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Compares a trail with a list that holds each fact's premises and whole dependency set.
    #[test]
    fn premises_and_dependencies_survive_any_rollback() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut trail, mut plain) = (Trail::default(), Vec::<(Vec<FactId>, BTreeSet<usize>)>::new());
        for step in 1..3000 {
            match random.u8(..10) {
                0 => {
                    plain.truncate(random.usize(plain.len() / 2..=plain.len()));
                    trail.rollback(plain.len());
                }
                1 | 2 => {
                    trail.record_choice(step);
                    plain.push((Vec::new(), [step].into()));
                }
                _ => {
                    let count = random.usize(..3);
                    let premises = random.choose_multiple((0..plain.len() as u32).map(FactId), count);
                    let choices = premises.iter().flat_map(|premise| plain[premise.0 as usize].1.clone()).collect();
                    trail.record(Claim::Other, &premises, Source::NONE);
                    plain.push((premises, choices));
                }
            }
            assert_eq!(trail.len(), plain.len());
            for ((premises, choices), fact) in plain.iter().zip((0..).map(FactId)) {
                let basis = match Vec::from_iter(choices)[..] {
                    [] => Basis::CERTAIN,
                    [&only] => Basis(only as u32),
                    _ => Basis::SEVERAL,
                };
                assert_eq!((trail.premises(fact), trail.basis(fact)), (&premises[..], basis));
            }
        }
    }

    #[test]
    fn each_fact_is_propagated_once_and_cites_only_its_own_proof() {
        let mut trail = Trail::tracing();
        let [first, _] = [1, 2].map(|axiom| trail.record(Claim::Other, &[], Source(axiom)));
        assert_eq!(std::iter::from_fn(|| trail.next_to_propagate()).count(), 2);
        trail.record(Claim::Other, &[], Source(3));
        trail.rollback(2);
        let last = trail.record(Claim::Other, &[first, first], Source(4));
        assert_eq!(std::iter::from_fn(|| Some(trail.next_to_propagate()?.0)).collect::<Vec<_>>(), [last]);
        assert_eq!(trail.sources(last), [Source(4), Source(1)]);
    }
}
