//! Ontologies that generated ones are too small to be: large counts, long chains, and models that never end.

use std::time::Duration;

use metaowl::{Checks, Conclusion, Depth, Limits, Reasoner, Semantics, Source};

/// The time limit only keeps a fault from hanging the tests.
fn reasoner(semantics: Semantics, axioms: &str) -> Reasoner {
    let text = format!("Prefix(:=<urn:t#>) Prefix(metamodel:=<urn:metaowl:metamodel#>) Ontology({axioms})");
    let builder = Reasoner::builder().semantics(semantics).limits(Limits::default().timeout(Duration::from_secs(120)));
    builder.load([Source::bytes("test.ofn", text)]).unwrap()
}

fn is_consistent(axioms: &str) -> bool {
    reasoner(Semantics::Punning, axioms).is_consistent().unwrap()
}

fn entails(reasoner: &Reasoner, axiom: &str) -> bool {
    reasoner.entails(Conclusion::axiom(axiom)).unwrap().entailed
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| text(index) + "\n").collect()
}

/// An individual with these counts on `:r`, each as its bound, its number and its filler.
fn counts(counts: &[(&str, u32, &str)]) -> String {
    each(counts.len(), |index| {
        let (bound, number, filler) = counts[index];
        format!("ClassAssertion(Object{bound}Cardinality({number} :r {filler}) :x)")
    })
}

#[test]
fn disjoint_successors_add_up() {
    let with =
        |most| counts(&[("Min", 200, ":A"), ("Min", 300, ":B"), ("Max", most, "owl:Thing")]) + "DisjointClasses(:A :B)";
    assert!(is_consistent(&with(500)));
    assert!(!is_consistent(&with(499)));
}

#[test]
fn successors_overlap_as_far_as_they_must() {
    let both = "ObjectIntersectionOf(:A :B)";
    let with = |most| counts(&[("Min", 200, ":A"), ("Min", 200, ":B"), ("Max", 300, "owl:Thing"), ("Max", most, both)]);
    assert!(is_consistent(&with(100)));
    assert!(!is_consistent(&with(99)));
}

#[test]
fn successors_are_shared_out_between_disjuncts() {
    let either = "ObjectUnionOf(:A :B)";
    let with = |most| counts(&[("Min", 300, either), ("Max", 150, ":A"), ("Max", most, ":B")]);
    assert!(is_consistent(&with(150)));
    assert!(!is_consistent(&with(149)));
}

#[test]
fn three_groups_overlap_in_the_one_way_that_fits() {
    let with = |most| {
        counts(&[("Min", 100, ":A"), ("Min", 100, ":B"), ("Min", 100, ":C"), ("Max", most, "owl:Thing")])
            + "SubClassOf(ObjectIntersectionOf(:A :B :C) owl:Nothing)"
    };
    assert!(is_consistent(&with(150)));
    assert!(!is_consistent(&with(149)));
}

#[test]
fn a_count_that_nothing_bounds_makes_one_node() {
    assert!(is_consistent("SubClassOf(owl:Thing ObjectMinCardinality(100000 :r))"));
}

#[test]
fn finite_data_ranges_are_counted() {
    let with = |least| format!("ClassAssertion(DataMinCardinality({least} :p xsd:byte) :x)");
    assert!(is_consistent(&with(256)));
    assert!(!is_consistent(&with(257)));
    let shared = |least| {
        with(200) + &format!("ClassAssertion(DataMinCardinality({least} :q xsd:byte) :x) DisjointDataProperties(:p :q)")
    };
    assert!(is_consistent(&shared(56)));
    assert!(!is_consistent(&shared(57)));
}

#[test]
fn a_nominal_bounds_the_elements_that_point_at_it() {
    // Each A has a successor of its own, and the first has no predecessor, so there are infinitely many.
    let endless = "SubClassOf(:A ObjectSomeValuesFrom(:next :A)) InverseFunctionalObjectProperty(:next)
        SubClassOf(:A ObjectHasValue(:in :o)) ClassAssertion(:A :first)";
    let first = "ClassAssertion(ObjectMaxCardinality(0 ObjectInverseOf(:next)) :first)";
    let bound = "ClassAssertion(ObjectMaxCardinality(5 ObjectInverseOf(:in)) :o)";
    assert!(is_consistent(&[endless, first].concat()));
    assert!(is_consistent(&[endless, bound].concat()));
    assert!(!is_consistent(&[endless, first, bound].concat()));
}

#[test]
fn a_long_subclass_chain_keeps_its_order() {
    let chain = each(50_000, |n| format!("SubClassOf(:C{n} :C{})", n + 1)) + "ClassAssertion(:C0 :x)";
    let reasoner = reasoner(Semantics::Set, &chain);
    assert_eq!(reasoner.classes().unwrap().above("urn:t#C123", Depth::Direct).unwrap(), ["urn:t#C124"]);
    assert_eq!(reasoner.individuals().unwrap().types("urn:t#x", Depth::Direct).unwrap(), ["urn:t#C0"]);
}

#[test]
fn any_two_of_many_disjoint_classes_clash() {
    let disjoint = format!("DisjointClasses({})", each(5_000, |n| format!(":C{n}")));
    assert!(is_consistent(&format!("{disjoint} ClassAssertion(:C7 :x) ClassAssertion(:C4999 :y)")));
    for other in [8, 13, 200, 4999] {
        assert!(!is_consistent(&format!("{disjoint} ClassAssertion(:C7 :x) ClassAssertion(:C{other} :x)")));
    }
}

#[test]
fn a_long_chain_of_links_has_its_level_until_it_closes() {
    let chain = each(3_000, |n| format!("ClassAssertion(:C{} :C{n}) Declaration(Class(:C{n}))", n + 1));
    assert_eq!(reasoner(Semantics::Set, &chain).levels().unwrap().level, 3_000);
    let cycle = chain + "ClassAssertion(:C0 :C3000)";
    assert!(!reasoner(Semantics::Set, &cycle).is_consistent().unwrap());
    assert!(reasoner(Semantics::Hilog, &cycle).is_consistent().unwrap());
}

#[test]
fn a_merge_reaches_a_class_through_its_successors() {
    let axioms = "SubClassOf(:Nest ObjectSomeValuesFrom(:of :Eagle)) SameIndividual(:Eagle :Aquila)
        EquivalentClasses(:Eyrie ObjectSomeValuesFrom(:of :Aquila))";
    let above = |semantics| {
        reasoner(semantics, axioms).classes().unwrap().above("urn:t#Nest", Depth::Direct).unwrap().join(" ")
    };
    assert_eq!(above(Semantics::Set), "urn:t#Eyrie");
    assert_eq!(above(Semantics::Punning), "http://www.w3.org/2002/07/owl#Thing");
}

#[test]
fn many_individuals_are_realized_by_cases() {
    let axioms = each(2_000, |n| format!("ClassAssertion(:Pet :p{n})"))
        + "SubClassOf(:Pet ObjectUnionOf(:Cat :Dog)) SubClassOf(:Cat :Mammal) SubClassOf(:Dog :Mammal)
           SubClassOf(ObjectIntersectionOf(:Mammal ObjectSomeValuesFrom(:eats owl:Thing)) :Fed) ObjectPropertyAssertion(:eats :p5 :p6)";
    let reasoner = reasoner(Semantics::Set, &axioms);
    let types = |name| reasoner.individuals().unwrap().types(name, Depth::Direct).unwrap();
    assert_eq!(types("urn:t#p5"), ["urn:t#Fed", "urn:t#Pet"]);
    assert_eq!(types("urn:t#p6"), ["urn:t#Pet"]);
    assert!(entails(&reasoner, "p1999 Type Mammal") && !entails(&reasoner, "p1999 Type Cat"));
}

#[test]
fn a_node_with_many_copies_is_one_parent() {
    let axioms = "ClassAssertion(ObjectMinCardinality(2 :r ObjectIntersectionOf(:P ObjectSomeValuesFrom(:s :R))) :x)
        SubClassOf(:R ObjectMaxCardinality(1 ObjectInverseOf(:s)))";
    assert!(is_consistent(axioms));
    assert!(!is_consistent(&format!("{axioms} SubClassOf(:R ObjectMinCardinality(2 ObjectInverseOf(:s) :P))")));
}

fn parents(reasoner: &Reasoner, class: &str) -> Vec<String> {
    let hierarchy = reasoner.classes().unwrap();
    let parents = hierarchy.above(&format!("urn:t#{class}"), Depth::Direct).unwrap();
    parents.into_iter().map(|iri| iri.replace("urn:t#", "")).collect()
}

#[test]
fn a_class_that_follows_from_its_definition_keeps_the_successors_that_matter() {
    let with = |more: &str| {
        let axioms = "EquivalentClasses(:Owner ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:owns :Pet)))
            SubClassOf(:Breeder ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:breeds :Dog)))
            SubObjectPropertyOf(:breeds :owns) SubClassOf(:Dog :Pet)";
        parents(&reasoner(Semantics::Punning, &format!("{axioms} {more}")), "Breeder")
    };
    assert_eq!(with(""), ["Owner"]);
    // Another axiom asks for a successor, or a universal restriction makes more of the one that it has.
    let fed = "SubClassOf(:Owner ObjectSomeValuesFrom(:feeds :Pet)) EquivalentClasses(:Busy ObjectIntersectionOf(
        ObjectSomeValuesFrom(:breeds :Dog) ObjectSomeValuesFrom(:feeds :Pet)))";
    assert_eq!(with(fed), ["Busy", "Owner"]);
    let tame = "SubClassOf(:Owner ObjectAllValuesFrom(:owns :Tame))
        SubClassOf(ObjectSomeValuesFrom(:breeds :Tame) :Tamer)";
    assert_eq!(with(tame), ["Owner", "Tamer"]);
}

#[test]
fn a_class_that_follows_from_a_cyclic_definition_is_as_good_as_a_stated_one() {
    let with = |more: &str| {
        let axioms = "EquivalentClasses(:Heir ObjectSomeValuesFrom(:after ObjectUnionOf(:Heir :Founder)))
            TransitiveObjectProperty(:after) SubClassOf(:Cadet ObjectSomeValuesFrom(:after :Heir))";
        parents(&reasoner(Semantics::Punning, &format!("{axioms} {more}")), "Cadet")
    };
    assert_eq!(with(""), ["Heir"]);
    // Of two definitions, each must still follow from the other.
    let second = "EquivalentClasses(:Heir ObjectSomeValuesFrom(:holds :Title))
        SubClassOf(ObjectIntersectionOf(:Cadet ObjectSomeValuesFrom(:holds :Title)) :Peer)";
    assert_eq!(with(second), ["Heir", "Peer"]);
    let titled = format!("{second} SubClassOf(:Lord ObjectSomeValuesFrom(:holds :Title))");
    let axioms = format!("EquivalentClasses(:Heir ObjectSomeValuesFrom(:after :Founder)) {titled}");
    assert!(entails(&reasoner(Semantics::Punning, &axioms), "Lord SubClassOf after some Founder"));
}

#[test]
fn a_definition_that_is_not_monotone_still_has_to_hold() {
    assert!(!is_consistent("EquivalentClasses(:Barber ObjectComplementOf(:Barber))"));
    let shaves =
        "EquivalentClasses(:Odd ObjectSomeValuesFrom(:r ObjectComplementOf(:Odd))) FunctionalObjectProperty(:r)";
    assert!(is_consistent(&format!("{shaves} ObjectPropertyAssertion(:r :a :b)")));
    assert!(!is_consistent(&format!("{shaves} ObjectPropertyAssertion(:r :a :a)")));
}

#[test]
fn a_vast_count_is_met_by_the_neighbours_that_are_there() {
    // 30 shelves of 40 books each, all in the one library.
    let with = |bound: &str, books| {
        is_consistent(&format!(
            "ClassAssertion(ObjectExactCardinality(30 ObjectInverseOf(:standsIn)) :library)
            ClassAssertion(Object{bound}Cardinality({books} ObjectInverseOf(:ownedBy)) :library)
            EquivalentClasses(:Shelf ObjectHasValue(:standsIn :library)) FunctionalObjectProperty(:liesOn)
            SubClassOf(:Shelf ObjectExactCardinality(40 ObjectInverseOf(:liesOn)))
            EquivalentClasses(ObjectSomeValuesFrom(:liesOn :Shelf) ObjectHasValue(:ownedBy :library))"
        ))
    };
    assert!(with("Exact", 1200) && with("Min", 1200) && with("Max", 1200));
    assert!(!with("Min", 1201));
}

#[test]
fn a_vast_count_is_checked_again_after_a_merge() {
    let named = each(1000, |n| format!("ObjectPropertyAssertion(:r :x :n{n})"));
    let among = format!("ClassAssertion(ObjectAllValuesFrom(:r ObjectOneOf({})) :x)", each(1000, |n| format!(":n{n}")));
    let reasoner = reasoner(Semantics::Punning, &(named + &among + &counts(&[("Min", 1000, "owl:Thing")])));
    assert!(entails(&reasoner, "n1 DifferentFrom n2") && !entails(&reasoner, "x Type r max 999 owl:Thing"));
}

#[test]
fn properties_are_classified_with_many_individuals_as_with_few() {
    for people in [1, 2_000] {
        let axioms = each(people, |n| format!("ObjectPropertyAssertion(:serves :p{n} :king)"))
            + "ObjectPropertyRange(:serves ObjectOneOf(:king)) ObjectPropertyRange(:taxes ObjectOneOf(:crown))
            ObjectPropertyDomain(:serves ObjectHasValue(:taxes :crown)) SameIndividual(:king :crown)";
        let reasoner = reasoner(Semantics::Punning, &axioms);
        let above = |name| reasoner.object_properties().unwrap().above(name, Depth::Direct).unwrap().join(" ");
        assert_eq!(above("urn:t#serves"), "urn:t#taxes");
        assert_eq!(above("urn:t#taxes"), "http://www.w3.org/2002/07/owl#topObjectProperty");
    }
}

#[test]
fn a_ladder_of_counts_is_classified() {
    let rung = |n| {
        format!(
            "EquivalentClasses(:Min{n} ObjectMinCardinality({n} :r :A))
            EquivalentClasses(:Just{n} ObjectExactCardinality({n} :r :A))"
        )
    };
    let reasoner = reasoner(Semantics::Punning, &each(50, |index| rung(index + 1)));
    assert_eq!(parents(&reasoner, "Min40"), ["Min39"]);
    assert_eq!(parents(&reasoner, "Just40"), ["Min40"]);
}

#[test]
fn many_bounds_on_one_filler_count_as_the_strongest() {
    let bounds = each(8, |index| {
        let n = 5 * index + 5;
        format!(
            "EquivalentClasses(:From{n} ObjectMinCardinality({n} :r :Atom))
            EquivalentClasses(:UpTo{n} ObjectMaxCardinality({n} :r :Atom))"
        )
    });
    let molecule = "DisjointClasses(:C :H :O) SubClassOf(ObjectUnionOf(:C :H :O) :Atom)
        SubClassOf(:Glucose ObjectIntersectionOf(ObjectAllValuesFrom(:r ObjectUnionOf(:C :H :O))
        ObjectExactCardinality(6 :r :C) ObjectExactCardinality(12 :r :H) ObjectExactCardinality(6 :r :O)))";
    assert_eq!(parents(&reasoner(Semantics::Punning, &(bounds + molecule)), "Glucose"), ["From20", "UpTo25"]);
}

#[test]
fn a_crowd_of_blocked_nodes_outlives_its_blockers() {
    let rules = "DisjointUnion(:Person :Man :Woman) ObjectPropertyRange(:parent :Person)
        SubClassOf(:Person ObjectExactCardinality(2 :parent)) ObjectPropertyDomain(:parent :Person)";
    let family = each(3000, |child| {
        let mother = 2 * (child / 3);
        format!(
            "ObjectPropertyAssertion(:parent :c{child} :p{mother}) ObjectPropertyAssertion(:parent :c{child} :p{})",
            mother + 1
        )
    });
    assert!(is_consistent(&format!("{rules} {family}")));
    let third = "ObjectPropertyAssertion(:parent :c7 :p0) DifferentIndividuals(:p0 :p4 :p5)";
    assert!(!is_consistent(&format!("{rules} {family} {third}")));
}

#[test]
fn an_enumeration_bounds_the_successors_in_it() {
    let months = each(24, |n| format!(":m{n}"));
    let with =
        |least| format!("EquivalentClasses(:Month ObjectOneOf({months})) {}", counts(&[("Min", least, ":Month")]));
    assert!(is_consistent(&with(24)));
    assert!(!is_consistent(&with(25)));
    let has_first = |least| entails(&reasoner(Semantics::Punning, &with(least)), "x Type r value m0");
    assert!(has_first(24) && !has_first(23));
}

#[test]
fn an_endless_chain_that_an_individual_counts_folds_up() {
    let axioms = "SubClassOf(:A ObjectAllValuesFrom(:r :A)) SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:s) :B))
        SubClassOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:s) :C)) SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) :A))
        SubClassOf(:B ObjectMaxCardinality(2 :s)) SubClassOf(ObjectIntersectionOf(:B :A) ObjectHasValue(ObjectInverseOf(:s) :o))";
    assert_eq!(parents(&reasoner(Semantics::Punning, axioms), "B"), ["A"]);
}

#[test]
fn counted_nodes_do_not_replace_one_another_for_ever() {
    let axioms = "SubClassOf(:A ObjectAllValuesFrom(:r :B))
        SubClassOf(:A ObjectSomeValuesFrom(:r :E))
        SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) :F))
        SubClassOf(:C ObjectMaxCardinality(1 :r :C))
        SubClassOf(:E ObjectHasValue(:r :a))
        SubClassOf(:F ObjectAllValuesFrom(:r :C))
        SubClassOf(:F ObjectAllValuesFrom(ObjectInverseOf(:r) :A))
        SubClassOf(:F ObjectSomeValuesFrom(ObjectInverseOf(:r) :C))
        SubClassOf(ObjectIntersectionOf(:F :E) ObjectMaxCardinality(2 ObjectInverseOf(:r) :B))";
    assert!(reasoner(Semantics::Punning, axioms).classes().unwrap().unsatisfiable().is_empty());
}

#[test]
fn successors_that_were_merged_away_are_not_made_again() {
    let axioms = "DisjointClasses(:A ObjectAllValuesFrom(:r :D))
        EquivalentClasses(:A ObjectExactCardinality(2 ObjectInverseOf(:r) :A))
        EquivalentClasses(:E ObjectHasValue(:r :a))
        EquivalentClasses(ObjectOneOf(:b :a) ObjectMaxCardinality(0 :s ObjectIntersectionOf(:A ObjectAllValuesFrom(:s :D) ObjectSomeValuesFrom(ObjectInverseOf(:s) :E))))
        ObjectPropertyDomain(:r ObjectOneOf(:b :a))
        ObjectPropertyRange(:r ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectOneOf(:a)))
        SubClassOf(:C :A)
        SubClassOf(:C :D)
        SubClassOf(:E :A)
        SubClassOf(ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectHasValue(:r :b)) :C)
        SubClassOf(ObjectMaxCardinality(5 :s owl:Thing) :A)";
    assert!(reasoner(Semantics::Punning, axioms).check(Checks::default()).unwrap().explanations[0].minimal);
}

#[test]
fn a_value_that_the_range_forces_is_recognised() {
    let with = |most| {
        let axioms = format!(
            r#"DataPropertyRange(:p DatatypeRestriction(xsd:positiveInteger xsd:maxInclusive "{most}"^^xsd:integer))
            SubClassOf(:A DataSomeValuesFrom(:p rdfs:Literal)) SubClassOf(:B :Top) SubClassOf(:A :Top)
            SubClassOf(DataHasValue(:p "1"^^xsd:integer) :B) SubClassOf(DataHasValue(:p "2"^^xsd:integer) :B)"#
        );
        parents(&reasoner(Semantics::Punning, &axioms), "A")
    };
    assert_eq!([with(1), with(2), with(3)], [["B"], ["B"], ["Top"]]);
}

#[test]
fn an_unknown_datatype_holds_of_a_value_wherever_it_occurs() {
    let known = r#"Declaration(Datatype(:T)) DataPropertyRange(:p DataOneOf("0"^^xsd:integer))
        EquivalentClasses(:B DataSomeValuesFrom(:p :T)) ClassAssertion(:B :x)"#;
    for value in ["DataSomeValuesFrom(:p xsd:integer)", r#"DataHasValue(:p "0"^^xsd:integer)"#] {
        assert_eq!(parents(&reasoner(Semantics::Punning, &format!("{known} SubClassOf(:A {value})")), "A"), ["B"]);
    }
}

#[test]
fn an_individual_that_cannot_be_a_class_is_not_entailed_to_be_one() {
    let axioms = "Declaration(Class(:A)) Declaration(NamedIndividual(:a)) ClassAssertion(:B :b)
        DLSafeRule(Body(ObjectPropertyAtom(metamodel:instanceOf Variable(:y) Variable(:y))) Head(ClassAtom(:B Variable(:y))))
        DLSafeRule(Body() Head(ObjectPropertyAtom(metamodel:instanceOf Variable(:y) Variable(:y))))
        ClassAssertion(ObjectComplementOf(:B) :a)";
    let link = "<urn:t#a> <urn:metaowl:metamodel#equals> <urn:t#A> .";
    let conclusion = Conclusion::Document(Source::bytes("link.nt", link));
    assert!(!reasoner(Semantics::Hilog, axioms).entails(conclusion).unwrap().entailed);
}

#[test]
fn what_is_learnt_of_an_individual_is_not_cached_for_others() {
    let mut axioms = [
        "SubClassOf(:C0 :C1)",
        "SubClassOf(:C1 :C2)",
        "SubClassOf(ObjectComplementOf(:C1) :C2)",
        "TransitiveObjectProperty(:r2)",
        "SubClassOf(:C0 ObjectSomeValuesFrom(ObjectInverseOf(:r1)
            ObjectSomeValuesFrom(ObjectInverseOf(:r1) ObjectAllValuesFrom(:r2 owl:Thing))))",
        "SubClassOf(ObjectMaxCardinality(1 ObjectInverseOf(:r0) :C1) :C0)",
        "EquivalentClasses(:C0
            ObjectAllValuesFrom(:r2 ObjectSomeValuesFrom(ObjectInverseOf(:r2) ObjectMaxCardinality(1 :r1 :C0))))",
        "SubClassOf(:C1 ObjectOneOf(:i0 :i2))",
    ];
    // Each order gives another search.
    for _ in 0..axioms.len() {
        let reasoner = reasoner(Semantics::Hilog, &axioms.join("\n"));
        let types = reasoner.individuals().unwrap().types("urn:t#i2", Depth::Direct).unwrap();
        assert_eq!(types, ["urn:t#C0", "urn:t#C1"]);
        axioms.rotate_left(1);
    }
}

#[test]
fn a_successor_with_no_room_for_another_parent_decides_what_its_parent_is() {
    let with = |most| {
        let axioms = format!(
            "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectMinCardinality(2 ObjectInverseOf(:r) :C))
            SubClassOf(:B ObjectMaxCardinality({most} ObjectInverseOf(:r))) SubClassOf(ObjectUnionOf(:A :C) :Top)"
        );
        parents(&reasoner(Semantics::Punning, &axioms), "A")
    };
    assert_eq!([with(2), with(3)], [["C"], ["Top"]]);
}

#[test]
fn a_type_that_a_round_has_passed_over_is_still_in_doubt() {
    // Denying that the paper is joint merges its authors, so that round leaves them alone.
    let axioms = "EquivalentClasses(:Prolific ObjectMinCardinality(3 :wrote))
        EquivalentClasses(:Joint ObjectMinCardinality(2 ObjectInverseOf(:wrote)))
        ObjectPropertyAssertion(:wrote :a :p) ObjectPropertyAssertion(:wrote :b :p)
        ObjectPropertyAssertion(:wrote :b :u) ObjectPropertyAssertion(:wrote :b :v)
        ObjectPropertyAssertion(:wrote :b :w) DifferentIndividuals(:u :v :w)";
    let reasoner = reasoner(Semantics::Set, axioms);
    assert_eq!(reasoner.individuals().unwrap().types("urn:t#b", Depth::Direct).unwrap(), ["urn:t#Prolific"]);
}

#[test]
fn thousands_of_properties_are_told_apart() {
    let roles = each(4200, |n| format!("SubClassOf(:A{n} ObjectSomeValuesFrom(:r{n} :B)) SubClassOf(:A{n} :A)"));
    let reasoner = reasoner(Semantics::Punning, &(roles + "SubClassOf(ObjectSomeValuesFrom(:r7 :B) :C)"));
    assert_eq!(reasoner.classes().unwrap().below("urn:t#C", Depth::Direct).unwrap(), ["urn:t#A7"]);
}

#[test]
fn a_subsumption_by_way_of_an_individual_does_not_depend_on_the_model_beneath() {
    // The model takes each person for a man, so tests clash with it. Only the first clash can be had without it.
    let people = each(6_000, |n| format!("ClassAssertion(:Person :p{n}) ObjectPropertyAssertion(:knows :p{n} :p0)"));
    let axioms = "DisjointUnion(:Person :Man :Woman) SubClassOf(:Man :Adult) SubClassOf(:Woman :Adult)
        SubClassOf(:Fan ObjectHasValue(:likes :p1)) EquivalentClasses(:Social ObjectSomeValuesFrom(:likes :Adult))
        EquivalentClasses(:Suitor ObjectSomeValuesFrom(:likes :Man))
        EquivalentClasses(:Admirer ObjectSomeValuesFrom(:likes :Woman))";
    assert_eq!(parents(&reasoner(Semantics::Punning, &(people + axioms)), "Fan"), ["Social"]);
}

#[test]
fn one_inclusion_among_thousands_of_classes_becomes_an_edge() {
    // Counting shows it, and the saturation does not.
    let classes = each(3_000, |n| format!("ClassAssertion(:Type :C{n}) SubClassOf(:C{n} ObjectUnionOf(:Left :Right))"));
    let with = |most| {
        let axioms = format!(
            "SubClassOf(:C7 ObjectMinCardinality(3 :r)) SubClassOf(ObjectMinCardinality({most} :r) :C8)
            ClassAssertion(ObjectComplementOf(ObjectHasValue(metamodel:subClassOf :C8)) :C7)"
        );
        reasoner(Semantics::Hilog, &(axioms + &classes)).is_consistent().unwrap()
    };
    assert!(with(4) && !with(3));
}
