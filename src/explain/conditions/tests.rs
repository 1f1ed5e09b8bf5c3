//! A printed condition, read back as a formula, must mean what its gate does.

use std::sync::Arc;

use super::*;
use crate::budget::Budget;
use crate::logic::{PredicateId, PredicateKind, Words};
use crate::report::Detail;
use crate::syntax::read_document;
use crate::wda::{BitId, Circuit};
use crate::word::{Evaluation, Word, evaluate};

const SETS: [&str; 4] = ["P", "Q", "R", "S"];

fn random_gate(circuit: &mut Circuit, random: &mut fastrand::Rng) -> Gate {
    let input = |set| circuit.input(BitId::of(PredicateId(set)), Place::Here);
    let mut gates: Vec<_> = (0..SETS.len() as u32).map(input).collect();
    for _ in 0..random.usize(1..7) {
        let mut pick = || gates[random.usize(..gates.len())].negated_if(random.bool());
        let [a, b, c] = [pick(), pick(), pick()];
        gates.push(match random.u8(..4) {
            0 => circuit.xor(a, b),
            1 => circuit.and([a, b, c]),
            _ => circuit.and([a, b]),
        });
    }
    gates[gates.len() - 1].negated_if(random.bool())
}

#[test]
fn the_text_means_what_the_gate_does() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut problem = Problem::default();
    let sets = SETS.map(|name| Bit::Set(problem.declare(name, PredicateKind::Set)));
    for _ in 0..300 {
        let mut circuit = Circuit::default();
        let gate = random_gate(&mut circuit, &mut random);
        let wda = Wda {
            words: Words::Finite,
            bits: [&[Bit::First, Bit::Last, Bit::Same], &sets[..]]
                .concat()
                .into(),
            circuit: Arc::new(circuit),
            items: Vec::new(),
        };
        let text = Conditions::new(&problem, &wda, Room::of_terminal(Detail::Full)).gate(gate);
        let applied = |text: String, set: &&str| text.replace(set, &format!("{set}(x)"));
        let body = SETS.iter().fold(text.clone(), applied);
        let file = format!("sets P, Q, R, S; alphabet a; forall x. {body};");
        let read = read_document("test", file.as_bytes(), None)
            .unwrap()
            .problem;
        for members in 0..1 << SETS.len() {
            let mut word = Word::default();
            word.push(read.letters().next().unwrap(), 0);
            let sets = read.sets().zip(0..);
            for (set, _) in sets.filter(|(_, index)| members >> index & 1 == 1) {
                word.insert(set, 0);
            }
            let expected = (wda.circuit).value(gate, |bit, _| members >> (bit.0 - 3) & 1 == 1);
            let found = evaluate(&read, &word, &Budget::unlimited()).unwrap();
            assert_eq!(found == Evaluation::Model, expected, "{text}");
        }
    }
}
