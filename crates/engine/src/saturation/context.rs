//! What is known of the elements that have a given core.

use std::num::NonZeroU32;

use fixedbitset::FixedBitSet;
use metaowl_model::index::{Index, hash};
use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::normalize::{Atom, IdMap, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextId(NonZeroU32);

impl ContextId {
    /// It is kept as one more, so that an optional one takes no more room.
    pub fn new(number: u32) -> Self {
        Self(NonZeroU32::MIN.saturating_add(number))
    }

    pub fn number(self) -> u32 {
        self.0.get() - 1
    }

    pub fn index(self) -> usize {
        self.number() as usize
    }
}

pub type Atoms = SmallVec<[Atom; 4]>;

/// What a context assumes: all that its base does, and some atoms.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Core {
    pub base: Option<ContextId>,
    /// Sorted.
    pub atoms: Atoms,
    /// It assumes one way of a disjunction of its base, and so has no cases of its own.
    pub is_case: bool,
    /// While completing, which guesses it and its successors make. It changes nothing that is derived.
    pub variant: u8,
}

impl Core {
    pub fn new(base: Option<ContextId>, mut atoms: Atoms) -> Self {
        atoms.sort_unstable();
        atoms.dedup();
        Self { base, atoms, is_case: false, variant: 0 }
    }

    pub fn case(base: ContextId, way: Atom) -> Self {
        Self { is_case: true, ..Self::new(Some(base), [way][..].into()) }
    }

    /// The atom of an object that is assumed to have just that.
    fn only_atom(&self) -> Option<Atom> {
        match (self.base, self.variant, &self.atoms[..]) {
            (None, 0, &[Atom::TOP, atom]) => Some(atom),
            _ => None,
        }
    }
}

/// An edge to successors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arc {
    pub to: ContextId,
    pub role: Role,
    /// How many successors there are. 0 for each role of a successor that has several.
    pub copies: u32,
}

/// How many variants a context has.
pub const VARIANTS: u8 = 3;

/// Sets of data values are counted up to here.
pub const PLENTY: u32 = 1024;

/// What is derived for a core. It only ever grows.
#[derive(Default)]
pub struct Context {
    /// Just [`Atom::BOTTOM`] if it is unsatisfiable.
    pub label: Box<[Atom]>,
    /// The label's universal restrictions, sorted by role, for predecessors to read.
    pub universals: Box<[(Role, Atom)]>,
    /// The disjunctions that apply and are not yet satisfied.
    pub choices: ThinVec<u32>,
    /// Further roles of the successor for a restriction, found by merging that successor's own into this context.
    pub gained: ThinVec<(u32, Role)>,
    /// Sorted.
    pub arcs: Box<[Arc]>,
    /// For a data value, how many values fit.
    pub room: u32,
    /// The round in which it was last computed, or 0, and the last in which predecessors could notice a change.
    pub computed: u32,
    pub changed: u32,
    /// It shares the label of its base, and adds only its own class.
    pub only_inherits: bool,
    /// A rule of a later stage applies to it.
    pub waits: bool,
    pub has_limits: bool,
    /// Nothing is counted or compared along its arcs, so only their universal restrictions can tell it anything.
    pub only_pulls: bool,
    pub unsatisfiable: bool,
    /// Of itself, whatever it reaches.
    pub open: bool,
    pub undecided: bool,
}

impl Context {
    pub fn has_arc(&self, to: ContextId, role: Role) -> bool {
        self.arcs.binary_search_by_key(&(to, role), |arc| (arc.to, arc.role)).is_ok()
    }
}

/// What is kept of a [`Context`] once nothing more is derived.
#[derive(Default)]
pub struct Outcome {
    pub label: Box<[Atom]>,
    pub arcs: Box<[Arc]>,
    pub only_inherits: bool,
    pub unsatisfiable: bool,
    /// It, or anything that it reaches.
    pub open: bool,
    pub undecided: bool,
}

/// The contexts, by number and by core.
#[derive(Default)]
pub struct Contexts<State = Context> {
    cores: Vec<Core>,
    /// Most are found by their only atom, and the others by their hash.
    of_atom: IdMap<ContextId>,
    index: Index,
    states: Vec<State>,
}

impl<State> Contexts<State> {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ContextId> + use<State> {
        (0..self.len() as u32).map(ContextId::new)
    }

    pub fn core(&self, id: ContextId) -> &Core {
        &self.cores[id.index()]
    }

    pub fn find(&self, core: &Core) -> Option<ContextId> {
        match core.only_atom() {
            Some(atom) => self.of_atom.get(atom.0),
            None => self.index.find(hash(core), |known| self.cores[known as usize] == *core).map(ContextId::new),
        }
    }

    /// The core of a context that assumes the same, and is completed by other guesses.
    pub fn variant(&self, id: ContextId, variant: u8) -> Core {
        let own = self.core(id);
        let base = own.base.filter(|_| own.variant > 0 && own.atoms.is_empty()).unwrap_or(id);
        Core { variant, ..Core::new(Some(base), Atoms::new()) }
    }

    /// The context for what an individual is, without its assertions of properties.
    pub fn individual(&self, nominal: Atom) -> Option<ContextId> {
        self.of_atom.get(nominal.0)
    }
}

impl Contexts {
    pub fn into_outcomes(self, closed: &FixedBitSet) -> Contexts<Outcome> {
        let Self { cores, of_atom, index, states } = self;
        let outcome = |(id, Context { label, arcs, only_inherits, unsatisfiable, undecided, .. })| Outcome {
            label,
            arcs,
            only_inherits,
            unsatisfiable,
            open: !closed.contains(id),
            undecided,
        };
        let mut outcomes = Vec::with_capacity(states.len());
        outcomes.extend(states.into_iter().enumerate().map(outcome));
        Contexts { cores, of_atom, index, states: outcomes }
    }

    /// Room that is never used takes no memory, and growing would copy.
    pub fn reserve(&mut self, contexts: usize) {
        let _ = self.cores.try_reserve(contexts).and(self.states.try_reserve(contexts));
    }

    pub fn intern(&mut self, core: Core) -> ContextId {
        self.find(&core).unwrap_or_else(|| {
            let id = ContextId::new(self.len() as u32);
            match core.only_atom() {
                Some(atom) => *self.of_atom.entry(atom.0) = Some(id),
                None => self.index.insert(hash(&core), id.number()),
            }
            self.cores.push(core);
            self.states.push(Context { room: u32::MAX, ..Context::default() });
            id
        })
    }
}

impl<State> std::ops::Index<ContextId> for Contexts<State> {
    type Output = State;

    fn index(&self, id: ContextId) -> &State {
        &self.states[id.index()]
    }
}

impl<State> std::ops::IndexMut<ContextId> for Contexts<State> {
    fn index_mut(&mut self, id: ContextId) -> &mut State {
        &mut self.states[id.index()]
    }
}

/// All that a step reads. Nothing changes it during a round.
#[derive(Default)]
pub struct Snapshot {
    pub contexts: Contexts,
    /// By restriction: the context of any successor that it asks for.
    pub seeds: Vec<Option<ContextId>>,
    /// By role: see `Program::plain_roles`.
    pub is_plain: Vec<bool>,
    /// Past this many contexts, successors are approximated and left open.
    pub capacity: usize,
    pub stage: Stage,
    pub round: u32,
    /// By context, while completing: the richer one that takes its place.
    pub replacements: Vec<Option<ContextId>>,
    /// Once saturated: the contexts that are their own completions.
    pub closed: FixedBitSet,
}

impl Snapshot {
    pub fn has_room(&self) -> bool {
        self.contexts.len() < self.capacity
    }

    pub fn replacement(&self, mut id: ContextId) -> ContextId {
        while let Some(&Some(richer)) = self.replacements.get(id.index()) {
            id = richer;
        }
        id
    }
}

/// The rules that make contexts wait until those before them are exhausted, so few are made from unfinished labels.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Every successor is its seed, as in EL.
    #[default]
    Seeds,
    Universals,
    Cases,
}
