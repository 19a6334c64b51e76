//! A tableau for SROIQ with data, links and rules, over the normal form. `docs/calculus.md` lists its rules.
//!
//! Every fact is on one trail with its premises. A clash is traced back to the latest choice that it rests on, the trail
//! is cut there, and the choice is reversed. Nothing is copied at a branch.

mod algebra;
#[cfg(debug_assertions)]
mod audit;
mod backjump;
mod blocking;
mod caching;
mod counting;
mod crowds;
mod elements;
mod enumerations;
mod expand;
mod learning;
mod links;
mod matching;
mod merge;
mod pairing;
mod pigeonholes;
mod propagate;
mod questions;
mod readout;
mod restarts;
mod rules;
mod search;
mod seeding;
mod spare;
mod state;
mod subclasses;
mod values;
mod vast;

use std::mem::swap;

use metaowl_model::budget::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::meter::{Meter, SAMPLING};
use crate::normalize::{Atom, Program, Source};
use crate::saturation::Saturation;
use learning::Learning;
use questions::Landmarks;
use state::{Agenda, Blockers, Choices, Cursor, FactId, Graph, Mark, Sets, Trail, UnsatisfiableLabels, matches};
use values::Values;

pub use elements::{Content, Element};
pub use matching::match_all;
pub use questions::{Assumption, Witness};
pub use readout::Neighbour;
pub use state::NodeId;

#[derive(Clone, Copy)]
pub struct Options {
    /// Reuse of models and of clashes, beyond the blocking that termination needs.
    pub caching: bool,
    pub backjumping: bool,
    /// After this many clashes a search restarts, and from then on learns nogoods.
    pub learning: Option<u32>,
    /// Refutations by counting, and merges in bulk.
    pub arithmetic: bool,
    /// A model whose choices have led to so many facts is kept while a test starts over.
    pub costly_model: usize,
    /// From this count on, an individual's successors are made last.
    pub vast_count: u32,
    /// Every fact keeps a proof from the axioms, so no shortcut is taken on trust.
    pub tracing: bool,
}

/// A tableau between two uses.
#[derive(Clone, Default)]
pub struct State {
    trail: Trail,
    graph: Graph,
    agenda: Agenda,
    choices: Choices,
    blockers: Blockers,
    sets: Sets,
    cursor: Cursor,
    /// Cut back to [`Cursor::matched`] before each use.
    matches: matches::Index,
    landmarks: Landmarks,
    unsatisfiable: UnsatisfiableLabels,
    learning: Learning,
    values: Values,
    spare: Option<Box<State>>,
}

impl State {
    /// For [`Options::tracing`].
    pub fn tracing() -> Self {
        Self { trail: Trail::tracing(), ..Self::default() }
    }

    /// In facts.
    pub fn size(&self) -> usize {
        self.trail.len() + self.spare.as_ref().map_or(0, |spare| spare.size())
    }
}

/// It holds the parts of a [`State`] itself, so that a rule can borrow each alone.
pub struct Tableau<'a> {
    program: &'a Program,
    saturation: &'a Saturation,
    meter: &'a Meter,
    budget: &'a Budget,
    options: Options,

    trail: Trail,
    graph: Graph,
    agenda: Agenda,
    choices: Choices,
    blockers: Blockers,
    sets: Sets,
    cursor: Cursor,
    matches: matches::Index,
    landmarks: Landmarks,
    unsatisfiable: UnsatisfiableLabels,
    learning: Learning,
    values: Values,
    spare: Option<Box<State>>,

    /// At-most restrictions to check before any choice, each with the fact that imposes it unless it holds everywhere.
    checks: Vec<(NodeId, u32, Option<FactId>)>,
    /// The fresh element of the test at hand.
    subject: Option<NodeId>,
    /// The atoms that each node should do without, if it can.
    unwanted: FxHashMap<NodeId, Vec<Atom>>,
    /// How much more work may be spent before the search is abandoned.
    patience: Option<usize>,
    crowds: crowds::Crowds,
    triggered: Vec<u32>,
    /// While a way is only tried: whether individuals have exceeded an at-most restriction. If so, it will be undone.
    probe: Option<bool>,
    /// The choices and successors since the last that the meter heard of.
    unmetered: u32,
    /// The axioms behind the last refutation, when tracing.
    core: Vec<Source>,
}

impl<'a> Tableau<'a> {
    /// Continues with a state from [`Self::suspend`], or starts with an empty one.
    pub fn new(
        program: &'a Program,
        saturation: &'a Saturation,
        state: State,
        options: Options,
        meter: &'a Meter,
        budget: &'a Budget,
    ) -> Self {
        Self {
            program,
            saturation,
            meter,
            budget,
            options,
            trail: state.trail,
            graph: state.graph,
            agenda: state.agenda,
            choices: state.choices,
            blockers: state.blockers,
            sets: state.sets,
            cursor: state.cursor,
            matches: state.matches,
            landmarks: state.landmarks,
            unsatisfiable: state.unsatisfiable,
            learning: state.learning,
            values: state.values,
            spare: state.spare,

            checks: Vec::new(),
            subject: None,
            unwanted: FxHashMap::default(),
            patience: None,
            crowds: FxHashMap::default(),
            triggered: Vec::new(),
            probe: None,
            unmetered: 0,
            core: Vec::new(),
        }
    }

    pub fn suspend(mut self) -> State {
        let mut state = State { spare: self.spare.take(), ..State::default() };
        self.exchange(&mut state);
        state
    }

    /// Swaps all but the spare states.
    fn exchange(&mut self, state: &mut State) {
        swap(&mut self.trail, &mut state.trail);
        swap(&mut self.graph, &mut state.graph);
        swap(&mut self.agenda, &mut state.agenda);
        swap(&mut self.choices, &mut state.choices);
        swap(&mut self.blockers, &mut state.blockers);
        swap(&mut self.sets, &mut state.sets);
        swap(&mut self.cursor, &mut state.cursor);
        swap(&mut self.matches, &mut state.matches);
        swap(&mut self.landmarks, &mut state.landmarks);
        swap(&mut self.unsatisfiable, &mut state.unsatisfiable);
        swap(&mut self.learning, &mut state.learning);
        swap(&mut self.values, &mut state.values);
    }

    /// In facts.
    pub fn size(&self) -> usize {
        self.trail.len()
    }

    pub fn core(&self) -> &[Source] {
        &self.core
    }

    /// Whether the completions of the saturation can be laid beside this model.
    pub fn admits_completions(&self) -> bool {
        self.sets.merged_classes.is_empty() && !self.cursor.distrusts_completions
    }

    pub fn merged_classes(&self) -> &FxHashSet<Atom> {
        &self.sets.merged_classes
    }

    /// Counts a choice or a successor that an axiom asks for.
    fn charge(&mut self, source: Source) {
        self.unmetered = (self.unmetered + 1) % SAMPLING;
        if self.unmetered == 0 {
            self.meter.blame(source.0);
        }
    }

    fn mark(&self) -> Mark {
        Mark {
            facts: self.trail.len(),
            frames: self.choices.frames.len(),
            graph: self.graph.mark(),
            agenda: self.agenda.mark(),
            blockers: self.blockers.mark(),
            cursor: self.cursor,
        }
    }

    fn rollback(&mut self, mark: Mark) {
        self.graph.rollback(mark.graph, self.trail.since(mark.facts));
        self.trail.rollback(mark.facts);
        self.agenda.rollback(mark.agenda);
        self.choices.rollback(&mark);
        self.blockers.rollback(mark.blockers);
        self.sets.rollback(mark.facts);
        self.cursor = mark.cursor;
        self.checks.clear();
    }
}
