//! Changes to a file that keep its verdict.

use fastrand::Rng;

use crate::formula::{Connective, File, Formula, Var};
use crate::styles::Generator;
use crate::text::Names;

/// The file renamed and reordered, perhaps reversed, and perhaps with an implied statement.
pub fn variant(file: &File, rng: &mut Rng) -> String {
    let mut statements = Vec::from_iter(file.statements.iter().map(|s| commuted(s, rng)));
    let has_start = statements.iter().any(speaks_of_start);
    if !file.vocabulary.is_infinite && rng.bool() && !has_start {
        statements = statements.iter().map(reversed).collect();
    }
    if rng.bool() {
        let premise = &statements[rng.usize(..statements.len())];
        let mut generator = Generator::new(rng.fork(), file.vocabulary.clone());
        statements.push(loosened(premise, true, None, &mut generator));
    }
    rng.shuffle(&mut statements);
    Names::random(&file.vocabulary, rng).file(&file.with_statements(statements))
}

fn commuted(formula: &Formula, rng: &mut Rng) -> Formula {
    match formula.map_parts(|_, part| commuted(part, rng)) {
        Formula::Join(Connective::Implies, a, b) if rng.bool() => (!*b).implies(!*a),
        Formula::Join(connective, a, b) if connective != Connective::Implies && rng.bool() => {
            Formula::Join(connective, b, a)
        }
        other => other,
    }
}

fn speaks_of_start(formula: &Formula) -> bool {
    matches!(formula, Formula::Temporal(_)) || formula.parts().into_iter().any(speaks_of_start)
}

fn reversed(formula: &Formula) -> Formula {
    match *formula {
        Formula::First(var) => Formula::Last(var),
        Formula::Last(var) => Formula::First(var),
        Formula::Shifted(steps, letter, var) => Formula::Shifted(-steps, letter, var),
        Formula::Precedes(var) => Formula::Precedes(var.other()),
        Formula::Before(var) => Formula::Before(var.other()),
        Formula::ClassNext(var) => Formula::ClassNext(var.other()),
        Formula::ClassFirst(var) => Formula::ClassLast(var),
        Formula::ClassLast(var) => Formula::ClassFirst(var),
        _ => formula.map_parts(|_, part| reversed(part)),
    }
}

/// A formula that follows from this one, or if not `weaker`, one from which this follows.
fn loosened(
    formula: &Formula,
    weaker: bool,
    bound: Option<Var>,
    generator: &mut Generator,
) -> Formula {
    let chosen = generator.rng.usize(..2);
    let goes_deeper = generator.rng.usize(..4) > 0;
    match *formula {
        Formula::Bind(_, var, _) => {
            formula.map_parts(|_, body| loosened(body, weaker, Some(var), generator))
        }
        Formula::Not(_) => formula.map_parts(|_, part| loosened(part, !weaker, bound, generator)),
        Formula::Join(connective, ..) if connective != Connective::Iff && goes_deeper => {
            let flips = connective == Connective::Implies && chosen == 0;
            formula.map_parts(|index, part| match index == chosen {
                true => loosened(part, weaker != flips, bound, generator),
                false => part.clone(),
            })
        }
        _ => {
            let extra = bound.map_or(Formula::Const(!weaker), |var| generator.property(var));
            if weaker {
                formula.clone() | extra
            } else {
                formula.clone() & extra
            }
        }
    }
}
