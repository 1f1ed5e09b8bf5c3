//! Words in JSON: what `check` prints, a list of events, or one event on each line.

use std::borrow::Cow;

use indexmap::IndexSet;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::builder::is_numeral;
use super::columns::{Columns, Names};
use super::log::{Event, Log};
use super::{LogOptions, span};
use crate::model::logic::Span;
use crate::syntax::Diagnostic;
use crate::syntax::names::quote;

/// The keys of so many events show which to read, unless those lack one.
const SAMPLE: usize = 1000;

pub fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"')) | (Some('['), Some('{' | ']'))
    )
}

/// An object whose values are still text.
struct Fields<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(8)))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an event, which is an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some((Key(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(self)
    }
}

impl<'a> Fields<'a> {
    /// Where a flag says `user.id`, the keys inside `user` are added under such names.
    fn of(object: &'a RawValue, options: &LogOptions) -> Result<Self, Diagnostic> {
        let mut fields: Self = parse(object)?;
        let mut index = 0;
        while let Some((key, value)) = fields.0.get(index).cloned() {
            let leads_inside = |path: &String| {
                (path.strip_prefix(&*key)).is_some_and(|rest| rest.starts_with('.'))
            };
            if value.get().starts_with('{') && options.columns().any(leads_inside) {
                let inner = parse::<Self>(value)?.0.into_iter();
                (fields.0).extend(inner.map(|(name, v)| (format!("{key}.{name}").into(), v)));
            }
            index += 1;
        }
        Ok(fields)
    }

    fn get(&self, key: &str) -> Result<Option<&'a RawValue>, Diagnostic> {
        let mut values = self.0.iter().filter(|field| field.0 == key);
        match (values.next(), values.next()) {
            (_, Some(_)) => Err(Diagnostic::new(format!(
                "the key {} stands twice",
                quote(key)
            ))),
            (field, None) => Ok(field.map(|field| field.1).filter(|v| v.get() != "null")),
        }
    }

    /// A number is taken as it is written, since rounding could make different ones equal.
    fn text(&self, key: &str) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        let Some(value) = self.get(key)? else {
            return Ok(None);
        };
        match value.get().as_bytes()[0] {
            b'"' => parse::<Key>(value).map(|text| Some(text.0)),
            b'-' | b'0'..=b'9' => Ok(Some(value.get().into())),
            _ => Err(
                Diagnostic::new(format!("{} is neither a string nor a number", quote(key)))
                    .help("a flag can name a key inside an object, as in `--data user.id`"),
            ),
        }
    }

    fn list(&self, key: &str) -> Result<Option<Vec<&'a RawValue>>, Diagnostic> {
        let list = self.get(key)?.filter(|value| value.get().starts_with('['));
        list.map(parse).transpose()
    }
}

fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, Diagnostic> {
    serde_json::from_str(value.get()).map_err(|error| unreadable(&error))
}

struct Reader<'a, 'log> {
    log: &'a mut Log<'log>,
    text: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// Its events may have a `step` or `sets` of their own.
    Log,
    Word,
    Prefix,
    Loop,
}

pub fn read(log: &mut Log, text: &str) -> Result<(), Diagnostic> {
    let mut reader = Reader { log, text };
    if text.trim_start().starts_with('[') {
        let events: Vec<_> = serde_json::from_str(text).map_err(|e| malformed(text, &e))?;
        return reader.events(&events, Part::Log);
    }
    let objects = serde_json::Deserializer::from_str(text).into_iter();
    let objects = objects.collect::<Result<Vec<_>, _>>();
    reader.objects(&objects.map_err(|error| malformed(text, &error))?)
}

impl<'a> Reader<'a, '_> {
    fn span(&self, value: &RawValue) -> Span {
        let start = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        span(start, start + value.get().len())
    }

    fn objects(&mut self, objects: &[&'a RawValue]) -> Result<(), Diagnostic> {
        let first: Fields = parse(objects[0])?;
        let (word, cycle) = (first.list("word")?, first.list("loop")?);
        if self.names(&objects[..1])?.roles_filled(self.log.options) == 2 {
            return self.events(objects, Part::Log);
        }
        if word.is_some() || cycle.is_some() {
            if let Some(second) = objects.get(1) {
                return Err(Diagnostic::new("this report has several objects")
                    .label(self.span(second), "the second")
                    .help("give one line of `check --json`"));
            }
            let cycle = cycle.unwrap_or_default();
            if !cycle.is_empty() && self.log.options.order_by.is_some() {
                return Err(Diagnostic::new("--order-by cannot sort an infinite word"));
            }
            let part = if cycle.is_empty() {
                Part::Word
            } else {
                Part::Prefix
            };
            self.events(&word.unwrap_or_default(), part)?;
            return self.events(&cycle, Part::Loop);
        }
        let is_list = |value: &str| value.starts_with('[') && is_json(value);
        let lists = Vec::from_iter(first.0.iter().filter(|field| is_list(field.1.get())));
        match (objects, first.text("verdict").ok().flatten(), &lists[..]) {
            ([_], Some(verdict), _) => Err(Diagnostic::new(format!(
                "there is no word here: the verdict is {}",
                quote(&verdict)
            ))),
            ([_], None, [(key, list)]) => {
                self.log
                    .note(format!("the events are those in {}", quote(key)));
                self.events(&parse::<Vec<_>>(list)?, Part::Log)
            }
            _ => self.events(objects, Part::Log),
        }
    }

    fn names(&self, events: &[&RawValue]) -> Result<Names, Diagnostic> {
        let mut keys = IndexSet::new();
        for event in events {
            let fields = Fields::of(event, self.log.options);
            let fields = fields.map_err(|error| error.label(self.span(event), "here"))?;
            keys.extend(fields.0.into_iter().map(|field| field.0));
        }
        Ok(Names::new("key", keys))
    }

    fn events(&mut self, events: &[&RawValue], part: Part) -> Result<(), Diagnostic> {
        let Some(first) = events.first() else {
            return Ok(());
        };
        let options = self.log.options;
        self.log.builder.is_log = part == Part::Log;
        let has_sets = part != Part::Log || self.log.builder.expects_sets();
        let mut names = self.names(&events[..events.len().min(SAMPLE)])?;
        if names.choose(options, has_sets).is_err() {
            names = self.names(events)?;
        }
        let columns = names.choose(options, has_sets);
        let columns = columns.map_err(|error| error.label(self.span(first), "the first event"))?;
        if let Some(note) = names.note(columns, options) {
            self.log.note(note);
        }
        for event in events {
            let pushed = self.event(event, &names, columns, part, has_sets);
            pushed.map_err(|error| error.label(self.span(event), "in this event"))?;
        }
        Ok(())
    }

    fn event(
        &mut self,
        event: &RawValue,
        names: &Names,
        columns: Columns,
        part: Part,
        has_sets: bool,
    ) -> Result<(), Diagnostic> {
        let (options, start) = (self.log.options, self.span(event).start as usize);
        let fields = Fields::of(event, options)?;
        let text = |place: usize| fields.text(&names.written[place]);
        let letter = text(columns.letter)?.unwrap_or_default();
        // An event that is left out need not have an id that we could read.
        let is_kept = !options.skip_unknown || self.log.knows(&letter);
        let text = |place: usize| if is_kept { text(place) } else { Ok(None) };
        // Under our own key, the empty string is a value like any other.
        let may_be_empty = names.written[columns.data] == "data" && !options.fresh_if_missing;
        let id = text(columns.data)?.filter(|id| may_be_empty || !id.is_empty());
        let order = columns.order.map(text).transpose()?;
        let step = match (part, fields.get("step")) {
            (Part::Prefix | Part::Loop, step) => step?.map_or(Ok(0), parse)?,
            _ => 0,
        };
        if step > 0 && !(part == Part::Loop && id.as_deref().is_some_and(is_numeral)) {
            return Err(Diagnostic::new(
                "only an integer in `loop` can have a `step`",
            ));
        }
        let event = Event {
            known: None,
            start,
            letter: &letter,
            id: id.as_deref(),
            order: order.as_ref().map(|key| key.as_deref().unwrap_or_default()),
            step: (part == Part::Loop).then_some(step),
        };
        let id_key = || format!("the key {}", names.describe(columns.data));
        if self.log.push(event, id_key)?
            && has_sets
            && let Some(sets) = fields.get("sets")?
        {
            let builder = &mut self.log.builder;
            builder.has_sets = true;
            for Key(name) in parse::<Vec<_>>(sets)? {
                builder.insert(builder.set(&name)?);
            }
        }
        Ok(())
    }
}

fn unreadable(error: &serde_json::Error) -> Diagnostic {
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    Diagnostic::new(format!("cannot read the JSON: {cause}"))
}

fn malformed(text: &str, error: &serde_json::Error) -> Diagnostic {
    let lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let start = text.floor_char_boundary(offset.min(text.trim_end().len() - 1));
    unreadable(error).label(span(start, text.ceil_char_boundary(start + 1)), "here")
}
