//! The body of a quantifier, as a circuit over facts about a subject and its witness.
//!
//! Constants are folded away and every gate is used, so a matrix shrinks as facts become known.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::logic::{FormulaId, Formulas, Node, Var};

/// The witness is the quantified variable, and the subject is the other one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Subject,
    Witness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The formula at this index of the matrix's unary formulas holds of the position.
    Unary(Role, usize),
    SameValue,
    /// The witness lies between so many steps right of the subject; ±2 stands for all beyond.
    Offset(i8, i8),
    /// The witness is the next (1) or the previous (-1) position of the subject's class.
    ClassNeighbour(i8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire {
    pub gate: usize,
    pub positive: bool,
}

impl Wire {
    fn signed(self, positive: bool) -> Self {
        Self {
            gate: self.gate,
            positive: self.positive == positive,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Const(bool),
    Wire(Wire),
}

impl Signal {
    fn signed(self, positive: bool) -> Self {
        match self {
            Self::Const(value) => Self::Const(value == positive),
            Self::Wire(wire) => Self::Wire(wire.signed(positive)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gate {
    Fact(Fact),
    And(SmallVec<[Wire; 3]>),
    Xor([Wire; 2]),
}

impl Gate {
    pub fn inputs(&self) -> &[Wire] {
        match self {
            Self::Fact(_) => &[],
            Self::And(inputs) => inputs,
            Self::Xor(inputs) => inputs,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    /// Inputs come before the gates that read them.
    pub gates: Vec<Gate>,
    pub output: Signal,
}

impl Matrix {
    /// The matrix of `body` or of its negation, and its largest parts with at most one variable.
    pub fn of(
        formulas: &Formulas,
        body: FormulaId,
        positive: bool,
        witness: Var,
    ) -> (Self, Vec<FormulaId>) {
        let mut reader = Reader {
            formulas,
            witness,
            builder: Builder::default(),
            unary: Vec::new(),
            known: FxHashMap::default(),
        };
        let output = reader.read(body).signed(positive);
        (reader.builder.finish(output), reader.unary)
    }

    /// The matrix that is left when some facts are known.
    pub fn given(&self, mut known: impl FnMut(Fact) -> Option<bool>) -> Self {
        let mut builder = Builder::default();
        let mut signals: SmallVec<[Signal; 16]> = SmallVec::with_capacity(self.gates.len());
        for gate in &self.gates {
            let read = |wire: &Wire| signals[wire.gate].signed(wire.positive);
            let signal = match gate {
                Gate::Fact(fact) => match known(*fact) {
                    Some(value) => Signal::Const(value),
                    None => builder.add(Gate::Fact(*fact)),
                },
                Gate::And(inputs) => builder.and(inputs.iter().map(read)),
                Gate::Xor([a, b]) => builder.xor(read(a), read(b)),
            };
            signals.push(signal);
        }
        builder.finish(match self.output {
            Signal::Wire(wire) => signals[wire.gate].signed(wire.positive),
            constant => constant,
        })
    }

    /// The part of the matrix that feeds this wire.
    pub fn part(&self, wire: Wire) -> Self {
        cone(&self.gates, wire)
    }

    /// The output as a conjunction (or else a disjunction) of as many wires as possible.
    pub fn operands(&self, conjunction: bool) -> Vec<Wire> {
        let Signal::Wire(output) = self.output else {
            return Vec::new();
        };
        let mut opened = vec![false; self.gates.len()];
        let (mut operands, mut pending) = (Vec::new(), vec![output]);
        while let Some(wire) = pending.pop() {
            match &self.gates[wire.gate] {
                Gate::And(inputs) if wire.positive == conjunction => {
                    if !std::mem::replace(&mut opened[wire.gate], true) {
                        pending.extend(inputs.iter().map(|input| input.signed(conjunction)));
                    }
                }
                _ => operands.push(wire),
            }
        }
        operands
    }

    /// The facts that are conjuncts of the output, each with the value that it must have.
    pub fn required(&self) -> impl Iterator<Item = (Fact, bool)> {
        let conjuncts = self.operands(true).into_iter();
        conjuncts.filter_map(|wire| match self.gates[wire.gate] {
            Gate::Fact(fact) => Some((fact, wire.positive)),
            _ => None,
        })
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.gates.iter().filter_map(|gate| match gate {
            Gate::Fact(fact) => Some(*fact),
            _ => None,
        })
    }
}

/// Copies the gates that feed `output`, in time linear in their number.
fn cone(gates: &[Gate], output: Wire) -> Matrix {
    fn copy(
        from: &[Gate],
        wire: Wire,
        to: &mut Vec<Gate>,
        copied: &mut FxHashMap<usize, usize>,
    ) -> Wire {
        if let Some(&gate) = copied.get(&wire.gate) {
            return Wire { gate, ..wire };
        }
        let mut input = |&input: &Wire| copy(from, input, to, copied);
        let gate = match &from[wire.gate] {
            Gate::Fact(fact) => Gate::Fact(*fact),
            Gate::And(inputs) => Gate::And(inputs.iter().map(input).collect()),
            Gate::Xor([a, b]) => Gate::Xor([input(a), input(b)]),
        };
        let index = to.len();
        to.push(gate);
        copied.insert(wire.gate, index);
        Wire {
            gate: index,
            ..wire
        }
    }
    let mut used = Vec::new();
    let output = copy(gates, output, &mut used, &mut FxHashMap::default());
    Matrix {
        gates: used,
        output: Signal::Wire(output),
    }
}

#[derive(Default)]
struct Builder(Vec<Gate>);

impl Builder {
    fn add(&mut self, gate: Gate) -> Signal {
        self.0.push(gate);
        Signal::Wire(Wire {
            gate: self.0.len() - 1,
            positive: true,
        })
    }

    fn and(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        let mut wires = SmallVec::new();
        for input in inputs {
            match input {
                Signal::Const(true) => {}
                Signal::Const(false) => return input,
                Signal::Wire(wire) => wires.push(wire),
            }
        }
        match *wires {
            [] => Signal::Const(true),
            [only] => Signal::Wire(only),
            _ => self.add(Gate::And(wires)),
        }
    }

    fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        match (a, b) {
            (Signal::Const(flip), other) | (other, Signal::Const(flip)) => other.signed(!flip),
            (Signal::Wire(a), Signal::Wire(b)) => self.add(Gate::Xor([a, b])),
        }
    }

    fn finish(self, output: Signal) -> Matrix {
        match output {
            Signal::Wire(wire) => cone(&self.0, wire),
            Signal::Const(_) => Matrix {
                gates: Vec::new(),
                output,
            },
        }
    }
}

struct Reader<'a> {
    formulas: &'a Formulas,
    witness: Var,
    builder: Builder,
    unary: Vec<FormulaId>,
    known: FxHashMap<FormulaId, Signal>,
}

impl Reader<'_> {
    fn read(&mut self, formula: FormulaId) -> Signal {
        if let Some(&signal) = self.known.get(&formula) {
            return signal;
        }
        let formulas = self.formulas;
        let signal = match formulas[formula] {
            _ if !formulas.is_binary(formula) => {
                let role = match formulas.is_free(self.witness, formula) {
                    true => Role::Witness,
                    false => Role::Subject,
                };
                self.unary.push(formula);
                self.fact(Fact::Unary(role, self.unary.len() - 1))
            }
            Node::SameValue => self.fact(Fact::SameValue),
            Node::Equal => self.fact(Fact::Offset(0, 0)),
            Node::Far => self.fact(Fact::Offset(-1, 1)).signed(false),
            Node::Successor(var) if var == self.witness => self.fact(Fact::Offset(-1, -1)),
            Node::Successor(_) => self.fact(Fact::Offset(1, 1)),
            Node::Before(var) if var == self.witness => self.fact(Fact::Offset(-2, -1)),
            Node::Before(_) => self.fact(Fact::Offset(1, 2)),
            Node::ClassNext(var) if var == self.witness => self.fact(Fact::ClassNeighbour(-1)),
            Node::ClassNext(_) => self.fact(Fact::ClassNeighbour(1)),
            Node::Not(a) => self.read(a).signed(false),
            Node::And(ref parts) => self.junction(parts, true),
            Node::Or(ref parts) => self.junction(parts, false),
            Node::Implies(a, b) => {
                let broken = [self.read(a), self.read(b).signed(false)];
                self.builder.and(broken).signed(false)
            }
            Node::Iff(a, b) => {
                let (a, b) = (self.read(a), self.read(b));
                self.builder.xor(a, b).signed(false)
            }
            _ => unreachable!("no other node has two free variables"),
        };
        self.known.insert(formula, signal);
        signal
    }

    fn fact(&mut self, fact: Fact) -> Signal {
        self.builder.add(Gate::Fact(fact))
    }

    fn junction(&mut self, parts: &[FormulaId], conjunction: bool) -> Signal {
        let inputs = parts.iter().map(|&p| self.read(p).signed(conjunction));
        let inputs: SmallVec<[Signal; 4]> = inputs.collect();
        self.builder.and(inputs).signed(conjunction)
    }
}
