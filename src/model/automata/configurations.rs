//! Follows all configurations of a register automaton along a word.
//!
//! Those in one state that do not hold the position's value take the same transitions, and so move
//! as one set. A step thus costs little even when very many values are being remembered.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{RegisterAutomaton, RegisterId, RegisterMove, Rejection, StateId, Transition};
use crate::base::budget::{Budget, Stop};
use crate::model::word::Word;

type Registers = SmallVec<[Option<u64>; 2]>;

/// The stores of a run, the latest first. Runs share their beginnings.
type History = Option<Rc<Store>>;

struct Store {
    slot: usize,
    register: RegisterId,
    before: History,
}

impl Drop for Store {
    /// A long history would overflow the stack.
    fn drop(&mut self) {
        while let Some(mut before) = self.before.take().and_then(Rc::into_inner) {
            self.before = before.before.take();
        }
    }
}

/// The configurations in one state, each with one way to reach it.
type Crowd = FxHashMap<Registers, History>;

#[derive(Default)]
struct Configurations {
    crowds: FxHashMap<StateId, Crowd>,
    /// By value, registers that hold it. Some may be in no crowd any more.
    holding: FxHashMap<u64, SmallVec<[Registers; 1]>>,
}

#[derive(Clone, Copy)]
struct Step {
    slot: usize,
    value: u64,
    is_last_of_value: bool,
}

impl Configurations {
    /// Adds where the transition takes one configuration.
    fn follow(
        &mut self,
        (old, history): (&Registers, &History),
        transition: &Transition<RegisterMove>,
        step: Step,
    ) {
        let (mut registers, store) = (old.clone(), transition.label.store);
        if let Some(register) = store {
            registers[register.index()] = Some(step.value);
        }
        // A value that never comes again is as good as none, and merges configurations.
        for held in registers.iter_mut().filter(|_| step.is_last_of_value) {
            held.take_if(|value| *value == step.value);
        }
        let crowd = self.crowds.entry(transition.to).or_default();
        if crowd.contains_key(&registers) {
            return;
        }
        for &value in registers.iter().flatten() {
            if value == step.value || registers != *old {
                self.holding
                    .entry(value)
                    .or_default()
                    .push(registers.clone());
            }
        }
        let (slot, before) = (step.slot, history.clone());
        let history = match store {
            Some(register) => Some(Rc::new(Store {
                slot,
                register,
                before,
            })),
            None => before,
        };
        crowd.insert(registers, history);
    }

    fn join(&mut self, state: StateId, mut arriving: Crowd, budget: &Budget) -> Result<(), Stop> {
        let crowd = self.crowds.entry(state).or_default();
        if crowd.len() < arriving.len() {
            std::mem::swap(crowd, &mut arriving);
        }
        budget.spend(5 * arriving.len())?;
        crowd.extend(arriving);
        Ok(())
    }
}

/// By slot, the register that some accepting run stores its value in.
pub fn accepting_stores(
    automaton: &RegisterAutomaton,
    word: &Word,
    budget: &Budget,
) -> Result<Result<Vec<Option<RegisterId>>, Rejection>, Stop> {
    let (nfa, width) = (&automaton.nfa, automaton.registers.len());
    let last_slots = last_slots(word);
    let mut now = Configurations::default();
    let start = Crowd::from_iter([(smallvec![None; width], None)]);
    now.crowds.insert(nfa.initial, start);
    let (mut crowds, mut touched) = (Vec::new(), Vec::new());
    for (slot, &value) in word.data.iter().enumerate() {
        let step = Step {
            slot,
            value,
            is_last_of_value: last_slots.contains(slot),
        };
        let leaving = |state| {
            let all = nfa.leaving(state).iter();
            all.filter(move |transition| transition.label.letter == word.letters[slot])
        };
        crowds.extend(now.crowds.drain());
        for registers in now.holding.remove(&value).unwrap_or_default() {
            budget.spend(5 * crowds.len())?;
            for (state, crowd) in &mut crowds {
                touched.extend(crowd.remove_entry(&registers).map(|entry| (*state, entry)));
            }
        }
        for (state, mut crowd) in crowds.drain(..).filter(|(_, crowd)| !crowd.is_empty()) {
            budget.spend(10 + nfa.leaving(state).len())?;
            if crowd.capacity() > 8 * (crowd.len() + 1) {
                crowd.shrink_to_fit();
            }
            let mut targets = SmallVec::<[StateId; 4]>::new();
            for transition in leaving(state).filter(|t| t.label.passes(|_| false)) {
                if transition.label.store.is_none() {
                    targets.push(transition.to);
                    continue;
                }
                // A store into the only register makes all configurations the same.
                for entry in crowd.iter().take(if width == 1 { 1 } else { usize::MAX }) {
                    budget.spend(10 + width)?;
                    now.follow(entry, transition, step);
                }
            }
            targets.dedup();
            if let Some((&last, others)) = targets.split_last() {
                for &target in others {
                    budget.spend(5 * crowd.len())?;
                    now.join(target, crowd.clone(), budget)?;
                }
                now.join(last, crowd, budget)?;
            }
        }
        for (state, (registers, history)) in touched.drain(..) {
            let holds_value = |register: RegisterId| registers[register.index()] == Some(value);
            for transition in leaving(state).filter(|t| t.label.passes(holds_value)) {
                budget.spend(10 + width)?;
                now.follow((&registers, &history), transition, step);
            }
        }
        if now.crowds.is_empty() {
            return Ok(Err(Rejection::Stuck(slot)));
        }
    }
    let mut accepting = now
        .crowds
        .iter()
        .filter(|(state, _)| nfa.accepts_in(**state));
    let Some(history) = accepting.find_map(|(_, crowd)| crowd.values().next()) else {
        return Ok(Err(Rejection::NotAccepting));
    };
    let mut stores = vec![None; word.len()];
    for store in std::iter::successors(history.as_deref(), |store| store.before.as_deref()) {
        stores[store.slot] = Some(store.register);
    }
    Ok(Ok(stores))
}

/// The slots after which their value never comes again.
fn last_slots(word: &Word) -> FixedBitSet {
    let mut seen = FxHashSet::default();
    (0..word.len())
        .rev()
        .filter(|&slot| seen.insert(word.data[slot]))
        .collect()
}
