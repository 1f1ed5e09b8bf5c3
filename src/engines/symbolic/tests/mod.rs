mod formulas;
mod proofs;
mod systems;

use super::{Method, decide_by};
use crate::base::budget::Budget;
use crate::engines::bounded::Search;
use crate::engines::{Finding, Model};
use crate::model::logic::{Problem, Words};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::translate::to_wda;

const METHODS: [&[Method]; 2] = [&[Method::Forward], &[Method::Fixpoint]];

/// `None` after a proof, and the empty word if inconclusive. Proofs and words are checked on the way.
fn solve(problem: &Problem, methods: &[Method]) -> Option<Word> {
    let budget = Budget::unlimited();
    let wda = to_wda(problem, &budget).unwrap();
    match decide_by(methods, &wda, &budget).unwrap() {
        Some(Finding::Empty(_)) => None,
        Some(Finding::Model(Model { word, .. })) => {
            assert_eq!(evaluate(problem, &word, &budget), Ok(Evaluation::Model));
            Some(word)
        }
        None => {
            assert!(wda.has_class_constraint() || wda.follows_classes());
            Some(Word::default())
        }
    }
}

/// Whether there is a word. The methods must agree, and the bounded search must not contradict them.
fn has_word(problem: &Problem) -> bool {
    let [forward, fixpoint] = METHODS.map(|methods| solve(problem, methods).is_some());
    assert_eq!(forward, fixpoint);
    let budget = Budget::unlimited();
    let wda = to_wda(problem, &budget).unwrap();
    for method in [Method::Backward, Method::Simulation, Method::Tail] {
        match decide_by(&[method], &wda, &budget).unwrap() {
            Some(Finding::Empty(_)) => assert!(!forward),
            Some(Finding::Model(Model { word, .. })) => {
                assert_eq!(evaluate(problem, &word, &budget), Ok(Evaluation::Model));
                assert!(forward);
            }
            None => {
                assert!(forward || problem.words == Words::Infinite || method != Method::Backward)
            }
        }
    }
    if !forward {
        let model = Search::beyond(&wda, 0, &budget).unwrap().model_up_to(5);
        assert_eq!(model, Ok(None));
    }
    forward
}

fn problem(text: &str) -> Problem {
    crate::syntax::parse(text).unwrap()
}
