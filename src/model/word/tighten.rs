//! The shortest way to write a lasso.

use super::Word;
use crate::model::logic::PredicateId;

/// The same infinite word, with the same values and sets, in as few slots as possible.
pub fn tighten(word: Word) -> Word {
    if !word.is_infinite() {
        return word;
    }
    let used: Vec<_> = (0..word.sets.len())
        .filter(|&set| !word.sets[set].is_clear())
        .collect();
    let follows = |earlier: usize, later: usize, step: u64| {
        word.letters[earlier] == word.letters[later]
            && word.data[earlier].checked_add(step) == Some(word.data[later])
            && (used.iter().map(|&set| &word.sets[set]))
                .all(|set| set.contains(earlier) == set.contains(later))
    };
    let (mut start, length) = (word.loop_start(), word.steps.len());
    let has_period = |period: usize| {
        let copies = (length / period) as u64;
        let repeats = |slot: usize| {
            word.step(slot) == word.step(slot + period)
                && word.step(slot).is_multiple_of(copies)
                && follows(slot, slot + period, word.step(slot) / copies)
        };
        length.is_multiple_of(period) && (start..word.len() - period).all(repeats)
    };
    let period = (1..length).find(|&p| has_period(p)).unwrap_or(length);
    let mut steps: Vec<_> = (word.steps[..period].iter())
        .map(|step| step / (length / period) as u64)
        .collect();
    let mut rolled = 0;
    while start > 0 && follows(start - 1, start - 1 + period, steps[period - 1 - rolled]) {
        start -= 1;
        rolled = (rolled + 1) % period;
    }
    steps.rotate_right(rolled);
    let end = start + period;
    let mut tight = Word {
        letters: word.letters[..end].to_vec(),
        data: word.data[..end].to_vec(),
        steps,
        sets: Vec::new(),
    };
    for set in used {
        for slot in word.sets[set].ones().take_while(|&slot| slot < end) {
            tight.insert(PredicateId(set as u32), slot);
        }
    }
    tight
}
