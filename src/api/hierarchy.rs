//! Looking up inferred hierarchies and types by IRI.

use std::fmt;
use std::sync::OnceLock;

use metaowl_engine::reasoner::{self, Realization};
use metaowl_model::ontology::{Name, Names};

use crate::query::{Depth, View, reachable};

/// The inferred hierarchy of the classes, or of one kind of property.
///
/// Every list is of IRIs, in order. A look-up gives `None` for an IRI that is not in the hierarchy.
pub struct Hierarchy<'a> {
    view: View<'a>,
    children: OnceLock<Vec<Vec<usize>>>,
}

impl<'a> Hierarchy<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self { view, children: OnceLock::new() }
    }

    /// Every entity, with the built-in top and bottom.
    pub fn all(&self) -> Vec<&'a str> {
        members(self.view, self.view.groups())
    }

    /// The entities that must be empty, but for the built-in bottom.
    pub fn unsatisfiable(&self) -> Vec<&'a str> {
        let built_in = [Name::NOTHING, Name::BOTTOM_OBJECT_PROPERTY, Name::BOTTOM_DATA_PROPERTY];
        iris(self.view.names, self.view.members(reasoner::Hierarchy::BOTTOM).filter(|name| !built_in.contains(name)))
    }

    /// The entities equivalent to this one, itself included.
    pub fn equivalents(&self, iri: &str) -> Option<Vec<&'a str>> {
        Some(members(self.view, [self.group(iri)?]))
    }

    /// The entities strictly above this one, up to the built-in top.
    pub fn above(&self, iri: &str, depth: Depth) -> Option<Vec<&'a str>> {
        Some(members(self.view, self.view.above(self.group(iri)?, depth)))
    }

    /// The satisfiable entities strictly below this one.
    pub fn below(&self, iri: &str, depth: Depth) -> Option<Vec<&'a str>> {
        let children = self.children.get_or_init(|| self.view.children());
        let direct = &children[self.group(iri)?];
        Some(members(self.view, if depth == Depth::Direct { direct.clone() } else { reachable(direct, children) }))
    }

    fn group(&self, iri: &str) -> Option<usize> {
        let group = *self.view.hierarchy.group_of.get(&self.view.names.find(iri)?)?;
        self.view.is_visible(group).then_some(group)
    }
}

/// The inferred types of the named individuals, and the equalities between them.
///
/// Every list is of IRIs, in order. A look-up gives `None` for an IRI that is not used as an individual.
pub struct Individuals<'a> {
    pub(super) classes: View<'a>,
    pub(super) realization: &'a Realization,
}

impl<'a> Individuals<'a> {
    /// Every named individual.
    pub fn all(&self) -> Vec<&'a str> {
        iris(self.classes.names, self.realization.groups.iter().flatten().copied())
    }

    /// The named classes that this individual belongs to, up to `owl:Thing`.
    pub fn types(&self, iri: &str, depth: Depth) -> Option<Vec<&'a str>> {
        let (classes, types) = (self.classes, &self.realization.types[self.group(iri)?]);
        Some(members(classes, if depth == Depth::Direct { classes.lowest(types) } else { classes.upward(types) }))
    }

    /// The individuals that are the same as this one, itself included.
    pub fn same(&self, iri: &str) -> Option<Vec<&'a str>> {
        Some(iris(self.classes.names, self.realization.groups[self.group(iri)?].iter().copied()))
    }

    fn group(&self, iri: &str) -> Option<usize> {
        self.realization.group(self.classes.names.find(iri)?)
    }
}

fn members<'a>(view: View<'a>, groups: impl IntoIterator<Item = usize>) -> Vec<&'a str> {
    iris(view.names, groups.into_iter().flat_map(|group| view.members(group)))
}

fn iris(names: &Names, entities: impl Iterator<Item = Name>) -> Vec<&str> {
    let mut iris: Vec<_> = entities.map(|name| names.get(name)).collect();
    iris.sort_unstable();
    iris
}

impl fmt::Debug for Hierarchy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.all().into_iter().map(|iri| (iri, self.above(iri, Depth::Direct)))).finish()
    }
}

impl fmt::Debug for Individuals<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.all().into_iter().map(|iri| (iri, self.types(iri, Depth::Direct)))).finish()
    }
}
