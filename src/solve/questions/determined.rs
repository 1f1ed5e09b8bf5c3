//! Sets that a finite word determines, by a statement such as `forall x. Done(x) <-> close(x)`.
//!
//! They need no search: the evaluator computes each from the letters and from the sets before it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Node, PredicateId, PredicateKind, Problem};
use crate::model::word::{Word, members};

struct Definition {
    set: PredicateId,
    /// The set holds exactly where `body` has this value.
    value: bool,
    body: FormulaId,
    uses: Vec<PredicateId>,
    statement: usize,
}

pub struct Determined<'a> {
    problem: &'a Problem,
    definitions: FxHashMap<PredicateId, Definition>,
    /// Of the statements given, those whose sets are all determined, and the others.
    pub decided: Vec<usize>,
    pub open: Vec<usize>,
}

impl<'a> Determined<'a> {
    /// Gives the word the sets that these statements define.
    pub fn fill(
        problem: &'a Problem,
        statements: &[usize],
        word: &mut Word,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut waiting = Vec::new();
        for &statement in statements.iter().filter(|_| !word.is_infinite()) {
            find_definitions(problem, statement, &mut waiting, budget)?;
        }
        let mut definitions = FxHashMap::default();
        loop {
            budget.spend(waiting.len() + problem.predicates.len())?;
            waiting.retain(|d: &Definition| !definitions.contains_key(&d.set));
            let is_ready = |d: &mut Definition| d.uses.iter().all(|s| definitions.contains_key(s));
            let ready = Vec::from_iter(waiting.extract_if(.., is_ready));
            if ready.is_empty() {
                break;
            }
            let columns = members(
                problem,
                word,
                ready.iter().map(|d| (d.body, d.value)),
                budget,
            )?;
            word.sets
                .resize(problem.predicates.len(), Default::default());
            // Of two definitions of one set, the first counts, and the second is then checked.
            for (definition, column) in ready.into_iter().zip(columns).rev() {
                word.sets[definition.set.index()] = column;
                definitions.insert(definition.set, definition);
            }
        }
        let (mut decided, mut open) = (Vec::new(), Vec::new());
        for &statement in statements {
            let formula = problem.statements[statement].formula;
            let is_decided = !definitions.is_empty()
                && (sets_in(problem, formula, budget)?.iter()).all(|s| definitions.contains_key(s));
            if is_decided { &mut decided } else { &mut open }.push(statement);
        }
        Ok(Self {
            problem,
            definitions,
            decided,
            open,
        })
    }

    pub fn sets(&self) -> impl Iterator<Item = PredicateId> {
        self.definitions.keys().copied()
    }

    /// These statements, and those that define the sets which they use, in order.
    pub fn with_definitions(
        &self,
        statements: &[usize],
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        let mut all = BTreeSet::from_iter(statements.iter().copied());
        let mut pending =
            Vec::from_iter(all.iter().copied().filter(|_| !self.definitions.is_empty()));
        while let Some(statement) = pending.pop() {
            for set in sets_in(
                self.problem,
                self.problem.statements[statement].formula,
                budget,
            )? {
                let defining = self.definitions.get(&set).map(|d| d.statement);
                pending.extend(defining.filter(|&statement| all.insert(statement)));
            }
        }
        Ok(all.into_iter().collect())
    }
}

/// The formula and its subformulas, once each, without going below the nodes that are not `open`.
fn subformulas(
    problem: &Problem,
    formula: FormulaId,
    is_open: impl Fn(&Node) -> bool,
) -> impl Iterator<Item = FormulaId> {
    let (mut pending, mut seen) = (vec![formula], FxHashSet::default());
    std::iter::from_fn(move || {
        let formula = pending.pop()?;
        let node = &problem.formulas[formula];
        pending.extend(
            node.parts()
                .filter(|&part| is_open(node) && seen.insert(part)),
        );
        Some(formula)
    })
}

fn as_set(problem: &Problem, formula: FormulaId) -> Option<PredicateId> {
    match problem.formulas[formula] {
        Node::Predicate(set, _) if problem.kind(set) != PredicateKind::Letter => Some(set),
        _ => None,
    }
}

fn sets_in(
    problem: &Problem,
    formula: FormulaId,
    budget: &Budget,
) -> Result<Vec<PredicateId>, Stop> {
    let mut sets = Vec::new();
    for part in subformulas(problem, formula, |_| true) {
        budget.spend(3)?;
        sets.extend(as_set(problem, part));
    }
    Ok(sets)
}

fn find_definitions(
    problem: &Problem,
    statement: usize,
    found: &mut Vec<Definition>,
    budget: &Budget,
) -> Result<(), Stop> {
    let formulas = &problem.formulas;
    let holds_throughout = |node: &Node| matches!(node, Node::And(_) | Node::Forall(..));
    for part in subformulas(
        problem,
        problem.statements[statement].formula,
        holds_throughout,
    ) {
        budget.spend(3)?;
        let (&Node::Iff(left, right), false) = (&formulas[part], formulas.is_binary(part)) else {
            continue;
        };
        for (head, body) in [(left, right), (right, left)] {
            let (head, value) = match formulas[head] {
                Node::Not(inner) => (inner, false),
                _ => (head, true),
            };
            if let Some(set) = as_set(problem, head) {
                found.push(Definition {
                    set,
                    value,
                    body,
                    uses: sets_in(problem, body, budget)?,
                    statement,
                });
            }
        }
    }
    Ok(())
}
