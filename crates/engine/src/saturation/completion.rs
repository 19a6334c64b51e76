//! Models for open contexts, made of contexts.
//!
//! A context with a disjunction is replaced by one that also assumes a way of it. If that tells a predecessor something
//! new, the predecessor is replaced too. The contexts that are left standing, and reach none that fails, are a model:
//! each is the *completion* of those that it replaced. Its label is an upper bound on what their cores imply.
//!
//! A guess may suit one predecessor and clash with another. That one then moves to the next *variant* of itself, whose
//! successors are variants too, and take other ways. A clash in the last variant leaves those that reach it to the tableau.

use fixedbitset::FixedBitSet;
use metaowl_model::budget::Stop;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Arc, ContextId, Contexts, Core, VARIANTS};
use super::edges::Obstacles;
use super::rounds::Rounds;
use super::step::Trial;
use crate::normalize::{Atom, Program, Restriction, RestrictionKind, Role};

/// An individual that a completion has an edge to, and that edge's role.
pub type Anchor = (Atom, Role);

/// One attempt at a model.
pub struct Completion<'a, 'b> {
    rounds: &'a mut Rounds<'b>,
    seen: FixedBitSet,
    queue: Vec<ContextId>,
    failed: Vec<ContextId>,
    /// By context: those that hold if it does.
    users: Vec<Vec<ContextId>>,
    /// By context: those that it has replaced, and that replaced none.
    origins: FxHashMap<ContextId, Vec<ContextId>>,
    /// The outcome of each context's last trial, where it held.
    holding: FxHashMap<ContextId, (Box<[Arc]>, Obstacles)>,
}

impl<'a, 'b> Completion<'a, 'b> {
    pub fn new(rounds: &'a mut Rounds<'b>) -> Self {
        let (queue, failed, users, origins, holding) = Default::default();
        Self { seen: rounds.known.closed.clone(), rounds, queue, failed, users, origins, holding }
    }

    /// Returns the completions of the `roots` and of what they reach, by context. They rest on the `anchors`.
    pub fn run(
        mut self,
        roots: &[ContextId],
        attempt: usize,
        anchors: &mut FxHashSet<Anchor>,
    ) -> Result<Vec<Option<ContextId>>, Stop> {
        roots.iter().for_each(|&root| self.visit(root));
        while !self.queue.is_empty() {
            self.try_queued(attempt)?;
        }
        let (program, known) = (self.rounds.program, &self.rounds.known);
        for (&id, (_, obstacles)) in &self.holding {
            let fits = |(counter, roles): &(ContextId, smallvec::SmallVec<_>)| {
                let arcs = self.holding.get(counter).map_or(&known.contexts[*counter].arcs, |held| &held.0);
                has_room_for_parent(program, &known.contexts, (*counter, arcs), (id, roles))
            };
            self.failed.extend((!obstacles.counters.iter().all(fits)).then_some(id));
        }
        while let Some(id) = self.failed.pop() {
            if known.replacement(id) == id && self.seen.contains(id.index()) {
                self.seen.remove(id.index());
                self.failed.append(&mut self.users[id.index()]);
            }
        }
        anchors.extend(self.holding.iter().filter(|held| self.seen[held.0.index()]).flat_map(|held| &held.1.1.anchors));
        let completion = |id| Some(known.replacement(id)).filter(|last| self.seen.contains(last.index()));
        let completions = known.contexts.ids().map(completion).collect();
        self.rounds.known.replacements.clear();
        Ok(completions)
    }

    fn visit(&mut self, id: ContextId) {
        self.queue.extend((!self.seen.contains(id.index())).then_some(id));
        self.seen.grow_and_insert(id.index());
    }

    fn try_queued(&mut self, attempt: usize) -> Result<(), Stop> {
        let (mut tried, mut replaced) = (std::mem::take(&mut self.queue), Vec::new());
        tried.retain(|&id| self.rounds.known.replacement(id) == id);
        tried.sort_unstable();
        tried.dedup();
        let trials = self.rounds.each(&tried, |step, id| step.try_as_model(id, attempt))?;
        self.users.resize(self.rounds.known.contexts.len(), Vec::new());
        self.rounds.known.replacements.resize(self.users.len(), None);
        for (&id, trial) in tried.iter().zip(trials) {
            let known = &mut self.rounds.known;
            self.holding.remove(&id);
            match trial {
                Trial::Holds(arcs, obstacles) => {
                    let contexts = &known.contexts;
                    // A successor of the context's own may have an individual's context too, and that has no completion.
                    let is_anchor = |arc: &Arc| {
                        let leads_there = |anchor: &Anchor| contexts.individual(anchor.0) == Some(arc.to);
                        arc.copies == 0 && obstacles.anchors.iter().any(leads_there)
                    };
                    let open = arcs.iter().filter(|arc| !known.closed.contains(arc.to.index()) && !is_anchor(arc));
                    let open: Vec<_> = open.map(|arc| arc.to).collect();
                    for successor in open {
                        self.users[successor.index()].push(id);
                        self.visit(successor);
                    }
                    self.holding.insert(id, (arcs, obstacles));
                }
                Trial::Lacks(atoms) if known.has_room() => {
                    let core = Core { variant: known.contexts.core(id).variant, ..Core::new(Some(id), atoms) };
                    replaced.push((id, Some(known.contexts.intern(core))));
                }
                Trial::Wants(cores) => {
                    cores.into_iter().for_each(|core| _ = known.contexts.intern(core));
                    self.queue.push(id);
                }
                Trial::Clashes => replaced.push((id, None)),
                Trial::Lacks(_) | Trial::Fails => self.failed.push(id),
            }
        }
        self.rounds.saturate()?;
        for (id, richer) in replaced {
            match richer.filter(|&richer| !self.rounds.known.contexts[richer].unsatisfiable) {
                Some(richer) => {
                    let origins = self.origins.remove(&id).unwrap_or_else(|| vec![id]);
                    self.origins.entry(richer).or_default().extend(origins);
                    self.replace(id, richer);
                }
                None => self.vary(id),
            }
        }
        self.rounds.saturate()
    }

    fn replace(&mut self, id: ContextId, by: ContextId) {
        self.rounds.known.replacements[id.index()] = Some(by);
        self.queue.append(&mut self.users[id.index()]);
        self.visit(by);
    }

    /// Moves a context that clashes to the next variant, and those that it replaced too, without their guesses.
    fn vary(&mut self, id: ContextId) {
        let next = self.rounds.known.contexts.core(id).variant + 1;
        if next == VARIANTS || !self.rounds.known.has_room() {
            return self.failed.push(id);
        }
        for origin in self.origins.remove(&id).into_iter().flatten().chain([id]) {
            let contexts = &mut self.rounds.known.contexts;
            let variant = contexts.intern(contexts.variant(origin, next));
            self.replace(origin, variant);
        }
    }
}

/// Whether the counts of a context, which hold of its successors, still hold with a parent beside them or in the place
/// of one. `roles` lead down from that parent.
fn has_room_for_parent(
    program: &Program,
    contexts: &Contexts,
    (child, arcs): (ContextId, &[Arc]),
    (parent, roles): (ContextId, &[Role]),
) -> bool {
    let has = |id: ContextId, count: &Restriction| contexts[id].label.contains(&count.filler);
    let is_along = |arc: &Arc, count: &Restriction| program.roles.is_sub(arc.role, count.role);
    let is_counted = |arc: &Arc, count: &Restriction| is_along(arc, count) && has(arc.to, count);
    let total = |count| arcs.iter().filter(|arc| is_counted(arc, count)).map(|arc| u64::from(arc.copies)).sum::<u64>();
    let own = contexts[child].label.iter().flat_map(|&atom| program.restrictions(atom));
    let counts: Vec<_> = own.chain(roles.iter().flat_map(|role| program.limits(role.inverse()))).collect();
    let holds_without = |dropped: Option<&Arc>| {
        counts.iter().all(|&(_, count)| {
            let gains = roles.iter().any(|role| program.roles.is_sub(role.inverse(), count.role)) && has(parent, count);
            let loses = dropped.is_some_and(|arc| is_counted(arc, count));
            match count.kind {
                RestrictionKind::AtMost(most) if gains && !loses => {
                    total(count) < most.into() && !arcs.iter().any(|arc| arc.copies == 0 && is_along(arc, count))
                }
                RestrictionKind::AtLeast(least) if loses && !gains => total(count) > least.into(),
                _ => true,
            }
        })
    };
    holds_without(None) || arcs.iter().filter(|arc| arc.copies > 0).any(|arc| holds_without(Some(arc)))
}
