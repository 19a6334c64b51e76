//! The tableau's model, and finite structures that are folded from it.
//!
//! A blocked node stands for a tree that may never end. Folding that tree back can break a count, an irreflexive
//! property or a chain, so such a structure is a guess until the model checker has confirmed it.

mod fold;
mod values;

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::datatypes::Value;
use metaowl_model::ontology::Name;
use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::{Knowledge, Tuning};
use crate::normalize::{Atom, IdMap, Role, Source};
use crate::tableau::{Content, Element};

pub use fold::Folding;

#[derive(Debug, Default)]
pub struct Model {
    pub size: usize,
    pub individuals: Vec<(Name, usize)>,
    pub members: Vec<(Name, usize)>,
    /// Closed under subproperties and inverses, but not under chains.
    pub edges: Vec<(Name, usize, usize)>,
    pub values: Vec<(Name, usize, Value)>,
}

/// A finite description of a model that may be infinite.
pub struct Sketch<'a> {
    knowledge: &'a Knowledge,
    engine: Engine,
    elements: Vec<Element>,
}

impl Knowledge {
    /// `None` where there is none, it is not finite, or a data value is not pinned down.
    pub fn model(&self, budget: &Budget) -> Result<Option<Model>, Stop> {
        Ok(self.sketch(budget)?.filter(Sketch::is_exact).and_then(|sketch| sketch.fold(Folding::Shared)))
    }

    /// `None` if there is no model.
    pub fn sketch(&self, budget: &Budget) -> Result<Option<Sketch<'_>>, Stop> {
        let mut form = self.detached.as_ref().map_or(&self.form, |detached| &detached.form).unpack();
        form.clause(&[], &[Atom::OBSERVED], Source::NONE);
        let tuning = Tuning { saturation: false, composition: false, ..self.tuning };
        let engine = Engine::new(form, tuning, &self.engine.meter, budget)?;
        if engine.trust(budget)?.is_none() {
            return Ok(None);
        }
        let elements = engine.with_tableau(budget, |tableau| Ok(tableau.elements()))?;
        Ok(Some(Sketch { knowledge: self, engine, elements }))
    }
}

impl Sketch<'_> {
    /// Whether no node is blocked, so that every folding gives the same.
    pub fn is_finite(&self) -> bool {
        self.elements.iter().enumerate().all(|(position, element)| element.origin == position)
    }

    fn is_exact(&self) -> bool {
        let is_plain = |element: &Element| element.copies == 1 && !matches!(element.content, Content::AnyOf(_));
        self.is_finite() && self.elements.iter().all(is_plain)
    }

    /// The values of the stated and the computed literals. Rules see no others, such as those that a folding picks.
    pub fn literals(&self) -> impl Iterator<Item = &Value> {
        self.elements.iter().filter_map(|element| match &element.content {
            Content::Value(value) => Some(value),
            _ => None,
        })
    }

    /// `None` if it takes too many elements. A data value is left out where none that fits is found.
    pub fn fold(&self, folding: Folding) -> Option<Model> {
        let (signature, roles) = (&self.knowledge.signature, &self.engine.program.roles);
        let folded = fold::fold(&self.elements, folding)?;
        let extensions = |names: &IdMap<Atom>| {
            let mut owners = FxHashMap::<Atom, Vec<Name>>::default();
            names.iter().for_each(|(name, atom)| owners.entry(atom).or_default().push(Name(name)));
            let names = |&origin: &usize| self.elements[origin].label.iter().filter_map(|a| owners.get(a)).flatten();
            folded.origins.iter().zip(0..).flat_map(|(origin, x)| names(origin).map(move |&name| (name, x))).collect()
        };
        let mut model = Model {
            size: folded.origins.len(),
            individuals: extensions(&signature.individuals),
            members: extensions(&signature.classes),
            ..Model::default()
        };
        let built_in = [(Name::INSTANCE_OF, Role::MEMBER_OF)].into_iter().chain(self.knowledge.subclass_property());
        let objects: Vec<_> = signature.declared_object_properties.iter().copied().chain(built_in).collect();
        let above = |role: Role, properties: &[(Name, Role)]| -> Vec<Name> {
            properties.iter().filter(|property| roles.is_sub(role, property.1)).map(|property| property.0).collect()
        };
        let mut known = FxHashMap::default();
        for (x, role, y) in folded.edges.iter().flat_map(|&(x, role, y)| [(x, role, y), (y, role.inverse(), x)]) {
            let names = known.entry(role).or_insert_with(|| above(role, &objects));
            model.edges.extend(names.iter().map(|&name| (name, x, y)));
        }
        for (x, role, value) in values::choose(&self.elements, &folded.origins, signature, &self.engine.program) {
            let names = above(role, &signature.declared_data_properties);
            model.values.extend(names.into_iter().map(|name| (name, x, value.clone())));
        }
        Some(model)
    }
}
