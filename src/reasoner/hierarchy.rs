//! The results of classification and realization.

use rustc_hash::FxHashMap;

use crate::ontology::Name;

/// Groups of equivalent classes (or properties), and the direct subsumptions between them.
#[derive(Clone, Debug, Default)]
pub struct Hierarchy {
    /// The members of each group. [`Self::TOP`] and [`Self::BOTTOM`] hold the built-in top and bottom entity.
    pub groups: Vec<Vec<Name>>,
    /// The groups directly above each group. The top has none, and none are listed for the bottom.
    pub parents: Vec<Vec<usize>>,
    pub group_of: FxHashMap<Name, usize>,
}

impl Hierarchy {
    pub const TOP: usize = 0;
    pub const BOTTOM: usize = 1;
}

/// Groups of equal individuals, and their direct types. Anonymous individuals are left out.
#[derive(Clone, Debug, Default)]
pub struct Realization {
    pub groups: Vec<Vec<Name>>,
    /// For each group, its lowest groups in the class hierarchy: just the top if there is no other.
    pub types: Vec<Vec<usize>>,
    pub group_of: FxHashMap<Name, usize>,
}
