//! Entailed property assertions. The edges that need no choice are read from the model. For the others, and for
//! properties that chains imply, a fresh atom marks the assertion's other end, and realization decides.

use std::sync::Arc;

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::datatypes::{Value, ValueSet};
use metaowl_model::ontology::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::engine::Engine;
use crate::normalize::{Atom, Datum, NormalForm, Role, Source};
use crate::tableau::Neighbour;

/// Entailed property assertions among named individuals and literals, as (property, subject, value).
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub objects: Vec<(Name, Name, Name)>,
    pub data: Vec<(Name, Name, DataValue)>,
}

/// A lexical form, a datatype's IRI and a language tag that may be empty.
pub type Spelling = (String, String, String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DataValue {
    Known(Value),
    /// Of an unknown datatype.
    Opaque(Box<Spelling>),
}

impl DataValue {
    pub fn spelling(&self) -> Spelling {
        match self {
            Self::Known(value) => value.to_literal(),
            Self::Opaque(spelling) => (**spelling).clone(),
        }
    }
}

impl Knowledge {
    pub(super) fn find_values(&self, budget: &Budget) -> Result<Values, Stop> {
        let _phase = tracing::info_span!("finding property values").entered();
        let signature = &self.signature;
        let properties = signature.declared_object_properties.iter().chain(&signature.declared_data_properties);
        let properties: FxHashMap<_, _> =
            properties.copied().chain(self.subclass_property()).map(|(name, role)| (role, name)).collect();
        let individuals: FxHashMap<_, _> =
            signature.declared_individuals.iter().map(|&(name, atom)| (atom, name)).collect();
        let mut values = Values::default();
        let mut add = |role, subject, neighbour| {
            let Some((&property, &subject)) = properties.get(&role).zip(individuals.get(&subject)) else { return };
            match neighbour {
                Neighbour::Value(value) => values.data.push((property, subject, DataValue::Known(value))),
                Neighbour::Nominal(atom) => {
                    values.objects.extend(individuals.get(&atom).map(|&object| (property, subject, object)));
                    let opaque =
                        signature.opaque_literals.get(&atom).map(|text| DataValue::Opaque(text.clone().into()));
                    values.data.extend(opaque.map(|value| (property, subject, value)));
                }
            }
        };
        self.assertions(|role| properties.contains_key(&role), &mut add, budget)?;
        values.objects.sort_unstable();
        values.objects.dedup();
        values.data.sort_unstable();
        values.data.dedup();
        Ok(values)
    }

    /// Visits each entailed one at least once.
    fn assertions(
        &self,
        is_wanted: impl Fn(Role) -> bool,
        visit: &mut impl FnMut(Role, Atom, Neighbour),
        budget: &Budget,
    ) -> Result<(), Stop> {
        let roles = &self.engine.program.roles;
        let subjects: Vec<_> = self.signature.declared_individuals.iter().map(|&(_, atom)| atom).collect();
        let mut open = Vec::new();
        self.engine.with_tableau(budget, |tableau| {
            if !tableau.is_model() {
                tableau.rebuild(&[])?;
            }
            for &subject in &subjects {
                budget.check()?;
                let (mut neighbours, mut seen) =
                    (tableau.neighbours_of(tableau.individual(subject)), FxHashSet::default());
                neighbours.sort_by_key(|&(.., is_entailed)| !is_entailed);
                for (edge, neighbour, is_entailed) in &neighbours {
                    for &role in
                        roles.supers(*edge).iter().filter(|&&role| is_wanted(role) && seen.insert((role, neighbour)))
                    {
                        match is_entailed {
                            true => visit(role, subject, neighbour.clone()),
                            false => open.push((role, subject, neighbour.clone())),
                        }
                    }
                }
            }
            Ok(())
        })?;

        let implied = self
            .form
            .outline
            .chains
            .iter()
            .flat_map(|&(_, role)| [role, role.inverse()])
            .flat_map(|role| roles.supers(role));
        let implied: FxHashSet<_> = implied.copied().filter(|&role| is_wanted(role)).collect();
        if open.is_empty() && implied.is_empty() {
            return Ok(());
        }
        let mut probes = Probes { form: self.form.unpack(), atoms: FxHashMap::default() };
        for (role, subject, neighbour) in open {
            probes.ask(role, Some(subject), neighbour);
        }
        for role in implied {
            subjects.iter().for_each(|&object| probes.ask(role, None, Neighbour::Nominal(object)));
        }
        let questions: FxHashMap<_, _> =
            probes.atoms.into_iter().map(|(question, (atom, _))| (atom, question)).collect();
        let engine = Engine::new(probes.form, self.tuning, &self.engine.meter, budget)?;
        let instances = engine.instances(&subjects, |atom| questions.contains_key(&atom), budget)?;
        for &subject in &subjects {
            let answers = instances.entailed(subject).iter().map(|atom| &questions[atom]);
            answers.for_each(|(role, neighbour)| visit(*role, subject, neighbour.clone()));
        }
        Ok(())
    }
}

/// The ontology with an atom for each question, which a subject is entailed to have exactly if it has that neighbour.
struct Probes {
    form: NormalForm,
    /// For a value, also an atom that keeps it away.
    atoms: FxHashMap<(Role, Neighbour), (Atom, Option<Atom>)>,
}

impl Probes {
    /// An individual tells all its neighbours: `{b} ⊑ ∀r⁻.P`. A value may have no node to do that, so its subject is
    /// asked to do without it: `{a} ⊑ ∀p.¬{v} ⊔ P`. Counting then refutes that where no value can be spared.
    fn ask(&mut self, role: Role, subject: Option<Atom>, neighbour: Neighbour) {
        let form = &mut self.form;
        let &mut (probe, avoids) =
            self.atoms.entry((role, neighbour)).or_insert_with_key(|question| match &question.1 {
                Neighbour::Nominal(nominal) => {
                    let probe = form.atom();
                    form.propagate(*nominal, role.inverse(), probe, Source::NONE);
                    (probe, None)
                }
                Neighbour::Value(value) => {
                    let others = form.datum(Datum::Set(Arc::new(ValueSet::of([value.clone()]).complement())));
                    // The earlier atom is tried first.
                    let avoids = form.atom();
                    form.propagate(avoids, role, others, Source::NONE);
                    (form.atom(), Some(avoids))
                }
            });
        if let Some((subject, avoids)) = subject.zip(avoids) {
            form.clause(&[subject], &[avoids, probe], Source::NONE);
        }
    }
}
