//! The XML under RDF/XML and OWL/XML: tags, attributes and text, borrowed from the document where they can be.

use std::borrow::Cow;

use metaowl_model::ontology::RDF;

use super::Failure;
use super::entities::Entities;
use super::scanner::{ByteSet, Parsed, Scanner};
use crate::read::limits;

const NAME: ByteSet = ByteSet::visible_except(b"<>/=\"'&");

/// What comes before the root element.
pub struct Prolog {
    pub entities: Entities,
    /// The offset of the root.
    pub root: usize,
    /// Otherwise it is RDF/XML.
    pub is_owl_xml: bool,
}

impl Prolog {
    pub fn read(text: &str) -> Parsed<Self> {
        let mut scanner = Scanner::new(text, 0);
        let mut entities = Entities::default();
        while skip_miscellany(&mut scanner)? || scanner.bytes().starts_with(b"<!DOCTYPE") {
            if scanner.eat("<!DOCTYPE") {
                entities = Entities::read(&mut scanner)?;
            }
        }
        let root = scanner.position;
        let mut xml = Xml::new(&mut scanner, &entities);
        let name = xml.start_tag()?.local_name();
        let has = |wanted: &str| xml.attributes.iter().any(|(name, value)| name.ends_with(wanted) || value == wanted);
        let is_owl_xml = name == "Ontology" && !has(":about");
        if name.eq_ignore_ascii_case("html") {
            return Err(scanner.fail(web_page()));
        }
        if !is_owl_xml && name != "RDF" && !has(RDF) {
            let cause = format!("the file is XML with the root <{name}>, which is neither RDF/XML nor OWL/XML");
            return Err(scanner.fail(Failure::new(0, cause, "")));
        }
        Ok(Self { entities, root, is_owl_xml })
    }
}

pub fn web_page() -> Failure {
    Failure::new(
        1,
        "the file is an HTML page, not an ontology",
        "A download may have failed: fetch the raw file again.",
    )
}

/// Passes some space, or one comment or processing instruction, if any is next.
fn skip_miscellany(scanner: &mut Scanner<'_>) -> Parsed<bool> {
    let start = scanner.position;
    if scanner.eat("<!--") {
        scanner.take_through("-->")?;
    } else if scanner.eat("<?") {
        scanner.take_through("?>")?;
    } else {
        scanner.skip_space();
    }
    Ok(scanner.position > start)
}

#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub name: &'a str,
    /// Written `<name/>`.
    pub empty: bool,
}

impl<'a> Tag<'a> {
    pub fn local_name(&self) -> &'a str {
        self.name.bytes().position(|byte| byte == b':').map_or(self.name, |colon| &self.name[colon + 1..])
    }
}

pub enum Content<'a> {
    Text(Cow<'a, str>),
    /// A start tag is next.
    Element,
    End,
}

/// How far a document has been read.
#[derive(Clone, PartialEq)]
pub enum Root {
    Ahead,
    Open(String),
    Closed,
}

impl Root {
    pub fn of(tag: Tag<'_>) -> Self {
        if tag.empty { Self::Closed } else { Self::Open(tag.name.to_owned()) }
    }

    pub fn missing(&self) -> Option<String> {
        match self {
            Self::Open(name) => Some(format!("`</{name}>`")),
            _ => None,
        }
    }
}

pub struct Xml<'a, 'b> {
    pub scanner: &'b mut Scanner<'a>,
    /// Those of the last start tag.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
    entities: &'b Entities,
    /// The bytes that entities may still add, as of the offset `credited`.
    allowance: usize,
    credited: usize,
}

impl<'a, 'b> Xml<'a, 'b> {
    pub fn new(scanner: &'b mut Scanner<'a>, entities: &'b Entities) -> Self {
        let credited = scanner.position;
        Self { scanner, attributes: Vec::new(), entities, allowance: limits::ENTITY_ALLOWANCE, credited }
    }

    /// Moves to the next start tag that is the root or its child, unless that is at `until` or past it.
    pub fn next_item(&mut self, root: &mut Root, until: usize) -> Parsed<bool> {
        while self.scanner.position < until {
            if skip_miscellany(self.scanner)? {
                continue;
            }
            match root {
                Root::Open(name) if self.scanner.bytes().starts_with(b"</") => self.end_tag(name)?,
                Root::Closed => return Err(self.scanner.expected("nothing after the root element")),
                _ => return Ok(true),
            }
            *root = Root::Closed;
        }
        Ok(false)
    }

    pub fn start_tag(&mut self) -> Parsed<Tag<'a>> {
        if !self.scanner.eat("<") {
            return Err(self.scanner.expected("an XML element"));
        }
        let name = self.name()?;
        self.attributes.clear();
        loop {
            self.scanner.skip_space();
            let empty = self.scanner.eat("/>");
            if empty || self.scanner.eat(">") {
                return Ok(Tag { name, empty });
            }
            let attribute = (self.name()?, self.attribute_value()?);
            // Looking only so far back keeps a huge tag linear.
            if self.attributes.iter().rev().take(64).any(|(name, _)| *name == attribute.0) {
                return Err(self.scanner.error(format!("the attribute `{}` is given twice", attribute.0), ""));
            }
            self.attributes.push(attribute);
        }
    }

    #[inline]
    fn name(&mut self) -> Parsed<&'a str> {
        match self.scanner.take_all(&NAME) {
            "" => Err(self.scanner.expected("an XML name or the end of the tag")),
            name => Ok(name),
        }
    }

    fn attribute_value(&mut self) -> Parsed<Cow<'a, str>> {
        self.scanner.skip_space();
        self.scanner.expect("=")?;
        self.scanner.skip_space();
        let Some(quote @ (b'"' | b'\'')) = self.scanner.peek() else {
            return Err(self.scanner.expected("a quoted value"));
        };
        self.scanner.position += 1;
        let bytes = self.scanner.bytes();
        let value = match memchr::memchr3(quote, b'&', b'\n', bytes) {
            Some(length) if bytes[length] == quote => Cow::Borrowed(self.scanner.take(length)),
            _ => {
                let raw = self.scanner.take(memchr::memchr2(quote, b'<', bytes).unwrap_or(bytes.len()));
                Cow::Owned(self.expand(&raw.replace(['\n', '\t'], " "))?)
            }
        };
        self.scanner.expect(if quote == b'"' { "\"" } else { "'" })?;
        Ok(value)
    }

    fn expand(&mut self, raw: &str) -> Parsed<String> {
        self.allowance += limits::ENTITY_RATIO * (self.scanner.position - self.credited);
        self.credited = self.scanner.position;
        let mut text = String::with_capacity(raw.len() + 64);
        self.entities.expand(raw, &mut text, &mut self.allowance, 0).map_err(|failure| self.scanner.fail(failure))?;
        Ok(text)
    }

    fn end_tag(&mut self, name: &str) -> Parsed<()> {
        let start = self.scanner.position;
        if self.scanner.eat("</") && self.scanner.eat(name) {
            self.scanner.skip_space();
            if self.scanner.eat(">") {
                return Ok(());
            }
        }
        self.scanner.position = start;
        Err(self.scanner.expected(&format!("`</{name}>`")))
    }

    /// The next piece of an element that has not ended yet.
    pub fn content(&mut self, parent: Tag<'a>) -> Parsed<Content<'a>> {
        loop {
            return Ok(match self.scanner.bytes() {
                _ if parent.empty => Content::End,
                [] | [b'<', b'/', ..] => self.end_tag(parent.name).map(|()| Content::End)?,
                [b'<', b'!', ..] if self.scanner.eat("<![CDATA[") => {
                    Content::Text(self.scanner.take_through("]]>")?.into())
                }
                [b'<', b'!' | b'?', ..] if skip_miscellany(self.scanner)? => continue,
                [b'<', ..] => Content::Element,
                bytes => {
                    let raw = self.scanner.take(memchr::memchr(b'<', bytes).unwrap_or(bytes.len()));
                    Content::Text(if memchr::memchr(b'&', raw.as_bytes()).is_some() {
                        self.expand(raw)?.into()
                    } else {
                        raw.into()
                    })
                }
            });
        }
    }

    /// Moves to the next child of an element that holds no text, or else past its end.
    #[inline]
    pub fn next_child(&mut self, parent: Tag<'a>) -> Parsed<bool> {
        if parent.empty {
            return Ok(false);
        }
        loop {
            self.scanner.skip_space();
            match self.scanner.bytes() {
                [] | [b'<', b'/', ..] => return self.end_tag(parent.name).map(|()| false),
                [b'<', b'!' | b'?', ..] if skip_miscellany(self.scanner)? => {}
                _ => return Ok(true),
            }
        }
    }

    /// The text up to an element's end, or up to its first child, and whether there is such a child.
    #[inline]
    pub fn text(&mut self, parent: Tag<'a>) -> Parsed<(Cow<'a, str>, bool)> {
        let mut text = Cow::Borrowed("");
        if parent.empty {
            return Ok((text, false));
        }
        loop {
            match self.content(parent)? {
                Content::Text(more) => text += more,
                Content::Element => return Ok((text, true)),
                Content::End => return Ok((text, false)),
            }
        }
    }

    #[inline]
    pub fn attribute(&self, wanted: &str) -> Option<&Cow<'a, str>> {
        self.attributes.iter().find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }
}

/// The prefix that an attribute such as `xmlns:owl` binds.
pub fn bound_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    rest.strip_prefix(':').or(rest.is_empty().then_some(""))
}
