//! The counting procedure.
