//! Large alphabets. Looks at the previous letter share one number, in place of a bit each.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::layout::{Layout, width};
use crate::base::bdd::{Bdd, Bdds, Level};
use crate::base::budget::Stop;
use crate::model::wda::Scope;

/// The number on these levels, most significant bit first.
pub fn number(bdds: &mut Bdds, levels: &[Level], number: usize) -> Result<Bdd, Stop> {
    let bits = levels.iter().rev().enumerate();
    bdds.cube(bits.map(|(place, &level)| (level, number >> place & 1 == 1)))
}

pub fn read_number(levels: &[Level], value: impl Fn(Level) -> bool) -> usize {
    (levels.iter()).fold(0, |number, &level| 2 * number + usize::from(value(level)))
}

/// Part of a message, which tells apart the letters that some condition does.
pub struct Code {
    /// The number that is sent fits the letter.
    pub sending: Bdd,
    /// A number that is received is in use, and 0 if there is no message.
    pub receiving: Bdd,
    /// By condition: the previous letter satisfied it.
    pub received: Vec<Bdd>,
    /// By condition: so says the number that is sent.
    pub sent: Vec<Bdd>,
}

/// `None` if a bit for each of the conditions is no worse. They hold of no invalid letter.
pub fn encode(
    bdds: &mut Bdds,
    layout: &mut Layout,
    scope: Scope,
    (letters, conditions): (&[Bdd], &[Bdd]),
) -> Result<Option<Code>, Stop> {
    let mut satisfied = vec![Vec::new(); letters.len()];
    let mut values = vec![false; layout.len as usize];
    for (index, &condition) in conditions.iter().enumerate() {
        bdds.for_each_solution(condition, &layout.letter, &mut values, &mut |values| {
            satisfied[read_number(&layout.letter, |level| values[level as usize])].push(index);
        })?;
    }
    let mut kinds = IndexSet::<_, FxBuildHasher>::from_iter([Vec::new()]);
    let kind_of: Vec<_> = satisfied
        .into_iter()
        .map(|kind| kinds.insert_full(kind).0)
        .collect();
    if width(kinds.len()) as usize >= conditions.len() {
        return Ok(None);
    }
    let bits: Vec<_> = (0..width(kinds.len()))
        .map(|_| layout.add_message_bit(scope))
        .collect();
    let mut numbers = [Vec::new(), Vec::new()];
    let mut by_condition = [(); 2].map(|()| vec![Bdd::FALSE; conditions.len()]);
    for end in 0..2 {
        let levels = Vec::from_iter(bits.iter().map(|bit| bit[end]));
        for (index, kind) in kinds.iter().enumerate() {
            let number = number(bdds, &levels, index)?;
            numbers[end].push(number);
            for &condition in kind {
                by_condition[end][condition] = bdds.or(by_condition[end][condition], number)?;
            }
        }
    }
    let fitting = letters
        .iter()
        .zip(kind_of)
        .map(|(&letter, kind)| bdds.and(letter, numbers[1][kind]));
    let fitting = fitting.collect::<Result<Vec<_>, _>>()?;
    let (fitting, in_use) = (bdds.any(fitting)?, bdds.any(numbers[0].iter().copied())?);
    let [is_received, is_sent] = layout.presence(scope).map(|level| bdds.variable(level));
    let [received, sent] = by_condition;
    Ok(Some(Code {
        sending: bdds.if_then_else(is_sent?, fitting, numbers[1][0])?,
        receiving: bdds.if_then_else(is_received?, in_use, numbers[0][0])?,
        received,
        sent,
    }))
}
