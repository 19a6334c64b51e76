//! A hierarchy that can be walked both ways, and patched.

use metaowl_engine::reasoner::{Groups, Hierarchy, Members};
use metaowl_model::ontology::{Name, Names};
use rustc_hash::FxHashMap;

use crate::query::{Depth, View, reachable};

const BOTTOM: usize = Hierarchy::BOTTOM;

/// The IRIs, in order, of entities that are equivalent or of individuals that are the same.
pub type Node = Vec<String>;

/// The nodes of some groups, in order.
pub fn nodes(names: &Names, groups: impl IntoIterator<Item = impl AsRef<[Name]>>) -> Vec<Node> {
    let node = |group: &[Name]| {
        let mut node: Node = group.iter().map(|&name| names.get(name).to_owned()).collect();
        node.sort_unstable();
        node
    };
    let mut nodes: Vec<_> = groups.into_iter().map(|group| node(group.as_ref())).collect();
    nodes.sort_unstable();
    nodes
}

/// Where an expression stands in a hierarchy.
#[derive(Clone, Debug)]
pub enum Position {
    At(usize),
    /// It is equivalent to no name. These groups are directly above it.
    Below(Vec<usize>),
}

/// It has only what users see. A group without members is vacant.
pub struct Taxonomy {
    pub hierarchy: Hierarchy,
    /// The bottom is below none.
    pub children: Vec<Vec<usize>>,
    vacant: Vec<usize>,
}

impl Taxonomy {
    pub fn new(view: View<'_>) -> Self {
        let groups: Vec<Members> = view.groups().map(|group| view.members(group).collect()).collect();
        let parents = view
            .groups()
            .map(|group| if groups[group].is_empty() { Groups::new() } else { view.parents(group).into() });
        let numbered = groups.iter().zip(0..).flat_map(|(members, group)| members.iter().map(move |&n| (n, group)));
        let (parents, group_of) = (parents.collect(), numbered.collect());
        Self { hierarchy: Hierarchy { groups, parents, group_of }, children: view.children(), vacant: Vec::new() }
    }

    pub fn group(&self, name: Name) -> Option<usize> {
        self.hierarchy.group_of.get(&name).copied()
    }

    pub fn members(&self, group: usize) -> &[Name] {
        &self.hierarchy.groups[group]
    }

    pub fn groups(&self) -> impl Iterator<Item = usize> {
        (0..self.children.len()).filter(|&group| !self.members(group).is_empty())
    }

    pub fn nodes(&self, names: &Names, groups: impl IntoIterator<Item = usize>) -> Vec<Node> {
        nodes(names, groups.into_iter().map(|group| self.members(group)))
    }

    /// The groups strictly above, up to the top.
    pub fn above(&self, position: &Position, depth: Depth) -> Vec<usize> {
        let parents: &[usize] = match *position {
            Position::At(BOTTOM) => {
                &Vec::from_iter(self.groups().filter(|&g| g != BOTTOM && self.children[g].is_empty()))
            }
            Position::At(group) => &self.hierarchy.parents[group],
            Position::Below(ref parents) => parents,
        };
        if depth == Depth::Direct { parents.to_vec() } else { reachable(parents, &self.hierarchy.parents) }
    }

    /// The lowest groups that are equivalent or above, or all of them.
    pub fn at_or_above(&self, position: &Position, depth: Depth) -> Vec<usize> {
        match *position {
            Position::At(group) if depth == Depth::Direct => vec![group],
            Position::At(group) => [self.above(position, depth), vec![group]].concat(),
            Position::Below(_) => self.above(position, depth),
        }
    }

    /// The groups strictly below, down to the bottom, given the satisfiable ones that are directly below.
    pub fn below(&self, position: &Position, children: &[usize], depth: Depth) -> Vec<usize> {
        let mut below = if depth == Depth::Direct { children.to_vec() } else { reachable(children, &self.children) };
        if !matches!(position, Position::At(BOTTOM)) && (depth == Depth::All || below.is_empty()) {
            below.push(BOTTOM);
        }
        below
    }

    /// Takes the `affected` names out, and puts back those that `part` has, as it has them.
    ///
    /// No other satisfiable name may be at or below an affected one, before or after, and `part` must have all that is
    /// above its affected names.
    pub fn patch(&mut self, affected: &[Name], part: View<'_>) {
        affected.iter().for_each(|&name| self.remove(name));
        let mut placed = FxHashMap::from_iter([(BOTTOM, BOTTOM)]);
        for &name in affected {
            if let Some(&own) = part.hierarchy.group_of.get(&name).filter(|_| part.shows(name)) {
                let group = *placed.entry(own).or_insert_with(|| self.vacancy());
                self.hierarchy.groups[group].push(name);
                self.hierarchy.group_of.insert(name, group);
            }
        }
        for (own, group) in placed {
            let members = part.parents(own).into_iter().filter_map(|parent| part.members(parent).next());
            let parents: Groups = members.map(|member| self.hierarchy.group_of[&member]).collect();
            parents.iter().for_each(|&parent| self.children[parent].push(group));
            self.hierarchy.parents[group] = parents;
        }
    }

    fn remove(&mut self, name: Name) {
        let Some(group) = self.hierarchy.group_of.remove(&name) else { return };
        self.hierarchy.groups[group].retain(|member| *member != name);
        if self.members(group).is_empty() {
            for parent in std::mem::take(&mut self.hierarchy.parents[group]) {
                self.children[parent].retain(|&child| child != group);
            }
            self.vacant.push(group);
        }
    }

    fn vacancy(&mut self) -> usize {
        self.vacant.pop().unwrap_or_else(|| {
            self.hierarchy.groups.push(Members::new());
            self.hierarchy.parents.push(Groups::new());
            self.children.push(Vec::new());
            self.children.len() - 1
        })
    }
}
