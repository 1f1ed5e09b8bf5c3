//! The paper's explicit machines: weak data automata on finite and infinite words, data automata
//! and register automata.
//!
//! A machine's letters are numbered like the predicates of a problem that declares them first, so a
//! [`Word`](crate::model::word::Word) over that problem is a word over the machine.

mod bundle;
mod check;
mod completion;
mod configurations;
mod constraint;
mod labels;
mod machine;
mod membership;
mod monitor;
mod nfa;
mod paths;
mod places;
mod reduce;
mod register;
mod run;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod values;

pub use bundle::{Bundle, bundles};
pub use check::{Flaw, check_weak_run};
pub use constraint::{Constraint, plain_constraints, side};
pub use machine::{
    DataAutomaton, Machine, Move, OutputId, Size, Transducer, WeakAutomaton, vocabulary,
};
pub use membership::{MembershipError, Offence, Rejected, Rejection, membership};
pub use monitor::{ConstraintKind, Seen};
pub use nfa::{Nfa, StateId, Transition};
pub use places::{Places, hull};
pub use register::{RegisterAutomaton, RegisterId, RegisterMove};
pub use run::{Run, RunTable};
