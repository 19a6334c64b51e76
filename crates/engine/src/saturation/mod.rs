//! Consequence-based saturation, after ELK and Kazakov's calculus for Horn-SHIQ, with one level of cases.
//!
//! A *context* stands for any element that has the atoms of its core, and its label is what follows from them. A context
//! is *open* if it can reach an unresolved disjunction, count, nominal or data range. A closed context and those that it
//! reaches are a model, so its label is final. An open one's label is a lower bound, and its completions, if it has any,
//! are upper bounds. Only what lies between them is left to the tableau.

mod abstraction;
mod completion;
mod context;
mod edge;
mod edges;
mod heights;
mod label;
mod rounds;
mod step;

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use metaowl_model::budget::{Budget, Stop};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::meter::Meter;
use crate::normalize::{Atom, Flags, Program, Restriction, RestrictionKind, Role, Table};
use completion::{Anchor, Completion};
use context::{Arc, Contexts, Core, Outcome, Snapshot, Stage};
use rounds::Rounds;

pub use abstraction::Abstraction;
pub use context::ContextId;

/// How many completions a class gets at most, each with other choices.
const ATTEMPTS: usize = 3;
/// How many contexts a further attempt may make for each class, if the classes are few.
const CONTEXTS_PER_RETRY: usize = 32;

/// What is known of the subsumers of an open class.
pub struct Bounds {
    /// Its label has only subsumers.
    pub lower: ContextId,
    /// The classes that all its completions have besides. `None` if it has no completion.
    pub doubts: Option<Vec<Atom>>,
}

#[derive(Default)]
pub struct Saturation {
    contexts: Contexts<Outcome>,
    /// By atom.
    classes: Vec<Option<ContextId>>,
    seeds: Vec<Option<ContextId>>,
    bounds: FxHashMap<Atom, Bounds>,
    /// By context, from the first attempt.
    completions: Vec<Option<ContextId>>,
    anchors: FxHashSet<Anchor>,
    dependents: OnceLock<Table<ContextId>>,
}

impl Saturation {
    /// Saturates the classes, and with `seeded` every successor that the tableau could make.
    pub fn new(
        program: &Program,
        classes: &[Atom],
        seeded: bool,
        completes: bool,
        meter: &Meter,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut known = Snapshot { is_plain: program.plain_roles(), ..Snapshot::default() };
        known.contexts.reserve(program.atom_count().min(2 * classes.len() + program.restrictions.len()));
        let mut saturation = Self::default();
        let add_contexts = || {
            saturation.classes = add_classes(&mut known.contexts, program, classes);
            known.seeds = if seeded { add_seeds(&mut known.contexts, program) } else { Vec::new() };
        };
        let ((), heights) = rayon::join(add_contexts, || heights::heights(program));
        known.capacity = 40 * (known.contexts.len() + program.restrictions.len()) + 1000;
        let mut rounds = Rounds::new(program, known, meter, budget);
        rounds.begin(heights)?;
        rounds.saturate()?;
        for stage in [Stage::Universals, Stage::Cases] {
            rounds.enter(stage)?;
        }
        let contexts = &rounds.known.contexts;
        let mut closed = reaching(contexts, |at| (&at.arcs, at.only_inherits), &OnceLock::new(), |at| at.open);
        closed.toggle_range(..);
        if completes {
            rounds.known.closed.clone_from(&closed);
            tracing::info_span!("completing").in_scope(|| saturation.bound(&mut rounds, classes, &closed))?;
        }
        let Snapshot { contexts, seeds, .. } = rounds.finish();
        (saturation.contexts, saturation.seeds) = (contexts.into_outcomes(&closed), seeds);
        saturation.inherit();
        tracing::info!(contexts = saturation.contexts.len(), closed = closed.count_ones(..), "saturated");
        Ok(saturation)
    }

    /// Completes the open classes, and again those that have doubts left.
    fn bound(&mut self, rounds: &mut Rounds<'_>, classes: &[Atom], closed: &FixedBitSet) -> Result<(), Stop> {
        let (program, contexts) = (rounds.program, &mut rounds.known.contexts);
        let observes = program.observes();
        for (class, id) in classes.iter().filter_map(|&class| Some((class, self.classes[class.index()]?))) {
            if !contexts[id].only_inherits && (!closed[id.index()] || contexts[id].undecided) {
                let observed = || contexts.intern(Core::new(Some(id), [Atom::OBSERVED][..].into()));
                self.bounds.insert(class, Bounds { lower: observes.then(observed).unwrap_or(id), doubts: None });
            }
        }
        rounds.saturate()?;
        for attempt in 0..ATTEMPTS {
            let is_unsettled = |bounds: &&Bounds| bounds.doubts.as_ref().is_none_or(|doubts| !doubts.is_empty());
            let mut roots: Vec<_> = self.bounds.values().filter(is_unsettled).map(|bounds| bounds.lower).collect();
            let seeds = rounds.known.seeds.iter().flatten();
            roots.extend(seeds.filter(|seed| attempt == 0 && !closed[seed.index()]));
            let known = &mut rounds.known;
            // They save a test for each root, and a test costs more the more roots there are.
            let linear = if attempt == 0 { 0 } else { CONTEXTS_PER_RETRY * roots.len() };
            let worthwhile = known.contexts.len() + 200 + linear + roots.len().saturating_pow(2) / 64;
            known.capacity = known.capacity.min(worthwhile);
            if roots.is_empty() || attempt > 0 && !known.has_room() {
                break;
            }
            let completions = Completion::new(rounds).run(&roots, attempt, &mut self.anchors)?;
            let contexts = &rounds.known.contexts;
            for Bounds { lower, doubts } in self.bounds.values_mut() {
                let Some(upper) = completions[lower.index()].map(|upper| &contexts[upper].label) else { continue };
                let lower = &contexts[*lower].label;
                let is_doubt = |atom: &Atom| program.flags(*atom).contains(Flags::CLASS) && !lower.contains(atom);
                match doubts {
                    Some(doubts) => doubts.retain(|atom| upper.contains(atom)),
                    None if upper.len() == lower.len() => *doubts = Some(Vec::new()),
                    None => *doubts = Some(upper.iter().copied().filter(is_doubt).collect()),
                }
            }
            if attempt == 0 {
                self.completions = completions;
            }
        }
        Ok(())
    }

    fn inherit(&mut self) {
        for id in self.contexts.ids() {
            if let Some(parent) = self.parent(id) {
                let Outcome { unsatisfiable, undecided, .. } = self.contexts[parent];
                (self.contexts[id].unsatisfiable, self.contexts[id].undecided) = (unsatisfiable, undecided);
            }
        }
    }

    /// The contexts that can reach one of these classes. While a merge of links makes the classes equivalent to others,
    /// those contexts are no models.
    pub fn affected_by(&self, merged: &FxHashSet<Atom>) -> FixedBitSet {
        let has_merged = |context: &Outcome| context.label.iter().any(|atom| merged.contains(atom));
        reaching(&self.contexts, |at| (&at.arcs, at.only_inherits), &self.dependents, has_merged)
    }

    pub fn class(&self, class: Atom) -> Option<ContextId> {
        self.classes.get(class.index()).copied().flatten()
    }

    pub fn seed(&self, restriction: u32) -> Option<ContextId> {
        self.seeds.get(restriction as usize).copied().flatten()
    }

    /// Only for a class that is open or undecided, and has a label of its own. Like every completion, these hold only
    /// while no linked classes are merged.
    pub fn bounds(&self, class: Atom) -> Option<&Bounds> {
        self.bounds.get(&class)
    }

    pub fn completion(&self, id: ContextId) -> Option<ContextId> {
        self.completions.get(id.index()).copied().flatten()
    }

    /// The individuals that completions have edges to, each with the edge's role and the context that stood for it.
    /// Completions hold only where each individual says no more of such an edge than its context does.
    pub fn anchors(&self) -> impl Iterator<Item = (Atom, Role, ContextId)> {
        self.anchors.iter().filter_map(|&(nominal, role)| Some((nominal, role, self.contexts.individual(nominal)?)))
    }

    /// The newest atoms first. `None` if the context is unsatisfiable or only inherits.
    pub fn core(&self, id: ContextId) -> Option<impl Iterator<Item = Atom>> {
        let cores = std::iter::successors(Some(self.contexts.core(id)), |core| Some(self.contexts.core(core.base?)));
        let atoms = cores.flat_map(|core| core.atoms.iter().rev().copied());
        (!self.is_unsatisfiable(id) && !self.only_inherits(id)).then_some(atoms)
    }

    /// Of its label, without what it inherits.
    pub fn size(&self, id: ContextId) -> usize {
        self.contexts[id].label.len()
    }

    pub fn successors(&self, id: ContextId) -> impl Iterator<Item = ContextId> {
        self.contexts[id].arcs.iter().map(|arc| arc.to)
    }

    /// An atom may come twice.
    pub fn label(&self, id: ContextId) -> impl Iterator<Item = Atom> {
        std::iter::successors(Some(id), |&id| self.parent(id)).flat_map(|id| self.contexts[id].label.iter().copied())
    }

    fn parent(&self, id: ContextId) -> Option<ContextId> {
        self.only_inherits(id).then(|| self.contexts.core(id).base)?
    }

    /// Whether the context's class implies one other class and nothing else.
    pub fn only_inherits(&self, id: ContextId) -> bool {
        self.contexts[id].only_inherits
    }

    pub fn is_unsatisfiable(&self, id: ContextId) -> bool {
        self.contexts[id].unsatisfiable
    }

    /// Whether the context is satisfiable, with itself as the model.
    pub fn is_closed(&self, id: ContextId) -> bool {
        !self.contexts[id].open && !self.contexts[id].unsatisfiable
    }

    /// Whether a lazily unfolded class may subsume the context without being in its label.
    pub fn is_undecided(&self, id: ContextId) -> bool {
        self.contexts[id].undecided
    }
}

/// A class that only implies one other class gets no label of its own, which keeps long chains linear.
fn add_classes(contexts: &mut Contexts, program: &Program, classes: &[Atom]) -> Vec<Option<ContextId>> {
    let mut wanted = FixedBitSet::with_capacity(program.atom_count());
    classes.iter().for_each(|class| wanted.insert(class.index()));
    let (splits, inert) = (&program.splits, Flags::CLASS | Flags::LINKED_CLASS | Flags::MEMBERSHIP | Flags::UNIT);
    let only_parent = |class: Atom| match *program.units(class) {
        [(parent, _)]
            if class != Atom::TOP && inert.contains(program.flags(class)) && splits.asserted(class) == class =>
        {
            Some(splits.class(parent)).filter(|parent| wanted[parent.index()])
        }
        _ => None,
    };
    let mut ids = vec![None; wanted.maximum().map_or(0, |last| last + 1)];
    let (mut seen, mut path) = (FixedBitSet::with_capacity(program.atom_count()), Vec::new());
    for &class in classes {
        let mut next = Some(class);
        while let Some(class) = next.filter(|class| !seen.put(class.index())) {
            path.push(class);
            next = only_parent(class);
        }
        while let Some(class) = path.pop() {
            let parent = only_parent(class).and_then(|parent| ids[parent.index()]);
            let id = contexts.intern(Core::new(parent, [Atom::TOP, splits.asserted(class)][..].into()));
            if parent.is_some() {
                (contexts[id].only_inherits, contexts[id].label) = (true, [class].into());
            }
            ids[class.index()] = Some(id);
        }
    }
    ids
}

/// Most are the contexts of classes, which all threads can look up.
fn add_seeds(contexts: &mut Contexts, program: &Program) -> Vec<Option<ContextId>> {
    let core =
        |some: &Restriction| matches!(some.kind, RestrictionKind::AtLeast(_)).then(|| edge::seed_core(program, some));
    let mut seeds: Vec<_> =
        program.restrictions.par_iter().with_min_len(1024).map(|some| contexts.find(&core(some)?)).collect();
    for (seed, some) in seeds.iter_mut().zip(&program.restrictions) {
        *seed = seed.or_else(|| Some(contexts.intern(core(some)?)));
    }
    seeds
}

/// The contexts from which successors and parents lead to a goal. `ways` gives a context's arcs, and whether it only
/// inherits. `dependents` keeps those edges, reversed.
fn reaching<State>(
    contexts: &Contexts<State>,
    ways: fn(&State) -> (&[Arc], bool),
    dependents: &OnceLock<Table<ContextId>>,
    is_goal: impl Fn(&State) -> bool,
) -> FixedBitSet {
    let uses = |id| {
        let (arcs, only_inherits) = ways(&contexts[id]);
        let parent = contexts.core(id).base.filter(|_| only_inherits);
        arcs.iter().map(|arc| arc.to).chain(parent).map(move |used| (used.number(), id))
    };
    let mut reached = FixedBitSet::with_capacity(contexts.len());
    let mut stack: Vec<_> = contexts.ids().filter(|&id| is_goal(&contexts[id])).collect();
    while let Some(id) = stack.pop() {
        if !reached.put(id.index()) {
            let table = dependents.get_or_init(|| Table::new(&contexts.ids().flat_map(uses).collect::<Vec<_>>()));
            stack.extend(table.get(id.number()));
        }
    }
    reached
}
