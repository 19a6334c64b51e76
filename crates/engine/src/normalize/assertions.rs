//! The assertions, apart from the terminology.
//!
//! An individual is *tied* if anything mentions it but assertions of classes, of properties and of differences, or if
//! assertions lead from it to one that is. The others are *loose*: they can be taken out, and put back beside any model.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Atom, Inclusion, NormalForm, Restriction, RestrictionKind, Role, Source, Table};

pub struct Assertions {
    /// By nominal: the property assertions, at both of their ends.
    pub edges: Table<(Role, Atom)>,
    /// By atom.
    pub loose: FixedBitSet,
    individuals: FixedBitSet,
}

/// The subject, role and object of a property assertion.
fn edge(inclusion: &Inclusion, individuals: &FixedBitSet) -> Option<(Atom, Role, Atom)> {
    match *inclusion {
        Inclusion::Restriction(subject, Restriction { kind: RestrictionKind::Value, role, filler, .. }) => {
            individuals[subject.index()].then_some((subject, role, filler))
        }
        _ => None,
    }
}

/// The two individuals that an inclusion says to differ.
fn difference(form: &NormalForm, inclusion: &Inclusion, individuals: &FixedBitSet) -> Option<[Atom; 2]> {
    // Only a contradiction has this head.
    let [first, second, Atom::BOTTOM] = *form.mentions(inclusion) else { return None };
    (individuals[first.index()] && individuals[second.index()]).then_some([first, second])
}

impl Assertions {
    /// `None` if a rule, a key, a link or an unknown datatype could connect any two individuals.
    pub fn new(form: &NormalForm) -> Option<Self> {
        if !form.rules.is_empty() || !form.links.is_empty() || form.values_are_compared {
            return None;
        }
        let individuals = form.individuals();
        let ends = |(subject, role, object): (Atom, Role, Atom)| {
            [(subject.0, (role, object)), (object.0, (role.inverse(), subject))]
        };
        let edges = form.inclusions.iter().filter_map(|inclusion| edge(inclusion, &individuals));
        let mut assertions = Self {
            edges: Table::collect(edges.flat_map(ends)),
            loose: individuals.clone(),
            individuals: individuals.clone(),
        };
        for inclusion in &form.inclusions {
            if edge(inclusion, &individuals).is_none() && difference(form, inclusion, &individuals).is_none() {
                form.mentions(inclusion).iter().for_each(|&atom| assertions.tie(atom));
            }
        }
        Some(assertions)
    }

    /// Ties an individual and all that assertions connect it with. A literal connects nothing: which ranges hold of it
    /// is a matter of its value.
    pub fn tie(&mut self, individual: Atom) {
        let mut stack: smallvec::SmallVec<[_; 8]> = smallvec::smallvec![individual];
        while let Some(next) = stack.pop() {
            if self.loose[next.index()] {
                self.loose.remove(next.index());
                stack.extend(self.edges.get(next.0).iter().map(|edge| edge.1).filter(|end| self.loose[end.index()]));
            }
        }
    }

    /// The terminology, and by loose individual the atoms that it is said to have there. Equal restrictions share a name.
    pub fn separate(&self, form: &NormalForm) -> (NormalForm, Table<Atom>) {
        let (mut terminology, individuals) = (form.terminology(), &self.individuals);
        // What an individual is said to be is read past the program, so no class may be split.
        terminology.definitions.clear();
        let (mut names, mut atoms, mut roles) = (FxHashMap::default(), Vec::new(), FixedBitSet::new());
        for inclusion in &form.inclusions {
            match (inclusion, edge(inclusion, individuals)) {
                (_, Some((_, role, _))) => roles.grow_and_insert(role.index()),
                (&Inclusion::Unit(owner, atom, _), _) if self.loose[owner.index()] => atoms.push((owner.0, atom)),
                (&Inclusion::Restriction(owner, Restriction { kind, role, filler, .. }), _)
                    if self.loose[owner.index()] =>
                {
                    let name = names.entry((kind, role, filler)).or_insert_with(|| {
                        let name = terminology.atom();
                        terminology.restrict(name, kind, role, filler, Source::NONE);
                        name
                    });
                    atoms.push((owner.0, *name));
                }
                _ => {}
            }
        }
        // Compiling drops what is said of a role that no edge can have. Nothing has this atom.
        let unused = terminology.atom();
        for role in roles.ones().map(|role| Role(role as u32)) {
            terminology.restrict(unused, RestrictionKind::AtLeast(1), role, Atom::BOTTOM, Source::NONE);
        }
        (terminology, Table::new(&atoms))
    }

    /// The form without the loose individuals, and without the literals that only they have.
    pub fn remainder(&self, form: &NormalForm) -> NormalForm {
        let individuals = &self.individuals;
        let is_loose = |atom: &Atom| self.loose[atom.index()];
        let mut remainder = form.filtered(|inclusion| match inclusion.owner() {
            Some(owner) => !is_loose(owner),
            None => !difference(form, inclusion, individuals).is_some_and(|pair| pair.iter().any(is_loose)),
        });
        let mut kept = individuals ^ &self.loose;
        for inclusion in &remainder.inclusions {
            kept.extend(inclusion.owner().into_iter().chain(form.mentions(inclusion)).map(|atom| atom.index()));
        }
        remainder.nominals = form.nominals.iter().copied().filter(|nominal| kept[nominal.index()]).collect();
        remainder.data.retain(|atom, datum| datum.value().is_none() || kept[atom.index()]);
        remainder
    }
}
