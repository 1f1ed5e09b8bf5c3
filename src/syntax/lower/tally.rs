//! Counting quantifiers: how many witnesses a position has, as a sum of counts that scans can take.
//!
//! Far witnesses are counted in the word and in the class, on each side or on both at once. The few
//! near ones then correct that sum by one each. A count that stops at a bound cannot be subtracted,
//! so witnesses that must have another value cannot be counted.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Stop};
use crate::model::logic::Direction::{Left, Right};
use crate::model::logic::{
    Direction, FormulaId, Formulas, Mirror, Node, Propositions, ScanKind, Scope, Stretch, Var,
};

pub enum Uncountable {
    NeedsOtherValue,
    TooIntricate,
}

impl From<Stop> for Uncountable {
    fn from(_: Stop) -> Self {
        Self::TooIntricate
    }
}

/// Where the witness lies, and whether it has the subject's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Itself,
    Adjacent(Direction, bool),
    /// Far, and the neighbour in the class.
    Linked(Direction),
    /// Far, and not that neighbour.
    Far(Direction, bool),
}

impl Way {
    fn side(self) -> Option<Direction> {
        match self {
            Self::Itself => None,
            Self::Adjacent(side, _) | Self::Linked(side) | Self::Far(side, _) => Some(side),
        }
    }

    fn has_same_value(self) -> bool {
        !matches!(self, Self::Adjacent(_, false) | Self::Far(_, false))
    }

    fn decides(self, relation: &Node, witness: Var) -> Option<bool> {
        let side = |left: Var| if left == witness { Left } else { Right };
        Some(match *relation {
            Node::Equal => self == Self::Itself,
            Node::SameValue => self.has_same_value(),
            Node::Far => matches!(self, Self::Linked(_) | Self::Far(..)),
            Node::Before(left) => self.side() == Some(side(left)),
            Node::Successor(left) => matches!(self, Self::Adjacent(own, _) if own == side(left)),
            Node::ClassNext(left) => {
                [Self::Adjacent(side(left), true), Self::Linked(side(left))].contains(&self)
            }
            _ => return None,
        })
    }
}

/// The positions of a scope, on one side or else all, that satisfy a condition on the witness.
#[derive(Clone, Copy)]
struct Count {
    scope: Scope,
    side: Option<Direction>,
    condition: FormulaId,
}

#[derive(Clone, Copy)]
enum Summand {
    OneIf(FormulaId),
    Many(Count),
}

pub struct Tally<'a> {
    pub formulas: &'a mut Formulas,
    pub mirror: &'a mut Mirror,
    pub propositions: &'a mut Propositions,
    pub budget: &'a Budget,
    pub witness: Var,
}

type Known = FxHashMap<FormulaId, FormulaId>;

impl Tally<'_> {
    /// That so many choices of the witness satisfy the body, or more.
    pub fn at_least(&mut self, least: u32, body: FormulaId) -> Result<FormulaId, Uncountable> {
        match least {
            0 => return Ok(self.formulas.constant(true)),
            1 => return Ok(self.formulas.add(Node::Exists(self.witness, body))),
            _ => {}
        }
        let Some(fact) = self.fact_about_subject(body)? else {
            let (summands, excess) = self.summands(body)?;
            return Ok(self.sum(&summands, least + excess, &mut FxHashMap::default())?);
        };
        let mut cases = Vec::new();
        for value in [true, false] {
            let body = self.given(
                body,
                &|formula, _| (formula == fact).then_some(value),
                &mut Known::default(),
            )?;
            let case = [
                self.formulas.signed(fact, value),
                self.at_least(least, body)?,
            ];
            cases.push(self.formulas.all(case));
        }
        Ok(self.formulas.any(cases))
    }

    /// A part of the body that only speaks of the subject.
    fn fact_about_subject(&self, body: FormulaId) -> Result<Option<FormulaId>, Stop> {
        let mut pending = vec![body];
        while let Some(formula) = pending.pop() {
            self.budget.spend(100)?;
            if self.formulas.is_binary(formula) {
                pending.extend(self.formulas[formula].parts());
            } else if self.formulas.is_free(self.witness.other(), formula) {
                return Ok(Some(formula));
            }
        }
        Ok(None)
    }

    /// The formula with constants for the parts that are decided, folded away.
    fn given(
        &mut self,
        formula: FormulaId,
        decide: &impl Fn(FormulaId, &Node) -> Option<bool>,
        known: &mut Known,
    ) -> Result<FormulaId, Stop> {
        if let Some(value) = decide(formula, &self.formulas[formula]) {
            return Ok(self.formulas.constant(value));
        }
        if !self.formulas.is_binary(formula) {
            return Ok(formula);
        }
        if let Some(&result) = known.get(&formula) {
            return Ok(result);
        }
        let (node, mut parts) = (self.formulas[formula].clone(), Vec::new());
        for part in node.parts() {
            self.budget.spend(20)?;
            parts.push(self.given(part, decide, known)?);
        }
        let formulas = &mut *self.formulas;
        let result = match node {
            Node::Not(_) => formulas.negated(parts[0]),
            Node::And(_) => formulas.all(parts),
            Node::Or(_) => formulas.any(parts),
            Node::Implies(..) => {
                parts[0] = formulas.negated(parts[0]);
                formulas.any(parts)
            }
            Node::Iff(..) => match (&formulas[parts[0]], &formulas[parts[1]]) {
                (&Node::Const(value), _) => formulas.signed(parts[1], value),
                (_, &Node::Const(value)) => formulas.signed(parts[0], value),
                _ => formulas.add(Node::Iff(parts[0], parts[1])),
            },
            _ => formula,
        };
        known.insert(formula, result);
        Ok(result)
    }

    /// What the body asks of a witness that lies this way.
    fn lying(&mut self, body: FormulaId, way: Way) -> Result<FormulaId, Stop> {
        let witness = self.witness;
        self.given(
            body,
            &|_, node| way.decides(node, witness),
            &mut Known::default(),
        )
    }

    /// The first without the second, unless that is nothing.
    fn except(&mut self, formula: FormulaId, other: FormulaId) -> Result<Option<FormulaId>, Stop> {
        let outside = self.formulas.negated(other);
        let rest = self.formulas.all([formula, outside]);
        Ok(self
            .propositions
            .can_hold(self.formulas, rest)?
            .then_some(rest))
    }

    fn far_counts(&mut self, body: FormulaId) -> Result<Vec<Count>, Uncountable> {
        let (never, mut counts) = (self.formulas.constant(false), Vec::<Count>::new());
        for side in [Left, Right] {
            let other = self.lying(body, Way::Far(side, false))?;
            let same = self.lying(body, Way::Far(side, true))?;
            if self.except(other, same)?.is_some() {
                return Err(Uncountable::NeedsOtherValue);
            }
            for (scope, condition) in [
                (Scope::Word, self.except(other, never)?),
                (Scope::Class, self.except(same, other)?),
            ] {
                let Some(condition) = condition else { continue };
                let side = Some(side);
                match counts
                    .iter_mut()
                    .find(|c| (c.scope, c.condition) == (scope, condition))
                {
                    Some(both_sides) => both_sides.side = None,
                    None => counts.push(Count {
                        scope,
                        side,
                        condition,
                    }),
                }
            }
        }
        Ok(counts)
    }

    /// Numbers that add up to the witnesses and so many more.
    fn summands(&mut self, body: FormulaId) -> Result<(Vec<Summand>, u32), Uncountable> {
        let counts = self.far_counts(body)?;
        let beside = |side| {
            [
                Way::Adjacent(side, true),
                Way::Adjacent(side, false),
                Way::Linked(side),
            ]
        };
        let (mut summands, mut excess) = (Vec::new(), 0);
        for way in [&[Way::Itself][..], &beside(Left), &beside(Right)].concat() {
            let covering = counts.iter().filter(|count| {
                (count.side.is_none() || count.side == way.side())
                    && (count.scope == Scope::Word || way.has_same_value())
            });
            let counted = self.formulas.any(covering.map(|count| count.condition));
            let wanted = self.lying(body, way)?;
            if let Some(missed) = self.except(wanted, counted)? {
                summands.push(Summand::OneIf(self.near(way, missed)));
            }
            if let Some(surplus) = self.except(counted, wanted)? {
                let is_surplus = self.near(way, surplus);
                summands.push(Summand::OneIf(self.formulas.negated(is_surplus)));
                excess += 1;
            }
        }
        summands.extend(counts.into_iter().map(Summand::Many));
        Ok((summands, excess))
    }

    /// A witness lies this way and satisfies the condition.
    fn near(&mut self, way: Way, condition: FormulaId) -> FormulaId {
        let formulas = &mut *self.formulas;
        let (scope, side, relation, value) = match way {
            Way::Adjacent(side, is_same) => (Scope::Word, side, Node::SameValue, is_same),
            Way::Linked(side) => (Scope::Class, side, Node::Far, true),
            _ => return self.mirror.of(formulas, condition),
        };
        let relation = formulas.add(relation);
        let body = [formulas.signed(relation, value), condition];
        let body = formulas.all(body);
        formulas.somewhere(scope, Stretch::Neighbour(side), self.witness.other(), body)
    }

    fn sum(
        &mut self,
        summands: &[Summand],
        least: u32,
        known: &mut FxHashMap<(usize, u32), FormulaId>,
    ) -> Result<FormulaId, Stop> {
        self.budget.spend(50)?;
        let Some((&first, rest)) = summands.split_first().filter(|_| least > 0) else {
            return Ok(self.formulas.constant(least == 0));
        };
        if let Some(&formula) = known.get(&(rest.len(), least)) {
            return Ok(formula);
        }
        let shares = match first {
            _ if rest.is_empty() => least..=least,
            Summand::OneIf(_) => 0..=1,
            Summand::Many(_) => 0..=least,
        };
        let mut ways = Vec::new();
        for share in shares {
            let both = [
                self.reaches(first, share),
                self.sum(rest, least - share, known)?,
            ];
            ways.push(self.formulas.all(both));
        }
        let formula = self.formulas.any(ways);
        known.insert((rest.len(), least), formula);
        Ok(formula)
    }

    fn reaches(&mut self, summand: Summand, least: u32) -> FormulaId {
        let (formulas, subject) = (&mut *self.formulas, self.witness.other());
        let Count {
            scope,
            side,
            condition,
        } = match (summand, least) {
            (Summand::OneIf(formula), 1) => return formula,
            (Summand::Many(count), 1..) => count,
            _ => return formulas.constant(least == 0),
        };
        let stretch = side.map_or(Stretch::Whole, Stretch::Beyond);
        let of_subject = self.mirror.of(formulas, condition);
        match least {
            1 => formulas.somewhere(scope, stretch, subject, condition),
            // Two need no sets, and the denial of two is a key.
            2 => {
                let apart = side.is_none().then(|| formulas.add(Node::Equal));
                let apart = apart.map(|equal| formulas.not(equal));
                let second = formulas.all(apart.into_iter().chain([of_subject]));
                let second = formulas.somewhere(scope, stretch, self.witness, second);
                let first = formulas.all([condition, second]);
                formulas.somewhere(scope, stretch, subject, first)
            }
            _ => formulas.scan(
                ScanKind::AtLeast(least, side),
                scope,
                subject,
                &[of_subject],
            ),
        }
    }
}
