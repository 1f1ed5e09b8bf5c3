//! From text to statements, with advice on each that is broken.

use std::convert::Infallible;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::ast::Statement;
use super::error_at;
use super::lexer::{KEYWORDS, Spanned, Token, tokens};
use crate::base::wording::listed;
use crate::syntax::diagnostics::{Diagnostic, Errors};
use crate::syntax::names::{misquoted, near_miss, quote};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/automaton.rs"
);

type Unexpected = ParseError<u32, Token, Infallible>;

pub fn statements(text: &str, errors: &mut Errors) -> Vec<Statement> {
    let mut broken = Vec::new();
    let parsed = grammar::FileParser::new().parse(&mut broken, tokens(text));
    let statements = parsed.unwrap_or_else(|error| {
        broken.push(error);
        Vec::new()
    });
    for error in &broken {
        if !errors.is_full() {
            errors.push(describe(text, error));
        }
    }
    statements
}

fn describe(text: &str, error: &Unexpected) -> Diagnostic {
    let (found, expected) = match error {
        ParseError::UnrecognizedToken { token, expected } => (Some(*token), &expected[..]),
        ParseError::UnrecognizedEof { expected, .. } => (None, &expected[..]),
        // The lexer never fails, and any token may follow a whole file.
        _ => (None, &[][..]),
    };
    let at = found.map_or(text.len(), |(start, ..)| start as usize);
    let slice = |(start, _, end): Spanned| &text[start as usize..end as usize];
    let mut before: Vec<Spanned> = Vec::new();
    for token in tokens(text).take_while(|token| (token.0 as usize) < at) {
        if before.last().is_some_and(|last| last.1 == Token::Semicolon) {
            before.clear();
        }
        before.push(token);
    }
    let [start, end] = before
        .last()
        .map_or([0, 0], |&(start, _, end)| [start, end]);
    let wanted = summary(expected);
    let Some(found) = found else {
        return error_at(
            [start, end],
            format!("expected {wanted}, found the end of the file"),
        );
    };
    if found.1 == Token::Stray && slice(found).starts_with('"') {
        let (message, help) = misquoted(slice(found));
        return error_at([found.0, found.2], message).help(help);
    }
    let may_end = expected.iter().any(|terminal| terminal == "\";\"");
    if may_end && text[end as usize..at].contains(['\n', '\r']) && found.1 != Token::Stray {
        return error_at([start, end], "missing `;`").help("add `;` after this");
    }
    let message = format!("expected {wanted}, found {}", quote(slice(found)));
    let error = error_at([found.0, found.2], message);
    let keywords = KEYWORDS
        .iter()
        .map(|(word, _)| *word)
        .chain(["accept", "reject"]);
    let misspelt = match before[..] {
        [only] => near_miss(slice(only), keywords),
        _ => near_miss(slice(found), ["same", "different", "store"]),
    };
    match (misspelt, before.first()) {
        (Some(keyword), _) => error.help(format!("did you mean `{keyword}`?")),
        (None, Some(&(_, first, _))) if first != Token::Semicolon => error.help(example(first)),
        (None, _) => error,
    }
}

fn summary(expected: &[String]) -> String {
    let takes_name = expected.iter().any(|terminal| terminal == "name");
    let is_keyword = |word: &str| KEYWORDS.iter().any(|(keyword, _)| *keyword == word);
    let mut phrases = Vec::new();
    for terminal in expected.iter().map(|terminal| terminal.trim_matches('"')) {
        match terminal {
            "sample" => return "a statement".to_owned(),
            "name" => phrases.push("a name".to_owned()),
            _ if !terminal.is_ascii() && expected.len() > 2 => {}
            _ if takes_name && is_keyword(terminal) => {}
            _ => phrases.push(format!("`{terminal}`")),
        }
    }
    listed(phrases, "or")
}

/// A statement that starts with this token.
fn example(first: Token) -> &'static str {
    match first {
        Token::Key => "a key looks like `key a;` or `key {a, b};`",
        Token::Inclusion => "an inclusion looks like `inclusion a in {b, c};`",
        Token::Denial => "a denial looks like `denial a, b;`",
        Token::Values => "write `V(a) ⊆ V(b) ∪ V(c);` or `V(a) ∩ V(b) = ∅;`",
        Token::Name | Token::Class => "transitions look like `p -> q: a / out, b same / out;`",
        _ => "separate names with commas, and quote one with more than letters, digits and `_`",
    }
}
