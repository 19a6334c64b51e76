//! Questions about a set of axioms, answered by the two engines.
#![allow(unused_variables)]

mod hierarchy;

pub use hierarchy::{Hierarchy, Realization};

use crate::budget::{Budget, Stop};
use crate::ontology::{Axiom, Name, Semantics, Terms};

/// Optimisations that tests switch off to see that no answer depends on them.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub saturation: bool,
    pub caching: bool,
    pub backjumping: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { saturation: true, caching: true, backjumping: true }
    }
}

/// Entailed property assertions among named individuals and literals, as (property, subject, value).
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub objects: Vec<(Name, Name, Name)>,
    /// The value is a lexical form, a datatype's IRI and a language tag that may be empty.
    pub data: Vec<(Name, Name, (String, String, String))>,
}

/// What follows under the set semantics about the classes as objects.
#[derive(Clone, Debug, Default)]
pub struct Meta {
    /// Every entailed `a =m A` between a named individual and a named class.
    pub links: Vec<(Name, Name)>,
    pub metaclasses: Vec<Name>,
    /// The classes of level 1 and above. `owl:Thing` stands for the ontology.
    pub levels: Vec<(Name, u32)>,
}

/// Compiled axioms. Answers are computed when first asked for, and kept.
///
/// Only [`Self::is_consistent`] and [`Self::core`] may be asked of inconsistent axioms.
pub struct Knowledge;

fn unbuilt<T>() -> Result<T, Stop> {
    Err(Stop::Limit("the engines are not built yet".into()))
}

impl Knowledge {
    /// The axioms must meet the global restrictions, and include those that the semantics implies.
    pub fn new(
        terms: &Terms,
        axioms: &[&Axiom],
        semantics: Semantics,
        tuning: Tuning,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        unbuilt()
    }

    pub fn is_consistent(&self, budget: &Budget) -> Result<bool, Stop> {
        unbuilt()
    }

    pub fn is_satisfiable(&self, class: Name, budget: &Budget) -> Result<bool, Stop> {
        unbuilt()
    }

    pub fn is_instance(&self, individual: Name, class: Name, budget: &Budget) -> Result<bool, Stop> {
        unbuilt()
    }

    /// Whether `individual =m class` is entailed.
    pub fn is_linked(&self, individual: Name, class: Name, budget: &Budget) -> Result<bool, Stop> {
        unbuilt()
    }

    /// The positions of the axioms that one proof of a fault uses: of the inconsistency, or of the emptiness of `class`.
    /// They suffice for it, but need not be minimal. `None` if there is no such fault.
    pub fn core(&self, class: Option<Name>, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        unbuilt()
    }

    /// The hierarchy of the declared classes.
    pub fn classes(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        unbuilt()
    }

    pub fn object_properties(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        unbuilt()
    }

    pub fn data_properties(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        unbuilt()
    }

    /// The declared object and data properties that can relate nothing. Cheaper than their hierarchies.
    pub fn empty_properties(&self, budget: &Budget) -> Result<(Vec<Name>, Vec<Name>), Stop> {
        unbuilt()
    }

    /// The types of the declared individuals, and the equalities between them.
    pub fn individuals(&self, budget: &Budget) -> Result<&Realization, Stop> {
        unbuilt()
    }

    pub fn values(&self, budget: &Budget) -> Result<&Values, Stop> {
        unbuilt()
    }

    /// Empty unless the semantics is `set`.
    pub fn meta(&self, budget: &Budget) -> Result<&Meta, Stop> {
        unbuilt()
    }
}
