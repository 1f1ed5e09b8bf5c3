//! The semantics on finite words, written down directly.

use crate::model::logic::{FormulaId, Formulas, Node, Problem, Var};
use crate::model::word::Word;

/// Whether the finite word, with its sets as given, satisfies every statement.
pub fn is_model_naively(problem: &Problem, word: &Word) -> bool {
    assert!(!word.is_infinite() && !word.letters.is_empty());
    let mut statements = problem.statements.iter();
    statements.all(|statement| holds_naively(&problem.formulas, statement.formula, word, [0, 0]))
}

/// Whether the formula holds with `x` and `y` at these positions.
pub fn holds_naively(formulas: &Formulas, formula: FormulaId, word: &Word, at: [usize; 2]) -> bool {
    let holds = |part| holds_naively(formulas, part, word, at);
    let holds_with = |var: Var, position, body| {
        let mut at = at;
        at[var as usize] = position;
        holds_naively(formulas, body, word, at)
    };
    let of = |var: Var| at[var as usize];
    match formulas[formula] {
        Node::Const(value) => value,
        Node::Predicate(predicate, var) => word.holds(predicate, of(var)),
        Node::First(var) => of(var) == 0,
        Node::Last(var) => of(var) + 1 == word.len(),
        Node::Equal => at[0] == at[1],
        Node::SameValue => word.data[at[0]] == word.data[at[1]],
        Node::Successor(var) => of(var) + 1 == of(var.other()),
        Node::Before(var) => of(var) < of(var.other()),
        Node::ClassNext(var) => {
            let mut later = of(var) + 1..word.len();
            later.find(|&p| word.data[p] == word.data[of(var)]) == Some(of(var.other()))
        }
        Node::Far => at[0].abs_diff(at[1]) >= 2,
        Node::Not(a) => !holds(a),
        Node::And(ref parts) => parts.iter().all(|&part| holds(part)),
        Node::Or(ref parts) => parts.iter().any(|&part| holds(part)),
        Node::Implies(a, b) => !holds(a) || holds(b),
        Node::Iff(a, b) => holds(a) == holds(b),
        Node::Exists(var, body) => (0..word.len()).any(|p| holds_with(var, p, body)),
        Node::Forall(var, body) => (0..word.len()).all(|p| holds_with(var, p, body)),
        Node::Scan(_) => unreachable!("the hunt has the naive reading of rules without variables"),
    }
}
