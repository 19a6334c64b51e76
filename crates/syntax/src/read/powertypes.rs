//! An editor offers only annotations between two classes, so a powertype triple may come as one.

use metaowl_model::ontology::{AnnotationValue, Axiom, Name, Origin, Role};
use rustc_hash::FxHashMap;

use super::builder::Builder;

impl Builder {
    /// Adds the assertion for each annotation by a powertype term, or by an annotation property below one.
    pub fn assert_powertypes(&mut self) {
        let mut below = FxHashMap::<Name, Vec<Name>>::default();
        for axiom in self.ontology.axioms().take_while(|_| !self.ontology.annotations.is_empty()) {
            if let Axiom::SubAnnotationPropertyOf(sub, sup) = *axiom {
                below.entry(sup).or_default().push(sub);
            }
        }
        for term in [Name::CATEGORIZES, Name::PARTITIONS, Name::POWERTYPE_OF] {
            let (mut properties, mut next) = (indexmap::IndexSet::from([term]), 0);
            while let Some(property) = properties.get_index(next) {
                properties.extend(below.get(property).into_iter().flatten());
                next += 1;
            }
            let is_term = |property: Name| property == term || next > 1 && properties.contains(&property);
            let triples = self.ontology.annotations.iter().filter(|annotation| is_term(annotation.property));
            for annotation in triples.copied().collect::<Vec<_>>() {
                if let AnnotationValue::Name(base) = annotation.value {
                    let axiom = Axiom::ObjectPropertyAssertion(Role::named(term), annotation.subject, base);
                    self.push(axiom, annotation.place, Origin::Stated);
                }
            }
            self.ontology.annotations.retain(|it| it.property != term || !matches!(it.value, AnnotationValue::Name(_)));
        }
    }
}
