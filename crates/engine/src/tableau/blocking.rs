//! Stopping a tree where something else can stand for the rest of it.
//!
//! A node is blocked by one visited earlier, anywhere, that once had the same label. In the model, the node's place is taken by a
//! copy of the blocker with all that the blocker has become, so the node makes none of its own choices. That copy has the
//! node's parent, so whatever either says about the other is checked: this is pairwise blocking only where a restriction
//! faces the parent. A block is looked at again whenever one of the four nodes changes.

use smallvec::SmallVec;

use super::Tableau;
use super::counting::weight;
use super::merge::GUESSED;
use super::state::{Choice, NodeId, Status, Step};
use crate::normalize::{Atom, Flags, Restriction, RestrictionKind, Role};
use crate::saturation::ContextId;

/// With more offers of one label, those up to one that has become a root are passed over.
const MANY_OFFERS: usize = 256;

/// A well-spread hash of a number. Sums of these are hashes of sets.
pub fn scatter(number: u32) -> u64 {
    let mixed = (u64::from(number) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 31).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 29
}

/// A tree node's way up.
struct Stem {
    parent: NodeId,
    roles: SmallVec<[Role; 4]>,
}

impl Tableau<'_> {
    /// Returns whether the node is now blocked, or a guess has been made that may let it be.
    pub(super) fn try_blocking(&mut self, node: NodeId) -> Step<bool> {
        // An ancestor can become blockable without changing. Looking now and then bounds the depth all the same.
        if self.graph.node(node).birth.is_some_and(|birth| birth.depth >= 16 && birth.depth.is_power_of_two()) {
            let ancestors = std::iter::successors(self.graph.parent(node), |&above| self.graph.parent(above));
            let ancestors: Vec<_> = ancestors.take_while(|&above| self.graph.is_tree(above)).collect();
            if ancestors.into_iter().rev().any(|above| self.block(above).is_ok()) {
                return Ok(true);
            }
        }
        let Err(missing) = self.block(node) else { return Ok(true) };
        if self.graph.state(node).status != Status::Active {
            self.wake(node);
        }
        if self.graph.node(node).marks.get(GUESSED).is_some() {
            return Ok(false);
        }
        // A guess spares the search for what is probably so. It is taken back if it leads to a clash.
        let unproved = self
            .graph
            .state(node)
            .context
            .filter(|&seed| self.options.tracing && !self.saturation.is_unsatisfiable(seed));
        let unproved: Vec<_> = unproved.iter().flat_map(|&seed| self.saturation.label(seed)).collect();
        let (target, atoms) = match self.graph.parent(node) {
            _ if unproved.iter().any(|&atom| self.graph.has(node, atom).is_none()) => (node, unproved),
            Some(parent) if !missing.is_empty() && self.options.caching && self.graph.is_tree(parent) => {
                (parent, missing)
            }
            _ => return Ok(false),
        };
        let guess = self.decide(Choice::Guess(node));
        atoms.into_iter().try_for_each(|atom| self.assert(target, atom, true, &[guess])).map(|()| true)
    }

    /// If there is no blocker, offers the node as one, and gives the atoms for lack of which its parent turned one down.
    fn block(&mut self, node: NodeId) -> Result<(), Vec<Atom>> {
        let stem = self.stem(node);
        if self.is_saturated(node, &stem) {
            self.graph.watch(stem.parent, node);
            self.sleep(node, Status::Saturated);
            return Ok(());
        }
        let hash = self.graph.atoms(node).fold(0, |hash: u64, (atom, _)| hash.wrapping_add(scatter(atom.0)));
        let mut missing = Vec::new();
        let mut candidates = self.blockers.candidates(hash);
        if candidates.len() > MANY_OFFERS {
            candidates = &candidates[candidates.partition_point(|&other| !self.graph.is_tree(other))..];
        }
        let blocker = (candidates.iter().map(|&other| self.stand_in(other)))
            .filter(|&other| self.covers(other, node) && self.counts_agree(other, node, &stem))
            .find(|&other| {
                let wanted = self.wanted_of_parent(other, &stem);
                let fits = wanted.is_empty();
                missing = wanted;
                fits
            });
        if let Some(blocker) = blocker {
            for watched in [Some(blocker), Some(stem.parent), self.graph.parent(blocker)].into_iter().flatten() {
                self.graph.watch(watched, node);
            }
            self.sleep(node, Status::Blocked(blocker));
            return Ok(());
        }
        let size = self.graph.atoms(node).len() as u32;
        if self.graph.state(node).offered != size {
            self.graph.update(node).offered = size;
            self.blockers.offer(hash, node);
        }
        Err(missing)
    }

    /// A node that grew until it was blocked passes its offer on to its blocker.
    fn stand_in(&self, mut node: NodeId) -> NodeId {
        while let Status::Blocked(blocker) = self.graph.state(node).status {
            node = blocker;
        }
        node
    }

    fn stem(&self, node: NodeId) -> Stem {
        let parent = self.graph.parent(node).unwrap_or(node);
        Stem { parent, roles: self.graph.edges_between(node, parent).map(|edge| edge.role).collect() }
    }

    /// Whether a closed context or a completion can take the node's place.
    fn is_saturated(&self, node: NodeId, stem: &Stem) -> bool {
        let (saturation, Some(context)) = (self.saturation, self.graph.state(node).context) else { return false };
        let is_exact = saturation.size(context) == self.graph.atoms(node).len()
            && (!self.options.tracing || saturation.label(context).all(|atom| self.graph.has(node, atom).is_some()));
        if self.is_trusted(context) {
            let mut limits = stem.roles.iter().flat_map(|&role| self.limits(node, role));
            return is_exact && !limits.any(|(_, limit, _)| self.reaches(stem, limit));
        }
        let completion = saturation
            .completion(context)
            .filter(|_| is_exact && self.program.links.is_empty() && !self.cursor.distrusts_completions);
        completion.is_some_and(|completion| self.fits_beneath(completion, node, stem))
    }

    /// Whether what a completion has beyond the node is nothing to the parent, and neither counts the other anew.
    fn fits_beneath(&self, completion: ContextId, node: NodeId, stem: &Stem) -> bool {
        let program = self.program;
        let faces_parent = |role| stem.roles.iter().any(|&own| program.roles.is_sub(own, role));
        let is_counted = |atom| {
            let mut limits = stem.roles.iter().flat_map(|&role| self.limits(stem.parent, role.inverse()));
            program.flags(atom).contains(Flags::COUNTED) && limits.any(|(_, limit, _)| limit.filler == atom)
        };
        let is_unnoticed = |atom: Atom| {
            let is_met =
                |all: &Restriction| !faces_parent(all.role) || self.graph.has(stem.parent, all.filler).is_some();
            let counts_parent = |(_, limit): (u32, &Restriction)| {
                matches!(limit.kind, RestrictionKind::AtMost(_)) && self.reaches(stem, limit)
            };
            program.universals(atom).iter().all(is_met)
                && !program.restrictions(atom).any(counts_parent)
                && !is_counted(atom)
        };
        !stem.roles.iter().flat_map(|&role| self.limits(node, role)).any(|(_, limit, _)| self.reaches(stem, limit))
            && self.saturation.label(completion).all(|atom| self.graph.has(node, atom).is_some() || is_unnoticed(atom))
    }

    fn covers(&self, blocker: NodeId, node: NodeId) -> bool {
        self.graph.state(blocker).visited < self.graph.state(node).visited
            && self.graph.is_tree(blocker)
            && self.graph.state(blocker).status == Status::Active
            && (self.options.caching || self.graph.atoms(blocker).len() == self.graph.atoms(node).len())
            && self.graph.atoms(node).all(|(atom, _)| self.graph.has(blocker, atom).is_some())
    }

    /// Whether the parent is one of the neighbours that the restriction is about.
    fn reaches(&self, stem: &Stem, restriction: &Restriction) -> bool {
        stem.roles.iter().any(|&role| self.program.roles.is_sub(role, restriction.role))
            && self.graph.has(stem.parent, restriction.filler).is_some()
    }

    fn wanted_of_parent(&self, blocker: NodeId, stem: &Stem) -> Vec<Atom> {
        let universals = self.graph.atoms(blocker).flat_map(|(atom, _)| self.program.universals(atom));
        let upward = universals.filter(|all| stem.roles.iter().any(|&role| self.program.roles.is_sub(role, all.role)));
        upward.map(|all| all.filler).filter(|&atom| self.graph.has(stem.parent, atom).is_none()).collect()
    }

    /// Whether the blocker's counts hold beneath the node's parent, and that parent's counts hold above the blocker.
    fn counts_agree(&self, blocker: NodeId, node: NodeId, stem: &Stem) -> bool {
        let (program, own) = (self.program, self.stem(blocker));
        let points_at_parent = || self.graph.edges_between(blocker, stem.parent).next().is_some();
        if own.parent != stem.parent && !self.graph.is_tree(stem.parent) && points_at_parent() {
            return false;
        }
        let generating = Flags::AT_LEAST | Flags::VALUE_OR_LOOP | Flags::MEMBERSHIP;
        let atoms = self.graph.atoms(blocker).filter(|&(atom, _)| program.flags(atom).intersects(generating));
        let needs_own_parent = atoms.flat_map(|(atom, _)| program.restrictions(atom)).any(|(_, some)| {
            let least = match some.kind {
                RestrictionKind::AtLeast(least) => least,
                RestrictionKind::Value => 1,
                _ => return false,
            };
            self.reaches(&own, some)
                && !self.reaches(stem, some)
                && weight(&self.neighbours(blocker, some)) <= least.into()
        });
        let counts_new_parent = || {
            stem.roles.iter().flat_map(|&role| self.limits(blocker, role)).any(|(_, limit, _)| {
                let is_full = |most: u32| weight(&self.neighbours(blocker, limit)) >= most.into();
                self.reaches(stem, limit)
                    && !self.reaches(&own, limit)
                    && matches!(limit.kind, RestrictionKind::AtMost(most) if is_full(most))
            })
        };
        let is_counted_anew = || {
            let mut limits = stem.roles.iter().flat_map(|&role| self.limits(stem.parent, role.inverse()));
            limits.any(|(_, limit, _)| {
                self.graph.has(blocker, limit.filler).is_some() && self.graph.has(node, limit.filler).is_none()
            })
        };
        !needs_own_parent && !counts_new_parent() && !is_counted_anew()
    }

    fn sleep(&mut self, node: NodeId, status: Status) {
        let was = self.graph.state(node).status;
        if was != status {
            self.graph.update(node).status = status;
        }
        if was == Status::Active {
            self.notify(node);
            self.set_descendants(node, Status::IndirectlyBlocked);
        }
    }

    pub(super) fn wake(&mut self, node: NodeId) {
        self.graph.update(node).status = Status::Active;
        self.set_descendants(node, Status::Active);
    }

    fn set_descendants(&mut self, top: NodeId, status: Status) {
        let mut stack = vec![top];
        while let Some(node) = stack.pop() {
            for position in 0..self.graph.node(node).edges.len() {
                let child = self.graph.node(node).edges[position].to;
                let is_child = self.graph.parent(child) == Some(node) && self.graph.is_tree(child);
                if is_child && self.graph.is_alive(child) && self.graph.state(child).status != status {
                    self.graph.update(child).status = status;
                    self.touch(child);
                    stack.push(child);
                }
            }
        }
    }
}
