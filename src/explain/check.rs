//! Validation: finding the faults, and explaining those that the others follow from.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use metaowl_engine::reasoner::Hierarchy;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Class, Name, Terms};
use metaowl_syntax::manchester::{Lexicon, counted};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Engine;
use super::conservative::Baselines;
use super::explanation::add_steps;
use super::faults::{Fault, cores, unsatisfiable};
use super::roots::families;
use super::search::{Justification, Search, is_subset, proved};
use super::suspects::suspects;
use super::{Intrusion, Verdict, advice, mixed};
use crate::query::{Goal, Test, Theory, reachable};

/// Nobody reads more explanations than this before changing something.
const MAX_ROOTS: usize = 200;

/// Which equivalences between named classes are no fault.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalences {
    /// Any.
    #[default]
    All,
    /// Those that are stated, directly or through other stated ones.
    AssertedOnly,
    /// None.
    None,
}

/// What [`Reasoner::check`](crate::Reasoner::check) looks for. By default: every fault, with one explanation each.
#[derive(Clone, Copy, Debug)]
pub struct Checks {
    consistency_only: bool,
    explanations: usize,
    steps: bool,
    equivalences: Option<Equivalences>,
    conservative: bool,
    pub(crate) engine: Engine,
}

impl Default for Checks {
    fn default() -> Self {
        Self {
            consistency_only: false,
            explanations: 1,
            steps: false,
            equivalences: None,
            conservative: false,
            engine: Engine::Tableau,
        }
    }
}

impl Checks {
    /// Skips the classes and properties.
    #[must_use]
    pub fn consistency_only(self, consistency_only: bool) -> Self {
        Self { consistency_only, ..self }
    }

    /// Sets the number of explanations for each root fault. It may be zero.
    #[must_use]
    pub fn explanations(self, explanations: usize) -> Self {
        Self { explanations, ..self }
    }

    /// Adds a proof to each explanation.
    #[must_use]
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// Sets which equivalences are no fault. By default all are, unless a theory says otherwise.
    #[must_use]
    pub fn equivalences(self, equivalences: Equivalences) -> Self {
        Self { equivalences: Some(equivalences), ..self }
    }

    /// Makes each [`Intrusion`] a fault: the merge must be a conservative extension of every file.
    #[must_use]
    pub fn conservative(self, conservative: bool) -> Self {
        Self { conservative, ..self }
    }

    /// Chooses the procedure that decides consistency. The classes and properties are always the tableau's.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }
}

/// `spent` is how long the theory took to read. Advice may take as long as that and the checks together.
pub fn check(theory: &Theory, checks: Checks, spent: Duration, budget: &Budget) -> Result<Verdict, Stop> {
    let start = Instant::now();
    judge(theory, theory.is_consistent(budget)?, checks, spent + start.elapsed(), budget)
}

/// The rest of [`check`], once either engine has decided consistency.
pub fn judge(
    theory: &Theory,
    consistent: bool,
    checks: Checks,
    spent: Duration,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let start = Instant::now();
    let asks_tableau = if consistent { !checks.consistency_only } else { checks.explanations > 0 };
    if asks_tableau && theory.is_consistent(budget)? != consistent {
        return Err(Stop::Internal("resolution and the tableau disagree on consistency".into()));
    }
    let mut verdict = Verdict {
        consistent,
        complete: true,
        semantics: theory.semantics,
        unsatisfiable: Vec::new(),
        equivalences: Vec::new(),
        intrusions: Vec::new(),
        suspects: Vec::new(),
        explanations: Vec::new(),
        files: Vec::new(),
        consistent_under: None,
        advice: Vec::new(),
        classes_checked: !checks.consistency_only,
        files_checked: checks.conservative && !checks.consistency_only,
    };
    let allowance = || (spent + start.elapsed()).max(Duration::from_millis(600));
    if !verdict.consistent && checks.explanations > 0 {
        explain_inconsistency(&mut verdict, theory, checks.explanations, allowance(), budget)?;
    } else if verdict.consistent && !checks.consistency_only {
        check_entities(&mut verdict, theory, checks, budget)?;
        advice::advise_on_cycles(&mut verdict, theory, allowance(), budget)?;
        verdict.advice.extend(mixed::notes(theory, allowance(), budget)?);
    }
    if checks.steps {
        add_steps(&mut verdict.explanations, theory, budget)?;
    }
    Ok(verdict)
}

impl<'a> Search<'a> {
    /// A search among a theory's statements, in terms that may extend its own.
    pub fn new(theory: &'a Theory, terms: &'a Terms, budget: &'a Budget) -> Self {
        Self { terms, statements: &theory.ontology.statements, semantics: theory.semantics, budget }
    }
}

fn explain_inconsistency(
    verdict: &mut Verdict,
    theory: &Theory,
    limit: usize,
    allowance: Duration,
    budget: &Budget,
) -> Result<(), Stop> {
    let _phase = tracing::info_span!("explaining").entered();
    let (search, goal) = (Search::new(theory, &theory.ontology.terms, budget), Goal::of(Test::Contradiction(vec![])));
    let (core, lexicon) =
        rayon::join(|| theory.knowledge(budget)?.core(None, budget), || Lexicon::new(&theory.ontology));
    let core = proved(core?)?;
    let justifications = search.further(&goal, search.minimise(&goal, &core)?, limit)?;
    for justification in &justifications {
        let explanation = Fault::Inconsistent.explain(justification, None, search, &lexicon)?;
        verdict.explanations.push(explanation.concluding(vec![Axiom::SubClassOf(Class::THING, Class::NOTHING)]));
    }
    advice::advise(verdict, theory, search, &justifications[0], allowance)
}

/// A fault to be explained.
struct Root {
    fault: Fault,
    axiom: Axiom,
    goal: Goal,
    witness: Option<Axiom>,
    derived: Vec<Name>,
}

fn check_entities(verdict: &mut Verdict, theory: &Theory, checks: Checks, budget: &Budget) -> Result<(), Stop> {
    let (knowledge, names) = (theory.knowledge(budget)?, &theory.ontology.terms.names);
    let empty = unsatisfiable(knowledge, names, budget)?;
    let equivalences =
        forbidden_equivalences(theory, checks.equivalences.unwrap_or_else(|| by_theories(theory)), budget)?;
    let baselines = if checks.conservative { Baselines::new(theory, budget)? } else { Baselines::default() };
    let novelties = baselines.novelties(knowledge, names, budget)?;
    if empty.is_empty() && equivalences.is_empty() && novelties.is_empty() {
        return Ok(());
    }
    let lexicon = Lexicon::new(&theory.ontology);
    verdict.unsatisfiable = lexicon.entities(empty.iter().map(|empty| empty.1));
    verdict.equivalences = equivalences.iter().map(|&(a, b)| (lexicon.entity(a), lexicon.entity(b))).collect();
    verdict.intrusions = novelties.iter().map(|&novelty| Intrusion::new(novelty, &lexicon)).collect();
    if checks.explanations == 0 {
        return Ok(());
    }

    let _phase = tracing::info_span!("explaining").entered();
    let mut families = families(&theory.ontology, &empty);
    families.sort_by_key(|(_, derived)| Reverse(derived.len()));
    let counts = [families.len(), equivalences.len(), novelties.len()];
    let unexplained = counts.iter().map(|count| count.saturating_sub(MAX_ROOTS)).sum();
    if unexplained > 0 {
        let faults = counted(unexplained, "more fault is", "more faults are");
        verdict.advice.push(format!("{faults} not explained: mend these first. The JSON form lists them all."));
    }
    let mut terms = theory.ontology.terms.clone();
    let mut root = |fault: Fault, derived| Root {
        fault,
        axiom: fault.axiom(&mut terms),
        goal: fault.goal(&mut terms, theory.semantics),
        witness: fault.witness(&mut terms),
        derived,
    };
    let mut roots: Vec<_> = (families.into_iter().take(MAX_ROOTS))
        .map(|(empty, derived)| root(Fault::Unsatisfiable(empty), derived.iter().map(|empty| empty.1).collect()))
        .collect();
    let unsatisfiable_roots = roots.len();
    roots.extend(equivalences.iter().take(MAX_ROOTS).map(|&(a, b)| root(Fault::Equivalent(a, b), Vec::new())));
    roots.extend(novelties.iter().take(MAX_ROOTS).map(|&novelty| root(Fault::Novel(novelty), Vec::new())));

    let search = Search::new(theory, &terms, budget);
    let faults: Vec<_> = roots.iter().map(|root| (root.fault, &root.goal)).collect();
    let cores = cores(&search.premises(0..search.statements.len()), knowledge, &faults, budget)?;
    let justify = |(root, core): (&Root, &Vec<usize>)| search.minimise(&root.goal, core).map(Some);
    let mut firsts: Vec<_> = roots.par_iter().zip(&cores).map(justify).collect::<Result<_, _>>()?;
    fold_derived(&mut roots[..unsatisfiable_roots], &mut firsts);
    let mut roots: Vec<_> = roots.into_iter().zip(firsts).filter_map(|(root, first)| Some((root, first?))).collect();
    roots.sort_by_key(|(root, _)| Reverse(root.derived.len()));
    for (root, first) in roots {
        for justification in search.further(&root.goal, first, checks.explanations)? {
            let mut explanation = root.fault.explain(&justification, root.witness.as_ref(), search, &lexicon)?;
            explanation.inherited_by = lexicon.entities(root.derived.iter().copied());
            if let Some(index) = novelties.iter().take(MAX_ROOTS).position(|&own| root.fault == Fault::Novel(own)) {
                let blamed = novelties[index].blamed(&justification.blamed, theory);
                verdict.intrusions[index].blame(&blamed, &mut explanation, &lexicon);
            }
            verdict.explanations.push(explanation.concluding(vec![root.axiom.clone()]));
        }
    }
    verdict.suspects = suspects(&verdict.explanations, &theory.ontology.documents);
    Ok(())
}

/// A fault whose justification strictly contains another's is no root after all: it is derived from that one.
fn fold_derived(roots: &mut [Root], justifications: &mut [Option<Justification>]) {
    for i in 0..roots.len() {
        let Some(own) = &justifications[i] else { continue };
        let is_within = |other: &Justification| {
            (1..own.blamed.len()).contains(&other.blamed.len()) && is_subset(&other.blamed, &own.blamed)
        };
        if let Some(cause) = justifications[..roots.len()].iter().position(|j| j.as_ref().is_some_and(is_within)) {
            let derived = [Vec::from_iter(roots[i].fault.name()), std::mem::take(&mut roots[i].derived)].concat();
            roots[cause].derived.extend(derived);
            justifications[i] = None;
        }
    }
}

/// The strictest choice that a theory makes with `theory:equivalences`.
fn by_theories(theory: &Theory) -> Equivalences {
    let is_chosen = |word| theory.ontology.theory_annotations("equivalences").any(|(_, text)| text == word);
    let choices = [("none", Equivalences::None), ("asserted-only", Equivalences::AssertedOnly)];
    choices.into_iter().find(|choice| is_chosen(choice.0)).map_or(Equivalences::All, |choice| choice.1)
}

/// Within each group of equivalent classes, the first class and each one that it may not be equivalent to.
fn forbidden_equivalences(theory: &Theory, allowed: Equivalences, budget: &Budget) -> Result<Vec<(Name, Name)>, Stop> {
    if allowed == Equivalences::All {
        return Ok(Vec::new());
    }
    let (view, terms) = (theory.classes(budget)?, &theory.ontology.terms);
    let (mut stated, has_theory) = (vec![Vec::new(); terms.names.len()], !theory.ontology.theories().is_empty());
    for statement in theory.written().iter().filter(|_| allowed == Equivalences::AssertedOnly) {
        let named: Vec<_> = match &statement.axiom {
            Axiom::EquivalentClasses(classes) => classes.iter().filter_map(|&class| terms.class_name(class)).collect(),
            // A theory's types are individuals too, and that is how one says that two are one.
            Axiom::SameIndividual(names) if has_theory => names.to_vec(),
            _ => continue,
        };
        for pair in named.windows(2) {
            stated[pair[0].index()].push(pair[1].index());
            stated[pair[1].index()].push(pair[0].index());
        }
    }
    let mut forbidden = Vec::new();
    for group in view.groups().filter(|&group| group != Hierarchy::BOTTOM && view.hierarchy.groups[group].len() > 1) {
        let mut members: Vec<_> = view.members(group).collect();
        members.sort_unstable_by_key(|&name| terms.names.get(name));
        let mut covered = FxHashSet::default();
        members.retain(|name| {
            let is_new = !covered.contains(&name.index());
            if is_new {
                covered.extend(reachable(&[name.index()], &stated));
            }
            is_new
        });
        forbidden.extend(members.iter().skip(1).map(|&other| (members[0], other)));
    }
    forbidden.sort_unstable_by_key(|&(a, b)| (terms.names.get(a), terms.names.get(b)));
    Ok(forbidden)
}
