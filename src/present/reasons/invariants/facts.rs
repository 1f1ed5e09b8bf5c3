//! The looks that can be said with the file's own letters and sets.

use crate::base::wording::listed;
use crate::model::logic::{PredicateId, Problem};
use crate::model::wda::{Bit, BitId, Gate, MessageAutomaton, Operator, Scope, Wda};

const MOST_LISTED_LETTERS: usize = 4;

pub struct Fact {
    /// An index into the automaton's looks.
    pub look: usize,
    pub scope: Scope,
    /// Each condition as nouns, one of which an event must be. There are none if any event will do.
    pub operator: Operator<Vec<String>>,
}

pub fn facts(problem: &Problem, automaton: &MessageAutomaton) -> Vec<Fact> {
    let noun = |gate| match gate {
        Gate::TRUE => Some(Vec::new()),
        _ => nouns(problem, &automaton.wda, gate),
    };
    let facts = automaton
        .looks
        .iter()
        .enumerate()
        .filter_map(|(index, look)| {
            let operator = match look.operator {
                Operator::Neighbour(direction, body) => Operator::Neighbour(direction, noun(body)?),
                Operator::Somewhere(direction, body) => Operator::Somewhere(direction, noun(body)?),
                Operator::Owed { need, offer } => Operator::Owed {
                    need: noun(need)?,
                    offer: noun(offer)?,
                },
            };
            Some(Fact {
                look: index,
                scope: look.scope,
                operator,
            })
        });
    facts.collect()
}

/// For a condition that asks for one of a few letters, and perhaps about one set.
fn nouns(problem: &Problem, wda: &Wda, gate: Gate) -> Option<Vec<String>> {
    let mut set = None;
    for (bit, _) in wda.circuit.support([gate]) {
        match wda.bits[bit.index()] {
            Bit::Letter(_) => {}
            Bit::Set(own) if set.is_none() => set = Some(own),
            _ => return None,
        }
    }
    let [outside, inside] = [false, true].map(|is_member| {
        let holds = |&letter: &PredicateId| {
            let value =
                |bit, _| bit == BitId::of(letter) || is_member && Some(bit) == set.map(BitId::of);
            wda.circuit.value(gate, value)
        };
        Vec::from_iter(problem.letters().filter(holds))
    });
    let (letters, membership) = match set {
        _ if inside == outside => (inside, String::new()),
        Some(set) if outside.is_empty() => (inside, format!(" in `{}`", problem.name(set))),
        Some(set) if inside.is_empty() => (outside, format!(" outside `{}`", problem.name(set))),
        _ => return None,
    };
    let others = Vec::from_iter(problem.letters().filter(|letter| !letters.contains(letter)));
    let names = |letters: &[PredicateId]| {
        let names = letters
            .iter()
            .map(|&letter| format!("`{}`", problem.name(letter)));
        (1..=MOST_LISTED_LETTERS)
            .contains(&letters.len())
            .then(|| Vec::from_iter(names))
    };
    let events = match others.len() {
        0 => vec!["event".to_owned()],
        count if count + 1 < letters.len() => vec![format!(
            "event other than {}",
            listed(names(&others)?, "or")
        )],
        _ => names(&letters)?,
    };
    Some(
        events
            .into_iter()
            .map(|event| event + &membership)
            .collect(),
    )
}
