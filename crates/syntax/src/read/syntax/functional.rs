//! OWL 2 functional syntax. Only the brackets are checked here.

use super::batch::TermId;
use super::chunks::Syntax;
use super::prefixes::Prefixes;
use super::scanner::{ByteSet, Parsed, Scanner};
use super::{Batch, Keyword, Token};

const WORD: ByteSet = ByteSet::visible_except(b"()<>=\"");

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Prefixes,
    Axioms,
    End,
}

#[derive(Clone, PartialEq)]
pub struct Functional {
    prefixes: Prefixes,
    part: Part,
    skip_remarks: bool,
}

impl Syntax for Functional {
    fn items(&mut self, scanner: &mut Scanner<'_>, until: usize, batch: &mut Batch) -> Parsed<()> {
        loop {
            scanner.skip_space_and_comments();
            if scanner.position >= until {
                return Ok(());
            }
            match self.part {
                Part::Prefixes if scanner.eat("Prefix") => self.prefix(scanner, batch)?,
                Part::Prefixes => self.header(scanner, batch)?,
                Part::Axioms if scanner.eat(")") => self.part = Part::End,
                Part::Axioms => self.axiom(scanner, batch)?,
                Part::End => return Err(scanner.expected("nothing after the `)` that ends the ontology")),
            }
        }
    }

    fn seems_to_start(&self, _: &str, line: &str) -> bool {
        line.trim_ascii_start().split('(').next().and_then(Keyword::find).is_some_and(Keyword::is_axiom)
    }

    fn missing(&self) -> Option<String> {
        (self.part != Part::End).then(|| "the `)` that ends the ontology".to_owned())
    }
}

impl Functional {
    pub fn new(base: &str, skip_remarks: bool) -> Self {
        Self { prefixes: Prefixes::standard(base), part: Part::Prefixes, skip_remarks }
    }

    fn prefix(&mut self, scanner: &mut Scanner<'_>, batch: &mut Batch) -> Parsed<()> {
        punctuation(scanner, "(")?;
        let prefix = scanner.take_all(&WORD).trim_end_matches(':');
        punctuation(scanner, "=")?;
        self.prefixes.bind(prefix, &scanner.iri()?, scanner.line(), batch);
        punctuation(scanner, ")")
    }

    /// The ontology's IRI and version become a form of their own.
    fn header(&mut self, scanner: &mut Scanner<'_>, batch: &mut Batch) -> Parsed<()> {
        batch.tokens.push(Token::Open(Keyword::Ontology, scanner.line()));
        scanner.expect("Ontology")?;
        punctuation(scanner, "(")?;
        while !matches!(scanner.peek(), Some(b')') | None) && keyword_length(scanner).is_none() {
            let name = self.name(scanner, batch)?;
            batch.leaf(name);
            scanner.skip_space_and_comments();
        }
        batch.tokens.push(Token::Close);
        self.part = Part::Axioms;
        Ok(())
    }

    pub fn axiom(&self, scanner: &mut Scanner<'_>, batch: &mut Batch) -> Parsed<()> {
        let length = keyword_length(scanner).ok_or_else(|| scanner.expected("an axiom"))?;
        self.form(scanner, length, batch, true)
    }

    /// `length` is that of its keyword.
    fn form(&self, scanner: &mut Scanner<'_>, length: usize, batch: &mut Batch, outermost: bool) -> Parsed<()> {
        // Only an axiom's line is ever reported.
        let (mark, line) = (batch.mark(), if outermost { scanner.line() } else { 0 });
        let keyword = match scanner.take(length) {
            "" => Keyword::Group,
            word => Keyword::parse(word, scanner)?,
        };
        batch.tokens.push(Token::Open(keyword, line));
        punctuation(scanner, "(")?;
        scanner.enter()?;
        while !scanner.eat(")") {
            if let Some(length) = keyword_length(scanner) {
                self.form(scanner, length, batch, false)?;
            } else {
                let term = self.term(scanner, batch)?;
                batch.leaf(term);
            }
            scanner.skip_space_and_comments();
        }
        scanner.leave();
        batch.tokens.push(Token::Close);
        if keyword == Keyword::Annotation && !outermost && self.skip_remarks {
            batch.rewind(mark);
        }
        Ok(())
    }

    fn term(&self, scanner: &mut Scanner<'_>, batch: &mut Batch) -> Parsed<TermId> {
        match scanner.peek() {
            Some(b'"') => {
                let lexical = scanner.string("\"", true)?;
                scanner.skip_space_and_comments();
                if scanner.eat("^^") {
                    scanner.skip_space_and_comments();
                    let datatype = self.name(scanner, batch)?;
                    return Ok(batch.typed(&lexical, datatype));
                }
                Ok(batch.plain(&lexical, if scanner.eat("@") { scanner.language()? } else { "" }))
            }
            Some(b'0'..=b'9') => Ok(batch.plain(scanner.take_all(&WORD), "")),
            _ if scanner.eat("_:") => Ok(batch.labelled(scanner.take_all(&WORD))),
            _ => self.name(scanner, batch),
        }
    }

    fn name(&self, scanner: &mut Scanner<'_>, batch: &mut Batch) -> Parsed<TermId> {
        if scanner.peek() == Some(b'<') {
            return Ok(batch.reference(&self.prefixes.base, &scanner.iri()?));
        }
        let word = scanner.take_all(&WORD);
        let Some(colon) = word.bytes().position(|byte| byte == b':') else {
            scanner.position -= word.len();
            return Err(scanner.expected("an IRI, a prefixed name or `)`"));
        };
        self.prefixes.expand(&word[..colon], &word[colon + 1..], scanner, batch)
    }
}

/// If a form comes next. A bare bracket starts one too.
fn keyword_length(scanner: &Scanner<'_>) -> Option<usize> {
    let bytes = scanner.bytes();
    let length = bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    bytes[length..].trim_ascii_start().starts_with(b"(").then_some(length)
}

fn punctuation(scanner: &mut Scanner<'_>, mark: &str) -> Parsed<()> {
    scanner.skip_space_and_comments();
    scanner.expect(mark)?;
    scanner.skip_space_and_comments();
    Ok(())
}
