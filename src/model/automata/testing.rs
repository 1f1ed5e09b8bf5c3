//! Random automata, and membership by trying every run, for tests throughout the crate.

use fastrand::Rng;

use super::membership::weak_run;
use super::{
    Constraint, ConstraintKind, DataAutomaton, Machine, Move, Nfa, OutputId, RegisterAutomaton,
    RegisterId, RegisterMove, Run, StateId, Transducer, Transition, WeakAutomaton, check_weak_run,
    membership, side,
};
use crate::base::budget::Budget;
use crate::model::logic::{PredicateId, Words};
use crate::model::word::Word;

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

fn random_graph<L: Clone + Ord + std::hash::Hash>(
    rng: &mut Rng,
    label: impl Fn(&mut Rng) -> L,
) -> Nfa<L> {
    let states = rng.u32(1..=3);
    let transition = |index| Transition {
        from: StateId(index % states),
        to: StateId(rng.u32(..states)),
        label: label(rng),
    };
    let transitions = (0..5 * states).map(transition).collect();
    let accepting = (1..=states).map(|state| state == states || rng.u8(..4) == 0);
    Nfa::numbered("s", accepting.collect(), transitions)
}

/// Over the letters a and b.
pub fn random_data_automaton(rng: &mut Rng) -> Machine {
    let (states, outputs) = (rng.u32(1..4), rng.u32(2..5));
    Machine::Data(DataAutomaton {
        transducer: random_automaton(rng, Words::Finite, states, outputs).transducer,
        class: random_graph(rng, |rng| OutputId(rng.u32(..outputs))),
    })
}

/// Over the letters a and b.
pub fn random_register_automaton(rng: &mut Rng) -> Machine {
    let count = rng.u32(1..=3);
    let label = |rng: &mut Rng| RegisterMove {
        letter: PredicateId(rng.u32(..2)),
        tests: Vec::from_iter((0..count).filter_map(|r| {
            let equal = rng.u8(..5) < 2;
            (rng.u8(..4) > 0).then_some((RegisterId(r), equal))
        })),
        store: rng.bool().then(|| RegisterId(rng.u32(..count))),
    };
    Machine::Register(RegisterAutomaton {
        letters: vec!["a".into(), "b".into()],
        registers: (0..count).map(|r| format!("r{r}")).collect(),
        nfa: random_graph(rng, label),
    })
}

pub fn is_accepted(machine: &Machine, word: &Word) -> bool {
    let run = membership(machine, word, &Budget::unlimited());
    run.unwrap().is_ok()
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
