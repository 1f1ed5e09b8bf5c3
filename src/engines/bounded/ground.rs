//! Formulas written out over a fixed number of positions, as a circuit without quantifiers.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Formulas, Node, PredicateId, Var};
use crate::model::wda::{BitId, Circuit, Gate, Place};

const WORK_PER_VISIT: usize = 4;
const MOST_INSTANCES: usize = 1 << 23;

/// A fact about a word, whose positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Holds(PredicateId, usize),
    /// The earlier position comes first.
    SameValue(usize, usize),
    /// The word reaches this position, which is not the first.
    Reaches(usize),
}

pub struct Grounding<'a, K> {
    pub circuit: Circuit,
    /// The circuit's inputs, by [`BitId`].
    pub atoms: IndexSet<Atom, FxBuildHasher>,
    formulas: &'a Formulas,
    length: usize,
    known: K,
    /// By formula and the positions of its free variables.
    instances: FxHashMap<(FormulaId, [u32; 2]), Gate>,
    budget: &'a Budget,
}

impl<'a, K: Fn(Atom) -> Option<bool>> Grounding<'a, K> {
    /// For words of at most `length` positions. Atoms that are `known` are folded in.
    pub fn new(formulas: &'a Formulas, length: usize, known: K, budget: &'a Budget) -> Self {
        Self {
            circuit: Circuit::default(),
            atoms: IndexSet::default(),
            formulas,
            length,
            known,
            instances: FxHashMap::default(),
            budget,
        }
    }

    /// The truth of a closed formula. Recursion is as deep as its nesting.
    pub fn sentence(&mut self, formula: FormulaId) -> Result<Gate, Stop> {
        if self.length > MOST_INSTANCES {
            return Err(Stop::TooLarge("the unrolled formula"));
        }
        self.at(formula, [0; 2])
    }

    fn atom(&mut self, atom: Atom) -> Gate {
        (self.known)(atom).map(Gate::constant).unwrap_or_else(|| {
            let bit = BitId(self.atoms.insert_full(atom).0 as u32);
            self.circuit.input(bit, Place::Here)
        })
    }

    fn reaches(&mut self, position: usize) -> Gate {
        match position == 0 || position >= self.length {
            true => Gate::constant(position == 0),
            false => self.atom(Atom::Reaches(position)),
        }
    }

    fn at(&mut self, formula: FormulaId, at: [usize; 2]) -> Result<Gate, Stop> {
        self.budget.spend(WORK_PER_VISIT)?;
        let of = |var: Var| at[var as usize];
        let (x, y) = (of(Var::X), of(Var::Y));
        Ok(match self.formulas[formula] {
            Node::Const(value) => Gate::constant(value),
            Node::Predicate(predicate, var) => self.atom(Atom::Holds(predicate, of(var))),
            Node::First(var) => Gate::constant(of(var) == 0),
            Node::Last(var) => !self.reaches(of(var) + 1),
            Node::Equal => Gate::constant(x == y),
            Node::SameValue if x == y => Gate::TRUE,
            Node::SameValue => self.atom(Atom::SameValue(x.min(y), x.max(y))),
            Node::Successor(var) => Gate::constant(of(var) + 1 == of(var.other())),
            Node::Before(var) => Gate::constant(of(var) < of(var.other())),
            Node::ClassNext(var) if of(var) >= of(var.other()) => Gate::FALSE,
            Node::Far => Gate::constant(x.abs_diff(y) > 1),
            Node::Not(part) => !self.at(part, at)?,
            _ => self.remembered(formula, at)?,
        })
    }

    fn remembered(&mut self, formula: FormulaId, at: [usize; 2]) -> Result<Gate, Stop> {
        let free = [Var::X, Var::Y].map(|var| match self.formulas.is_free(var, formula) {
            true => at[var as usize] as u32,
            false => 0,
        });
        if let Some(&gate) = self.instances.get(&(formula, free)) {
            return Ok(gate);
        }
        if self.instances.len() == MOST_INSTANCES {
            return Err(Stop::TooLarge("the unrolled formula"));
        }
        let gate = self.compound(formula, at)?;
        self.instances.insert((formula, free), gate);
        Ok(gate)
    }

    fn compound(&mut self, formula: FormulaId, at: [usize; 2]) -> Result<Gate, Stop> {
        let node = &self.formulas[formula];
        // A disjunction is the negated conjunction of its negated parts.
        let dual = matches!(node, Node::Or(_) | Node::Exists(..));
        match *node {
            Node::Implies(a, b) => match self.at(a, at)? {
                Gate::FALSE => Ok(Gate::TRUE),
                premise => self.at(b, at).map(|b| self.circuit.implies(premise, b)),
            },
            Node::ClassNext(var) => {
                let (from, to) = (at[var as usize], at[var.other() as usize]);
                self.all(to - from, |this, index| {
                    this.budget.spend(WORK_PER_VISIT)?;
                    let other = to - index;
                    Ok(this
                        .atom(Atom::SameValue(from, other))
                        .negated_if(other < to))
                })
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.at(a, at)?, self.at(b, at)?);
                Ok(self.circuit.iff(a, b))
            }
            Node::And(ref parts) | Node::Or(ref parts) => {
                let part = |this: &mut Self, i: usize| Ok(this.at(parts[i], at)?.negated_if(dual));
                Ok(self.all(parts.len(), part)?.negated_if(dual))
            }
            Node::Forall(var, body) | Node::Exists(var, body) => {
                let instance = |this: &mut Self, position| {
                    let mut at = at;
                    at[var as usize] = position;
                    let (reached, body) = (this.reaches(position), this.at(body, at)?);
                    Ok(this.circuit.implies(reached, body.negated_if(dual)))
                };
                Ok(self.all(self.length, instance)?.negated_if(dual))
            }
            _ => unreachable!("atoms and negations are not remembered"),
        }
    }

    fn all(
        &mut self,
        count: usize,
        part: impl Fn(&mut Self, usize) -> Result<Gate, Stop>,
    ) -> Result<Gate, Stop> {
        let mut parts = Vec::new();
        for index in 0..count {
            match part(self, index)? {
                Gate::FALSE => return Ok(Gate::FALSE),
                gate => parts.push(gate),
            }
        }
        Ok(self.circuit.and(parts))
    }
}
