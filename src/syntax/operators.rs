//! Finds the names that are operators where they stand.
//!
//! None is reserved: a name that the file declares, or that the statement binds, stays a name.

use rustc_hash::FxHashSet;

use super::ast::Operator;
use super::lexer::{Spanned, Token};
use super::names::unquoted;
use crate::model::logic::Direction::{Left, Right};

/// Each with its word and its letter.
pub const TEMPORAL: [(Operator, [&str; 2]); 9] = [
    (Operator::Neighbour(Right), ["next", "X"]),
    (Operator::Sometime(Right), ["eventually", "F"]),
    (Operator::Throughout(Right), ["always", "G"]),
    (Operator::Until(Right), ["until", "U"]),
    (Operator::Unless, ["unless", "W"]),
    (Operator::Neighbour(Left), ["previously", "Y"]),
    (Operator::Sometime(Left), ["once", "O"]),
    (Operator::Throughout(Left), ["historically", "H"]),
    (Operator::Until(Left), ["since", "S"]),
];

const OTHERS: [(&str, Token<'static>); 6] = [
    ("own", Token::Prefix(Operator::Own)),
    ("xor", Token::Xor),
    ("in", Token::In),
    ("rule", Token::Rule),
    ("assert", Token::Assert),
    ("scenario", Token::Scenario),
];

pub fn words() -> impl Iterator<Item = &'static str> {
    let temporal = TEMPORAL.iter().map(|(_, [word, _])| *word);
    temporal
        .chain(OTHERS.map(|(word, _)| word))
        .chain(["matches"])
}

pub fn meaning(name: &str) -> Option<Token<'static>> {
    match TEMPORAL.iter().find(|(_, names)| names.contains(&name)) {
        Some(&(operator @ (Operator::Until(_) | Operator::Unless), _)) => {
            Some(Token::Infix(operator))
        }
        Some(&(operator, _)) => Some(Token::Prefix(operator)),
        None => Some(OTHERS.iter().find(|(word, _)| *word == name)?.1),
    }
}

/// The names of operators that have another meaning.
#[derive(Clone, Default)]
pub struct Hidden(FxHashSet<String>);

impl Hidden {
    pub fn declare(&mut self, token: Token) {
        if let Token::Name(text) | Token::Quoted(text) = token {
            let name = unquoted(text).filter(|name| meaning(name).is_some());
            self.0.extend(name.map(String::from));
        }
    }
}

fn is_quantifier(token: Token) -> bool {
    matches!(token, Token::Forall | Token::Exists | Token::ExistsInfinite)
}

pub fn starts_formula(token: Token) -> bool {
    use Token::{False, Name, Not, Open, OpenBracket, Quoted, True};
    is_quantifier(token)
        || matches!(
            token,
            Name(_) | Quoted(_) | Not | Open | OpenBracket | True | False
        )
}

fn ends_operand(token: Token) -> bool {
    use Token::{Close, CloseBracket, False, Name, Number, Quoted, Slash, True};
    matches!(
        token,
        Name(_) | Quoted(_) | Number(_) | Close | CloseBracket | True | False | Slash
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Binder,
    /// After a quantifier and before its dot.
    Head,
    Elsewhere,
}

fn places(statement: &[Spanned]) -> Vec<Place> {
    let (mut outer, mut in_head, mut binds) = (Vec::new(), false, false);
    Vec::from_iter(statement.iter().map(|&(_, token, _)| {
        let is_binder = binds && matches!(token, Token::Name(_) | Token::Quoted(_));
        match token {
            Token::Open | Token::OpenBracket => outer.push(std::mem::take(&mut in_head)),
            Token::Close | Token::CloseBracket => in_head = outer.pop().unwrap_or(false),
            Token::Dot => in_head = false,
            _ => in_head |= is_quantifier(token),
        }
        binds = in_head && (is_quantifier(token) || token == Token::Comma || binds && !is_binder);
        match (is_binder, in_head) {
            (true, _) => Place::Binder,
            (_, true) => Place::Head,
            _ => Place::Elsewhere,
        }
    }))
}

/// Turns names and stray signs into operators, in a statement that ends with its `;`.
pub fn recognize(text: &str, statement: &mut [Spanned], declared: &Hidden) {
    let may_change = |&(_, token, _): &Spanned| match token {
        Token::Name(name) => name == "id" || meaning(name).is_some(),
        _ => token == Token::Stray,
    };
    let is_formula = statement
        .first()
        .is_some_and(|&(_, first, _)| starts_formula(first) || first == Token::Def);
    if !is_formula || !statement.iter().any(may_change) {
        return;
    }
    let (places, mut hidden) = (places(statement), declared.clone());
    let body = recognize_head(text, statement, &mut hidden);
    let mut variables = FxHashSet::default();
    for (&(_, token, _), _) in statement
        .iter()
        .zip(&places)
        .filter(|(_, p)| **p == Place::Binder)
    {
        hidden.declare(token);
        if let Token::Name(name) = token {
            variables.extend(Some(name).filter(|name| !name.starts_with(char::is_uppercase)));
        }
    }
    // Inside a pattern, how many `[` are open.
    let mut brackets = None;
    for index in body..statement.len() - 1 {
        let at = |index: usize| {
            statement
                .get(index)
                .map_or(Token::Semicolon, |token| token.1)
        };
        let sign = |index: usize| &text[statement[index].0 as usize..statement[index].2 as usize];
        let (previous, next) = (at(index.wrapping_sub(1)), at(index + 1));
        // In `F(x)` and `next(x)`, a predicate or a function is meant.
        let is_applied = next == Token::Open
            && matches!(at(index + 2), Token::Name(name) if variables.contains(name))
            && matches!(at(index + 3), Token::Close | Token::Comma);
        let token = match (at(index), brackets) {
            (Token::Stray, _) if previous == Token::Matches => {
                brackets = Some(0);
                Token::Slash
            }
            (Token::OpenBracket, Some(open)) => {
                brackets = Some(open + 1);
                continue;
            }
            (Token::CloseBracket, Some(open @ 1..)) => {
                brackets = Some(open - 1);
                continue;
            }
            (Token::Stray, Some(0)) => match sign(index) {
                "/" => {
                    brackets = None;
                    Token::Slash
                }
                "*" => Token::Star,
                "?" => Token::Question,
                "{" => Token::OpenBrace,
                "}" => Token::CloseBrace,
                _ => continue,
            },
            (_, Some(0)) => continue,
            (Token::Stray, _) if sign(index) == "⊕" => Token::Xor,
            _ if places[index] == Place::Binder => continue,
            (Token::Name("matches"), None) if sign(index + 1) == "/" => Token::Matches,
            (Token::Name("per"), _) if next == Token::Name("id") => Token::Ids(Operator::PerId),
            (Token::Name("some"), _) if next == Token::Name("id") => Token::Ids(Operator::SomeId),
            (Token::Name("id"), _) if matches!(previous, Token::Ids(_)) => Token::Id,
            (Token::Name(name), _) => match (meaning(name), hidden.0.contains(name)) {
                // No formula goes on with a name after a letter, so a letter `in` need not hide it.
                (Some(Token::In), is_hidden)
                    if places[index] == Place::Head
                        && ends_operand(previous)
                        && (!is_hidden || matches!(next, Token::Name(_) | Token::Quoted(_))) =>
                {
                    Token::In
                }
                (Some(prefix @ Token::Prefix(_)), false) if starts_formula(next) && !is_applied => {
                    prefix
                }
                (Some(infix @ (Token::Infix(_) | Token::Xor)), false)
                    if ends_operand(previous) && !is_applied =>
                {
                    infix
                }
                _ => continue,
            },
            _ => continue,
        };
        statement[index].1 = token;
    }
}

/// Reads `rule NAME:` and the like, or the parameters of a macro. Returns where the formula starts.
fn recognize_head(text: &str, statement: &mut [Spanned], hidden: &mut Hidden) -> usize {
    let sign = |&(start, _, end): &Spanned| &text[start as usize..end as usize];
    let is_named = statement.get(2).is_some_and(|third| sign(third) == ":");
    match (statement[0].1, statement[1].1) {
        (Token::Def, _) => {
            let is_head = |token: &&Spanned| !matches!(token.1, Token::Equal | Token::DefinedAs);
            let head = statement.iter().take_while(is_head);
            head.inspect(|token| hidden.declare(token.1)).count()
        }
        (Token::Name(word), second) => {
            let keyword = meaning(word)
                .filter(|k| matches!(k, Token::Rule | Token::Assert | Token::Scenario));
            let continues_formula = match second {
                Token::Open => true,
                Token::Name(name) if !hidden.0.contains(name) => {
                    matches!(meaning(name), Some(Token::Infix(_) | Token::Xor))
                }
                _ => false,
            };
            let is_name = !starts_formula(second) || continues_formula && hidden.0.contains(word);
            let Some(keyword) = keyword.filter(|_| is_named || !is_name) else {
                return 0;
            };
            statement[0].1 = keyword;
            if is_named {
                statement[2].1 = Token::Colon;
            }
            if is_named { 3 } else { 1 }
        }
        _ => 0,
    }
}

/// The name of the statement with this text, if it is `rule NAME: …` or a named question.
pub fn statement_name(text: &str) -> Option<String> {
    let mut tokens = super::lexer::tokens(text, 0);
    let Token::Name("rule" | "assert" | "scenario") = tokens.next()?.1 else {
        return None;
    };
    match (tokens.next()?.1, tokens.next()?) {
        (Token::Name(name) | Token::Quoted(name), (start, Token::Stray, _))
            if text[start as usize..].starts_with(':') =>
        {
            unquoted(name).map(String::from)
        }
        _ => None,
    }
}
