//! Large automata that fall into many parts, which share only the word's letters and values.
//!
//! A SAT solver takes quadratic time on such parts, since what it learns about one makes it decide
//! all others again. So a word is found for a few parts, and completed for each other on its own.
//! A part that resists joins the few. What the few cannot do, all cannot, so bounds carry over.

use petgraph::unionfind::UnionFind;

use super::{Completion, Fixed, Found, complete};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{Bit, Logic, Wda};
use crate::model::word::tighten;

/// Each round costs a pass over all items.
const MOST_ROUNDS: usize = 8;

/// By item, a number that it shares with the items that read a set or helper bit that it reads.
/// `None` for an item that reads none.
fn components(wda: &Wda, budget: &Budget) -> Result<Vec<Option<usize>>, Stop> {
    let circuit = &wda.circuit;
    let mut connected = UnionFind::<usize>::new(wda.bits.len());
    let mut join = |bits: &mut dyn Iterator<Item = Option<usize>>| {
        bits.flatten().reduce(|bit, other| {
            connected.union(bit, other);
            bit
        })
    };
    let mut bit_of: Vec<Option<usize>> = vec![None; circuit.len()];
    for gate in circuit.cone(wda.conditions().flat_map(|condition| condition.gates())) {
        budget.spend(10)?;
        bit_of[gate.node()] = match circuit.logic(gate) {
            Logic::Input(bit, _) => {
                matches!(wda.bits[bit.index()], Bit::Set(_) | Bit::Helper(_)).then_some(bit.index())
            }
            logic => join(&mut logic.inputs().iter().map(|input| bit_of[input.node()])),
        };
    }
    let gates = wda.conditions().map(|condition| condition.gates());
    let bits: Vec<_> = gates
        .map(|gates| join(&mut gates.iter().map(|gate| bit_of[gate.node()])))
        .collect();
    Ok(Vec::from_iter(
        bits.into_iter().map(|bit| Some(connected.find_mut(bit?))),
    ))
}

/// What `search` would find for all items, from asking it about some. `None` if that takes too many.
pub fn search_few(
    wda: &Wda,
    max_length: usize,
    budget: &Budget,
    mut search: impl FnMut(&Wda) -> Result<Found, Stop>,
) -> Result<Option<Found>, Stop> {
    let components = components(wda, budget)?;
    let mut sizes = vec![0; wda.bits.len()];
    components
        .iter()
        .flatten()
        .for_each(|&component| sizes[component] += 1);
    let is_large = |&size: &usize| 2 * size > wda.items.len();
    if sizes.iter().any(is_large) {
        return Ok(None);
    }
    let mut is_chosen = vec![false; wda.bits.len()];
    for _ in 0..MOST_ROUNDS {
        let is_searched = |&item: &usize| components[item].is_none_or(|part| is_chosen[part]);
        let items: Vec<usize> = (0..wda.items.len()).filter(is_searched).collect();
        if is_large(&items.len()) {
            break;
        }
        let (word, shortest) = match search(&wda.with_items(&items))? {
            Found::Model { word, shortest } => (word, shortest),
            no_model => return Ok(Some(no_model)),
        };
        match complete(wda, &word, Fixed::Letters, &[], budget)? {
            Completion::Run(run) => {
                let word = tighten(run.word);
                return Ok((word.len() <= max_length).then_some(Found::Model { word, shortest }));
            }
            Completion::Conflict(conflict) => {
                let resisting = conflict.items.iter().filter_map(|&item| components[item]);
                let mut newly_chosen = 0;
                for part in resisting {
                    newly_chosen += usize::from(!std::mem::replace(&mut is_chosen[part], true));
                }
                if newly_chosen == 0 {
                    break;
                }
            }
        }
    }
    Ok(None)
}
