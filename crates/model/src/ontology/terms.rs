//! The tables that give names, literals and expressions their numbers. Equal terms get equal numbers.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Class, ClassExpr, Literal, LiteralData, Name, Names, Range, RangeExpr};
use crate::index::{Index, hash};

#[derive(Clone, Debug)]
pub struct Terms {
    pub names: Names,
    literals: Literals,
    classes: Vec<ClassExpr>,
    /// A named class is found by its name. Most others are the first that was built on their newest operand, and are
    /// found there, which is nearer in memory. The rest are found by their hash.
    named: Vec<Option<Class>>,
    /// By class. [`Class::THING`] stands for none.
    first_users: Vec<Class>,
    compound: Index,
    ranges: IndexSet<RangeExpr, FxBuildHasher>,
}

impl Default for Terms {
    fn default() -> Self {
        Self {
            names: Names::default(),
            literals: Literals::default(),
            classes: [Name::THING, Name::NOTHING].map(ClassExpr::Named).into(),
            named: vec![Some(Class::THING), Some(Class::NOTHING)],
            first_users: Vec::new(),
            compound: Index::default(),
            ranges: [RangeExpr::Datatype(Name::LITERAL)].into_iter().collect(),
        }
    }
}

impl Terms {
    /// Room that is never used costs nothing, and growing would copy. A refusal is no fault.
    pub fn reserve(&mut self, terms: usize) {
        let _ = self.classes.try_reserve(terms).and(self.first_users.try_reserve(terms));
        self.names.reserve(terms);
    }

    pub fn add_class(&mut self, expression: ClassExpr) -> Class {
        if let ClassExpr::Named(name) = expression {
            return self.named_class(name);
        }
        let new = Class(self.classes.len() as u32);
        self.first_users.resize(self.classes.len(), Class::THING);
        let newest = match expression {
            ClassExpr::And(ref parts) => parts.iter().map(|part| part.0).max(),
            ClassExpr::Some(_, filler) => Some(filler.0),
            _ => None,
        };
        match newest.and_then(|operand| self.first_users.get_mut(operand as usize)) {
            Some(first) if *first == Class::THING => *first = new,
            Some(&mut first) if self.classes[first.0 as usize] == expression => return first,
            _ => {
                let hash = hash(&expression);
                if let Some(known) = self.compound.find(hash, |known| self.classes[known as usize] == expression) {
                    return Class(known);
                }
                self.compound.insert(hash, new.0);
            }
        }
        self.classes.push(expression);
        new
    }

    pub fn find_class(&self, name: Name) -> Option<Class> {
        self.named.get(name.index()).copied().flatten()
    }

    pub fn named_class(&mut self, name: Name) -> Class {
        if self.named.len() <= name.index() {
            self.named.resize(name.index() + 1, None);
        }
        *self.named[name.index()].get_or_insert_with(|| {
            self.classes.push(ClassExpr::Named(name));
            Class(self.classes.len() as u32 - 1)
        })
    }

    pub fn class(&self, class: Class) -> &ClassExpr {
        &self.classes[class.0 as usize]
    }

    /// The name of a class that is not a compound expression.
    pub fn class_name(&self, class: Class) -> Option<Name> {
        match self.class(class) {
            ClassExpr::Named(name) => Some(*name),
            _ => None,
        }
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    pub fn add_range(&mut self, expression: RangeExpr) -> Range {
        Range(self.ranges.insert_full(expression).0 as u32)
    }

    pub fn range(&self, range: Range) -> &RangeExpr {
        &self.ranges[range.0 as usize]
    }

    pub fn find_literal(&self, literal: LiteralData<'_>) -> Option<Literal> {
        self.literals.index.find(hash(literal), |known| self.literal(Literal(known)) == literal).map(Literal)
    }

    pub fn add_literal(&mut self, literal: LiteralData<'_>) -> Literal {
        let hash = hash(literal);
        if let Some(known) = self.literals.index.find(hash, |known| self.literal(Literal(known)) == literal) {
            return Literal(known);
        }
        let Literals { text, spans, index } = &mut self.literals;
        let (new, start) = (Literal(spans.len() as u32), text.len());
        text.extend([literal.lexical, literal.language]);
        spans.push(Span {
            start,
            language: start + literal.lexical.len(),
            end: text.len(),
            datatype: literal.datatype,
        });
        index.insert(hash, new.0);
        new
    }

    pub fn literal(&self, literal: Literal) -> LiteralData<'_> {
        self.literals.spans[literal.0 as usize].read(&self.literals.text)
    }
}

#[derive(Clone, Debug, Default)]
struct Literals {
    text: String,
    spans: Vec<Span>,
    index: Index,
}

#[derive(Clone, Debug)]
struct Span {
    start: usize,
    language: usize,
    end: usize,
    datatype: Name,
}

impl Span {
    fn read<'a>(&self, text: &'a str) -> LiteralData<'a> {
        let (lexical, language) = (&text[self.start..self.language], &text[self.language..self.end]);
        LiteralData { lexical, datatype: self.datatype, language }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ontology::Role;

    #[test]
    fn expressions_on_one_operand_are_told_apart_and_found_again() {
        let mut terms = Terms::default();
        let [r, s, a, b] = ["urn:r", "urn:s", "urn:a", "urn:b"].map(|iri| terms.names.intern(iri));
        let ([r, s], [a, b]) = ([r, s].map(Role::named), [a, b].map(|name| terms.named_class(name)));
        let some = [(r, b), (s, b), (r, Class::THING), (s, Class::THING)].map(|(r, c)| ClassExpr::Some(r, c));
        let and = [&[a, b][..], &[b, a], &[a], &[]].map(|parts| ClassExpr::And(parts.into()));
        let all = [some, and].concat();
        let numbers: Vec<_> = all.iter().map(|expression| terms.add_class(expression.clone())).collect();
        assert!(numbers.is_sorted_by(|earlier, later| earlier.0 < later.0));
        assert_eq!(Vec::from_iter(all.into_iter().map(|expression| terms.add_class(expression))), numbers);
    }
}
