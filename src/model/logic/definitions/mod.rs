//! Replaces scans by helper sets, for the engines.
//!
//! Each set comes with a definition that some choice satisfies on every word, and under which the
//! scan's replacement has the scan's truth. So a scan may stand under any negation.

mod machine;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Direction::{Left, Right};
use super::Var::{X, Y};
use super::{
    Direction, FormulaId, Formulas, FreshNames, Mirror, Node, PredicateKind, Problem, Scan,
    ScanKind, Scope, Stretch, Words, junction,
};
use crate::base::budget::{Budget, Stop};
use machine::Machine;

/// How to count the positions of a whole class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Totals {
    /// With keys and inclusions, which a weak data automaton can check.
    Unordered,
    /// From the first position on, which needs no guess.
    InOrder,
}

struct Definer<'a> {
    problem: Problem,
    budget: &'a Budget,
    totals: Totals,
    names: FreshNames,
    mirror: Mirror,
    /// The formulas whose truth can help a statement to hold.
    positive: FxHashSet<FormulaId>,
    rewritten: FxHashMap<FormulaId, FormulaId>,
    /// By scan about x, its replacement.
    defined: FxHashMap<Scan, FormulaId>,
    /// By condition, its ever smaller subsets: the n-th is left when n are taken from each class.
    remainders: FxHashMap<FormulaId, Vec<FormulaId>>,
    /// The definitions that the statement at hand is the first to need.
    pending: Vec<FormulaId>,
}

/// A problem with the same models, once its new sets are ignored, and with as many statements.
pub fn without_scans<'a>(
    problem: &'a Problem,
    totals: Totals,
    budget: &Budget,
) -> Result<Cow<'a, Problem>, Stop> {
    if !problem.has_scan() {
        return Ok(Cow::Borrowed(problem));
    }
    let mut definer = Definer {
        problem: problem.clone(),
        budget,
        totals,
        names: FreshNames::avoiding(problem),
        mirror: Mirror::default(),
        positive: positive_formulas(problem),
        rewritten: FxHashMap::default(),
        defined: FxHashMap::default(),
        remainders: FxHashMap::default(),
        pending: Vec::new(),
    };
    for (index, statement) in problem.statements.iter().enumerate() {
        let claim = definer.rewrite(statement.formula)?;
        let mut conjuncts = std::mem::take(&mut definer.pending);
        conjuncts.push(claim);
        definer.problem.statements[index].formula = definer.formulas().and(conjuncts);
    }
    Ok(Cow::Owned(definer.problem))
}

fn positive_formulas(problem: &Problem) -> FxHashSet<FormulaId> {
    let formulas = &problem.formulas;
    let mut pending = Vec::from_iter(problem.statements.iter().map(|s| (s.formula, true)));
    let mut seen = FxHashSet::default();
    while let Some(signed @ (formula, sign)) = pending.pop() {
        if !formulas.has_scan(formula) || !seen.insert(signed) {
            continue;
        }
        let node = &formulas[formula];
        let is_monotone = match node {
            Node::Scan(scan) => matches!(scan.kind, ScanKind::Until(_)),
            _ => !matches!(node, Node::Iff(..)),
        };
        match junction(formulas, signed) {
            Some((_, parts)) => pending.extend(parts),
            None if is_monotone => pending.extend(node.parts().map(|part| (part, sign))),
            None => pending.extend(node.parts().flat_map(|part| [(part, true), (part, false)])),
        }
    }
    FxHashSet::from_iter(seen.into_iter().filter_map(|(f, sign)| sign.then_some(f)))
}

impl Definer<'_> {
    fn formulas(&mut self) -> &mut Formulas {
        &mut self.problem.formulas
    }

    fn mirrored(&mut self, formula: FormulaId) -> FormulaId {
        self.mirror.of(&mut self.problem.formulas, formula)
    }

    /// The body, which is about x, holds somewhere in this stretch from x.
    fn somewhere(&mut self, scope: Scope, stretch: Stretch, body: FormulaId) -> FormulaId {
        let body = self.mirrored(body);
        self.formulas().somewhere(scope, stretch, X, body)
    }

    fn new_set(&mut self, stem: &'static str) -> FormulaId {
        let name = self.names.next(stem);
        let set = self.problem.declare(name, PredicateKind::Set);
        self.formulas().add(Node::Predicate(set, X))
    }

    fn require(&mut self, of_every_x: Node) {
        let body = self.formulas().add(of_every_x);
        let rule = self.formulas().add(Node::Forall(X, body));
        self.pending.push(rule);
    }

    fn rewrite(&mut self, formula: FormulaId) -> Result<FormulaId, Stop> {
        if !self.problem.formulas.has_scan(formula) {
            return Ok(formula);
        }
        if let Some(&known) = self.rewritten.get(&formula) {
            return Ok(known);
        }
        self.budget.spend(10)?;
        let node = self.problem.formulas[formula].clone();
        let parts: Result<Vec<_>, _> = node.parts().map(|part| self.rewrite(part)).collect();
        let mut parts = parts?.into_iter();
        let is_positive = self.positive.contains(&formula);
        let result = match node.map_parts(|old| parts.next().unwrap_or(old)) {
            Node::Scan(mut scan) if scan.var == Y => {
                scan.var = X;
                scan.parts = scan.parts.iter().map(|&part| self.mirrored(part)).collect();
                let about_x = self.replace(&scan, is_positive)?;
                self.mirrored(about_x)
            }
            Node::Scan(scan) => self.replace(&scan, is_positive)?,
            other => self.formulas().add(other),
        };
        self.rewritten.insert(formula, result);
        Ok(result)
    }

    fn replace(&mut self, scan: &Scan, is_positive: bool) -> Result<FormulaId, Stop> {
        let truth = match self.defined.get(scan) {
            Some(&known) => known,
            None => self.define(scan)?,
        };
        self.defined.insert(scan.clone(), truth);
        // On an infinite word the definition lets the goal be put off for ever. Where the scan is
        // only denied, that helps no statement.
        if scan.kind == ScanKind::Until(Right)
            && is_positive
            && self.problem.words == Words::Infinite
        {
            let is_reached = self.somewhere(scan.scope, Stretch::Onwards(Right), scan.parts[1]);
            self.require(Node::Implies(truth, is_reached));
        }
        Ok(truth)
    }

    fn define(&mut self, scan: &Scan) -> Result<FormulaId, Stop> {
        let (scope, part) = (scan.scope, scan.parts[0]);
        match scan.kind {
            ScanKind::Until(side) => Ok(self.until(scope, side, part, scan.parts[1])),
            ScanKind::AtLeast(count, Some(Left)) => self.count_before(scope, count, part),
            ScanKind::AtLeast(count, Some(Right)) => self.count_after(scope, count, part),
            ScanKind::AtLeast(count, None) => {
                let last_needed = match (scope, self.totals) {
                    (Scope::Class, Totals::Unordered) => self.remainder(count - 1, part)?,
                    _ => {
                        let others = self.count_before(scope, count - 1, part)?;
                        self.formulas().all([part, others])
                    }
                };
                Ok(self.somewhere(scope, Stretch::Whole, last_needed))
            }
            ScanKind::Mismatch(ref pattern) => {
                let machine = Machine::of(pattern, &scan.parts, &mut self.problem, self.budget)?;
                let bits = self.run(&machine, scope)?;
                let formulas = self.formulas();
                let is_stuck = machine.leads_to(formulas, &bits, |next| next.is_none());
                let is_early = |next: Option<usize>| next.is_some_and(|q| !machine.accepting[q]);
                let is_early = machine.leads_to(formulas, &bits, is_early);
                let is_last = formulas.end(scope, Right, X);
                let is_cut = formulas.all([is_early, is_last]);
                Ok(formulas.any([is_stuck, is_cut]))
            }
        }
    }

    fn until(
        &mut self,
        scope: Scope,
        side: Direction,
        hold: FormulaId,
        goal: FormulaId,
    ) -> FormulaId {
        let beyond = self.new_set(if side == Right { "Until" } else { "Since" });
        let goes_on = self.formulas().all([hold, beyond]);
        let truth = self.formulas().any([goal, goes_on]);
        let at_neighbour = self.somewhere(scope, Stretch::Neighbour(side), truth);
        self.require(Node::Iff(beyond, at_neighbour));
        truth
    }

    fn count_before(
        &mut self,
        scope: Scope,
        count: u32,
        part: FormulaId,
    ) -> Result<FormulaId, Stop> {
        let machine = Machine::counter(count as usize, part, self.formulas());
        let bits = self.run(&machine, scope)?.into_iter().enumerate();
        // No smaller number has all the ones of the highest.
        let ones = bits.filter_map(|(index, bit)| (count >> index & 1 == 1).then_some(bit));
        Ok(self.formulas().all(ones))
    }

    /// A counter cannot start at the end of an infinite word, so each number has its own set.
    fn count_after(
        &mut self,
        scope: Scope,
        count: u32,
        part: FormulaId,
    ) -> Result<FormulaId, Stop> {
        let mut enough = self.somewhere(scope, Stretch::Beyond(Right), part);
        for _ in 1..count {
            self.budget.spend(100)?;
            let fewer = self.new_set("More");
            self.require(Node::Iff(fewer, enough));
            let one_more = self.formulas().all([part, fewer]);
            enough = self.somewhere(scope, Stretch::Beyond(Right), one_more);
        }
        Ok(enough)
    }

    /// What is left of the part when so many of its positions are taken from each class.
    fn remainder(&mut self, taken: u32, part: FormulaId) -> Result<FormulaId, Stop> {
        let mut chain = self.remainders.remove(&part).unwrap_or(vec![part]);
        while chain.len() <= taken as usize {
            self.budget.spend(100)?;
            let (before, after) = (chain[chain.len() - 1], self.new_set("Rest"));
            self.require(Node::Implies(after, before));
            let is_gone = self.formulas().not(after);
            let is_taken = self.formulas().all([before, is_gone]);
            let one_is_taken = self.somewhere(Scope::Class, Stretch::Whole, is_taken);
            self.require(Node::Implies(after, one_is_taken));
            let other = self.mirrored(is_taken);
            let formulas = self.formulas();
            let itself = formulas.add(Node::Equal);
            let is_itself = formulas.add(Node::Implies(other, itself));
            let is_alone = formulas.throughout(Scope::Class, Stretch::Whole, X, is_itself);
            self.require(Node::Implies(is_taken, is_alone));
            chain.push(after);
        }
        let remainder = chain[taken as usize];
        self.remainders.insert(part, chain);
        Ok(remainder)
    }

    /// The bits of the machine's state before it reads x. It starts again after being stuck.
    fn run(&mut self, machine: &Machine, scope: Scope) -> Result<Vec<FormulaId>, Stop> {
        let count = machine.moves.len();
        let width = count.next_power_of_two().ilog2();
        self.budget
            .spend(10 * count * machine.symbols.len() * width as usize)?;
        let bits = Vec::from_iter((0..width).map(|_| self.new_set("State")));
        for (index, &bit) in bits.iter().enumerate() {
            let has_bit = |next: Option<usize>| next.is_some_and(|state| state >> index & 1 == 1);
            let sent = machine.leads_to(self.formulas(), &bits, has_bit);
            let received = self.somewhere(scope, Stretch::Neighbour(Left), sent);
            self.require(Node::Iff(bit, received));
        }
        Ok(bits)
    }
}
