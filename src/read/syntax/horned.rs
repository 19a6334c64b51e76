//! Manchester syntax, OBO, and ontologies in memory, all through `horned-owl`.
//!
//! Its components are written in functional syntax and read again, which saves a second copy of the grammar.

use horned_owl::error::{HornedError, Location};
use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::io::{ParserConfiguration, obo, omn};
use horned_owl::model::{AnnotatedComponent, ArcStr, Build, Component, MutableOntology, Ontology};
use horned_owl::ontology::set::SetOntology;

use super::functional::Functional;
use super::scanner::Scanner;
use super::{Batch, Failure, Keyword, Sink, Token, line_at};
use crate::budget::Budget;
use crate::read::limits;

type Annotated = AnnotatedComponent<ArcStr>;

/// An ontology that keeps the order of the document.
#[derive(Default)]
struct InOrder(Vec<Annotated>);

impl IntoIterator for InOrder {
    type Item = Annotated;
    type IntoIter = std::vec::IntoIter<Annotated>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl Ontology<ArcStr> for InOrder {
    type ComponentIter<'c> = std::slice::Iter<'c, Annotated>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.0.iter()
    }
}

impl MutableOntology<ArcStr> for InOrder {
    fn insert<C: Into<Annotated>>(&mut self, component: C) -> bool {
        self.0.push(component.into());
        true
    }

    fn take(&mut self, component: &Annotated) -> Option<Annotated> {
        self.0.iter().position(|other| other == component).map(|index| self.0.remove(index))
    }
}

pub fn from_horned(ontology: &SetOntology<ArcStr>, sink: Sink<'_>) -> Result<(), Failure> {
    let mut components: Vec<_> = ontology.iter().map(|annotated| &annotated.component).collect();
    components.sort();
    let mut batch = Batch::default();
    components.into_iter().zip(1..).try_for_each(|(component, line)| add(&mut batch, component, line))?;
    sink(&batch)
}

pub fn parse_manchester(text: &str, _budget: &Budget, sink: Sink<'_>) -> Result<(), Failure> {
    super::check_nesting(text, limits::NESTING)?;
    let (ontology, _): (InOrder, _) =
        omn::read(text.as_bytes(), ParserConfiguration::new(Build::new())).map_err(|error| failure(error, text))?;
    let mut batch = Batch::default();
    ontology.iter().try_for_each(|annotated| add(&mut batch, &annotated.component, 0))?;
    sink(&batch)
}

pub fn parse_obo(text: &str, _budget: &Budget, sink: Sink<'_>) -> Result<(), Failure> {
    let (ontology, _): (InOrder, _) = obo::read(&mut text.as_bytes(), ParserConfiguration::new(Build::new()))
        .map_err(|error| failure(error, text))?;
    let mut batch = Batch::default();
    ontology.iter().try_for_each(|annotated| add(&mut batch, &annotated.component, 0))?;
    sink(&batch)
}

fn failure(error: HornedError, text: &str) -> Failure {
    let line = match &error {
        HornedError::ParserError(_, location) | HornedError::ValidityError(_, location) => match location {
            Location::BytePosition(start) | Location::ByteSpan(std::ops::Range { start, .. }) => {
                line_at(text.as_bytes(), *start as usize)
            }
            Location::Unknown => 0,
        },
        _ => 0,
    };
    Failure::new(line, format!("syntax error: {error}"), "")
}

fn add(batch: &mut Batch, component: &Component<ArcStr>, line: u32) -> Result<(), Failure> {
    let start = batch.tokens.len();
    match component {
        Component::DocIRI(_) => {}
        Component::OntologyID(id) => {
            batch.tokens.push(Token::Open(Keyword::Ontology, line));
            for iri in id.iri.iter().chain(&id.viri) {
                let name = batch.iri(iri, "");
                batch.leaf(name);
            }
            batch.tokens.push(Token::Close);
        }
        _ => {
            let text = component.as_functional().to_string();
            let form = Functional::new("file:///").form(&mut Scanner::new(&text, 0), batch, true);
            form.map_err(|error| error.on_line(line))?;
        }
    }
    if let Some(Token::Open(_, own)) = batch.tokens.get_mut(start) {
        *own = line;
    }
    Ok(())
}
