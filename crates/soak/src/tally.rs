//! Runs checks on the ontologies of a seed, and counts how each run ended. Only one that compared something has passed.

use std::fmt;

use super::case::Case;
use super::checks::{Check, Failure, decide};
use super::generate;
use super::shrink::shrink;

/// Of a hundred ontologies, at most this many may get no answer.
const UNDECIDED_ONTOLOGIES: usize = 2;
/// Of a hundred runs of one check that are not skipped, at most this many may run out of budget.
const UNDECIDED_RUNS: usize = 5;
/// Of a hundred runs of one check, at least this many must pass.
const PASSED_RUNS: usize = 3;
/// The shares say little of fewer runs than this.
const SAMPLE: usize = 100;

#[derive(Clone, Copy, Default)]
struct Runs {
    passed: usize,
    skipped: usize,
    undecided: usize,
}

pub struct Tally {
    checks: Vec<(Check, Runs)>,
    ontologies: usize,
    undecided: Vec<Case>,
    failures: Vec<String>,
}

impl Tally {
    pub fn new(checks: &[Check]) -> Self {
        let checks = checks.iter().map(|&check| (check, Runs::default())).collect();
        Self { checks, ontologies: 0, undecided: Vec::new(), failures: Vec::new() }
    }

    pub fn failures(&self) -> usize {
        self.failures.len()
    }

    /// Tries the seed's ontology, and while that is inconsistent, ever shorter parts: the hard cases lie near the border.
    pub fn run(&mut self, seed: u64) {
        let (mut case, known) = (generate::case(seed), self.failures());
        loop {
            self.ontologies += 1;
            let is_consistent = match decide(&case) {
                Ok(is_consistent) => is_consistent,
                Err(Failure::Wrong(message)) => return self.fail(case, "answers", message, |case| decide(case).err()),
                Err(_) => return self.undecided.push(case),
            };
            self.run_checks(&case);
            case.axioms.truncate(case.axioms.len() * 4 / 5);
            if is_consistent || self.failures() > known || !case.is_admissible() {
                return;
            }
        }
    }

    fn run_checks(&mut self, case: &Case) {
        for (check, runs) in &mut self.checks {
            match check.run(case) {
                Ok(()) => runs.passed += 1,
                Err(Failure::Skipped) => runs.skipped += 1,
                Err(Failure::Undecided) => runs.undecided += 1,
                Err(Failure::Wrong(message)) => {
                    let check = *check;
                    return self.fail(case.clone(), check.name, message, |case| check.run(case).err());
                }
            }
        }
    }

    fn fail(&mut self, case: Case, name: &str, message: String, run: impl Fn(&Case) -> Option<Failure>) {
        println!("seed {} fails `{name}`: {message}", case.seed);
        let fault = |case: &Case| if let Failure::Wrong(message) = run(case)? { Some(message) } else { None };
        let (case, message) = shrink(case, message, fault);
        self.failures.push(format!("seed {}, check `{name}`: {message}\n{case}", case.seed));
    }

    /// The shares that are out of bounds.
    fn shortfalls(&self) -> Vec<String> {
        let exceeds = |part: usize, whole: usize, percent: usize| 100 * part > percent * whole.max(SAMPLE);
        let mut found = Vec::new();
        if exceeds(self.undecided.len(), self.ontologies, UNDECIDED_ONTOLOGIES) {
            found.push(format!("over {UNDECIDED_ONTOLOGIES}% of the ontologies are undecided"));
        }
        for &(Check { name, .. }, Runs { passed, skipped, undecided }) in &self.checks {
            if exceeds(undecided, passed + undecided, UNDECIDED_RUNS) {
                found.push(format!("over {UNDECIDED_RUNS}% of the runs of `{name}` are undecided"));
            }
            let runs = passed + skipped + undecided;
            if runs >= SAMPLE && 100 * passed < PASSED_RUNS * runs {
                found.push(format!("under {PASSED_RUNS}% of the runs of `{name}` passed"));
            }
        }
        found
    }

    /// Prints the figures and the `examples` smallest undecided ontologies, shrunk. Panics unless all is well.
    pub fn conclude(mut self, examples: usize) {
        println!("{self}");
        assert!(self.failures.is_empty(), "\n{}", self.failures.join("\n"));
        let shortfalls = self.shortfalls();
        self.undecided.sort_by_key(|case| case.axioms.len());
        for case in self.undecided.into_iter().take(examples.max(shortfalls.len().min(1))) {
            let is_undecided = |case: &Case| matches!(decide(case), Err(Failure::Undecided)).then(String::new);
            println!("seed {} is undecided:\n{}", case.seed, shrink(case.clone(), String::new(), is_undecided).0);
        }
        assert!(shortfalls.is_empty(), "{}", shortfalls.join("; "));
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, undecided) = (self.ontologies, self.undecided.len());
        let seeds: Vec<_> = self.undecided.iter().take(20).map(|case| case.seed).collect();
        let share = 100.0 * undecided as f64 / all.max(1) as f64;
        writeln!(out, "{all} ontologies, {undecided} undecided ({share:.2}%), such as those of the seeds {seeds:?}")?;
        writeln!(out, "{:14}{:>10}{:>10}{:>10}", "check", "passed", "skipped", "undecided")?;
        self.checks.iter().try_for_each(|(Check { name, .. }, Runs { passed, skipped, undecided })| {
            writeln!(out, "{name:14}{passed:10}{skipped:10}{undecided:10}")
        })
    }
}

#[test]
fn a_soak_that_decides_or_compares_too_little_fails() {
    let shortfalls = |undecided_ontologies, passed, skipped, undecided| {
        let checks = vec![(super::checks::CHECKS[0], Runs { passed, skipped, undecided })];
        let undecided = vec![generate::case(0); undecided_ontologies];
        Tally { checks, ontologies: 200, undecided, failures: Vec::new() }.shortfalls().len()
    };
    assert_eq!([shortfalls(4, 190, 0, 10), shortfalls(0, 6, 194, 0)], [0, 0]);
    assert_eq!([shortfalls(5, 190, 0, 10), shortfalls(4, 189, 0, 11), shortfalls(0, 5, 195, 0)], [1, 1, 1]);
}
