//! From axioms to the one normal form that both engines run.
//!
//! ```text
//! axioms ─ translate ─▶ concepts ─ clausify ─▶ NormalForm ─ split, chains, index ─▶ Program
//! ```
//!
//! An atom that is not derived is false. That gives a model because a name for a subexpression only ever errs on the
//! safe side: one in a head implies its expression, and one in a body is implied by it.

mod assertions;
mod automaton;
mod axioms;
mod chains;
mod clauses;
mod clausify;
mod composition;
mod concept;
mod data;
mod definitions;
mod id_map;
mod normal_form;
mod packed;
mod program;
mod ranges;
mod roles;
mod rules;
mod table;
mod translate;
mod triggers;

pub use assertions::Assertions;
pub use clauses::Watch;
pub use id_map::IdMap;
pub use normal_form::{Atom, Clause, Datum, Inclusion, Link, NormalForm, Restriction, RestrictionKind, Role, Source};
pub use packed::Packed;
pub use program::{Flags, Program};
pub use ranges::Recognised;
pub use rules::{Pattern, Rule, Variable};
pub use table::Table;
pub use translate::{Signature, normalize};
pub use triggers::Trigger;
