//! What `reason` writes: the right triples, in every syntax, with no effect when read back.

use std::num::NonZeroUsize;

use metaowl::{Depth, Error, Format, Part, Reasoner, Selection, Semantics, Source};
use sophia_api::source::TripleSource;
use sophia_api::term::SimpleTerm;

use crate::{EX, reasoner};

const FORMATS: [Format; 6] =
    [Format::Turtle, Format::NTriples, Format::RdfXml, Format::JsonLd, Format::OwlXml, Format::Functional];

fn every_construct() -> Source {
    Source::bytes("every-construct.ofn", include_str!("every-construct.ofn"))
}

fn everything() -> Selection {
    Selection::of([Part::Classes, Part::Properties, Part::Types, Part::Same, Part::Meta, Part::Values])
}

fn written(reasoner: &Reasoner, selection: &Selection, format: Format) -> String {
    let mut bytes = Vec::new();
    reasoner.write_inferred(selection, format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The triples that are not declarations, by local names.
fn facts(semantics: Semantics, axioms: &str, selection: Selection) -> String {
    let local = |term: String| term.rsplit(['/', '#']).next().unwrap().trim_end_matches('>').to_owned();
    let triples = reasoner(semantics, axioms).inferred(&selection).unwrap().into_iter();
    let triples = triples.map(|t| [t.subject.to_string(), t.predicate.to_string(), t.object.to_string()]);
    let triples = triples.filter(|[_, predicate, object]| !(predicate.ends_with("#type>") && object.contains("/owl#")));
    triples.map(|triple| triple.map(local).join(" ")).collect::<Vec<_>>().join("; ")
}

#[test]
fn the_selection_decides_the_triples() {
    let axioms = "SubClassOf(:A :B) EquivalentClasses(:C :B) SubClassOf(:C :D) SubClassOf(:U :A)
        SubClassOf(:U owl:Nothing) ClassAssertion(:A :a) SameIndividual(:a :b)";
    let facts = |selection| facts(Semantics::Set, axioms, selection);
    let classes = || Selection::of([Part::Classes]);
    assert_eq!(
        facts(classes()),
        "A subClassOf B; A subClassOf C; B subClassOf D; C subClassOf D; C equivalentClass B; U equivalentClass Nothing"
    );
    assert_eq!(facts(classes().new_only(true)), "A subClassOf C; B subClassOf D; U equivalentClass Nothing");
    assert!(facts(classes().depth(Depth::All)).contains("A subClassOf D"));
    assert!(facts(classes().merge(true)).contains("U subClassOf A"));
    assert_eq!(facts(Selection::of([Part::Types, Part::Same])), "a type A; b type A; b sameAs a");
}

#[test]
fn an_inferred_equality_of_properties_is_not_written() {
    let axioms = "Declaration(ObjectProperty(:p)) Declaration(ObjectProperty(:q)) FunctionalObjectProperty(:f)
        ObjectPropertyAssertion(:f :a :p) ObjectPropertyAssertion(:f :a :q)";
    let same = |axioms: &str| facts(Semantics::Set, axioms, Selection::of([Part::Same]));
    assert_eq!(same(axioms), "");
    assert_eq!(same(&format!("{axioms} SameIndividual(:p :q)")), "p sameAs q");
}

#[test]
fn sorts_and_orders_are_passed_over() {
    let axioms = "SubClassOf(:A metamodel:Order1) SubClassOf(metamodel:Order1 :B) SubClassOf(:A :C) SubClassOf(:B :C)";
    assert_eq!(facts(Semantics::Hilog, axioms, Selection::of([Part::Classes])), "A subClassOf B; B subClassOf C");
}

#[test]
fn output_read_back_changes_nothing() {
    let original = Reasoner::load([every_construct()]).unwrap();
    let expected = written(&original, &everything(), Format::NTriples);
    assert!(expected.lines().is_sorted() && expected.contains("MetaClass"));
    for format in FORMATS {
        let output = Source::bytes("output", written(&original, &everything(), format));
        let both = Reasoner::load([every_construct(), output]).unwrap_or_else(|error| panic!("{format:?}: {error}"));
        assert_eq!(written(&both, &everything(), Format::NTriples), expected, "{format:?}");
    }
}

#[test]
fn a_merged_output_has_every_axiom() {
    let own = Selection::of([]).merge(true);
    let original = Reasoner::load([every_construct()]).unwrap();
    // Blank nodes are renamed, and in RDF a list of equal things becomes pairs.
    let axioms = |reasoner: &Reasoner| {
        let text = written(reasoner, &own, Format::Functional);
        let is_stable = |line: &&str| !["_:", "SameIndividual(", "EquivalentClasses("].iter().any(|s| line.contains(s));
        text.lines().filter(is_stable).filter(|line| !line.starts_with("Prefix")).collect::<Vec<_>>().join("\n")
    };
    assert!(axioms(&original).contains("HasKey(:B (:s) (:p))"));
    for format in FORMATS {
        let prefixes = crate::document("prefixes", "");
        let copy = Reasoner::load([Source::bytes("copy", written(&original, &own, format)), prefixes]);
        let copy = copy.unwrap_or_else(|error| panic!("{format:?}: {error}"));
        assert_eq!(axioms(&copy), axioms(&original), "{format:?}");
        assert_eq!(copy.inferred(&everything()).unwrap(), original.inferred(&everything()).unwrap(), "{format:?}");
    }
}

#[test]
fn annotations_on_axioms_survive_every_syntax() {
    let annotated = [
        r#"Declaration(Annotation(:by "1") Class(:A))"#,
        r#"SubClassOf(Annotation(:by "2") :A :B)"#,
        r#"SubClassOf(Annotation(:by "3") Annotation(:on :B) :A :B)"#,
        r#"SubClassOf(Annotation(Annotation(:on "5") :by "4") :A ObjectSomeValuesFrom(:r :B))"#,
        r#"SubClassOf(Annotation(:by "6") ObjectSomeValuesFrom(:r :B) :C)"#,
        r#"DisjointClasses(Annotation(:by "7") :B :D :E)"#,
        r#"NegativeObjectPropertyAssertion(Annotation(:by "8") :r :a :b)"#,
        r#"AnnotationAssertion(Annotation(:by "9") :on :A "text")"#,
        r#"SubObjectPropertyOf(Annotation(:by "10") ObjectPropertyChain(:r :s) :r)"#,
    ];
    let (own, source) = (Selection::of([]).merge(true), || crate::document("annotated", &annotated.join("\n")));
    let original = Reasoner::load([source()]).unwrap();
    for format in FORMATS {
        let copy = [Source::bytes("copy", written(&original, &own, format)), crate::document("prefixes", "")];
        let copy = Reasoner::load(copy).unwrap_or_else(|error| panic!("{format:?}: {error}"));
        let text = written(&copy, &own, Format::Functional);
        let mut found: Vec<_> = text.lines().map(str::trim).filter(|line| line.contains("(Annotation(")).collect();
        found.sort_by_key(|line| annotated.iter().position(|axiom| axiom == line));
        assert_eq!(found, annotated, "{format:?}");
        assert!(!text.contains("SubClassOf(:A :B)"), "{format:?}");
    }
    let bare = Reasoner::builder().axiom_annotations(false).load([source()]).unwrap();
    assert!(!written(&bare, &own, Format::Functional).contains("(Annotation("));
}

#[test]
fn sophia_reads_the_same_graph_from_turtle_and_ntriples() {
    let reasoner = Reasoner::load([every_construct()]).unwrap();
    let text = |format| written(&reasoner, &everything().merge(true), format);
    let graphs: [Vec<[SimpleTerm<'static>; 3]>; 2] = [
        sophia_turtle::parser::nt::parse_str(&text(Format::NTriples)).collect_triples().unwrap(),
        sophia_turtle::parser::turtle::parse_str(&text(Format::Turtle)).collect_triples().unwrap(),
    ];
    assert!(graphs[0].len() > 200);
    assert!(sophia_isomorphism::isomorphic_graphs(&graphs[0], &graphs[1]).unwrap());
}

#[test]
fn horned_owl_reads_the_structural_syntaxes() {
    use metaowl::horned_owl::io::{ofn, owx};
    use metaowl::horned_owl::model::ArcStr;
    use metaowl::horned_owl::ontology::set::SetOntology;

    let reasoner = Reasoner::load([every_construct()]).unwrap();
    let text = |format| written(&reasoner, &everything().merge(true), format);
    let (from_ofn, _): (SetOntology<ArcStr>, _) =
        ofn::reader::read(&mut text(Format::Functional).as_bytes(), Default::default()).unwrap();
    let (from_owx, _): (SetOntology<ArcStr>, _) =
        owx::reader::read(&mut text(Format::OwlXml).as_bytes(), Default::default()).unwrap();
    for ontology in [from_ofn, from_owx] {
        let copy = Reasoner::load([Source::horned_owl("copy", ontology)]).unwrap();
        assert_eq!(copy.inferred(&everything()).unwrap(), reasoner.inferred(&everything()).unwrap());
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let axioms: String =
        (1..6000).map(|i| format!("SubClassOf(:C{i} :C{}) ClassAssertion(:Rank :C{i})", i / 3)).collect();
    let outputs = [1, 4].map(|threads| {
        let builder = Reasoner::builder().threads(NonZeroUsize::new(threads).unwrap());
        let reasoner = builder.load([crate::document("tree", &axioms)]).unwrap();
        FORMATS.map(|format| written(&reasoner, &Selection::default(), format))
    });
    assert!(outputs[0] == outputs[1]);
}

#[test]
fn text_stays_text() {
    let merged = Selection::of([]).merge(true);
    let labelled = |label| {
        let triple = format!("<{EX}a> <http://www.w3.org/2000/01/rdf-schema#label> \"{label}\" .");
        Reasoner::load([Source::bytes("label.nt", triple)]).unwrap()
    };
    let original = labelled(r#" \"\"\" \\ \n\t </rdfs:label> ) "#);
    for format in FORMATS {
        let copy = Reasoner::load([Source::bytes("copy", written(&original, &merged, format))]).unwrap();
        assert_eq!(copy.inferred(&merged).unwrap(), original.inferred(&merged).unwrap(), "{format:?}");
    }
    assert!(written(&labelled(r"\r"), &merged, Format::RdfXml).contains("&#13;"));
    let bell = labelled(r"\u0007");
    assert!(written(&bell, &merged, Format::Turtle).contains(r"\u0007"));
    for format in [Format::RdfXml, Format::OwlXml] {
        let mut bytes = Vec::new();
        let error = bell.write_inferred(&merged, format, &mut bytes).unwrap_err();
        assert!(matches!(error, Error::Io(_)) && error.to_string().contains("U+0007") && bytes.is_empty());
    }
}
