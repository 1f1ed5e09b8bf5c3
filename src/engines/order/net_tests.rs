//! Nets that are built around a run. Nothing may rule that run out.

use fastrand::Rng;

use super::equation::{Equation, Refutation};
use crate::base::budget::Budget;
use crate::model::logic::Words;
use crate::model::wda::{Direction, Scope};
use crate::proof::order::net::*;

const COUNTERS: u32 = 4;
const STATES: u32 = 6;

/// Makes moves at random, and follows the classes.
struct Walk {
    rng: Rng,
    moves: Vec<Move>,
    state: StateId,
    /// The counter of each waiting class, oldest first.
    waiting: Vec<CounterId>,
}

impl Walk {
    fn step(
        &mut self,
        to: StateId,
        take: Option<CounterId>,
        put: Option<CounterId>,
        fair: Vec<u32>,
    ) {
        if let Some(counter) = take {
            let oldest = self.waiting.iter().position(|&other| other == counter);
            self.waiting.remove(oldest.expect("a class waits there"));
        }
        self.waiting.extend(put);
        let from = std::mem::replace(&mut self.state, to);
        self.moves.push(Move {
            from,
            to,
            take,
            put,
            stays: false,
            fair,
        });
    }

    fn inner_state(&mut self) -> StateId {
        self.rng.u32(END + 1..STATES)
    }

    fn wander(&mut self, steps: usize) {
        for _ in 0..steps {
            let take = self
                .rng
                .choice(self.waiting.clone())
                .filter(|_| self.rng.bool());
            let put = (self.rng.u8(..4) > 0).then(|| self.rng.u32(..COUNTERS));
            let to = self.inner_state();
            self.step(to, take, put, Vec::new());
        }
    }
}

/// The moves of one fair run. Counter 0 is lossy, set 0 is the word's and set 1 each class's.
fn planted(seed: u64) -> Net {
    let mut walk = Walk {
        rng: Rng::with_seed(seed),
        moves: Vec::new(),
        state: START,
        waiting: Vec::new(),
    };
    let (words, steps) = (
        [Words::Finite, Words::Infinite][seed as usize % 2],
        walk.rng.usize(1..10),
    );
    walk.wander(steps);
    let (entry, mut owed) = (walk.state, walk.waiting.clone());
    owed.retain(|&counter| counter != 0);
    // A loop serves each class. It ends it and starts another, or else keeps it and is fair to it.
    for counter in owed {
        let [to, via] = [walk.inner_state(), walk.inner_state()];
        let other = walk.rng.u32(..COUNTERS);
        match (words, walk.rng.u8(..3)) {
            (Words::Finite, _) => walk.step(to, Some(counter), None, Vec::new()),
            (_, 0) => {
                walk.step(via, Some(counter), Some(other), Vec::new());
                walk.step(to, Some(other), Some(counter), vec![1]);
            }
            (_, copies) => {
                walk.step(via, Some(counter), (other == 0).then_some(0), Vec::new());
                (0..copies).for_each(|_| walk.step(to, None, Some(counter), Vec::new()));
            }
        }
    }
    let (last, fair, fairness) = match words {
        Words::Finite => (END, Vec::new(), Vec::new()),
        Words::Infinite => (entry, vec![0], vec![Scope::Word, Scope::Class]),
    };
    walk.step(last, None, None, fair);
    let moves = Moves {
        words,
        list: walk.moves,
        states: STATES as usize,
        is_lossy: (0..COUNTERS).map(|counter| counter == 0).collect(),
        fairness,
        holds: false,
    };
    Net::of(moves, &Budget::unlimited()).unwrap()
}

fn refutation(net: &Net) -> Option<Refutation> {
    let budget = Budget::unlimited();
    Equation::new(net, &budget)
        .unwrap()
        .solve(&budget)
        .unwrap()
        .err()
        .flatten()
}

#[test]
fn a_net_with_a_run_is_never_refuted() {
    let budget = Budget::unlimited();
    for seed in 0..500 {
        let net = planted(seed);
        assert!(refutation(&net).is_none(), "seed {seed}");
        for from in [Direction::Left, Direction::Right] {
            let unfolding = Unfolding::new(&net, from, &budget.with_work_limit(30_000));
            if let (Ok(unfolding), true) = (unfolding, from == Direction::Left || net.is_finite()) {
                assert_eq!(unfolding.check(&net, &budget), Ok(()), "seed {seed}");
                let refined = unfolding.refined(&net, 150);
                assert!(
                    refined.as_ref().and_then(refutation).is_none(),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn what_holds_without_a_transition_does_not_pass_with_it() {
    let (budget, mut refuted) = (Budget::unlimited(), 0);
    for seed in 0..400 {
        let net = planted(seed);
        // The numbers stay the same if the transition is only made impossible.
        let mut stuck = net.clone();
        let index = seed as usize / 2 % net.transitions.len();
        stuck.transitions[index].needs = [(1 + seed as u32 % 3, 1000)].into_iter().collect();
        if let Some(refutation) = refutation(&stuck) {
            refuted += 1;
            assert!(refutation.check(&stuck, &budget).is_ok(), "seed {seed}");
            assert!(refutation.check(&net, &budget).is_err(), "seed {seed}");
        }
        let unfolding = Unfolding::new(&stuck, Direction::Left, &budget.with_work_limit(30_000));
        if let Some((unfolding, refined)) = unfolding
            .ok()
            .and_then(|graph| graph.refined(&stuck, 150).map(|net| (graph, net)))
            && refutation(&refined).is_some()
            && unfolding.check(&net, &budget).is_ok()
        {
            let refined = unfolding.refined(&net, usize::MAX).unwrap();
            assert!(refutation(&refined).is_none(), "seed {seed}");
        }
    }
    assert!(refuted > 40, "{refuted}");
}

/// One class is put on counter 0, and then the state goes round a loop that never takes it.
fn forgetful(is_lossy: bool) -> Net {
    let step = |from, put| Move {
        from,
        to: END + 1,
        take: None,
        put,
        stays: false,
        fair: Vec::new(),
    };
    let moves = Moves {
        words: Words::Infinite,
        list: vec![step(START, Some(0)), step(END + 1, None)],
        states: 3,
        is_lossy: vec![is_lossy],
        fairness: Vec::new(),
        holds: false,
    };
    Net::of(moves, &Budget::unlimited()).unwrap()
}

#[test]
fn a_class_may_wait_for_ever_only_where_it_could_end() {
    assert!(refutation(&forgetful(false)).is_some() && refutation(&forgetful(true)).is_none());
}

#[test]
fn a_cut_that_some_run_breaks_is_rejected() {
    for cut in [
        Cut::Siphon(Stretch::Prefix, [START as usize].into()),
        Cut::Siphon(Stretch::PrefixBackwards, [2].into()),
        Cut::Siphon(Stretch::Loop, [99].into()),
        Cut::Escape(0, [0].into()),
    ] {
        assert!(
            forgetful(true)
                .system(&[cut], &Budget::unlimited())
                .is_err()
        );
    }
}
