//! That no run of a transition system is accepted, by lemmas that are each proved by induction.

mod lemma;
mod system;

pub use lemma::{Lemma, Reason, beginning};
use serde::{Deserialize, Serialize};
pub use system::{Demand, System, gates_of};

use super::{Checked, Oracle, Reference, Table, ensure, invalid};
use crate::base::budget::Budget;
use crate::base::circuit::{Circuit, Gate};
use crate::base::sat::{Clauses, Encoder};
use crate::model::wda::Wda;

/// A chain is checked in parts of so many lemmas, since old gates slow every question down.
pub const CHAIN_PART: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// Conditions on one position.
    pub gates: Table,
    pub lemmas: Vec<Lemma<Reference>>,
    /// Each lemma needs only the first, and the two before it.
    pub is_chain: bool,
}

impl Proof {
    pub fn new(circuit: &Circuit, lemmas: &[Lemma], is_chain: bool) -> Self {
        let sets = Vec::from_iter(lemmas.iter().flat_map(|lemma| &lemma.excluded).copied());
        let (gates, references) = Table::of(circuit, &sets);
        let mut references = references.into_iter();
        let lemmas = lemmas.iter().map(|lemma| Lemma {
            reason: lemma.reason,
            excluded: references.by_ref().take(lemma.excluded.len()).collect(),
        });
        Self {
            gates,
            lemmas: lemmas.collect(),
            is_chain,
        }
    }

    /// Succeeds only if the items at these rising indices accept no word.
    pub fn check(
        &self,
        wda: &Wda,
        items: &[usize],
        mut oracle: impl Oracle,
        budget: &Budget,
    ) -> Checked {
        let mut system = System::new(wda, items, budget)?;
        let gates = self
            .gates
            .gates(&mut system.circuit, system.width, budget)?;
        let first = beginning(&self.lemmas, &system);
        let first = first.ok_or_else(|| invalid("a lemma about late positions is out of place"))?;
        // What holds of each pair of neighbours, and then what each lemma adds.
        let mut known = vec![gates_of(&system.pair(budget)?)];
        let mut encoder = assuming(&system, &known, &oracle, budget)?;
        for (
            count,
            &Lemma {
                reason,
                ref excluded,
            },
        ) in (1..).zip(&self.lemmas)
        {
            let lemma = Lemma {
                reason,
                excluded: gates.all(excluded)?,
            };
            let cases = lemma.cases(&mut system, budget)?;
            let cases = cases.ok_or_else(|| invalid("a lemma names no fairness set"))?;
            let (circuit, induction) = (&system.circuit, encoder.solver().fresh());
            for case in &cases {
                encoder.require(circuit, Some(induction), case.hypothesis)?;
            }
            for &exception in cases.iter().flat_map(|case| &case.exceptions) {
                let mut assumptions = encoder.assumptions(circuit, exception)?;
                assumptions.push(induction);
                ensure(
                    oracle.refutes(encoder.solver(), &assumptions, budget)?,
                    "a lemma is not inductive",
                )?;
            }
            encoder.solver().add(&[!induction]);
            for case in &cases {
                encoder.require(circuit, None, case.conclusion)?;
            }
            known.push(cases.iter().map(|case| case.conclusion).collect());
            if self.is_chain && count % CHAIN_PART == 0 {
                known.drain(2..known.len() - 2);
                encoder = assuming(&system, &known, &oracle, budget)?;
            }
        }
        let first = encoder.literal(&system.circuit, first)?;
        ensure(
            oracle.refutes(encoder.solver(), &[first], budget)?,
            "the lemmas leave a first position",
        )
    }
}

fn assuming<O: Oracle>(
    system: &System,
    known: &[Vec<Gate>],
    oracle: &O,
    budget: &Budget,
) -> Checked<Encoder<O::Clauses>> {
    let mut encoder = Encoder::over(oracle.clauses(budget), budget);
    for &gate in known.iter().flatten() {
        encoder.require(&system.circuit, None, gate)?;
    }
    Ok(encoder)
}
