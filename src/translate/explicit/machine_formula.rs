//! Any machine as a formula whose sets spell out a run.
//!
//! The statements that make the sets a run come first, and then those that make it accept. If a
//! machine always has a move, every word satisfies the first kind. Negating the second then says
//! that some run rejects, which for a deterministic machine is its complement.

use super::class_sets::ClassSets;
use super::register_sets::RegisterSets;
use super::registers::Register;
use super::theorem3::TransducerSets;
use super::writer::Writer;
use crate::base::budget::{Budget, Stop};
use crate::model::automata::Places;
use crate::model::automata::{Flaw, Machine, RunTable, Transducer, check_weak_run, vocabulary};
use crate::model::logic::{FormulaId, Problem, Words};
use crate::model::word::Word;

/// A formula has a set for each pair of registers.
pub const MOST_REGISTERS: usize = 64;

/// How the sets of the formula stand for a run.
#[derive(Clone, Debug)]
pub enum Encoding {
    Weak(TransducerSets),
    Data(TransducerSets, ClassSets),
    Register(RegisterSets),
}

/// A problem whose models are the non-empty words that the machine accepts. It declares the
/// machine's letters first, and its statements have the spans in `places`.
pub fn to_formula(
    machine: &Machine,
    places: &Places,
    budget: &Budget,
) -> Result<(Problem, Encoding), Stop> {
    let problem = vocabulary(machine.letters(), machine.words());
    let mut writer = Writer { problem, budget };
    let encoding = Encoding::write(&mut writer, machine, &[], places)?;
    encoding.accept(&mut writer, machine, places)?;
    Ok((writer.problem, encoding))
}

/// A problem whose models each carry a run of a machine, accepting or not.
pub struct Observed {
    pub problem: Problem,
    /// The run accepts if all of these hold.
    pub acceptance: Vec<FormulaId>,
    /// Those of the host, and then the machine's.
    pub registers: Vec<Register>,
}

/// Runs a machine on the models of `host`, and loses none of them. The machine must read finite
/// words, have the host's letters, and [always have a move](Machine::completed).
pub fn observe(
    host: &Problem,
    registers: &[Register],
    machine: &Machine,
    budget: &Budget,
) -> Result<Observed, Stop> {
    let (problem, places) = (host.clone(), &Places::default());
    let mut writer = Writer { problem, budget };
    let encoding = Encoding::write(&mut writer, machine, registers, places)?;
    if let Some((sets, transducer)) = encoding.transducer(machine) {
        sets.ending(&mut writer, transducer, |_| true, None)?;
    }
    let count = writer.problem.statements.len();
    encoding.accept(&mut writer, machine, places)?;
    let acceptance = writer.problem.statements.split_off(count);
    Ok(Observed {
        problem: writer.problem,
        acceptance: acceptance.iter().map(|goal| goal.formula).collect(),
        registers: [registers, encoding.registers().unwrap_or_default()].concat(),
    })
}

impl Encoding {
    fn write(
        writer: &mut Writer,
        machine: &Machine,
        other_registers: &[Register],
        places: &Places,
    ) -> Result<Self, Stop> {
        Ok(match machine {
            Machine::Weak(weak) => {
                Self::Weak(TransducerSets::write(writer, &weak.transducer, places)?)
            }
            Machine::Data(data) => {
                let sets = TransducerSets::write(writer, &data.transducer, places)?;
                let class = ClassSets::write(writer, &data.class, &sets, places.of_class())?;
                Self::Data(sets, class)
            }
            Machine::Register(automaton) => Self::Register(RegisterSets::write(
                writer,
                automaton,
                other_registers,
                places,
            )?),
        })
    }

    fn transducer<'a>(&self, machine: &'a Machine) -> Option<(&TransducerSets, &'a Transducer)> {
        match self {
            Self::Weak(sets) | Self::Data(sets, _) => Some((sets, machine.transducer()?)),
            Self::Register(_) => None,
        }
    }

    fn accept(&self, writer: &mut Writer, machine: &Machine, places: &Places) -> Result<(), Stop> {
        if let Some((sets, transducer)) = self.transducer(machine) {
            let accepts = |state| transducer.nfa.accepts_in(state);
            match machine.words() {
                Words::Finite => sets.ending(writer, transducer, accepts, places.accepting)?,
                Words::Infinite => sets.recurrence(writer, transducer, places.accepting),
            }
        }
        match (self, machine) {
            (Self::Weak(sets), Machine::Weak(weak)) => {
                sets.constraints(writer, &weak.constraints, places)
            }
            (Self::Data(_, sets), Machine::Data(data)) => {
                sets.ending(writer, &data.class, places.of_class().accepting);
                Ok(())
            }
            (Self::Register(sets), Machine::Register(automaton)) => {
                sets.ending(writer, automaton, places.accepting)
            }
            _ => unreachable!("the encoding is the machine's"),
        }
    }

    /// `None` unless it is a register automaton's.
    pub fn registers(&self) -> Option<&[Register]> {
        match self {
            Self::Register(sets) => Some(&sets.registers),
            _ => None,
        }
    }

    /// The run that the sets of a model spell out, if the machine itself accepts by it.
    pub fn checked_run(
        &self,
        machine: &Machine,
        model: &Word,
        budget: &Budget,
    ) -> Result<Result<RunTable, Flaw>, Stop> {
        let checked = match (self, machine) {
            (Self::Weak(sets), Machine::Weak(weak)) => match sets.run(&weak.transducer, model) {
                Some(run) => Some(match check_weak_run(weak, model, &run, budget)? {
                    None => Ok(RunTable::of(&weak.transducer, &run)),
                    Some(flaw) => Err(flaw),
                }),
                None => None,
            },
            (Self::Data(sets, class), Machine::Data(data)) => {
                let runs = sets.run(&data.transducer, model).zip(class.run(model));
                runs.map(|(run, states)| RunTable::checked_data(data, model, &run, states))
            }
            (Self::Register(sets), Machine::Register(automaton)) => {
                let run = sets.run(automaton, model);
                run.map(|run| RunTable::checked_registers(automaton, model, &run))
            }
            _ => None,
        };
        Ok(checked.unwrap_or(Err(Flaw::Shape)))
    }
}
