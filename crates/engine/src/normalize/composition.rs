//! Keeps a class that follows from its definition from unfolding that definition again.
//!
//! A class `A ≡ C` with a Horn `C` is split in two. What concludes `A` concludes a fresh `A⁺` instead, and only that
//! unfolds. `A` itself is left to the conditions, and to the answers.
//!
//! ```text
//! A⁺ ⊑ C    A⁺ ⊑ A    C ⊑ A
//! ```
//!
//! A Horn concept is monotone. So in any model of the split form the definitions have a fixed point with each class
//! between its `A⁺` and its `A`, by the theorem of Knaster and Tarski, and that is a model of the original.

use fixedbitset::FixedBitSet;

use super::{Atom, Inclusion, NormalForm, Pattern, Restriction, RestrictionKind, Source};

#[derive(Default)]
pub struct Splits {
    /// By atom.
    asserted: Vec<Atom>,
    /// The split classes, in the order of their fresh atoms. Those start at the length of `asserted`.
    classes: Vec<(Atom, Source)>,
}

impl Splits {
    pub fn new(form: &mut NormalForm) -> Self {
        if form.definitions.is_empty() {
            return Self::default();
        }
        let (mut classes, mut is_whole) = (std::mem::take(&mut form.definitions), kept_whole(form));
        classes.retain(|(class, _)| !is_whole.put(class.index()));
        let mut asserted: Vec<_> = (0..form.atom_count).map(Atom).collect();
        classes.iter().for_each(|(class, _)| asserted[class.index()] = form.atom());
        let splits = Self { asserted, classes };
        splits.rewrite(form);
        splits
    }

    /// `A⁺` for a split class, and any other atom itself.
    #[inline]
    pub fn asserted(&self, atom: Atom) -> Atom {
        self.asserted.get(atom.index()).copied().unwrap_or(atom)
    }

    /// The converse of [`Self::asserted`].
    pub fn class(&self, atom: Atom) -> Atom {
        self.definition(atom).map_or(atom, |(class, _)| class)
    }

    fn definition(&self, asserted: Atom) -> Option<(Atom, Source)> {
        self.classes.get(asserted.index().checked_sub(self.asserted.len())?).copied()
    }

    /// Of the inclusions from a class's definition, those with it as their one condition unfold it, and those with it as
    /// their one conclusion recognise it.
    fn rewrite(&self, form: &mut NormalForm) {
        let defines = |source, atom| self.definition(self.asserted(atom)) == Some((atom, source));
        let condition =
            |atom: &mut Atom, source| *atom = if defines(source, *atom) { self.asserted(*atom) } else { *atom };
        let conclusion =
            |atom: &mut Atom, source| *atom = if defines(source, *atom) { *atom } else { self.asserted(*atom) };
        for inclusion in &mut form.inclusions {
            match inclusion {
                Inclusion::Unit(from, to, source) => {
                    condition(from, *source);
                    conclusion(to, *source);
                }
                Inclusion::Restriction(owner, Restriction { filler, source, .. }) => {
                    condition(owner, *source);
                    *filler = self.asserted(*filler);
                }
                Inclusion::Clause(span) => {
                    let source = span.read(&form.clause_atoms).source;
                    match span.sides_mut(&mut form.clause_atoms) {
                        ([only], _) => condition(only, source),
                        (_, [only]) => conclusion(only, source),
                        _ => {}
                    }
                }
            }
        }
        for pattern in form.rules.iter_mut().flat_map(|rule| &mut rule.head) {
            if let Pattern::Atom(atom, _) = pattern {
                *atom = self.asserted(*atom);
            }
        }
        self.classes.iter().for_each(|&(class, _)| form.clause(&[self.asserted(class)], &[class], Source::NONE));
    }
}

/// A link compares a class's exact members. And a disjunction or a count is settled sooner by a class in one piece.
fn kept_whole(form: &NormalForm) -> FixedBitSet {
    let mut atoms = FixedBitSet::with_capacity(form.atom_count as usize);
    atoms.extend(form.classes.iter().map(|class| class.index()));
    atoms.toggle_range(..);
    atoms.extend(form.links.iter().map(|link| link.class.index()));
    for inclusion in &form.inclusions {
        match inclusion {
            Inclusion::Restriction(_, limit) if matches!(limit.kind, RestrictionKind::AtMost(_)) => {
                atoms.insert(limit.filler.index());
            }
            Inclusion::Clause(span) => {
                let head = span.read(&form.clause_atoms).head;
                atoms.extend(head.iter().filter(|_| head.len() > 1).map(|way| way.index()));
            }
            _ => {}
        }
    }
    atoms
}
