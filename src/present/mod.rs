//! Results for people and for other programs: text, JSON, pages, pictures and exports.

pub mod explain;
pub mod export;
pub mod reasons;
pub mod report;
pub mod suite;
