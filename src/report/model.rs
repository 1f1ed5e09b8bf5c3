//! A word as a table of positions, letters, values and sets.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::style::{self, FAINT, paint};
use super::{Align, Cell, Table, counted, printable};
use crate::logic::Problem;
use crate::word::Word;

const MOST_ROWS: usize = 40;
const ROWS_AT_EACH_END: usize = 10;
const MOST_SETS_IN_A_ROW: usize = 12;
const ROUNDS_SHOWN: u128 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// What fits on a screen.
    Abridged,
    Full,
}

impl Detail {
    /// The choice that the flag `--full` makes.
    pub fn of_flag(full: bool) -> Self {
        if full { Self::Full } else { Self::Abridged }
    }

    /// How many of some items to show, where `abridged` fit.
    pub fn most(self, abridged: usize) -> usize {
        match self {
            Self::Abridged => abridged,
            Self::Full => usize::MAX,
        }
    }
}

/// "5 positions and 2 values", or "a prefix of 1 position and a loop of 2".
pub fn size(word: &Word) -> String {
    let prefix = counted(word.loop_start(), "position");
    match (word.loop_start(), word.steps.len()) {
        (_, 0) => {
            let values: FxHashSet<&u64> = word.data.iter().collect();
            format!("{prefix} and {}", counted(values.len(), "value"))
        }
        (0, period) => format!("a loop of {}", counted(period, "position")),
        (_, period) => format!("a prefix of {prefix} and a loop of {period}"),
    }
}

/// The table, and below it the word as `eval` reads it, or else what is left out.
pub fn model(problem: &Problem, word: &Word, detail: Detail) -> String {
    let mut rows = Rows {
        problem,
        word,
        detail,
        classes: IndexSet::new(),
        is_abridged: false,
        table: Table::new(&[
            ("", Align::Left),
            ("position", Align::Right),
            ("letter", Align::Left),
            ("value", Align::Right),
            ("in rounds i = 0, 1, 2, …", Align::Left),
            ("sets", Align::Left),
        ]),
    };
    for part in [0..word.loop_start(), word.loop_start()..word.len()] {
        if word.len() <= detail.most(MOST_ROWS) || part.len() <= 2 * ROWS_AT_EACH_END + 1 {
            part.for_each(|slot| rows.add(slot));
            continue;
        }
        (part.start..part.start + ROWS_AT_EACH_END).for_each(|slot| rows.add(slot));
        rows.is_abridged = true;
        rows.table.push([Cell::default(), Cell::new("⋮")]);
        (part.end - ROWS_AT_EACH_END..part.end).for_each(|slot| rows.add(slot));
    }
    let footer = match rows.is_abridged {
        true => paint(FAINT, "This is abridged: --full or --json gives all of it."),
        false => printable(""),
    };
    format!("{}\n{footer}\n", rows.table.render())
}

struct Rows<'a> {
    problem: &'a Problem,
    word: &'a Word,
    detail: Detail,
    /// The values and steps shown so far, which are numbered for their colours.
    classes: IndexSet<(u64, u64)>,
    is_abridged: bool,
    table: Table,
}

impl Rows<'_> {
    fn add(&mut self, slot: usize) {
        let word = self.word;
        let (data, step) = (word.data[slot], word.step(slot));
        let colour = style::class(self.classes.insert_full((data, step)).0);
        let part = match slot {
            _ if slot == word.loop_start() => "loop",
            0 if word.is_infinite() => "prefix",
            _ => "",
        };
        let (mut period, mut rounds) = (0, String::new());
        if slot >= word.loop_start() {
            period = word.steps.len() as u64;
            let value = |round| format!("{}, ", u128::from(data) + u128::from(step) * round);
            rounds = (0..ROUNDS_SHOWN).map(value).collect::<String>() + "…";
        }
        let sets = self.sets(slot);
        self.table.push([
            Cell::new(part).styled(FAINT),
            Cell::new(progression(slot as u64 + 1, period)),
            Cell::new(self.problem.name(word.letters[slot])),
            Cell::new(progression(data, step)).styled(colour),
            Cell::new(rounds).styled(colour),
            Cell::new(sets),
        ]);
    }

    fn sets(&mut self, slot: usize) -> String {
        let sets = self.problem.sets().filter(|&s| self.word.holds(s, slot));
        let names: Vec<&str> = sets.map(|set| self.problem.name(set)).collect();
        let most = self.detail.most(MOST_SETS_IN_A_ROW);
        if names.len() <= most {
            return names.join(" ");
        }
        self.is_abridged = true;
        format!(
            "{} and {} more",
            names[..most].join(" "),
            names.len() - most
        )
    }
}

fn progression(first: u64, step: u64) -> String {
    match step {
        0 => first.to_string(),
        1 => format!("{first}+i"),
        _ => format!("{first}+{step}i"),
    }
}
