//! The set of positions at which a formula with at most one free variable holds, bottom up.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matrix::Matrix;
use super::space::{Operation, Space};
use super::witnesses::Witnesses;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Formulas, Node, Var};

type Unary<S> = Vec<Rc<<S as Space>::Column>>;

const CACHE_BYTES: usize = 32 << 20;
const FEWEST_CACHED: usize = 256;
const BYTES_PER_ENTRY: usize = 128;

pub struct Columns<'a, S: Space> {
    pub space: &'a S,
    pub formulas: &'a Formulas,
    budget: &'a Budget,
    cache: FxHashMap<FormulaId, Rc<S::Column>>,
    capacity: usize,
}

impl<'a, S: Space> Columns<'a, S> {
    pub fn new(space: &'a S, formulas: &'a Formulas, budget: &'a Budget) -> Self {
        Self {
            space,
            formulas,
            budget,
            cache: FxHashMap::default(),
            capacity: FEWEST_CACHED.max(CACHE_BYTES / (space.column_bytes() + BYTES_PER_ENTRY)),
        }
    }

    /// Where the formula holds. For a closed formula that is everywhere or nowhere.
    pub fn of(&mut self, formula: FormulaId) -> Result<Rc<S::Column>, Stop> {
        if let Some(column) = self.cache.get(&formula) {
            return Ok(column.clone());
        }
        self.budget.spend(8 + self.space.column_bytes() / 256)?;
        let column = Rc::new(self.compute(formula)?);
        if self.cache.len() >= self.capacity {
            self.cache.clear();
        }
        self.cache.insert(formula, column.clone());
        Ok(column)
    }

    /// Where the formula has this value.
    pub fn having(&mut self, formula: FormulaId, value: bool) -> Result<S::Column, Stop> {
        let column = S::Column::clone(&*self.of(formula)?);
        Ok(self.signed(column, value))
    }

    /// Where `body` has this value for some choice of `witness` among the candidates.
    pub fn witnessed(
        &mut self,
        witness: Var,
        candidates: &S::Column,
        body: FormulaId,
        value: bool,
    ) -> Result<S::Column, Stop> {
        let (matrix, unary) = self.matrix(witness, body, value)?;
        let witnesses = Witnesses {
            space: self.space,
            budget: self.budget,
            unary: &unary,
        };
        witnesses.subjects(&matrix, candidates)
    }

    /// The matrix of `body` having this value, and the columns of its unary formulas.
    pub fn matrix(
        &mut self,
        witness: Var,
        body: FormulaId,
        value: bool,
    ) -> Result<(Matrix, Unary<S>), Stop> {
        let (matrix, unary) = Matrix::of(self.formulas, body, value, witness);
        let unary = unary.into_iter().map(|formula| self.of(formula));
        Ok((matrix, unary.collect::<Result<_, _>>()?))
    }

    fn signed(&self, mut column: S::Column, positive: bool) -> S::Column {
        if !positive {
            self.space.negate(&mut column);
        }
        column
    }

    fn compute(&mut self, formula: FormulaId) -> Result<S::Column, Stop> {
        let space = self.space;
        match self.formulas[formula] {
            Node::Const(value) => Ok(space.constant(value)),
            Node::Predicate(predicate, _) => Ok(space.predicate(predicate)),
            Node::First(_) => Ok(space.singleton(0)),
            Node::Last(_) => Ok(space.last()),
            Node::Not(a) => self.having(a, false),
            Node::And(ref parts) => self.junction(parts, true),
            Node::Or(ref parts) => self.junction(parts, false),
            Node::Implies(a, b) => {
                let mut broken = self.having(a, true)?;
                if !space.is_empty(&broken) {
                    space.combine(&mut broken, Operation::AndNot, &*self.of(b)?)?;
                }
                Ok(self.signed(broken, false))
            }
            Node::Iff(a, b) => {
                let mut column = self.having(a, false)?;
                space.combine(&mut column, Operation::Xor, &*self.of(b)?)?;
                Ok(column)
            }
            Node::Exists(var, body) => self.quantifier(var, body, true),
            Node::Forall(var, body) => self.quantifier(var, body, false),
            Node::Scan(ref scan) => {
                let parts = scan.parts.iter().map(|&part| self.of(part));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                space.scan(scan, &Vec::from_iter(parts.iter().map(Rc::as_ref)))
            }
            _ => unreachable!("a relation has two free variables"),
        }
    }

    fn junction(&mut self, parts: &[FormulaId], conjunction: bool) -> Result<S::Column, Stop> {
        let operation = Operation::keeping(conjunction);
        let mut undecided = self.space.constant(true);
        for &part in parts {
            let part = self.of(part)?;
            self.space.combine(&mut undecided, operation, &part)?;
            if self.space.is_empty(&undecided) {
                break;
            }
        }
        Ok(self.signed(undecided, conjunction))
    }

    fn quantifier(&mut self, var: Var, body: FormulaId, exists: bool) -> Result<S::Column, Stop> {
        let space = self.space;
        let decided = if self.formulas.is_binary(body) {
            self.witnessed(var, &space.constant(true), body, exists)?
        } else if self.formulas.is_free(var, body) {
            space.constant(!space.is_empty(&self.having(body, exists)?))
        } else {
            self.having(body, exists)?
        };
        Ok(self.signed(decided, exists))
    }
}
