//! That a formula contradicts itself on a few positions, wherever in the word they lie.
//!
//! Each position is a *term*: the first one, or the neighbour or Skolem witness of an earlier term.
//! The conjuncts of the normal form are instantiated on all terms, beside the facts that hold of any
//! positions of any word (Herbrand's method).

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Checked, Oracle, ensure};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{BitId, Circuit, Gate, Place};
use crate::base::sat::{Clauses, Encoder, Lit};
use crate::model::logic::{FormulaId, Node, PredicateId, Quantifier, ScottForm, Var, Words};
use Atom::{Before, ClassNext, Equal, Holds, Last, Same, Successor};

/// The facts about order take seven clauses for each three terms.
pub const MOST_TERMS: usize = 48;

/// Terms are numbered from 1, and 0 is the first position. One that doesn't exist, such as the
/// position after the last or a witness that nobody needs, is the first position too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Term {
    Witness { conjunct: usize, of: usize },
    Next(usize),
    Previous(usize),
    Last,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Atom {
    Holds(PredicateId, usize),
    Last(usize),
    Equal(usize, usize),
    Same(usize, usize),
    Before(usize, usize),
    Successor(usize, usize),
    ClassNext(usize, usize),
}

/// The instances so far, as clauses.
pub struct Instances<'a, C> {
    form: &'a ScottForm,
    budget: &'a Budget,
    pub circuit: Circuit,
    pub encoder: Encoder<C>,
    /// By conjunct, a literal that makes its instances hold.
    pub switches: Vec<Lit>,
    /// The number of terms, with the first position.
    pub len: usize,
    atoms: FxHashMap<Atom, Gate>,
    gates: FxHashMap<(FormulaId, [usize; 2]), Gate>,
}

impl<'a, C: Clauses> Instances<'a, C> {
    pub fn new(form: &'a ScottForm, mut clauses: C, budget: &'a Budget) -> Result<Self, Stop> {
        let mut instances = Self {
            form,
            budget,
            circuit: Circuit::default(),
            switches: form.conjuncts.iter().map(|_| clauses.fresh()).collect(),
            encoder: Encoder::over(clauses, budget),
            len: 0,
            atoms: FxHashMap::default(),
            gates: FxHashMap::default(),
        };
        instances.add_position()?;
        Ok(instances)
    }

    pub fn add(&mut self, term: Term) -> Checked {
        let (form, new) = (self.form, self.len);
        let is_sensible = match term {
            Term::Witness { conjunct, of } => {
                let quantifier = form.conjuncts.get(conjunct).and_then(|c| c.quantifier);
                of < new && quantifier == Some(Quantifier::Exists)
            }
            Term::Next(of) | Term::Previous(of) => of < new,
            Term::Last => form.problem.words == Words::Finite,
        };
        ensure(is_sensible, "a term names no position")?;
        ensure(new <= MOST_TERMS, "it has too many terms")?;
        self.add_position()?;
        let exists = match term {
            Term::Witness { conjunct, of } => {
                self.instantiate(conjunct, [of, new])?;
                self.gate(form.conjuncts[conjunct].guard, [of, new])?
            }
            Term::Next(of) => {
                self.fact(&[], &[Last(of), Successor(of, new)])?;
                !self.atom(Last(of))
            }
            Term::Previous(of) => {
                self.fact(&[], &[Equal(0, of), Successor(new, of)])?;
                !self.atom(Equal(0, of))
            }
            Term::Last => return Ok(self.fact(&[], &[Last(new)])?),
        };
        let is_first = self.atom(Equal(0, new));
        let is_placed = self.circuit.or([exists, is_first]);
        Ok(self.encoder.require(&self.circuit, None, is_placed)?)
    }

    fn add_position(&mut self) -> Result<(), Stop> {
        let (form, new) = (self.form, self.len);
        self.len += 1;
        self.add_facts(new)?;
        for (index, conjunct) in form.conjuncts.iter().enumerate() {
            match conjunct.quantifier {
                None => self.instantiate(index, [new, new])?,
                Some(Quantifier::Exists) => {}
                Some(Quantifier::Forall) => {
                    let pairs = (0..new).flat_map(|old| [[old, new], [new, old]]);
                    for pair in pairs.chain([[new, new]]) {
                        self.instantiate(index, pair)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// What holds of this term and the earlier ones in every word.
    fn add_facts(&mut self, new: usize) -> Result<(), Stop> {
        let problem = &self.form.problem;
        let letters = Vec::from_iter(problem.letters().map(|l| self.atom(Holds(l, new))));
        let letters = self.encoder.literals(&self.circuit, &letters)?;
        self.encoder.solver().add(&letters);
        self.encoder.solver().at_most_one(&letters);
        self.fact(&[Before(new, 0)], &[])?;
        if problem.words == Words::Infinite {
            self.fact(&[Last(new)], &[])?;
        }
        for old in 0..new {
            self.fact(&[], &[Before(old, new), Equal(old, new), Before(new, old)])?;
            self.fact(&[Before(old, new), Before(new, old)], &[])?;
            self.fact(&[Equal(old, new)], &[Same(old, new)])?;
            for (a, b) in [(old, new), (new, old)] {
                self.fact(&[Before(a, b), Equal(a, b)], &[])?;
                self.fact(&[Before(a, b), Last(a)], &[])?;
                self.fact(&[Equal(a, b), Last(a)], &[Last(b)])?;
                self.fact(&[Successor(a, b)], &[Before(a, b)])?;
                self.fact(&[Successor(a, b), Same(a, b)], &[ClassNext(a, b)])?;
                self.fact(&[ClassNext(a, b)], &[Before(a, b)])?;
                self.fact(&[ClassNext(a, b)], &[Same(a, b)])?;
                for name in problem.predicate_ids() {
                    self.fact(&[Equal(a, b), Holds(name, a)], &[Holds(name, b)])?;
                }
                for c in 0..old {
                    for three in [[c, a, b], [a, c, b], [a, b, c]] {
                        self.add_facts_of_three(three)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn add_facts_of_three(&mut self, [a, b, c]: [usize; 3]) -> Result<(), Stop> {
        self.fact(&[Before(a, c)], &[Before(a, b), Before(b, c)])?;
        self.fact(&[Successor(a, c), Before(a, b), Before(b, c)], &[])?;
        self.fact(
            &[ClassNext(a, c), Before(a, b), Before(b, c), Same(a, b)],
            &[],
        )?;
        self.fact(&[Same(a, b), Same(b, c)], &[Same(a, c)])?;
        self.fact(&[Equal(a, b), Equal(b, c)], &[Equal(a, c)])?;
        self.fact(&[Equal(a, b), Successor(a, c)], &[Successor(b, c)])?;
        self.fact(&[Equal(a, b), Successor(c, a)], &[Successor(c, b)])
    }

    /// The premises imply one of the conclusions.
    fn fact(&mut self, premises: &[Atom], conclusions: &[Atom]) -> Result<(), Stop> {
        let mut clause = Vec::with_capacity(premises.len() + conclusions.len());
        for (index, &atom) in premises.iter().chain(conclusions).enumerate() {
            let gate = self.atom(atom).negated_if(index < premises.len());
            clause.push(self.encoder.literal(&self.circuit, gate)?);
        }
        self.encoder.solver().add(&clause);
        self.budget.spend(30)
    }

    fn instantiate(&mut self, index: usize, pair: [usize; 2]) -> Result<(), Stop> {
        let conjunct = self.form.conjuncts[index];
        let guard = self.gate(conjunct.guard, pair)?;
        let matrix = self.gate(conjunct.matrix, pair)?;
        let instance = self.circuit.implies(guard, matrix);
        (self.encoder).require(&self.circuit, Some(self.switches[index]), instance)
    }

    pub fn atom(&mut self, atom: Atom) -> Gate {
        let atom = match atom {
            Equal(a, b) | Same(a, b) if a == b => return Gate::TRUE,
            Before(a, b) | Successor(a, b) | ClassNext(a, b) if a == b => return Gate::FALSE,
            Equal(a, b) if a > b => Equal(b, a),
            Same(a, b) if a > b => Same(b, a),
            other => other,
        };
        let bit = BitId(self.atoms.len() as u32);
        *(self.atoms.entry(atom)).or_insert_with(|| self.circuit.input(bit, Place::Here))
    }

    /// A formula without quantifiers, with these terms for x and y.
    pub fn gate(&mut self, formula: FormulaId, pair: [usize; 2]) -> Result<Gate, Stop> {
        let formulas = &self.form.problem.formulas;
        let is_free = |var: Var| usize::from(formulas.is_free(var, formula));
        let [x, y] = [pair[0] * is_free(Var::X), pair[1] * is_free(Var::Y)];
        if let Some(&known) = self.gates.get(&(formula, [x, y])) {
            return Ok(known);
        }
        self.budget.spend(20)?;
        let parts = formulas[formula].parts().map(|part| self.gate(part, pair));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let at = |var: Var| pair[var as usize];
        let gate = match formulas[formula] {
            Node::Const(value) => Gate::constant(value),
            Node::Predicate(name, var) => self.atom(Holds(name, at(var))),
            Node::First(var) => self.atom(Equal(0, at(var))),
            Node::Last(var) => self.atom(Last(at(var))),
            Node::Equal => self.atom(Equal(x, y)),
            Node::SameValue => self.atom(Same(x, y)),
            Node::Successor(var) => self.atom(Successor(at(var), at(var.other()))),
            Node::Before(var) => self.atom(Before(at(var), at(var.other()))),
            Node::ClassNext(var) => self.atom(ClassNext(at(var), at(var.other()))),
            Node::Far => {
                let near = [Equal(x, y), Successor(x, y), Successor(y, x)].map(|a| self.atom(a));
                !self.circuit.or(near)
            }
            Node::Not(_) => !parts[0],
            Node::And(_) => self.circuit.and(parts),
            Node::Or(_) => self.circuit.or(parts),
            Node::Implies(..) => self.circuit.implies(parts[0], parts[1]),
            Node::Iff(..) => self.circuit.iff(parts[0], parts[1]),
            Node::Exists(..) | Node::Forall(..) | Node::Scan(_) => {
                unreachable!("a matrix has no quantifier")
            }
        };
        self.gates.insert((formula, [x, y]), gate);
        Ok(gate)
    }
}

/// The statements of the conjuncts at these indices, if those have no model.
pub fn check(
    form: &ScottForm,
    conjuncts: &[usize],
    terms: &[Term],
    mut oracle: impl Oracle,
    budget: &Budget,
) -> Checked<Vec<usize>> {
    let mut instances = Instances::new(form, oracle.clauses(budget), budget)?;
    for &conjunct in conjuncts {
        let switch = instances.switches[conjunct];
        instances.encoder.solver().add(&[switch]);
    }
    terms.iter().try_for_each(|&term| instances.add(term))?;
    ensure(
        oracle.refutes(instances.encoder.solver(), &[], budget)?,
        "the instances don't contradict each other",
    )?;
    let mut statements = Vec::from_iter(conjuncts.iter().map(|&c| form.conjuncts[c].statement));
    statements.dedup();
    Ok(statements)
}
