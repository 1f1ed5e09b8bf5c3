//! A printed condition, read back as a formula, must mean what its gate does.

use std::sync::Arc;

use super::*;
use crate::base::budget::Budget;
use crate::model::logic::PredicateId;
use crate::model::wda::Circuit;
use crate::model::word::{Evaluation, Word, evaluate};
use crate::present::report::Detail;
use crate::syntax::read_document;
use crate::translate::to_wda;

const NAMES: [&str; 6] = ["P", "Q", "R", "A", "B", "C"];
const SETS: usize = 3;

fn random_gate(circuit: &mut Circuit, predicates: usize, random: &mut fastrand::Rng) -> Gate {
    let input = |id| circuit.input(BitId::of(PredicateId(id)), Place::Here);
    let mut gates: Vec<_> = (0..predicates as u32).map(input).collect();
    for _ in 0..random.usize(1..9) {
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

fn read(letters: &[&str], body: &str) -> Problem {
    let file = format!(
        "sets P, Q, R; alphabet {}; forall x. {body};",
        letters.join(", ")
    );
    read_document("test", file.as_bytes(), None, Default::default())
        .unwrap()
        .problem
}

#[test]
fn the_text_means_what_the_gate_does() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        let names = &NAMES[..SETS + random.usize(2..=3)];
        let declared = read(&names[SETS..], "true");
        let mut wda = to_wda(&declared, &Budget::unlimited()).unwrap();
        let gate = random_gate(Arc::make_mut(&mut wda.circuit), names.len(), &mut random);
        let text = Conditions::new(&declared, &wda, Extent::of_terminal(Detail::Full)).gate(gate);
        let applied = |text: String, name: &&str| text.replace(name, &format!("{name}(x)"));
        let problem = read(&names[SETS..], &names.iter().fold(text.clone(), applied));
        for (letter, members) in problem.letters().flat_map(|l| (0..8).map(move |m| (l, m))) {
            let mut word = Word::default();
            word.push(letter, 0);
            let sets = problem.sets().zip(0..SETS);
            for (set, _) in sets.filter(|(_, index)| members >> index & 1 == 1) {
                word.insert(set, 0);
            }
            let holds = |bit: BitId, _| word.holds(PredicateId(bit.0 - 3), 0);
            let found = evaluate(&problem, &word, &Budget::unlimited()).unwrap();
            assert_eq!(
                found == Evaluation::Model,
                wda.circuit.value(gate, holds),
                "{text}"
            );
        }
    }
}
