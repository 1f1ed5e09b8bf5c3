//! Writes formulas, problems and words as source text, which reads back as the same.

use std::fmt::Write;

use super::spelled;
use crate::model::logic::{FormulaId, Node, PredicateKind, Problem, Var, Words};
use crate::model::word::Word;

/// How tightly a formula holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    Not,
}

const BUILT_IN: [&str; 4] = ["first", "last", "class_first", "class_last"];

enum Piece {
    Text(&'static str),
    /// A formula, the level that its place demands, and whether nothing follows it.
    Formula(FormulaId, Level, bool),
}

/// One of the problem's formulas, on one line.
#[cfg(test)]
pub fn formula(problem: &Problem, formula: FormulaId) -> String {
    let mut printer = Printer::new(problem);
    printer.write(formula);
    printer.text
}

/// The same, but it may stop once it has more than `enough` bytes.
pub fn beginning(problem: &Problem, formula: FormulaId, enough: usize) -> String {
    let mut printer = Printer::new(problem);
    printer.write_up_to(formula, enough);
    printer.text
}

/// A whole file. The problem has no scan.
pub fn problem(problem: &Problem) -> String {
    let mut printer = Printer::new(problem);
    if let Some(expect) = problem.expect {
        printer.text += &format!("expect {};\n", expect.name());
    }
    if problem.words == Words::Infinite {
        printer.text += "words infinite;\n";
    }
    for (keyword, kind) in [
        ("alphabet", PredicateKind::Letter),
        ("sets", PredicateKind::Set),
        ("infinite sets", PredicateKind::InfiniteSet),
    ] {
        let declared = problem.predicates.iter().filter(|p| p.kind == kind);
        let names: Vec<_> = declared.map(|p| spelled(&p.name)).collect();
        if !names.is_empty() {
            let _ = writeln!(printer.text, "{keyword} {};", names.join(", "));
        }
    }
    if !problem.statements.is_empty() {
        printer.text.push('\n');
    }
    for statement in &problem.statements {
        printer.write(statement.formula);
        printer.text += ";\n";
    }
    printer.text
}

/// A word on one line, such as `a{P}:0 (b:1+2i)^w`.
pub fn word(problem: &Problem, word: &Word) -> String {
    word_with(problem, word, true)
}

/// The same; unless it `gives_sets`, a word whose sets are all empty leaves them open.
pub fn word_with(problem: &Problem, word: &Word, gives_sets: bool) -> String {
    let members = word.members(problem);
    // Without any braces, the word would leave its sets open.
    let needs_braces =
        gives_sets && problem.sets().next().is_some() && members.iter().all(Vec::is_empty);
    let mut text = String::new();
    for (slot, sets) in members.iter().enumerate() {
        text += if slot > 0 { " " } else { "" };
        text += if slot == word.loop_start() { "(" } else { "" };
        text += &spelled(problem.name(word.letters[slot]));
        if !sets.is_empty() || needs_braces && slot == 0 {
            let sets = Vec::from_iter(sets.iter().map(|set| spelled(set)));
            let _ = write!(text, "{{{}}}", sets.join(","));
        }
        let _ = match (word.data[slot], word.step(slot)) {
            (value, 0) => write!(text, ":{value}"),
            (value, 1) => write!(text, ":{value}+i"),
            (value, step) => write!(text, ":{value}+{step}i"),
        };
    }
    text + if word.is_infinite() { ")^w" } else { "" }
}

struct Printer<'a> {
    problem: &'a Problem,
    text: String,
    /// What is still to write, last first. Formulas can be too deep to recurse on.
    pending: Vec<Piece>,
    /// Whether a predicate has taken each of the [`BUILT_IN`] names.
    hidden: std::cell::OnceCell<[bool; 4]>,
}

fn name(var: Var) -> &'static str {
    match var {
        Var::X => "x",
        Var::Y => "y",
    }
}

impl<'a> Printer<'a> {
    fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            text: String::new(),
            pending: Vec::new(),
            hidden: std::cell::OnceCell::new(),
        }
    }

    fn write(&mut self, formula: FormulaId) {
        self.write_up_to(formula, usize::MAX);
    }

    fn write_up_to(&mut self, formula: FormulaId, enough: usize) {
        self.pending.push(Piece::Formula(formula, Level::Iff, true));
        while self.text.len() <= enough
            && let Some(piece) = self.pending.pop()
        {
            match piece {
                Piece::Text(text) => self.text += text,
                Piece::Formula(formula, level, is_last) => self.begin(formula, level, is_last),
            }
        }
    }

    fn begin(&mut self, formula: FormulaId, place: Level, mut is_last: bool) {
        let formulas = &self.problem.formulas;
        let node = &formulas[formula];
        if let Some((end, var)) = self.end_of_class(node) {
            let _ = write!(self.text, "{end}({})", name(var));
            return;
        }
        let needs_parentheses = match node {
            Node::Iff(..) => place > Level::Iff,
            Node::Implies(..) => place > Level::Implies,
            Node::Or(_) => place > Level::Or,
            Node::And(_) => place > Level::And,
            Node::Exists(..) | Node::Forall(..) => !is_last,
            _ => false,
        };
        if needs_parentheses {
            self.text.push('(');
            self.pending.push(Piece::Text(")"));
            is_last = true;
        }
        match *node {
            Node::Iff(a, b) => self.join(&[a, b], " <-> ", [Level::Or; 2], is_last),
            Node::Implies(a, b) => self.join(&[a, b], " -> ", [Level::Or, Level::Implies], is_last),
            Node::Or(ref parts) if parts.is_empty() => self.text += "false",
            Node::And(ref parts) if parts.is_empty() => self.text += "true",
            Node::Or(ref parts) => self.join(parts, " | ", [Level::And; 2], is_last),
            Node::And(ref parts) => self.join(parts, " & ", [Level::Not; 2], is_last),
            Node::Forall(var, body) | Node::Exists(var, body) => self.quantifier(node, var, body),
            Node::Not(inner) => match formulas[inner] {
                Node::Equal | Node::SameValue | Node::Successor(_) => {
                    self.atom(&formulas[inner], "!")
                }
                Node::Before(_) => self.pending.extend([
                    Piece::Text(")"),
                    Piece::Formula(inner, Level::Iff, true),
                    Piece::Text("!("),
                ]),
                _ => {
                    self.text.push('!');
                    self.pending
                        .push(Piece::Formula(inner, Level::Not, is_last));
                }
            },
            _ => self.atom(node, ""),
        }
    }

    fn hidden(&self) -> [bool; 4] {
        let is_declared = |name| self.problem.predicates.iter().any(|p| p.name == name);
        *self.hidden.get_or_init(|| BUILT_IN.map(is_declared))
    }

    /// The name and the argument, if this is what `class_first` or `class_last` stands for.
    fn end_of_class(&self, node: &Node) -> Option<(&'static str, Var)> {
        let formulas = &self.problem.formulas;
        if let Node::Not(inner) = *node
            && let Node::Exists(bound, body) = formulas[inner]
            && let Node::ClassNext(earlier) = formulas[body]
        {
            let index = if earlier == bound { 2 } else { 3 };
            return (!self.hidden()[index]).then_some((BUILT_IN[index], bound.other()));
        }
        None
    }

    /// `levels` has the level of all parts but the last, and that of the last.
    fn join(&mut self, parts: &[FormulaId], sign: &'static str, levels: [Level; 2], is_last: bool) {
        let mut parts = parts.iter().rev();
        let last = parts
            .next()
            .map(|&part| Piece::Formula(part, levels[1], is_last));
        self.pending.extend(last);
        for &part in parts {
            self.pending
                .extend([Piece::Text(sign), Piece::Formula(part, levels[0], false)]);
        }
    }

    fn quantifier(&mut self, node: &Node, var: Var, mut body: FormulaId) {
        self.text += if matches!(node, Node::Forall(..)) {
            "forall "
        } else {
            "exists "
        };
        self.text += name(var);
        if let (Node::Forall(..), &Node::Forall(next, inner))
        | (Node::Exists(..), &Node::Exists(next, inner)) = (node, &self.problem.formulas[body])
            && next != var
        {
            self.text += ", ";
            self.text += name(next);
            body = inner;
        }
        self.text += ". ";
        self.pending.push(Piece::Formula(body, Level::Iff, true));
    }

    fn atom(&mut self, node: &Node, not: &str) {
        let hidden = self.hidden();
        let (problem, text) = (self.problem, &mut self.text);
        let _ = match *node {
            Node::Const(value) => write!(text, "{value}"),
            Node::Predicate(id, var) => {
                write!(text, "{}({})", spelled(problem.name(id)), name(var))
            }
            Node::First(var) if hidden[0] => write!(text, "{0}-1 != {0}-1", name(var)),
            Node::Last(var) if hidden[1] => write!(text, "{0}+1 != {0}+1", name(var)),
            Node::First(var) => write!(text, "first({})", name(var)),
            Node::Last(var) => write!(text, "last({})", name(var)),
            Node::Equal => write!(text, "x {not}= y"),
            Node::SameValue => write!(text, "x {not}~ y"),
            Node::Successor(var) => write!(text, "{} {not}= {}+1", name(var.other()), name(var)),
            Node::Before(var) => write!(text, "{} < {}", name(var), name(var.other())),
            Node::ClassNext(var) => write!(text, "class_next({},{})", name(var), name(var.other())),
            Node::Far => write!(text, "far(x,y)"),
            // Only statements that someone wrote have scans, and those are shown as they were written.
            Node::Scan(_) => write!(text, "…"),
            _ => unreachable!("connectives are not atoms"),
        };
    }
}
