//! The names of one statement, with each variable tied to what binds it.

use rustc_hash::FxHashMap;

use super::{Index, Kind, Mention, Role, Symbol};
use crate::model::logic::Span;
use crate::syntax::lexer::Token;
use crate::syntax::names::unquoted;

pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub text: &'a str,
    pub span: Span,
}

impl Lexeme<'_> {
    fn is_name(&self) -> bool {
        matches!(self.token, Token::Name(_) | Token::Quoted(_))
    }

    fn is_quantifier(&self) -> bool {
        matches!(
            self.token,
            Token::Forall | Token::Exists | Token::ExistsInfinite
        )
    }

    fn name(&self) -> String {
        unquoted(self.text).unwrap_or_default().into_owned()
    }
}

struct Binding {
    symbol: usize,
    hidden: Option<usize>,
    /// How many brackets are open around its quantifier.
    depth: usize,
    /// Without a dot, the scope ends at the next connective.
    is_tight: bool,
}

struct Reader<'a> {
    index: &'a mut Index,
    statement: Span,
    bindings: Vec<Binding>,
    in_scope: FxHashMap<String, usize>,
    depth: usize,
}

/// Adds what the statement declares and mentions. For an `include`, returns the path and its place.
pub fn read(index: &mut Index, lexemes: &[Lexeme]) -> Option<(String, Span)> {
    let (first, rest) = lexemes.split_first()?;
    let statement = Span {
        end: lexemes.last()?.span.end,
        ..first.span
    };
    let mut reader = Reader {
        index,
        statement,
        bindings: Vec::new(),
        in_scope: FxHashMap::default(),
        depth: 0,
    };
    let is_sample = matches!(first.text, "accept" | "reject") && rest.iter().any(|l| l.text == ":");
    let has_keyword = is_sample
        || rest
            .first()
            .is_some_and(|l| l.is_name() || l.is_quantifier());
    match (if has_keyword { first.text } else { "" }, rest) {
        ("alphabet", names) => reader.declare_all(names, Kind::Letter),
        ("sets", names) | ("infinite", [_, names @ ..]) => reader.declare_all(names, Kind::Set),
        ("include", [path, ..]) => {
            reader.mention(first, Role::Fixed);
            return Some((path.text.trim_matches('"').to_owned(), path.span));
        }
        ("expect", _) if statement.source.0 == 0 => reader.index.expectation = Some(statement),
        ("expect" | "words", _) => {}
        ("accept" | "reject", word) => reader.word(word),
        ("def", [name, rest @ ..]) => reader.definition(name, rest),
        ("rule" | "assert" | "scenario", [name, colon, body @ ..]) if colon.text == ":" => {
            reader.declare(
                name,
                if first.text == "rule" {
                    Kind::Rule
                } else {
                    Kind::Question
                },
            );
            reader.formula(body);
        }
        ("rule" | "assert" | "scenario", body) => reader.formula(body),
        _ => {
            reader.formula(lexemes);
            return None;
        }
    }
    reader.mention(first, Role::Fixed);
    None
}

impl Reader<'_> {
    fn mention(&mut self, lexeme: &Lexeme, role: Role) {
        let (span, name) = (lexeme.span, lexeme.name());
        let symbol = self
            .in_scope
            .get(&name)
            .copied()
            .filter(|_| role != Role::Fixed);
        self.index.mentions.push(Mention {
            span,
            name,
            symbol,
            role,
        });
    }

    fn declare(&mut self, lexeme: &Lexeme, kind: Kind) -> usize {
        let (span, name, symbol) = (lexeme.span, lexeme.name(), self.index.symbols.len());
        self.index.mentions.push(Mention {
            span,
            name: name.clone(),
            symbol: Some(symbol),
            role: Role::Fixed,
        });
        self.index.symbols.push(Symbol {
            name,
            kind,
            span,
            statement: self.statement,
        });
        symbol
    }

    fn declare_all(&mut self, list: &[Lexeme], kind: Kind) {
        for name in listed(list) {
            self.declare(name, kind);
        }
    }

    fn bind(&mut self, name: &Lexeme, kind: Kind, is_tight: bool) {
        let symbol = self.declare(name, kind);
        let hidden = self.in_scope.insert(name.name(), symbol);
        self.bindings.push(Binding {
            symbol,
            hidden,
            depth: self.depth,
            is_tight,
        });
    }

    /// Ends the innermost scopes at this depth: all of them, or only those without a dot.
    fn unbind(&mut self, only_tight: bool) {
        let depth = self.depth;
        let ends =
            |binding: &mut Binding| binding.depth == depth && (binding.is_tight || !only_tight);
        while let Some(Binding { symbol, hidden, .. }) = self.bindings.pop_if(ends) {
            let name = &self.index.symbols[symbol].name;
            match hidden {
                Some(outer) => self.in_scope.insert(name.clone(), outer),
                None => self.in_scope.remove(name),
            };
        }
    }

    fn definition(&mut self, name: &Lexeme, rest: &[Lexeme]) {
        self.declare(name, Kind::Macro);
        let mut parts = rest.splitn(2, |lexeme| matches!(lexeme.text, "=" | ":="));
        for parameter in parts
            .next()
            .unwrap_or_default()
            .iter()
            .filter(|l| l.is_name())
        {
            self.bind(parameter, Kind::Parameter, false);
        }
        self.formula(parts.next().unwrap_or_default());
    }

    /// In `a{P,Q}:id`, all names but the value.
    fn word(&mut self, lexemes: &[Lexeme]) {
        for pair in lexemes.windows(2) {
            if pair[0].is_name() && matches!(pair[1].text, ":" | "{" | "," | "}") {
                self.mention(&pair[0], Role::Applied);
            }
        }
    }

    fn formula(&mut self, mut lexemes: &[Lexeme]) {
        while let [lexeme, rest @ ..] = lexemes {
            lexemes = rest;
            let following = rest.first().map_or("", |next| next.text);
            match lexeme.token {
                Token::Open | Token::OpenBracket => self.depth += 1,
                Token::Close | Token::CloseBracket => {
                    self.unbind(false);
                    self.depth = self.depth.saturating_sub(1);
                }
                _ if lexeme.is_quantifier() => {
                    self.mention(lexeme, Role::Fixed);
                    lexemes = self.binders(rest);
                }
                Token::Name("per" | "some") if following == "id" => {
                    let span = Span {
                        end: rest[0].span.end,
                        ..lexeme.span
                    };
                    let text = if lexeme.text == "per" {
                        "per id"
                    } else {
                        "some id"
                    };
                    self.mention(
                        &Lexeme {
                            text,
                            span,
                            ..*lexeme
                        },
                        Role::Fixed,
                    );
                    lexemes = &rest[1..];
                }
                _ if lexeme.is_name() && following == "(" => self.mention(lexeme, Role::Applied),
                _ if lexeme.is_name() => self.mention(lexeme, Role::Plain),
                Token::And | Token::Or | Token::Implies | Token::Iff => {
                    self.unbind(true);
                    self.mention(lexeme, Role::Fixed);
                }
                Token::Comma | Token::Dot | Token::Semicolon => {}
                _ => self.mention(lexeme, Role::Fixed),
            }
        }
    }

    /// Binds the names after a quantifier, and returns the guard and the body.
    fn binders<'a, 'text>(&mut self, lexemes: &'a [Lexeme<'text>]) -> &'a [Lexeme<'text>] {
        let is_count = |lexeme: &&Lexeme| !lexeme.is_name() && lexeme.token != Token::Open;
        let list = &lexemes[lexemes.iter().take(2).take_while(is_count).count()..];
        let names = Vec::from_iter(listed(list));
        let rest = &list[(2 * names.len()).saturating_sub(1)..];
        let mut head = rest
            .iter()
            .take_while(|l| !l.is_quantifier() && l.text != "/");
        let has_dot = head.any(|lexeme| lexeme.token == Token::Dot);
        for name in names {
            self.bind(name, Kind::Variable, !has_dot);
        }
        match rest {
            [keyword, guard @ ..] if keyword.text == "in" && has_dot => {
                self.mention(keyword, Role::Fixed);
                guard
            }
            _ => rest,
        }
    }
}

/// The names with commas between them that these lexemes begin with.
fn listed<'a, 'text>(lexemes: &'a [Lexeme<'text>]) -> impl Iterator<Item = &'a Lexeme<'text>> {
    let is_listed =
        |&at: &usize| lexemes[at].is_name() && (at == 0 || lexemes[at - 1].token == Token::Comma);
    (0..lexemes.len())
        .step_by(2)
        .take_while(is_listed)
        .map(|at| &lexemes[at])
}
