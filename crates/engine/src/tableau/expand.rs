//! Visiting a node: making its successors, then its choices.

use super::Tableau;
use super::counting::weight;
use super::state::{Birth, Choice, FactId, Kind, NodeId, Premises, Status, Step, Task};
use crate::normalize::{Atom, Flags, Restriction, RestrictionKind};

/// With more tasks than this still to serve, a root lets its new successors go first.
const MANY_TASKS: usize = 8;

impl Tableau<'_> {
    /// Takes one step, after which propagation is due. Returns whether the node is done for now.
    pub(super) fn visit(&mut self, node: NodeId) -> Step<bool> {
        if matches!(self.graph.state(node).status, Status::IndirectlyBlocked | Status::Merged(..) | Status::Pruned) {
            return Ok(true);
        }
        if !self.agenda.is_unblocked() && self.graph.is_tree(node) {
            if self.graph.state(node).visited.is_none() {
                if self.shortage_clash(node)? {
                    return Ok(false);
                }
                self.cursor.visits += 1;
                self.graph.update(node).visited = std::num::NonZeroU32::new(self.cursor.visits);
            }
            if !self.graph.node(node).is_data && self.reseed(node)? {
                return Ok(false);
            }
            if !self.graph.node(node).is_data && self.try_blocking(node)? {
                return Ok(self.graph.state(node).status != Status::Active);
            }
        }
        self.agenda.set_unblocked();
        let unwanted = self.undecided_unwanted(node);
        if unwanted.is_some() || self.unwanted.contains_key(&node) && !self.is_observed(node) {
            if self.is_near_crowd(node) {
                self.unwanted.remove(&node);
                self.agenda.enqueue(node);
                return Ok(true);
            }
            return match unwanted.filter(|_| self.is_observed(node)) {
                Some(atom) => self.choose(Choice::Atom(node, atom, false)).map(|()| false),
                None => self.observe(node).map(|()| false),
            };
        }
        if self.at_least_rule(node)? {
            // A clash among the successors of a root's choice would undo the many choices after it, so they go first.
            let served = self.graph.state(node).served as usize;
            let waits =
                !self.graph.is_tree(node) && served > 0 && self.graph.node(node).tasks.len() > served + MANY_TASKS;
            if waits {
                self.agenda.enqueue(node);
            }
            return Ok(waits);
        }
        while let Some(task) = self.graph.next_task(node) {
            let before = self.trail.len();
            self.serve(node, task)?;
            if self.trail.len() > before {
                return Ok(false);
            }
            self.graph.finish_task(node);
        }
        Ok(true)
    }

    /// Adds a fact unless the task is done.
    fn serve(&mut self, node: NodeId, task: Task) -> Step {
        match task {
            Task::Disjunction(clause) => self.disjunction_rule(node, clause),
            Task::Limit(limit, fact) => self.at_most_rule(node, limit, fact, true),
            Task::Values => self.compare_successor_values(node),
            Task::Inhabit(class) if self.sets.comparison(class, Atom::BOTTOM).is_some() => Ok(()),
            Task::Inhabit(class) => self.choose(Choice::Witness(class, Atom::BOTTOM)),
            Task::Separate(first, second) => self.close_rule(first, second),
            Task::Include(lower, upper) => self.subclass_choice_rule(lower, upper),
            Task::Compare(other) => {
                let other = self.graph.survivor(other, &mut Vec::new());
                let is_open = other != node && self.graph.is_alive(other) && self.apartness(node, other).is_none();
                if is_open { self.choose(Choice::Same(node, other, false)) } else { Ok(()) }
            }
        }
    }

    /// The ⊔-rule, with semantic branching: a way that fails is denied in the others. The normal form has a disjunction
    /// for each counted class, so this is also the choose-rule.
    ///
    /// ```text
    /// x : A₁  …  x : Aₙ    A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ
    /// ----------------------------------------------
    ///            x : Bᵢ    |    x : ¬Bᵢ
    /// ```
    fn disjunction_rule(&mut self, node: NodeId, clause: u32) -> Step {
        let Some(first) = self.narrow(node, clause)? else { return Ok(()) };
        let way = self.likeliest_way(node, clause).unwrap_or(first);
        if self.program.flags(way).contains(Flags::NOMINAL) && self.graph.state(node).copies == 1 {
            let mut premises = Premises::new();
            let individual = self.nominal_node(way, &mut premises);
            if let Some(facts) = self.shared_inequality(node, individual).filter(|_| individual != node) {
                premises.extend(facts);
                return self.deny(node, way, &premises);
            }
        }
        self.charge(self.program.clause(clause).source);
        let before = self.mark();
        self.choose(Choice::Atom(node, way, true))?;
        if self.graph.state(node).kind != Kind::Nominal {
            return Ok(());
        }
        // Merging individuals sets off more merges, and makes each pair of them a possible equality. So another way is
        // tried first, if this one counts too many of them.
        self.probe = Some(false);
        let outcome = self.propagate();
        if self.probe.take() == Some(false) || outcome.is_err() {
            return outcome;
        }
        self.rollback(before);
        let mut ways = self.program.clause(clause).head.iter().copied();
        let other = ways.find(|&other| other != way && self.why_not(node, other).is_none());
        self.choose(Choice::Atom(node, other.unwrap_or(way), true))
    }

    /// The ≥-rule, of which the ∃-rule is the case of 1, for the node's new atoms. Returns whether it applied.
    ///
    /// ```text
    /// x : A    A ⊑ ≥n r.B    x is not blocked, and has no n safe r-neighbours in B that differ
    /// ----------------------------------------------------------------------------------------
    ///               r(x, yᵢ)    yᵢ : B    yᵢ ≉ yⱼ        y₁, …, yₙ new
    /// ```
    ///
    /// One *proxy* node stands for all the `yᵢ` until something tells them apart.
    pub(super) fn at_least_rule(&mut self, node: NodeId) -> Step<bool> {
        let new = self.graph.take_ungenerated(node);
        let (program, first) = (self.program, self.graph.next_node());
        for position in new {
            let (atom, fact) = self.graph.node(node).label.entries()[position];
            if !program.flags(Atom(atom)).contains(Flags::AT_LEAST) {
                continue;
            }
            for (id, restriction) in program.restrictions(Atom(atom)) {
                match restriction.kind {
                    _ if self.is_vast(node, restriction) => self.cursor.has_vast_count = true,
                    RestrictionKind::AtLeast(count) if !self.has_successors(node, id, count) => {
                        self.add_successors(node, id, count, fact)?;
                    }
                    _ => {}
                }
            }
        }
        let made_any = self.graph.next_node() > first;
        if made_any && !self.graph.is_tree(node) {
            self.reseed(node)?;
        }
        Ok(made_any)
    }

    fn has_successors(&self, node: NodeId, id: u32, count: u32) -> bool {
        let restriction = &self.program.restrictions[id as usize];
        if count == 1 {
            return self.qualifying(node, restriction).any(|found| !self.is_stranger(node, found.node));
        }
        let candidates = self.safe_neighbours(node, restriction);
        if weight(&candidates) < count.into() {
            return false;
        }
        // Those that it made before must be recognised, or merging them and making them anew could go on for ever.
        let mut births = self.graph.node(node).edges.iter().filter_map(|edge| self.graph.node(edge.to).birth);
        let inequality =
            births.rfind(|birth| (birth.parent, birth.restriction) == (node, id)).and_then(|birth| birth.inequality);
        let made = candidates
            .iter()
            .filter(|found| inequality.is_some_and(|t| self.graph.node(found.node).marks.get(t).is_some()));
        if made.map(|found| u64::from(found.copies)).sum::<u64>() >= count.into() {
            return true;
        }
        let (different, _) = self.clique(candidates.iter().map(|found| found.node), count as usize);
        different.iter().map(|&other| self.alike(other)).sum::<u64>() >= count.into()
    }

    pub(super) fn add_successors(&mut self, parent: NodeId, restriction: u32, count: u32, fact: FactId) -> Step {
        let depth = self.graph.node(parent).birth.map_or(1, |birth| birth.depth + 1);
        let inequality = (count > 1).then(|| self.new_inequality());
        self.add_successor(Birth { parent, restriction, fact, inequality, depth }, count)
    }

    /// The new node starts with all that the saturation derived for it.
    fn add_successor(&mut self, birth: Birth, copies: u32) -> Step {
        let Restriction { role, filler, source, .. } = self.program.restrictions[birth.restriction as usize];
        self.charge(source);
        let is_data = self.program.roles.is_data(role);
        let node = self.graph.add_child(birth, copies, is_data);
        self.hasten(node);
        let premises: [FactId; 1] = [birth.fact];
        self.add(node, if is_data { Atom::DATA } else { Atom::TOP }, &premises, source)?;
        self.add(node, filler, &premises, source)?;
        self.connect(birth.parent, role, node, &premises, source);
        if let Some(inequality) = birth.inequality {
            self.join_inequality(node, inequality, &premises, source)?;
        }
        self.saturation.seed(birth.restriction).map_or(Ok(()), |context| self.seed(node, context, &premises))
    }

    /// Lets the node stand for one successor only. Its other copies become up to `nodes` new ones.
    pub(super) fn split(&mut self, node: NodeId, nodes: u32) -> Step {
        let others = self.graph.state(node).copies - 1;
        if let Some(birth) = self.graph.node(node).birth.filter(|_| others > 0) {
            self.graph.update(node).copies = 1;
            let singles = nodes.clamp(1, others) - 1;
            for _ in 0..singles {
                self.budget.check()?;
                self.add_successor(birth, 1)?;
            }
            self.add_successor(birth, others - singles)?;
        }
        Ok(())
    }
}
