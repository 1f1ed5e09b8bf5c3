//! The sentences for proofs of each simple shape.
