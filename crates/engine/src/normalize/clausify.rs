//! Polarity-aware naming and absorption: as much of each inclusion as possible goes into the body of its clause.
//!
//! A concept is *Horn* when clauses without disjunction can recognise its members. Where a concept is not, a Horn
//! *guard* that it implies still keeps the disjunction away from most elements.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::concept::{Concept, Concepts, Shape};
use super::{Atom, Datum, IdMap, NormalForm, RestrictionKind, Role, Source};

pub struct Clausifier {
    pub form: NormalForm,
    pub concepts: Concepts,
    /// The classes whose definitions are unfolded lazily, each with the atom for its complement and its guard.
    pub lazy: FxHashMap<Atom, (Atom, Concept)>,
    /// The nominals, as far as concepts mention them.
    pub is_nominal: Vec<bool>,
    below: IdMap<Atom>,
    above: IdMap<Atom>,
    guards: IdMap<Concept>,
    deciders: FxHashMap<Concept, Atom>,
}

impl Clausifier {
    pub fn new(form: NormalForm) -> Self {
        Self {
            form,
            concepts: Concepts::default(),
            lazy: FxHashMap::default(),
            is_nominal: Vec::new(),
            below: IdMap::default(),
            above: IdMap::default(),
            guards: IdMap::default(),
            deciders: FxHashMap::default(),
        }
    }

    pub fn nominal(&mut self) -> Atom {
        let atom = self.form.nominal();
        self.is_nominal.resize(atom.index(), false);
        self.is_nominal.push(true);
        atom
    }

    /// `sub ⊑ sup`.
    pub fn include(&mut self, sub: Concept, sup: Concept, source: Source) {
        if let Some(sub) = sub.atom().filter(|sub| !self.lazy.contains_key(sub)) {
            return self.imply(sub, sup, source);
        }
        for not_sub in self.concepts.conjuncts(!sub) {
            for part in self.concepts.conjuncts(sup) {
                let mut disjuncts = self.disjuncts(not_sub);
                disjuncts.extend(self.disjuncts(part));
                self.clause(SmallVec::new(), &disjuncts, source);
            }
        }
    }

    /// `atom ⊑ concept`, taking the atom at face value.
    pub fn imply(&mut self, atom: Atom, concept: Concept, source: Source) {
        if let Some(implied) = concept.atom() {
            return self.form.clause(&[atom], &[implied], source);
        }
        for part in self.concepts.conjuncts(concept) {
            self.clause(smallvec::smallvec![atom], &self.disjuncts(part), source);
        }
    }

    fn disjuncts(&self, concept: Concept) -> SmallVec<[Concept; 4]> {
        self.concepts.conjuncts(!concept).into_iter().map(|part| !part).collect()
    }

    fn clause(&mut self, mut body: SmallVec<[Atom; 4]>, disjuncts: &[Concept], source: Source) {
        if disjuncts.contains(&Concept::TRUE) {
            return;
        }
        let (mut absorbed, mut head): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) =
            disjuncts.iter().copied().partition(|&disjunct| self.is_horn(!disjunct));
        // Recognising a data range takes a choice at each value, so stating its complement is cheaper.
        if head.is_empty()
            && let Some(position) = absorbed.iter().position(|&disjunct| self.restricts_data(disjunct))
        {
            head.push(absorbed.remove(position));
        }
        let mut conditions: SmallVec<[_; 4]> = absorbed.into_iter().map(|disjunct| !disjunct).collect();
        if head.len() > 1 {
            conditions.extend(head.iter().map(|&disjunct| self.guard(!disjunct)));
        }
        for condition in conditions {
            for part in self.concepts.conjuncts(condition) {
                body.push(self.name_above(part));
            }
        }
        body.retain(|atom| *atom != Atom::TOP);
        match (&body[..], &head[..]) {
            ([] | [_], &[only]) if matches!(self.concepts.shape(only), Shape::AtLeast(..) | Shape::Loop(_)) => {
                self.restrict(body.first().copied().unwrap_or(Atom::TOP), only, source);
            }
            _ => {
                let head: SmallVec<[_; 4]> = head.into_iter().map(|disjunct| self.name_below(disjunct)).collect();
                self.form.clause(&body, &head, source);
            }
        }
    }

    fn restricts_data(&self, concept: Concept) -> bool {
        matches!(self.concepts.shape(concept), Shape::AtLeast(_, role, _) if self.form.data_roles.contains(&role))
    }

    fn restrict(&mut self, atom: Atom, restriction: Concept, source: Source) {
        let (kind, role, filler) = match (self.concepts.shape(restriction), restriction.is_negated()) {
            (Shape::AtLeast(1, role, filler), true) => (RestrictionKind::All, role, self.name_below(!filler)),
            (Shape::AtLeast(n, role, filler), true) => {
                (RestrictionKind::AtMost(n - 1), role, self.recognise(atom, role, filler))
            }
            (Shape::AtLeast(n, role, filler), false) => {
                let filler = if filler == Concept::TRUE { self.anything(role) } else { self.name_below(filler) };
                let is_value = n == 1 && self.is_nominal.get(filler.index()) == Some(&true);
                (if is_value { RestrictionKind::Value } else { RestrictionKind::AtLeast(n) }, role, filler)
            }
            (Shape::Loop(role), false) => (RestrictionKind::Loop, role, Atom::TOP),
            _ => unreachable!("a negated loop is absorbed, and nothing else is a restriction"),
        };
        self.form.restrict(atom, kind, role, filler, source);
    }

    fn anything(&self, role: Role) -> Atom {
        if self.form.data_roles.contains(&role) { Atom::DATA } else { Atom::TOP }
    }

    /// An atom that implies the concept.
    pub fn name_below(&mut self, concept: Concept) -> Atom {
        let shape = self.concepts.shape(concept);
        match shape {
            Shape::Atom(atom) | Shape::Values(atom) if !concept.is_negated() => return atom,
            Shape::Atom(Atom::TOP) => return Atom::BOTTOM,
            Shape::Atom(atom) if self.lazy.contains_key(&atom) => return self.lazy[&atom].0,
            _ => {}
        }
        if let Some(atom) = self.below.get(concept.number()) {
            return atom;
        }
        let atom = self.form.atom();
        *self.below.entry(concept.number()) = Some(atom);
        if let Shape::Values(values) = shape {
            let complement = self.form.data[&values].to_set().complement();
            self.form.data.insert(atom, Datum::Set(Arc::new(complement)));
        } else {
            self.imply(atom, concept, Source::NONE);
        }
        if let Some(opposite) = self.below.get((!concept).number()) {
            self.form.clause(&[atom, opposite], &[], Source::NONE);
        }
        atom
    }

    /// An atom that the concept implies.
    pub fn name_above(&mut self, concept: Concept) -> Atom {
        let shape = self.concepts.shape(concept);
        let horn = self.is_horn(concept);
        match shape {
            Shape::Atom(Atom::TOP) if concept.is_negated() => return Atom::BOTTOM,
            Shape::Atom(atom) if horn => return atom,
            _ => {}
        }
        if let Some(atom) = self.above.get(concept.number()) {
            return atom;
        }
        let atom = self.form.atom();
        *self.above.entry(concept.number()) = Some(atom);
        match shape {
            Shape::AtLeast(_, role, filler) if horn => {
                let filler = self.recognise(Atom::TOP, role, filler);
                self.form.propagate(filler, role.inverse(), atom, Source::NONE);
            }
            Shape::Loop(role) if horn => self.form.loops.push((role, atom)),
            _ => self.include(concept, atom.into(), Source::NONE),
        }
        atom
    }

    /// An atom that holds of each `role`-successor of an `owner` that is in the filler.
    fn recognise(&mut self, owner: Atom, role: Role, filler: Concept) -> Atom {
        if filler == Concept::TRUE {
            return self.anything(role);
        }
        if self.is_horn(filler) {
            return self.name_above(filler);
        }
        let (decider, atom) = self.decider(filler);
        self.form.propagate(owner, role, decider, Source::NONE);
        atom
    }

    /// Two atoms: wherever the first holds, the second holds exactly if the concept does.
    pub fn decider(&mut self, concept: Concept) -> (Atom, Atom) {
        let atom = self.name_below(concept);
        if !self.deciders.contains_key(&concept) {
            let (decider, complement) = (self.form.atom(), self.name_below(!concept));
            self.form.clause(&[decider], &[complement, atom], Source::NONE);
            self.deciders.insert(concept, decider);
            if matches!(self.concepts.shape(concept), Shape::Values(_)) {
                self.form.range_deciders.push((decider, atom));
            }
        }
        (self.deciders[&concept], atom)
    }

    pub fn is_horn(&mut self, concept: Concept) -> bool {
        self.guard(concept) == concept
    }

    /// The strongest Horn concept above this one that its structure shows.
    pub fn guard(&mut self, concept: Concept) -> Concept {
        let shape = self.concepts.shape(concept);
        match shape {
            Shape::Atom(Atom::TOP) => return concept,
            Shape::Atom(atom) if !concept.is_negated() => return self.lazy.get(&atom).map_or(concept, |lazy| lazy.1),
            Shape::Atom(_) | Shape::Values(_) => return Concept::TRUE,
            Shape::AtLeast(..) | Shape::Loop(_) if concept.is_negated() => return Concept::TRUE,
            _ => {}
        }
        if let Some(guard) = self.guards.get(concept.number()) {
            return guard;
        }
        let guard = match (shape, concept.is_negated()) {
            (Shape::And(..), false) => {
                let parts = self.concepts.conjuncts(concept);
                let guards: SmallVec<[_; 4]> = parts.iter().map(|&part| self.guard(part)).collect();
                if guards == parts { concept } else { self.concepts.and(guards) }
            }
            (Shape::And(..), true) => {
                let guards: Vec<_> = self.disjuncts(concept).into_iter().map(|part| self.guard(part)).collect();
                self.concepts.or(guards)
            }
            (Shape::AtLeast(1, _, filler), false) if self.is_horn(filler) => concept,
            (Shape::AtLeast(_, role, filler), false) => {
                let filler = if self.form.data_roles.contains(&role) { filler } else { self.guard(filler) };
                self.concepts.some(role, filler)
            }
            _ => concept,
        };
        *self.guards.entry(concept.number()) = Some(guard);
        guard
    }
}
