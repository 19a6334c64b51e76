//! What a parser makes of a stretch of text. A batch owns its text and refers to no table, so many can be filled at once.

use std::ops::Range;

use metaowl_model::index::hash;
use metaowl_model::ontology::EntityKind;
use oxiri::Iri;

use super::Keyword;
use crate::read::faults::Explained;

/// A position in [`Batch::terms`].
pub type TermId = u32;

#[derive(Clone, Debug)]
pub enum Term {
    Iri(Range<usize>),
    /// A blank node with a label.
    Labelled(Range<usize>),
    /// A blank node that is mentioned only here.
    Fresh,
    /// The lexical form, with the datatype, which is an earlier term.
    Typed(Range<usize>, TermId),
    /// The lexical form, and the end of the language tag that follows it. The tag may be empty.
    Plain(Range<usize>, usize),
}

/// A piece of a functional form, such as `SubClassOf(a b)`.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// With its line.
    Open(Keyword, u32),
    /// OWL/XML says which kind of entity each IRI is.
    Leaf(TermId, Option<EntityKind>),
    Close,
}

impl Token {
    /// What it adds to the depth.
    pub fn nesting(&self) -> i32 {
        match self {
            Self::Open(..) => 1,
            Self::Leaf(..) => 0,
            Self::Close => -1,
        }
    }
}

#[derive(Debug, Default)]
pub struct Batch {
    pub text: String,
    pub terms: Vec<Term>,
    /// Each with its line.
    pub triples: Vec<([TermId; 3], u32)>,
    /// Whole forms.
    pub tokens: Vec<Token>,
    /// A prefix, its namespace and its line.
    pub prefixes: Vec<(String, String, u32)>,
    /// A repair or a doubt, what it is about, and its line.
    pub faults: Vec<(Explained, String, u32)>,
    /// The line that this batch calls 0.
    pub first_line: u32,
    /// By a hash of their ends: IRIs that may come again. An entry may be stale, so its text is compared.
    recent: Vec<TermId>,
}

/// The entries of [`Batch::recent`], as a power of two.
const RECENT_BITS: u32 = 10;

/// A state of a batch to go back to.
pub struct Mark(usize, usize, usize);

impl Batch {
    fn push(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        (self.terms.len() - 1) as TermId
    }

    fn store(&mut self, first: &str, second: &str) -> Range<usize> {
        let start = self.text.len();
        self.text.push_str(first);
        self.text.push_str(second);
        start..self.text.len()
    }

    /// Most mentions repeat a recent one, and share its term. That spares them the look-up among all names.
    pub fn iri(&mut self, namespace: &str, local: &str) -> TermId {
        let end = if local.is_empty() { namespace } else { local }.as_bytes();
        let slot = (hash(&end[end.len().saturating_sub(16)..]) >> (u32::BITS - RECENT_BITS)) as usize;
        self.recent.resize(1 << RECENT_BITS, 0);
        if let Some(Term::Iri(span)) = self.terms.get(self.recent[slot] as usize)
            && span.len() == namespace.len() + local.len()
            && let Some(start) = self.text.as_bytes()[span.clone()].strip_suffix(local.as_bytes())
            && start == namespace.as_bytes()
        {
            return self.recent[slot];
        }
        let span = self.store(namespace, local);
        self.recent[slot] = self.push(Term::Iri(span));
        self.recent[slot]
    }

    /// An IRI that may be relative.
    pub fn reference(&mut self, base: &str, reference: &str) -> TermId {
        if is_absolute(reference) {
            self.iri(reference, "")
        } else if reference.starts_with('#') {
            self.iri(without_fragment(base), reference)
        } else {
            self.iri(&resolve(base, reference), "")
        }
    }

    pub fn labelled(&mut self, label: &str) -> TermId {
        let span = self.store(label, "");
        self.push(Term::Labelled(span))
    }

    pub fn fresh(&mut self) -> TermId {
        self.push(Term::Fresh)
    }

    pub fn typed(&mut self, lexical: &str, datatype: TermId) -> TermId {
        let span = self.store(lexical, "");
        self.push(Term::Typed(span, datatype))
    }

    pub fn plain(&mut self, lexical: &str, language: &str) -> TermId {
        let span = self.store(lexical, language);
        self.push(Term::Plain(span.start..span.start + lexical.len(), span.end))
    }

    pub fn triple(&mut self, subject: TermId, predicate: TermId, object: TermId, line: u32) {
        self.triples.push(([subject, predicate, object], line));
    }

    pub fn leaf(&mut self, term: TermId) {
        self.tokens.push(Token::Leaf(term, None));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.text.len(), self.terms.len(), self.tokens.len())
    }

    /// Forgets the terms and tokens since the mark.
    pub fn rewind(&mut self, Mark(text, terms, tokens): Mark) {
        self.text.truncate(text);
        self.terms.truncate(terms);
        self.tokens.truncate(tokens);
    }

    /// Empties the batch, and keeps its memory.
    pub fn clear(&mut self) {
        self.rewind(Mark(0, 0, 0));
        self.triples.clear();
        self.prefixes.clear();
        self.faults.clear();
    }
}

pub fn is_absolute(reference: &str) -> bool {
    let mut rest = reference.bytes().skip_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte));
    reference.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.next() == Some(b':')
}

fn without_fragment(iri: &str) -> &str {
    memchr::memchr(b'#', iri.as_bytes()).map_or(iri, |end| &iri[..end])
}

/// Resolves a reference against an absolute IRI.
pub fn resolve(base: &str, reference: &str) -> String {
    if is_absolute(reference) {
        return reference.to_owned();
    }
    Iri::parse_unchecked(without_fragment(base)).resolve_unchecked(reference).into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_equal_iris_share_a_term() {
        let mut batch = Batch::default();
        let (start, first) = (batch.mark(), batch.iri("urn:a#", "x"));
        assert_eq!(batch.iri("urn:a#", "x"), first);
        assert_ne!(batch.iri("urn:b#", "x"), first);
        // What has taken the place of a forgotten term is not mistaken for it.
        batch.rewind(start);
        let others = [batch.iri("urn:b#", "y"), batch.labelled("urn:b#x")];
        assert!(!others.contains(&batch.iri("urn:b#", "x")));
    }
}
