//! Reading the model at hand. What it lacks is not entailed, and what it has without any choice is.

use metaowl_model::datatypes::Value;

use super::Tableau;
use super::questions::Witness;
use super::state::{Basis, FactId, NodeId, Premises, Status};
use crate::normalize::{Atom, Flags, Role};

/// The other end of an individual's edge.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Neighbour {
    /// An individual, or a literal of unknown value.
    Nominal(Atom),
    Value(Value),
}

impl Tableau<'_> {
    /// The individual as the subject of no test.
    pub fn individual(&self, nominal: Atom) -> Witness {
        Witness { node: NodeId(self.program.position(nominal)), basis: Basis::CERTAIN }
    }

    /// The roots of the model, if there is one, that are no individuals and show all their classes.
    pub fn witnesses(&self) -> impl Iterator<Item = Witness> {
        let is_witness = |&node: &NodeId| !self.is_nominal(node) && self.is_root(node) && self.is_observed(node);
        let nodes = self.graph.node_ids().take_while(|_| self.is_model());
        nodes.filter(is_witness).map(|node| Witness { node, basis: Basis::CERTAIN })
    }

    /// Equal for the witnesses that are one element in every model, as far as that is known.
    pub fn identity(&self, witness: Witness) -> NodeId {
        let mut node = witness.node;
        while let Status::Merged(into, fact) = self.graph.state(node).status
            && self.is_certain(fact, witness)
        {
            node = into;
        }
        node
    }

    fn is_certain(&self, fact: FactId, witness: Witness) -> bool {
        [Basis::CERTAIN, witness.basis].contains(&self.trail.basis(fact))
    }

    fn element(&self, witness: Witness) -> NodeId {
        self.graph.survivor(witness.node, &mut Premises::new())
    }

    pub fn has(&self, witness: Witness, atom: Atom) -> bool {
        self.graph.has(self.element(witness), atom).is_some()
    }

    /// Whether the model shows that the atom is not entailed. It decides a lazily unfolded class only where it observes.
    pub fn is_refuted(&self, witness: Witness, atom: Atom) -> bool {
        !self.has(witness, atom) && (self.is_observed(self.element(witness)) || !self.program.is_lazy(atom))
    }

    pub fn is_entailed(&self, witness: Witness, atom: Atom) -> bool {
        // The survivor of a certain merge may have had the atom by a choice before.
        let merged_into = |&node: &NodeId| match self.graph.state(node).status {
            Status::Merged(into, fact) if self.is_certain(fact, witness) => Some(into),
            _ => None,
        };
        let mut nodes = std::iter::successors(Some(witness.node), merged_into);
        nodes.any(|node| self.graph.has(node, atom).is_some_and(|fact| self.is_certain(fact, witness)))
    }

    /// In the order of their derivation, each with whether it is known to be entailed.
    pub fn label(&self, witness: Witness) -> impl Iterator<Item = (Atom, bool)> {
        let (element, identity) = (self.element(witness), self.identity(witness));
        self.graph.atoms(element).map(move |(atom, fact)| match element == identity {
            true => (atom, self.is_certain(fact, witness)),
            false => (atom, self.is_entailed(witness, atom)),
        })
    }

    /// Every single edge to an individual or a value that may be entailed, and whether it is known to be.
    pub fn neighbours_of(&self, witness: Witness) -> Vec<(Role, Neighbour, bool)> {
        let node = self.element(witness);
        let candidates = self.candidate_values(node).into_iter();
        let mut found: Vec<_> = candidates.map(|(role, value)| (role, Neighbour::Value(value), false)).collect();
        for edge in self.graph.edges(node) {
            let is_certain = node == self.identity(witness) && self.is_certain(edge.fact, witness);
            if let Some((value, fact)) = self.value(edge.to) {
                found.push((edge.role, Neighbour::Value(value.clone()), is_certain && self.is_certain(fact, witness)));
            }
            for (atom, fact) in self.graph.atoms(edge.to) {
                let is_value = self.datum(atom).is_some_and(|datum| datum.value().is_some());
                if self.program.flags(atom).contains(Flags::NOMINAL) && !is_value {
                    found.push((edge.role, Neighbour::Nominal(atom), is_certain && self.is_certain(fact, witness)));
                }
            }
        }
        found
    }
}
