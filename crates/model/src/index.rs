//! A hash table of numbers whose keys are kept elsewhere.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// It keeps each key's hash, so that growing and most mismatches need not fetch the key, which is a cache miss.
#[derive(Clone, Debug, Default)]
pub struct Index(HashTable<(u32, u32)>);

pub fn hash(key: impl Hash) -> u32 {
    FxBuildHasher.hash_one(key) as u32
}

/// The table takes its bucket from the low bits of a hash, and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    #[inline]
    pub fn find(&self, hash: u32, is_key: impl Fn(u32) -> bool) -> Option<u32> {
        self.0.find(widen(hash), |&(own, number)| own == hash && is_key(number)).map(|entry| entry.1)
    }

    /// The key must be new.
    pub fn insert(&mut self, hash: u32, number: u32) {
        self.0.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
    }
}
