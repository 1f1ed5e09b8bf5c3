//! Refuses deep nesting from the tokens alone, before a statement is kept or parsed.
//!
//! The count is never too high. What it misses, such as the bodies of macros, is counted later.

use super::Diagnostic;
use super::lexer::Token;
use super::limits::NESTING;
use crate::model::logic::Span;

/// The operators that are open within one pair of parentheses.
#[derive(Clone, Copy, Default)]
struct Group {
    /// Those that last until the group ends: all outside it, and all before a dot.
    lasting: u32,
    arrows: u32,
    in_junction: bool,
    prefixes: u32,
    /// The height of the tallest part that has ended, and that of the latest operand.
    height: u32,
    operand: u32,
}

impl Group {
    fn depth(self) -> u32 {
        self.lasting + self.arrows + u32::from(self.in_junction) + self.prefixes
    }

    fn inner(self) -> Self {
        Self {
            lasting: self.depth(),
            ..Self::default()
        }
    }
}

#[derive(Default)]
pub struct Nesting {
    outer: Vec<Group>,
    group: Group,
}

impl Nesting {
    /// Whether the statement is still within the limit after this token.
    pub fn admits(&mut self, token: Token) -> bool {
        let group = &mut self.group;
        match token {
            Token::Not | Token::Forall | Token::Exists | Token::ExistsInfinite => {
                group.prefixes += 1;
            }
            Token::Dot => *group = group.inner(),
            Token::Open | Token::OpenBracket => {
                self.outer.push(std::mem::replace(group, group.inner()));
            }
            Token::Close | Token::CloseBracket => {
                let operand = group.height.max(group.operand);
                *group = self.outer.pop().unwrap_or_default();
                group.operand = operand;
            }
            Token::And | Token::Or | Token::Implies | Token::Iff => {
                group.height = (group.height + u32::from(token == Token::Iff))
                    .max(std::mem::take(&mut group.operand) + 1);
                group.prefixes = 0;
                group.in_junction = matches!(token, Token::And | Token::Or);
                match token {
                    Token::Implies => group.arrows += 1,
                    Token::Iff => group.arrows = 0,
                    _ => {}
                }
            }
            _ => {}
        }
        group.depth().max(group.lasting + group.height) as usize <= NESTING
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(format!(
        "the formula nests deeper than the limit of {NESTING} levels"
    ))
    .label(span, "too deep")
    .help("split it into statements; a chain of `&` or `|` counts as one level")
}
