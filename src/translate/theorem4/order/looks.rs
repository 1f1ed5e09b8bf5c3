//! The bits for looks. They are either kept as such, or spelled out as conditions.

use crate::model::logic::Words;
use crate::model::wda::Direction::{Left, Right};
use crate::model::wda::Operator::{Neighbour, Owed, Somewhere};
use crate::model::wda::{BitId, Condition, Direction, Gate, Look, Operator, Scope};
use crate::translate::theorem4::builder::Builder;

impl Builder<'_> {
    pub(super) fn look(&mut self, scope: Scope, operator: Operator) -> Gate {
        let stem = match (scope, operator) {
            (
                _,
                Neighbour(_, Gate::FALSE)
                | Somewhere(_, Gate::FALSE)
                | Owed {
                    need: Gate::FALSE, ..
                },
            ) => {
                return Gate::FALSE;
            }
            (_, Somewhere(direction, Gate::TRUE)) => {
                return self.look(scope, Neighbour(direction, Gate::TRUE));
            }
            (Scope::Word, Neighbour(Left, Gate::TRUE)) => return !self.first,
            (Scope::Word, Neighbour(Right, Gate::TRUE)) => return !self.last,
            (_, Neighbour(Left, _)) => "Previous",
            (_, Neighbour(Right, _)) => "Next",
            (_, Somewhere(Left, _)) => "Earlier",
            (_, Somewhere(Right, _)) => "Ahead",
            (_, Owed { .. }) => "Owed",
        };
        if let Some(&known) = self.looks.known.get(&(scope, operator)) {
            return known;
        }
        let gate = self.helper(stem);
        self.looks.known.insert((scope, operator), gate);
        let bit = BitId(self.bits.len() as u32 - 1);
        let look = Look {
            bit,
            scope,
            operator,
        };
        match &mut self.looks.kept {
            Some(kept) => kept.push(look),
            None => self.spell_out(look),
        }
        gate
    }

    fn spell_out(&mut self, look: Look) {
        let (bit, direction) = (self.here(look.bit), look.operator.direction());
        let (source, fair) = (
            look.source(&mut self.circuit),
            look.fairness(&mut self.circuit),
        );
        if look.scope == Scope::Class {
            self.add(Condition::Link(direction, bit, source));
        } else {
            let (edge, sent, received) = match direction {
                Left => (self.first, source, bit),
                Right => (self.last, bit, source),
            };
            self.always_implies(edge, !bit);
            let received = self.next(received);
            self.step_defines(received, sent);
        }
        if let Owed { .. } = look.operator {
            let goes_on = self.look(look.scope, Neighbour(Right, Gate::TRUE));
            self.always_implies(source, goes_on);
        }
        match look.scope {
            _ if fair == Gate::TRUE || self.words == Words::Finite => {}
            Scope::Class => self.add(Condition::ClassFair(fair)),
            Scope::Word => self.fair(fair),
        }
    }

    /// Marks at most one class, such that every unmarked position with a β on this side has one of
    /// another class there. That is the class of the outermost β. If β never stops, it is a class with
    /// infinitely many, unless infinitely many classes have one.
    pub(super) fn outermost_class(&mut self, direction: Direction, beta: Gate) -> Gate {
        if let Some(&known) = self.looks.marks.get(&(direction, beta)) {
            return known;
        }
        let mark = self.one_class();
        self.looks.marks.insert((direction, beta), mark);
        let further = self.look(Scope::Word, Somewhere(direction, beta));
        let outermost = self.and(beta, !further);
        self.always_implies(outermost, mark);
        if direction == Right && self.words == Words::Infinite {
            let new = self.once_in_class(beta);
            let marked = self.and(beta, mark);
            let settled = self.circuit.or([!further, marked, new]);
            self.fair(settled);
        }
        mark
    }

    /// A helper that holds in one whole class, or nowhere.
    fn one_class(&mut self) -> Gate {
        let mark = self.helper("Mark");
        if self.looks.are_kept() {
            let continues = self.look(Scope::Class, Neighbour(Left, Gate::TRUE));
            let inherited = self.look(Scope::Class, Neighbour(Left, mark));
            let unchanged = self.circuit.iff(mark, inherited);
            self.always_implies(continues, unchanged);
            let is_taken = self.look(Scope::Word, Somewhere(Left, mark));
            let opens = self.and(mark, !continues);
            self.always_implies(opens, !is_taken);
        } else {
            let anchor = self.helper_within("Anchor", mark);
            self.denial(Scope::Class, mark, !mark);
            self.key(Scope::Word, anchor);
            self.inclusion(Scope::Class, mark, anchor);
        }
        mark
    }

    /// A condition that holds at no two β of a class, and may hold at the first.
    fn once_in_class(&mut self, beta: Gate) -> Gate {
        if self.looks.are_kept() {
            let repeats = self.look(Scope::Class, Somewhere(Left, beta));
            return self.and(beta, !repeats);
        }
        let new = self.helper_within("New", beta);
        self.key(Scope::Class, new);
        new
    }
}
