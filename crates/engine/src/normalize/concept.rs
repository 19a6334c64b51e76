//! Class expressions and data ranges with as few constructors as possible: negation is a bit, and the rest is
//! conjunction, `≥ n` and `Self`. Equal concepts are one number.

use std::ops::Not;

use metaowl_model::index::{Index, hash};
use smallvec::SmallVec;

use super::{Atom, Role};

/// The lowest bit negates. The next tells an atom from a position in [`Concepts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Concept(u32);

impl Concept {
    /// Everything: objects or values, as the place demands.
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    fn compound(position: u32) -> Self {
        Self(position << 2 | 2)
    }

    /// The atom, if the concept is just that.
    pub fn atom(self) -> Option<Atom> {
        (self.0 & 3 == 0).then_some(Atom(self.0 >> 2))
    }

    /// For an `IdMap`. The two low bits move up, so that concepts of one form share pages and the rare forms take none.
    pub fn number(self) -> u32 {
        self.0 & !0x3FF | (self.0 & 3) << 8 | self.0 >> 2 & 0xFF
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<Atom> for Concept {
    fn from(atom: Atom) -> Self {
        if atom == Atom::BOTTOM { Self::FALSE } else { Self(atom.0 << 2) }
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Atom(Atom),
    /// Where its [`Concepts::conjuncts`] start and end among those of all.
    And(u32, u32),
    AtLeast(u32, Role, Concept),
    Loop(Role),
    /// The data values that this atom stands for.
    Values(Atom),
}

#[derive(Default)]
pub struct Concepts {
    shapes: Vec<Shape>,
    parts: Vec<Concept>,
    index: Index,
}

impl Concepts {
    /// The shape, whatever the sign.
    #[inline]
    pub fn shape(&self, concept: Concept) -> Shape {
        match concept.0 & 2 {
            0 => Shape::Atom(Atom(concept.0 >> 2)),
            _ => self.shapes[concept.0 as usize >> 2],
        }
    }

    /// For anything but a conjunction.
    pub fn add(&mut self, shape: Shape) -> Concept {
        let hash = hash(shape);
        let known = self.index.find(hash, |known| self.shapes[known as usize] == shape);
        known.map_or_else(|| self.push(hash, shape), Concept::compound)
    }

    fn add_conjunction(&mut self, parts: &[Concept]) -> Concept {
        let (hash, start) = (hash(parts), self.parts.len() as u32);
        if let Some(known) = self.index.find(hash, |known| self.parts(Concept::compound(known)) == Some(parts)) {
            return Concept::compound(known);
        }
        self.parts.extend(parts);
        self.push(hash, Shape::And(start, self.parts.len() as u32))
    }

    fn push(&mut self, hash: u32, shape: Shape) -> Concept {
        self.index.insert(hash, self.shapes.len() as u32);
        self.shapes.push(shape);
        Concept::compound(self.shapes.len() as u32 - 1)
    }

    /// Those of a conjunction, whatever the sign.
    #[inline]
    pub fn parts(&self, concept: Concept) -> Option<&[Concept]> {
        let Shape::And(start, end) = self.shape(concept) else { return None };
        Some(&self.parts[start as usize..end as usize])
    }

    /// The parts of a conjunction, or else the concept itself.
    #[inline]
    pub fn conjuncts(&self, concept: Concept) -> SmallVec<[Concept; 4]> {
        let parts = if concept.is_negated() { None } else { self.parts(concept) };
        SmallVec::from_slice(parts.unwrap_or(&[concept]))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let flat = parts.into_iter().flat_map(|part| self.conjuncts(part));
        let mut parts: SmallVec<[_; 8]> = flat.filter(|&part| part != Concept::TRUE).collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Concept::TRUE,
            [only] => only,
            [Concept::FALSE, ..] => Concept::FALSE,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Concept::FALSE,
            _ => self.add_conjunction(&parts),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(parts.into_iter().map(Concept::not))
    }

    pub fn at_least(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        match (count, filler) {
            (0, _) => Concept::TRUE,
            (_, Concept::FALSE) => Concept::FALSE,
            _ => self.add(Shape::AtLeast(count, role, filler)),
        }
    }

    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }
}
