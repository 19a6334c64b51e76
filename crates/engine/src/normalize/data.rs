//! Data ranges and literals. A range over known datatypes becomes one atom with its set of values. An unknown datatype
//! is an atom about which nothing is known, and a literal of one is a nominal of unknown value.

use std::borrow::Cow;
use std::sync::Arc;

use metaowl_model::budget::Stop;
use metaowl_model::datatypes::{Value, ValueSet};
use metaowl_model::ontology::{Literal, Name, Range, RangeExpr};

use super::concept::{Concept, Shape};
use super::normal_form::Ranges;
use super::translate::Translator;
use super::{Atom, Datum, Source};

impl Datum {
    pub fn to_set(&self) -> Cow<'_, ValueSet> {
        match self {
            Self::Value(value) => Cow::Owned(ValueSet::of([value.clone()])),
            Self::Set(set) => Cow::Borrowed(set),
            Self::Opaque | Self::Ranges(_) => Cow::Owned(ValueSet::all()),
        }
    }

    pub fn value(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn ranges(&self) -> Option<&Ranges> {
        if let Self::Ranges(ranges) = self { Some(ranges) } else { None }
    }

    pub fn admits(&self, value: &Value) -> bool {
        match self {
            Self::Value(own) => own == value,
            Self::Set(set) => set.contains(value),
            Self::Opaque | Self::Ranges(_) => true,
        }
    }

    /// The values that all of the data admit.
    pub fn intersection<'a>(data: impl IntoIterator<Item = &'a Datum>) -> Result<ValueSet, Stop> {
        within_limits(data.into_iter().fold(ValueSet::all(), |set, datum| set.intersection(&datum.to_set())))
    }
}

fn within_limits(set: ValueSet) -> Result<ValueSet, Stop> {
    set.exceeded().map_or(Ok(set), |limit| Err(Stop::Limit(limit.into())))
}

impl Translator<'_> {
    /// `None` for an unknown datatype.
    fn value(&self, literal: Literal) -> Result<Option<Value>, Stop> {
        let literal = self.terms.literal(literal);
        Value::parse(literal.lexical, self.terms.names.get(literal.datatype), literal.language)
            .map_err(|cause| Stop::Limit(format!("the literal {:?} has no value: {cause}", literal.lexical)))
    }

    /// The literal's nominal, which literals of equal value share.
    pub fn literal(&mut self, literal: Literal) -> Result<Atom, Stop> {
        if let Some(&atom) = self.literals.get(&literal) {
            return Ok(atom);
        }
        let atom = match self.value(literal)? {
            Some(value) => *self.values.entry(value).or_insert_with_key(|value| {
                let atom = self.out.nominal();
                self.out.form.data.insert(atom, Datum::Value(value.clone()));
                atom
            }),
            None => {
                let (atom, data) = (self.out.nominal(), self.terms.literal(literal));
                self.out.form.data.insert(atom, Datum::Opaque);
                for kind in [self.opaque(data.datatype), self.unknown_literals()] {
                    self.out.form.clause(&[atom], &[kind], Source::NONE);
                }
                let spelling = (data.lexical.into(), self.terms.names.get(data.datatype).into(), String::new());
                self.signature.opaque_literals.insert(atom, spelling);
                atom
            }
        };
        self.literals.insert(literal, atom);
        self.out.form.stated.push((atom, self.source));
        Ok(atom)
    }

    fn literal_concept(&mut self, literal: Literal) -> Result<Concept, Stop> {
        let atom = self.literal(literal)?;
        Ok(match self.out.form.data[&atom] {
            Datum::Opaque => atom.into(),
            _ => self.out.concepts.add(Shape::Values(atom)),
        })
    }

    fn opaque(&mut self, datatype: Name) -> Atom {
        self.out.form.values_are_compared = true;
        *self.opaque.entry(datatype).or_insert_with(|| self.out.form.datum(Datum::Opaque))
    }

    /// The atom of all the literals whose values are not known.
    pub fn unknown_literals(&mut self) -> Atom {
        *self.unknown_literals.get_or_insert_with(|| self.out.form.atom())
    }

    pub fn range(&mut self, range: Range) -> Result<Concept, Stop> {
        if range == Range::LITERAL {
            return Ok(Concept::TRUE);
        }
        if let Some(&concept) = self.ranges.get(&range) {
            return Ok(concept);
        }
        let concept = match self.terms.range(range) {
            RangeExpr::Datatype(name) => match self.datatype_definitions.get(name) {
                Some(&definition) => self.range(definition)?,
                None => match ValueSet::datatype(self.terms.names.get(*name)) {
                    Some(set) => self.values_concept(set)?,
                    None => self.opaque(*name).into(),
                },
            },
            RangeExpr::Restriction(name, facets) => self.facets(*name, facets)?,
            RangeExpr::Not(part) => !self.range(*part)?,
            RangeExpr::And(parts) => {
                let parts = parts.iter().map(|&part| self.range(part)).collect::<Result<_, _>>()?;
                self.intersect(parts)?
            }
            RangeExpr::Or(parts) => {
                let parts = parts.iter().map(|&part| Ok(!self.range(part)?)).collect::<Result<_, _>>()?;
                !self.intersect(parts)?
            }
            RangeExpr::OneOf(literals) => self.enumeration(literals)?,
        };
        self.ranges.insert(range, concept);
        Ok(concept)
    }

    fn enumeration(&mut self, literals: &[Literal]) -> Result<Concept, Stop> {
        let mut parts = literals.iter().map(|&literal| self.literal_concept(literal)).collect::<Result<Vec<_>, _>>()?;
        if parts.len() > 1 {
            let values = literals.iter().filter_map(|&literal| self.value(literal).ok().flatten());
            let known = ValueSet::of(values);
            parts.retain(|&part| matches!(self.out.concepts.shape(part), Shape::Atom(_)));
            parts.push(self.values_concept(known)?);
        }
        Ok(self.out.concepts.or(parts))
    }

    fn facets(&mut self, datatype: Name, facets: &[(Name, Literal)]) -> Result<Concept, Stop> {
        let (names, iri) = (&self.terms.names, self.terms.names.get(datatype));
        let unusable = |cause: &dyn std::fmt::Display| Stop::Limit(format!("cannot restrict <{iri}>: {cause}"));
        let mut values = Vec::new();
        for &(facet, literal) in facets {
            let value = self.value(literal)?.ok_or_else(|| unusable(&"a facet's value has an unknown datatype"))?;
            values.push((names.get(facet), value));
        }
        self.values_concept(ValueSet::restriction(iri, &values).map_err(|cause| unusable(&cause))?)
    }

    /// Folds the parts whose values are known into one set.
    fn intersect(&mut self, parts: Vec<Concept>) -> Result<Concept, Stop> {
        let (mut known, mut others) = (ValueSet::all(), Vec::new());
        for part in parts {
            match self.known_values(part) {
                Some(set) => known = known.intersection(&set),
                None => others.push(part),
            }
        }
        others.push(self.values_concept(known)?);
        Ok(self.out.concepts.and(others))
    }

    pub fn known_values(&self, concept: Concept) -> Option<ValueSet> {
        let set = match self.out.concepts.shape(concept) {
            Shape::Values(atom) => self.out.form.data[&atom].to_set().into_owned(),
            Shape::Atom(Atom::TOP) => ValueSet::all(),
            _ => return None,
        };
        Some(if concept.is_negated() { set.complement() } else { set })
    }

    fn values_concept(&mut self, set: ValueSet) -> Result<Concept, Stop> {
        let atom = self.out.form.datum(Datum::Set(Arc::new(within_limits(set)?)));
        Ok(self.out.concepts.add(Shape::Values(atom)))
    }
}
