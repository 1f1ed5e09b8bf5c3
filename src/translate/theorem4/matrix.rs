//! A quantifier-free formula as a circuit, for each way that y can lie relative to x.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Formulas, Node, Var};
use crate::model::wda::{BitId, Circuit, Direction, Gate, Place};

/// Where y is, and whether it has x's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Itself,
    Next(bool),
    Previous(bool),
    /// Far, and not the neighbour in the class.
    FarRight(bool),
    FarLeft(bool),
    /// Far, and the neighbour in the class.
    LinkedRight,
    LinkedLeft,
}

impl Relation {
    /// The five ways to lie on one side.
    pub fn on_side(direction: Direction) -> [Self; 5] {
        use Relation::*;
        match direction {
            Direction::Left => [
                Previous(true),
                Previous(false),
                LinkedLeft,
                FarLeft(true),
                FarLeft(false),
            ],
            Direction::Right => [
                Next(true),
                Next(false),
                LinkedRight,
                FarRight(true),
                FarRight(false),
            ],
        }
    }
}

/// An index into the pairs of [`Cases`].
pub const DIFFERENT: usize = 0;
pub const EQUAL: usize = 1;

/// Something for each of the seven ways that y can lie.
#[derive(Clone, Copy, Debug)]
pub struct Cases<T> {
    pub itself: T,
    pub next: [T; 2],
    pub previous: [T; 2],
    pub far: [T; 2],
}

impl<T: Copy> Cases<T> {
    pub fn map<U>(&self, mut map: impl FnMut(T) -> U) -> Cases<U> {
        Cases {
            itself: map(self.itself),
            next: self.next.map(&mut map),
            previous: self.previous.map(&mut map),
            far: self.far.map(&mut map),
        }
    }
}

pub struct Matrices<'a> {
    formulas: &'a Formulas,
    budget: &'a Budget,
    known: FxHashMap<(FormulaId, Relation), Gate>,
}

impl<'a> Matrices<'a> {
    pub fn new(formulas: &'a Formulas, budget: &'a Budget) -> Self {
        Self {
            formulas,
            budget,
            known: FxHashMap::default(),
        }
    }

    /// The seven cases, with a far y taken to lie to the right.
    pub fn cases(&mut self, circuit: &mut Circuit, matrix: FormulaId) -> Result<Cases<Gate>, Stop> {
        Ok(Cases {
            itself: self.gate(circuit, matrix, Relation::Itself)?,
            next: self.both_values(circuit, matrix, Relation::Next)?,
            previous: self.both_values(circuit, matrix, Relation::Previous)?,
            far: self.both_values(circuit, matrix, Relation::FarRight)?,
        })
    }

    /// Says where a quantified formula holds.
    pub fn define(&mut self, formula: FormulaId, holds: Gate) {
        self.known.insert((formula, Relation::Itself), holds);
    }

    fn both_values(
        &mut self,
        circuit: &mut Circuit,
        matrix: FormulaId,
        place: fn(bool) -> Relation,
    ) -> Result<[Gate; 2], Stop> {
        let different = self.gate(circuit, matrix, place(false))?;
        Ok([different, self.gate(circuit, matrix, place(true))?])
    }

    /// The formula with x here, and y there unless it is x itself.
    pub fn gate(
        &mut self,
        circuit: &mut Circuit,
        formula: FormulaId,
        relation: Relation,
    ) -> Result<Gate, Stop> {
        use Relation::*;
        // A formula about one position is the same in most cases.
        let relation = match relation {
            _ if !self.formulas.is_free(Var::Y, formula) => Itself,
            Itself => Itself,
            _ if !self.formulas.is_binary(formula) => Next(false),
            _ => relation,
        };
        let place = |var| match (var, relation) {
            (Var::X, _) | (_, Itself) => Place::Here,
            _ => Place::There,
        };
        let holds = match self.formulas[formula] {
            Node::Predicate(predicate, var) => {
                return Ok(circuit.input(BitId::of(predicate), place(var)));
            }
            Node::First(var) => return Ok(circuit.input(BitId::FIRST, place(var))),
            Node::Last(var) => return Ok(circuit.input(BitId::LAST, place(var))),
            Node::Const(value) => value,
            Node::Equal => relation == Itself,
            Node::SameValue => !matches!(
                relation,
                Next(false) | Previous(false) | FarRight(false) | FarLeft(false)
            ),
            Node::Successor(Var::X) => matches!(relation, Next(_)),
            Node::Successor(Var::Y) => matches!(relation, Previous(_)),
            Node::Before(Var::X) => matches!(relation, Next(_) | FarRight(_) | LinkedRight),
            Node::Before(Var::Y) => matches!(relation, Previous(_) | FarLeft(_) | LinkedLeft),
            Node::ClassNext(Var::X) => matches!(relation, Next(true) | LinkedRight),
            Node::ClassNext(Var::Y) => matches!(relation, Previous(true) | LinkedLeft),
            Node::Far => !matches!(relation, Itself | Next(_) | Previous(_)),
            _ => return self.connective(circuit, formula, relation),
        };
        Ok(Gate::constant(holds))
    }

    fn connective(
        &mut self,
        circuit: &mut Circuit,
        formula: FormulaId,
        relation: Relation,
    ) -> Result<Gate, Stop> {
        if let Some(&known) = self.known.get(&(formula, relation)) {
            return Ok(known);
        }
        let node = &self.formulas[formula];
        if let Node::Exists(..) | Node::Forall(..) = node {
            let there = circuit.swapped(self.known[&(formula, Relation::Itself)]);
            return Ok(self.keep(formula, relation, there));
        }
        let mut parts = Vec::new();
        for part in node.parts() {
            self.budget.spend(10)?;
            let gate = self.gate(circuit, part, relation)?;
            match (node, gate) {
                (Node::And(_), Gate::FALSE) | (Node::Or(_), Gate::TRUE) => {
                    return Ok(self.keep(formula, relation, gate));
                }
                (Node::Implies(..), Gate::FALSE) if parts.is_empty() => {
                    return Ok(self.keep(formula, relation, !gate));
                }
                _ => parts.push(gate),
            }
        }
        let gate = match node {
            Node::Not(_) => !parts[0],
            Node::And(_) => circuit.and(parts),
            Node::Or(_) => circuit.or(parts),
            Node::Implies(..) => circuit.implies(parts[0], parts[1]),
            Node::Iff(..) => circuit.iff(parts[0], parts[1]),
            _ => unreachable!("atoms and quantifiers were dealt with"),
        };
        Ok(self.keep(formula, relation, gate))
    }

    fn keep(&mut self, formula: FormulaId, relation: Relation, gate: Gate) -> Gate {
        self.known.insert((formula, relation), gate);
        gate
    }
}
