//! Collects positions, whatever format they come in, and numbers their values.

use std::iter::Peekable;

use memchr::Memchr2;
use rustc_hash::FxHashMap;

use super::WrittenWord;
use super::values::{Numbered, Texts, Values};
use crate::model::logic::{PredicateId, PredicateKind, Problem, Words};
use crate::model::word::Word;
use crate::syntax::Diagnostic;
use crate::syntax::names::{listed_briefly, near_miss, normalize, quote};

/// The largest number in a lasso that has steps.
const LARGEST: i64 = 1_000_000_000_000_000_000;

pub struct Builder<'a> {
    problem: &'a Problem,
    predicates: FxHashMap<&'a str, PredicateId>,
    word: Word,
    values: Values,
    /// The slots as they were pushed, if they are now in another order.
    order: Option<Vec<u32>>,
    pub has_sets: bool,
    /// Whether even a single line is worth naming.
    pub is_log: bool,
    /// The text in which lines are counted, up to `counted`.
    text: &'a [u8],
    counted: usize,
    breaks: Peekable<Memchr2<'a>>,
    lines: Vec<u32>,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &'a Problem, text: &'a str) -> Self {
        Self {
            problem,
            predicates: problem
                .predicate_ids()
                .map(|p| (problem.name(p), p))
                .collect(),
            word: Word::default(),
            values: Values::default(),
            has_sets: false,
            is_log: false,
            order: None,
            text: text.as_bytes(),
            counted: 0,
            breaks: Memchr2::new(b'\n', b'\r', text.as_bytes()).peekable(),
            lines: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.word.letters.is_empty()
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

    /// The letter, or else the set, with exactly this name.
    pub fn find(&self, name: &str, is_letter: bool) -> Option<PredicateId> {
        let found = self
            .predicates
            .get(name)
            .or_else(|| self.predicates.get(&*normalize(name)))
            .copied();
        found.filter(|&found| self.is_letter(found) == is_letter)
    }

    fn predicate(&self, name: &str, is_letter: bool) -> Result<PredicateId, Diagnostic> {
        if let Some(found) = self.find(name, is_letter) {
            return Ok(found);
        }
        let help = match (
            self.find(name, !is_letter),
            near_miss(name, self.names(is_letter)),
        ) {
            (Some(_), _) => "the letter comes first and the sets in braces: `a{P,Q}:1`".to_owned(),
            (None, Some(meant)) => format!("did you mean {}?", quote(meant)),
            (None, None) => self.choices(is_letter),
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
        match self.names(of_letters).next() {
            None => "it declares none".to_owned(),
            Some(_) => format!("it has {}", listed_briefly(self.names(of_letters))),
        }
    }

    /// Adds the position that starts at this offset of the text. Without a value it gets one of its
    /// own. A position of the loop has a step; if that is not 0, the value must be a numeral.
    pub fn push(
        &mut self,
        start: usize,
        letter: PredicateId,
        value: Option<&str>,
        step: Option<u64>,
    ) {
        self.values.push(value);
        self.word.letters.push(letter);
        self.word.steps.extend(step);
        // The prefix and the loop of a lasso in JSON may come in either order.
        if (self.counted..=self.text.len()).contains(&start) {
            let mut line = *self.lines.last().unwrap_or(&1);
            while let Some(at) = self.breaks.next_if(|&at| at < start) {
                line += u32::from(!self.text[at..].starts_with(b"\r\n"));
            }
            self.lines.push(line);
            self.counted = start;
        }
    }

    /// Puts the slots of a finite word into this order.
    pub fn reorder(&mut self, order: Vec<u32>) {
        self.word.letters = arranged(&self.word.letters, &order);
        self.lines = arranged(&self.lines, &order);
        for set in self.word.sets.iter_mut().filter(|set| !set.is_clear()) {
            *set = (0..order.len())
                .filter(|&slot| set.contains(order[slot] as usize))
                .collect();
        }
        self.order = Some(order);
    }

    /// Puts the latest position into a set.
    pub fn insert(&mut self, set: PredicateId) {
        self.word.insert(set, self.word.len() - 1);
    }

    pub fn finish(mut self) -> Result<WrittenWord, Diagnostic> {
        if self.is_empty() {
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
        let Numbered { texts, by_slot, .. } = std::mem::take(&mut self.values).numbered();
        let text_by_slot = match &self.order {
            Some(order) => arranged(&by_slot, order),
            None => by_slot,
        };
        let numbers = self.numbers(&texts)?;
        let mut fresh = numbers.iter().max().map_or(0, |most| most + 1)..;
        if self.word.is_infinite() && text_by_slot.contains(&None) {
            return Err(Diagnostic::new(
                "every position of an infinite word needs a value",
            ));
        }
        let number = |text: &Option<u32>| match *text {
            Some(text) => numbers[text as usize],
            None => fresh.next().unwrap_or_default(),
        };
        self.word.data = text_by_slot.iter().map(number).collect();
        let is_one_line = self.lines.iter().all(|&line| line == self.lines[0]);
        if self.lines.len() < self.word.len() || is_one_line && !self.is_log {
            self.lines.clear();
        }
        Ok(WrittenWord {
            word: self.word,
            has_sets: self.has_sets,
            notes: Vec::new(),
            lines: self.lines,
            texts,
            text_by_slot,
        })
    }

    /// A number for each text. Plain natural numbers stay as they are if there is nothing else.
    fn numbers(&self, texts: &Texts) -> Result<Vec<u64>, Diagnostic> {
        let small = |text: &str| {
            text.parse()
                .ok()
                .filter(|n| (-LARGEST..=LARGEST).contains(n))
        };
        let number = |text: &str| small(text).filter(|_| is_numeral(text));
        if self.word.steps.iter().all(|&step| step == 0) {
            let naturals = texts.iter().map(|text| u64::try_from(number(text)?).ok());
            let naturals: Option<Vec<u64>> = naturals.collect();
            return Ok(naturals.unwrap_or_else(|| (0..texts.iter().len() as u64).collect()));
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
        let lowest = texts.iter().filter_map(number).fold(0, i64::min);
        let others = texts.iter().filter(|text| !is_numeral(text)).count() as u64;
        let mut unused = 0..;
        let numbers = texts.iter().map(|text| match number(text) {
            Some(number) => number.abs_diff(lowest) + others,
            None => unused.next().unwrap_or_default(),
        });
        Ok(numbers.collect())
    }
}

fn arranged<T: Copy>(items: &[T], order: &[u32]) -> Vec<T> {
    Vec::from_iter(order.iter().map(|&slot| items[slot as usize]))
}

/// Whether this is the one way to write some integer. `007` is just text.
pub fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_digits = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_digits && (text == "0" || !digits.starts_with('0'))
}
