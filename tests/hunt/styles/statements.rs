//! Random statements of each style.

use super::Generator;
use crate::formula::Formula::{self, *};
use crate::formula::Var::{self, X, Y};
use crate::formula::{Connective, Mask, Quantifier, exists, forall};
use crate::patterns::{self, Link, each_has, no_pair};

impl Generator {
    fn letters(&mut self) -> Mask {
        self.some_of(self.vocabulary.letters)
    }

    fn perhaps_not(&mut self, formula: Formula) -> Formula {
        if self.one_in(3) { !formula } else { formula }
    }

    /// A condition on one position.
    pub fn property(&mut self, var: Var) -> Formula {
        let sets = self.vocabulary.sets;
        let atom = match self.rng.usize(..16) {
            0 => First(var),
            1 => Last(var),
            2 if self.has_order => ClassFirst(var),
            3 if self.has_order => ClassLast(var),
            4..10 if self.has_order => return Letters(self.letters(), var),
            2..12 if sets > 0 => Set(self.rng.usize(..sets), var),
            _ => return Letters(self.letters(), var),
        };
        self.perhaps_not(atom)
    }

    fn relation(&mut self) -> Formula {
        let var = self.pick(&[X, Y]);
        let atom = match self.has_order && self.one_in(2) {
            true => self.pick(&[Before(var), Before(var), ClassNext(var)]),
            false => self.pick(&[Equal, SameValue, SameValue, Far, Precedes(var)]),
        };
        if self.rng.bool() { !atom } else { atom }
    }

    fn join(&mut self, left: Formula, right: Formula) -> Formula {
        use Connective::*;
        let connective = self.pick(&[And, And, And, Or, Or, Implies, Implies, Iff]);
        Join(connective, left.into(), right.into())
    }

    fn bind(&mut self, var: Var, body: Formula) -> Formula {
        let quantifier = self.pick(&[Quantifier::Forall, Quantifier::Exists]);
        self.perhaps_not(Bind(quantifier, var, body.into()))
    }

    /// A formula about one position, with quantifiers nested up to this depth.
    fn unary(&mut self, var: Var, depth: usize) -> Formula {
        if depth == 0 {
            return self.property(var);
        }
        let size = self.rng.usize(2..=4);
        let body = self.binary(var.other(), size, depth - 1);
        let (own, bound) = (self.property(var), self.bind(var.other(), body));
        if self.one_in(4) {
            bound
        } else {
            self.join(own, bound)
        }
    }

    /// A formula about both positions with so many leaves, one of which may have quantifiers.
    fn binary(&mut self, inner: Var, size: usize, depth: usize) -> Formula {
        if size > 1 {
            let left = self.rng.usize(1..size);
            let (a, b) = (
                self.binary(inner, left, 0),
                self.binary(inner, size - left, depth),
            );
            return self.join(a, b);
        }
        match self.rng.usize(..8) {
            0 => self.unary(inner.other(), depth),
            choice if choice < 3 || depth > 0 => self.unary(inner, depth),
            _ => self.relation(),
        }
    }

    pub(super) fn nested(&mut self) -> Formula {
        let (var, depth) = (self.pick(&[X, Y]), self.pick(&[1, 1, 2]));
        let body = self.unary(var, depth);
        match self.rng.usize(..8) {
            0 => {
                let (left, right) = (self.bind(var, body), self.rule());
                self.join(left, right)
            }
            1 | 2 => self.bind(var, body),
            _ => forall(var, body),
        }
    }

    /// Where y lies, whether it has the value of x, and what it is.
    fn partner(&mut self) -> Formula {
        let place = match self.rng.usize(..10) {
            0 => Const(true),
            1..3 => !Equal,
            3..7 => Far,
            7 => Precedes(self.pick(&[X, Y])),
            8 => Far | Precedes(self.pick(&[X, Y])),
            _ => !Precedes(self.pick(&[X, Y])),
        };
        place & self.pick(&Link::ALL).formula() & self.property(Y)
    }

    pub(super) fn rule(&mut self) -> Formula {
        let (own, mut partner) = (self.property(X), self.partner());
        if self.one_in(5) {
            partner = partner | self.partner() & self.property(X);
        }
        if self.rng.bool() {
            no_pair(own & partner)
        } else {
            each_has(own, partner)
        }
    }

    pub(super) fn constraint(&mut self) -> Formula {
        let (a, b) = (self.letters(), self.letters());
        match self.rng.usize(..20) {
            0..6 => patterns::key(a),
            6..13 => patterns::inclusion(a, b),
            13 | 14 => patterns::denial(a, b),
            15 => patterns::at_most_one(a),
            16 => patterns::occurs(a).implies(patterns::occurs(b)),
            17 => no_pair(Letters(a, X) & Letters(b, Y)),
            18 => each_has(Letters(a, X), !Equal & SameValue & Letters(b, Y)),
            _ => patterns::one_value(a),
        }
    }

    pub(super) fn few_classes(&mut self) -> Formula {
        let (a, b) = (self.letters(), self.letters());
        let all = self.vocabulary.all_letters();
        match self.rng.usize(..12) {
            0 | 1 => patterns::one_value(a),
            2 | 3 => patterns::at_most_one(a),
            4..7 => patterns::inclusion(a, b),
            7 => patterns::inclusion(all, b),
            8 => patterns::at_most_one(b) & patterns::inclusion(a, b),
            9 => no_pair(Precedes(X) & SameValue & Letters(a, X)),
            10 => patterns::key(a),
            _ => patterns::denial(a, b),
        }
    }

    /// Mostly, a few letters between them hold all values.
    pub(super) fn colouring(&mut self) -> Formula {
        let (all, count) = (self.vocabulary.all_letters(), self.vocabulary.letters);
        let [one, two, three] = [(); 3].map(|()| 1 << self.rng.usize(..count));
        let many = self.rng.u32(1..=all);
        match self.rng.usize(..10) {
            0 | 1 => patterns::inclusion(all, one | two | self.pick(&[0, three])),
            2 | 3 => patterns::inclusion(many, one | self.pick(&[0, two])),
            4 | 5 => patterns::inclusion(one, two | self.pick(&[0, three])),
            6 | 7 => patterns::key(self.pick(&[many, one | two])),
            8 => patterns::denial(one, self.pick(&[many, two])),
            _ => patterns::one_value(one | two),
        }
    }

    pub(super) fn about_sets(&mut self) -> Formula {
        let (here, there) = (self.property(X), self.property(Y));
        match self.rng.usize(..8) {
            0 => exists(X, here & self.property(X)),
            1 => {
                let also = self.property(X);
                forall(X, self.join(here, also))
            }
            2..5 => {
                let pair = self.pick(&[Precedes(X), Precedes(X), SameValue]);
                forall(X, forall(Y, pair.implies(self.join(here, there))))
            }
            5 => self.nested(),
            _ => self.rule(),
        }
    }
}
