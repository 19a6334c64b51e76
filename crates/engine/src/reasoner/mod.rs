//! Questions about a set of axioms, answered by the two engines.

mod classify;
mod core;
mod engine;
mod hierarchy;
mod levels;
mod meta;
mod model;
mod properties;
mod realize;
mod subsumers;
mod values;

use std::sync::{Arc, OnceLock};

use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Name, Semantics, Terms};

use crate::meter::Meter;
use crate::normalize::{Atom, Flags, NormalForm, Packed, Signature, normalize};
use crate::saturation::{Abstraction, ContextId};
use crate::tableau::Assumption;
use classify::Positions;
use engine::{Engine, Trust};
use hierarchy::Order;
use properties::Probes;
use realize::Instances;

pub use hierarchy::{Groups, Hierarchy, Members};
pub use meta::Meta;
pub use model::{Folding, Model, Sketch};
pub use realize::Realization;
pub use values::{Spelling, Values};

/// From so many individuals on, it pays to compile more in order to spare the tableau a model of them.
const MANY_INDIVIDUALS: usize = 2000;

/// Optimisations that tests switch off to see that no answer depends on them.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub saturation: bool,
    /// A class that follows from its definition does not unfold it again.
    pub composition: bool,
    /// Upper bounds from completed contexts.
    pub completion: bool,
    pub caching: bool,
    pub backjumping: bool,
    /// Restarts, nogoods, and choices by their record.
    pub learning: bool,
    /// What pays only in a large search waits for one. Without it, small ontologies reach that code too.
    pub patience: bool,
    /// Refutations by counting, and merges in bulk.
    pub arithmetic: bool,
    /// Semi-naive evaluation of rules, and the index of data ranges.
    pub indexes: bool,
    /// Individuals that need no choice share contexts, and stay out of the tableau.
    pub abstraction: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            saturation: true,
            composition: true,
            completion: true,
            caching: true,
            backjumping: true,
            learning: true,
            patience: true,
            arithmetic: true,
            indexes: true,
            abstraction: true,
        }
    }
}

/// Compiled axioms. Answers are computed when first asked for, and kept.
///
/// Only [`Self::is_consistent`] and [`Self::core`] may be asked of inconsistent axioms.
pub struct Knowledge {
    /// What the engine runs. It is kept for the questions that extend it.
    form: Packed,
    signature: Arc<Signature>,
    detached: Option<Detached>,
    semantics: Semantics,
    tuning: Tuning,
    engine: Engine,
    /// If the engine has them beside the form.
    probes: Option<[Probes; 2]>,
    classification: OnceLock<Classification>,
    properties: OnceLock<[Hierarchy; 2]>,
    instances: OnceLock<Instances>,
    realization: OnceLock<Realization>,
    values: OnceLock<Values>,
    meta: OnceLock<Meta>,
}

/// The individuals that the engine does without.
struct Detached {
    abstraction: Abstraction,
    /// With them, for the questions about their edges.
    form: Packed,
    whole: OnceLock<Box<Knowledge>>,
}

struct Classification {
    /// Of the classes' groups in the hierarchy.
    positions: Positions,
    hierarchy: Hierarchy,
}

impl Classification {
    fn equivalents(&self, class: Atom) -> &[Name] {
        match self.positions.get(class) {
            Some(group) => &self.hierarchy.groups[group as usize],
            None if class == Atom::BOTTOM => &self.hierarchy.groups[Hierarchy::BOTTOM],
            None => &[],
        }
    }
}

/// Two threads may both compute the value. Waiting instead could deadlock a pool whose threads steal each other's work.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

fn inconsistent() -> Stop {
    Stop::Internal("an inconsistent ontology was asked about its models".into())
}

impl Knowledge {
    /// The axioms must meet the global restrictions, and include those that the semantics implies.
    pub fn new(
        terms: &Terms,
        axioms: &[&Axiom],
        semantics: Semantics,
        tuning: Tuning,
        meter: &Meter,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (form, signature) =
            tracing::info_span!("normalizing").in_scope(|| normalize(terms, axioms, semantics, budget))?;
        meter.start(signature.declared_classes.len());
        let least = if tuning.patience { MANY_INDIVIDUALS.max(form.classes.len()) } else { 1 };
        let abstract_from = || tracing::info_span!("abstracting").in_scope(|| Abstraction::new(&form, least, budget));
        let abstracted = (tuning.abstraction && form.nominals.len() >= least).then(abstract_from).transpose()?;
        let (form, detached) = match abstracted.flatten() {
            Some((abstraction, rest)) => {
                (rest, Some(Detached { abstraction, form: Packed::new(&form), whole: OnceLock::new() }))
            }
            None => (form, None),
        };
        Ok(Self { detached, ..Self::compile(form, signature.into(), semantics, tuning, meter, budget)? })
    }

    fn compile(
        form: NormalForm,
        signature: Arc<Signature>,
        semantics: Semantics,
        tuning: Tuning,
        meter: &Meter,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        // Where a property can lead to the individuals, classifying it needs their model.
        let has_nominals = signature.has_nominals || form.membership_is_constrained && !form.links.is_empty();
        let is_costly = form.nominals.len() >= if tuning.patience { MANY_INDIVIDUALS } else { 1 };
        let mut subjects = [&[Atom::TOP], &form.classes[..]].concat();
        let (form, mut probed) = (Packed::new(&form), form);
        let probes = (has_nominals && is_costly).then(|| Probes::add(&mut probed, &signature));
        subjects.extend(probes.iter().flat_map(|probes| Probes::subjects(probes)));
        let mut engine = Engine::unsaturated(probed, tuning, meter, budget)?;
        engine.saturate(&subjects, true, budget)?;
        let (detached, classification, properties, instances, realization, values, meta) = Default::default();
        Ok(Self {
            form,
            signature,
            detached,
            semantics,
            tuning,
            engine,
            probes,
            classification,
            properties,
            instances,
            realization,
            values,
            meta,
        })
    }

    /// The same knowledge, with every individual in its engine.
    fn whole(&self, budget: &Budget) -> Result<&Self, Stop> {
        let Self { signature, semantics, tuning, engine, detached: Some(Detached { form, whole, .. }), .. } = self
        else {
            return Ok(self);
        };
        let compile = || Self::compile(form.unpack(), signature.clone(), *semantics, *tuning, &engine.meter, budget);
        Ok(cached(whole, || compile().map(Box::new))?)
    }

    /// The kind and the classes of an individual that the engine does without.
    fn detached(&self, individual: Atom) -> Option<(ContextId, &[Atom])> {
        let abstraction = &self.detached.as_ref()?.abstraction;
        abstraction.kind(individual).map(|kind| (kind, abstraction.classes(kind)))
    }

    pub fn is_consistent(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.engine.trust(budget)?.is_some())
    }

    fn trust(&self, budget: &Budget) -> Result<&Trust, Stop> {
        self.engine.trust(budget)?.ok_or_else(inconsistent)
    }

    /// A class that no axiom mentions is as satisfiable as `owl:Thing`.
    fn class(&self, name: Name) -> Atom {
        self.signature.classes.get(name.0).unwrap_or(Atom::TOP)
    }

    pub fn is_satisfiable(&self, class: Name, budget: &Budget) -> Result<bool, Stop> {
        self.engine.is_possible(&[Assumption::member(self.class(class))], budget)
    }

    pub fn is_instance(&self, individual: Name, class: Name, budget: &Budget) -> Result<bool, Stop> {
        let Some(class) = self.signature.classes.get(class.0) else { return Ok(false) };
        let individual = self.signature.individuals.get(individual.0);
        if let Some((_, classes)) = individual.and_then(|individual| self.detached(individual)) {
            return Ok(classes.contains(&class));
        }
        let outside = match self.signature.complements.get(&class) {
            Some(&complement) => Assumption { individual, atom: complement, holds: true },
            None => Assumption { individual, atom: class, holds: false },
        };
        Ok(!self.engine.is_possible(&[outside], budget)?)
    }

    /// Whether `individual =m class` is entailed. Both must be declared, or occur in an axiom.
    pub fn is_linked(&self, individual: Name, class: Name, budget: &Budget) -> Result<bool, Stop> {
        match self.signature.individuals.get(individual.0).zip(self.signature.classes.get(class.0)) {
            _ if self.semantics == Semantics::Punning => Ok(true),
            Some((individual, class)) => self.whole(budget)?.entails_link(individual, class, budget),
            None => Ok(false),
        }
    }

    fn classification(&self, budget: &Budget) -> Result<&Classification, Stop> {
        cached(&self.classification, || {
            let trust = self.trust(budget)?;
            let _phase = tracing::info_span!("classifying").entered();
            let declared = self.signature.declared_classes.iter().copied();
            let (names, classes): (Vec<_>, Vec<_>) = [(Name::THING, Atom::TOP)].into_iter().chain(declared).unzip();
            let positions = Positions::new(&classes);
            let known = self.engine.saturated_subsumers(&classes, &positions, trust);
            let meter = &self.engine.meter;
            meter.leave_open(known.iter().filter(|known| known.is_none()).count());
            let decided = || meter.decide_one();
            let order = Order::new(self.engine.complete_subsumers(&classes, &positions, known, &decided, budget)?);
            let positions = positions.renumbered(|class| order.group(class) as u32);
            Ok(Classification { hierarchy: order.hierarchy(&names, Name::NOTHING), positions })
        })
    }

    /// The hierarchy of the declared classes.
    pub fn classes(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        Ok(&self.classification(budget)?.hierarchy)
    }

    pub fn object_properties(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        Ok(&cached(&self.properties, || self.classify_properties(budget))?[0])
    }

    pub fn data_properties(&self, budget: &Budget) -> Result<&Hierarchy, Stop> {
        Ok(&cached(&self.properties, || self.classify_properties(budget))?[1])
    }

    /// The declared object and data properties that can relate nothing.
    pub fn empty_properties(&self, budget: &Budget) -> Result<(Vec<Name>, Vec<Name>), Stop> {
        let empty = |hierarchy: &Hierarchy| hierarchy.groups[Hierarchy::BOTTOM][1..].to_vec();
        Ok((empty(self.object_properties(budget)?), empty(self.data_properties(budget)?)))
    }

    fn instances(&self, budget: &Budget) -> Result<&Instances, Stop> {
        cached(&self.instances, || {
            let _phase = tracing::info_span!("realizing").entered();
            let declared = self.signature.declared_individuals.iter().map(|&(_, atom)| atom);
            let declared = declared.filter(|&atom| self.detached(atom).is_none());
            let NormalForm { links, sets, .. } = &self.form.outline;
            let subjects: Vec<_> = declared.chain(links.iter().filter(|_| *sets).map(|link| link.individual)).collect();
            let (program, positions) = (&self.engine.program, Positions::new(&subjects));
            let is_wanted = |atom: Atom| {
                atom == Atom::TOP
                    || atom == Atom::LINKED && program.sets
                    || program.flags(atom).contains(Flags::CLASS)
                    || positions.get(atom).is_some()
            };
            self.engine.instances(&subjects, is_wanted, budget)
        })
    }

    /// The types of the declared individuals, and the equalities between them.
    pub fn individuals(&self, budget: &Budget) -> Result<&Realization, Stop> {
        cached(&self.realization, || {
            let Classification { positions, hierarchy } = self.classification(budget)?;
            let declared = &self.signature.declared_individuals;
            let mut realization = self.instances(budget)?.realization(declared, positions, hierarchy);
            let detached = declared.iter().filter_map(|&(name, atom)| Some((name, self.detached(atom)?)));
            realization.add_detached(detached, positions, hierarchy);
            Ok(realization)
        })
    }

    /// Frees the models that would take more memory than the results still to be written. A later test builds one again.
    pub fn release_large_models(&self) {
        self.engine.release_large_models();
    }

    pub fn values(&self, budget: &Budget) -> Result<&Values, Stop> {
        cached(&self.values, || self.whole(budget)?.find_values(budget))
    }

    /// Empty unless the semantics is `set`.
    pub fn meta(&self, budget: &Budget) -> Result<&Meta, Stop> {
        cached(&self.meta, || self.find_meta(budget))
    }
}
