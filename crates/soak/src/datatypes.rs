//! An unknown datatype, judged by cases: where the data properties share a few values, it is one of their few subsets.

use metaowl_model::budget::Budget;
use metaowl_model::ontology::{Axiom, EntityKind, Literal, LiteralData, Range, RangeExpr, XSD};

use super::case::Case;
use super::checks::{Failure, Verdict, agree, is_consistent, usual_answers};
use super::facts::{Claim, Facts};

/// A fact follows exactly if it follows whichever of those values the datatype is defined to have.
pub fn by_cases(case: &Case, budget: &Budget) -> Verdict {
    let &[datatype] = &case.declared(EntityKind::Datatype)[..] else { return Err(Failure::Skipped) };
    if case.premises().definition(datatype).is_some() {
        return Err(Failure::Skipped);
    }
    let (case, range, values) = confined(case);
    let case = &case;
    let (mut common, mut defined): (Option<Facts>, _) = (None, case.clone());
    for subset in 0..1_u32 << values.len() {
        let members = values.iter().enumerate().filter(|(position, _)| subset >> position & 1 == 1);
        let set = if subset == 0 { RangeExpr::Not(range) } else { RangeExpr::OneOf(members.map(|at| *at.1).collect()) };
        defined.axioms.truncate(case.axioms.len());
        defined.axioms.push(Axiom::DatatypeDefinition(datatype, defined.terms.add_range(set)));
        let facts = usual_answers(&defined, budget)?;
        if is_consistent(&facts) {
            common = Some(common.map_or_else(|| facts.clone(), |common| &common & &facts));
        }
    }
    let common = common.unwrap_or_else(|| [(Claim::Inconsistent, Vec::new())].into());
    // Which member makes a class a metaclass may differ from case to case.
    let compared = |facts: Facts| facts.into_iter().filter(|(claim, _)| *claim != Claim::Metaclass).collect();
    agree(case, &compared(usual_answers(case, budget)?), "by cases on the datatype", &compared(common))
}

/// The ontology with every value among the first two or three numbers. It loses its rules, since a definition states
/// literals, and a rule would range over those.
fn confined(case: &Case) -> (Case, Range, Vec<Literal>) {
    let mut case = case.clone();
    case.axioms.retain(|axiom| !matches!(axiom, Axiom::Rule(_)));
    let datatype = case.terms.names.intern(&format!("{XSD}integer"));
    let numbers = ["0", "1", "2"].into_iter().take(2 + case.seed as usize % 2);
    let values: Vec<_> =
        numbers.map(|lexical| case.terms.add_literal(LiteralData { lexical, datatype, language: "" })).collect();
    let range = case.terms.add_range(RangeExpr::OneOf(values[..].into()));
    let attributes = case.declared(EntityKind::DataProperty);
    case.axioms.extend(attributes.into_iter().map(|attribute| Axiom::DataPropertyRange(attribute, range)));
    (case, range, values)
}
