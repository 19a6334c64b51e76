//! What it takes for an axiom to follow, and the deciding of it.

use std::borrow::Cow;

use metaowl_engine::meter::Meter;
use metaowl_engine::reasoner::{Knowledge, Tuning};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Class, Name, Semantics, Terms};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::key::KeyTest;

/// A goal is met if the premises hold its `statement`, or if with its definitions they pass all of its tests.
#[derive(Debug, Default)]
pub struct Goal {
    /// It has no anonymous individual, which would mean "there is some" here and a particular one in the premises.
    pub statement: Option<Axiom>,
    /// Axioms about fresh names. Any model of the premises extends to a model of these, so many goals can share them.
    pub definitions: Vec<Axiom>,
    pub tests: Vec<Test>,
}

#[derive(Debug)]
pub enum Test {
    /// The named class is unsatisfiable.
    Empty(Name),
    /// The individual belongs to the named class, whose complement is given too.
    Member {
        individual: Name,
        class: Name,
        complement: Class,
    },
    /// The link follows. Then the `denial` likely contradicts the premises, and for the same reason.
    Linked {
        individual: Name,
        class: Name,
        denial: Vec<Axiom>,
    },
    /// With these axioms there is no model.
    Contradiction(Vec<Axiom>),
    Key(KeyTest),
    /// No test is known, for this reason.
    Untestable(&'static str),
}

/// Ordered so that the outcome of several tests is the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Follows,
    /// Neither was established, for this reason.
    Unknown(&'static str),
    Fails,
}

impl Goal {
    pub fn of(test: Test) -> Self {
        Self { tests: vec![test], ..Self::default() }
    }
}

/// Some of an ontology's axioms.
pub struct Premises<'a> {
    pub terms: &'a Terms,
    pub axioms: Vec<&'a Axiom>,
    pub semantics: Semantics,
}

impl<'a> Premises<'a> {
    pub fn compile<'b>(&self, more: impl IntoIterator<Item = &'b Axiom>, budget: &Budget) -> Result<Knowledge, Stop> {
        self.compile_metered(more, &Meter::default(), budget)
    }

    pub fn compile_metered<'b>(
        &self,
        more: impl IntoIterator<Item = &'b Axiom>,
        meter: &Meter,
        budget: &Budget,
    ) -> Result<Knowledge, Stop> {
        let mut axioms: Cow<'_, [&Axiom]> = Cow::Borrowed(&self.axioms);
        more.into_iter().for_each(|axiom| axioms.to_mut().push(axiom));
        Knowledge::new(self.terms, &axioms, self.semantics, Tuning::default(), meter, budget)
    }

    fn only(&self, positions: &[usize]) -> Self {
        Self { axioms: positions.iter().filter_map(|&position| self.axioms.get(position).copied()).collect(), ..*self }
    }

    pub fn contradict(&self, more: &[&[Axiom]], budget: &Budget) -> Result<bool, Stop> {
        Ok(!self.compile(more.iter().copied().flatten(), budget)?.is_consistent(budget)?)
    }

    /// The outcome of each goal, or `None` if the premises are inconsistent.
    pub fn decide(&self, goals: &[&Goal], meter: &Meter, budget: &Budget) -> Result<Option<Vec<Outcome>>, Stop> {
        let mut stated: FxHashMap<_, _> = goals.iter().flat_map(|goal| &goal.statement).map(|a| (a, false)).collect();
        if !stated.is_empty() {
            for axiom in &self.axioms {
                stated.entry(*axiom).and_modify(|found| *found = true);
            }
        }
        let is_open = |goal: &Goal| goal.statement.as_ref().is_none_or(|axiom| !stated[axiom]);
        let definitions = goals.iter().filter(|goal| is_open(goal)).flat_map(|goal| &goal.definitions);
        let shared = self.compile_metered(definitions, meter, budget)?;
        if !shared.is_consistent(budget)? {
            return Ok(None);
        }
        let outcome = |goal: &&Goal| {
            let mut outcome = Outcome::Follows;
            for test in goal.tests.iter().filter(|_| is_open(goal)) {
                outcome = outcome.max(self.run(test, &goal.definitions, &shared, budget)?);
                if outcome == Outcome::Fails {
                    break;
                }
            }
            Ok(outcome)
        };
        goals.par_iter().map(outcome).collect::<Result<_, _>>().map(Some)
    }

    pub fn entail(&self, goal: &Goal, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.outcome(goal, budget)? == Outcome::Follows)
    }

    pub fn outcome(&self, goal: &Goal, budget: &Budget) -> Result<Outcome, Stop> {
        Ok(self.decide(&[goal], &Meter::default(), budget)?.map_or(Outcome::Follows, |outcomes| outcomes[0]))
    }

    fn run(&self, test: &Test, definitions: &[Axiom], shared: &Knowledge, budget: &Budget) -> Result<Outcome, Stop> {
        let passed = match *test {
            Test::Empty(class) => !shared.is_satisfiable(class, budget)?,
            Test::Member { individual, class, .. } => shared.is_instance(individual, class, budget)?,
            Test::Linked { individual, class, .. } => shared.is_linked(individual, class, budget)?,
            Test::Contradiction(ref axioms) => !axioms.is_empty() && self.contradict(&[definitions, axioms], budget)?,
            Test::Key(ref key) => return key.run(self, budget),
            Test::Untestable(reason) => return Ok(Outcome::Unknown(reason)),
        };
        Ok(if passed { Outcome::Follows } else { Outcome::Fails })
    }

    /// The positions of axioms that suffice for the goal, in order, or `None` if it is not met.
    pub fn core(&self, goal: &Goal, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        if let Some(position) = self.axioms.iter().position(|&axiom| Some(axiom) == goal.statement.as_ref()) {
            return Ok(Some(vec![position]));
        }
        let shared = self.compile(&goal.definitions, budget)?;
        let refute = |axioms: &[Axiom]| self.compile(goal.definitions.iter().chain(axioms), budget)?.core(None, budget);
        // For a test that leaves no proof to start from.
        let everything = |test| {
            let passes = self.run(test, &goal.definitions, &shared, budget)? == Outcome::Follows;
            Ok(passes.then(|| (0..self.axioms.len()).collect()))
        };
        let mut core = Vec::new();
        if !shared.is_consistent(budget)? {
            let lost = || Stop::Internal("an inconsistency was found, but no proof of it".into());
            core = shared.core(None, budget)?.ok_or_else(lost)?;
        } else {
            for test in &goal.tests {
                let part = match *test {
                    Test::Empty(class) => shared.core(Some(class), budget)?,
                    Test::Member { individual, complement, .. } => {
                        refute(&[Axiom::ClassAssertion(complement, individual)])?
                    }
                    Test::Contradiction(ref axioms) if !axioms.is_empty() => refute(axioms)?,
                    Test::Linked { ref denial, .. } => match refute(denial)? {
                        Some(likely) if self.only(&likely).entail(goal, budget)? => Some(likely),
                        _ => everything(test)?,
                    },
                    _ => everything(test)?,
                };
                let Some(part) = part else { return Ok(None) };
                core.extend(part);
            }
        }
        core.retain(|&position| position < self.axioms.len());
        core.sort_unstable();
        core.dedup();
        Ok(Some(core))
    }
}
