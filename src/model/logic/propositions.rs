//! What formulas say as Boolean combinations. A position has one letter; other atoms are independent.

use rustc_hash::FxHashMap;

use super::{FormulaId, Formulas, Node, Predicate, PredicateKind};
use crate::base::bdd::{Bdd, Bdds, Level};
use crate::base::budget::{Budget, Stop};

pub struct Propositions {
    pub bdds: Bdds,
    is_letter: Vec<bool>,
    /// By variable: where it has none of the letters met so far, and how many others there are.
    other_letters: [(Bdd, usize); 2],
    levels: Level,
    known: FxHashMap<FormulaId, Bdd>,
}

impl Propositions {
    pub fn new(predicates: &[Predicate], budget: &Budget) -> Self {
        let is_letter = Vec::from_iter(predicates.iter().map(|p| p.kind == PredicateKind::Letter));
        Self {
            bdds: Bdds::new(budget),
            other_letters: [(Bdd::TRUE, is_letter.iter().filter(|&&is| is).count()); 2],
            is_letter,
            levels: 0,
            known: FxHashMap::default(),
        }
    }

    pub fn can_hold(&mut self, formulas: &Formulas, formula: FormulaId) -> Result<bool, Stop> {
        Ok(!self.of(formulas, formula)?.is_false())
    }

    pub fn of(&mut self, formulas: &Formulas, formula: FormulaId) -> Result<Bdd, Stop> {
        if let Some(&known) = self.known.get(&formula) {
            return Ok(known);
        }
        let node = &formulas[formula];
        let mut parts = Vec::new();
        for part in node.parts().filter(|_| node.is_connective()) {
            parts.push(self.of(formulas, part)?);
        }
        let truth = match *node {
            Node::Const(value) => Bdd::FALSE.negated_if(value),
            Node::Not(_) => !parts[0],
            Node::And(_) => self.bdds.all(parts)?,
            Node::Or(_) => self.bdds.any(parts)?,
            Node::Implies(..) => self.bdds.or(!parts[0], parts[1])?,
            Node::Iff(..) => !self.bdds.xor(parts[0], parts[1])?,
            Node::Predicate(letter, var) if self.is_letter[letter.index()] => {
                let (others, count) = self.other_letters[var as usize];
                let chosen = if count > 1 { self.fresh()? } else { Bdd::TRUE };
                self.other_letters[var as usize] = (self.bdds.and(others, !chosen)?, count - 1);
                self.bdds.and(others, chosen)?
            }
            _ => self.fresh()?,
        };
        self.known.insert(formula, truth);
        Ok(truth)
    }

    fn fresh(&mut self) -> Result<Bdd, Stop> {
        self.levels += 1;
        self.bdds.variable(self.levels - 1)
    }
}
