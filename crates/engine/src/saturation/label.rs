//! The label of the context that a thread is working on.

use crate::normalize::Atom;

const PRESENT: u8 = 1;
const SOUGHT: u8 = 2;

/// A set of atoms in the order of their derivation.
pub struct Label<'a> {
    pub atoms: Vec<Atom>,
    /// By atom. All zero while the label is empty.
    marks: &'a mut [u8],
}

impl<'a> Label<'a> {
    pub fn new(marks: &'a mut [u8]) -> Self {
        Self { atoms: Vec::new(), marks }
    }

    #[inline]
    pub fn has(&self, atom: Atom) -> bool {
        self.marks[atom.index()] & PRESENT != 0
    }

    #[inline]
    pub fn add(&mut self, atom: Atom) {
        if !self.has(atom) {
            self.marks[atom.index()] |= PRESENT;
            self.atoms.push(atom);
        }
    }

    pub fn truncate(&mut self, length: usize) {
        self.atoms.drain(length..).for_each(|atom| self.marks[atom.index()] = 0);
    }

    /// Removes from `atoms` those that another label has, and repeats, in one pass over each.
    pub fn subtract(&mut self, atoms: &mut Vec<Atom>, other: &[Atom]) {
        atoms.iter().for_each(|atom| self.marks[atom.index()] |= SOUGHT);
        other.iter().for_each(|atom| self.marks[atom.index()] &= !SOUGHT);
        atoms.retain(|atom| {
            let mark = &mut self.marks[atom.index()];
            std::mem::replace(mark, *mark & !SOUGHT) & SOUGHT != 0
        });
    }

    /// Lends a test for being among some atoms.
    pub fn seeking<T>(&mut self, atoms: &[Atom], work: impl FnOnce(&Sought<'_>) -> T) -> T {
        atoms.iter().for_each(|atom| self.marks[atom.index()] |= SOUGHT);
        let result = work(&Sought(self.marks));
        atoms.iter().for_each(|atom| self.marks[atom.index()] &= !SOUGHT);
        result
    }
}

pub struct Sought<'a>(&'a [u8]);

impl Sought<'_> {
    #[inline]
    pub fn has(&self, atom: Atom) -> bool {
        self.0[atom.index()] & SOUGHT != 0
    }
}
