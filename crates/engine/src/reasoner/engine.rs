//! The two engines over one program.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use metaowl_model::budget::{Budget, Stop};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Tuning, cached};
use crate::meter::Meter;
use crate::normalize::{Atom, NormalForm, Program, Source};
use crate::saturation::Saturation;
use crate::tableau::{Assumption, Options, State, Tableau};

/// Another thread's copy of the individuals' model pays if it has a test for this many facts.
const FACTS_PER_TEST: usize = 200;

/// In clashes.
const RESTART_INTERVAL: u32 = 32;

/// In neighbours.
const VAST_COUNT: u32 = 1000;

/// In facts.
const COSTLY_MODEL: usize = 20_000;
const LARGE_MODEL: usize = 500_000;

/// How far the contexts can be laid beside the first model of the individuals.
pub struct Trust {
    /// The linked classes that were merged in building it.
    pub merged: FxHashSet<Atom>,
    pub completions: bool,
}

pub struct Engine {
    pub program: Program,
    pub saturation: Saturation,
    pub meter: Meter,
    tuning: Tuning,
    /// Models that no thread is using. None is ever waited for: a thread that finds none builds its own.
    states: Mutex<Vec<State>>,
    first_model: OnceLock<Option<Trust>>,
}

impl Engine {
    pub fn new(form: NormalForm, tuning: Tuning, meter: &Meter, budget: &Budget) -> Result<Self, Stop> {
        let classes = [&[Atom::TOP], &form.classes[..]].concat();
        let mut engine = Self::unsaturated(form, tuning, meter, budget)?;
        engine.saturate(&classes, true, budget)?;
        Ok(engine)
    }

    pub fn unsaturated(mut form: NormalForm, tuning: Tuning, meter: &Meter, budget: &Budget) -> Result<Self, Stop> {
        form.is_indexed = tuning.indexes;
        form.definitions.retain(|_| tuning.composition);
        let program = tracing::info_span!("indexing").in_scope(|| Program::new(form, budget))?;
        tracing::info!(atoms = program.atom_count(), nominals = program.nominals.len(), "indexed");
        Ok(Self {
            program,
            saturation: Saturation::default(),
            meter: meter.clone(),
            tuning,
            states: Mutex::default(),
            first_model: OnceLock::new(),
        })
    }

    /// Must come before any use of the tableau.
    pub fn saturate(&mut self, classes: &[Atom], seeded: bool, budget: &Budget) -> Result<(), Stop> {
        if self.tuning.saturation {
            self.saturation = tracing::info_span!("saturating").in_scope(|| {
                Saturation::new(&self.program, classes, seeded, self.tuning.completion, &self.meter, budget)
            })?;
        }
        Ok(())
    }

    fn tableau<'a>(&'a self, state: State, tracing: bool, budget: &'a Budget) -> Tableau<'a> {
        let Tuning { caching, backjumping, arithmetic, .. } = self.tuning;
        let (interval, costly_model, vast_count) =
            if self.tuning.patience { (RESTART_INTERVAL, COSTLY_MODEL, VAST_COUNT) } else { (1, 0, 2) };
        let learning = self.tuning.learning.then_some(interval);
        let options = Options { caching, backjumping, learning, arithmetic, costly_model, vast_count, tracing };
        Tableau::new(&self.program, &self.saturation, state, options, &self.meter, budget)
    }

    fn states(&self) -> MutexGuard<'_, Vec<State>> {
        self.states.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn build_model<'a>(&'a self, budget: &'a Budget) -> Result<Option<Tableau<'a>>, Stop> {
        let _phase = tracing::info_span!("building a model").entered();
        let mut tableau = self.tableau(State::default(), false, budget);
        let is_consistent = tableau.start()?;
        tracing::info!(facts = tableau.size(), is_consistent, "searched for a model");
        Ok(is_consistent.then_some(tableau))
    }

    /// `None` if there is no model.
    pub fn trust(&self, budget: &Budget) -> Result<Option<&Trust>, Stop> {
        let trust = cached(&self.first_model, || {
            let Some(tableau) = self.build_model(budget)? else { return Ok(None) };
            let trust = Trust { merged: tableau.merged_classes().clone(), completions: tableau.admits_completions() };
            self.states().push(tableau.suspend());
            Ok(Some(trust))
        })?;
        Ok(trust.as_ref())
    }

    /// Lends a tableau that has found a model.
    pub fn with_tableau<T>(
        &self,
        budget: &Budget,
        work: impl FnOnce(&mut Tableau<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let spare = self.states().pop();
        let mut tableau = match spare {
            Some(state) => self.tableau(state, false, budget),
            None => self.build_model(budget)?.ok_or_else(super::inconsistent)?,
        };
        let result = work(&mut tableau)?;
        self.states().push(tableau.suspend());
        Ok(result)
    }

    pub fn release_large_models(&self) {
        self.states().retain(|state| state.size() < LARGE_MODEL);
    }

    pub fn is_possible(&self, assumptions: &[Assumption], budget: &Budget) -> Result<bool, Stop> {
        self.with_tableau(budget, |tableau| Ok(tableau.test(assumptions)?.is_some()))
    }

    /// Runs a test for each subject, on as many threads as pay. The results come in any order.
    pub fn test_each<T: Send>(
        &self,
        subjects: &[usize],
        budget: &Budget,
        test: impl Fn(&mut Tableau<'_>, usize) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<(usize, T)>, Stop> {
        if subjects.is_empty() {
            return Ok(Vec::new());
        }
        let size = self.with_tableau(budget, |tableau| Ok(tableau.size()))?;
        let threads = (subjects.len() / (8 + size / FACTS_PER_TEST)).clamp(1, rayon::current_num_threads());
        let mut states = self.states();
        if let Some(first) = states.first().filter(|_| states.len() < threads).cloned() {
            states.resize(threads, first);
        }
        drop(states);
        let next = AtomicUsize::new(0);
        let work = |tableau: &mut Tableau<'_>| {
            let own = std::iter::from_fn(|| subjects.get(next.fetch_add(1, Ordering::Relaxed)));
            own.map(|&subject| Ok((subject, test(tableau, subject)?))).collect::<Result<Vec<_>, Stop>>()
        };
        let results: Result<Vec<_>, _> =
            (0..threads).into_par_iter().map(|_| self.with_tableau(budget, work)).collect();
        Ok(results?.into_iter().flatten().collect())
    }

    /// The axioms in a proof that the assumptions, if any, cannot hold.
    pub fn refute(&self, assumptions: &[Assumption], budget: &Budget) -> Result<Option<Vec<Source>>, Stop> {
        let mut tableau = self.tableau(State::tracing(), true, budget);
        let is_possible = tableau.start()? && (assumptions.is_empty() || tableau.test(assumptions)?.is_some());
        Ok((!is_possible).then(|| tableau.core().to_vec()))
    }
}
