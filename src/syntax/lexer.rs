//! The tokens of formula files.

use logos::{Lexer, Logos};

use super::ast::Operator;
use super::names::{continues_name, starts_name};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
// Text pasted from a PDF has unusual spaces, and files joined by `cat` have inner byte-order marks.
#[logos(skip r"[\s\u{200b}\u{2060}\u{feff}]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token<'text> {
    #[regex(r"[A-Za-z_]|[^\x00-\x7f]", name, priority = 0)]
    Name(&'text str),
    #[regex("[0-9]+")]
    Number(&'text str),
    /// A name or a path, with its quotes.
    #[token("\"", quoted)]
    Quoted(&'text str),
    #[token("∀")]
    Forall,
    #[token("∃")]
    Exists,
    #[regex(r"∃ ?(∞|\^∞|\^\{∞\})")]
    ExistsInfinite,
    #[token("⊤")]
    True,
    #[token("⊥")]
    False,
    #[regex("!|¬")]
    Not,
    #[regex("&&?|∧")]
    And,
    #[regex(r"\|\|?|∨")]
    Or,
    #[regex("->|=>|→|⇒|⟶|⟹")]
    Implies,
    #[regex("<->|<=>|↔|⇔|⟷|⟺")]
    Iff,
    #[regex("==?")]
    Equal,
    // U+0338 strikes a sign through; a PDF puts it on either side.
    #[regex(r"!=|≠|=\u{338}|\u{338}=")]
    NotEqual,
    #[regex("~|∼")]
    SameValue,
    #[regex(r"![~∼]|≁|[~∼]\u{338}|\u{338}[~∼]")]
    OtherValue,
    #[token("<")]
    Less,
    #[regex("<=|≤")]
    AtMost,
    #[token(">")]
    Greater,
    #[regex(">=|≥")]
    AtLeast,
    #[token("+")]
    Plus,
    #[regex("-|−|–")]
    Minus,
    #[token(":=")]
    DefinedAs,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(";")]
    Semicolon,

    // These are names, except where they begin a statement.
    Expect,
    Words,
    Alphabet,
    Sets,
    Infinite,
    Include,
    Def,
    /// With the span of the word that follows, as has `Reject`.
    Accept,
    Reject,

    // These are names and stray signs, except where `operators` finds them.
    Rule,
    Assert,
    Scenario,
    Colon,
    Prefix(Operator),
    Infix(Operator),
    /// `per` or `some`, before `Id`.
    Ids(Operator),
    Id,
    In,
    Xor,
    Matches,
    Slash,
    Star,
    Question,
    OpenBrace,
    CloseBrace,

    /// A character that begins no token.
    Stray,
}

fn name<'text>(lexer: &mut Lexer<'text, Token<'text>>) -> Option<&'text str> {
    if !lexer.slice().starts_with(starts_name) {
        return None;
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !continues_name(c)).unwrap_or(rest.len()));
    Some(lexer.slice())
}

fn quoted<'text>(lexer: &mut Lexer<'text, Token<'text>>) -> Option<&'text str> {
    lexer.bump(rest_of_quote(lexer.remainder())?);
    Some(lexer.slice())
}

/// The length of the text up to and with the closing quote, if that is on the same line.
pub fn rest_of_quote(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'\n' | b'\r' => return None,
            b'"' if !is_escaped => return Some(index + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    None
}

pub type Spanned<'text> = (u32, Token<'text>, u32);

/// The tokens of `text` from the byte `from` on.
pub fn tokens(text: &str, from: u32) -> impl Iterator<Item = Spanned<'_>> {
    let lexer = Token::lexer(&text[from as usize..]).spanned();
    lexer.map(move |(token, range)| {
        let token = match token.unwrap_or(Token::Stray) {
            Token::Name("forall") => Token::Forall,
            Token::Name("exists") => Token::Exists,
            Token::Name("true") => Token::True,
            Token::Name("false") => Token::False,
            Token::Name("and") => Token::And,
            Token::Name("or") => Token::Or,
            Token::Name("not") => Token::Not,
            other => other,
        };
        (from + range.start as u32, token, from + range.end as u32)
    })
}

/// The words that begin a statement other than a formula.
pub const KEYWORDS: [(&str, Token<'static>); 9] = [
    ("expect", Token::Expect),
    ("words", Token::Words),
    ("alphabet", Token::Alphabet),
    ("sets", Token::Sets),
    ("infinite", Token::Infinite),
    ("include", Token::Include),
    ("def", Token::Def),
    ("accept", Token::Accept),
    ("reject", Token::Reject),
];
