//! Random automata, and membership by trying every run, for tests throughout the crate.

use fastrand::Rng;

use super::membership::weak_run;
use super::{
    Constraint, ConstraintKind, Move, Nfa, OutputId, Run, StateId, Transducer, Transition,
    WeakAutomaton, check_weak_run, side,
};
use crate::budget::Budget;
use crate::logic::{PredicateId, Words};
use crate::word::Word;

/// An extended WDA or WBDA over the letters a and b.
pub fn random_automaton(rng: &mut Rng, words: Words, states: u32, outputs: u32) -> WeakAutomaton {
    let mut transitions = Vec::new();
    for from in (0..states).map(StateId) {
        for _ in 0..rng.usize(2..6) {
            let to = StateId(rng.u32(..states));
            let (letter, output) = (PredicateId(rng.u32(..2)), OutputId(rng.u32(..outputs)));
            for same in [rng.bool(), rng.bool(), false]
                .into_iter()
                .take(rng.usize(2..=3))
            {
                transitions.push(Transition {
                    from,
                    to,
                    label: Move {
                        letter,
                        output,
                        same,
                    },
                });
            }
        }
    }
    let accepting = (0..states).map(|_| rng.u8(..3) > 0).collect();
    let kinds = [
        ConstraintKind::Key,
        ConstraintKind::Inclusion,
        ConstraintKind::Denial,
    ];
    let mut constraints = Vec::new();
    for _ in 0..rng.u32(..=outputs.min(3)) + outputs / 8 * 12 {
        let sides = [1, 0].map(|least| {
            let count = rng.usize(least..3).max(rng.usize(..2));
            side((0..count).map(|_| OutputId(rng.u32(..outputs))))
        });
        constraints.push(Constraint::of(kinds[rng.usize(..3)], sides));
    }
    let transducer = Transducer {
        letters: vec!["a".into(), "b".into()],
        outputs: (0..outputs).map(|i| format!("o{i}")).collect(),
        nfa: Nfa::numbered("s", accepting, transitions),
    };
    WeakAutomaton {
        words,
        transducer,
        constraints,
    }
}

/// The accepting runs that have one entry for each slot.
pub fn accepting_runs<'a>(
    automaton: &'a WeakAutomaton,
    word: &'a Word,
) -> impl Iterator<Item = Run> + 'a {
    let nfa = &automaton.transducer.nfa;
    let mut pending = vec![Run::default()];
    let runs = std::iter::from_fn(move || {
        loop {
            let run = pending.pop()?;
            let slot = run.states.len();
            if slot == word.len() {
                return Some(run);
            }
            let leaving = nfa
                .leaving(run.states.last().copied().unwrap_or(nfa.initial))
                .iter();
            let mut steps: Vec<_> = leaving
                .filter(|t| t.label.letter == word.letters[slot])
                .map(|t| (t.to, t.label.output))
                .collect();
            steps.dedup();
            pending.extend(steps.into_iter().map(|(state, output)| Run {
                states: [&run.states[..], &[state]].concat(),
                outputs: [&run.outputs[..], &[output]].concat(),
            }));
        }
    });
    runs.filter(move |run| check_weak_run(automaton, word, run, &Budget::unlimited()) == Ok(None))
}

pub fn accepts(automaton: &WeakAutomaton, word: &Word) -> bool {
    weak_run(automaton, word, &Budget::unlimited())
        .unwrap()
        .is_ok()
}
