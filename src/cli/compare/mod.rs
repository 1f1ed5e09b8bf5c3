//! `emso valid`, `emso implies` and `emso equiv`.

mod print;

use clap::Args;

use super::source::OrderedSources;
use super::{Exit, Failure, Limits, SolverFlags, Supervisor};
use crate::budget::Budget;
use crate::input::{Input, LoadError, Loaded};
use crate::logic::Words;
use crate::questions::{Comparison, Doubt, Relation, compare};
use crate::solve::Options;
use crate::syntax::in_context;

pub const VALID_HELP: &str = "\
Examples:
  emso valid claim.emso
  emso valid -e 'forall x. exists y. x ~ y;'";

pub const IMPLIES_HELP: &str = "\
Examples:
  emso implies protocol.emso property.emso
  emso implies protocol.emso -e 'exists x. reply(x);'

Text after -e that has no alphabet takes that of the other file.";

pub const EQUIV_HELP: &str = "\
Examples:
  emso equiv answer.emso solution.emso
  emso equiv --json formula.emso automaton.wda";

#[derive(Args, Clone, Debug)]
pub struct Arguments {
    #[command(flatten)]
    sources: OrderedSources,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    /// Print a long counterexample in full
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Valid,
    Implies,
    Equiv,
}

struct Answer {
    /// Empty if a limit was passed before the comparison ended.
    files: Vec<Loaded>,
    comparison: Comparison,
}

pub fn run(question: Question, arguments: Arguments) -> Result<Exit, Failure> {
    let inputs = arguments.sources.0;
    let names: Vec<String> = inputs.iter().map(Input::name).collect();
    let options = arguments.solver.options();
    let supervisor = Supervisor::new(&arguments.limits).labelled(&names.join(", "));
    let result = supervisor.run(move |budget, progress| {
        progress.begin("comparing");
        question.answer(&inputs, &options, budget)
    });
    let result = result.or_else(|failure| match failure {
        Failure::Stopped(stop) => Ok(Answer {
            files: Vec::new(),
            comparison: Comparison::Unknown(Doubt::Undecided(stop.into())),
        }),
        failure => Err(failure),
    });
    if arguments.json {
        print::json(&names, &result)?;
    }
    let answer = result?;
    if !arguments.json {
        print::text(question, &names, &answer, arguments.full)?;
    }
    Ok(match answer.comparison {
        Comparison::Holds => Exit::Success,
        Comparison::Fails(_) => Exit::Negative,
        Comparison::Unknown(_) => Exit::Unknown,
    })
}

/// Text without an alphabet that does not fit the other file by itself takes that file's.
fn load(inputs: &[Input], budget: &Budget) -> Result<Vec<Loaded>, LoadError> {
    let mut files = Vec::from_iter(inputs.iter().map(|input| input.load(budget)));
    for (index, input) in inputs.iter().enumerate().rev() {
        if let (Input::Text { text, .. }, Some(Ok(other))) = (input, files.get(1 - index))
            && !(files[index].as_ref()).is_ok_and(|own| own.problem.words == other.problem.words)
            && let Some(text) = in_context(text, other.vocabulary())
            && (files[index].is_err() || !matches!(inputs[1 - index], Input::Text { .. }))
        {
            files[index] = Input::inline(&text).load(budget);
        }
    }
    // A mistake in the file comes before what follows from it in the text.
    if let [Input::Text { .. }, Input::File(_) | Input::Stdin] = inputs
        && let Some(Err(error)) = files.pop_if(|file| file.is_err())
    {
        return Err(error);
    }
    files.into_iter().collect()
}

impl Question {
    fn answer(
        self,
        inputs: &[Input],
        options: &Options,
        budget: &Budget,
    ) -> Result<Answer, Failure> {
        self.refuse_wrong_inputs(inputs)?;
        let files = load(inputs, budget)?;
        let about = |words| files.iter().position(|file| file.problem.words == words);
        if let Some(infinite) = about(Words::Infinite)
            && let Some(finite) = about(Words::Finite)
        {
            let [infinite, finite] = [infinite, finite].map(|index| inputs[index].name());
            return Err(Failure::Usage(format!(
                "{infinite} is about infinite words and {finite} about finite ones; \
                 to compare them, put `words infinite;` in both or in neither"
            )));
        }
        let relation = match self {
            Self::Valid => Relation::Valid(files[0].side()),
            Self::Implies => Relation::Implies(files[0].side(), files[1].side()),
            Self::Equiv => Relation::Equivalent(files[0].side(), files[1].side()),
        };
        let comparison = compare(relation, options, budget)?;
        Ok(Answer { files, comparison })
    }

    fn refuse_wrong_inputs(self, inputs: &[Input]) -> Result<(), Failure> {
        let message = match (self, inputs) {
            (Self::Implies | Self::Equiv, [Input::Stdin, Input::Stdin]) => {
                "only one of the two files can be standard input".to_owned()
            }
            (Self::Valid, [_]) | (Self::Implies | Self::Equiv, [_, _]) => return Ok(()),
            (Self::Valid, _) => format!("`valid` takes one file, but got {}", inputs.len()),
            (Self::Implies, _) => format!("`implies` takes two files, but got {}", inputs.len()),
            (Self::Equiv, _) => format!("`equiv` takes two files, but got {}", inputs.len()),
        };
        Err(Failure::Usage(message))
    }
}
