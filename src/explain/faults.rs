//! The kinds of fault, and for each the goal that shows it and the words for it.

use metaowl_engine::reasoner::{Hierarchy, Knowledge};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Class, EntityKind, Name, Names, Role, Semantics, Terms};
use metaowl_syntax::manchester::Lexicon;
use rayon::prelude::*;

use super::conservative::Novelty;
use super::roots::Empty;
use super::search::{Justification, Search, proved};
use super::sets::{self, Cause};
use super::{Explanation, violation};
use crate::query::{Goal, Premises, Reduction, Test, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    Inconsistent,
    Unsatisfiable(Empty),
    Equivalent(Name, Name),
    Novel(Novelty),
}

/// The classes and properties that consistent knowledge leaves empty, by kind and IRI.
pub fn unsatisfiable(knowledge: &Knowledge, names: &Names, budget: &Budget) -> Result<Vec<Empty>, Stop> {
    let (objects, data) = knowledge.empty_properties(budget)?;
    let classes = View::new(knowledge.classes(budget)?, names).members(Hierarchy::BOTTOM).collect();
    let kinds = [(EntityKind::Class, classes), (EntityKind::ObjectProperty, objects), (EntityKind::DataProperty, data)];
    let mut empty: Vec<Empty> = kinds.iter().flat_map(|(kind, names)| names.iter().map(|&n| (*kind, n))).collect();
    empty.retain(|empty| ![Name::NOTHING, Name::BOTTOM_OBJECT_PROPERTY, Name::BOTTOM_DATA_PROPERTY].contains(&empty.1));
    empty.sort_unstable_by_key(|&(kind, name)| (kind, names.get(name)));
    Ok(empty)
}

impl Fault {
    /// The fault as an axiom that follows.
    pub fn axiom(self, terms: &mut Terms) -> Axiom {
        use EntityKind::{DataProperty, Individual, ObjectProperty};
        match self {
            Self::Inconsistent => Axiom::SubClassOf(Class::THING, Class::NOTHING),
            Self::Unsatisfiable((ObjectProperty, r)) => Axiom::ObjectPropertyDomain(Role::named(r), Class::NOTHING),
            Self::Unsatisfiable((DataProperty, p)) => Axiom::DataPropertyDomain(p, Class::NOTHING),
            Self::Unsatisfiable((_, name)) => Axiom::SubClassOf(terms.named_class(name), Class::NOTHING),
            Self::Equivalent(a, b) => Axiom::EquivalentClasses([a, b].map(|name| terms.named_class(name)).into()),
            Self::Novel(Novelty { kind, sub, sup, .. }) => match kind {
                ObjectProperty => Axiom::SubObjectPropertyOf(Role::named(sub), Role::named(sup)),
                DataProperty => Axiom::SubDataPropertyOf(sub, sup),
                Individual => Axiom::SameIndividual([sub, sup].into()),
                _ => Axiom::SubClassOf(terms.named_class(sub), terms.named_class(sup)),
            },
        }
    }

    pub fn goal(self, terms: &mut Terms, semantics: Semantics) -> Goal {
        match self {
            Self::Inconsistent => Goal::of(Test::Contradiction(Vec::new())),
            Self::Unsatisfiable((kind @ EntityKind::Class, name)) => {
                Goal { definitions: vec![Axiom::Declaration(kind, name)], ..Goal::of(Test::Empty(name)) }
            }
            _ => {
                let axiom = self.axiom(terms);
                Reduction::new(terms, semantics).goal(&axiom)
            }
        }
    }

    /// For an unsatisfiable class: that it has a member.
    pub fn witness(self, terms: &mut Terms) -> Option<Axiom> {
        let Self::Unsatisfiable((EntityKind::Class, name)) = self else { return None };
        Some(Axiom::ClassAssertion(terms.named_class(name), terms.names.fresh()))
    }

    /// The entity that an explanation of it is about.
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Inconsistent => None,
            Self::Unsatisfiable((_, name)) | Self::Equivalent(name, _) => Some(name),
            Self::Novel(novelty) => Some(novelty.sub),
        }
    }

    /// With its [`witness`](Self::witness), an unsatisfiable class shows the cycle that empties it.
    pub fn explain(
        self,
        justification: &Justification,
        witness: Option<&Axiom>,
        search: Search<'_>,
        lexicon: &Lexicon<'_>,
    ) -> Result<Explanation, Stop> {
        let short = |name| lexicon.short(name);
        let cause = if self == Self::Inconsistent || witness.is_some() {
            let mut premises = search.premises(justification.support.iter().copied());
            premises.axioms.extend(witness);
            sets::cause(premises, search.budget)?
        } else {
            Cause::Other
        };
        let summary = match self {
            Self::Inconsistent => {
                let clash = if justification.blamed.len() == 1 {
                    "this axiom cannot hold"
                } else {
                    "these axioms cannot all hold"
                };
                format!("inconsistent: {}", cause.in_words(lexicon).as_deref().unwrap_or(clash))
            }
            Self::Unsatisfiable((EntityKind::Class, name)) => {
                let since = cause.in_words(lexicon).map(|words| format!(", since {words}")).unwrap_or_default();
                format!("unsatisfiable: {} can have no members{since}", short(name))
            }
            Self::Unsatisfiable((_, name)) => format!("unsatisfiable: {} can relate nothing", short(name)),
            Self::Equivalent(a, b) => format!("equivalent: {} and {} have the same members", short(a), short(b)),
            Self::Novel(novelty) => {
                let file = &lexicon.ontology.documents[novelty.document].label;
                format!("not conservative: {} does not follow from {file} alone", novelty.text(lexicon))
            }
        };
        let about = self.name().map_or("inconsistency", |name| search.terms.names.get(name)).to_owned();
        let mut explanation = Explanation::new((about, summary), justification, search, lexicon);
        explanation.cycles = cause.cycles(lexicon);
        violation::retell(&mut explanation, justification, search, lexicon)?;
        Ok(explanation)
    }
}

/// A core of each fault, as positions in the premises, of which `knowledge` is the compiled form. The goals that are
/// tests of emptiness share one further compilation.
pub fn cores(
    premises: &Premises<'_>,
    knowledge: &Knowledge,
    faults: &[(Fault, &Goal)],
    budget: &Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let is_shared = |&&(fault, goal): &&(Fault, &Goal)| {
        !matches!(fault, Fault::Unsatisfiable((EntityKind::Class, _))) && matches!(goal.tests[..], [Test::Empty(_)])
    };
    let definitions: Vec<_> = faults.iter().filter(is_shared).flat_map(|(_, goal)| &goal.definitions).collect();
    let shared = (!definitions.is_empty()).then(|| premises.compile(definitions, budget)).transpose()?;
    let core = |&(fault, goal): &(Fault, &Goal)| {
        let core = match (fault, &goal.tests[..], &shared) {
            (Fault::Inconsistent, ..) => knowledge.core(None, budget)?,
            (Fault::Unsatisfiable((EntityKind::Class, class)), ..) => knowledge.core(Some(class), budget)?,
            (_, &[Test::Empty(class)], Some(shared)) => shared.core(Some(class), budget)?,
            _ => premises.core(goal, budget)?,
        };
        let mut core = proved(core)?;
        core.retain(|&position| position < premises.axioms.len());
        Ok(core)
    };
    faults.par_iter().map(core).collect()
}
