//! A state with the contents of the counters.

use super::{CounterId, END, Net, START, StateId, Tokens, Transition};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Marking {
    pub state: StateId,
    pub tokens: Tokens,
}

impl Marking {
    /// Stands for any number, in a Karp–Miller graph.
    pub const MANY: u32 = u32::MAX;

    pub fn start() -> Self {
        Self {
            state: START,
            tokens: Tokens::new(),
        }
    }

    pub fn count(&self, counter: CounterId) -> u32 {
        let place = self.tokens.binary_search_by_key(&counter, |token| token.0);
        place.map_or(0, |place| self.tokens[place].1)
    }

    pub fn covers(&self, tokens: &Tokens) -> bool {
        tokens
            .iter()
            .all(|&(counter, count)| self.count(counter) >= count)
    }

    /// Whether a finite word can end here.
    pub fn is_final(&self, net: &Net) -> bool {
        self.state == END
            && self
                .tokens
                .iter()
                .all(|&(counter, _)| net.is_lossy(counter))
    }

    /// The transitions that can fire, each with what it leads to.
    pub fn successors<'a>(&'a self, net: &'a Net) -> impl Iterator<Item = (u32, Self)> + 'a {
        let leaving = net.leaving[self.state as usize].iter();
        leaving.filter_map(|&index| Some((index, self.after(&net.transitions[index as usize])?)))
    }

    pub fn after(&self, transition: &Transition) -> Option<Self> {
        self.covers(&transition.needs).then(|| Self {
            state: transition.to,
            tokens: sum(&without(&self.tokens, &transition.needs), &transition.gives),
        })
    }
}

/// What is left of `tokens`, at least 0 each.
pub fn without(tokens: &Tokens, taken: &Tokens) -> Tokens {
    let left = tokens.iter().map(|&(counter, count)| {
        match taken.binary_search_by_key(&counter, |token| token.0) {
            Ok(place) if count != Marking::MANY => (counter, count.saturating_sub(taken[place].1)),
            _ => (counter, count),
        }
    });
    left.filter(|token| token.1 > 0).collect()
}

pub fn sum(tokens: &Tokens, more: &Tokens) -> Tokens {
    let mut all = tokens.clone();
    for &(counter, count) in more {
        match all.binary_search_by_key(&counter, |token| token.0) {
            Ok(place) => all[place].1 = all[place].1.saturating_add(count),
            Err(place) => all.insert(place, (counter, count)),
        }
    }
    all
}
