//! Values for a run: which of the classes on a counter each move takes.
//!
//! On a finite word any choice will do. On a lasso each class must be served fairly, and values must
//! be linear in the round. So the loop is played for many rounds, and a line is fitted to each slot.
//! That gives candidates, which the caller must evaluate.

use std::collections::VecDeque;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::Run;
use crate::base::budget::{Budget, Stop};
use crate::proof::order::net::{CounterId, Moves};

const LONGEST_PERIOD: usize = 12;
const FITTED_ROUNDS: usize = 72;
/// A class of the fitted rounds has so many more in which to join a queue.
const SPARE_ROUNDS: usize = 24;
const RANDOM_POLICIES: u64 = 14;

/// The classes so far, numbered as they start.
struct Play<'a> {
    moves: &'a Moves,
    waiting: Vec<VecDeque<u64>>,
    started: u64,
    /// By position.
    classes: Vec<u64>,
}

impl<'a> Play<'a> {
    fn new(moves: &'a Moves) -> Self {
        Self {
            moves,
            waiting: vec![VecDeque::new(); moves.is_lossy.len()],
            started: 0,
            classes: Vec::new(),
        }
    }

    /// `choose` picks one of so many classes on a counter, oldest first. Returns what was put where.
    fn make(
        &mut self,
        index: u32,
        choose: impl FnOnce(CounterId, usize) -> usize,
    ) -> Option<(CounterId, u64)> {
        let (step, previous) = (
            &self.moves.list[index as usize],
            self.classes.last().copied(),
        );
        let class = match step.take {
            Some(counter) => {
                let waiting = &mut self.waiting[counter as usize];
                waiting.remove(choose(counter, waiting.len()))
            }
            None if step.stays => previous,
            None => {
                self.started += 1;
                Some(self.started)
            }
        };
        self.classes
            .push(class.expect("a run takes only what is there"));
        let put = step
            .put
            .zip(if self.moves.holds { previous } else { class })?;
        self.waiting[put.0 as usize].push_back(put.1);
        Some(put)
    }
}

/// By position of a finite run.
pub fn values(moves: &Moves, run: &Run) -> Vec<u64> {
    let mut play = Play::new(moves);
    run.prefix
        .iter()
        .for_each(|&index| _ = play.make(index, |_, _| 0));
    play.classes
}

/// The run with its loop unrolled, a value for each slot, and a step for each slot of the loop.
pub struct Lasso {
    pub slots: Vec<u32>,
    pub data: Vec<u64>,
    pub steps: Vec<u64>,
}

pub fn lasso_values<'a>(
    moves: &'a Moves,
    run: &'a Run,
    budget: &'a Budget,
) -> impl Iterator<Item = Result<Lasso, Stop>> + 'a {
    (0..2 + RANDOM_POLICIES).filter_map(move |policy| {
        let work = 20 * (run.prefix.len() + (FITTED_ROUNDS + SPARE_ROUNDS) * run.cycle.len());
        let paid = budget
            .spend(work)
            .and_then(|()| budget.reserve(work as u64));
        paid.map(|()| fit(run, &played(moves, run, policy)))
            .transpose()
    })
}

/// The values of the prefix and of many rounds.
///
/// A counter that grows is a queue, unless it is lossy and the policy is 0. Its classes are numbered
/// as they arrive, so that they leave at even distances too. At the other counters the oldest class
/// goes first, or under later policies one that is drawn for each slot.
fn played(moves: &Moves, run: &Run, policy: u64) -> Vec<u64> {
    let mut growth = vec![0i64; moves.is_lossy.len()];
    for step in run.cycle.iter().map(|&index| &moves.list[index as usize]) {
        step.put
            .into_iter()
            .for_each(|counter| growth[counter as usize] += 1);
        step.take
            .into_iter()
            .for_each(|counter| growth[counter as usize] -= 1);
    }
    let is_stack = |counter: usize| growth[counter] > 0 && moves.is_lossy[counter] && policy != 1;
    let mut rng = Rng::with_seed(policy);
    let draws: Vec<_> = run
        .cycle
        .iter()
        .map(|_| if policy < 2 { 0 } else { rng.usize(..720_720) })
        .collect();
    let rounds = run
        .cycle
        .iter()
        .zip(draws)
        .cycle()
        .take((FITTED_ROUNDS + SPARE_ROUNDS) * run.cycle.len());
    let mut play = Play::new(moves);
    // By queue, its group and how many classes have joined it; and by class, its group and number.
    let (mut queues, mut numbers) = (FxHashMap::default(), FxHashMap::default());
    for (&index, draw) in run.prefix.iter().map(|index| (index, 0)).chain(rounds) {
        let put = play.make(index, |counter, waiting| match counter as usize {
            counter if is_stack(counter) => waiting - 1,
            counter if growth[counter] > 0 => 0,
            _ => draw % waiting.max(1),
        });
        if let Some((counter, class)) =
            put.filter(|put| growth[put.0 as usize] > 0 && !is_stack(put.0 as usize))
        {
            let groups = queues.len() as u64;
            numbers.entry(class).or_insert_with(|| {
                let (group, joined) = queues.entry(counter).or_insert((groups, 0));
                *joined += 1;
                (*group, *joined - 1)
            });
        }
    }
    play.classes
        .truncate(run.prefix.len() + FITTED_ROUNDS * run.cycle.len());
    let (rest, mut unqueued) = (queues.len() as u64, 0);
    for &class in &play.classes {
        numbers.entry(class).or_insert_with(|| {
            unqueued += 1;
            (rest, unqueued - 1)
        });
    }
    let groups = rest + u64::from(unqueued > 0);
    (play
        .classes
        .iter()
        .map(|class| 1 + numbers[class].0 + groups * numbers[class].1))
    .collect()
}

/// The least period, and then the least delay, after which each slot's values lie on a line.
fn fit(run: &Run, values: &[u64]) -> Option<Lasso> {
    let (prefix, length) = (run.prefix.len(), run.cycle.len());
    (1..=LONGEST_PERIOD).find_map(|rounds| {
        let period = rounds * length;
        let step = |at: usize| values[at + period].checked_sub(values[at]);
        let is_regular = |&at: &usize| step(at).is_some() && step(at) == step(at + period);
        let regular = (prefix..values.len() - 2 * period)
            .rev()
            .take_while(is_regular)
            .last()?;
        let start = prefix + (regular - prefix).next_multiple_of(length);
        (start + 4 * period <= values.len() && start <= values.len().midpoint(prefix)).then(|| {
            Lasso {
                slots: run
                    .prefix
                    .iter()
                    .chain(run.cycle.iter().cycle())
                    .take(start + period)
                    .copied()
                    .collect(),
                data: values[..start + period].to_vec(),
                steps: (start..start + period).filter_map(step).collect(),
            }
        })
    })
}
