//! The methods, and when each is tried.
//!
//! Nobody knows in advance which one will do, so each gets a quota of work in turn, and the quotas
//! grow from round to round. A refutation is replayed before it leaves this file.

use super::Tried;
use super::equation::{Equation, Refutation};
use super::models::{Run, best_first, fire};
use super::spelling::Speller;
use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Problem;
use crate::model::wda::{BitId, Direction, MessageAutomaton};
use crate::model::word::Word;
use crate::proof::order::net::{Net, Unfolding};
use crate::proof::order::{Inference, Knowledge, Listing, MOST_CLASSES, NetProof, Proof, replay};
use crate::proof::{Checked, Table, ensure};
use crate::translate::to_messages;
use crate::translate::vass::{System, bit_order};

const FIRST_QUOTA: u64 = 200_000;
const QUOTA_GROWTH: u64 = 3;
/// A list has at most one move for so much of the quota, and never more than so many.
const WORK_PER_MOVE: u64 = 200;
const MOST_MOVES: u64 = 1 << 20;
/// Likewise for the transitions of an unfolded net whose equation is solved.
const WORK_PER_UNFOLDED: u64 = 2_000;
/// Solutions of one equation that are tried as models.
const MOST_SOLUTIONS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Of so many classes.
    Views(usize),
    Equation,
    /// From this end of the word.
    Unfolding(Direction),
    /// Finds models only.
    BestFirst,
}

pub enum Decided {
    /// The caller must still evaluate it.
    Model(Word),
    Refuted(Method, Option<Box<NetProof>>),
    Open(Tried),
}

/// What a method leaves when it ends.
enum Step {
    Model(Word),
    /// The views are empty, or else the equation of the net, or of its unfolding, has no solution.
    Refuted(Option<(Option<Unfolding>, Refutation)>),
    Exhausted,
}

/// The moves that were known at some time, as a net.
struct Listed {
    moves: Bdd,
    listing: Listing,
    net: Net,
}

pub struct Ladder<'a> {
    problem: &'a Problem,
    automaton: MessageAutomaton,
    order: Vec<BitId>,
    system: System,
    knowledge: Knowledge,
    listed: Option<Listed>,
    /// The methods that have nothing more to find.
    exhausted: Vec<Method>,
    tried: Tried,
}

impl<'a> Ladder<'a> {
    pub fn new(problem: &'a Problem, budget: &Budget) -> Result<Self, Stop> {
        let automaton = to_messages(problem, budget)?;
        let order = bit_order(&automaton, budget)?;
        let system = System::new(&automaton, &order, budget)?;
        log::debug!(
            "order: {} looks, {} levels, {} nodes",
            automaton.looks.len(),
            system.layout.len,
            system.bdds.len()
        );
        Ok(Self {
            problem,
            automaton,
            order,
            knowledge: Knowledge::new(&system),
            system,
            listed: None,
            exhausted: Vec::new(),
            tried: Tried::default(),
        })
    }

    /// Named sizes, for `--stats`.
    pub fn sizes(&self) -> Vec<(&'static str, usize)> {
        let moves = self.tried.moves.map(|moves| ("moves", moves));
        let counters = self
            .listed
            .as_ref()
            .map(|listed| ("counters", listed.net.counters()));
        let sizes = [Some(("looks", self.automaton.looks.len())), moves, counters];
        sizes.into_iter().flatten().collect()
    }

    pub fn climb(&mut self, budget: &Budget) -> Checked<Decided> {
        use Direction::{Left, Right};
        // Each method comes with the part of the quota that it gets.
        let rungs = [
            (Method::Views(0), 1),
            (Method::Views(1), 1),
            (Method::Equation, 1),
            (Method::BestFirst, 2),
            (Method::Unfolding(Left), 2),
            (Method::Unfolding(Right), 2),
            (Method::Views(2), 1),
            (Method::Views(MOST_CLASSES), 2),
        ];
        let mut quota = FIRST_QUOTA;
        while self.exhausted.len() < rungs.len() {
            let mut is_unlisted = false;
            for (method, divisor) in rungs {
                let needs_list = !matches!(method, Method::Views(_));
                if self.is_early(method)
                    || needs_list && is_unlisted
                    || self.exhausted.contains(&method)
                {
                    continue;
                }
                self.system.bdds.set_budget(budget);
                self.system.collect(
                    self.knowledge
                        .roots()
                        .chain(self.listed.as_ref().map(|listed| listed.moves)),
                )?;
                // Views are the cheapest way to a smaller net, so the net waits for them.
                let is_rough = needs_list && !self.exhausted.contains(&Method::Views(1));
                let effort = budget.with_work_limit(quota / divisor / if is_rough { 3 } else { 1 });
                self.system.bdds.set_budget(&effort);
                let step = self.try_method(method, quota, &effort);
                self.system.bdds.set_budget(budget);
                log::debug!(
                    "order: {method:?} {} after {} units of work",
                    if step.is_ok() { "ended" } else { "was stopped" },
                    effort.work()
                );
                match step {
                    Ok(Step::Model(word)) => return Ok(Decided::Model(word)),
                    Ok(Step::Refuted(arithmetic)) => {
                        let net = self.replay(arithmetic, budget)?;
                        return Ok(Decided::Refuted(method, net.map(Box::new)));
                    }
                    Ok(Step::Exhausted) | Err(Stop::TooLarge(_)) => self.exhausted.push(method),
                    Err(Stop::Work) => is_unlisted = needs_list && self.current().is_none(),
                    Err(stop) => return Err(stop.into()),
                }
                budget.check()?;
            }
            quota = quota.saturating_mul(QUOTA_GROWTH);
        }
        Ok(Decided::Open(self.tried))
    }

    /// Whether a cheaper method should finish first.
    fn is_early(&self, method: Method) -> bool {
        let is_pending = |method| !self.exhausted.contains(&method);
        match method {
            Method::Views(classes @ 1..) => is_pending(Method::Views(classes - 1)),
            Method::Unfolding(_) => {
                is_pending(Method::Equation) && !self.tried.equation_is_solvable
            }
            _ => false,
        }
    }

    fn try_method(&mut self, method: Method, quota: u64, budget: &Budget) -> Result<Step, Stop> {
        if let Method::Views(classes) = method {
            let before = self.knowledge.moves;
            let refined = self.knowledge.refine(&mut self.system, classes);
            if self.knowledge.moves != before {
                self.exhausted
                    .retain(|method| matches!(method, Method::Views(_)));
            }
            refined?;
            self.tried.views = Some(classes);
            return Ok(match self.knowledge.rules_out_models(&mut self.system)? {
                true => Step::Refuted(None),
                false => Step::Exhausted,
            });
        }
        let net = self.net(quota, budget)?;
        match method {
            Method::Unfolding(from) if net.is_finite() || from == Direction::Left => {
                let unfolding = Unfolding::new(&net, from, budget)?;
                let refined = unfolding
                    .refined(&net, (quota / WORK_PER_UNFOLDED) as usize)
                    .ok_or(Stop::Work)?;
                self.tried.unfolded = self.tried.unfolded.max(Some(refined.states()));
                self.solve(&refined, Some(unfolding), budget)
            }
            Method::Equation => self.solve(&net, None, budget),
            Method::BestFirst if net.is_finite() => match best_first(&net, budget)? {
                Some(run) => Ok(self
                    .word(&run, budget)?
                    .map_or(Step::Exhausted, Step::Model)),
                None => Ok(Step::Exhausted),
            },
            _ => Ok(Step::Exhausted),
        }
    }

    fn current(&self) -> Option<&Listed> {
        self.listed
            .as_ref()
            .filter(|listed| listed.moves == self.knowledge.moves)
    }

    /// The moves that are known now.
    fn net(&mut self, quota: u64, budget: &Budget) -> Result<Net, Stop> {
        let moves = self.knowledge.moves;
        if let Some(listed) = self.current() {
            return Ok(listed.net.clone());
        }
        let limit = (quota / WORK_PER_MOVE).min(MOST_MOVES);
        let Some((listing, list)) =
            Listing::of_moves(&mut self.system, moves, limit as usize, budget)?
        else {
            return Err(if limit == MOST_MOVES {
                Stop::TooLarge("the list of moves")
            } else {
                Stop::Work
            });
        };
        self.tried.moves = Some(list.list.len());
        let net = Net::of(list, budget)?;
        log::debug!(
            "order: a net of {} states, {} counters and {} transitions",
            net.states(),
            net.counters(),
            net.transitions.len()
        );
        Ok(self
            .listed
            .insert(Listed {
                moves,
                listing,
                net,
            })
            .net
            .clone())
    }

    fn solve(
        &mut self,
        net: &Net,
        unfolding: Option<Unfolding>,
        budget: &Budget,
    ) -> Result<Step, Stop> {
        let mut equation = Equation::new(net, budget)?;
        for _ in 0..MOST_SOLUTIONS {
            let solution = match equation.solve(budget)? {
                Ok(solution) => solution,
                Err(Some(refutation)) => return Ok(Step::Refuted(Some((unfolding, refutation)))),
                Err(None) => break,
            };
            self.tried.equation_is_solvable = true;
            if let Some(run) = fire(net, &solution, budget)? {
                match self.word(&run, budget)? {
                    Some(word) => return Ok(Step::Model(word)),
                    None => self.tried.lacks_lasso = true,
                }
            }
            equation.exclude(&solution);
        }
        Ok(Step::Exhausted)
    }

    fn word(&mut self, run: &Run, budget: &Budget) -> Result<Option<Word>, Stop> {
        let listed = self
            .listed
            .as_ref()
            .expect("a run is one of the listed net");
        let mut speller = Speller {
            problem: self.problem,
            wda: &self.automaton.wda,
            system: &mut self.system,
            listing: &listed.listing,
            moves: &listed.net.moves,
        };
        speller.word(run, budget)
    }

    fn replay(
        &mut self,
        arithmetic: Option<(Option<Unfolding>, Refutation)>,
        budget: &Budget,
    ) -> Checked<Option<NetProof>> {
        let knowledge = replay(&mut self.system, &self.knowledge.inferences)?;
        let (Some((unfolding, refutation)), Some(Listed { listing, net, .. })) =
            (arithmetic, &self.listed)
        else {
            return ensure(
                knowledge.rules_out_models(&mut self.system)?,
                "a move leaves the start",
            )
            .map(|()| None);
        };
        listing.check(&mut self.system, knowledge.moves, &net.moves)?;
        let text = |bits: &Vec<bool>| {
            bits.iter()
                .map(|&bit| if bit { '1' } else { '0' })
                .collect()
        };
        Ok(Some(NetProof {
            arithmetic: refutation
                .check(&net.clone().unfolded(unfolding.as_ref(), budget)?, budget)?,
            states: listing.states.iter().skip(2).map(text).collect(),
            counters: listing.counters.iter().map(text).collect(),
            moves: net.moves.list.clone(),
            unfolding,
            cuts: refutation.cuts,
        }))
    }

    /// After a refutation: all of it, in the form that is stored.
    pub fn proof(&self, net: Option<NetProof>) -> Result<Proof, Stop> {
        let inferences = self.knowledge.inferences.iter();
        let sets = Vec::from_iter(inferences.clone().flat_map(Inference::sets));
        let (gates, references) = Table::of_diagrams(&self.system.bdds, &sets, 1)?;
        let mut references = references.into_iter();
        let stored = |inference: &Inference| {
            inference.with_sets(references.by_ref().take(inference.sets().len()).collect())
        };
        Ok(Proof {
            order: self.order.iter().map(|bit| bit.0).collect(),
            gates,
            inferences: inferences.map(stored).collect(),
            net,
        })
    }
}

#[cfg(test)]
mod tests;
