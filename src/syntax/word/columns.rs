//! Which column of a table, or which key of a JSON event, holds what.

use super::{LogOptions, without_colours};
use crate::syntax::Diagnostic;
use crate::syntax::names::{listed_briefly, normalize, quote};

struct Role {
    flag: &'static str,
    meaning: &'static str,
    usual: &'static [&'static str],
}

const LETTER: Role = Role {
    flag: "--letter",
    meaning: "the letters",
    usual: &["letter", "event", "activity", "concept:name"],
};
const DATA: Role = Role {
    flag: "--data",
    meaning: "the ids",
    usual: &["data", "id", "case", "caseid", "case:concept:name"],
};
const ORDER: Role = Role {
    flag: "--order-by",
    meaning: "the order",
    usual: &[],
};

/// Places among the names, from 0.
#[derive(Clone, Copy, Debug)]
pub struct Columns {
    pub letter: usize,
    pub data: usize,
    pub order: Option<usize>,
    pub sets: Option<usize>,
}

/// The cells of a header, or the keys of events.
pub struct Names {
    /// `column` or `key`.
    noun: &'static str,
    pub written: Vec<String>,
    folded: Vec<String>,
}

/// `Case ID`, `case_id` and `caseId` are one name.
pub fn folded(name: &str) -> String {
    let mut name = normalize(&without_colours(name)).to_lowercase();
    name.retain(|c| !c.is_whitespace() && !matches!(c, '_' | '-'));
    name
}

/// The place of the column that a flag gives by its number.
pub fn numbered(wanted: &str) -> Option<usize> {
    wanted.parse::<usize>().ok()?.checked_sub(1)
}

impl Names {
    pub fn new(noun: &'static str, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let written = Vec::from_iter(names.into_iter().map(Into::into));
        Self {
            noun,
            folded: written.iter().map(|name| folded(name)).collect(),
            written,
        }
    }

    fn called(&self, names: &[&str]) -> Vec<usize> {
        let places = 0..self.folded.len();
        Vec::from_iter(places.filter(|&place| names.contains(&&*self.folded[place])))
    }

    fn candidates(&self, role: &Role, wanted: Option<&str>) -> Vec<usize> {
        let places = 0..self.written.len();
        let Some(wanted) = wanted else {
            // Only beside `letter` is `data` sure to be the id, and not a payload.
            let own = self.called(&role.usual[..1]);
            return match own.is_empty() || self.called(&["letter"]).is_empty() {
                true => self.called(role.usual),
                false => own,
            };
        };
        let exact = Vec::from_iter(places.clone().filter(|&p| self.written[p] == wanted));
        let by_number = Vec::from_iter(numbered(wanted).filter(|p| places.contains(p)));
        let ways = [exact, self.called(&[&folded(wanted)]), by_number];
        let mut found = ways.into_iter().filter(|places| !places.is_empty());
        found.next().unwrap_or_default()
    }

    /// For how many of the letter and the id there is a candidate.
    pub fn roles_filled(&self, options: &LogOptions) -> usize {
        let roles = [(&LETTER, &options.letter), (&DATA, &options.data)].into_iter();
        roles
            .filter(|(role, wanted)| !self.candidates(role, wanted.as_deref()).is_empty())
            .count()
    }

    fn one(&self, role: &Role, wanted: Option<&str>) -> Result<usize, Diagnostic> {
        let (Role { flag, meaning, .. }, noun) = (role, self.noun);
        let all = listed_briefly(self.written.iter().map(String::as_str));
        let (message, help) = match (&self.candidates(role, wanted)[..], wanted) {
            (&[only], _) => return Ok(only),
            (&[one, other, ..], _) if self.folded[one] == self.folded[other] => (
                format!("two {noun}s are named {}", self.describe(one)),
                format!("choose one by its number: `{flag} {}`", one + 1),
            ),
            (&[one, other, ..], _) => (
                format!(
                    "both {} and {} could hold {meaning}",
                    self.describe(one),
                    self.describe(other)
                ),
                format!("choose one with {flag}"),
            ),
            ([], Some(wanted)) => (
                format!("the log has no {noun} {} for {flag}", quote(wanted)),
                format!("it has {all}"),
            ),
            ([], None) => (
                format!("no {noun} is known to hold {meaning}"),
                format!("name one with {flag}; the log has {all}"),
            ),
        };
        Err(Diagnostic::new(message).help(help))
    }

    pub fn choose(&self, options: &LogOptions, expects_sets: bool) -> Result<Columns, Diagnostic> {
        let order = options.order_by.as_deref();
        let columns = Columns {
            letter: self.one(&LETTER, options.letter.as_deref())?,
            data: self.one(&DATA, options.data.as_deref())?,
            order: order.map(|_| self.one(&ORDER, order)).transpose()?,
            sets: match self.called(&["sets"])[..] {
                [_, _, ..] if expects_sets => {
                    let message = format!("two {}s are named `sets`", self.noun);
                    return Err(Diagnostic::new(message).help("rename the one that is not meant"));
                }
                [only] if expects_sets => Some(only),
                _ => None,
            },
        };
        if columns.letter == columns.data && (options.letter.is_none() || options.data.is_none()) {
            let name = self.describe(columns.letter);
            let message = format!("{name} would hold both the letters and the ids");
            return Err(Diagnostic::new(message).help("give both --letter and --data"));
        }
        Ok(columns)
    }

    pub fn describe(&self, place: usize) -> String {
        quote(&self.written[place])
    }

    /// What was chosen, unless the user or our own names said so.
    pub fn note(&self, columns: Columns, options: &LogOptions) -> Option<String> {
        let is_guess = |wanted: &Option<String>, role: &Role, place: usize| {
            wanted.is_none() && self.folded[place] != role.usual[0]
        };
        let is_guess = is_guess(&options.letter, &LETTER, columns.letter)
            || is_guess(&options.data, &DATA, columns.data);
        is_guess.then(|| self.choice(columns))
    }

    pub fn choice(&self, columns: Columns) -> String {
        let [letter, data] = [columns.letter, columns.data].map(|place| self.describe(place));
        format!(
            "letters are read from the {} {letter}, and ids from {data}",
            self.noun
        )
    }
}
