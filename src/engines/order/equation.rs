//! Solves the state equation, and adds cuts as solutions break them.

use crate::base::arith::{self, Clause, Feasibility, System, Variable};
use crate::base::budget::{Budget, Stop};
use crate::proof::order::net::{Cut, Cuts, Net, Variables, equation};
use crate::proof::{Checked, Sums};

/// By transition.
pub type Counts = Vec<u64>;

/// The loop is empty on finite words.
pub struct Solution {
    pub prefix: Counts,
    pub cycle: Counts,
}

pub struct Refutation {
    pub cuts: Vec<Cut>,
    proof: arith::Proof,
}

pub struct Equation<'a> {
    net: &'a Net,
    system: System,
    variables: Variables,
    /// The cuts behind the clauses that were added later. `None` stands for an exclusion.
    cuts: Vec<Option<Cut>>,
}

impl<'a> Equation<'a> {
    pub fn new(net: &'a Net, budget: &Budget) -> Result<Self, Stop> {
        let (system, variables) = equation(net, budget)?;
        Ok(Self {
            net,
            system,
            variables,
            cuts: Vec::new(),
        })
    }

    /// Counts that no cut rules out, or a refutation. After an exclusion there may be neither.
    pub fn solve(&mut self, budget: &Budget) -> Result<Result<Solution, Option<Refutation>>, Stop> {
        let finder = Cuts::new(self.net, &self.variables);
        let mut violated = |support: &[bool]| {
            // A stop shows again at the solver's next step.
            let _ = budget.spend(20 * support.len());
            let cuts = finder.violated(support);
            let clauses = cuts.iter().map(|cut| finder.clause(cut)).collect();
            self.cuts.extend(cuts.into_iter().map(Some));
            clauses
        };
        Ok(
            match arith::solve(&mut self.system, &mut violated, budget)? {
                Feasibility::Feasible(values) => {
                    let counts =
                        |firings: &[Variable]| firings.iter().map(|v| values[v.index()]).collect();
                    Ok(Solution {
                        prefix: counts(&self.variables.prefix),
                        cycle: counts(&self.variables.cycle),
                    })
                }
                Feasibility::Infeasible(proof) => {
                    let cuts: Option<_> = self.cuts.iter().cloned().collect();
                    Err(cuts.map(|cuts| Refutation { cuts, proof }))
                }
            },
        )
    }

    /// Asks for another transition than the solution used, in the loop if there is one. That may
    /// lose models, so nothing is refuted afterwards.
    pub fn exclude(&mut self, solution: &Solution) {
        let (firings, counts) = match self.net.is_finite() {
            true => (&self.variables.prefix, &solution.prefix),
            false => (&self.variables.cycle, &solution.cycle),
        };
        let (used, unused): (Vec<_>, Vec<_>) = firings
            .iter()
            .zip(counts)
            .partition(|(_, count)| **count > 0);
        self.system.clauses.push(Clause {
            premises: used
                .into_iter()
                .map(|(&variable, _)| vec![variable])
                .collect(),
            conclusion: unused.into_iter().map(|(&variable, _)| variable).collect(),
        });
        self.cuts.push(None);
    }
}

impl Refutation {
    /// Writes the system down again, and replays the arithmetic on it.
    pub fn check(&self, net: &Net, budget: &Budget) -> Checked<Sums> {
        let system = net.system(&self.cuts, budget)?;
        arith::check(&system, &self.proof, budget)?;
        Ok(Sums::of(&system, &self.proof))
    }
}
