//! The moves between two states in few groups, as files, pictures and formulas state them.

use std::collections::BTreeMap;

use super::{Move, OutputId, Transition};
use crate::model::logic::PredicateId;

/// Each of the letters may be read with each of the outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundle {
    pub letters: Vec<PredicateId>,
    /// `None` if the profile makes no difference.
    pub same: Option<bool>,
    pub outputs: Vec<OutputId>,
}

/// Bundles with exactly the moves of these transitions.
pub fn bundles<'a>(transitions: impl IntoIterator<Item = &'a Transition<Move>>) -> Vec<Bundle> {
    let mut profiles: BTreeMap<(PredicateId, OutputId), Option<bool>> = BTreeMap::new();
    for Transition { label, .. } in transitions {
        let profile = profiles.entry((label.letter, label.output));
        let profile = profile.or_insert(Some(label.same));
        *profile = profile.filter(|&same| same == label.same);
    }
    let mut outputs: BTreeMap<_, Vec<OutputId>> = BTreeMap::new();
    for ((letter, output), same) in profiles {
        outputs.entry((letter, same)).or_default().push(output);
    }
    let mut letters: BTreeMap<_, Vec<PredicateId>> = BTreeMap::new();
    for ((letter, same), outputs) in outputs {
        letters.entry((outputs, same)).or_default().push(letter);
    }
    let bundle = |((outputs, same), letters)| Bundle {
        letters,
        same,
        outputs,
    };
    letters.into_iter().map(bundle).collect()
}
