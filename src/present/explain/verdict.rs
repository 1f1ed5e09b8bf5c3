//! The model, the contradiction, or what is known without either.

use super::Extent;
use super::document::{Block, Headline, Run};
use super::formula::statements;
use crate::model::automata::Machine;
use crate::model::word::Word;
use crate::present::report::{self, Answer, Detail, undecided_reason};
use crate::solve::input::Loaded;
use crate::solve::{Refutation, Verdict};
use crate::syntax::print;

/// `None` for a failed self-check, which is no verdict.
pub fn headline(verdict: &Verdict) -> Option<Headline> {
    Some(match verdict {
        Verdict::Sat { .. } => Headline::Sat,
        Verdict::Unsat(_) => Headline::Unsat,
        Verdict::Unknown(undecided) => Headline::Unknown(undecided_reason(*undecided)),
        Verdict::SelfCheckFailed(_) => return None,
    })
}

/// `run` is for a model; without one, only its letters and values are shown.
pub fn verdict(loaded: &Loaded, answer: Answer, run: Option<Run>, extent: Extent) -> Vec<Block> {
    match answer.verdict {
        Verdict::Sat {
            model,
            engine,
            shortest,
        } => {
            let kind = match *shortest && !model.is_infinite() {
                true => "a shortest model",
                false => "a model",
            };
            let introduction = Block::Paragraph(format!(
                "The {} engine found {kind}, with {}. The evaluator has checked it on the formula.",
                engine.name(),
                report::size(model)
            ));
            [vec![introduction], word(loaded, model, run, extent)].concat()
        }
        Verdict::Unsat(refutation) => contradiction(loaded, refutation, extent),
        Verdict::Unknown(_) | Verdict::SelfCheckFailed(_) => {
            let details = answer.details(Detail::Abridged).to_string();
            let lines = details.lines().map(str::to_owned);
            lines.map(Block::Paragraph).collect()
        }
    }
}

/// A word as a row of positions, in lanes, and as text.
pub fn word(loaded: &Loaded, model: &Word, run: Option<Run>, extent: Extent) -> Vec<Block> {
    let run = run.unwrap_or_else(|| super::run::of_model(loaded, model, extent));
    let mut lanes = report::lanes(loaded.vocabulary(), model, Detail::Abridged);
    for event in lanes.iter_mut().flat_map(|lanes| &mut lanes.events) {
        event.letter = extent.fit(std::mem::take(&mut event.letter));
    }
    let pictures = [Block::Run(Box::new(run))]
        .into_iter()
        .chain(lanes.map(Block::Lanes));
    pictures.chain([written(loaded, model, extent)]).collect()
}

fn written(loaded: &Loaded, model: &Word, extent: Extent) -> Block {
    match model.len() <= extent.positions {
        true => Block::Code(format!("word: {}", print::word(loaded.vocabulary(), model))),
        false => Block::Gap("The model is abridged: `emso check --full` prints all of it.".into()),
    }
}

fn contradiction(loaded: &Loaded, refutation: &Refutation, extent: Extent) -> Vec<Block> {
    let claim = match (refutation.core.len(), refutation.core_is_minimal) {
        (0, _) => "there is no model.".to_owned(),
        (1, _) => "this statement has no model:".to_owned(),
        (count, true) => format!("these {count} statements contradict each other. Each is needed:"),
        (count, false) => format!("these {count} statements contradict each other:"),
    };
    let engine = refutation.engine.name();
    let mut blocks = vec![Block::Paragraph(format!(
        "The {engine} engine proved that {claim}"
    ))];
    blocks.extend(statements(loaded, &refutation.core, extent));
    blocks.extend(refutation.why.iter().cloned().map(Block::Paragraph));
    if loaded.machine().is_some_and(Machine::accepts_empty_word) {
        let remark = "The automaton does accept the empty word, which is a model of no formula.";
        blocks.push(Block::Paragraph(remark.to_owned()));
    }
    blocks
}
