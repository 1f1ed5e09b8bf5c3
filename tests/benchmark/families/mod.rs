//! The formulas of the benchmark, each with the verdict that its construction gives it.

mod circuits;
mod counting;
mod protocols;
mod temporal;

use std::ops::Range;

use circuits::*;
use counting::*;
use protocols::*;
use temporal::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Quantifiers,
    /// Rules without variables, about letters and ids.
    Rules,
    /// LTL over the sets, in the syntax that emso shares with Spot.
    Ltl,
}

#[derive(Default)]
pub struct Formula {
    pub notation: Notation,
    pub is_infinite: bool,
    pub letters: Vec<String>,
    pub sets: Vec<String>,
    pub statements: Vec<String>,
    pub has_model: bool,
    /// A bound that decides it: the length of a shortest model, or the only length there can be.
    pub bound: Option<usize>,
}

pub struct Family {
    pub name: &'static str,
    pub sizes: &'static [usize],
    pub build: fn(usize) -> Formula,
}

const fn family(
    name: &'static str,
    sizes: &'static [usize],
    build: fn(usize) -> Formula,
) -> Family {
    Family { name, sizes, build }
}

pub const COMPARED: [Family; 23] = [
    family("protocol", &[1, 4, 16], protocol),
    family("shortfall", &[1, 8, 64], shortfall),
    family("shortfall-infinite", &[1, 4, 16], shortfall_for_ever),
    family("injections", &[2, 8, 32], injections),
    family("remainder", &[2, 6, 18], remainder),
    family("pairs", &[10, 100, 1000], pairs),
    family("pairs-odd", &[9, 99, 999], pairs),
    family("doubling", &[2, 6, 12], doubling),
    family("pigeons", &[3, 7, 11], pigeons),
    family("haystack", &[10, 100, 1000], haystack),
    family("counter", &[4, 8, 12], counter),
    family("delay", &[4, 16, 64], delay),
    family("token-ring", &[4, 16, 64], token_ring),
    family("two-counters", &[4, 8, 12], two_counters),
    family("pipeline", &[2, 6, 18], pipeline),
    family("shortcut", &[2, 8, 32], shortcut),
    family("handles", &[1, 10, 100], handles),
    family("lock", &[1, 4, 16], lock),
    family("queue", &[1, 4, 16], queue),
    family("relay", &[4, 16, 64], relay),
    family("arbiter", &[2, 6, 18], arbiter),
    family("settling", &[4, 32, 256], settling),
    family("odometer", &[4, 8, 12], odometer),
];

/// Each size is ten times the one before it, in positions of the model or in statements.
pub const SCALED: [Family; 4] = [
    family("pairs", &[1000, 10_000, 100_000], pairs),
    family("tenfold", &[3, 4, 5], tenfold),
    family("independent", &[1000, 10_000, 100_000], independent),
    family("haystack", &[1000, 10_000, 100_000], haystack),
];

fn names(stem: &str, indices: Range<usize>) -> Vec<String> {
    indices.map(|index| format!("{stem}{index}")).collect()
}

/// That the position has one of these letters or sets.
fn any(names: &[String], variable: char) -> String {
    let atoms: Vec<_> = names
        .iter()
        .map(|name| format!("{name}({variable})"))
        .collect();
    format!("({})", atoms.join(" | "))
}

impl Formula {
    pub fn verdict(&self) -> Verdict {
        if self.has_model {
            Verdict::Sat
        } else {
            Verdict::Unsat
        }
    }

    pub fn text(&self) -> String {
        let mut lines = Vec::from_iter(self.is_infinite.then(|| "words infinite".to_owned()));
        for (keyword, names) in [("alphabet", &self.letters), ("sets", &self.sets)] {
            lines.extend((!names.is_empty()).then(|| format!("{keyword} {}", names.join(", "))));
        }
        [lines, self.statements.clone()].concat().join(";\n") + ";\n"
    }

    fn over(letters: Vec<String>) -> Self {
        Self {
            letters,
            ..Self::default()
        }
    }

    fn with_model(self, length: usize) -> Self {
        Self {
            has_model: true,
            bound: Some(length),
            ..self
        }
    }

    fn always(&mut self, claim: String) {
        self.statements.push(format!("forall x. {claim}"));
    }

    fn step(&mut self, claim: String) {
        self.statements
            .push(format!("forall x, y. y = x+1 -> ({claim})"));
    }

    fn key(&mut self, names: &[String]) {
        let (x, y) = (any(names, 'x'), any(names, 'y'));
        self.statements
            .push(format!("forall x, y. {x} & {y} & x ~ y -> x = y"));
    }

    fn refers(&mut self, from: &[String], to: &[String]) {
        self.always(format!(
            "{} -> exists y. x ~ y & {}",
            any(from, 'x'),
            any(to, 'y')
        ));
    }

    /// The word runs through these letters, whole rounds only.
    fn repeats(&mut self, cycle: &[String]) {
        self.always(format!("first(x) -> {}(x)", cycle[0]));
        self.always(format!("last(x) -> {}(x)", cycle[cycle.len() - 1]));
        for (index, letter) in cycle.iter().enumerate() {
            self.step(format!(
                "{letter}(x) -> {}(y)",
                cycle[(index + 1) % cycle.len()]
            ));
        }
    }

    /// Every class has each of these letters once.
    fn classes_are(&mut self, letters: &[String]) {
        for index in 0..letters.len() {
            self.key(&letters[index..=index]);
            self.refers(
                &letters[index..=index],
                &letters[(index + 1) % letters.len()..][..1],
            );
        }
    }

    /// Sets that spell each position's number in binary, from 0.
    fn count(&mut self, stem: &str, width: usize) -> Vec<String> {
        let bits = names(stem, 0..width);
        self.always(format!("first(x) -> !{}", any(&bits, 'x')));
        let mut carry = "true".to_owned();
        for bit in &bits {
            self.step(format!("({bit}(x) <-> {bit}(y)) <-> !({carry})"));
            carry += &format!(" & {bit}(x)");
        }
        self.sets.extend_from_slice(&bits);
        bits
    }

    fn has_length(&mut self, length: usize) {
        let bits = self.count("B", length.next_power_of_two().ilog2() as usize);
        let digits = bits.iter().enumerate().map(|(place, bit)| {
            format!(
                "{}{bit}(x)",
                if (length - 1) >> place & 1 == 1 {
                    ""
                } else {
                    "!"
                }
            )
        });
        self.always(format!(
            "last(x) <-> ({})",
            digits.collect::<Vec<_>>().join(" & ")
        ));
        self.bound = Some(length);
    }

    /// Sets that can always be filled in, and have nothing to do with each other or the rest.
    fn add_independent(&mut self, statements: usize) {
        for index in 0..statements / 2 {
            self.step(format!("P{index}(x) -> !P{index}(y) | Q{index}(y)"));
            self.always(format!("P{index}(x) -> exists y. x ~ y & Q{index}(y)"));
            self.sets.extend([format!("P{index}"), format!("Q{index}")]);
        }
    }
}
