//! The edges of the conditions under which a question is reduced to simpler ones.

use metaowl::{Checks, Conclusion, Error, Format, Reasoner, Selection, Semantics, Source};

use crate::{EX, document, reasoner};

/// `None` if the conclusion is refused, or cannot be decided. What follows must have an explanation.
fn follows(semantics: Semantics, premises: &str, conclusion: &str) -> Option<bool> {
    match reasoner(semantics, premises).explain(Conclusion::Document(document("conclusion", conclusion)), 1) {
        Ok(found) if found.consistent && found.entailed <= !found.explanations.is_empty() => Some(found.entailed),
        Err(Error::Refused(_)) => None,
        other => panic!("{conclusion}: {other:?}"),
    }
}

#[test]
fn a_denied_instance_of_makes_no_class_of_its_object() {
    let premises = "ClassAssertion(:A :a) ClassAssertion(:A :b) ObjectPropertyAssertion(metamodel:instanceOf :a :A)";
    let denial = |of| format!("NegativeObjectPropertyAssertion(metamodel:instanceOf {of})");
    let both = denial(":a :b") + "ClassAssertion(metamodel:Individual :b)";
    assert_eq!(follows(Semantics::Hilog, premises, &both), Some(true));
    assert_eq!(follows(Semantics::Hilog, premises, &denial(":b :A")), Some(false));
}

#[test]
fn under_hilog_a_conclusion_may_use_an_individual_as_a_class() {
    let conclusion = "Declaration(Class(:a)) SubClassOf(:A :a)";
    let linked = "AnnotationAssertion(metamodel:equals :a :A)";
    for premises in [linked, &format!("{linked} ClassAssertion(metamodel:Class :a)"), "SameIndividual(:a :A)"] {
        assert_eq!(follows(Semantics::Hilog, &format!("Declaration(Class(:A)) {premises}"), conclusion), Some(true));
    }
    assert_eq!(follows(Semantics::Hilog, "ClassAssertion(:A :a)", conclusion), Some(false));
    assert_eq!(follows(Semantics::Hilog, "ClassAssertion(metamodel:Individual :a)", conclusion), Some(false));
}

#[test]
#[rustfmt::skip]
fn markers_keys_and_trees_at_their_edges() {
    let rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))";
    let fork = "ClassAssertion(ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:s :A)) :a)";
    let chain = "TransitiveObjectProperty(:r) SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :B)))";
    for (premises, conclusion, expected) in [
        // A witness is anonymous, so rules and keys pass it by, unless it has to be a named individual.
        (rule, "SubClassOf(:A :B)", Some(false)),
        (&format!("{rule} SubClassOf(:A ObjectOneOf(:a))"), "SubClassOf(:A :B)", Some(true)),
        ("HasKey(owl:Thing (:r) ())", "InverseFunctionalObjectProperty(:r)", Some(false)),
        ("InverseFunctionalObjectProperty(:r)", "HasKey(owl:Thing (:r) ())", Some(true)),
        // A marker is not its individual.
        ("ClassAssertion(ObjectSomeValuesFrom(:r ObjectOneOf(:b :c)) :a)", "ObjectPropertyAssertion(:r :a :b)", Some(false)),
        ("SubClassOf(owl:Thing ObjectSomeValuesFrom(:r owl:Thing))", "ReflexiveObjectProperty(:r)", Some(false)),
        ("SubClassOf(owl:Thing ObjectOneOf(:a)) ObjectPropertyAssertion(:r :a :b)", "ReflexiveObjectProperty(:r)", Some(true)),
        // A stand-in goes up the hierarchy, and never down.
        ("HasKey(:A () (:p)) SubDataPropertyOf(:p :q)", "HasKey(:A () (:q))", Some(false)),
        ("HasKey(:A () (:p :q))", "HasKey(:A () (:p))", Some(false)),
        ("HasKey(:A () (:q)) EquivalentDataProperties(:p :q)", "HasKey(:A () (:p))", Some(true)),
        ("HasKey(:A () (:q)) DataPropertyRange(:p DataOneOf(\"x\")) DataPropertyDomain(:p DataHasValue(:q \"x\"))", "HasKey(:A () (:p))", Some(true)),
        // Two edges between two anonymous individuals are no tree, but two to a named one are.
        (fork, "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:x _:y)", None),
        (fork, "ObjectPropertyAssertion(:r :a _:y) ObjectPropertyAssertion(:s :a _:y)", Some(false)),
        (fork, "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:x _:z)", Some(true)),
        (fork, "ObjectPropertyAssertion(:r _:x _:x)", Some(false)),
        ("ClassAssertion(:A _:x) ClassAssertion(:B _:y)", "ClassAssertion(:A _:x) ClassAssertion(:B _:x)", Some(false)),
        // On a property that is not simple, only the counts that are quantifiers.
        (chain, "SubClassOf(:A ObjectMinCardinality(1 :r :B)) SubClassOf(:B ObjectMinCardinality(0 :r))", Some(true)),
        (chain, "DisjointClasses(:A ObjectExactCardinality(0 :r :B)) DisjointClasses(:A ObjectMaxCardinality(0 :r :B))", Some(true)),
        (chain, "SubClassOf(:A ObjectMaxCardinality(1 :r))", None),
        (chain, "SubClassOf(:A ObjectExactCardinality(1 :r))", None),
        (chain, "SubClassOf(ObjectMinCardinality(1 :r) ObjectMinCardinality(1 :r ObjectMinCardinality(2 :r)))", None),
    ] {
        assert_eq!(follows(Semantics::Punning, premises, conclusion), expected, "{premises} / {conclusion}");
    }
}

#[test]
fn a_translation_has_no_count_on_a_property_that_is_not_simple() {
    let axioms = "TransitiveObjectProperty(:r) SubClassOf(:A ObjectMinCardinality(1 :r ObjectMinCardinality(1 :r :B)))
        EquivalentClasses(:C ObjectExactCardinality(0 :r :B)) SubClassOf(:D ObjectMinCardinality(0 :r))";
    let mut plain = Vec::new();
    reasoner(Semantics::Hilog, axioms).write_plain_owl(Format::Functional, &mut plain).unwrap();
    assert!(!String::from_utf8_lossy(&plain).contains("Cardinality"));
    let plain = Reasoner::load([Source::bytes("plain", plain)]).unwrap();
    assert!(plain.entails(Conclusion::axiom("A DisjointWith C")).unwrap().entailed);
    assert!(!plain.entails(Conclusion::axiom("D SubClassOf r some owl:Thing")).unwrap().entailed);
}

#[test]
fn another_semantics_is_tried_without_what_only_this_one_implies() {
    let equated = "SameIndividual(:r :s) ObjectPropertyAssertion(:r :a :b) NegativeObjectPropertyAssertion(:s :a :b)";
    let verdict = reasoner(Semantics::Set, equated).check(Checks::default()).unwrap();
    assert_eq!((verdict.consistent, verdict.consistent_under), (false, Some(Semantics::Punning)));
}

#[test]
fn a_link_makes_a_property_universal_only_by_way_of_instance_of() {
    let is_universal = |axioms: &str| {
        let reasoner = reasoner(Semantics::Hilog, &format!("SubClassOf(owl:Thing :A) {axioms}"));
        let mut out = Vec::new();
        reasoner.write_inferred(&Selection::default(), Format::Functional, &mut out).unwrap();
        let is_top = |line: &str| line.starts_with("EquivalentObjectProperties") && line.contains("topObjectProperty");
        String::from_utf8(out).unwrap().lines().any(is_top)
    };
    let alike = |r: &str| format!("SubObjectPropertyOf(ObjectPropertyChain({r} ObjectInverseOf({r})) :alike)");
    assert!(is_universal(&alike("metamodel:instanceOf")));
    assert!(is_universal(&(alike(":r") + "SubObjectPropertyOf(metamodel:instanceOf :r)")));
    assert!(!is_universal(&(alike(":r") + "SubClassOf(:A ObjectSomeValuesFrom(:r :A))")));
}

#[test]
fn an_edge_to_an_individual_excuses_no_other_successor_that_must_be_that_individual() {
    for (everything, more) in [
        ("ObjectMaxCardinality(1 :r ObjectOneOf(:a))", ""),
        ("ObjectMaxCardinality(1 :r)", "ObjectPropertyRange(:r ObjectOneOf(:a))"),
        ("ObjectAllValuesFrom(:r owl:Nothing)", "ObjectPropertyRange(:r ObjectOneOf(:a)) SubClassOf(ObjectOneOf(:a) :N)
            ObjectPropertyAssertion(:t :a :b) ClassAssertion(:M :b) DisjointClasses(:N :O)
            SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:t :M) ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing)) :O)"),
    ] {
        let axioms = format!("EquivalentClasses(:A {everything}) EquivalentClasses(:B ObjectHasValue(:s :a)) {more}");
        let nodes = reasoner(Semantics::Punning, &axioms).class_nodes().unwrap().nodes;
        let has = |local: &str| nodes[0].iter().any(|iri| *iri == format!("{EX}{local}"));
        assert!(has("A") && !has("B"), "{everything}: {nodes:?}");
    }
}
