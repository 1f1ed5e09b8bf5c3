//! Words in the JSON that `check` prints, or as a bare list of positions.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::Value;

use super::builder::{Builder, is_numeral};
use super::span;
use crate::syntax::Diagnostic;
use crate::syntax::names::quote;

#[derive(Default, Deserialize)]
struct Answer<'a> {
    #[serde(borrow)]
    word: Option<Vec<Slot<'a>>>,
    #[serde(borrow, rename = "loop")]
    cycle: Option<Vec<Slot<'a>>>,
    verdict: Option<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "a position with the keys `letter` and `data`")]
struct Slot<'a> {
    #[serde(borrow)]
    letter: Cow<'a, str>,
    data: Value,
    step: Option<u64>,
    sets: Option<Vec<String>>,
}

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let answer = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text).map(|word| Answer {
            word,
            ..Answer::default()
        }),
        false => serde_json::from_str(text),
    };
    let answer = answer.map_err(|error| malformed(text, &error))?;
    if answer.word.is_none() && answer.cycle.is_none() {
        return Err(Diagnostic::new(match answer.verdict {
            Some(verdict) => format!("there is no word here: the verdict is {}", quote(&verdict)),
            None => "the JSON object has no key `word`".to_owned(),
        }));
    }
    for (key, slots) in [("word", answer.word), ("loop", answer.cycle)] {
        for (index, slot) in slots.into_iter().flatten().enumerate() {
            push(builder, slot, key == "loop").map_err(|error| Diagnostic {
                message: format!("entry {} of `{key}`: {}", index + 1, error.message),
                ..error
            })?;
        }
    }
    Ok(())
}

fn push(builder: &mut Builder, slot: Slot, in_loop: bool) -> Result<(), Diagnostic> {
    let value = match slot.data {
        Value::String(text) => text,
        // Other numbers have been rounded, which could make different values equal.
        Value::Number(number) if !number.is_f64() => number.to_string(),
        _ => {
            return Err(
                Diagnostic::new("`data` is neither a string nor a 64-bit integer")
                    .help("put it in quotes"),
            );
        }
    };
    let step = slot.step.unwrap_or(0);
    if step > 0 && !(in_loop && is_numeral(&value)) {
        return Err(Diagnostic::new(
            "only an integer in `loop` can have a `step`",
        ));
    }
    builder.push(
        builder.letter(&slot.letter)?,
        &value,
        in_loop.then_some(step),
    );
    builder.has_sets |= slot.sets.is_some();
    for name in slot.sets.iter().flatten() {
        builder.insert(builder.set(name)?);
    }
    Ok(())
}

fn malformed(text: &str, error: &serde_json::Error) -> Diagnostic {
    let lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let start = text.floor_char_boundary(offset.min(text.trim_end().len() - 1));
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    let error = Diagnostic::new(format!("cannot read the JSON: {cause}"))
        .label(span(start, text.ceil_char_boundary(start + 1)), "here");
    match cause {
        "trailing characters" => error.help("give one object: one line of `check --json`"),
        _ => error,
    }
}
