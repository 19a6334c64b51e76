//! Conservativity: what a merge makes a file say about its own names that it does not say alone.
//!
//! Only the subsumptions that are direct among a file's own names are compared. If the file entails those, it entails
//! the rest by transitivity.

use metaowl_engine::reasoner::{Groups, Hierarchy, Knowledge, Members};
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, EntityKind, Name, Names, Origin, Statement};
use metaowl_syntax::manchester::Lexicon;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::network::{own_names, with_imports};
use crate::query::{Theory, reachable};

/// A subsumption between two classes or properties of a document, or an equality between two of its individuals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Novelty {
    pub document: usize,
    pub kind: EntityKind,
    pub sub: Name,
    pub sup: Name,
}

impl Novelty {
    /// In Manchester syntax.
    pub fn text(self, lexicon: &Lexicon<'_>) -> String {
        let verb = match self.kind {
            EntityKind::Class => "SubClassOf",
            EntityKind::Individual => "SameAs",
            _ => "SubPropertyOf",
        };
        format!("{} {verb} {}", lexicon.short(self.sub), lexicon.short(self.sup))
    }

    /// The mappings in a justification of it, or else the statements that its document neither has nor imports.
    pub fn blamed<'a>(self, justification: &[usize], theory: &'a Theory) -> Vec<&'a Statement> {
        let (ontology, own) = (&theory.ontology, with_imports(theory, &[self.document]));
        let statements = justification.iter().map(|&position| &ontology.statements[position]);
        let foreign = statements.filter(|statement| !own.contains(&(statement.place.document as usize)));
        let (mappings, others): (Vec<_>, _) =
            foreign.partition(|statement| ontology.documents[statement.place.document as usize].mappings.is_some());
        if mappings.is_empty() { others } else { mappings }
    }
}

const KINDS: [EntityKind; 4] =
    [EntityKind::Class, EntityKind::ObjectProperty, EntityKind::DataProperty, EntityKind::Individual];

/// What each document entails with its imports. By default there is none, and nothing is new.
#[derive(Default)]
pub struct Baselines(Vec<Baseline>);

struct Baseline {
    document: usize,
    names: FxHashSet<Name>,
    /// One for each of the [`KINDS`].
    hierarchies: Vec<Hierarchy>,
}

/// Equal individuals are a group, and no group is above another.
fn hierarchy(knowledge: &Knowledge, kind: EntityKind, budget: &Budget) -> Result<Hierarchy, Stop> {
    Ok(match kind {
        EntityKind::Class => knowledge.classes(budget)?.clone(),
        EntityKind::ObjectProperty => knowledge.object_properties(budget)?.clone(),
        EntityKind::DataProperty => knowledge.data_properties(budget)?.clone(),
        _ => {
            let groups = [&[Members::new(), Members::new()], &knowledge.individuals(budget)?.groups[..]].concat();
            let group_of =
                groups.iter().enumerate().flat_map(|(i, names)| names.iter().map(move |&n| (n, i))).collect();
            Hierarchy { parents: vec![Groups::new(); groups.len()], groups, group_of }
        }
    })
}

impl Baselines {
    pub fn new(theory: &Theory, budget: &Budget) -> Result<Self, Stop> {
        let _phase = tracing::info_span!("reasoning over each file alone").entered();
        let baseline = |(document, names): (usize, FxHashSet<Name>)| {
            let closure = with_imports(theory, &[document]);
            if names.len() < 2 || closure.len() == theory.ontology.documents.len() {
                return Ok(None);
            }
            let (alone, _) =
                Theory::new(theory.with_statements(part(theory, &closure, &names)), Some(theory.semantics));
            let knowledge = alone.knowledge(budget)?;
            if !knowledge.is_consistent(budget)? {
                return Ok(None);
            }
            let hierarchies = KINDS.iter().map(|&kind| hierarchy(knowledge, kind, budget)).collect::<Result<_, _>>()?;
            Ok(Some(Baseline { document, names, hierarchies }))
        };
        let baselines = own_names(theory).into_par_iter().enumerate().map(baseline);
        baselines.filter_map(Result::transpose).collect::<Result<_, _>>().map(Self)
    }

    /// What consistent knowledge adds, by document and IRI. Unsatisfiable entities are faults of their own.
    pub fn novelties(&self, merged: &Knowledge, names: &Names, budget: &Budget) -> Result<Vec<Novelty>, Stop> {
        let mut found = Vec::new();
        for (index, &kind) in KINDS.iter().enumerate().filter(|_| !self.0.is_empty()) {
            let merged = hierarchy(merged, kind, budget)?;
            for Baseline { document, names: own, hierarchies } in &self.0 {
                let pairs = new_pairs(&merged, &hierarchies[index], own, budget)?.into_iter();
                let pairs = pairs.filter(|&(sub, sup)| kind != EntityKind::Individual || sub < sup);
                found.extend(pairs.map(|(sub, sup)| Novelty { document: *document, kind, sub, sup }));
            }
        }
        found.sort_by_key(|novelty| (novelty.document, novelty.kind, names.get(novelty.sub), names.get(novelty.sup)));
        Ok(found)
    }
}

/// The statements of some documents, with declarations of what they use and of `names`, and of nothing else.
fn part(theory: &Theory, documents: &[usize], names: &FxHashSet<Name>) -> Vec<Statement> {
    let is_own = |statement: &Statement| documents.contains(&(statement.place.document as usize));
    let (mut used, mut known) = (FxHashSet::default(), FxHashSet::default());
    for statement in theory.written().iter().filter(|statement| is_own(statement)) {
        theory.ontology.terms.visit_entities(&statement.axiom, &mut |kind, name| {
            used.insert((kind, name));
            known.insert(name);
        });
    }
    let kept = theory.written().iter().filter(|statement| match statement.axiom {
        Axiom::Declaration(kind, name) => {
            used.contains(&(kind, name))
                || statement.origin == Origin::Stated && names.contains(&name) && !known.contains(&name)
        }
        _ => is_own(statement),
    });
    // The positions that restatements refer to are lost, and nothing here is explained.
    kept.map(|statement| Statement { origin: Origin::Stated, ..statement.clone() }).collect()
}

/// The pairs of own names where the first is below the second in `merged`, with no own name between, but not in `alone`.
fn new_pairs(
    merged: &Hierarchy,
    alone: &Hierarchy,
    own: &FxHashSet<Name>,
    budget: &Budget,
) -> Result<Vec<(Name, Name)>, Stop> {
    // One name stands for those that are equivalent alone.
    let members = |group: &Members| {
        let mut leaders = FxHashMap::default();
        for &name in group.iter().filter(|name| own.contains(name)) {
            alone.group_of.get(&name).into_iter().for_each(|&group| _ = leaders.entry(group).or_insert(name));
        }
        let mut leaders: Vec<_> = leaders.into_iter().map(|(group, name)| (name, group)).collect();
        leaders.sort_unstable();
        leaders
    };
    let members: Vec<_> = merged.groups.iter().map(members).collect();
    let through: Vec<_> = (merged.parents.iter().zip(&members))
        .map(|(parents, members)| if members.is_empty() { parents.clone() } else { Groups::new() })
        .collect();
    let mut pairs = Vec::new();
    for (group, equivalents) in members.iter().enumerate().filter(|(group, _)| *group != Hierarchy::BOTTOM) {
        budget.check()?;
        let Some((&first, others)) = equivalents.split_first() else { continue };
        let is_new = |sub: usize, sup: usize| {
            !alone.parents[sub].contains(&sup) && !reachable(&[sub], &alone.parents).contains(&sup)
        };
        let both_ways = others.iter().flat_map(|&other| [(first, other), (other, first)]);
        pairs.extend(both_ways.filter(|(sub, sup)| is_new(sub.1, sup.1)).map(|(sub, sup)| (sub.0, sup.0)));

        let mut nearest = reachable(&merged.parents[group], &through);
        nearest.retain(|&above| !members[above].is_empty());
        for &above in &nearest {
            // Any pair that holds alone joins the two groups, given the equivalences that are reported.
            let is_known = equivalents.iter().any(|sub| members[above].iter().any(|sup| !is_new(sub.1, sup.1)));
            let is_indirect =
                || nearest.iter().any(|&n| reachable(&merged.parents[n], &merged.parents).contains(&above));
            if !is_known && !is_indirect() {
                pairs.push((first.0, members[above][0].0));
            }
        }
    }
    Ok(pairs)
}
