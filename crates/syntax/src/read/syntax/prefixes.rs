//! The base IRI and the prefixes in force.

use metaowl_model::ontology::{OWL, RDF, RDFS, XSD};
use rustc_hash::FxHashMap;

use super::Batch;
use super::batch::{TermId, resolve};
use super::scanner::{Parsed, Scanner};

#[derive(Clone, PartialEq)]
pub struct Prefixes {
    pub base: String,
    /// That of the empty prefix, which most names have.
    default: Option<String>,
    namespaces: FxHashMap<String, String>,
}

impl Prefixes {
    /// With the prefixes that the OWL API reads without a declaration.
    pub fn standard(base: &str) -> Self {
        let standard = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];
        let namespaces = standard.iter().map(|&(prefix, namespace)| (prefix.into(), namespace.into())).collect();
        Self { base: base.to_owned(), default: None, namespaces }
    }

    pub fn bind(&mut self, prefix: &str, reference: &str, line: u32, batch: &mut Batch) {
        let namespace = resolve(&self.base, reference);
        batch.prefixes.push((prefix.to_owned(), namespace.clone(), line));
        match prefix {
            "" => self.default = Some(namespace),
            _ => _ = self.namespaces.insert(prefix.to_owned(), namespace),
        }
    }

    pub fn rebase(&mut self, reference: &str) {
        self.base = resolve(&self.base, reference);
    }

    #[inline]
    pub fn expand(&self, prefix: &str, local: &str, scanner: &Scanner<'_>, batch: &mut Batch) -> Parsed<TermId> {
        match if prefix.is_empty() { self.default.as_ref() } else { self.namespaces.get(prefix) } {
            Some(namespace) => Ok(batch.iri(namespace, local)),
            None => {
                Err(scanner
                    .error(format!("the prefix `{prefix}:` is not declared"), "Declare it before its first use."))
            }
        }
    }
}
