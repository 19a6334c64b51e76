//! JSON-LD, through `oxjsonld`, and triples that are already in memory.

use std::cell::Cell;
use std::io::Read;

use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser};
use oxrdf::{TermRef, Triple, TripleRef};

use super::batch::TermId;
use super::{Batch, Failure, Sink};
use crate::budget::Budget;
use crate::read::limits;

/// The triples in a batch.
const BATCH: usize = 4096;

/// Gives out a line at a time, so that the line of a triple is the last one that was needed to complete it.
struct Lines<'a> {
    rest: &'a [u8],
    line: &'a Cell<u32>,
    at_start: bool,
    budget: &'a Budget,
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.budget.check().map_err(std::io::Error::other)?;
        let window = &self.rest[..self.rest.len().min(buffer.len())];
        let end = memchr::memchr(b'\n', window);
        self.line.set(self.line.get() + u32::from(self.at_start && !window.is_empty()));
        self.at_start = end.is_some();
        self.rest.read(&mut buffer[..end.map_or(window.len(), |end| end + 1)])
    }
}

pub fn parse(text: &str, base: &str, budget: &Budget, sink: Sink<'_>) -> Result<(), Failure> {
    super::check_nesting(text, limits::NESTING)?;
    let line = Cell::new(0);
    let parser = JsonLdParser::new().with_base_iri(base).unwrap_or_default();
    let mut quads = parser.for_reader(Lines { rest: text.as_bytes(), line: &line, at_start: true, budget });
    let mut batch = Batch::default();
    // The prefixes are known only inside the document, and must reach the sink before the names that use them.
    while let Some(quad) = quads.next() {
        budget.check()?;
        let quad = quad.map_err(|error| failure(&error, line.get()))?;
        if batch.prefixes.is_empty() {
            batch
                .prefixes
                .extend(quads.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into(), line.get())));
            batch.prefixes.sort();
        }
        add(&mut batch, quad.as_ref().into(), line.get());
        if batch.triples.len() == BATCH {
            sink(&batch)?;
            batch.clear();
        }
    }
    if batch.triples.is_empty() && !text.contains("\"@") {
        return Err(Failure::new(
            0,
            "the file is JSON, but not JSON-LD",
            "Give it a `@context`, or convert it to RDF.",
        ));
    }
    sink(&batch)
}

fn failure(error: &JsonLdParseError, line: u32) -> Failure {
    match error {
        JsonLdParseError::Syntax(error)
            if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) =>
        {
            Failure::new(
                line,
                "the JSON-LD context is remote, and remote contexts are never loaded",
                "Put the context in the file.",
            )
        }
        _ => Failure::new(line, format!("syntax error: {error}"), ""),
    }
}

/// The line of a triple is its position.
pub fn from_triples(triples: &[Triple], sink: Sink<'_>) -> Result<(), Failure> {
    let mut batch = Batch::default();
    for chunk in triples.chunks(BATCH) {
        batch.clear();
        chunk.iter().zip(1..).for_each(|(triple, line)| add(&mut batch, triple.as_ref(), line));
        sink(&batch)?;
        batch.first_line += BATCH as u32;
    }
    Ok(())
}

fn add(batch: &mut Batch, triple: TripleRef<'_>, line: u32) {
    let terms = [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| intern(batch, term));
    batch.triples.push((terms, line));
}

fn intern(batch: &mut Batch, term: TermRef<'_>) -> TermId {
    match term {
        TermRef::NamedNode(node) => batch.iri(node.as_str(), ""),
        TermRef::BlankNode(node) => batch.labelled(node.as_str()),
        TermRef::Literal(literal) => match literal.language() {
            Some(language) => batch.plain(literal.value(), language),
            None => {
                let datatype = batch.iri(literal.datatype().as_str(), "");
                batch.typed(literal.value(), datatype)
            }
        },
    }
}
