//! What a file says in vain.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::report::OfFile;
use super::supervisor::Supervisor;
use super::{Error, Options, Report, Source, Statement, Status};
use crate::present::report::{Detail, Remarks, style};
use crate::solve::input::Loaded;
use crate::solve::questions::{self, Remark, Suspicion};

/// The findings in one file. It is a success if there is none, and nothing was left undecided.
pub struct Lint {
    name: String,
    loaded: Arc<Loaded>,
    remarks: Vec<Remark>,
    detail: Detail,
}

/// Something that [`lint`] has proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// The same, as a clause for people.
    pub message: String,
    /// The rule, the letter's declaration, or the premise. `None` if the rules have no model.
    pub place: Option<Statement>,
    /// The rules from which it follows.
    pub needs: Vec<Statement>,
}

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// The rules have no model. It is then the only finding.
    NoModel,
    /// A rule follows from the others.
    RedundantRule,
    /// A letter occurs in no model.
    DeadLetter,
    /// The left side of an implication holds nowhere in any model.
    IdlePremise,
}

/// Looks for rules that follow from the others, letters that can't occur, and premises that never
/// hold. Without a timeout, it gives up on each of these questions after some seconds.
pub fn lint(file: &Source, options: &Options) -> Result<Lint, Error> {
    let (name, file, detail) = (file.name(), file.clone(), options.detail());
    let (solver, timeout) = (options.solver.clone(), options.timeout);
    Supervisor::new(options).run(move |budget, progress| {
        let loaded = file.load(budget)?;
        if loaded.automaton.is_some() {
            return Err(Error::usage(format!(
                "{name} is an automaton, and lint reads formula files"
            )));
        }
        progress.begin("looking for findings");
        Ok(Lint {
            remarks: questions::lint(&loaded.problem, &solver, timeout, budget)?,
            name,
            loaded,
            detail,
        })
    })
}

impl Lint {
    fn remarks(&self) -> Remarks<'_> {
        Remarks {
            rules: &self.loaded.problem,
            questions: &self.loaded.questions,
            remarks: &self.remarks,
        }
    }

    /// In the order of the source.
    pub fn findings(&self) -> Vec<Finding> {
        Vec::from_iter(self.remarks.iter().filter_map(|remark| {
            Some(Finding {
                needs: Statement::all(&self.loaded.problem, remark.proof.as_ref().ok()?),
                kind: match remark.suspicion {
                    Suspicion::Contradiction => FindingKind::NoModel,
                    Suspicion::Redundant(_) => FindingKind::RedundantRule,
                    Suspicion::DeadLetter(_) => FindingKind::DeadLetter,
                    Suspicion::IdlePremise(_) => FindingKind::IdlePremise,
                },
                message: self.remarks().message(remark),
                place: self.remarks().place(remark).map(Statement::of),
            })
        }))
    }
}

impl Report for Lint {
    fn status(&self) -> Status {
        match self.remarks.iter().any(|remark| remark.proof.is_ok()) {
            true => Status::Negative,
            false => Status::of(self.remarks.is_empty().then_some(true)),
        }
    }
}

impl fmt::Display for Lint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(out, self.remarks().text(self.detail))
    }
}

impl Serialize for Lint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OfFile::new(&self.name, self.remarks().json()).serialize(serializer)
    }
}
