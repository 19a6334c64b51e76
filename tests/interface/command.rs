//! Exit codes, JSON, streams and files.

use std::fs::{self, File};

use serde_json::{Value, json};

use crate::{metaowl, run};

#[test]
fn exit_codes() {
    for (arguments, code) in [
        ("check birds.ttl sightings.ttl", 0),
        ("check birds.ttl mistake.ttl", 1),
        ("check birds.ttl mistake.ttl --semantics hilog", 0),
        ("check zoo/zoo.ttl zoo/update.ttl", 1),
        ("check zoo/zoo.ttl zoo/update.ttl --consistency-only", 0),
        ("check birds.ttl sightings.ttl --equivalences asserted-only", 1),
        ("reason zoo/zoo.ttl zoo/update.ttl", 0),
        ("reason birds.ttl mistake.ttl", 1),
        ("report zoo/zoo.ttl zoo/update.ttl", 0),
        ("report birds.ttl mistake.ttl", 1),
        ("entails birds.ttl --axiom 'moss Type Bird'", 0),
        ("entails birds.ttl --axiom 'moss Type Bird' --axiom 'moss Type Kea'", 1),
        ("entails birds.ttl mistake.ttl --axiom 'moss Type Kea'", 0),
        ("entails birds.ttl --conclusion sightings.ttl", 1),
        ("explain birds.ttl --axiom 'moss Type Kea'", 1),
        ("query birds.ttl mistake.ttl --instances Bird", 1),
        ("translate birds.ttl --to owl", 0),
        ("entails birds.ttl --axiom 'moss Type Brid'", 2),
        ("entails birds.ttl", 2),
        ("entails - --conclusion -", 2),
        ("levels birds.ttl --semantics punning", 2),
        ("check absent.ttl", 2),
        ("check birds.ttl --timeout 0", 2),
        ("check birds.ttl --max-memory lots", 2),
        ("reason birds.ttl -o absent/out.ttl", 2),
        ("check undecidable.ttl", 3),
        ("check undecidable.ttl --lenient", 0),
        ("check birds.ttl protection.ttl --semantics set", 3),
        ("translate birds.ttl --to tptp", 3),
    ] {
        let ran = run(&mut metaowl(arguments));
        assert_eq!(ran.code, code, "{arguments}\n{}", ran.stderr);
        assert!(code < 2 || (ran.stdout.is_empty() && !ran.stderr.is_empty()), "{arguments}");
    }
}

#[test]
fn json_keys() {
    let answer = |arguments| serde_json::from_str::<Value>(&run(metaowl(arguments).arg("--json")).stdout).unwrap();
    let birds = |local| json!(format!("http://example.org/birds#{local}"));
    let check = answer("check birds.ttl mistake.ttl");
    let head = ["consistent", "complete", "semantics", "unsatisfiable"].map(|key| &check[key]);
    assert_eq!(json!(head), json!([false, true, "set", []]));
    assert_eq!(check["explanations"][0]["about"], "inconsistency");
    let axiom = json!({ "text": "Taxon SubClassOf Animal", "file": "mistake.ttl", "line": 6 });
    assert_eq!(check["explanations"][0]["axioms"][1], axiom);
    assert_eq!(answer("check zoo/zoo.ttl zoo/update.ttl")["explanations"][0]["about"], "http://example.org/zoo#Panda");
    assert_eq!(answer("check undecidable.ttl --lenient")["complete"], false);
    assert_eq!(answer("entails birds.ttl --axiom 'moss Type Kea'")["entailed"], false);
    assert_eq!(answer("explain birds.ttl --axiom 'moss Type Bird'")["explanations"][0]["about"], "moss Type Bird");
    assert_eq!(answer("query birds.ttl --instances Kea")["results"], json!([birds("scree")]));
    assert_eq!(answer("levels birds.ttl")["classes"]["1"][0], birds("Species"));
    assert_eq!(answer("levels birds.ttl mistake.ttl")["consistent"], false);
}

#[test]
fn a_skipped_import_makes_the_answer_incomplete() {
    let diets = File::open("test-ontologies/zoo/diets.rdf").unwrap();
    let ran = run(metaowl("check - --json --missing-imports warn").stdin(diets));
    assert!(ran.code == 0 && ran.stdout.contains("\"complete\": false") && ran.stderr.contains("zoo/animals"));
}

#[test]
fn warnings_and_phases_go_to_standard_error() {
    let [plain, quiet, verbose] =
        ["", "-q", "-v"].map(|flag| run(&mut metaowl(&format!("reason zoo/zoo.ttl zoo/update.ttl {flag}"))));
    assert!(plain.stderr.contains("unsatisfiable") && quiet.stderr.is_empty() && verbose.stderr.contains("writing"));
    assert!(plain.stdout == quiet.stdout && plain.stdout == verbose.stdout);
}

#[test]
fn the_extension_chooses_the_format_and_a_failure_keeps_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("é out.owx");
    assert_eq!(run(metaowl("reason birds.ttl -o").arg(&path)).code, 0);
    let first = fs::read_to_string(&path).unwrap();
    assert!(first.contains("<SubClassOf>"));
    for failing in ["reason birds.ttl mistake.ttl -o", "reason undecidable.ttl -o"] {
        assert_ne!(run(metaowl(failing).arg(&path)).code, 0);
        assert_eq!((fs::read_dir(&folder).unwrap().count(), &fs::read_to_string(&path).unwrap()), (1, &first));
    }
}

/// A limit on the size of files stands in for a full disk.
#[test]
#[cfg(unix)]
fn a_failed_write_keeps_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.nt");
    fs::write(&path, "precious").unwrap();
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" reason test-ontologies/birds.ttl -o "$1""#;
    let ran = run(std::process::Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_metaowl")]).arg(&path));
    assert!(ran.code == 2 && ran.stderr.contains("cannot write"), "{}", ran.stderr);
    assert_eq!((fs::read_dir(&folder).unwrap().count(), fs::read_to_string(&path).unwrap().as_str()), (1, "precious"));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = run(metaowl("reason birds.ttl").stdout(writer));
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
}

#[test]
fn a_label_cannot_drive_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"<a:A> a <a:A> ; <http://www.w3.org/2000/01/rdf-schema#label> "\u001b[2J\u009b1m\u202e\n" ."#;
    fs::write(folder.path().join("evil.ttl"), text).unwrap();
    for arguments in ["check", "check --json", "reason", "query --semantics hilog --instances Thing"] {
        let ran = run(metaowl(arguments).arg("evil.ttl").current_dir(&folder));
        let printed = ran.stdout + &ran.stderr;
        assert!(printed.contains("[2J") && !printed.contains(['\u{1b}', '\u{9b}']), "{arguments}: {printed}");
    }
}

#[test]
fn help_completions_and_man_pages() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(metaowl("man --into").arg(folder.path())).code, 0);
    for command in ["reason", "check", "entails", "explain", "query", "levels", "report", "translate"] {
        assert!(run(metaowl(command).arg("--help")).stdout.contains(&format!("Examples:\n  metaowl {command} ")));
        assert!(fs::read_to_string(folder.path().join(format!("metaowl-{command}.1"))).unwrap().contains("lenient"));
    }
    assert!(run(&mut metaowl("completions bash")).stdout.contains("asserted-only"));
    assert!(run(&mut metaowl("man")).stdout.contains(".TH metaowl"));
}
