//! The order of work: first all that needs no choice, then one node at a time, then the checks of the whole model.

use metaowl_model::budget::Stop;

use super::Tableau;
use super::backjump::Verdict;
use super::restarts::Restarts;
use super::state::{Dirty, Kind, NodeId, Priority, Step, Task};
use crate::normalize::{Atom, Source};

/// This many watchers of one node are too many to visit at each of its changes.
const MANY_WATCHERS: usize = 64;

impl Tableau<'_> {
    /// Builds the first model, if there is one.
    pub fn start(&mut self) -> Result<bool, Stop> {
        let seeded = self.seed_individuals().and_then(|()| self.settle()).and_then(|()| self.settle_links());
        self.search(seeded, 0).map(|verdict| verdict == Verdict::Model)
    }

    fn seed_individuals(&mut self) -> Step {
        // Growing would need the old and the new copy at once, while room that is never used takes no memory.
        let nodes = self.program.nominals.len() + 1;
        self.graph.reserve(nodes);
        self.trail.reserve(nodes);
        self.agenda.reserve(nodes);
        let _ = self.choices.frames.try_reserve(8 * nodes);
        // A nominal's node has the nominal's position. One more keeps the domain from being empty.
        for &nominal in self.program.nominals.iter().chain([&Atom::TOP]) {
            let is_data = self.program.data.contains_key(&nominal);
            let node = self.graph.add_node(if nominal == Atom::TOP { Kind::Root } else { Kind::Nominal }, is_data);
            self.add(node, nominal, &[], self.program.statements.get(&nominal).copied().unwrap_or(Source::NONE))?;
            self.add(node, if is_data { Atom::DATA } else { Atom::TOP }, &[], Source::NONE)?;
        }
        self.cursor.dirty = Dirty::all();
        self.seed_subclasses()
    }

    /// Derives what the individuals need no choice for, and makes that the ground to start over from.
    pub(super) fn settle(&mut self) -> Step {
        self.graph.is_logging = false;
        let mut changed = true;
        while changed {
            self.propagate()?;
            changed = self.apply_rules()?;
            for node in (0..self.program.nominals.len() as u32).map(NodeId) {
                self.propagate()?;
                changed |= self.graph.is_alive(node) && self.at_least_rule(node)?;
            }
        }
        self.graph.is_logging = true;
        self.landmarks.ground = self.mark();
        Ok(())
    }

    /// Works until the graph is a model, or a clash rests on nothing above the lowest `floor` choices.
    pub(super) fn search(&mut self, mut outcome: Step, floor: usize) -> Result<Verdict, Stop> {
        let mut restarts = Restarts::new(self.options.learning);
        self.learning.nogoods.offer_again();
        loop {
            match outcome.and_then(|()| self.complete()) {
                Ok(()) if self.patience == Some(0) => return Ok(Verdict::Abandoned),
                Ok(()) => {
                    self.landmarks.model = self.landmarks.model.or(Some(self.mark()));
                    #[cfg(debug_assertions)]
                    self.audit();
                    return Ok(Verdict::Model);
                }
                Err(halt) => halt.into_clash()?,
            }
            let (reached, learnt) = (self.trail.len(), self.learn_nogood(floor));
            let is_learnt = learnt.is_some();
            outcome = match learnt.map_or_else(|| self.backjump(floor), Ok) {
                Ok(reversal) => reversal,
                Err(verdict) => return Ok(verdict),
            };
            let undone = reached.saturating_sub(self.trail.len());
            self.spend(undone);
            if self.patience == Some(0) {
                return Ok(Verdict::Abandoned);
            }
            restarts.count(is_learnt, undone);
            if let (Ok(()), Some(first)) = (&outcome, self.choices.frames.get(floor))
                && restarts.is_due(self.trail.len() - first.before.facts)
            {
                let counts = self.options.arithmetic && restarts.so_far().is_power_of_two();
                outcome =
                    self.restart(floor, is_learnt).and_then(|()| if counts { self.pigeonhole_clash() } else { Ok(()) });
            }
        }
    }

    /// Counts facts that were undone, or edges that were counted again, against an optional search.
    pub(super) fn spend(&mut self, work: usize) {
        self.patience = self.patience.map(|left| left.saturating_sub(work));
    }

    fn complete(&mut self) -> Step {
        while self.patience != Some(0) {
            self.propagate()?;
            if let Some(choice) = self.most_active_choice() {
                self.choose(choice)?;
            } else if let Some(node) = self.agenda.current() {
                if self.visit(node)? {
                    self.agenda.end_visit();
                }
            } else if !self.check_whole_model()? {
                break;
            }
        }
        Ok(())
    }

    /// Runs one of the checks that need all local work to be done. Returns whether any was due.
    fn check_whole_model(&mut self) -> Step<bool> {
        match self.cursor.dirty.iter().next() {
            Some(Dirty::VALUES) => self.compare_all_values()?,
            Some(Dirty::RULES) => drop(self.apply_rules()?),
            Some(Dirty::MERGES) => self.equality_rule(),
            Some(_) => self.check_links()?,
            None => return Ok(self.vast_at_least_rule()? || self.distrust_completions()),
        }
        Ok(true)
    }

    pub(super) fn add_task(&mut self, node: NodeId, task: Task) {
        self.graph.add_task(node, task);
        self.agenda.enqueue(node);
    }

    /// Has the node, and those whose being blocked depends on it, visited again.
    #[inline]
    pub(super) fn touch(&mut self, node: NodeId) {
        self.notify(node);
        self.agenda.enqueue(node);
    }

    #[inline]
    pub(super) fn notify(&mut self, node: NodeId) {
        let watchers = self.graph.take_watchers(node);
        if watchers.len() < MANY_WATCHERS {
            return watchers.iter().for_each(|&watcher| self.agenda.enqueue(watcher));
        }
        // So many wait for all other work, or they would move from one changing blocker to the next. The earliest goes
        // first, since only that one can block the rest.
        let mut watchers = watchers.to_vec();
        watchers.sort_unstable_by_key(|&node| std::cmp::Reverse((self.graph.state(node).visited, node)));
        watchers.dedup();
        watchers.into_iter().for_each(|node| self.agenda.schedule(node, Priority::Postponed));
    }
}
