//! A set of triples over numbered nodes, sorted as the lines of N-Triples are.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt::Write;

use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use rayon::prelude::*;

use super::Export;
use super::mapping::map_to_triples;

pub const XSD_STRING: &str = oxrdf::vocab::xsd::STRING.as_str();

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Iri(&'a str),
    /// A blank node that needs its label: an anonymous individual, or a part that an annotation refers to.
    Labelled(Box<str>),
    /// A blank node of an expression, a list or an axiom. It is the object of at most one triple.
    Part(Box<str>),
    Literal(Box<Literal<'a>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal<'a> {
    pub lexical: Cow<'a, str>,
    pub datatype: &'a str,
    pub language: &'a str,
}

/// Its nodes are numbered in the order of their spellings.
pub struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    sorted: Vec<Spelling<'a>>,
    pub triples: Vec<[u32; 3]>,
}

/// How N-Triples spells a node. An IRI's text is borrowed, so its brackets are left off.
struct Spelling<'a> {
    text: Cow<'a, str>,
    is_iri: bool,
    position: u32,
}

impl Spelling<'_> {
    fn parts(&self) -> [&str; 3] {
        if self.is_iri { ["<", &self.text, ">"] } else { ["", &self.text, ""] }
    }

    fn compare(&self, other: &Self) -> Ordering {
        let (left, right) = (self.text.as_bytes(), other.text.as_bytes());
        let shared = left.len().min(right.len());
        let next = |text: &[u8]| text.get(shared).copied().unwrap_or(b'>');
        match (self.is_iri, other.is_iri) {
            (true, true) => left[..shared].cmp(&right[..shared]).then_with(|| next(left).cmp(&next(right))),
            (true, false) => b"<"[..].cmp(right),
            (false, true) => left.cmp(b"<"),
            (false, false) => left.cmp(right),
        }
    }
}

impl<'a> Graph<'a> {
    pub fn new(export: &'a Export<'_>) -> Self {
        let (nodes, mut triples) = map_to_triples(export);
        let mut sorted: Vec<_> = nodes.par_iter().enumerate().map(|(i, node)| node.spelling(i as u32)).collect();
        sorted.par_sort_unstable_by(Spelling::compare);
        let (mut ranks, mut rank) = (vec![0; nodes.len()], 0);
        sorted.dedup_by(|next, last| {
            let is_same = next.compare(last).is_eq();
            rank += u32::from(!is_same);
            ranks[next.position as usize] = rank;
            is_same
        });
        triples.par_iter_mut().with_min_len(4096).for_each(|triple| *triple = triple.map(|node| ranks[node as usize]));
        triples.par_sort_unstable();
        triples.dedup();
        Self { nodes, sorted, triples }
    }

    pub fn node_count(&self) -> u32 {
        self.sorted.len() as u32
    }

    pub fn node(&self, node: u32) -> &Node<'a> {
        &self.nodes[self.sorted[node as usize].position as usize]
    }

    /// As N-Triples has it, in parts.
    pub fn spelling(&self, node: u32) -> [&str; 3] {
        self.sorted[node as usize].parts()
    }

    pub fn triples(&self) -> impl Iterator<Item = TripleRef<'_>> {
        self.triples.iter().filter_map(|triple| {
            let [subject, TermRef::NamedNode(predicate), object] = triple.map(|node| self.node(node).term()) else {
                return None;
            };
            let subject = match subject {
                TermRef::NamedNode(node) => NamedOrBlankNodeRef::from(node),
                TermRef::BlankNode(node) => node.into(),
                _ => return None,
            };
            Some(TripleRef::new(subject, predicate, object))
        })
    }
}

impl<'a> Node<'a> {
    fn term(&self) -> TermRef<'_> {
        match self {
            Self::Iri(iri) => NamedNodeRef::new_unchecked(iri).into(),
            Self::Labelled(label) | Self::Part(label) => BlankNodeRef::new_unchecked(label).into(),
            Self::Literal(literal) => match literal.language {
                "" => LiteralRef::new_typed_literal(&literal.lexical, NamedNodeRef::new_unchecked(literal.datatype)),
                language => LiteralRef::new_language_tagged_literal_unchecked(&literal.lexical, language),
            }
            .into(),
        }
    }

    fn spelling(&self, position: u32) -> Spelling<'a> {
        let text = match self {
            Self::Iri(iri) => encoded(iri),
            Self::Labelled(label) | Self::Part(label) => format!("_:{label}").into(),
            Self::Literal(literal) => literal.spelling(bracketed).into(),
        };
        Spelling { text, is_iri: matches!(self, Self::Iri(_)), position }
    }
}

impl Literal<'_> {
    pub fn spelling(&self, iri: impl Fn(&str) -> String) -> String {
        let mut text = String::from('"');
        for c in self.lexical.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => text.extend(c.escape_default()),
                _ if c.is_control() => _ = write!(text, "\\u{:04X}", c as u32),
                _ => text.push(c),
            }
        }
        match (self.language, self.datatype) {
            ("", XSD_STRING) => text + "\"",
            ("", datatype) => text + "\"^^" + &iri(datatype),
            (language, _) => text + "\"@" + language,
        }
    }
}

/// An IRI in angle brackets. What no IRI may contain is percent-encoded, so that it cannot end the IRI early.
pub fn bracketed(iri: &str) -> String {
    ["<", &encoded(iri), ">"].concat()
}

pub fn encoded(iri: &str) -> Cow<'_, str> {
    let is_illegal = |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{'..=b'}' | b'^' | b'`' | b'\\' | 0x7F);
    if !iri.bytes().fold(false, |found, byte| found | is_illegal(byte)) {
        return Cow::Borrowed(iri);
    }
    let encode = |c: char| if c.is_ascii() && is_illegal(c as u8) { format!("%{:02X}", c as u8) } else { c.into() };
    iri.chars().map(encode).collect()
}
