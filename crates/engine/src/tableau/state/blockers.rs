//! The nodes that may block others, by the hash of a label that they had.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ids::NodeId;

#[derive(Clone, Default)]
pub struct Blockers {
    by_hash: FxHashMap<u64, SmallVec<[NodeId; 2]>>,
    offers: Vec<u64>,
}

impl Blockers {
    /// Oldest first.
    pub fn candidates(&self, hash: u64) -> &[NodeId] {
        self.by_hash.get(&hash).map_or(&[], |nodes| nodes)
    }

    pub fn offer(&mut self, hash: u64, node: NodeId) {
        self.by_hash.entry(hash).or_default().push(node);
        self.offers.push(hash);
    }

    pub fn mark(&self) -> u32 {
        self.offers.len() as u32
    }

    pub fn rollback(&mut self, mark: u32) {
        for hash in self.offers.drain(mark as usize..) {
            if self.by_hash.get_mut(&hash).is_some_and(|nodes| nodes.pop().is_some() && nodes.is_empty()) {
                self.by_hash.remove(&hash);
            }
        }
    }
}
