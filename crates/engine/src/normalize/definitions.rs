//! Lazy unfolding. Recognising a class defined as `A ≡ B ⊓ ∀r.C` takes a choice at every `B`. If that is the only
//! axiom about `A` and no cycle of definitions runs through it, a model can take `A` to be whatever the definition
//! says, and the choice is needed only at the elements whose classes are read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clausify::Clausifier;
use super::concept::{Concept, Shape};
use super::{Atom, Source, Table};

/// `class ≡ concept`, where no other axiom has the class alone on its left.
#[derive(Clone, Copy)]
pub struct Definition {
    pub class: Atom,
    pub concept: Concept,
    pub source: Source,
}

impl Clausifier {
    /// Must come before anything else is clausified.
    pub fn define(&mut self, definitions: &[Definition]) {
        let order = self.acyclic_order(definitions);
        let mut unfolded = vec![false; definitions.len()];
        for &position in &order {
            let Definition { class, concept, .. } = definitions[position];
            if !self.is_horn(concept) {
                let entry = (self.form.atom(), self.guard(concept));
                self.lazy.insert(class, entry);
                unfolded[position] = true;
            }
        }
        for (&Definition { class, concept, source }, unfolded) in definitions.iter().zip(unfolded) {
            self.imply(class, concept, source);
            if !unfolded {
                self.recognise_defined(Definition { class, concept, source });
                continue;
            }
            let (complement, guard) = self.lazy[&class];
            self.imply(complement, !concept, source);
            self.form.clause(&[class, complement], &[], Source::NONE);
            let mut body: Vec<_> = self.concepts.conjuncts(guard).iter().map(|&part| self.name_above(part)).collect();
            body.push(Atom::OBSERVED);
            self.form.clause(&body, &[complement, class], Source::NONE);
            // Not needed for completeness, but they let the saturation see more.
            for not_case in self.concepts.conjuncts(!concept) {
                if self.is_horn(!not_case) {
                    self.include(!not_case, class.into(), source);
                }
            }
        }
    }

    /// `concept ⊑ class`, where the same axiom says the converse and nothing else.
    pub fn recognise_defined(&mut self, Definition { class, concept, source }: Definition) {
        self.include(concept, class.into(), source);
        // Unfolding a union of names again adds nothing.
        let is_trivial = self.concepts.conjuncts(!concept).iter().all(|&not_case| (!not_case).atom().is_some());
        if !is_trivial && self.is_horn(concept) {
            self.form.definitions.push((class, source));
        }
    }

    /// The definitions that reach no cycle, each after those that it mentions.
    fn acyclic_order(&self, definitions: &[Definition]) -> Vec<usize> {
        let position: FxHashMap<_, _> = definitions.iter().zip(0..).map(|(d, position)| (d.class, position)).collect();
        let (mut uses, mut waiting) = (Vec::new(), vec![0; definitions.len()]);
        let (mut seen, mut stack) = (FxHashSet::default(), Vec::new());
        for (user, definition) in definitions.iter().enumerate() {
            seen.clear();
            stack.push(definition.concept);
            while let Some(concept) = stack.pop() {
                match self.concepts.shape(concept) {
                    Shape::Atom(atom) => {
                        if let Some(&used) = position.get(&atom) {
                            uses.push((used, user));
                            waiting[user] += 1;
                        }
                    }
                    Shape::And(..) if seen.insert(concept) => {
                        stack.extend(self.concepts.parts(concept).into_iter().flatten())
                    }
                    Shape::AtLeast(_, _, filler) => stack.push(filler),
                    _ => {}
                }
            }
        }
        let users = Table::new(&uses);
        let mut order: Vec<_> = (0..definitions.len()).filter(|&position| waiting[position] == 0).collect();
        let mut next = 0;
        while let Some(&ready) = order.get(next) {
            for &user in users.get(ready as u32) {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    order.push(user);
                }
            }
            next += 1;
        }
        order
    }
}
