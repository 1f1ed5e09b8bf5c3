//! A sparse, fraction-free simplex tableau, with a point that satisfies it.
//!
//! Variables outside the basis have integer values, so each row needs one denominator only.

use std::mem::take;

use super::linear::{self, Equation, Terms, coefficient, coefficients, collected};
use super::number::Int;
use crate::budget::{Budget, Stop};

/// `scale·basic = Σ terms + a constant`, and both sides are now `value`.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub basic: usize,
    /// Positive.
    pub scale: Int,
    pub terms: Terms,
    pub value: Int,
}

impl Line {
    pub fn coefficient(&self, variable: usize) -> &Int {
        coefficient(&self.terms, variable).expect("the variable is in the line")
    }

    fn cancel(&mut self) {
        if self.scale.is_one() {
            return;
        }
        let divisor = (self.scale.gcd(&self.value)).gcd_with(coefficients(&self.terms));
        linear::divide(&mut self.terms, &divisor);
        self.scale = &self.scale / &divisor;
        self.value = &self.value / &divisor;
    }
}

#[derive(Clone, Debug, Default)]
struct Column {
    /// The lines that have the variable, with repeats and with some that had it once.
    lines: Vec<u32>,
    /// How many have it.
    height: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tableau {
    lines: Vec<Line>,
    line_of: Vec<Option<u32>>,
    columns: Vec<Column>,
    /// By variable; zero for a basic one.
    values: Vec<Int>,
    spare: Terms,
}

impl Tableau {
    pub fn new(variables: usize) -> Self {
        Self {
            line_of: vec![None; variables],
            columns: vec![Column::default(); variables],
            values: vec![Int::ZERO; variables],
            ..Self::default()
        }
    }

    pub fn variables(&self) -> usize {
        self.values.len()
    }

    pub fn fresh_variable(&mut self) -> usize {
        self.line_of.push(None);
        self.columns.push(Column::default());
        self.values.push(Int::ZERO);
        self.values.len() - 1
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub fn line_of(&self, variable: usize) -> Option<usize> {
        self.line_of[variable].map(|line| line as usize)
    }

    pub fn height(&self, variable: usize) -> usize {
        self.columns[variable].height
    }

    pub fn size(&self) -> usize {
        self.variables() + self.lines.iter().map(|l| l.terms.len()).sum::<usize>()
    }

    /// As a numerator and a positive denominator.
    pub fn value(&self, variable: usize) -> (&Int, &Int) {
        match self.line_of(variable) {
            Some(line) => (&self.lines[line].value, &self.lines[line].scale),
            None => (&self.values[variable], &Int::ONE),
        }
    }

    pub fn equation(&self, line: usize) -> Equation {
        let line = &self.lines[line];
        let others = line.terms.iter().map(|(variable, by)| (*variable, -by));
        Equation {
            terms: collected(others.chain([(line.basic, line.scale.clone())])),
            constant: &line.value - &linear::evaluate(&line.terms, &self.values),
        }
    }

    /// Adds an equation, and makes `basic`, which no line has yet, its basic variable.
    pub fn add(&mut self, basic: usize, equation: &Equation, budget: &Budget) -> Result<(), Stop> {
        let lead = coefficient(&equation.terms, basic).expect("the variable is in the equation");
        let others = || equation.terms.iter().filter(|term| term.0 != basic);
        let mut common = Int::ONE;
        for line in others().filter_map(|term| self.line_of(term.0)) {
            let scale = &self.lines[line].scale;
            common *= &(scale / &scale.gcd(&common));
        }
        let signed = common.negated_if(lead.is_positive());
        let (mut terms, mut value) = (Terms::new(), -&(&signed * &equation.constant));
        for (variable, by) in others() {
            let (numerator, denominator) = self.value(*variable);
            let times = &(&signed / denominator) * by;
            value += &times * numerator;
            match self.line_of(*variable) {
                Some(line) => {
                    let inner = &self.lines[line].terms;
                    budget.spend(inner.len() * (2 + times.work()))?;
                    terms.extend(inner.iter().map(|(other, by)| (*other, by * &times)));
                }
                None => terms.push((*variable, times)),
            }
        }
        let mut line = Line {
            basic,
            scale: &common * &lead.abs(),
            terms: collected(terms),
            value,
        };
        line.cancel();
        let index = self.lines.len() as u32;
        for (variable, _) in &line.terms {
            self.columns[*variable].lines.push(index);
            self.columns[*variable].height += 1;
        }
        self.line_of[basic] = Some(index);
        self.lines.push(line);
        budget.spend(10 + 3 * equation.terms.len())
    }

    /// The lines that have a variable from outside the basis.
    pub fn column(&mut self, variable: usize) -> Vec<u32> {
        self.tidy(variable);
        self.columns[variable].lines.clone()
    }

    fn tidy(&mut self, variable: usize) {
        let Column { lines, height } = &mut self.columns[variable];
        if lines.len() != *height {
            lines.sort_unstable();
            lines.dedup();
            lines.retain(|&line| coefficient(&self.lines[line as usize].terms, variable).is_some());
        }
    }

    /// Moves a variable from outside the basis, and returns the lines whose values change.
    pub fn assign(&mut self, variable: usize, value: Int) -> Vec<u32> {
        let change = &value - &self.values[variable];
        self.values[variable] = value;
        let column = self.column(variable);
        for &line in &column {
            let line = &mut self.lines[line as usize];
            line.value += line.coefficient(variable) * &change;
        }
        column
    }

    /// Moves to the origin, and drops the constants.
    pub fn homogenise(&mut self) {
        self.values.fill(Int::ZERO);
        for line in &mut self.lines {
            line.value = Int::ZERO;
            line.cancel();
        }
    }

    /// Swaps `entering` for the line's basic variable, which is left at `target`. Returns the lines
    /// that change. After an error the tableau is of no use.
    pub fn pivot(
        &mut self,
        index: usize,
        entering: usize,
        target: Int,
        budget: &Budget,
    ) -> Result<Vec<u32>, Stop> {
        self.tidy(entering);
        let changed = take(&mut self.columns[entering]).lines;
        let old = take(&mut self.lines[index]);
        let was = take(&mut self.values[entering]);
        let lead = old.coefficient(entering).clone();
        let value = &(&(&lead * &was) + &(&old.scale * &target)) - &old.value;
        let mut terms = old.terms;
        terms.retain(|term| term.0 != entering);
        let place = terms.partition_point(|term| term.0 < old.basic);
        terms.insert(place, (old.basic, -&old.scale));
        linear::multiply(&mut terms, &Int::ONE.negated_if(lead.is_positive()));
        let solved = Line {
            basic: entering,
            scale: lead.abs(),
            terms,
            value: value.negated_if(lead.is_negative()),
        };
        self.columns[old.basic] = Column {
            lines: vec![index as u32],
            height: 1,
        };
        self.values[old.basic] = target;
        self.line_of[old.basic] = None;
        self.line_of[entering] = Some(index as u32);
        for &other in changed.iter().filter(|&&other| other as usize != index) {
            self.substitute(other, &solved, &was);
            let line = &self.lines[other as usize];
            budget.spend(4 + (line.terms.len() + solved.terms.len()) * line.scale.work() / 2)?;
        }
        self.lines[index] = solved;
        for place in 0..self.lines[index].terms.len() {
            let variable = self.lines[index].terms[place].0;
            if self.columns[variable].lines.len() > 4 * self.height(variable) + 16 {
                self.tidy(variable);
            }
        }
        Ok(changed)
    }

    /// Replaces the basic variable of `solved`, whose value `was` something else, in one line.
    fn substitute(&mut self, index: u32, solved: &Line, was: &Int) {
        let line = &mut self.lines[index as usize];
        let by = line.coefficient(solved.basic).clone();
        let common = solved.scale.gcd(&by);
        let (own, other) = (&solved.scale / &common, &by / &common);
        line.value = &(&own * &(&line.value - &(&by * was))) + &(&other * &solved.value);
        line.scale *= &own;
        linear::multiply(&mut line.terms, &own);

        let merged = &mut self.spare;
        merged.reserve(line.terms.len() + solved.terms.len());
        let old = line.terms.drain(..).filter(|term| term.0 != solved.basic);
        let mut old = old.peekable();
        for (variable, by) in &solved.terms {
            while let Some(term) = old.next_if(|term| term.0 < *variable) {
                merged.push(term);
            }
            let mut sum = by * &other;
            let column = &mut self.columns[*variable];
            if let Some((_, present)) = old.next_if(|term| term.0 == *variable) {
                sum += present;
            } else {
                column.lines.push(index);
                column.height += 1;
            }
            if sum.is_zero() {
                column.height -= 1;
            } else {
                merged.push((*variable, sum));
            }
        }
        merged.extend(old);
        // Swapping buffers instead would give every short line the capacity of the longest.
        line.terms.append(merged);
        line.cancel();
    }
}
