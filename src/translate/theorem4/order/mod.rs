//! Quantifiers as looks: the translation of `<` and the class successor, which the paper lacks.
//!
//! A quantifier's body is evaluated for each way that its witness can lie, and covered by terms
//! `α ∧ look(β)`. Where it can, a statement looks only to the left, since the past needs no guess: `∀`
//! checks each pair from its later position, and `∃` records a debt.

mod looks;
mod statements;
mod terms;

pub use statements::to_messages;
use terms::{Reach, Term, Ways};

use super::builder::Builder;
use super::matrix::{Cases, Matrices, Relation};
use crate::base::budget::Stop;
use crate::model::logic::{FormulaId, Quantifier, Var};
use crate::model::wda::Direction::{Left, Right};
use crate::model::wda::{Direction, Gate, Rule};

/// A quantifier's body, with the subject here and the witness there.
#[derive(Clone, Copy)]
pub struct Body {
    itself: Gate,
    left: Ways,
    right: Ways,
}

impl Body {
    pub fn new(
        builder: &mut Builder,
        matrices: &mut Matrices,
        witness: Var,
        formula: FormulaId,
    ) -> Result<Self, Stop> {
        let circuit = &mut builder.circuit;
        let mut ways = |direction: Direction| {
            let mut ways = [Gate::FALSE; 5];
            for (gate, relation) in ways.iter_mut().zip(Relation::on_side(direction)) {
                *gate = matrices.gate(circuit, formula, relation)?;
                if witness == Var::X {
                    *gate = circuit.swapped(*gate);
                }
            }
            Ok::<_, Stop>(ways)
        };
        let (left, right) = (ways(Left)?, ways(Right)?);
        let (left, right) = if witness == Var::X {
            (right, left)
        } else {
            (left, right)
        };
        let itself = matrices.gate(circuit, formula, Relation::Itself)?;
        Ok(Self {
            itself,
            left,
            right,
        })
    }

    fn negated_if(self, negate: bool) -> Self {
        let signed = |gate: Gate| gate.negated_if(negate);
        Self {
            itself: signed(self.itself),
            left: self.left.map(signed),
            right: self.right.map(signed),
        }
    }

    /// Whether far witnesses differ by more than their value.
    pub fn needs_order(&self) -> bool {
        let [_, _, linked, same, other] = self.right;
        linked != same || self.left[2..] != [same, same, other]
    }
}

/// A matrix that only asks about other positions of the class, wherever they lie.
fn in_class(matrix: Gate, otherwise: Gate) -> Cases<Gate> {
    let by_value = [otherwise, matrix];
    Cases {
        itself: otherwise,
        next: by_value,
        previous: by_value,
        far: by_value,
    }
}

impl Builder<'_> {
    /// `∀x. guard → Qy. body`
    pub fn ordered(&mut self, guard: Gate, quantifier: Quantifier, body: Body) -> Result<(), Stop> {
        self.rule(Rule::Order);
        match quantifier {
            Quantifier::Forall => self.forbid_ordered(guard, body.negated_if(true)),
            Quantifier::Exists => self.require_ordered(guard, body),
        }
    }

    /// Where the body has a witness.
    fn witnessed(&mut self, body: Body) -> Result<Gate, Stop> {
        let mut found = vec![body.itself];
        for (direction, ways) in [(Left, body.left), (Right, body.right)] {
            for term in self.cover(ways, !body.itself, Gate::FALSE)? {
                found.push(self.term(direction, term));
            }
        }
        Ok(self.circuit.or(found))
    }

    fn forbid_ordered(&mut self, guard: Gate, bad: Body) -> Result<(), Stop> {
        self.always_implies(guard, !bad.itself);
        let ways: Ways = std::array::from_fn(|way| {
            let [left, right] = [bad.left, bad.right].map(|ways| self.and(guard, ways[way]));
            let from_the_right = self.circuit.swapped(right);
            self.or(left, from_the_right)
        });
        // What a class may not have in either order is a key or a denial, and needs no counters.
        let mut unordered = Gate::FALSE;
        let compares_values = ways[0] != ways[1] || ways[2..] != [ways[4]; 3];
        if compares_values && !self.looks.are_kept() {
            let ordered = self.circuit.and(Reach::InClass.select(ways));
            let mirrored = self.circuit.swapped(ordered);
            unordered = self.and(ordered, mirrored);
            self.for_all(Gate::TRUE, &in_class(!unordered, Gate::TRUE))?;
            self.rule(Rule::Order);
        }
        for term in self.cover(ways, Gate::TRUE, unordered)? {
            let broken = self.term(Left, term);
            self.always_implies(broken, Gate::FALSE);
        }
        Ok(())
    }

    fn require_ordered(&mut self, guard: Gate, body: Body) -> Result<(), Stop> {
        let needy = self.and(guard, !body.itself);
        let [left, right] =
            [body.left, body.right].map(|ways| self.cover(ways, needy, Gate::FALSE));
        let (left, right) = (left?, right?);
        let served: Vec<_> = left.iter().map(|&term| self.term(Left, term)).collect();
        let served = self.circuit.or(served);
        let unserved = self.and(needy, !served);
        let ways_on = right.iter().map(|&term| match term.is_contested {
            true => self.term(Right, term),
            false => {
                let need = self.and(unserved, term.alpha);
                self.owe(need, term);
                term.alpha
            }
        });
        let ways_on: Vec<_> = ways_on.collect();
        let way_on = self.circuit.or(ways_on);
        self.always_implies(unserved, way_on);
        let follows_class = |term: &Term| term.reach.follows_class();
        if !self.looks.are_kept()
            && !self.looks.is_lean
            && left.iter().chain(&right).any(follows_class)
        {
            self.relax(needy, body)?;
        }
        Ok(())
    }

    /// Says again that the witness is in the class, for the engines that ignore the order there.
    fn relax(&mut self, needy: Gate, body: Body) -> Result<(), Stop> {
        let mut anywhere = |reach: Reach| {
            (self.circuit).or(reach.select(body.left).chain(reach.select(body.right)))
        };
        let (own, foreign) = (anywhere(Reach::InClass), anywhere(Reach::Foreign));
        match foreign {
            Gate::FALSE => self.there_is(needy, &in_class(own, Gate::FALSE)),
            _ => Ok(()),
        }
    }
}
