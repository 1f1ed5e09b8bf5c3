//! Expands a counting quantifier into its lower and its upper bound.

use super::expand::{Excess, Expander, Expansion};
use super::resolved::ResolvedId;
use super::tally::{Tally, Uncountable};
use crate::model::logic::{FormulaId, Var};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Bounds;

impl Expander<'_> {
    pub(super) fn counted(
        &mut self,
        id: ResolvedId,
        bounds: Bounds,
        var: Option<Var>,
        body: FormulaId,
    ) -> Expansion {
        let mut tally = Tally {
            formulas: self.formulas,
            mirror: &mut self.mirror,
            propositions: &mut self.propositions,
            budget: &self.analysis,
            witness: var.unwrap_or(Var::X),
        };
        let mut at_least = |least: u32| {
            if var.is_some() || least == 0 {
                return tally.at_least(least, body);
            }
            // The body ignores the variable, so every position is a witness or none is.
            let anyone = tally.formulas.constant(true);
            let enough = tally.at_least(least, anyone)?;
            Ok(tally.formulas.all([body, enough]))
        };
        let both = at_least(bounds.least)
            .and_then(|enough| Ok((enough, bounds.too_many.map(at_least).transpose()?)));
        match both {
            Ok((enough, too_many)) => {
                let few_enough = too_many.map(|too_many| self.formulas.negated(too_many));
                Ok(self.formulas.all(few_enough.into_iter().chain([enough])))
            }
            Err(Uncountable::TooIntricate) => Err(self.too_intricate(id)),
            Err(Uncountable::NeedsOtherValue) => {
                let error = Diagnostic::new("witnesses that must have another value cannot be counted")
                    .label(self.place(id), "this needs `!~` of its witnesses")
                    .help("count in the class with `x ~ y`, or in the whole word; a plain `exists` may use `!~`");
                Err(Excess::Refused(error.into()))
            }
        }
    }
}
