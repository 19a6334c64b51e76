//! Each kind of axiom: it follows from premises that do not state it, and not once their last line is removed.

use metaowl::{Conclusion, Error, Semantics};

use crate::{document, reasoner};

fn follows(semantics: Semantics, premises: &str, conclusion: &str) -> Result<bool, Error> {
    let entailment = reasoner(semantics, premises).entails(Conclusion::Document(document("conclusion", conclusion)))?;
    assert!(entailment.consistent, "{premises}");
    Ok(entailment.entailed)
}

/// Each case is some premises, one more that is needed, and a conclusion.
fn check(semantics: Semantics, cases: &[[&str; 3]]) {
    for [given, needed, conclusion] in cases {
        assert!(follows(semantics, &format!("{given} {needed}"), conclusion).unwrap(), "{conclusion} should follow");
        assert!(!follows(semantics, given, conclusion).unwrap(), "{conclusion} should need {needed}");
    }
}

#[test]
#[rustfmt::skip]
fn class_axioms() {
    check(Semantics::Punning, &[
        ["SubClassOf(:A :B)", "SubClassOf(:B :C)", "SubClassOf(:A :C)"],
        ["SubClassOf(:A :B) SubClassOf(:B :C)", "SubClassOf(:C :A)", "EquivalentClasses(:A :B :C)"],
        ["DisjointClasses(:A :B) DisjointClasses(:B :C)", "DisjointClasses(:A :C)", "DisjointClasses(:A :B :C)"],
        ["EquivalentClasses(:A ObjectUnionOf(:B :C))", "DisjointClasses(:B :C)", "DisjointUnion(:A :B :C)"],
        ["HasKey(:B (:r) ())", "SubClassOf(:A :B)", "HasKey(:A (:r) ())"],
        ["HasKey(:B () (:p))", "SubClassOf(:A :B)", "HasKey(:A () (:p))"],
        ["HasKey(:A (:r) (:q)) DataPropertyRange(:p xsd:integer)", "SubDataPropertyOf(:p :q)", "HasKey(:A (:r) (:p))"],
    ]);
}

#[test]
#[rustfmt::skip]
fn object_property_axioms() {
    check(Semantics::Punning, &[
        ["SubObjectPropertyOf(:r :s)", "SubObjectPropertyOf(:s :t)", "SubObjectPropertyOf(:r :t)"],
        ["SubObjectPropertyOf(:r :s)", "TransitiveObjectProperty(:s)", "SubObjectPropertyOf(ObjectPropertyChain(:r :s :r) :s)"],
        ["SubObjectPropertyOf(:r :s)", "SubObjectPropertyOf(:s :r)", "EquivalentObjectProperties(:r :s)"],
        ["ObjectPropertyRange(:r :A) ObjectPropertyRange(:s :B)", "DisjointClasses(:A :B)", "DisjointObjectProperties(:r :s)"],
        ["SubObjectPropertyOf(:r ObjectInverseOf(:s))", "SubObjectPropertyOf(:s ObjectInverseOf(:r))", "InverseObjectProperties(:r :s)"],
        ["ObjectPropertyDomain(:r :A)", "SubClassOf(:A :B)", "ObjectPropertyDomain(:r :B)"],
        ["ObjectPropertyDomain(:r :A)", "InverseObjectProperties(:r :s)", "ObjectPropertyRange(:s :A)"],
        ["TransitiveObjectProperty(:r)", "ObjectPropertyRange(:r ObjectOneOf(:a))", "FunctionalObjectProperty(:r)"],
        ["FunctionalObjectProperty(:r)", "InverseObjectProperties(:r :s)", "InverseFunctionalObjectProperty(:s)"],
        ["ReflexiveObjectProperty(:r)", "SubObjectPropertyOf(:r :s)", "ReflexiveObjectProperty(:s)"],
        ["SubObjectPropertyOf(:r :s)", "AsymmetricObjectProperty(:s)", "IrreflexiveObjectProperty(:r)"],
        ["EquivalentObjectProperties(:r :s)", "InverseObjectProperties(:r :s)", "SymmetricObjectProperty(:r)"],
        ["ObjectPropertyDomain(:r :A) ObjectPropertyRange(:r :B)", "DisjointClasses(:A :B)", "AsymmetricObjectProperty(:r)"],
        ["FunctionalObjectProperty(:r)", "ObjectPropertyRange(:r ObjectOneOf(:a))", "TransitiveObjectProperty(:r)"],
    ]);
}

#[test]
#[rustfmt::skip]
fn data_property_axioms() {
    check(Semantics::Punning, &[
        ["SubDataPropertyOf(:p :q)", "SubDataPropertyOf(:q :u)", "SubDataPropertyOf(:p :u)"],
        ["SubClassOf(owl:Thing DataHasValue(:q \"x\"))", "DataPropertyRange(:p DataOneOf(\"x\"))", "SubDataPropertyOf(:p :q)"],
        ["SubDataPropertyOf(:p :q)", "SubDataPropertyOf(:q :p)", "EquivalentDataProperties(:p :q)"],
        ["DataPropertyRange(:p xsd:integer)", "DataPropertyRange(:q xsd:string)", "DisjointDataProperties(:p :q)"],
        ["DataPropertyDomain(:q :A)", "SubDataPropertyOf(:p :q)", "DataPropertyDomain(:p :A)"],
        ["DataPropertyRange(:p xsd:byte)", "DataPropertyRange(:p xsd:positiveInteger)", "DataPropertyRange(:p xsd:unsignedByte)"],
        ["SubDataPropertyOf(:p :q)", "FunctionalDataProperty(:q)", "FunctionalDataProperty(:p)"],
        ["DatatypeDefinition(:D :E)", "DatatypeDefinition(:E xsd:int)", "DatatypeDefinition(:D xsd:int)"],
    ]);
}

#[test]
#[rustfmt::skip]
fn assertions_and_rules() {
    let rule = |body, head| format!("DLSafeRule(Body(ClassAtom({body} Variable(:x))) Head(ClassAtom({head} Variable(:x))))");
    check(Semantics::Punning, &[
        ["ClassAssertion(:A :a)", "ObjectPropertyRange(:r :B)", "ClassAssertion(ObjectAllValuesFrom(:r :B) :a)"],
        ["ObjectPropertyAssertion(:r :a :b)", "SymmetricObjectProperty(:r)", "ObjectPropertyAssertion(:r :b :a)"],
        ["ObjectPropertyAssertion(:r :a :b)", "AsymmetricObjectProperty(:r)", "NegativeObjectPropertyAssertion(:r :b :a)"],
        ["DataPropertyAssertion(:p :a \"01\"^^xsd:int)", "SubDataPropertyOf(:p :q)", "DataPropertyAssertion(:q :a \"1\"^^xsd:integer)"],
        ["DataPropertyAssertion(:p :a \"x\")", "FunctionalDataProperty(:p)", "NegativeDataPropertyAssertion(:p :a \"y\")"],
        ["SameIndividual(:a :b)", "SameIndividual(:b :c)", "SameIndividual(:a :b :c)"],
        ["ClassAssertion(:A :a) ClassAssertion(:B :b)", "DisjointClasses(:A :B)", "DifferentIndividuals(:a :b)"],
        ["DifferentIndividuals(:a :b :c :d) DifferentIndividuals(:b :c :d :e)", "DifferentIndividuals(:a :e)", "DifferentIndividuals(:a :b :c :d :e)"],
        [&rule(":A", ":B"), "SubClassOf(:B :C)", &rule(":A", ":C")],
    ]);
}

#[test]
fn a_long_list_is_halved_without_missing_a_pair() {
    let classes = |range: std::ops::Range<u32>| range.map(|i| format!(":C{i} ")).collect::<String>();
    let given = format!("DisjointClasses({}) DisjointClasses({})", classes(0..39), classes(1..40));
    check(
        Semantics::Punning,
        &[[&given, "DisjointClasses(:C0 :C39)", &format!("DisjointClasses({})", classes(0..40))]],
    );
}

#[test]
#[rustfmt::skip]
fn anonymous_individuals_mean_some() {
    let given = "ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)";
    check(Semantics::Punning, &[
        [given, "SubClassOf(:A :B)", "ClassAssertion(:B _:x)"],
        [given, "SubClassOf(:A ObjectSomeValuesFrom(:s :B))", "ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:B _:y)"],
        [&format!("{given} ObjectPropertyAssertion(:r :b :c)"), "SubClassOf(:A ObjectHasValue(ObjectInverseOf(:r) :b))", "ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r :b _:x)"],
    ]);
    let cycle = "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)";
    assert!(matches!(follows(Semantics::Punning, given, cycle), Err(Error::Refused(_))));
}

#[test]
#[rustfmt::skip]
fn links_and_hilog() {
    let link = "AnnotationAssertion(metamodel:equals :a :A)";
    check(Semantics::Set, &[[link, "EquivalentClasses(:A :B)", "AnnotationAssertion(metamodel:equals :a :B)"]]);
    check(Semantics::Hilog, &[
        // Only the conclusion uses instanceOf.
        ["ClassAssertion(:A :a)", "SubClassOf(:A :B)", "ObjectPropertyAssertion(metamodel:instanceOf :a :B)"],
        // Only the conclusion names New, and there is no room for it to be another object than A.
        ["ClassAssertion(:A :a)", "SubClassOf(owl:Thing ObjectOneOf(:a))", "ClassAssertion(:New :a)"],
    ]);
    // Using the names of two classes as individuals in a conclusion does not link them in the premises.
    assert!(!follows(Semantics::Set, "EquivalentClasses(:A :B)", "SameIndividual(:A :B)").unwrap());
}

#[test]
fn a_conclusion_may_not_leave_the_decidable_language() {
    let counting = "SubClassOf(:A ObjectMaxCardinality(1 :r))";
    let error = follows(Semantics::Punning, "TransitiveObjectProperty(:r)", counting).unwrap_err();
    assert!(matches!(error, Error::Refused(_)) && error.to_string().contains("conclusion:1"), "{error}");
}

#[test]
fn only_what_does_not_follow_is_listed() {
    let conclusion = document("conclusion", "SubClassOf(:A :B)\nSubClassOf(:B :A)");
    let entailment = reasoner(Semantics::Set, "SubClassOf(:A :B)").entails(Conclusion::Document(conclusion)).unwrap();
    assert_eq!(entailment.to_string(), "not entailed under set\n  conclusion:2  B SubClassOf A\n");
}
