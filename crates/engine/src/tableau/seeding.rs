//! Taking over what the saturation derived. A node that has a context's core has that context's whole label, so it need
//! not wait for its successors to learn what they imply, and it is blocked before it has made any.

use super::Tableau;
use super::state::{FactId, NodeId, Premises, Status, Step};
use crate::normalize::{Atom, Role, Source};
use crate::saturation::ContextId;

impl Tableau<'_> {
    /// A proof from the axioms cannot cite the saturation, so when tracing the label is only guessed, and later.
    pub(super) fn seed(&mut self, node: NodeId, context: ContextId, premises: &[FactId]) -> Step {
        self.graph.update(node).context = Some(context);
        if self.options.tracing {
            return Ok(());
        }
        self.saturation.label(context).try_for_each(|atom| self.add(node, atom, premises, Source::NONE))
    }

    /// Looks among the classes of a root, or the successors of the parent's context, for a richer context than the node
    /// has. Returns whether that added anything.
    pub(super) fn reseed(&mut self, node: NodeId) -> Step<bool> {
        let (saturation, graph) = (self.saturation, &self.graph);
        let parent = graph.parent(node).and_then(|parent| graph.state(parent).context);
        let successors = parent.iter().flat_map(|&parent| saturation.successors(parent));
        let classes =
            graph.atoms(node).take_while(|_| !graph.is_tree(node)).filter_map(|(atom, _)| saturation.class(atom));
        let size = graph.state(node).context.map_or(0, |context| saturation.size(context));
        let fits = |&context: &ContextId| {
            saturation.size(context) > size
                && saturation.core(context).is_some_and(|mut core| core.all(|atom| graph.has(node, atom).is_some()))
        };
        let richest = successors.chain(classes).filter(fits).max_by_key(|&context| saturation.size(context));
        let Some(context) = richest.filter(|_| !self.options.tracing) else { return Ok(false) };
        let premises: Premises =
            saturation.core(context).into_iter().flatten().filter_map(|atom| graph.has(node, atom)).collect();
        let before = self.trail.len();
        self.seed(node, context, &premises)?;
        Ok(self.trail.len() > before)
    }

    /// Completions lean on individuals as the saturation knew them. Once one of those says more of the edges that point
    /// at it, or counts them, the nodes that completions stood for are expanded after all. Returns whether that is so now.
    pub(super) fn distrust_completions(&mut self) -> bool {
        let (program, saturation) = (self.program, self.saturation);
        let is_broken = |(nominal, role, context): (Atom, Role, ContextId)| {
            let node = self.home(nominal);
            let is_news = |(atom, _)| {
                program.universals(atom).iter().any(|all| program.roles.is_sub(role.inverse(), all.role))
                    && !saturation.label(context).any(|known| known == atom)
            };
            self.limits(node, role.inverse()).next().is_some() || self.graph.atoms(node).any(is_news)
        };
        if self.cursor.distrusts_completions || !saturation.anchors().any(is_broken) {
            return false;
        }
        self.cursor.distrusts_completions = true;
        for node in self.graph.node_ids() {
            if self.graph.state(node).status == Status::Saturated {
                self.agenda.enqueue(node);
            }
        }
        true
    }

    /// Whether the context is a model of itself, given the merges of links so far.
    pub(super) fn is_trusted(&self, context: ContextId) -> bool {
        self.saturation.is_closed(context) && !self.sets.distrusted.contains(context.index())
    }
}
