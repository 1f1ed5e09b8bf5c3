//! The answer to a comparison, as text and as JSON.

use serde::Serialize;

use crate::model::logic::Words;
use crate::present::report::style::{BAD, DOUBTFUL, GOOD, paint};
use crate::present::report::{
    Detail, StatementJson, WordJson, listed, model, printable, size, statements, undecided_reason,
};
use crate::solve::Undecided;
use crate::solve::input::Loaded;
use crate::solve::questions::{Comparison, Counterexample, Doubt, Objection};
use std::sync::Arc;

const SETS_REASON: &str = "negating a file with sets leaves the logic";
const GUESSES_REASON: &str = "only a deterministic automaton can be complemented";

pub struct Compared {
    /// What is said if the relation holds, and if it doesn't.
    pub headlines: [&'static str; 2],
    pub names: Vec<String>,
    /// Empty if a limit was passed before the comparison ended.
    pub files: Vec<Arc<Loaded>>,
    pub comparison: Comparison,
}

#[derive(Serialize)]
pub struct ComparedJson<'a> {
    files: &'a [String],
    #[serde(flatten)]
    verdict: VerdictJson<'a>,
}

#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
enum VerdictJson<'a> {
    Holds,
    Fails {
        #[serde(flatten)]
        counterexample: WordJson<'a>,
        shortest: bool,
        rejected_by: usize,
        statements: Vec<StatementJson<'a>>,
    },
    Unknown {
        reason: String,
        searched_length: usize,
    },
}

pub fn json(answer: &Compared) -> ComparedJson<'_> {
    let verdict = match &answer.comparison {
        Comparison::Holds => VerdictJson::Holds,
        Comparison::Fails(found) => VerdictJson::Fails {
            counterexample: WordJson::new(&found.alphabet, &found.word),
            shortest: found.shortest,
            rejected_by: found.rejected_by,
            statements: StatementJson::all(
                &answer.files[found.rejected_by].problem,
                blamed(&found.objection),
            ),
        },
        &Comparison::Unknown(doubt) => VerdictJson::Unknown {
            reason: reason(doubt),
            searched_length: match doubt {
                Doubt::Sets(length) | Doubt::Guesses(length) => length,
                Doubt::Undecided(_) => 0,
            },
        },
    };
    ComparedJson {
        files: &answer.names,
        verdict,
    }
}

pub fn text(answer: &Compared, detail: Detail) -> String {
    let ([yes, no], names) = (answer.headlines, &answer.names);
    match answer.comparison {
        Comparison::Holds => paint(GOOD, yes) + "\n",
        Comparison::Fails(ref found) => {
            let details = counterexample(found, names, answer, detail);
            format!("{}\n{details}", paint(BAD, no))
        }
        Comparison::Unknown(doubt) => {
            let unknown = paint(DOUBTFUL, "unknown");
            format!(
                "{unknown}: {}\n{}",
                reason(doubt),
                established(doubt, answer)
            )
        }
    }
}

fn blamed(objection: &Objection) -> &[usize] {
    match objection {
        Objection::ForeignLetter(_) => &[],
        Objection::Broken(statement, _) => std::slice::from_ref(statement),
        Objection::NoSets(statements) => statements,
    }
}

fn reason(doubt: Doubt) -> String {
    match doubt {
        Doubt::Sets(_) => SETS_REASON.to_owned(),
        Doubt::Guesses(_) => GUESSES_REASON.to_owned(),
        Doubt::Undecided(Undecided::MaxLength) => {
            "no counterexample was found within the maximum length".to_owned()
        }
        Doubt::Undecided(undecided) => undecided_reason(undecided),
    }
}

fn established(doubt: Doubt, answer: &Compared) -> String {
    let (Doubt::Sets(length @ 1..) | Doubt::Guesses(length @ 1..)) = doubt else {
        return String::new();
    };
    let searched = match answer.files[0].problem.words {
        Words::Finite => "There is no counterexample",
        Words::Infinite => "The search for lassos found no counterexample",
    };
    format!("{searched} up to length {length}. A larger --max-length searches on.\n")
}

fn counterexample(
    found: &Counterexample,
    names: &[String],
    answer: &Compared,
    detail: Detail,
) -> String {
    let name = |index: usize| match names {
        [first, second] if first == second => {
            ["the first file", "the second file"][index].to_owned()
        }
        _ => printable(&names[index]),
    };
    let rejecting = name(found.rejected_by);
    let verdicts = match names.len() {
        1 => "It is not a model".to_owned(),
        _ => format!(
            "It is a model of {}, but not of {rejecting}",
            name(1 - found.rejected_by)
        ),
    };
    let file = &answer.files[found.rejected_by];
    let source = statements(&file.problem, blamed(&found.objection), detail);
    let why = match &found.objection {
        Objection::ForeignLetter(slot) => {
            let letter = printable(found.alphabet.name(found.word.letters[*slot]));
            format!(", whose alphabet has no letter {letter}.")
        }
        _ if source.is_empty() => ".".to_owned(),
        Objection::Broken(_, positions) => {
            let numbers: Vec<_> = positions.iter().map(|position| position + 1).collect();
            match numbers[..] {
                [] => ". This statement is false:".to_owned(),
                [only] => format!(". This statement fails at position {only}:"),
                _ => format!(
                    ". This statement fails at positions {}:",
                    listed(&numbers, usize::MAX)
                ),
            }
        }
        Objection::NoSets(_) if file.automaton.is_some() => ". No run satisfies this:".to_owned(),
        Objection::NoSets(_) => ". No choice of sets satisfies this:".to_owned(),
    };
    format!(
        "A {}counterexample has {}:\n\n{}\n{verdicts}{why}\n{source}",
        if found.shortest { "shortest " } else { "" },
        size(&found.word),
        model(&found.alphabet, &found.word, detail),
    )
}
