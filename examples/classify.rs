//! Prints the direct superclasses of each class: `cargo run --example classify -- test-ontologies/zoo/zoo.ttl`

use metaowl::{Depth, Error, Reasoner};

fn describe(paths: impl IntoIterator<Item = String>) -> Result<Vec<String>, Error> {
    let reasoner = Reasoner::load(paths)?;
    let classes = reasoner.classes()?;
    let line = |class| format!("{class} ⊑ {}", classes.above(class, Depth::Direct).unwrap_or_default().join(", "));
    Ok(classes.all().into_iter().map(line).collect())
}

fn main() {
    match describe(std::env::args().skip(1)) {
        Ok(lines) => println!("{}", lines.join("\n")),
        Err(error) => {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }
}

#[test]
fn lions_are_predators() {
    let lines = describe(["test-ontologies/zoo/zoo.ttl".to_owned()]).unwrap();
    assert!(lines.iter().any(|line| line.starts_with("http://example.org/zoo#Lion") && line.contains("#Predator")));
}
