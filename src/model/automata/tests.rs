use fastrand::Rng;

use super::testing::{accepting_runs, accepts, random_automaton};
use super::*;
use crate::base::budget::Budget;
use crate::model::logic::{PredicateId, Words};
use crate::model::word::Word;
use crate::model::word::testing::{all_words, random_lasso};

fn automata(words: Words, count: u64) -> impl Iterator<Item = (Rng, WeakAutomaton)> {
    (0..count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let (states, outputs) = (rng.u32(1..5), rng.u32(1..5));
        let automaton = random_automaton(&mut rng, words, states, outputs);
        (rng, automaton)
    })
}

fn short_words(automaton: &WeakAutomaton) -> Vec<Word> {
    let mut words = all_words(&vocabulary(&automaton.transducer.letters, Words::Finite), 4);
    words.push(Word::default());
    words
}

#[test]
fn membership_agrees_with_trying_every_run() {
    let mut accepted = 0;
    for (_, automaton) in automata(Words::Finite, 60) {
        for word in short_words(&automaton) {
            let expected = accepting_runs(&automaton, &word).next().is_some();
            assert_eq!(
                accepts(&automaton, &word),
                expected,
                "{automaton:?} {word:?}"
            );
            accepted += usize::from(expected);
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn lemma_1_and_reduction_keep_the_language() {
    for (_, automaton) in automata(Words::Finite, 150) {
        let constraints = plain_constraints(&automaton.constraints);
        assert!(
            constraints
                .iter()
                .all(|constraint| constraint.plain_count() == 1)
        );
        let plain = WeakAutomaton {
            constraints,
            ..automaton.clone()
        };
        let mut reduced = automaton.clone();
        reduced.reduce(&Budget::unlimited()).unwrap();
        assert!(reduced.size().transitions <= automaton.size().transitions);
        for word in short_words(&automaton) {
            let answers =
                [&automaton, &plain, &reduced].map(|a| accepting_runs(a, &word).next().is_some());
            assert_eq!(answers, [answers[0]; 3], "{automaton:?} {word:?}");
        }
    }
}

/// The same infinite word, with the first `shift` rounds in the prefix and `rounds` in the loop.
fn unrolled(word: &Word, shift: u64, rounds: u64) -> Word {
    let mut longer = Word::default();
    (0..word.loop_start()).for_each(|slot| longer.push(word.letters[slot], word.data[slot]));
    for round in 0..shift + rounds {
        for slot in word.loop_start()..word.len() {
            longer.push(
                word.letters[slot],
                word.data[slot] + round * word.step(slot),
            );
            longer
                .steps
                .extend((round >= shift).then(|| rounds * word.step(slot)));
        }
    }
    longer
}

#[test]
fn a_run_on_a_lasso_is_one_on_the_lasso_unrolled() {
    let mut checked = 0;
    for (mut rng, automaton) in automata(Words::Infinite, 400) {
        let letters = vocabulary(&automaton.transducer.letters, Words::Infinite);
        let (prefix, period) = (rng.usize(..2), rng.usize(1..3));
        let word = random_lasso(&mut rng, &letters, prefix, period);
        for run in accepting_runs(&automaton, &word) {
            let again = |slot: usize| slot.min(prefix + slot.saturating_sub(prefix) % period);
            let longer = unrolled(&word, 2, 3);
            let run = Run {
                states: (0..longer.len())
                    .map(|slot| run.states[again(slot)])
                    .collect(),
                outputs: (0..longer.len())
                    .map(|slot| run.outputs[again(slot)])
                    .collect(),
            };
            assert_eq!(
                check_weak_run(&automaton, &longer, &run, &Budget::unlimited()),
                Ok(None)
            );
            checked += 1;
        }
    }
    assert!(checked > 30, "{checked}");
}

#[test]
fn the_run_checker_names_each_flaw() {
    let [q0, q1] = [StateId(0), StateId(1)];
    let step = |from, output| Transition {
        from,
        to: q1,
        label: Move {
            letter: PredicateId(0),
            output: OutputId(output),
            same: false,
        },
    };
    let automaton = WeakAutomaton {
        words: Words::Finite,
        transducer: Transducer {
            letters: vec!["a".into()],
            outputs: vec!["once".into(), "often".into()],
            nfa: Nfa::numbered(
                "q",
                vec![false, true],
                vec![step(q0, 0), step(q1, 0), step(q1, 1)],
            ),
        },
        constraints: vec![Constraint::Key(vec![OutputId(0)])],
    };
    let flaw = |values: &[u64], outputs: &[u32]| {
        let mut word = Word::default();
        values
            .iter()
            .for_each(|&value| word.push(PredicateId(0), value));
        let outputs: Vec<_> = outputs.iter().copied().map(OutputId).collect();
        let run = Run {
            states: vec![q1; outputs.len()],
            outputs,
        };
        check_weak_run(&automaton, &word, &run, &Budget::unlimited()).unwrap()
    };
    assert_eq!(flaw(&[1, 2, 1], &[0, 0, 1]), None);
    assert_eq!(flaw(&[1, 2, 1], &[0, 0]), Some(Flaw::Shape));
    assert_eq!(flaw(&[1, 2, 1], &[1, 0, 1]), Some(Flaw::NoTransition(0)));
    assert_eq!(flaw(&[1, 2, 2], &[0, 1, 1]), Some(Flaw::NoTransition(1)));
    assert_eq!(flaw(&[], &[]), Some(Flaw::NotAccepting));
    assert_eq!(flaw(&[1, 2, 1], &[0, 1, 0]), Some(Flaw::Constraint(0)));
}
