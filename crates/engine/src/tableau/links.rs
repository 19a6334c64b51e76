//! The rules that SHIQM adds to a tableau (Motz, Rohrer and Severi, figure 9), applied only where a model needs them.
//!
//! A link `a =m A` is `A ≡ ∃instanceOf.{a}`: each member has an edge to the linked individual. `hilog` needs only the
//! ≈-rule. `set` also needs the ≉-rule, the close-rule and the cycle clash.

use rustc_hash::FxHashMap;

use super::Tableau;
use super::blocking::scatter;
use super::state::{Choice, Dirty, FactId, Kind, NodeId, Premises, Status, Step, Task};
use crate::normalize::{Atom, Flags, Role, Source};

impl Tableau<'_> {
    pub(super) fn link_node(&self, link: u32) -> NodeId {
        self.home(self.program.links[link as usize].individual)
    }

    /// By node: the first link of each linked individual.
    pub(super) fn first_links(&self) -> Vec<Option<u32>> {
        let mut first = vec![None; self.program.nominals.len()];
        (0..self.program.links.len() as u32).rev().for_each(|link| first[self.link_node(link).index()] = Some(link));
        first
    }

    /// Whether the node is in the model for good, which a tree node need not be.
    pub(super) fn is_root(&self, node: NodeId) -> bool {
        self.graph.state(node).kind <= Kind::Root && self.graph.is_alive(node)
    }

    /// The ≈-rule: equal individuals have equal members.
    ///
    /// ```text
    /// a =m A    b =m B    a ≈ b
    /// -------------------------
    ///      A ⊆ B    B ⊆ A
    /// ```
    ///
    /// For the nodes that exist, the merge does this: it moves the members' edges, and is undone with them. What is
    /// left are the elements that a closed context stands for. A context that can reach a class with such an
    /// inclusion, or with one that a `subClassOf` edge imposes, is no longer a model, and is expanded after all.
    pub(super) fn equality_rule(&mut self) {
        self.cursor.dirty -= Dirty::MERGES;
        let links = &self.program.links;
        if links.is_empty() {
            return;
        }
        let (first, known) = (self.first_links(), self.sets.merged_classes.len());
        for (link, id) in links.iter().zip(0..) {
            let other = first[self.link_node(id).index()].map_or(link.class, |first| links[first as usize].class);
            if other != link.class {
                self.sets.merged_classes.extend([link.class, other]);
            }
        }
        self.sets.distrust_subclasses();
        if self.sets.merged_classes.len() > known {
            self.sets.distrusted = self.saturation.affected_by(&self.sets.merged_classes);
            self.sets.context_members.clear();
        }
        for node in self.graph.node_ids() {
            if self.graph.state(node).status == Status::Saturated
                && !self.graph.state(node).context.is_some_and(|seed| self.is_trusted(seed))
            {
                self.agenda.enqueue(node);
            }
        }
    }

    /// What links ask of the model as a whole. It stays due until nothing is left to schedule, and is due again when a
    /// root that it relied on is merged or joins a linked class.
    pub(super) fn check_links(&mut self) -> Step {
        let program = self.program;
        if !program.links.is_empty() && (program.sets || program.subclass_role.is_some()) {
            if program.sets {
                let first = self.first_links();
                self.cycle_clash(&first)?;
                if self.schedule_comparisons(&first) {
                    return Ok(());
                }
            }
            if self.schedule_inclusions() {
                return Ok(());
            }
            self.cursor.compared = self.graph.next_node().0;
        }
        self.cursor.dirty -= Dirty::SETS;
        Ok(())
    }

    /// The cycle clash: sets are well founded.
    ///
    /// ```text
    /// a₁ =m A₁  …  aₙ =m Aₙ    a₁ : A₂    a₂ : A₃  …  aₙ : A₁
    /// -------------------------------------------------------
    ///                            ⊥
    /// ```
    fn cycle_clash(&mut self, first: &[Option<u32>]) -> Step {
        self.membership_cycle(first).map_or(Ok(()), |cycle| self.trail.clash(&cycle, Source::NONE))
    }

    /// The edges of a cycle `a₁ ∈ a₂ ∈ … ∈ a₁`.
    fn membership_cycle(&self, links: &[Option<u32>]) -> Option<Vec<FactId>> {
        const DONE: u32 = u32::MAX;
        // Each node's position on the path plus one, while it is there.
        let mut depths = vec![0; links.len()];
        let sets_of = |node| self.graph.node(node).edges.iter().filter(|edge| edge.role == Role::MEMBER_OF);
        let mut path = Vec::new();
        for start in (0..links.len()).filter(|&node| links[node].is_some()) {
            if depths[start] == 0 {
                depths[start] = 1;
                path.push((start, sets_of(NodeId(start as u32)), None));
            }
            while let Some((node, edges, _)) = path.last_mut() {
                let Some(edge) = edges.find(|edge| self.graph.is_alive(edge.to) && depths[edge.to.index()] != DONE)
                else {
                    depths[*node] = DONE;
                    path.pop();
                    continue;
                };
                if depths[edge.to.index()] > 0 {
                    let back = path[depths[edge.to.index()] as usize..].iter().filter_map(|step| step.2);
                    return Some(back.chain([edge.fact]).collect());
                }
                path.push((edge.to.index(), sets_of(edge.to), Some(edge.fact)));
                depths[edge.to.index()] = path.len() as u32;
            }
        }
        None
    }

    /// Merges the sets that are plainly equal, and relates those that are plainly included, before any choice is made.
    /// Found after them, each such merge could undo most of the choices. It only anticipates [`Self::check_links`].
    pub(super) fn settle_links(&mut self) -> Step {
        let program = self.program;
        let mut changed = !program.links.is_empty() && (program.sets || program.subclass_role.is_some());
        while std::mem::take(&mut changed) {
            self.equality_rule();
            let alike = if program.sets { self.alike_links(&self.first_links()).concat() } else { Vec::new() };
            for (first, second) in alike {
                let [a, b] = [first, second].map(|link| program.links[link as usize].class);
                if self.is_plainly_within(a, b, |_, _| {})? && self.is_plainly_within(b, a, |_, _| {})? {
                    self.close_rule(first, second)?;
                    changed = true;
                }
            }
            changed = changed || self.settle_subclasses()?;
            self.settle()?;
        }
        Ok(())
    }

    /// Whether a witness against the inclusion fails without a choice. If it does not, `inspect` sees it before it is
    /// taken back. Only for use before the first choice, when every comparison on record is an inclusion.
    pub(super) fn is_plainly_within(
        &mut self,
        sub: Atom,
        sup: Atom,
        inspect: impl FnOnce(&Self, NodeId),
    ) -> Step<bool> {
        Ok(self.sets.comparison(sub, sup).is_some()
            || self.refutes(Choice::Witness(sub, sup), |tableau, chosen| {
                let witness = tableau.graph.next_node();
                tableau.inequality_rule(sub, sup, chosen)?;
                tableau.propagate()?;
                if tableau.graph.is_alive(witness) {
                    tableau.at_least_rule(witness)?;
                    tableau.propagate()?;
                }
                inspect(tableau, tableau.graph.survivor(witness, &mut Premises::new()));
                Ok(())
            })?)
    }

    /// Finds, by hashing their members, the linked individuals that nothing tells apart: for each group, a chain of pairs.
    ///
    /// Different hashes show a root or a trusted context that is in one class and not in the other, which is a witness
    /// as good as the ≉-rule's. That holds once the graph is complete and the ≈-rule has seen every merge.
    fn alike_links(&mut self, first: &[Option<u32>]) -> Vec<Vec<(u32, u32)>> {
        if self.sets.context_members.is_empty() {
            self.sets.context_members = self.context_members();
        }
        let mut hashes: Vec<_> =
            self.program.links.iter().map(|link| self.sets.context_members[link.class.index()]).collect();
        for member in self.graph.node_ids().filter(|&node| self.is_root(node)) {
            let sets = self.graph.node(member).edges.iter().filter(|edge| edge.role == Role::MEMBER_OF);
            for link in sets.filter_map(|edge| first[edge.to.index()]) {
                hashes[link as usize] = hashes[link as usize].wrapping_add(scatter(member.0));
            }
        }
        let mut seen = FxHashMap::with_capacity_and_hasher(hashes.len(), Default::default());
        let mut alike: Vec<_> = first
            .iter()
            .flatten()
            .filter_map(|&link| Some((seen.insert(hashes[link as usize], link)?, link)))
            .collect();
        alike.sort_by_key(|&(link, _)| hashes[link as usize]);
        alike.chunk_by(|a, b| hashes[a.0 as usize] == hashes[b.0 as usize]).map(<[_]>::to_vec).collect()
    }

    /// Returns whether there was anything to compare.
    fn schedule_comparisons(&mut self, first: &[Option<u32>]) -> bool {
        let alike = self.alike_links(first);
        for pairs in &alike {
            // One member of its own tells a class from all the others at once.
            let links = pairs.iter().map(|pair| pair.1).chain([pairs[0].0]).filter(|_| pairs.len() > 1);
            let untried = |&link: &u32| {
                let class = self.program.links[link as usize].class;
                self.sets.comparison(class, Atom::BOTTOM).is_none()
                    && !self.saturation.class(class).is_some_and(|context| self.is_trusted(context))
            };
            let inhabit = |link: u32| (link, Task::Inhabit(self.program.links[link as usize].class));
            let mut tasks: Vec<_> = links.filter(untried).map(inhabit).collect();
            if tasks.is_empty() {
                tasks.extend(pairs.iter().map(|&(first, second)| (first, Task::Separate(first, second))));
            }
            tasks.into_iter().for_each(|(link, task)| self.add_task(self.link_node(link), task));
        }
        !alike.is_empty()
    }

    /// A trusted context can be laid beside the model. That gives its class and that class's subsumers one more member.
    fn context_members(&self) -> Vec<u64> {
        let mut hashes = vec![0u64; self.program.atom_count()];
        let mut last_member = vec![Atom::BOTTOM; self.program.atom_count()];
        for class in (0..self.program.atom_count() as u32).map(Atom) {
            let is_linked = |atom: Atom| self.program.flags(atom).contains(Flags::LINKED_CLASS);
            let context = self.saturation.class(class).filter(|&context| is_linked(class) && self.is_trusted(context));
            for atom in context.into_iter().flat_map(|context| self.saturation.label(context)) {
                if std::mem::replace(&mut last_member[atom.index()], class) != class {
                    hashes[atom.index()] = hashes[atom.index()].wrapping_add(scatter(!class.0));
                }
            }
        }
        hashes
    }

    /// The ≉-rule: different sets have different members. The close-rule chooses which class has the extra one.
    ///
    /// ```text
    /// a =m A    b =m B    a ≉ b
    /// -----------------------------------
    /// z : A ⊓ ¬B    |    z : B ⊓ ¬A          z a new root
    /// ```
    pub(super) fn inequality_rule(&mut self, inside: Atom, outside: Atom, chosen: FactId) -> Step {
        self.sets.compare(inside, outside, false, chosen);
        let (witness, premises) = (self.graph.add_node(Kind::Root, false), &[chosen]);
        self.assert(witness, Atom::TOP, true, premises)?;
        self.assert(witness, inside, true, premises)?;
        self.assert(witness, outside, false, premises)
    }

    /// The close-rule: two linked individuals are different or equal.
    ///
    /// ```text
    ///  a =m A    b =m B
    /// -------------------
    /// a ≉ b    |    a ≈ b
    /// ```
    ///
    /// The first case is the ≉-rule's two, and needs no mark: merging the two later would put the witness in both
    /// classes. The second rests on the two inclusions that remain when both witnesses have failed.
    pub(super) fn close_rule(&mut self, first: u32, second: u32) -> Step {
        let [a, b] = [first, second].map(|link| self.program.links[link as usize]);
        let mut premises = Premises::new();
        let nodes = [a, b].map(|link| self.nominal_node(link.individual, &mut premises));
        if nodes[0] == nodes[1] {
            return Ok(());
        }
        for classes in [(a.class, b.class), (b.class, a.class)] {
            match self.sets.comparison(classes.0, classes.1) {
                None => return self.choose(Choice::Witness(classes.0, classes.1)),
                Some(None) => return Ok(()),
                Some(Some(subset)) => premises.push(subset),
            }
        }
        premises.extend(self.cite(b.source));
        self.merge(nodes[0], nodes[1], &premises, a.source)
    }
}
