//! Realization by abstraction, after Glimm, Kazakov and Tran: individuals that have the same atoms share a context, and
//! an assertion costs one look-up.
//!
//! Atoms cross the assertions until nothing changes. Where every individual of a connected part then has a closed
//! context, and no count or disjointness is broken, that part and its contexts are a model without nominals. So each
//! label is final, the individuals may all differ, and nothing else depends on them. Any other part is tied.

use std::collections::VecDeque;
use std::sync::OnceLock;

use fixedbitset::FixedBitSet;
use metaowl_model::budget::{Budget, Stop};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::context::{Arc, Atoms, Context, ContextId, Core, Snapshot, Stage};
use super::edge::{across, bound};
use super::reaching;
use super::rounds::Rounds;
use crate::meter::Meter;
use crate::normalize::{Assertions, Atom, Datum, Flags, NormalForm, Program, RestrictionKind, Role, Table};

/// With fewer individuals than this to a context, the tableau is quicker.
const SHARING: usize = 4;

/// The individuals that need no tableau.
pub struct Abstraction {
    /// By atom.
    kinds: Vec<Option<ContextId>>,
    /// By context.
    classes: Table<Atom>,
}

impl Abstraction {
    /// Also gives the form without those individuals. `None` if there are fewer than `least`.
    pub fn new(form: &NormalForm, least: usize, budget: &Budget) -> Result<Option<(Self, NormalForm)>, Stop> {
        let is_enough = |assertions: &Assertions| assertions.loose.count_ones(..) >= least;
        let Some(mut assertions) = Assertions::new(form).filter(is_enough) else { return Ok(None) };
        let (terminology, stated) = assertions.separate(form);
        let (program, meter) = (Program::new(terminology, budget)?, Meter::default());
        let capacity = assertions.loose.count_ones(..) / SHARING + 40 * program.restrictions.len() + 1000;
        let known = Snapshot { is_plain: program.plain_roles(), capacity, stage: Stage::Cases, ..Snapshot::default() };
        let mut refinement = Refinement {
            rounds: Rounds::new(&program, known, &meter, budget),
            kinds: vec![None; form.atom_count as usize],
            by_label: FxHashMap::default(),
            extensions: FxHashMap::default(),
            crossings: FxHashMap::default(),
        };
        if !refinement.run(&assertions, &stated, budget)? {
            return Ok(None);
        }
        refinement.tie_unsettled(&mut assertions);
        let Refinement { rounds, mut kinds, by_label, .. } = refinement;
        assertions.loose.zeroes().for_each(|atom| kinds[atom] = None);
        let is_class = |atom: &&Atom| **atom == Atom::TOP || program.flags(**atom).contains(Flags::CLASS);
        let classes =
            |&id: &ContextId| rounds.known.contexts[id].label.iter().filter(is_class).map(move |&a| (id.number(), a));
        let classes = Table::collect(by_label.values().flat_map(classes));
        let individuals = assertions.loose.count_ones(..);
        tracing::info!(individuals, contexts = rounds.known.contexts.len(), "abstracted");
        Ok(is_enough(&assertions).then(|| (Self { kinds, classes }, assertions.remainder(form))))
    }

    /// Equal for individuals that have the same atoms. `None` for one that is left to the tableau.
    pub fn kind(&self, individual: Atom) -> Option<ContextId> {
        self.kinds.get(individual.index()).copied().flatten()
    }

    /// All that are entailed, with [`Atom::TOP`].
    pub fn classes(&self, kind: ContextId) -> &[Atom] {
        self.classes.get(kind.number())
    }
}

struct Refinement<'a> {
    rounds: Rounds<'a>,
    /// By nominal.
    kinds: Vec<Option<ContextId>>,
    /// The first context with each sorted label.
    by_label: FxHashMap<Vec<Atom>, ContextId>,
    extensions: FxHashMap<Core, ContextId>,
    /// What the last becomes at the end of an edge from the first.
    crossings: FxHashMap<(ContextId, Role, ContextId), ContextId>,
}

impl Refinement<'_> {
    fn context(&self, id: ContextId) -> &Context {
        &self.rounds.known.contexts[id]
    }

    /// Returns false if the individuals share too little.
    fn run(&mut self, assertions: &Assertions, stated: &Table<Atom>, budget: &Budget) -> Result<bool, Stop> {
        let program = self.rounds.program;
        let (mut queue, mut is_queued) = (VecDeque::new(), FixedBitSet::with_capacity(self.kinds.len()));
        for &node in &program.nominals {
            let edges = assertions.edges.get(node.0);
            let atoms = if assertions.loose[node.index()] {
                let loops = edges.iter().filter(|edge| edge.1 == node).flat_map(|edge| program.loops(edge.0));
                stated.get(node.0).iter().chain(loops).copied().chain([Atom::TOP, Atom::OBSERVED]).collect()
            } else if edges.iter().any(|edge| assertions.loose[edge.1.index()]) {
                // Literals share a context until something can notice their values.
                [Atom::DATA, node].into_iter().filter(|&atom| !is_inert(program, atom)).collect()
            } else {
                continue;
            };
            self.kinds[node.index()] = Some(self.extend(None, atoms)?);
            is_queued.insert(node.index());
            queue.push_back(node);
            if !self.rounds.known.has_room() {
                return Ok(false);
            }
        }
        while let Some(node) = queue.pop_front() {
            budget.check()?;
            is_queued.remove(node.index());
            for &(role, end) in assertions.edges.get(node.0) {
                let (Some(from), Some(old)) = (self.kinds[node.index()], self.kinds[end.index()]) else { continue };
                let new = self.universal_rule(from, role, end, old)?;
                if new != old {
                    self.kinds[end.index()] = Some(new);
                    let has_news = self.context(new).universals.len() > self.context(old).universals.len();
                    queue.extend((has_news && !is_queued.put(end.index())).then_some(end));
                    if !self.rounds.known.has_room() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Returns the new context of `b`.
    ///
    /// ```text
    /// a : M    M ⊑ ∀s.B    r(a, b)    r ⊑ s    b : N
    /// ----------------------------------------------
    ///                   b : N ⊓ B
    /// ```
    fn universal_rule(&mut self, from: ContextId, role: Role, end: Atom, old: ContextId) -> Result<ContextId, Stop> {
        if let Some(&new) = self.crossings.get(&(from, role, old)) {
            return Ok(new);
        }
        let program = self.rounds.program;
        let mut atoms: Atoms = program.ranges(role).iter().map(|range| range.0).collect();
        across(program, role, &self.context(from).universals, |atom| atoms.push(atom));
        atoms.retain(|atom| !self.context(old).label.contains(atom));
        let depends_on_value = !atoms.is_empty() && program.roles.is_data(role);
        if depends_on_value {
            atoms.retain(|&mut atom| !(is_inert(program, atom) && lies_in(program, end, atom)));
            atoms.extend((!atoms.is_empty()).then_some(end));
        }
        let new = if atoms.is_empty() { old } else { self.extend(Some(old), atoms)? };
        self.crossings.extend((!depends_on_value).then_some(((from, role, old), new)));
        Ok(new)
    }

    fn extend(&mut self, base: Option<ContextId>, atoms: Atoms) -> Result<ContextId, Stop> {
        let core = Core::new(base, atoms);
        if let Some(&known) = self.extensions.get(&core) {
            return Ok(known);
        }
        let id = self.rounds.known.contexts.intern(core.clone());
        self.rounds.saturate()?;
        let mut label = self.context(id).label.to_vec();
        label.sort_unstable();
        Ok(*self.extensions.entry(core).or_insert(*self.by_label.entry(label).or_insert(id)))
    }

    fn tie_unsettled(&self, assertions: &mut Assertions) {
        let open = reaching(
            &self.rounds.known.contexts,
            |at| (&at.arcs, at.only_inherits),
            &OnceLock::new(),
            |own| own.open || own.unsatisfiable,
        );
        let is_open = |node: Atom| self.kinds[node.index()].is_none_or(|kind| open[kind.index()]);
        let is_unsettled = |node: &&Atom| {
            let edges = assertions.edges.get(node.0);
            assertions.loose[node.index()]
                && (is_open(**node)
                    || edges.iter().any(|edge| is_open(edge.1))
                    || self.kinds[node.index()].is_some_and(|kind| self.may_exceed(self.context(kind), edges))
                    || has_disjoint_pair(self.rounds.program, edges))
        };
        let unsettled: Vec<_> = self.rounds.program.nominals.par_iter().filter(is_unsettled).collect();
        unsettled.into_iter().for_each(|&node| assertions.tie(node));
    }

    fn has(&self, node: Atom, atom: Atom) -> bool {
        let program = self.rounds.program;
        self.kinds[node.index()].is_some_and(|kind| self.context(kind).label.contains(&atom))
            || is_inert(program, atom) && lies_in(program, node, atom)
    }

    /// Whether the ends of the edges, beside the context's own successors, may be too many for one of its counts.
    fn may_exceed(&self, context: &Context, edges: &[(Role, Atom)]) -> bool {
        let program = self.rounds.program;
        let restrictions = || context.label.iter().flat_map(|&atom| program.restrictions(atom));
        let own = restrictions().take_while(|_| context.has_limits);
        let mut limits: SmallVec<[_; 4]> = own.chain(edges.iter().flat_map(|edge| program.limits(edge.0))).collect();
        limits.retain(|(_, limit)| matches!(limit.kind, RestrictionKind::AtMost(_)));
        limits.sort_unstable_by_key(|limit| limit.0);
        limits.dedup_by_key(|limit| limit.0);
        // A named neighbour can take a successor's place, unless it might have to take that of two that differ.
        let is_replaced = |arc: &&Arc| {
            let label = &self.context(arc.to).label;
            let fits = |&(role, end): &(Role, Atom)| {
                program.roles.is_sub(role, arc.role) && label.iter().all(|&atom| self.has(end, atom))
            };
            arc.copies == 1
                && edges.iter().any(fits)
                && !restrictions().any(|(_, some)| matches!(some.kind, RestrictionKind::AtLeast(2..)))
        };
        limits.into_iter().any(|(_, limit)| {
            let is_along = |role| program.roles.is_sub(role, limit.role);
            let counted = edges.iter().filter(|edge| is_along(edge.0) && self.has(edge.1, limit.filler));
            let mut named: SmallVec<[_; 4]> = counted.map(|edge| edge.1).collect();
            named.sort_unstable();
            named.dedup();
            let successors = context.arcs.iter().filter(|arc| is_along(arc.role) && !is_replaced(arc));
            let anonymous = successors.map(|arc| if arc.copies == 0 { u32::MAX } else { arc.copies });
            !named.is_empty() && named.len() as u64 + anonymous.map(u64::from).sum::<u64>() > bound(limit)
        })
    }
}

/// Whether it is a literal or a range from which nothing follows.
fn is_inert(program: &Program, atom: Atom) -> bool {
    program.flags(atom) - Flags::NOMINAL == Flags::DATUM
}

fn lies_in(program: &Program, literal: Atom, range: Atom) -> bool {
    let value = program.data.get(&literal).and_then(Datum::value);
    value.zip(program.data.get(&range)).is_some_and(|(value, range)| range.ranges().is_none() && range.admits(value))
}

fn has_disjoint_pair(program: &Program, edges: &[(Role, Atom)]) -> bool {
    let mut edges = Vec::from_iter(edges.iter().filter(|edge| !program.disjoint_roles(edge.0).is_empty()));
    edges.sort_unstable_by_key(|edge| edge.1);
    edges.chunk_by(|a, b| a.1 == b.1).any(|parallel| {
        let mut excluded = parallel.iter().flat_map(|edge| program.disjoint_roles(edge.0));
        excluded.any(|&(other, _)| parallel.iter().any(|edge| program.roles.is_sub(edge.0, other)))
    })
}
