//! Shares a time limit among several problems, so that a hard one does not starve the others.

use std::time::Duration;

use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::solve::{Undecided, Verdict};

/// Whether more time could change the verdict. A failed self-check is an error.
pub fn needs_time(verdict: &Verdict) -> Result<bool, Fault> {
    match verdict {
        Verdict::SelfCheckFailed(fault) => Err(Fault::SelfCheckFailed(fault.clone())),
        _ => Ok(matches!(
            verdict,
            Verdict::Unknown(Undecided::Stopped(Stop::Timeout))
        )),
    }
}

/// Gives each index an equal share of the time that is left. Those for which `attempt` asks for more
/// start again, if their share has doubled.
pub fn in_turns(
    count: usize,
    timeout: Option<Duration>,
    budget: &Budget,
    mut attempt: impl FnMut(usize, &Budget) -> Result<bool, Fault>,
) -> Result<(), Fault> {
    let mut waiting = Vec::from_iter((0..count).map(|index| (index, None)));
    while !waiting.is_empty() {
        let round = std::mem::take(&mut waiting);
        for (done, &(index, before)) in round.iter().enumerate() {
            let left = timeout.map(|timeout| timeout.saturating_sub(budget.elapsed()));
            let share = left.map(|left| left / (round.len() - done) as u32);
            let is_worth_it = before.is_none() || share.map(|share| share / 2) > before;
            if is_worth_it && attempt(index, &budget.with_timeout(share))? && share.is_some() {
                waiting.push((index, share));
            }
        }
    }
    Ok(())
}
