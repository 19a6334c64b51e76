//! The normal form: clauses over atoms, and single restrictions on atoms.
//!
//! There are no assertions. An individual or a literal is a *nominal*, an atom with exactly one member, so `a : C` is
//! `{a} ⊑ C`. Data values are elements like any other, with [`Atom::DATA`] in place of [`Atom::TOP`].

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use metaowl_model::datatypes::{SetIndex, Value, ValueSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Rule;

const LONGEST_CLAUSE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(pub u32);

impl Atom {
    /// Every object.
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
    /// Every data value.
    pub const DATA: Self = Self(2);
    /// Put on an element whose classes are to be read, to have lazily unfolded definitions recognised there.
    pub const OBSERVED: Self = Self(3);
    /// The individuals that keys and rules apply to.
    pub const NAMED: Self = Self(4);
    /// The individuals that are classes.
    pub const LINKED: Self = Self(5);
    const BUILT_IN: u32 = 6;

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A property, or with the lowest bit set, its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role(pub u32);

impl Role {
    /// From a member to a linked individual: `metamodel:instanceOf`.
    pub const MEMBER_OF: Self = Self(0);

    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The position of the axiom that an inclusion comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source(pub u32);

impl Source {
    /// For what only defines a fresh atom.
    pub const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RestrictionKind {
    All,
    AtLeast(u32),
    AtMost(u32),
    /// `∃r.{o}`: the filler is a nominal.
    Value,
    /// `∃r.Self`: the filler is unused.
    Loop,
}

#[derive(Clone, Copy, Debug)]
pub struct Restriction {
    pub kind: RestrictionKind,
    pub role: Role,
    pub filler: Atom,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub enum Inclusion {
    /// `A ⊑ B`.
    Unit(Atom, Atom, Source),
    Clause(Span),
    Restriction(Atom, Restriction),
}

impl Inclusion {
    /// The one atom on its left, unless it is a clause.
    pub fn owner(&self) -> Option<&Atom> {
        match self {
            Self::Unit(owner, ..) | Self::Restriction(owner, _) => Some(owner),
            Self::Clause(..) => None,
        }
    }
}

/// Where `A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ` lies among the atoms of all clauses. `n` and `m` are at least 1.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub(super) start: u32,
    pub(super) body: u16,
    pub(super) head: u16,
    pub(super) source: Source,
}

impl Span {
    #[inline]
    pub fn atoms(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.body + self.head)
    }

    #[inline]
    pub fn read(self, atoms: &[Atom]) -> Clause<'_> {
        let (body, head) = atoms[self.atoms()].split_at(self.body.into());
        Clause { body, head, source: self.source }
    }

    /// The body and the head.
    pub fn sides_mut(self, atoms: &mut [Atom]) -> (&mut [Atom], &mut [Atom]) {
        atoms[self.atoms()].split_at_mut(self.body.into())
    }
}

#[derive(Clone, Copy)]
pub struct Clause<'a> {
    pub body: &'a [Atom],
    /// A contradiction has just [`Atom::BOTTOM`].
    pub head: &'a [Atom],
    pub source: Source,
}

/// What an atom says about a data value.
#[derive(Clone)]
pub enum Datum {
    /// The atom is this value's nominal.
    Value(Value),
    Set(Arc<ValueSet>),
    /// Nothing is known, but equal values must agree on it.
    Opaque,
    /// Nothing is known, but the value has the atom of each of these ranges that it lies in.
    Ranges(Arc<Ranges>),
}

pub struct Ranges {
    pub ranges: Vec<Range>,
    pub index: SetIndex,
}

pub struct Range {
    pub values: ValueSet,
    pub atom: Atom,
    /// Implies the atom or the range's complement.
    pub decider: Atom,
}

/// `individual =m class`.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub individual: Atom,
    pub class: Atom,
    pub source: Source,
}

#[derive(Clone)]
pub struct NormalForm {
    pub atom_count: u32,
    pub inclusions: Vec<Inclusion>,
    pub clause_atoms: Vec<Atom>,
    /// `∃r.Self ⊑ A`.
    pub loops: Vec<(Role, Atom)>,
    /// The atoms of the named classes.
    pub classes: Vec<Atom>,
    /// Each atom that an axiom equates with a Horn concept, and that axiom, which says nothing else.
    pub definitions: Vec<(Atom, Source)>,
    pub nominals: Vec<Atom>,
    /// If there are keys or rules: the individuals that they apply to, each with an axiom that mentions it.
    pub named: Vec<(Atom, Source)>,
    /// The literals, likewise.
    pub stated: Vec<(Atom, Source)>,
    pub data: FxHashMap<Atom, Datum>,
    /// The decider and the atom of each data range of known values that an axiom recognises.
    pub range_deciders: Vec<(Atom, Atom)>,
    pub rules: Vec<Rule>,
    /// Data ranges are looked up, and rules see only what is new. Without it each meets everything.
    pub is_indexed: bool,

    /// Twice the number of properties.
    pub role_count: u32,
    pub data_roles: FxHashSet<Role>,
    pub subroles: Vec<(Role, Role)>,
    pub chains: Vec<(Vec<Role>, Role)>,
    pub disjoint_roles: Vec<(Role, Role, Source)>,

    pub links: Vec<Link>,
    /// Linked individuals are well-founded sets.
    pub sets: bool,
    /// `metamodel:subClassOf`, if an axiom mentions it.
    pub subclass_role: Option<Role>,
    /// An axiom can notice that a linked class has one more anonymous member.
    pub membership_is_constrained: bool,
    /// Unrelated data values may be forced to coincide, and an axiom can notice.
    pub values_are_compared: bool,
}

impl NormalForm {
    pub fn new(sets: bool) -> Self {
        Self {
            atom_count: Atom::BUILT_IN,
            inclusions: Vec::new(),
            clause_atoms: Vec::new(),
            loops: Vec::new(),
            classes: Vec::new(),
            definitions: Vec::new(),
            nominals: Vec::new(),
            named: Vec::new(),
            stated: Vec::new(),
            data: FxHashMap::default(),
            range_deciders: Vec::new(),
            rules: Vec::new(),
            is_indexed: true,
            role_count: 2,
            data_roles: FxHashSet::default(),
            subroles: Vec::new(),
            chains: Vec::new(),
            disjoint_roles: Vec::new(),
            links: Vec::new(),
            sets,
            subclass_role: None,
            membership_is_constrained: false,
            values_are_compared: false,
        }
    }

    /// The atoms of an inclusion, but for its owner.
    pub fn mentions<'a>(&'a self, inclusion: &'a Inclusion) -> &'a [Atom] {
        match inclusion {
            Inclusion::Unit(_, atom, _) | Inclusion::Restriction(_, Restriction { filler: atom, .. }) => {
                std::slice::from_ref(atom)
            }
            Inclusion::Clause(span) => &self.clause_atoms[span.atoms()],
        }
    }

    /// By atom: the nominals that are no literals.
    pub fn individuals(&self) -> FixedBitSet {
        let mut individuals = FixedBitSet::with_capacity(self.atom_count as usize);
        individuals.extend(self.nominals.iter().map(|nominal| nominal.index()));
        self.data.keys().for_each(|literal| individuals.remove(literal.index()));
        individuals
    }

    /// A copy without what is said of individuals. That cannot change the label of a closed context.
    pub fn terminology(&self) -> Self {
        let individuals = self.individuals();
        self.filtered(|inclusion| inclusion.owner().is_none_or(|owner| !individuals[owner.index()]))
    }

    /// A copy with only some inclusions, in which keys and rules apply to nothing.
    pub fn filtered(&self, is_kept: impl Fn(&Inclusion) -> bool) -> Self {
        let inclusions = self.inclusions.iter().copied().filter(is_kept).collect();
        self.copy_with(inclusions, Vec::new(), Vec::new())
    }

    /// A copy with other inclusions, over the same atoms and clauses.
    pub fn with_inclusions(&self, inclusions: Vec<Inclusion>) -> Self {
        self.copy_with(inclusions, self.named.clone(), self.stated.clone())
    }

    fn copy_with(&self, inclusions: Vec<Inclusion>, named: Vec<(Atom, Source)>, stated: Vec<(Atom, Source)>) -> Self {
        Self {
            inclusions,
            clause_atoms: self.clause_atoms.clone(),
            loops: self.loops.clone(),
            classes: self.classes.clone(),
            definitions: self.definitions.clone(),
            nominals: self.nominals.clone(),
            named,
            stated,
            data: self.data.clone(),
            range_deciders: self.range_deciders.clone(),
            rules: self.rules.clone(),
            data_roles: self.data_roles.clone(),
            subroles: self.subroles.clone(),
            chains: self.chains.clone(),
            disjoint_roles: self.disjoint_roles.clone(),
            links: self.links.clone(),
            ..*self
        }
    }

    pub fn atom(&mut self) -> Atom {
        self.atom_count += 1;
        Atom(self.atom_count - 1)
    }

    pub fn class(&mut self) -> Atom {
        let atom = self.atom();
        self.classes.push(atom);
        atom
    }

    pub fn nominal(&mut self) -> Atom {
        let atom = self.atom();
        self.nominals.push(atom);
        atom
    }

    pub fn datum(&mut self, datum: Datum) -> Atom {
        let atom = self.atom();
        self.data.insert(atom, datum);
        atom
    }

    pub fn role(&mut self) -> Role {
        self.role_count += 2;
        Role(self.role_count - 2)
    }

    /// An empty body means every object, and an empty head a contradiction.
    pub fn clause(&mut self, body: &[Atom], head: &[Atom], source: Source) {
        if let (&[body], &[head]) = (body, head) {
            let says_something = body != head && body != Atom::BOTTOM && head != Atom::TOP;
            return self.inclusions.extend(says_something.then_some(Inclusion::Unit(body, head, source)));
        }
        let without = |atoms: &[Atom], neutral: Atom| {
            let mut kept: smallvec::SmallVec<[Atom; 8]> = atoms.iter().copied().filter(|&a| a != neutral).collect();
            kept.sort_unstable();
            kept.dedup();
            if kept.is_empty() {
                kept.push(neutral);
            }
            kept
        };
        let (body, head) = (without(body, Atom::TOP), without(head, Atom::BOTTOM));
        if head[0] == Atom::TOP || body[0] == Atom::BOTTOM || head.iter().any(|a| body.binary_search(a).is_ok()) {
            return;
        }
        // A clause is read whole whenever it is looked at, so the parts of a long one are named.
        if body.len().max(head.len()) > LONGEST_CLAUSE {
            let (body, head) = (self.shorten(&body, true), self.shorten(&head, false));
            return self.clause(&body, &head, source);
        }
        if let (&[body], &[head]) = (&body[..], &head[..]) {
            return self.inclusions.push(Inclusion::Unit(body, head, source));
        }
        let start = self.clause_atoms.len() as u32;
        self.clause_atoms.extend(body.iter().chain(&head));
        self.inclusions.push(Inclusion::Clause(Span {
            start,
            body: body.len() as u16,
            head: head.len() as u16,
            source,
        }));
    }

    fn shorten(&mut self, atoms: &[Atom], is_body: bool) -> Vec<Atom> {
        if atoms.len() <= LONGEST_CLAUSE {
            return atoms.to_vec();
        }
        let name = |part: &[Atom]| {
            if let [only] = *part {
                return only;
            }
            let name = self.atom();
            if is_body {
                self.clause(part, &[name], Source::NONE);
            } else {
                self.clause(&[name], part, Source::NONE);
                part.iter().for_each(|&atom| self.clause(&[atom], &[name], Source::NONE));
            }
            name
        };
        atoms.chunks(LONGEST_CLAUSE).map(name).collect()
    }

    pub fn restrict(&mut self, atom: Atom, kind: RestrictionKind, role: Role, filler: Atom, source: Source) {
        self.inclusions.push(Inclusion::Restriction(atom, Restriction { kind, role, filler, source }));
    }

    /// `from ⊑ ∀role.to`, which is also `∃role⁻.from ⊑ to`.
    pub fn propagate(&mut self, from: Atom, role: Role, to: Atom, source: Source) {
        self.restrict(from, RestrictionKind::All, role, to, source);
    }

    /// `class ≡ ∃MEMBER_OF.{individual}`. Merging two linked individuals then merges their members, in that branch only.
    pub fn link(&mut self, link: Link) {
        self.restrict(link.class, RestrictionKind::Value, Role::MEMBER_OF, link.individual, link.source);
        self.propagate(link.individual, Role::MEMBER_OF.inverse(), link.class, link.source);
        self.clause(&[link.individual], &[Atom::LINKED], link.source);
        self.links.push(link);
    }

    /// Makes `role` relate every two objects, by way of one that all of them point to.
    pub fn make_universal(&mut self, role: Role) {
        let (spoke, hub) = (self.role(), self.nominal());
        self.restrict(Atom::TOP, RestrictionKind::Value, spoke, hub, Source::NONE);
        self.chains.push((vec![spoke, spoke.inverse()], role));
    }

    /// Keeps many atoms disjoint with linearly many clauses, through a tree of fresh atoms with disjoint siblings.
    pub fn make_disjoint(&mut self, mut atoms: Vec<Atom>, source: Source) {
        const SIBLINGS: usize = 12;
        loop {
            for siblings in atoms.chunks(SIBLINGS) {
                for (position, &first) in siblings.iter().enumerate() {
                    for &second in &siblings[..position] {
                        self.clause(&[first, second], &[], source);
                    }
                }
            }
            if atoms.len() <= SIBLINGS {
                return;
            }
            let parent_of = |siblings: &[Atom]| {
                let parent = self.atom();
                siblings.iter().for_each(|&child| self.clause(&[child], &[parent], Source::NONE));
                parent
            };
            atoms = atoms.chunks(SIBLINGS).map(parent_of).collect();
        }
    }
}
