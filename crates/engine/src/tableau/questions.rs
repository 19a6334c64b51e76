//! Tests on top of the individuals' model.
//!
//! That model is built once. A test puts its assumption on top, and leaves what it built for later tests to be blocked
//! by. Only a clash that involves the choices beneath it starts over, from the facts that need no choice.

use metaowl_model::budget::Stop;

use super::Tableau;
use super::backjump::Verdict;
use super::state::{Basis, Choice, FactId, Kind, Mark, NodeId, Priority, Step};
use crate::normalize::{Atom, Source};

/// What earlier tests built is dropped once it is this many facts.
const RETAINED_FACTS: usize = 4_000_000;

/// An optional search may undo this many times the facts of a model.
const PATIENCE: usize = 8;

/// That an individual, or else one fresh element, has or lacks an atom.
#[derive(Clone, Copy)]
pub struct Assumption {
    pub individual: Option<Atom>,
    pub atom: Atom,
    pub holds: bool,
}

impl Assumption {
    pub fn member(atom: Atom) -> Self {
        Self { individual: None, atom, holds: true }
    }
}

/// The fresh element of a test that succeeded.
#[derive(Clone, Copy)]
pub struct Witness {
    pub(super) node: NodeId,
    pub(super) basis: Basis,
}

/// The states that tests go back to.
#[derive(Clone, Default)]
pub struct Landmarks {
    /// All that needs no choice.
    pub ground: Mark,
    pub model: Option<Mark>,
    /// Where the last test began, if it left nothing for later ones to be blocked by.
    useless_test: Option<Mark>,
}

impl Tableau<'_> {
    /// Whether the graph is complete, and not just the ground.
    pub fn is_model(&self) -> bool {
        self.landmarks.model.is_some()
    }

    /// Looks for a model in which the assumptions hold. Needs a successful [`Self::start`].
    pub fn test(&mut self, assumptions: &[Assumption]) -> Result<Option<Witness>, Stop> {
        self.test_without(assumptions, &[])
    }

    /// Like [`Self::test`], where the fresh element does without as many of the `unwanted` atoms as comes easily.
    pub fn test_without(&mut self, assumptions: &[Assumption], unwanted: &[Atom]) -> Result<Option<Witness>, Stop> {
        let (model, useless_test) = (self.landmarks.model, self.landmarks.useless_test.take());
        let is_kept = |model: &Mark| self.options.caching && self.trail.len() <= model.facts + RETAINED_FACTS;
        if let Some(earlier) = model.filter(|model| !is_kept(model)).or(useless_test) {
            self.rollback(earlier);
        }
        let (mut has_changed, mut suspects) = (false, Vec::new());
        loop {
            let before = self.mark();
            let assumed = self.decide(Choice::Assume);
            suspects.retain(|&node| before.has_node(node));
            suspects.iter().for_each(|&node| self.agenda.schedule(node, Priority::Urgent));
            let witness = Witness { node: self.graph.next_node(), basis: self.trail.basis(assumed) };
            self.subject = Some(witness.node);
            unwanted.iter().rev().for_each(|&atom| self.shun(witness.node, atom));
            let outcome = self.assume(assumptions, assumed);
            let verdict = self.search(outcome, before.frames + 1);
            (self.subject, self.unwanted) = Default::default();
            match (verdict?, self.landmarks.model) {
                (Verdict::Model, model) => {
                    let is_on_top = model.is_some_and(|model| model.frames <= before.frames);
                    let is_useless = is_on_top && self.blockers.mark() == before.blockers;
                    self.landmarks.useless_test = is_useless.then_some(before);
                    return Ok(Some(witness));
                }
                (Verdict::Refuted, _) => {
                    self.rollback(before);
                    if has_changed {
                        self.change_states();
                    }
                    return Ok(None);
                }
                (_, Some(model)) if model.frames < before.frames => self.rollback(model),
                _ => {
                    has_changed = self.has_costly_model();
                    if has_changed {
                        // The clash is likely to come again where it was, so those go before the rest of the model.
                        suspects = self.suspects();
                        self.rollback(before);
                        self.change_states();
                    }
                    self.start_over();
                }
            }
        }
    }

    /// Takes back every choice.
    fn start_over(&mut self) {
        self.rollback(self.landmarks.ground);
        (self.landmarks.model, self.landmarks.useless_test) = (None, None);
    }

    fn assume(&mut self, assumptions: &[Assumption], assumed: FactId) -> Step {
        let fresh = self.graph.add_node(Kind::Root, false);
        self.hasten(fresh);
        self.add(fresh, Atom::TOP, &[assumed], Source::NONE)?;
        for &Assumption { individual, atom, holds } in assumptions {
            let mut premises = vec![assumed];
            let node = individual.map_or(fresh, |nominal| self.nominal_node(nominal, &mut premises));
            self.assert(node, if holds { self.program.splits.asserted(atom) } else { atom }, holds, &premises)?;
        }
        Ok(())
    }

    /// Builds the individuals' model anew, such that it shows all the classes of these. Needs a successful [`Self::start`].
    pub fn rebuild(&mut self, observed: &[Atom]) -> Result<(), Stop> {
        self.start_over();
        let outcome = observed.iter().try_for_each(|&individual| self.observe(self.home(individual)));
        self.search(outcome, 0).and_then(is_found).map(drop)
    }

    /// Builds it anew with the `known` atoms for good, and without as many of the `unwanted` ones as comes easily. The first
    /// ends up absent or certain. Returns false, and leaves no model, if there are several and it does not come easily.
    pub fn avoid(&mut self, known: &[(Atom, Atom)], unwanted: &[(Atom, Atom)]) -> Result<bool, Stop> {
        let patience = self.landmarks.model.unwrap_or(self.landmarks.ground).facts * PATIENCE + 100_000;
        self.start_over();
        self.patience = (unwanted.len() > 1).then_some(patience);
        let verdict = self.search_without(known, unwanted);
        (self.unwanted, self.patience, self.crowds) = Default::default();
        verdict.and_then(is_found)
    }

    fn search_without(&mut self, known: &[(Atom, Atom)], unwanted: &[(Atom, Atom)]) -> Result<Verdict, Stop> {
        let add =
            |tableau: &mut Self, &(individual, atom)| tableau.add(tableau.home(individual), atom, &[], Source::NONE);
        let settled = known.iter().try_for_each(|fact| add(self, fact)).and_then(|()| self.settle());
        let (Ok(()), Some(first)) = (&settled, unwanted.first()) else { return self.search(settled, 0) };
        if let Err(halt) = self.observe(self.home(first.0)).and_then(|()| self.propagate()) {
            return self.search(Err(halt), 0);
        }
        self.agenda.next_round();
        // They go before all other choices, which could otherwise pass their merges on.
        for &(individual, atom) in unwanted.iter().rev() {
            self.shun(self.home(individual), atom);
            self.agenda.schedule(self.home(individual), Priority::Urgent);
        }
        let (before, assumed) = (self.mark(), self.decide(Choice::Assume));
        let denied = self.assert(self.home(first.0), first.1, false, &[assumed]);
        match self.search(denied, 1)? {
            Verdict::Refuted => {
                self.rollback(before);
                let added = add(self, first);
                self.search(added, 0)
            }
            verdict => Ok(verdict),
        }
    }

    /// Has the lazily unfolded classes decided at the node, which claims nothing.
    pub(super) fn observe(&mut self, node: NodeId) -> Step {
        if self.is_observed(node) { Ok(()) } else { self.add(node, Atom::OBSERVED, &[], Source::NONE) }
    }

    pub(super) fn is_observed(&self, node: NodeId) -> bool {
        !self.program.observes() || self.graph.has(node, Atom::OBSERVED).is_some()
    }

    pub(super) fn undecided_unwanted(&self, node: NodeId) -> Option<Atom> {
        self.unwanted.get(&node)?.iter().copied().find(|&atom| self.graph.is_undecided(node, atom))
    }

    fn shun(&mut self, node: NodeId, atom: Atom) {
        self.unwanted.entry(node).or_default().push(atom);
        self.save_phase(node, atom, false);
    }
}

/// Of a search for a model that is known to exist.
fn is_found(verdict: Verdict) -> Result<bool, Stop> {
    match verdict {
        Verdict::Model => Ok(true),
        Verdict::Abandoned => Ok(false),
        _ => Err(Stop::Internal("a consistent ontology lost its model".into())),
    }
}
