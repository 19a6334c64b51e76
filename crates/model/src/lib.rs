//! What every other room of metaowl speaks of: names, expressions, axioms with their places, and datatypes.
#![forbid(unsafe_code)]

pub mod budget;
pub mod datatypes;
pub mod index;
pub mod ontology;
