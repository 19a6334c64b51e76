//! Lists the lines to change, within a time limit:
//! `cargo run --example validate -- test-ontologies/birds.ttl test-ontologies/mistake.ttl`

use std::time::Duration;

use metaowl::{Checks, Error, Limits, Reasoner};

fn blamed_lines(paths: impl IntoIterator<Item = String>) -> Result<Vec<String>, Error> {
    let limits = Limits::default().timeout(Duration::from_secs(60));
    let verdict = Reasoner::builder().limits(limits).load(paths)?.check(Checks::default())?;
    let axioms = verdict.explanations.iter().flat_map(|explanation| &explanation.axioms);
    Ok(axioms.map(|axiom| format!("{}:{}: {}", axiom.file, axiom.line, axiom.text)).collect())
}

fn main() {
    match blamed_lines(std::env::args().skip(1)) {
        Ok(lines) if lines.is_empty() => return,
        Ok(lines) => println!("{}", lines.join("\n")),
        Err(error) => eprintln!("{error}"),
    }
    std::process::exit(1);
}

#[test]
fn the_mistake_is_blamed() {
    let lines = blamed_lines(["birds", "mistake"].map(|name| format!("test-ontologies/{name}.ttl"))).unwrap();
    assert_eq!(lines[1], "test-ontologies/mistake.ttl:6: Taxon SubClassOf Animal");
}
