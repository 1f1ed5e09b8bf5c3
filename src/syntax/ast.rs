//! Statements as they were written.
//!
//! Expressions live in one vector, parts before the whole, so dropping a deep one does not recurse.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::names::unquoted;
use crate::model::logic::{Direction, PredicateKind, QuestionKind, Span};

/// A spelling, interned in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// `x`, `x+3` or `x-1`; or, as the argument of a macro, a predicate.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub name: Name,
    pub offset: i32,
    pub span: Span,
}

/// The number, or one that is past every limit.
pub fn number(digits: &str) -> u32 {
    digits.parse().unwrap_or(u32::MAX).min(1 << 30)
}

impl Term {
    pub fn shifted(name: Name, sign: i32, (digits, last): (&str, Span)) -> Self {
        Self {
            name,
            offset: sign * number(digits) as i32,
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

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Term(Term),
    Condition(ExprId),
}

impl Argument {
    pub fn term(&self) -> Option<Term> {
        match *self {
            Self::Term(term) => Some(term),
            Self::Condition(_) => None,
        }
    }
}

impl From<Term> for Argument {
    fn from(term: Term) -> Self {
        Self::Term(term)
    }
}

/// What follows a variable in its quantifier.
#[derive(Clone, Copy, Debug)]
pub enum Guard {
    Related(Relation, Term),
    /// The term stands in this relation to the variable.
    Converse(Relation, Term),
    In(ExprId),
}

/// How many witnesses there must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub least: u32,
    pub too_many: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `next` and `previously`
    Neighbour(Direction),
    /// `eventually` and `once`
    Sometime(Direction),
    /// `always` and `historically`
    Throughout(Direction),
    /// `until` and `since`
    Until(Direction),
    Unless,
    Own,
    PerId,
    SomeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
    ExistsInfinite,
    Counting(Bounds),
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
    Apply(Name, Vec<Argument>),
    Compare(Relation, Vec<Argument>),
    /// A condition, at a variable's position.
    At(ExprId, Name),
    /// Parentheses.
    Group(ExprId),
    Not(ExprId),
    And(Vec<ExprId>),
    Or(Vec<ExprId>),
    Implies(ExprId, ExprId),
    Iff(ExprId, ExprId),
    Quantified(Quantifier, Vec<Name>, ExprId),
    Temporal(Operator, Vec<ExprId>),
    /// A pattern is one of the next three, or else a condition.
    Matches(ExprId),
    Sequence(Vec<ExprId>),
    Choice(Vec<ExprId>),
    Repeat(ExprId, u32, Option<u32>),
}

#[derive(Debug)]
pub enum Item {
    Expect(Name),
    Words(Name),
    Declare(PredicateKind, Vec<Name>),
    /// The place of the path.
    Include(Span),
    Define(Name, Vec<Name>, ExprId),
    Rule(Option<Name>, ExprId),
    Ask(QuestionKind, Option<Name>, ExprId, Span),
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

    /// A name on its own, which was the last to be added, may be a position.
    pub fn argument(&mut self, id: ExprId) -> Argument {
        match self[id] {
            Expr::Apply(name, _) if name.span == self.span(id) => {
                self.expressions.pop();
                Term::from(name).into()
            }
            _ => Argument::Condition(id),
        }
    }

    /// A quantifier, with its guards moved into its body. `in` also guards the bare names before it.
    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        binders: Vec<(Name, Vec<(Guard, Span)>)>,
        mut body: ExprId,
    ) -> Expr {
        let (mut names, mut shared, span) = (Vec::new(), None, self.span(body));
        for (name, mut guards) in binders.into_iter().rev() {
            if guards.is_empty() {
                guards.extend(shared);
            }
            shared = guards
                .iter()
                .copied()
                .find(|(guard, _)| matches!(guard, Guard::In(_)));
            if !guards.is_empty() {
                if !names.is_empty() {
                    names.reverse();
                    body = self.add((
                        Expr::Quantified(quantifier, std::mem::take(&mut names), body),
                        span,
                    ));
                }
                let guards =
                    Vec::from_iter(guards.into_iter().map(|guard| self.guard(name, guard)));
                let guarded = match (quantifier, &guards[..]) {
                    (Quantifier::Forall, &[only]) => Expr::Implies(only, body),
                    (Quantifier::Forall, _) => {
                        Expr::Implies(self.add((Expr::And(guards), name.span)), body)
                    }
                    _ => Expr::And([guards, vec![body]].concat()),
                };
                body = self.add((guarded, span));
            }
            names.push(name);
        }
        names.reverse();
        Expr::Quantified(quantifier, names, body)
    }

    fn guard(&mut self, name: Name, (guard, span): (Guard, Span)) -> ExprId {
        let variable = Term::from(name).into();
        let formula = match guard {
            Guard::Related(relation, term) => Expr::Compare(relation, vec![variable, term.into()]),
            Guard::Converse(relation, term) => Expr::Compare(relation, vec![term.into(), variable]),
            Guard::In(condition) => Expr::At(condition, name),
        };
        let start = name.span.start;
        self.add((formula, Span { start, ..span }))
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
                Expr::Const(_) | Expr::Compare(..) => {}
                Expr::Apply(_, ref arguments) => {
                    pending.extend(arguments.iter().filter_map(|argument| match argument {
                        Argument::Condition(condition) => Some(condition),
                        Argument::Term(_) => None,
                    }));
                }
                Expr::At(a, _) | Expr::Matches(a) | Expr::Repeat(a, ..) => pending.push(a),
                Expr::Temporal(_, ref parts)
                | Expr::Sequence(ref parts)
                | Expr::Choice(ref parts) => pending.extend(parts),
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
