//! Branch and bound with learning. A clause takes part only once a point has violated it.

use rustc_hash::FxHashMap;

use super::branch::{Branch, Halt};
use super::clauses::Clauses;
use super::cone::Cone;
use super::lemma::Reason;
use super::linear::{self, Equation, Terms};
use super::number::Int;
use super::proof::Case;
use super::simplex::Simplex;
use super::tableau::Line;
use crate::base::budget::{Budget, Stop};

/// The least and the most work spent on making a solution cheaper.
const SHRINKING_WORK: (u64, u64) = (100_000, 30_000_000);
/// What a unit of cost that might be saved is worth, in work.
const WORK_PER_COST: f64 = 1_000.0;

/// A few branches usually reach a solution, for less work than one recession cone.
const GUESSES: usize = 32;

pub enum Outcome {
    Point(Vec<Int>),
    /// With the lemma that has no cases.
    Refuted(usize),
}

pub struct Search<'a> {
    pub branch: Branch,
    pub clauses: Clauses<'a>,
    costs: Terms,
    is_total: Vec<bool>,
    lemma_of_clause: FxHashMap<usize, usize>,
    /// How many more times it may branch without asking whether the variable is bounded.
    guesses: usize,
    /// By variable, once it has been asked.
    is_always_bounded: Option<Vec<bool>>,
    /// What no solution costs less than.
    least_cost: Int,
    /// The most that a solution may cost, once one is known.
    cutoff: Option<Int>,
}

impl<'a> Search<'a> {
    pub fn new(
        rows: Vec<Equation>,
        costs: Terms,
        is_total: Vec<bool>,
        clauses: Clauses<'a>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(Self {
            branch: Branch::new(
                Simplex::new(is_total.len(), rows, costs.clone(), budget)?,
                is_total.len(),
            ),
            clauses,
            costs,
            is_total,
            lemma_of_clause: FxHashMap::default(),
            guesses: GUESSES,
            is_always_bounded: None,
            least_cost: Int::ZERO,
            cutoff: None,
        })
    }

    pub fn run(&mut self, budget: &Budget) -> Result<Outcome, Stop> {
        loop {
            match self.step(budget) {
                Ok(None) => {}
                Ok(Some(point)) => return Ok(Outcome::Point(point)),
                Err(Halt::Stopped(stop)) => return Err(stop),
                Err(Halt::Conflict(lemma)) => {
                    if let Some(root) = self.branch.leave(lemma, budget)? {
                        return Ok(Outcome::Refuted(root));
                    }
                }
            }
        }
    }

    /// Looks for cheaper solutions, for longer where there may be more to gain.
    pub fn shrink(mut self, mut best: Vec<Int>, budget: &Budget) -> Result<Vec<Int>, Stop> {
        if linear::evaluate(&self.costs, &best) <= self.least_cost {
            return Ok(best);
        }
        let stride = self
            .branch
            .stride(self.costs.clone(), budget)?
            .max(Int::ONE);
        let mut spent = 0;
        loop {
            let cost = linear::evaluate(&self.costs, &best);
            let cutoff = &cost - &stride;
            if cutoff < self.least_cost {
                return Ok(best);
            }
            let worth = (&cost - &self.least_cost).roughly() * WORK_PER_COST;
            let allowed = (worth as u64).clamp(SHRINKING_WORK.0, SHRINKING_WORK.1);
            let allowance = budget.with_work_limit(allowed.saturating_sub(spent));
            self.cutoff = Some(cutoff);
            self.branch.restart();
            match self.run(&allowance) {
                Ok(Outcome::Point(point)) if linear::evaluate(&self.costs, &point) < cost => {
                    best = point
                }
                Ok(_) => return Ok(best),
                Err(_) => return budget.check().map(|()| best),
            }
            spent += allowance.work();
        }
    }

    /// Returns a solution, or else changes the branch.
    fn step(&mut self, budget: &Budget) -> Result<Option<Vec<Int>>, Halt> {
        self.branch.settle(budget)?;
        if let Some(objective) = self.branch.simplex.minimise(budget)? {
            self.test_cost(&objective)?;
        }
        let fractional = self.branch.fractional();
        if !fractional.is_empty() {
            self.branch.test_divisibility(budget)?;
        }
        let tableau = &self.branch.simplex.tableau;
        let values = (0..self.branch.variables).map(|variable| tableau.value(variable));
        let support: Vec<bool> = values.map(|value| !value.is_zero()).collect();
        if !self.accepts(support, budget)? {
            return Ok(None);
        }
        if fractional.is_empty() {
            return Ok(Some(self.branch.rounded()));
        }
        self.approach_integers(fractional, budget)
    }

    fn test_cost(&mut self, objective: &Line) -> Result<(), Halt> {
        let Branch { simplex, trail, .. } = &mut self.branch;
        let cost = simplex.tableau.value(simplex.cost).ceiling();
        if self.cutoff.as_ref().is_some_and(|cutoff| cost > *cutoff) {
            let cases = simplex.reasons(&objective.terms).into_iter().map(|r| r.0);
            return Err(trail.record(cases.collect(), Reason::Cost).into());
        }
        if trail.level() == 0 {
            self.least_cost = cost;
        }
        Ok(())
    }

    /// Whether a point of this branch with this support satisfies the clauses. If not, it branches.
    fn accepts(&mut self, support: Vec<bool>, budget: &Budget) -> Result<bool, Halt> {
        let violations = self.clauses.violated(support, budget)?;
        let before = self.branch.trail.len();
        let lemmas = violations.into_iter().map(|v| self.lemma(v, budget));
        let lemmas = lemmas.collect::<Result<Vec<_>, _>>()?;
        for &lemma in &lemmas {
            self.branch.trail.apply(lemma)?;
        }
        let trail = &self.branch.trail;
        if trail.len() == before {
            let cases = lemmas.iter().flat_map(|&lemma| &trail.lemmas[lemma].cases);
            let open = cases.copied().filter(|&case| trail.holds(case).is_none());
            let rank = |&case: &Case| (trail.recency(case), self.branch.promise(case));
            match open.rev().max_by_key(rank) {
                Some(case) => self.branch.trail.decide(case.opposite()),
                None => return Ok(true),
            }
        }
        Ok(false)
    }

    fn lemma(&mut self, clause: usize, budget: &Budget) -> Result<usize, Stop> {
        if let Some(&lemma) = self.lemma_of_clause.get(&clause) {
            return Ok(lemma);
        }
        // The clause is violated, so a group that is settled for good is settled against it.
        let groups = self.clauses.groups(clause, budget)?;
        let cases = groups.iter().filter_map(|group| {
            let zero = self.branch.at_most(group.members()?, Int::ZERO);
            Some(if group.is_premise {
                zero.opposite()
            } else {
                zero
            })
        });
        let cases = cases.collect();
        let lemma = self.branch.trail.record(cases, Reason::Clause(clause));
        self.branch.trail.keep(lemma);
        self.lemma_of_clause.insert(clause, lemma);
        Ok(lemma)
    }

    fn approach_integers(
        &mut self,
        mut fractional: Vec<usize>,
        budget: &Budget,
    ) -> Result<Option<Vec<Int>>, Halt> {
        let branch = &mut self.branch;
        // Totals go first, and then what is closest below an integer.
        fractional.sort_by_cached_key(|&variable| {
            let part = branch.simplex.tableau.value(variable).roughly().fract();
            (!self.is_total[variable], (part * -1e6) as i64)
        });
        let first = |is_allowed: &dyn Fn(usize) -> bool| {
            fractional.iter().copied().find(|&v| is_allowed(v))
        };
        let known = self.is_always_bounded.as_deref();
        let is_guessing = self.guesses > 0 || self.cutoff.is_some();
        if self.guesses == 1 {
            // The guesses may have put bounds far from any solution.
            branch.restart();
            self.guesses = 0;
            return Ok(None);
        }
        self.guesses = self.guesses.saturating_sub(1);
        if let Some(variable) = first(&|v| is_guessing || known.is_some_and(|known| known[v])) {
            branch.round(variable);
            return Ok(None);
        }
        let cone = Cone::new(&branch.simplex, branch.variables, budget)?;
        if branch.trail.level() == 0 {
            self.is_always_bounded = Some(cone.is_bounded.clone());
        }
        if let Some(variable) = first(&|v| cone.is_bounded[v]) {
            branch.round(variable);
            return Ok(None);
        }
        let Some(point) = branch.pump(cone, budget)? else {
            return Ok(None);
        };
        let support: Vec<bool> = point.iter().map(|value| !value.is_zero()).collect();
        Ok(self.accepts(support, budget)?.then_some(point))
    }
}
