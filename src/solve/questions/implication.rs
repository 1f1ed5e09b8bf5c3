//! Whether every model of a premise is a model of a conclusion, over one alphabet.
//!
//! A *suspect* is a model of the premise that breaks the conclusion for one choice of its sets.
//! Being a suspect can be said in the logic, so it is decided. Without suspects the implication
//! holds. A suspect is a counterexample unless other sets rescue it; if they do, suspects are listed
//! by length, and each rescue rules out all the words of that length that the same sets rescue.
//!
//! If the conclusion is a machine, the choice can be any of its runs. A deterministic machine has no
//! other run to rescue a suspect.

use rustc_hash::FxHashSet;

use super::alignment::statements_within;
use super::distinct::DistinctWords;
use super::membership::split_by_sets;
use super::writer::Writer;
use super::{Doubt, Fault, Membership, Sets, confirm, membership, solve_with};
use crate::base::budget::{Budget, Stop};
use crate::engines::Observer;
use crate::engines::bounded::Enumeration;
use crate::model::automata::Machine;
use crate::model::logic::{FormulaId, Problem};
use crate::model::word::Word;
use crate::solve::{Options, Progress, Undecided, Verdict};
use crate::translate::explicit::{Register, observe};
use crate::translate::to_wda;

/// Where listing suspects stops, unless a maximum length says so.
const LISTING_WORK: u64 = 40_000_000;
const LONGEST_LISTED: usize = 20;

#[derive(Clone, Debug)]
pub enum Settled {
    Holds,
    Fails(Witness),
    Open(Doubt),
}

#[derive(Clone, Debug)]
pub struct Witness {
    /// A model of the premise, without its sets.
    pub word: Word,
    /// Why it is no model of the conclusion.
    pub rejection: Membership,
    /// No counterexample has this many positions or fewer.
    pub refuted_length: usize,
}

pub struct Implication<'a> {
    premise: &'a Problem,
    conclusion: &'a Problem,
    /// The premise, with the conclusion's sets and formulas.
    both: Problem,
    /// The conclusion's statements that the premise doesn't repeat: without sets, and with them.
    plain_goals: Vec<FormulaId>,
    set_goals: Vec<FormulaId>,
    /// If the premise and the conclusion are nothing but register automata, their registers.
    registers: Option<Vec<Register>>,
}

impl<'a> Implication<'a> {
    pub fn new(premise: &'a Problem, conclusion: &'a Problem) -> Self {
        let mut both = premise.clone();
        let goals = statements_within(&mut both, conclusion);
        let mut known: FxHashSet<_> = premise.statements.iter().map(|s| s.formula).collect();
        let (plain, with_sets) = split_by_sets(conclusion);
        let [plain_goals, set_goals] = [plain, with_sets].map(|indices| {
            let mut goals: Vec<_> = indices.into_iter().map(|index| goals[index]).collect();
            goals.retain(|&goal| known.insert(goal));
            // A goal with order may never be decided, so it must not keep the others waiting.
            goals.sort_by_key(|&goal| both.formulas.uses_order(goal));
            goals
        });
        Self {
            premise,
            conclusion,
            both,
            plain_goals,
            set_goals,
            registers: None,
        }
    }

    /// Lets the conclusion's machine, completed over the common alphabet, choose the sets.
    /// `registers` are the premise's, if it is nothing but a register automaton.
    pub fn by_runs(
        self,
        machine: &Machine,
        registers: Option<&[Register]>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let observed = observe(self.premise, registers.unwrap_or_default(), machine, budget)?;
        let is_finite_state = registers.is_some() && matches!(machine, Machine::Register(_));
        Ok(Self {
            both: observed.problem,
            plain_goals: Vec::new(),
            set_goals: observed.acceptance,
            registers: is_finite_state.then_some(observed.registers),
            ..self
        })
    }

    /// Whether the premise repeats all that the conclusion says.
    pub fn is_evident(&self) -> bool {
        self.plain_goals.is_empty() && self.set_goals.is_empty()
    }

    /// Asks about all goals at once, which finds the shortest counterexamples.
    pub fn decide_at_once(&self, options: &Options, budget: &Budget) -> Result<Settled, Fault> {
        let goals = [&self.plain_goals[..], &self.set_goals].concat();
        Ok(self
            .break_one_of(&goals, options, budget)?
            .unwrap_or(Settled::Open(Doubt::Sets(0))))
    }

    /// Asks about each goal on its own, which keeps the automata small, and then lists suspects.
    pub fn decide(&self, options: &Options, budget: &Budget) -> Result<Settled, Fault> {
        let (mut doubt, mut is_rescued) = (None, false);
        for &goal in self.plain_goals.iter().chain(&self.set_goals) {
            match self.break_one_of(&[goal], options, budget)? {
                Some(Settled::Holds) => {}
                Some(Settled::Fails(witness)) => {
                    let refuted_length = 0;
                    return Ok(Settled::Fails(Witness {
                        refuted_length,
                        ..witness
                    }));
                }
                Some(Settled::Open(reason)) => doubt = Some(reason),
                None => {
                    is_rescued = true;
                    break;
                }
            }
            budget.check()?;
        }
        if is_rescued {
            let effort = options.max_length.map_or(LISTING_WORK, |_| u64::MAX);
            let finding = self.list_suspects(options, &budget.with_work_limit(effort));
            budget.check()?;
            return finding;
        }
        Ok(doubt.map_or(Settled::Holds, Settled::Open))
    }

    /// The problem whose models are the suspects that break one of these goals.
    fn suspects(&self, goals: &[FormulaId]) -> Problem {
        let mut writer = Writer(self.both.clone());
        let all = writer.0.formulas.and(goals);
        let broken = writer.signed(all, false);
        writer.state(broken);
        writer.0
    }

    /// `None` if the suspect that was found is no counterexample.
    fn break_one_of(
        &self,
        goals: &[FormulaId],
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Settled>, Fault> {
        if goals.is_empty() {
            return Ok(Some(Settled::Holds));
        }
        let progress = Progress::default();
        let (suspects, registers) = (self.suspects(goals), self.registers.as_deref());
        match solve_with(&suspects, registers, options, budget, &progress) {
            Verdict::Sat {
                model, shortest, ..
            } => {
                let refuted_length = match shortest {
                    true => model.len() - 1,
                    false => progress.refuted_length(),
                };
                let judged = self.judge(model, refuted_length, budget)?;
                Ok(judged.ok().map(Settled::Fails))
            }
            Verdict::Unsat(_) => Ok(Some(Settled::Holds)),
            Verdict::Unknown(undecided) => Ok(Some(Settled::Open(Doubt::Undecided(undecided)))),
            Verdict::SelfCheckFailed(fault) => Err(Fault::SelfCheckFailed(fault)),
        }
    }

    /// A suspect as a counterexample, or else the conclusion's answer to it.
    fn judge(
        &self,
        mut word: Word,
        refuted_length: usize,
        budget: &Budget,
    ) -> Result<Result<Witness, Membership>, Fault> {
        word.sets.truncate(self.premise.predicates.len());
        confirm(self.premise, &word, budget)?;
        word.sets.clear();
        Ok(
            match membership(self.conclusion, &word, Sets::Open, budget)? {
                rejection @ (Membership::Broken { .. } | Membership::NoSets { .. }) => {
                    Ok(Witness {
                        word,
                        rejection,
                        refuted_length,
                    })
                }
                other => Err(other),
            },
        )
    }

    /// Goes through the suspects by length. A spent budget ends it with what has been established.
    pub fn list_suspects(&self, options: &Options, budget: &Budget) -> Result<Settled, Fault> {
        let mut refuted_length = 0;
        let mut search = || -> Result<Option<Witness>, Fault> {
            let goals = [&self.plain_goals[..], &self.set_goals].concat();
            let wda = to_wda(&self.suspects(&goals), budget)?;
            let mut listing = Enumeration::beyond(&wda, 0, budget)?;
            let mut lassos = DistinctWords::default();
            while refuted_length < options.max_length.unwrap_or(LONGEST_LISTED) {
                while let Some(word) = listing.next_within(refuted_length + 1)? {
                    if word.is_infinite() && !lassos.insert(&word) {
                        continue;
                    }
                    match self.judge(word, refuted_length, budget)? {
                        Ok(witness) => return Ok(Some(witness)),
                        Err(Membership::Model(rescued))
                            if !rescued.is_infinite() && !self.conclusion.has_scan() =>
                        {
                            listing.exclude_models_of(self.conclusion, &rescued)?;
                        }
                        Err(_) => {}
                    }
                }
                refuted_length += 1;
            }
            Ok(None)
        };
        match search() {
            Ok(Some(witness)) => Ok(Settled::Fails(witness)),
            Ok(None) | Err(Fault::Stopped(Stop::Work | Stop::TooLarge(_))) => {
                Ok(Settled::Open(Doubt::Sets(refuted_length)))
            }
            Err(Fault::Stopped(stop)) => {
                Ok(Settled::Open(Doubt::Undecided(Undecided::Stopped(stop))))
            }
            Err(fault) => Err(fault),
        }
    }
}
