//! Expands macros and `x+1`, and renames every variable to x or y.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::resolved::{Argument, Binder, Callee, Local, Program, Resolved, ResolvedId};
use super::standpoint::{Present, Sweep};
use crate::base::budget::Budget;
use crate::model::logic::{
    Direction, FormulaId, Formulas, Mirror, Node, Parts, Predicate, Premise, Propositions, Scope,
    Span, Var,
};
use crate::syntax::ast::{Quantifier, Relation};
use crate::syntax::{Diagnostic, limits};

/// Past so many, a violation names a larger part than it could.
const MOST_PARTS: usize = 1 << 18;

pub enum Excess {
    Nesting,
    Expansion,
    Refused(Box<Diagnostic>),
}

#[derive(Clone, Copy)]
enum Value {
    Position(Var),
    Predicate(Callee),
    Unused,
}

pub struct Expander<'a> {
    pub(super) program: &'a Program,
    pub(super) predicates: &'a [Predicate],
    pub(super) formulas: &'a mut Formulas,
    pub parts: Parts,
    pub(super) present: Present,
    pub(super) sweeps: FxHashMap<FormulaId, (Sweep, Direction)>,
    pub(super) mirror: Mirror,
    pub(super) propositions: Propositions,
    pub(super) analysis: Budget,
    /// The innermost formula in progress that the user wrote.
    written: Span,
    /// Whether the formula at hand is one of the parts.
    is_part: bool,
    /// The locals of all calls in progress; those of the innermost begin at `frame`.
    stack: Vec<Value>,
    frame: usize,
    depth: usize,
    calls: usize,
    expanded: usize,
}

pub type Expansion = Result<FormulaId, Excess>;

impl<'a> Expander<'a> {
    pub fn new(
        program: &'a Program,
        predicates: &'a [Predicate],
        formulas: &'a mut Formulas,
    ) -> Self {
        let analysis = Budget::unlimited().with_work_limit(limits::ANALYSIS);
        Self {
            program,
            predicates,
            formulas,
            parts: Parts::default(),
            present: Present::FIRST,
            sweeps: FxHashMap::default(),
            mirror: Mirror::default(),
            propositions: Propositions::new(predicates, &analysis),
            analysis,
            written: Span::default(),
            is_part: true,
            stack: Vec::new(),
            frame: 0,
            depth: 0,
            calls: 0,
            expanded: 0,
        }
    }

    pub fn statement(&mut self, id: ResolvedId, span: Span) -> Expansion {
        self.written = span;
        self.parts.roots.push(self.parts.list.len() as u32);
        self.anchored(id, Present::FIRST, true)
    }

    /// Where the user wrote the formula, or the call that leads to it.
    pub(super) fn place(&self, id: ResolvedId) -> Span {
        self.program.spans[id.0].unwrap_or(self.written)
    }

    pub(super) fn spend(&self, id: ResolvedId, work: usize) -> Result<(), Excess> {
        self.analysis
            .spend(work)
            .map_err(|_| self.too_intricate(id))
    }

    pub(super) fn too_intricate(&self, id: ResolvedId) -> Excess {
        let error = Diagnostic::new("the file's counting quantifiers and patterns have too many cases")
            .label(self.place(id), "the limit is reached here")
            .help("use smaller numbers, or give an intricate condition a set: `sets S; always (S <-> …);`");
        Excess::Refused(error.into())
    }

    pub(super) fn expand(&mut self, id: ResolvedId) -> Expansion {
        if self.depth > limits::NESTING {
            return Err(Excess::Nesting);
        }
        self.count(1)?;
        let index = self.parts.list.len();
        let is_part = self.is_part && index < MOST_PARTS;
        if is_part {
            let part = self.part(id);
            self.parts.list.push(part);
        }
        self.depth += 1;
        let outer = self.written;
        self.written = self.place(id);
        let formula = self.expand_parts(id)?;
        self.written = outer;
        self.depth -= 1;
        if is_part {
            let end = self.parts.list.len() as u32;
            let part = &mut self.parts.list[index];
            (part.formula, part.end) = (formula, end);
        }
        Ok(formula)
    }

    /// Expands a formula whose being false does not make the one around it false.
    pub(super) fn expand_aside(&mut self, id: ResolvedId) -> Expansion {
        let was_part = std::mem::replace(&mut self.is_part, false);
        let formula = self.expand(id);
        self.is_part = was_part;
        formula
    }

    fn count(&mut self, size: usize) -> Result<(), Excess> {
        if self.calls > 0 {
            self.expanded += size;
        }
        if self.expanded > limits::EXPANSION {
            return Err(Excess::Expansion);
        }
        Ok(())
    }

    fn expand_parts(&mut self, id: ResolvedId) -> Expansion {
        let node = match self.program.formulas[id.0] {
            Resolved::Const(value) => Node::Const(value),
            Resolved::Call(callee, ref arguments) => return self.call(callee, arguments),
            Resolved::Not(a) => Node::Not(self.expand_aside(a)?),
            Resolved::And(ref parts) => {
                let parts = self.expand_all(parts, Self::expand)?;
                return Ok(self.junction(parts, true));
            }
            Resolved::Or(ref parts) => {
                let parts = self.expand_all(parts, Self::expand_aside)?;
                return Ok(self.junction(parts, false));
            }
            // In `a -> false` the premise is meant never to hold.
            Resolved::Implies(a, b)
                if matches!(self.program.formulas[b.0], Resolved::Const(false)) =>
            {
                Node::Implies(self.expand_aside(a)?, self.expand(b)?)
            }
            Resolved::Implies(a, b) => Node::Implies(self.premise(a)?, self.expand(b)?),
            Resolved::Temporal(operator, ref operands) => return self.temporal(operator, operands),
            Resolved::Matches(ref regex, ref conditions) => {
                return self.matches(id, regex, conditions);
            }
            Resolved::Iff(a, b) => Node::Iff(self.expand_aside(a)?, self.expand_aside(b)?),
            Resolved::Quantified(binder, body) => {
                let present = Present {
                    start: None,
                    ..self.present
                };
                return self.at(present, |this| this.quantify(id, binder, body));
            }
        };
        Ok(self.formulas.add(node))
    }

    fn premise(&mut self, id: ResolvedId) -> Expansion {
        let formula = self.expand_aside(id)?;
        if self.is_part && self.parts.premises.len() < MOST_PARTS {
            self.parts.premises.push(Premise {
                root: self.parts.roots.len() - 1,
                formula,
                span: self.place(id),
                start: self.present.start.map(|scope| (scope, self.present.var)),
            });
        }
        Ok(formula)
    }

    fn expand_all(
        &mut self,
        parts: &[ResolvedId],
        expand: fn(&mut Self, ResolvedId) -> Expansion,
    ) -> Result<Box<[FormulaId]>, Excess> {
        parts.iter().map(|&part| expand(self, part)).collect()
    }

    fn quantify(&mut self, id: ResolvedId, binder: Binder, body: ResolvedId) -> Expansion {
        let var = match binder.others {
            [None, _] => Some(binder.preferred),
            [Some(other), None] => Some(self.variable(other).other()),
            // Words are not empty, so a quantifier that binds nothing can go.
            [Some(_), Some(_)] => None,
        };
        self.stack.push(var.map_or(Value::Unused, Value::Position));
        let body = match binder.quantifier == Quantifier::Forall {
            true => self.expand(body)?,
            false => self.expand_aside(body)?,
        };
        self.stack.pop();
        Ok(match (binder.quantifier, var) {
            (Quantifier::Counting(bounds), _) => self.counted(id, bounds, var, body)?,
            (Quantifier::Forall, Some(var)) => self.formulas.add(Node::Forall(var, body)),
            (_, Some(var)) => self.formulas.add(Node::Exists(var, body)),
            (_, None) => body,
        })
    }

    pub(super) fn variable(&self, local: Local) -> Var {
        match self.stack[self.frame + local] {
            Value::Position(var) => var,
            _ => unreachable!("a local that is used as a position is given one"),
        }
    }

    pub(super) fn substitute(&self, callee: Callee) -> Callee {
        let local = match callee {
            Callee::Parameter(local) => local,
            Callee::Condition(body) => return Callee::Closure(body, self.frame, self.stack.len()),
            _ => return callee,
        };
        match self.stack[self.frame + local] {
            Value::Predicate(callee) => callee,
            _ => unreachable!("a parameter that is applied is given a predicate"),
        }
    }

    fn call(&mut self, callee: Callee, arguments: &[Argument]) -> Expansion {
        self.count(arguments.len().saturating_sub(2))?;
        let callee = self.substitute(callee);
        if let (Callee::Closure(body, start, end), [Argument::Present]) = (callee, arguments) {
            return self.enclosed(body, start..end);
        }
        if let (Callee::Relation(relation), &[a, b]) = (callee, arguments)
            && let (Argument::Position(a, i), Argument::Position(b, j)) = (a, b)
        {
            let (a, b) = ((self.variable(a), i), (self.variable(b), j));
            let positive = match relation {
                Relation::Equal | Relation::NotEqual => self.equal(a, b),
                _ => self.shift(callee, arguments)?,
            };
            let is_negated = matches!(relation, Relation::NotEqual | Relation::OtherValue);
            return Ok(if is_negated {
                self.formulas.not(positive)
            } else {
                positive
            });
        }
        self.shift(callee, arguments)
    }

    fn equal(&mut self, (a, i): (Var, i32), (b, j): (Var, i32)) -> FormulaId {
        let relation = self.formulas.add(match i - j {
            _ if a == b => Node::Const(i == j),
            0 => Node::Equal,
            1 => Node::Successor(a),
            _ => Node::Successor(b),
        });
        if i != j || i == 0 {
            return relation;
        }
        let at_edge = self
            .formulas
            .add(if i > 0 { Node::Last(a) } else { Node::First(a) });
        let has_neighbour = self.formulas.not(at_edge);
        self.formulas.and([relation, has_neighbour])
    }

    /// Turns `p(x, x+1)` into `exists y. y = x+1 & p(x, y)`, and `p(x+2)` into two such steps.
    ///
    /// If an argument has an offset, then all have one variable, and all offsets are the same.
    fn shift(&mut self, callee: Callee, arguments: &[Argument]) -> Expansion {
        let mut neighbour = None;
        let values = arguments.iter().map(|&argument| match argument {
            Argument::Position(local, 0) => Value::Position(self.variable(local)),
            Argument::Position(local, offset) => {
                let var = self.variable(local);
                let var = if offset % 2 == 0 { var } else { var.other() };
                neighbour = Some((var, offset));
                Value::Position(var)
            }
            Argument::Present => Value::Position(self.present.var),
            Argument::Predicate(callee) => Value::Predicate(self.substitute(callee)),
            Argument::Unused => Value::Unused,
        });
        let values: SmallVec<[Value; 4]> = values.collect();
        let Some((mut var, offset)) = neighbour else {
            return self.apply(callee, &values);
        };
        let further = offset.unsigned_abs() as usize - 1;
        self.expanded += 2 * further;
        self.count(0)?;
        self.depth += further;
        let present = Present {
            start: None,
            ..self.present
        };
        let mut formula = self.at(present, |this| this.apply(callee, &values))?;
        self.depth -= further;
        for _ in 0..=further {
            let step = self.equal((var, 0), (var.other(), offset.signum()));
            let body = self.formulas.and([step, formula]);
            formula = self.formulas.add(Node::Exists(var, body));
            var = var.other();
        }
        Ok(formula)
    }

    fn apply(&mut self, callee: Callee, values: &[Value]) -> Expansion {
        use Relation::{NotAfter, OtherValue, SameValue};
        use Value::Position;
        let node = match (callee, values) {
            (Callee::Macro(index), _) => return self.enter(index, values),
            (Callee::Closure(body, start, end), &[Position(var)]) => {
                let scope = Scope::Word;
                let present = Present {
                    scope,
                    ..self.present.moved_to(var)
                };
                return self.at(present, |this| this.enclosed(body, start..end));
            }
            (Callee::Predicate(predicate), &[Position(var)]) => Node::Predicate(predicate, var),
            (Callee::First, &[Position(var)]) => Node::First(var),
            (Callee::Last, &[Position(var)]) => Node::Last(var),
            (_, &[Position(a), Position(b)]) if a == b => Node::Const(matches!(
                callee,
                Callee::Relation(SameValue | OtherValue | NotAfter)
            )),
            (Callee::Far, _) => Node::Far,
            (Callee::ClassNext, &[Position(a), _]) => Node::ClassNext(a),
            (Callee::Relation(SameValue | OtherValue), _) => Node::SameValue,
            (Callee::Relation(Relation::Before), &[Position(a), _]) => Node::Before(a),
            (Callee::Relation(NotAfter), &[_, Position(b)]) => {
                Node::Not(self.formulas.add(Node::Before(b)))
            }
            _ => unreachable!("arguments were checked against the callee"),
        };
        Ok(self.formulas.add(node))
    }

    fn enter(&mut self, index: usize, values: &[Value]) -> Expansion {
        let definition = self.program.macros[index].as_ref();
        let body = definition
            .expect("a file with a cycle is not expanded")
            .body;
        self.with_locals(body, values)
    }

    /// Expands a condition among the locals of the place where it was written.
    fn enclosed(&mut self, body: ResolvedId, locals: std::ops::Range<usize>) -> Expansion {
        self.count(locals.len() / 4)?;
        self.with_locals(
            body,
            &SmallVec::<[Value; 4]>::from_slice(&self.stack[locals]),
        )
    }

    fn with_locals(&mut self, body: ResolvedId, values: &[Value]) -> Expansion {
        let caller = std::mem::replace(&mut self.frame, self.stack.len());
        self.stack.extend(values);
        self.calls += 1;
        let formula = self.expand(body)?;
        self.calls -= 1;
        self.stack.truncate(self.frame);
        self.frame = caller;
        Ok(formula)
    }
}
