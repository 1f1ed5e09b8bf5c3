//! Theorem 1(a): a finite automaton checks the constraints of a WDA on each class.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{MOST_STATES, MOST_TRANSITIONS, Refusal};
use crate::base::budget::Budget;
use crate::model::automata::{DataAutomaton, Nfa, Seen, StateId, Transition, WeakAutomaton};
use crate::model::logic::Words;

/// The data automaton with the same transducer. Its class automaton is deterministic and minimal.
pub fn to_data_automaton(
    automaton: &WeakAutomaton,
    budget: &Budget,
) -> Result<DataAutomaton, Refusal> {
    debug_assert_eq!(automaton.words, Words::Finite);
    let constraints = &automaton.constraints;
    let mut states: IndexSet<Vec<Seen>, FxBuildHasher> = IndexSet::default();
    states.insert(vec![Seen::Neither; constraints.len()]);
    let (mut accepting, mut transitions) = (Vec::new(), Vec::new());
    while let Some(state) = states.get_index(accepting.len()).cloned() {
        let from = StateId(accepting.len() as u32);
        let monitors = || constraints.iter().zip(&state);
        accepting.push(monitors().all(|(constraint, &seen)| constraint.kind().is_content(seen)));
        for label in automaton.transducer.output_ids() {
            budget.spend(10 + 2 * constraints.len())?;
            let next = monitors().map(|(constraint, &seen)| {
                let [left, right] = constraint.holds_output(label);
                constraint.kind().after(seen, left, right)
            });
            if let Some(next) = next.collect() {
                let to = StateId(states.insert_full(next).0 as u32);
                transitions.push(Transition { from, to, label });
            }
        }
        if states.len() > MOST_STATES || transitions.len() > MOST_TRANSITIONS {
            return Err(Refusal::TooLarge(format!(
                "the class automaton for {} constraints had grown to {} states and {} transitions",
                constraints.len(),
                states.len(),
                transitions.len()
            )));
        }
    }
    let mut class = Nfa::numbered("c", accepting, transitions);
    class.trim(Words::Finite);
    Ok(DataAutomaton {
        transducer: automaton.transducer.clone(),
        class: class.merged("c", budget)?,
    })
}
