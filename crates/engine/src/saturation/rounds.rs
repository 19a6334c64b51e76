//! Work goes in rounds. In each, the contexts whose premises changed are recomputed in parallel from the state that the
//! last round left, so the result does not depend on the threads.

use std::hint::black_box;
use std::sync::{Mutex, PoisonError};

use fixedbitset::FixedBitSet;
use metaowl_model::budget::{Budget, Stop};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::context::{ContextId, Core, Snapshot, Stage};
use super::step::{Step, Update};
use crate::meter::{Meter, SAMPLING};
use crate::normalize::{Atom, Flags, Program, RestrictionKind, Source};

/// The contexts that a thread takes at a time.
const CHUNK: usize = 32;
/// The contexts whose old and new states are held at once.
const BATCH: usize = 512 * CHUNK;
/// Fewer than this are not worth a round of their own, if more are due.
const SMALLEST_BATCH: usize = 8 * CHUNK;

pub struct Rounds<'a> {
    pub program: &'a Program,
    pub known: Snapshot,
    meter: &'a Meter,
    budget: &'a Budget,
    visible: Flags,
    /// By thread.
    marks: Vec<Mutex<Vec<u8>>>,
    /// By context: those that have, or once had, it as a successor.
    predecessors: Vec<SmallVec<[ContextId; 4]>>,
    /// Those that read a context's whole label: the ones that extend it, and the one whose case it is.
    readers: FxHashMap<ContextId, Vec<ContextId>>,
    /// The contexts before this one have been queued at least once.
    started: u32,
    queue: Vec<ContextId>,
    is_queued: FixedBitSet,
}

impl<'a> Rounds<'a> {
    pub fn new(program: &'a Program, known: Snapshot, meter: &'a Meter, budget: &'a Budget) -> Self {
        let counts = program.restrictions.iter().any(|limit| matches!(limit.kind, RestrictionKind::AtMost(_)));
        let counting = if counts { Flags::AT_LEAST | Flags::AT_MOST | Flags::COUNTED } else { Flags::empty() };
        let visible = Flags::UNIVERSAL | Flags::DATUM | counting;
        let marks = (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
        let (predecessors, readers, queue, is_queued) = Default::default();
        Self { program, known, meter, budget, visible, marks, predecessors, readers, started: 0, queue, is_queued }
    }

    /// Takes a step at each context, on all threads.
    pub fn each<T: Send>(
        &self,
        ids: &[ContextId],
        work: impl Fn(&mut Step<'_>, ContextId) -> Result<T, Stop> + Sync,
    ) -> Result<std::iter::Flatten<std::vec::IntoIter<Vec<T>>>, Stop> {
        let chunk = |ids: &[ContextId]| -> Result<Vec<T>, Stop> {
            let own = &self.marks[rayon::current_thread_index().unwrap_or(0) % self.marks.len()];
            let mut marks = own.lock().unwrap_or_else(PoisonError::into_inner);
            marks.resize(self.program.atom_count(), 0);
            let mut step = Step::new(self.program, &self.known, &mut marks, self.visible);
            self.fetch(ids);
            ids.iter().map(|&id| self.budget.check().and_then(|()| work(&mut step, id))).collect()
        };
        let results: Vec<_> = match ids.len() {
            0..=CHUNK => vec![chunk(ids)?],
            _ => ids.par_chunks(CHUNK).map(chunk).collect::<Result<_, _>>()?,
        };
        Ok(results.into_iter().flatten())
    }

    /// Touches what steps read first. Here the waits for memory overlap, and in a step each would come after the last.
    fn fetch(&self, ids: &[ContextId]) {
        let (program, Snapshot { contexts, seeds, .. }) = (self.program, &self.known);
        let new = ids.iter().filter(|&&id| contexts[id].computed == 0);
        let atoms: SmallVec<[_; CHUNK]> = new.filter_map(|&id| contexts.core(id).atoms.last().copied()).collect();
        let implied = atoms.iter().flat_map(|&atom| program.units(atom)).map(|unit| program.flags(unit.0));
        implied.for_each(|flags| _ = black_box(flags));
        let restrictions = atoms.iter().flat_map(|&atom| program.restrictions(atom));
        let ids = restrictions.map(|(id, some)| black_box((id as usize, some.role)).0);
        let successors: SmallVec<[_; 4 * CHUNK]> = ids.filter_map(|id| *seeds.get(id)?).collect();
        let universals = successors.iter().filter_map(|&id| contexts[id].universals.first());
        let fillers: SmallVec<[_; 4 * CHUNK]> = universals.map(|all| all.1).collect();
        fillers.iter().for_each(|&atom| _ = black_box(program.clauses.watches(atom).first().copied()));
    }

    pub fn enter(&mut self, stage: Stage) -> Result<(), Stop> {
        self.known.stage = stage;
        for id in (0..self.started).map(ContextId::new) {
            if self.known.contexts[id].waits {
                self.enqueue(id);
            }
        }
        self.saturate()
    }

    /// The first pass. It takes successors before their predecessors, so that most contexts are computed only once.
    pub fn begin(&mut self, heights: Vec<u32>) -> Result<(), Stop> {
        self.start_new();
        let contexts = &self.known.contexts;
        // Siblings go together, since they read the same parts of the tables.
        let program = self.program;
        let place = move |id| {
            let atoms = contexts.core(id).atoms.iter();
            let parent = |&atom: &Atom| program.units(atom).first().map(|unit| unit.0);
            (atoms.map(|atom| (heights[atom.index()], parent(atom))).max().unwrap_or_default(), id)
        };
        let mut order: Vec<_> =
            std::mem::take(&mut self.queue).into_par_iter().with_min_len(BATCH).map(place).collect();
        order.par_sort_unstable();
        let (mut batch, mut order) = (Vec::new(), order.into_iter().peekable());
        while let Some(((height, _), id)) = order.next() {
            batch.push(id);
            let is_full =
                |&((next, _), _): &((u32, _), _)| batch.len() >= if next == height { BATCH } else { SMALLEST_BATCH };
            if order.peek().is_none_or(is_full) {
                self.round(&batch)?;
                batch.clear();
            }
        }
        Ok(())
    }

    /// Applies the rules until nothing changes.
    pub fn saturate(&mut self) -> Result<(), Stop> {
        self.start_new();
        while !self.queue.is_empty() {
            std::mem::take(&mut self.queue).chunks(BATCH).try_for_each(|batch| self.round(batch))?;
        }
        Ok(())
    }

    /// Frees all but the result.
    pub fn finish(self) -> Snapshot {
        self.known
    }

    fn round(&mut self, batch: &[ContextId]) -> Result<(), Stop> {
        self.known.round += 1;
        batch.iter().for_each(|id| self.is_queued.remove(id.index()));
        let updates = self.each(batch, |step, id| step.recompute(id))?;
        self.commit(updates.flatten());
        Ok(())
    }

    fn enqueue(&mut self, id: ContextId) {
        if !self.is_queued.put(id.index()) {
            self.queue.push(id);
        }
    }

    fn start_new(&mut self) {
        let count = self.known.contexts.len();
        self.is_queued.grow(count);
        self.predecessors.resize(count, SmallVec::new());
        for id in (std::mem::replace(&mut self.started, count as u32)..count as u32).map(ContextId::new) {
            if self.known.contexts[id].only_inherits {
                continue;
            }
            self.enqueue(id);
            let core = self.known.contexts.core(id);
            if let Some(base) = core.base {
                self.readers.entry(base).or_default().push(id);
                if core.is_case {
                    self.readers.entry(id).or_default().push(base);
                }
            }
        }
    }

    /// An axiom that makes a context want this one: a disjunction, or a universal restriction.
    fn reason_for(&self, core: &Core, wanting: ContextId) -> Source {
        let (program, wanting) = (self.program, &self.known.contexts[wanting]);
        let is_assumed = |atom: &_| core.atoms.contains(atom);
        let mut clauses = wanting.choices.iter().map(|&id| program.clause(id)).filter(|_| core.is_case);
        let mut universals = wanting.label.iter().rev().flat_map(|&atom| program.universals(atom));
        let clause = clauses.find(|clause| clause.head.iter().any(is_assumed)).map(|clause| clause.source);
        clause.or_else(|| universals.find(|all| is_assumed(&all.filler)).map(|all| all.source)).unwrap_or(Source::NONE)
    }

    fn commit(&mut self, updates: impl Iterator<Item = Update>) {
        let (mut changed, mut grown, mut waiting) = (Vec::new(), Vec::new(), Vec::new());
        for Update { id, context, wanted } in updates {
            let contexts = &mut self.known.contexts;
            let old = &contexts[id];
            for new in context.arcs.iter().filter(|new| !old.has_arc(new.to, new.role)) {
                self.predecessors[new.to.index()].push(id);
            }
            changed.extend((context.changed == self.known.round).then_some(id));
            grown.extend((context.label != old.label).then_some(id));
            waiting.extend((!wanted.is_empty()).then_some(id));
            contexts[id] = context;
            for core in wanted {
                if self.known.contexts.len().is_multiple_of(SAMPLING as usize) {
                    self.meter.blame(self.reason_for(&core, id).0);
                }
                self.known.contexts.intern(core);
            }
        }
        self.start_new();
        let predecessors = changed.iter().flat_map(|id| &self.predecessors[id.index()]);
        let readers = grown.iter().filter_map(|id| self.readers.get(id)).flatten();
        for &id in predecessors.chain(readers).chain(&waiting) {
            if !self.is_queued.put(id.index()) {
                self.queue.push(id);
            }
        }
    }
}
