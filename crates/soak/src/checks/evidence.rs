//! What is shown with an answer: proofs, read back from the text that users get, and counter-examples.

use std::time::Duration;

use fastrand::Rng;
use metaowl::internals::counter::{Doubt, find};
use metaowl::internals::explain::{self, Checks, Reasons, entail};
use metaowl::internals::query::{Inquiry, Theory};
use metaowl::{Grounds, Step};
use metaowl_checker::{Evaluator, refutes};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, EntityKind, Origin, Place, Role, Semantics, Statement};
use metaowl_syntax::read::{Input, ReadOptions, read, read_conclusion};
use metaowl_syntax::write::functional;

use super::{Case, Failure, Verdict, ensure};
use crate::facts::stated_values;

/// How many conclusions of each answer are tried for an ontology.
const SAMPLE: usize = 3;

/// Premises and a conclusion: each axiom against the others, and atomic ones against all.
fn questions(case: &Case) -> Vec<(Case, Axiom)> {
    let (mut whole, mut atoms) = (case.clone(), Vec::new());
    let [classes, individuals, roles] =
        [EntityKind::Class, EntityKind::Individual, EntityKind::ObjectProperty].map(|kind| case.declared(kind));
    for &name in &classes {
        let class = whole.terms.named_class(name);
        atoms.extend(classes.iter().map(|&other| Axiom::SubClassOf(class, whole.terms.named_class(other))));
        atoms.extend(individuals.iter().flat_map(|&a| [Axiom::ClassAssertion(class, a), Axiom::Link(a, name)]));
    }
    for (&a, &b) in individuals.iter().flat_map(|a| individuals.iter().map(move |b| (a, b))).filter(|(a, b)| a < b) {
        atoms.extend([Axiom::SameIndividual([a, b].into()), Axiom::DifferentIndividuals([a, b].into())]);
        atoms.extend(roles.iter().map(|&role| Axiom::ObjectPropertyAssertion(Role::named(role), a, b)));
    }
    atoms.retain(|atom| !case.axioms.contains(atom) && !matches!(atom, Axiom::SubClassOf(a, b) if a == b));
    atoms.retain(|atom| case.semantics != Semantics::Punning || !matches!(atom, Axiom::Link(..)));

    let mut random = Rng::with_seed(case.seed);
    let mut questions: Vec<_> = random.choose_multiple(atoms, 20).into_iter().map(|a| (whole.clone(), a)).collect();
    let own = random.choose_multiple(0..case.axioms.len(), 10).into_iter();
    questions.extend(own.map(|index| (case.without(index), case.axioms[index].clone())));
    questions.retain(|(premises, _)| premises.is_admissible());
    random.shuffle(&mut questions);
    questions
}

/// The first few questions about consistent premises that have this answer.
fn answered(case: &Case, answer: bool, budget: &Budget) -> Result<Vec<(Case, Inquiry)>, Stop> {
    let mut found = Vec::new();
    for (premises, axiom) in questions(case) {
        let conclusion = Statement { axiom, place: Place::default(), origin: Origin::Stated };
        let Ok(inquiry) = Inquiry::new(premises.ontology(), case.semantics, vec![conclusion]) else { continue };
        let entailment = entail(&inquiry, Reasons::default().explanations(0), budget)?;
        if !inquiry.claims.is_empty() && entailment.is_ok_and(|it| it.consistent && it.entailed == answer) {
            found.push((premises, inquiry));
        }
        if found.len() == SAMPLE {
            break;
        }
    }
    Ok(found)
}

/// Each fault and each conclusion has a proof, which ends in it.
pub fn steps(case: &Case, budget: &Budget) -> Verdict {
    let (theory, _) = Theory::new(case.ontology(), Some(case.semantics));
    let verdict = explain::check(&theory, Checks::default().steps(true), Duration::ZERO, budget)?;
    for explanation in verdict.explanations.iter().take(SAMPLE) {
        let ends_well = explanation.steps.last().is_some_and(|goal| goal.axiom.ends_with("owl#Nothing>)"));
        ensure(ends_well, || format!("the proof does not end in the fault:\n{explanation}"))?;
        confirm(&theory, &explanation.steps, budget).map_err(|failure| failure.about(explanation))?;
    }
    for (_, inquiry) in if verdict.consistent { answered(case, true, budget)? } else { Vec::new() } {
        let entailment = entail(&inquiry, Reasons::default().steps(true), budget)?;
        let Some(explanation) = entailment.iter().flat_map(|entailment| &entailment.explanations).next() else {
            return Err(Failure::Wrong("what follows has no explanation".into()));
        };
        let goal = functional(&inquiry.theory.ontology, &inquiry.claims[0].statements[0].axiom);
        let ends_well = explanation.steps.last().is_some_and(|step| step.axiom == goal);
        ensure(ends_well, || format!("the proof does not end in the goal:\n{explanation}"))?;
        confirm(&inquiry.theory, &explanation.steps, budget).map_err(|failure| failure.about(explanation))?;
    }
    Ok(())
}

impl Failure {
    fn about(self, shown: &impl std::fmt::Display) -> Self {
        if let Self::Wrong(message) = self { Self::Wrong(format!("{message}:\n{shown}")) } else { self }
    }
}

fn confirm(theory: &Theory, steps: &[Step], budget: &Budget) -> Verdict {
    let ontology = &theory.ontology;
    let is_given = |step: &Step, is_stated: bool| {
        let statements = ontology.statements.iter().filter(|s| (s.origin == Origin::Stated) == is_stated);
        statements.map(|statement| functional(ontology, &statement.axiom)).any(|axiom| axiom == step.axiom)
    };
    // Keys and rules apply to every name of the ontology, and under HiLog only its classes can be sure of that sort.
    let kinds =
        [EntityKind::Individual].into_iter().chain((theory.semantics == Semantics::Hilog).then_some(EntityKind::Class));
    let named = kinds.flat_map(|kind| ontology.entities(kind).map(move |name| Axiom::Declaration(kind, name)));
    let declarations: Vec<_> = named.map(|declaration| functional(ontology, &declaration)).collect();
    for (position, step) in steps.iter().enumerate() {
        let number = position + 1;
        ensure(step.premises.iter().all(|&premise| premise < position), || format!("step {number} looks ahead"))?;
        let holds = match step.grounds {
            Grounds::Stated => is_given(step, true),
            Grounds::Semantics => is_given(step, false),
            _ => {
                let premises = step.premises.iter().map(|&premise| &steps[premise].axiom).chain(&declarations);
                follows(&premises.cloned().collect::<Vec<_>>(), &step.axiom, theory.semantics, budget)?
            }
        };
        ensure(holds, || format!("step {number} does not hold"))?;
    }
    Ok(())
}

fn follows(premises: &[String], conclusion: &str, semantics: Semantics, budget: &Budget) -> Result<bool, Failure> {
    let document = |text: &str| Input::Bytes { label: "step".into(), bytes: format!("Ontology(\n{text}\n)").into() };
    let options = ReadOptions::default();
    let mut ontology = read(vec![document(&premises.join("\n"))], &options, budget)?.ontology;
    let reading = read_conclusion(&mut ontology, document(conclusion), &options, budget)?;
    // An anonymous individual of the premises reads as "there is some" in a conclusion, and not each such can be tested.
    let untestable = |diagnostics| match conclusion.contains("_:") {
        true => Ok(true),
        false => Err(Failure::Wrong(format!("{conclusion} cannot be tested: {diagnostics:?}"))),
    };
    let inquiry = match Inquiry::new(ontology, semantics, reading.statements) {
        Ok(inquiry) if !inquiry.claims.is_empty() => inquiry,
        refusal => return untestable(refusal.err().unwrap_or(reading.diagnostics)),
    };
    entail(&inquiry, Reasons::default().explanations(0), budget)?.map_or_else(untestable, |it| Ok(it.entailed))
}

/// What does not follow is false in a model, unless the tableau's is infinite or large.
pub fn counter_examples(case: &Case, budget: &Budget) -> Verdict {
    for (premises, inquiry) in answered(case, false, budget)? {
        let has_unknown_datatype =
            case.declared(EntityKind::Datatype).iter().any(|&name| premises.premises().definition(name).is_none());
        let (conclusion, finding) = (inquiry.claims[0].axioms(), find(&inquiry.theory, &inquiry.claims[0], budget)?);
        let premises = Case { terms: inquiry.theory.ontology.terms.clone(), ..premises };
        let about = premises.spell(&conclusion[0]);
        budget.check()?;
        match finding.doubt {
            // Such a datatype may be any set, and the search has chosen its own.
            _ if has_unknown_datatype => {}
            None => {
                let (world, literals) = (&finding.world, &stated_values(&premises));
                let fault = premises.fault(world, literals);
                ensure(fault.is_none(), || format!("the counter-example to {about} is no model: {fault:?}"))?;
                let evaluator = Evaluator { premises: premises.premises(), world, literals };
                ensure(refutes(&evaluator, &conclusion, budget)?, || format!("{about} holds in its counter-example"))?;
            }
            Some(Doubt::Infinite(_) | Doubt::TooLarge) => {}
            Some(doubt) => return Err(Failure::Wrong(format!("{about} has no counter-example: {doubt:?}"))),
        }
        let reasons = Reasons::default().explanations(0).counter_examples(true);
        let shown =
            entail(&inquiry, reasons, budget)?.map(|entailment| entailment.counter_examples).unwrap_or_default();
        let is_shown = matches!(&shown[..], [it] if it.confirmed == finding.doubt.is_none() && !it.objects.is_empty());
        ensure(is_shown || finding.doubt.is_some(), || {
            format!("the counter-example to {about} is shown as {shown:?}")
        })?;
    }
    Ok(())
}
