//! A hierarchy as users see it: without the sorts, the orders and a theory's names, whose groups are passed over.

use std::ops::Deref;

use metaowl_engine::reasoner::Hierarchy;
use metaowl_model::ontology::{Name, Names};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub hierarchy: &'a Hierarchy,
    pub names: &'a Names,
}

impl<'a> View<'a> {
    pub fn new(hierarchy: &'a Hierarchy, names: &'a Names) -> Self {
        Self { hierarchy, names }
    }

    pub fn groups(self) -> std::ops::Range<usize> {
        0..self.hierarchy.groups.len()
    }

    pub fn members(self, group: usize) -> impl Iterator<Item = Name> + Clone + 'a {
        self.hierarchy.groups[group].iter().copied().filter(move |&name| self.shows(name))
    }

    pub fn shows(self, name: Name) -> bool {
        let is_internal = self.names.is_blank(name) || self.names.is_metamodel(name);
        matches!(name, Name::INSTANCE_OF | Name::SUB_CLASS_OF) || !(is_internal || self.names.is_hidden(name))
    }

    pub fn is_visible(self, group: usize) -> bool {
        self.members(group).next().is_some()
    }

    pub fn parents(self, group: usize) -> Vec<usize> {
        self.lowest(&self.hierarchy.parents[group])
    }

    /// The lowest visible groups at or above some groups, none of which is above another.
    pub fn lowest(self, groups: &[usize]) -> Vec<usize> {
        if groups.iter().all(|&group| self.is_visible(group)) {
            return groups.to_vec();
        }
        let mut visible = self.upward(groups);
        let above: FxHashSet<_> = visible.iter().flat_map(|&group| self.ancestors(group)).collect();
        visible.retain(|group| !above.contains(group));
        visible
    }

    pub fn ancestors(self, group: usize) -> Vec<usize> {
        self.upward(&self.hierarchy.parents[group])
    }

    /// The visible groups at or above some groups.
    pub fn upward(self, groups: &[usize]) -> Vec<usize> {
        let mut found = reachable(groups, &self.hierarchy.parents);
        found.retain(|&group| self.is_visible(group));
        found
    }

    /// The visible groups directly below each group. The bottom is below none.
    pub fn children(self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.groups().len()];
        for group in self.groups().filter(|&group| self.is_visible(group)) {
            self.parents(group).into_iter().for_each(|parent| children[parent].push(group));
        }
        children
    }
}

/// The nodes that are among `starts` or can be reached from them.
pub fn reachable(starts: &[usize], successors: &[impl Deref<Target = [usize]>]) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = starts.iter().copied().filter(|&node| seen.insert(node)).collect();
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        found.extend(successors[node].iter().filter(|&&successor| seen.insert(successor)));
        next += 1;
    }
    found
}
