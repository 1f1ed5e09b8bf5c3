//! `emso swap`: Lemma 2, played against a given automaton or formula.

use clap::Args;
use serde::Serialize;

use super::source::OneSource;
use super::{Exit, Failure, Limits, Supervisor, output};
use crate::automata::{Machine, vocabulary};
use crate::budget::Budget;
use crate::input::Loaded;
use crate::logic::{PredicateId, Problem, Words};
use crate::questions::{BLOCK_LENGTH, Fault, Mistake, Swap, find_mistake};
use crate::report::style::{self, BAD, FAINT, STRONG, paint};
use crate::report::{Align, Cell, Detail, Table, WordJson, model};
use crate::syntax::print;
use crate::translate::to_wda;
use crate::word::Word;

const AFTER_HELP: &str = "\
In L(a<b) every a has a later b with its value. In L(a*b) the next such b is two positions on.
No weak data automaton accepts either, so there is always a counterexample, and the exit code is 1.

Examples:
  emso swap attempt.wda
  emso swap protocol.emso --letters request,reply";

/// Past this, only the two blocks that trade values are shown.
const MOST_BLOCKS_SHOWN: usize = 10;

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    /// The letters that play a and b
    #[arg(long, value_name = "A,B", default_value = "a,b", value_parser = two_letters)]
    letters: (String, String),
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

fn two_letters(text: &str) -> Result<(String, String), &'static str> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [a, b] if a != b => Ok((a.to_owned(), b.to_owned())),
        _ => Err("expected two different letters, such as request,reply"),
    }
}

struct Finding {
    loaded: Loaded,
    /// Just a and b. The text shows words over it, without sets, so that any file can read them.
    alphabet: Problem,
    mistake: Mistake,
    /// By slot of a swap: the automaton's output, or the formula's sets.
    outputs: Vec<String>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    file: &'a str,
    verdict: &'static str,
    #[serde(flatten)]
    word: WordJson<'a>,
    #[serde(flatten)]
    swap: Option<SwapJson<'a>>,
}

#[derive(Serialize)]
struct SwapJson<'a> {
    original: WordJson<'a>,
    blocks: [usize; 2],
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let (input, letters) = (arguments.source.input(), arguments.letters);
    let name = input.name();
    let supervisor = Supervisor::new(&arguments.limits).labelled(&name);
    let found = supervisor.run(move |budget, progress| {
        progress.begin("swapping");
        Finding::of(input.load(budget)?, &letters, budget)
    });
    match (found, arguments.json) {
        (Ok(finding), true) => output::print_json(&finding.json(&name))?,
        (Ok(finding), false) => output::print_styled(&finding.text())?,
        (Err(failure), json) => return failure.conclude(&name, json),
    }
    Ok(Exit::Negative)
}

fn letter(problem: &Problem, name: &str) -> Result<PredicateId, Failure> {
    let found = problem
        .letters()
        .find(|&letter| problem.name(letter) == name);
    found.ok_or_else(|| {
        Failure::Usage(format!(
            "the file has no letter `{name}`; name two of its letters with --letters A,B"
        ))
    })
}

/// A word made of blocks, over [`Finding::alphabet`].
fn bare(word: &Word) -> Word {
    let is_b = |&letter| PredicateId(u32::from(letter != word.letters[0]));
    Word {
        letters: word.letters.iter().map(is_b).collect(),
        data: word.data.clone(),
        ..Word::default()
    }
}

impl Finding {
    fn of(loaded: Loaded, (a, b): &(String, String), budget: &Budget) -> Result<Self, Failure> {
        let problem = &loaded.problem;
        let refuse = |cause: &str| Err(Failure::Usage(cause.to_owned()));
        if problem.words == Words::Infinite {
            return refuse("Lemma 2 is about finite words, and this file says `words infinite`");
        }
        if let Some(machine @ (Machine::Data(_) | Machine::Register(_))) = loaded.machine() {
            let kind = machine.kind();
            return refuse(&format!(
                "Lemma 2 does not hold for a {kind}: one accepts L(a*b) (Theorem 1)"
            ));
        }
        if problem.uses_order() && to_wda(problem, budget)?.follows_classes() {
            return refuse(
                "Lemma 2 does not hold for formulas that use the order inside a class: one \
                 defines L(a<b) (Corollary 1)",
            );
        }
        let outputs_of = |model: &Word| -> Result<Vec<String>, Fault> {
            Ok(match &loaded.automaton {
                Some(automaton) => automaton.run_of(model, budget)?.outputs.into_names(),
                None => model
                    .members(problem)
                    .iter()
                    .map(|sets| sets.join(" "))
                    .collect(),
            })
        };
        let mistake = find_mistake(
            problem,
            [letter(problem, a)?, letter(problem, b)?],
            outputs_of,
            budget,
        )?;
        let outputs = match &mistake {
            Mistake::Accepts(swap) => outputs_of(&swap.swapped)?,
            Mistake::Rejects(_) => Vec::new(),
        };
        Ok(Self {
            alphabet: vocabulary(&[a.clone(), b.clone()], Words::Finite),
            loaded,
            mistake,
            outputs,
        })
    }

    fn json<'a>(&'a self, file: &'a str) -> FindingJson<'a> {
        let json = |word| WordJson::new(self.loaded.vocabulary(), word);
        let (verdict, word, swap) = match &self.mistake {
            Mistake::Rejects(word) => ("wrongly rejected", word, None),
            Mistake::Accepts(swap) => ("wrongly accepted", &swap.swapped, Some(swap)),
        };
        let swap = swap.map(|swap| SwapJson {
            original: json(&swap.original),
            blocks: swap.blocks.map(|block| block + 1),
        });
        FindingJson {
            file,
            verdict,
            word: json(word),
            swap,
        }
    }

    fn text(&self) -> String {
        let alphabet = &self.alphabet;
        let swap = match &self.mistake {
            Mistake::Accepts(swap) => swap,
            Mistake::Rejects(word) => {
                return format!(
                    "{}\nThis word is in L(a*b) and in L(a<b), but it is rejected:\n\n{}",
                    paint(BAD, "wrongly rejected"),
                    model(alphabet, &bare(word), Detail::Abridged)
                );
            }
        };
        let [one, other] = swap.blocks.map(|block| block + 1);
        let (likeness, witness) = match (&self.loaded.automaton, self.loaded.problem.sets().next())
        {
            (Some(_), _) => ("have the same outputs", "the same run accepts it"),
            (None, Some(_)) => ("have the same sets", "the same sets make it a model"),
            (None, None) => ("look the same to the formula", "it is still a model"),
        };
        let stranded = BLOCK_LENGTH * swap.blocks[1];
        let [a, b] = [0, 1].map(|letter| alphabet.name(PredicateId(letter)));
        format!(
            "{}\nThis word is in L(a*b) and in L(a<b), and it is accepted. Blocks {one} and {other} \
             {likeness}.\nSwap the values of their {b}-positions:\n\n{}\n\
             The profile stays, and each class looks as before, so {witness}.\n\
             But the {a} at position {} now has no later {b} with its value, \
             so the word is in neither language.\n\nword: {}\n",
            paint(BAD, "wrongly accepted"),
            self.table(swap).render(),
            stranded + 1,
            print::word(alphabet, &bare(&swap.swapped)),
        )
    }

    fn table(&self, swap: &Swap) -> Table {
        let mut table = Table::new(&[
            ("block", Align::Right),
            ("position", Align::Right),
            ("letter", Align::Left),
            ("value", Align::Right),
            ("swapped", Align::Right),
            ("", Align::Left),
            (
                self.loaded.automaton.as_ref().map_or("sets", |_| "output"),
                Align::Left,
            ),
        ]);
        let shows_all = swap.original.len() <= MOST_BLOCKS_SHOWN * BLOCK_LENGTH;
        for (slot, output) in self.outputs.iter().enumerate() {
            let block = slot / BLOCK_LENGTH;
            if !shows_all && !swap.blocks.contains(&block) {
                continue;
            }
            let [before, after] = [&swap.original, &swap.swapped].map(|word| word.data[slot]);
            let value = |value| Cell::new(value).styled(style::class(value as usize));
            let heading = (slot % BLOCK_LENGTH == 0).then(|| Cell::new(block + 1).styled(FAINT));
            table.push([
                heading.unwrap_or_default(),
                Cell::new(slot + 1),
                Cell::new(self.loaded.problem.name(swap.original.letters[slot])),
                value(before),
                value(after),
                Cell::new(if before == after { "" } else { "*" }).styled(STRONG),
                Cell::new(output),
            ]);
        }
        table
    }
}
