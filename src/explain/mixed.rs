//! Classes whose members lie at different levels. That is no fault, but it is seldom meant: most often "is an instance
//! of" and "is a subclass of" have been confused.

use std::time::Duration;

use metaowl_engine::reasoner::{Hierarchy, Realization};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, EntityKind, Name, Semantics};
use metaowl_syntax::manchester::{Lexicon, listed};
use rustc_hash::FxHashSet;

use crate::query::{Theory, View};

/// The rest are only named.
const SHOWN: usize = 3;

/// A member with its level: 0 for an individual that is no class, else one above its own members.
type Member = (u32, Name);

/// What is known of the members of a group of classes.
#[derive(Clone, Copy, Default)]
struct Span {
    /// The lowest whose level is exact, which it is if its members lead down to individuals, all in as many steps.
    lowest: Option<Member>,
    /// The highest. A class with no known member counts as level 1, which it is at least.
    highest: Option<Member>,
    /// A subclass has mixed members, which is the one to report.
    inherits: bool,
}

impl Span {
    fn join(&mut self, other: Self) {
        self.lowest = self.lowest.into_iter().chain(other.lowest).min();
        self.highest = self.highest.into_iter().chain(other.highest).min_by_key(|&(level, name)| (!level, name));
        self.inherits |= other.inherits;
    }

    fn mixed(&self) -> Option<[Member; 2]> {
        self.lowest.zip(self.highest).filter(|(low, high)| low.0 < high.0).map(Into::into)
    }

    /// The span that holds just the class with this span.
    fn as_member(&self, name: Name) -> Self {
        let above = |(level, _): Member| (level + 1, name);
        let lowest = self.lowest.filter(|_| self.mixed().is_none()).map(above);
        Self { lowest, highest: Some(self.highest.map_or((1, name), above)), inherits: false }
    }
}

/// Whether some class is used as an individual.
fn has_levels(theory: &Theory) -> bool {
    let is_link = |axiom: &Axiom| matches!(axiom, Axiom::Link(..));
    if theory.semantics == Semantics::Punning || !theory.ontology.axioms().any(is_link) {
        return false;
    }
    let individuals: FxHashSet<_> = theory.ontology.entities(EntityKind::Individual).collect();
    theory.ontology.axioms().any(|axiom| matches!(axiom, Axiom::Link(a, _) if individuals.contains(a)))
}

/// A note for each lowest class with mixed members. The theory must be consistent.
///
/// A check needs no types otherwise, so there is no note if finding them takes longer than the allowance.
pub fn notes(theory: &Theory, allowance: Duration, budget: &Budget) -> Result<Vec<String>, Stop> {
    if !has_levels(theory) {
        return Ok(Vec::new());
    }
    let (view, knowledge) = (theory.classes(budget)?, theory.knowledge(budget)?);
    let realization = match budget.within(allowance, |budget| knowledge.individuals(budget)) {
        Err(fault @ Stop::Internal(_)) => return Err(fault),
        Err(_) => return budget.check().map(|()| Vec::new()),
        Ok(realization) => realization,
    };
    let spans = spans(theory, view, realization);
    let own = |group| view.members(group).find(|&name| name != Name::THING && !view.names.is_reserved(name));
    let mixed = view.groups().filter(|&group| !spans[group].inherits && group != Hierarchy::TOP);
    let mut mixed: Vec<_> = mixed.filter_map(|group| Some((spans[group].mixed()?, own(group)?))).collect();
    if mixed.is_empty() {
        return Ok(Vec::new());
    }
    mixed.sort_unstable_by_key(|&([(level, _), _], class)| (level, view.names.get(class)));
    let lexicon = Lexicon::new(&theory.ontology);
    let describe = |(level, name): Member| {
        let what = match level {
            0 => "an individual".to_owned(),
            1 => "a class".to_owned(),
            2 => "a class of classes".to_owned(),
            _ => format!("a class nested {level} deep"),
        };
        format!("{} is {what}", lexicon.short(name))
    };
    let note = |&([low, high], class): &([Member; 2], Name)| {
        let (class, low, high) = (lexicon.short(class), describe(low), describe(high));
        format!("note: {class} has members at different levels: {low}, and {high}.")
    };
    let mut notes: Vec<_> = mixed.iter().take(SHOWN).map(note).collect();
    if mixed.len() > SHOWN {
        let others = listed(mixed[SHOWN..].iter().map(|&(_, class)| lexicon.short(class)));
        notes.push(format!("note: The same goes for {others}."));
    }
    Ok(notes)
}

/// By group. Each is finished before its superclasses and its own types, so those on or above a membership cycle, which
/// has no levels, are left empty.
fn spans(theory: &Theory, view: View<'_>, realization: &Realization) -> Vec<Span> {
    let hierarchy = view.hierarchy;
    let (mut spans, mut waiting) = (vec![Span::default(); view.groups().len()], vec![0_u32; view.groups().len()]);
    let (mut objects, mut is_class) = (vec![Vec::new(); spans.len()], vec![false; realization.groups.len()]);
    for axiom in theory.ontology.axioms() {
        if let Axiom::Link(name, class) = axiom
            && let Some(object) = realization.group(*name)
            && !std::mem::replace(&mut is_class[object], true)
            && let Some(&group) = hierarchy.group_of.get(class)
        {
            objects[group].extend(realization.types[object].iter().map(|&upper| (*name, upper)));
        }
    }
    for (object, names) in realization.groups.iter().enumerate().filter(|&(object, _)| !is_class[object]) {
        let member = Some((0, names[0]));
        let span = Span { lowest: member, highest: member, inherits: false };
        realization.types[object].iter().for_each(|&group| spans[group].join(span));
    }
    for group in view.groups() {
        let uppers = hierarchy.parents[group].iter().chain(objects[group].iter().map(|(_, upper)| upper));
        uppers.for_each(|&upper| waiting[upper] += 1);
    }
    let mut ready: Vec<_> = view.groups().filter(|&group| waiting[group] == 0).collect();
    while let Some(group) = ready.pop() {
        let span = spans[group];
        let inherited = Span { inherits: span.inherits || view.is_visible(group) && span.mixed().is_some(), ..span };
        let parents = hierarchy.parents[group].iter().map(|&parent| (parent, inherited));
        for (upper, span) in parents.chain(objects[group].iter().map(|&(name, upper)| (upper, span.as_member(name)))) {
            spans[upper].join(span);
            waiting[upper] -= 1;
            ready.extend((waiting[upper] == 0).then_some(upper));
        }
    }
    view.groups().filter(|&group| waiting[group] > 0).for_each(|group| spans[group] = Span::default());
    spans
}
