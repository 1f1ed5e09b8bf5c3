//! A word as a sequence chart: time runs down, and each id has a lane.

use std::fmt::{self, Display};

use indexmap::IndexMap;

use super::style::{self, FAINT};
use super::table::{Align, Cell, Table};
use crate::model::logic::Problem;
use crate::model::word::Word;

/// Enough rounds of a loop to see which ids stay.
const ROUNDS: usize = 2;

#[derive(Clone)]
pub struct Lanes {
    /// By id, the rows through which it lives.
    pub lanes: IndexMap<u128, std::ops::Range<usize>>,
    pub events: Vec<Event>,
    pub goes_on: bool,
}

#[derive(Clone)]
pub struct Event {
    pub lane: usize,
    pub letter: String,
    /// The round of the loop that begins here.
    pub round: Option<u128>,
}

impl Lanes {
    /// `None` for a word with one id, or with too many ids or positions.
    pub fn of(problem: &Problem, word: &Word, most_lanes: usize, most_rows: usize) -> Option<Self> {
        let length = word.loop_start() + ROUNDS * word.steps.len();
        if word.len() > most_rows {
            return None;
        }
        let value = |slot: usize, round: u128| {
            u128::from(word.data[slot]) + u128::from(word.step(slot)) * round
        };
        let (mut lanes, mut events) = (IndexMap::new(), Vec::new());
        for row in 0..length {
            let (slot, round) = word.locate(row as u128);
            let lane = lanes.entry(value(slot, round));
            events.push(Event {
                lane: lane.index(),
                letter: problem.name(word.letters[slot]).to_owned(),
                round: (slot == word.loop_start()).then_some(round),
            });
            lane.or_insert(row..row).end = row + 1;
            if lanes.len() > most_lanes {
                return None;
            }
        }
        for (&id, life) in &mut lanes {
            let comes_again = |slot: usize| {
                let gap = id.checked_sub(value(slot, ROUNDS as u128));
                gap.is_some_and(|gap| gap.is_multiple_of(word.step(slot).into()))
            };
            if (word.loop_start()..word.len()).any(comes_again) {
                life.end = length + 1;
            }
        }
        (lanes.len() > 1).then_some(Self {
            lanes,
            events,
            goes_on: word.is_infinite(),
        })
    }
}

impl Display for Lanes {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let headings = Vec::from_iter(self.lanes.keys().map(|id| format!("id {id}")));
        let mut columns = vec![("", Align::Left), ("", Align::Right)];
        columns.extend(
            headings
                .iter()
                .map(|heading| (heading.as_str(), Align::Left)),
        );
        let row = |row: usize| {
            let event = self.events.get(row);
            let round = event.and_then(|event| event.round);
            let mut cells = vec![
                Cell::of(
                    round
                        .map(|round| format!("round {round}"))
                        .unwrap_or_default(),
                )
                .styled(FAINT),
                event
                    .map_or(Cell::of("⋮"), |_| Cell::new(row + 1))
                    .styled(FAINT),
            ];
            cells.extend(self.lanes.values().enumerate().map(|(lane, life)| {
                let text = match event.filter(|event| event.lane == lane) {
                    Some(event) => &event.letter,
                    None if life.contains(&row) => "│",
                    None => "",
                };
                Cell::of(text).styled(style::class(lane))
            }));
            cells
        };
        Table::new(&columns).stream(out, || {
            (0..self.events.len() + usize::from(self.goes_on)).map(row)
        })
    }
}
