//! Edits, and the questions of the OWL API. The soak compares random ones with a fresh reasoner.

use std::time::Duration;

use metaowl::Depth::{All, Direct};
use metaowl::Semantics::{Hilog, Punning, Set};
use metaowl::horned_owl::model::{Build, ClassExpression, Component, SubClassOf};
use metaowl::{Axioms, Checks, Conclusion, Error, Expression, Limits, Node, Reasoner, Source, Stop};

use crate::{EX, document, hard_problem, reasoner};

/// Local names, with `=` inside a node.
fn short(nodes: Result<Vec<Node>, Error>) -> String {
    let local = |iri: &String| iri.replace(EX, "").replace("http://www.w3.org/2002/07/owl#", "");
    nodes.unwrap().iter().map(|node| Vec::from_iter(node.iter().map(local)).join("=")).collect::<Vec<_>>().join(" ")
}

fn one(node: Result<Node, Error>) -> String {
    short(node.map(|node| vec![node]))
}

fn functional(text: &str) -> Axioms {
    Axioms::functional([text])
}

const ZOO: &str = "SubClassOf(:Kea :Parrot) SubClassOf(:Parrot :Bird) DisjointClasses(:Bird :Plant)
    EquivalentClasses(:Grazer ObjectSomeValuesFrom(:eats :Plant)) SubClassOf(:Kea ObjectSomeValuesFrom(:nibbles :Plant))
    SubObjectPropertyOf(:nibbles :eats) InverseObjectProperties(:eats :feeds) DisjointObjectProperties(:eats :fears)
    ObjectPropertyRange(:nibbles :Plant) SubDataPropertyOf(:mass :measure) DataPropertyDomain(:measure :Bird)
    DisjointDataProperties(:measure :name) ClassAssertion(:Kea :bruce) SameIndividual(:bruce :boss)
    ObjectPropertyAssertion(:nibbles :bruce :fern) DataPropertyAssertion(:mass :bruce \"01\"^^xsd:integer)";

#[test]
fn it_answers_what_the_owl_api_asks() {
    let r = reasoner(Punning, ZOO);
    assert!(!r.is_satisfiable("Kea and Plant").unwrap() && r.is_satisfiable("Bird and not Kea").unwrap());
    assert_eq!(short(r.super_classes("Kea", Direct)), "Grazer Parrot");
    assert_eq!(short(r.super_classes("Parrot and nibbles some Thing", All)), "Bird Grazer Parrot Thing");
    assert_eq!(short(r.sub_classes("Bird and Grazer", All)), "Kea Nothing");
    assert_eq!(short(r.sub_classes("Kea", Direct)), "Nothing");
    assert_eq!(one(r.equivalent_classes("eats some Plant")), "Grazer");
    assert_eq!(short(r.disjoint_classes("Plant")), "Bird Kea Parrot Nothing");

    assert_eq!(short(r.super_object_properties("nibbles", Direct)), "^feeds=eats");
    assert_eq!(short(r.sub_object_properties("feeds", Direct)), "^nibbles");
    assert_eq!(one(r.inverse_object_properties("eats")), "^eats=feeds");
    assert_eq!(one(r.equivalent_object_properties("inverse feeds")), "^feeds=eats");
    assert_eq!(short(r.disjoint_object_properties("nibbles")), "fears bottomObjectProperty");
    assert_eq!(short(r.object_property_domains("nibbles", Direct)), "Grazer");
    assert_eq!(short(r.object_property_ranges("nibbles", All)), "Plant Thing");
    assert_eq!(short(r.super_data_properties("mass", All)), "measure topDataProperty");
    assert_eq!(short(r.sub_data_properties("measure", Direct)), "mass");
    assert_eq!(one(r.equivalent_data_properties("mass")), "mass");
    assert_eq!(short(r.disjoint_data_properties("name")), "mass measure bottomDataProperty");
    assert_eq!(short(r.data_property_domains("mass", Direct)), "Bird");

    assert_eq!(short(r.types("boss", Direct)), "Kea");
    assert_eq!(short(r.instances("feeds some Bird", All)), "fern");
    assert_eq!((short(r.instances("Bird", All)), short(r.instances("Bird", Direct))), ("boss=bruce".into(), "".into()));
    assert_eq!(one(r.same_individuals("bruce")), "boss=bruce");
    assert_eq!(short(r.different_individuals("fern")), "boss=bruce");
    assert_eq!(short(r.object_property_values("fern", "inverse eats")), "boss=bruce");
    assert_eq!(r.data_property_values("boss", "measure").unwrap(), [metaowl::oxrdf::Literal::from(1)]);
}

#[test]
fn a_name_that_the_ontology_lacks_is_fresh_in_functional_syntax_and_a_slip_in_manchester() {
    let r = reasoner(Set, ZOO);
    assert_eq!(short(r.super_classes(Expression::iri("urn:new"), All)), "Thing");
    assert_eq!(one(r.equivalent_classes(Expression::iri("urn:new"))), "urn:new");
    assert!(r.super_classes("Parot", All).unwrap_err().to_string().contains("Parrot"));
    assert!(matches!(r.types("Kea and Bird", All), Err(Error::Question(_))));
}

#[test]
fn an_edit_reaches_the_classes_that_are_defined_through_it() {
    for semantics in [Punning, Hilog, Set] {
        let mut r = reasoner(semantics, ZOO);
        assert_eq!(short(r.sub_classes("Grazer", Direct)), "Kea");
        assert_eq!(r.add("Bird SubClassOf nibbles some Thing").unwrap().added, 1);
        assert_eq!(short(r.sub_classes("Grazer", Direct)), "Bird");
        assert_eq!(r.remove(functional("ObjectPropertyRange(:nibbles :Plant)")).unwrap().removed, 1);
        assert_eq!(short(r.sub_classes("Grazer", Direct)), "Kea");
        r.add("Parrot SubClassOf Plant").unwrap();
        assert!(matches!(r.sub_classes("Grazer", Direct), Err(Error::Inconsistent)));
        r.remove("bruce Type Kea").unwrap();
        assert_eq!(one(r.equivalent_classes("Nothing")), "Kea=Parrot=Nothing");
    }
}

#[test]
fn an_assertion_reaches_the_hierarchy_through_a_link_or_a_nominal() {
    let axioms = "SubClassOf(:A :B) ClassAssertion(:Species :A) ClassAssertion(:Species :C) Declaration(Class(:C))
        SubClassOf(:D ObjectOneOf(:d))";
    for (semantics, linked) in [(Punning, "Thing"), (Hilog, "B"), (Set, "B")] {
        let mut r = reasoner(semantics, axioms);
        assert_eq!(short(r.super_classes("C", Direct)), "Thing");
        r.add(functional("SameIndividual(:A :C) ClassAssertion(:Species :d)")).unwrap();
        assert_eq!(short(r.super_classes("C", Direct)), linked);
        assert_eq!(short(r.super_classes("D", Direct)), "Species");
        assert_eq!(one(r.linked_classes("A")), if semantics == Punning { "" } else { "A=C" });
        r.remove(functional("SameIndividual(:C :A) ClassAssertion(:Species :d)")).unwrap();
        assert_eq!(short(r.super_classes("C or D", Direct)), "Thing");
    }
}

#[test]
fn under_hilog_an_individual_can_be_asked_about_as_a_class() {
    let axioms = "SubClassOf(:Kea :Bird) ClassAssertion(:Kea :bruce) SameIndividual(:Kea :nestor)";
    let nestor = || Expression::Functional(format!("<{EX}nestor>"));
    let r = reasoner(Hilog, axioms);
    assert_eq!(short(r.super_classes(nestor(), All)), "Bird Thing");
    assert_eq!([one(r.equivalent_classes(nestor())), short(r.instances(nestor(), All))], ["Kea", "bruce"]);
    assert_eq!(short(reasoner(Set, axioms).super_classes(nestor(), All)), "Thing");
}

#[test]
fn an_added_link_is_turned_round_only_where_a_file_would_have_it_so() {
    let link = "AnnotationAssertion(metamodel:equals :Kea :kea)";
    for (declaration, equivalent) in [("Declaration(Class(:Kea))", "Kea"), ("", "Kea=kea")] {
        let axioms = format!("{declaration} SubClassOf(:Kea :Bird) ClassAssertion(:Species :kea)");
        let (mut live, read) = (reasoner(Set, &axioms), reasoner(Set, &format!("{axioms} {link}")));
        live.add(functional(link)).unwrap();
        assert_eq!(live.class_nodes().unwrap(), read.class_nodes().unwrap());
        assert_eq!(one(live.equivalent_classes("Kea")), equivalent);
    }
}

#[test]
fn an_object_that_is_no_class_is_not_an_empty_one() {
    let r = reasoner(Hilog, "SubClassOf(:Empty owl:Nothing) ClassAssertion(metamodel:Individual :a)");
    assert_eq!([one(r.linked_classes("a")), one(r.linked_classes("Empty"))], ["", "Empty"]);
}

#[test]
fn under_set_a_class_axiom_reaches_the_individuals_and_the_levels() {
    let mut r = reasoner(Set, "ClassAssertion(:Species :A) ClassAssertion(:Rare :B) SubClassOf(:A :B)");
    assert_eq!(one(r.same_individuals("A")), "A");
    r.add(functional("SubClassOf(:B :A)")).unwrap();
    assert_eq!(one(r.same_individuals("A")), "A=B");
    assert_eq!(one(r.linked_individuals("B")), "A=B");
    let level = r.levels().unwrap().level;
    r.add(functional("ClassAssertion(:Rank :Species)")).unwrap();
    assert_eq!(r.levels().unwrap().level, level + 1);
}

#[test]
fn the_ontology_is_a_set_and_an_entity_goes_with_its_last_axiom() {
    let mut r = reasoner(Set, "EquivalentClasses(:A :B) EquivalentClasses(:B :A) Declaration(Class(:A))");
    assert_eq!(r.add("B EquivalentTo A").unwrap().added, 0);
    assert_eq!(r.remove("A SubClassOf B").unwrap().removed, 0);
    assert_eq!(r.remove("A EquivalentTo B").unwrap().removed, 1);
    assert_eq!(short(r.sub_classes("Thing", Direct)), "A");
    r.add(functional("SubClassOf(:New :A) AnnotationAssertion(rdfs:label :New \"brand new\")")).unwrap();
    assert_eq!(short(r.super_classes("'brand new'", Direct)), "A");
    r.add(":Newer SubClassOf :has some A").unwrap();
    assert_eq!(short(r.sub_classes("has some Thing", Direct)), "Newer");
}

#[test]
fn a_failed_edit_changes_nothing() {
    let mut r = reasoner(Set, "TransitiveObjectProperty(:r) SubClassOf(:A :B) DataPropertyDomain(:d :A)");
    let before = (r.class_nodes().unwrap(), r.object_property_nodes().unwrap());
    let mut attempt =
        |text| r.change("A SubClassOf B", functional("SubClassOf(:C :A)").and(functional(text))).unwrap_err();
    let refused = attempt("\nFunctionalObjectProperty(:r)");
    assert!(matches!(refused, Error::Refused(_)) && refused.to_string().contains("axioms:2"), "{refused}");
    for malformed in ["SubClassOf(:A", "SubClassOf(nowhere:A :B)", "SubClassOf(:A :B)) Ontology("] {
        assert!(matches!(attempt(malformed), Error::Unreadable(_)), "{malformed}");
    }
    assert_eq!((r.class_nodes().unwrap(), r.object_property_nodes().unwrap()), before);
}

#[test]
fn it_takes_typed_axioms_and_documents() {
    let (mut r, build) = (reasoner(Set, ZOO), Build::new_arc());
    let class = |name| ClassExpression::Class(build.class(format!("{EX}{name}")));
    let axiom = Component::from(SubClassOf { sub: class("Fern"), sup: class("Plant") });
    r.add(Axioms::horned_owl([&axiom])).unwrap();
    assert!(r.entails(Conclusion::horned_owl([&axiom])).unwrap().entailed);
    assert!(!r.is_satisfiable(&ClassExpression::ObjectIntersectionOf(vec![class("Fern"), class("Kea")])).unwrap());

    let turtle = || Axioms::source(Source::bytes("more.ttl", format!("<{EX}moa> <{EX}nibbles> <{EX}moss> .")));
    r.add(turtle()).unwrap();
    let explained = r.explain(Conclusion::axiom("moss Type Plant"), 1).unwrap().to_string();
    assert!(explained.contains("more.ttl:1") && explained.contains("premises:4"), "{explained}");
    r.remove(turtle()).unwrap();
    assert_eq!(short(r.instances("Plant", All)), "fern");
}

#[test]
fn a_label_names_one_anonymous_individual_in_every_edit() {
    let mut r = reasoner(Set, "DisjointClasses(:A :B)");
    r.add(functional("ClassAssertion(:A _:x)")).unwrap();
    r.add(functional("ClassAssertion(:B _:y)")).unwrap();
    assert!(r.is_consistent().unwrap());
    r.add(functional("ClassAssertion(:B _:x)")).unwrap();
    let verdict = r.check(Checks::default()).unwrap();
    assert!(verdict.explanations[0].functional.contains(&format!("ClassAssertion(<{EX}B> _:x)")), "{verdict:?}");
    r.remove(functional("ClassAssertion(:A _:x)")).unwrap();
    assert!(r.is_consistent().unwrap());
}

#[test]
fn a_question_that_timed_out_leaves_it_usable() {
    let mut r = Reasoner::load([document("zoo", ZOO)]).unwrap();
    let (before, hard) = (r.class_nodes().unwrap(), || Axioms::source(Source::bytes("hard", hard_problem())));
    r.add(hard()).unwrap();
    r.set_limits(Limits::default().timeout(Duration::from_millis(100)));
    assert!(matches!(r.class_nodes(), Err(Error::Stopped(Stop::Timeout))));
    r.set_limits(Limits::default());
    r.remove(hard()).unwrap();
    assert_eq!(r.class_nodes().unwrap(), before);
}
