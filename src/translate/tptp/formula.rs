//! The text of formulas. Each function returns one that needs no further brackets.

use std::borrow::Borrow;

pub(super) const TRUE: &str = "$true";
pub(super) const FALSE: &str = "$false";

/// TPTP allows only printable ASCII between quotes.
pub(super) fn quoted(quote: char, text: &str) -> String {
    let ascii = text.escape_default().to_string();
    format!("{quote}{}{quote}", ascii.replace('\\', r"\\").replace(quote, &format!("\\{quote}")))
}

fn join(parts: impl IntoIterator<Item = String>, connective: &str, neutral: &str) -> String {
    let mut parts: Vec<String> = parts.into_iter().filter(|part| part != neutral).collect();
    if parts.len() > 1 { format!("({})", parts.join(connective)) } else { parts.pop().unwrap_or(neutral.into()) }
}

pub(super) fn and(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, " & ", TRUE)
}

pub(super) fn or(parts: impl IntoIterator<Item = String>) -> String {
    join(parts, " | ", FALSE)
}

pub(super) fn not(formula: String) -> String {
    format!("~ {formula}")
}

pub(super) fn implies(premise: String, conclusion: String) -> String {
    if premise == TRUE { conclusion } else { format!("({premise} => {conclusion})") }
}

pub(super) fn iff(left: String, right: String) -> String {
    format!("({left} <=> {right})")
}

pub(super) fn equal(left: &str, right: &str) -> String {
    format!("({left} = {right})")
}

fn quantify(quantifier: char, variables: &[impl Borrow<str>], formula: String) -> String {
    if variables.is_empty() { formula } else { format!("({quantifier} [{}] : {formula})", variables.join(", ")) }
}

pub(super) fn forall(variables: &[impl Borrow<str>], formula: String) -> String {
    quantify('!', variables, formula)
}

pub(super) fn exists(variables: &[impl Borrow<str>], formula: String) -> String {
    quantify('?', variables, formula)
}

pub(super) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, later)| items[..index].iter().map(move |earlier| (earlier, later)))
}
