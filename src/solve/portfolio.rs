//! Which strategies run, and when.
//!
//! A few get a short turn each, measured in work, so that small answers are the same on every run.
//! Then all run side by side, and the first finding cancels the rest.

use std::sync::{Mutex, PoisonError};

use super::strategy::{Strategy, Task};
use super::{Engines, Undecided, rotation};
use crate::base::budget::{Budget, Cores, HAS_THREADS, STACK_SIZE, Stop};
use crate::base::fault::{Fault, unless_stopped};
use crate::engines::Attempt;
use crate::model::wda::Bit;

/// The work of a first turn: so much, and more for each gate, so that a large file gets through it.
const SEARCH_WORK: [u64; 2] = [30_000, 300];
const COUNTING_WORK: [u64; 2] = [1_000_000, 1000];
const ORDER_WORK: [u64; 2] = [1_500_000, 1000];
const SLICES_WORK: [u64; 2] = [3_000_000, 0];
const PATIENT_WORK: [u64; 2] = [200_000, 0];
const PATIENT_ROUNDS: u32 = 7;
/// With more sets and helpers than this, counting with all items at once is a long shot.
const MOST_COUNTED_BITS: usize = 80;
const FEWEST_COSTLY_HELPERS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Only the short turns.
    Brief,
    /// The short turns again and again, ever longer, on this thread.
    Patient,
    Full,
}

/// `None` if the strategies have ended, or the effort is spent.
pub fn run(task: &Task, effort: Effort, budget: &Budget) -> Attempt {
    let mut racers = racers(task);
    task.progress.begin("searching");
    let turns = first_turns(task, effort);
    let rounds = if effort == Effort::Patient {
        PATIENT_ROUNDS
    } else {
        1
    };
    for round in 0..rounds {
        for &(strategy, [least, per_gate]) in &turns {
            let work = (least + per_gate * task.wda.circuit.len() as u64) << (2 * round);
            if racers.contains(&strategy) {
                match unless_stopped(task.attempt(strategy, &budget.with_work_limit(work)))? {
                    Some(None) => racers.retain(|&racer| racer != strategy),
                    Some(finding) => return Ok(finding),
                    None => budget.check()?,
                }
            }
        }
    }
    if effort != Effort::Full {
        return Ok(None);
    }
    task.progress.begin(match task.options.engines {
        Engines::Bounded => "searching",
        Engines::Counting => "counting",
        Engines::Order => "following ids",
        Engines::Auto => "searching and counting",
    });
    let attempt = match HAS_THREADS {
        true => race(task, &racers, budget),
        false => {
            let weighted = racers.iter().map(|&racer| (racer, weight(task, racer)));
            rotation::rotate(task, weighted.collect(), budget)
        }
    };
    match attempt {
        Err(Fault::Stopped(stop)) => match budget.check().map(|()| stop)? {
            Stop::TooLarge(_) if task.progress.tried().is_some() => Ok(None),
            Stop::Work => Ok(None),
            stop => Err(stop.into()),
        },
        other => other,
    }
}

/// Why strategies that ran to their end have no verdict.
pub fn exhausted(task: &Task) -> Undecided {
    let tried = task.progress.tried();
    let is_incomplete = tried.is_some() || task.wda.follows_classes();
    match is_incomplete && task.options.max_length.is_none() {
        true => Undecided::Exhausted(tried),
        false => Undecided::MaxLength,
    }
}

fn first_turns(task: &Task, effort: Effort) -> Vec<(Strategy, [u64; 2])> {
    let search = (Strategy::Bounded, SEARCH_WORK);
    let counting = (favourite(task), COUNTING_WORK);
    let with_order = match effort {
        Effort::Brief => vec![search, (Strategy::Order, ORDER_WORK), counting],
        Effort::Patient => vec![
            (Strategy::Bounded, PATIENT_WORK),
            (Strategy::Order, PATIENT_WORK),
        ],
        Effort::Full => vec![
            search,
            (Strategy::Order, ORDER_WORK),
            (Strategy::Slices, SLICES_WORK),
        ],
    };
    match task.options.engines {
        Engines::Auto if task.wda.follows_classes() => with_order,
        Engines::Auto if effort == Effort::Patient && has_many_helpers(task) => {
            let others = [Strategy::Instantiation, Strategy::Symbolic, counting.0];
            [with_order, others.map(|other| (other, PATIENT_WORK)).into()].concat()
        }
        Engines::Auto if task.wda.has_class_constraint() || counting.0 == Strategy::Counting => {
            vec![search, counting]
        }
        Engines::Auto => vec![search, (Strategy::Symbolic, COUNTING_WORK)],
        Engines::Bounded => Vec::new(),
        Engines::Order => with_order,
        Engines::Counting => vec![counting],
    }
}

/// Helpers are guessed, and each can double the zones. The engine for order computes its own.
fn has_many_helpers(task: &Task) -> bool {
    let helpers = task
        .wda
        .bits
        .iter()
        .filter(|bit| matches!(bit, Bit::Helper(_)));
    task.wda.has_class_constraint() && helpers.count() >= FEWEST_COSTLY_HELPERS
}

/// The more promising way to count.
fn favourite(task: &Task) -> Strategy {
    match task.wda.bits.len() - task.wda.letters().count() {
        ..=MOST_COUNTED_BITS => Strategy::Counting,
        _ => Strategy::Refinement,
    }
}

fn racers(task: &Task) -> Vec<Strategy> {
    use Strategy::{Bounded, Counting, Instantiation, Order, Refinement, Slices, Symbolic};
    match task.options.engines {
        Engines::Bounded => vec![Bounded],
        Engines::Counting => vec![Counting, Refinement],
        Engines::Order => vec![Order, Slices],
        Engines::Auto if task.wda.follows_classes() => {
            vec![
                Order,
                Slices,
                Bounded,
                Counting,
                Refinement,
                Symbolic,
                Instantiation,
            ]
        }
        Engines::Auto if has_many_helpers(task) => {
            vec![
                Counting,
                Instantiation,
                Slices,
                Refinement,
                Order,
                Bounded,
                Symbolic,
            ]
        }
        Engines::Auto if task.wda.has_class_constraint() => {
            vec![Counting, Refinement, Bounded, Symbolic, Instantiation]
        }
        Engines::Auto => vec![Symbolic, Bounded],
    }
}

/// How many time slices a turn lasts. The strategy that is most likely to win gets most.
fn weight(task: &Task, strategy: Strategy) -> u32 {
    match (strategy, task.wda.follows_classes()) {
        (Strategy::Order, true) => 12,
        (Strategy::Slices | Strategy::Order, _) => 4,
        (Strategy::Instantiation, false) => 4,
        (_, false) if strategy == favourite(task) => 4,
        _ => 1,
    }
}

/// Counting with all items needs most memory. It gives up first, and leaves that to the others.
fn memory_share(strategy: Strategy) -> u64 {
    match strategy {
        Strategy::Counting => 85,
        _ => 100,
    }
}

/// Any failed self-check, or else the first finding, or else why a strategy stopped early.
fn race(task: &Task, racers: &[Strategy], budget: &Budget) -> Attempt {
    let threads = task.options.threads;
    let threads = threads.or_else(|| Some(std::thread::available_parallelism().ok()?.get()));
    let (cores, shared) = (Cores::new(threads.unwrap_or(1)), budget.child());
    let best: Mutex<Attempt> = Mutex::new(Ok(None));
    let run = |strategy: Strategy| {
        let mine = shared.with_memory_share(memory_share(strategy));
        mine.taking_turns(&cores, weight(task, strategy), |mine| {
            // A panic must not leave the others running for ever.
            let _guard = CancelOnPanic(&shared);
            let attempt = mine
                .check()
                .map_err(Fault::from)
                .and_then(|()| task.attempt(strategy, mine));
            let mut best = best.lock().unwrap_or_else(PoisonError::into_inner);
            match (&*best, attempt) {
                (Err(Fault::SelfCheckFailed(_)), _) | (_, Ok(None)) => {}
                (_, end @ Err(Fault::SelfCheckFailed(_)))
                | (Ok(None) | Err(_), end @ Ok(Some(_))) => {
                    *best = end;
                    shared.cancel();
                }
                (Ok(Some(_)), _) => {}
                (_, stopped) => *best = stopped,
            }
        });
    };
    std::thread::scope(|scope| {
        let spawn = |&strategy: &Strategy| {
            let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
            builder.spawn_scoped(scope, move || run(strategy)).ok()
        };
        // If the system refuses a thread, the strategies that have one must do.
        let others: Vec<_> = racers.iter().skip(1).filter_map(spawn).collect();
        racers.first().copied().map(run);
        for other in others {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    best.into_inner().unwrap_or_else(PoisonError::into_inner)
}

struct CancelOnPanic<'a>(&'a Budget);

impl Drop for CancelOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.cancel();
        }
    }
}
