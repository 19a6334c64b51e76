//! The ontology as the user wrote it: OWL 2's structural model, interned, with a place for each axiom.

mod annotated;
mod axiom;
mod diagnostic;
mod expression;
mod inferred;
mod mapping;
mod names;
mod rename;
mod signature;
mod terms;
mod theories;
mod transplant;

pub use annotated::{Annotated, Remark, Remarks, Topic};
pub use axiom::{Axiom, Characteristic, EntityKind, Rule, RuleAtom, RuleTerm};
pub use diagnostic::{Diagnostic, Severity};
pub use expression::{Bound, Class, ClassExpr, Literal, LiteralData, Range, RangeExpr, Role};
pub use mapping::Mapping;
pub use names::{METAMODEL, Name, Names, OWL, RDF, RDFS, SWRL, SWRLB, XSD};
pub use rename::Renaming;
pub use terms::Terms;
pub use theories::THEORY;
pub use transplant::{SHARED_BLANK, Transplant};

/// What it means for an individual to be linked to a class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Semantics {
    /// Nothing: this is plain OWL 2.
    Punning,
    /// The individual is the object that has the class's members.
    Hilog,
    /// The individual is the well-founded set of the class's members.
    #[default]
    Set,
}

impl std::fmt::Display for Semantics {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Punning => "punning",
            Self::Hilog => "hilog",
            Self::Set => "set",
        })
    }
}

/// A line of a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// An index into [`Ontology::documents`].
    pub document: u32,
    /// Counted from 1.
    pub line: u32,
}

/// How an axiom came to be in the ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user wrote it.
    Stated,
    /// It spells out what the statement with this index means, and an explanation shows that one instead.
    Restates(u32),
    /// It follows from how names are used or from the semantics, so no explanation blames it.
    Implied,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub axiom: Axiom,
    pub place: Place,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AnnotationValue {
    Name(Name),
    Literal(Literal),
}

/// An annotation assertion. One on an ontology has the ontology's name as its subject.
#[derive(Clone, Copy, Debug)]
pub struct Annotation {
    pub subject: Name,
    pub property: Name,
    pub value: AnnotationValue,
    pub place: Place,
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// What messages call it: the path as the user gave it, or a URL.
    pub label: String,
    /// The ontology's IRI, or a blank node for an unnamed one with annotations.
    pub name: Option<Name>,
    pub version: Option<Name>,
    /// The text, if this is the first document and is in OBO. Writing OBO starts from it.
    pub obo: Option<std::sync::Arc<str>>,
    /// Prefix names without the colon, and their namespaces.
    pub prefixes: Vec<(String, String)>,
    /// The imports that were not found.
    pub unmet_imports: Vec<Name>,
    /// SQWRL queries. They have the form of rules but assert nothing, and are kept only to be written back.
    pub queries: Vec<Statement>,
    /// The file, if it was read from one.
    pub path: Option<std::path::PathBuf>,
    /// Whether it was read only because another imports it.
    pub is_import: bool,
    /// The documents that it imports directly.
    pub imports: Vec<u32>,
    /// The entities that it declares after another document has, for which it has no statement.
    pub redeclared: Vec<Name>,
    /// For an alignment, the mappings that are axioms.
    pub mappings: Option<std::sync::Arc<[Mapping]>>,
}

impl Document {
    /// Whether this is its label, or any path to its file.
    pub fn is_called(&self, name: &std::path::Path) -> bool {
        let real = |path: &std::path::Path| path.canonicalize().ok();
        name == std::path::Path::new(&self.label)
            || self.path.as_deref().and_then(real).is_some_and(|own| real(name) == Some(own))
    }
}

pub const STANDARD_PREFIXES: [(&str, &str); 7] = [
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", XSD),
    ("swrl", SWRL),
    ("swrlb", SWRLB),
    ("metamodel", METAMODEL),
];

/// The union of some documents and their imports.
///
/// Once read, every named entity has exactly one [`Axiom::Declaration`] for each of its kinds, stated or implied.
/// OWL's built-in entities have none.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub terms: Terms,
    pub statements: Vec<Statement>,
    pub annotations: Vec<Annotation>,
    pub documents: Vec<Document>,
}

impl Ontology {
    pub fn axioms(&self) -> impl Iterator<Item = &Axiom> + Clone {
        self.statements.iter().map(|statement| &statement.axiom)
    }

    /// The declared entities of one kind.
    pub fn entities(&self, kind: EntityKind) -> impl Iterator<Item = Name> {
        self.axioms().filter_map(move |axiom| match axiom {
            Axiom::Declaration(declared, name) if *declared == kind => Some(*name),
            _ => None,
        })
    }

    /// The documents' prefixes, then the standard ones. The first binding of a prefix stands.
    pub fn prefixes(&self) -> Vec<(&str, &str)> {
        let own = self.documents.iter().flat_map(|document| &document.prefixes);
        let mut prefixes = indexmap::IndexMap::new();
        for (prefix, namespace) in own.map(|(p, n)| (p.as_str(), n.as_str())).chain(STANDARD_PREFIXES) {
            prefixes.entry(prefix).or_insert(namespace);
        }
        prefixes.into_iter().collect()
    }

    /// A place as messages write it: `file:line`.
    pub fn locate(&self, place: Place) -> String {
        let label = self.documents.get(place.document as usize).map_or("", |document| &document.label);
        format!("{label}:{}", place.line)
    }
}
