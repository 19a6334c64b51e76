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
    /// A named class is found by its name, and any other by its hash.
    named: Vec<Option<Class>>,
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
            compound: Index::default(),
            ranges: [RangeExpr::Datatype(Name::LITERAL)].into_iter().collect(),
        }
    }
}

impl Terms {
    pub fn add_class(&mut self, expression: ClassExpr) -> Class {
        if let ClassExpr::Named(name) = expression {
            return self.named_class(name);
        }
        let hash = hash(&expression);
        Class(self.compound.find(hash, |known| self.classes[known as usize] == expression).unwrap_or_else(|| {
            self.compound.insert(hash, self.classes.len() as u32);
            self.classes.push(expression);
            self.classes.len() as u32 - 1
        }))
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
