//! Ontologies that `horned-owl` holds in memory.
//!
//! Its components are written in functional syntax and read again, which saves a second copy of the grammar.

use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::model::{AnnotatedComponent, ArcStr, Component};
use horned_owl::ontology::set::SetOntology;

use super::functional::Functional;
use super::scanner::Scanner;
use super::{Batch, Failure, Keyword, Sink, Token};

type Annotated = AnnotatedComponent<ArcStr>;

pub fn from_horned(ontology: &SetOntology<ArcStr>, skip_remarks: bool, sink: Sink<'_>) -> Result<(), Failure> {
    let mut components: Vec<_> = ontology.iter().collect();
    components.sort();
    let mut batch = Batch::default();
    for (annotated, line) in components.into_iter().zip(1..) {
        let start = batch.tokens.len();
        add(&mut batch, &annotated.component, line)?;
        if !skip_remarks {
            annotate(&mut batch, start, annotated, line)?;
        }
    }
    sink(&batch)
}

/// Puts the annotations of a component into its form, which starts at the token `start`. `horned-owl` would not write all.
fn annotate(batch: &mut Batch, start: usize, annotated: &Annotated, line: u32) -> Result<(), Failure> {
    let inner = match &annotated.component {
        Component::AnnotationAssertion(assertion) => Some(&assertion.ann.ann),
        Component::DocIRI(_) | Component::OntologyID(_) | Component::Import(_) => return Ok(()),
        _ => None,
    };
    let end = batch.tokens.len();
    for annotation in annotated.ann.iter().chain(inner.into_iter().flatten()) {
        read_form(batch, &annotation.as_functional().to_string(), line)?;
    }
    batch.tokens[start + 1..].rotate_left(end - start - 1);
    Ok(())
}

fn read_form(batch: &mut Batch, text: &str, line: u32) -> Result<(), Failure> {
    let form = Functional::new("file:///", false).axiom(&mut Scanner::new(text, 0), batch);
    form.map_err(|error| error.on_line(line))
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
        _ => read_form(batch, &component.as_functional().to_string(), line)?,
    }
    if let Some(Token::Open(_, own)) = batch.tokens.get_mut(start) {
        *own = line;
    }
    Ok(())
}
