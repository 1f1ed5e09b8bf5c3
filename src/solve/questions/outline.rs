//! What the logic can say about a lasso: the order of its slots, and which of them share values.
//!
//! Each slot becomes a letter. Many facts are proposed, and only those that the evaluator confirms
//! on the lasso are kept. So the outline may have other models, but the lasso is always one.

use super::writer::Writer;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{
    FormulaId, FreshNames, Node, PredicateId, PredicateKind, Problem, Statement,
};
use crate::model::word::{Evaluation, Word, evaluate};

const MOST_SLOTS: usize = 2_000;
/// In a longer lasso only neighbours are compared.
const MOST_PAIRED_SLOTS: usize = 16;

/// The problem, followed by statements that are true of the lasso's letters and values.
pub fn with_outline(problem: &Problem, word: &Word, budget: &Budget) -> Result<Problem, Stop> {
    if word.len() > MOST_SLOTS {
        return Err(Stop::TooLarge("the lasso"));
    }
    let mut writer = Writer(problem.clone());
    let mut names = FreshNames::avoiding(problem);
    let slots: Vec<PredicateId> = (0..word.len())
        .map(|_| writer.0.declare(names.next("slot"), PredicateKind::Letter))
        .collect();
    for letter in problem.letters() {
        budget.spend(word.len())?;
        writer.0.predicates[letter.index()].kind = PredicateKind::Set;
        let carriers = (0..word.len()).filter(|&slot| word.letters[slot] == letter);
        let carried = writer.holds_any(carriers.map(|slot| slots[slot]));
        let holds = writer.holds(letter, X);
        let definition = writer.add(Node::Iff(holds, carried));
        writer.state_rule(&[], definition);
    }
    let (first, start) = (writer.add(Node::First(X)), writer.holds(slots[0], X));
    writer.state_rule(&[first], start);

    let mut proposals = Vec::new();
    let successor = writer.add(Node::Successor(X));
    for (slot, next) in (1..word.len()).chain([word.loop_start()]).enumerate() {
        let (here, there) = (writer.holds(slots[slot], X), writer.holds(slots[next], Y));
        writer.state_rule(&[here, successor], there);
        for value in [true, false] {
            let same = writer.add(Node::SameValue);
            let claim = writer.signed(same, value);
            proposals.push(writer.rule(&[here, successor], claim));
        }
    }
    if word.len() <= MOST_PAIRED_SLOTS {
        for (&a, &b) in slots.iter().flat_map(|a| slots.iter().map(move |b| (a, b))) {
            proposals.extend(about_values(&mut writer, a, b));
        }
    }

    let mut marked = word.clone();
    marked.letters = slots;
    let mut trial = writer.0.clone();
    for formula in proposals {
        let span = None;
        trial.statements = vec![Statement { formula, span }];
        if evaluate(&trial, &marked, budget)? == Evaluation::Model {
            writer.state(formula);
        }
    }
    Ok(writer.0)
}

/// Two slots never share a value, always do, or the first only has values of the second.
fn about_values(writer: &mut Writer, a: PredicateId, b: PredicateId) -> Vec<FormulaId> {
    let (here, there) = (writer.holds(a, X), writer.holds(b, Y));
    let (same, equal) = (writer.add(Node::SameValue), writer.add(Node::Equal));
    let mut proposals = Vec::new();
    if a <= b {
        let never = match a == b {
            true => equal,
            false => writer.add(Node::Const(false)),
        };
        proposals.push(writer.rule(&[here, there, same], never));
        proposals.push(writer.rule(&[here, there], same));
    }
    if a != b {
        let witness = writer.0.formulas.and([there, same]);
        let witnessed = writer.add(Node::Exists(Y, witness));
        proposals.push(writer.rule(&[here], witnessed));
    }
    proposals
}
