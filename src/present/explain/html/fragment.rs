//! Parts of the page, for the playground to place.

use std::collections::BTreeMap;

use super::{anchor, block};
use crate::model::word::Word;
use crate::present::explain::document::Block;
use crate::present::explain::{Draft, Extent, verdict};
use crate::present::report::Answer;
use crate::solve::input::Loaded;

fn of_blocks(blocks: &[Block]) -> String {
    blocks.iter().map(block).collect()
}

/// The stages that are written, by their anchors on the page.
pub fn of_stages(draft: &Draft) -> BTreeMap<&'static str, String> {
    let notes = draft.open();
    let stages = notes.sections.iter();
    stages
        .map(|(&stage, blocks)| (anchor(stage), of_blocks(blocks)))
        .collect()
}

pub fn of_verdict(loaded: &Loaded, answer: Answer, extent: Extent) -> String {
    with_one_picture(verdict::verdict(loaded, answer, None, extent))
}

pub fn of_word(loaded: &Loaded, word: &Word, extent: Extent) -> String {
    with_one_picture(verdict::word(loaded, word, None, extent))
}

/// Beside the lanes, the row of positions is only needed to show sets.
fn with_one_picture(mut blocks: Vec<Block>) -> String {
    if blocks.iter().any(|block| matches!(block, Block::Lanes(_))) {
        blocks.retain(|block| !matches!(block, Block::Run(run) if run.bits.is_empty()));
    }
    of_blocks(&blocks)
}
