//! The bounds on a variable, and the cases that they come from.

use super::number::Int;
use super::proof::Case;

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
    pub fn zero() -> Self {
        Self {
            lower: Bound::default(),
            upper: Some(Bound::default()),
        }
    }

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
