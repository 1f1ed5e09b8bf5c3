//! SAT solvers that can be cancelled, behind one trait, and circuits as clauses for them.

mod batsat;
mod encoder;
mod one_shot;
mod propagator;
mod tseitin;
mod varisat;
mod writer;

pub use self::batsat::Batsat;
pub use self::encoder::Encoder;
pub use self::one_shot::OneShot;
pub use self::propagator::{ClauseId, Propagator};
pub use self::tseitin::Tseitin;
pub use self::varisat::Varisat;
pub use self::writer::{ClauseWriter, Cnf, constant};
use super::circuit::{BitId, Place};
use crate::base::budget::Stop;

/// A variable or its negation, numbered as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(i32);

impl Lit {
    pub fn from_dimacs(number: i32) -> Self {
        debug_assert!(number != 0 && number != i32::MIN);
        Self(number)
    }

    pub fn to_dimacs(self) -> i32 {
        self.0
    }

    /// The variable's index, from 0.
    pub fn variable(self) -> usize {
        self.0.unsigned_abs() as usize - 1
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    /// This literal if `value`, and otherwise its negation.
    pub fn with_value(self, value: bool) -> Self {
        if value { self } else { !self }
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// Something that takes clauses. Variables are numbered 1, 2, … in the order they are made.
pub trait Clauses {
    fn fresh(&mut self) -> Lit;
    fn add(&mut self, clause: &[Lit]);

    /// A variable for this input of a circuit.
    fn fresh_input(&mut self, _: BitId, _: Place) -> Lit {
        self.fresh()
    }

    /// A variable whose value follows from earlier ones by propagation.
    fn fresh_defined(&mut self) -> Lit {
        self.fresh()
    }

    /// Requires that at most one literal holds. Many are laid out in a grid, of which one row and
    /// one column may be used.
    fn at_most_one(&mut self, lits: &[Lit]) {
        const LARGEST_PAIRWISE_GROUP: usize = 6;
        if lits.len() <= LARGEST_PAIRWISE_GROUP {
            for (index, &a) in lits.iter().enumerate() {
                lits[..index].iter().for_each(|&b| self.add(&[!a, !b]));
            }
            return;
        }
        let width = lits.len().isqrt();
        let [columns, rows] = [width, lits.len().div_ceil(width)]
            .map(|count| Vec::from_iter((0..count).map(|_| self.fresh())));
        for (index, &lit) in lits.iter().enumerate() {
            self.add(&[!lit, columns[index % width]]);
            self.add(&[!lit, rows[index / width]]);
        }
        self.at_most_one(&columns);
        self.at_most_one(&rows);
    }
}

/// An incremental solver.
pub trait Solver: Clauses {
    /// Whether the clauses and the assumptions can hold together.
    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Stop>;

    /// The literal's value in the model that the last call found.
    fn value(&self, lit: Lit) -> bool;

    /// Assumptions that the last refutation used. Only a hint, until a second call confirms it.
    fn core(&self) -> Vec<Lit>;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::Budget;

    fn pigeons(solver: &mut impl Solver, holes: usize) {
        let sits: Vec<Vec<Lit>> = (0..=holes)
            .map(|_| (0..holes).map(|_| solver.fresh()).collect())
            .collect();
        for (pigeon, row) in sits.iter().enumerate() {
            solver.add(row);
            for other in &sits[..pigeon] {
                for (&mine, &theirs) in row.iter().zip(other) {
                    solver.add(&[!mine, !theirs]);
                }
            }
        }
    }

    fn behaves<S: Solver>(new: impl Fn(&Budget) -> S) {
        let mut solver = new(&Budget::unlimited());
        let (a, b, c) = (solver.fresh(), solver.fresh(), solver.fresh());
        solver.add(&[!a, b]);
        assert_eq!(solver.solve(&[a]), Ok(true));
        assert!(solver.value(b) && !solver.value(!a));
        assert_eq!(solver.solve(&[c, a, !b]), Ok(false));
        let mut core = solver.core();
        core.sort();
        assert_eq!(core, [!b, a]);

        let mut solver = new(&Budget::unlimited().with_work_limit(100_000));
        pigeons(&mut solver, 12);
        assert_eq!(solver.solve(&[]), Err(Stop::Work));
        assert_eq!(solver.solve(&[]), Err(Stop::Work));
    }

    #[test]
    fn varisat_logs_its_progress_without_an_overflow() {
        log::set_max_level(log::LevelFilter::Info);
        let mut solver = Varisat::new(&Budget::unlimited());
        for _ in 0..500 {
            let unit = solver.fresh();
            solver.add(&[unit]);
            assert_eq!(solver.solve(&[]), Ok(true));
        }
        pigeons(&mut solver, 8);
        assert_eq!(solver.solve(&[]), Ok(false));
    }

    #[test]
    fn both_solvers_answer_and_stop() {
        behaves(Varisat::new);
        behaves(Batsat::new);
    }
}
