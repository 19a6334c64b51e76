//! Finding a finite structure that the model checker confirms.
//!
//! The tableau finds a model of the premises with the denial of the conclusion, and its endless branches are folded in
//! several ways. If the checker accepts none, the tableau is asked for a model with only a few unnamed objects.

use std::collections::BTreeSet;

use metaowl_checker::{Evaluator, Interpretation, Premises, SORTS, refutes, value};
use metaowl_engine::reasoner::{Folding, Model, Sketch};
use metaowl_engine::semantics::needs_hilog;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Class, ClassExpr, EntityKind, Name, Terms};

use super::relevance::is_property;
use crate::query::{self, Claim, Test, Theory};

/// What the checker is given. Its work grows with the square of the objects.
const MAX_OBJECTS: usize = 10_000;
const MAX_EDGES: usize = 2_000_000;

/// The numbers of unnamed objects that are tried, if the named ones are few.
const BOUNDS: [usize; 6] = [1, 2, 3, 4, 6, 8];
const MAX_NAMED: usize = 60;

const FOLDINGS: [Folding; 4] = [Folding::Shared, Folding::Loops(1), Folding::Loops(2), Folding::Loops(3)];

/// Why a structure was not confirmed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Doubt {
    /// The time or another limit was reached first.
    #[default]
    Unfinished,
    TooLarge,
    /// The tableau's model is infinite, and no folding of it is a model. None has up to this many unnamed objects.
    Infinite(usize),
    Rejected,
}

pub struct Finding {
    /// A model if there is no doubt. Otherwise the beginning of the tableau's, or empty.
    pub world: Interpretation,
    /// Its edges before the chains are followed.
    pub direct: BTreeSet<(Name, usize, usize)>,
    /// The objects for which the conclusion fails.
    pub witnesses: Vec<usize>,
    pub doubt: Option<Doubt>,
}

/// The best that can be found within the budget, for a claim that does not follow.
pub fn find(theory: &Theory, claim: &Claim, budget: &Budget) -> Result<Finding, Stop> {
    let _phase = tracing::info_span!("looking for a counter-example").entered();
    let _quiet = tracing::dispatcher::set_default(&tracing::Dispatch::none());
    let conclusion = claim.axioms();
    let mut terms = theory.ontology.terms.clone();
    let mut written: Vec<_> = theory.written().iter().map(|statement| statement.axiom.clone()).collect();
    if conclusion.iter().any(|axiom| needs_hilog(&terms, axiom)) {
        // The sorts apply where only the conclusion uses them, too.
        written.push(Axiom::SubClassOf(terms.named_class(Name::SORT_CLASS), Class::THING));
    }
    let mut definitions = claim.goal.definitions.clone();
    // The tableau's model has only the individuals and properties that it is told of, and the premises need not know the
    // conclusion's.
    let mut declare = |kind, name| match kind {
        EntityKind::Individual => definitions.push(Axiom::ClassAssertion(Class::THING, name)),
        _ => definitions.extend(is_property(kind).then_some(Axiom::Declaration(kind, name))),
    };
    conclusion.iter().for_each(|axiom| terms.visit_entities(axiom, &mut declare));
    let best = Finding {
        world: Interpretation::default(),
        direct: BTreeSet::new(),
        witnesses: Vec::new(),
        doubt: Some(Doubt::Unfinished),
    };
    let mut search = Search { theory, claim, conclusion, definitions, written, best, budget };
    if Stop::optional(search.run(&mut terms))?.is_none() && !matches!(search.best.doubt, Some(Doubt::Infinite(_))) {
        search.best.doubt = Some(Doubt::Unfinished);
    }
    Ok(search.best)
}

struct Search<'a> {
    theory: &'a Theory,
    claim: &'a Claim,
    conclusion: Vec<Axiom>,
    definitions: Vec<Axiom>,
    /// The checker reads the axioms as the user wrote them, and gives them their meaning itself.
    written: Vec<Axiom>,
    best: Finding,
    budget: &'a Budget,
}

impl Search<'_> {
    fn run(&mut self, terms: &mut Terms) -> Result<(), Stop> {
        let mut possible = Vec::new();
        for test in &self.claim.goal.tests {
            for denial in self.denials(test, terms)? {
                if self.try_denial(terms, &denial, None)? {
                    possible.push(denial);
                }
                if matches!(self.best.doubt, None | Some(Doubt::TooLarge)) {
                    return Ok(());
                }
            }
        }
        let mut named = BTreeSet::new();
        let mut note = |kind, name| named.extend((kind == EntityKind::Individual).then_some(name));
        self.theory.ontology.axioms().for_each(|axiom| terms.visit_entities(axiom, &mut note));
        let mut is_exhaustive = true;
        for bound in BOUNDS.into_iter().filter(|_| named.len() <= MAX_NAMED) {
            let unnamed: Vec<_> = (0..bound).map(|_| terms.names.fresh()).collect();
            let all = terms.add_class(ClassExpr::OneOf(named.iter().copied().chain(unnamed).collect()));
            for denial in &possible {
                is_exhaustive &= !self.try_denial(terms, denial, Some(&Axiom::SubClassOf(Class::THING, all)))?;
                if self.best.doubt.is_none() {
                    return Ok(());
                }
            }
            if let Some(Doubt::Infinite(_)) = self.best.doubt {
                self.best.doubt = Some(if is_exhaustive { Doubt::Infinite(bound) } else { Doubt::Rejected });
            }
        }
        Ok(())
    }

    /// The ways to fail a test, each as axioms to add.
    fn denials(&self, test: &Test, terms: &mut Terms) -> Result<Vec<Vec<Axiom>>, Stop> {
        Ok(match *test {
            Test::Empty(class) => vec![vec![Axiom::ClassAssertion(terms.named_class(class), terms.names.fresh())]],
            Test::Member { individual, complement, .. } => vec![vec![Axiom::ClassAssertion(complement, individual)]],
            // Where the class is not another object, it is none: by chance, or for differing from each linked class.
            Test::Linked { ref denial, class, .. } => {
                let class = terms.named_class(class);
                let differs = |axiom: &Axiom| {
                    let &Axiom::Link(_, other) = axiom else { return None };
                    let both: Box<[_]> = [class, terms.named_class(other)].into();
                    let [either, both] =
                        [ClassExpr::Or(both.clone()), ClassExpr::And(both)].map(|it| terms.add_class(it));
                    let not_both = terms.add_class(ClassExpr::Not(both));
                    let just_one = terms.add_class(ClassExpr::And([either, not_both].into()));
                    Some(Axiom::ClassAssertion(just_one, terms.names.fresh()))
                };
                vec![denial.clone(), Vec::new(), self.theory.ontology.axioms().filter_map(differs).collect()]
            }
            Test::Contradiction(ref axioms) => vec![axioms.clone()],
            Test::Key(ref key) => Vec::from_iter(key.denial(&self.theory.premises(), self.budget)?),
            Test::Untestable(_) => Vec::new(),
        })
    }

    /// Tells whether the denial is possible.
    fn try_denial(&mut self, terms: &Terms, denial: &[Axiom], bound: Option<&Axiom>) -> Result<bool, Stop> {
        let premises = query::Premises { terms, ..self.theory.premises() };
        let knowledge = premises.compile(self.definitions.iter().chain(denial).chain(bound), self.budget)?;
        if !knowledge.is_consistent(self.budget)? {
            return Ok(false);
        }
        let Some(sketch) = knowledge.sketch(self.budget)? else {
            return Err(Stop::Internal("consistent axioms have no model".into()));
        };
        let is_first = self.best.world.size == 0;
        if is_first && let Some(beginning) = sketch.fold(Folding::Cut) {
            self.best = self.finding(terms, beginning, denial);
        }
        match self.confirm(terms, &sketch, denial)? {
            Ok(finding) => self.best = finding,
            Err(doubt) if is_first => self.best.doubt = Some(doubt),
            Err(_) => {}
        }
        Ok(true)
    }

    fn confirm(&self, terms: &Terms, sketch: &Sketch<'_>, denial: &[Axiom]) -> Result<Result<Finding, Doubt>, Stop> {
        let premises = Premises { terms, axioms: &self.written, semantics: self.theory.semantics };
        let doubt = if sketch.is_finite() { Doubt::Rejected } else { Doubt::Infinite(0) };
        let stated = self.written.iter().filter_map(|axiom| match *axiom {
            Axiom::DataPropertyAssertion(_, _, literal) => Some(value(terms, literal)),
            _ => None,
        });
        let literals = Vec::from_iter(sketch.literals().cloned().chain(stated).collect::<BTreeSet<_>>());
        for folding in FOLDINGS.into_iter().take(if sketch.is_finite() { 2 } else { FOLDINGS.len() }) {
            self.budget.check()?;
            let Some(model) = sketch.fold(folding).filter(|model| model.size <= MAX_OBJECTS) else {
                return Ok(Err(if folding == Folding::Shared { Doubt::TooLarge } else { doubt }));
            };
            let mut finding = self.finding(terms, model, denial);
            finding.world.add_membership(&premises.links());
            if !finding.world.close_within(self.theory.ontology.axioms(), MAX_EDGES) {
                return Ok(Err(Doubt::TooLarge));
            }
            for world in completions(&finding.world) {
                let evaluator = Evaluator { premises, world: &world, literals: &literals };
                if refutes(&evaluator, &self.conclusion, self.budget)? && evaluator.fault_within(self.budget)?.is_none()
                {
                    return Ok(Ok(Finding { world, doubt: None, ..finding }));
                }
            }
        }
        Ok(Err(doubt))
    }

    fn finding(&self, terms: &Terms, model: Model, denial: &[Axiom]) -> Finding {
        let mut world = Interpretation {
            size: model.size,
            individuals: model.individuals.into_iter().collect(),
            members: model.members.into_iter().collect(),
            edges: model.edges.into_iter().collect(),
            values: model.values.into_iter().collect(),
        };
        let mut witnesses = indexmap::IndexSet::new();
        for axiom in denial.iter().chain(&self.conclusion) {
            let mut note = |kind, name| witnesses.extend(world.object(name).filter(|_| kind == EntityKind::Individual));
            match *axiom {
                Axiom::ClassAssertion(_, subject) => note(EntityKind::Individual, subject),
                Axiom::SubClassOf(..) | Axiom::EquivalentClasses(_) | Axiom::DisjointClasses(_) => {}
                _ => terms.visit_entities(axiom, &mut note),
            }
        }
        // The search's own individuals have served their purpose.
        world.individuals.retain(|name, _| name.index() < self.theory.ontology.terms.names.len());
        let (direct, witnesses) = (world.edges.clone(), witnesses.into_iter().collect());
        Finding { world, direct, witnesses, doubt: Some(Doubt::Unfinished) }
    }
}

/// What the engine leaves without a sort can all be given one and the same.
fn completions(world: &Interpretation) -> impl Iterator<Item = Interpretation> {
    let unsorted = (0..world.size).filter(|&x| !SORTS.iter().any(|&sort| world.members.contains(&(sort, x))));
    let has_sorts = world.members.iter().any(|(class, _)| SORTS.contains(class));
    SORTS.into_iter().rev().take(if has_sorts { SORTS.len() } else { 1 }).map(move |sort| {
        let mut completed = world.clone();
        completed.members.extend(unsorted.clone().map(|x| (sort, x)));
        completed
    })
}
