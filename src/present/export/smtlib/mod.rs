//! SMT-LIB 2.6 scripts, for a second opinion from Z3 or cvc5.

mod counting;
mod listing;
mod quantified;
mod unrolled;

use std::fmt::Write;

pub use counting::counting_smtlib;

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{PredicateId, PredicateKind, Problem, Totals, without_scans};
use crate::syntax::spelled;

/// The problem with quantifiers, or else unrolled over finite words of at most `max_length`.
///
/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn smtlib(
    problem: &Problem,
    max_length: Option<usize>,
    budget: &Budget,
) -> Result<String, Stop> {
    let problem = &*without_scans(problem, Totals::Unordered, budget)?;
    match max_length {
        None => quantified::script(problem, budget),
        Some(length) => unrolled::script(problem, length, budget),
    }
}

/// The user's name behind a prefix, which keeps it apart from keywords and from our own names.
///
/// ASCII letters, digits and `_` stay. Other bytes are written `%XX`, which every solver reads. So is
/// a small letter that starts a set's name, since cvc5 owns `set.member` and ever more like it.
fn symbol(prefix: &str, name: &str) -> String {
    let mut symbol = format!("{prefix}.");
    for byte in name.bytes() {
        let may_clash = symbol == "set." && byte.is_ascii_lowercase();
        match (byte.is_ascii_alphanumeric() || byte == b'_') && !may_clash {
            true => symbol.push(byte.into()),
            false => _ = write!(symbol, "%{byte:02X}"),
        }
    }
    symbol
}

fn predicate_symbol(problem: &Problem, predicate: PredicateId) -> String {
    match problem.kind(predicate) {
        PredicateKind::Letter => symbol("letter", problem.name(predicate)),
        _ => symbol("set", problem.name(predicate)),
    }
}

/// A comment on one line, whatever the text holds.
fn comment(text: &str) -> String {
    format!("; {}\n", text.replace(char::is_control, " "))
}

/// Comments that give the names that [`symbol`] had to respell.
fn respellings(problem: &Problem) -> String {
    let symbols = problem
        .predicate_ids()
        .map(|p| (predicate_symbol(problem, p), spelled(problem.name(p))));
    let respelled = symbols.filter(|(symbol, _)| symbol.contains('%'));
    String::from_iter(respelled.map(|(symbol, name)| comment(&format!("{symbol} is {name}"))))
}

/// An operator that needs two operands or more, applied to any number.
fn application(operator: &str, neutral: &str, operands: Vec<String>) -> String {
    match &operands[..] {
        [] => neutral.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_stay_apart() {
        assert_eq!(symbol("set", "A|) (b\n"), "set.A%7C%29%20%28b%0A");
        assert_eq!(symbol("set", "é"), "set.%C3%A9");
        assert_eq!(symbol("set", "%C3@1"), "set.%25C3%401");
        assert_eq!(comment("a\n(assert false)\r"), "; a (assert false) \n");
    }
}
