//! Builds the stages in turn, each within its share of the limits.

use std::time::Duration;

use super::automaton::{Drawn, drawn};
use super::conditions::Conditions;
use super::document::{Block, Stage};
use super::formula::statement_label;
use super::{Notebook, Room, Translation, counting, formula, messages, rules, run};
use crate::automata::Machine;
use crate::budget::{Budget, Stop};
use crate::counting::Stages;
use crate::counting::describe::Describer;
use crate::input::Loaded;
use crate::logic::scott_normal_form;
use crate::questions::Fault;
use crate::report::{listed, stop_reason};
use crate::solve::{Options, Progress, Verdict};
use crate::translate::explicit::{Refusal, life_of_a_class, unfold};
use crate::translate::{scott_form_to_wda, to_messages};
use crate::wda::{Scope, Wda};
use crate::word::Word;

/// What one stage may spend: a stage that needs more is too large to read anyway.
const STAGE_WORK: u64 = 30_000_000;
/// A stage gets this part of the timeout, so that most of it is left for the verdict.
const STAGE_TIME_DIVISOR: u32 = 10;
const STAGE_MEMORY_PERCENT: u64 = 50;
const MOST_STATEMENTS_NAMED: usize = 12;

pub struct Route<'a> {
    pub loaded: &'a Loaded,
    pub options: &'a Options,
    pub room: Room,
    /// That of the budget.
    pub timeout: Option<Duration>,
    pub budget: &'a Budget,
    pub progress: &'a Progress,
    pub notebook: &'a Notebook,
}

impl Route<'_> {
    /// Fills the notebook. Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
    pub fn follow(&self) -> Result<(), Fault> {
        let (problem, room, notebook) = (&self.loaded.problem, self.room, self.notebook);
        self.progress.begin("translating");
        notebook.write(Stage::Formula, formula::formula(self.loaded, room));
        let given = self.given_automaton();
        let form = scott_normal_form(problem, self.budget)?;
        let normal_form = formula::normal_form(problem, &form, room);
        notebook.write(Stage::NormalForm, normal_form);

        let wda = scott_form_to_wda(problem, &form, self.budget)?;
        let translation = Translation {
            conditions: Conditions::new(problem, &wda, room),
            readers: rules::readers(problem, &wda, &self.share()),
        };
        let conditions = &translation.conditions;
        notebook.write(Stage::Rules, rules::rules(conditions, room));
        let bits = rules::bits(conditions, &form, &translation.readers, room);
        notebook.write(Stage::Transducer, bits);
        drop(form);
        let drawn = given.or_else(|| self.unfolded_automaton(&wda));
        if problem.uses_order() {
            self.messages();
        }
        let is_counted = self.count(conditions, None);

        let verdict = self
            .loaded
            .solve(self.options, self.budget, self.progress)
            .verdict;
        notebook.open().verdict = Some(verdict.clone());
        match verdict {
            Verdict::Sat { model, .. } => self.trace(&model, &translation, drawn.as_ref())?,
            Verdict::Unsat(refutation) if !is_counted => self.count_only(&wda, &refutation.core),
            _ => {}
        }
        Ok(())
    }

    /// The budget for one stage.
    fn share(&self) -> Budget {
        let time = self.timeout.map(|timeout| timeout / STAGE_TIME_DIVISOR);
        let limited = self.budget.with_work_limit(STAGE_WORK).with_timeout(time);
        limited.with_memory_share(STAGE_MEMORY_PERCENT)
    }

    fn given_automaton(&self) -> Option<Drawn> {
        let drawn = drawn(self.loaded.machine()?.clone(), "The file gives", self.room);
        self.notebook.write(Stage::Given, drawn.blocks.clone());
        Some(drawn)
    }

    fn unfolded_automaton(&self, wda: &Wda) -> Option<Drawn> {
        self.progress.begin("building the automaton");
        let text = match unfold(&self.loaded.problem, wda, &self.share()) {
            Ok(automaton) => {
                let drawn = drawn(
                    Machine::Weak(automaton),
                    "With the bits folded into states, it is",
                    self.room,
                );
                (self.notebook).append(Stage::Transducer, drawn.blocks.clone());
                return Some(drawn);
            }
            Err(Refusal::Stopped(stop)) => not_built("The automaton with explicit states", stop),
            Err(refusal) => format!("It has no explicit states to show, since {refusal}."),
        };
        self.notebook.append(Stage::Transducer, [Block::Gap(text)]);
        None
    }

    fn messages(&self) {
        self.progress.begin("building the messages");
        let (problem, room, budget) = (&self.loaded.problem, self.room, self.share());
        let gap = |subject, stop| vec![Block::Gap(not_built(subject, stop))];
        let automaton = match to_messages(problem, &budget) {
            Ok(automaton) => automaton,
            Err(stop) => {
                return (self.notebook).write(Stage::Messages, gap("The list of messages", stop));
            }
        };
        (self.notebook).write(
            Stage::Messages,
            messages::messages(problem, &automaton, room),
        );
        // A machine has been drawn as it is.
        let follows_classes = automaton
            .looks
            .iter()
            .any(|look| look.scope == Scope::Class);
        if follows_classes && self.loaded.automaton.is_none() {
            let blocks = match life_of_a_class(&automaton, &budget) {
                Ok(life) => messages::life(problem, &life, room),
                Err(stop) => gap("The life of a class", stop),
            };
            self.notebook.append(Stage::Messages, blocks);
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
        self.notebook.write(Stage::Zones, zones);
        self.notebook.write(Stage::System, system);
        result.is_ok()
    }

    fn describe(
        &self,
        conditions: &Conditions,
        zones: &mut Vec<Block>,
        system: &mut Vec<Block>,
    ) -> Result<(), (Stage, Stop)> {
        let (wda, room) = (conditions.wda, self.room);
        let in_zones = |stop| (Stage::Zones, stop);
        let mut stages = Stages::new(wda, &self.share()).map_err(in_zones)?;
        zones.push(counting::summary(&stages));
        if stages.zones.edges.is_empty() {
            let remark = "Without zones there is nothing to count, and no word.";
            system.push(Block::Paragraph(remark.to_owned()));
            return Ok(());
        }
        let budget = self.share();
        let describer = Describer::new(&mut stages, &conditions.names, room.rows, &budget);
        let mut describer = describer.map_err(in_zones)?;
        let view = describer.zones().map_err(in_zones)?;
        zones.extend(counting::zones(view, conditions, room));
        let effort = budget.with_work_limit(STAGE_WORK / 2);
        let effort = effort.with_timeout(self.timeout.map(|t| t / (2 * STAGE_TIME_DIVISOR)));
        let view = describer.system(&effort);
        let view = view.map_err(|stop| (Stage::System, stop))?;
        system.extend(counting::system(view, wda.words, room));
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
            let conditions = Conditions::new(&self.loaded.problem, &part, self.room);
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
        let (loaded, room) = (self.loaded, self.room);
        let mut run = run::of_model(loaded, model, room);
        let mut gaps = Vec::new();
        if !run::add_bits(&mut run, model, translation, room, &self.share()) {
            gaps.push(
                "The helper bits along this model were not found within this stage's limits.",
            );
        }
        if let Some(drawn) = drawn
            && !run::add_states(&mut run, loaded, model, drawn, room, &self.share())?
        {
            gaps.push("The states along this model were not found within this stage's limits.");
        }
        let mut gaps: Vec<_> = gaps.into_iter().map(str::to_owned).collect();
        if run.bits.len() == room.bits {
            gaps.push(format!("At most {} bits are shown.", room.bits));
        }
        let mut notes = self.notebook.open();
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
