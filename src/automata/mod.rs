//! The paper's explicit machines.
