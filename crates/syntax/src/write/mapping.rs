//! The W3C's mapping from OWL 2 axioms to RDF triples, and SWRL's for rules.

use std::borrow::Cow;

use metaowl_model::ontology::{
    AnnotationValue, Axiom, Bound, Characteristic, Class, ClassExpr, EntityKind, Literal, Name, Range, RangeExpr,
    Remark, Role, RuleAtom, RuleTerm, Topic,
};
use oxrdf::vocab::xsd;
use rustc_hash::FxHashMap;

use super::Export;
use super::graph::{Literal as LiteralNode, Node};

/// `iri!(owl:Class)` is that term's IRI, as a constant.
macro_rules! iri {
    (rdf: $local:ident) => {
        concat!("http://www.w3.org/1999/02/22-rdf-syntax-ns#", stringify!($local))
    };
    (rdfs: $local:ident) => {
        concat!("http://www.w3.org/2000/01/rdf-schema#", stringify!($local))
    };
    (owl: $local:ident) => {
        concat!("http://www.w3.org/2002/07/owl#", stringify!($local))
    };
    (swrl: $local:ident) => {
        concat!("http://www.w3.org/2003/11/swrl#", stringify!($local))
    };
}
pub(super) use iri;

type Word = &'static str;

/// The nodes, some of them more than once, and the triples over their positions.
pub fn map_to_triples<'a>(export: &'a Export<'_>) -> (Vec<Node<'a>>, Vec<[u32; 3]>) {
    let mut mapping = Mapping {
        export,
        nodes: Vec::with_capacity(export.axioms.len()),
        triples: Vec::with_capacity(export.axioms.len() + export.annotations.len()),
        of_name: vec![u32::MAX; export.terms.names.len()],
        of_word: FxHashMap::default(),
        blanks: 0,
        remarks: &[],
    };
    mapping.header();
    export.axioms.iter().for_each(|axiom| mapping.axiom(axiom));
    export.annotations.iter().for_each(|a| mapping.state(a.subject, a.property, a.value));
    for annotated in &export.annotated {
        mapping.remarks = &annotated.remarks;
        match annotated.topic {
            Topic::Axiom(ref axiom) => mapping.axiom(axiom),
            Topic::Annotation(subject, property, value) => mapping.state(subject, property, value),
        }
    }
    (mapping.nodes, mapping.triples)
}

struct Mapping<'a> {
    export: &'a Export<'a>,
    nodes: Vec<Node<'a>>,
    triples: Vec<[u32; 3]>,
    of_name: Vec<u32>,
    /// By address, which is quicker to hash than the text. The graph merges equal nodes.
    of_word: FxHashMap<*const str, u32>,
    blanks: usize,
    /// The annotations on the axiom that is being mapped.
    remarks: &'a [Remark],
}

/// Whatever can stand in a triple. Making the node may add triples that describe it.
trait Term {
    fn node(self, mapping: &mut Mapping<'_>) -> u32;
}

impl Mapping<'_> {
    fn add(&mut self, subject: impl Term, predicate: impl Term, object: impl Term) -> u32 {
        let triple = [subject.node(self), predicate.node(self), object.node(self)];
        self.triples.push(triple);
        triple[0]
    }

    fn label(&mut self) -> Box<str> {
        self.blanks += 1;
        format!("b{}", self.blanks).into()
    }

    /// A new blank node of a type, with one more triple.
    fn part(&mut self, kind: Word, predicate: Word, object: impl Term) -> u32 {
        let part = self.add(Blank, iri!(rdf:type), kind);
        self.add(part, predicate, object)
    }

    fn restriction(&mut self, property: impl Term, predicate: Word, object: impl Term) -> u32 {
        let restriction = self.part(iri!(owl:Restriction), iri!(owl:onProperty), property);
        self.add(restriction, predicate, object)
    }

    fn count(&mut self, property: impl Term, bound: Bound, count: u32, on: Option<(Word, impl Term)>) -> u32 {
        let (plain, qualified) = match bound {
            Bound::Min => (iri!(owl:minCardinality), iri!(owl:minQualifiedCardinality)),
            Bound::Max => (iri!(owl:maxCardinality), iri!(owl:maxQualifiedCardinality)),
            Bound::Exact => (iri!(owl:cardinality), iri!(owl:qualifiedCardinality)),
        };
        let count = Typed(count.to_string().into(), xsd::NON_NEGATIVE_INTEGER.as_str());
        let restriction = self.restriction(property, if on.is_some() { qualified } else { plain }, count);
        on.map_or(restriction, |(predicate, filler)| self.add(restriction, predicate, filler))
    }

    /// Adds a triple that is an axiom.
    fn state(&mut self, subject: impl Term, predicate: impl Term, object: impl Term) {
        let triple = [subject.node(self), predicate.node(self), object.node(self)];
        self.annotated(triple, iri!(owl:Axiom), self.remarks);
    }

    fn annotated(&mut self, triple: [u32; 3], kind: Word, remarks: &[Remark]) {
        self.triples.push(triple);
        if remarks.is_empty() {
            return;
        }
        let node = self.add(Blank, iri!(rdf:type), kind);
        let predicates = [iri!(owl:annotatedSource), iri!(owl:annotatedProperty), iri!(owl:annotatedTarget)];
        for (predicate, term) in predicates.into_iter().zip(triple) {
            if let Node::Part(label) = &mut self.nodes[term as usize] {
                self.nodes[term as usize] = Node::Labelled(std::mem::take(label));
            }
            self.add(node, predicate, term);
        }
        self.annotate(node, remarks);
    }

    fn annotate(&mut self, node: u32, remarks: &[Remark]) {
        for remark in remarks {
            let triple = [node, remark.property.node(self), remark.value.node(self)];
            self.annotated(triple, iri!(owl:Annotation), &remark.remarks);
        }
    }

    fn chain<T: Term + Copy>(&mut self, items: &[T], predicate: Word) {
        items.windows(2).for_each(|pair| self.state(pair[0], predicate, pair[1]));
    }

    fn apart<T: Term + Copy>(&mut self, items: &[T], predicate: Word, kind: Word) {
        if items.len() == 2 {
            return self.chain(items, predicate);
        }
        let node = self.part(kind, iri!(owl:members), items);
        self.annotate(node, self.remarks);
    }

    fn denial(&mut self, subject: Name, property: impl Term, predicate: Word, value: impl Term) {
        let denial = self.part(iri!(owl:NegativePropertyAssertion), iri!(owl:sourceIndividual), subject);
        self.add(denial, iri!(owl:assertionProperty), property);
        self.add(denial, predicate, value);
        self.annotate(denial, self.remarks);
    }

    fn header(&mut self) {
        let header = &self.export.header;
        let ontology = match header.name {
            Some(name) => name.node(self),
            None if header.annotations.is_empty() && header.imports.is_empty() => return,
            None => Blank.node(self),
        };
        self.add(ontology, iri!(rdf:type), iri!(owl:Ontology));
        if let Some(version) = header.version {
            self.add(ontology, iri!(owl:versionIRI), version);
        }
        header.imports.iter().for_each(|&import| _ = self.add(ontology, iri!(owl:imports), import));
        self.annotate(ontology, &header.annotations);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        let disjoint_properties = (iri!(owl:propertyDisjointWith), iri!(owl:AllDisjointProperties));
        match *axiom {
            Declaration(kind, name) => self.state(name, iri!(rdf:type), declaration(kind)),
            SubClassOf(c, d) => self.state(c, iri!(rdfs:subClassOf), d),
            EquivalentClasses(ref classes) => self.chain(classes, iri!(owl:equivalentClass)),
            DisjointClasses(ref classes) => self.apart(classes, iri!(owl:disjointWith), iri!(owl:AllDisjointClasses)),
            DisjointUnion(class, ref parts) => self.state(class, iri!(owl:disjointUnionOf), &parts[..]),
            HasKey(class, ref key) => {
                let properties: Vec<_> = key.0.iter().copied().chain(key.1.iter().map(|&p| Role::named(p))).collect();
                self.state(class, iri!(owl:hasKey), &properties[..])
            }
            SubObjectPropertyOf(r, s) => self.state(r, iri!(rdfs:subPropertyOf), s),
            PropertyChain(ref chain, r) => self.state(r, iri!(owl:propertyChainAxiom), &chain[..]),
            EquivalentObjectProperties(ref roles) => self.chain(roles, iri!(owl:equivalentProperty)),
            DisjointObjectProperties(ref roles) => self.apart(roles, disjoint_properties.0, disjoint_properties.1),
            // The triple for two inverses would read as an expression, not as an axiom.
            InverseProperties(r, s) if r.inverse => self.state(r.inverted(), iri!(owl:inverseOf), s.inverted()),
            InverseProperties(r, s) => self.state(r, iri!(owl:inverseOf), s),
            ObjectPropertyDomain(r, c) => self.state(r, iri!(rdfs:domain), c),
            ObjectPropertyRange(r, c) => self.state(r, iri!(rdfs:range), c),
            Characteristic(which, r) => self.state(r, iri!(rdf:type), characteristic(which)),
            SubDataPropertyOf(p, q) | SubAnnotationPropertyOf(p, q) => self.state(p, iri!(rdfs:subPropertyOf), q),
            EquivalentDataProperties(ref names) => self.chain(names, iri!(owl:equivalentProperty)),
            DisjointDataProperties(ref names) => self.apart(names, disjoint_properties.0, disjoint_properties.1),
            DataPropertyDomain(p, c) => self.state(p, iri!(rdfs:domain), c),
            DataPropertyRange(p, range) => self.state(p, iri!(rdfs:range), range),
            FunctionalDataProperty(p) => self.state(p, iri!(rdf:type), iri!(owl:FunctionalProperty)),
            DatatypeDefinition(name, range) => self.state(name, iri!(owl:equivalentClass), range),
            ClassAssertion(class, a) => self.state(a, iri!(rdf:type), class),
            ObjectPropertyAssertion(r, a, b) if r.inverse => self.state(b, r.name, a),
            ObjectPropertyAssertion(r, a, b) => self.state(a, r.name, b),
            DataPropertyAssertion(p, a, value) => self.state(a, p, value),
            NegativeObjectPropertyAssertion(r, a, b) => self.denial(a, r, iri!(owl:targetIndividual), b),
            NegativeDataPropertyAssertion(p, a, value) => self.denial(a, p, iri!(owl:targetValue), value),
            SameIndividual(ref names) => self.chain(names, iri!(owl:sameAs)),
            DifferentIndividuals(ref names) => self.apart(names, iri!(owl:differentFrom), iri!(owl:AllDifferent)),
            Link(a, class) => self.state(a, Name::EQUALS, class),
            Rule(ref rule) => {
                let node = self.part(iri!(swrl:Imp), iri!(swrl:body), &rule.body.iter().collect::<Vec<_>>()[..]);
                self.add(node, iri!(swrl:head), &rule.head.iter().collect::<Vec<_>>()[..]);
                self.annotate(node, self.remarks);
            }
            AnnotationPropertyDomain(p, class) => self.state(p, iri!(rdfs:domain), class),
            AnnotationPropertyRange(p, class) => self.state(p, iri!(rdfs:range), class),
        }
    }
}

impl<'a> Mapping<'a> {
    fn push(&mut self, node: Node<'a>) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }
}

fn declaration(kind: EntityKind) -> Word {
    match kind {
        EntityKind::Class => iri!(owl:Class),
        EntityKind::ObjectProperty => iri!(owl:ObjectProperty),
        EntityKind::DataProperty => iri!(owl:DatatypeProperty),
        EntityKind::AnnotationProperty => iri!(owl:AnnotationProperty),
        EntityKind::Datatype => iri!(rdfs:Datatype),
        EntityKind::Individual => iri!(owl:NamedIndividual),
    }
}

fn characteristic(which: Characteristic) -> Word {
    match which {
        Characteristic::Functional => iri!(owl:FunctionalProperty),
        Characteristic::InverseFunctional => iri!(owl:InverseFunctionalProperty),
        Characteristic::Reflexive => iri!(owl:ReflexiveProperty),
        Characteristic::Irreflexive => iri!(owl:IrreflexiveProperty),
        Characteristic::Symmetric => iri!(owl:SymmetricProperty),
        Characteristic::Asymmetric => iri!(owl:AsymmetricProperty),
        Characteristic::Transitive => iri!(owl:TransitiveProperty),
    }
}

impl Term for u32 {
    fn node(self, _: &mut Mapping<'_>) -> u32 {
        self
    }
}

struct Blank;

impl Term for Blank {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        let label = mapping.label();
        mapping.push(Node::Part(label))
    }
}

/// A lexical form and a datatype.
struct Typed(Cow<'static, str>, Word);

impl Term for Typed {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        mapping.push(Node::Literal(Box::new(LiteralNode { lexical: self.0, datatype: self.1, language: "" })))
    }
}

impl Term for Word {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        let Mapping { of_word, nodes, .. } = mapping;
        *of_word.entry(std::ptr::from_ref(self)).or_insert_with(|| {
            nodes.push(Node::Iri(self));
            nodes.len() as u32 - 1
        })
    }
}

impl Term for Name {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        if mapping.of_name[self.index()] == u32::MAX {
            let names = &mapping.export.terms.names;
            let node = if names.is_blank(self) { Node::Labelled(mapping.label()) } else { Node::Iri(names.get(self)) };
            mapping.of_name[self.index()] = mapping.push(node);
        }
        mapping.of_name[self.index()]
    }
}

impl Term for Literal {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        let terms = &mapping.export.terms;
        let literal = terms.literal(self);
        let (lexical, datatype) = (literal.lexical.into(), terms.names.get(literal.datatype));
        mapping.push(Node::Literal(Box::new(LiteralNode { lexical, datatype, language: literal.language })))
    }
}

impl Term for AnnotationValue {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        match self {
            Self::Name(name) => name.node(mapping),
            Self::Literal(literal) => literal.node(mapping),
        }
    }
}

impl<T: Term + Copy> Term for &[T] {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        self.iter().rfold(iri!(rdf:nil).node(mapping), |rest, &item| {
            let cell = mapping.add(Blank, iri!(rdf:first), item);
            mapping.add(cell, iri!(rdf:rest), rest)
        })
    }
}

impl Term for Role {
    fn node(self, mapping: &mut Mapping<'_>) -> u32 {
        if self.inverse { mapping.add(Blank, iri!(owl:inverseOf), self.name) } else { self.name.node(mapping) }
    }
}

impl Term for Class {
    fn node(self, m: &mut Mapping<'_>) -> u32 {
        match *m.export.class(self) {
            ClassExpr::Named(name) => name.node(m),
            ClassExpr::And(ref parts) => m.part(iri!(owl:Class), iri!(owl:intersectionOf), &parts[..]),
            ClassExpr::Or(ref parts) => m.part(iri!(owl:Class), iri!(owl:unionOf), &parts[..]),
            ClassExpr::Not(part) => m.part(iri!(owl:Class), iri!(owl:complementOf), part),
            ClassExpr::OneOf(ref members) => m.part(iri!(owl:Class), iri!(owl:oneOf), &members[..]),
            ClassExpr::Some(r, c) => m.restriction(r, iri!(owl:someValuesFrom), c),
            ClassExpr::All(r, c) => m.restriction(r, iri!(owl:allValuesFrom), c),
            ClassExpr::HasValue(r, a) => m.restriction(r, iri!(owl:hasValue), a),
            ClassExpr::HasSelf(r) => m.restriction(r, iri!(owl:hasSelf), Typed("true".into(), xsd::BOOLEAN.as_str())),
            ClassExpr::Count(bound, n, r, c) => {
                m.count(r, bound, n, (c != Self::THING).then_some((iri!(owl:onClass), c)))
            }
            ClassExpr::DataSome(p, d) => m.restriction(p, iri!(owl:someValuesFrom), d),
            ClassExpr::DataAll(p, d) => m.restriction(p, iri!(owl:allValuesFrom), d),
            ClassExpr::DataHasValue(p, value) => m.restriction(p, iri!(owl:hasValue), value),
            ClassExpr::DataCount(bound, n, p, d) => {
                m.count(p, bound, n, (d != Range::LITERAL).then_some((iri!(owl:onDataRange), d)))
            }
        }
    }
}

impl Term for Range {
    fn node(self, m: &mut Mapping<'_>) -> u32 {
        match *m.export.range(self) {
            RangeExpr::Datatype(name) => name.node(m),
            RangeExpr::And(ref parts) => m.part(iri!(rdfs:Datatype), iri!(owl:intersectionOf), &parts[..]),
            RangeExpr::Or(ref parts) => m.part(iri!(rdfs:Datatype), iri!(owl:unionOf), &parts[..]),
            RangeExpr::Not(part) => m.part(iri!(rdfs:Datatype), iri!(owl:datatypeComplementOf), part),
            RangeExpr::OneOf(ref values) => m.part(iri!(rdfs:Datatype), iri!(owl:oneOf), &values[..]),
            RangeExpr::Restriction(name, ref facets) => {
                let facets: Vec<_> = facets.iter().map(|&(facet, value)| m.add(Blank, facet, value)).collect();
                let range = m.part(iri!(rdfs:Datatype), iri!(owl:onDatatype), name);
                m.add(range, iri!(owl:withRestrictions), &facets[..])
            }
        }
    }
}

impl Term for RuleTerm {
    fn node(self, m: &mut Mapping<'_>) -> u32 {
        match self {
            Self::Variable(name) => m.add(name, iri!(rdf:type), iri!(swrl:Variable)),
            Self::Individual(name) => name.node(m),
            Self::Literal(value) => value.node(m),
        }
    }
}

impl Term for &RuleAtom {
    fn node(self, m: &mut Mapping<'_>) -> u32 {
        let property = iri!(swrl:propertyPredicate);
        let (atom, x, y) = match *self {
            RuleAtom::Class(class, x) => (m.part(iri!(swrl:ClassAtom), iri!(swrl:classPredicate), class), x, None),
            RuleAtom::DataRange(range, x) => (m.part(iri!(swrl:DataRangeAtom), iri!(swrl:dataRange), range), x, None),
            RuleAtom::ObjectProperty(r, x, y) => (m.part(iri!(swrl:IndividualPropertyAtom), property, r), x, Some(y)),
            RuleAtom::DataProperty(p, x, y) => (m.part(iri!(swrl:DatavaluedPropertyAtom), property, p), x, Some(y)),
            RuleAtom::Same(x, y) => (m.add(Blank, iri!(rdf:type), iri!(swrl:SameIndividualAtom)), x, Some(y)),
            RuleAtom::Different(x, y) => {
                (m.add(Blank, iri!(rdf:type), iri!(swrl:DifferentIndividualsAtom)), x, Some(y))
            }
            RuleAtom::BuiltIn(name, ref arguments) => {
                let atom = m.part(iri!(swrl:BuiltinAtom), iri!(swrl:builtin), name);
                return m.add(atom, iri!(swrl:arguments), &arguments[..]);
            }
        };
        m.add(atom, iri!(swrl:argument1), x);
        y.map_or(atom, |y| m.add(atom, iri!(swrl:argument2), y))
    }
}
