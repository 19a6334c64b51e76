//! Choices, and dependency-directed backjumping.
//!
//! A clash is traced back, newest fact first, until the next fact is a choice. What is left of the trace is older than
//! that choice and refutes it, so it becomes the premises of the opposite. A disjunction then simply has one way less.
//! An opposite outlasts every later jump that spares its premises.

use std::collections::BinaryHeap;

use super::Tableau;
use super::merge::GUESSED;
use super::state::{Basis, Choice, Claim, FactId, Frame, NodeId, Step};
use crate::normalize::{Atom, Source};

/// A choice, and the facts that refute it.
pub type Refutation = (Choice, Vec<FactId>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Model,
    Refuted,
    /// Refuted given choices that were made before the test.
    Conditional,
    /// An optional search took too long.
    Abandoned,
}

impl Tableau<'_> {
    /// Opens a branch, and returns the fact that all in it rests on.
    pub(super) fn decide(&mut self, choice: Choice) -> FactId {
        self.graph.is_logging = true;
        self.choices.frames.push(Frame { before: self.mark(), choice });
        self.trail.record_choice(self.choices.frames.len())
    }

    pub(super) fn choose(&mut self, choice: Choice) -> Step {
        let chosen = self.decide(choice);
        self.enact(choice, true, &[chosen])
    }

    /// Tries a choice without making any other. If it clashes, its opposite is the last fact; if not, nothing is left.
    pub(super) fn refutes(&mut self, choice: Choice, make: impl FnOnce(&mut Self, FactId) -> Step) -> Step<bool> {
        self.propagate()?;
        let before = self.mark();
        let chosen = self.decide(choice);
        if let Err(halt) = make(self, chosen).and_then(|()| self.propagate()) {
            halt.into_clash()?;
            if let Ok(reversal) = self.backjump(before.frames) {
                return reversal.map(|()| true);
            }
        }
        self.rollback(before);
        Ok(false)
    }

    /// Whether the node cannot have an atom that it has not got, as far as that shows without another choice.
    pub(super) fn refutes_atom(&mut self, node: NodeId, atom: Atom) -> Step<bool> {
        let choice = Choice::Atom(node, atom, true);
        Ok(self.graph.lacks(node, atom).is_some()
            || self.graph.has(node, atom).is_none()
                && self.refutes(choice, |tableau, chosen| tableau.enact(choice, true, &[chosen]))?)
    }

    pub(super) fn enact(&mut self, choice: Choice, as_chosen: bool, premises: &[FactId]) -> Step {
        match choice {
            Choice::Atom(node, atom, holds) => self.assert(node, atom, holds == as_chosen, premises),
            Choice::Same(first, second, same) if same == as_chosen => self.merge(first, second, premises, Source::NONE),
            Choice::Same(first, second, _) => self.distinguish(first, second, premises, Source::NONE),
            Choice::Witness(sub, sup) if as_chosen => self.inequality_rule(sub, sup, premises[0]),
            Choice::Witness(sub, sup) => {
                let fact = self.trail.record(Claim::Other, premises, Source::NONE);
                self.sets.compare(sub, sup, true, fact);
                Ok(())
            }
            Choice::Guess(node) => self.join_inequality(node, GUESSED, &[], Source::NONE),
            Choice::Suppose | Choice::Assume => {
                self.trail.record(Claim::Other, premises, Source::NONE);
                Ok(())
            }
        }
    }

    /// Reverses the latest choice behind the clash, unless that is one of the lowest `floor`.
    pub(super) fn backjump(&mut self, floor: usize) -> Result<Step, Verdict> {
        let clash = self.trail.last();
        let mut trace = BinaryHeap::from([clash]);
        if !self.options.backjumping {
            trace.extend(self.choices.frames.iter().map(|frame| FactId(frame.before.facts as u32)));
        }
        let (mut steps, mut used) = (0, Vec::new());
        let has_choice = trace.iter().any(|&fact| self.trail.basis(fact) != Basis::CERTAIN);
        while let Some(fact) = trace.pop().filter(|_| has_choice) {
            while trace.peek() == Some(&fact) {
                trace.pop();
            }
            let (basis, premises) = (self.trail.basis(fact), self.trail.premises(fact));
            if basis == Basis::CERTAIN || !premises.is_empty() {
                steps += 1;
                used.extend(self.trail.source(fact));
                self.cache_label(fact, trace.as_slice(), steps);
                trace.extend(self.trail.premises(fact));
                continue;
            }
            let mut reasons = trace.into_vec();
            reasons.sort_unstable();
            reasons.dedup();
            if basis.0 as usize > floor {
                let choice = self.choices.frames[basis.0 as usize - 1].choice;
                if let Choice::Atom(_, atom, true) = choice {
                    self.learning.count_failure(atom);
                }
                let lasting = self.undo_choices(basis.0 as usize - 1);
                // The facts that used these axioms are gone, but the reversal rests on them.
                used.sort_unstable();
                used.dedup();
                reasons.extend(used.into_iter().filter_map(|source| self.cite(source)));
                return Ok(self.reverse_all([(choice, reasons)].into_iter().chain(lasting)));
            }
            if (basis.0 as usize) < floor || reasons.iter().any(|&reason| self.trail.basis(reason) != Basis::CERTAIN) {
                return Err(Verdict::Conditional);
            }
            break;
        }
        if self.options.tracing {
            self.core = self.learning.axioms(self.trail.sources(clash));
        }
        Err(Verdict::Refuted)
    }

    pub(super) fn reverse_all(&mut self, refutations: impl IntoIterator<Item = Refutation>) -> Step {
        for (choice, reasons) in refutations {
            let fact = FactId(self.trail.len() as u32);
            self.enact(choice, false, &reasons)?;
            if matches!(choice, Choice::Atom(..)) && self.trail.len() > fact.0 as usize {
                self.choices.reversals.push(fact);
            }
        }
        Ok(())
    }

    /// Keeps the first `kept` choices. Returns the later refutations that need no more than those.
    pub(super) fn undo_choices(&mut self, kept: usize) -> Vec<Refutation> {
        let mark = self.choices.frames[kept].before;
        let lasting = |&fact: &FactId| {
            let ((node, (atom, holds)), reasons) = (self.trail.literal(fact)?, self.trail.premises(fact));
            let lasts = mark.has_node(node) && reasons.iter().all(|&reason| mark.has(reason));
            lasts.then(|| (Choice::Atom(node, atom, !holds), reasons.to_vec()))
        };
        let lasting = self.choices.reversals_since(&mark).iter().filter_map(lasting).collect();
        self.rollback(mark);
        lasting
    }
}
