//! Builds the stages in turn, each within its share of the limits.

use std::time::Duration;

use super::automaton::{Drawn, drawn};
use super::conditions::Conditions;
use super::document::{Block, Stage};
use super::formula::statement_label;
use super::{Draft, Extent, Translation, counting, formula, messages, rules, run};
use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::engines::counting::Stages;
use crate::model::automata::Machine;
use crate::model::logic::scott_normal_form;
use crate::model::wda::{Scope, Wda};
use crate::model::word::Word;
use crate::present::explain::describe::Describer;
use crate::present::reasons;
use crate::present::report::{listed, stop_reason};
use crate::solve::input::Loaded;
use crate::solve::{Options, Progress, Verdict};
use crate::translate::explicit::{Refusal, life_of_a_class, unfold};
use crate::translate::{scott_form_to_wda, to_messages};

/// What one stage may spend: a stage that needs more is too large to read anyway.
const STAGE_WORK: u64 = 30_000_000;
/// A stage gets this part of the timeout, so that most of it is left for the verdict.
const STAGE_TIME_DIVISOR: u32 = 10;
const STAGE_MEMORY_PERCENT: u64 = 50;
const MOST_STATEMENTS_NAMED: usize = 12;

pub struct Route<'a> {
    pub loaded: &'a Loaded,
    pub options: &'a Options,
    pub extent: Extent,
    /// That of the budget.
    pub timeout: Option<Duration>,
    pub budget: &'a Budget,
    pub progress: &'a Progress,
    pub draft: &'a Draft,
}

impl Route<'_> {
    /// Fills the draft. Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn follow(&self) -> Result<(), Fault> {
        self.translate(|translation, drawn| self.decide(translation, drawn))
    }

    /// Writes the stages up to the automaton, and goes on with that.
    pub(super) fn translate<T>(
        &self,
        then: impl FnOnce(&Translation, Option<Drawn>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (problem, extent, draft) = (&self.loaded.problem, self.extent, self.draft);
        self.progress.begin("translating");
        draft.write(Stage::Formula, formula::formula(self.loaded, extent));
        let given = self.given_automaton();
        let form = scott_normal_form(problem, self.budget)?;
        let normal_form = formula::normal_form(problem, &form, extent);
        draft.write(Stage::NormalForm, normal_form);

        let wda = scott_form_to_wda(problem, &form, self.budget)?;
        let translation = Translation {
            conditions: Conditions::new(problem, &wda, extent),
            readers: rules::readers(problem, &wda, &self.share()),
        };
        let conditions = &translation.conditions;
        draft.write(Stage::Rules, rules::rules(conditions, extent));
        let bits = rules::bits(conditions, &form, &translation.readers, extent);
        draft.write(Stage::Transducer, bits);
        drop(form);
        let drawn = given.or_else(|| self.unfolded_automaton(&wda));
        if problem.uses_order() {
            self.messages();
        }
        then(&translation, drawn)
    }

    fn decide(&self, translation: &Translation, drawn: Option<Drawn>) -> Result<(), Fault> {
        let is_counted = self.count(&translation.conditions, None);

        let mut verdict = self.loaded.solve(self.options, self.budget, self.progress);
        reasons::add(self.loaded, &mut verdict, self.budget);
        self.draft.open().verdict = Some(verdict.clone());
        match verdict {
            Verdict::Sat { model, .. } => self.trace(&model, translation, drawn.as_ref())?,
            Verdict::Unsat(refutation) if !is_counted => {
                self.count_only(translation.conditions.wda, &refutation.core)
            }
            _ => {}
        }
        Ok(())
    }

    /// The budget for one stage.
    pub(super) fn share(&self) -> Budget {
        let time = self.timeout.map(|timeout| timeout / STAGE_TIME_DIVISOR);
        let limited = self.budget.with_work_limit(STAGE_WORK).with_timeout(time);
        limited.with_memory_share(STAGE_MEMORY_PERCENT)
    }

    fn given_automaton(&self) -> Option<Drawn> {
        let drawn = drawn(
            self.loaded.machine()?.clone(),
            "The file gives",
            self.extent,
        );
        self.draft.write(Stage::Given, drawn.blocks.clone());
        Some(drawn)
    }

    fn unfolded_automaton(&self, wda: &Wda) -> Option<Drawn> {
        self.progress.begin("building the automaton");
        let text = match unfold(&self.loaded.problem, wda, &self.share()) {
            Ok(automaton) => {
                let drawn = drawn(
                    Machine::Weak(automaton),
                    "With the bits folded into states, it is",
                    self.extent,
                );
                (self.draft).append(Stage::Transducer, drawn.blocks.clone());
                return Some(drawn);
            }
            Err(Refusal::Stopped(stop)) => not_built("The automaton with explicit states", stop),
            Err(refusal) => format!("It has no explicit states to show, since {refusal}."),
        };
        self.draft.append(Stage::Transducer, [Block::Gap(text)]);
        None
    }

    fn messages(&self) {
        self.progress.begin("building the messages");
        let (problem, extent, budget) = (&self.loaded.problem, self.extent, self.share());
        let gap = |subject, stop| vec![Block::Gap(not_built(subject, stop))];
        let automaton = match to_messages(problem, &budget) {
            Ok(automaton) => automaton,
            Err(stop) => {
                return (self.draft).write(Stage::Messages, gap("The list of messages", stop));
            }
        };
        (self.draft).write(
            Stage::Messages,
            messages::messages(problem, &automaton, extent),
        );
        // A machine has been drawn as it is.
        let follows_classes = automaton
            .looks
            .iter()
            .any(|look| look.scope == Scope::Class);
        if follows_classes && self.loaded.automaton.is_none() {
            let blocks = match life_of_a_class(&automaton, &budget) {
                Ok(life) => messages::life(problem, &life, extent),
                Err(stop) => gap("The life of a class", stop),
            };
            self.draft.append(Stage::Messages, blocks);
        }
    }

    /// Writes the zones and the system, each after the remark. Returns whether both were built.
    fn count(&self, conditions: &Conditions, remark: Option<String>) -> bool {
        self.progress.begin("building the zones");
        let order =
            "Counting keeps only what the statements imply without the order inside classes.";
        let order = conditions.wda.follows_classes().then(|| order.to_owned());
        let mut zones = Vec::from_iter(remark.into_iter().chain(order).map(Block::Gap));
        let mut system = zones.clone();
        let result = self.describe(conditions, &mut zones, &mut system);
        if let Err((stage, stop)) = result {
            let gap = |subject| Block::Gap(not_built(subject, stop));
            zones.extend((stage == Stage::Zones).then(|| gap("The list of zones")));
            system.push(gap("The counting system"));
        }
        self.draft.write(Stage::Zones, zones);
        self.draft.write(Stage::System, system);
        result.is_ok()
    }

    fn describe(
        &self,
        conditions: &Conditions,
        zones: &mut Vec<Block>,
        system: &mut Vec<Block>,
    ) -> Result<(), (Stage, Stop)> {
        let (wda, extent) = (conditions.wda, self.extent);
        let in_zones = |stop| (Stage::Zones, stop);
        let mut stages = Stages::new(wda, &self.share()).map_err(in_zones)?;
        zones.push(counting::summary(&stages));
        if stages.zones.edges.is_empty() {
            let remark = "Without zones there is nothing to count, and no word.";
            system.push(Block::Paragraph(remark.to_owned()));
            return Ok(());
        }
        let budget = self.share();
        let describer = Describer::new(&mut stages, &conditions.names, extent.rows, &budget);
        let mut describer = describer.map_err(in_zones)?;
        let view = describer.zones().map_err(in_zones)?;
        zones.extend(counting::zones(view, conditions, extent));
        let effort = budget.with_work_limit(STAGE_WORK / 2);
        let effort = effort.with_timeout(self.timeout.map(|t| t / (2 * STAGE_TIME_DIVISOR)));
        let view = describer.system(&effort);
        let view = view.map_err(|stop| (Stage::System, stop))?;
        system.extend(counting::system(view, wda.words, extent));
        Ok(())
    }

    /// Where the whole file was too large to count, the statements that contradict may not be.
    fn count_only(&self, wda: &Wda, core: &[usize]) {
        let is_kept = |&item: &usize| {
            let statement = wda.items[item].origin.statement;
            statement.is_none_or(|statement| core.binary_search(&statement).is_ok())
        };
        let items: Vec<_> = (0..wda.items.len()).filter(is_kept).collect();
        if items.len() < wda.items.len() && self.budget.check().is_ok() {
            let labels: Vec<_> = core.iter().map(|&index| statement_label(index)).collect();
            let remark = format!(
                "The whole file is too large for this stage. Here it is for the statements that \
                 contradict each other: {}.",
                listed(&labels, MOST_STATEMENTS_NAMED)
            );
            let part = wda.with_items(&items);
            let conditions = Conditions::new(&self.loaded.problem, &part, self.extent);
            self.count(&conditions, Some(remark));
        }
    }

    /// Finds the bits and the states along the model.
    fn trace(
        &self,
        model: &Word,
        translation: &Translation,
        drawn: Option<&Drawn>,
    ) -> Result<(), Fault> {
        self.progress.begin("tracing the run");
        let (loaded, extent) = (self.loaded, self.extent);
        let mut run = run::of_model(loaded, model, extent);
        let mut gaps = Vec::new();
        if !run::add_bits(&mut run, model, translation, extent, &self.share()) {
            gaps.push(
                "The helper bits along this model were not found within this stage's limits.",
            );
        }
        if let Some(drawn) = drawn
            && !run::add_states(&mut run, loaded, model, drawn, extent, &self.share())?
        {
            gaps.push("The states along this model were not found within this stage's limits.");
        }
        let mut gaps: Vec<_> = gaps.into_iter().map(str::to_owned).collect();
        if run.bits.len() == extent.bits {
            gaps.push(format!("At most {} bits are shown.", extent.bits));
        }
        let mut notes = self.draft.open();
        notes.run = Some(run);
        notes.run_gaps = gaps.into_iter().map(Block::Gap).collect();
        Ok(())
    }
}

fn not_built(subject: &str, stop: Stop) -> String {
    match stop {
        Stop::Work | Stop::TooLarge(_) => format!("{subject} is too large to build here."),
        Stop::Timeout => format!("{subject} was not built within its share of the time."),
        Stop::Memory => format!("{subject} was not built within its share of the memory."),
        Stop::Cancelled => format!("{subject} was not built: {}.", stop_reason(stop)),
    }
}
