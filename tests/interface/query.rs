//! Questions in Manchester syntax.

use metaowl::{Conclusion, Depth, Error, Reasoner, Relation, Semantics};

use crate::reasoner;

fn pets() -> Reasoner {
    reasoner(
        Semantics::Set,
        r#"SubClassOf(:Cat :Pet) SubClassOf(:Kitten :Cat) SubClassOf(:Pet :Animal) SubClassOf(:Ghost owl:Nothing)
        EquivalentClasses(:Owner ObjectSomeValuesFrom(:owns :Pet))
        ClassAssertion(:Kitten :tom) ClassAssertion(:Cat :tib) ObjectPropertyAssertion(:owns :ann :tom)
        DataPropertyAssertion(:age :tom "1"^^xsd:integer) DataPropertyAssertion(:age :tib "9"^^xsd:integer)
        AnnotationAssertion(rdfs:label :Pet "Haustier"@de) AnnotationAssertion(rdfs:label :Pet "one's pet"@en)
        Declaration(Class(<http://example.com/Animal>))
        Declaration(Class(<http://purl.obolibrary.org/obo/GO_0000001>))"#,
    )
}

#[test]
fn queries() {
    use {Depth::*, Relation::*};
    let pets = pets();
    for (relation, expression, depth, expected) in [
        (Instances, "Cat", All, "tib tom"),
        (Instances, "Cat", Direct, "tib"),
        (Instances, "age some xsd:integer[> 2, <= 9]", All, "tib"),
        (Instances, "inverse owns some {ann}", All, "tom"),
        (Instances, "owns min 1 and not Ghost", All, "ann"),
        (Subclasses, r"'one\'s pet'", All, "Cat Kitten"),
        (Subclasses, "Haustier", Direct, "Cat"),
        (Subclasses, "Cat or Owner", Direct, "Cat Owner"),
        (Superclasses, "Kitten", All, r":Animal Cat 'one\'s pet'"),
        (Superclasses, "owns some (Kitten that age value 1)", Direct, "Owner"),
        (Equivalents, "owns some <http://example.org/Pet>", All, "Owner"),
        (Equivalents, "Cat and not :Animal", All, "Ghost owl:Nothing"),
        (Equivalents, "GO:0000001", All, "GO_0000001"),
    ] {
        let labels: Vec<_> = pets.query(relation, expression, depth).unwrap().into_iter().map(|e| e.label).collect();
        assert_eq!(labels.join(" "), expected, "{relation:?} of {expression}");
    }
}

#[test]
fn mistakes_are_pointed_at() {
    let pets = pets();
    let nested = format!("tom Type {}Cat", "not ".repeat(2000));
    for (text, expected) in [
        ("tom Type Kiten", "nothing called `Kiten`; did you mean Kitten?\n  tom Type Kiten\n           ^"),
        ("Cat SubClassOf Animal", "ambiguous: write <http://example.com/Animal> or <http://example.org/Animal>"),
        ("Cat SubClassOf owns", "is an object property, not a class"),
        ("Cat SubClassOf (Pet", "expected `)`, but the text ends"),
        ("Cat SubClassOf 'Pet", "never closed"),
        ("tom age \"old\"^^xsd:integer", "is not a value of"),
        ("", "the text ends"),
        (&nested, "deeper than the limit"),
    ] {
        let error = pets.entails(Conclusion::axiom(text)).unwrap_err();
        assert!(matches!(error, Error::Question(_)) && error.to_string().contains(expected), "{error}");
    }
}

/// Nothing follows from these premises, so each axiom is parsed and then written back.
#[test]
fn what_is_written_can_be_read() {
    let blank = reasoner(
        Semantics::Set,
        "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:some)) Declaration(Datatype(:D))
        Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s)) Declaration(DataProperty(:p))
        Declaration(DataProperty(:q)) Declaration(NamedIndividual(:a)) Declaration(NamedIndividual(:b))",
    );
    let written = |text: &str| -> Vec<_> {
        let entailment = blank.entails(Conclusion::axiom(text)).unwrap_or_else(|error| panic!("{error}"));
        entailment.not_entailed.into_iter().map(|citation| citation.text).collect()
    };
    for text in [
        "A SubClassOf (r some (not B)) and ((inverse s only {a, b}) or (r Self))",
        "A EquivalentTo r exactly 2 'some'",
        r#"A DisjointWith p max 1 (xsd:integer[>= 1, < 5] or {"x\"y"@en, true, "1.5"^^xsd:decimal})"#,
        "DisjointClasses: A, B, r value a",
        "A DisjointUnionOf B, 'some'",
        "A HasKey r, p",
        "r o inverse s SubPropertyOf s",
        "r InverseOf s",
        "r Domain A",
        "Asymmetric: r",
        "Functional: p",
        "p DisjointWith q",
        "p Range not xsd:string[minLength 2]",
        "D EquivalentTo xsd:int",
        "a Type p value -3",
        "a r b",
        "a not p \"x\"",
        "a SameAs b",
        "a DifferentFrom b",
        "a equals A",
    ] {
        assert_eq!(written(text), [text]);
    }
    let frame = written("Class: A SubClassOf: B, r min 1 DisjointWith: 'some'");
    assert_eq!(frame, ["A SubClassOf B", "A SubClassOf r min 1 owl:Thing", "A DisjointWith 'some'"]);
    assert_eq!(written("Individual: a Types: A Facts: r b, not s b"), ["a Type A", "a r b", "a not s b"]);
}
