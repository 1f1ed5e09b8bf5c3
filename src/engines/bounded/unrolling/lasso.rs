//! The step that closes the loop, stamped once between copies of the last slot and the loop's first.

use super::Position;
use crate::base::budget::Stop;
use crate::base::sat::ClauseWriter;
use crate::base::sat::{Clauses, Lit};
use crate::engines::bounded::layout::Layout;
use crate::engines::bounded::template::Template;
use crate::model::wda::Place;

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
    pub fn new<C: Clauses>(
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        step: &Template,
    ) -> Result<Self, Stop> {
        let read_at = |wanted: Place| -> Vec<usize> {
            let inputs = step.inputs().filter(|&(_, place)| place == wanted);
            inputs.map(|(bit, _)| layout.column(bit)).collect()
        };
        let lasso = Self {
            closed: writer.fresh(),
            end: writer.fresh_many(layout.columns.len()),
            start: writer.fresh_many(layout.columns.len()),
            copied_from_end: read_at(Place::Here),
            copied_from_start: read_at(Place::There),
        };
        step.stamp(writer, &[!lasso.closed], |bit, place| match place {
            Place::Here => lasso.end[layout.column(bit)],
            Place::There => lasso.start[layout.column(bit)],
        })?;
        Ok(lasso)
    }

    pub fn add_position<C: Clauses>(&self, writer: &mut ClauseWriter<C>, new: &Position) {
        writer.add([!new.ends, self.closed]);
        writer.add([!new.ends, new.in_loop]);
        for &column in &self.copied_from_end {
            writer.equal_if(new.ends, new.frame[column], self.end[column]);
        }
        for &column in &self.copied_from_start {
            writer.equal_if(new.starts_loop, new.frame[column], self.start[column]);
        }
    }
}
