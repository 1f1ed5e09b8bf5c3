//! Whether a certificate proves its verdict.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::report::OfFile;
use super::supervisor::Supervisor;
use super::{Error, Options, Report, Source, Status};
use crate::present::report::{Claim, style, verification};
use crate::solve::certificate::{self, Verified};
use crate::solve::input::Loaded;
use crate::solve::questions::Standing;
use crate::syntax::decode;

/// What a certificate proves about a file. It is a success if that is a verdict, and no `expect`
/// line contradicts it, and each of the file's questions is proved to hold.
pub struct Verification {
    name: String,
    loaded: Arc<Loaded>,
    verified: Verified,
    /// By question.
    answers: Vec<Option<Verified>>,
}

/// Checks what [`Check::certificate`](super::Check::certificate) wrote, in this or an earlier release.
pub fn verify(
    file: &Source,
    certificate: &Source,
    options: &Options,
) -> Result<Verification, Error> {
    let (name, file, stored) = (file.name(), file.clone(), certificate.input.clone());
    Supervisor::new(options).run(move |budget, progress| {
        let loaded = file.load(budget)?;
        progress.begin("checking the certificate");
        let (verified, answers) = match decode(&stored.read(usize::MAX)?) {
            Ok(text) => certificate::verify_all(&loaded.problem, &loaded.questions, &text, budget)?,
            Err(error) => (Verified::Rejected(error.to_string()), Vec::new()),
        };
        Ok(Verification {
            name,
            loaded,
            verified,
            answers,
        })
    })
}

impl Verification {
    fn claims(&self) -> Vec<Claim<'_>> {
        let answers = self.loaded.questions.iter().zip(&self.answers);
        let answers = answers.filter(|_| self.verified.verdict().is_some());
        Vec::from_iter(answers.map(|(question, own)| {
            Claim::verified(&self.loaded.problem, &self.verified, question, own.as_ref())
        }))
    }
}

impl Report for Verification {
    fn status(&self) -> Status {
        let is_expected = |found| {
            self.loaded
                .problem
                .expect
                .is_none_or(|expected| expected == found)
        };
        Status::of_both(
            Some(self.verified.verdict().is_some_and(is_expected)),
            Standing::all_hold(self.claims().iter().map(|claim| claim.standing)),
        )
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(
            out,
            verification::text(&self.loaded.problem, &self.verified, &self.claims()),
        )
    }
}

impl Serialize for Verification {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OfFile::new(
            &self.name,
            verification::json(&self.loaded.problem, &self.verified, &self.claims()),
        )
        .serialize(serializer)
    }
}
