//! One quantifier: which subjects have a witness that satisfies a matrix?
//!
//! The subject itself and its neighbours, in the word and in the class, are tried a column at a time.
//! For far witnesses, subjects and witnesses are divided until the matrix is constant on each pair
//! of groups. That is near-linear unless the matrix tells very many kinds of position apart on both sides.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matrix::{Fact, Gate, Matrix, Role, Signal};
use super::space::{Operation, Reach, Space};
use crate::base::budget::{Budget, Stop};

/// Disjuncts may share parts, so opening them to any depth could take exponential time.
const NESTED_DISJUNCTIONS: usize = 3;
const WORK_PER_GATE: usize = 4;

pub struct Witnesses<'a, S: Space> {
    pub space: &'a S,
    pub budget: &'a Budget,
    /// The columns of the matrix's unary formulas.
    pub unary: &'a [Rc<S::Column>],
}

impl<S: Space> Witnesses<'_, S> {
    /// The subjects that have a witness among the `candidates`.
    pub fn subjects(&self, matrix: &Matrix, candidates: &S::Column) -> Result<S::Column, Stop> {
        let mut found = self.space.constant(false);
        for offset in -1..=1 {
            let near = self.placed(matrix, offset, (offset == 0).then_some(true))?;
            self.mark_near(&near, offset, candidates, &mut found)?;
        }
        let skips = (matrix.facts()).any(|fact| matches!(fact, Fact::ClassNeighbour(_)));
        for side in [-1, 1].into_iter().filter(|_| skips) {
            let linked = |fact| (fact == Fact::ClassNeighbour(side)).then_some(true);
            let linked = self.placed(&self.given(matrix, linked)?, 2 * side, Some(true))?;
            self.mark_near(&linked, 2 * side, candidates, &mut found)?;
        }
        let (left, right) = (
            self.placed(matrix, -2, None)?,
            self.placed(matrix, 2, None)?,
        );
        if left == right {
            self.far(&left, (true, true, skips), candidates, &mut found)?;
        } else {
            self.far(&left, (true, false, skips), candidates, &mut found)?;
            self.far(&right, (false, true, skips), candidates, &mut found)?;
        }
        Ok(found)
    }

    /// Adds the subjects whose neighbour at this offset is a witness. At ±2 that is the neighbour in
    /// the class, unless it is adjacent.
    fn mark_near(
        &self,
        matrix: &Matrix,
        offset: i8,
        candidates: &S::Column,
        found: &mut S::Column,
    ) -> Result<(), Stop> {
        if matrix.output == Signal::Const(false) {
            return Ok(());
        }
        let (space, mut subjects) = (self.space, self.near(matrix, offset)?);
        space.combine(
            &mut subjects,
            Operation::And,
            &*self.seen_from(offset, candidates)?,
        )?;
        if offset.abs() == 2 {
            space.combine(&mut subjects, Operation::AndNot, &self.same_as(offset)?)?;
        }
        space.mark_neighboured(&subjects, offset, found)
    }

    /// The subjects whose neighbour on this side has their value.
    fn same_as(&self, side: i8) -> Result<S::Column, Stop> {
        match side > 0 {
            true => self.space.same_as_next(),
            false => self.space.after(&self.space.same_as_next()?),
        }
    }

    /// An adjacent witness is a class neighbour if it has the subject's value, and so that stays open.
    fn placed(&self, matrix: &Matrix, offset: i8, same: Option<bool>) -> Result<Matrix, Stop> {
        self.given(matrix, |fact| match fact {
            Fact::Offset(from, to) => Some((from..=to).contains(&offset)),
            Fact::SameValue => same,
            Fact::ClassNeighbour(side) => (side != offset).then_some(false),
            Fact::Unary(..) => None,
        })
    }

    fn given(
        &self,
        matrix: &Matrix,
        known: impl FnMut(Fact) -> Option<bool>,
    ) -> Result<Matrix, Stop> {
        self.budget.spend(WORK_PER_GATE * matrix.gates.len())?;
        Ok(matrix.given(known))
    }

    /// The subjects whose neighbour at this offset is in the column.
    fn seen_from<'c>(&self, offset: i8, column: &'c S::Column) -> Result<Cow<'c, S::Column>, Stop> {
        Ok(match offset {
            0 => Cow::Borrowed(column),
            1 => Cow::Owned(self.space.before(column)?),
            -1 => Cow::Owned(self.space.after(column)?),
            _ => Cow::Owned(self.space.linked(offset.signum(), column)?),
        })
    }

    /// The value of the matrix at each subject that has a neighbour at this offset.
    fn near(&self, matrix: &Matrix, offset: i8) -> Result<S::Column, Stop> {
        let space = self.space;
        let output = match matrix.output {
            Signal::Const(value) => return Ok(space.constant(value)),
            Signal::Wire(wire) => wire,
        };
        let mut readers = vec![0usize; matrix.gates.len()];
        for input in matrix.gates.iter().flat_map(Gate::inputs) {
            readers[input.gate] += 1;
        }
        let mut values: Vec<Option<Cow<S::Column>>> = Vec::with_capacity(readers.len());
        for gate in &matrix.gates {
            let value = match *gate {
                Gate::Fact(Fact::Unary(Role::Subject, i)) => Cow::Borrowed(&*self.unary[i]),
                Gate::Fact(Fact::Unary(Role::Witness, i)) => {
                    self.seen_from(offset, &self.unary[i])?
                }
                Gate::Fact(_) => Cow::Owned(self.same_as(offset)?),
                Gate::And(_) => Cow::Owned(space.constant(true)),
                Gate::Xor([a, b]) => Cow::Owned(space.constant(a.positive != b.positive)),
            };
            values.push(Some(value));
            let (value, earlier) = values.split_last_mut().expect("one was just pushed");
            for input in gate.inputs() {
                let operation = match gate {
                    Gate::Xor(_) => Operation::Xor,
                    _ => Operation::keeping(input.positive),
                };
                if let (Some(value), Some(input)) = (&mut *value, &earlier[input.gate]) {
                    space.combine(value.to_mut(), operation, input)?;
                }
                readers[input.gate] -= 1;
                if readers[input.gate] == 0 {
                    earlier[input.gate] = None;
                }
            }
        }
        let value = values.swap_remove(output.gate);
        let mut value = value.expect("no gate reads the output").into_owned();
        if !output.positive {
            space.negate(&mut value);
        }
        Ok(value)
    }

    fn far(
        &self,
        matrix: &Matrix,
        (left, right, skips): (bool, bool, bool),
        candidates: &S::Column,
        found: &mut S::Column,
    ) -> Result<(), Stop> {
        let cases: &[_] = match skips || matrix.facts().any(|fact| fact == Fact::SameValue) {
            true => &[Some(false), Some(true)],
            false => &[None],
        };
        for &same_value in cases {
            let reach = Reach {
                left,
                right,
                same_value,
                skips_class_neighbour: skips && same_value == Some(true),
            };
            let matrix = self.placed(matrix, 2, same_value)?;
            if matrix.output != Signal::Const(false) {
                let pair = [self.space.constant(true), candidates.clone()];
                self.narrow(&matrix, pair, reach, NESTED_DISJUNCTIONS, found)?;
            }
        }
        Ok(())
    }

    /// Deals with required facts and with disjuncts a column at a time, before groups are formed.
    fn narrow(
        &self,
        matrix: &Matrix,
        mut pair: [S::Column; 2],
        reach: Reach,
        disjunctions: usize,
        found: &mut S::Column,
    ) -> Result<(), Stop> {
        let space = self.space;
        let mut required = FxHashMap::default();
        space.combine(&mut pair[0], Operation::AndNot, found)?;
        for (fact, value) in matrix.required() {
            let (role, index) = unary(fact);
            let operation = Operation::keeping(value);
            space.combine(&mut pair[role], operation, &self.unary[index])?;
            required.insert(index, value);
        }
        if pair.iter().any(|column| space.is_empty(column)) {
            return Ok(());
        }
        let matrix = self.given(matrix, |fact| required.get(&unary(fact).1).copied())?;
        let disjuncts = matrix.operands(false);
        if disjuncts.len() > 1 && disjunctions > 0 {
            for disjunct in disjuncts {
                let part = matrix.part(disjunct);
                self.narrow(&part, pair.clone(), reach, disjunctions - 1, found)?;
            }
        } else if let (Some(subjects), Some(witnesses)) =
            (space.group(&pair[0])?, space.group(&pair[1])?)
        {
            self.divide(&matrix, [&subjects, &witnesses], reach, found)?;
        }
        Ok(())
    }

    fn divide(
        &self,
        matrix: &Matrix,
        pair: [&S::Group; 2],
        reach: Reach,
        found: &mut S::Column,
    ) -> Result<(), Stop> {
        let space = self.space;
        let mut stop = None;
        let matrix = self.given(matrix, |fact| {
            let (role, index) = unary(fact);
            let side = stop.map_or_else(|| space.side(pair[role], &self.unary[index]), Err);
            side.inspect_err(|&error| stop = Some(error)).ok()?
        })?;
        stop.map_or(Ok(()), Err)?;
        let required = matrix.required().next();
        let Some(fact) = required.map(|r| r.0).or_else(|| matrix.facts().next()) else {
            return match matrix.output {
                Signal::Const(true) => space.mark_reached(pair[0], pair[1], reach, found),
                _ => Ok(()),
            };
        };
        let (role, index) = unary(fact);
        for inside in [true, false] {
            if required.is_some_and(|(_, value)| value != inside) {
                continue;
            }
            let Some(half) = space.filter(pair[role], &self.unary[index], inside)? else {
                continue;
            };
            if role == Role::Subject as usize {
                self.divide(&matrix, [&half, pair[1]], reach, found)?;
            } else if let Some(open) = space.filter(pair[0], found, false)? {
                self.divide(&matrix, [&open, &half], reach, found)?;
            }
        }
        Ok(())
    }
}

/// The place in a pair of subjects and witnesses that the fact speaks of, and its formula's index.
fn unary(fact: Fact) -> (usize, usize) {
    match fact {
        Fact::Unary(role, index) => (role as usize, index),
        _ => unreachable!("the offset and the values are fixed by now"),
    }
}
