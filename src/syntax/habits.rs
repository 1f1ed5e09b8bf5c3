//! Advice for notation that people bring from other logics and languages.

use super::ast::Operator;
use super::lexer::{Spanned, Token};
use super::names::{near_miss, quote};
use super::operators::{self, TEMPORAL, starts_formula};

const COMPARED_COUNTS: &str = "a formula counts only up to a fixed number, so it cannot compare two counts; \
    if ids pair them off, write `foreign_key(a, b) & foreign_key(b, a)`";
const COUNTS: &str =
    "count with a quantifier: `exists=2 x. a(x)`, `exists>=2 x. …` or `exists<=2 x. …`";
const NEIGHBOURS: &str = "there are no functions; write `y = x+1` for the next position, and \
    `class_next(x, y)` for the next with the same id";
const VALUES: &str = "a position has one value and no fields; write `x ~ y` for the same id, and `a(x)` for the letter";

fn is_comparison(token: Token) -> bool {
    use Token::{AtLeast, AtMost, Equal, Greater, Less, NotEqual, OtherValue, SameValue};
    matches!(
        token,
        Equal | NotEqual | SameValue | OtherValue | Less | AtMost | Greater | AtLeast
    )
}

/// What to write instead, where the token at `at` was not expected.
pub fn advice(statement: &[Spanned], at: usize) -> Option<String> {
    use Token::{Close, Comma, Dot, Exists, Forall, Name, Not, Number, Open, Or, Stray};
    let tokens = Vec::from_iter(
        statement[at.saturating_sub(8)..]
            .iter()
            .take(16)
            .map(|token| token.1),
    );
    let (before, after) = tokens.split_at(at.min(8));
    let opens_pattern = |token: &&Spanned| token.1 == Token::Slash;
    let in_pattern = statement[..at].iter().filter(opens_pattern).count() % 2 == 1;
    let is_sign = |token: &Spanned| token.1 == Token::Stray;
    let head = statement.iter().take(16).take_while(|token| {
        matches!(
            token.1,
            Token::Rule
                | Token::Assert
                | Token::Scenario
                | Name(_)
                | Number(_)
                | Token::Minus
                | Dot
        )
    });
    let head = head.count();
    let is_misnamed = matches!(
        statement[0].1,
        Token::Rule | Token::Assert | Token::Scenario
    ) && at < head
        && statement.get(head).is_some_and(is_sign);
    let advice = match (before, after) {
        _ if is_misnamed => {
            r#"a name with more than letters, digits and `_` goes in quotes: `rule "no double charge": …`"#
        }
        (_, [Token::Semicolon]) if in_pattern => "close the pattern with `/`",
        _ if in_pattern => {
            "a pattern has names, `.`, `[conditions]`, `|`, `*`, `+`, `?`, `{2,5}` and parentheses; \
             it always spans the whole word or class"
        }
        ([.., Name("matches")], _) => {
            "put the pattern between slashes: `matches /open read* close/`"
        }
        ([.., Name("count" | "len" | "size"), Open, _, Close], [sign, rest @ ..])
            if is_comparison(*sign) =>
        {
            if let [Number(_), ..] = rest {
                COUNTS
            } else {
                COMPARED_COUNTS
            }
        }
        (
            [
                ..,
                sign,
                Name("next" | "succ" | "prev" | "pred" | "previous"),
            ],
            [Open, ..],
        ) if is_comparison(*sign) => NEIGHBOURS,
        (
            [
                ..,
                Name("next" | "succ" | "prev" | "pred" | "previous"),
                Open,
                _,
                Close,
            ],
            [sign, ..],
        ) if is_comparison(*sign) => NEIGHBOURS,
        ([.., Name(_)], [Dot, Name("next" | "prev"), ..]) => NEIGHBOURS,
        ([.., Name("id" | "data" | "value" | "val"), Open, _, Close], [sign, ..])
            if is_comparison(*sign) =>
        {
            VALUES
        }
        ([.., Name(_)], [Dot, Name(_), sign, ..]) if is_comparison(*sign) => VALUES,
        ([.., first, Name(_)], [second, Name(_), ..])
            if is_comparison(*first) && is_comparison(*second) =>
        {
            "comparisons do not chain, and a formula relates two positions at most; for what lies \
             between two, use `until` or `since`: `always (read -> !close since open)`"
        }
        (
            [.., Name("all" | "every" | "each" | "foreach" | "any")],
            [Name(_), Or | Dot | Comma | Stray, ..],
        ) => "write `forall x. …`, with a dot before the body",
        (
            [.., Name("some" | "exist" | "no" | "one" | "lone")],
            [Name(_), Or | Dot | Comma | Stray, ..],
        ) => "write `exists x. …`, `!exists x. …` or `exists! x. …`, with a dot before the body",
        ([.., Forall | Exists, Name(_)], [Or, ..]) => "a quantifier ends with a dot: `forall x. …`",
        ([.., Not | Number(_), Name(_)], [Comma, ..]) if before.contains(&Exists) => {
            "a counting quantifier binds one variable"
        }
        ([.., Name("per" | "each" | "every")], [Name(_), ..]) => {
            "write `per id …`; the id is a position's value"
        }
        ([.., Name(word)], [found, ..])
            if starts_formula(*found) || matches!(found, Token::Prefix(_)) =>
        {
            return hidden(word)
                .or_else(|| foreign(word))
                .or_else(|| match found {
                    Name(word) => hidden(word).or_else(|| foreign(word)),
                    _ => None,
                });
        }
        (_, [Name(word), ..]) => return hidden(word).or_else(|| foreign(word)),
        _ => return None,
    };
    Some(advice.to_owned())
}

/// Advice on a name that would be an operator if the file had not taken it.
pub fn hidden(name: &str) -> Option<String> {
    operators::meaning(name)
        .filter(|token| matches!(token, Token::Prefix(_) | Token::Infix(_) | Token::Xor))?;
    let spellings = TEMPORAL.iter().find(|(_, names)| names.contains(&name));
    let other =
        spellings.and_then(|(_, names): &(Operator, _)| names.iter().find(|&&other| other != name));
    Some(format!(
        "a name that the file declares or binds hides the operator {}; {}",
        quote(name),
        other.map_or("rename it".to_owned(), |other| format!(
            "write `{other}` for the operator"
        ))
    ))
}

/// Advice on a name that is an operator elsewhere, or nearly one here.
pub fn foreign(name: &str) -> Option<String> {
    let meant = match name {
        "globally" | "henceforth" => "always",
        "finally" | "sometime" | "sometimes" | "later" => "eventually",
        "prev" | "previous" | "yesterday" => "previously",
        "never" => "always !…",
        "implies" | "then" => "->",
        "iff" => "<->",
        "release" | "releases" | "R" => "b unless (a & b)",
        "weak_until" => "unless",
        "wX" | "WX" | "weak_next" => "!next !…",
        _ if name.len() > 1 && name.len() < 4 && name.chars().all(|c| "XFGYOH".contains(c)) => {
            let apart = Vec::from_iter(name.chars().map(String::from)).join(" ");
            return Some(format!("did you mean `{apart}`?"));
        }
        _ => near_miss(name, operators::words().filter(|word| word.len() > 3))?,
    };
    Some(format!("did you mean `{meant}`?"))
}
