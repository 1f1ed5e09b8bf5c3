//! The rounds of a lasso: writing them out, and from when on they look alike.

use crate::base::budget::Stop;
use crate::model::logic::PredicateId;
use crate::model::wda::{BitId, Condition, Wda};
use crate::model::word::Word;

const MOST_SLOTS: usize = 1 << 22;
pub const TOO_LARGE: Stop = Stop::TooLarge("the unrolled lasso");

/// The slot and the value of a position, counted on through the rounds.
pub fn position(word: &Word, position: usize) -> Result<(usize, u64), Stop> {
    if position < word.len() {
        return Ok((position, word.data[position]));
    }
    let (start, period) = (word.loop_start(), word.steps.len());
    let (round, offset) = ((position - start) / period, (position - start) % period);
    let moved = word.steps[offset].checked_mul(round as u64);
    let value = moved.and_then(|moved| moved.checked_add(word.data[start + offset]));
    Ok((start + offset, value.ok_or(TOO_LARGE)?))
}

/// The number of positions in the prefix and so many rounds.
pub fn positions_within(word: &Word, rounds: usize) -> Result<usize, Stop> {
    let positions = rounds.saturating_mul(word.steps.len());
    match positions <= MOST_SLOTS {
        true => Ok(word.loop_start() + positions),
        false => Err(TOO_LARGE),
    }
}

/// The same infinite word, with `rounds` rounds moved to the prefix and `copies` rounds as its loop.
pub fn unroll(word: &Word, rounds: usize, copies: usize) -> Result<Word, Stop> {
    let mut unrolled = Word::default();
    let sets = (0..word.sets.len()).filter(|&set| !word.sets[set].is_clear());
    let sets: Vec<_> = sets.map(|set| PredicateId(set as u32)).collect();
    for at in 0..positions_within(word, rounds.saturating_add(copies))? {
        let (slot, value) = position(word, at)?;
        unrolled.push(word.letters[slot], value);
        for &set in sets.iter().filter(|&&set| word.holds(set, slot)) {
            unrolled.insert(set, at);
        }
    }
    for step in word.steps.repeat(copies) {
        (unrolled.steps).push(step.checked_mul(copies as u64).ok_or(TOO_LARGE)?);
    }
    Ok(unrolled)
}

/// After so many rounds, `first` and `same` repeat with the loop, as far as the items read them.
pub fn irregular_rounds(wda: &Wda, word: &Word) -> usize {
    let support = (wda.circuit).support(wda.conditions().flat_map(Condition::gates));
    let reads = |wanted| support.iter().any(|&(bit, _)| bit == wanted);
    let start = word.loop_start();
    let mut rounds = usize::from(start == 0 && reads(BitId::FIRST));
    if reads(BitId::SAME) {
        let line = |slot: usize| (i128::from(word.data[slot]), i128::from(word.step(slot)));
        let (data, step) = line(start);
        let next_lines = (start + 1..word.len()).map(line);
        for (slot, next) in (start..).zip(next_lines.chain([(data + step, step)])) {
            // Neighbours with different steps are equal in one round at most.
            let (gap, gain) = (next.0 - line(slot).0, line(slot).1 - next.1);
            if gain != 0 && gap % gain == 0 && gap / gain >= 0 {
                rounds = rounds.max(usize::try_from(gap / gain + 1).unwrap_or(usize::MAX));
            }
        }
    }
    rounds
}
