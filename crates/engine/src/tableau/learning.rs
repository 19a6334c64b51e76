//! Conflict-driven learning over the labels of the individuals and of a test's subject.
//!
//! Every fact follows from its premises and the axioms, so a cut through the proof of a clash is a nogood. If it holds
//! only literals of individuals and of one other element, it holds in every branch and of every element.
//!
//! Nogoods only prune: one that is not noticed, or is dropped, costs time and nothing else. Most searches are quicker
//! without them, so learning starts with the first restart.

use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use super::state::{Basis, Choice, FactId, Literal, NodeId, Nogoods, Premises, Step, Term};
use crate::normalize::{Atom, Flags, Source};

/// The sources from here on, but for [`Source::NONE`], are the numbers of lemmas.
const FIRST_LEMMA: u32 = 1 << 31;
/// How far back a literal's premises are followed to see whether the others imply it.
const MINIMISING_DEPTH: u32 = 12;

#[derive(Clone, Default)]
pub struct Learning {
    is_on: bool,
    /// Whether ways that make successors come last. Either order can thrash, so restarts alternate them.
    is_frugal: bool,
    /// Whether saved phases are passed over. Where clashes teach little, they would only repeat the last attempt.
    is_rephasing: bool,
    pub nogoods: Nogoods,
    /// When tracing: the sources in the proof of each nogood.
    lemmas: Vec<Vec<Source>>,
    /// By atom: how often choosing it has failed.
    failures: FxHashMap<Atom, u32>,
}

impl Learning {
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Puts the axioms behind each lemma in its place.
    pub fn axioms(&self, mut sources: Vec<Source>) -> Vec<Source> {
        let (mut axioms, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(source) = sources.pop() {
            match source.0.checked_sub(FIRST_LEMMA) {
                Some(lemma) if seen.insert(lemma) => sources.extend(&self.lemmas[lemma as usize]),
                Some(_) => {}
                None => axioms.push(source),
            }
        }
        axioms
    }

    pub fn count_failure(&mut self, atom: Atom) {
        *self.failures.entry(atom).or_default() += 1;
    }
}

impl Tableau<'_> {
    /// Takes back all choices but the lowest `floor`, and keeps what was refuted without the others.
    pub(super) fn restart(&mut self, floor: usize, has_learnt: bool) -> Step {
        (self.learning.is_on, self.learning.is_frugal) = (true, !self.learning.is_frugal);
        self.learning.is_rephasing = self.learning.is_frugal && !has_learnt;
        self.learning.nogoods.offer_again();
        self.crowds.clear();
        let lasting = self.undo_choices(floor);
        self.reverse_all(lasting)
    }

    fn term(&self, node: NodeId) -> Option<Term> {
        let individual = self.is_nominal(node).then_some(Term::Individual(node));
        individual.or((self.subject == Some(node)).then_some(Term::Subject))
    }

    fn denotation(&self, term: Term) -> Option<NodeId> {
        if let Term::Individual(node) = term { Some(node) } else { self.subject }
    }

    fn literal(&self, fact: FactId) -> Option<Literal> {
        let (node, (atom, holds)) = self.trail.literal(fact)?;
        Some(Literal { term: self.term(node)?, atom, holds })
    }

    fn is_choice(&self, fact: FactId) -> bool {
        self.trail.basis(fact) != Basis::CERTAIN && self.trail.premises(fact).is_empty()
    }

    /// Learns from the clash, takes back the choice that it came with, and denies the first unique implication point.
    /// `None`, with nothing undone, if no cut is a nogood or that choice is one of the lowest `floor`.
    pub(super) fn learn_nogood(&mut self, floor: usize) -> Option<Step> {
        if !self.learning.is_on {
            return None;
        }
        let mut sources = Vec::new();
        let (mut cut, choice) = self.first_unique_implication_point(&mut sources)?;
        if !self.options.tracing {
            self.minimise(&mut cut);
        }
        let mut nogood: Vec<_> = cut.iter().filter_map(|&fact| self.literal(fact)).collect();
        if nogood.len() == 1 {
            nogood.push(Literal { term: Term::Subject, atom: Atom::TOP, holds: true });
        }
        let (node, (atom, holds)) = self.trail.literal(cut[0]).filter(|_| choice >= floor)?;
        let mut source = Source::NONE;
        if self.options.tracing {
            sources.sort_unstable();
            sources.dedup();
            source = Source(FIRST_LEMMA + self.learning.lemmas.len() as u32);
            self.learning.lemmas.push(sources);
        }
        if nogood[0] != nogood[1] {
            self.learning.nogoods.insert(nogood.into(), source);
        }
        self.learning.nogoods.offer_again();
        let lasting = self.undo_choices(choice);
        let reasons = cut[1..].iter().copied().chain(self.cite(source)).collect();
        Some(self.reverse_all([(Choice::Atom(node, atom, holds), reasons)].into_iter().chain(lasting)))
    }

    /// The cut nearest to the clash that has only literals, newest first, and only one since its newest choice; and the
    /// position of that choice. When tracing, it adds the `sources` between the cut and the clash.
    fn first_unique_implication_point(&mut self, sources: &mut Vec<Source>) -> Option<(Vec<FactId>, usize)> {
        let (mut trace, mut cut, mut choice) = (BinaryHeap::from([self.trail.last()]), Vec::new(), None);
        let mut active = Vec::new();
        while let Some(fact) = trace.pop() {
            while trace.peek() == Some(&fact) {
                trace.pop();
            }
            let literal = self.literal(fact);
            if self.trail.basis(fact) == Basis::CERTAIN {
                sources.extend(self.options.tracing.then(|| self.trail.sources(fact)).into_iter().flatten());
                continue;
            } else if self.is_choice(fact) {
                return None;
            }
            active.extend(literal.filter(|literal| !self.program.clauses.disjunctions(literal.atom).is_empty()));
            if literal.is_some() && choice.is_none() {
                let frames = &self.choices.frames;
                let newest = frames.partition_point(|frame| !frame.before.has(fact)) - 1;
                let is_alone = trace.peek().is_none_or(|&next| frames[newest].before.has(next));
                choice = (is_alone && !self.is_contradicted(fact)).then_some(newest);
            }
            if literal.is_some() && choice.is_some() {
                cut.push(fact);
            } else {
                sources.extend(self.trail.source(fact));
                trace.extend(self.trail.premises(fact));
            }
        }
        active.into_iter().rev().for_each(|literal| self.learning.nogoods.bump(literal));
        Some((cut, choice?))
    }

    /// Whether denying it would say nothing new.
    fn is_contradicted(&self, fact: FactId) -> bool {
        self.trail.literal(fact).is_some_and(|(node, (atom, holds))| {
            atom == Atom::BOTTOM || self.graph.literal(node, atom, !holds).is_some()
        })
    }

    /// Drops the facts that follow from the others, but for the first.
    fn minimise(&self, cut: &mut Vec<FactId>) {
        let (first, mut implied): (_, FxHashMap<_, _>) = (cut[0], cut.iter().map(|&fact| (fact, true)).collect());
        cut.retain(|&fact| fact == first || !self.has_implied_premises(fact, MINIMISING_DEPTH, &mut implied));
    }

    fn has_implied_premises(&self, fact: FactId, depth: u32, implied: &mut FxHashMap<FactId, bool>) -> bool {
        let is_implied = |&premise: &FactId| {
            self.trail.basis(premise) == Basis::CERTAIN
                || implied.get(&premise).copied().unwrap_or_else(|| {
                    let follows = self.has_implied_premises(premise, depth - 1, implied);
                    implied.insert(premise, follows);
                    follows
                })
        };
        depth > 0 && !self.is_choice(fact) && self.trail.premises(fact).iter().all(is_implied)
    }

    /// Unit propagation, for a literal that has come to hold.
    ///
    /// ```text
    /// L₁  …  Lₙ₋₁    {L₁, …, Lₙ} is a nogood        x : A    A ⊓ B ⊑ ⊥
    /// -------------------------------------        ------------------
    ///                 ¬Lₙ                                x : ¬B
    /// ```
    #[inline]
    pub(super) fn nogood_rule(&mut self, fact: FactId) -> Step {
        if self.learning.is_on { self.apply_nogoods(fact) } else { Ok(()) }
    }

    fn apply_nogoods(&mut self, fact: FactId) -> Step {
        let Some((literal, node)) = self.literal(fact).and_then(|own| Some((own, self.denotation(own.term)?))) else {
            return Ok(());
        };
        let (program, graph, subject, mut found) = (self.program, &self.graph, self.subject, Vec::new());
        let truth = |Literal { term, atom, holds }| {
            let node = if let Term::Individual(node) = term { node } else { subject? };
            graph.literal(node, atom, holds).map(|_| true).or_else(|| graph.literal(node, atom, !holds).map(|_| false))
        };
        self.learning.nogoods.save_phase(literal);
        self.learning.nogoods.triggered(literal, truth, &mut found);
        for id in found {
            let (nogood, source) = self.learning.nogoods.get(id);
            let fact_of = |own: &Literal| self.graph.literal(self.denotation(own.term)?, own.atom, own.holds);
            let (open, mut premises): (_, Premises) = (nogood[0], nogood[1..].iter().filter_map(fact_of).collect());
            if let Some(node) = self.denotation(open.term) {
                premises.extend(self.cite(source));
                let node = self.graph.survivor(node, &mut premises);
                self.assert(node, open.atom, !open.holds, &premises)?;
            }
        }
        for &(other, source) in program.clauses.disjoint(literal.atom).iter().filter(|_| literal.holds) {
            if !program.clauses.disjunctions(other).is_empty() && self.graph.lacks(node, other).is_none() {
                let premises: Premises = [fact].into_iter().chain(self.cite(source)).collect();
                self.deny(node, other, &premises)?;
            }
        }
        Ok(())
    }

    pub(super) fn save_phase(&mut self, node: NodeId, atom: Atom, holds: bool) {
        if let Some(term) = self.term(node) {
            self.learning.nogoods.save_phase(Literal { term, atom, holds });
        }
    }

    /// Among the ways of open disjunctions, the one that was last in a clash, as it last was.
    pub(super) fn most_active_choice(&mut self) -> Option<Choice> {
        loop {
            let Literal { term, atom, holds } = self.learning.nogoods.next_active()?;
            let Some(node) = self.denotation(term).filter(|&node| self.graph.is_alive(node)) else { continue };
            let is_open = |&clause: &u32| self.is_open(node, self.program.clause(clause));
            let clauses =
                if self.graph.is_undecided(node, atom) { self.program.clauses.disjunctions(atom) } else { &[] };
            if let Some(clause) = clauses.iter().copied().find(is_open) {
                // Any way might give the node an atom that it should do without, and then nothing is learnt of that.
                if let Some(unwanted) = self.undecided_unwanted(node).filter(|_| !self.is_near_crowd(node)) {
                    self.learning.nogoods.put_back();
                    return Some(Choice::Atom(node, unwanted, false));
                }
                self.charge(self.program.clause(clause).source);
                let way = self.learning.is_rephasing.then(|| self.likeliest_way(node, clause)).flatten();
                return Some(way.map_or(Choice::Atom(node, atom, holds), |way| Choice::Atom(node, way, true)));
            }
        }
    }

    /// The way of a disjunction that has failed least, once learning is on.
    pub(super) fn likeliest_way(&self, node: NodeId, clause: u32) -> Option<Atom> {
        let ways = self.program.clause(clause).head.iter().copied().filter(|&way| self.why_not(node, way).is_none());
        let grows = |way| self.learning.is_frugal && self.program.flags(way).contains(Flags::AT_LEAST);
        self.learning.is_on.then(|| ways.min_by_key(|&way| (grows(way), self.learning.failures.get(&way))))?
    }
}
