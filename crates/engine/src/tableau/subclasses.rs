//! `metamodel:subClassOf`, written `⊴`: between linked individuals `a =m A` and `b =m B`, `a ⊴ b` exactly if `A ⊆ B`.
//!
//! No pair is branched on for its own sake. What the saturation derived becomes an edge before any choice. For the rest,
//! one member of `A` refutes `A ⊆ B` for every `B` that it is not in, so only the classes that all of `A`'s members
//! share are compared with it.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Tableau;
use super::blocking::scatter;
use super::state::{Choice, Claim, Dirty, Edge, FactId, NodeId, Premises, Step, Task};
use crate::normalize::{Atom, Role, Source};

/// In linked classes.
const SAMPLE: usize = 512;

impl Tableau<'_> {
    /// ```text
    /// a =m A    b =m B    B is in the context of A
    /// --------------------------------------------
    ///                    a ⊴ b
    /// ```
    ///
    /// Comes before any merge. A proof from the axioms cannot cite the saturation, so it does without this rule.
    pub(super) fn seed_subclasses(&mut self) -> Step {
        let (program, saturation) = (self.program, self.saturation);
        let Some(role) = program.subclass_role else { return Ok(()) };
        let mut objects = FxHashMap::<Atom, SmallVec<[Atom; 1]>>::default();
        for (link, id) in program.links.iter().zip(0..) {
            self.sets.links.entry(link.individual).or_insert(id);
            objects.entry(link.class).or_default().push(link.individual);
        }
        let start = self.trail.len() as u32;
        for link in program.links.iter().take(if self.options.tracing { 0 } else { usize::MAX }) {
            self.budget.check()?;
            let above = saturation.class(link.class).into_iter().flat_map(|context| saturation.label(context));
            for &upper in above.filter_map(|atom| objects.get(&atom)).flatten() {
                let mut premises = Premises::new();
                let [from, to] = [link.individual, upper].map(|nominal| self.nominal_node(nominal, &mut premises));
                self.connect(from, role, to, &premises, Source::NONE);
            }
        }
        self.sets.saturated = start..self.trail.len() as u32;
        Ok(())
    }

    /// The edge rule: an edge causes its inclusion, for the members that there are and for those to come.
    ///
    /// ```text
    /// a =m A    b =m B    a ⊴ b
    /// -------------------------
    ///           A ⊆ B
    /// ```
    ///
    /// One link at each end is enough, since the ≈-rule gives the classes of one individual the same members.
    pub(super) fn subclass_edge_rule(&mut self, from: NodeId, edge: Edge) -> Step {
        let (program, saturation) = (self.program, self.saturation);
        let Some(role) = program.subclass_role else { return Ok(()) };
        if from == edge.to || self.sets.saturated.contains(&edge.fact.0) {
            return Ok(());
        }
        for (edge_role, ends) in [(edge.role, [from, edge.to]), (edge.role.inverse(), [edge.to, from])] {
            if !program.roles.is_sub(edge_role, role) {
                continue;
            }
            let [Some((lower, is_lower)), Some((upper, is_upper))] = ends.map(|node| self.link_at(node)) else {
                return Ok(());
            };
            let [lower, upper] = [lower, upper].map(|link| program.links[link as usize]);
            let mut derived = saturation.class(lower.class).into_iter().flat_map(|context| saturation.label(context));
            let mut imposed = self.sets.imposed(lower.class).iter();
            if derived.any(|atom| atom == upper.class) || imposed.any(|&(atom, _)| atom == upper.class) {
                continue;
            }
            let mut premises: Premises = smallvec![edge.fact, is_lower, is_upper];
            premises.extend(self.cite(upper.source));
            let fact = self.trail.record(Claim::Other, &premises, lower.source);
            self.sets.impose(lower.class, upper.class, fact);
            self.cursor.dirty |= Dirty::MERGES | Dirty::SETS;
            let members = self.graph.edges(ends[0]).filter(|edge| edge.role == Role::MEMBER_OF.inverse());
            for member in members.map(|edge| edge.to).collect::<Vec<_>>() {
                if let Some(is_member) = self.graph.has(member, lower.class) {
                    self.add(member, upper.class, &[is_member, fact], Source::NONE)?;
                }
            }
        }
        Ok(())
    }

    /// ```text
    /// x : A    A ⊆ B
    /// --------------
    ///     x : B
    /// ```
    ///
    /// And an individual that turns out to be a linked one gives its edges their meaning.
    #[inline]
    pub(super) fn inclusion_rule(&mut self, node: NodeId, atom: Atom, fact: FactId) -> Step {
        if self.program.subclass_role.is_none() {
            return Ok(());
        }
        if atom == Atom::LINKED {
            let edges: Vec<_> = self.graph.edges(node).collect();
            return edges.into_iter().try_for_each(|edge| self.subclass_edge_rule(node, edge));
        }
        for position in 0..self.sets.imposed(atom).len() {
            let (upper, inclusion) = self.sets.imposed(atom)[position];
            self.add(node, upper, &[fact, inclusion], Source::NONE)?;
        }
        Ok(())
    }

    /// A link of the node, with the fact that the node is that link's individual.
    fn link_at(&self, node: NodeId) -> Option<(u32, FactId)> {
        self.graph.atoms(node).find_map(|(atom, fact)| Some((*self.sets.links.get(&atom)?, fact)))
    }

    /// The choice rule: an inclusion causes its edge.
    ///
    /// ```text
    ///       a =m A    b =m B
    /// -----------------------------
    /// z : A ⊓ ¬B, z new    |    a ⊴ b
    /// ```
    ///
    /// The edge is what remains when the witness has failed, or when `A` can have no member at all.
    pub(super) fn subclass_choice_rule(&mut self, lower: u32, upper: u32) -> Step {
        let Some(role) = self.program.subclass_role.filter(|_| !self.is_below(lower, upper)) else { return Ok(()) };
        let [a, b] = [lower, upper].map(|link| self.program.links[link as usize]);
        let emptiness = self.sets.comparison(a.class, Atom::BOTTOM).filter(Option::is_some);
        match emptiness.or_else(|| self.sets.comparison(a.class, b.class)) {
            None => self.choose(Choice::Witness(a.class, b.class))?,
            Some(None) => {}
            Some(Some(subset)) => {
                let mut premises: Premises = smallvec![subset];
                let [from, to] = [a, b].map(|link| self.nominal_node(link.individual, &mut premises));
                premises.extend(self.cite(b.source));
                self.connect(from, role, to, &premises, a.source);
            }
        }
        Ok(())
    }

    fn is_below(&self, lower: u32, upper: u32) -> bool {
        let mut edges = self.graph.edges_between(self.link_node(lower), self.link_node(upper));
        self.program.subclass_role.is_some_and(|role| edges.any(|edge| self.program.roles.is_sub(edge.role, role)))
    }

    /// One link for each linked individual whose edges may be incomplete. A trusted context can be laid beside the
    /// model, as a member of just the classes that [`Self::seed_subclasses`] gave an edge to.
    fn doubtful_links(&self) -> Vec<u32> {
        let is_settled = |&link: &u32| {
            let context = self.saturation.class(self.program.links[link as usize].class);
            !self.options.tracing && context.is_some_and(|context| self.is_trusted(context))
        };
        self.first_links().into_iter().flatten().filter(|link| !is_settled(link)).collect()
    }

    /// Of the sets that the node is a member of, by their `first` links, those that `lower` has no edge to.
    fn unrelated_sets(&self, member: NodeId, lower: u32, first: &[Option<u32>]) -> Vec<u32> {
        let is_upward =
            |edge: &Edge| self.program.subclass_role.is_some_and(|role| self.program.roles.is_sub(edge.role, role));
        let mut above: SmallVec<[_; 32]> =
            self.graph.edges(self.link_node(lower)).filter(is_upward).map(|edge| edge.to).collect();
        above.sort_unstable();
        let sets = self.graph.edges(member).filter(|edge| edge.role == Role::MEMBER_OF);
        sets.filter(|edge| above.binary_search(&edge.to).is_err())
            .filter_map(|edge| *first.get(edge.to.index())?)
            .collect()
    }

    /// Schedules the choice for each pair that has neither an edge nor a witness. Returns whether there is any.
    ///
    /// Only a root is taken for a witness: it is in the model for good, and the check is due again if it joins a class.
    pub(super) fn schedule_inclusions(&mut self) -> bool {
        if self.program.subclass_role.is_none() {
            return false;
        }
        let (mut tasks, first) = (Vec::new(), self.first_links());
        for lower in self.doubtful_links() {
            let class = self.program.links[lower as usize].class;
            let members = self.graph.edges(self.link_node(lower)).filter(|edge| edge.role == Role::MEMBER_OF.inverse());
            let roots = members.map(|edge| edge.to).filter(|&member| self.is_root(member));
            let shared: Vec<_> = match (roots.clone().next(), self.sets.comparison(class, Atom::BOTTOM)) {
                (Some(member), _) => self.unrelated_sets(member, lower, &first),
                (None, Some(_)) => first.iter().flatten().copied().collect(),
                (None, None) => {
                    tasks.push((lower, Task::Inhabit(class)));
                    continue;
                }
            };
            let is_open = |&upper: &u32| {
                let class = self.program.links[upper as usize].class;
                !self.is_below(lower, upper) && roots.clone().all(|member| self.graph.has(member, class).is_some())
            };
            tasks.extend(shared.into_iter().filter(is_open).map(|upper| (lower, Task::Include(lower, upper))));
        }
        let is_due = !tasks.is_empty();
        tasks.into_iter().for_each(|(link, task)| self.add_task(self.link_node(link), task));
        is_due
    }

    /// Adds the edges that need no choice before any is made, since each could undo most of the choices if it were
    /// found after them. Returns whether it added any.
    ///
    /// Where a sample of many classes lacks none, so few of the others do that they are left to the choice rule.
    pub(super) fn settle_subclasses(&mut self) -> Step<bool> {
        if self.program.subclass_role.is_none() {
            return Ok(false);
        }
        let all = self.doubtful_links();
        if all.len() <= SAMPLE || self.options.tracing {
            return self.settle_above(&all);
        }
        let mut sample = all.clone();
        sample.sort_by_cached_key(|&link| scatter(link));
        let added = self.settle_above(&sample[..SAMPLE])?;
        if added {
            self.settle_above(&all)?;
        }
        Ok(added)
    }

    fn settle_above(&mut self, links: &[u32]) -> Step<bool> {
        let (mut added, first) = (false, self.first_links());
        for &lower in links {
            let (class, mut above) = (self.program.links[lower as usize].class, Vec::new());
            let is_empty = self.is_plainly_within(class, Atom::BOTTOM, |tableau, member| {
                above = tableau.unrelated_sets(member, lower, &first);
            })?;
            if is_empty {
                above = self.first_links().into_iter().flatten().collect();
            }
            for upper in above {
                let other = self.program.links[upper as usize].class;
                if !self.is_below(lower, upper) && (is_empty || self.is_plainly_within(class, other, |_, _| {})?) {
                    self.subclass_choice_rule(lower, upper)?;
                    added = true;
                }
            }
        }
        Ok(added)
    }
}
