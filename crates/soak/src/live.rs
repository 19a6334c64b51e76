//! The live reasoner, through its public interface: edits and questions in any order.

use std::num::NonZeroUsize;
use std::time::Duration;

use fastrand::Rng;
use metaowl::{Axioms, Checks, Conclusion, Depth, Error, Expression, Limits, Node, Reasoner, Source};
use metaowl_model::budget::Budget;
use metaowl_model::ontology::{Axiom, Class, ClassExpr, EntityKind, Name, OWL, Ontology, Role, Terms, Transplant};
use metaowl_syntax::write::functional;
use rustc_hash::FxHashSet;

use super::case::Case;
use super::checks::{Failure, Verdict, ensure};

const TIME_LIMIT: Duration = Duration::from_secs(1);
const EDITS: usize = 6;
const QUESTIONS: usize = 5;
/// How the IRI of an entity that the case lacks begins.
const FRESH: &str = "urn:case#new";

/// What a question may speak of, in functional syntax.
#[derive(Debug)]
struct Subject {
    class: String,
    role: String,
    attribute: String,
    individual: String,
    axiom: String,
    depth: Depth,
}

type Question = fn(&Reasoner, &Subject) -> Result<String, Error>;

type Listing<'a> = &'a dyn Fn() -> Result<Node, Error>;

macro_rules! questions {
    ($r:ident, $s:ident: $($call:expr,)*) => {
        &[$((stringify!($call), |$r, #[allow(unused_variables)] $s| Ok(format!("{:?}", $call))),)*]
    };
}

const ALL: &[(&str, Question)] = questions! { r, s:
    r.is_consistent()?,
    r.class_nodes()?,
    r.classes()?,
    r.all_types()?,
    r.individuals()?,
    r.object_property_nodes()?,
    r.data_property_nodes()?,
    r.levels()?.to_string(),
    without_advice(r.check(Checks::default().explanations(0))?),
    r.is_satisfiable(e(&s.class))?,
    r.sub_classes(e(&s.class), s.depth)?,
    r.super_classes(e(&s.class), s.depth)?,
    r.equivalent_classes(e(&s.class))?,
    r.disjoint_classes(e(&s.class))?,
    r.instances(e(&s.class), s.depth)?,
    r.linked_individuals(e(&s.class))?,
    r.sub_object_properties(e(&s.role), s.depth)?,
    r.inverse_object_properties(e(&s.role))?,
    r.disjoint_object_properties(e(&s.role))?,
    r.object_property_domains(e(&s.role), s.depth)?,
    r.object_property_ranges(e(&s.role), s.depth)?,
    r.super_data_properties(e(&s.attribute), s.depth)?,
    r.disjoint_data_properties(e(&s.attribute))?,
    r.data_property_domains(e(&s.attribute), s.depth)?,
    r.types(e(&s.individual), s.depth)?,
    r.same_individuals(e(&s.individual))?,
    r.different_individuals(e(&s.individual))?,
    r.linked_classes(e(&s.individual))?,
    r.object_property_values(e(&s.individual), e(&s.role))?,
    r.data_property_values(e(&s.individual), e(&s.attribute))?,
    entails(r, &s.axiom)?,
    entails(r, &s.axiom)?,
    r.explain(Conclusion::Functional(vec![s.axiom.clone()]), 1)?.explanations.len(),
};

fn e(text: &str) -> Expression {
    Expression::Functional(text.to_owned())
}

fn entails(reasoner: &Reasoner, axiom: &str) -> Result<bool, Error> {
    Ok(reasoner.entails(Conclusion::Functional(vec![axiom.to_owned()]))?.entailed)
}

/// A result, or the kind of its error.
fn outcome<T>(result: Result<T, Error>) -> Result<Result<T, &'static str>, Failure> {
    match result {
        Ok(value) => Ok(Ok(value)),
        Err(Error::Stopped(stop)) => Err(stop.into()),
        Err(Error::Inconsistent) => Ok(Err("inconsistent")),
        Err(_) => Ok(Err("rejected")),
    }
}

/// The distinct axioms of a case as text, and a way to draw questions about them.
struct Script<'a> {
    case: &'a Case,
    ontology: Ontology,
    axioms: Vec<String>,
    random: Rng,
}

impl<'a> Script<'a> {
    fn new(case: &'a Case) -> Self {
        let (ontology, mut scratch, mut seen) = (case.ontology(), Terms::default(), FxHashSet::default());
        let mut normal = Transplant::new(&case.terms, &mut scratch).sorting();
        let distinct = case.axioms.iter().filter(|axiom| seen.insert(normal.axiom(axiom)));
        let axioms = distinct.map(|axiom| functional(&ontology, axiom)).collect();
        Self { case, ontology, axioms, random: Rng::with_seed(case.seed) }
    }

    fn texts(&self, chosen: impl IntoIterator<Item = usize>) -> Vec<String> {
        chosen.into_iter().map(|index| self.axioms[index].clone()).collect()
    }

    fn load(&self, chosen: impl IntoIterator<Item = usize>) -> Result<Reasoner, Error> {
        let builder = Reasoner::builder().semantics(self.case.semantics).threads(NonZeroUsize::MIN);
        let text = format!("Ontology(<urn:case>\n{}\n)", self.texts(chosen).join("\n"));
        builder.limits(Limits::default().timeout(TIME_LIMIT)).load([Source::bytes("case", text)])
    }

    fn name(&mut self, kind: EntityKind) -> Name {
        let known = self.random.choice(self.case.declared(kind));
        known.unwrap_or_else(|| self.ontology.terms.names.intern(&format!("{FRESH}{kind:?}")))
    }

    fn class(&mut self) -> Class {
        let [first, second] = [(); 2].map(|()| {
            let name = self.name(EntityKind::Class);
            self.ontology.terms.named_class(name)
        });
        let role = Role::named(self.name(EntityKind::ObjectProperty));
        match self.random.u32(..6) {
            0 | 1 => first,
            2 => self.ontology.terms.add_class(ClassExpr::And([first, second].into())),
            3 => self.ontology.terms.add_class(ClassExpr::Some(role, first)),
            _ => Class(self.random.u32(..self.case.terms.class_count() as u32)),
        }
    }

    fn subject(&mut self) -> Subject {
        let (class, other) = (self.class(), self.class());
        let inclusion = |sub| functional(&self.ontology, &Axiom::SubClassOf(sub, class));
        let (plain, included) = (inclusion(Class::THING), inclusion(other));
        let [role, attribute, individual] =
            [EntityKind::ObjectProperty, EntityKind::DataProperty, EntityKind::Individual].map(|kind| {
                let name = self.name(kind);
                format!("<{}>", self.ontology.terms.names.get(name))
            });
        let stated = self.random.choice(&self.axioms).filter(|_| self.random.bool());
        Subject {
            class: plain.split_once(' ').map_or("", |(_, rest)| &rest[..rest.len() - 1]).to_owned(),
            role: if self.random.u32(..4) == 0 { format!("ObjectInverseOf({role})") } else { role },
            attribute,
            individual,
            axiom: stated.cloned().unwrap_or(included),
            depth: if self.random.bool() { Depth::Direct } else { Depth::All },
        }
    }
}

/// After any edits and questions, each answer is that of a reasoner that has just read the axioms and uses no module.
pub fn edits(case: &Case, _: &Budget) -> Verdict {
    let mut script = Script::new(case);
    let (count, share) = (script.axioms.len(), script.random.f32());
    // The anonymous individuals of a document are its own, so no edit can name them.
    let is_first = |&index: &usize| script.random.f32() < share && !script.axioms[index].contains("_:");
    let mut present: Vec<_> = (0..count).filter(is_first).collect();
    let Ok(mut live) = outcome(script.load(present.clone()))? else { return Ok(()) };
    let mut history = format!("load {:#?}", script.texts(present.clone()));
    for step in 0..=EDITS {
        let changed = if step == 0 { 0 } else { 1 + script.random.usize(..6).saturating_sub(3) };
        let (remove, add): (Vec<_>, Vec<_>) =
            script.random.choose_multiple(0..count, changed).into_iter().partition(|index| present.contains(index));
        let next: Vec<_> = present.iter().filter(|index| !remove.contains(index)).chain(&add).copied().collect();
        let (remove, add, mut fresh) = (script.texts(remove), script.texts(add), outcome(script.load(next.clone()))?);
        if changed > 0 {
            history += &format!("\nremove {remove:?}, add {add:?}");
            let expected = fresh.as_ref().map(|_| (remove.len(), add.len())).map_err(|kind| *kind);
            let change = outcome(live.change(Axioms::functional(remove), Axioms::functional(add)))?;
            let found = change.map(|change| (change.removed, change.added));
            ensure(found == expected, || format!("the last edit gives {found:?}, not {expected:?}:\n{history}"))?;
        }
        match fresh {
            Ok(_) => present = next,
            Err(_) => fresh = outcome(script.load(present.clone()))?,
        }
        let Ok(mut fresh) = fresh else { return Ok(()) };
        fresh.shun_modules();
        for _ in 0..script.random.usize(..=QUESTIONS) {
            // The hierarchy is what gets patched, so it is asked for most often.
            let index = if script.random.u32(..5) == 0 { 1 } else { script.random.usize(..ALL.len()) };
            let ((text, question), subject) = (ALL[index], script.subject());
            history += &format!("\n  {text}");
            let (found, expected) = (outcome(question(&live, &subject))?, outcome(question(&fresh, &subject))?);
            ensure(found == expected, || {
                format!("the live answer is {found:?}, and a fresh one {expected:?}, for {subject:?} after\n{history}")
            })?;
        }
    }
    Ok(())
}

/// Which example a note shows depends on the order of the axioms.
fn without_advice(mut verdict: metaowl::Verdict) -> String {
    verdict.advice.clear();
    verdict.to_string()
}

/// An entity is in the answer to one of the OWL API's questions exactly if the axiom that says so is entailed.
pub fn listings(case: &Case, _: &Budget) -> Verdict {
    use EntityKind::{Class, DataProperty, Individual, ObjectProperty};
    let mut script = Script::new(case);
    let Ok(r) = outcome(script.load(0..script.axioms.len()))? else { return Ok(()) };
    let Subject { class: c, role: p, attribute: d, individual: i, .. } = script.subject();
    let with = |nodes: Result<Vec<Node>, Error>, node: Result<Node, Error>| Ok([nodes?.concat(), node?].concat());
    let flat = |nodes: Result<Vec<Node>, Error>| Ok(nodes?.concat());
    let (all, equal) = (Depth::All, || r.equivalent_classes(e(&c)));
    let link = "AnnotationAssertion(<urn:metaowl:metamodel#equals>";
    let is_linking = case.semantics != metaowl::Semantics::Punning && !case.declared(Individual).is_empty();
    let rows: [(EntityKind, String, Listing<'_>); 15] = [
        (Class, format!("SubClassOf(? {c})"), &|| with(r.sub_classes(e(&c), all), equal())),
        (Class, format!("SubClassOf({c} ?)"), &|| with(r.super_classes(e(&c), all), equal())),
        (Class, format!("SubClassOf(ObjectIntersectionOf({c} ?) <{OWL}Nothing>)"), &|| flat(r.disjoint_classes(e(&c)))),
        (Class, format!("ObjectPropertyDomain({p} ?)"), &|| flat(r.object_property_domains(e(&p), all))),
        (Class, format!("ObjectPropertyRange({p} ?)"), &|| flat(r.object_property_ranges(e(&p), all))),
        (Class, format!("DataPropertyDomain({d} ?)"), &|| flat(r.data_property_domains(e(&d), all))),
        (Class, format!("ClassAssertion(? {i})"), &|| flat(r.types(e(&i), all))),
        (Class, format!("{link} {i} ?)"), &|| {
            if is_linking { r.linked_classes(e(&i)) } else { Err(Error::Inconsistent) }
        }),
        (Individual, format!("ClassAssertion({c} ?)"), &|| flat(r.instances(e(&c), all))),
        (Individual, format!("ClassAssertion(ObjectOneOf({i}) ?)"), &|| r.same_individuals(e(&i))),
        (Individual, format!("ClassAssertion(ObjectComplementOf(ObjectOneOf({i})) ?)"), &|| {
            flat(r.different_individuals(e(&i)))
        }),
        (Individual, format!("ObjectPropertyAssertion({p} {i} ?)"), &|| flat(r.object_property_values(e(&i), e(&p)))),
        (ObjectProperty, format!("InverseObjectProperties({p} ?)"), &|| r.inverse_object_properties(e(&p))),
        (ObjectProperty, format!("DisjointObjectProperties({p} ?)"), &|| flat(r.disjoint_object_properties(e(&p)))),
        (DataProperty, format!("DisjointDataProperties({d} ?)"), &|| flat(r.disjoint_data_properties(e(&d)))),
    ];
    for (kind, pattern, list) in script.random.choose_multiple(rows, 5) {
        // HiLog makes an object of each name that a conclusion brings, which takes room and has a sort.
        let mut own = pattern.split_inclusive('>').filter_map(|part| Some(&part[part.find("<urn:case#")?..]));
        let is_fresh = |iri| !script.axioms.iter().any(|axiom| axiom.contains(iri));
        if case.semantics == metaowl::Semantics::Hilog && own.any(is_fresh) {
            continue;
        }
        let Ok(listed) = outcome(list())? else { continue };
        // An individual that is linked to another class can be asked about as a class, but need not be listed as one.
        let is_alias =
            |name| case.axioms.iter().any(|axiom| matches!(*axiom, Axiom::Link(a, b) if a == name && b != a));
        let names = case.declared(kind).into_iter().filter(|&name| kind != Class || !is_alias(name));
        for name in script.random.choose_multiple(names, 4) {
            let iri = case.terms.names.get(name);
            let (axiom, is_listed) = (pattern.replace('?', &format!("<{iri}>")), listed.iter().any(|it| it == iri));
            let Ok(entailed) = outcome(entails(&r, &axiom))? else { continue };
            ensure(entailed == is_listed, || {
                format!("{axiom} is {entailed} as an entailment, but the list is {listed:?}")
            })?;
        }
    }
    Ok(())
}
