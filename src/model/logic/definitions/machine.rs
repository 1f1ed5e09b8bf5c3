//! Deterministic automata that read conditions. A class carries a state of one as its message.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Formulas, Pattern, Problem, Propositions};

const MOST_MOVES: usize = 1 << 17;
const TOO_LARGE: Stop = Stop::TooLarge("the automaton of a regular expression");

/// It starts in state 0.
pub struct Machine {
    /// Each position satisfies exactly one.
    pub symbols: Vec<FormulaId>,
    /// By state and symbol, the next state, unless the machine is stuck.
    pub moves: Vec<Vec<Option<usize>>>,
    pub accepting: Vec<bool>,
}

/// A way to satisfy some conditions and fail the others.
struct Symbol {
    formula: FormulaId,
    truth: Bdd,
    satisfies: Vec<bool>,
}

impl Machine {
    /// Counts the positions that satisfy the condition, up to `most`.
    pub fn counter(most: usize, condition: FormulaId, formulas: &mut Formulas) -> Self {
        let moves = (0..=most).map(|count| vec![Some(count), Some(most.min(count + 1))]);
        Self {
            symbols: vec![formulas.negated(condition), condition],
            moves: moves.collect(),
            accepting: vec![true; most + 1],
        }
    }

    /// The least machine that is stuck just when no match can follow.
    pub fn of(
        pattern: &Pattern,
        conditions: &[FormulaId],
        problem: &mut Problem,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let symbols = symbols(conditions, problem, budget)?;
        let mut subsets = IndexSet::<_, FxBuildHasher>::from_iter([pattern.start()]);
        let mut moves = Vec::new();
        while let Some(subset) = subsets.get_index(moves.len()) {
            if subsets.len() * symbols.len() > MOST_MOVES {
                return Err(TOO_LARGE);
            }
            budget.spend((symbols.len() + subset.len() / 64) * subset.len())?;
            let mut candidates = pattern.no_states();
            subset
                .ones()
                .for_each(|state| candidates.union_with(&pattern.follow[state]));
            moves.push(Vec::from_iter(symbols.iter().map(|symbol| {
                let mut next = pattern.no_states();
                next.extend(
                    candidates
                        .ones()
                        .filter(|&q| symbol.satisfies[pattern.conditions[q]]),
                );
                (!next.is_clear()).then(|| subsets.insert_full(next).0)
            })));
        }
        let machine = Self {
            symbols: symbols.iter().map(|symbol| symbol.formula).collect(),
            moves,
            accepting: Vec::from_iter(subsets.iter().map(|s| !s.is_disjoint(&pattern.accepting))),
        };
        machine.minimal(budget)
    }

    /// Moore's algorithm.
    fn minimal(self, budget: &Budget) -> Result<Self, Stop> {
        let (mut blocks, mut count) = (vec![0; self.moves.len()], 0);
        loop {
            budget.spend(4 * self.moves.len() * self.symbols.len())?;
            let mut rows = IndexSet::<_, FxBuildHasher>::default();
            let rows_by_state = self.moves.iter().zip(&self.accepting);
            blocks = Vec::from_iter(rows_by_state.map(|(row, &accepts)| {
                let row = Vec::from_iter(row.iter().map(|next| next.map(|state| blocks[state])));
                rows.insert_full((row, accepts)).0
            }));
            if std::mem::replace(&mut count, rows.len()) == rows.len() {
                let (moves, accepting) = rows.into_iter().unzip();
                return Ok(Self {
                    moves,
                    accepting,
                    ..self
                });
            }
        }
    }

    /// Where the move is a wanted one, given the bits of the state, lowest first.
    pub fn leads_to(
        &self,
        formulas: &mut Formulas,
        bits: &[FormulaId],
        is_wanted: impl Fn(Option<usize>) -> bool,
    ) -> FormulaId {
        let mut cases = Vec::from_iter(self.moves.iter().map(|row| {
            let symbols = |wanted: bool| {
                let moves = row.iter().zip(&self.symbols);
                Vec::from_iter(
                    moves
                        .filter(|(next, _)| is_wanted(**next) == wanted)
                        .map(|m| *m.1),
                )
            };
            let (wanted, others) = (symbols(true), symbols(false));
            let is_direct = wanted.len() <= others.len();
            let listed = formulas.any(if is_direct { wanted } else { others });
            formulas.signed(listed, is_direct)
        }));
        // As a decision tree with shared branches, a counter stays small.
        for &bit in bits {
            cases = Vec::from_iter(cases.chunks(2).map(|pair| match *pair {
                [low, high] if low != high => {
                    let clear = formulas.negated(bit);
                    let branches = [formulas.all([clear, low]), formulas.all([bit, high])];
                    formulas.any(branches)
                }
                _ => pair[0],
            }));
        }
        cases[0]
    }
}

fn symbols(
    conditions: &[FormulaId],
    problem: &mut Problem,
    budget: &Budget,
) -> Result<Vec<Symbol>, Stop> {
    let mut propositions = Propositions::new(&problem.predicates, budget);
    let formulas = &mut problem.formulas;
    let mut symbols = vec![Symbol {
        formula: formulas.constant(true),
        truth: Bdd::TRUE,
        satisfies: Vec::new(),
    }];
    for &condition in conditions {
        budget.spend(symbols.len() * (4 + conditions.len() / 16))?;
        let holds = propositions.of(formulas, condition)?;
        for symbol in std::mem::take(&mut symbols) {
            for value in [true, false] {
                let case = holds.negated_if(!value);
                let truth = propositions.bdds.and(symbol.truth, case)?;
                let literal = formulas.signed(condition, value);
                let formula = match truth {
                    Bdd::FALSE => continue,
                    _ if truth == symbol.truth => symbol.formula,
                    _ if truth == case => literal,
                    _ => formulas.all([symbol.formula, literal]),
                };
                symbols.push(Symbol {
                    formula,
                    truth,
                    satisfies: [&symbol.satisfies[..], &[value]].concat(),
                });
            }
        }
        if symbols.len() > MOST_MOVES {
            return Err(TOO_LARGE);
        }
    }
    Ok(symbols)
}
