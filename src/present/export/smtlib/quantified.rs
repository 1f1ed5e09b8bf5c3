//! The formula as it stands, over integer positions and an uninterpreted sort of values.

use super::{predicate_symbol, respellings};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{FormulaId, Node, PredicateKind, Problem, Var, Words};

const WORK_PER_NODE: usize = 10;

const FINITE: &str = "\
(declare-const length Int)
(assert (>= length 1))
(define-fun position ((x Int)) Bool (and (<= 1 x) (<= x length)))
(define-fun last ((x Int)) Bool (= x length))
";
const INFINITE: &str = "\
(define-fun position ((x Int)) Bool (<= 1 x))
(define-fun last ((x Int)) Bool false)
";

struct Printer<'a> {
    problem: &'a Problem,
    /// By formula: it is compound and used more than once, so it has a definition.
    is_shared: Vec<bool>,
    text: String,
}

pub fn script(problem: &Problem, budget: &Budget) -> Result<String, Stop> {
    let mut printer = Printer {
        problem,
        is_shared: shared_formulas(problem),
        text: declarations(problem),
    };
    for formula in problem.formulas.ids() {
        budget.spend(WORK_PER_NODE)?;
        if printer.is_shared[formula.index()] {
            let parameters = printer
                .free_variables(formula)
                .map(|v| format!("({v} Int)"));
            let parameters = Vec::from_iter(parameters).join(" ");
            printer.text += &format!("(define-fun part{} ({parameters}) Bool ", formula.index());
            printer.node(formula);
            printer.text += ")\n";
        }
    }
    for statement in &problem.statements {
        budget.spend(WORK_PER_NODE)?;
        printer.apply("assert", [statement.formula]);
        printer.text.push('\n');
    }
    Ok(printer.text + "(check-sat)\n")
}

fn declarations(problem: &Problem) -> String {
    let mut text =
        "; sat if and only if the file has a model. Positions count from 1.\n".to_owned();
    text += &respellings(problem);
    let letters = problem
        .letters()
        .map(|letter| format!("({})", predicate_symbol(problem, letter)));
    text += &format!(
        "(set-logic ALL)\n\
         (declare-sort Value 0)\n\
         (declare-datatypes ((Letter 0)) (({})))\n\
         (declare-fun letter (Int) Letter)\n\
         (declare-fun value (Int) Value)\n",
        Vec::from_iter(letters).join(" ")
    );
    text += match problem.words {
        Words::Finite => FINITE,
        Words::Infinite => INFINITE,
    };
    for set in problem.sets() {
        let symbol = predicate_symbol(problem, set);
        text += &format!("(declare-fun {symbol} (Int) Bool)\n");
        if problem.kind(set) == PredicateKind::InfiniteSet {
            text += &format!(
                "(assert (forall ((x Int)) (exists ((y Int)) (and (< x y) ({symbol} y)))))\n"
            );
        }
    }
    text
}

fn shared_formulas(problem: &Problem) -> Vec<bool> {
    let formulas = &problem.formulas;
    let mut uses = vec![0usize; formulas.len()];
    for statement in &problem.statements {
        uses[statement.formula.index()] += 1;
    }
    for formula in formulas.ids().rev() {
        if uses[formula.index()] > 0 {
            formulas[formula]
                .parts()
                .for_each(|part| uses[part.index()] += 1);
        }
    }
    let is_atom = |formula: FormulaId| formulas[formula].parts().next().is_none();
    let is_literal = |formula: FormulaId| match formulas[formula] {
        Node::Not(part) => is_atom(part),
        _ => is_atom(formula),
    };
    Vec::from_iter(
        formulas
            .ids()
            .map(|formula| uses[formula.index()] > 1 && !is_literal(formula)),
    )
}

fn name(var: Var) -> &'static str {
    match var {
        Var::X => "x",
        Var::Y => "y",
    }
}

impl Printer<'_> {
    fn free_variables(&self, formula: FormulaId) -> impl Iterator<Item = &'static str> {
        let is_free = move |&var: &Var| self.problem.formulas.is_free(var, formula);
        [Var::X, Var::Y].into_iter().filter(is_free).map(name)
    }

    fn apply(&mut self, operator: &str, operands: impl IntoIterator<Item = FormulaId>) {
        self.text += &format!("({operator}");
        for operand in operands {
            self.text.push(' ');
            self.formula(operand);
        }
        self.text.push(')');
    }

    fn formula(&mut self, formula: FormulaId) {
        if !self.is_shared[formula.index()] {
            return self.node(formula);
        }
        self.text += &match Vec::from_iter(self.free_variables(formula)).join(" ") {
            arguments if arguments.is_empty() => format!("part{}", formula.index()),
            arguments => format!("(part{} {arguments})", formula.index()),
        };
    }

    fn quantifier(&mut self, keyword: &str, connective: &str, var: Var, body: FormulaId) {
        let var = name(var);
        self.text += &format!("({keyword} (({var} Int)) ");
        self.apply(&format!("{connective} (position {var})"), [body]);
        self.text.push(')');
    }

    fn node(&mut self, formula: FormulaId) {
        let problem = self.problem;
        let atom = match problem.formulas[formula] {
            Node::Const(value) => value.to_string(),
            Node::Predicate(predicate, var) => {
                let (symbol, var) = (predicate_symbol(problem, predicate), name(var));
                match problem.kind(predicate) {
                    PredicateKind::Letter => format!("(= (letter {var}) {symbol})"),
                    _ => format!("({symbol} {var})"),
                }
            }
            Node::First(var) => format!("(= {} 1)", name(var)),
            Node::Last(var) => format!("(last {})", name(var)),
            Node::Equal => "(= x y)".to_owned(),
            Node::SameValue => "(= (value x) (value y))".to_owned(),
            Node::Successor(var) => format!("(= {} (+ {} 1))", name(var.other()), name(var)),
            Node::Before(var) => format!("(< {} {})", name(var), name(var.other())),
            Node::ClassNext(var) => format!(
                "(and (< {0} {1}) (= (value x) (value y)) (forall ((z Int)) \
                 (=> (and (< {0} z) (< z {1})) (distinct (value z) (value x)))))",
                name(var),
                name(var.other())
            ),
            Node::Far => "(or (< (+ x 1) y) (< (+ y 1) x))".to_owned(),
            Node::And(ref parts) if parts.is_empty() => true.to_string(),
            Node::Or(ref parts) if parts.is_empty() => false.to_string(),
            Node::And(ref parts) | Node::Or(ref parts) if parts.len() == 1 => {
                return self.formula(parts[0]);
            }
            Node::And(ref parts) => return self.apply("and", parts.iter().copied()),
            Node::Or(ref parts) => return self.apply("or", parts.iter().copied()),
            Node::Not(part) => return self.apply("not", [part]),
            Node::Implies(a, b) => return self.apply("=>", [a, b]),
            Node::Iff(a, b) => return self.apply("=", [a, b]),
            Node::Exists(var, body) => return self.quantifier("exists", "and", var, body),
            Node::Forall(var, body) => return self.quantifier("forall", "=>", var, body),
            Node::Scan(_) => unreachable!("scans were replaced by sets"),
        };
        self.text += &atom;
    }
}
