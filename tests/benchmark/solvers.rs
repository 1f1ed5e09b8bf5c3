//! The solvers, and the encodings that each is given.

use std::io::Result;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::families::{Formula, Notation};
use crate::measure::command;

pub const EMSO: &str = env!("CARGO_BIN_EXE_emso");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Original,
    Quantified,
    /// Unrolled to the formula's bound, which emso is not told.
    Unrolled,
    MonaFree,
    MonaBound,
    Ltl,
}

pub struct Solver {
    pub name: &'static str,
    /// Commands, each with the input whose path is appended. The best result counts.
    pub attempts: &'static [(&'static [&'static str], Input)],
}

pub const SOLVERS: [Solver; 5] = [
    Solver {
        name: "emso",
        attempts: &[(&[EMSO, "check"], Input::Original)],
    },
    Solver {
        name: "Z3",
        attempts: &[(&["z3"], Input::Unrolled), (&["z3"], Input::Quantified)],
    },
    Solver {
        name: "cvc5",
        attempts: &[
            (&["cvc5"], Input::Unrolled),
            (
                &["cvc5", "--finite-model-find", "--fmf-bound"],
                Input::Quantified,
            ),
            (&["cvc5", "--full-saturate-quant"], Input::Quantified),
        ],
    },
    Solver {
        name: "MONA",
        attempts: &[
            (&["mona", "-q"], Input::MonaFree),
            (&["mona", "-q"], Input::MonaBound),
        ],
    },
    Solver {
        name: "Spot",
        attempts: &[
            (&["python3", "ltl.py", "generic"], Input::Ltl),
            (&["python3", "ltl.py", "tgba"], Input::Ltl),
        ],
    },
];

impl Solver {
    pub fn is_installed(&self) -> bool {
        match self.attempts[0] {
            (_, Input::Ltl) => has_module("spot"),
            (words, _) => command(words[0]).arg("--version").output().is_ok(),
        }
    }
}

pub fn has_module(name: &str) -> bool {
    let import = format!("import {name}");
    let output = command("python3").args(["-c", &import]).output();
    output.is_ok_and(|output| output.status.success())
}

impl Input {
    pub fn suits(self, formula: &Formula) -> bool {
        let mut statements = formula.statements.iter();
        match self {
            Self::Original | Self::Quantified => true,
            Self::Unrolled => formula.bound.is_some(),
            Self::Ltl => formula.notation == Notation::Ltl,
            Self::MonaFree | Self::MonaBound => {
                formula.notation == Notation::Quantifiers
                    && !formula.is_infinite
                    && !statements.any(|statement| statement.contains('~'))
            }
        }
    }

    /// Writes the encoding into the folder, and returns its path. `None` if it is too large.
    pub fn write(self, formula: &Formula, folder: &Path) -> Result<Option<String>> {
        let path = |name: &str| folder.join(name).display().to_string();
        let original = path("input.emso");
        std::fs::write(&original, formula.text())?;
        let (target, text) = match self {
            Self::Original => return Ok(Some(original)),
            Self::MonaFree | Self::MonaBound => (
                path("input.mona"),
                mona(formula, self == Self::MonaBound).into_bytes(),
            ),
            Self::Ltl => (
                path("input.ltl"),
                format!("({})", formula.statements.join(") & (")).into_bytes(),
            ),
            Self::Quantified | Self::Unrolled => {
                let mut command = Command::new(EMSO);
                command.args(["translate", &original, "--to", "smtlib"]);
                let bound = formula.bound.filter(|_| self == Self::Unrolled);
                command.args(bound.map(|bound| format!("--max-length={bound}")));
                let target = path("input.smt2");
                // Holding the script here would count towards the next child's peak memory.
                command
                    .stdout(std::fs::File::create(&target)?)
                    .stderr(Stdio::null());
                return Ok(command.status()?.success().then_some(target));
            }
        };
        std::fs::write(&target, text)?;
        Ok(Some(target))
    }
}

/// The formula over MONA's strings. It has no letters and never compares values.
fn mona(formula: &Formula, bind_sets: bool) -> String {
    let translated = formula.statements.iter().map(|statement| {
        let mut text = (statement.replace("forall", "all1").replace("exists", "ex1"))
            .replace('.', ":")
            .replace("<->", "<=>")
            .replace("->", "=>")
            .replace('!', "~")
            .replace("first(x)", "(x = 0)")
            .replace("last(x)", "(x = max $)");
        // The longest names go first, so that none is taken for the end of another.
        let mut sets: Vec<_> = formula.sets.iter().collect();
        sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
        for set in sets {
            for variable in ['x', 'y'] {
                text = text.replace(
                    &format!("{set}({variable})"),
                    &format!("({variable} in {set})"),
                );
            }
        }
        format!("({text})")
    });
    let (sets, body) = (
        formula.sets.join(", "),
        translated.collect::<Vec<_>>().join("\n& "),
    );
    match bind_sets {
        true => format!("m2l-str;\nex2 {sets}: {body};\n"),
        false => format!("m2l-str;\nvar2 {sets};\n{body};\n"),
    }
}
