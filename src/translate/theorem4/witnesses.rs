//! The rules for `∃y` that need more than an inclusion. Each gives every α a β that lies in a
//! certain way.

use super::builder::Builder;
use crate::model::wda::{Gate, Rule, Scope};

impl Builder<'_> {
    /// Every α has a β in its scope that differs from it in `mark`.
    fn opposite_mark(&mut self, scope: Scope, alpha: Gate, beta: Gate, mark: Gate) {
        for mark in [mark, !mark] {
            let (need, offer) = (self.and(alpha, mark), self.and(beta, !mark));
            self.inclusion(scope, need, offer);
        }
    }

    /// Another position of the scope.
    pub fn other_witness(&mut self, scope: Scope, alpha: Gate, beta: Gate) {
        self.rule(Rule::OtherWitness);
        let (outside, inside) = (self.and(alpha, !beta), self.and(alpha, beta));
        self.inclusion(scope, outside, beta);
        let mark = self.helper_within("Mark", beta);
        self.opposite_mark(scope, inside, beta, mark);
    }

    /// A far position of the scope: in this zone, or in one that is marked differently.
    pub fn far_witness(&mut self, scope: Scope, alpha: Gate, beta: Gate) {
        self.rule(Rule::FarWitness);
        let in_zone = self.occurs_far(scope, beta);
        match scope {
            Scope::Word => self.always_implies(alpha, in_zone),
            Scope::Class => {
                let mark = self.constant_across("Mark", self.same);
                let elsewhere = self.and(alpha, !in_zone);
                self.opposite_mark(scope, elsewhere, beta, mark);
            }
        }
    }

    /// Whether a β stands two or more steps away in this zone.
    fn occurs_far(&mut self, scope: Scope, beta: Gate) -> Gate {
        if let Some(&known) = self.far_occurrences.get(&(scope, beta)) {
            return known;
        }
        let link = self.link(scope);
        let [left, far_left] =
            ["Left", "FarLeft"].map(|stem| self.helper_within(stem, !self.first));
        let [right, far_right] = ["Right", "FarRight"].map(|stem| self.helper_within(stem, link));
        let (up_to_here, from_here) = (self.or(beta, left), self.or(beta, right));
        for (bit, source) in [(left, up_to_here), (far_left, left)] {
            let (at_next, carried) = (self.next(bit), self.and(link, source));
            self.step_defines(at_next, carried);
        }
        for (bit, source) in [(right, from_here), (far_right, right)] {
            let at_next = self.next(source);
            let carried = self.and(link, at_next);
            self.step_defines(bit, carried);
        }
        // In an infinite zone, the promise of a later β must be kept.
        let kept = self.or(beta, !right);
        self.fair(kept);
        let far = self.or(far_left, far_right);
        self.far_occurrences.insert((scope, beta), far);
        far
    }

    /// A position of another class: one whose class is marked differently.
    pub fn foreign_witness(&mut self, alpha: Gate, beta: Gate) {
        let involved = self.or(alpha, beta);
        let mark = self.helper_within("Mark", involved);
        let unmarked = self.and(involved, !mark);
        self.denial(Scope::Class, mark, unmarked);
        self.opposite_mark(Scope::Word, alpha, beta, mark);
    }

    /// A far position of another class. Four colours on β let each α pick one that no neighbour
    /// from another class carries.
    pub fn far_foreign_witness(&mut self, alpha: Gate, beta: Gate) {
        self.rule(Rule::FarForeignWitness);
        let colours: [Gate; 4] = self.colours("Colour", beta);
        let picks: [Gate; 4] = self.colours("Pick", alpha);
        let picked = self.circuit.or(picks);
        self.always_implies(alpha, picked);
        for (colour, pick) in colours.into_iter().zip(picks) {
            for (mine, theirs) in [(pick, colour), (colour, pick)] {
                let (apart, at_next) = (self.and(mine, !self.same), self.next(theirs));
                self.step_implies(apart, !at_next);
            }
            self.foreign_witness(pick, colour);
        }
    }
}
