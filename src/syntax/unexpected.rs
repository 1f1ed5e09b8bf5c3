//! Turns a token that the grammar did not expect into advice.

use super::diagnostics::Diagnostic;
use super::habits;
use super::lexer::{KEYWORDS, Spanned, Token};
use super::names::{RESERVED, misquoted, near_miss, quote};
use crate::base::wording::listed;
use crate::model::logic::{SourceId, Span};

/// `expected` has the grammar's terminals, each in double quotes.
pub fn describe(
    text: &str,
    source: SourceId,
    statement: &[Spanned],
    at: usize,
    expected: &[String],
) -> Diagnostic {
    let expected: Vec<&str> = expected.iter().map(|t| t.trim_matches('"')).collect();
    let span_of = |(start, _, end): Spanned| Span { source, start, end };
    let (start, token, end) = statement[at];
    let (span, found) = (span_of(statement[at]), &text[start as usize..end as usize]);

    if token == Token::Stray && found.starts_with('"') {
        let (message, help) = misquoted(found);
        return Diagnostic::new(message).label(span, "here").help(help);
    }
    if token == Token::Stray {
        let error = stray(&text[start as usize..], span);
        return match habits::advice(statement, at) {
            Some(advice) => error.help(advice),
            None => error,
        };
    }
    let unclosed = unclosed(&statement[..at]);
    if let (Token::Semicolon, Some(open)) = (token, unclosed)
        && (expected.contains(&")") || expected.contains(&"]"))
    {
        let closer = if open.1 == Token::Open { ')' } else { ']' };
        return Diagnostic::new(format!("missing `{closer}`"))
            .label(span_of(open), "this is never closed");
    }
    if matches!(token, Token::Close | Token::CloseBracket) && unclosed.is_none() {
        return Diagnostic::new(format!("unmatched `{found}`")).label(span, "this closes nothing");
    }
    if expected == ["name", "string"] && RESERVED.contains(&found) {
        return Diagnostic::new(format!("`{found}` is a reserved word"))
            .label(span, "expected a name")
            .help(format!("put it in quotes: `\"{found}\"`"));
    }

    let wanted = summarize(&expected);
    let error = if found.is_empty() {
        Diagnostic::new(format!("expected {wanted}, found the end of the file"))
            .label(span_of(statement[at - 1]), "the file ends after this")
    } else {
        Diagnostic::new(format!("expected {wanted}, found {}", quote(found)))
            .label(span, "unexpected here")
    };
    let is_declaration = matches!(
        statement[0].1,
        Token::Alphabet | Token::Sets | Token::Infinite
    );
    let habit = habits::advice(statement, at).filter(|_| !is_declaration);
    match habit.or_else(|| advice(&statement[..at], token)) {
        Some(advice) => error.help(advice),
        None => error,
    }
}

fn unclosed<'text>(tokens: &[Spanned<'text>]) -> Option<Spanned<'text>> {
    let mut open = Vec::new();
    for &token in tokens {
        match token.1 {
            Token::Open | Token::OpenBracket => open.push(token),
            Token::Close | Token::CloseBracket => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

fn summarize(expected: &[&str]) -> String {
    let mut phrases: Vec<String> = Vec::new();
    let starts_formula = expected.contains(&"forall");
    for &terminal in expected {
        let phrase = match terminal {
            "." | "," => format!("`{terminal}`"),
            _ if starts_formula => "a formula".to_owned(),
            "*" | "?" | "{" => "a repetition".to_owned(),
            "&" | "xor" | "until" | "->" | "<->" => "a connective".to_owned(),
            "|" if expected.contains(&"&") => continue,
            "=" | "!=" | "~" | "!~" | "<" | "<=" | ">" | ">=" if expected.contains(&"~") => {
                "a comparison".to_owned()
            }
            "+" | "-" | ":=" | ":" | "in" => continue,
            "name" => "a name".to_owned(),
            "number" => "a number".to_owned(),
            "string" if expected.contains(&"name") => continue,
            "string" => "a path in double quotes".to_owned(),
            _ => format!("`{terminal}`"),
        };
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    listed(phrases, "or")
}

fn advice(before: &[Spanned], found: Token) -> Option<String> {
    use Token::{Alphabet, Dot, Exists, Forall, Infinite, Name, Number, Sets};
    let recent = before[before.len().saturating_sub(3)..].iter();
    let recent: Vec<Token> = recent.map(|token| token.1).collect();
    let declares = matches!(before.first(), Some((_, Alphabet | Sets | Infinite, _)));
    let advice = match (&recent[..], found) {
        ([.., Forall | Exists, Name(_), Name(_)], Dot | Name(_)) => {
            "separate variables with commas: `forall x, y. …`"
        }
        (_, Number(_)) if declares => r#"a name that starts with a digit goes in quotes: `"404"`"#,
        ([.., Name(_)], Name(_)) if declares => {
            r#"separate names with commas; a name with a space goes in quotes: `"check ticket"`"#
        }
        _ if declares => {
            r#"a name with more than letters, digits and `_` goes in quotes: `"user.login"`"#
        }
        ([.., Name(word)], Name(_)) => {
            let keywords = KEYWORDS.iter().map(|(keyword, _)| *keyword);
            let meant = near_miss(word, keywords.chain(RESERVED))?;
            return Some(format!(
                "did you mean `{meant}` instead of {}?",
                quote(word)
            ));
        }
        (_, Name(word)) => return Some(format!("did you mean `{}`?", near_miss(word, RESERVED)?)),
        ([.., Token::Close | Name(_)], Token::Prefix(_)) => {
            "a connective is missing before it, such as `->` or `&`"
        }
        (_, Number(_)) => "positions and values have no numbers; use `first(x)`, `x+1` and `x ~ y`",
        ([.., Token::Close], Token::Equal) => {
            "compare formulas with `<->`, and values with `x ~ y`"
        }
        (_, Token::SameValue) => "`~` compares the values of two positions; negation is `!`",
        _ => return None,
    };
    Some(advice.to_owned())
}

fn stray(rest: &str, span: Span) -> Diagnostic {
    let character = rest.chars().next().unwrap_or_default();
    let shown = if character.is_ascii_graphic() {
        format!("`{character}`")
    } else {
        format!(
            "{} (U+{:04X})",
            quote(&character.to_string()),
            character as u32
        )
    };
    let error = Diagnostic::new(format!("unexpected character {shown}")).label(span, "here");
    error.help(match character {
        '/' | '\\' if rest.starts_with("/\\") || rest.starts_with("\\/") => "write `&` and `|`",
        '/' | '%' => "a comment starts with `#`",
        '\\' => "LaTeX is not read; write `forall`, `exists`, `&`, `|`, `!`, `->` and `~`",
        '\'' | '“' | '”' | '‘' | '’' => "a name or a path goes in straight double quotes",
        ':' => "a quantifier ends with a dot: `forall x. …`",
        '{' | '}' => "group with `(` and `)`; a list of names needs no braces",
        '∈' | '∉' => "write `R(x)` for a position in a set",
        '?' | '\u{fffd}' => "if this was a symbol such as `∀`, save the file as UTF-8",
        _ => "remove it, or put it in a comment after `#`",
    })
}
