//! How a formula gives each position one of several things: a state, or an output.

use rustc_hash::FxHashSet;

use crate::model::automata::StateId;
use crate::model::logic::{FormulaId, Formulas, Node, PredicateId, PredicateKind, Problem, Var};
use crate::model::word::Word;

/// A set for each reads best, but a diagram over n such sets can have 2ⁿ nodes.
const MOST_WITH_OWN_SETS: usize = 8;

#[derive(Clone, Debug)]
pub enum Code {
    /// A set for each, as in the paper.
    OwnSets(Vec<PredicateId>),
    /// The sets are the digits of its number, lowest first. A single thing needs none.
    Binary(Vec<PredicateId>),
    /// It follows from the letter: the number for each letter that is ever read.
    ByLetter(Vec<Option<usize>>),
}

/// Declares a set under this name, lengthened if it is taken.
pub fn declare_set(problem: &mut Problem, mut name: String, kind: PredicateKind) -> PredicateId {
    let taken: FxHashSet<&str> = problem.predicates.iter().map(|p| p.name.as_str()).collect();
    while taken.contains(name.as_str()) {
        name.push('_');
    }
    problem.declare(name, kind)
}

impl Code {
    pub fn declare(problem: &mut Problem, stem: &str, names: &[String]) -> Self {
        let mut set = |name| declare_set(problem, name, PredicateKind::Set);
        if (2..=MOST_WITH_OWN_SETS).contains(&names.len()) {
            return Self::OwnSets(
                names
                    .iter()
                    .map(|name| set(format!("{stem}_{name}")))
                    .collect(),
            );
        }
        let digits = 0..names.len().next_power_of_two().ilog2();
        Self::Binary(
            digits
                .map(|digit| set(format!("{stem}Bit{digit}")))
                .collect(),
        )
    }

    /// That x has at most one, unless this goes without saying.
    pub fn exclusive(&self, formulas: &mut Formulas) -> Option<FormulaId> {
        let Self::OwnSets(sets) = self else {
            return None;
        };
        let rules: Vec<_> = (1..sets.len())
            .map(|later| {
                let member = self.is(formulas, later - 1, Var::X);
                let other = self.among(formulas, later..sets.len(), Var::X);
                let no_other = formulas.not(other);
                formulas.add(Node::Implies(member, no_other))
            })
            .collect();
        Some(formulas.and(rules))
    }

    pub fn is(&self, formulas: &mut Formulas, number: usize, var: Var) -> FormulaId {
        let mut member = |set| formulas.add(Node::Predicate(set, var));
        match self {
            Self::OwnSets(sets) => member(sets[number]),
            Self::Binary(sets) => {
                let members: Vec<_> = sets.iter().map(|&set| member(set)).collect();
                let literal = |(digit, member)| match number >> digit & 1 {
                    0 => formulas.not(member),
                    _ => member,
                };
                let literals: Vec<_> = members.into_iter().enumerate().map(literal).collect();
                formulas.and(literals)
            }
            Self::ByLetter(numbers) => {
                let letters = (0..).zip(numbers).filter(|&(_, &n)| n == Some(number));
                let letters: Vec<_> = letters
                    .map(|(letter, _)| member(PredicateId(letter)))
                    .collect();
                formulas.or(letters)
            }
        }
    }

    pub fn among(
        &self,
        formulas: &mut Formulas,
        numbers: impl IntoIterator<Item = usize>,
        var: Var,
    ) -> FormulaId {
        let cases: Vec<_> = numbers
            .into_iter()
            .map(|number| self.is(formulas, number, var))
            .collect();
        formulas.or(cases)
    }

    pub fn state(&self, word: &Word, slot: usize) -> Option<StateId> {
        Some(StateId(self.read(word, slot)? as u32))
    }

    /// The number at a slot of a model.
    pub fn read(&self, word: &Word, slot: usize) -> Option<usize> {
        let holds = |set: &PredicateId| word.holds(*set, slot);
        match self {
            Self::OwnSets(sets) => sets.iter().position(holds),
            Self::Binary(sets) => Some(
                sets.iter()
                    .rev()
                    .fold(0, |n, set| 2 * n + usize::from(holds(set))),
            ),
            Self::ByLetter(numbers) => numbers[word.letters[slot].index()],
        }
    }
}
