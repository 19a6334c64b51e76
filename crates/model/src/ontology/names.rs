//! Interned IRIs and blank nodes.

use std::sync::LazyLock;

use crate::index::{Index, hash};

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";
pub const METAMODEL: &str = "urn:metaowl:metamodel#";

/// An IRI, or a blank node. The text of a blank node starts with `_:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub u32);

/// Declares the names that every table starts with, as constants that can be matched on.
macro_rules! well_known {
    ($($constant:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }
        impl Name { $(pub const $constant: Name = Name(Position::$constant as u32);)* }
        const WELL_KNOWN: &[(&str, &str)] = &[$(($namespace, $local),)*];
    };
}

well_known! {
    THING = OWL "Thing",
    NOTHING = OWL "Nothing",
    TOP_OBJECT_PROPERTY = OWL "topObjectProperty",
    BOTTOM_OBJECT_PROPERTY = OWL "bottomObjectProperty",
    TOP_DATA_PROPERTY = OWL "topDataProperty",
    BOTTOM_DATA_PROPERTY = OWL "bottomDataProperty",
    LITERAL = RDFS "Literal",
    LABEL = RDFS "label",
    STRING = XSD "string",
    LANG_STRING = RDF "langString",
    EQUALS = METAMODEL "equals",
    INSTANCE_OF = METAMODEL "instanceOf",
    SUB_CLASS_OF = METAMODEL "subClassOf",
    CATEGORIZES = METAMODEL "categorizes",
    PARTITIONS = METAMODEL "partitions",
    POWERTYPE_OF = METAMODEL "powertypeOf",
    SEMANTICS = METAMODEL "semantics",
    LEVEL = METAMODEL "level",
    META_CLASS = METAMODEL "MetaClass",
    SORT_CLASS = METAMODEL "Class",
    SORT_PROPERTY = METAMODEL "Property",
    SORT_INDIVIDUAL = METAMODEL "Individual",
}

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is asked of so many names that reading their text would take the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Namespace {
    Blank,
    Reserved,
    Metamodel,
    Other,
}

impl Namespace {
    fn of(iri: &str) -> Self {
        match () {
            () if iri.starts_with("_:") => Self::Blank,
            () if iri.starts_with(METAMODEL) => Self::Metamodel,
            () if [OWL, RDF, RDFS, XSD].iter().any(|namespace| iri.starts_with(namespace)) => Self::Reserved,
            () => Self::Other,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Names {
    text: String,
    /// Name `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    namespaces: Vec<Namespace>,
    index: Index,
    /// Sorted.
    hidden: Vec<Name>,
}

/// Each question starts several tables.
static FIRST_NAMES: LazyLock<Names> = LazyLock::new(|| {
    let (text, namespaces, index, hidden) = Default::default();
    let mut names = Names { text, bounds: vec![0], namespaces, index, hidden };
    for (namespace, local) in WELL_KNOWN {
        names.intern(&format!("{namespace}{local}"));
    }
    names
});

impl Default for Names {
    fn default() -> Self {
        FIRST_NAMES.clone()
    }
}

impl Names {
    pub(super) fn reserve(&mut self, names: usize) {
        let _ = self.text.try_reserve(names.saturating_mul(16)).and(self.bounds.try_reserve(names));
    }

    pub fn intern(&mut self, iri: &str) -> Name {
        let hash = hash(iri);
        self.find_hashed(iri, hash).unwrap_or_else(|| {
            let name = Name(self.len() as u32);
            self.text.push_str(iri);
            self.bounds.push(self.text.len());
            self.namespaces.push(Namespace::of(iri));
            self.index.insert(hash, name.0);
            name
        })
    }

    #[inline]
    pub fn find(&self, iri: &str) -> Option<Name> {
        self.find_hashed(iri, hash(iri))
    }

    #[inline]
    fn find_hashed(&self, iri: &str, hash: u32) -> Option<Name> {
        self.index.find(hash, |number| self.get(Name(number)) == iri).map(Name)
    }

    /// Like [`Self::find`] for each. It takes each step for all of them, so that their waits for memory overlap.
    pub fn find_all(&self, iris: &[&str]) -> Vec<Option<Name>> {
        let hashes: Vec<_> = iris.iter().map(hash).collect();
        let mut found: Vec<_> = hashes.iter().map(|&hash| self.index.find(hash, |_| true).map(Name)).collect();
        let texts: Vec<_> = found.iter().map(|name| name.map_or("", |name| self.get(name))).collect();
        for ((name, text), &iri) in found.iter_mut().zip(texts).zip(iris) {
            if name.is_some() && text != iri {
                *name = self.find(iri);
            }
        }
        found
    }

    /// A blank node that is used nowhere yet. It can also serve as a fresh class or property.
    pub fn fresh(&mut self) -> Name {
        self.intern(&format!("_:#{}", self.len()))
    }

    #[inline]
    pub fn get(&self, name: Name) -> &str {
        &self.text[self.bounds[name.index()]..self.bounds[name.index() + 1]]
    }

    pub fn is_blank(&self, name: Name) -> bool {
        self.namespaces[name.index()] == Namespace::Blank
    }

    /// Whether it is in the namespace of OWL, RDF, RDFS or XSD.
    pub fn is_reserved(&self, name: Name) -> bool {
        self.namespaces[name.index()] == Namespace::Reserved
    }

    pub fn is_metamodel(&self, name: Name) -> bool {
        self.namespaces[name.index()] == Namespace::Metamodel
    }

    /// Marks a name as a theory's, which keeps it out of hierarchies and exports.
    pub fn hide(&mut self, name: Name) {
        if let Err(position) = self.hidden.binary_search(&name) {
            self.hidden.insert(position, name);
        }
    }

    pub fn is_hidden(&self, name: Name) -> bool {
        self.hidden.binary_search(&name).is_ok()
    }

    #[expect(clippy::len_without_is_empty, reason = "the well-known names are always there")]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_share_a_hash_are_found_apart() {
        let (mut first_with, mut names) = (rustc_hash::FxHashMap::default(), Names::default());
        let mut iris = (0..).map(|number| format!("urn:t#{number}"));
        let (a, b) = iris.find_map(|iri| Some((first_with.insert(hash(&iri), iri.clone())?, iri))).unwrap();
        let first = Some(names.intern(&a));
        assert_eq!(names.find_all(&[&a, &b, ""]), [first, None, None]);
        let second = Some(names.intern(&b));
        assert_eq!(names.find_all(&[&b, &a]), [second, first]);
    }
}
