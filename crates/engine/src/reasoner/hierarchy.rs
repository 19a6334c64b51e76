//! From each entity's subsumers to groups of equivalent entities and the direct edges between them.

use metaowl_model::ontology::Name;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// These are mostly so short that they need no allocation.
pub type Members = SmallVec<[Name; 4]>;
pub type Groups = SmallVec<[usize; 2]>;

/// Groups of equivalent classes (or properties), and the direct subsumptions between them.
#[derive(Clone, Debug, Default)]
pub struct Hierarchy {
    /// The members of each group. [`Self::TOP`] and [`Self::BOTTOM`] hold the built-in top and bottom entity.
    pub groups: Vec<Members>,
    /// The groups directly above each group. The top has none, and none are listed for the bottom.
    pub parents: Vec<Groups>,
    pub group_of: FxHashMap<Name, usize>,
}

impl Hierarchy {
    pub const TOP: usize = 0;
    pub const BOTTOM: usize = 1;

    /// Those of the groups that have no other of them below.
    pub(super) fn lowest(&self, groups: impl Iterator<Item = u32>, above: &mut Covered) -> Groups {
        above.clear(self.groups.len());
        let groups: SmallVec<[_; 64]> = groups.collect();
        let mut stack = groups.clone();
        while let Some(group) = stack.pop() {
            for parent in self.parents[group as usize].iter().map(|&parent| parent as u32) {
                if !above.contains(parent) {
                    above.insert(parent);
                    stack.push(parent);
                }
            }
        }
        let lowest = groups.into_iter().filter(|&group| !above.contains(group));
        let mut lowest: Groups = lowest.map(|group| group as usize).collect();
        lowest.sort_unstable();
        lowest.dedup();
        lowest
    }
}

/// Entities are numbered, with the top as 0.
pub enum Subsumers {
    Unsatisfiable,
    /// Itself, and those of this one. Following these never leads in a circle.
    Parent(u32),
    /// Sorted, with itself and the top.
    All(Box<[u32]>),
}

impl Subsumers {
    pub fn all(entities: impl Iterator<Item = u32>) -> Self {
        let mut entities: SmallVec<[_; 128]> = entities.collect();
        entities.sort_unstable();
        entities.dedup();
        Self::All(entities[..].into())
    }
}

/// A set of entities or groups that is seldom emptied in earnest.
#[derive(Default)]
pub struct Covered {
    /// By entity: the last turn in which it was inserted.
    turns: Vec<u8>,
    turn: u8,
}

impl Covered {
    fn clear(&mut self, entities: usize) {
        if self.turn == u8::MAX || self.turns.is_empty() {
            self.turns.clear();
            self.turns.resize(entities, 0);
        }
        self.turn = self.turn % u8::MAX + 1;
    }

    fn contains(&self, entity: u32) -> bool {
        self.turns[entity as usize] == self.turn
    }

    fn insert(&mut self, entity: u32) {
        self.turns[entity as usize] = self.turn;
    }
}

/// The subsumption order on numbered entities.
pub struct Order {
    subsumers: Vec<Subsumers>,
    /// How many subsumers each entity has, or 0 if it is unsatisfiable. A subsumer with as many is equivalent.
    heights: Vec<u32>,
    groups: Vec<usize>,
}

impl Order {
    pub fn new(subsumers: Vec<Subsumers>) -> Self {
        let heights = heights(&subsumers);
        let mut order = Self { groups: vec![usize::MAX; subsumers.len()], subsumers, heights };
        let mut count = Hierarchy::BOTTOM + 1;
        for entity in 0..order.subsumers.len() {
            let height = order.heights[entity];
            match &order.subsumers[entity] {
                _ if height == 0 => order.groups[entity] = Hierarchy::BOTTOM,
                _ if order.groups[entity] != usize::MAX => {}
                &Subsumers::Parent(parent) if order.heights[parent as usize] == height => {}
                Subsumers::All(all) => {
                    let group = if entity == 0 { Hierarchy::TOP } else { count };
                    let equivalents = all.iter().filter(|&&other| order.heights[other as usize] == height);
                    equivalents.for_each(|&other| order.groups[other as usize] = group);
                    count += usize::from(entity != 0);
                }
                _ => (order.groups[entity], count) = (count, count + 1),
            }
        }
        order
    }

    pub fn group(&self, entity: u32) -> usize {
        self.groups[entity as usize]
    }

    /// The groups of the entities that have no other of them below. It empties the list.
    fn lowest(&self, entities: &mut Vec<u32>, covered: &mut Covered) -> Groups {
        let height = |&entity: &u32| self.heights[entity as usize];
        covered.clear(self.heights.len());
        let mut lowest = Groups::new();
        // The first few mostly cover all the others, which spares sorting those.
        while let Some(entity) = entities.iter().copied().max_by_key(height).filter(|_| lowest.len() < 3) {
            lowest.push(self.cover(entity, covered));
            entities.retain(|&other| !covered.contains(other));
        }
        entities.sort_unstable_by_key(height);
        while let Some(entity) = entities.pop() {
            lowest.extend((!covered.contains(entity)).then(|| self.cover(entity, covered)));
        }
        lowest.sort_unstable();
        lowest
    }

    /// Adds the entity's subsumers, and returns its group.
    fn cover(&self, entity: u32, covered: &mut Covered) -> usize {
        let mut next = entity;
        while !covered.contains(next) {
            covered.insert(next);
            match &self.subsumers[next as usize] {
                Subsumers::Parent(parent) => next = *parent,
                Subsumers::All(all) => all.iter().for_each(|&other| covered.insert(other)),
                Subsumers::Unsatisfiable => {}
            }
        }
        self.group(entity)
    }

    /// `names` are those of the entities, the top's first.
    pub fn hierarchy(&self, names: &[Name], bottom: Name) -> Hierarchy {
        let count = self.groups.iter().fold(Hierarchy::BOTTOM, |count, &group| count.max(group)) + 1;
        let (mut groups, mut leaders) = (vec![Members::new(); count], vec![0; count]);
        groups[Hierarchy::BOTTOM].push(bottom);
        for (entity, (&name, &group)) in names.iter().zip(&self.groups).enumerate() {
            if groups[group].is_empty()
                || matches!(self.subsumers[entity], Subsumers::All(_)) && group != Hierarchy::BOTTOM
            {
                leaders[group] = entity;
            }
            groups[group].push(name);
        }
        let parents = |(strict, covered): &mut (Vec<u32>, Covered), &leader: &usize| match &self.subsumers[leader] {
            Subsumers::Parent(parent) => smallvec![self.group(*parent)],
            Subsumers::All(all) => {
                strict.extend(all.iter().filter(|&&other| self.heights[other as usize] < self.heights[leader]));
                self.lowest(strict, covered)
            }
            Subsumers::Unsatisfiable => Groups::new(),
        };
        let (parents, group_of) = rayon::join(
            || leaders.par_iter().with_min_len(256).map_init(Default::default, parents).collect(),
            || names.iter().copied().zip(self.groups.iter().copied()).chain([(bottom, Hierarchy::BOTTOM)]).collect(),
        );
        Hierarchy { groups, parents, group_of }
    }
}

fn heights(subsumers: &[Subsumers]) -> Vec<u32> {
    // For each entity: its height, and the first entity at or above it that lists its subsumers.
    let mut known: Vec<Option<(u32, u32)>> = vec![None; subsumers.len()];
    let mut path = Vec::new();
    for start in 0..subsumers.len() {
        path.push(start);
        while let Some(&entity) = path.last() {
            known[entity] = match subsumers[entity] {
                Subsumers::Unsatisfiable => Some((0, entity as u32)),
                Subsumers::All(ref all) => Some((all.len() as u32, entity as u32)),
                Subsumers::Parent(parent) => {
                    let Some((height, anchor)) = known[parent as usize] else {
                        path.push(parent as usize);
                        continue;
                    };
                    let is_lower = matches!(&subsumers[anchor as usize], Subsumers::All(all) if all.binary_search(&(entity as u32)).is_err());
                    Some((height + u32::from(is_lower), anchor))
                }
            };
            path.pop();
        }
    }
    known.into_iter().flatten().map(|(height, _)| height).collect()
}
