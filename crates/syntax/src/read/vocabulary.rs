//! The reserved names, and what each does in a triple.

use std::sync::LazyLock;

use metaowl_model::datatypes::ValueSet;
use metaowl_model::ontology::{Bound, Characteristic, EntityKind, METAMODEL, OWL, RDF, RDFS, SWRL, XSD};
use rustc_hash::FxHashMap;

/// What a name is to the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Ordinary,
    /// In a reserved namespace, which does not define it.
    Unknown,
    /// An entity that OWL or the `metamodel:` vocabulary provides.
    BuiltIn(EntityKind),
    /// `rdfs:Resource`.
    Resource,
    /// A class of RDF that has no meaning in OWL, such as `rdf:Bag`.
    InertClass,
    /// Any other name of RDF that has none, such as `rdf:value`.
    Inert,
    Predicate(Predicate),
    Part(Part),
    Type(Type),
}

/// The predicate of a triple that is an axiom, or is in a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    Type,
    SubClassOf,
    EquivalentClass,
    DisjointWith,
    DisjointUnionOf,
    HasKey,
    SubPropertyOf,
    EquivalentProperty,
    PropertyDisjointWith,
    InverseOf,
    Chain,
    Domain,
    Range,
    SameAs,
    DifferentFrom,
    Equals,
    MetaRule,
    Imports,
    Version,
}

/// The predicate of a triple that is part of an expression, a list, or an axiom of several triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    First,
    Rest,
    IntersectionOf,
    UnionOf,
    ComplementOf,
    OneOf,
    OnProperty,
    OnProperties,
    Some,
    All,
    HasValue,
    HasSelf,
    Count(Bound),
    QualifiedCount(Bound),
    OnClass,
    OnDataRange,
    OnDatatype,
    WithRestrictions,
    DatatypeComplementOf,
    Facet,
    Members,
    DistinctMembers,
    Source,
    AssertionProperty,
    Target,
    AnnotatedSource,
    AnnotatedProperty,
    AnnotatedTarget,
    Body,
    Head,
    ClassPredicate,
    PropertyPredicate,
    DataRange,
    BuiltIn,
    Argument1,
    Argument2,
    Arguments,
}

/// The object of an `rdf:type` triple that is not a class assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Declares(EntityKind),
    /// `rdf:Property`, and the like, which do not say which kind.
    Property,
    Characteristic(Characteristic),
    DeprecatedClass,
    DeprecatedProperty,
    Restriction,
    Ontology,
    List,
    Reification,
    AllDifferent,
    AllDisjointClasses,
    AllDisjointProperties,
    NegativeAssertion,
    Rule,
    Variable,
    BuiltIn,
    Atom(Atom),
}

impl Type {
    /// Whether a node of this type is an axiom of several triples.
    pub fn is_compound(self) -> bool {
        use Type::{AllDifferent, AllDisjointClasses, AllDisjointProperties, NegativeAssertion, Rule};
        matches!(self, AllDifferent | AllDisjointClasses | AllDisjointProperties | NegativeAssertion | Rule)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Class,
    DataRange,
    ObjectProperty,
    DataProperty,
    Same,
    Different,
    BuiltIn,
}

pub const NAMESPACES: [(&str, &str); 6] =
    [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD), ("swrl", SWRL), ("metamodel", METAMODEL)];

/// A namespace, some local names, and their meaning.
const WORDS: &[(&str, &str, Word)] = {
    use self::{Atom as A, Characteristic as C, EntityKind as K, Part as P, Predicate as Is, Type as T};
    use Word::{BuiltIn, Part, Predicate, Type};
    &[
        (RDF, "type", Predicate(Is::Type)),
        (RDFS, "subClassOf", Predicate(Is::SubClassOf)),
        (OWL, "equivalentClass", Predicate(Is::EquivalentClass)),
        (OWL, "disjointWith", Predicate(Is::DisjointWith)),
        (OWL, "disjointUnionOf", Predicate(Is::DisjointUnionOf)),
        (OWL, "hasKey", Predicate(Is::HasKey)),
        (RDFS, "subPropertyOf", Predicate(Is::SubPropertyOf)),
        (OWL, "equivalentProperty", Predicate(Is::EquivalentProperty)),
        (OWL, "propertyDisjointWith", Predicate(Is::PropertyDisjointWith)),
        (OWL, "inverseOf", Predicate(Is::InverseOf)),
        (OWL, "propertyChainAxiom", Predicate(Is::Chain)),
        (RDFS, "domain", Predicate(Is::Domain)),
        (RDFS, "range", Predicate(Is::Range)),
        (OWL, "sameAs", Predicate(Is::SameAs)),
        (OWL, "differentFrom", Predicate(Is::DifferentFrom)),
        (METAMODEL, "equals", Predicate(Is::Equals)),
        (RDFS, "metaModelling metamodelling", Predicate(Is::Equals)),
        (RDFS, "metaRule metarule MetaRule", Predicate(Is::MetaRule)),
        (OWL, "imports", Predicate(Is::Imports)),
        (OWL, "versionIRI", Predicate(Is::Version)),
        (RDF, "first", Part(P::First)),
        (RDF, "rest", Part(P::Rest)),
        (OWL, "intersectionOf", Part(P::IntersectionOf)),
        (OWL, "unionOf", Part(P::UnionOf)),
        (OWL, "complementOf", Part(P::ComplementOf)),
        (OWL, "oneOf", Part(P::OneOf)),
        (OWL, "onProperty", Part(P::OnProperty)),
        (OWL, "onProperties", Part(P::OnProperties)),
        (OWL, "someValuesFrom", Part(P::Some)),
        (OWL, "allValuesFrom", Part(P::All)),
        (OWL, "hasValue", Part(P::HasValue)),
        (OWL, "hasSelf", Part(P::HasSelf)),
        (OWL, "minCardinality", Part(P::Count(Bound::Min))),
        (OWL, "maxCardinality", Part(P::Count(Bound::Max))),
        (OWL, "cardinality", Part(P::Count(Bound::Exact))),
        (OWL, "minQualifiedCardinality", Part(P::QualifiedCount(Bound::Min))),
        (OWL, "maxQualifiedCardinality", Part(P::QualifiedCount(Bound::Max))),
        (OWL, "qualifiedCardinality", Part(P::QualifiedCount(Bound::Exact))),
        (OWL, "onClass", Part(P::OnClass)),
        (OWL, "onDataRange", Part(P::OnDataRange)),
        (OWL, "onDatatype", Part(P::OnDatatype)),
        (OWL, "withRestrictions", Part(P::WithRestrictions)),
        (OWL, "datatypeComplementOf", Part(P::DatatypeComplementOf)),
        (XSD, "minInclusive maxInclusive minExclusive maxExclusive length minLength maxLength pattern", Part(P::Facet)),
        (XSD, "totalDigits fractionDigits whiteSpace enumeration explicitTimezone", Part(P::Facet)),
        (RDF, "langRange", Part(P::Facet)),
        (OWL, "members", Part(P::Members)),
        (OWL, "distinctMembers", Part(P::DistinctMembers)),
        (OWL, "sourceIndividual", Part(P::Source)),
        (OWL, "assertionProperty", Part(P::AssertionProperty)),
        (OWL, "targetIndividual targetValue", Part(P::Target)),
        (OWL, "annotatedSource", Part(P::AnnotatedSource)),
        (OWL, "annotatedProperty", Part(P::AnnotatedProperty)),
        (OWL, "annotatedTarget", Part(P::AnnotatedTarget)),
        (SWRL, "body", Part(P::Body)),
        (SWRL, "head", Part(P::Head)),
        (SWRL, "classPredicate", Part(P::ClassPredicate)),
        (SWRL, "propertyPredicate", Part(P::PropertyPredicate)),
        (SWRL, "dataRange", Part(P::DataRange)),
        (SWRL, "builtin", Part(P::BuiltIn)),
        (SWRL, "argument1", Part(P::Argument1)),
        (SWRL, "argument2", Part(P::Argument2)),
        (SWRL, "arguments", Part(P::Arguments)),
        (OWL, "Class", Type(T::Declares(K::Class))),
        (RDFS, "Class", Type(T::Declares(K::Class))),
        (OWL, "ObjectProperty", Type(T::Declares(K::ObjectProperty))),
        (OWL, "DatatypeProperty", Type(T::Declares(K::DataProperty))),
        (OWL, "AnnotationProperty OntologyProperty", Type(T::Declares(K::AnnotationProperty))),
        (RDFS, "Datatype", Type(T::Declares(K::Datatype))),
        (OWL, "DataRange", Type(T::Declares(K::Datatype))),
        (OWL, "NamedIndividual", Type(T::Declares(K::Individual))),
        (RDF, "Property", Type(T::Property)),
        (RDFS, "ContainerMembershipProperty", Type(T::Property)),
        (OWL, "FunctionalProperty", Type(T::Characteristic(C::Functional))),
        (OWL, "InverseFunctionalProperty", Type(T::Characteristic(C::InverseFunctional))),
        (OWL, "ReflexiveProperty", Type(T::Characteristic(C::Reflexive))),
        (OWL, "IrreflexiveProperty", Type(T::Characteristic(C::Irreflexive))),
        (OWL, "SymmetricProperty", Type(T::Characteristic(C::Symmetric))),
        (OWL, "AsymmetricProperty", Type(T::Characteristic(C::Asymmetric))),
        (OWL, "TransitiveProperty", Type(T::Characteristic(C::Transitive))),
        (OWL, "DeprecatedClass", Type(T::DeprecatedClass)),
        (OWL, "DeprecatedProperty", Type(T::DeprecatedProperty)),
        (OWL, "Restriction", Type(T::Restriction)),
        (OWL, "Ontology", Type(T::Ontology)),
        (RDF, "List", Type(T::List)),
        (SWRL, "AtomList", Type(T::List)),
        (OWL, "Axiom Annotation", Type(T::Reification)),
        (OWL, "AllDifferent", Type(T::AllDifferent)),
        (OWL, "AllDisjointClasses", Type(T::AllDisjointClasses)),
        (OWL, "AllDisjointProperties", Type(T::AllDisjointProperties)),
        (OWL, "NegativePropertyAssertion", Type(T::NegativeAssertion)),
        (SWRL, "Imp", Type(T::Rule)),
        (SWRL, "Variable", Type(T::Variable)),
        (SWRL, "Builtin Atom", Type(T::BuiltIn)),
        (SWRL, "ClassAtom", Type(T::Atom(A::Class))),
        (SWRL, "DataRangeAtom", Type(T::Atom(A::DataRange))),
        (SWRL, "IndividualPropertyAtom", Type(T::Atom(A::ObjectProperty))),
        (SWRL, "DatavaluedPropertyAtom", Type(T::Atom(A::DataProperty))),
        (SWRL, "SameIndividualAtom", Type(T::Atom(A::Same))),
        (SWRL, "DifferentIndividualsAtom", Type(T::Atom(A::Different))),
        (SWRL, "BuiltinAtom", Type(T::Atom(A::BuiltIn))),
        (OWL, "Thing Nothing", BuiltIn(K::Class)),
        (METAMODEL, "Class Property Individual MetaClass", BuiltIn(K::Class)),
        (OWL, "topObjectProperty bottomObjectProperty", BuiltIn(K::ObjectProperty)),
        (METAMODEL, "instanceOf subClassOf categorizes partitions powertypeOf", BuiltIn(K::ObjectProperty)),
        (OWL, "topDataProperty bottomDataProperty", BuiltIn(K::DataProperty)),
        (RDFS, "label comment seeAlso isDefinedBy", BuiltIn(K::AnnotationProperty)),
        (OWL, "deprecated versionInfo priorVersion", BuiltIn(K::AnnotationProperty)),
        (OWL, "backwardCompatibleWith incompatibleWith", BuiltIn(K::AnnotationProperty)),
        (METAMODEL, "semantics level", BuiltIn(K::AnnotationProperty)),
        (RDFS, "Resource", Word::Resource),
        (RDF, "Statement Bag Seq Alt CompoundLiteral", Word::InertClass),
        (RDFS, "Container Proposition", Word::InertClass),
        (RDF, "nil value subject predicate object language direction reifies", Word::Inert),
        (RDFS, "member", Word::Inert),
    ]
};

/// The reserved namespace of an IRI, and the rest of it.
pub fn split(iri: &str) -> Option<(&'static str, &str)> {
    if !iri.starts_with("http://www.w3.org/") && !iri.starts_with(METAMODEL) {
        return None;
    }
    let found = NAMESPACES.iter().find_map(|&(_, namespace)| Some((namespace, iri.strip_prefix(namespace)?)));
    found.filter(|(_, local)| !local.is_empty())
}

fn words() -> impl Iterator<Item = (&'static str, &'static str, Word)> {
    WORDS.iter().flat_map(|&(namespace, locals, word)| locals.split(' ').map(move |local| (namespace, local, word)))
}

static BY_NAME: LazyLock<FxHashMap<(&str, &str), Word>> = LazyLock::new(|| {
    let mut by_name = FxHashMap::default();
    words().for_each(|(namespace, local, word)| _ = by_name.entry((namespace, local)).or_insert(word));
    by_name
});

impl Word {
    pub fn of(iri: &str) -> Self {
        let Some((namespace, local)) = split(iri) else { return Self::Ordinary };
        let numbered = |stem: &str| {
            local
                .strip_prefix(stem)
                .is_some_and(|n| n.starts_with(|c| matches!(c, '1'..='9')) && n.parse::<u32>().is_ok())
        };
        match BY_NAME.get(&(namespace, local)) {
            Some(&word) => word,
            None if namespace == RDF && numbered("_") => Self::Inert,
            None if namespace == METAMODEL && ["Order", "PropertyOrder", "MixedOrder"].into_iter().any(numbered) => {
                Self::BuiltIn(EntityKind::Class)
            }
            None if ValueSet::datatype(iri).is_some() => Self::BuiltIn(EntityKind::Datatype),
            None => Self::Unknown,
        }
    }

    /// Whether it is a property that builds axioms. Lists and facets can also be mere data, so they do not count.
    pub fn is_logical_property(self) -> bool {
        match self {
            Self::Part(part) => !matches!(part, Part::First | Part::Rest | Part::Facet),
            _ => matches!(self, Self::Predicate(_)),
        }
    }

    /// Whether it is a class of the vocabulary, other than those that OWL's axioms may speak of.
    pub fn is_reserved_class(self) -> bool {
        matches!(self, Self::Type(_) | Self::InertClass | Self::Resource)
    }

    /// Whether it is a built-in annotation property, which a declaration of this kind does not change.
    pub fn stays_annotation(self, kind: EntityKind) -> bool {
        self == Self::BuiltIn(EntityKind::AnnotationProperty)
            && matches!(kind, EntityKind::ObjectProperty | EntityKind::DataProperty)
    }

    pub fn is_datatype(self) -> bool {
        self == Self::BuiltIn(EntityKind::Datatype)
    }
}

/// The standard namespace that another is probably a slip for, such as one with `https` or without its `#`.
pub fn near_namespace(namespace: &str) -> Option<&'static str> {
    let mut standard = [RDF, RDFS, OWL, XSD].into_iter();
    standard.find(|known| {
        namespace.len().abs_diff(known.len()) <= 2 && (1..=2).contains(&strsim::osa_distance(namespace, known))
    })
}

/// The logical term that an unknown name in a reserved namespace is probably a slip for.
pub fn near_miss(iri: &str) -> Option<String> {
    let (namespace, local) = split(iri)?;
    let lower = local.to_lowercase();
    let slips = |(space, known, word): (&'static str, &'static str, Word)| {
        let distance = strsim::osa_distance(&lower, &known.to_lowercase());
        let tolerance = if space == namespace { (known.len() / 3).min(2) } else { 0 };
        // Nobody writes `owl:Individual` for one of our own classes.
        if space != namespace && space == METAMODEL && !word.is_logical_property() && known != "instanceOf" {
            return None;
        }
        // A slip for a name with no logic in it does no harm, but it still competes for being nearest.
        let is_logical = space == METAMODEL
            || !matches!(word, Word::BuiltIn(EntityKind::AnnotationProperty) | Word::Inert | Word::InertClass);
        (distance <= tolerance).then_some((distance, space != namespace, known != local, !is_logical, space, known))
    };
    let others = [(METAMODEL, "Order1"), (METAMODEL, "PropertyOrder1"), (METAMODEL, "MixedOrder1"), (RDFS, "Literal")];
    let others = others.map(|(space, known)| (space, known, Word::Ordinary));
    let (.., harmless, space, known) = words().chain(others).filter_map(slips).min()?;
    (!harmless).then(|| format!("{space}{known}"))
}

/// The attribute of RDF/XML that a predicate is, but for its namespace.
pub fn xml_attribute(iri: &str) -> Option<String> {
    let (_, local) = split(iri).filter(|&(namespace, _)| namespace != RDF)?;
    matches!(local, "resource" | "datatype").then(|| format!("{RDF}{local}"))
}
