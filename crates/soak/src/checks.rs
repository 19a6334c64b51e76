//! The properties that every generated ontology must have.

mod evidence;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use metaowl::internals::explain::{self, Checks, Reasons, entail};
use metaowl::internals::query::{Inquiry, Theory};
use metaowl::internals::translate::to_owl;
use metaowl_checker::Interpretation;
use metaowl_checker::{Evaluator, SORTS};
use metaowl_engine::reasoner::{Knowledge, Tuning};
use metaowl_engine::semantics::{is_built_in, prepare};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, EntityKind, Name, Origin, Place, Renaming, Semantics, Severity, Statement};
use metaowl_syntax::read::{Input, ReadOptions, read};
use metaowl_syntax::write::{Export, Format};
use rayon::{ThreadPool, ThreadPoolBuilder};
use rustc_hash::FxHashMap;

use super::case::{Case, NAMESPACE, compile};
use super::facts::{Claim, Fact, Facts, answers, candidates, describe, holds_in, is_entailed, stated_values};
use super::{datatypes, plant, tuning};

/// How often the usual answers may poll their budget. Unlike a time, it gives the same verdict on every machine.
const POLLS: i64 = 300_000;
/// A check may take this many times as much.
const EFFORT: i64 = 10;
/// For work that seldom polls.
const TIME_LIMIT: Duration = Duration::from_secs(20);
/// The naive evaluator is too slow for larger models.
const MAX_MODEL: usize = 60;
/// How many facts of each kind get a consistency test of their own.
const SAMPLE: usize = 8;

pub enum Failure {
    Wrong(String),
    /// The budget ran out.
    Undecided,
    /// The check has nothing to say of such an ontology.
    Skipped,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        if stop == Stop::Timeout { Self::Undecided } else { Self::Wrong(format!("stopped: {stop}")) }
    }
}

pub type Verdict = Result<(), Failure>;

#[derive(Clone, Copy)]
pub struct Check {
    pub name: &'static str,
    test: fn(&Case, &Budget) -> Verdict,
}

pub const CHECKS: &[Check] = &[
    Check { name: "model", test: model },
    Check { name: "planted", test: planted },
    Check { name: "refutation", test: refutation },
    Check { name: "questions", test: questions },
    Check { name: "tuning", test: tuning::compare },
    Check { name: "datatypes", test: datatypes::by_cases },
    Check { name: "presentation", test: presentation },
    Check { name: "translation", test: translation },
    Check { name: "core", test: core },
    Check { name: "explanation", test: explanation },
    Check { name: "entailment", test: entailment },
    Check { name: "resolution", test: super::resolution::second_opinion },
    Check { name: "steps", test: evidence::steps },
    Check { name: "counter-example", test: evidence::counter_examples },
    Check { name: "syntax", test: syntax },
    Check { name: "live", test: super::live::edits },
    Check { name: "listings", test: super::live::listings },
];

thread_local! {
    /// One thread, so that a failure repeats, and three.
    static POOLS: [ThreadPool; 2] =
        [1, 3].map(|threads| ThreadPoolBuilder::new().num_threads(threads).stack_size(64 << 20).build().unwrap());
}

impl Check {
    pub fn run(&self, case: &Case) -> Verdict {
        limited(EFFORT * POLLS, |budget| (self.test)(case, budget))
    }
}

/// A panic is a failure.
fn limited<T: Send>(polls: i64, work: impl FnOnce(&Budget) -> Result<T, Failure> + Send) -> Result<T, Failure> {
    let (budget, (done, wait)) = (Budget::default().at_most(polls), mpsc::channel());
    let outcome = POOLS.with(|pools| {
        pools[0].in_place_scope(|scope| {
            scope.spawn(|_| done.send(catch_unwind(AssertUnwindSafe(|| work(&budget)))).unwrap());
            wait.recv_timeout(TIME_LIMIT).unwrap_or_else(|_| {
                budget.stop(Stop::Timeout);
                wait.recv().unwrap()
            })
        })
    });
    outcome.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Wrong(format!("panicked: {}", text.unwrap_or_default())))
    })
}

/// Asks all the usual questions, and returns whether the ontology is consistent.
pub fn decide(case: &Case) -> Result<bool, Failure> {
    limited(POLLS, |budget| Ok(is_consistent(&usual_answers(case, budget)?)))
}

pub fn ensure(holds: bool, message: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(Failure::Wrong(message())) }
}

pub fn usual_answers(case: &Case, budget: &Budget) -> Result<Facts, Stop> {
    answers(&case.knowledge(Tuning::default(), budget)?, budget)
}

/// Compares the usual answer on one fact with that of another `source`.
pub fn agree_on(case: &Case, fact: &Fact, usual: &Facts, source: &str, other: bool) -> Verdict {
    ensure(usual.contains(fact) == other, || {
        format!("{} is {} by the usual answers, but {other} {source}", describe(&case.terms, fact), !other)
    })
}

pub fn agree(case: &Case, usual: &Facts, source: &str, other: &Facts) -> Verdict {
    usual.symmetric_difference(other).try_for_each(|fact| agree_on(case, fact, usual, source, other.contains(fact)))
}

fn renamed(facts: Facts, name: impl Fn(Name) -> Name) -> Facts {
    facts.into_iter().map(|(claim, names)| (claim, names.into_iter().map(&name).collect())).collect()
}

pub fn is_consistent(facts: &Facts) -> bool {
    !facts.contains(&(Claim::Inconsistent, Vec::new()))
}

/// The tableau's model, if it is small and finite and says all that the evaluator needs.
fn reported_model(case: &Case, budget: &Budget) -> Result<Option<Interpretation>, Failure> {
    let knowledge = case.knowledge(Tuning::default(), budget)?;
    let has_unknown_datatype =
        case.declared(EntityKind::Datatype).iter().any(|&name| case.premises().definition(name).is_none());
    if has_unknown_datatype || !knowledge.is_consistent(budget)? {
        return Ok(None);
    }
    let Some(model) = knowledge.model(budget)?.filter(|model| model.size <= MAX_MODEL) else { return Ok(None) };
    let mut world = Interpretation {
        size: model.size,
        individuals: model.individuals.into_iter().collect(),
        members: model.members.into_iter().collect(),
        edges: model.edges.into_iter().collect(),
        values: model.values.into_iter().collect(),
    };
    world.add_membership(&case.links());
    world.close(case.prepared().0.axioms());
    // What the engines leave without a sort can all be given one and the same.
    let completions = SORTS.map(|sort| {
        let mut completed = world.clone();
        let unsorted = (0..world.size).filter(|&x| !SORTS.iter().any(|&sort| world.members.contains(&(sort, x))));
        completed.members.extend(unsorted.map(|x| (sort, x)));
        completed
    });
    let literals = stated_values(case);
    let fault = |world: &Interpretation| case.fault(world, &literals);
    match completions.iter().find(|world| fault(world).is_none()) {
        Some(world) => Ok(Some(world.clone())),
        None => {
            Err(Failure::Wrong(format!("the reported model is none: {}", fault(&completions[2]).unwrap_or_default())))
        }
    }
}

/// A model that the tableau reports satisfies the definitions.
fn model(case: &Case, budget: &Budget) -> Verdict {
    reported_model(case, budget)?.map(drop).ok_or(Failure::Skipped)
}

/// An ontology that has a model is consistent, and what is inferred from it holds there.
fn planted(case: &Case, budget: &Budget) -> Verdict {
    let literals = plant::values();
    let is_model = |world: &&Interpretation| case.fault(world, &literals).is_none();
    let world = case.planted.as_ref().filter(is_model).ok_or(Failure::Skipped)?;
    let usual = usual_answers(case, budget)?;
    usual.iter().try_for_each(|fact| agree_on(case, fact, &usual, "in the planted model", holds_in(case, world, fact)))
}

/// Some facts of each kind: as many that the answers hold as that they lack.
fn sample(case: &Case, usual: &Facts) -> Vec<Fact> {
    let (mut facts, mut taken) = (candidates(case), FxHashMap::default());
    Rng::with_seed(case.seed).shuffle(&mut facts);
    facts.retain(|fact| {
        let count = taken.entry((std::mem::discriminant(&fact.0), usual.contains(fact))).or_insert(0);
        *count += 1;
        *count <= if matches!(fact.0, Claim::SubClass | Claim::Type) { 3 * SAMPLE } else { SAMPLE }
    });
    facts
}

/// The answers hold a fact exactly if a tableau finds its denial inconsistent.
fn refutation(case: &Case, budget: &Budget) -> Verdict {
    let (usual, plain) = (usual_answers(case, budget)?, tuning::plain(case));
    let mut facts = vec![(Claim::Inconsistent, Vec::new())];
    facts.extend(sample(case, &usual).into_iter().filter(|_| is_consistent(&usual)));
    facts
        .iter()
        .try_for_each(|fact| agree_on(case, fact, &usual, "by refutation", is_entailed(case, fact, plain, budget)?))
}

/// Questions about one fact agree with the hierarchies, whatever was asked before them.
fn questions(case: &Case, budget: &Budget) -> Verdict {
    let (usual, knowledge) = (usual_answers(case, budget)?, case.knowledge(Tuning::default(), budget)?);
    if !knowledge.is_consistent(budget)? {
        return agree_on(case, &(Claim::Inconsistent, Vec::new()), &usual, "when asked again", true);
    }
    let (roles, attributes) = knowledge.empty_properties(budget)?;
    let mut facts = candidates(case);
    Rng::with_seed(case.seed).shuffle(&mut facts);
    for fact in &facts {
        let answer = match (&fact.0, &fact.1[..]) {
            (Claim::SubClass, &[class, Name::NOTHING]) => !knowledge.is_satisfiable(class, budget)?,
            (Claim::SubProperty, [role, Name::BOTTOM_OBJECT_PROPERTY]) => roles.contains(role),
            (Claim::SubDataProperty, [attribute, Name::BOTTOM_DATA_PROPERTY]) => attributes.contains(attribute),
            (Claim::Type, &[individual, class]) => knowledge.is_instance(individual, class, budget)?,
            (Claim::Link, &[individual, class]) => knowledge.is_linked(individual, class, budget)?,
            _ => continue,
        };
        agree_on(case, fact, &usual, "when asked alone", answer)?;
    }
    agree(case, &usual, "after other questions", &answers(&knowledge, budget)?)
}

fn presentation(case: &Case, budget: &Budget) -> Verdict {
    let (usual, mut random, mut other) = (usual_answers(case, budget)?, Rng::with_seed(case.seed), case.clone());
    let mut names: Vec<Name> = (0..case.terms.names.len() as u32).map(Name).collect();
    names.retain(|&name| case.terms.names.get(name).starts_with(NAMESPACE));
    random.shuffle(&mut names);
    let image = |(index, &name)| (name, other.terms.names.intern(&format!("{NAMESPACE}n{index}")));
    let images: FxHashMap<Name, Name> = names.iter().enumerate().map(image).collect();
    let renaming = Renaming::new(&mut other.terms, |_, name| images.get(&name).copied().unwrap_or(name));
    other.axioms = case.axioms.iter().map(|axiom| renaming.axiom(axiom)).collect();
    random.shuffle(&mut other.axioms);

    let other = POOLS.with(|pools| pools[1].install(|| usual_answers(&other, budget)))?;
    let original = |image: Name| names.iter().copied().find(|name| images[name] == image).unwrap_or(image);
    agree(case, &usual, "when shuffled, renamed and on three threads", &renamed(other, original))
}

/// Plain OWL 2 reasoning over the translation says the same of the ontology's own names.
fn translation(case: &Case, budget: &Budget) -> Verdict {
    if case.semantics == Semantics::Punning || case.semantics == Semantics::Set && case.links().len() > 5 {
        return Err(Failure::Skipped);
    }
    let (ontology, prepared) = case.prepared();
    let mut plain = to_owl(&ontology, &prepared, budget)?;
    let reading = prepare(&mut plain, None);
    ensure(reading.semantics == Semantics::Punning && reading.diagnostics.is_empty(), || {
        format!("the translation gives {reading:?}")
    })?;
    let usual = usual_answers(case, budget)?;
    let other = answers(&compile(&plain, Semantics::Punning, Tuning::default(), budget)?, budget)?;
    let mut facts = candidates(case);
    facts.retain(|(claim, _)| !matches!(claim, Claim::Link | Claim::Metaclass | Claim::LevelAbove(_)));
    facts.insert(0, (Claim::Inconsistent, Vec::new()));
    facts.iter().try_for_each(|fact| agree_on(case, fact, &usual, "over the translation", other.contains(fact)))
}

/// There is a core exactly where there is a fault, and its axioms alone have that fault.
fn core(case: &Case, budget: &Budget) -> Verdict {
    let (ontology, _) = case.prepared();
    let knowledge = compile(&ontology, case.semantics, Tuning::default(), budget)?;
    let has_fault = |knowledge: &Knowledge, class: Option<Name>| -> Result<bool, Stop> {
        Ok(!knowledge.is_consistent(budget)?
            || class.map_or(Ok(false), |class| knowledge.is_satisfiable(class, budget).map(|is| !is))?)
    };
    let classes = if knowledge.is_consistent(budget)? { case.declared(EntityKind::Class) } else { Vec::new() };
    for class in classes.into_iter().map(Some).chain([None]) {
        let about = class.map_or("the ontology", |class| case.terms.names.get(class));
        let core = knowledge.core(class, budget)?;
        ensure(core.is_some() == has_fault(&knowledge, class)?, || {
            format!("the core of {about} is {core:?}, against the verdict")
        })?;
        let Some(core) = core else { continue };
        // Keys and rules apply to whatever has a name, so the declarations stay.
        let declarations = ontology.axioms().filter(|axiom| matches!(axiom, Axiom::Declaration(..)));
        let axioms: Vec<_> = core.iter().map(|&index| &ontology.statements[index].axiom).chain(declarations).collect();
        let part =
            Knowledge::new(&ontology.terms, &axioms, case.semantics, Tuning::default(), &Default::default(), budget)?;
        ensure(has_fault(&part, class)?, || format!("the core {core:?} of {about}, counted from 0, has no fault"))?;
    }
    Ok(())
}

/// Validation explains something exactly if it finds a fault.
fn explanation(case: &Case, budget: &Budget) -> Verdict {
    let (theory, _) = Theory::new(case.ontology(), Some(case.semantics));
    let verdict = explain::check(&theory, Checks::default().explanations(2), Duration::ZERO, budget)?;
    let is_faulty = !verdict.consistent || !verdict.unsatisfiable.is_empty();
    ensure(is_faulty != verdict.explanations.is_empty(), || format!("faults and explanations disagree:\n{verdict}"))?;
    if is_faulty { Ok(()) } else { Err(Failure::Skipped) }
}

/// An ontology entails each of its axioms. If the others entail one, it changes no answer, and holds in their model.
fn entailment(case: &Case, budget: &Budget) -> Verdict {
    let entails = |premises: &Case, axiom: &Axiom| -> Result<Option<bool>, Stop> {
        let conclusion = Statement { axiom: axiom.clone(), place: Place::default(), origin: Origin::Stated };
        let Ok(mut inquiry) = Inquiry::new(premises.ontology(), case.semantics, vec![conclusion]) else {
            return Ok(None);
        };
        // Else a stated axiom is looked up, and never tested.
        inquiry.claims.iter_mut().for_each(|claim| claim.goal.statement = None);
        Ok(entail(&inquiry, Reasons::default().explanations(0), budget)?.ok().map(|entailment| entailment.entailed))
    };
    let (usual, mut verdict) = (usual_answers(case, budget)?, Err(Failure::Skipped));
    for index in Rng::with_seed(case.seed).choose_multiple(0..case.axioms.len(), 4) {
        let (axiom, rest) = (&case.axioms[index], case.without(index));
        let Some(is_entailed) = entails(case, axiom)? else { continue };
        ensure(is_entailed, || format!("the stated {} is not entailed", case.spell(axiom)))?;
        verdict = if is_consistent(&usual) { Ok(()) } else { verdict };
        // In a conclusion an anonymous individual means "some".
        let is_ground = case
            .with_axioms(vec![axiom.clone()])
            .premises()
            .mentions()
            .iter()
            .all(|&(_, name)| !case.terms.names.is_blank(name));
        if !is_ground
            || rest.premises().mentions() != case.premises().mentions()
            || entails(&rest, axiom)? != Some(true)
        {
            continue;
        }
        // A rule ranges over the literals that are stated, so even an entailed axiom can give it more to do. And a stated
        // link or equality changes an individual's sort, so it can mend an inconsistency.
        if !case.axioms.iter().any(|axiom| matches!(axiom, Axiom::Rule(_))) {
            let others = usual_answers(&rest, budget)?;
            let may_mend =
                case.semantics == Semantics::Hilog && matches!(axiom, Axiom::Link(..) | Axiom::SameIndividual(_));
            if is_consistent(&others) || !may_mend {
                agree(case, &usual, &format!("without the entailed {}", case.spell(axiom)), &others)?;
            }
        }
        if let Some(world) = reported_model(&rest, budget)? {
            let holds =
                Evaluator { premises: rest.premises(), world: &world, literals: &stated_values(&rest) }.holds(axiom);
            ensure(holds, || format!("{} is entailed by the others, but false in their model", case.spell(axiom)))?;
        }
    }
    verdict
}

/// Writing the ontology in some syntax and reading it back changes no answer.
fn syntax(case: &Case, budget: &Budget) -> Verdict {
    // An empty document is refused on purpose.
    if case.axioms.is_empty() {
        return Err(Failure::Skipped);
    }
    let formats =
        [Format::Turtle, Format::NTriples, Format::RdfXml, Format::JsonLd, Format::OwlXml, Format::Functional];
    let (format, mut bytes) = (formats[Rng::with_seed(!case.seed).usize(..formats.len())], Vec::new());
    Export::whole(&case.ontology()).write(format, &mut bytes).unwrap();
    let mut reading = read(vec![Input::Bytes { label: "case".into(), bytes }], &ReadOptions::default(), budget)?;
    reading.diagnostics.extend(prepare(&mut reading.ontology, Some(case.semantics)).diagnostics);
    reading.diagnostics.retain(|diagnostic| diagnostic.severity > Severity::Warning);
    ensure(reading.diagnostics.is_empty(), || format!("reading it from {format:?} gives {:?}", reading.diagnostics))?;

    let mut other = answers(&compile(&reading.ontology, case.semantics, Tuning::default(), budget)?, budget)?;
    // A file declares the sorts and orders that it uses, which puts them in the hierarchy.
    other.retain(|(_, names)| !names.iter().any(|&name| is_built_in(&reading.ontology.terms, name)));
    let original =
        |name| case.terms.names.find(reading.ontology.terms.names.get(name)).expect("a name of the ontology");
    agree(case, &usual_answers(case, budget)?, &format!("when read back from {format:?}"), &renamed(other, original))
}
