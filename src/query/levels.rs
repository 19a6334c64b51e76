//! The classes by level.

use std::collections::BTreeMap;
use std::fmt;

use metaowl_engine::reasoner::Hierarchy;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::Name;
use metaowl_syntax::manchester::{Entity, Lexicon, counted, listed};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Theory;

/// How deeply the classes of an ontology nest as sets. It is displayed as a tree.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Levels {
    /// The level of the ontology, which is that of `owl:Thing`.
    pub level: u32,
    /// The classes of each level that has any. A class of plain individuals has level 0, a class of those level 1.
    pub classes: BTreeMap<u32, Vec<Entity>>,
    /// The classes with a named member that is a class.
    pub metaclasses: Vec<Entity>,
    #[serde(skip)]
    trees: BTreeMap<u32, Vec<Branch>>,
}

/// A line of the tree.
#[derive(Clone, Debug)]
struct Branch {
    text: String,
    depth: usize,
    is_last: bool,
}

impl Levels {
    pub(crate) fn new(theory: &Theory, budget: &Budget) -> Result<Self, Stop> {
        let (knowledge, view) = (theory.knowledge(budget)?, theory.classes(budget)?);
        let (meta, realization) = (knowledge.meta(budget)?, knowledge.individuals(budget)?);
        let lexicon = Lexicon::new(&theory.ontology);
        let is_own = |&name: &Name| name != Name::THING && !view.names.is_hidden(name);
        let levels: FxHashMap<_, _> = meta.levels.iter().copied().collect();
        let level_of = |group: usize| levels.get(&view.hierarchy.groups[group][0]).copied().unwrap_or(0);

        let mut members = FxHashMap::<usize, Vec<Name>>::default();
        for (individual, class) in &meta.links {
            let types = realization.group(*individual).map_or(&[][..], |group| &realization.types[group]);
            types.iter().for_each(|&group| members.entry(group).or_default().push(*class));
        }
        let own = |group| view.members(group).filter(|&name| name != Name::THING && name != Name::NOTHING);
        let mut groups: Vec<_> = view.groups().map(|group| (lexicon.entities(own(group)), group)).collect();
        groups.retain(|(entities, _)| !entities.is_empty());
        groups.sort_unstable();

        // A class hangs below its first superclass on the same level.
        let position: FxHashMap<_, _> = groups.iter().enumerate().map(|(i, &(_, group))| (group, i)).collect();
        let mut children = vec![Vec::new(); groups.len()];
        let (mut roots, mut classes) = (BTreeMap::<u32, Vec<usize>>::new(), BTreeMap::<u32, Vec<Entity>>::new());
        for (i, &(ref entities, group)) in groups.iter().enumerate() {
            let peers = view.parents(group).into_iter().filter(|&parent| level_of(parent) == level_of(group));
            match peers.filter_map(|parent| position.get(&parent)).min() {
                Some(&parent) => children[parent].push(i),
                None => roots.entry(level_of(group)).or_default().push(i),
            }
            classes.entry(level_of(group)).or_default().extend_from_slice(entities);
        }
        let text = |i: usize| {
            let (entities, group) = &groups[i];
            let names = entities.iter().map(Entity::to_string).collect::<Vec<_>>().join(" ≡ ");
            match members.get(group) {
                Some(members) => format!("{names}  ∋ {}", listed(lexicon.entities(members.iter().copied()).iter())),
                None if *group == Hierarchy::BOTTOM => format!("{names}  (unsatisfiable)"),
                None => names,
            }
        };
        Ok(Self {
            level: levels.get(&Name::THING).copied().unwrap_or(0),
            classes,
            metaclasses: lexicon.entities(meta.metaclasses.iter().copied().filter(is_own)),
            trees: roots.iter().map(|(&level, roots)| (level, branches(roots, &children, text))).collect(),
        })
    }
}

fn branches(roots: &[usize], children: &[Vec<usize>], text: impl Fn(usize) -> String) -> Vec<Branch> {
    let (mut branches, mut pending) = (Vec::new(), vec![roots]);
    while let Some(siblings) = pending.pop() {
        if let Some((&first, rest)) = siblings.split_first() {
            branches.push(Branch { text: text(first), depth: pending.len(), is_last: rest.is_empty() });
            pending.extend([rest, &children[first]]);
        }
    }
    branches
}

impl fmt::Display for Levels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Without a bound, a long chain of subclasses would print its length squared.
        const MAX_INDENT: usize = 40;
        writeln!(f, "The ontology has level {}.", self.level)?;
        for (level, branches) in self.trees.iter().rev() {
            writeln!(f, "\nlevel {level}: {}", counted(self.classes[level].len(), "class", "classes"))?;
            let mut rails = Vec::new();
            for Branch { text, depth, is_last } in branches {
                rails.truncate(MAX_INDENT.min(*depth));
                let (joint, rail) = if *is_last { ("└── ", "    ") } else { ("├── ", "│   ") };
                let deeper = if *depth > MAX_INDENT { format!("(depth {depth}) ") } else { String::new() };
                writeln!(f, "{}{joint}{deeper}{text}", rails.concat())?;
                rails.push(rail);
            }
        }
        Ok(())
    }
}
