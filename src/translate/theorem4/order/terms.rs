//! Covers a body by terms `α ∧ look(β)`, each with the widest look that fits.

use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::model::wda::{Direction, Gate, Operator, Scope};
use crate::translate::theorem4::builder::Builder;
use crate::translate::theorem4::rectangles::Pairs;

/// A condition on a pair for each way that the witness can lie on one side: adjacent with the
/// subject's value, adjacent with another, the far neighbour in the class, beyond that neighbour,
/// and far with another value.
pub type Ways<T = Gate> = [T; 5];

/// Some of the ways, which one look covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Anywhere,
    InClass,
    Far,
    Foreign,
    Adjacent,
    Linked,
    AdjacentInClass,
    AdjacentForeign,
    FarLinked,
    BeyondLink,
    FarForeign,
}

impl Reach {
    const WIDEST_FIRST: [Self; 11] = [
        Self::Anywhere,
        Self::InClass,
        Self::Far,
        Self::Adjacent,
        Self::Linked,
        Self::Foreign,
        Self::AdjacentInClass,
        Self::AdjacentForeign,
        Self::FarLinked,
        Self::BeyondLink,
        Self::FarForeign,
    ];

    fn ways(self) -> &'static [usize] {
        match self {
            Self::Anywhere => &[0, 1, 2, 3, 4],
            Self::InClass => &[0, 2, 3],
            Self::Far => &[2, 3, 4],
            Self::Foreign => &[1, 4],
            Self::Adjacent => &[0, 1],
            Self::Linked => &[0, 2],
            Self::AdjacentInClass => &[0],
            Self::AdjacentForeign => &[1],
            Self::FarLinked => &[2],
            Self::BeyondLink => &[3],
            Self::FarForeign => &[4],
        }
    }

    pub fn select<T: Copy>(self, ways: Ways<T>) -> impl Iterator<Item = T> {
        self.ways().iter().map(move |&way| ways[way])
    }

    pub fn follows_class(self) -> bool {
        matches!(
            self,
            Self::InClass | Self::Linked | Self::FarLinked | Self::BeyondLink
        )
    }

    fn scope(self) -> Scope {
        if self.follows_class() {
            Scope::Class
        } else {
            Scope::Word
        }
    }
}

/// The subject is an α, and has a β within reach.
#[derive(Clone, Copy)]
pub struct Term {
    pub alpha: Gate,
    pub reach: Reach,
    pub beta: Gate,
    /// Whether another term may serve one of its subjects.
    pub is_contested: bool,
}

impl Builder<'_> {
    /// Terms that together say, of the `subjects`, that a witness lies in one of the ways. They may
    /// leave out pairs of one class that are `settled`.
    pub(super) fn cover(
        &mut self,
        ways: Ways,
        subjects: Gate,
        settled: Gate,
    ) -> Result<Vec<Term>, Stop> {
        if ways == [Gate::FALSE; 5] {
            return Ok(Vec::new());
        }
        let (mut pairs, diagrams) = Pairs::over(self, &[&ways[..], &[subjects, settled]].concat())?;
        let ways: Ways<Bdd> = std::array::from_fn(|way| diagrams[way]);
        let mut open = ways;
        for (way, open) in open.iter_mut().enumerate() {
            let settled = match Reach::InClass.ways().contains(&way) {
                true => diagrams[6],
                false => Bdd::FALSE,
            };
            *open = pairs.bdds.all([*open, diagrams[5], !settled])?;
        }
        let (mut found, mut served, mut contested) = (Vec::new(), Bdd::FALSE, Bdd::FALSE);
        for reach in Reach::WIDEST_FIRST {
            let region = pairs.bdds.all(reach.select(ways))?;
            loop {
                let target = pairs.bdds.any(reach.select(open))?;
                let target = pairs.bdds.and(target, region)?;
                let Some(rectangle) = pairs.rectangle(target, region)? else {
                    break;
                };
                let done = pairs.product(rectangle.alpha, rectangle.beta)?;
                for &way in reach.ways() {
                    open[way] = pairs.bdds.and(open[way], !done)?;
                }
                let again = pairs.bdds.all([served, rectangle.alpha, diagrams[5]])?;
                contested = pairs.bdds.or(contested, again)?;
                served = pairs.bdds.or(served, rectangle.alpha)?;
                found.push((reach, rectangle));
            }
        }
        let terms = found.into_iter().map(|(reach, rectangle)| {
            Ok(Term {
                alpha: pairs.gate(&mut self.circuit, [rectangle.alpha])?,
                reach,
                beta: pairs.gate(&mut self.circuit, [rectangle.beta])?,
                is_contested: pairs.can_hold([rectangle.alpha, contested])?,
            })
        });
        terms.collect()
    }

    /// Where the term holds.
    pub(super) fn term(&mut self, direction: Direction, term: Term) -> Gate {
        let (scope, beta) = (term.reach.scope(), term.beta);
        let neighbour =
            |this: &mut Self, body| this.look(scope, Operator::Neighbour(direction, body));
        let somewhere =
            |this: &mut Self, body| this.look(scope, Operator::Somewhere(direction, body));
        let found = match term.reach {
            Reach::Anywhere | Reach::InClass => somewhere(self, beta),
            Reach::Far | Reach::BeyondLink => {
                let further = somewhere(self, beta);
                neighbour(self, further)
            }
            Reach::Foreign | Reach::FarForeign => {
                let mark = self.outermost_class(direction, beta);
                let unmarked = self.and(beta, !mark);
                let mut seen = [unmarked, beta].map(|body| somewhere(self, body));
                if term.reach == Reach::FarForeign {
                    seen = seen.map(|body| neighbour(self, body));
                }
                self.circuit.if_then_else(mark, seen[0], seen[1])
            }
            _ => neighbour(self, beta),
        };
        let profile = self.profile(direction, term.reach);
        self.circuit.and([term.alpha, profile, found])
    }

    /// Gives each `need` the term's witness on the right, with no guess where that is possible.
    pub(super) fn owe(&mut self, need: Gate, term: Term) {
        let scope = term.reach.scope();
        let owed = |this: &mut Self, need, offer| this.look(scope, Operator::Owed { need, offer });
        match term.reach {
            Reach::Anywhere | Reach::InClass => _ = owed(self, need, term.beta),
            Reach::Far | Reach::BeyondLink => {
                let passed_on = owed(self, need, Gate::TRUE);
                owed(self, passed_on, term.beta);
            }
            Reach::Foreign | Reach::FarForeign => {
                let found = self.term(Direction::Right, term);
                self.always_implies(need, found);
            }
            reach => {
                let is_due = owed(self, need, Gate::TRUE);
                self.always_implies(is_due, term.beta);
                let profile = self.profile(Direction::Right, reach);
                self.always_implies(need, profile);
            }
        }
    }

    /// What the reach asks of the adjacent position's value.
    fn profile(&mut self, direction: Direction, reach: Reach) -> Gate {
        let differs = match reach {
            Reach::AdjacentInClass => false,
            Reach::AdjacentForeign | Reach::FarLinked => true,
            _ => return Gate::TRUE,
        };
        let same = match direction {
            Direction::Left => self.look(Scope::Word, Operator::Neighbour(direction, self.same)),
            Direction::Right => self.same,
        };
        same.negated_if(differs)
    }
}
