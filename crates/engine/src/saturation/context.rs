//! What is known of the elements that have a given core.

use fixedbitset::FixedBitSet;
use metaowl_model::index::{Index, hash};
use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::normalize::{Atom, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextId(pub u32);

impl ContextId {
    pub fn index(self) -> usize {
        self.0 as usize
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
    /// Of itself while saturating, and in the end of anything that it reaches.
    pub open: bool,
    pub undecided: bool,
}

impl Context {
    pub fn has_arc(&self, to: ContextId, role: Role) -> bool {
        self.arcs.binary_search_by_key(&(to, role), |arc| (arc.to, arc.role)).is_ok()
    }
}

/// The contexts, by number and by core.
#[derive(Default)]
pub struct Contexts {
    cores: Vec<Core>,
    index: Index,
    states: Vec<Context>,
}

impl Contexts {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ContextId> + use<> {
        (0..self.len() as u32).map(ContextId)
    }

    pub fn core(&self, id: ContextId) -> &Core {
        &self.cores[id.index()]
    }

    pub fn find(&self, core: &Core) -> Option<ContextId> {
        self.index.find(hash(core), |known| self.cores[known as usize] == *core).map(ContextId)
    }

    /// The core of a context that assumes the same, and is completed by other guesses.
    pub fn variant(&self, id: ContextId, variant: u8) -> Core {
        let own = self.core(id);
        let base = own.base.filter(|_| own.variant > 0 && own.atoms.is_empty()).unwrap_or(id);
        Core { variant, ..Core::new(Some(base), Atoms::new()) }
    }

    /// The context for what an individual is, without its assertions of properties.
    pub fn individual(&self, nominal: Atom) -> Option<ContextId> {
        self.find(&Core::new(None, [Atom::TOP, nominal][..].into()))
    }

    /// Room that is never used takes no memory, and growing would copy.
    pub fn reserve(&mut self, contexts: usize) {
        let _ = self.cores.try_reserve(contexts).and(self.states.try_reserve(contexts));
    }

    pub fn intern(&mut self, core: Core) -> ContextId {
        let hash = hash(&core);
        ContextId(self.index.find(hash, |known| self.cores[known as usize] == core).unwrap_or_else(|| {
            self.index.insert(hash, self.len() as u32);
            self.cores.push(core);
            self.states.push(Context { room: u32::MAX, ..Context::default() });
            self.len() as u32 - 1
        }))
    }
}

impl std::ops::Index<ContextId> for Contexts {
    type Output = Context;

    fn index(&self, id: ContextId) -> &Context {
        &self.states[id.index()]
    }
}

impl std::ops::IndexMut<ContextId> for Contexts {
    fn index_mut(&mut self, id: ContextId) -> &mut Context {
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
