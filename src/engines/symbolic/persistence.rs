//! Literals that every infinite run makes true in the end, and then for good.
//!
//! Each "eventually always" leaves one. The other methods would try every order in which they can
//! settle. After Claessen and Sörensson's stabilizing constraints, but by unit propagation alone.

use crate::base::budget::{Budget, Stop};
use crate::base::sat::{Encoder, Lit, Propagator};
use crate::model::wda::{BitId, Gate, Place};
use crate::proof::induction::{Lemma, Reason, System, gates_of};

/// A bit or its negation, here and there.
#[derive(Clone, Copy)]
struct Literal {
    gate: Gate,
    here: Lit,
    there: Lit,
}

pub struct Persistence {
    system: System,
    pair: Propagator,
    goals: Vec<Lit>,
    first: Lit,
    /// Those that are not constant.
    literals: Vec<Literal>,
    /// Those that no step undoes, and that have not been tried.
    monotone: Vec<Literal>,
    invariants: Vec<Lemma>,
    transients: Vec<Lemma>,
}

fn is_impossible(pair: &mut Propagator, assumptions: &[Lit]) -> bool {
    let mark = pair.mark();
    let is_possible = assumptions.iter().all(|&lit| pair.assume(lit));
    pair.undo(mark);
    !is_possible
}

impl Persistence {
    pub fn new(mut system: System, budget: &Budget) -> Result<Self, Stop> {
        let mut encoder = Encoder::over(Propagator::default(), budget);
        let mut literals = Vec::new();
        for bit in (0..system.width as u32).map(BitId) {
            let gates = [Place::Here, Place::There].map(|place| system.circuit.input(bit, place));
            let lits = encoder.literals(&system.circuit, &gates)?;
            literals.extend([true, false].map(|value| Literal {
                gate: gates[0].negated_if(!value),
                here: lits[0].with_value(value),
                there: lits[1].with_value(value),
            }));
        }
        for demand in system.pair(budget)? {
            encoder.require(&system.circuit, None, demand.gate)?;
        }
        let goals = encoder.literals(&system.circuit, &gates_of(&system.goals))?;
        let first = encoder.literal(&system.circuit, system.first)?;
        let mut pair = std::mem::take(encoder.solver());
        literals.retain(|literal| pair.conflict().is_none() && pair.value(literal.here).is_none());
        let mut monotone = Vec::new();
        for &literal in &literals {
            if is_impossible(&mut pair, &[literal.here, !literal.there]) {
                monotone.push(literal);
            }
            budget.spend(1 + pair.take_work())?;
        }
        Ok(Self {
            system,
            pair,
            goals,
            first,
            literals,
            monotone,
            invariants: Vec::new(),
            transients: Vec::new(),
        })
    }

    /// Asks whether a run can meet its goals while one more literal stays false. `false` if none is left.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let Some(awaited) = self.monotone.pop() else {
            return Ok(false);
        };
        let waits = [!awaited.here, !awaited.there];
        let waiting = self.implied(waits);
        let at_first = self.implied(waiting.iter().map(|one| one.here).chain([self.first]));
        let (mark, pair) = (self.pair.mark(), &mut self.pair);
        let mut can_wait = waits.iter().all(|&lit| pair.assume(lit));
        // What a run owes at first, and cannot get rid of while it waits.
        let mut debts = Vec::new();
        for debt in at_first {
            let is_open = can_wait && pair.value(debt.here).is_none();
            if is_open && is_impossible(pair, &[debt.here, !debt.there]) {
                debts.push(debt.gate);
                can_wait = pair.assume(debt.here);
            }
        }
        let mut goals = self.goals.iter();
        let missed = goals.position(|&goal| !can_wait || pair.value(goal) == Some(false));
        pair.undo(mark);
        if let Some(goal) = missed {
            let circuit = &mut self.system.circuit;
            let waiting = circuit.and(waiting.iter().map(|one| one.gate));
            self.invariants.extend(debts.into_iter().map(|debt| Lemma {
                reason: Reason::Unreachable,
                excluded: vec![circuit.and([!debt, waiting])],
            }));
            self.transients.push(Lemma {
                reason: Reason::Transient(self.system.goals[goal].item),
                excluded: vec![!awaited.gate],
            });
        }
        budget.spend(self.literals.len() + self.goals.len() + pair.take_work())?;
        Ok(true)
    }

    /// The literals here that follow; none if the assumptions clash.
    fn implied(&mut self, assumptions: impl IntoIterator<Item = Lit>) -> Vec<Literal> {
        let (mark, pair) = (self.pair.mark(), &mut self.pair);
        let is_possible = assumptions.into_iter().all(|lit| pair.assume(lit));
        let follows = |one: &&Literal| is_possible && pair.value(one.here) == Some(true);
        let implied = self.literals.iter().filter(follows).copied().collect();
        pair.undo(mark);
        implied
    }

    /// The system of the late positions, and the lemmas that lead to it, if there are any.
    pub fn into_tail(mut self) -> Option<(System, Vec<Lemma>)> {
        self.transients.first()?;
        let lemmas = [self.invariants, self.transients].concat();
        self.system.exclude(&lemmas);
        self.system.first = Gate::TRUE;
        Some((self.system, lemmas))
    }
}
