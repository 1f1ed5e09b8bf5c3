use fastrand::Rng;

use super::Picture;
use crate::model::automata::testing::random_automaton;
use crate::model::automata::{Machine, WeakAutomaton};
use crate::model::logic::Words;

fn automaton(seed: u64, states: u32) -> WeakAutomaton {
    random_automaton(&mut Rng::with_seed(seed), Words::Finite, states, 3)
}

#[test]
fn a_picture_has_every_state_and_edge() {
    for seed in 0..40 {
        let automaton = automaton(seed, 1 + seed as u32 % 8);
        let nfa = automaton.transducer.nfa.clone();
        let svg = Picture::of(&Machine::Weak(automaton)).to_svg().unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let count = |name| {
            document
                .descendants()
                .filter(|node| node.has_attribute(name))
                .count()
        };
        assert_eq!(count("data-state"), nfa.states.len());
        assert_eq!(count("data-from"), nfa.edges().count());
    }
}

#[test]
fn names_stay_text() {
    let name = r#"<b>"&\"#;
    let mut automaton = automaton(1, 2);
    automaton.transducer.nfa.states[0] = name.to_owned();
    let picture = Picture::of(&Machine::Weak(automaton));
    let svg = picture.to_svg().unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some(name)));
    assert!(picture.to_dot().contains(r#"label="<b>\"&amp;\\""#));
}

#[test]
fn a_large_automaton_is_not_drawn() {
    let refusal = Picture::of(&Machine::Weak(automaton(1, 500)))
        .to_svg()
        .unwrap_err();
    assert_eq!(refusal.states, 500);
}
