//! Gates compiled to clauses once, to be stamped at many positions.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Stop};
use crate::base::sat::Tseitin;
use crate::base::sat::{ClauseWriter, Cnf, constant};
use crate::base::sat::{Clauses, Lit};
use crate::model::wda::{BitId, Circuit, Gate, Logic, Place};

const WORK_PER_GATE: usize = 20;
const CLAUSES_BETWEEN_PAYMENTS: usize = 1 << 12;

/// Gates that must hold, and gates whose literals are wanted.
#[derive(Clone, Default)]
pub struct Gates {
    /// Each with the literal that switches it on.
    pub required: Vec<(Lit, Gate)>,
    pub outputs: Vec<Gate>,
}

impl Gates {
    pub fn roots(&self) -> impl Iterator<Item = Gate> + '_ {
        let required = self.required.iter().map(|&(_, gate)| gate);
        required.chain(self.outputs.iter().copied())
    }

    /// The same gates in a circuit of their own, with the bits that are known folded in.
    pub fn specialised(
        &self,
        circuit: &Circuit,
        known: impl Fn(BitId, Place) -> Option<bool>,
        budget: &Budget,
    ) -> Result<(Circuit, Self), Stop> {
        let mut folded = Circuit::default();
        let mut images: FxHashMap<usize, Gate> = FxHashMap::default();
        let image = |images: &FxHashMap<usize, Gate>, gate: Gate| {
            images[&gate.node()].negated_if(gate.is_negated())
        };
        for gate in circuit.cone(self.roots()) {
            budget.spend(WORK_PER_GATE)?;
            let copy = match *circuit.logic(gate) {
                Logic::True => Gate::TRUE,
                Logic::Input(bit, place) => {
                    known(bit, place).map_or_else(|| folded.input(bit, place), Gate::constant)
                }
                Logic::And(ref inputs) => folded.and(inputs.iter().map(|&g| image(&images, g))),
                Logic::Xor([a, b]) => folded.xor(image(&images, a), image(&images, b)),
            };
            images.insert(gate.node(), copy);
        }
        let required = self.required.iter();
        let gates = Self {
            required: required.map(|&(on, g)| (on, image(&images, g))).collect(),
            outputs: self.outputs.iter().map(|&g| image(&images, g)).collect(),
        };
        Ok((folded, gates))
    }
}

/// What a variable of a template stands for.
#[derive(Clone, Copy)]
enum Role {
    /// The same literal in every stamp.
    Global(Lit),
    Input(BitId, Place),
    Auxiliary,
}

#[derive(Default)]
pub struct Template {
    cnf: Cnf,
    roles: Vec<Role>,
    outputs: Vec<Lit>,
}

/// Stands for the literals that excuse a stamp from its requirements. It only occurs positively.
fn excused() -> Lit {
    Lit::from_dimacs(2)
}

impl Clauses for Template {
    fn fresh(&mut self) -> Lit {
        self.variable(Role::Auxiliary)
    }

    fn add(&mut self, clause: &[Lit]) {
        self.cnf.add(clause);
    }

    fn fresh_input(&mut self, bit: BitId, place: Place) -> Lit {
        self.variable(Role::Input(bit, place))
    }
}

impl Template {
    pub fn compile(circuit: &Circuit, gates: &Gates, budget: &Budget) -> Result<Self, Stop> {
        let mut template = Self::default();
        template.variable(Role::Global(constant(true)));
        template.variable(Role::Global(constant(false)));
        let mut encoder = Tseitin::new(template, false);
        for &gate in &gates.outputs {
            budget.spend(WORK_PER_GATE)?;
            let lit = match gate {
                Gate::TRUE | Gate::FALSE => constant(gate == Gate::TRUE),
                _ => encoder.implying(circuit, gate),
            };
            encoder.clauses.outputs.push(lit);
        }
        for &(on, gate) in gates.required.iter().filter(|(_, g)| *g != Gate::TRUE) {
            budget.spend(WORK_PER_GATE)?;
            if on == constant(true) {
                encoder.require(circuit, &[excused()], gate);
            } else {
                let on = encoder.clauses.variable(Role::Global(on));
                encoder.require(circuit, &[excused(), !on], gate);
            }
        }
        Ok(encoder.clauses)
    }

    fn variable(&mut self, role: Role) -> Lit {
        self.roles.push(role);
        self.cnf.fresh()
    }

    /// The bits that the clauses or the outputs read.
    pub fn inputs(&self) -> impl Iterator<Item = (BitId, Place)> + '_ {
        self.roles.iter().filter_map(|role| match *role {
            Role::Input(bit, place) => Some((bit, place)),
            _ => None,
        })
    }

    /// Requires the gates unless a literal of `unless` holds. Gives a literal that implies each output.
    pub fn stamp<C: Clauses>(
        &self,
        writer: &mut ClauseWriter<C>,
        unless: &[Lit],
        input: impl Fn(BitId, Place) -> Lit,
    ) -> Result<Vec<Lit>, Stop> {
        let is_void = self.cnf.clauses().len() == 0 || unless.contains(&constant(true));
        if is_void && self.outputs.is_empty() {
            return Ok(Vec::new());
        }
        let lits: Vec<Lit> = (self.roles.iter())
            .map(|role| match *role {
                Role::Global(lit) => lit,
                Role::Input(bit, place) => input(bit, place),
                Role::Auxiliary => writer.fresh(),
            })
            .collect();
        let actual = |lit: &Lit| lits[lit.variable()].with_value(lit.is_positive());
        for (index, clause) in self.cnf.clauses().enumerate() {
            let is_requirement = clause.first() == Some(&excused());
            let excuses = if is_requirement { unless } else { &[] };
            writer.add(clause.iter().map(actual).chain(excuses.iter().copied()));
            if index % CLAUSES_BETWEEN_PAYMENTS == 0 {
                writer.pay()?;
            }
        }
        Ok(self.outputs.iter().map(actual).collect())
    }
}
