//! The tokens of automaton files. No word is reserved: the grammar takes every keyword as a name too.

use logos::{Lexer, Logos};

use crate::syntax::lexer::rest_of_quote;
use crate::syntax::names::{continues_name, unquoted};
use crate::syntax::statements::word_length;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200b}\u{2060}\u{feff}]+")]
#[logos(skip(r"#[^\n\r]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"[A-Za-z0-9_]|[^\x00-\x7f]", name, priority = 0)]
    #[token("\"", quoted)]
    Name,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token("~")]
    #[token("∼")]
    Holds,
    #[token("!~")]
    #[token("≁")]
    HoldsNot,
    #[token("⊤")]
    Top,
    #[token("⊥")]
    Bottom,
    #[token("⊆")]
    Subset,
    #[token("∪")]
    Union,
    #[token("∩")]
    Intersection,
    #[token("∅")]
    Empty,
    #[token("=")]
    Equals,
    #[token("/")]
    Slash,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    Open,
    #[token(")")]
    Close,

    Accepting,
    Alphabet,
    Automaton,
    Class,
    Denial,
    Different,
    Expect,
    In,
    Inclusion,
    Initial,
    Key,
    Outputs,
    Registers,
    Same,
    States,
    Store,
    Values,
    Version,
    Words,

    /// The word after `accept` (true) or `reject` (false).
    Sample(bool),
    /// A character that begins no token.
    Stray,
}

pub const KEYWORDS: [(&str, Token); 19] = [
    ("accepting", Token::Accepting),
    ("alphabet", Token::Alphabet),
    ("automaton", Token::Automaton),
    ("class", Token::Class),
    ("denial", Token::Denial),
    ("different", Token::Different),
    ("expect", Token::Expect),
    ("in", Token::In),
    ("inclusion", Token::Inclusion),
    ("initial", Token::Initial),
    ("key", Token::Key),
    ("outputs", Token::Outputs),
    ("registers", Token::Registers),
    ("same", Token::Same),
    ("states", Token::States),
    ("store", Token::Store),
    ("V", Token::Values),
    ("version", Token::Version),
    ("words", Token::Words),
];

pub type Spanned = (u32, Token, u32);

fn name(lexer: &mut Lexer<Token>) -> bool {
    if !lexer.slice().starts_with(continues_name) {
        return false;
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !continues_name(c)).unwrap_or(rest.len()));
    true
}

fn quoted(lexer: &mut Lexer<Token>) -> bool {
    lexer.bump(rest_of_quote(lexer.remainder()).unwrap_or(0));
    unquoted(lexer.slice()).is_some()
}

/// The tokens, with the offsets of their first byte and of the one after their last.
pub fn tokens(text: &str) -> impl Iterator<Item = Spanned> {
    let mut lexer = Token::lexer(text);
    let mut previous = Token::Semicolon;
    std::iter::from_fn(move || {
        let mut token = lexer.next()?.unwrap_or(Token::Stray);
        let (word, mut start) = (lexer.slice(), lexer.span().start);
        let begins_statement = matches!(previous, Token::Semicolon | Token::CloseBrace);
        if begins_statement && matches!(word, "accept" | "reject") {
            let mut ahead = lexer.clone();
            if ahead.next().is_some_and(|next| next != Ok(Token::Arrow)) {
                (token, start) = (Token::Sample(word == "accept"), ahead.span().start);
                lexer.bump(start + word_length(&text[start..]) - lexer.span().end);
            }
        } else if let Some(&(_, keyword)) = KEYWORDS.iter().find(|(known, _)| *known == word) {
            token = keyword;
        }
        previous = token;
        Some((start as u32, token, lexer.span().end as u32))
    })
}
