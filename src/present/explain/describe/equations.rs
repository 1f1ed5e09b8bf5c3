//! The counting system without floors and names, and what solving it gives.

use std::collections::BTreeMap;

use dashu_int::IBig;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::zones::node_name;
use super::{Describer, Excerpt, joined};
use crate::base::arith::{self, Clause, Feasibility, Leaf, LeafKind, Row, Variable};
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::violated_cuts;
use crate::proof::counting::graph::END;
use crate::proof::counting::system::{Equations, Law, Part};

const MOST_TERMS: usize = 10;

pub struct EquationView {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
    pub meaning: String,
}

pub struct VariableView {
    pub name: String,
    pub meaning: String,
    /// In the solution that was found.
    pub value: Option<u64>,
}

/// A sum of equations that no natural numbers satisfy.
pub struct Combination {
    /// Such as `2·E1 − E3`.
    pub recipe: String,
    pub sum: String,
    /// If the fault is one of divisibility, and not of signs.
    pub modulus: Option<String>,
}

/// The checker has replayed a refutation.
pub enum Solved {
    Solution,
    RefutedAtOnce(Combination),
    /// With the numbers of the equations that the cases use.
    RefutedByCases(Vec<usize>),
    Open,
}

pub struct SystemView {
    /// If some are left out, those that the refutation uses are kept.
    pub equations: Excerpt<EquationView>,
    pub clauses: Excerpt<String>,
    pub variables: Excerpt<VariableView>,
    pub solved: Solved,
}

type Terms = BTreeMap<Variable, IBig>;

impl Describer<'_> {
    /// `effort` limits the attempt to solve it.
    pub fn system(&mut self, effort: &Budget) -> Result<SystemView, Stop> {
        let mut equations = self.flows.equations(&[], self.names.budget)?;
        let answer = self.solve(&mut equations, effort);
        let (all, system, most) = (&equations, &equations.system, self.most);
        let (mut rows, mut values) = (IndexSet::<usize>::new(), &[][..]);
        let solved = match &answer {
            None => Solved::Open,
            Some(Feasibility::Feasible(found)) => {
                values = found;
                Solved::Solution
            }
            Some(Feasibility::Infeasible(proof)) => {
                rows.extend(proof.used_rows());
                match proof.leaves().find(|leaf| !leaf.assumes) {
                    Some(leaf) => Solved::RefutedAtOnce(self.combination(all, leaf)?),
                    None => Solved::RefutedByCases(rows.iter().map(|row| row + 1).collect()),
                }
            }
        };
        rows.extend(0..system.rows.len());
        rows.truncate(most);
        rows.sort_unstable();
        let mut equations = Excerpt::of(rows.iter(), most, |&row| self.row(all, row))?;
        equations.total = system.rows.len();
        let mut clauses = Excerpt::of(system.clauses.iter(), most, |c| self.clause(all, c))?;
        let (mut seen, count) = (FxHashSet::default(), clauses.shown.len());
        clauses.shown.retain(|text| seen.insert(text.clone()));
        clauses.total -= count - clauses.shown.len();
        let variables = Excerpt::of(0..all.quantities.len(), most, |index| {
            let (name, meaning) = self.variable(all, Variable(index as u32))?;
            let value = values.get(index).copied();
            Ok(VariableView {
                name,
                meaning,
                value,
            })
        })?;
        Ok(SystemView {
            equations,
            clauses,
            variables,
            solved,
        })
    }

    fn solve(&self, equations: &mut Equations, effort: &Budget) -> Option<Feasibility> {
        let (network, word) = (&self.flows.network, &self.flows.word);
        let mut connect = |is_used: &[bool]| {
            let cuts = violated_cuts(network, word, is_used);
            Vec::from_iter(cuts.iter().filter_map(|cut| cut.clause(network, word)))
        };
        let answer = arith::solve(&mut equations.system, &mut connect, effort).ok()?;
        if let Feasibility::Infeasible(proof) = &answer {
            arith::check(&equations.system, proof, effort).ok()?;
        }
        Some(answer)
    }

    fn row(&mut self, all: &Equations, index: usize) -> Result<EquationView, Stop> {
        let (terms, constant) = added([(&all.system.rows[index], &IBig::ONE)]);
        Ok(EquationView {
            number: index + 1,
            text: self.equation(all, terms, constant)?,
            meaning: self.law(all.laws[index]),
        })
    }

    /// Each term goes to the side on which it is positive.
    fn equation(&mut self, all: &Equations, terms: Terms, constant: IBig) -> Result<String, Stop> {
        self.names.budget.spend(5 * terms.len())?;
        let [left, right] = [IBig::ONE, IBig::NEG_ONE].map(|sign| {
            let signed = terms.iter().map(|(&variable, by)| (variable, by * &sign));
            let positive = signed.filter(|(_, by)| *by > IBig::ZERO);
            let sum = joined(positive, MOST_TERMS, " + ", |(variable, by)| {
                Ok(multiple(&by, &self.variable(all, variable)?.0))
            })?;
            let constant = (-&constant * sign).max(IBig::ZERO);
            Ok::<_, Stop>(match constant {
                _ if sum.is_empty() => constant.to_string(),
                _ if constant == IBig::ZERO => sum,
                _ => format!("{sum} + {constant}"),
            })
        });
        Ok(format!("{} = {}", left?, right?))
    }

    fn combination(&mut self, all: &Equations, mut leaf: Leaf) -> Result<Combination, Stop> {
        leaf.multipliers.sort_by_key(|(_, by)| *by < IBig::ZERO);
        let rows = (leaf.multipliers.iter()).map(|(row, by)| (&all.system.rows[*row], by));
        let (terms, constant) = added(rows);
        let recipe = joined(leaf.multipliers.iter(), 2 * MOST_TERMS, " ", |(row, by)| {
            let name = format!("E{}", row + 1);
            Ok(match *by < IBig::ZERO {
                true => format!("− {}", multiple(&-by, &name)),
                false => format!("+ {}", multiple(by, &name)),
            })
        })?;
        Ok(Combination {
            recipe: recipe.trim_start_matches("+ ").to_owned(),
            sum: self.equation(all, terms, constant)?,
            modulus: match &leaf.kind {
                LeafKind::Farkas => None,
                LeafKind::Divisibility { modulus } => Some(modulus.to_string()),
            },
        })
    }

    fn clause(&mut self, all: &Equations, clause: &Clause) -> Result<String, Stop> {
        let mut sum = |group: &[Variable]| {
            let mut seen = FxHashSet::default();
            let distinct = group.iter().filter(|&&variable| seen.insert(variable));
            joined(distinct, MOST_TERMS, " + ", |&variable| {
                Ok(self.variable(all, variable)?.0)
            })
        };
        let premises = clause.premises.iter().map(|group| sum(group));
        let premises = premises.collect::<Result<Vec<_>, _>>()?;
        let conclusion = sum(&clause.conclusion)?;
        Ok(match (premises.is_empty(), conclusion.is_empty()) {
            (true, true) => "false".to_owned(),
            (true, false) => format!("{conclusion} > 0"),
            (false, true) => premises.join(" = 0  or  ") + " = 0",
            (false, false) => format!("{} > 0  ->  {conclusion} > 0", premises.join(" > 0  and  ")),
        })
    }

    fn law(&self, law: Law) -> String {
        let role = |role| self.names.role(role);
        match law {
            Law::Passage(Part::Path, node) if node <= END => {
                format!("the word has one {}", node_name(node))
            }
            Law::Passage(Part::Path, node) => format!("the word passes {}", node_name(node)),
            Law::Passage(Part::Loop, node) => format!("the loop passes {}", node_name(node)),
            Law::Label(..) => "each choice picks one zone".to_owned(),
            Law::ClassPassage(..) => "a class that is begun is completed".to_owned(),
            Law::Total(id, _) => format!("the zones in role {}", role(id)),
            Law::Balance(id, _) => format!("each {} has a class", role(id)),
            Law::WordKey(_) => "a key of the whole word".to_owned(),
            Law::Name(_) | Law::Floor(_) => "a bound on classes".to_owned(),
        }
    }
}

/// The sum of these multiples of rows: its terms and its constant.
fn added<'a>(rows: impl IntoIterator<Item = (&'a Row, &'a IBig)>) -> (Terms, IBig) {
    let (mut terms, mut constant) = (Terms::new(), IBig::ZERO);
    for (row, by) in rows {
        constant += by * row.constant;
        for &(variable, coefficient) in &row.terms {
            *terms.entry(variable).or_default() += by * coefficient;
        }
    }
    (terms, constant)
}

fn multiple(factor: &IBig, name: &str) -> String {
    match *factor == IBig::ONE {
        true => name.to_owned(),
        false => format!("{factor}·{name}"),
    }
}
