//! Everything that is checked about one case.

use std::panic::{AssertUnwindSafe, catch_unwind};

use emso::probe::{Probe, Strategy};
use emso::{Evaluation, Formula, Model, Options, Verdict};
use fastrand::Rng;

use crate::brute_force;
use crate::case::{Case, Subject};
use crate::formula::File;
use crate::styles::{damaged, fitted};
use crate::text::{FIRST_STATEMENT_LINE, Names};
use crate::variants::variant;
use crate::word::Word;

/// The default engine and the order engine get this many times the work of another alone.
const PORTFOLIO_FACTOR: u64 = 5;
/// The bounded search alone goes so far, or to the length of the planted word.
const LEAST_BOUND: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    Unsat,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Answers {
    pub of_default: Answer,
    /// Of the order engine alone, which runs on every case with order.
    pub of_order: Option<Answer>,
}

impl From<&Verdict> for Answer {
    fn from(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Sat(_) => Self::Sat,
            Verdict::Unsat(_) => Self::Unsat,
            _ => Self::Unknown,
        }
    }
}

#[derive(Debug)]
pub struct Fault {
    /// Shrinking keeps this the same.
    pub oracle: &'static str,
    pub detail: String,
}

type Checked<T = ()> = Result<T, Fault>;

fn fault<T>(oracle: &'static str, detail: impl ToString) -> Checked<T> {
    let detail = detail.to_string();
    Err(Fault { oracle, detail })
}

/// What the engines say, if no oracle objects to any answer.
pub fn examine(case: &Case, seed: u64, work: u64) -> Checked<Answers> {
    let run = AssertUnwindSafe(|| Trial::new(case, work)?.run(seed));
    catch_unwind(run).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        fault(
            "panic",
            owned
                .or(panic.downcast_ref::<&str>().copied())
                .unwrap_or(""),
        )
    })
}

fn load(text: &str, work: u64) -> Checked<(Formula, Probe)> {
    let formula =
        Formula::parse(text).or_else(|error| fault("parser", format!("{error}\n{text}")))?;
    let probe = Probe::new(&formula, work).or_else(|error| fault("self-check", error))?;
    Ok((formula, probe))
}

struct Trial<'a> {
    case: &'a Case,
    file: File,
    names: Names,
    formula: Formula,
    probe: Probe,
    work: u64,
    /// The shortest model so far: its length, and where it comes from.
    model: Option<(usize, String)>,
    /// The most positions that a model is claimed to need, and by whom. `unsat` is `usize::MAX`.
    least_length: (usize, String),
}

impl<'a> Trial<'a> {
    fn new(case: &'a Case, work: u64) -> Checked<Self> {
        let (file, (formula, probe)) = (case.meaning(), load(&case.text(), work)?);
        Ok(Self {
            case,
            names: Names::plain(&file.vocabulary),
            file,
            formula,
            probe,
            work,
            model: None,
            least_length: (0, String::new()),
        })
    }

    fn is_formula(&self) -> bool {
        matches!(self.case.subject, Subject::Formulas(_))
    }

    /// By the definition. `None` if that would be a guess.
    fn is_model(&self, word: &Word) -> Option<bool> {
        match self.case.machine() {
            Some(machine) => Some(machine.accepts(word)),
            None => word.is_model(&self.file),
        }
    }

    /// Whether its words are those of the file that the solver reads.
    fn shares_words(&self) -> bool {
        !matches!(self.case.subject, Subject::Automaton(_))
    }

    fn has_order(&self) -> bool {
        self.case.machine().is_some() || self.file.uses_order()
    }

    fn run(mut self, seed: u64) -> Checked<Answers> {
        // Each step has its own random numbers, so that shrinking one leaves the others as they are.
        let mut rng = Rng::with_seed(!seed).fork();
        let (mut for_words, mut for_variant) = (rng.fork(), rng.fork());
        self.try_words(&mut for_words)?;

        let bound = self.case.planted.len().max(LEAST_BOUND);
        self.ask(Strategy::Bounded, &Options::new().max_length(bound))?;
        self.ask(Strategy::Counting, &Options::new())?;
        self.ask(
            if rng.bool() {
                Strategy::Symbolic
            } else {
                Strategy::Refinement
            },
            &Options::new(),
        )?;

        if rng.usize(..3) == 0 {
            self.ask(Strategy::Instantiation, &Options::new())?;
        }

        let options = Options::new().threads(1).minimal_core(rng.usize(..8) == 0);
        self.probe.work *= PORTFOLIO_FACTOR;
        let of_order = match self.has_order() || rng.usize(..4) == 0 {
            true => Some(self.ask(Strategy::Order, &Options::new())?),
            false => None,
        };
        let outcome = self.probe.solve(None, &options);
        let outcome = outcome.or_else(|error| fault("self-check", error))?;
        let verdict = outcome.verdict;
        if let Verdict::Unknown(unknown) = &verdict
            && (self.case.machine()).is_some_and(|machine| machine.class.is_none())
            && !outcome.is_out_of_work
        {
            return fault("completeness", format!("registers: {}", unknown.reason));
        }
        self.record("the default engine", &verdict)?;

        if self.case.machine().is_none() {
            self.try_variant(&mut for_variant)?;
        }
        let is_model = |word: &Word| match self.case.machine() {
            Some(machine) => machine.accepts(word),
            None => word.seems_a_model(&self.file),
        };
        if let Some(word) = brute_force::model(&self.file.vocabulary, self.least_length.0, is_model)
        {
            self.has_model(
                "brute force",
                word.len(),
                format!("{} is a model", self.names.word(&word)),
            )?;
        }
        self.try_core("the default engine", &verdict)?;
        Ok(Answers {
            of_default: Answer::from(&verdict),
            of_order: of_order.filter(|_| self.has_order()),
        })
    }

    /// The planted word and words near it get the same answer from the definition, the evaluator
    /// and the translation.
    fn try_words(&mut self, rng: &mut Rng) -> Checked {
        let mut words = vec![self.case.planted.clone()];
        words.extend((0..3).map(|_| damaged(&self.case.planted, &self.file.vocabulary, rng)));
        if !self.file.vocabulary.is_infinite && matches!(self.file.statements.len(), 1 | 2) {
            let count = if self.file.statements.len() == 1 {
                8
            } else {
                2
            };
            words.extend((0..count).map(|_| fitted(&self.file, rng)));
        }
        for word in &words {
            let mut truth = self.is_model(word);
            let text = self.names.word(word);
            if self.shares_words() {
                truth = self.evaluate(&text, truth)?;
            }
            if truth == Some(true) {
                self.has_model("planted model", word.len(), format!("{text} is a model"))?;
            }
        }
        Ok(())
    }

    /// Where the definition can only guess, the evaluator's answer counts as the truth.
    fn evaluate(&self, text: &str, truth: Option<bool>) -> Checked<Option<bool>> {
        let word = self
            .formula
            .parse_word(text)
            .or_else(|error| fault("parser", error))?;
        let evaluated = match self.formula.evaluate(&word, &Options::new()) {
            Ok(Evaluation::Model(_)) => Some(true),
            Ok(Evaluation::NotModel(_)) => Some(false),
            Ok(_) => None,
            Err(error) => return fault("self-check", error),
        };
        let truth = truth.or(evaluated);
        for (oracle, answer) in [
            ("evaluator", evaluated),
            ("translation", self.probe.accepts(&word)),
        ] {
            match (truth, answer) {
                (Some(true), Some(false)) => {
                    return fault(oracle, format!("rejects the model {text}"));
                }
                (Some(false), Some(true)) => return fault(oracle, format!("accepts {text}")),
                _ => {}
            }
        }
        Ok(truth)
    }

    fn ask(&mut self, strategy: Strategy, options: &Options) -> Checked<Answer> {
        let outcome = self.probe.solve(Some(strategy), options);
        let outcome =
            outcome.or_else(|error| fault("self-check", format!("{strategy:?}: {error}")))?;
        let must_decide = strategy == Strategy::Counting && !self.has_order();
        match &outcome.verdict {
            Verdict::Unknown(unknown) if must_decide && !outcome.is_out_of_work => fault(
                "completeness",
                format!("counting gave up: {}", unknown.reason),
            ),
            verdict => {
                self.record(&format!("{strategy:?}"), verdict)?;
                if matches!(strategy, Strategy::Order | Strategy::Instantiation) {
                    self.try_core(&format!("{strategy:?}"), verdict)?;
                }
                Ok(verdict.into())
            }
        }
    }

    fn record(&mut self, who: &str, verdict: &Verdict) -> Checked {
        if let Verdict::Sat(Model { word, .. }) = verdict
            && self.shares_words()
            && self.is_model(&self.names.read(word)) == Some(false)
        {
            return fault("model", format!("{who} gives {word}, which is no model"));
        }
        self.compare("engines", who, verdict)
    }

    fn compare(&mut self, oracle: &'static str, who: &str, verdict: &Verdict) -> Checked {
        let (least_length, claim) = match verdict {
            Verdict::Sat(Model {
                word, is_shortest, ..
            }) => {
                let length = word.positions().len();
                self.has_model(oracle, length, format!("{who} finds {word}"))?;
                (
                    if *is_shortest { length } else { 0 },
                    format!("{word} is shortest"),
                )
            }
            Verdict::Unknown(unknown) => {
                let length = unknown.searched_length;
                (length + 1, format!("no model has up to {length} positions"))
            }
            _ => (usize::MAX, "unsat".to_owned()),
        };
        // The search tries only some lassos of each length.
        let is_claimed = least_length == usize::MAX || !self.file.vocabulary.is_infinite;
        if is_claimed && least_length > self.least_length.0 {
            self.least_length = (least_length, format!("{who} says {claim}"));
        }
        self.is_consistent(oracle)
    }

    fn has_model(&mut self, oracle: &'static str, length: usize, source: String) -> Checked {
        if self.model.as_ref().is_none_or(|known| length < known.0) {
            self.model = Some((length, source));
        }
        self.is_consistent(oracle)
    }

    fn is_consistent(&self, oracle: &'static str) -> Checked {
        match (&self.model, &self.least_length) {
            (Some((length, source)), (least, claim)) if length < least => {
                fault(oracle, format!("{claim}, but {source}"))
            }
            _ => Ok(()),
        }
    }

    /// By counting, or with order by the order engine.
    fn decide(&self, text: &str) -> Checked<Verdict> {
        let strategy = match self.has_order() {
            true => Strategy::Order,
            false => Strategy::Counting,
        };
        let outcome = (load(text, self.work)?.1).solve(Some(strategy), &Options::new());
        Ok(outcome
            .or_else(|error| fault("self-check", format!("{error}, on\n{text}")))?
            .verdict)
    }

    fn try_variant(&mut self, rng: &mut Rng) -> Checked {
        let text = variant(&self.file, rng);
        let compared = self.compare(
            "variant",
            "one engine, on the variant,",
            &self.decide(&text)?,
        );
        compared.or_else(|found| fault(found.oracle, format!("{}\n{text}", found.detail)))
    }

    fn try_core(&self, who: &str, verdict: &Verdict) -> Checked {
        let Verdict::Unsat(contradiction) = verdict else {
            return Ok(());
        };
        if !self.is_formula() || contradiction.core.len() == self.file.statements.len() {
            return Ok(());
        }
        let lines = Vec::from_iter(contradiction.core.iter().map(|statement| statement.line));
        let statements = lines
            .iter()
            .map(|line| self.file.statements[line - FIRST_STATEMENT_LINE].clone());
        let core = self.file.with_statements(statements.collect());
        let is_model = |word: &Word| word.is_model(&core) == Some(true);
        let model = match self.decide(&self.names.file(&core))? {
            Verdict::Sat(model) => model.word.to_string(),
            _ if is_model(&self.case.planted) => self.names.word(&self.case.planted),
            _ => return Ok(()),
        };
        fault(
            "core",
            format!("{who}: the core on lines {lines:?} has the model {model}"),
        )
    }
}
