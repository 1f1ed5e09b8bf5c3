//! Refutes a formula by its instances on a few positions, with no automaton.
//!
//! A far witness costs the automaton a dozen bits, and this engine one term. It adds a term only when
//! the solver's picture of the others lacks it (model-based quantifier instantiation). What takes
//! counting or induction is beyond it.

#[cfg(test)]
mod tests;

use super::{Argument, Attempt, Empty, Engine, Finding, Task};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{Gate, Logic};
use crate::base::sat::{Batsat, Solver};
use crate::model::logic::{Problem, Quantifier, ScottForm, Words, scott_normal_form};
use crate::proof::instances::{self, Atom, Instances, MOST_TERMS, Term};

/// Every position has neighbours, and few of them matter. So they count as deeper than witnesses, and
/// in a brief first try as much deeper. Each try has that depth, and its most terms.
const TRIES: [(usize, usize); 2] = [(16, 16), (2, MOST_TERMS)];

pub struct Instantiation;

impl Engine for Instantiation {
    fn search(&self, task: &Task, budget: &Budget) -> Attempt {
        refute(task.problem, budget)
    }
}

fn refute(problem: &Problem, budget: &Budget) -> Attempt {
    let form = &scott_normal_form(problem, budget)?;
    for (neighbour_depth, most_terms) in TRIES {
        if let Some(finding) = try_with(form, neighbour_depth, most_terms, budget)? {
            return Ok(Some(finding));
        }
    }
    Ok(None)
}

fn try_with(
    form: &ScottForm,
    neighbour_depth: usize,
    most_terms: usize,
    budget: &Budget,
) -> Attempt {
    let mut instances = Instances::new(form, Batsat::new(budget), budget)?;
    let (switches, mut terms, mut depths) = (instances.switches.clone(), Vec::new(), vec![0]);
    while instances.encoder.solver().solve(&switches)? {
        let lacking = shallowest_lacking(&mut instances, form, &depths, neighbour_depth, budget)?;
        let Some((depth, term)) = lacking.filter(|_| terms.len() < most_terms) else {
            return Ok(None);
        };
        instances.add(term)?;
        terms.push(term);
        depths.push(depth);
    }
    let core = instances.encoder.solver().core();
    let items = Vec::from_iter((0..switches.len()).filter(|&i| core.contains(&switches[i])));
    Ok(Some(Finding::Empty(Box::new(Empty {
        statements: instances::check(form, &items, &terms, None, budget)?,
        translated: None,
        items,
        argument: Argument::Instances(terms),
    }))))
}

/// A position that a word with the solver's terms must have, and that none of them is.
fn shallowest_lacking(
    instances: &mut Instances<Batsat>,
    form: &ScottForm,
    depths: &[usize],
    neighbour_depth: usize,
    budget: &Budget,
) -> Result<Option<(usize, Term)>, Stop> {
    let (all, mut lacking) = (0..instances.len, Vec::new());
    let mut none = |atoms: &mut dyn Iterator<Item = Atom>| {
        let gates = Vec::from_iter(atoms.map(|atom| instances.atom(atom)));
        !gates.into_iter().any(|gate| holds(instances, gate))
    };
    if form.problem.words == Words::Finite && none(&mut all.clone().map(Atom::Last)) {
        lacking.push((neighbour_depth, Term::Last));
    }
    for (of, depth) in depths.iter().enumerate() {
        let after = all.clone().map(|other| Atom::Successor(of, other));
        if none(&mut after.chain([Atom::Last(of)])) {
            lacking.push((depth + neighbour_depth, Term::Next(of)));
        }
        let before = all.clone().map(|other| Atom::Successor(other, of));
        if none(&mut before.chain([Atom::Equal(0, of)])) {
            lacking.push((depth + neighbour_depth, Term::Previous(of)));
        }
    }
    let mut best = lacking.into_iter().min_by_key(|&(depth, _)| depth);
    for (of, depth) in depths.iter().enumerate() {
        for (conjunct, claim) in form.conjuncts.iter().enumerate() {
            let is_better = best.is_none_or(|(least, _)| depth + 1 < least);
            if !is_better || claim.quantifier != Some(Quantifier::Exists) {
                continue;
            }
            budget.spend(20 * all.len())?;
            let mut ways = vec![!instances.gate(claim.guard, [of, of])?];
            for other in all.clone() {
                ways.push(instances.gate(claim.matrix, [of, other])?);
            }
            if !ways.into_iter().any(|way| holds(instances, way)) {
                best = Some((depth + 1, Term::Witness { conjunct, of }));
            }
        }
    }
    Ok(best)
}

/// In the solver's last model, which need not know the gate.
fn holds(instances: &Instances<Batsat>, gate: Gate) -> bool {
    let Instances {
        circuit, encoder, ..
    } = instances;
    let is_true_input =
        |&node: &Gate| matches!(circuit.logic(node), Logic::Input(..)) && encoder.holds(node);
    let inputs = circuit.cone([gate]).into_iter().filter(is_true_input);
    let true_ones = Vec::from_iter(inputs.map(|node| circuit.logic(node)));
    circuit.value(gate, |bit, place| {
        true_ones.contains(&&Logic::Input(bit, place))
    })
}
