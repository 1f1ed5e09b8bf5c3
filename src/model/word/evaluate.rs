//! Whether a word, with its sets as given, is a model.

use std::ops::Range;
use std::panic::resume_unwind;
use std::thread;

use fixedbitset::FixedBitSet;

use super::Word;
use super::blame::blame;
use super::columns::Columns;
use super::finite::Finite;
use super::lasso::Lasso;
use super::space::{Position, Space};
use crate::base::budget::{Budget, HAS_THREADS, STACK_SIZE, Stop};
use crate::model::logic::{FormulaId, PredicateId, PredicateKind, Problem, Words};

const MOST_SLOTS: usize = u32::MAX as usize - 2;
/// With so many positions and statements, a second thread takes the later half of the statements.
const SHORTEST_SHARED: usize = 1 << 18;
const FEWEST_SHARED: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evaluation {
    Model,
    /// The word is not of the declared kind, whatever the statements say.
    Flawed(Flaw),
    /// The first statement that is false.
    Broken {
        statement: usize,
        /// Counterexamples to its quantifiers, outermost first; none if it only lacks a witness.
        positions: Vec<Position>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Empty,
    /// The word is finite where words are declared infinite, or the other way round.
    ShouldBe(Words),
    /// This infinite set has no member in the loop.
    FiniteSet(PredicateId),
    /// A slot without a value, a letter that is not declared as one, or the like.
    Malformed,
}

/// Evaluates the statements in order. Recursion is as deep as their nesting.
pub fn evaluate(problem: &Problem, word: &Word, budget: &Budget) -> Result<Evaluation, Stop> {
    if word.len() > MOST_SLOTS {
        return Err(Stop::TooLarge("the word"));
    }
    budget.spend((word.len() + problem.predicates.len()) / 4)?;
    if let Some(flaw) = flaw(problem, word) {
        return Ok(Evaluation::Flawed(flaw));
    }
    let count = problem.statements.len();
    if word.is_infinite() {
        return first_broken(problem, 0..count, &Lasso::new(word, budget), budget);
    }
    let check = |statements: Range<usize>, budget: &Budget| {
        let space = Finite::new(word, problem.predicates.len(), budget);
        first_broken(problem, statements, &space, budget)
    };
    if !HAS_THREADS || word.len() < SHORTEST_SHARED || count < FEWEST_SHARED {
        return check(0..count, budget);
    }
    let (half, theirs) = (count / 2, budget.child());
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_SIZE);
        let Ok(helper) = helper.spawn_scoped(scope, || check(half..count, &theirs)) else {
            return check(0..count, budget);
        };
        match check(0..half, &budget.child()) {
            Ok(Evaluation::Model) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
            earlier => {
                theirs.cancel();
                earlier
            }
        }
    })
}

/// For each formula with one free variable at most, where on a finite word it has the value.
pub fn members(
    problem: &Problem,
    word: &Word,
    formulas: impl Iterator<Item = (FormulaId, bool)>,
    budget: &Budget,
) -> Result<Vec<FixedBitSet>, Stop> {
    let space = Finite::new(word, problem.predicates.len(), budget);
    let mut columns = Columns::new(&space, &problem.formulas, budget);
    formulas
        .map(|(formula, value)| columns.having(formula, value))
        .collect()
}

fn first_broken(
    problem: &Problem,
    statements: Range<usize>,
    space: &impl Space,
    budget: &Budget,
) -> Result<Evaluation, Stop> {
    let mut columns = Columns::new(space, &problem.formulas, budget);
    for index in statements {
        let statement = &problem.statements[index];
        if space.is_empty(&*columns.of(statement.formula)?) {
            return Ok(Evaluation::Broken {
                statement: index,
                positions: blame(&mut columns, statement.formula)?,
            });
        }
    }
    Ok(Evaluation::Model)
}

fn flaw(problem: &Problem, word: &Word) -> Option<Flaw> {
    let is_letter = |index: usize| {
        let predicate = problem.predicates.get(index);
        predicate.map(|predicate| predicate.kind == PredicateKind::Letter)
    };
    let mut sets = word.sets.iter().enumerate();
    let well_formed = word.data.len() == word.len()
        && word.steps.len() <= word.len()
        && (word.letters.iter()).all(|letter| is_letter(letter.index()) == Some(true))
        && sets.all(|(index, set)| is_letter(index) == Some(false) || set.is_clear());
    if !well_formed {
        return Some(Flaw::Malformed);
    }
    if word.letters.is_empty() {
        return Some(Flaw::Empty);
    }
    if word.is_infinite() != (problem.words == Words::Infinite) {
        return Some(Flaw::ShouldBe(problem.words));
    }
    let meets_loop = |set| (word.loop_start()..word.len()).any(|slot| word.holds(set, slot));
    problem
        .sets()
        .find(|&set| problem.kind(set) == PredicateKind::InfiniteSet && !meets_loop(set))
        .map(Flaw::FiniteSet)
}
