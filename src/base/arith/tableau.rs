//! Equations, a basis of them, and a point that satisfies them.
//!
//! The simplex tableau itself is dense even for a sparse flow, so its lines and columns are worked
//! out on demand. Variables outside the basis have integer values.

use std::mem::take;

use super::crash::Twig;
use super::inverse::{Inverse, Sparse, gather, scatter};
use super::linear::{Equation, Terms, collected, evaluate};
use super::number::Int;
use super::ratio::Ratio;
use crate::base::budget::{Budget, Stop};

/// `scale·basic = Σ terms + a constant`.
pub struct Line {
    pub basic: usize,
    /// Positive.
    pub scale: Int,
    /// In no order.
    pub terms: Vec<(usize, Int)>,
    /// By row, what the line is made of.
    multipliers: Terms,
}

/// By basic variable, how fast it falls as a variable from outside the basis rises.
pub struct Column {
    pub variable: usize,
    pub rates: Sparse,
}

#[derive(Clone, Debug, Default)]
pub struct Tableau {
    rows: Vec<Equation>,
    columns: Vec<Terms>,
    /// By row, and by variable: the two directions of one matching.
    basics: Vec<usize>,
    places: Vec<Option<usize>>,
    /// Absent once a row has been added.
    inverse: Option<Inverse>,
    values: Vec<Ratio>,
    /// By row, what the basic variables have yet to make up for.
    debts: Terms,
    /// By row, and by variable; all zero between calls.
    vector: Vec<Ratio>,
    sums: Vec<Int>,
}

impl Tableau {
    /// Each row gets one more variable, for what it is short of, and that is basic where the tree
    /// has nothing better. It is in no line but its own, so once out of the basis it never returns.
    pub fn new(variables: usize, rows: Vec<Equation>, tree: &[Twig]) -> Self {
        let mut basics: Vec<usize> = (variables..variables + rows.len()).collect();
        tree.iter()
            .for_each(|twig| basics[twig.row] = twig.variable);
        let first_shortfall = variables;
        let variables = variables + rows.len();
        let mut tableau = Self {
            columns: vec![Terms::new(); variables],
            places: vec![None; variables],
            values: vec![Ratio::default(); variables],
            sums: vec![Int::ZERO; variables],
            ..Self::default()
        };
        for (row, equation) in rows.into_iter().enumerate() {
            tableau.columns[first_shortfall + row].push((row, Int::ONE));
            tableau.add(basics[row], equation);
        }
        tableau
    }

    pub fn variables(&self) -> usize {
        self.values.len()
    }

    pub fn rows(&self) -> &[Equation] {
        &self.rows
    }

    pub fn size(&self) -> usize {
        self.variables() + self.rows.iter().map(|row| row.terms.len()).sum::<usize>()
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.places[variable].is_some()
    }

    /// That of a basic variable is out of date between a change and [`Self::refresh`].
    pub fn value(&self, variable: usize) -> &Ratio {
        &self.values[variable]
    }

    fn add(&mut self, basic: usize, equation: Equation) {
        let row = self.rows.len();
        for (variable, by) in &equation.terms {
            self.columns[*variable].push((row, by.clone()));
        }
        self.debts.push((row, equation.constant.clone()));
        self.rows.push(equation);
        self.basics.push(basic);
        self.places[basic] = Some(row);
        self.vector.push(Ratio::default());
        self.inverse = None;
    }

    /// A new basic variable for a sum.
    pub fn define(&mut self, mut terms: Terms) -> usize {
        let variable = self.variables();
        let mut value = Ratio::default();
        for (member, by) in &terms {
            value.subtract_product(&(-by).into(), &self.values[*member]);
        }
        self.columns.push(Terms::new());
        self.places.push(None);
        self.values.push(value);
        self.sums.push(Int::ZERO);
        terms.push((variable, Int::from(-1)));
        let constant = Int::ZERO;
        self.add(variable, Equation { terms, constant });
        variable
    }

    /// The values of the variables defined from `first` on, given those of the variables in them.
    pub fn sums_at(&self, first: usize, point: &[Int]) -> impl Iterator<Item = Int> {
        let definitions = &self.rows[self.rows.len() + first - self.variables()..];
        (definitions.iter()).map(|row| evaluate(&row.terms[..row.terms.len() - 1], point))
    }

    /// Moves a variable from outside the basis.
    pub fn assign(&mut self, variable: usize, value: Int) {
        let fall = &self.values[variable].floor() - &value;
        let debts = self.columns[variable].iter();
        self.debts.extend(debts.map(|(row, by)| (*row, by * &fall)));
        self.values[variable] = value.into();
    }

    /// Moves to the origin, and drops the constants.
    pub fn homogenise(&mut self) {
        self.values.fill(Ratio::default());
        self.debts.clear();
        self.rows
            .iter_mut()
            .for_each(|row| row.constant = Int::ZERO);
    }

    /// Brings the basic variables up to date, and returns those that change.
    pub fn refresh(&mut self, budget: &Budget) -> Result<Vec<usize>, Stop> {
        if self.inverse.as_ref().is_none_or(Inverse::is_worn) {
            let columns: Vec<&Terms> = self.basics.iter().map(|&v| &self.columns[v]).collect();
            let (inverse, owners) = Inverse::new(&columns, budget)?;
            self.inverse = Some(inverse);
            self.basics = owners.into_iter().map(|old| self.basics[old]).collect();
            for (row, &basic) in self.basics.iter().enumerate() {
                self.places[basic] = Some(row);
            }
        }
        if self.debts.is_empty() {
            return Ok(Vec::new());
        }
        budget.spend(2 * self.debts.len())?;
        scatter(&collected(take(&mut self.debts)), &mut self.vector);
        let rises = self.solved(budget)?;
        self.lower(&rises, &Int::from(-1).into(), budget)?;
        Ok(rises.into_iter().map(|(variable, _)| variable).collect())
    }

    /// The combination of basic variables that makes up the vector.
    fn solved(&mut self, budget: &Budget) -> Result<Sparse, Stop> {
        let inverse = self.inverse.as_ref().expect("the tableau is fresh");
        inverse.solve(&mut self.vector, budget)?;
        let mut entries = gather(&mut self.vector);
        entries
            .iter_mut()
            .for_each(|entry| entry.0 = self.basics[entry.0]);
        Ok(entries)
    }

    fn lower(&mut self, rates: &Sparse, times: &Ratio, budget: &Budget) -> Result<(), Stop> {
        for (variable, rate) in rates {
            budget.spend(1 + self.values[*variable].subtract_product(rate, times))?;
        }
        Ok(())
    }

    pub fn column(&mut self, variable: usize, budget: &Budget) -> Result<Column, Stop> {
        scatter(&self.columns[variable], &mut self.vector);
        let rates = self.solved(budget)?;
        Ok(Column { variable, rates })
    }

    pub fn line(&mut self, basic: usize, budget: &Budget) -> Result<Line, Stop> {
        self.vector[self.places[basic].expect("the variable is basic")] = Int::ONE.into();
        let inverse = self.inverse.as_ref().expect("the tableau is fresh");
        inverse.solve_transposed(&mut self.vector, budget)?;
        let weights = gather(&mut self.vector);
        let scale = Ratio::common_denominator(weights.iter().map(|weight| &weight.1));
        let multipliers: Terms =
            (weights.iter().map(|(row, by)| (*row, by.scaled(&scale)))).collect();
        let mut touched =
            Vec::with_capacity(multipliers.iter().map(|m| self.rows[m.0].terms.len()).sum());
        for (row, times) in &multipliers {
            let terms = &self.rows[*row].terms;
            budget.spend((2 + terms.len()) * times.work())?;
            for (variable, by) in terms {
                if self.sums[*variable].is_zero() {
                    touched.push(*variable);
                }
                self.sums[*variable].subtract_product(by, times);
            }
        }
        let mut terms = Vec::with_capacity(touched.len());
        self.sums[basic] = Int::ZERO;
        for variable in touched {
            if !self.sums[variable].is_zero() {
                terms.push((variable, take(&mut self.sums[variable])));
            }
        }
        Ok(Line {
            basic,
            scale,
            terms,
            multipliers,
        })
    }

    /// By rate of the column, the inner product of that variable's multipliers with the line's.
    /// For heuristics only.
    pub fn overlaps(
        &self,
        line: &Line,
        column: &Column,
        budget: &Budget,
    ) -> Result<Vec<f64>, Stop> {
        let mut vector = vec![0.0; self.rows.len()];
        for (row, by) in &line.multipliers {
            vector[*row] = by.roughly() / line.scale.roughly();
        }
        let inverse = self.inverse.as_ref().expect("the tableau is fresh");
        inverse.solve_roughly(&mut vector, budget)?;
        let rows = column.rates.iter().filter_map(|rate| self.places[rate.0]);
        Ok(rows.map(|row| vector[row]).collect())
    }

    /// With the basic variable on the left, and its coefficient positive.
    pub fn equation(&self, line: Line) -> Equation {
        let mut constant = Int::ZERO;
        for (row, times) in &line.multipliers {
            constant += times * &self.rows[*row].constant;
        }
        let others = line.terms.iter().map(|(variable, by)| (*variable, -by));
        let terms = collected(others.chain([(line.basic, line.scale)]));
        Equation { terms, constant }
    }

    /// Moves the column's variable until `leaving` is at `target`, and swaps the two. After an
    /// error the tableau is of no use.
    pub fn pivot(
        &mut self,
        Column {
            variable,
            mut rates,
        }: Column,
        leaving: usize,
        target: &Int,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let rate = rates.iter().find(|rate| rate.0 == leaving);
        let fall = (self.values[leaving].gap_to(target)).over(&rate.expect("it moves").1);
        if !fall.is_zero() {
            self.values[variable].subtract_product(&fall, &Int::ONE.into());
            self.lower(&rates, &fall.negated(), budget)?;
        }
        for (basic, _) in &mut rates {
            *basic = self.places[*basic].expect("the variable is basic");
        }
        let row = self.places[leaving].take().expect("the variable is basic");
        self.places[variable] = Some(row);
        self.basics[row] = variable;
        let inverse = self.inverse.as_mut().expect("the tableau is fresh");
        inverse.replace(row, rates);
        Ok(())
    }
}

impl Line {
    /// The squared length of its multipliers, for heuristics only.
    pub fn steepness(&self) -> f64 {
        let squares = self.multipliers.iter().map(|(_, by)| by.roughly().powi(2));
        squares.sum::<f64>() / self.scale.roughly().powi(2)
    }
}
