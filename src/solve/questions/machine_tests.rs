use fastrand::Rng;

use super::*;
use crate::model::automata::Places;
use crate::model::automata::testing::{
    is_accepted, random_automaton, random_data_automaton, random_register_automaton,
};
use crate::model::automata::{Machine, RegisterMove, Transition};
use crate::model::logic::Words;
use crate::model::word::testing::all_words;
use crate::solve::{Options, Progress, Verdict};

fn with_formula(machine: Machine) -> (Automaton, Problem) {
    Automaton::new(machine, &Places::default(), &Budget::unlimited()).unwrap()
}

fn side((automaton, problem): &(Automaton, Problem)) -> Side<'_> {
    let automaton = Some(automaton);
    Side { problem, automaton }
}

#[test]
fn every_register_automaton_is_decided() {
    let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
    let options = Options {
        shortest: true,
        ..Options::default()
    };
    for seed in 0..200 {
        let (automaton, problem) =
            with_formula(random_register_automaton(&mut Rng::with_seed(seed)));
        let (registers, progress) = (automaton.registers(), Progress::default());
        let verdict = solve_with(&problem, registers, &options, &budget, &progress);
        let words = all_words(&problem, 4);
        let shortest = words.iter().find(|w| is_accepted(&automaton.machine, w));
        match &verdict {
            Verdict::Sat { model, .. } => {
                assert!(is_accepted(&automaton.machine, model), "seed {seed}");
                assert_eq!(shortest.map_or(5, Word::len), model.len().min(5));
                automaton.run_of(model, &budget).unwrap();
            }
            Verdict::Unsat(_) => assert_eq!(shortest, None, "seed {seed}"),
            other => panic!("seed {seed}: {other:?}"),
        }
        counts[usize::from(shortest.is_some())] += 1;
    }
    assert!(counts[0] > 20 && counts[1] > 20, "{counts:?}");
}

/// Keeps one transition for each letter and profile, or one of those whose tests can hold together.
fn deterministic(mut machine: Machine) -> Machine {
    let mut seen = rustc_hash::FxHashSet::default();
    let transducer = match &mut machine {
        Machine::Weak(weak) => &mut weak.transducer,
        Machine::Data(data) => &mut data.transducer,
        Machine::Register(automaton) => {
            let mut kept = Vec::new();
            for new in std::mem::take(&mut automaton.nfa.transitions) {
                let is_apart = |old: &Transition<RegisterMove>| {
                    (old.from, old.label.letter) != (new.from, new.label.letter)
                        || (old.label.tests.iter())
                            .any(|&(r, is)| new.label.tests.contains(&(r, !is)))
                };
                if kept.iter().all(is_apart) {
                    kept.push(new);
                }
            }
            automaton.nfa.transitions = kept;
            return machine;
        }
    };
    (transducer.nfa.transitions).retain(|t| seen.insert((t.from, t.label.letter, t.label.same)));
    machine
}

#[test]
fn a_deterministic_machine_is_complemented() {
    let mut counts = [0; 2];
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut machine = |kind| match kind {
            0 => Machine::Weak(random_automaton(rng, Words::Finite, 2, 2)),
            1 => random_data_automaton(rng),
            _ => random_register_automaton(rng),
        };
        let kinds = [seed % 4, seed / 4 % 4];
        let first = machine(kinds[0]);
        // A machine and a part of it make implications that hold.
        let second = match seed % 3 {
            0 => first.clone(),
            _ => machine(kinds[1]),
        };
        let are_registers = [&first, &second].iter().all(|m| m.transducer().is_none());
        let [first, second] = [first, deterministic(second)].map(with_formula);
        let separates =
            |w: &Word| is_accepted(&first.0.machine, w) && !is_accepted(&second.0.machine, w);
        let relation = Relation::Implies(side(&first), side(&second));
        let budget = Budget::unlimited().with_work_limit(30_000_000);
        let comparison = compare(relation, &Options::default(), &budget).unwrap();
        match &comparison {
            Comparison::Fails(found) => assert!(separates(&found.word), "seed {seed}"),
            Comparison::Holds => assert!(!all_words(&first.1, 4).iter().any(separates), "{seed}"),
            Comparison::Unknown(Doubt::Undecided(_)) if !are_registers => continue,
            Comparison::Unknown(doubt) => panic!("seed {seed}: {doubt:?}"),
        }
        counts[usize::from(matches!(comparison, Comparison::Holds))] += 1;
    }
    assert!(counts[0] > 30 && counts[1] > 30, "{counts:?}");
}
