//! The documents as a network: which names are whose, and what each reaches by its imports.

use metaowl_model::ontology::{Axiom, Document, EntityKind, Name, Origin};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::query::{Theory, reachable};

/// The documents that are among `starts` or that these import, at any depth.
pub fn with_imports(theory: &Theory, starts: &[usize]) -> Vec<usize> {
    let imports = |document: &Document| document.imports.iter().map(|&i| i as usize).collect::<Vec<_>>();
    reachable(starts, &theory.ontology.documents.iter().map(imports).collect::<Vec<_>>())
}

/// For each document, its own names: those that it declares, and those that it uses and no document declares. An
/// alignment has none.
pub fn own_names(theory: &Theory) -> Vec<FxHashSet<Name>> {
    let (terms, documents) = (&theory.ontology.terms, &theory.ontology.documents);
    let mut own: Vec<FxHashSet<_>> = documents.iter().map(|own| own.redeclared.iter().copied().collect()).collect();
    let mut undeclared = FxHashMap::<Name, Vec<EntityKind>>::default();
    for statement in theory.written() {
        match (&statement.axiom, statement.origin) {
            (&Axiom::Declaration(_, name), Origin::Stated) => _ = own[statement.place.document as usize].insert(name),
            (&Axiom::Declaration(kind, name), _) => undeclared.entry(name).or_default().push(kind),
            _ => {}
        }
    }
    for statement in theory.written().iter().filter(|_| !undeclared.is_empty()) {
        terms.visit_entities(&statement.axiom, &mut |kind, name| {
            if undeclared.get(&name).is_some_and(|kinds| kinds.contains(&kind)) {
                own[statement.place.document as usize].insert(name);
            }
        });
    }
    documents.iter().zip(&mut own).filter(|(document, _)| document.mappings.is_some()).for_each(|(_, own)| own.clear());
    own
}
