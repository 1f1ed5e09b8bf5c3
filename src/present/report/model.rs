//! A word as a table of positions, letters, values and sets.

use std::borrow::Cow;
use std::cell::{Cell as Flag, RefCell};
use std::fmt::{self, Display, Formatter};
use std::hash::BuildHasher;
use std::ops::Range;

use anstyle::Style;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::lanes::Lanes;
use super::style::{self, FAINT, paint};
use super::{Align, Cell, Table, counted, printable};
use crate::model::automata::RunTable;
use crate::model::logic::Problem;
use crate::model::word::{Position, Word};
use crate::syntax::word::WrittenWord;
use crate::syntax::{print, spelled};

pub(super) const MOST_POSITIONS: usize = 10;
const MOST_ROWS: usize = 40;
const MOST_LANES: usize = 8;
const MOST_LANES_IN_FULL: usize = 64;
const ROWS_AT_EACH_END: usize = 10;
const MOST_SETS_IN_A_ROW: usize = 12;
const ROUNDS_SHOWN: u128 = 4;
const LONGEST_VALUE: usize = 80;
const MOST_NUMBERED_CLASSES: usize = 1000;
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
        (_, 0) => format!("{prefix} and {}", counted(count_values(word), "value")),
        (0, period) => format!("a loop of {}", counted(period, "position")),
        (_, period) => format!("a prefix of {prefix} and a loop of {period}"),
    }
}

/// The values of a log are small numbers, and there are millions.
fn count_values(word: &Word) -> usize {
    let (mut small, mut large) = (FixedBitSet::with_capacity(word.len()), FxHashSet::default());
    for &value in &word.data {
        match value < word.len() as u64 {
            true => small.insert(value as usize),
            false => drop(large.insert(value)),
        }
    }
    small.count_ones(..) + large.len()
}

const COLUMNS: [(&str, Align); 11] = [
    ("", Align::Left),
    ("position", Align::Right),
    ("line", Align::Right),
    ("letter", Align::Left),
    ("value", Align::Right),
    ("in rounds i = 0, 1, 2, …", Align::Left),
    ("sets", Align::Left),
    ("transition", Align::Left),
    ("output", Align::Left),
    ("class state", Align::Left),
    ("store", Align::Left),
];

/// Displays as the table. Below it come what is left out; or for a word that no one wrote, its lanes
/// and the text that `eval` reads.
pub struct WordTable<'a> {
    problem: &'a Problem,
    word: &'a Word,
    /// Has the values and the lines of the file, if someone wrote the word.
    written: Option<&'a WrittenWord>,
    run: Option<&'a RunTable>,
    detail: Detail,
    /// The first values shown, which are numbered for their colours.
    classes: RefCell<IndexSet<u64, FxBuildHasher>>,
    is_abridged: Flag<bool>,
    /// Whether lanes stand in for the table, where they show as much.
    is_brief: bool,
}

pub fn model<'a>(problem: &'a Problem, word: &'a Word, detail: Detail) -> WordTable<'a> {
    WordTable {
        problem,
        word,
        written: None,
        run: None,
        detail,
        classes: RefCell::default(),
        is_abridged: Flag::new(false),
        is_brief: false,
    }
}

/// The word's sequence chart, if it has several ids and fits.
pub fn lanes(problem: &Problem, word: &Word, detail: Detail) -> Option<Lanes> {
    let most_lanes = detail.most(MOST_LANES).min(MOST_LANES_IN_FULL);
    Lanes::of(problem, word, most_lanes, detail.most(MOST_ROWS))
}

impl Display for WordTable<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let word = self.word;
        let parts = [0..word.loop_start(), word.loop_start()..word.len()];
        let lanes = lanes(self.problem, word, self.detail).filter(|_| self.written.is_none());
        if !self.is_brief || lanes.is_none() || self.problem.sets().next().is_some() {
            Table::new(&COLUMNS).stream(out, || {
                parts.clone().into_iter().flat_map(|part| self.rows(part))
            })?;
            lanes.iter().try_for_each(|_| writeln!(out))?;
        }
        lanes.iter().try_for_each(|lanes| lanes.fmt(out))?;
        let footer = match (self.is_abridged.get(), self.written) {
            (true, _) => paint(FAINT, ABRIDGED),
            (false, None) => self.written_out(),
            (false, Some(_)) => return Ok(()),
        };
        writeln!(out, "\n{footer}")
    }
}

impl<'a> WordTable<'a> {
    /// The word is this one, but for its sets and the place of its loop.
    pub fn written_as(self, written: &'a WrittenWord) -> Self {
        Self {
            written: Some(written),
            ..self
        }
    }

    pub fn briefly(self) -> Self {
        Self {
            is_brief: true,
            ..self
        }
    }

    fn written_out(&self) -> String {
        format!("word: {}", printable(&print::word(self.problem, self.word)))
    }

    /// The word on one line, or only its size if it is long.
    pub fn line(&self) -> String {
        match self.word.len() <= self.detail.most(MOST_ROWS) {
            true => self.written_out(),
            false => format!(
                "The word has {}: --full or --json gives it.",
                size(self.word)
            ),
        }
    }

    pub fn with_run(self, run: Option<&'a RunTable>) -> Self {
        Self { run, ..self }
    }

    /// A table of just these groups of positions. Unless all are single, the groups are numbered.
    pub fn excerpt(&self, out: &mut Formatter, groups: &[impl AsRef<[Position]>]) -> fmt::Result {
        let is_numbered = groups.len() > 1 && groups.iter().any(|group| group.as_ref().len() > 1);
        let mut columns = COLUMNS;
        columns[0] = ("violation", Align::Right);
        Table::new(&columns).stream(out, || {
            (1..).zip(groups).flat_map(|(number, group): (usize, _)| {
                let mut number = is_numbered.then(|| number.to_string());
                let shown = group.as_ref().iter().take(self.detail.most(MOST_POSITIONS));
                shown.map(move |&position| {
                    let (slot, round) = self.word.locate(position);
                    let (label, value) =
                        (number.take().unwrap_or_default(), self.value(slot, round));
                    self.cells(
                        label.into(),
                        slot,
                        (position + 1).to_string(),
                        value,
                        String::new(),
                    )
                })
            })
        })
    }

    fn rows(&self, part: Range<usize>) -> impl Iterator<Item = Vec<Cell<'a>>> {
        let fits = self.word.len() <= self.detail.most(MOST_ROWS)
            || part.len() <= 2 * ROWS_AT_EACH_END + 1;
        let hidden = match fits {
            true => part.end..part.end,
            false => part.start + ROWS_AT_EACH_END..part.end - ROWS_AT_EACH_END,
        };
        self.is_abridged.update(|was| was || !fits);
        (part.start..hidden.start)
            .map(|slot| self.row(slot))
            .chain((!fits).then(|| vec![Cell::default(), Cell::of("⋮")]))
            .chain((hidden.end..part.end).map(|slot| self.row(slot)))
    }

    fn row(&self, slot: usize) -> Vec<Cell<'a>> {
        let word = self.word;
        let part = match slot {
            _ if slot == word.loop_start() => "loop",
            0 if word.is_infinite() => "prefix",
            _ => "",
        };
        let (mut period, mut rounds) = (0, String::new());
        if slot >= word.loop_start() {
            period = word.steps.len() as u64;
            let value = |round| self.value(slot, round).unwrap_or_default() + ", ";
            rounds = (0..ROUNDS_SHOWN).map(value).collect::<String>() + "…";
        }
        let value = self
            .value(slot, 0)
            .map(|value| progression(value, word.step(slot)));
        self.cells(
            part.into(),
            slot,
            progression((slot + 1).to_string(), period),
            value,
            rounds,
        )
    }

    /// `None` for an event without an id.
    fn value(&self, slot: usize, round: u128) -> Option<String> {
        let word = self.word;
        match self.written {
            Some(written) => written
                .value_at(slot as u128 + round * word.steps.len() as u128)
                .map(String::from),
            None => Some(
                (u128::from(word.data[slot]) + u128::from(word.step(slot)) * round).to_string(),
            ),
        }
    }

    fn cells(
        &self,
        part: Cow<'a, str>,
        slot: usize,
        position: String,
        value: Option<String>,
        rounds: String,
    ) -> Vec<Cell<'a>> {
        let colour = value.as_deref().map_or(FAINT, |value| self.colour(value));
        let line = self
            .written
            .and_then(|written| written.line_at(slot as Position));
        let value = value.map_or_else(|| "(none)".to_owned(), |value| self.shortened(value));
        let mut cells = Vec::with_capacity(COLUMNS.len());
        cells.extend([
            Cell::of(part).styled(FAINT),
            Cell::of(position),
            line.map(Cell::new).unwrap_or_default(),
            Cell::of(self.problem.name(self.word.letters[slot])),
            Cell::of(value).styled(colour),
            Cell::of(rounds).styled(colour),
            Cell::of(self.sets(slot)),
        ]);
        if let Some(run) = self.run {
            let from = slot
                .checked_sub(1)
                .map_or(&run.initial, |before| &run.states[before]);
            cells.push(Cell::of([from, " -> ", &run.states[slot]].concat()));
            let names = [
                run.outputs.get(slot),
                run.class_states.get(slot),
                run.store(slot),
            ];
            cells.extend(names.map(|name| name.map(Cell::of).unwrap_or_default()));
        }
        cells
    }

    fn colour(&self, value: &str) -> Style {
        let (hash, mut classes) = (FxBuildHasher.hash_one(value), self.classes.borrow_mut());
        if classes.len() < MOST_NUMBERED_CLASSES {
            classes.insert(hash);
        }
        style::class(classes.get_index_of(&hash).unwrap_or(hash as usize))
    }

    fn shortened(&self, value: String) -> String {
        match value.char_indices().nth(self.detail.most(LONGEST_VALUE)) {
            Some((cut, _)) => {
                self.is_abridged.set(true);
                format!("{}…", &value[..cut])
            }
            // Spaces at an end would not show.
            None if value.is_empty() || value.trim() != value => format!("\"{value}\""),
            None => value,
        }
    }

    fn sets(&self, slot: usize) -> String {
        let sets = self.problem.sets().filter(|&s| self.word.holds(s, slot));
        let names: Vec<_> = sets.map(|set| spelled(self.problem.name(set))).collect();
        let most = self.detail.most(MOST_SETS_IN_A_ROW);
        if names.len() <= most {
            return names.join(" ");
        }
        self.is_abridged.set(true);
        format!(
            "{} and {} more",
            names[..most].join(" "),
            names.len() - most
        )
    }
}

fn progression(first: String, step: u64) -> String {
    match step {
        0 => first,
        1 => format!("{first}+i"),
        _ => format!("{first}+{step}i"),
    }
}
