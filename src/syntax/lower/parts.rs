//! How a violation names a part of a statement: as it was written, or as a call with its arguments.

use super::expand::Expander;
use super::resolved::{Argument, Callee, Resolved, ResolvedId};
use crate::model::logic::{FormulaId, Part};
use crate::syntax::spelled;

impl Expander<'_> {
    /// Its formula and its end are filled in after the expansion.
    pub(super) fn part(&self, id: ResolvedId) -> Part {
        let mut part = Part {
            formula: FormulaId::default(),
            span: self.program.spans[id.0],
            is_call: false,
            text: None,
            end: 0,
        };
        if let Resolved::Call(callee, ref arguments) = self.program.formulas[id.0]
            && let called @ Callee::Macro(_) = self.substitute(callee)
        {
            part.is_call = true;
            let is_parameter = |callee| matches!(callee, Callee::Parameter(_));
            let passes_on = |a: &Argument| matches!(*a, Argument::Predicate(p) if is_parameter(p));
            if part.span.is_none() || arguments.iter().any(passes_on) {
                let texts = Vec::from_iter(arguments.iter().map(|&a| self.argument_text(a)));
                part.text = Some(match arguments[..] {
                    [Argument::Present] => self.name(called).into(),
                    _ => format!("{}({})", self.name(called), texts.join(", ")).into(),
                });
            }
        }
        part
    }

    fn argument_text(&self, argument: Argument) -> String {
        match argument {
            Argument::Position(local, offset) => {
                let name = ["x", "y"][self.variable(local) as usize];
                match offset {
                    0 => name.to_owned(),
                    _ => format!("{name}{offset:+}"),
                }
            }
            Argument::Predicate(callee) => self.name(self.substitute(callee)),
            Argument::Unused | Argument::Present => "…".to_owned(),
        }
    }

    fn name(&self, callee: Callee) -> String {
        spelled(match callee {
            Callee::Predicate(predicate) => &self.predicates[predicate.index()].name,
            Callee::Macro(index) => &self.program.macro_names[index],
            Callee::Closure(..) => return "…".to_owned(),
            Callee::First => "first",
            _ => "last",
        })
        .into_owned()
    }
}
