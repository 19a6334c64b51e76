//! Property hierarchies, by classification: `r ⊑ s` exactly if `∃r.F ⊑ ∃s.F` for a fresh `F`.

use super::classify::Positions;
use super::engine::Engine;
use super::hierarchy::Order;
use super::{Hierarchy, Knowledge};
use crate::budget::{Budget, Stop};
use crate::normalize::{Atom, Datum, NormalForm, RestrictionKind, Role, Source};
use crate::ontology::Name;

/// For the top property and then each other: an atom below `∃r.F`, and one above it.
struct Probes {
    names: Vec<Name>,
    below: Vec<Atom>,
    above: Vec<Atom>,
}

impl Probes {
    fn new(form: &mut NormalForm, top: (Name, Option<Role>), properties: &[(Name, Role)], marker: Atom) -> Self {
        let mut below = |role: Option<Role>| {
            let atom = form.atom();
            role.inspect(|&role| form.restrict(atom, RestrictionKind::AtLeast(1), role, marker, Source::NONE));
            atom
        };
        let below =
            [top.1].into_iter().chain(properties.iter().map(|property| Some(property.1))).map(&mut below).collect();
        let above = properties.iter().map(|&(_, role)| {
            let atom = form.atom();
            form.propagate(marker, role.inverse(), atom, Source::NONE);
            atom
        });
        let above = [Atom::TOP].into_iter().chain(above).collect();
        Self { names: [top.0].into_iter().chain(properties.iter().map(|property| property.0)).collect(), below, above }
    }
}

impl Knowledge {
    /// The object and the data property hierarchy.
    pub(super) fn classify_properties(&self, budget: &Budget) -> Result<[Hierarchy; 2], Stop> {
        let _phase = tracing::info_span!("classifying properties").entered();
        let signature = &self.signature;
        let (objects, data) = (&signature.declared_object_properties, &signature.declared_data_properties);
        let mut form = if objects.len() + data.len() > 0 { self.form.clone() } else { NormalForm::new(false) };
        // Without nominals two models can lie side by side, so no other property relates everything.
        let universal = signature.universal_role.filter(|_| !objects.is_empty()).or_else(|| {
            let role = (signature.has_nominals && !objects.is_empty()).then(|| form.role())?;
            form.make_universal(role);
            Some(role)
        });
        let (object, value) = (form.atom(), form.datum(Datum::Opaque));
        let probes = [
            Probes::new(&mut form, (Name::TOP_OBJECT_PROPERTY, universal), objects, object),
            Probes::new(&mut form, (Name::TOP_DATA_PROPERTY, None), data, value),
        ];
        let subjects = [&probes[0].below[..], &probes[1].below[..]].concat();
        let everything = [&[Atom::TOP], &subjects[..], &form.classes[..]].concat();
        let mut engine = Engine::unsaturated(form, self.tuning, budget)?;
        engine.saturate(&subjects, false, budget)?;

        let merged = self.merged_classes(budget)?;
        let wanted = probes.each_ref().map(|probes| Positions::new(&probes.above));
        let [objects, data] = [0, 1].map(|kind| engine.saturated_subsumers(&probes[kind].below, &wanted[kind], merged));
        if objects.iter().chain(&data).any(Option::is_none) {
            engine.saturate(&everything, true, budget)?;
        }
        let hierarchy = |kind: usize, known, bottom| {
            let subsumers = engine.complete_subsumers(&probes[kind].below, &wanted[kind], known, budget)?;
            Ok(Order::new(subsumers).hierarchy(&probes[kind].names, bottom))
        };
        Ok([hierarchy(0, objects, Name::BOTTOM_OBJECT_PROPERTY)?, hierarchy(1, data, Name::BOTTOM_DATA_PROPERTY)?])
    }
}
