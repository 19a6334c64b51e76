//! Recomputes one context: the rules that stay within it.

mod trial;

use metaowl_model::budget::Stop;
use metaowl_model::datatypes::ValueSet;
use smallvec::SmallVec;

use super::context::{Context, ContextId, Core, PLENTY, Snapshot, Stage};
use super::edge::predecessor_rule;
use super::edges::Surroundings;
use super::label::Label;
use crate::normalize::{Atom, Datum, Flags, Program, Watch};

pub use trial::Trial;

/// A context whose disjunctions have more ways than this in all is not split into cases.
const MOST_CASES: usize = 24;

pub struct Update {
    pub id: ContextId,
    pub context: Context,
    /// The successors and cases that have no context yet.
    pub wanted: Vec<Core>,
}

pub struct Step<'a> {
    program: &'a Program,
    known: &'a Snapshot,
    /// The atoms that a predecessor can notice.
    visible: Flags,
    label: Label<'a>,
    /// The atoms before this position have fired their clauses.
    fired: usize,
    /// For a data value: what the atoms before a position admit.
    narrowed: Option<(usize, ValueSet)>,
    choices: Vec<u32>,
    triggered: Vec<u32>,
    /// Whether the label started from nothing. Then `waiting` are the clauses that it may yet set off.
    is_watched: bool,
    waiting: Vec<Watch>,
    surroundings: Surroundings<'a>,
}

impl<'a> Step<'a> {
    pub fn new(program: &'a Program, known: &'a Snapshot, marks: &'a mut [u8], visible: Flags) -> Self {
        let (label, surroundings) = (Label::new(marks), Surroundings::new(program, known));
        Self {
            program,
            known,
            visible,
            label,
            fired: 0,
            narrowed: None,
            choices: Vec::new(),
            triggered: Vec::new(),
            is_watched: false,
            waiting: Vec::new(),
            surroundings,
        }
    }

    /// Goes on from a label that is closed under the clauses.
    /// Adds what its successors have learned since. Returns whether one of those counts anything.
    fn resume(&mut self, from: &Context) -> bool {
        self.label.truncate(0);
        from.label.iter().for_each(|&atom| self.label.add(atom));
        (self.fired, self.narrowed) = (from.label.len(), None);
        self.is_watched = from.label.is_empty();
        self.waiting.clear();
        self.choices.clear();
        self.choices.extend(&from.choices);
        let mut counts = false;
        for (arc, successor) in from.arcs.iter().map(|arc| (arc, &self.known.contexts[arc.to])) {
            if successor.changed >= from.computed {
                predecessor_rule(self.program, arc.role, successor, &mut self.label);
                counts |= successor.has_limits;
            }
        }
        counts
    }

    /// `None` if nothing has changed.
    pub fn recompute(&mut self, id: ContextId) -> Result<Option<Update>, Stop> {
        let (core, old, round) = (self.known.contexts.core(id), &self.known.contexts[id], self.known.round);
        let base = core.base.map(|base| &self.known.contexts[base]);
        let from = base.filter(|_| old.computed == 0).unwrap_or(old);
        let counts = self.resume(from);
        base.iter().flat_map(|base| &base.label).chain(&core.atoms).for_each(|&atom| self.label.add(atom));
        if old.only_pulls && !old.waits && !counts && self.is_fired() {
            return Ok(None);
        }
        self.surroundings.reset(from);
        let mut wanted = Vec::new();
        let values = loop {
            let values = self.close()?;
            if self.label.has(Atom::BOTTOM) {
                let changed = if old.unsatisfiable { old.changed } else { round };
                let (label, room) = ([Atom::BOTTOM].into(), u32::MAX);
                let context =
                    Context { label, room, computed: round, changed, unsatisfiable: true, ..Context::default() };
                return Ok(Some(Update { id, context, wanted: Vec::new() }));
            }
            if !self.surroundings.follow(&mut self.label) && self.is_fired() {
                if self.known.stage == Stage::Cases && !core.is_case && values.is_none() {
                    wanted = self.union_rule(id);
                }
                if self.is_fired() {
                    break values;
                }
            }
        };
        let room = values.map_or(u32::MAX, |values| self.room(&values));
        let is_visible = |&atom: &Atom| self.program.flags(atom).intersects(self.visible);
        // One that was made on demand has predecessors that wait for it.
        let is_news = self.label.atoms[old.label.len()..].iter().any(is_visible)
            || self.surroundings.gained.len() > old.gained.len()
            || old.computed == 0 && round > 1;
        let (arcs, more) = self.surroundings.arcs();
        wanted.extend(more);
        let context = Context {
            label: self.label.atoms[..].into(),
            universals: self.surroundings.universals[..].into(),
            choices: self.choices[..].into(),
            gained: self.surroundings.gained[..].into(),
            arcs,
            room,
            computed: round,
            changed: if is_news { round } else { old.changed },
            waits: self.surroundings.waits || !self.choices.is_empty() || !wanted.is_empty(),
            only_pulls: self.surroundings.only_pulls,
            has_limits: !self.surroundings.limits.is_empty(),
            open: !self.surroundings.obstacles.is_empty()
                || !self.choices.is_empty()
                || self.has_identity(&self.label.atoms, room),
            undecided: self.is_undecided(),
            ..Context::default()
        };
        Ok(Some(Update { id, context, wanted }))
    }

    fn is_fired(&self) -> bool {
        self.fired == self.label.atoms.len()
    }

    /// Closes the label under the clauses, or until it is unsatisfiable. For a data value, returns what it can be.
    fn close(&mut self) -> Result<Option<ValueSet>, Stop> {
        loop {
            self.conjunction_rule();
            let values = self.values()?;
            self.resolve_choices(values.as_ref());
            if self.is_fired() || self.label.has(Atom::BOTTOM) {
                return Ok(values);
            }
        }
    }

    /// R⊔. Returns the cases that have no context yet.
    ///
    /// ```text
    /// M ⊑ A₁ ⊔ … ⊔ Aₙ    M ⊓ Aᵢ ⊑ B or M ⊓ Aᵢ ⊑ ⊥, for each i
    /// -------------------------------------------------------
    ///                          M ⊑ B
    /// ```
    fn union_rule(&mut self, id: ContextId) -> Vec<Core> {
        let (program, contexts, mut wanted) = (self.program, &self.known.contexts, Vec::new());
        if self.choices.iter().map(|&clause| program.clause(clause).head.len()).sum::<usize>() > MOST_CASES {
            return wanted;
        }
        for &clause in &self.choices {
            let (mut cases, ways) = (Vec::new(), program.clause(clause).head);
            for core in ways.iter().map(|&way| Core::case(id, way)) {
                match contexts.find(&core) {
                    Some(case) => cases.push(&contexts[case]),
                    None => wanted.extend(self.known.has_room().then_some(core)),
                }
            }
            if cases.len() == ways.len() {
                cases.retain(|case| !case.unsatisfiable);
                let first = cases.pop().map_or(&[Atom::BOTTOM][..], |case| &case.label);
                for &atom in first {
                    if !self.label.has(atom) && cases.iter().all(|case| case.label.contains(&atom)) {
                        self.label.add(atom);
                    }
                }
            }
        }
        wanted
    }

    /// R⊑ and R⊓.
    ///
    /// ```text
    /// M ⊑ A₁  …  M ⊑ Aₙ    A₁ ⊓ … ⊓ Aₙ ⊑ B
    /// ------------------------------------
    ///                M ⊑ B
    /// ```
    fn conjunction_rule(&mut self) {
        let program = self.program;
        while !self.is_fired() {
            let start = self.fired;
            while let Some(&atom) = self.label.atoms.get(self.fired) {
                self.fired += 1;
                let flags = program.flags(atom);
                if flags.contains(Flags::UNIT) {
                    program.units(atom).iter().for_each(|&(implied, _)| self.label.add(implied));
                }
                if !self.is_watched && flags.contains(Flags::CLAUSE) {
                    self.trigger(atom);
                    self.conclude();
                }
            }
            let Self { label, waiting, triggered, .. } = self;
            if self.is_watched {
                // Finding all lists before reading any lets the waits for memory overlap.
                let lists: SmallVec<[_; 64]> =
                    label.atoms[start..].iter().map(|&atom| program.clauses.watches(atom)).collect();
                lists.into_iter().filter(|list| !list.is_empty()).for_each(|list| waiting.extend(list));
            }
            waiting.retain_mut(|watch| {
                let is_due = label.has(watch.awaited);
                if is_due && !label.has(watch.head) {
                    match program.clause(watch.id).body.iter().find(|&&atom| !label.has(atom)) {
                        Some(&missing) => watch.awaited = missing,
                        None => triggered.push(watch.id),
                    }
                }
                !is_due || !label.has(watch.awaited)
            });
            self.conclude();
        }
    }

    /// The bodies of the triggered clauses hold.
    #[inline]
    fn conclude(&mut self) {
        while let Some(id) = self.triggered.pop() {
            match *self.program.clause(id).head {
                [only] => self.label.add(only),
                _ => self.choices.push(id),
            }
        }
    }

    fn trigger(&mut self, atom: Atom) {
        let label = &self.label;
        self.program.clauses.triggered(
            atom,
            label.atoms.iter().copied(),
            |other| label.has(other),
            &mut self.triggered,
        );
    }

    /// For a data value, what it can be.
    fn values(&mut self) -> Result<Option<ValueSet>, Stop> {
        if !self.label.has(Atom::DATA) {
            return Ok(None);
        }
        let (start, old) = self.narrowed.take().map_or((0, None), |(end, values)| (end, Some(values)));
        let (end, mut new) = (
            self.label.atoms.len(),
            self.label.atoms[start..].iter().filter_map(|atom| self.program.data.get(atom)).peekable(),
        );
        let is_same = old.is_some() && new.peek().is_none();
        let values = match old {
            Some(old) if is_same => old,
            Some(old) => old.intersection(&Datum::intersection(new)?),
            None => Datum::intersection(new)?,
        };
        self.narrowed = Some((end, values.clone()));
        if is_same {
            return Ok(Some(values));
        }
        if values.is_empty() {
            self.label.add(Atom::BOTTOM);
        }
        let data = self.label.atoms.iter().filter_map(|atom| self.program.data.get(atom));
        let recognised = self.program.scarcity.recognise(data, &values);
        recognised.certain.into_iter().chain(recognised.decider).for_each(|atom| self.label.add(atom));
        Ok(Some(values))
    }

    /// How many values the element can take without being a literal that it is not known to be.
    fn room(&self, values: &ValueSet) -> u32 {
        if self.program.scarcity.may_be_covered(values) {
            return 0;
        }
        let is_literal = self.label.atoms.iter().any(|&atom| self.program.flags(atom).contains(Flags::NOMINAL));
        let taken = if is_literal { 0 } else { self.program.literals.len() as u64 };
        values.count(taken + u64::from(PLENTY)).saturating_sub(taken) as u32
    }

    /// Unit resolution: drops the disjunctions that hold, and concludes from those that have at most one way left.
    fn resolve_choices(&mut self, values: Option<&ValueSet>) {
        let Self { program, label, choices, .. } = self;
        choices.sort_unstable();
        choices.dedup();
        choices.retain(|&id| {
            let head = program.clause(id).head;
            if head.iter().any(|&atom| label.has(atom)) {
                return false;
            }
            let mut possible = head.iter().filter(|&atom| {
                let misfits = |(values, datum): (&ValueSet, &Datum)| !values.meets(&datum.to_set());
                program.clauses.excluder(*atom, label.atoms.iter().copied(), |other| label.has(other)).is_none()
                    && !values.zip(program.data.get(atom)).is_some_and(misfits)
            });
            let (first, second) = (possible.next(), possible.next());
            if second.is_none() {
                label.add(first.copied().unwrap_or(Atom::BOTTOM));
            }
            second.is_some()
        });
    }

    /// Whether the element may have to be the same as another, and have more atoms for that.
    fn has_identity(&self, label: &[Atom], room: u32) -> bool {
        // Even a value with no unknown datatype of its own may be one that has it elsewhere.
        let is_scarce = self.program.values_are_compared && room < PLENTY;
        is_scarce
            || label.iter().any(|atom| {
                let flags = self.program.flags(*atom);
                let is_opaque = || matches!(self.program.data.get(atom), Some(Datum::Opaque));
                match flags.contains(Flags::DATUM) {
                    true => is_opaque() && (room < PLENTY || flags.contains(Flags::NOMINAL)),
                    false => flags.contains(Flags::NOMINAL),
                }
            })
    }

    fn is_undecided(&mut self) -> bool {
        if !self.program.observes() {
            return false;
        }
        let length = self.label.atoms.len();
        self.label.add(Atom::OBSERVED);
        self.trigger(Atom::OBSERVED);
        self.label.truncate(length);
        self.triggered.drain(..).any(|id| !self.program.clause(id).head.iter().any(|&atom| self.label.has(atom)))
    }
}

/// Leaves the marks all zero for the next step.
impl Drop for Step<'_> {
    fn drop(&mut self) {
        self.label.truncate(0);
    }
}
