//! One branch of the search: the trail's cases, imposed as bounds on the simplex.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::lemma::Reason;
use super::linear::{Equation, Terms, collected};
use super::number::Int;
use super::proof::Case;
use super::range::{Bound, Range};
use super::refutation::Refutation;
use super::simplex::Simplex;
use super::trail::Trail;
use crate::base::budget::{Budget, Stop};

/// Why a branch was left.
pub enum Halt {
    /// All cases of this lemma hold.
    Conflict(usize),
    Stopped(Stop),
}

impl From<usize> for Halt {
    fn from(lemma: usize) -> Self {
        Self::Conflict(lemma)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A sum of variables that has been split. One of several variables is split at zero only.
#[derive(Default)]
struct Sum {
    /// Its variable in the simplex, made when it first has to be positive.
    variable: Option<usize>,
    splits: BTreeMap<Int, usize>,
}

pub struct Branch {
    pub simplex: Simplex,
    pub trail: Trail,
    /// How many variables the system has. The simplex adds one for each row, the cost, and `defined`.
    pub variables: usize,
    /// How many of the tableau's rows are the system's.
    pub rows: usize,
    sums: IndexMap<Vec<usize>, Sum, FxBuildHasher>,
    defined: Vec<usize>,
    splits: Vec<(usize, Int)>,
    /// How many of the trail's cases have been imposed.
    imposed: usize,
    /// The place in the trail, the variable, and its range before.
    undo: Vec<(usize, usize, Range)>,
}

impl Branch {
    pub fn new(simplex: Simplex, variables: usize) -> Self {
        Self {
            variables,
            rows: simplex.tableau.rows().len() - 1,
            simplex,
            trail: Trail::default(),
            sums: IndexMap::default(),
            defined: Vec::new(),
            splits: Vec::new(),
            imposed: 0,
            undo: Vec::new(),
        }
    }

    /// The case that the sum of these variables, which are in order, is at most `limit`.
    pub fn at_most(&mut self, members: Vec<usize>, limit: Int) -> Case {
        let entry = self.sums.entry(members);
        let sum = entry.index();
        let known = &mut entry.or_default().splits;
        if let Some(&split) = known.get(&limit) {
            return Case::at_most(split);
        }
        let split = self.splits.len();
        let below = known.range(..&limit).next_back().map(|(_, &s)| (s, split));
        let above = known.range(&limit..).next().map(|(_, &s)| (split, s));
        known.insert(limit.clone(), split);
        self.splits.push((sum, limit));
        self.trail.add_split();
        for (low, high) in below.into_iter().chain(above) {
            let clash = self.clash(vec![Case::at_most(low), Case::at_most(high).opposite()]);
            self.trail.keep(clash);
        }
        Case::at_most(split)
    }

    /// How much the opposite of a clause's case promises. Emptying a group shrinks the problem, but
    /// emptying one variable only moves its flow elsewhere.
    pub fn promise(&self, case: Case) -> u8 {
        let (members, _) =
            (self.sums.get_index(self.splits[case.split()].0)).expect("it was split");
        match (case.is_above(), members.len()) {
            (true, 1) => 0,
            (false, _) => 1,
            (true, _) => 2,
        }
    }

    fn clash(&mut self, cases: Vec<Case>) -> usize {
        let reason = Reason::Farkas(Equation::default(), vec![Int::ONE; cases.len()]);
        self.trail.record(cases, reason)
    }

    /// Propagates, and moves to a rational point within the bounds.
    pub fn settle(&mut self, budget: &Budget) -> Result<(), Halt> {
        let mut work = 10;
        let outcome = self.trail.propagate(&mut work);
        budget.spend(work)?;
        outcome?;
        while let Some(case) = self.trail.case(self.imposed) {
            self.impose(case, budget)?;
            self.imposed += 1;
        }
        let Some(equation) = self.simplex.repair(budget)? else {
            return Ok(());
        };
        let (cases, multipliers) = self.simplex.reasons(&equation.terms).into_iter().unzip();
        let reason = Reason::Farkas(self.spelt_out(equation), multipliers);
        Err(self.trail.record(cases, reason).into())
    }

    fn impose(&mut self, case: Case, budget: &Budget) -> Result<(), Halt> {
        let (sum, limit) = self.splits[case.split()].clone();
        let (members, Sum { variable, .. }) = self.sums.get_index_mut(sum).expect("it was split");
        if !case.is_above() {
            for member in members.clone() {
                self.tighten(member, limit.clone(), case, budget)?;
            }
            return Ok(());
        }
        let variable = match (&members[..], *variable) {
            (&[only], _) | (_, Some(only)) => only,
            _ => {
                let terms: Terms = members.iter().map(|&member| (member, Int::ONE)).collect();
                self.defined.push(sum);
                *variable.insert(self.simplex.define(terms))
            }
        };
        self.tighten(variable, &limit + &Int::ONE, case, budget)
    }

    fn tighten(
        &mut self,
        variable: usize,
        value: Int,
        case: Case,
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.spend(4)?;
        let mut range = self.simplex.range(variable).clone();
        let reason = Some(case);
        if case.is_above() && value > range.lower.value {
            range.lower = Bound { value, reason };
        } else if !case.is_above() && range.upper.as_ref().is_none_or(|u| value < u.value) {
            range.upper = Some(Bound { value, reason });
        } else {
            return Ok(());
        }
        if let Some(upper) = range.upper.as_ref().filter(|u| u.value < range.lower.value) {
            let cases = upper.reason.into_iter().chain(range.lower.reason).collect();
            return Err(self.clash(cases).into());
        }
        let before = self.simplex.confine(variable, range);
        self.undo.push((self.imposed, variable, before));
        Ok(())
    }

    /// The equation in the system's own variables.
    fn spelt_out(&self, Equation { terms, constant }: Equation) -> Equation {
        let mut spelt = Terms::new();
        for (variable, by) in terms {
            if variable < self.variables {
                spelt.push((variable, by));
            } else if variable > self.simplex.cost {
                let sum = self.defined[variable - self.simplex.cost - 1];
                let (members, _) = self.sums.get_index(sum).expect("it was defined");
                spelt.extend(members.iter().map(|&member| (member, by.clone())));
            }
        }
        let terms = collected(spelt);
        Equation { terms, constant }
    }

    /// Leaves the branch for one that the conflict doesn't rule out. If there is none, returns the
    /// lemma that says so.
    pub fn leave(&mut self, conflict: usize, budget: &Budget) -> Result<Option<usize>, Stop> {
        let mut work = 20;
        let outcome = self.trail.learn(conflict, &mut work);
        budget.spend(work)?;
        if outcome.is_ok() {
            // The trail's last case is new.
            self.retract(self.trail.len() - 1);
        }
        Ok(outcome.err())
    }

    pub fn restart(&mut self) {
        self.trail.backtrack(0);
        self.retract(self.trail.len());
    }

    fn retract(&mut self, kept: usize) {
        self.imposed = self.imposed.min(kept);
        while let Some((_, variable, range)) = self.undo.pop_if(|last| last.0 >= kept) {
            self.simplex.confine(variable, range);
        }
    }

    pub fn refutation(self, root: usize) -> Refutation {
        let form = |members: Vec<usize>| members.iter().map(|&v| (v as u32, 1)).collect();
        Refutation {
            forms: self.sums.into_keys().map(form).collect(),
            splits: self.splits,
            lemmas: self.trail.lemmas,
            root,
        }
    }
}
