//! The formula without quantifiers, for finite words up to a length.

use super::{application, predicate_symbol, respellings};
use crate::base::budget::{Budget, Stop};
use crate::engines::bounded::{Atom, Grounding};
use crate::model::logic::{Problem, Words};
use crate::model::wda::{Circuit, Gate, Logic};

const MOST_CONSTANTS: usize = 1 << 22;
const WORK_PER_LINE: usize = 30;
const LARGEST_PAIRWISE_ALPHABET: usize = 6;

pub fn script(problem: &Problem, length: usize, budget: &Budget) -> Result<String, Stop> {
    assert_eq!(problem.words, Words::Finite);
    if length.saturating_mul(problem.predicates.len()) > MOST_CONSTANTS {
        return Err(Stop::TooLarge("the unrolled formula"));
    }
    let mut grounding = Grounding::new(&problem.formulas, length, |_| None, budget);
    let statements = problem.statements.iter();
    let roots = statements.map(|statement| grounding.sentence(statement.formula));
    let roots = roots.collect::<Result<Vec<_>, _>>()?;

    let mut text = format!(
        "; sat if and only if the file has a model of at most {length} positions, which count from 1.\n\
         {}(set-logic QF_UF)\n(declare-sort Value 0)\n",
        respellings(problem)
    );
    for position in 1..=length {
        budget.spend(WORK_PER_LINE * problem.predicates.len())?;
        text += &declarations(problem, position);
    }
    let atoms = grounding.atoms.iter().map(|&atom| match atom {
        Atom::Holds(predicate, at) => {
            format!("{}@{}", predicate_symbol(problem, predicate), at + 1)
        }
        Atom::SameValue(a, b) => format!("(= value@{} value@{})", a + 1, b + 1),
        Atom::Reaches(at) => format!("reaches@{}", at + 1),
    });
    let mut printer = Printer {
        circuit: &grounding.circuit,
        atoms: atoms.collect(),
        is_shared: vec![false; grounding.circuit.len()],
        text,
    };
    printer.assert_all(&roots, budget)?;
    Ok(printer.text + "(check-sat)\n")
}

/// A position's constants, and that it has one letter.
fn declarations(problem: &Problem, position: usize) -> String {
    let mut text = format!("(declare-const value@{position} Value)\n");
    if position > 1 {
        text += &format!("(declare-const reaches@{position} Bool)\n");
    }
    if position > 2 {
        text += &format!(
            "(assert (=> reaches@{position} reaches@{}))\n",
            position - 1
        );
    }
    let constant = |predicate| format!("{}@{position}", predicate_symbol(problem, predicate));
    for predicate in problem.predicate_ids() {
        text += &format!("(declare-const {} Bool)\n", constant(predicate));
    }
    let letters: Vec<String> = problem.letters().map(constant).collect();
    for (index, letter) in letters.iter().enumerate().skip(1) {
        let earlier = if letters.len() <= LARGEST_PAIRWISE_ALPHABET {
            application("or", "false", letters[..index].to_vec())
        } else {
            let earlier = format!("before{index}@{position}");
            let mut cases = vec![letters[index - 1].clone()];
            cases.extend((index > 1).then(|| format!("before{}@{position}", index - 1)));
            let any = application("or", "false", cases);
            text += &format!("(declare-const {earlier} Bool)\n(assert (=> {any} {earlier}))\n");
            earlier
        };
        text += &format!("(assert (not (and {letter} {earlier})))\n");
    }
    text + &format!("(assert {})\n", application("or", "false", letters))
}

struct Printer<'a> {
    circuit: &'a Circuit,
    /// By input of the circuit.
    atoms: Vec<String>,
    /// By node: it is used more than once, so it has a definition.
    is_shared: Vec<bool>,
    text: String,
}

impl Printer<'_> {
    fn assert_all(&mut self, roots: &[Gate], budget: &Budget) -> Result<(), Stop> {
        let circuit = self.circuit;
        let cone = circuit.cone(roots.iter().copied());
        let mut is_used = vec![false; circuit.len()];
        let inputs = cone.iter().flat_map(|&gate| circuit.logic(gate).inputs());
        for &gate in inputs.chain(roots) {
            let is_compound = !circuit.logic(gate).inputs().is_empty();
            self.is_shared[gate.node()] = is_compound && is_used[gate.node()];
            is_used[gate.node()] = true;
        }
        for gate in cone {
            if self.is_shared[gate.node()] {
                self.text += &format!("(define-fun part{} () Bool ", gate.node());
                self.write_out(gate, budget)?;
                self.text += ")\n";
            }
        }
        for &root in roots {
            self.text += "(assert ";
            self.gate(root, budget)?;
            self.text += ")\n";
        }
        Ok(())
    }

    fn gate(&mut self, gate: Gate, budget: &Budget) -> Result<(), Stop> {
        budget.spend(WORK_PER_LINE)?;
        match self.is_shared[gate.node()] {
            true => self.signed(&format!("part{}", gate.node()), gate),
            false => self.write_out(gate, budget)?,
        }
        Ok(())
    }

    fn signed(&mut self, term: &str, gate: Gate) {
        match gate.is_negated() {
            true => self.text += &format!("(not {term})"),
            false => self.text += term,
        }
    }

    fn write_out(&mut self, gate: Gate, budget: &Budget) -> Result<(), Stop> {
        let logic = self.circuit.logic(gate);
        let (operator, negates_inputs) = match (logic, gate.is_negated()) {
            (Logic::True, is_negated) => {
                self.text += &(!is_negated).to_string();
                return Ok(());
            }
            (Logic::Input(bit, _), _) => {
                self.signed(&self.atoms[bit.index()].clone(), gate);
                return Ok(());
            }
            (Logic::And(_), false) => ("(and", false),
            (Logic::And(_), true) => ("(or", true),
            (Logic::Xor(_), false) => ("(xor", false),
            (Logic::Xor(_), true) => ("(=", false),
        };
        self.text += operator;
        for &input in logic.inputs() {
            self.text.push(' ');
            self.gate(input.negated_if(negates_inputs), budget)?;
        }
        self.text.push(')');
        Ok(())
    }
}
