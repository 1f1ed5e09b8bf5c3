//! The formulas of the benchmark, each with the verdict that its construction gives it.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
}

#[derive(Default)]
pub struct Formula {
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

pub const COMPARED: [Family; 14] = [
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

/// Every kind of request occurs, and has its own reply with the same id.
fn protocol(kinds: usize) -> Formula {
    let (requests, replies) = (names("request", 0..kinds), names("reply", 0..kinds));
    let mut formula = Formula::over([&requests[..], &replies].concat());
    formula.key(&requests);
    for (request, reply) in requests.into_iter().zip(replies) {
        formula.statements.push(format!("exists x. {request}(x)"));
        formula.refers(&[request], &[reply]);
    }
    formula.with_model(2 * kinds)
}

/// Rounds of n books and n + 1 loans, and each loan needs a book of its own.
fn shortfall(n: usize) -> Formula {
    let (books, loans) = (names("book", 0..n), names("loan", 0..n + 1));
    let mut formula = Formula::over([&books[..], &loans].concat());
    formula.repeats(&formula.letters.clone());
    formula.key(&loans);
    formula.refers(&loans, &books);
    formula
}

fn shortfall_for_ever(n: usize) -> Formula {
    Formula {
        is_infinite: true,
        has_model: true,
        ..shortfall(n)
    }
}

/// A chain of n injections that ends in a proper part of its start.
fn injections(n: usize) -> Formula {
    let letters = names("a", 0..n);
    let mut formula = Formula::over(letters.clone());
    for pair in letters.windows(2) {
        formula.key(&pair[..1]);
        formula.refers(&pair[..1], &pair[1..]);
    }
    formula.always("first(x) -> a0(x)".to_owned());
    formula.always(format!("a{}(x) -> exists y. y = x+1 & a0(y)", n - 1));
    formula
}

/// Classes of n positions, n even, in a word of odd length.
fn remainder(n: usize) -> Formula {
    let mut formula = Formula::over(names("a", 0..n));
    formula.classes_are(&names("a", 0..n));
    formula.count("B", 1);
    formula.always("last(x) -> !B0(x)".to_owned());
    formula
}

/// Classes are pairs, never side by side, in a word of exactly this length.
fn pairs(length: usize) -> Formula {
    let mut formula = Formula::over(names("a", 0..2));
    formula.classes_are(&names("a", 0..2));
    formula.step("x !~ y".to_owned());
    formula.has_length(length);
    Formula {
        has_model: length.is_multiple_of(2),
        ..formula
    }
}

/// Blocks of rounds `head item…`. Each item needs its own head in the next block.
fn growing(blocks: usize, items: usize) -> Formula {
    let round = |block: usize| names(&format!("a{block}_"), 0..items + 1);
    let mut formula = Formula::over((0..blocks).flat_map(round).collect());
    formula.always("first(x) -> a0_0(x)".to_owned());
    formula.always(format!("last(x) -> a{}_{items}(x)", blocks - 1));
    for block in 0..blocks {
        let letters = round(block);
        for pair in letters.windows(2) {
            formula.step(format!("{}(x) -> {}(y)", pair[0], pair[1]));
        }
        let heads: Vec<_> = (block..blocks).take(2).map(|b| format!("a{b}_0")).collect();
        formula.step(format!("{}(x) -> {}", letters[items], any(&heads, 'y')));
        if block + 1 < blocks {
            formula.key(&letters[1..]);
            formula.refers(&letters[1..], &heads[1..]);
        }
    }
    let rounds: usize = (0..blocks as u32).map(|block| items.pow(block)).sum();
    formula.with_model(rounds * (items + 1))
}

fn doubling(blocks: usize) -> Formula {
    growing(blocks, 2)
}

fn tenfold(blocks: usize) -> Formula {
    growing(blocks, 10)
}

/// n positions with different values, and only n − 1 values.
fn pigeons(n: usize) -> Formula {
    let holes = names("H", 1..n);
    let mut formula = Formula::default();
    formula.has_length(n);
    formula
        .statements
        .push("forall x, y. x ~ y -> x = y".to_owned());
    formula.always(any(&holes, 'x'));
    for hole in holes {
        formula
            .statements
            .push(format!("forall x, y. {hole}(x) & {hole}(y) -> x ~ y"));
        formula.sets.push(hole);
    }
    formula
}

/// A small counting contradiction among many harmless statements.
fn haystack(statements: usize) -> Formula {
    let mut formula = shortfall(1);
    formula.add_independent(statements);
    formula
}

fn independent(statements: usize) -> Formula {
    let mut formula = protocol(1);
    formula.add_independent(statements);
    formula
}

/// A binary counter runs through all its values.
fn counter(width: usize) -> Formula {
    let mut formula = Formula::default();
    formula.has_length(1 << width);
    formula.with_model(1 << width)
}

/// An event is answered exactly n steps later, and the first position is an event.
fn delay(n: usize) -> Formula {
    let mut formula = Formula {
        sets: names("D", 0..n + 1),
        ..Formula::default()
    };
    formula.always("first(x) -> D0(x)".to_owned());
    formula.always(format!("last(x) -> !{}", any(&names("D", 0..n), 'x')));
    for stage in 0..n {
        formula.step(format!("D{stage}(x) <-> D{}(y)", stage + 1));
    }
    formula.with_model(n + 1)
}

/// A token stays or moves on around n stations, and is claimed to be at two at once.
fn token_ring(n: usize) -> Formula {
    let mut formula = Formula {
        sets: names("T", 0..n),
        ..Formula::default()
    };
    formula.sets.push("Move".to_owned());
    formula.always(format!(
        "first(x) -> T0(x) & !{}",
        any(&names("T", 1..n), 'x')
    ));
    for station in 0..n {
        let before = (station + n - 1) % n;
        formula.step(format!(
            "T{station}(y) <-> (Move(x) & T{before}(x) | !Move(x) & T{station}(x))"
        ));
    }
    formula
        .statements
        .push(format!("exists x. T0(x) & T{}(x)", n / 2));
    formula
}

/// Two binary counters start together, and are claimed to differ in their top bit.
fn two_counters(width: usize) -> Formula {
    let mut formula = Formula::default();
    let [a, b] = ["A", "B"].map(|stem| formula.count(stem, width));
    let top = width - 1;
    formula
        .statements
        .push(format!("exists x. {}(x) & !{}(x)", a[top], b[top]));
    formula
}
