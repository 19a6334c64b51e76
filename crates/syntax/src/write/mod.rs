//! Axioms as a document in one of eight syntaxes. The bytes depend only on the input, never on the order of reasoning.

mod graph;
mod losses;
mod manchester;
mod mapping;
mod obo;
mod prefixes;
mod single;
mod structural;
mod turtle;
mod xml;

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use metaowl_model::ontology::{
    Annotated, Annotation, Axiom, Class, ClassExpr, EntityKind, Name, Ontology, Range, RangeExpr, Remark, Remarks,
    Statement, Terms, Topic,
};
use rustc_hash::FxHashSet;

use graph::Graph;
use prefixes::Prefixes;
pub use single::functional;

/// A syntax to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Turtle, with the inputs' prefixes.
    #[default]
    Turtle,
    /// N-Triples.
    NTriples,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD.
    JsonLd,
    /// OWL/XML.
    OwlXml,
    /// OWL 2's functional-style syntax.
    Functional,
    /// Manchester syntax.
    Manchester,
    /// OBO 1.4, with `owl-axioms` for what has no clause.
    Obo,
}

impl Format {
    /// The format that a file's extension stands for, if any.
    pub fn from_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ttl" => Self::Turtle,
            "nt" => Self::NTriples,
            "rdf" | "owl" | "xml" => Self::RdfXml,
            "jsonld" | "json" => Self::JsonLd,
            "owx" => Self::OwlXml,
            "ofn" => Self::Functional,
            "omn" => Self::Manchester,
            "obo" => Self::Obo,
            _ => return None,
        })
    }
}

/// An ontology to be written.
pub struct Export<'a> {
    source: &'a Ontology,
    /// The source's terms, unless new literals were needed.
    pub terms: Cow<'a, Terms>,
    pub axioms: Vec<Axiom>,
    pub annotations: Vec<Annotation>,
    /// What is here is not also written bare.
    annotated: Vec<Cow<'a, Annotated>>,
    header: Header,
}

#[derive(Default)]
struct Header {
    name: Option<Name>,
    version: Option<Name>,
    /// Those that were not met. The axioms of the others are copied in.
    imports: Vec<Name>,
    annotations: Remarks,
    /// The first document's text, if it is OBO.
    obo: Option<Arc<str>>,
}

impl<'a> Export<'a> {
    pub fn new(source: &'a Ontology) -> Self {
        let terms = Cow::Borrowed(&source.terms);
        Self {
            source,
            terms,
            axioms: Vec::new(),
            annotations: Vec::new(),
            annotated: Vec::new(),
            header: Header::default(),
        }
    }

    /// All of an ontology.
    pub fn whole(ontology: &'a Ontology) -> Self {
        let mut export = Self::new(ontology);
        export.merge(ontology.statements.iter(), &[]);
        export.declare();
        export
    }

    /// Adds statements of the source, and its annotations. The result goes by the first document's name.
    pub fn merge<'s>(&mut self, statements: impl Iterator<Item = &'s Statement> + Clone, annotated: &'a [Annotated]) {
        let axioms = statements.map(|statement| &statement.axiom).filter(|axiom| !is_vacuous(axiom));
        let stated: FxHashSet<_> = axioms.clone().filter(|_| !annotated.is_empty()).collect();
        self.axioms.extend(axioms.cloned());
        let Ontology { documents, annotations, terms, .. } = self.source;
        let first = documents.first().cloned().unwrap_or_default();
        self.header.name = first.name.filter(|&name| !terms.names.is_blank(name));
        self.header.version = self.header.name.and(first.version);
        self.header.imports = documents.iter().flat_map(|document| &document.unmet_imports).copied().collect();
        self.header.imports.sort_unstable_by_key(|&import| terms.names.get(import));
        self.header.imports.dedup();
        self.header.obo = first.obo;
        let is_header = |subject, property| {
            let is_shared = (property == Name::SEMANTICS || terms.names.is_blank(subject))
                && documents.iter().any(|document| document.name == Some(subject));
            is_shared || Some(subject) == first.name
        };

        let (mut header, mut seen) = (Vec::new(), FxHashSet::default());
        for entry @ Annotated { topic, remarks } in annotated.iter().filter(|&entry| seen.insert(entry)) {
            match *topic {
                Topic::Annotation(subject, property, value) if is_header(subject, property) => {
                    header.push(Remark { property, value, remarks: remarks.clone() });
                }
                Topic::Axiom(ref axiom) if !stated.contains(axiom) => {}
                _ => self.annotated.push(Cow::Borrowed(entry)),
            }
        }
        let topics: FxHashSet<_> = annotated.iter().map(|entry| &entry.topic).collect();
        for &annotation @ Annotation { subject, property, value, .. } in annotations {
            match () {
                () if topics.contains(&Topic::Annotation(subject, property, value)) => {}
                () if is_header(subject, property) => {
                    header.push(Remark { property, value, remarks: Remarks::default() })
                }
                () => self.annotations.push(annotation),
            }
        }
        self.header.annotations = header.into();
    }

    /// Gives these annotations to each axiom that is there so far.
    pub fn annotate_all(&mut self, remarks: &Remarks) {
        let annotate = |axiom: &Axiom| Annotated { topic: Topic::Axiom(axiom.clone()), remarks: remarks.clone() };
        self.annotated.extend(self.axioms.iter().map(annotate).map(Cow::Owned));
    }

    /// Leaves exactly one declaration for each entity that is used or declared, but for the built-in ones.
    pub fn declare(&mut self) {
        let (terms, mut declarations) = (&*self.terms, Vec::with_capacity(self.terms.names.len()));
        let mut kinds = vec![0_u8; terms.names.len()];
        let mut declare = |kind: EntityKind, name: Name| {
            let (seen, bit) = (&mut kinds[name.index()], 1 << kind as u8);
            if *seen & bit == 0 && !terms.names.is_blank(name) && !terms.names.is_reserved(name) {
                declarations.push((kind, name));
            }
            *seen |= bit;
        };
        for axiom in &self.axioms {
            match *axiom {
                // Declaring the metaclass an individual would link it to itself.
                Axiom::ClassAssertion(class, _) if terms.class_name(class) == Some(Name::META_CLASS) => {
                    declare(EntityKind::Class, Name::META_CLASS);
                }
                Axiom::Link(..) => {
                    declare(EntityKind::AnnotationProperty, Name::EQUALS);
                    terms.visit_entities(axiom, &mut declare);
                }
                _ => terms.visit_entities(axiom, &mut declare),
            }
        }
        let mut properties: Vec<_> = self.annotations.iter().map(|annotation| annotation.property).collect();
        let (mut remarks, mut annotated) = (Vec::from_iter(&*self.header.annotations), FxHashSet::default());
        for entry in &self.annotated {
            remarks.extend(&*entry.remarks);
            match &entry.topic {
                Topic::Axiom(axiom) => _ = annotated.insert(axiom),
                Topic::Annotation(_, property, _) => properties.push(*property),
            }
        }
        while let Some(remark) = remarks.pop() {
            properties.push(remark.property);
            remarks.extend(&*remark.remarks);
        }
        properties.into_iter().for_each(|property| declare(EntityKind::AnnotationProperty, property));
        self.axioms.retain(|axiom| !matches!(axiom, Axiom::Declaration(..)));
        self.axioms.extend(declarations.into_iter().map(|(kind, name)| Axiom::Declaration(kind, name)));
        self.axioms.retain(|axiom| !annotated.contains(axiom));
    }

    pub fn triples(&self) -> Vec<oxrdf::Triple> {
        Graph::new(self).triples().map(oxrdf::TripleRef::into_owned).collect()
    }

    /// Returns a warning for each kind of thing that the syntax cannot hold as it is.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<Vec<String>> {
        let _phase = tracing::info_span!("writing").entered();
        let prefixes = Prefixes::new(self.source.prefixes());
        match format {
            Format::Turtle => turtle::write_turtle(&Graph::new(self), &prefixes, out),
            Format::NTriples => turtle::write_ntriples(&Graph::new(self), out),
            Format::RdfXml => xml::write_rdf(&Graph::new(self), &prefixes, out),
            Format::JsonLd => {
                let mut serializer = oxjsonld::JsonLdSerializer::new().for_writer(out);
                for triple in Graph::new(self).triples() {
                    serializer.serialize_quad(triple.in_graph(oxrdf::GraphNameRef::DefaultGraph))?;
                }
                writeln!(serializer.finish()?)
            }
            Format::OwlXml => xml::write_owl(self, out),
            Format::Functional => structural::write_functional(self, &prefixes, out),
            Format::Manchester => return manchester::write(self, &prefixes, out),
            Format::Obo => return obo::write(self, out),
        }?;
        Ok(Vec::new())
    }

    /// A class expression, without the lists of one or no operands that OWL's grammar lacks.
    fn class(&self, class: Class) -> &ClassExpr {
        match self.terms.class(class) {
            ClassExpr::And(parts) if parts.len() < 2 => self.class(parts.first().copied().unwrap_or(Class::THING)),
            ClassExpr::Or(parts) if parts.len() < 2 => self.class(parts.first().copied().unwrap_or(Class::NOTHING)),
            ClassExpr::OneOf(members) if members.is_empty() => self.class(Class::NOTHING),
            expression => expression,
        }
    }

    /// The same for a data range.
    fn range(&self, range: Range) -> &RangeExpr {
        match self.terms.range(range) {
            RangeExpr::And(parts) if parts.len() < 2 => self.range(parts.first().copied().unwrap_or(Range::LITERAL)),
            RangeExpr::Or(parts) if parts.len() == 1 => self.range(parts[0]),
            RangeExpr::Or(parts) if parts.is_empty() => &RangeExpr::Not(Range::LITERAL),
            RangeExpr::OneOf(values) if values.is_empty() => &RangeExpr::Not(Range::LITERAL),
            expression => expression,
        }
    }
}

fn is_vacuous(axiom: &Axiom) -> bool {
    use Axiom::*;
    match axiom {
        SubClassOf(Class::NOTHING, Class::THING) => true,
        EquivalentClasses(classes) | DisjointClasses(classes) => classes.len() < 2,
        EquivalentObjectProperties(roles) | DisjointObjectProperties(roles) => roles.len() < 2,
        EquivalentDataProperties(names) | DisjointDataProperties(names) => names.len() < 2,
        SameIndividual(names) | DifferentIndividuals(names) => names.len() < 2,
        _ => false,
    }
}

#[cfg(test)]
mod tests;
