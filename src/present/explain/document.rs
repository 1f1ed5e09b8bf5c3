//! What an explanation is made of, whether it goes to a terminal or to a page.
//!
//! Text is plain, and each writer escapes it. In paragraphs, backticks mark code.

use crate::present::report::counted;

/// The sections, in the order in which they are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Only for an automaton file.
    Given,
    Formula,
    NormalForm,
    Rules,
    Transducer,
    /// Only for a file with order.
    Messages,
    Zones,
    System,
    Verdict,
}

impl Stage {
    pub fn title(self) -> &'static str {
        match self {
            Self::Given => "The automaton",
            Self::Formula => "The formula",
            Self::NormalForm => "Scott normal form",
            Self::Rules => "Rules and constraints",
            Self::Transducer => "The transducer",
            Self::Messages => "Order as messages",
            Self::Zones => "Zones and roles",
            Self::System => "The counting system",
            Self::Verdict => "The verdict",
        }
    }
}

pub struct Document {
    pub file: String,
    pub headline: Headline,
    pub sections: Vec<(Stage, Vec<Block>)>,
}

#[derive(Clone, Debug)]
pub enum Headline {
    Sat,
    Unsat,
    /// With the reason.
    Unknown(String),
}

impl std::fmt::Display for Headline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sat => write!(f, "sat"),
            Self::Unsat => write!(f, "unsat"),
            Self::Unknown(reason) => write!(f, "unknown: {reason}"),
        }
    }
}

#[derive(Clone)]
pub enum Block {
    Paragraph(String),
    /// Says what is missing, and why.
    Gap(String),
    /// One line that must not be broken.
    Code(String),
    Table(Table),
    /// A picture, and for a terminal the same as text.
    Automaton {
        svg: String,
        text: Vec<Block>,
    },
    Run(Box<Run>),
    Lanes(crate::present::report::Lanes),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// A short name by which other tables refer to a row.
    Label,
    Number,
    Code,
    Prose,
}

#[derive(Clone)]
pub struct Table {
    pub columns: Vec<(&'static str, Column)>,
    pub rows: Vec<Row>,
    /// Says how many rows are not shown.
    pub left_out: Option<String>,
}

#[derive(Clone)]
pub struct Row {
    pub cells: Vec<String>,
    pub tie: Tie,
}

/// What a row has to do with the statements, which are given by their indices.
#[derive(Clone, Default)]
pub enum Tie {
    #[default]
    None,
    /// It is this statement, or was made from it.
    From(usize),
    /// These statements bear on it.
    Shared(Vec<usize>),
}

impl Table {
    pub fn new(columns: &[(&'static str, Column)]) -> Self {
        Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
            left_out: None,
        }
    }

    pub fn push(&mut self, tie: Tie, cells: impl Into<Vec<String>>) {
        let cells = cells.into();
        debug_assert_eq!(cells.len(), self.columns.len());
        self.rows.push(Row { cells, tie });
    }

    /// The table as the first rows of `total`; nothing if it is empty.
    pub fn out_of(mut self, total: usize, noun: &str) -> Option<Block> {
        self.left_out = match total - self.rows.len() {
            0 => None,
            _ if total == usize::MAX => Some("and too many more to count".to_owned()),
            more => Some(format!("and {}", amount(more, &format!("more {noun}")))),
        };
        (!self.rows.is_empty()).then_some(Block::Table(self))
    }
}

/// "1 class", "2 classes".
pub fn amount(count: usize, noun: &str) -> String {
    match count != 1 && noun.ends_with('s') {
        true => format!("{count} {noun}es"),
        false => counted(count, noun),
    }
}

/// The beginning of a model, or all of it, with a run of the automaton along it.
#[derive(Clone)]
pub struct Run {
    pub positions: Vec<Position>,
    /// The sets and helper bits that are shown, each with the statements that read it.
    pub bits: Vec<(String, Vec<usize>)>,
    /// Whether the word goes on after these positions.
    pub goes_on: bool,
    /// The picture of the automaton whose states the positions name.
    pub svg: Option<String>,
}

#[derive(Clone)]
pub struct Position {
    pub letter: String,
    pub value: u128,
    /// Classes are numbered as they first occur.
    pub class: usize,
    /// Whether its value occurs again, be it after the positions shown.
    pub recurs: bool,
    /// The round of the loop that begins here.
    pub round: Option<usize>,
    /// By entry of [`Run::bits`].
    pub bits: Vec<bool>,
    pub transition: Option<Transition>,
}

#[derive(Clone)]
pub struct Transition {
    /// The number and the name of the state before, and of the state after.
    pub states: [(usize, String); 2],
    pub same: bool,
    /// Empty in a register automaton.
    pub output: String,
}

impl Run {
    /// A row for each position.
    pub fn table(&self) -> Table {
        let mut table = Table::new(&[
            ("", Column::Prose),
            ("position", Column::Number),
            ("letter", Column::Code),
            ("value", Column::Number),
            ("new state", Column::Code),
            ("output", Column::Code),
            ("bits", Column::Code),
        ]);
        for (index, position) in self.positions.iter().enumerate() {
            let bits = self.bits.iter().zip(&position.bits);
            let holding = bits.filter_map(|((name, _), &holds)| holds.then_some(name.as_str()));
            let transition = position.transition.as_ref();
            let cells = [
                (position.round.map(|round| format!("round {round}"))).unwrap_or_default(),
                (index + 1).to_string(),
                position.letter.clone(),
                position.value.to_string(),
                transition.map_or(String::new(), |t| t.states[1].1.clone()),
                transition.map_or(String::new(), |t| t.output.clone()),
                holding.collect::<Vec<_>>().join(" "),
            ];
            table.push(Tie::None, cells);
        }
        table.left_out = self.goes_on.then(|| "and so on".to_owned());
        table
    }
}
