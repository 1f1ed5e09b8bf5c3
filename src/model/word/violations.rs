//! Every place at which a statement is false.
//!
//! A violation is a counterexample to the outer universal quantifiers of one conjunct. Pairs could
//! be quadratic in number, so only enough of them are listed to name every position that is in one.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use smallvec::{SmallVec, smallvec};

use super::Word;
use super::blame::{blame, failing_path};
use super::columns::Columns;
use super::finite::Finite;
use super::lasso::Lasso;
use super::space::{Position, Space};
use super::witnesses::Witnesses;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Node, Problem, Var};

/// The positions of one violation, that of the outer quantifier first.
pub type Place = SmallVec<[Position; 2]>;

/// The violations of one part of a statement.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Breach {
    /// The false statement; or those that no choice of sets satisfies together.
    pub statements: Vec<usize>,
    /// The false subformulas from the statement down to the part.
    pub path: Vec<FormulaId>,
    pub places: Vec<Place>,
}

/// For each of these statements that is false, the violation that the evaluator names.
pub fn first_violations(
    problem: &Problem,
    word: &Word,
    statements: &[usize],
    budget: &Budget,
) -> Result<Vec<Breach>, Stop> {
    fn find<S: Space>(
        mut columns: Columns<S>,
        problem: &Problem,
        statements: &[usize],
    ) -> Result<Vec<Breach>, Stop> {
        let mut breaches = Vec::new();
        for &statement in statements {
            let formula = problem.statements[statement].formula;
            if columns.space.is_empty(&*columns.of(formula)?) {
                breaches.push(Breach {
                    statements: vec![statement],
                    path: failing_path(&mut columns, formula)?,
                    places: vec![blame(&mut columns, formula)?.into()],
                });
            }
        }
        Ok(breaches)
    }
    let formulas = &problem.formulas;
    if word.is_infinite() {
        let space = Lasso::new(word, budget);
        return find(Columns::new(&space, formulas, budget), problem, statements);
    }
    let space = Finite::new(word, problem.predicates.len(), budget);
    find(Columns::new(&space, formulas, budget), problem, statements)
}

/// All violations of these statements. A lasso may have no end of them, and gets the first of each.
pub fn all_violations(
    problem: &Problem,
    word: &Word,
    statements: &[usize],
    budget: &Budget,
) -> Result<Vec<Breach>, Stop> {
    if word.is_infinite() {
        return first_violations(problem, word, statements, budget);
    }
    let space = Finite::new(word, problem.predicates.len(), budget);
    let mut lister = Lister {
        columns: Columns::new(&space, &problem.formulas, budget),
        word,
        budget,
        path: Vec::new(),
        found: IndexMap::new(),
    };
    let mut breaches = Vec::new();
    for &statement in statements {
        lister.part(problem.statements[statement].formula, false, None, true)?;
        for (path, mut places) in lister.found.drain(..) {
            let ends = |place: &Place| (place.iter().min().copied(), place.iter().max().copied());
            places.sort_by_key(ends);
            places.dedup_by_key(|place| ends(place));
            breaches.push(Breach {
                statements: vec![statement],
                path,
                places,
            });
        }
    }
    Ok(breaches)
}

struct Lister<'a> {
    columns: Columns<'a, Finite<'a>>,
    word: &'a Word,
    budget: &'a Budget,
    path: Vec<FormulaId>,
    found: IndexMap<Vec<FormulaId>, Vec<Place>>,
}

impl Lister<'_> {
    /// Lists the `subjects` at which the formula has the wrong `value`; without them it is closed.
    /// It is `on_path` if only conjuncts, conclusions and universal bodies lead to it.
    fn part(
        &mut self,
        formula: FormulaId,
        value: bool,
        subjects: Option<&FixedBitSet>,
        on_path: bool,
    ) -> Result<(), Stop> {
        let mut wrong = self.columns.having(formula, value)?;
        self.budget.spend(10 + wrong.len() / 256)?;
        if let Some(subjects) = subjects {
            wrong.intersect_with(subjects);
        }
        if !wrong.is_clear() {
            let length = self.path.len();
            self.path.extend(on_path.then_some(formula));
            self.inside(formula, value, subjects.map(|_| &wrong), on_path)?;
            self.path.truncate(length);
        }
        Ok(())
    }

    fn inside(
        &mut self,
        formula: FormulaId,
        value: bool,
        subjects: Option<&FixedBitSet>,
        on_path: bool,
    ) -> Result<(), Stop> {
        let formulas = self.columns.formulas;
        let node = &formulas[formula];
        let mut quantified = node.parts().filter(|&part| formulas.has_quantifier(part));
        let sole_quantified = quantified.next().filter(|_| quantified.next().is_none());
        match (node, value, subjects, sole_quantified) {
            (&Node::Not(inner), ..) => self.part(inner, !value, subjects, false),
            (Node::And(parts), false, ..) | (Node::Or(parts), true, ..) => {
                (parts.iter()).try_for_each(|&part| self.part(part, value, subjects, on_path))
            }
            (&Node::Implies(_, conclusion), false, ..) => {
                self.part(conclusion, false, subjects, on_path)
            }
            (Node::And(_) | Node::Or(_), _, Some(_), Some(part)) => {
                self.part(part, value, subjects, false)
            }
            (&Node::Forall(var, body), false, ..) | (&Node::Exists(var, body), true, ..) => {
                match subjects {
                    _ if !formulas.is_free(var, body) => self.part(body, value, subjects, on_path),
                    None => {
                        let all = self.columns.space.constant(true);
                        self.part(body, value, Some(&all), on_path)
                    }
                    Some(subjects) if formulas.is_binary(body) => {
                        self.pairs(var, body, value, subjects, on_path)
                    }
                    Some(subjects) => self.singles(subjects),
                }
            }
            (_, _, Some(subjects), _) => self.singles(subjects),
            (_, _, None, _) => {
                let positions = match value {
                    false => blame(&mut self.columns, formula)?,
                    true => Vec::new(),
                };
                self.places().push(positions.into());
                Ok(())
            }
        }
    }

    fn places(&mut self) -> &mut Vec<Place> {
        let known = self.found.get_index_of(&self.path);
        let index = known.unwrap_or_else(|| self.found.insert_full(self.path.clone(), vec![]).0);
        &mut self.found[index]
    }

    fn singles(&mut self, subjects: &FixedBitSet) -> Result<(), Stop> {
        let count = subjects.count_ones(..);
        self.budget.reserve((count * size_of::<Place>()) as u64)?;
        let places = subjects
            .ones()
            .map(|subject| smallvec![subject as Position]);
        self.places().extend(places);
        self.budget.spend(count)
    }

    fn pairs(
        &mut self,
        inner: Var,
        body: FormulaId,
        value: bool,
        subjects: &FixedBitSet,
        on_path: bool,
    ) -> Result<(), Stop> {
        let everywhere = self.columns.space.constant(true);
        let mut listed = subjects.clone();
        let partners = self.partners(inner, &everywhere, body, value)?;
        for subject in subjects.ones() {
            let partner = partners[subject] as usize;
            listed.insert(partner);
            self.pair([subject, partner], inner, on_path.then_some(body))?;
        }
        let partners = self.partners(inner.other(), subjects, body, value)?;
        for other in listed.zeroes() {
            if subjects.contains(partners[other] as usize) {
                let pair = [partners[other] as usize, other];
                self.pair(pair, inner, on_path.then_some(body))?;
            }
        }
        Ok(())
    }

    /// By position, a choice of `witness` that gives the body this value, or else `u32::MAX`.
    fn partners(
        &mut self,
        witness: Var,
        candidates: &FixedBitSet,
        body: FormulaId,
        value: bool,
    ) -> Result<Vec<u32>, Stop> {
        let (matrix, unary) = self.columns.matrix(witness, body, value)?;
        let (space, budget) = (self.columns.space, self.budget);
        let witnesses = Witnesses {
            space,
            budget,
            unary: &unary,
        };
        space.recording_witnesses(|| witnesses.subjects(&matrix, candidates))
    }

    /// Lists the pair under the part of the body that is false for it.
    fn pair(&mut self, pair: [usize; 2], inner: Var, body: Option<FormulaId>) -> Result<(), Stop> {
        let mut assignment = pair;
        assignment.rotate_left(usize::from(inner == Var::X));
        let (length, mut next) = (self.path.len(), body);
        while let Some(formula) = next.take() {
            self.path.push(formula);
            match &self.columns.formulas[formula] {
                &Node::Implies(_, conclusion) => next = Some(conclusion),
                Node::And(parts) => {
                    for &part in parts {
                        if next.is_none() && !self.holds(part, assignment)? {
                            next = Some(part);
                        }
                    }
                }
                _ => {}
            }
        }
        let mut place = Place::from_buf(pair.map(|position| position as Position));
        place.dedup();
        self.places().push(place);
        self.path.truncate(length);
        self.budget.spend(10)
    }

    fn holds(&mut self, formula: FormulaId, at: [usize; 2]) -> Result<bool, Stop> {
        self.budget.spend(2)?;
        let formulas = self.columns.formulas;
        if !formulas.is_binary(formula) {
            let position = at[usize::from(formulas.is_free(Var::Y, formula))];
            return Ok(self.columns.of(formula)?.contains(position));
        }
        let from = |var: Var| (at[var as usize], at[var.other() as usize]);
        Ok(match formulas[formula] {
            Node::Equal => at[0] == at[1],
            Node::SameValue => self.word.data[at[0]] == self.word.data[at[1]],
            Node::Far => at[0].abs_diff(at[1]) > 1,
            Node::Successor(var) => from(var).0 + 1 == from(var).1,
            Node::Before(var) => from(var).0 < from(var).1,
            Node::ClassNext(var) => self.columns.space.class_next(from(var).0) == from(var).1,
            Node::Not(a) => !self.holds(a, at)?,
            Node::Implies(a, b) => !self.holds(a, at)? || self.holds(b, at)?,
            Node::Iff(a, b) => self.holds(a, at)? == self.holds(b, at)?,
            ref junction => {
                let is_and = matches!(junction, Node::And(_));
                for part in junction.parts() {
                    if self.holds(part, at)? != is_and {
                        return Ok(!is_and);
                    }
                }
                is_and
            }
        })
    }
}
