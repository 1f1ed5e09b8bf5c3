//! The pieces of a statement that can be false on their own, as they were written.
//!
//! These are conjuncts, conclusions, the bodies of universal quantifiers, and the bodies of macros.

use super::{FormulaId, PredicateId, Scope, Span, Var};

#[derive(Clone, Debug)]
pub struct Part {
    pub formula: FormulaId,
    /// `None` inside a standard macro.
    pub span: Option<Span>,
    pub is_call: bool,
    /// A macro call with its arguments filled in, unless the source says the same.
    pub text: Option<Box<str>>,
    /// The parts inside this one come right after it, and end before this index.
    pub end: u32,
}

/// The left side of a part that is an implication.
#[derive(Clone, Copy, Debug)]
pub struct Premise {
    /// An index into [`Parts::roots`].
    pub root: usize,
    pub formula: FormulaId,
    /// The premise; or if it is inside a standard macro, the call.
    pub span: Span,
    /// A variable that only stands for the first position of a scope here.
    pub start: Option<(Scope, Var)>,
}

#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub list: Vec<Part>,
    /// By statement and then by question, the index of the part that is all of it.
    pub roots: Vec<u32>,
    pub premises: Vec<Premise>,
    /// Where each letter is declared.
    pub letters: Vec<(PredicateId, Span)>,
}

impl Parts {
    /// The parts of a statement along a path of subformulas, outermost first.
    pub fn along(&self, statement: usize, path: &[FormulaId]) -> Vec<&Part> {
        let part = |index: u32| &self.list[index as usize];
        let is_on_path = |&index: &u32| path.contains(&part(index).formula);
        let inside = |&outer: &u32| {
            let exists = |index: &u32| *index < part(outer).end;
            let first = Some(outer + 1).filter(exists);
            let inner = std::iter::successors(first, |&i| Some(part(i).end).filter(exists));
            // A part may also occur deeper in another, which then has the greater id.
            (inner.filter(is_on_path)).min_by_key(|&i| std::cmp::Reverse(part(i).formula))
        };
        let root = self.roots.get(statement).copied();
        let root = root.filter(|&root| (root as usize) < self.list.len());
        Vec::from_iter(std::iter::successors(root.filter(is_on_path), inside).map(part))
    }
}
