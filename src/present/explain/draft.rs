//! Holds the stages as they are finished, so that a run which is cut off still has them to show.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::document::{Block, Document, Headline, Run, Stage};
use super::{Extent, verdict};
use crate::present::report::Answer;
use crate::solve::Verdict;
use crate::solve::input::Loaded;

#[derive(Default)]
pub struct Draft(Mutex<Notes>);

#[derive(Default)]
pub(super) struct Notes {
    pub sections: BTreeMap<Stage, Vec<Block>>,
    pub verdict: Option<Verdict>,
    pub run: Option<Run>,
    /// What the run lacks.
    pub run_gaps: Vec<Block>,
}

impl Draft {
    pub(super) fn open(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn write(&self, stage: Stage, blocks: Vec<Block>) {
        self.open().sections.insert(stage, blocks);
    }

    pub(super) fn append(&self, stage: Stage, blocks: impl IntoIterator<Item = Block>) {
        let mut notes = self.open();
        notes.sections.entry(stage).or_default().extend(blocks);
    }

    /// The solver's verdict, if it got that far.
    pub fn verdict(&self) -> Option<Verdict> {
        self.open().verdict.clone()
    }

    /// Every stage: those that were not reached say so. The answer must be no failed self-check.
    pub fn document(&self, loaded: &Loaded, answer: Answer, extent: Extent) -> Document {
        let mut notes = std::mem::take(&mut *self.open());
        let mut last = verdict::verdict(loaded, answer, notes.run, extent);
        last.append(&mut notes.run_gaps);
        notes.sections.insert(Stage::Verdict, last);
        for stage in [
            Stage::Formula,
            Stage::NormalForm,
            Stage::Rules,
            Stage::Transducer,
            Stage::Zones,
            Stage::System,
        ]
        .into_iter()
        .chain(loaded.problem.uses_order().then_some(Stage::Messages))
        {
            let gap = || vec![Block::Gap("The run ended before this stage.".to_owned())];
            notes.sections.entry(stage).or_insert_with(gap);
        }
        let failed = || Headline::Unknown("internal error".to_owned());
        Document {
            file: loaded.problem.sources[0].name.clone(),
            headline: verdict::headline(answer.verdict).unwrap_or_else(failed),
            sections: notes.sections.into_iter().collect(),
        }
    }
}
