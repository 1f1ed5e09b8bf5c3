//! The paper's explicit machines: weak data automata on finite and infinite words, data automata
//! and register automata.
//!
//! A machine's letters are numbered like the predicates of a problem that declares them first, so a
//! [`Word`](crate::word::Word) over that problem is a word over the machine.

mod check;
mod machine;
mod membership;
mod nfa;
mod register;
mod run;
mod values;

pub use check::{Flaw, check_weak_run};
pub use machine::{Constraint, DataAutomaton, Machine, Move, OutputId, Transducer, WeakAutomaton};
pub use membership::{Membership, MembershipError, Rejection, membership, weak_run};
pub use nfa::{Nfa, StateId, Transition};
pub use register::{RegisterAutomaton, RegisterId, RegisterMove};
pub use run::{Run, RunTable};
