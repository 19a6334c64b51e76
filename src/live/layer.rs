//! A class expression laid over its excerpt.

use metaowl_engine::modules::{Modules, Seeds};
use metaowl_engine::reasoner::Knowledge;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, Class, ClassExpr, EntityKind, Name, Ontology, Semantics, Statement, Terms};
use rayon::prelude::*;

use super::{Live, Rejection, Scope};
use crate::query::{Theory, new_declarations};

/// A class expression, in tables of its own. Its ontology has one statement: that it includes `owl:Nothing`.
pub struct Question {
    pub ontology: Ontology,
    pub class: Class,
}

impl Question {
    pub fn expression(&self) -> &ClassExpr {
        self.ontology.terms.class(self.class)
    }

    pub fn iri(&self, name: Name) -> &str {
        self.ontology.terms.names.get(name)
    }

    /// Another expression in the same tables.
    pub fn with(&self, build: impl FnOnce(&mut Terms) -> ClassExpr) -> Self {
        let mut ontology = self.ontology.clone();
        let expression = build(&mut ontology.terms);
        let class = ontology.terms.add_class(expression);
        ontology.statements[0].axiom = Axiom::SubClassOf(Class::NOTHING, class);
        Self { ontology, class }
    }
}

pub struct Layer {
    pub theory: Theory,
    pub class: Class,
    pub is_whole: bool,
}

impl Live<'_, '_> {
    /// Fails if the expression is outside the decidable language.
    pub fn layer(self, question: &Question, more: &Seeds, scope: Scope) -> Result<Layer, Rejection> {
        let (objects, semantics) = (self.objects_as_classes(question), self.theory.semantics);
        let scope = if objects.is_empty() { scope } else { Scope::Whole };
        let mut excerpt = self.excerpt(&question.ontology, more, scope, false);
        let declare = |name| Statement { axiom: Axiom::Declaration(EntityKind::Class, name), ..excerpt.question[0] };
        let declarations = objects.into_iter().map(declare).collect();
        excerpt.question.extend(new_declarations(&excerpt.ontology, declarations, &excerpt.question, semantics));
        let Axiom::SubClassOf(_, class) = excerpt.question[0].axiom else {
            return Err(Stop::Internal("a question lost its expression".into()).into());
        };
        let documents = excerpt.ontology.documents.clone();
        let theory = Theory::admitting(excerpt.ontology, semantics, excerpt.question);
        let theory = theory.map_err(|diagnostics| Rejection::Refused(documents, diagnostics))?;
        Ok(Layer { theory, class, is_whole: excerpt.is_whole })
    }

    /// The theory's names that only the question uses as classes. Under HiLog they have members, as in a conclusion.
    fn objects_as_classes(self, question: &Question) -> Vec<Name> {
        let mut objects = Vec::new();
        if self.theory.semantics == Semantics::Hilog {
            let Modules { index, statements, .. } = self.modules();
            question.ontology.terms.visit_entities(&question.ontology.statements[0].axiom, &mut |kind, name| {
                let name = self.names().find(question.iri(name)).filter(|_| kind == EntityKind::Class);
                let is_class =
                    |&at: &u32| matches!(statements[at as usize].axiom, Axiom::Declaration(EntityKind::Class, _));
                let is_object = |declarations: &[u32]| !declarations.is_empty() && !declarations.iter().any(is_class);
                objects.extend(name.filter(|&name| is_object(index.declarations(name))));
            });
        }
        objects
    }
}

impl Layer {
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.theory.ontology.terms
    }

    pub fn compile(&self, definitions: &[Axiom], budget: &Budget) -> Result<Knowledge, Stop> {
        self.theory.premises().compile(definitions, budget)
    }

    /// The items whose probes must be empty. `define` says what is above an item's probe, in axioms about fresh names.
    pub fn empty_among<T: Send>(
        mut self,
        items: impl IntoIterator<Item = T>,
        mut define: impl FnMut(&mut Terms, Class, &T) -> Vec<Axiom>,
        budget: &Budget,
    ) -> Result<Vec<T>, Stop> {
        let (terms, mut definitions, mut probes) = (self.terms(), Vec::new(), Vec::new());
        for item in items {
            let name = terms.names.fresh();
            let probe = terms.named_class(name);
            definitions.extend(define(terms, probe, &item));
            probes.push((name, item));
        }
        let knowledge = self.compile(&definitions, budget)?;
        if !knowledge.is_consistent(budget)? {
            return Ok(probes.into_iter().map(|(_, item)| item).collect());
        }
        let test = |(name, item)| knowledge.is_satisfiable(name, budget).map(|is| (!is).then_some(item)).transpose();
        probes.into_par_iter().with_min_len(64).filter_map(test).collect()
    }
}
