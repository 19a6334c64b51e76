//! At-most restrictions. A neighbour counts if it has the restriction's atom, which the normal form makes exact.

use smallvec::SmallVec;

use super::Tableau;
use super::state::{Edge, FactId, Kind, NodeId, Priority, Status, Step, Task};
use crate::normalize::{Atom, Flags, Restriction, RestrictionKind, Role, Source};

/// Up to this many neighbours, trying the pairs is quicker than counting.
pub const FEW: u32 = 4;

/// From this depth on, an introduced node is compared with the others that are counted.
const DEEP: u32 = 8;

/// A neighbour that a restriction is about, with the edge and the atom that make it so.
#[derive(Clone, Copy)]
pub struct Counted {
    pub node: NodeId,
    pub facts: [FactId; 2],
    /// How many neighbours it stands for. A parent's copies each have children of their own.
    pub copies: u32,
}

pub fn weight(counted: &[Counted]) -> u64 {
    counted.iter().map(|counted| u64::from(counted.copies)).sum()
}

impl Tableau<'_> {
    /// The end of one of the node's edges, if the restriction is about it.
    #[inline]
    pub(super) fn counted(&self, node: NodeId, restriction: &Restriction, edge: &Edge) -> Option<Counted> {
        if !self.program.roles.is_sub(edge.role, restriction.role) || !self.graph.is_alive(edge.to) {
            return None;
        }
        let copies = if self.graph.parent(edge.to) == Some(node) { self.graph.state(edge.to).copies } else { 1 };
        Some(Counted { node: edge.to, copies, facts: [edge.fact, self.graph.has(edge.to, restriction.filler)?] })
    }

    /// A neighbour comes once for each of its edges.
    pub(super) fn qualifying(&self, node: NodeId, restriction: &Restriction) -> impl Iterator<Item = Counted> {
        self.graph.node(node).edges.iter().filter_map(move |edge| self.counted(node, restriction, edge))
    }

    /// Whether the node is a root, and its neighbour a tree node that only points at it. Such a one may be left out of the
    /// model, or be there any number of times.
    pub(super) fn is_stranger(&self, node: NodeId, neighbour: NodeId) -> bool {
        !self.graph.is_tree(node) && self.graph.is_tree(neighbour) && self.graph.parent(neighbour) != Some(node)
    }

    /// Oldest first.
    pub(super) fn neighbours(&self, node: NodeId, restriction: &Restriction) -> SmallVec<[Counted; 4]> {
        let mut found: SmallVec<[_; 4]> = self.qualifying(node, restriction).collect();
        found.sort_by_key(|counted| counted.node);
        found.dedup_by_key(|counted| counted.node);
        found
    }

    /// Those that an at-least restriction can rely on.
    pub(super) fn safe_neighbours(&self, node: NodeId, restriction: &Restriction) -> SmallVec<[Counted; 4]> {
        let mut found = self.neighbours(node, restriction);
        found.retain(|counted| !self.is_stranger(node, counted.node));
        found
    }

    /// The at-most restrictions of a label that count an edge with this role.
    pub(super) fn limits(&self, node: NodeId, edge: Role) -> impl Iterator<Item = (u32, &Restriction, Option<FactId>)> {
        let program = self.program;
        let own = self.graph.atoms(node).filter(|&(atom, _)| program.flags(atom).contains(Flags::AT_MOST));
        own.flat_map(|(atom, fact)| program.restrictions(atom).map(move |(id, limit)| (id, limit, Some(fact))))
            .filter(move |(_, limit, _)| {
                matches!(limit.kind, RestrictionKind::AtMost(_)) && program.roles.is_sub(edge, limit.role)
            })
            .chain(program.limits(edge).map(|(id, limit)| (id, limit, None)))
    }

    /// The node has a new edge, or a neighbour has a new atom.
    pub(super) fn recount(&mut self, node: NodeId, edge: Role, atom: Option<Atom>) {
        let limits = self.limits(node, edge).filter(|(_, limit, _)| atom.is_none_or(|atom| atom == limit.filler));
        let checks: SmallVec<[_; 4]> = limits.map(|(id, _, fact)| (node, id, fact)).collect();
        if !checks.is_empty() && self.graph.is_tree(node) {
            self.touch(node);
        }
        self.checks.extend(checks);
    }

    /// The ≤-rule. What takes a choice is left as a task unless `may_choose`.
    ///
    /// ```text
    /// x : A    A ⊑ ≤n r.B    r(x, y₀)  …  r(x, yₙ)    y₀ : B  …  yₙ : B
    /// -----------------------------------------------------------------
    ///          yᵢ ≈ yⱼ    |    yᵢ ≉ yⱼ          ⊥ if all differ
    /// ```
    pub(super) fn at_most_rule(&mut self, node: NodeId, id: u32, fact: Option<FactId>, may_choose: bool) -> Step {
        let limit = &self.program.restrictions[id as usize];
        let (RestrictionKind::AtMost(most), true) = (limit.kind, self.graph.is_alive(node)) else { return Ok(()) };
        if !may_choose && self.postpone_limit(node, id, most, fact)? {
            return Ok(());
        }
        let counted = self.neighbours(node, limit);
        self.spend(self.graph.node(node).edges.len());
        for other in counted.iter().map(|counted| counted.node) {
            if self.is_stranger(node, other) {
                self.nominal_introduction_rule(other, &counted)?;
            }
        }
        if weight(&counted) <= most.into() {
            return Ok(());
        }
        let individuals = counted.iter().filter(|counted| self.graph.state(counted.node).kind == Kind::Nominal);
        if individuals.count() > most as usize {
            if let Some(is_exceeded) = &mut self.probe {
                *is_exceeded = true;
                return Ok(());
            }
            self.note_excess(node);
        }
        let premises =
            |counted: &[Counted]| counted.iter().flat_map(|counted| counted.facts).chain(fact).collect::<Vec<_>>();
        if let Some((least, source)) = self.contradicts(node, limit, most) {
            let premises: Vec<_> = [Some(least), fact, self.cite(source)].into_iter().flatten().collect();
            return self.trail.clash(&premises, limit.source);
        }
        if most > 1 && !may_choose {
            self.add_task(node, Task::Limit(id, fact));
            // Introduced nodes cannot be blocked, so only merging them stops each from growing the next.
            if counted.iter().any(|counted| self.graph.state(counted.node).kind == Kind::Introduced) {
                self.agenda.schedule(node, Priority::Urgent);
            }
            return Ok(());
        }
        let size = self.graph.atoms(node).len() as u32;
        if most > FEW && self.options.arithmetic && self.graph.state(node).counted != size {
            self.graph.update(node).counted = size;
            self.refute_by_counting(node, limit)?;
            self.propagate()?;
            // Merging would split the proxies, and after that they cannot be counted.
            for proxy in counted.iter().map(|counted| counted.node) {
                if self.graph.is_alive(proxy) && self.graph.is_tree(proxy) && self.shortage_clash(proxy)? {
                    self.checks.push((node, id, fact));
                    return Ok(());
                }
            }
        }
        if counted.len() <= most as usize {
            let heaviest = counted.iter().max_by_key(|counted| counted.copies).map_or(node, |counted| counted.node);
            self.split(heaviest, if self.graph.state(heaviest).visited.is_some() { 1 } else { most })?;
        } else if most == 0 {
            return self.trail.clash(&premises(&counted[..1]), limit.source);
        } else if most == 1 {
            for &other in &counted[1..] {
                let mut premises = premises(&[counted[0], other]);
                let pair = [counted[0].node, other.node].map(|node| self.graph.survivor(node, &mut premises));
                if pair.iter().all(|&node| self.graph.is_alive(node)) {
                    self.merge(pair[0], pair[1], &premises, limit.source)?;
                }
            }
        } else {
            return self.merge_some(&counted, most as usize, fact.as_slice(), limit.source);
        }
        self.checks.push((node, id, fact));
        Ok(())
    }

    /// An at-least restriction of the node that alone asks for more than the limit allows.
    fn contradicts(&self, node: NodeId, limit: &Restriction, most: u32) -> Option<(FactId, Source)> {
        let program = self.program;
        let is_too_many = |some: &Restriction| {
            matches!(some.kind, RestrictionKind::AtLeast(least) if least > most)
                && program.roles.is_sub(some.role, limit.role)
                && [some.filler, Atom::TOP, Atom::DATA].contains(&limit.filler)
        };
        let mut atoms = self.graph.atoms(node).filter(|&(atom, _)| program.flags(atom).contains(Flags::AT_LEAST));
        atoms.find_map(|(atom, fact)| {
            program.restrictions(atom).find(|(_, some)| is_too_many(some)).map(|(_, some)| (fact, some.source))
        })
    }

    /// Of how many elements all that is known of the node holds: before any choice is made about it, of all its copies.
    pub(super) fn alike(&self, node: NodeId) -> u64 {
        if self.graph.state(node).visited.is_some() { 1 } else { self.graph.state(node).copies.into() }
    }

    /// The NI-rule. A root can count only so many neighbours, so a tree node that points at it must stay one element of
    /// the model.
    ///
    /// ```text
    /// x : A    A ⊑ ≤n r.B    r(x, y)    y : B    x is a root, y a tree node but not its child
    /// ---------------------------------------------------------------------------------------
    ///                                    y is a root
    /// ```
    ///
    /// The guess of which root it is waits for the ≤-rule, or until the node is deep: each such node could otherwise
    /// take the place of the last, for ever.
    pub(super) fn nominal_introduction_rule(&mut self, node: NodeId, counted: &[Counted]) -> Step {
        self.split(node, 1)?;
        if self.graph.node(node).birth.is_some_and(|birth| birth.depth >= DEEP) {
            let roots: Vec<_> = counted.iter().filter(|other| !self.graph.is_tree(other.node)).collect();
            roots.into_iter().for_each(|root| self.add_task(node, Task::Compare(root.node)));
        }
        let state = self.graph.update(node);
        (state.kind, state.generated) = (Kind::Introduced, 0);
        if state.status != Status::Active {
            self.wake(node);
        }
        self.touch(node);
        let roles: Vec<_> = self.graph.edges(node).map(|edge| edge.role).collect();
        roles.into_iter().for_each(|role| self.recount(node, role, None));
        Ok(())
    }
}
