//! Reads one document: interns the terms of its batches, builds its axioms, and sets its triples aside.
//!
//! Triples wait until all documents are in, since any of them may say what kind of entity a name is.

use metaowl_model::ontology::{LiteralData, METAMODEL, Name, Names, Place, RDF};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::builder::{Builder, Node, Site, Triple};
use super::faults::Fault;
use super::forms;
use super::syntax::{Batch, Failure, Term};
use super::vocabulary::{self, Predicate, Type, Word};

/// Few documents are denser.
const BYTES_PER_TRIPLE: usize = 24;

/// What a document says about itself.
#[derive(Default)]
pub struct Header {
    pub document: u32,
    /// The ontology and version IRIs under which it can be imported.
    pub names: Vec<Name>,
    pub imports: Vec<(Name, Place)>,
    /// Whether it has any triple, axiom or prefix.
    pub has_content: bool,
}

pub struct Reader<'a> {
    builder: &'a mut Builder,
    triples: &'a mut Vec<Triple>,
    /// Where this document's triples start.
    start: usize,
    header: Header,
    text: &'a str,
    /// The namespace that the user named for the `metamodel:` vocabulary.
    named_vocabulary: Option<&'a str>,
    /// The one that the document binds to that prefix.
    bound_vocabulary: Option<String>,
    bound_prefixes: FxHashSet<String>,
    /// The labels of blank nodes, and the node for each.
    labels: Names,
    labelled: Vec<Option<Node>>,
    /// The terms of the current batch.
    nodes: Vec<Node>,
    plain_literal: Name,
}

impl<'a> Reader<'a> {
    /// Reads into the last document of the ontology.
    pub fn new(
        builder: &'a mut Builder,
        triples: &'a mut Vec<Triple>,
        text: &'a str,
        vocabulary: Option<&'a str>,
    ) -> Self {
        // Room that is never used costs nothing, and growing would copy. A refusal is no fault.
        let room = text.len() / BYTES_PER_TRIPLE;
        let _ = triples.try_reserve(room).and(builder.ontology.statements.try_reserve(room));
        builder.ontology.terms.reserve(room);
        Self {
            header: Header { document: builder.ontology.documents.len() as u32 - 1, ..Header::default() },
            plain_literal: builder.intern(&format!("{RDF}PlainLiteral")),
            builder,
            start: triples.len(),
            triples,
            text,
            named_vocabulary: vocabulary,
            bound_vocabulary: None,
            bound_prefixes: FxHashSet::default(),
            labels: Names::default(),
            labelled: Vec::new(),
            nodes: Vec::new(),
        }
    }

    /// Reads into an earlier document once more.
    pub fn again(mut self, document: u32) -> Self {
        self.header.document = document;
        self.builder.ontology.documents[document as usize].prefixes.clear();
        self
    }

    fn place(&self, line: u32) -> Place {
        Place { document: self.header.document, line }
    }

    pub fn take(&mut self, batch: &Batch) -> Result<(), Failure> {
        self.header.has_content |= !(batch.triples.is_empty() && batch.tokens.is_empty() && batch.prefixes.is_empty());
        for (prefix, namespace, line) in &batch.prefixes {
            self.bind(prefix, namespace, self.place(batch.first_line + line));
        }
        for (fault, text, line) in &batch.faults {
            self.builder.log(fault.clone(), self.place(batch.first_line + line), text.clone());
        }
        self.nodes.clear();
        // Looking a name up waits for memory, so all threads do that first.
        let (names, is_renamed) = (&self.builder.ontology.terms.names, self.has_other_vocabulary());
        let find = |terms: &[Term]| {
            let iri = |term: &Term| match term {
                Term::Iri(span) if !is_renamed => Some(&batch.text[span.clone()]),
                _ => None,
            };
            let mut found = names.find_all(&terms.iter().filter_map(iri).collect::<Vec<_>>()).into_iter();
            terms.iter().map(|term| iri(term).and_then(|_| found.next()?)).collect()
        };
        let known: Vec<Vec<_>> = batch.terms.par_chunks(256).with_min_len(2).map(find).collect();
        for (term, known) in batch.terms.iter().zip(known.into_iter().flatten()) {
            let node = known.map_or_else(|| self.node(term, &batch.text), Node::Name);
            self.nodes.push(node);
        }
        for &(terms, line) in &batch.triples {
            if let [subject, Node::Name(predicate), object] = terms.map(|term| self.nodes[term as usize]) {
                self.triples.push(Triple { subject, predicate, object, place: self.place(batch.first_line + line) });
            }
        }
        forms::read(batch, &self.nodes, self.builder, &mut self.header, self.triples);
        Ok(self.builder.check()?)
    }

    fn bind(&mut self, prefix: &str, mut namespace: &str, place: Place) {
        // The prefix alone is not enough: the namespace may be that of some other metamodel.
        let is_used = |local: &&str| {
            ["metamodel:", "&metamodel;", namespace].iter().any(|start| self.text.contains(&format!("{start}{local}")))
        };
        if Some(namespace) == self.named_vocabulary {
            namespace = METAMODEL;
        } else if prefix == "metamodel"
            && namespace != METAMODEL
            && !self.bound_prefixes.contains(prefix)
            && ["equals", "instanceOf", "semantics"].iter().any(is_used)
        {
            self.builder.log(Fault::ForeignVocabulary.explain(), place, format!("metamodel: <{namespace}>"));
            self.bound_vocabulary = Some(namespace.to_owned());
            namespace = METAMODEL;
        }
        if !self.bound_prefixes.contains(prefix) {
            self.bound_prefixes.insert(prefix.to_owned());
            // XML's own tools bind `xs:` or `xsd:` to XSD without the `#`, for the sake of `xsi:type`.
            if let Some(standard) = vocabulary::near_namespace(namespace).filter(|_| !namespace.ends_with("Schema")) {
                self.builder.log(
                    Fault::MistypedNamespace(standard).explain(),
                    place,
                    format!("{prefix}: <{namespace}>"),
                );
            }
            let document = &mut self.builder.ontology.documents[place.document as usize];
            document.prefixes.push((prefix.to_owned(), escape(namespace).unwrap_or_else(|| namespace.to_owned())));
        }
    }

    fn node(&mut self, term: &Term, text: &str) -> Node {
        let (lexical, datatype, language) = match term {
            Term::Iri(span) => return Node::Name(self.name(&text[span.clone()])),
            Term::Fresh => return self.builder.new_blank(),
            Term::Labelled(span) => {
                let label = self.labels.intern(&text[span.clone()]);
                self.labelled.resize(self.labels.len(), None);
                return *self.labelled[label.index()].get_or_insert_with(|| self.builder.new_blank());
            }
            Term::Plain(span, end) => (&text[span.clone()], Name::STRING, &text[span.end..*end]),
            Term::Typed(span, datatype) => match (&text[span.clone()], self.nodes[*datatype as usize]) {
                (lexical, Node::Name(datatype)) if datatype != self.plain_literal => (lexical, datatype, ""),
                // Tools leave the `@` off an `rdf:PlainLiteral` that has no language.
                (lexical, _) => match lexical.rsplit_once('@') {
                    Some((start, tag)) if tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') => {
                        (start, Name::STRING, tag)
                    }
                    _ => (lexical, Name::STRING, ""),
                },
            },
        };
        let datatype = if language.is_empty() { datatype } else { Name::LANG_STRING };
        Node::Literal(self.builder.ontology.terms.add_literal(LiteralData { lexical, datatype, language }))
    }

    fn has_other_vocabulary(&self) -> bool {
        self.named_vocabulary.is_some() || self.bound_vocabulary.is_some()
    }

    #[inline]
    fn name(&mut self, iri: &str) -> Name {
        let standard = |namespace: Option<&str>| Some(format!("{METAMODEL}{}", iri.strip_prefix(namespace?)?));
        if self.has_other_vocabulary() {
            // Such a namespace may also hold the user's own names.
            let is_term = |iri: &String| Word::of(iri) != Word::Unknown && iri != METAMODEL;
            let is_slip = |iri: &String| vocabulary::near_miss(iri).is_some_and(|term| term.ends_with("#equals"));
            let found = standard(self.named_vocabulary).or_else(|| standard(self.bound_vocabulary.as_deref()));
            if let Some(iri) = found.filter(|iri| is_term(iri) || is_slip(iri)) {
                return self.builder.intern(&iri);
            }
        }
        match escape(iri) {
            None => self.builder.intern(iri),
            Some(escaped) => {
                let is_new = self.builder.ontology.terms.names.find(&escaped).is_none();
                let name = self.builder.intern(&escaped);
                if is_new {
                    self.builder.note(Fault::Escaped, Site::Term(self.place(0), Node::Name(name)));
                }
                name
            }
        }
    }

    /// Ends the document, and finds the header among its triples.
    pub fn finish(mut self) -> Header {
        let (mut ontologies, mut versions, mut cited) = (Vec::new(), Vec::new(), FxHashSet::default());
        for triple in &self.triples[self.start..] {
            match (self.builder.word(triple.predicate), triple.object) {
                (Word::Predicate(Predicate::Type), class)
                    if self.builder.word_of(class) == Word::Type(Type::Ontology) =>
                {
                    ontologies.push(triple.subject);
                }
                (Word::Predicate(Predicate::Version), Node::Name(version)) => versions.push(version),
                (Word::Predicate(Predicate::Imports), Node::Name(import)) => {
                    self.header.imports.push((import, triple.place));
                    cited.extend((triple.object != triple.subject).then_some(triple.object));
                }
                _ => {}
            }
        }
        // OWL 1 also types the ontologies that it imports, and a file may be several ontologies joined.
        let mut described = FxHashSet::default();
        if ontologies.iter().any(|ontology| cited.contains(ontology)) {
            let is_more = |triple: &&Triple| self.builder.word_of(triple.object) != Word::Type(Type::Ontology);
            let subjects = self.triples[self.start..].iter().filter(is_more).map(|triple| triple.subject);
            described.extend(subjects.filter(|subject| cited.contains(subject)));
        }
        ontologies.retain(|ontology| !cited.contains(ontology) || described.contains(ontology));
        ontologies.sort_by_key(|ontology| cited.contains(ontology));
        self.header.names.extend(ontologies.iter().filter_map(|ontology| ontology.name()).chain(versions.clone()));
        if let Some(&first) = ontologies.first() {
            let name = self.builder.name_of(first);
            let document = &mut self.builder.ontology.documents[self.header.document as usize];
            (document.name, document.version) = (name, versions.first().copied());
        }
        self.header
    }
}

/// The IRI with the characters that no syntax could write percent-encoded, if it has any.
pub fn escape(iri: &str) -> Option<String> {
    let is_illegal =
        |byte: u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\' | 0x7F);
    if !iri.bytes().fold(false, |found, byte| found | is_illegal(byte)) {
        return None;
    }
    let mut escaped = String::new();
    for character in iri.chars() {
        match u8::try_from(character) {
            Ok(byte) if is_illegal(byte) => escaped.push_str(&format!("%{byte:02X}")),
            _ => escaped.push(character),
        }
    }
    Some(escaped)
}
