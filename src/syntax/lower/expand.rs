//! Expands macros and `x+1`, and renames every variable to x or y.

use smallvec::SmallVec;

use super::resolved::{Argument, Binder, Callee, Local, Program, Resolved, ResolvedId};
use crate::model::logic::{FormulaId, Formulas, Node, Part, Parts, Predicate, Var};
use crate::syntax::ast::Relation;
use crate::syntax::{limits, spelled};

/// Past so many, a violation names a larger part than it could.
const MOST_PARTS: usize = 1 << 18;

pub enum Excess {
    Nesting,
    Expansion,
}

#[derive(Clone, Copy)]
enum Value {
    Position(Var),
    Predicate(Callee),
    Unused,
}

pub struct Expander<'a> {
    program: &'a Program,
    predicates: &'a [Predicate],
    formulas: &'a mut Formulas,
    pub parts: Parts,
    /// Whether the formula at hand is one of the parts.
    is_part: bool,
    /// The locals of all calls in progress; those of the innermost begin at `frame`.
    stack: Vec<Value>,
    frame: usize,
    depth: usize,
    calls: usize,
    expanded: usize,
}

type Expansion = Result<FormulaId, Excess>;

impl<'a> Expander<'a> {
    pub fn new(
        program: &'a Program,
        predicates: &'a [Predicate],
        formulas: &'a mut Formulas,
    ) -> Self {
        Self {
            program,
            predicates,
            formulas,
            parts: Parts::default(),
            is_part: true,
            stack: Vec::new(),
            frame: 0,
            depth: 0,
            calls: 0,
            expanded: 0,
        }
    }

    pub fn statement(&mut self, id: ResolvedId) -> Expansion {
        self.parts.roots.push(self.parts.list.len() as u32);
        self.expand(id)
    }

    fn expand(&mut self, id: ResolvedId) -> Expansion {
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
        let formula = self.expand_parts(id)?;
        self.depth -= 1;
        if is_part {
            let end = self.parts.list.len() as u32;
            let part = &mut self.parts.list[index];
            (part.formula, part.end) = (formula, end);
        }
        Ok(formula)
    }

    /// Expands a formula whose being false does not make the one around it false.
    fn expand_aside(&mut self, id: ResolvedId) -> Expansion {
        let was_part = std::mem::replace(&mut self.is_part, false);
        let formula = self.expand(id);
        self.is_part = was_part;
        formula
    }

    /// Its formula and its end are filled in after the expansion.
    fn part(&self, id: ResolvedId) -> Part {
        let mut part = Part {
            formula: FormulaId::default(),
            span: self.program.spans[id.0],
            is_call: false,
            text: None,
            end: 0,
        };
        if let Resolved::Call(callee, ref arguments) = self.program.formulas[id.0]
            && let called @ Callee::Macro(_) = self.substitute(callee)
        {
            part.is_call = true;
            let is_parameter = |callee| matches!(callee, Callee::Parameter(_));
            let passes_on = |a: &Argument| matches!(*a, Argument::Predicate(p) if is_parameter(p));
            if part.span.is_none() || arguments.iter().any(passes_on) {
                let arguments = Vec::from_iter(arguments.iter().map(|&a| self.argument_text(a)));
                part.text = Some(format!("{}({})", self.name(called), arguments.join(", ")).into());
            }
        }
        part
    }

    fn argument_text(&self, argument: Argument) -> String {
        match argument {
            Argument::Position(local, offset) => {
                let name = ["x", "y"][self.variable(local) as usize];
                format!("{name}{}", ["-1", "", "+1"][(offset + 1) as usize])
            }
            Argument::Predicate(callee) => self.name(self.substitute(callee)),
            Argument::Unused => "…".to_owned(),
        }
    }

    fn name(&self, callee: Callee) -> String {
        spelled(match callee {
            Callee::Predicate(predicate) => &self.predicates[predicate.index()].name,
            Callee::Macro(index) => &self.program.macro_names[index],
            Callee::First => "first",
            _ => "last",
        })
        .into_owned()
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
            Resolved::And(ref parts) => Node::And(self.expand_all(parts, Self::expand)?),
            Resolved::Or(ref parts) => Node::Or(self.expand_all(parts, Self::expand_aside)?),
            Resolved::Implies(a, b) => Node::Implies(self.expand_aside(a)?, self.expand(b)?),
            Resolved::Iff(a, b) => Node::Iff(self.expand_aside(a)?, self.expand_aside(b)?),
            Resolved::Quantified(binder, body) => return self.quantify(binder, body),
        };
        Ok(self.formulas.add(node))
    }

    fn expand_all(
        &mut self,
        parts: &[ResolvedId],
        expand: fn(&mut Self, ResolvedId) -> Expansion,
    ) -> Result<Box<[FormulaId]>, Excess> {
        parts.iter().map(|&part| expand(self, part)).collect()
    }

    fn quantify(&mut self, binder: Binder, body: ResolvedId) -> Expansion {
        let var = match binder.others {
            [None, _] => Some(binder.preferred),
            [Some(other), None] => Some(self.variable(other).other()),
            // Words are not empty, so a quantifier that binds nothing can go.
            [Some(_), Some(_)] => None,
        };
        self.stack.push(var.map_or(Value::Unused, Value::Position));
        let body = match binder.is_universal {
            true => self.expand(body)?,
            false => self.expand_aside(body)?,
        };
        self.stack.pop();
        Ok(match var {
            Some(var) if binder.is_universal => self.formulas.add(Node::Forall(var, body)),
            Some(var) => self.formulas.add(Node::Exists(var, body)),
            None => body,
        })
    }

    fn variable(&self, local: Local) -> Var {
        match self.stack[self.frame + local] {
            Value::Position(var) => var,
            _ => unreachable!("a local that is used as a position is given one"),
        }
    }

    fn substitute(&self, callee: Callee) -> Callee {
        let Callee::Parameter(local) = callee else {
            return callee;
        };
        match self.stack[self.frame + local] {
            Value::Predicate(callee) => callee,
            _ => unreachable!("a parameter that is applied is given a predicate"),
        }
    }

    fn call(&mut self, callee: Callee, arguments: &[Argument]) -> Expansion {
        self.count(arguments.len().saturating_sub(2))?;
        let callee = self.substitute(callee);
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

    /// Turns `p(x, x+1)` into `exists y. y = x+1 & p(x, y)`.
    ///
    /// If an argument has an offset, then all have one variable, and all offsets are the same.
    fn shift(&mut self, callee: Callee, arguments: &[Argument]) -> Expansion {
        let mut neighbour = None;
        let values = arguments.iter().map(|&argument| match argument {
            Argument::Position(local, 0) => Value::Position(self.variable(local)),
            Argument::Position(local, offset) => {
                let var = self.variable(local).other();
                neighbour = Some((var, offset));
                Value::Position(var)
            }
            Argument::Predicate(callee) => Value::Predicate(self.substitute(callee)),
            Argument::Unused => Value::Unused,
        });
        let values: SmallVec<[Value; 4]> = values.collect();
        let atom = self.apply(callee, &values)?;
        let Some((var, offset)) = neighbour else {
            return Ok(atom);
        };
        let step = self.equal((var, 0), (var.other(), offset));
        let body = self.formulas.and([step, atom]);
        Ok(self.formulas.add(Node::Exists(var, body)))
    }

    fn apply(&mut self, callee: Callee, values: &[Value]) -> Expansion {
        use Relation::{NotAfter, OtherValue, SameValue};
        use Value::Position;
        let node = match (callee, values) {
            (Callee::Macro(index), _) => return self.enter(index, values),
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
