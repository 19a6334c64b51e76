//! A value for each data node that the tableau has left open.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use metaowl_model::datatypes::{Value, ValueSet};
use metaowl_model::ontology::{RDF, XSD};
use rustc_hash::FxHashSet;

use crate::normalize::{Program, Role, Signature};
use crate::tableau::{Content, Element, match_all};

/// How many values are chosen for one node, and how many of each kind are tried for them.
const MAX_VALUES: usize = 1_000;

/// The values of each element. Those of its nodes differ, as do those of all the compared nodes, and as far as they can,
/// those of different elements.
pub fn choose(
    nodes: &[Element],
    origins: &[usize],
    signature: &Signature,
    program: &Program,
) -> Vec<(usize, Role, Value)> {
    let taken: FxHashSet<_> = program.literals.keys().cloned().collect();
    let mut stated: Vec<_> = taken.iter().filter_map(|value| value.to_literal().0.parse::<i64>().ok()).collect();
    stated.sort_unstable();
    let mut chooser = Chooser { nodes, signature, program, stated, taken, shared: Choices::default() };
    chooser.shared = chooser.choose((0..nodes.len()).filter(|&node| nodes[node].is_compared));
    let mut chosen = Vec::new();
    for (x, &origin) in origins.iter().enumerate() {
        let edges = nodes[origin].edges.iter().filter(|(_, to)| !matches!(nodes[*to].content, Content::Object));
        let own = chooser.choose(edges.clone().map(|&(_, to)| to));
        chosen.extend(edges.flat_map(|&(role, to)| own[&to].iter().map(move |value| (x, role, value.clone()))));
        chooser.shared.extend(own.into_iter().filter(|&(node, _)| nodes[node].parent.is_none()));
    }
    chosen
}

/// As many values for a node as it has copies.
type Choices = IndexMap<usize, Vec<Value>>;

struct Chooser<'a> {
    nodes: &'a [Element],
    signature: &'a Signature,
    program: &'a Program,
    /// The integers among the literals.
    stated: Vec<i64>,
    /// The values chosen so far, and the stated ones, since an axiom may single one out.
    taken: FxHashSet<Value>,
    /// The nodes that have the same values for every element.
    shared: Choices,
}

impl Chooser<'_> {
    /// Different values for all the nodes. Those with too few to choose last are matched first.
    fn choose(&mut self, group: impl Iterator<Item = usize>) -> Choices {
        let mut chosen: Choices = group.map(|node| (node, self.settled(node))).collect();
        let mut own: FxHashSet<_> = chosen.values().flatten().cloned().collect();
        let rivals = chosen.keys().map(|&node| self.copies(node)).sum::<usize>() + self.program.literals.len();
        let (nodes, rivals) = (self.nodes, rivals.min(MAX_VALUES));
        let open = |(&node, values): (&usize, &Vec<Value>)| match &nodes[node].content {
            Content::AnyOf(set) if values.is_empty() => Some((node, set)),
            _ => None,
        };
        let (mut owners, mut options) = (Vec::new(), Vec::new());
        for (node, set) in chosen.iter().filter_map(open).filter(|(_, set)| set.count(rivals as u64) < rivals as u64) {
            let mut values = set.values(rivals);
            values.retain(|value| !own.contains(value) && !self.program.literals.contains_key(value));
            values.sort_by_key(|value| self.taken.contains(value));
            owners.extend(std::iter::repeat_n(node, self.copies(node)));
            options.resize(owners.len(), Arc::<[Value]>::from(values));
        }
        if let Ok(Ok(matching)) = match_all(&options, || Ok(())) {
            for (value, position) in matching {
                chosen[&owners[position]].push(value.clone());
                own.insert(value.clone());
            }
        }
        self.taken.extend(own.iter().cloned());
        for (node, set) in chosen.iter().filter_map(open).collect::<Vec<_>>() {
            chosen[&node] = self.pick(set, self.copies(node), &own);
            own.extend(chosen[&node].iter().cloned());
            self.taken.extend(chosen[&node].iter().cloned());
        }
        chosen
    }

    fn copies(&self, node: usize) -> usize {
        (self.nodes[node].copies as usize).min(MAX_VALUES)
    }

    /// None if they are still to be chosen.
    fn settled(&self, node: usize) -> Vec<Value> {
        let Element { label, content, .. } = &self.nodes[node];
        match (content, label.iter().find_map(|atom| self.signature.opaque_literals.get(atom))) {
            (Content::Value(value), _) => vec![value.clone()],
            // A literal of an unknown datatype may denote anything.
            (_, Some((lexical, datatype, _))) => vec![Value::String(format!("{lexical}^^{datatype}").as_str().into())],
            _ => self.shared.get(&node).cloned().unwrap_or_default(),
        }
    }

    /// Members of the set that are neither `own` nor singled out by an axiom, and if possible not taken.
    fn pick(&self, set: &ValueSet, count: usize, own: &FxHashSet<Value>) -> Vec<Value> {
        let rounds = (count + self.taken.len()).min(MAX_VALUES) + 1;
        let examples = (1..=rounds as i64).flat_map(|round| examples(round, &self.stated));
        let members =
            examples.filter(|it| set.contains(it)).chain(std::iter::once_with(|| set.values(rounds)).flatten());
        let (mut fresh, mut used) = (IndexSet::new(), IndexSet::new());
        for value in members.filter(|value| !own.contains(value) && !self.program.literals.contains_key(value)) {
            if fresh.len() == count {
                break;
            }
            if self.taken.contains(&value) { &mut used } else { &mut fresh }.insert(value);
        }
        fresh.into_iter().chain(used).take(count).collect()
    }
}

/// Values that read well, since an infinite set lists few of its members or none.
fn examples(round: i64, stated: &[i64]) -> impl Iterator<Item = Value> {
    let near = stated.iter().take(20).flat_map(move |n| [n.saturating_add(round), n.saturating_sub(round)]);
    let scaled = [1, 10, 100, 1_000, 1_000_000, 1_000_000_000].into_iter().flat_map(move |n| [round * n, -round * n]);
    let numbers = scaled.chain([0]).chain(near).flat_map(|n| {
        [
            (format!("{n}"), "integer"),
            (format!("{n}.5"), "decimal"),
            (format!("{n}"), "double"),
            (format!("{n}"), "float"),
        ]
    });
    let year = 2000 + round;
    let others = [
        (format!("text{round}"), "string"),
        (format!("{year}-01-01T00:00:00Z"), "dateTime"),
        (format!("{year}-01-01"), "date"),
        (format!("{year}"), "gYear"),
        (format!("12:00:00.{round}"), "time"),
        (format!("P{round}D"), "duration"),
        (format!("urn:example:{round}"), "anyURI"),
    ];
    let tagged = Value::parse(&format!("text{round}"), &format!("{RDF}langString"), "en");
    let typed =
        others.into_iter().chain(numbers).map(|(text, local)| Value::parse(&text, &format!("{XSD}{local}"), ""));
    typed.chain([tagged]).filter_map(|value| value.ok().flatten())
}
