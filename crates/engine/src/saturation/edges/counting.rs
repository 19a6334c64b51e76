//! The rules for at-most restrictions.

use smallvec::SmallVec;

use super::Surroundings;
use crate::normalize::{Flags, Restriction, RestrictionKind, Role};
use crate::saturation::context::Context;
use crate::saturation::edge::{Edge, bound, is_unqualified};
use crate::saturation::label::Label;

/// How many pairs of successors are tried for one merge.
const MOST_PAIRS: usize = 32;

impl Surroundings<'_> {
    pub(super) fn limits_on(&self, roles: &[Role]) -> SmallVec<[Restriction; 2]> {
        let program = self.program;
        let own = self.limits.iter().filter(|limit| roles.iter().any(|&role| program.roles.is_sub(role, limit.role)));
        let mut limits = SmallVec::new();
        let global = roles.iter().flat_map(|&role| program.limits(role)).map(|(_, limit)| limit);
        global.chain(own).for_each(|&limit| limits.push(limit));
        limits
    }

    /// R≤. Returns whether it applied.
    ///
    /// ```text
    /// M ⊑ ∃r.A    M ⊑ ∃s.B    M ⊑ ≤1 t.C    r ⊑ t    s ⊑ t    A ⊑ C    B ⊑ C
    /// ----------------------------------------------------------------------
    ///                        M ⊑ ∃(r ⊓ s).(A ⊓ B)
    /// ```
    pub(super) fn at_most_rule(&mut self) -> bool {
        let (program, known, before, mut position) = (self.program, self.known, self.edges.len(), 0);
        while let Some(edge) = self.edges.get(position) {
            let limits = self.limits_on(&edge.roles);
            let counts = |limit: &Restriction, edge: &Edge| edge.is_counted_by(program, known, limit);
            let same = limits.iter().filter(|limit| bound(limit) == 1 && counts(limit, edge)).find_map(|limit| {
                (0..self.edges.len()).find(|&other| other != position && counts(limit, &self.edges[other]))
            });
            let Some(other) = same else {
                position += 1;
                continue;
            };
            let merged = self.edges.remove(position.max(other));
            position = position.min(other);
            self.edges[position].absorb(merged);
        }
        self.edges.len() < before
    }

    /// R⁻≤. Returns whether the successor may count its predecessor and too many others.
    ///
    /// ```text
    /// M ⊑ ∃r.N    N ⊑ ≤1 s.C    N ⊑ ∃t.B    M ⊑ C    B ⊑ C    r⁻ ⊑ s    t ⊑ s
    /// -----------------------------------------------------------------------
    ///                      M ⊑ B    M ⊑ ∃(r ⊓ t⁻).N
    /// ```
    pub(super) fn inverse_at_most_rule(&mut self, position: usize, successor: &Context, label: &mut Label<'_>) -> bool {
        let (program, edge) = (self.program, &mut self.edges[position]);
        let restrictions = |flags| {
            let owners = successor.label.iter().filter(move |&&atom| program.flags(atom).intersects(flags));
            owners.flat_map(|&atom| program.restrictions(atom))
        };
        let mut limits: SmallVec<[_; 2]> = edge.roles.iter().flat_map(|role| program.limits(role.inverse())).collect();
        if successor.has_limits {
            let faces_back = |(_, limit): &(u32, &Restriction)| {
                matches!(limit.kind, RestrictionKind::AtMost(_)) && edge.has_inverse(program, limit.role)
            };
            restrictions(Flags::AT_MOST).filter(faces_back).for_each(|limit| limits.push(limit));
        }
        self.only_pulls &= limits.is_empty();
        let mut is_exceeded = false;
        for (_, limit) in limits {
            if !label.has(limit.filler) {
                continue;
            }
            let mut total =
                1 + successor.gained.iter().filter(|gain| program.roles.is_sub(gain.1, limit.role)).count() as u64;
            for (_, some) in restrictions(Flags::AT_LEAST | Flags::VALUE_OR_LOOP | Flags::MEMBERSHIP)
                .filter(|(_, some)| matches!(some.kind, RestrictionKind::AtLeast(_) | RestrictionKind::Value))
            {
                if !program.roles.is_sub(some.role, limit.role) {
                    continue;
                }
                if bound(limit) == 1 && bound(some) == 1 && (is_unqualified(limit) || some.filler == limit.filler) {
                    label.add(some.filler);
                    if !edge.has_inverse(program, some.role) {
                        edge.roles.push(some.role.inverse());
                        self.gained.push((edge.restriction, some.role.inverse()));
                    }
                } else {
                    total += bound(some);
                }
            }
            is_exceeded |= total > bound(limit);
        }
        is_exceeded
    }

    /// Guesses that two of the successors in excess are one, unless that is known to be unsatisfiable. Each `attempt`
    /// starts from another pair. Returns false if there is none.
    pub fn merge_excess(&mut self, attempt: usize, label: &mut Label<'_>) -> bool {
        let excess = &self.obstacles.excess;
        let mut pairs: Vec<_> =
            (0..excess.len()).rev().flat_map(|i| (0..i).rev().map(move |j| [excess[j], excess[i]])).collect();
        let turn = attempt % pairs.len().max(1);
        pairs.rotate_left(turn);
        for pair in pairs.into_iter().take(MOST_PAIRS) {
            let mut merged = self.edges[pair[0]].clone();
            merged.absorb(self.edges[pair[1]].clone());
            self.edges.push(merged);
            match self.universal_rule(self.edges.len() - 1, label) {
                Ok(id) if self.known.contexts[id].unsatisfiable => {
                    self.edges.pop();
                    continue;
                }
                // Without a context of its own, a bad merge would show only in each of the larger ones that follow.
                target => self.awaited.extend(target.err().flatten()),
            }
            pair.into_iter().rev().for_each(|position| _ = self.edges.remove(position));
            self.find_redundant(label);
            return true;
        }
        false
    }
}
