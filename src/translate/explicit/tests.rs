use fastrand::Rng;

use super::*;
use crate::engines::bounded::{Completion, Fixed, complete, unroll};
use crate::model::automata::Places;
use crate::model::automata::testing::{accepting_runs, accepts, random_automaton};
use crate::model::automata::{Machine, membership, vocabulary};
use crate::model::logic::Words;
use crate::model::wda::Wda;
use crate::model::word::testing::{
    Shape, Style, all_words, is_model_naively, planted_problem, random_lasso, with_all_sets,
};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::translate::to_wda;

/// An automaton's formula, ready to search for sets on one word.
struct Formula {
    machine: Machine,
    problem: Problem,
    encoding: Encoding,
    wda: Wda,
}

impl Formula {
    fn of(automaton: &WeakAutomaton) -> Self {
        let machine = Machine::Weak(automaton.clone());
        let budget = Budget::unlimited();
        let (problem, encoding) = to_formula(&machine, &Places::default(), &budget).unwrap();
        let wda = to_wda(&problem, &budget).unwrap();
        Self {
            machine,
            problem,
            encoding,
            wda,
        }
    }

    /// Whether some sets make the word a model, unless the search cannot tell. The sets that it
    /// finds must spell out an accepting run.
    fn holds_on(&self, word: &Word) -> Option<bool> {
        let budget = Budget::unlimited();
        let run = match complete(&self.wda, word, Fixed::Letters, &[], &budget).unwrap() {
            Completion::Run(run) => run,
            Completion::Conflict(conflict) => return conflict.conclusive.then_some(false),
        };
        assert_eq!(
            evaluate(&self.problem, &run.word, &budget),
            Ok(Evaluation::Model)
        );
        let spelled = self.encoding.checked_run(&self.machine, &run.word, &budget);
        assert!(matches!(spelled, Ok(Ok(_))), "{spelled:?}");
        Some(true)
    }
}

fn problems(words: Words, sets: usize, count: u64) -> impl Iterator<Item = (Rng, Problem, Word)> {
    (0..count).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let shape = Shape {
            style: Style::Mixed,
            words,
            sets: rng.usize(..=sets),
            statements: rng.usize(1..3),
            depth: 2,
            ..Shape::default()
        };
        let slots = rng.usize(1..4);
        let (problem, model) = planted_problem(&mut rng, &shape, slots);
        (
            rng,
            problem,
            Word {
                sets: Vec::new(),
                ..model
            },
        )
    })
}

/// The plain automaton, if it is small enough to try on many words.
fn small_automaton(problem: &Problem) -> Option<WeakAutomaton> {
    let automaton = to_automaton(problem, &Budget::unlimited().with_work_limit(3_000_000));
    let automaton = to_plain(automaton.ok()?).ok()?;
    let size = automaton.size();
    (size.transitions <= 300 && size.constraints <= 100).then_some(automaton)
}

/// Asserts that the automaton, its data automaton and its formula accept exactly what `expected` does.
fn assert_all_accept(automaton: &WeakAutomaton, length: usize, expected: impl Fn(&Word) -> bool) {
    let budget = Budget::unlimited();
    let data = Machine::Data(to_data_automaton(automaton, &budget).unwrap());
    let formula = Formula::of(automaton);
    for word in all_words(
        &vocabulary(&automaton.transducer.letters, Words::Finite),
        length,
    ) {
        let by_data = matches!(membership(&data, &word, &budget), Ok(Ok(_)));
        let answers = [
            accepts(automaton, &word),
            by_data,
            formula.holds_on(&word).unwrap(),
        ];
        assert_eq!(answers, [expected(&word); 3], "{automaton:?} {word:?}");
    }
}

#[test]
fn a_formula_and_all_its_translations_agree_on_short_words() {
    let mut compared = 0;
    for (_, problem, _) in problems(Words::Finite, 1, 60) {
        let Some(automaton) = small_automaton(&problem) else {
            continue;
        };
        assert!(!Machine::Weak(automaton.clone()).accepts_empty_word());
        let is_model =
            |word: &Word| with_all_sets(&problem, word).any(|w| is_model_naively(&problem, &w));
        assert_all_accept(&automaton, 3 + usize::from(compared % 4 == 0), is_model);
        for word in all_words(&problem, 4 + usize::from(compared % 4 == 1)) {
            assert_eq!(
                accepts(&automaton, &word),
                is_model(&word),
                "{problem:?} {word:?}"
            );
        }
        compared += 1;
    }
    assert!(compared >= 45, "{compared}");
}

#[test]
fn an_automaton_and_all_its_translations_agree_on_short_words() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        // More than eight states or outputs are numbered in binary.
        let [states, outputs] =
            [5, 7].map(|every| if seed % every == 1 { 9 } else { rng.u32(1..4) });
        let automaton = random_automaton(&mut rng, Words::Finite, states, outputs);
        let has_run = |word: &Word| accepting_runs(&automaton, word).next().is_some();
        assert_all_accept(&automaton, 3, has_run);
        let formula = Formula::of(&automaton);
        let again = to_automaton(&formula.problem, &Budget::unlimited()).unwrap();
        for word in all_words(&formula.problem, 4) {
            assert_eq!(
                accepts(&again, &word),
                has_run(&word),
                "{automaton:?} {word:?}"
            );
        }
    }
}

#[test]
fn a_formula_and_its_buchi_automaton_agree_on_lassos() {
    let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
    for (mut rng, problem, planted) in problems(Words::Infinite, 2, 60) {
        let Some(automaton) = small_automaton(&problem) else {
            continue;
        };
        let (formula, wda) = (Formula::of(&automaton), to_wda(&problem, &budget).unwrap());
        assert_eq!(
            formula.holds_on(&planted),
            Some(true),
            "{problem:?} {planted:?}"
        );
        for (prefix, period) in [(0, 1), (1, 1), (0, 2), (2, 1), (1, 2)] {
            let word = Word {
                sets: Vec::new(),
                ..random_lasso(&mut rng, &problem, prefix, period)
            };
            let completion = complete(&wda, &word, Fixed::Letters, &[], &budget).unwrap();
            let is_model = matches!(completion, Completion::Run(_));
            assert_eq!(
                formula.holds_on(&word) == Some(true),
                is_model,
                "{problem:?} {word:?}"
            );
            counts[usize::from(is_model)] += 1;
        }
    }
    assert!(counts[0] > 30 && counts[1] > 30, "{counts:?}");
}

#[test]
fn a_buchi_automaton_its_reduction_and_its_formula_agree_on_lassos() {
    let mut accepted = 0;
    for seed in 0..80 {
        let mut rng = Rng::with_seed(seed);
        let (states, outputs) = (rng.u32(1..4), rng.u32(1..4));
        let automaton = random_automaton(&mut rng, Words::Infinite, states, outputs);
        let mut reduced = automaton.clone();
        reduced.reduce(&Budget::unlimited()).unwrap();
        let formulas = [&automaton, &reduced].map(Formula::of);
        let letters = vocabulary(&automaton.transducer.letters, Words::Infinite);
        for (prefix, period) in [(0, 1), (1, 1), (0, 2), (1, 2)] {
            let word = random_lasso(&mut rng, &letters, prefix, period);
            let [original, reduced] = formulas.each_ref().map(|f| f.holds_on(&word) == Some(true));
            let unrolled = unroll(&word, 1, 2).unwrap();
            assert!(original || accepting_runs(&automaton, &unrolled).next().is_none());
            assert_eq!(original, reduced, "{automaton:?} {word:?}");
            accepted += usize::from(original);
        }
    }
    assert!(accepted > 30, "{accepted}");
}
