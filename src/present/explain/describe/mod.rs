//! The stages and the system in the user's letters and sets, for `emso explain`.
//!
//! Nothing here decides anything. Only as many entries are named as the caller will show.

mod equations;
mod names;
mod quantities;
mod zones;

pub use equations::{Combination, Solved, SystemView};
pub use zones::{Duty, RoleView, ZonesView};

use crate::base::budget::{Budget, Stop};
use crate::engines::counting::Stages;
use crate::proof::counting::system::Flows;
use names::Names;

/// The first entries of a list, and its length.
pub struct Excerpt<T> {
    pub shown: Vec<T>,
    pub total: usize,
}

impl<T> Excerpt<T> {
    fn of<E>(
        entries: impl ExactSizeIterator<Item = E>,
        most: usize,
        describe: impl FnMut(E) -> Result<T, Stop>,
    ) -> Result<Self, Stop> {
        let total = entries.len();
        let shown = entries.take(most).map(describe).collect::<Result<_, _>>()?;
        Ok(Self { shown, total })
    }
}

pub struct Describer<'a> {
    names: Names<'a>,
    flows: Flows,
    /// Entries of one list.
    most: usize,
}

impl<'a> Describer<'a> {
    /// `bit_names` has a name for each bit of the automaton that the stages were made from.
    pub fn new(
        stages: &'a mut Stages,
        bit_names: &'a [String],
        most: usize,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        stages.transducer.bdds.set_budget(budget);
        Ok(Self {
            flows: Flows::new(stages.abstraction(), &[], budget)?,
            names: Names::new(stages, bit_names, budget)?,
            most,
        })
    }
}

/// The first few pieces with the separator between them, and `…` for any others.
fn joined<E>(
    mut pieces: impl Iterator<Item = E>,
    most: usize,
    separator: &str,
    name: impl FnMut(E) -> Result<String, Stop>,
) -> Result<String, Stop> {
    let first = pieces.by_ref().take(most).map(name);
    let mut names = first.collect::<Result<Vec<_>, _>>()?;
    names.extend(pieces.next().map(|_| "…".to_owned()));
    Ok(names.join(separator))
}
