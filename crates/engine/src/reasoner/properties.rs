//! Property hierarchies, by classification: `r ⊑ s` exactly if `∃r.F ⊑ ∃s.F` for a fresh `F`.

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::Name;

use super::classify::Positions;
use super::engine::{Engine, Trust};
use super::hierarchy::{Order, Subsumers};
use super::{Hierarchy, Knowledge};
use crate::normalize::{Atom, Datum, NormalForm, RestrictionKind, Role, Signature, Source};

/// For the top property and then each other: an atom below `∃r.F`, and one above it.
pub struct Probes {
    names: Vec<Name>,
    below: Vec<Atom>,
    above: Vec<Atom>,
}

impl Probes {
    /// Adds those of the object and of the data properties. They depend only on how many atoms and roles the form has.
    ///
    /// A fresh property can relate any one pair, so it stands for the top.
    pub fn add(form: &mut NormalForm, signature: &Signature) -> [Self; 2] {
        let (any, object, value) = (form.role(), form.atom(), form.datum(Datum::Opaque));
        [
            Self::new(form, (Name::TOP_OBJECT_PROPERTY, Some(any)), &signature.declared_object_properties, object),
            Self::new(form, (Name::TOP_DATA_PROPERTY, None), &signature.declared_data_properties, value),
        ]
    }

    pub fn subjects(probes: &[Self]) -> impl Iterator<Item = Atom> {
        probes.iter().flat_map(|probes| probes.below.iter().copied())
    }

    fn new(form: &mut NormalForm, top: (Name, Option<Role>), properties: &[(Name, Role)], marker: Atom) -> Self {
        let mut below = |role: Option<Role>| {
            let atom = form.atom();
            role.inspect(|&role| form.restrict(atom, RestrictionKind::AtLeast(1), role, marker, Source::NONE));
            atom
        };
        let below =
            [top.1].into_iter().chain(properties.iter().map(|property| Some(property.1))).map(&mut below).collect();
        let above = properties.iter().map(|&(_, role)| {
            let atom = form.class();
            form.propagate(marker, role.inverse(), atom, Source::NONE);
            atom
        });
        let above = [Atom::TOP].into_iter().chain(above).collect();
        Self { names: [top.0].into_iter().chain(properties.iter().map(|property| property.0)).collect(), below, above }
    }
}

impl Knowledge {
    /// Whether properties are classified on the model that classes are. Asking for both at once would then build another.
    pub fn has_one_model(&self) -> bool {
        self.probes.is_some()
    }

    /// The object and the data property hierarchy.
    pub(super) fn classify_properties(&self, budget: &Budget) -> Result<[Hierarchy; 2], Stop> {
        let _phase = tracing::info_span!("classifying properties").entered();
        let Some(probes) = &self.probes else { return self.classify_properties_apart(budget) };
        hierarchies(&self.engine, probes, saturated(&self.engine, probes, self.trust(budget)?), budget)
    }

    /// On an engine of their own, which gets the assertions only if it must.
    fn classify_properties_apart(&self, budget: &Budget) -> Result<[Hierarchy; 2], Stop> {
        let with_probes = |mut form| {
            let probes = Probes::add(&mut form, &self.signature);
            Ok((Engine::unsaturated(form, self.tuning, &self.engine.meter, budget)?, probes))
        };
        let count = self.signature.declared_object_properties.len() + self.signature.declared_data_properties.len();
        let (mut engine, probes) =
            with_probes(if count > 0 { self.form.unpack().terminology() } else { NormalForm::new(false) })?;
        let subjects: Vec<_> = [Atom::TOP].into_iter().chain(Probes::subjects(&probes)).collect();
        engine.saturate(&subjects[1..], false, budget)?;

        let Trust { merged, .. } = self.trust(budget)?;
        // No model of the individuals has checked this engine's anchors.
        let completions = merged.is_empty() && engine.saturation.anchors().next().is_none();
        let known = saturated(&engine, &probes, &Trust { merged: merged.clone(), completions });
        if known.iter().flatten().any(Option::is_none) {
            if count > 0 && !self.form.outline.nominals.is_empty() {
                drop(engine);
                (engine, _) = with_probes(self.form.unpack())?;
            }
            engine.saturate(&subjects, true, budget)?;
        }
        hierarchies(&engine, &probes, known, budget)
    }
}

type Known = [Vec<Option<Subsumers>>; 2];

fn saturated(engine: &Engine, probes: &[Probes; 2], trust: &Trust) -> Known {
    probes.each_ref().map(|probes| engine.saturated_subsumers(&probes.below, &Positions::new(&probes.above), trust))
}

fn hierarchies(engine: &Engine, probes: &[Probes; 2], known: Known, budget: &Budget) -> Result<[Hierarchy; 2], Stop> {
    let hierarchy = |Probes { names, below, above }: &Probes, known, bottom| {
        let subsumers = engine.complete_subsumers(below, &Positions::new(above), known, &|| (), budget)?;
        Ok(Order::new(subsumers).hierarchy(names, bottom))
    };
    let [objects, data] = known;
    Ok([
        hierarchy(&probes[0], objects, Name::BOTTOM_OBJECT_PROPERTY)?,
        hierarchy(&probes[1], data, Name::BOTTOM_DATA_PROPERTY)?,
    ])
}
