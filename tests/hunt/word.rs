//! Words and lassos, and truth by its definition. No code here is shared with the solver.

use std::ops::Range;

use crate::formula::{File, Formula, Mask, Quantifier};

/// Evaluation is refused beyond this many assignments of the variables.
const MOST_ASSIGNMENTS: usize = 100_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub letter: usize,
    pub sets: Mask,
    pub data: u64,
    /// What each round of the loop adds to the value.
    pub step: u64,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub positions: Vec<Position>,
    /// The length, if the word is finite.
    pub loop_start: usize,
}

impl Word {
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn round(&self) -> &[Position] {
        &self.positions[self.loop_start..]
    }

    pub fn is_infinite(&self) -> bool {
        self.loop_start < self.len()
    }

    /// The position with this index, with the value that it has in its round.
    pub fn at(&self, index: usize) -> Position {
        if index < self.len() {
            return self.positions[index];
        }
        let (round, offset) = (self.round(), index - self.loop_start);
        let position = round[offset % round.len()];
        Position {
            data: position.data + position.step * (offset / round.len()) as u64,
            ..position
        }
    }

    /// Each pair of neighbours, of a lasso in enough rounds to show every kind.
    pub fn neighbours(&self) -> impl Iterator<Item = [Position; 2]> {
        let last = self.len() - 1 + self.round().len() * (self.reach() + 2);
        (0..last).map(|index| [self.at(index), self.at(index + 1)])
    }

    fn steps(&self) -> impl Iterator<Item = u64> {
        self.round().iter().map(|p| p.step).filter(|&step| step > 0)
    }

    /// How many rounds it takes for a moving value to pass all that the word starts with.
    fn reach(&self) -> usize {
        let moving = self.round().iter().filter(|position| position.step > 0);
        let highest = self.positions.iter().map(|p| p.data).max().unwrap_or(0);
        let rounds = moving.map(|position| (highest - position.data) / position.step);
        rounds.max().unwrap_or(0) as usize
    }

    /// Whether the statement is true. On a lasso whose values move at several speeds, it is a guess.
    pub fn seems_to_satisfy(&self, statement: &Formula) -> bool {
        Window::new(self, statement.depth()).holds(statement, [0, 0])
    }

    pub fn seems_a_model(&self, file: &File) -> bool {
        let depth = match self.is_infinite() {
            true => file
                .statements
                .iter()
                .map(Formula::depth)
                .max()
                .unwrap_or(0),
            false => 0,
        };
        let recurring = self.round().iter().fold(0, |sets, p| sets | p.sets);
        let window = Window::new(self, depth);
        file.vocabulary.infinite_sets & !recurring == 0
            && file.vocabulary.is_infinite == self.is_infinite()
            && file.statements.iter().all(|s| window.holds(s, [0, 0]))
    }

    /// `None` if that would be a guess, or take too long.
    pub fn is_model(&self, file: &File) -> Option<bool> {
        let depth = file
            .statements
            .iter()
            .map(Formula::depth)
            .max()
            .unwrap_or(0);
        let assignments = Window::new(self, depth).end(0).saturating_pow(depth as u32);
        let is_exact = self.steps().min() == self.steps().max();
        (is_exact && assignments <= MOST_ASSIGNMENTS).then(|| self.seems_a_model(file))
    }
}

/// The part of a word over which a quantifier ranges.
///
/// If all moving values have one step, related positions lie at most `margin` rounds apart. Each
/// quantifier then delays by that much the round from which all rounds look alike.
pub struct Window<'a> {
    pub word: &'a Word,
    margin: usize,
    settled: usize,
    /// The highest step over the lowest.
    stretch: usize,
}

impl<'a> Window<'a> {
    fn new(word: &'a Word, depth: usize) -> Self {
        let margin = word.reach() + 2;
        let steps = word.steps().max().zip(word.steps().min());
        Self {
            word,
            margin,
            settled: depth * margin,
            stretch: steps.map_or(1, |(high, low)| high.div_ceil(low) as usize),
        }
    }

    /// Where a variable may stop, if the other one is at this index.
    pub fn end(&self, other: usize) -> usize {
        let (start, length) = (self.word.loop_start, self.word.round().len());
        let Some(round) = other.saturating_sub(start).checked_div(length) else {
            return start;
        };
        start + length * ((round * self.stretch).max(self.settled) + self.margin + 1)
    }

    fn holds(&self, formula: &Formula, at: [usize; 2]) -> bool {
        let word = self.word;
        let recurs = |index, mut others: Range<usize>| {
            others.any(|other| word.at(other).data == word.at(index).data)
        };
        match *formula {
            Formula::Const(value) => value,
            Formula::Letters(mask, var) => mask >> word.at(at[var as usize]).letter & 1 == 1,
            Formula::Set(set, var) => word.at(at[var as usize]).sets >> set & 1 == 1,
            Formula::First(var) => at[var as usize] == 0,
            Formula::Last(var) => !word.is_infinite() && at[var as usize] + 1 == word.len(),
            Formula::Equal => at[0] == at[1],
            Formula::SameValue => word.at(at[0]).data == word.at(at[1]).data,
            Formula::Far => at[0].abs_diff(at[1]) > 1,
            Formula::Precedes(var) => at[var as usize] + 1 == at[var.other() as usize],
            Formula::Before(var) => at[var as usize] < at[var.other() as usize],
            Formula::ClassNext(var) => {
                let (from, to) = (at[var as usize], at[var.other() as usize]);
                from < to && word.at(from).data == word.at(to).data && !recurs(from, from + 1..to)
            }
            Formula::ClassFirst(var) => !recurs(at[var as usize], 0..at[var as usize]),
            Formula::ClassLast(var) => {
                let index = at[var as usize];
                !recurs(index, index + 1..self.end(index))
            }
            Formula::Not(ref part) => !self.holds(part, at),
            Formula::Join(connective, ref left, ref right) => {
                connective.apply(self.holds(left, at), || self.holds(right, at))
            }
            Formula::Count(least, most, var, ref body) => {
                let end =
                    self.end(at[var.other() as usize]) + word.round().len() * most.unwrap_or(least);
                let witnesses = (0..end).filter(|&index| {
                    let mut moved = at;
                    moved[var as usize] = index;
                    self.holds(body, moved)
                });
                (least..=most.unwrap_or(usize::MAX)).contains(&witnesses.count())
            }
            Formula::Shifted(steps, letter, var) => (at[var as usize].checked_add_signed(steps))
                .is_some_and(|index| {
                    (word.is_infinite() || index < word.len()) && word.at(index).letter == letter
                }),
            Formula::Temporal(ref rule) => rule.holds(self, 0, false),
            Formula::Bind(quantifier, var, ref body) => {
                let (mut moved, wanted) = (at, quantifier == Quantifier::Exists);
                for index in 0..self.end(at[var.other() as usize]) {
                    moved[var as usize] = index;
                    if self.holds(body, moved) == wanted {
                        return wanted;
                    }
                }
                !wanted
            }
        }
    }
}
