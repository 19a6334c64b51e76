//! The nodes to visit. The newest work goes first, which keeps a choice close to the clashes that it causes.

use super::ids::NodeId;

#[derive(Clone, Copy)]
pub enum Priority {
    Urgent,
    Normal,
    Postponed,
}

#[derive(Clone, Copy, Default)]
pub struct AgendaMark {
    entries: u32,
    place: Place,
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// One past the top entry of the stack for each priority.
    tops: [u32; 3],
    current: Option<NodeId>,
    is_unblocked: bool,
}

#[derive(Clone, Default)]
pub struct Agenda {
    /// Stacks as linked lists, so that popping destroys nothing.
    entries: Vec<(NodeId, u32)>,
    place: Place,
    /// By node: one more than the round in which it was last enqueued. A round lasts until the next visit.
    queued_in: Vec<u32>,
    round: u32,
}

impl Agenda {
    pub fn reserve(&mut self, nodes: usize) {
        let _ = self.entries.try_reserve(16 * nodes);
    }

    /// Puts the node on top, even if it is also further down.
    #[inline]
    pub fn enqueue(&mut self, node: NodeId) {
        if node.index() >= self.queued_in.len() {
            self.queued_in.resize(node.index() + 1, 0);
        }
        if std::mem::replace(&mut self.queued_in[node.index()], self.round + 1) != self.round + 1 {
            self.schedule(node, Priority::Normal);
        }
    }

    #[inline]
    pub fn schedule(&mut self, node: NodeId, priority: Priority) {
        let top = &mut self.place.tops[priority as usize];
        self.entries.push((node, *top));
        *top = self.entries.len() as u32;
    }

    /// Lets every node be enqueued again.
    pub fn next_round(&mut self) {
        self.round += 1;
        if self.round == u32::MAX {
            (self.round, self.queued_in) = Default::default();
        }
    }

    /// The node being visited, or else the next.
    pub fn current(&mut self) -> Option<NodeId> {
        if self.place.current.is_none() {
            let top = self.place.tops.iter_mut().find(|top| **top > 0)?;
            let (node, below) = self.entries[*top as usize - 1];
            *top = below;
            (self.place.current, self.place.is_unblocked) = (Some(node), false);
            self.next_round();
        }
        self.place.current
    }

    /// Whether this visit has found its node not to be blocked.
    pub fn is_unblocked(&self) -> bool {
        self.place.is_unblocked
    }

    pub fn set_unblocked(&mut self) {
        self.place.is_unblocked = true;
    }

    pub fn end_visit(&mut self) {
        self.place.current = None;
    }

    pub fn mark(&self) -> AgendaMark {
        AgendaMark { entries: self.entries.len() as u32, place: self.place }
    }

    pub fn rollback(&mut self, mark: AgendaMark) {
        self.entries.truncate(mark.entries as usize);
        self.place = mark.place;
        self.next_round();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn visits(agenda: &mut Agenda) -> Vec<u32> {
        std::iter::from_fn(|| agenda.current().map(|node| node.0).inspect(|_| agenda.end_visit())).collect()
    }

    #[test]
    fn a_rollback_brings_back_the_visits_that_were_due() {
        let mut agenda = Agenda::default();
        agenda.schedule(NodeId(9), Priority::Postponed);
        agenda.schedule(NodeId(7), Priority::Urgent);
        [1, 2, 1].into_iter().for_each(|node| agenda.enqueue(NodeId(node)));
        let mark = agenda.mark();
        agenda.enqueue(NodeId(3));
        assert_eq!(visits(&mut agenda), [7, 3, 2, 1, 9]);
        agenda.enqueue(NodeId(4));
        agenda.rollback(mark);
        agenda.enqueue(NodeId(4));
        assert_eq!(visits(&mut agenda), [7, 4, 2, 1, 9]);
    }
}
