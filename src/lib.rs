//! An OWL 2 DL reasoner in which a class can be an individual and mean it.
#![forbid(unsafe_code)]
#![allow(dead_code)]

mod budget;
mod datatypes;
mod ontology;
mod read;
mod semantics;

mod reasoner;
mod translate;
