//! LTL on infinite words, with no data.

use super::{Formula, Notation, names};

fn ltl(sets: Vec<String>, statements: Vec<String>, has_model: bool) -> Formula {
    Formula {
        notation: Notation::Ltl,
        is_infinite: true,
        sets,
        statements,
        has_model,
        ..Formula::default()
    }
}

/// Each of n signals is answered by the next, and the last never comes.
pub fn relay(n: usize) -> Formula {
    let answers = (1..n).map(|i| format!("G (p{} -> F p{i})", i - 1));
    let ends = format!("p0 & G !p{}", n - 1);
    ltl(names("p", 0..n), answers.chain([ends]).collect(), false)
}

/// n clients ask again and again, and are granted one at a time.
pub fn arbiter(n: usize) -> Formula {
    let mut statements = Vec::new();
    for i in 0..n {
        statements.push(format!("G F r{i} & G (r{i} -> X F g{i})"));
        statements.extend((0..i).map(|j| format!("G !(g{i} & g{j})")));
    }
    let sets = [names("r", 0..n), names("g", 0..n)].concat();
    ltl(sets, statements, true)
}

/// Each of n replicas agrees with the next in the end, but the first and the last keep differing.
pub fn settling(n: usize) -> Formula {
    let agreements = (1..n).map(|i| format!("F G (p{} <-> p{i})", i - 1));
    let denied = format!("G F !(p0 <-> p{})", n - 1);
    ltl(
        names("p", 0..n),
        agreements.chain([denied]).collect(),
        false,
    )
}

/// A binary counter of n bits that never stops.
pub fn odometer(n: usize) -> Formula {
    let bits = names("p", 0..n);
    let mut statements = vec![format!("!({})", bits.join(" | "))];
    let mut carry = "true".to_owned();
    for bit in &bits {
        statements.push(format!("G (({bit} <-> X {bit}) <-> !({carry}))"));
        carry += &format!(" & {bit}");
    }
    ltl(bits, statements, true)
}
