//! Collects positions, whatever format they come in, and numbers their values.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::WrittenWord;
use crate::logic::{PredicateId, PredicateKind, Problem, Words};
use crate::syntax::Diagnostic;
use crate::syntax::names::{near_miss, normalize, quote};
use crate::word::Word;
use crate::wording::listed;

/// The largest number in a lasso that has steps.
const LARGEST: i64 = 1_000_000_000_000_000_000;

#[derive(Clone, Debug, Default)]
pub struct Values {
    texts: IndexSet<Box<str>, FxBuildHasher>,
    by_slot: Vec<u32>,
}

impl Values {
    pub fn of(&self, slot: usize) -> &str {
        &self.texts[self.by_slot[slot] as usize]
    }
}

pub struct Builder<'a> {
    problem: &'a Problem,
    predicates: FxHashMap<&'a str, PredicateId>,
    word: Word,
    values: Values,
    pub has_sets: bool,
    pub rows: Vec<u32>,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            predicates: problem
                .predicate_ids()
                .map(|p| (problem.name(p), p))
                .collect(),
            word: Word::default(),
            values: Values::default(),
            has_sets: false,
            rows: Vec::new(),
        }
    }

    pub fn expects_sets(&self) -> bool {
        self.problem.sets().next().is_some()
    }

    /// A sole letter need not be named.
    pub fn letter(&self, name: &str) -> Result<PredicateId, Diagnostic> {
        if !name.is_empty() {
            return self.predicate(name, true);
        }
        let mut letters = self.problem.letters();
        match (letters.next(), letters.next()) {
            (Some(only), None) => Ok(only),
            _ => Err(Diagnostic::new("a position has no letter").help(self.choices(true))),
        }
    }

    pub fn set(&self, name: &str) -> Result<PredicateId, Diagnostic> {
        self.predicate(name, false)
    }

    fn predicate(&self, name: &str, is_letter: bool) -> Result<PredicateId, Diagnostic> {
        let help = match self.predicates.get(&*normalize(name)) {
            Some(&found) if self.is_letter(found) == is_letter => return Ok(found),
            Some(_) => "the letter comes first and the sets in braces: `a{P,Q}:1`".to_owned(),
            None => match near_miss(name, self.names(is_letter)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => self.choices(is_letter),
            },
        };
        let kind = if is_letter { "letter" } else { "set" };
        Err(Diagnostic::new(format!("{} is not a {kind} of the file", quote(name))).help(help))
    }

    fn is_letter(&self, predicate: PredicateId) -> bool {
        self.problem.kind(predicate) == PredicateKind::Letter
    }

    fn names(&self, of_letters: bool) -> impl Iterator<Item = &str> {
        let predicates = self.problem.predicate_ids();
        let wanted = predicates.filter(move |&p| self.is_letter(p) == of_letters);
        wanted.map(|predicate| self.problem.name(predicate))
    }

    fn choices(&self, of_letters: bool) -> String {
        const MOST: usize = 12;
        let mut names: Vec<String> = self.names(of_letters).take(MOST).map(quote).collect();
        if self.names(of_letters).nth(MOST).is_some() {
            names.push("more".to_owned());
        }
        match names.is_empty() {
            true => "it declares none".to_owned(),
            false => format!("it has {}", listed(names, "and")),
        }
    }

    /// A position of the loop has a step. If that is not 0, the value must be a numeral.
    pub fn push(&mut self, letter: PredicateId, value: &str, step: Option<u64>) {
        let texts = &mut self.values.texts;
        let known = texts.get_index_of(value);
        let index = known.unwrap_or_else(|| texts.insert_full(value.into()).0);
        self.values.by_slot.push(index as u32);
        self.word.letters.push(letter);
        self.word.steps.extend(step);
    }

    /// Puts the latest position into a set.
    pub fn insert(&mut self, set: PredicateId) {
        self.word.insert(set, self.word.len() - 1);
    }

    pub fn finish(mut self) -> Result<WrittenWord, Diagnostic> {
        if self.word.letters.is_empty() {
            return Err(Diagnostic::new("the word is empty")
                .help("a word has at least one position, as in `a:1`"));
        }
        match (self.problem.words, self.word.is_infinite()) {
            (Words::Finite, true) => {
                return Err(Diagnostic::new(
                    "the word is infinite, but the file is about finite words",
                )
                .help("remove the loop, or write `words infinite;` in the file"));
            }
            (Words::Infinite, false) => {
                return Err(Diagnostic::new(
                    "the word is finite, but the file is about infinite words",
                )
                .help("end it with a loop, as in `a:0 (b:1+2i)^w`"));
            }
            _ => {}
        }
        let numbers = self.numbers()?;
        let slots = self.values.by_slot.iter();
        self.word.data = slots.map(|&value| numbers[value as usize]).collect();
        Ok(WrittenWord {
            word: self.word,
            has_sets: self.has_sets,
            rows: self.rows,
            values: self.values,
        })
    }

    /// A number for each text. Plain natural numbers stay as they are if there is nothing else.
    fn numbers(&self) -> Result<Vec<u64>, Diagnostic> {
        let texts = &self.values.texts;
        let small = |text: &str| {
            text.parse()
                .ok()
                .filter(|n| (-LARGEST..=LARGEST).contains(n))
        };
        let number = |text: &str| small(text).filter(|_| is_numeral(text));
        if self.word.steps.iter().all(|&step| step == 0) {
            let naturals = texts.iter().map(|text| u64::try_from(number(text)?).ok());
            let naturals: Option<Vec<u64>> = naturals.collect();
            return Ok(naturals.unwrap_or_else(|| (0..texts.len() as u64).collect()));
        }
        if texts
            .iter()
            .any(|text| is_numeral(text) && small(text).is_none())
            || self.word.steps.iter().any(|&step| step > LARGEST as u64)
        {
            return Err(Diagnostic::new(
                "a number in this lasso is past the limit of 10^18",
            ));
        }
        // Steps only go up, so other texts get the numbers below all numerals.
        let lowest = texts
            .iter()
            .filter_map(|text| number(text))
            .fold(0, i64::min);
        let others = texts.iter().filter(|text| !is_numeral(text)).count() as u64;
        let mut unused = 0..;
        let numbers = texts.iter().map(|text| match number(text) {
            Some(number) => number.abs_diff(lowest) + others,
            None => unused.next().unwrap_or_default(),
        });
        Ok(numbers.collect())
    }
}

/// Whether this is the one way to write some integer. `007` is just text.
pub fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_digits = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_digits && (text == "0" || !digits.starts_with('0'))
}
