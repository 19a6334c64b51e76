//! A generated ontology. As in a file, its declarations follow from what its axioms mention.

use std::collections::BTreeSet;

use super::interpretation::Interpretation;
use crate::budget::{Budget, Stop};
use crate::export::{Export, Format};
use crate::ontology::{
    Axiom, Document, EntityKind, Name, Ontology, Origin, Place, Range, Role, Semantics, Statement, Terms,
};
use crate::reasoner::{Knowledge, Tuning};
use crate::semantics::{Prepared, prepare};

pub const NAMESPACE: &str = "urn:case#";

#[derive(Clone)]
pub struct Case {
    /// Seeds the choices that a check makes.
    pub seed: u64,
    pub terms: Terms,
    pub axioms: Vec<Axiom>,
    pub semantics: Semantics,
    /// The interpretation that the axioms were drawn to fit.
    pub planted: Option<Interpretation>,
}

impl Case {
    pub fn with_axioms(&self, axioms: Vec<Axiom>) -> Self {
        Self { axioms, ..self.clone() }
    }

    pub fn without(&self, index: usize) -> Self {
        self.with_axioms([&self.axioms[..index], &self.axioms[index + 1..]].concat())
    }

    /// Every entity that is mentioned, built in or not.
    pub fn mentions(&self) -> BTreeSet<(EntityKind, Name)> {
        let mut mentions = BTreeSet::new();
        for axiom in &self.axioms {
            self.terms.visit_entities(axiom, &mut |kind, name| _ = mentions.insert((kind, name)));
            if let Axiom::ObjectPropertyAssertion(Role { name: Name::INSTANCE_OF, inverse }, subject, object) = *axiom {
                mentions.insert((EntityKind::Class, if inverse { subject } else { object }));
            }
        }
        mentions
    }

    fn declarations(&self) -> impl Iterator<Item = (EntityKind, Name)> {
        self.mentions().into_iter().filter(|&(_, name)| self.terms.names.get(name).starts_with(NAMESPACE))
    }

    pub fn declared(&self, kind: EntityKind) -> Vec<Name> {
        self.declarations().filter(|&(declared, _)| declared == kind).map(|(_, name)| name).collect()
    }

    pub fn definition(&self, datatype: Name) -> Option<Range> {
        self.axioms.iter().find_map(|axiom| match *axiom {
            Axiom::DatatypeDefinition(name, range) if name == datatype => Some(range),
            _ => None,
        })
    }

    /// The links that the semantics sees, as individuals and classes.
    pub fn links(&self) -> Vec<(Name, Name)> {
        let individuals = self.declared(EntityKind::Individual);
        let mut classes = self.declared(EntityKind::Class);
        match self.semantics {
            Semantics::Punning => return Vec::new(),
            Semantics::Set => classes.retain(|class| individuals.contains(class)),
            Semantics::Hilog => {}
        }
        let stated = self
            .axioms
            .iter()
            .filter_map(|axiom| if let Axiom::Link(a, class) = *axiom { Some((a, class)) } else { None });
        classes.into_iter().map(|class| (class, class)).chain(stated).collect()
    }

    /// The axioms, at their own positions, and then the declarations.
    pub fn ontology(&self) -> Ontology {
        let axioms =
            self.axioms.iter().cloned().chain(self.declarations().map(|(kind, name)| Axiom::Declaration(kind, name)));
        let statements =
            axioms.map(|axiom| Statement { axiom, place: Place::default(), origin: Origin::Stated }).collect();
        let documents = vec![Document { prefixes: vec![(String::new(), NAMESPACE.into())], ..Document::default() }];
        Ontology { terms: self.terms.clone(), statements, annotations: Vec::new(), documents }
    }

    pub fn prepared(&self) -> (Ontology, Prepared) {
        let mut ontology = self.ontology();
        let prepared = prepare(&mut ontology, Some(self.semantics));
        (ontology, prepared)
    }

    pub fn spell(&self, axiom: &Axiom) -> String {
        self.with_axioms(vec![axiom.clone()]).to_string().lines().rev().nth(1).unwrap_or_default().trim().to_owned()
    }

    pub fn is_admissible(&self) -> bool {
        self.prepared().1.diagnostics.is_empty()
    }

    pub fn knowledge(&self, tuning: Tuning, budget: &Budget) -> Result<Knowledge, Stop> {
        compile(&self.prepared().0, self.semantics, tuning, budget)
    }
}

pub fn compile(ontology: &Ontology, semantics: Semantics, tuning: Tuning, budget: &Budget) -> Result<Knowledge, Stop> {
    Knowledge::new(&ontology.terms, &ontology.axioms().collect::<Vec<_>>(), semantics, tuning, budget)
}

/// In functional syntax, ready to be saved and run.
impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(out, "# --semantics {}", format!("{:?}", self.semantics).to_lowercase())?;
        let (mut ontology, mut text) = (self.ontology(), Vec::new());
        ontology.statements.truncate(self.axioms.len());
        Export::whole(&ontology).write(Format::Functional, &mut text).map_err(|_| std::fmt::Error)?;
        out.write_str(&String::from_utf8_lossy(&text))
    }
}
