//! The step that closes the loop, stamped once between copies of the last slot and the loop's first.

use super::Position;
use crate::budget::Stop;
use crate::sat::{Clauses, Lit};
use crate::search::plan::Plan;
use crate::search::sink::Sink;
use crate::search::template::Template;
use crate::wda::Place;

pub struct Lasso {
    /// The word ends. Until then the copies mean nothing.
    closed: Lit,
    end: Vec<Lit>,
    start: Vec<Lit>,
    /// The columns that are read, and so must be copied.
    copied_from_end: Vec<usize>,
    copied_from_start: Vec<usize>,
}

impl Lasso {
    pub fn new<C: Clauses>(sink: &mut Sink<C>, plan: &Plan, step: &Template) -> Result<Self, Stop> {
        let read_at = |wanted: Place| -> Vec<usize> {
            let inputs = step.inputs().filter(|&(_, place)| place == wanted);
            inputs.map(|(bit, _)| plan.column(bit)).collect()
        };
        let lasso = Self {
            closed: sink.fresh(),
            end: sink.fresh_many(plan.columns.len()),
            start: sink.fresh_many(plan.columns.len()),
            copied_from_end: read_at(Place::Here),
            copied_from_start: read_at(Place::There),
        };
        step.stamp(sink, &[!lasso.closed], |bit, place| match place {
            Place::Here => lasso.end[plan.column(bit)],
            Place::There => lasso.start[plan.column(bit)],
        })?;
        Ok(lasso)
    }

    pub fn add_position<C: Clauses>(&self, sink: &mut Sink<C>, new: &Position) {
        sink.add([!new.ends, self.closed]);
        sink.add([!new.ends, new.in_loop]);
        for &column in &self.copied_from_end {
            sink.equal_if(new.ends, new.frame[column], self.end[column]);
        }
        for &column in &self.copied_from_start {
            sink.equal_if(new.starts_loop, new.frame[column], self.start[column]);
        }
    }
}
