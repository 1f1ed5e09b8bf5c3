//! The file: one JSON object, which names its format and its version.

use serde::{Deserialize, Serialize};

use super::model::Model;
use super::refutation::Refutation;
use super::{Rejection, invalid};

const FORMAT: &str = "emso-certificate";
const NEWEST_VERSION: u64 = 2;

pub enum Claim {
    Sat(Model),
    Unsat(Refutation),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Sat,
    Unsat,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    format: String,
    pub version: u64,
    verdict: Verdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    model: Option<Model>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    refutation: Option<Refutation>,
}

/// The part that every version has.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl Certificate {
    pub fn write(&self) -> Result<String, Rejection> {
        Ok(serde_json::to_string(self).map_err(invalid)? + "\n")
    }

    pub fn read(text: &str) -> Result<Self, Rejection> {
        let damaged = |error| invalid(format!("it is damaged: {error}"));
        let header: Header = match text.trim_start().starts_with('{') {
            true => serde_json::from_str(text).map_err(damaged)?,
            false => return Err(invalid(NOT_A_CERTIFICATE)),
        };
        match (header.format.as_deref(), header.version) {
            (Some(FORMAT), Some(1..=NEWEST_VERSION)) => serde_json::from_str(text).map_err(damaged),
            (Some(FORMAT), Some(version)) => Err(invalid(format!(
                "it has format version {version}, and this emso reads versions 1 to {NEWEST_VERSION}"
            ))),
            _ => Err(invalid(NOT_A_CERTIFICATE)),
        }
    }
}

const NOT_A_CERTIFICATE: &str = "it is not a file that `emso check --certificate` writes";

impl Certificate {
    pub fn new(claim: Claim, version: u64) -> Self {
        let (verdict, model, refutation) = match claim {
            Claim::Sat(model) => (Verdict::Sat, Some(model), None),
            Claim::Unsat(refutation) => (Verdict::Unsat, None, Some(refutation)),
        };
        Self {
            format: FORMAT.to_owned(),
            version,
            verdict,
            model,
            refutation,
        }
    }
}

impl TryFrom<Certificate> for Claim {
    type Error = Rejection;

    fn try_from(certificate: Certificate) -> Result<Self, Rejection> {
        match (
            certificate.verdict,
            certificate.model,
            certificate.refutation,
        ) {
            (Verdict::Sat, Some(model), None) => Ok(Self::Sat(model)),
            (Verdict::Unsat, None, Some(refutation)) => Ok(Self::Unsat(refutation)),
            _ => Err(invalid(
                "`sat` takes a model and `unsat` a refutation, and nothing else",
            )),
        }
    }
}
