//! Turns the events of a log into positions, whatever its format, and says what it made of them.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::sort_keys::SortKeys;
use super::{WrittenWord, without_colours};
use crate::base::wording::counted;
use crate::model::logic::{PredicateId, Problem};
use crate::syntax::Diagnostic;
use crate::syntax::names::{MOST_LISTED, listed_briefly, normalize, quote};

/// How to read a log. A column is given by its name, or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct LogOptions {
    pub letter: Option<String>,
    pub data: Option<String>,
    pub order_by: Option<String>,
    pub no_header: bool,
    pub skip_unknown: bool,
    pub fresh_if_missing: bool,
}

impl LogOptions {
    pub(super) fn columns(&self) -> impl Iterator<Item = &String> {
        [&self.letter, &self.data, &self.order_by]
            .into_iter()
            .flatten()
    }

    pub(super) fn names_columns(&self) -> bool {
        self.columns().next().is_some()
    }
}

pub struct Event<'a> {
    /// Its offset in the text.
    pub start: usize,
    pub letter: &'a str,
    /// The letter with exactly that name, if the reader has looked it up.
    pub known: Option<PredicateId>,
    pub id: Option<&'a str>,
    pub order: Option<&'a str>,
    /// Only in the loop of a lasso.
    pub step: Option<u64>,
}

/// Events that were treated alike, with the first few of their letters.
#[derive(Default)]
struct Tally {
    count: usize,
    letters: IndexSet<String>,
}

impl Tally {
    fn add(&mut self, letter: &str) {
        self.count += 1;
        if self.letters.len() <= MOST_LISTED && !self.letters.contains(letter) {
            self.letters.insert(letter.to_owned());
        }
    }

    fn letters(&self) -> String {
        listed_briefly(self.letters.iter().map(String::as_str))
    }
}

pub struct Log<'a> {
    pub builder: Builder<'a>,
    pub options: &'a LogOptions,
    problem: &'a Problem,
    by_lower_case: FxHashMap<String, Vec<PredicateId>>,
    keys: SortKeys,
    skipped: Tally,
    recased: Tally,
    without_id: usize,
    notes: Vec<String>,
}

impl<'a> Log<'a> {
    pub fn new(problem: &'a Problem, text: &'a str, options: &'a LogOptions) -> Self {
        let mut by_lower_case: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for letter in problem.letters() {
            let name = problem.name(letter).to_lowercase();
            by_lower_case.entry(name).or_default().push(letter);
        }
        Self {
            builder: Builder::new(problem, text),
            options,
            problem,
            by_lower_case,
            keys: SortKeys::default(),
            skipped: Tally::default(),
            recased: Tally::default(),
            without_id: 0,
            notes: Vec::new(),
        }
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// The letters that differ from the name in case at most.
    fn resembling(&self, name: &str) -> &[PredicateId] {
        let name = normalize(without_colours(name).trim()).to_lowercase();
        self.by_lower_case.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.builder.find(name, true).is_some() || !self.resembling(name).is_empty()
    }

    /// `None` if the event is to be left out.
    fn letter(&mut self, written: &str) -> Result<Option<PredicateId>, Diagnostic> {
        if let Some(letter) = self.builder.find(written, true) {
            return Ok(Some(letter));
        }
        let plain = without_colours(written);
        let name = plain.trim();
        if let Some(letter) = self.builder.find(name, true) {
            return Ok(Some(letter));
        }
        match *self.resembling(name) {
            [only] => {
                self.recased.add(name);
                Ok(Some(only))
            }
            [one, other, ..] => {
                let [one, other] = [one, other].map(|letter| quote(self.problem.name(letter)));
                let message = format!("{} could be the letter {one} or {other}", quote(name));
                Err(Diagnostic::new(message).help("write it as the file declares it"))
            }
            [] if self.options.skip_unknown => {
                self.skipped.add(name);
                Ok(None)
            }
            [] => self.builder.letter(name).map(Some).map_err(|error| {
                let help = error.help.clone().unwrap_or_default();
                let stop = if help.ends_with('?') { "" } else { ";" };
                error.help(format!(
                    "{help}{stop} --skip-unknown leaves such events out"
                ))
            }),
        }
    }

    /// Returns whether the event became a position. `id_column` says where its id should be.
    pub fn push(
        &mut self,
        event: Event,
        id_column: impl Fn() -> String,
    ) -> Result<bool, Diagnostic> {
        let letter = match event.known {
            None => self.letter(event.letter)?,
            known => known,
        };
        let Some(letter) = letter else {
            return Ok(false);
        };
        if event.id.is_none() && !self.options.fresh_if_missing {
            let message = format!("an event has no value in {}", id_column());
            return Err(Diagnostic::new(message)
                .help("`--missing-data fresh` gives each such event a value of its own"));
        }
        self.without_id += usize::from(event.id.is_none());
        if let Some(key) = event.order {
            self.keys.push(key)?;
        }
        self.builder.push(event.start, letter, event.id, event.step);
        Ok(true)
    }

    pub fn finish(mut self) -> Result<WrittenWord, Diagnostic> {
        let (skipped, recased) = (&self.skipped, &self.recased);
        if skipped.count > 0 && self.builder.is_empty() {
            let message = "no event is left: the file declares none of the log's letters";
            let help = format!("the log has {}; is --letter right?", skipped.letters());
            return Err(Diagnostic::new(message).help(help));
        }
        let events = |count| counted(count, "event");
        let notes = [
            (recased.count > 0).then(|| {
                let (count, letters) = (events(recased.count), recased.letters());
                format!("letter case is ignored for {count}: {letters}")
            }),
            self.options.skip_unknown.then(|| match skipped.count {
                0 => "skipped 0 events".to_owned(),
                count => format!(
                    "skipped {} whose letter is not declared: {}",
                    events(count),
                    skipped.letters()
                ),
            }),
            (self.without_id > 0).then(|| {
                format!(
                    "{} without an id got a fresh value",
                    events(self.without_id)
                )
            }),
        ];
        self.notes.extend(notes.into_iter().flatten());
        if let Some(order) = self.keys.order() {
            self.builder.reorder(order);
        }
        Ok(WrittenWord {
            notes: self.notes,
            ..self.builder.finish()?
        })
    }
}
