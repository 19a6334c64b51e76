//! A second judge: the theorem prover E, on the first-order translation. Run by `make cross-check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use metaowl::internals::translate::{to_owl, to_tptp};
use metaowl_engine::reasoner::Tuning;
use metaowl_engine::semantics::{Prepared, prepare};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Ontology, Semantics, Severity};
use metaowl_syntax::read::{Input, ReadOptions, read};

use super::case::compile;
use super::generate;

/// Whether the formulas are satisfiable, if E finds out in time.
fn prove(formulas: &str, seconds: u32) -> Option<bool> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(formulas.as_bytes()).unwrap();
    let mut prover = Command::new("eprover");
    prover.args(["--satauto", "--silent", "--tstp-format", &format!("--cpu-limit={seconds}")]).arg(file.path());
    let output = prover.output().expect("E is installed (Debian's eprover)");
    let report = String::from_utf8_lossy(&output.stdout);
    match report.split_once("SZS status ").and_then(|(_, rest)| rest.split_whitespace().next()) {
        Some("Satisfiable") => Some(true),
        Some("Unsatisfiable") => Some(false),
        Some("ResourceOut" | "GaveUp") => None,
        _ => panic!("E rejects the formulas: {}\n{formulas}", String::from_utf8_lossy(&output.stderr)),
    }
}

#[derive(Debug, Default)]
struct Verdicts {
    consistent: usize,
    inconsistent: usize,
    undecided: usize,
    untranslatable: usize,
}

impl Verdicts {
    /// The set semantics goes through plain OWL 2.
    fn compare(&mut self, ontology: &Ontology, prepared: &Prepared, seconds: u32, about: &dyn std::fmt::Display) {
        let budget = Budget::default();
        let formulas = if prepared.semantics == Semantics::Set {
            let mut plain = to_owl(ontology, prepared, &budget).unwrap();
            let reading = prepare(&mut plain, None);
            to_tptp(&plain, &reading, &budget)
        } else {
            to_tptp(ontology, prepared, &budget)
        };
        let Ok(formulas) = formulas.unwrap() else { return self.untranslatable += 1 };
        let Some(theirs) = prove(&formulas, seconds) else { return self.undecided += 1 };
        let budget = Budget::default().at_most(10_000_000);
        let knowledge = compile(ontology, prepared.semantics, Tuning::default(), &budget);
        let ours = match knowledge.and_then(|knowledge| knowledge.is_consistent(&budget)) {
            Err(Stop::Timeout) => return self.undecided += 1,
            ours => ours.unwrap(),
        };
        assert_eq!(ours, theirs, "metaowl and E differ on consistency under {:?}: {about}", prepared.semantics);
        *(if ours { &mut self.consistent } else { &mut self.inconsistent }) += 1;
    }

    fn conclude(self) {
        println!("{self:?}");
        assert!(self.consistent.min(self.inconsistent) > 0, "E confirmed only one kind of verdict");
        assert!(self.consistent + self.inconsistent > self.undecided + self.untranslatable, "E decided too few");
    }
}

/// Each ontology file by itself, each at the top with the one that it extends, and those of each subfolder together.
fn examples(folder: &Path, is_top: bool) -> Vec<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_ontology = |path: &&PathBuf| {
        ["ttl", "ofn", "owl", "owx", "omn", "rdf"].iter().any(|ext| path.extension() == Some(ext.as_ref()))
    };
    let files: Vec<PathBuf> = paths.iter().filter(is_ontology).cloned().collect();
    let nested = paths.iter().filter(|path| path.is_dir()).flat_map(|path| examples(path, false));
    files
        .iter()
        .map(|file| vec![file.clone()])
        .chain(files.iter().filter(|_| is_top).map(|file| vec![folder.join("birds.ttl"), file.clone()]))
        .chain((!is_top && files.len() > 1).then(|| files.clone()))
        .chain(nested)
        .collect()
}

#[test]
#[ignore = "needs E: make cross-check"]
fn e_agrees_on_the_examples() {
    let mut verdicts = Verdicts::default();
    for files in examples(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-ontologies"), true) {
        let inputs = files.iter().cloned().map(Input::Path).collect();
        let reading = read(inputs, &ReadOptions::default(), &Budget::default()).unwrap();
        for semantics in [Semantics::Punning, Semantics::Hilog, Semantics::Set] {
            let mut ontology = reading.ontology.clone();
            let prepared = prepare(&mut ontology, Some(semantics));
            if reading.diagnostics.iter().chain(&prepared.diagnostics).all(|found| found.severity <= Severity::Warning)
            {
                verdicts.compare(&ontology, &prepared, 5, &format!("{files:?}"));
            }
        }
    }
    verdicts.conclude();
}

#[test]
#[ignore = "needs E: make cross-check"]
fn e_agrees_on_generated_ontologies() {
    let mut verdicts = Verdicts::default();
    for case in (0..).map(generate::case).filter(|case| case.axioms.len() <= 12).take(150) {
        let (ontology, prepared) = case.prepared();
        verdicts.compare(&ontology, &prepared, 1, &case);
    }
    verdicts.conclude();
}
