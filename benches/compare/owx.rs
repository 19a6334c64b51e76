//! Just enough OWL/XML to write the workloads.

use std::collections::BTreeSet;

#[derive(Default)]
pub struct Document {
    entities: BTreeSet<String>,
    axioms: String,
}

pub fn element(tag: &str, children: &[&str]) -> String {
    format!("<{tag}>{}</{tag}>", children.concat())
}

pub fn some(property: &str, filler: &str) -> String {
    element("ObjectSomeValuesFrom", &[property, filler])
}

pub fn and(parts: &[&str]) -> String {
    element("ObjectIntersectionOf", parts)
}

impl Document {
    /// Declares `count` entities of a kind, and returns their elements.
    pub fn declare(&mut self, kind: &str, stem: &str, count: usize) -> Vec<String> {
        let entities: Vec<_> =
            (0..count).map(|index| format!(r#"<{kind} IRI="http://example.org/bench#{stem}{index}"/>"#)).collect();
        self.entities.extend(entities.iter().cloned());
        entities
    }

    pub fn add(&mut self, tag: &str, children: &[&str]) {
        self.axioms.extend([&element(tag, children), "\n"]);
    }

    pub fn finish(self) -> String {
        let declarations: String =
            self.entities.iter().map(|entity| element("Declaration", &[entity]) + "\n").collect();
        let start = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="http://example.org/bench">"#;
        format!("<?xml version=\"1.0\"?>\n{start}\n{declarations}{}</Ontology>\n", self.axioms)
    }
}
