//! Specifications as engineers write them. One without a model ends with a property that is denied.

use super::{Formula, Notation, names};

fn rules(letters: Vec<String>, statements: Vec<String>) -> Formula {
    Formula {
        notation: Notation::Rules,
        statements,
        ..Formula::over(letters)
    }
}

fn with(letters: &[&str], more: &[String]) -> Vec<String> {
    let letters = letters.iter().map(|&letter| letter.to_owned());
    letters.chain(more.iter().cloned()).collect()
}

/// The stages, with this Declare template between each and the next.
fn stages(n: usize, template: &str) -> Formula {
    let letters = names("stage", 0..n);
    let pairs = letters.windows(2);
    let statements = pairs.map(|pair| format!("{template}({})", pair.join(", ")));
    rules(letters.clone(), statements.collect())
}

/// Two jobs each pass through n stages.
pub fn pipeline(n: usize) -> Formula {
    let mut formula = stages(n, "succession");
    formula.statements.push("exists x, y. x !~ y".to_owned());
    formula.with_model(2 * n)
}

/// A job reaches the last of n stages without the first.
pub fn shortcut(n: usize) -> Formula {
    let mut formula = stages(n, "precedence");
    let denied = format!("some id (F stage{} & !F stage0)", n - 1);
    formula.statements.push(denied);
    formula
}

/// One of n operations is used on a handle that has just been closed.
pub fn handles(n: usize) -> Formula {
    let uses = names("use", 0..n);
    let protocol = format!("per id matches /(open ({})* close)*/", uses.join(" | "));
    let denied = format!("F (close & own X ({}))", uses.join(" | "));
    rules(with(&["open", "close"], &uses), vec![protocol, denied])
}

/// Two processes are in a critical section of n steps at once.
pub fn lock(n: usize) -> Formula {
    let steps = names("step", 0..n);
    let statements = vec![
        format!("per id matches /(acquire {} release)*/", steps.join(" ")),
        "G (acquire -> X (!acquire U release))".to_owned(),
        format!("F (step{0} & X step{0})", n - 1),
    ];
    rules(with(&["acquire", "release"], &steps), statements)
}

/// Each round puts n + 1 items in and takes n out, and in the end all are out.
pub fn queue(n: usize) -> Formula {
    let statements = vec![
        "per id matches /put get/".to_owned(),
        format!("matches /(put{{{}}} get{{{n}}})+/", n + 1),
    ];
    rules(with(&["put", "get"], &[]), statements)
}
