//! Cuts a file into statements and parses each alone, so that one run reports every broken one.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::ast::{Item, Tree};
use super::diagnostics::{Diagnostic, Errors};
use super::lexer::{KEYWORDS, Spanned, Token, tokens};
use super::names::unquoted;
use super::nesting::{Nesting, too_deep};
use super::operators::{self, Hidden, starts_formula};
use super::unexpected;
use crate::model::logic::{SourceId, Span};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula.rs"
);

/// After a missing `;`, the rest is parsed as a new statement unless it is longer than this.
const MOST_TOKENS_READ_AGAIN: usize = 50_000;

/// Notes the operators whose names the file declares, and returns its includes. Both must be known
/// before any formula is parsed.
pub fn outline(text: &str, source: SourceId, hidden: &mut Hidden) -> Vec<(String, Span)> {
    let (mut includes, mut statement, mut offset) = (Vec::new(), Vec::new(), 0);
    while next_statement(text, &mut offset, &mut statement).is_ok() {
        match statement[..] {
            [] => break,
            [(_, Token::Include, _), (start, Token::Quoted(path), end), _] => {
                includes.push((
                    path.trim_matches('"').to_owned(),
                    Span { source, start, end },
                ));
            }
            [(_, Token::Def, _), (_, name, _), ..] => hidden.declare(name),
            [(_, Token::Alphabet | Token::Sets | Token::Infinite, _), ..] => {
                statement.iter().for_each(|token| hidden.declare(token.1));
            }
            _ => {}
        }
    }
    includes
}

pub fn parse(
    text: &str,
    source: SourceId,
    hidden: &Hidden,
    tree: &mut Tree,
    errors: &mut Errors,
) -> Vec<Item> {
    let mut parse_one = |statement: &[Spanned]| {
        let parsed = grammar::StatementParser::new().parse(tree, source, statement.iter().copied());
        parsed.map_err(|error| match error {
            ParseError::UnrecognizedToken { token, expected } => {
                let at = statement.iter().position(|other| *other == token);
                (at.unwrap_or_default(), expected)
            }
            // Every statement ends with its `;`, and the lexer never fails.
            _ => (statement.len() - 1, Vec::new()),
        })
    };
    let (mut items, mut statement, mut offset) = (Vec::new(), Vec::new(), 0);
    while !errors.is_full() {
        if let Err((start, _, end)) = next_statement(text, &mut offset, &mut statement) {
            errors.push(too_deep(Span { source, start, end }));
            break;
        }
        match statement.len() {
            0 => break,
            1 => continue,
            _ => operators::recognize(text, &mut statement, hidden),
        }
        let (at, expected) = match parse_one(&statement) {
            Ok(item) => {
                items.push(item);
                continue;
            }
            Err(failure) => failure,
        };
        if expected.iter().any(|token| token == "\";\"") && begins_statement(text, &statement, at) {
            let (start, _, end) = statement[at - 1];
            let error = Diagnostic::new("missing `;`")
                .label(Span { source, start, end }, "add `;` after this");
            errors.push(error);
            if statement.len() - at <= MOST_TOKENS_READ_AGAIN {
                offset = end;
            }
        } else {
            errors.push(unexpected::describe(
                text, source, &statement, at, &expected,
            ));
        }
    }
    items
}

/// Whether the token at `at` looks like the first of a new statement.
fn begins_statement(text: &str, statement: &[Spanned], at: usize) -> bool {
    let (start, token, _) = statement[at];
    let on_new_line = text[statement[at - 1].2 as usize..start as usize].contains(['\n', '\r']);
    match token {
        Token::Forall | Token::Exists | Token::ExistsInfinite => {
            on_new_line || matches!(statement[0].1, Token::Alphabet | Token::Sets)
        }
        Token::Prefix(_) | Token::Ids(_) | Token::Matches => on_new_line,
        other => starts_formula(other) && on_new_line,
    }
}

/// Reads the tokens up to the next `;`, which is supplied at the end of the file. Fails at the
/// token with which the statement nests too deep.
fn next_statement<'text>(
    text: &'text str,
    offset: &mut u32,
    statement: &mut Vec<Spanned<'text>>,
) -> Result<(), Spanned<'text>> {
    statement.clear();
    let mut nesting = Nesting::default();
    for token in tokens(text, *offset) {
        statement.push(token);
        *offset = token.2;
        if statement.len() == 2 {
            recognize_keywords(text, statement);
            if let (_, keyword @ (Token::Accept | Token::Reject), _) = statement[0] {
                let start = token.0;
                let end = start + word_length(&text[start as usize..]) as u32;
                *statement = vec![(start, keyword, end), (end, Token::Semicolon, end)];
                *offset = end;
                return Ok(());
            }
        }
        match token.1 {
            Token::Semicolon => return Ok(()),
            Token::Quoted(name) if statement[0].1 != Token::Include && unquoted(name).is_none() => {
                statement.pop();
                statement.push((token.0, Token::Stray, token.2));
            }
            other if !nesting.admits(other) => return Err(token),
            _ => {}
        }
    }
    if !statement.is_empty() {
        statement.push((*offset, Token::Semicolon, *offset));
    }
    Ok(())
}

/// No formula begins with two names in a row, so keywords need not be reserved.
fn recognize_keywords(text: &str, statement: &mut [Spanned]) {
    let [(_, first, _), (start, second, _)] = statement else {
        return;
    };
    let Some(&(_, keyword)) = KEYWORDS
        .iter()
        .find(|(word, _)| *first == Token::Name(word))
    else {
        return;
    };
    let is_sample = matches!(keyword, Token::Accept | Token::Reject);
    let continues_formula = match second {
        // No statement begins with an atom, whose variable would be free; but a macro call may.
        Token::Open => !is_sample,
        // `alphabet and, or;` is a declaration, if a wrong one.
        Token::And | Token::Or => !text[*start as usize..].starts_with(char::is_alphabetic),
        Token::Implies | Token::Iff => true,
        _ => false,
    };
    if !continues_formula {
        *first = keyword;
        if keyword == Token::Infinite && *second == Token::Name("sets") {
            *second = Token::Sets;
        }
    }
}

/// The length of the text before the first `;` that is neither quoted nor in a comment.
pub fn word_length(text: &str) -> usize {
    let (mut quoted, mut comment, mut previous) = (false, false, ' ');
    for (index, character) in text.char_indices() {
        match character {
            '\n' | '\r' => (quoted, comment) = (false, false),
            _ if comment => {}
            _ if quoted && previous == '\\' => {
                previous = '"';
                continue;
            }
            '"' => quoted = !quoted,
            '#' if !quoted && previous.is_whitespace() => comment = true,
            ';' if !quoted => return index,
            _ => {}
        }
        previous = character;
    }
    text.len()
}
