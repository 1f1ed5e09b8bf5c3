//! Estimates in floating point that rank pivots. Any pivot is exact, so an error costs time only.

use super::tableau::{Column, Line};

/// Keeps rounding errors from making a weight zero or negative.
const LEAST_WEIGHT: f64 = 0.01;
/// Devex's estimates would only ever grow.
const FADING: f64 = 0.9;

/// By variable.
#[derive(Clone, Debug, Default)]
pub struct Pricing {
    /// The reduced cost, if the variable is outside the basis.
    prices: Vec<f64>,
    /// The steepness of its line, if it is basic.
    weights: Vec<f64>,
    /// The squared length of its column, as Devex estimates it, if it is outside the basis.
    lengths: Vec<f64>,
}

/// A small cost of the variable's own. Flows have so many ties that the simplex would stall without.
/// A short column gets less, since it pushes fewer variables out of range.
fn tie_break(variable: usize, length: f64) -> f64 {
    let scrambled = (variable as u32).wrapping_mul(0x9E37_79B9) >> 16;
    1e-5 * length.min(1e4) * (1.0 + 0.05 * f64::from(scrambled) / 65536.0)
}

impl Pricing {
    pub fn resize(&mut self, variables: usize) {
        self.prices.resize(variables, 0.0);
        self.weights.resize(variables, 1.0);
        self.lengths.resize(variables, 1.0);
    }

    pub fn reset(&mut self, objective: &Line) {
        self.prices.fill(0.0);
        for (variable, by) in &objective.terms {
            self.prices[*variable] = by.roughly() / objective.scale.roughly();
        }
    }

    pub fn price(&self, variable: usize) -> f64 {
        self.prices[variable]
    }

    /// What moving a variable costs. The price is first shifted to make that positive, as the dual
    /// simplex needs.
    pub fn shifted_price(&mut self, variable: usize, upwards: bool) -> f64 {
        let sign = if upwards { 1.0 } else { -1.0 };
        let mut price = sign * self.prices[variable];
        if price < 1e-9 {
            price = tie_break(variable, self.lengths[variable]);
            self.prices[variable] = sign * price;
        }
        price
    }

    pub fn set_weight(&mut self, basic: usize, weight: f64) {
        self.weights[basic] = weight;
    }

    pub fn weight(&self, basic: usize) -> f64 {
        self.weights[basic]
    }

    /// Follows a pivot. The weights are those of the dual steepest edge rule.
    pub fn pivot(&mut self, line: &Line, column: &Column, overlaps: &[f64]) {
        let entering = column.variable;
        let lead = line.terms.iter().find(|term| term.0 == entering);
        let lead = lead.expect("the pivot is not zero").1.roughly();
        let step = self.prices[entering] / lead;
        let squares = column.rates.iter().map(|rate| rate.1.roughly().powi(2));
        let length = squares.sum::<f64>() / lead.powi(2);
        self.lengths[line.basic] = length * line.scale.roughly().powi(2);
        for (variable, by) in &line.terms {
            let faded = self.lengths[*variable] * FADING;
            self.lengths[*variable] = faded.max(length * by.roughly().powi(2));
            self.prices[*variable] -= step * by.roughly();
        }
        self.prices[entering] = 0.0;
        self.prices[line.basic] = step * line.scale.roughly();

        let own_rate = -lead / line.scale.roughly();
        let weight = line.steepness() / own_rate.powi(2);
        for ((basic, rate), overlap) in column.rates.iter().zip(overlaps) {
            let rate = rate.roughly();
            let change = rate * (rate * weight - 2.0 * overlap / own_rate);
            self.weights[*basic] = (self.weights[*basic] + change).max(LEAST_WEIGHT);
        }
        self.weights[entering] = weight;
    }
}
