//! The four rules for `∀y`. Each forbids an α and a β that lie in a certain way.

use super::builder::Builder;
use crate::model::wda::{Gate, Rule, Scope};

impl Builder<'_> {
    /// No two positions of one scope. `both` is `α ∧ β`, and `only` is `α ∖ β` and `β ∖ α`.
    pub fn no_pair(&mut self, scope: Scope, [alpha, beta]: [Gate; 2], both: Gate, only: [Gate; 2]) {
        self.key(scope, both);
        self.denial(scope, only[0], beta);
        self.denial(scope, only[1], alpha);
    }

    /// No two far positions of one scope. Different zones of one class are always far apart.
    pub fn no_far_pair(&mut self, scope: Scope, alpha: Gate, beta: Gate) {
        self.rule(Rule::NoFarPair);
        let beta_ahead = self.not_far_ahead(scope, alpha, beta);
        let alpha_ahead = match alpha == beta {
            true => beta_ahead,
            false => self.not_far_ahead(scope, beta, alpha),
        };
        if scope == Scope::Class {
            let start = self.helper("Start");
            self.always_implies(self.first, start);
            let next_starts = self.next(start);
            self.step_defines(next_starts, !self.same);
            let zones = [self.and(start, alpha_ahead), self.and(start, beta_ahead)];
            let both = self.circuit.and([start, alpha_ahead, beta_ahead]);
            let only = [
                self.circuit.and([start, alpha_ahead, !beta_ahead]),
                self.circuit.and([start, !alpha_ahead, beta_ahead]),
            ];
            self.no_pair(scope, zones, both, only);
        }
    }

    /// Within a zone, no `theirs` comes two or more steps after a `mine`. Returns whether a
    /// `theirs` occurs from here on in the zone.
    fn not_far_ahead(&mut self, scope: Scope, mine: Gate, theirs: Gate) -> Gate {
        let link = self.link(scope);
        let later = self.helper_within("Later", link);
        let from_here = self.or(theirs, later);
        let (from_next, after_next) = (self.next(from_here), self.next(later));
        let follows = self.and(link, from_next);
        self.step_defines(later, follows);
        let linked = self.and(link, mine);
        self.step_implies(linked, !after_next);
        from_here
    }

    /// No two positions of different classes: if α and β both occur, they all share the class of
    /// one α, the anchor.
    pub fn no_foreign_pair(&mut self, alpha: Gate, beta: Gate) {
        let both_occur = match alpha == beta {
            true => Gate::TRUE,
            false => self.constant_across("Both", Gate::TRUE),
        };
        let apart = [self.and(alpha, !both_occur), self.and(beta, !both_occur)];
        self.denial(Scope::Word, apart[0], apart[1]);
        let candidate = self.and(both_occur, alpha);
        let anchor = self.helper_within("Anchor", candidate);
        self.key(Scope::Word, anchor);
        let either = self.or(alpha, beta);
        let member = self.and(both_occur, either);
        self.inclusion(Scope::Class, member, anchor);
    }

    /// No two far positions of different classes. At most four α can have a β of another class
    /// beside them; these are marked, and the other α take the rule above.
    pub fn no_far_foreign_pair(&mut self, alpha: Gate, beta: Gate) {
        self.rule(Rule::NoFarForeignPair);
        let exceptions: [Gate; 4] = self.colours("Exception", alpha);
        let mut previous_used = Gate::TRUE;
        for exception in exceptions {
            let used = self.constant_across("Used", Gate::TRUE);
            self.always_implies(exception, used);
            self.always_implies(used, previous_used);
            previous_used = used;
            let before = self.helper_within("Before", !self.last);
            let after = self.helper_within("After", !self.first);
            let (next_is_exception, next_is_after) = (self.next(exception), self.next(after));
            self.step_defines(before, next_is_exception);
            self.step_defines(next_is_after, exception);
            self.key(Scope::Word, exception);
            let far_beta = self.circuit.and([used, beta, !before, !after]);
            self.inclusion(Scope::Class, far_beta, exception);
        }
        let excepted = self.circuit.or(exceptions);
        let regular = self.and(alpha, !excepted);
        self.no_foreign_pair(regular, beta);
    }
}
