//! A word as a table of positions, letters, values and sets.

use std::fmt::Display;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::style::{self, FAINT, paint};
use super::{Align, Cell, Table, counted, printable};
use crate::automata::RunTable;
use crate::logic::Problem;
use crate::syntax::word::WrittenWord;
use crate::syntax::{print, spelled};
use crate::word::{Position, Word};

const MOST_ROWS: usize = 40;
const ROWS_AT_EACH_END: usize = 10;
const MOST_SETS_IN_A_ROW: usize = 12;
const ROUNDS_SHOWN: u128 = 4;
const LONGEST_VALUE: usize = 80;
const ABRIDGED: &str = "This is abridged: --full or --json gives all of it.";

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
    Rows::new(problem, word, None, detail).all()
}

/// The table of a word that is `written` but for its sets and the place of its loop.
pub fn with_sets(problem: &Problem, word: &Word, written: &WrittenWord, detail: Detail) -> String {
    Rows::new(problem, word, Some(written), detail).all()
}

/// Either of those tables, with an automaton's run beside the word.
pub fn with_run(
    problem: &Problem,
    word: &Word,
    written: Option<&WrittenWord>,
    run: &RunTable,
    detail: Detail,
) -> String {
    Rows {
        run: Some(run),
        ..Rows::new(problem, word, written, detail)
    }
    .all()
}

/// A table of just these positions.
pub fn positions(
    problem: &Problem,
    written: &WrittenWord,
    positions: &[Position],
    detail: Detail,
) -> String {
    let mut rows = Rows::new(problem, &written.word, Some(written), detail);
    for &position in positions {
        let (slot, _) = written.word.locate(position);
        let value = written.value_at(position);
        rows.push("", slot, (position + 1).to_string(), value, String::new());
    }
    rows.table.render()
}

struct Rows<'a> {
    problem: &'a Problem,
    word: &'a Word,
    /// Has the values and the lines of the file, if someone wrote the word.
    written: Option<&'a WrittenWord>,
    run: Option<&'a RunTable>,
    detail: Detail,
    /// The values shown so far, which are numbered for their colours.
    classes: IndexSet<String>,
    is_abridged: bool,
    table: Table,
}

impl<'a> Rows<'a> {
    fn new(
        problem: &'a Problem,
        word: &'a Word,
        written: Option<&'a WrittenWord>,
        detail: Detail,
    ) -> Self {
        Self {
            problem,
            word,
            written,
            run: None,
            detail,
            classes: IndexSet::new(),
            is_abridged: false,
            table: Table::new(&[
                ("", Align::Left),
                ("position", Align::Right),
                ("row", Align::Right),
                ("letter", Align::Left),
                ("value", Align::Right),
                ("in rounds i = 0, 1, 2, …", Align::Left),
                ("sets", Align::Left),
                ("transition", Align::Left),
                ("output", Align::Left),
                ("class state", Align::Left),
                ("store", Align::Left),
            ]),
        }
    }

    /// The whole table. A word that no one wrote also stands below it, as `eval` reads it.
    fn all(mut self) -> String {
        let (word, detail) = (self.word, self.detail);
        for part in [0..word.loop_start(), word.loop_start()..word.len()] {
            if word.len() <= detail.most(MOST_ROWS) || part.len() <= 2 * ROWS_AT_EACH_END + 1 {
                part.for_each(|slot| self.add(slot));
                continue;
            }
            (part.start..part.start + ROWS_AT_EACH_END).for_each(|slot| self.add(slot));
            self.is_abridged = true;
            self.table.push([Cell::default(), Cell::new("⋮")]);
            (part.end - ROWS_AT_EACH_END..part.end).for_each(|slot| self.add(slot));
        }
        let footer = match (self.is_abridged, self.written) {
            (true, _) => paint(FAINT, ABRIDGED),
            (false, None) => format!("word: {}", printable(&print::word(self.problem, word))),
            (false, Some(_)) => return self.table.render(),
        };
        format!("{}\n{footer}\n", self.table.render())
    }

    fn add(&mut self, slot: usize) {
        let word = self.word;
        let part = match slot {
            _ if slot == word.loop_start() => "loop",
            0 if word.is_infinite() => "prefix",
            _ => "",
        };
        let (mut period, mut rounds) = (0, String::new());
        if slot >= word.loop_start() {
            period = word.steps.len() as u64;
            let value = |round| self.value(slot, round) + ", ";
            rounds = (0..ROUNDS_SHOWN).map(value).collect::<String>() + "…";
        }
        let value = progression(self.value(slot, 0), word.step(slot));
        self.push(part, slot, progression(slot + 1, period), value, rounds);
    }

    fn value(&self, slot: usize, round: u128) -> String {
        let word = self.word;
        match self.written {
            Some(written) => written.value_at(slot as u128 + round * word.steps.len() as u128),
            None => (u128::from(word.data[slot]) + u128::from(word.step(slot)) * round).to_string(),
        }
    }

    fn push(&mut self, part: &str, slot: usize, position: String, value: String, rounds: String) {
        let colour = style::class(self.classes.insert_full(value.clone()).0);
        let row = self.written.and_then(|written| written.rows.get(slot));
        let (value, sets) = (self.shortened(value), self.sets(slot));
        let mut cells = vec![
            Cell::new(part).styled(FAINT),
            Cell::new(position),
            row.map(Cell::new).unwrap_or_default(),
            Cell::new(self.problem.name(self.word.letters[slot])),
            Cell::new(value).styled(colour),
            Cell::new(rounds).styled(colour),
            Cell::new(sets),
        ];
        if let Some(run) = self.run {
            let from = slot
                .checked_sub(1)
                .map_or(&run.initial, |before| &run.states[before]);
            cells.push(Cell::new(format!("{from} -> {}", run.states[slot])));
            let names = [
                run.outputs.get(slot),
                run.class_states.get(slot),
                run.store(slot),
            ];
            cells.extend(names.map(|name| name.map(Cell::new).unwrap_or_default()));
        }
        self.table.push(cells);
    }

    fn shortened(&mut self, value: String) -> String {
        match value.char_indices().nth(self.detail.most(LONGEST_VALUE)) {
            Some((cut, _)) => {
                self.is_abridged = true;
                format!("{}…", &value[..cut])
            }
            None if value.is_empty() => "\"\"".to_owned(),
            None => value,
        }
    }

    fn sets(&mut self, slot: usize) -> String {
        let sets = self.problem.sets().filter(|&s| self.word.holds(s, slot));
        let names: Vec<_> = sets.map(|set| spelled(self.problem.name(set))).collect();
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

fn progression(first: impl Display, step: u64) -> String {
    match step {
        0 => first.to_string(),
        1 => format!("{first}+i"),
        _ => format!("{first}+{step}i"),
    }
}
