//! The clauses, indexed by the atoms of their bodies and heads.

use rustc_hash::FxHashMap;

use super::normal_form::Span;
use super::{Atom, Clause, Flags, Inclusion, Source, Table};

pub struct Clauses {
    spans: Vec<Span>,
    /// Each head has its likeliest and cheapest first.
    atoms: Vec<Atom>,
    /// For each body atom: another atom of that body, and the clause. Sorted.
    triggers: Table<(Atom, u32)>,
    watches: Table<Watch>,
    disjunctions: Table<u32>,
    disjoint: Table<(Atom, Source)>,
    enumerations: FxHashMap<Atom, u32>,
}

/// A clause, as the rarest atom of its body lists it.
#[derive(Clone, Copy)]
pub struct Watch {
    /// An atom of the body that it waits for.
    pub awaited: Atom,
    /// The only head, or else [`Atom::BOTTOM`]. With that in a label, the clause has nothing to add.
    pub head: Atom,
    pub id: u32,
}

impl Clauses {
    pub fn new(inclusions: &[Inclusion], mut atoms: Vec<Atom>, flags: &[Flags]) -> Self {
        let span = |inclusion: &Inclusion| if let Inclusion::Clause(span) = *inclusion { Some(span) } else { None };
        let spans: Vec<_> = inclusions.iter().filter_map(span).collect();
        let mut uses = vec![0u32; flags.len()];
        for span in &spans {
            span.sides_mut(&mut atoms).1.sort_by_key(|atom| cost(flags[atom.index()]));
            span.read(&atoms).body.iter().for_each(|atom| uses[atom.index()] += 1);
        }
        let clauses = || spans.iter().map(|span| span.read(&atoms)).zip(0..);
        let rarest_two = |(Clause { body, .. }, _): (Clause<'_>, u32)| {
            let rarest_but = |atom| body.iter().copied().filter(|&own| own != atom).min_by_key(|own| uses[own.index()]);
            let rarest = rarest_but(Atom::BOTTOM).unwrap_or(Atom::TOP);
            [rarest, rarest_but(rarest).unwrap_or(rarest)]
        };
        let rarest: Vec<_> = clauses().map(rarest_two).collect();
        let mut triggers = Table::collect(clauses().zip(&rarest).flat_map(|((clause, id), &[first, second])| {
            clause.body.iter().map(move |&atom| (atom.0, (if atom == first { second } else { first }, id)))
        }));
        triggers.sort_each_by_key(|&trigger| trigger);
        let watches = Table::collect(clauses().zip(&rarest).map(|((clause, id), &[first, awaited])| {
            (first.0, Watch { awaited, head: if let [only] = *clause.head { only } else { Atom::BOTTOM }, id })
        }));
        let (mut disjunctions, mut disjoint, mut enumerations) = (Vec::new(), Vec::new(), FxHashMap::default());
        for (Clause { body, head, source }, id) in clauses() {
            match (body, head) {
                (&[a, b], [Atom::BOTTOM]) => disjoint.extend([(a.0, (b, source)), (b.0, (a, source))]),
                (_, [_, _, ..]) => disjunctions.extend(head.iter().map(|atom| (atom.0, id))),
                _ => {}
            }
            let is_finite =
                |atom: &Atom| flags[atom.index()].contains(Flags::NOMINAL) || enumerations.contains_key(atom);
            if body.len() == 1 && head.iter().all(is_finite) && !is_finite(&body[0]) {
                enumerations.insert(body[0], id);
            }
        }
        let (disjunctions, mut disjoint) = (Table::new(&disjunctions), Table::new(&disjoint));
        disjoint.sort_each_by_key(|&(other, _)| other);
        Self { spans, atoms, triggers, watches, disjunctions, disjoint, enumerations }
    }

    #[inline]
    pub fn get(&self, id: u32) -> Clause<'_> {
        self.spans[id as usize].read(&self.atoms)
    }

    /// Adds to `found` the clauses with `atom` in the body whose whole body is in the label. It walks the label or the
    /// clauses, whichever are fewer.
    #[inline]
    pub fn triggered(
        &self,
        atom: Atom,
        label: impl ExactSizeIterator<Item = Atom>,
        has: impl Fn(Atom) -> bool,
        found: &mut Vec<u32>,
    ) {
        let triggers = self.triggers.get(atom.0);
        let fires = |&(partner, id): &(Atom, u32)| {
            has(partner) && self.get(id).body.iter().all(|&other| other == atom || other == partner || has(other))
        };
        if triggers.len() <= 8 * label.len() {
            return triggers.iter().filter(|trigger| fires(trigger)).for_each(|trigger| found.push(trigger.1));
        }
        for partner in label.filter(|partner| !self.triggers.get(partner.0).is_empty()) {
            let run = &triggers[triggers.partition_point(|trigger| trigger.0 < partner)..];
            let run = run.iter().take_while(|trigger| trigger.0 == partner);
            run.filter(|trigger| fires(trigger)).for_each(|trigger| found.push(trigger.1));
        }
    }

    /// The clauses in whose body the atom is the rarest. A label that starts from nothing need look at no others.
    #[inline]
    pub fn watches(&self, atom: Atom) -> &[Watch] {
        self.watches.get(atom.0)
    }

    /// The clauses that have the atom among several heads.
    pub fn disjunctions(&self, atom: Atom) -> &[u32] {
        self.disjunctions.get(atom.0)
    }

    /// A clause by which the atom's members are among some individuals, or among earlier such atoms.
    pub fn enumeration(&self, atom: Atom) -> Option<u32> {
        self.enumerations.get(&atom).copied()
    }

    /// The atoms that a clause of two makes disjoint from this one. Sorted.
    pub fn disjoint(&self, atom: Atom) -> &[(Atom, Source)] {
        self.disjoint.get(atom.0)
    }

    /// The entry of [`Self::disjoint`] whose atom is in the label. It walks the label or those, whichever are fewer.
    #[inline]
    pub fn excluder(
        &self,
        atom: Atom,
        mut label: impl ExactSizeIterator<Item = Atom>,
        has: impl Fn(Atom) -> bool,
    ) -> Option<(Atom, Source)> {
        let disjoint = self.disjoint(atom);
        if disjoint.len() <= 8 * label.len() {
            return disjoint.iter().copied().find(|&(other, _)| has(other));
        }
        label.find_map(|own| Some(disjoint[disjoint.binary_search_by_key(&own, |entry| entry.0).ok()?]))
    }
}

/// A class in a model is one more subsumption to refute, and a successor one more node.
fn cost(flags: Flags) -> u8 {
    let named = flags.intersects(Flags::CLASS | Flags::NOMINAL);
    2 * u8::from(named) + u8::from(flags.intersects(Flags::AT_LEAST | Flags::VALUE_OR_LOOP))
}
