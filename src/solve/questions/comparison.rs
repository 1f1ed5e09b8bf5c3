//! Validity, implication and equivalence of languages of data words.

use super::alignment::over_one_alphabet;
use super::implication::{Implication, Settled, Witness};
use super::side::Side;
use super::{Fault, Membership};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{PredicateKind, Problem};
use crate::model::word::{Position, Word};
use crate::solve::{Options, Undecided};

/// What a first try in each direction, and a try to shorten a counterexample, may cost.
const QUICK_WORK: u64 = 10_000_000;

/// Both problems must be about finite words, or both about infinite ones.
#[derive(Clone, Copy, Debug)]
pub enum Relation<'a> {
    Valid(Side<'a>),
    Implies(Side<'a>, Side<'a>),
    Equivalent(Side<'a>, Side<'a>),
}

#[derive(Clone, Debug)]
pub enum Comparison {
    Holds,
    Fails(Box<Counterexample>),
    Unknown(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The negated side has sets, and no counterexample was found with this many slots or fewer.
    Sets(usize),
    /// The same for a data automaton or a register automaton that has several runs on a word.
    Guesses(usize),
    Undecided(Undecided),
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    /// Declares the letters of both problems, over which the word is.
    pub alphabet: Problem,
    pub word: Word,
    /// Whether it is proved that no finite counterexample is shorter.
    pub shortest: bool,
    /// Which of the relation's problems doesn't have it as a model, from 0.
    pub rejected_by: usize,
    pub objection: Objection,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    /// This slot has a letter that only the other problem declares.
    ForeignLetter(usize),
    /// As [`Membership::Broken`].
    Broken(usize, Vec<Position>),
    /// No choice of sets satisfies these statements.
    NoSets(Vec<usize>),
}

/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn compare(
    relation: Relation,
    options: &Options,
    budget: &Budget,
) -> Result<Comparison, Fault> {
    let every_word;
    let sides = match relation {
        Relation::Valid(side) => {
            every_word = unconstrained(side.problem);
            [Side::from(&every_word), side]
        }
        Relation::Implies(first, second) | Relation::Equivalent(first, second) => [first, second],
    };
    let problems = sides.map(|side| side.problem);
    assert_eq!(problems[0].words, problems[1].words);
    let aligned = over_one_alphabet(problems);
    let direction = |from: usize| {
        let ends = [from, 1 - from];
        implication(ends.map(|i| sides[i]), ends.map(|i| &aligned[i]), budget)
    };
    let mut directions = vec![direction(0)?];
    if let Relation::Equivalent(..) = relation {
        directions.push(direction(1)?);
    }

    let findings = investigate(&directions, options, budget)?;
    let Some((direction, witness)) = shortest_witness(&findings) else {
        let negated = findings.iter().zip([sides[1], sides[0]]);
        let mut doubts = negated.filter_map(|(finding, side)| match *finding {
            Settled::Open(Doubt::Sets(length)) if side.is_beyond_weak_automata() => {
                Some(Doubt::Guesses(length))
            }
            Settled::Open(doubt) => Some(doubt),
            _ => None,
        });
        return Ok(doubts.next().map_or(Comparison::Holds, Comparison::Unknown));
    };
    let (word, rejecting) = (witness.word.clone(), 1 - direction);
    for (index, side) in sides.iter().enumerate() {
        side.confirm(&word, &aligned[index], index != rejecting, budget)?;
    }
    let is_minimal = |finding| refuted_length(finding) >= word.len() - 1;
    Ok(Comparison::Fails(Box::new(Counterexample {
        alphabet: unconstrained(&aligned[0]),
        shortest: !word.is_infinite() && findings.iter().all(is_minimal),
        rejected_by: match relation {
            Relation::Valid(_) => 0,
            _ => rejecting,
        },
        objection: objection(&witness.rejection, problems[rejecting]),
        word,
    })))
}

fn implication<'a>(
    [premise, conclusion]: [Side; 2],
    aligned: [&'a Problem; 2],
    budget: &Budget,
) -> Result<Implication<'a>, Stop> {
    let implication = Implication::new(aligned[0], aligned[1]);
    if implication.is_evident() {
        return Ok(implication);
    }
    match conclusion.completed(aligned[1], budget)? {
        Some(machine) => {
            implication.by_runs(&machine, premise.registers(aligned[0]).as_deref(), budget)
        }
        None => Ok(implication),
    }
}

/// The problem's letters, and nothing else.
fn unconstrained(problem: &Problem) -> Problem {
    let mut every_word = Problem {
        words: problem.words,
        ..Problem::default()
    };
    for letter in problem.letters() {
        every_word.declare(problem.name(letter), PredicateKind::Letter);
    }
    every_word
}

/// Each direction gets a quick try first, so that a hard one can't hide a short counterexample.
fn investigate(
    directions: &[Implication],
    options: &Options,
    budget: &Budget,
) -> Result<Vec<Settled>, Fault> {
    let quickly = || budget.with_work_limit(QUICK_WORK);
    let mut findings = Vec::new();
    for direction in directions {
        let mut finding = stopped_as_open(direction.decide_at_once(options, &quickly()))?;
        if let Settled::Open(Doubt::Sets(_)) = finding {
            finding = direction.list_suspects(options, &quickly())?;
        }
        findings.push(finding);
    }
    for (index, direction) in directions.iter().enumerate() {
        if shortest_witness(&findings).is_none() && matches!(findings[index], Settled::Open(_)) {
            findings[index] = stopped_as_open(direction.decide(options, budget))?;
        }
    }
    for (index, direction) in directions.iter().enumerate() {
        let shorter = shortest_witness(&findings).map_or(0, |(_, best)| best.word.len() - 1);
        if refuted_length(&findings[index]) < shorter {
            let within = Options {
                max_length: Some(shorter),
                ..options.clone()
            };
            match (
                direction.list_suspects(&within, &quickly())?,
                &mut findings[index],
            ) {
                (Settled::Open(Doubt::Sets(length)), Settled::Fails(witness)) => {
                    witness.refuted_length = witness.refuted_length.max(length);
                }
                (Settled::Open(_), Settled::Fails(_)) => {}
                (found, old) => *old = found,
            }
        }
    }
    Ok(findings)
}

fn stopped_as_open(result: Result<Settled, Fault>) -> Result<Settled, Fault> {
    let open = |stop: Stop| Settled::Open(Doubt::Undecided(stop.into()));
    match result {
        Err(Fault::Stopped(stop)) => Ok(open(stop)),
        result => result,
    }
}

fn shortest_witness(findings: &[Settled]) -> Option<(usize, &Witness)> {
    let indexed = findings.iter().enumerate();
    let witnesses = indexed.filter_map(|(direction, finding)| match finding {
        Settled::Fails(witness) => Some((direction, witness)),
        _ => None,
    });
    witnesses.min_by_key(|(_, witness)| witness.word.len())
}

fn refuted_length(finding: &Settled) -> usize {
    match *finding {
        Settled::Holds => usize::MAX,
        Settled::Fails(ref witness) => witness.refuted_length,
        Settled::Open(Doubt::Sets(length) | Doubt::Guesses(length)) => length,
        Settled::Open(Doubt::Undecided(_)) => 0,
    }
}

fn objection(rejection: &Membership, original: &Problem) -> Objection {
    match rejection.clone() {
        Membership::Broken {
            statement,
            positions,
        } => match statement < original.statements.len() {
            true => Objection::Broken(statement, positions),
            false => Objection::ForeignLetter(positions[0] as usize),
        },
        Membership::NoSets { statements, .. } => Objection::NoSets(statements),
        _ => unreachable!("only a rejected word is a witness"),
    }
}
