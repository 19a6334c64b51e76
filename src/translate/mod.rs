//! The same knowledge for tools that know nothing of metamodelling: as plain OWL 2, or as first-order formulas.

mod owl;
#[cfg(test)]
mod tests;
mod tptp;

pub use owl::to_owl;
pub use tptp::to_tptp;
