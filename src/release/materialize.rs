//! Stating the nearest existential superclasses.

use metaowl_engine::reasoner::Hierarchy;
use metaowl_model::budget::Stop;
use metaowl_model::ontology::{ClassExpr, EntityKind, Name, Role};
use metaowl_syntax::manchester::{Lexicon, parse_class, printable};

use super::draft::Draft;
use super::probe::Probed;
use crate::query::Theory;

/// The object properties that the texts name.
pub fn properties(theory: &Theory, texts: &[String]) -> Result<Vec<Role>, String> {
    if texts.is_empty() {
        return Ok(Vec::new());
    }
    let (lexicon, mut terms) = (Lexicon::new(&theory.ontology), theory.ontology.terms.clone());
    let own: Vec<_> = theory.ontology.entities(EntityKind::ObjectProperty).collect();
    let mut resolve = |text: &String| {
        let obo = format!("<http://purl.obolibrary.org/obo/{}>", text.replacen(':', "_", 1));
        let found = [text.clone(), format!("<{text}>"), format!("'{text}'"), obo].iter().find_map(|spelling| {
            let class = parse_class(&format!("{spelling} some owl:Thing"), &lexicon, &mut terms).ok()?;
            match *terms.class(class) {
                ClassExpr::Some(role, _) if own.contains(&role.name) => Some(role),
                _ => None,
            }
        });
        found.ok_or_else(|| {
            let text = printable(text);
            format!("cannot materialize {text}: it names no one object property of the ontology; give its IRI")
        })
    };
    texts.iter().map(&mut resolve).collect()
}

/// Adds `A ⊑ ∃r.B` where no named class and no other such restriction lies strictly between the two. `∃r.A` is left
/// out, since every class has that superclass if `r` is reflexive.
pub fn materialize(draft: &mut Draft<'_, '_>, roles: &[Role]) -> Result<(), Stop> {
    let _phase = tracing::info_span!("materializing").entered();
    let (theory, view) = (draft.theory, draft.theory.classes(draft.budget)?);
    let satisfiable = view.groups().filter(|&group| group != Hierarchy::BOTTOM).flat_map(|group| view.members(group));
    let classes: Vec<Name> = satisfiable.filter(|&name| !view.names.is_reserved(name)).collect();

    let terms = draft.export.terms.to_mut();
    let mut restrictions = Vec::new();
    for (&role, &name) in roles.iter().flat_map(|role| classes.iter().map(move |name| (role, name))) {
        let filler = terms.named_class(name);
        restrictions.push((terms.add_class(ClassExpr::Some(role, filler)), name));
    }
    let probes = restrictions.iter().map(|&(restriction, _)| restriction);
    let probed = Probed::new(terms, theory.ontology.axioms(), probes, theory.semantics, draft.budget)?;

    let mut members = vec![Vec::new(); probed.hierarchy.groups.len()];
    restrictions.into_iter().for_each(|entry| members[probed.group(entry.0)].push(entry));
    for name in classes {
        let (sub, parents) = (terms.named_class(name), &probed.hierarchy.parents[probed.hierarchy.group_of[&name]]);
        let nearest = parents.iter().flat_map(|&parent| &members[parent]).filter(|&&(_, filler)| filler != name);
        draft.edges.extend(nearest.map(|&(restriction, _)| (sub, restriction)));
    }
    Ok(())
}
