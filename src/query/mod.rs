//! Entailment, class expression queries and levels, each reduced to questions that the reasoner answers.

mod expression;
mod goal;
mod inquiry;
mod key;
mod levels;
mod reduction;
mod roll_up;
mod theory;
mod view;

pub use expression::{Depth, Relation, classified_name, related};
pub use goal::{Goal, Outcome, Premises, Test};
pub use inquiry::{Claim, Inquiry, new_declarations};
pub use levels::Levels;
pub use reduction::Reduction;
pub use roll_up::anonymous_individuals;
pub use theory::Theory;
pub use view::{View, reachable};
