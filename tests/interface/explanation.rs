//! Explanations blame the right lines, and no more.

use metaowl::{Checks, Conclusion, Equivalences, Explanation, Reasoner, Reasons, Semantics, Verdict};

use crate::{EX, document, reasoner};

fn lines(explanation: &Explanation) -> Vec<u32> {
    explanation.axioms.iter().map(|axiom| axiom.line).collect()
}

fn check(axioms: &[&str], checks: Checks) -> Verdict {
    reasoner(Semantics::Set, &axioms.join("\n")).check(checks).unwrap()
}

#[test]
fn every_justification_is_found_once() {
    let axioms = [
        "ClassAssertion(:A :a)",
        "SubClassOf(:A :B)",
        "SubClassOf(:A :C)",
        "SubClassOf(:B :Irrelevant)",
        "SubClassOf(:B :D)",
        "SubClassOf(:C :D)",
        "DisjointClasses(:A :D)",
    ];
    let mut found: Vec<_> = check(&axioms, Checks::default().explanations(9)).explanations.iter().map(lines).collect();
    found.sort();
    assert_eq!(found, [[1, 2, 5, 7], [1, 3, 6, 7]]);
    assert_eq!(check(&axioms, Checks::default()).explanations.len(), 1);
    assert!(check(&axioms, Checks::default().explanations(0)).explanations.is_empty());
}

#[test]
fn roots_come_with_their_heirs() {
    let axioms = [
        "DisjointClasses(:A :B)",
        "SubClassOf(:Root ObjectIntersectionOf(:A :B))",
        "SubClassOf(:Child :Root)",
        "SubClassOf(:User ObjectSomeValuesFrom(:r :Child))",
        "ObjectPropertyRange(:s :Root)",
        "SubClassOf(:Hidden ObjectUnionOf(:Root :Child))",
        "DataPropertyRange(:p xsd:string)",
        "DataPropertyRange(:p xsd:integer)",
    ];
    let verdict = check(&axioms, Checks::default());
    assert!(verdict.consistent && !verdict.is_ok());
    assert_eq!(verdict.unsatisfiable.len(), 6);
    let [root, property] = &verdict.explanations[..] else { panic!("{verdict}") };
    assert_eq!((&root.about, lines(root)), (&format!("{EX}Root"), vec![1, 2]));
    assert_eq!(root.inherited_by.iter().map(|e| &e.label).collect::<Vec<_>>(), ["Child", "Hidden", "User", "s"]);
    assert_eq!((&property.about, lines(property)), (&format!("{EX}p"), vec![7, 8]));
    assert!(check(&axioms, Checks::default().consistency_only(true)).is_ok());
}

#[test]
fn a_membership_cycle_is_shown_with_its_files_and_a_way_out() {
    let first = document("first", "ClassAssertion(:B :A)\nClassAssertion(:C :B)\nDeclaration(Class(:A))");
    let second = document("second", "SubClassOf(:C :A)");
    let verdict = Reasoner::load([first, second]).unwrap().check(Checks::default()).unwrap();
    let explanation = &verdict.explanations[0];
    assert_eq!(lines(explanation), [1, 2, 1]);
    let mut cycle: Vec<_> = explanation.cycles[0].iter().map(|class| &class.label).collect();
    cycle.sort();
    assert_eq!(cycle, ["A", "B"]);
    assert!(verdict.files.len() == 2 && verdict.files.iter().all(|file| file.consistent_alone == Some(true)));
    assert_eq!(verdict.consistent_under, Some(Semantics::Hilog));
}

#[test]
fn the_cause_among_sets_is_named() {
    let choice = ["ClassAssertion(:B :A)", "ClassAssertion(ObjectUnionOf(:A :B) :B)"];
    let text = check(&choice, Checks::default()).to_string();
    assert!(text.contains("Case 2:") && text.contains(": B ∈ A ∈ B\n") && text.contains(": B ∈ B\n"), "{text}");

    let twins = check(&["EquivalentClasses(:A :B)", "DifferentIndividuals(:A :B)"], Checks::default());
    assert!(twins.explanations[0].cycles.is_empty() && twins.to_string().contains("have the same members"), "{twins}");
}

#[test]
fn no_way_out_is_offered_where_another_fault_remains() {
    let verdict =
        check(&["ClassAssertion(:A :A)", "ClassAssertion(owl:Nothing :b)"], Checks::default().explanations(2));
    assert_eq!((verdict.explanations.len(), verdict.consistent_under, verdict.advice.len()), (2, None, 0));
}

#[test]
fn equivalences_can_be_faults() {
    let axioms = ["EquivalentClasses(:A :B)", "EquivalentClasses(:B :C)", "SubClassOf(:X :Y)", "SubClassOf(:Y :X)"];
    let forbidden = |allowed| check(&axioms, Checks::default().equivalences(allowed));
    assert!(forbidden(Equivalences::All).is_ok());
    assert_eq!(forbidden(Equivalences::AssertedOnly).explanations.iter().map(lines).collect::<Vec<_>>(), [[3, 4]]);
    assert_eq!(forbidden(Equivalences::None).equivalences.len(), 3);
}

#[test]
fn entailments_blame_what_was_written() {
    let axioms = [
        "ObjectPropertyAssertion(:r :a :b)",
        "SameIndividual(:r :s)",
        "Declaration(ObjectProperty(:s))",
        "AnnotationAssertion(metamodel:equals :x :X)",
        "EquivalentClasses(:X :Y)",
        "SubClassOf(:Y :Z)",
    ];
    let reasoner = reasoner(Semantics::Set, &axioms.join("\n"));
    for (axiom, expected) in [("a s b", &[1, 2][..]), ("x equals Y", &[4, 5]), ("a r b", &[1]), ("X SubClassOf X", &[])]
    {
        let explanations = reasoner.explain(Conclusion::axiom(axiom), 1).unwrap().explanations;
        assert_eq!(lines(&explanations[0]), expected, "{axiom}");
    }
}

#[test]
fn a_justification_too_long_to_minimise_says_so() {
    let chain: String = (0..3000).map(|i| format!("SubClassOf(:C{i} :C{})\n", i + 1)).collect();
    let verdict = check(&[&chain, "ClassAssertion(:C0 :a) SubClassOf(:C3000 owl:Nothing)"], Checks::default());
    assert_eq!((verdict.explanations[0].axioms.len(), verdict.explanations[0].minimal), (3002, false));
}

#[test]
fn a_rule_about_different_individuals_cites_what_keeps_them_apart() {
    for apart in ["DifferentIndividuals(:a :b)", "DisjointClasses(:A :B)"] {
        let axioms = [
            "DLSafeRule(Body(ClassAtom(:A Variable(:x)) ClassAtom(:B Variable(:y))",
            "DifferentIndividualsAtom(Variable(:x) Variable(:y))) Head(ClassAtom(owl:Nothing Variable(:x))))",
            "ClassAssertion(:A :a)",
            "ClassAssertion(:B :b)",
            "ClassAssertion(:C :b)",
            apart,
        ];
        assert_eq!(lines(&check(&axioms, Checks::default()).explanations[0]), [1, 3, 4, 6]);
    }
}

#[test]
fn a_rule_about_a_value_cites_the_axiom_that_states_its_literal() {
    let axioms = [
        "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v))) Head())",
        r#"ClassAssertion(DataSomeValuesFrom(:p DatatypeRestriction(xsd:positiveInteger xsd:maxExclusive "2"^^xsd:int)) :a)"#,
        r#"DataPropertyAssertion(:q :b "1"^^xsd:integer)"#,
    ];
    assert!(check(&axioms[..2], Checks::default()).consistent);
    assert_eq!(lines(&check(&axioms, Checks::default()).explanations[0]), [1, 2, 3]);
}

#[test]
fn a_chain_that_is_regular_only_by_another_axiom_is_explained() {
    let axioms = [
        "SymmetricObjectProperty(:r)",
        "SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:r)) :r)",
        "ObjectPropertyAssertion(:r :a :b)",
        "ObjectPropertyAssertion(:r :c :b)",
        "NegativeObjectPropertyAssertion(:r :a :c)",
    ];
    let explanation = &check(&axioms, Checks::default().explanations(3)).explanations[0];
    assert_eq!((lines(explanation), explanation.minimal), (vec![1, 2, 3, 4, 5], false));
}

#[test]
fn no_other_semantics_is_offered_for_a_fault_that_uses_instance_of() {
    let axioms = "AnnotationAssertion(metamodel:equals :a :A) AnnotationAssertion(metamodel:equals :a :B)
        DisjointClasses(:A :B) ClassAssertion(ObjectSomeValuesFrom(metamodel:instanceOf
        ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(ObjectInverseOf(:r) :B))) :a)";
    let verdict = reasoner(Semantics::Hilog, axioms).check(Checks::default()).unwrap();
    assert!(!verdict.consistent && verdict.consistent_under.is_none());
}

fn is_countered(premises: &str, conclusion: &str) -> bool {
    let (conclusion, reasons) = (Conclusion::Document(document("conclusion", conclusion)), Reasons::default());
    let found = reasoner(Semantics::Punning, premises).explain_with(conclusion, reasons.counter_examples(true));
    matches!(&found.unwrap().counter_examples[..], [example] if example.confirmed)
}

#[test]
fn a_counter_example_has_the_individuals_that_only_the_conclusion_names() {
    assert!(is_countered("SubClassOf(:A :B)", "DifferentIndividuals(:a :b :c)"));
}

#[test]
fn a_rule_does_not_see_the_values_that_a_counter_example_picks() {
    let premises = "ClassAssertion(DataSomeValuesFrom(:d xsd:integer) :a)
        DLSafeRule(Body(DataPropertyAtom(:d Variable(:x) Variable(:v))) Head(ClassAtom(:A Variable(:x))))";
    assert!(is_countered(premises, "ClassAssertion(:A :a)"));
}

#[test]
fn a_counter_example_leaves_a_scarce_value_to_the_node_that_has_no_other() {
    let between = |property: &str, low: u8, high: u8, individual: &str| {
        let facets = format!(r#"xsd:minInclusive "{low}"^^xsd:integer xsd:maxInclusive "{high}"^^xsd:integer"#);
        format!(
            "ClassAssertion(DataSomeValuesFrom(:{property} DatatypeRestriction(xsd:integer {facets})) :{individual})"
        )
    };
    // Whichever end of its range the first node prefers, one of these takes it from the others.
    for (low, high) in [(1, 2), (2, 3)] {
        let keyed = [between("d", 1, 3, "a"), between("d", low, high, "b"), between("d", low, high, "c")].join(" ");
        assert!(is_countered(&format!("HasKey(owl:Thing () (:d)) {keyed}"), "ClassAssertion(:A :a)"));
    }
    for (low, high) in [(1, 2), (3, 4)] {
        let disjoint = [between("d", 2, 3, "a"), between("e", low, high, "a"), between("f", low, high, "a")].join(" ");
        assert!(is_countered(&format!("DisjointDataProperties(:d :e :f) {disjoint}"), "ClassAssertion(:A :a)"));
    }
}

#[test]
fn a_counter_example_shares_a_scarce_value_rather_than_take_the_denied_one() {
    let all = r#"SubClassOf(owl:Thing DataSomeValuesFrom(:d DataOneOf("0"^^xsd:integer "1"^^xsd:integer)))
        Declaration(NamedIndividual(:a)) Declaration(NamedIndividual(:b)) Declaration(NamedIndividual(:c))"#;
    for (individual, value) in ["a", "b", "c"].into_iter().flat_map(|individual| [(individual, 0), (individual, 1)]) {
        assert!(is_countered(all, &format!(r#"DataPropertyAssertion(:d :{individual} "{value}"^^xsd:integer)"#)));
    }
}

#[test]
fn a_link_is_countered_where_the_domain_has_no_room_for_another_set() {
    let axioms = "SubClassOf(owl:Thing ObjectOneOf(:A)) Declaration(Class(:A)) Declaration(Class(:B))";
    let link = Conclusion::Document(document("conclusion", "AnnotationAssertion(metamodel:equals :A :B)"));
    let found = reasoner(Semantics::Set, axioms).explain_with(link, Reasons::default().counter_examples(true));
    assert!(matches!(&found.unwrap().counter_examples[..], [example] if example.confirmed));
}

#[test]
fn a_counter_example_finds_decimals_in_any_interval() {
    for [low, high] in [["1", "2"], ["-0.00001", "0.00001"], ["12345.6", "12345.7"]] {
        let facets = format!(r#"xsd:minExclusive "{low}"^^xsd:decimal xsd:maxExclusive "{high}"^^xsd:decimal"#);
        let three = format!("ClassAssertion(DataMinCardinality(3 :d DatatypeRestriction(xsd:decimal {facets})) :a)");
        assert!(is_countered(&three, "ClassAssertion(:A :a)"), "{facets}");
    }
}

#[test]
fn a_proof_passes_successors_that_have_room_enough() {
    let counts = "ClassAssertion(ObjectExactCardinality(2 ObjectInverseOf(:r)) :a)";
    let fault = "SubClassOf(:A ObjectExactCardinality(2 :s ObjectOneOf(:b)))";
    let verdict = check(&[fault, counts], Checks::default());
    assert_eq!(lines(&verdict.explanations[0]), [1]);
}

#[test]
fn a_fault_whose_proof_is_hard_without_shortcuts_is_explained() {
    let axioms = [
        "SubClassOf(ObjectAllValuesFrom(ObjectInverseOf(:r0) ObjectMinCardinality(1 :r1 owl:Thing)) :C6)",
        "EquivalentClasses(:C3 ObjectMinCardinality(1 ObjectInverseOf(:r1) owl:Thing))",
        "SubClassOf(ObjectMinCardinality(2 :r1 :C5) :C0)",
        "EquivalentClasses(:C1 ObjectAllValuesFrom(:r1 ObjectAllValuesFrom(ObjectInverseOf(:r1) :C5)))",
        "SubClassOf(:C5 ObjectMinCardinality(2 ObjectInverseOf(:r0) ObjectSomeValuesFrom(ObjectInverseOf(:r1) :C2)))",
        "SubClassOf(:C0 ObjectMinCardinality(2 ObjectInverseOf(:r0) :C6))",
        "EquivalentClasses(:C3 :C2)",
        "ObjectPropertyRange(ObjectInverseOf(:r0) :C5)",
        "EquivalentClasses(:C1 ObjectMinCardinality(3 ObjectInverseOf(:r1) ObjectAllValuesFrom(:r0 :C4)))",
        "EquivalentClasses(:C2 ObjectSomeValuesFrom(:t0 ObjectMaxCardinality(1 ObjectInverseOf(:r0) owl:Thing)))",
        "DisjointUnion(:C5 :C2 :C6)",
        "EquivalentClasses(:C1 ObjectIntersectionOf(ObjectMaxCardinality(1 ObjectInverseOf(:r1) :C0) ObjectIntersectionOf(:C0 :C2)))",
        "SubClassOf(:C1 ObjectExactCardinality(3 ObjectInverseOf(:r0) owl:Thing))",
    ];
    let verdict = reasoner(Semantics::Punning, &axioms.join("\n")).check(Checks::default()).unwrap();
    let blamed: Vec<_> = lines(&verdict.explanations[0]).into_iter().map(|line| axioms[line as usize - 1]).collect();
    assert!(!reasoner(Semantics::Punning, &blamed.join(" ")).is_consistent().unwrap());
}
