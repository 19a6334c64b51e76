//! The rules that cross an edge between a context and its successors.

mod counting;

use std::cmp::Reverse;
use std::hint::black_box;

use smallvec::{SmallVec, smallvec};

use super::context::{Arc, Context, ContextId, Core, Snapshot, Stage};
use super::edge::{Edge, across, bound, is_anchor, is_unqualified, predecessor_rule, seed_core};
use super::label::Label;
use crate::normalize::{Atom, Flags, Program, Restriction, RestrictionKind, Role};

/// What keeps a context from being a model of itself, as far as its edges go.
#[derive(Default)]
pub struct Obstacles {
    /// Anything but what follows.
    pub other: bool,
    /// The positions of edges that together exceed an at-most restriction.
    pub excess: Vec<usize>,
    /// The successors that count the context, with the roles of the edge.
    pub counters: Vec<(ContextId, SmallVec<[Role; 4]>)>,
    /// The edges to individuals, which tell those nothing new.
    pub anchors: Vec<(Atom, Role)>,
}

impl Obstacles {
    pub fn is_empty(&self) -> bool {
        !self.other && self.excess.is_empty() && self.counters.is_empty() && self.anchors.is_empty()
    }
}

/// A context's restrictions, gathered from its label.
pub struct Surroundings<'a> {
    program: &'a Program,
    known: &'a Snapshot,
    /// The state that the label goes on from. All that its arcs tell is in the label already.
    old: Option<&'a Context>,
    pub universals: Vec<(Role, Atom)>,
    /// What those say of the other end of an edge, sorted, for the roles that have been asked about.
    crossings: Vec<(Role, Box<[Atom]>)>,
    pub limits: Vec<Restriction>,
    pub gained: Vec<(u32, Role)>,
    pub obstacles: Obstacles,
    pub waits: bool,
    pub only_pulls: bool,
    /// If successors are read through their replacements: in which variant.
    pub completing: Option<u8>,
    /// The variants and guessed merges that have no context yet.
    pub awaited: Vec<Core>,
    /// The successors that are read in another variant than that.
    pub detours: Vec<(ContextId, u8)>,
    /// The arcs by plain roles, which lead to their seeds whatever the label is.
    plain: Vec<Arc>,
    /// The atoms before this position are gathered.
    gathered: usize,
    edges: Vec<Edge>,
    loops: Vec<Role>,
    is_member: bool,
    scratch: Vec<Atom>,
}

impl<'a> Surroundings<'a> {
    pub fn new(program: &'a Program, known: &'a Snapshot) -> Self {
        let (old, universals, limits, gained, obstacles, plain, edges, loops, scratch, gathered) = Default::default();
        let [waits, only_pulls, is_member] = [false; 3];
        Self {
            program,
            known,
            old,
            universals,
            crossings: Vec::new(),
            limits,
            gained,
            obstacles,
            waits,
            only_pulls,
            completing: None,
            awaited: Vec::new(),
            detours: Vec::new(),
            plain,
            gathered,
            edges,
            loops,
            is_member,
            scratch,
        }
    }

    pub fn reset(&mut self, old: &'a Context) {
        self.old = Some(old);
        self.plain.clear();
        self.universals.clear();
        self.universals.extend(&old.universals);
        self.crossings.clear();
        self.limits.clear();
        self.edges.clear();
        self.loops.clear();
        self.gained.clear();
        self.gained.extend(&old.gained);
        (self.gathered, self.is_member, self.waits, self.only_pulls) = (0, false, false, true);
    }

    /// The arcs to the successors that have a context, sorted, and the cores of those that have none yet.
    pub fn arcs(&mut self) -> (Box<[Arc]>, Vec<Core>) {
        let (arcs, mut wanted) = (&mut self.plain, Vec::new());
        arcs.sort_unstable();
        arcs.dedup();
        for edge in self.edges.drain(..).filter(|edge| edge.needed > 0) {
            let copies = if edge.roles.len() == 1 && !edge.is_anchor { edge.needed } else { 0 };
            match edge.target {
                Some((Ok(to), _)) => arcs.extend(edge.roles.iter().map(|&role| Arc { to, role, copies })),
                Some((Err(core), _)) => wanted.extend(core),
                None => {}
            }
        }
        arcs.sort_unstable();
        (arcs[..].into(), wanted)
    }

    fn stand_in(&mut self, id: ContextId) -> ContextId {
        let Some(usual) = self.completing else { return id };
        self.in_variant(id, self.detours.iter().find(|detour| detour.0 == id).map_or(usual, |detour| detour.1))
    }

    /// What has replaced a variant of the context. Until that variant has been made, the context itself.
    pub fn in_variant(&mut self, id: ContextId, variant: u8) -> ContextId {
        let known = self.known;
        if variant == 0 || known.closed.contains(id.index()) {
            return known.replacement(id);
        }
        let core = known.contexts.variant(id, variant);
        let found = known.contexts.find(&core);
        self.awaited.extend(found.is_none().then_some(core));
        found.map_or(id, |variant| known.replacement(variant))
    }

    fn pull(&self, to: ContextId, role: Role, label: &mut Label<'_>) {
        if !self.old.is_some_and(|old| old.has_arc(to, role)) {
            predecessor_rule(self.program, role, &self.known.contexts[to], label);
        }
    }

    /// Adds to the label what its edges imply. Returns whether an edge gained a role.
    pub fn follow(&mut self, label: &mut Label<'_>) -> bool {
        let (universals, edges, roles) = (self.universals.len(), self.edges.len(), self.gained.len());
        self.gather(label);
        if self.universals.len() > universals {
            self.universals.sort_by_key(|all| all.0);
            self.crossings.clear();
        }
        self.obstacles = Obstacles { other: self.is_member, ..Obstacles::default() };
        self.self_rule(label);
        let has_more = self.edges.len() > edges;
        if self.at_most_rule() || has_more {
            self.find_redundant(label);
        }
        let mut counted = Vec::new();
        for position in 0..self.edges.len() {
            if self.edges[position].needed > 0 {
                self.follow_edge(position, label, &mut counted);
            }
        }
        counted.sort_unstable();
        counted.dedup();
        let total = |same: &[(_, usize)]| same.iter().map(|entry| u64::from(self.edges[entry.1].needed)).sum::<u64>();
        let exceeded = counted.chunk_by(|a, b| a.0 == b.0).find(|same_limit| total(same_limit) > same_limit[0].0.2);
        self.obstacles.excess.extend(exceeded.into_iter().flatten().map(|entry| entry.1));
        self.gained.len() > roles
    }

    /// Adds to `counted` each limit that counts the edge, as its role, filler and bound.
    fn follow_edge(&mut self, position: usize, label: &mut Label<'_>, counted: &mut Vec<((Role, Atom, u64), usize)>) {
        let (program, known) = (self.program, self.known);
        let id = self.successor(position, label);
        let edge = &self.edges[position];
        self.obstacles.other |= matches!(edge.target, Some((Err(None), _))) || edge.may_clash(program);
        self.only_pulls &= !edge.is_anchor && !program.roles.is_data(edge.roles[0]);
        for limit in self.limits_on(&edge.roles) {
            self.only_pulls = false;
            let has_filler = |id| known.contexts[id].label.contains(&limit.filler);
            if is_unqualified(&limit) || edge.is_anchor || id.is_none_or(has_filler) {
                counted.push(((limit.role, limit.filler, bound(&limit)), position));
            }
        }
        let Some(id) = id else { return };
        self.obstacles.other |= edge.count > known.contexts[id].room;
        if edge.is_anchor {
            self.obstacles.other |= Some(id) != edge.seed || edge.count > 1;
            self.obstacles.anchors.extend(edge.roles.iter().map(|&role| (edge.fillers[0], role)));
        } else if edge.roles.len() > 1 {
            // Its arcs would pass for an anchor's.
            let is_nominal = |&atom: &Atom| program.flags(atom).contains(Flags::NOMINAL);
            self.obstacles.other |= matches!(&known.contexts.core(id).atoms[..], [Atom::TOP, atom] if is_nominal(atom));
        }
        if self.inverse_at_most_rule(position, &known.contexts[id], label) {
            self.obstacles.other |= self.edges[position].is_anchor;
            self.obstacles.counters.push((id, self.edges[position].roles.clone()));
        }
    }

    fn gather(&mut self, label: &mut Label<'_>) {
        let (program, end, pulled) = (self.program, label.atoms.len(), self.plain.len());
        for position in std::mem::replace(&mut self.gathered, end)..end {
            let (atom, flags) = (label.atoms[position], program.flags(label.atoms[position]));
            if flags.contains(Flags::UNIVERSAL) && self.old.is_none_or(|old| position >= old.label.len()) {
                self.universals.extend(program.universals(atom).iter().map(|all| (all.role, all.filler)));
            }
            if flags.intersects(Flags::AT_LEAST | Flags::AT_MOST | Flags::VALUE_OR_LOOP) {
                program.restrictions(atom).for_each(|(id, restriction)| self.admit(id, restriction, flags, label));
            }
        }
        // Successors lie far apart. Touching them all first lets the waits for memory overlap.
        let new = &self.plain[pulled..];
        new.iter().for_each(|arc| _ = black_box(self.known.contexts[arc.to].universals.first().copied()));
        new.iter().for_each(|arc| self.pull(arc.to, arc.role, label));
    }

    /// R∃⁺: each at-least restriction gets an edge. `owner` are the flags of the atom that has it.
    fn admit(&mut self, id: u32, restriction: &Restriction, owner: Flags, label: &mut Label<'_>) {
        let (program, known, &Restriction { kind, role, filler, .. }) = (self.program, self.known, restriction);
        match (kind, known.seeds.get(id as usize).copied().flatten()) {
            (RestrictionKind::AtLeast(1), Some(seed)) if known.is_plain[role.index()] => {
                let to = self.stand_in(seed);
                self.plain.push(Arc { to, role, copies: 1 });
            }
            (RestrictionKind::AtMost(_), _) => self.limits.push(*restriction),
            (RestrictionKind::Loop, _) => self.loops.extend([role, role.inverse()]),
            (RestrictionKind::Value, _) if role == Role::MEMBER_OF && owner.contains(Flags::MEMBERSHIP) => {}
            // Assertions and memberships are the tableau's to follow.
            (RestrictionKind::Value, _) if role.0 >> 1 == Role::MEMBER_OF.0 || owner.contains(Flags::NOMINAL) => {
                program.ranges(role.inverse()).iter().for_each(|&(domain, _)| label.add(domain));
                self.is_member = true;
            }
            (_, seed) => {
                let seed = seed.or_else(|| known.contexts.find(&seed_core(program, restriction)));
                let mut roles: SmallVec<_> = smallvec![role];
                roles.extend(self.gained.iter().filter(|gain| gain.0 == id).map(|gain| gain.1));
                let (count, fillers, is_anchor) =
                    (bound(restriction) as u32, smallvec![filler], is_anchor(program, restriction));
                self.edges.push(Edge {
                    restriction: id,
                    seed,
                    roles,
                    fillers,
                    count,
                    is_anchor,
                    needed: count,
                    target: None,
                });
            }
        }
    }

    /// R-Self.
    ///
    /// ```text
    /// M ⊑ ∃r.Self    M ⊑ ∀s.B    r ⊑ s or r⁻ ⊑ s
    /// ------------------------------------------
    ///                   M ⊑ B
    /// ```
    fn self_rule(&mut self, label: &mut Label<'_>) {
        let program = self.program;
        for &role in &self.loops {
            program.ranges(role).iter().for_each(|&(range, _)| label.add(range));
            program.loops(role).iter().for_each(|&atom| label.add(atom));
            across(program, role, &self.universals, |atom| label.add(atom));
            self.obstacles.other |= !program.disjoint_roles(role).is_empty() || !self.limits_on(&[role]).is_empty();
        }
    }

    /// A successor with a lower role and a richer label serves another restriction too. That needs the successors of
    /// different edges to differ, as objects in a tree do, and data values and individuals need not.
    fn find_redundant(&mut self, label: &mut Label<'_>) {
        let Self { program, known, edges, scratch, .. } = self;
        let atoms = |edge: &Edge| edge.seed.map_or(&[][..], |seed| &known.contexts[seed].label);
        let mut order: SmallVec<[_; 32]> = (0..edges.len()).collect();
        order.retain(|&mut position| !program.roles.is_data(edges[position].roles[0]));
        order.sort_by_cached_key(|&position| {
            let edge = &edges[position];
            Reverse((
                edge.is_anchor,
                edge.fillers.len(),
                atoms(edge).len(),
                program.roles.supers(edge.roles[0]).len(),
                edge.count,
            ))
        });
        edges.iter_mut().for_each(|edge| edge.needed = edge.count);
        scratch.clear();
        scratch.extend(order.iter().map(|&position| edges[position].fillers[0]));
        label.seeking(scratch, |fillers| {
            for (rank, &richer) in order.iter().enumerate().take(order.len().saturating_sub(1)) {
                let supplied = edges[richer].needed;
                let atoms = if supplied > 0 { atoms(&edges[richer]) } else { &[] };
                for &atom in atoms.iter().filter(|&&atom| fillers.has(atom)) {
                    for later in (rank + 1..order.len()).filter(|&later| scratch[later] == atom) {
                        let Edge { roles, fillers, count, is_anchor, .. } = &edges[order[later]];
                        let is_served = !is_anchor && (*count == 1 || !edges[richer].is_anchor);
                        if is_served && roles.len() + fillers.len() == 2 && edges[richer].has_role(program, roles[0]) {
                            edges[order[later]].needed = edges[order[later]].needed.saturating_sub(supplied);
                        }
                    }
                }
            }
        });
    }

    /// The successor's context, or until that has been made its seed's.
    fn successor(&mut self, position: usize, label: &mut Label<'_>) -> Option<ContextId> {
        let edge = &self.edges[position];
        let version = self.universals.len() + edge.roles.len() + edge.fillers.len();
        let is_stale = edge.target.as_ref().is_none_or(|target| target.1 != version);
        if is_stale {
            let is_anchor = edge.is_anchor;
            let target = self.universal_rule(position, label).map(|id| if is_anchor { id } else { self.stand_in(id) });
            self.edges[position].target = Some((target, version));
        }
        let edge = &self.edges[position];
        let id = edge.target.as_ref().and_then(|target| target.0.as_ref().ok().copied()).or(edge.seed)?;
        for &role in edge.roles.iter().filter(|_| is_stale) {
            self.pull(id, role, label);
        }
        Some(id)
    }

    /// R∀. What the seed has anyway is left out of the core, so that most successors are their seeds. An error is the
    /// core of a context that is yet to be made, if there is room for it.
    ///
    /// ```text
    /// M ⊑ ∃r.N    M ⊑ ∀s.B    r ⊑ s
    /// -----------------------------
    ///        M ⊑ ∃r.(N ⊓ B)
    /// ```
    fn universal_rule(&mut self, position: usize, label: &mut Label<'_>) -> Result<ContextId, Option<Core>> {
        let Self { program, known, crossings, scratch: atoms, .. } = self;
        let edge = &self.edges[position];
        let seed =
            edge.seed.ok_or_else(|| Some(seed_core(program, &program.restrictions[edge.restriction as usize])))?;
        for &role in &edge.roles {
            if crossings.iter().all(|known| known.0 != role) {
                atoms.clear();
                across(program, role, &self.universals, |atom| atoms.push(atom));
                label.subtract(atoms, &[]);
                atoms.sort_unstable();
                crossings.push((role, atoms[..].into()));
            }
        }
        atoms.clear();
        atoms.extend(&edge.fillers[1..]);
        for &role in &edge.roles {
            atoms.extend_from_slice(crossings.iter().find(|known| known.0 == role).map_or(&[], |known| &known.1));
            atoms.extend(
                program.ranges(role).iter().filter(|_| edge.roles.len() > 1 || edge.is_anchor).map(|range| range.0),
            );
        }
        if !atoms.is_empty() && known.stage > Stage::Seeds {
            label.subtract(atoms, &known.contexts[seed].label);
        }
        self.waits |= !atoms.is_empty() && known.stage == Stage::Seeds;
        if atoms.is_empty() || known.stage == Stage::Seeds || known.contexts[seed].unsatisfiable {
            return Ok(seed);
        }
        let core = Core::new(Some(seed), atoms[..].into());
        known.contexts.find(&core).ok_or_else(|| known.has_room().then_some(core))
    }
}
