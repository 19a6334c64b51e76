//! The few statements that the rest of this stage looks at.

use fixedbitset::FixedBitSet;
use metaowl_model::ontology::{Axiom, EntityKind, Name, Ontology};
use rustc_hash::FxHashMap;

use super::sorts::Order;

pub(super) const POWERTYPES: [Name; 3] = [Name::CATEGORIZES, Name::PARTITIONS, Name::POWERTYPE_OF];

/// The declared names of one kind.
#[derive(Default)]
pub(super) struct Declared {
    /// Each with the position of its declaration. Blank nodes are not listed.
    pub list: Vec<(Name, usize)>,
    set: FixedBitSet,
}

impl Declared {
    pub fn contains(&self, name: Name) -> bool {
        self.set.contains(name.index())
    }
}

/// The numbers are positions of statements.
#[derive(Default)]
pub(super) struct Usage {
    pub classes: Declared,
    pub individuals: Declared,
    pub object_properties: Declared,
    pub data_properties: Declared,
    pub orders: FxHashMap<Name, Order>,
    /// Each mention of `instanceOf`, a sort, an order or a powertype term.
    pub hilog_terms: Vec<(usize, Name)>,
    pub subclass_property: Vec<usize>,
    /// The names that an assertion of a built-in property needs to be classes.
    pub class_ends: Vec<(Name, usize)>,
    pub top_data_property: Vec<usize>,
    /// The individuals of the stated links.
    pub linked: Vec<(Name, usize)>,
    pub equalities: Vec<usize>,
    pub definitions: Vec<usize>,
    pub rules: Vec<usize>,
}

impl Usage {
    pub fn of(ontology: &Ontology) -> Self {
        let (mut usage, names) = (Self::default(), &ontology.terms.names);
        let all = (0..names.len() as u32).map(Name).filter(|&name| names.is_metamodel(name));
        usage.orders = all.filter_map(|name| Some((name, Order::parse(names.get(name))?))).collect();
        for (index, axiom) in ontology.axioms().enumerate() {
            match *axiom {
                Axiom::Declaration(kind, name) if !names.is_blank(name) => _ = usage.declare(kind, name, index),
                Axiom::ObjectPropertyAssertion(role, first, second) => match role.name {
                    Name::INSTANCE_OF => usage.class_ends.push((if role.inverse { first } else { second }, index)),
                    Name::SUB_CLASS_OF => usage.class_ends.extend([(first, index), (second, index)]),
                    _ => {}
                },
                Axiom::Link(individual, _) => usage.linked.push((individual, index)),
                Axiom::SameIndividual(_) => usage.equalities.push(index),
                Axiom::DatatypeDefinition(..) => usage.definitions.push(index),
                Axiom::Rule(_) => usage.rules.push(index),
                _ => {}
            }
        }
        let is_special = |kind, name| {
            matches!(name, Name::TOP_DATA_PROPERTY | Name::SUB_CLASS_OF) || usage.is_hilog_term(kind, name)
        };
        for index in ontology.terms.mentions(&ontology.statements, is_special) {
            let axiom = &ontology.statements[index].axiom;
            ontology.terms.visit_entities(axiom, &mut |kind, name| match kind {
                _ if matches!(axiom, Axiom::Declaration(..)) => {}
                EntityKind::DataProperty if name == Name::TOP_DATA_PROPERTY => usage.top_data_property.push(index),
                EntityKind::ObjectProperty if name == Name::SUB_CLASS_OF => usage.subclass_property.push(index),
                _ if usage.is_hilog_term(kind, name) => usage.hilog_terms.push((index, name)),
                _ => {}
            });
        }
        usage.top_data_property.dedup();
        usage.subclass_property.dedup();
        usage
    }

    pub fn is_hilog_term(&self, kind: EntityKind, name: Name) -> bool {
        match (kind, name) {
            (EntityKind::ObjectProperty, _) => name == Name::INSTANCE_OF || POWERTYPES.contains(&name),
            (EntityKind::Class, Name::SORT_CLASS | Name::SORT_PROPERTY | Name::SORT_INDIVIDUAL) => true,
            (EntityKind::Class, _) => self.orders.contains_key(&name),
            _ => false,
        }
    }

    /// Returns whether that is news.
    pub fn declare(&mut self, kind: EntityKind, name: Name, index: usize) -> bool {
        let declared = match kind {
            _ if self.is_hilog_term(kind, name) => return false,
            EntityKind::Class if !matches!(name, Name::THING | Name::NOTHING | Name::META_CLASS) => &mut self.classes,
            EntityKind::Individual => &mut self.individuals,
            EntityKind::ObjectProperty if name != Name::SUB_CLASS_OF => &mut self.object_properties,
            EntityKind::DataProperty => &mut self.data_properties,
            _ => return false,
        };
        let is_new = !declared.contains(name);
        if is_new {
            declared.set.grow_and_insert(name.index());
            declared.list.push((name, index));
        }
        is_new
    }
}
