//! The membership cycle in a justification, if that is what makes it inconsistent.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Stop};
use crate::ontology::{Axiom, EntityKind, Name, Semantics};
use crate::query::Premises;

/// Classes of which each is entailed to be a member of the next, and the last of the first. Empty if there are none.
///
/// HiLog allows cycles and concludes nothing that the set semantics does not, so it can show the memberships.
pub fn membership_cycle(premises: Premises<'_>, budget: &Budget) -> Result<Vec<Name>, Stop> {
    let links = premises.axioms.iter().filter_map(|axiom| match **axiom {
        Axiom::Link(individual, class) => Some((individual, class)),
        _ => None,
    });
    let links: Vec<_> = links.collect();
    let declare =
        |&(a, class)| [Axiom::Declaration(EntityKind::Individual, a), Axiom::Declaration(EntityKind::Class, class)];
    let declarations: FxHashSet<_> = links.iter().flat_map(declare).collect();
    let knowledge = Premises { semantics: Semantics::Hilog, ..premises }.compile(&declarations, budget)?;
    if links.is_empty() || !knowledge.is_consistent(budget)? {
        return Ok(Vec::new());
    }
    let (classes, individuals) = (knowledge.classes(budget)?, knowledge.individuals(budget)?);

    // The nodes are the groups of classes, then the links. A group leads to its superclasses and to its links, and a
    // link to the types of its individual.
    let (mut successors, groups) = (classes.parents.clone(), classes.groups.len());
    for (i, (individual, class)) in links.iter().enumerate() {
        classes.group_of.get(class).into_iter().for_each(|&group| successors[group].push(groups + i));
        successors.push(individuals.group_of.get(individual).map_or(Vec::new(), |&g| individuals.types[g].clone()));
    }
    let cycle = find_cycle(&successors, groups..successors.len());
    let mut cycle: Vec<_> = cycle.into_iter().filter_map(|node| node.checked_sub(groups)).collect();
    let first = (0..cycle.len()).min_by_key(|&i| cycle[i]).unwrap_or(0);
    cycle.rotate_left(first);
    Ok(cycle.into_iter().map(|link| links[link].1).collect())
}

fn find_cycle(successors: &[Vec<usize>], starts: std::ops::Range<usize>) -> Vec<usize> {
    // Each node met, with its place on the path for as long as it is there.
    let mut met = FxHashMap::<usize, Option<usize>>::default();
    let starts: Vec<_> = starts.collect();
    let (mut path, mut choices) = (Vec::new(), vec![starts.iter()]);
    while let Some(remaining) = choices.last_mut() {
        let Some(&node) = remaining.next() else {
            choices.pop();
            met.extend(path.pop().map(|node| (node, None)));
            continue;
        };
        match met.get(&node) {
            Some(&Some(place)) => return path.split_off(place),
            Some(None) => {}
            None => {
                met.insert(node, Some(path.len()));
                path.push(node);
                choices.push(successors[node].iter());
            }
        }
    }
    Vec::new()
}
