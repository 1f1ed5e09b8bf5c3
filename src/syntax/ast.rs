//! Statements as they were written.
//!
//! Expressions live in one vector, parts before the whole, so dropping a deep one does not recurse.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::names::unquoted;
use crate::model::logic::{PredicateKind, Span};

/// A spelling, interned in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// `x`, `x+1` or `x-1`; or, as the argument of a macro, a predicate.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub name: Name,
    pub offset: i32,
    pub span: Span,
}

impl Term {
    pub fn shifted(name: Name, sign: i32, (digits, last): (&str, Span)) -> Self {
        Self {
            name,
            offset: sign * digits.parse().unwrap_or(i32::MAX),
            span: Span {
                end: last.end,
                ..name.span
            },
        }
    }
}

impl From<Name> for Term {
    fn from(name: Name) -> Self {
        Self {
            name,
            offset: 0,
            span: name.span,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    ExistsInfinite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    SameValue,
    OtherValue,
    Before,
    NotAfter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(u32);

#[derive(Debug)]
pub enum Expr {
    Const(bool),
    Apply(Name, Vec<Term>),
    Compare(Relation, Vec<Term>),
    /// Parentheses.
    Group(ExprId),
    Not(ExprId),
    And(Vec<ExprId>),
    Or(Vec<ExprId>),
    Implies(ExprId, ExprId),
    Iff(ExprId, ExprId),
    Quantified(Quantifier, Vec<Name>, ExprId),
}

#[derive(Debug)]
pub enum Item {
    Expect(Name),
    Words(Name),
    Declare(PredicateKind, Vec<Name>),
    Include(String, Span),
    Define(Name, Vec<Name>, ExprId),
    Assert(ExprId),
    /// Whether the word must be a model, and its text.
    Sample(bool, Span),
}

#[derive(Default)]
pub struct Tree {
    expressions: Vec<(Expr, Span)>,
    spellings: IndexSet<String, FxBuildHasher>,
}

impl Tree {
    pub fn add(&mut self, spanned: (Expr, Span)) -> ExprId {
        self.expressions.push(spanned);
        ExprId(self.expressions.len() as u32 - 1)
    }

    pub fn name(&mut self, (text, span): (&str, Span)) -> Name {
        let symbol = self.symbol(&unquoted(text).unwrap_or_default());
        Name { symbol, span }
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        let known = self.spellings.get_index_of(text);
        Symbol(known.unwrap_or_else(|| self.spellings.insert_full(text.to_owned()).0) as u32)
    }

    pub fn spelling(&self, symbol: Symbol) -> &str {
        &self.spellings[symbol.0 as usize]
    }

    pub fn text(&self, name: Name) -> &str {
        self.spelling(name.symbol)
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.expressions[id.0 as usize].1
    }

    /// An expression and all of its parts, in no particular order.
    pub fn walk(&self, root: ExprId) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let expression = &self[pending.pop()?];
            match *expression {
                Expr::Const(_) | Expr::Apply(..) | Expr::Compare(..) => {}
                Expr::Group(a) | Expr::Not(a) | Expr::Quantified(_, _, a) => pending.push(a),
                Expr::Implies(a, b) | Expr::Iff(a, b) => pending.extend([a, b]),
                Expr::And(ref parts) | Expr::Or(ref parts) => pending.extend(parts),
            }
            Some(expression)
        })
    }
}

impl std::ops::Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id.0 as usize].0
    }
}
