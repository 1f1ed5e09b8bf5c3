//! Bounds on a tableau: dual pivots bring the point within them, and primal pivots make it cheap.
//!
//! A variable outside the basis is always on one of its bounds. Bland's rule takes over the dual
//! pivots when the estimates that rank them make no progress.

use super::crash;
use super::linear::{Equation, Terms, collected};
use super::number::Int;
use super::pricing::Pricing;
use super::proof::Case;
use super::range::{Bound, Range};
use super::ratio::Ratio;
use super::tableau::{Column, Line, Tableau};
use crate::base::budget::{Budget, Stop};

/// A price below this is taken for a rounding error.
const LEAST_GAIN: f64 = 1e-7;
/// No verdict needs a cheapest point, and proving that one is can take thousands of idle pivots.
const MOST_STALLS: usize = 50;

#[derive(Clone, Debug)]
pub struct Simplex {
    pub tableau: Tableau,
    /// The variable for the cost, which stays basic.
    pub cost: usize,
    ranges: Vec<Range>,
    pricing: Pricing,
    /// Every variable that is out of its range is among these.
    suspects: Vec<usize>,
    is_suspect: Vec<bool>,
}

impl Simplex {
    pub fn new(
        variables: usize,
        rows: Vec<Equation>,
        costs: Terms,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let tree = crash::tree(variables, &rows, &costs, budget)?;
        let tableau = Tableau::new(variables, rows, &tree);
        let mut simplex = Self {
            cost: tableau.variables(),
            tableau,
            ranges: Vec::new(),
            pricing: Pricing::default(),
            suspects: Vec::new(),
            is_suspect: Vec::new(),
        };
        simplex.define(costs);
        simplex.ranges[variables..simplex.cost].fill(Range::zero());
        for twig in tree {
            simplex
                .pricing
                .set_weight(twig.variable, twig.descendants as f64);
        }
        simplex.refresh(budget)?;
        simplex.objective(budget)?;
        Ok(simplex)
    }

    /// A new variable for a sum with positive coefficients.
    pub fn define(&mut self, sum: Terms) -> usize {
        let variable = self.tableau.define(sum);
        self.ranges.resize(variable + 1, Range::default());
        self.is_suspect.resize(variable + 1, false);
        self.pricing.resize(variable + 1);
        variable
    }

    pub fn range(&self, variable: usize) -> &Range {
        &self.ranges[variable]
    }

    /// Sets a range that is not empty, and returns the old one.
    pub fn confine(&mut self, variable: usize, range: Range) -> Range {
        let value = self.tableau.value(variable);
        if self.tableau.is_basic(variable) {
            self.suspect(variable);
        } else {
            let upper = range.upper.as_ref();
            let end = upper.filter(|upper| value.compare(&upper.value).is_ge());
            let end = &end.unwrap_or(&range.lower).value;
            if value.compare(end).is_ne() {
                self.tableau.assign(variable, end.clone());
            }
        }
        std::mem::replace(&mut self.ranges[variable], range)
    }

    /// The same rows without constants: its points are the directions in which this one's can go
    /// for ever.
    pub fn recession_cone(&self) -> Self {
        let mut cone = self.clone();
        cone.tableau.homogenise();
        for range in &mut cone.ranges {
            range.lower = Bound::default();
            range.upper = range.upper.as_ref().map(|_| Bound::default());
        }
        cone
    }

    fn suspect(&mut self, variable: usize) {
        if variable != self.cost && !std::mem::replace(&mut self.is_suspect[variable], true) {
            self.suspects.push(variable);
        }
    }

    fn refresh(&mut self, budget: &Budget) -> Result<(), Stop> {
        for variable in self.tableau.refresh(budget)? {
            self.suspect(variable);
        }
        Ok(())
    }

    /// The line of the cost. The prices start afresh from it.
    fn objective(&mut self, budget: &Budget) -> Result<Line, Stop> {
        let line = self.tableau.line(self.cost, budget)?;
        self.pricing.reset(&line);
        Ok(line)
    }

    /// The bound that a variable is beyond, and whether it has to rise.
    fn violation(&self, variable: usize) -> Option<(&Int, bool)> {
        let (value, range) = (self.tableau.value(variable), &self.ranges[variable]);
        if value.compare(&range.lower.value).is_lt() {
            return Some((&range.lower.value, true));
        }
        let upper = &range.upper.as_ref()?.value;
        value.compare(upper).is_gt().then_some((upper, false))
    }

    fn can_move(&self, variable: usize, upwards: bool) -> bool {
        let end = self.ranges[variable].end(upwards);
        end.is_none_or(|end| self.tableau.value(variable).compare(&end.value).is_ne())
    }

    fn worst_violator(&mut self, is_bland: bool) -> Option<usize> {
        let mut worst: Option<(f64, usize)> = None;
        for place in (0..self.suspects.len()).rev() {
            let variable = self.suspects[place];
            let Some((bound, _)) = self.violation(variable) else {
                self.is_suspect[variable] = false;
                self.suspects.swap_remove(place);
                continue;
            };
            let gap = self.tableau.value(variable).roughly() - bound.roughly();
            let rank = match is_bland {
                true => variable as f64,
                false => self.pricing.weight(variable) / (gap * gap),
            };
            if worst.is_none_or(|worst| rank < worst.0) {
                worst = Some((rank, variable));
            }
        }
        worst.map(|worst| worst.1)
    }

    /// The variable that moves a line's basic variable most cheaply.
    fn cheapest_mover(&mut self, line: &Line, rises: bool, is_bland: bool) -> Option<usize> {
        let mut best: Option<(f64, usize)> = None;
        for (variable, by) in &line.terms {
            let upwards = by.is_positive() == rises;
            if self.can_move(*variable, upwards) {
                let rank = match is_bland {
                    true => *variable as f64,
                    false => self.pricing.shifted_price(*variable, upwards) / by.roughly().abs(),
                };
                if best.is_none_or(|best| rank < best.0) {
                    best = Some((rank, *variable));
                }
            }
        }
        best.map(|best| best.1)
    }

    /// How many pivots the estimates get.
    fn patience(&self) -> usize {
        100 + 10 * self.tableau.variables()
    }

    fn pivot(
        &mut self,
        line: &Line,
        column: Column,
        target: &Int,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(20 + line.terms.len() + column.rates.len())?;
        let overlaps = self.tableau.overlaps(line, &column, budget)?;
        self.pricing.pivot(line, &column, &overlaps);
        self.suspect(column.variable);
        column.rates.iter().for_each(|rate| self.suspect(rate.0));
        self.tableau.pivot(column, line.basic, target, budget)
    }

    /// Brings the point within the bounds, or returns a consequence of the rows whose left side
    /// the bounds keep above its right side.
    pub fn repair(&mut self, budget: &Budget) -> Result<Option<Equation>, Stop> {
        for pivots in 0.. {
            self.refresh(budget)?;
            budget.spend(self.suspects.len())?;
            let is_bland = pivots > self.patience();
            let Some(leaving) = self.worst_violator(is_bland) else {
                break;
            };
            let (target, rises) = self.violation(leaving).expect("it is out of range");
            let target = target.clone();
            let line = self.tableau.line(leaving, budget)?;
            let Some(entering) = self.cheapest_mover(&line, rises, is_bland) else {
                let mut equation = self.tableau.equation(line);
                if !rises {
                    equation.negate();
                }
                return Ok(Some(equation));
            };
            let column = self.tableau.column(entering, budget)?;
            self.pivot(&line, column, &target, budget)?;
        }
        Ok(None)
    }

    /// Moves a point that is within the bounds towards a cheapest one. If it has reached one, it
    /// returns the cost's line, which shows that.
    pub fn minimise(&mut self, budget: &Budget) -> Result<Option<Line>, Stop> {
        let mut objective = self.objective(budget)?;
        let (mut pivots, mut stalls) = (0, 0);
        while stalls < MOST_STALLS
            && let Some((entering, upwards)) = self.most_useful(budget)?
        {
            let before = self.tableau.value(self.cost).clone();
            if !self.advance(entering, upwards, budget)? {
                break;
            }
            pivots += 1;
            match self.tableau.value(self.cost).compare_sizes(&before).is_lt() {
                true => stalls = 0,
                false => stalls += 1,
            }
            if pivots > self.patience() {
                break;
            }
        }
        if pivots > 0 {
            objective = self.objective(budget)?;
        }
        let is_useful = |(variable, by): &(usize, Int)| self.can_move(*variable, by.is_negative());
        Ok((!objective.terms.iter().any(is_useful)).then_some(objective))
    }

    fn most_useful(&self, budget: &Budget) -> Result<Option<(usize, bool)>, Stop> {
        budget.spend(self.ranges.len() / 3)?;
        let (mut most, mut best) = (LEAST_GAIN, None);
        for variable in 0..self.ranges.len() {
            let price = self.pricing.price(variable);
            if price.abs() > most
                && self.can_move(variable, price < 0.0)
                && !self.tableau.is_basic(variable)
            {
                (most, best) = (price.abs(), Some((variable, price < 0.0)));
            }
        }
        Ok(best)
    }

    /// Moves a variable until something meets a bound, if anything does.
    fn advance(&mut self, entering: usize, upwards: bool, budget: &Budget) -> Result<bool, Stop> {
        let column = self.tableau.column(entering, budget)?;
        budget.spend(3 * column.rates.len())?;
        let own = (entering, Ratio::from(Int::from(-1)));
        let moving = column.rates.iter().chain([&own]);
        let stops = moving
            .filter(|rate| rate.0 != self.cost)
            .filter_map(|(variable, rate)| {
                let end = &self.ranges[*variable]
                    .end(rate.is_positive() != upwards)?
                    .value;
                Some((
                    self.tableau.value(*variable).gap_to(end).over(rate),
                    *variable,
                    end,
                ))
            });
        let nearest = stops.min_by(|a, b| a.0.compare_sizes(&b.0).then(a.1.cmp(&b.1)));
        let Some((_, stopped, target)) = nearest else {
            return Ok(false);
        };
        let target = target.clone();
        if stopped == entering {
            self.tableau.assign(entering, target);
        } else {
            let line = self.tableau.line(stopped, budget)?;
            self.pivot(&line, column, &target, budget)?;
        }
        self.refresh(budget).map(|()| true)
    }

    /// The bounds that keep a sum from being any smaller, with their multipliers.
    pub fn reasons(&self, terms: &[(usize, Int)]) -> Vec<(Case, Int)> {
        collected(terms.iter().filter_map(|(variable, by)| {
            let bound = self.ranges[*variable].end(by.is_negative())?;
            Some((bound.reason?, by.abs()))
        }))
    }
}
