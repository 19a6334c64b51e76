//! A position in a text, and the tokens that Turtle, functional syntax and JSON share.

use std::borrow::Cow;

use super::{Failure, line_at};
use crate::read::limits::{self, Limit};

pub type Parsed<T> = Result<T, Box<SyntaxError>>;

/// It has an offset and no line, since a chunk does not know on which line it starts.
#[derive(Debug)]
pub struct SyntaxError {
    offset: usize,
    failure: Failure,
}

impl SyntaxError {
    pub fn locate(self, text: &str) -> Failure {
        let line = line_at(text.as_bytes(), self.offset.min(text.trim_ascii_end().len()));
        self.on_line(line)
    }

    pub fn on_line(self, line: u32) -> Failure {
        match self.failure {
            Failure::Unreadable { cause, remedy, .. } => Failure::Unreadable { line, cause, remedy },
            Failure::Limit(_, limit) => Failure::Limit(line, limit),
            stopped => stopped,
        }
    }
}

pub struct Scanner<'a> {
    text: &'a str,
    pub position: usize,
    /// There are `line` line ends between the start and `counted`.
    counted: usize,
    line: u32,
    depth: usize,
}

/// Which bytes can be part of a token.
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// Every byte above the space but these.
    pub const fn visible_except(excluded: &[u8]) -> Self {
        let mut set = [false; 256];
        let mut index = b' ' as usize + 1;
        while index < 256 {
            set[index] = true;
            index += 1;
        }
        index = 0;
        while index < excluded.len() {
            set[excluded[index] as usize] = false;
            index += 1;
        }
        Self(set)
    }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position, counted: position, line: 0, depth: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.position]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        self.position += length;
        &self.text[self.position - length..self.position]
    }

    /// The set must hold all bytes outside ASCII or none.
    #[inline]
    pub fn take_all(&mut self, set: &ByteSet) -> &'a str {
        let bytes = self.bytes();
        self.take(bytes.iter().position(|&byte| !set.0[byte as usize]).unwrap_or(bytes.len()))
    }

    /// The text up to `end`, which is passed too.
    pub fn take_through(&mut self, end: &str) -> Parsed<&'a str> {
        let Some(length) = memchr::memmem::find(self.bytes(), end.as_bytes()) else {
            return Err(self.error(format!("the file ends before the `{end}` that closes this"), TRUNCATED));
        };
        Ok(&self.take(length + end.len())[..length])
    }

    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.bytes().starts_with(token.as_bytes());
        self.position += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    #[inline]
    pub fn skip_space(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\t')) {
            self.position += 1;
        }
    }

    /// Joined files can have a byte-order mark in the middle, so that is space too.
    #[inline]
    pub fn skip_space_and_comments(&mut self) {
        loop {
            self.skip_space();
            match self.peek() {
                Some(b'#') => self.position += memchr::memchr(b'\n', self.bytes()).unwrap_or(self.bytes().len()),
                Some(0xEF) if self.eat("\u{FEFF}") => {}
                _ => return,
            }
        }
    }

    /// The number of line ends since the start.
    pub fn line(&mut self) -> u32 {
        if let Some(uncounted) = self.text.as_bytes().get(self.counted..self.position) {
            // Most stretches are too short for memchr to pay, and sums of bytes are vectorised.
            let count = |run: &[u8]| run.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
            self.line += uncounted.chunks(128).map(|run| u32::from(count(run))).sum::<u32>();
            self.counted = self.position;
        }
        self.line
    }

    /// Goes one level of nesting down.
    #[inline]
    pub fn enter(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            Err(self.fail(Failure::Limit(0, Limit::Nesting(limits::NESTING))))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    #[cold]
    pub fn fail(&self, failure: Failure) -> Box<SyntaxError> {
        Box::new(SyntaxError { offset: self.position, failure })
    }

    #[cold]
    pub fn error(&self, cause: impl Into<String>, remedy: &'static str) -> Box<SyntaxError> {
        self.fail(Failure::new(0, format!("syntax error: {}", cause.into()), remedy))
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Box<SyntaxError> {
        let word: String = self.rest().chars().take_while(|c| !c.is_ascii_whitespace()).take(40).collect();
        match word.chars().next() {
            None if self.rest().trim_ascii().is_empty() => {
                self.error(format!("the file ends before {what}"), TRUNCATED)
            }
            None => self.error(format!("expected {what}, found white space"), ""),
            Some(odd) if is_typographic(odd) || odd.is_control() => self.error(
                format!("expected {what}, found the character U+{:04X}", odd as u32),
                "Retype it as plain text.",
            ),
            Some(_) => self.error(format!("expected {what}, found `{word}`"), ""),
        }
    }

    /// `<…>`, perhaps relative.
    pub fn iri(&mut self) -> Parsed<Cow<'a, str>> {
        const IRI: ByteSet = ByteSet::visible_except(b"<>\"\\");
        self.expect("<")?;
        let mut iri = Cow::Borrowed(self.take_all(&IRI));
        while self.bytes().starts_with(b"\\u") || self.bytes().starts_with(b"\\U") {
            iri.to_mut().push(self.escape()?);
            iri.to_mut().push_str(self.take_all(&IRI));
        }
        if self.eat(">") { Ok(iri) } else { Err(self.expected("the `>` that ends the IRI")) }
    }

    /// A string in `quote`s, which are one character or three.
    pub fn string(&mut self, quote: &str, multiline: bool) -> Parsed<Cow<'a, str>> {
        let start = self.position;
        self.expect(quote)?;
        let mut string = Cow::Borrowed("");
        while let Some(length) = memchr::memchr3(quote.as_bytes()[0], b'\\', b'\n', self.bytes()) {
            string += self.take(length);
            match self.peek() {
                Some(b'\\') => string.to_mut().push(self.escape()?),
                Some(b'\n') if !multiline => break,
                _ if self.eat(quote) => return Ok(string),
                _ => string += self.take(1),
            }
        }
        self.position = start;
        Err(self.error("the string that starts here is not closed", "Close it, and write a quote inside it as `\\\"`."))
    }

    fn escape(&mut self) -> Parsed<char> {
        let code = |digits: usize| {
            let hex = self.rest().get(2..2 + digits).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            Some((u32::from_str_radix(hex, 16).ok()?, 2 + digits))
        };
        let found = match self.bytes().get(1) {
            Some(b'u') => code(4),
            Some(b'U') => code(8),
            Some(letter) => {
                let index = b"tbnrf\"'\\/".iter().position(|known| known == letter);
                index.map(|index| (b"\t\x08\n\r\x0C\"'\\/"[index].into(), 2))
            }
            None => None,
        };
        let Some((character, length)) = found.and_then(|(code, length)| match char::from_u32(code) {
            Some(character) => Some((character, length)),
            None => surrogate_pair(self.rest()).map(|character| (character, 12)),
        }) else {
            return Err(self.expected("an escape such as `\\n`, `\\\\` or `\\u00E9`"));
        };
        self.position += length;
        Ok(character)
    }

    /// The tag after an `@`.
    pub fn language(&mut self) -> Parsed<&'a str> {
        if !self.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) {
            return Err(self.expected("a language tag"));
        }
        Ok(self.take(self.bytes().iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'-').count()))
    }
}

const TRUNCATED: &str = "The file may be truncated: download or save it again.";

/// The spaces and quotes that word processors put in.
pub fn is_typographic(character: char) -> bool {
    character.is_whitespace() || "“”‘’\u{200B}".contains(character)
}

/// Java tools write a character beyond U+FFFF as two escapes.
fn surrogate_pair(text: &str) -> Option<char> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    char::decode_utf16([unit(0)?, unit(6)?]).next()?.ok()
}
