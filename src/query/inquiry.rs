//! A conclusion, set against its premises.

use std::cell::{LazyCell, OnceCell};

use metaowl_engine::semantics::{is_built_in, powertype_meaning};
use metaowl_model::ontology::{Axiom, Diagnostic, EntityKind, Name, Ontology, Origin, Semantics, Statement, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::roll_up::anonymous_individuals;
use super::{Goal, Reduction, Test, Theory};

pub struct Inquiry {
    /// The premises over the joint signature: under HiLog a class that only the conclusion names is an object too.
    pub theory: Theory,
    pub claims: Vec<Claim>,
}

/// One axiom of the conclusion, or several that share anonymous individuals.
pub struct Claim {
    pub statements: Vec<Statement>,
    pub goal: Goal,
}

impl Inquiry {
    /// Fails if testing the conclusion would leave the decidable language.
    pub fn new(
        mut premises: Ontology,
        semantics: Semantics,
        conclusion: Vec<Statement>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (declarations, mut claimed): (Vec<_>, Vec<_>) =
            conclusion.into_iter().partition(|statement| matches!(statement.axiom, Axiom::Declaration(..)));
        premises.statements.extend(new_declarations(&premises, declarations, &claimed, semantics));
        // That the conclusion uses a class's name for an individual is no claim that the two are linked.
        claimed.retain(|statement| statement.origin != Origin::Implied && is_logical(&statement.axiom));

        let classes = OnceCell::new();
        let claims: Vec<_> = connected(&premises, claimed)
            .into_iter()
            .map(|statements| {
                let axioms: Vec<_> = statements.iter().map(|statement| &statement.axiom).collect();
                let is_ground = anonymous_individuals(&premises.terms, axioms[0]).is_empty();
                let meaning = abbreviated(axioms[0], &mut premises, &classes);
                let reduction = Reduction::new(&mut premises.terms, semantics);
                let goal = match is_ground {
                    true if meaning.is_empty() => reduction.goal(axioms[0]),
                    true => reduction.joint_goal(&meaning),
                    false => reduction.existential_goal(&axioms),
                };
                Claim { statements, goal }
            })
            .collect();
        let probes = claims.iter().flat_map(Claim::probes).collect();
        Ok(Self { theory: Theory::admitting(premises, semantics, probes)?, claims })
    }
}

impl Claim {
    pub fn axioms(&self) -> Vec<Axiom> {
        self.statements.iter().map(|statement| statement.axiom.clone()).collect()
    }

    /// The axioms that testing the claim adds, but for those that would change what the semantics implies.
    fn probes(&self) -> impl Iterator<Item = Statement> {
        let tested = self.goal.tests.iter().flat_map(|test| match test {
            Test::Contradiction(axioms) => axioms.iter().collect(),
            Test::Key(key) => key.axioms().collect(),
            _ => Vec::new(),
        });
        (self.goal.definitions.iter().chain(tested))
            .filter(|axiom| !matches!(axiom, Axiom::Declaration(..) | Axiom::SameIndividual(_)))
            .map(|axiom| Statement { axiom: axiom.clone(), place: self.statements[0].place, origin: Origin::Stated })
    }
}

/// The axioms that a powertype triple stands for, or none for any other axiom. `classes` keeps the named classes.
fn abbreviated(axiom: &Axiom, premises: &mut Ontology, classes: &OnceCell<Vec<Name>>) -> Vec<Axiom> {
    let Axiom::ObjectPropertyAssertion(role, first, second) = *axiom else { return Vec::new() };
    let named_classes = || {
        let Theory { ontology, .. } = Theory::new(premises.clone(), Some(Semantics::Hilog)).0;
        ontology.entities(EntityKind::Class).filter(|&class| !ontology.terms.names.is_hidden(class)).collect()
    };
    let classes = if role.name == Name::POWERTYPE_OF { &classes.get_or_init(named_classes)[..] } else { &[] };
    let triple = if role.inverse { [second, role.name, first] } else { [first, role.name, second] };
    powertype_meaning(&mut premises.terms, triple, classes)
}

fn is_logical(axiom: &Axiom) -> bool {
    use Axiom::*;
    !matches!(axiom, SubAnnotationPropertyOf(..) | AnnotationPropertyDomain(..) | AnnotationPropertyRange(..))
}

/// The first declaration of each name that the premises lack, since a second kind could make a link. Under HiLog an
/// object has its members anyway, so it may become a class too, unless a built-in term could notice.
pub fn new_declarations(
    premises: &Ontology,
    mut declarations: Vec<Statement>,
    claimed: &[Statement],
    semantics: Semantics,
) -> Vec<Statement> {
    if declarations.is_empty() {
        return declarations;
    }
    let declared = |axiom: &Axiom| if let Axiom::Declaration(kind, name) = *axiom { Some((kind, name)) } else { None };
    let mut known: FxHashSet<_> = premises.axioms().filter_map(declared).map(|(_, name)| name).collect();
    let classes = LazyCell::new(|| premises.entities(EntityKind::Class).collect::<FxHashSet<_>>());
    let all = || premises.statements.iter().chain(claimed);
    let is_noticed = LazyCell::new(|| all().any(|statement| mentions_built_in(&premises.terms, &statement.axiom)));
    let is_linked = |name| premises.axioms().any(|axiom| matches!(*axiom, Axiom::Link(own, _) if own == name));
    let gains_class =
        |name| semantics == Semantics::Hilog && !classes.contains(&name) && (!*is_noticed || is_linked(name));
    declarations.retain(|statement| {
        declared(&statement.axiom)
            .is_some_and(|(kind, name)| known.insert(name) || kind == EntityKind::Class && gains_class(name))
    });
    declarations
}

fn mentions_built_in(terms: &Terms, axiom: &Axiom) -> bool {
    let mut found = false;
    terms.visit_entities(axiom, &mut |_, name| found |= is_built_in(terms, name));
    found && !matches!(axiom, Axiom::Declaration(..))
}

/// Groups the statements that anonymous individuals connect, in the order of their first statements.
fn connected(ontology: &Ontology, statements: Vec<Statement>) -> Vec<Vec<Statement>> {
    let blanks: Vec<_> = statements.iter().map(|s| anonymous_individuals(&ontology.terms, &s.axiom)).collect();
    let mut uses = FxHashMap::<Name, Vec<usize>>::default();
    for (position, names) in blanks.iter().enumerate() {
        names.iter().for_each(|&name| uses.entry(name).or_default().push(position));
    }
    let mut unplaced: Vec<_> = statements.into_iter().map(Some).collect();
    let group = |first| {
        let (mut group, mut pending) = (Vec::new(), Vec::<usize>::from([first]));
        while let Some(position) = pending.pop() {
            group.extend(Option::take(&mut unplaced[position]));
            pending.extend(blanks[position].iter().filter_map(|name| uses.remove(name)).flatten());
        }
        group.sort_by_key(|statement: &Statement| statement.place);
        (!group.is_empty()).then_some(group)
    };
    (0..blanks.len()).filter_map(group).collect()
}
