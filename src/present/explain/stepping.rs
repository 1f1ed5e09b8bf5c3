//! The route up to the automaton, and that automaton's run on a word of the user's.

use serde::Serialize;

use super::automaton::{Drawn, drawn};
use super::document::{Block, Run, Stage};
use super::{Route, Translation, run};
use crate::base::fault::{Fault, unless_stopped};
use crate::model::automata::{Machine, WeakAutomaton};
use crate::model::logic::Words;
use crate::model::word::{Position, Word};
use crate::present::report::{blamed, objection};
use crate::solve::input::Finding;
use crate::solve::questions::{Acceptance, Membership};
use crate::syntax::word::WrittenWord;
use crate::translate::explicit::with_order;

/// What the file makes of the word.
#[derive(Debug, Serialize)]
pub struct Stepped {
    /// `None` if it is unknown.
    is_model: Option<bool>,
    reason: String,
    /// The indices of the statements that fail, and where, counted from 0.
    statements: Vec<usize>,
    positions: Vec<Position>,
}

impl Route<'_> {
    /// Fills the draft, with the run in place of the verdict. Needs a deep stack.
    pub fn step(&self, word: Option<&WrittenWord>) -> Result<Option<Stepped>, Fault> {
        self.translate(|translation, drawn| {
            let drawn = drawn.or_else(|| self.data_automaton());
            let along = |word| self.along(word, translation, drawn.as_ref());
            word.map(along).transpose()
        })
    }

    /// With order there is no weak automaton to step through.
    fn data_automaton(&self) -> Option<Drawn> {
        let problem = &self.loaded.problem;
        if !problem.uses_order() || problem.words == Words::Infinite {
            return None;
        }
        let machine = Machine::Data(with_order(problem, &self.share()).ok()?);
        let drawn = drawn(machine, "With order, it becomes", self.extent);
        let mut notes = self.draft.open();
        let blocks = notes.sections.entry(Stage::Transducer).or_default();
        blocks.pop_if(|block| matches!(block, Block::Gap(_)));
        blocks.extend(drawn.blocks.clone());
        Some(drawn)
    }

    fn along(
        &self,
        written: &WrittenWord,
        translation: &Translation,
        drawn: Option<&Drawn>,
    ) -> Result<Stepped, Fault> {
        let finding = self.loaded.evaluate(written, self.budget)?;
        let word = match &finding {
            Finding::Formula(Membership::Model(word)) => word,
            _ => &written.word,
        };
        let mut run = run::of_model(self.loaded, word, self.extent);
        if let Finding::Formula(Membership::Model(_)) = finding {
            run::add_bits(&mut run, word, translation, self.extent, &self.share());
        } else if !written.has_sets {
            run.bits.clear();
        }
        let is_model = finding.is_model();
        let remark = match drawn {
            Some(drawn) => {
                unless_stopped(self.add_any_run(&mut run, word, drawn, is_model))?.flatten()
            }
            None => None,
        };
        let remark = remark.map_or_else(
            || Block::Gap("No states are known for this word.".to_owned()),
            Block::Paragraph,
        );
        self.draft
            .write(Stage::Verdict, vec![remark, Block::Run(Box::new(run))]);

        let (reason, (statements, positions)) = match &finding {
            _ if is_model == Some(true) => (String::new(), (&[][..], &[][..])),
            Finding::Formula(failed) => (objection(&self.loaded.problem, failed), blamed(failed)),
            Finding::Automaton(Acceptance::Rejected(blame)) => (
                blame.why.to_string(),
                (&blame.statements[..], &blame.positions[..]),
            ),
            Finding::Automaton(_) => (Acceptance::WHY_UNKNOWN.to_owned(), (&[][..], &[][..])),
        };
        Ok(Stepped {
            is_model,
            reason,
            statements: statements.to_vec(),
            positions: positions.to_vec(),
        })
    }

    /// Adds an accepting run, or else one that only fails on the classes. Says which it is.
    fn add_any_run(
        &self,
        run: &mut Run,
        word: &Word,
        drawn: &Drawn,
        is_model: Option<bool>,
    ) -> Result<Option<String>, Fault> {
        let judge = |machine| run::acceptance(self.loaded, word, machine, &self.share());
        let (found, remark) = match judge(drawn.machine.clone())? {
            Acceptance::Unknown => return Ok(None),
            Acceptance::Rejected(_) if is_model == Some(true) => {
                let fault = "the formula's automaton rejects its model";
                return Err(Fault::SelfCheckFailed(fault.to_owned()));
            }
            Acceptance::Rejected(blame) => {
                let unconstrained = drawn.machine.transducer().map(|transducer| {
                    Machine::Weak(WeakAutomaton {
                        words: drawn.machine.words(),
                        transducer: transducer.clone(),
                        constraints: Vec::new(),
                    })
                });
                let found = unconstrained.map(judge).transpose()?;
                let shown = match found {
                    Some(Acceptance::Accepted(..)) => " This run looks at no class.",
                    _ => "",
                };
                (
                    found,
                    format!("The automaton rejects it. {}.{shown}", blame.why),
                )
            }
            accepted if is_model == Some(false) => (
                Some(accepted),
                "The automaton chooses other sets, and accepts it by this run.".to_owned(),
            ),
            accepted => (
                Some(accepted),
                "The automaton accepts it by this run.".to_owned(),
            ),
        };
        if let Some(Acceptance::Accepted(unrolled, table)) = found {
            run::add_table(run, word, (&unrolled, &table), drawn, self.extent);
        }
        Ok(Some(remark))
    }
}
