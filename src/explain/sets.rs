//! What it is about sets that makes a justification inconsistent.
//!
//! HiLog concludes nothing that the set semantics does not, but allows cycles, and different classes with the same
//! members. So where a justification is consistent under HiLog, its consequences there show the cause.

use metaowl_engine::reasoner::Groups;
use metaowl_model::budget::{Budget, Stop};
use metaowl_model::ontology::{Axiom, EntityKind, Name, Role, Semantics};
use metaowl_syntax::manchester::{Entity, Lexicon, listed};
use rustc_hash::FxHashMap;

use crate::query::Premises;

/// Looking for cases takes a test for each pair of links.
const MAX_LINKS_FOR_CASES: usize = 12;

pub enum Cause {
    /// Every model has one of these cycles. In each, a class is a member of the next, and the last of the first.
    Cycles(Vec<Vec<Name>>),
    /// Two classes have the same members, which makes them one individual.
    SameMembers(Name, Name),
    /// None of those was found.
    Other,
}

impl Cause {
    pub fn in_words(&self, lexicon: &Lexicon<'_>) -> Option<String> {
        let short = |&class: &Name| lexicon.short(class);
        match self {
            Self::SameMembers(a, b) => {
                Some(format!("{} and {} have the same members, so they would be one individual", short(a), short(b)))
            }
            Self::Cycles(cycles) => match &cycles[..] {
                [] => None,
                [cycle] => {
                    let others = cycle[1..].iter().map(short);
                    let way = if cycle.len() > 1 { format!(", by way of {}", listed(others)) } else { String::new() };
                    Some(format!("{} would be a member of itself{way}", short(&cycle[0])))
                }
                _ => Some("in each case that these axioms allow, a class would be a member of itself".to_owned()),
            },
            Self::Other => None,
        }
    }

    pub fn cycles(&self, lexicon: &Lexicon<'_>) -> Vec<Vec<Entity>> {
        let Self::Cycles(cycles) = self else { return Vec::new() };
        cycles.iter().map(|cycle| cycle.iter().map(|&class| lexicon.entity(class)).collect()).collect()
    }
}

/// The premises must be inconsistent.
pub fn cause(premises: Premises<'_>, budget: &Budget) -> Result<Cause, Stop> {
    if premises.semantics != Semantics::Set || !premises.axioms.iter().any(|axiom| matches!(axiom, Axiom::Link(..))) {
        return Ok(Cause::Other);
    }
    let premises = Premises { semantics: Semantics::Hilog, ..premises };
    let (mut links, mut declarations) = (Vec::new(), Vec::new());
    for axiom in &premises.axioms {
        if let Axiom::Link(a, class) = **axiom {
            links.push((a, class));
            declarations.extend([(EntityKind::Individual, a), (EntityKind::Class, class)]);
        }
    }
    declarations.sort_unstable();
    declarations.dedup();
    let declarations: Vec<_> = declarations.into_iter().map(|(kind, name)| Axiom::Declaration(kind, name)).collect();
    let knowledge = premises.compile(&declarations, budget)?;
    if !knowledge.is_consistent(budget)? {
        return Ok(Cause::Other);
    }
    let (classes, individuals) = (knowledge.classes(budget)?, knowledge.individuals(budget)?);
    let groups: Vec<_> = links.iter().map(|(a, c)| (classes.group_of.get(c), individuals.group(*a))).collect();

    // The nodes are the groups of classes, then the links. A group leads to its superclasses and to its links, and a
    // link to the types of its individual.
    let (mut successors, offset) = (classes.parents.clone(), classes.groups.len());
    for (link, &(class, individual)) in groups.iter().enumerate() {
        class.into_iter().for_each(|&class| successors[class].push(offset + link));
        successors.push(individual.map_or(Groups::new(), |individual| individuals.types[individual].clone()));
    }
    let cycle = |successors: &[Groups], starts: &[usize]| -> Vec<_> {
        let nodes = find_cycle(successors, starts).into_iter();
        nodes.filter_map(|node| node.checked_sub(offset)).map(|link| links[link].1).collect()
    };
    let entailed = cycle(&successors, &(offset..successors.len()).collect::<Vec<_>>());
    if !entailed.is_empty() {
        return Ok(Cause::Cycles(vec![entailed]));
    }

    // Each membership that would close a cycle is a case. If they cannot all be denied, one of them holds.
    let (mut denials, mut cycles) = (Vec::new(), Vec::new());
    let few = 0..if links.len() <= MAX_LINKS_FOR_CASES { links.len() } else { 0 };
    for (member, class) in few.clone().flat_map(|member| few.clone().map(move |class| (member, class))) {
        successors[offset + member].insert(0, offset + class);
        let closed = cycle(&successors, &[offset + member]);
        successors[offset + member].remove(0);
        if !closed.is_empty() {
            let instance_of = Role::named(Name::INSTANCE_OF);
            denials.push(Axiom::NegativeObjectPropertyAssertion(instance_of, links[member].0, links[class].0));
            cycles.push(closed);
        }
    }
    if premises.contradict(&[&denials], budget)? {
        for case in (0..denials.len()).rev() {
            if premises.contradict(&[&denials[..case], &denials[case + 1..]], budget)? {
                denials.remove(case);
                cycles.remove(case);
            }
        }
        return Ok(Cause::Cycles(cycles));
    }

    let mut first_links = FxHashMap::default();
    let twins = groups.iter().enumerate().find_map(|(link, (class, individual))| {
        let first = *first_links.entry(class).or_insert(link);
        (groups[first].1 != *individual).then(|| Cause::SameMembers(links[first].1, links[link].1))
    });
    Ok(twins.unwrap_or(Cause::Other))
}

fn find_cycle(successors: &[Groups], starts: &[usize]) -> Vec<usize> {
    // Each node met, with its place on the path for as long as it is there.
    let mut met = FxHashMap::<usize, Option<usize>>::default();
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
