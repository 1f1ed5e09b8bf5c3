//! Scott normal form, the first step of Theorem 4.
//!
//! Each nested quantifier is named by a new set, which implies it where it occurs positively and is
//! implied by it where it occurs negatively. Negations are pushed inwards only as far as the
//! quantifiers, and a subformula is named once, so nested `<->` doesn't double. Setting each new
//! set to the truth of its subformula satisfies its defining conjuncts on any word, so these never
//! take part in a contradiction on their own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    FormulaId, Formulas, FreshNames, Node, PredicateId, PredicateKind, Problem, Statement, Totals,
    Var, without_scans,
};
use crate::base::budget::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// `∀x. guard → Qy. matrix`, or `∀x. guard → matrix`. Neither part has a quantifier.
#[derive(Clone, Copy, Debug)]
pub struct Conjunct {
    /// The index of the original statement that first needed this conjunct.
    pub statement: usize,
    pub guard: FormulaId,
    pub quantifier: Option<Quantifier>,
    pub matrix: FormulaId,
}

#[derive(Clone, Debug)]
pub struct ScottForm {
    /// The original predicates and then the new sets, with one statement for each conjunct.
    pub problem: Problem,
    pub conjuncts: Vec<Conjunct>,
}

/// A formula, and whether it is asserted (or else denied).
pub type Signed = (FormulaId, bool);

struct Normaliser<'a> {
    problem: Problem,
    budget: &'a Budget,
    names: FreshNames,
    truth: FormulaId,
    statement: usize,
    conjuncts: Vec<Conjunct>,
    /// For a quantified formula about x: its set, and the truth that membership stands for.
    named: FxHashMap<FormulaId, (PredicateId, bool)>,
    flattened: FxHashMap<Signed, FormulaId>,
    swapped: FxHashMap<FormulaId, FormulaId>,
    demanded: FxHashSet<(FormulaId, Signed)>,
}

/// A problem with the same models, once the new sets are ignored.
pub fn scott_normal_form(problem: &Problem, budget: &Budget) -> Result<ScottForm, Stop> {
    let problem = &*without_scans(problem, Totals::Unordered, budget)?;
    let mut copy = problem.clone();
    let truth = copy.formulas.add(Node::Const(true));
    let mut normaliser = Normaliser {
        problem: copy,
        budget,
        names: FreshNames::avoiding(problem),
        truth,
        statement: 0,
        conjuncts: Vec::new(),
        named: FxHashMap::default(),
        flattened: FxHashMap::default(),
        swapped: FxHashMap::default(),
        demanded: FxHashSet::default(),
    };
    for (index, statement) in problem.statements.iter().enumerate() {
        normaliser.statement = index;
        normaliser.demand(truth, (statement.formula, true))?;
    }
    let (mut result, conjuncts) = (normaliser.problem, normaliser.conjuncts);
    let statements = conjuncts.iter().map(|conjunct| Statement {
        formula: conjunct.prenex(&mut result.formulas),
        span: problem.statements[conjunct.statement].span,
    });
    result.statements = statements.collect();
    Ok(ScottForm {
        problem: result,
        conjuncts,
    })
}

impl Conjunct {
    fn prenex(&self, formulas: &mut Formulas) -> FormulaId {
        let body = match formulas[self.guard] {
            Node::Const(true) => self.matrix,
            _ => formulas.add(Node::Implies(self.guard, self.matrix)),
        };
        let inner = match self.quantifier {
            None => body,
            Some(Quantifier::Forall) => formulas.add(Node::Forall(Var::Y, body)),
            Some(Quantifier::Exists) => formulas.add(Node::Exists(Var::Y, body)),
        };
        formulas.add(Node::Forall(Var::X, inner))
    }
}

/// The parts of a signed formula that is a conjunction (`true`) or a disjunction (`false`).
pub fn junction(formulas: &Formulas, (formula, sign): Signed) -> Option<(bool, Vec<Signed>)> {
    let signed = |parts: &[FormulaId]| parts.iter().map(|&part| (part, sign)).collect();
    match formulas[formula] {
        Node::And(ref parts) => Some((sign, signed(parts))),
        Node::Or(ref parts) => Some((!sign, signed(parts))),
        Node::Implies(a, b) => Some((!sign, vec![(a, !sign), (b, sign)])),
        Node::Not(a) => Some((true, vec![(a, !sign)])),
        _ => None,
    }
}

impl Normaliser<'_> {
    fn add(&mut self, node: Node) -> FormulaId {
        self.problem.formulas.add(node)
    }

    fn signed(&mut self, (formula, sign): Signed) -> FormulaId {
        match self.problem.formulas[formula] {
            _ if sign => formula,
            Node::Not(inner) => inner,
            _ => self.add(Node::Not(formula)),
        }
    }

    fn guarded(&mut self, guard: FormulaId, mut more: Vec<FormulaId>) -> FormulaId {
        if guard != self.truth {
            more.insert(0, guard);
        }
        self.problem.formulas.and(more)
    }

    fn emit(
        &mut self,
        guard: FormulaId,
        quantifier: Option<Quantifier>,
        body: Signed,
    ) -> Result<(), Stop> {
        let matrix = self.flatten(body)?;
        let matrix = self.signed((matrix, body.1));
        self.conjuncts.push(Conjunct {
            statement: self.statement,
            guard,
            quantifier,
            matrix,
        });
        Ok(())
    }

    /// Makes every x that satisfies the guard satisfy `claim`, in which y is not free.
    fn demand(&mut self, mut guard: FormulaId, claim: Signed) -> Result<(), Stop> {
        self.budget.spend(10)?;
        if !self.demanded.insert((guard, claim)) {
            return Ok(());
        }
        let (formula, sign) = claim;
        let formulas = &self.problem.formulas;
        let is_quantifier = |f| matches!(formulas[f], Node::Exists(..) | Node::Forall(..));
        let is_global = guard == self.truth && formulas.is_closed(formula);
        match (junction(formulas, claim), &formulas[formula]) {
            (Some((true, parts)), _) => parts
                .into_iter()
                .try_for_each(|part| self.demand(guard, part)),
            _ if !formulas.has_quantifier(formula) => self.emit(guard, None, claim),
            (Some((false, mut parts)), _) => {
                let quantified = parts
                    .iter()
                    .rposition(|part| formulas.has_quantifier(part.0));
                let kept = parts.remove(quantified.expect("some part has the quantifier"));
                let mut others_fail = self.first_if(is_global);
                for part in parts {
                    let flat = self.flatten(part)?;
                    others_fail.push(self.signed((flat, !part.1)));
                }
                guard = self.guarded(guard, others_fail);
                self.demand(guard, kept)
            }
            (_, &Node::Iff(plain, other) | &Node::Iff(other, plain))
                if !formulas.has_quantifier(plain) && is_quantifier(other) =>
            {
                [true, false].into_iter().try_for_each(|value| {
                    let case = self.signed((plain, value));
                    let guard = self.guarded(guard, vec![case]);
                    self.demand(guard, (other, value == sign))
                })
            }
            (_, node @ (&Node::Forall(var, body) | &Node::Exists(var, body))) => {
                let universal = matches!(node, Node::Forall(..)) == sign;
                if !formulas.is_free(var, body) {
                    return self.demand(guard, (body, sign));
                }
                let wanted = if universal && is_global {
                    Var::X
                } else {
                    Var::Y
                };
                let body = if var == wanted {
                    body
                } else {
                    self.swap(body)?
                };
                match (universal, is_global) {
                    (true, true) => self.demand(guard, (body, sign)),
                    (true, false) => self.demand_of_all(guard, (body, sign)),
                    (false, _) => {
                        let first = self.first_if(is_global);
                        guard = self.guarded(guard, first);
                        self.emit(guard, Some(Quantifier::Exists), (body, sign))
                    }
                }
            }
            _ => {
                let first = self.first_if(is_global);
                guard = self.guarded(guard, first);
                self.emit(guard, None, claim)
            }
        }
    }

    /// A closed formula need only be checked at one position.
    fn first_if(&mut self, closed: bool) -> Vec<FormulaId> {
        Vec::from_iter(closed.then(|| self.add(Node::First(Var::X))))
    }

    /// Makes every x that satisfies the guard, and every y, satisfy `claim`.
    fn demand_of_all(&mut self, guard: FormulaId, claim: Signed) -> Result<(), Stop> {
        self.budget.spend(10)?;
        if !self.problem.formulas.is_free(Var::Y, claim.0) {
            return self.demand(guard, claim);
        }
        if !self.demanded.insert((guard, claim)) {
            return Ok(());
        }
        match junction(&self.problem.formulas, claim) {
            Some((true, parts)) => parts
                .into_iter()
                .try_for_each(|part| self.demand_of_all(guard, part)),
            _ => self.emit(guard, Some(Quantifier::Forall), claim),
        }
    }

    /// The formula with sets in place of its quantifiers. If the result has the given truth, then
    /// so has the formula.
    fn flatten(&mut self, claim: Signed) -> Result<FormulaId, Stop> {
        let (formula, sign) = claim;
        if !self.problem.formulas.has_quantifier(formula) {
            return Ok(formula);
        }
        if let Some(&known) = self.flattened.get(&claim) {
            return Ok(known);
        }
        self.budget.spend(10)?;
        let node = self.problem.formulas[formula].clone();
        let flat = if let Some((_, parts)) = junction(&self.problem.formulas, claim) {
            let parts: Result<Vec<_>, _> =
                parts.into_iter().map(|part| self.flatten(part)).collect();
            self.rebuild(&node, parts?)
        } else if let Node::Iff(a, b) = node {
            self.flatten((a, false))?;
            self.flatten((b, false))?;
            let parts = vec![self.flatten((a, true))?, self.flatten((b, true))?];
            self.rebuild(&node, parts)
        } else {
            self.name(claim.0, sign)?
        };
        self.flattened.insert(claim, flat);
        Ok(flat)
    }

    fn rebuild(&mut self, node: &Node, parts: Vec<FormulaId>) -> FormulaId {
        let mut parts = parts.into_iter();
        self.add(node.map_parts(|old| parts.next().unwrap_or(old)))
    }

    fn name(&mut self, quantified: FormulaId, sign: bool) -> Result<FormulaId, Stop> {
        let (about_x, var) = match self.problem.formulas.is_free(Var::Y, quantified) {
            true => (self.swap(quantified)?, Var::Y),
            false => (quantified, Var::X),
        };
        let (set, meaning) = *self.named.entry(about_x).or_insert_with(|| {
            let name = self.names.next("G");
            (self.problem.declare(name, PredicateKind::Set), sign)
        });
        let member = self.add(Node::Predicate(set, Var::X));
        let guard = self.signed((member, sign == meaning));
        self.demand(guard, (about_x, sign))?;
        let member = self.add(Node::Predicate(set, var));
        Ok(self.signed((member, meaning)))
    }

    /// The formula with x and y exchanged throughout.
    fn swap(&mut self, formula: FormulaId) -> Result<FormulaId, Stop> {
        if let Some(&known) = self.swapped.get(&formula) {
            return Ok(known);
        }
        self.budget.spend(10)?;
        let node = self.problem.formulas[formula].clone();
        let parts: Result<Vec<_>, _> = node.parts().map(|part| self.swap(part)).collect();
        let result = self.rebuild(&node.with_variables_exchanged(), parts?);
        self.swapped.insert(formula, result);
        self.swapped.insert(result, formula);
        Ok(result)
    }
}
