//! The rules that need no choice and make no node. Each fact on the trail fires them once.

use smallvec::{SmallVec, smallvec};

use super::Tableau;
use super::state::{Claim, Dirty, Edge, FactId, NodeId, Premises, Step, Task};
use crate::normalize::{Atom, Clause, Flags, Restriction, RestrictionKind, Role, Source};

impl Tableau<'_> {
    #[inline]
    pub(super) fn add(&mut self, node: NodeId, atom: Atom, premises: &[FactId], source: Source) -> Step {
        if self.graph.has(node, atom).is_some() {
            return Ok(());
        }
        let fact = self.trail.record(Claim::Has(node, atom), premises, source);
        self.graph.add_atom(node, atom, fact);
        match self.graph.lacks(node, atom) {
            Some(denial) => self.trail.clash(&[fact, denial], Source::NONE),
            None if atom == Atom::BOTTOM => self.trail.clash(&[fact], Source::NONE),
            None => Ok(()),
        }
    }

    /// That an atom is lacking only prunes the search: a model takes every atom that is not derived to be false.
    pub(super) fn deny(&mut self, node: NodeId, atom: Atom, premises: &[FactId]) -> Step {
        if self.graph.lacks(node, atom).is_some() {
            return Ok(());
        }
        let denial = self.trail.record(Claim::Lacks(node, atom), premises, Source::NONE);
        self.graph.add_mark(node, atom.0, denial);
        self.graph.has(node, atom).map_or(Ok(()), |fact| self.trail.clash(&[fact, denial], Source::NONE))
    }

    pub(super) fn assert(&mut self, node: NodeId, atom: Atom, holds: bool, premises: &[FactId]) -> Step {
        if holds { self.add(node, atom, premises, Source::NONE) } else { self.deny(node, atom, premises) }
    }

    pub(super) fn connect(&mut self, from: NodeId, role: Role, to: NodeId, premises: &[FactId], source: Source) {
        if self.graph.edges_between(from, to).all(|edge| edge.role != role) {
            let fact = self.trail.record(Claim::Edge(from, role, to), premises, source);
            self.graph.add_edge(from, role, to, fact);
        }
    }

    /// The node that is this nominal. The fact that says so is added to the premises.
    pub(super) fn nominal_node(&self, nominal: Atom, premises: &mut impl Extend<FactId>) -> NodeId {
        let node = self.home(nominal);
        premises.extend(self.graph.has(node, nominal));
        node
    }

    /// Like [`Self::nominal_node`], where no premise is wanted.
    pub(super) fn home(&self, nominal: Atom) -> NodeId {
        self.graph.survivor(NodeId(self.program.position(nominal)), &mut Premises::new())
    }

    /// Whether the node was made for an individual or a literal.
    pub(super) fn is_nominal(&self, node: NodeId) -> bool {
        node.index() < self.program.nominals.len()
    }

    /// A fact that only says that an axiom was used, where a proof is wanted.
    pub(super) fn cite(&mut self, source: Source) -> Option<FactId> {
        (self.options.tracing && source != Source::NONE).then(|| self.trail.record(Claim::Other, &[], source))
    }

    pub(super) fn propagate(&mut self) -> Step {
        loop {
            while let Some((fact, claim)) = self.trail.next_to_propagate() {
                self.budget.check()?;
                match claim {
                    Claim::Has(node, atom) if self.graph.is_alive(node) => self.on_atom(node, atom, fact)?,
                    Claim::Lacks(node, atom) if self.graph.is_alive(node) => self.on_denial(node, atom, fact)?,
                    Claim::Edge(from, role, to) if self.graph.is_alive(from) && self.graph.is_alive(to) => {
                        self.on_edge(from, Edge { role, to, fact })?;
                    }
                    _ => {}
                }
            }
            if self.checks.is_empty() {
                return Ok(self.budget.check()?);
            }
            let mut checks = std::mem::take(&mut self.checks);
            checks.sort_unstable();
            checks.dedup();
            for (node, limit, fact) in checks {
                self.at_most_rule(node, limit, fact, false)?;
            }
        }
    }

    fn on_atom(&mut self, node: NodeId, atom: Atom, fact: FactId) -> Step {
        let flags = self.program.flags(atom);
        if flags.contains(Flags::NOMINAL) {
            self.nominal_rule(node, atom, fact)?;
            if !self.graph.is_alive(node) {
                return Ok(());
            }
        }
        self.touch(node);
        self.conjunction_rule(node, atom, fact, flags)?;
        self.apply_cached_labels(node, atom, true)?;
        self.nogood_rule(fact)?;
        self.inclusion_rule(node, atom, fact)?;
        if flags.intersects(Flags::UNIVERSAL | Flags::COUNTED) {
            for position in 0..self.graph.node(node).edges.len() {
                let edge = self.graph.node(node).edges[position];
                if !self.graph.is_alive(edge.to) {
                    continue;
                }
                self.universal_rule(atom, fact, edge)?;
                if flags.contains(Flags::COUNTED) {
                    self.recount(edge.to, edge.role.inverse(), Some(atom));
                }
            }
        }
        if flags.intersects(Flags::AT_MOST | Flags::VALUE_OR_LOOP | Flags::MEMBERSHIP) {
            for (id, restriction) in self.program.restrictions(atom) {
                match restriction.kind {
                    RestrictionKind::Value | RestrictionKind::Loop => self.value_rule(node, restriction, fact),
                    RestrictionKind::AtMost(_) => self.checks.push((node, id, Some(fact))),
                    _ => {}
                }
            }
        }
        if flags.contains(Flags::MATCHED) && !self.graph.is_tree(node) && self.is_matchable(node) {
            self.cursor.dirty |= Dirty::RULES;
        }
        if flags.contains(Flags::DATUM) { self.on_datum(node, atom, fact) } else { Ok(()) }
    }

    fn on_denial(&mut self, node: NodeId, atom: Atom, fact: FactId) -> Step {
        for &clause in self.program.clauses.disjunctions(atom) {
            if self.program.clause(clause).body.iter().all(|&atom| self.graph.has(node, atom).is_some()) {
                self.narrow(node, clause)?;
            }
        }
        self.apply_cached_labels(node, atom, false)?;
        self.nogood_rule(fact)
    }

    /// The o-rule.
    ///
    /// ```text
    /// x : {o}    y : {o}
    /// ------------------
    ///       x ≈ y
    /// ```
    fn nominal_rule(&mut self, node: NodeId, nominal: Atom, fact: FactId) -> Step {
        let mut premises: Premises = smallvec![fact];
        let home = self.nominal_node(nominal, &mut premises);
        self.merge(node, home, &premises, Source::NONE)
    }

    /// The ⊓-rule and lazy unfolding, which over clauses are hyperresolution. With several heads the conclusion is left
    /// to the ⊔-rule.
    ///
    /// ```text
    /// x : A₁  …  x : Aₙ    A₁ ⊓ … ⊓ Aₙ ⊑ B
    /// ------------------------------------
    ///                x : B
    /// ```
    #[inline]
    fn conjunction_rule(&mut self, node: NodeId, atom: Atom, fact: FactId, flags: Flags) -> Step {
        let program = self.program;
        for &(implied, source) in program.units(atom) {
            self.add(node, implied, &[fact], source)?;
        }
        if !flags.contains(Flags::CLAUSE) {
            return Ok(());
        }
        let (graph, mut triggered) = (&self.graph, std::mem::take(&mut self.triggered));
        let label = graph.atoms(node).map(|(atom, _)| atom);
        program.clauses.triggered(atom, label, |other| graph.has(node, other).is_some(), &mut triggered);
        let outcome = triggered.drain(..).try_for_each(|clause| self.fire(node, clause));
        self.triggered = triggered;
        outcome
    }

    /// The value rule and the Self-rule.
    ///
    /// ```text
    /// x : A    A ⊑ ∃r.{o}    y : {o}        x : A    A ⊑ ∃r.Self
    /// ------------------------------        --------------------
    ///            r(x, y)                           r(x, x)
    /// ```
    fn value_rule(&mut self, node: NodeId, restriction: &Restriction, fact: FactId) {
        let mut premises: Premises = smallvec![fact];
        let is_loop = restriction.kind == RestrictionKind::Loop;
        let to = if is_loop { node } else { self.nominal_node(restriction.filler, &mut premises) };
        self.connect(node, restriction.role, to, &premises, restriction.source);
    }

    /// Whether the clause's body holds at the node, and none of its heads.
    pub(super) fn is_open(&self, node: NodeId, clause: Clause<'_>) -> bool {
        let has = |&atom: &Atom| self.graph.has(node, atom).is_some();
        clause.body.iter().all(has) && !clause.head.iter().any(has)
    }

    /// The clause's body holds at the node.
    fn fire(&mut self, node: NodeId, id: u32) -> Step {
        let clause = self.program.clause(id);
        if let [only] = *clause.head {
            if self.graph.has(node, only).is_none() {
                let premises: Premises = clause.body.iter().filter_map(|&atom| self.graph.has(node, atom)).collect();
                self.add(node, only, &premises, clause.source)?;
            }
        } else if self.narrow(node, id)?.is_some() {
            self.add_task(node, Task::Disjunction(id));
        }
        Ok(())
    }

    /// Concludes from a disjunction that has at most one way left. If there is a choice, returns the way to try.
    pub(super) fn narrow(&mut self, node: NodeId, id: u32) -> Step<Option<Atom>> {
        let clause = self.program.clause(id);
        if clause.head.iter().any(|&atom| self.graph.has(node, atom).is_some()) {
            return Ok(None);
        }
        let (mut open, mut excluded) = (None, SmallVec::<[_; 8]>::new());
        for &atom in clause.head {
            match self.why_not(node, atom) {
                Some(reason) => excluded.push(reason),
                None if open.is_some() => return Ok(open),
                None => open = Some(atom),
            }
        }
        let mut premises: Premises = clause.body.iter().filter_map(|&atom| self.graph.has(node, atom)).collect();
        for (fact, source) in excluded {
            premises.push(fact);
            premises.extend(self.cite(source));
        }
        self.add(node, open.unwrap_or(Atom::BOTTOM), &premises, clause.source).map(|()| None)
    }

    /// A fact with which the atom would clash at once, and the axiom by which.
    pub(super) fn why_not(&self, node: NodeId, atom: Atom) -> Option<(FactId, Source)> {
        let (graph, denial) = (&self.graph, self.graph.lacks(node, atom).or_else(|| self.misfit(node, atom)));
        denial.map(|fact| (fact, Source::NONE)).or_else(|| {
            let label = graph.atoms(node).map(|(own, _)| own);
            let (other, source) =
                self.program.clauses.excluder(atom, label, |other| graph.has(node, other).is_some())?;
            Some((graph.has(node, other)?, source))
        })
    }

    /// The ∀-rule. A chain's automaton is such restrictions too, so this is also the ∀₊-rule.
    ///
    /// ```text
    /// x : A    A ⊑ ∀s.B    r(x, y)    r ⊑ s
    /// -------------------------------------
    ///                 y : B
    /// ```
    #[inline]
    fn universal_rule(&mut self, atom: Atom, fact: FactId, edge: Edge) -> Step {
        let program = self.program;
        let apply = |all: &Restriction| self.add(edge.to, all.filler, &[fact, edge.fact], all.source);
        program.roles.for_each_above(edge.role, program.universals(atom), |all| all.role, apply)
    }

    fn on_edge(&mut self, from: NodeId, edge: Edge) -> Step {
        let program = self.program;
        for (node, edge) in [(from, edge), (edge.to, Edge { role: edge.role.inverse(), to: from, ..edge })] {
            for &(range, source) in program.ranges(edge.role) {
                self.add(edge.to, range, &[edge.fact], source)?;
            }
            let mut has_limits = program.limits(edge.role).next().is_some();
            for position in 0..self.graph.node(node).label.entries().len() {
                let (atom, fact) = self.graph.node(node).label.entries()[position];
                let flags = program.flags(Atom(atom));
                has_limits |= flags.contains(Flags::AT_MOST);
                if flags.contains(Flags::UNIVERSAL) {
                    self.universal_rule(Atom(atom), fact, edge)?;
                }
            }
            if has_limits {
                self.recount(node, edge.role, None);
            }
            if self.graph.is_tree(node) {
                self.touch(node);
            }
            if node == edge.to {
                program
                    .loops(edge.role)
                    .iter()
                    .try_for_each(|&atom| self.add(node, atom, &[edge.fact], Source::NONE))?;
            }
        }
        for &(other, source) in program.disjoint_roles(edge.role) {
            let beside =
                self.graph.edges_between(from, edge.to).find(|beside| program.roles.is_sub(beside.role, other));
            if let Some(beside) = beside {
                return self.trail.clash(&[edge.fact, beside.fact], source);
            }
        }
        self.schedule_checks(from, edge);
        self.subclass_edge_rule(from, edge)
    }

    fn schedule_checks(&mut self, from: NodeId, edge: Edge) {
        let (subject, object) = if edge.role.0 & 1 == 0 { (from, edge.to) } else { (edge.to, from) };
        if self.graph.node(object).is_data {
            self.on_data_edge(subject, object);
        }
        if !self.program.rules.is_empty() && self.is_matchable(subject) && self.is_matchable(object) {
            self.cursor.dirty |= Dirty::RULES;
        }
        if edge.role.0 >> 1 == Role::MEMBER_OF.0 && subject.0 < self.cursor.compared {
            self.cursor.dirty |= Dirty::SETS;
        }
    }
}
