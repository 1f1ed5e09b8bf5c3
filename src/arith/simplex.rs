//! Bounds on a tableau: dual pivots bring the point within them, and primal pivots make it cheap.
//!
//! Variables outside the basis are always within their bounds, though not always on one. Floating
//! point only ranks pivots. Bland's rule takes over when that makes no progress.

use super::linear::{Equation, Terms, coefficient, collected};
use super::number::Int;
use super::proof::Case;
use super::tableau::{Line, Tableau};
use crate::budget::{Budget, Stop};

/// How many violated lines compete for a pivot.
const CANDIDATE_LINES: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Bound {
    pub value: Int,
    /// Absent for the zero below every variable.
    pub reason: Option<Case>,
}

#[derive(Clone, Debug, Default)]
pub struct Range {
    pub lower: Bound,
    pub upper: Option<Bound>,
}

impl Range {
    pub fn is_fixed(&self) -> bool {
        (self.upper.as_ref()).is_some_and(|upper| upper.value == self.lower.value)
    }

    pub fn end(&self, upwards: bool) -> Option<&Bound> {
        match upwards {
            true => self.upper.as_ref(),
            false => Some(&self.lower),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Simplex {
    pub tableau: Tableau,
    ranges: Vec<Range>,
    /// The line of the cost, whose basic variable stays basic.
    objective: usize,
    /// Every violated line is among these.
    suspects: Vec<u32>,
    is_suspect: Vec<bool>,
}

impl Simplex {
    pub fn new(tableau: Tableau, costs: &Terms, budget: &Budget) -> Result<Self, Stop> {
        let lines = tableau.lines().len();
        let mut simplex = Self {
            ranges: vec![Range::default(); tableau.variables()],
            tableau,
            objective: lines,
            suspects: (0..lines as u32).collect(),
            is_suspect: vec![true; lines],
        };
        simplex.define(costs, budget)?;
        Ok(simplex)
    }

    /// A new variable for a sum with positive coefficients.
    pub fn define(&mut self, sum: &Terms, budget: &Budget) -> Result<usize, Stop> {
        let variable = self.tableau.fresh_variable();
        let equation = Equation {
            terms: collected(sum.iter().cloned().chain([(variable, Int::from(-1))])),
            constant: Int::ZERO,
        };
        self.tableau.add(variable, &equation, budget)?;
        self.ranges.push(Range::default());
        self.is_suspect.push(false);
        Ok(variable)
    }

    pub fn range(&self, variable: usize) -> &Range {
        &self.ranges[variable]
    }

    /// The line of the cost.
    pub fn objective(&self) -> &Line {
        &self.tableau.lines()[self.objective]
    }

    /// Sets a range that is not empty, and returns the old one.
    pub fn confine(&mut self, variable: usize, range: Range) -> Range {
        if let Some(line) = self.tableau.line_of(variable) {
            self.suspect([line as u32]);
        } else {
            let value = self.tableau.value(variable).0;
            let capped = (range.upper.as_ref()).map_or(value, |upper| value.min(&upper.value));
            let within = capped.max(&range.lower.value);
            if within != value {
                self.assign(variable, within.clone());
            }
        }
        std::mem::replace(&mut self.ranges[variable], range)
    }

    /// The same lines without constants: its points are the directions in which this one's can go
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

    fn suspect(&mut self, lines: impl IntoIterator<Item = u32>) {
        for line in lines {
            if !std::mem::replace(&mut self.is_suspect[line as usize], true) {
                self.suspects.push(line);
            }
        }
    }

    fn assign(&mut self, variable: usize, value: Int) {
        let changed = self.tableau.assign(variable, value);
        self.suspect(changed);
    }

    /// The bound that a line's basic variable is beyond, and whether it has to rise.
    fn violation(&self, index: usize) -> Option<(&Int, bool)> {
        let line = &self.tableau.lines()[index];
        let Range { lower, upper } = &self.ranges[line.basic];
        if index == self.objective {
            None
        } else if line.value < &lower.value * &line.scale {
            Some((&lower.value, true))
        } else {
            let upper = &upper.as_ref()?.value;
            (line.value > upper * &line.scale).then_some((upper, false))
        }
    }

    fn can_move(&self, variable: usize, upwards: bool) -> bool {
        let end = self.ranges[variable].end(upwards);
        end.is_none_or(|end| end.value != *self.tableau.value(variable).0)
    }

    fn violated_line(&mut self, is_bland: bool) -> Option<usize> {
        let mut best: Option<(f64, usize)> = None;
        let (mut place, mut seen) = (self.suspects.len(), 0);
        while place > 0 && (is_bland || seen < CANDIDATE_LINES) {
            place -= 1;
            let index = self.suspects[place] as usize;
            let Some((bound, _)) = self.violation(index) else {
                self.is_suspect[index] = false;
                self.suspects.swap_remove(place);
                continue;
            };
            seen += 1;
            let line = &self.tableau.lines()[index];
            let gap = line.value.roughly() / line.scale.roughly() - bound.roughly();
            let rank = match is_bland {
                true => line.basic as f64,
                false => line.terms.len() as f64 / (gap * gap),
            };
            if best.is_none_or(|best| rank < best.0) {
                best = Some((rank, index));
            }
        }
        best.map(|best| best.1)
    }

    /// The variable that moves a line's basic variable most cheaply, and then most sparsely.
    fn cheapest_mover(&self, line: &Line, rises: bool, is_bland: bool) -> Option<usize> {
        let mut movers = (line.terms.iter())
            .filter(|(variable, by)| self.can_move(*variable, by.is_positive() == rises));
        if is_bland {
            return movers.next().map(|term| term.0);
        }
        let costs = &self.objective().terms;
        let ranked = movers.map(|(variable, by)| {
            let cost = coefficient(costs, *variable).map_or(0.0, Int::roughly);
            let ratio = cost / if rises { by.roughly() } else { -by.roughly() };
            let height = self.tableau.height(*variable);
            (ratio.max(0.0), (!by.is_unit(), height, *variable))
        });
        let best = ranked.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        best.map(|(_, (_, _, variable))| variable)
    }

    fn patience(&self) -> usize {
        100 + 3 * self.tableau.lines().len()
    }

    /// Brings the point within the bounds, or returns a consequence of the lines whose left side
    /// the bounds keep above its right side.
    pub fn repair(&mut self, budget: &Budget) -> Result<Option<Equation>, Stop> {
        for pivots in 0.. {
            let is_bland = pivots > self.patience();
            let Some(index) = self.violated_line(is_bland) else {
                break;
            };
            let (target, rises) = self.violation(index).expect("the line is violated");
            let line = &self.tableau.lines()[index];
            budget.spend(20 + 2 * line.terms.len())?;
            let Some(entering) = self.cheapest_mover(line, rises, is_bland) else {
                let mut equation = self.tableau.equation(index);
                if !rises {
                    equation.negate();
                }
                return Ok(Some(equation));
            };
            let target = target.clone();
            let changed = self.tableau.pivot(index, entering, target, budget)?;
            self.suspect(changed);
        }
        Ok(None)
    }

    /// Moves a point that is within the bounds to a cheapest one.
    pub fn minimise(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut stalls = 0;
        loop {
            let is_bland = stalls > self.patience();
            let costs = &self.objective().terms;
            budget.spend(5 + costs.len())?;
            let mut useful = (costs.iter()).filter(|(v, by)| self.can_move(*v, by.is_negative()));
            let gain =
                |(v, by): &(usize, Int)| by.roughly().powi(2) / self.tableau.height(*v) as f64;
            let best = match is_bland {
                true => useful.next(),
                false => useful.max_by(|a, b| gain(a).total_cmp(&gain(b))),
            };
            let Some((entering, by)) = best else {
                return Ok(());
            };
            let has_moved = self.advance(*entering, by.is_negative(), is_bland, budget)?;
            stalls = if has_moved { 0 } else { stalls + 1 };
        }
    }

    /// Moves a variable until something meets a bound, and tells whether that was any distance.
    fn advance(
        &mut self,
        entering: usize,
        upwards: bool,
        is_bland: bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let column = self.tableau.column(entering);
        budget.spend(4 * column.len())?;
        let now = self.tableau.value(entering).0;
        let own = self.ranges[entering].end(upwards);
        // The distance as a fraction, a rank for ties, the line, and its bound.
        let mut best = own.map(|end| ((&end.value - now).abs(), Int::ONE, 0, None, &end.value));
        for index in column.into_iter().map(|index| index as usize) {
            let line = &self.tableau.lines()[index];
            let by = line.coefficient(entering);
            let end = self.ranges[line.basic].end(by.is_positive() == upwards);
            let Some(end) = end.filter(|_| index != self.objective) else {
                continue;
            };
            let (room, speed) = ((&(&end.value * &line.scale) - &line.value).abs(), by.abs());
            let rank = if is_bland {
                line.basic
            } else {
                line.terms.len()
            };
            if (best.as_ref()).is_none_or(|b| (&room * &b.1, rank) < (&b.0 * &speed, b.2)) {
                best = Some((room, speed, rank, Some(index), &end.value));
            }
        }
        let (room, _, _, line, target) = best.expect("no cost is negative");
        let target = target.clone();
        match line {
            Some(index) => drop(self.tableau.pivot(index, entering, target, budget)?),
            None => drop(self.tableau.assign(entering, target)),
        }
        Ok(!room.is_zero())
    }

    /// The bounds that keep a sum from being any smaller, with their multipliers.
    pub fn reasons(&self, terms: &[(usize, Int)]) -> Vec<(Case, Int)> {
        collected(terms.iter().filter_map(|(variable, by)| {
            let bound = self.ranges[*variable].end(by.is_negative())?;
            Some((bound.reason?, by.abs()))
        }))
    }
}
