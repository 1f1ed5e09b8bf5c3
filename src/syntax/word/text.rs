//! Words such as `a{P,Q}:1 b:"two words" (c:1+2i)^w`.

use std::borrow::Cow;

use super::builder::{Builder, is_numeral};
use crate::model::logic::Span;
use crate::syntax::Diagnostic;
use crate::syntax::names::{ESCAPES, quote, starts_name};

const SHAPE: &str = "write each position as `letter:value` or `letter{Set}:value`, \
                     with double quotes around a name or a value that has spaces or any of `,;()`";

/// Reads the part `span` of `text`.
pub fn read(builder: &mut Builder, text: &str, span: Span) -> Result<(), Diagnostic> {
    let mut cursor = Cursor {
        rest: &text[span.start as usize..span.end as usize],
        whole: span,
    };
    cursor.positions(builder, false)?;
    let open = cursor.offset();
    if cursor.eat("(") {
        let opening = cursor.since(open);
        if cursor.positions(builder, true)? == 0 {
            return Err(Diagnostic::new("the loop is empty").label(opening, "add a position"));
        }
        if !cursor.eat(")") {
            return Err(
                Diagnostic::new("missing `)^w`").label(opening, "this loop is never closed")
            );
        }
        cursor.take_while(is_space);
        if !["^omega", "^w", "^ω", "ω"]
            .iter()
            .any(|power| cursor.eat(power))
        {
            return Err(Diagnostic::new("missing `^w`")
                .label(cursor.since(open), "add `^w` after the loop"));
        }
        cursor.skip_separators();
        if !cursor.rest.is_empty() {
            return Err(cursor.unexpected("nothing can follow the loop, which never ends"));
        }
    }
    match cursor.rest {
        "" => Ok(()),
        _ => Err(cursor.unexpected("this `)` closes nothing")),
    }
}

/// Whether a text that failed at its first position was hardly meant as a word.
pub fn is_foreign(builder: &Builder, text: &str) -> bool {
    let (name, rest) = text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()));
    let is_position = rest.starts_with([':', '{', '(', ')'])
        || name.starts_with('"') && !rest.starts_with([',', ';', '\t']);
    let is_name = name.is_empty() || name.starts_with(starts_name) || name.starts_with('"');
    !(is_name && is_position) && builder.find(name, true).is_none()
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn is_separator(character: char) -> bool {
    is_space(character) || matches!(character, ',' | ';')
}

fn continues_value(character: char) -> bool {
    !is_separator(character) && !matches!(character, '(' | ')')
}

fn continues_name(character: char) -> bool {
    continues_value(character) && !matches!(character, ':' | '{' | '}')
}

struct Cursor<'a> {
    rest: &'a str,
    whole: Span,
}

impl<'a> Cursor<'a> {
    fn offset(&self) -> u32 {
        self.whole.end - self.rest.len() as u32
    }

    fn since(&self, start: u32) -> Span {
        Span {
            start,
            end: self.offset(),
            ..self.whole
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest.starts_with(prefix);
        if found {
            self.take(prefix.len());
        }
        found
    }

    fn skip_separators(&mut self) {
        self.take_while(is_separator);
        while self.eat("#") {
            self.take_while(|c| !matches!(c, '\n' | '\r'));
            self.take_while(is_separator);
        }
    }

    fn unexpected(&mut self, message: &str) -> Diagnostic {
        let start = self.offset();
        self.take(self.rest.chars().next().map_or(0, char::len_utf8));
        Diagnostic::new(message).label(self.since(start), "here")
    }

    /// Reads up to a parenthesis or the end, and returns how many positions there were.
    fn positions(&mut self, builder: &mut Builder, in_loop: bool) -> Result<usize, Diagnostic> {
        let mut count = 0;
        loop {
            self.skip_separators();
            if self.rest.is_empty() || self.rest.starts_with(['(', ')']) {
                return Ok(count);
            }
            let start = self.offset();
            let position = self.position(builder, in_loop);
            position.map_err(|error| error.label(self.since(start), "in this position"))?;
            count += 1;
        }
    }

    fn position(&mut self, builder: &mut Builder, in_loop: bool) -> Result<(), Diagnostic> {
        let start = self.offset() as usize;
        let name = self.name()?;
        let mut sets = Vec::new();
        if self.eat("{") {
            builder.has_sets = true;
            loop {
                self.take_while(is_separator);
                if self.eat("}") {
                    break;
                }
                let set = self.name()?;
                if set.is_empty() || self.rest.starts_with(':') {
                    return Err(Diagnostic::new("missing `}`").help(SHAPE));
                }
                sets.push(builder.set(&set)?);
            }
        }
        if !self.eat(":") {
            let found = if name.is_empty() {
                self.take_while(continues_value)
            } else {
                &name
            };
            let message = format!("expected `:` and a value after {}", quote(found));
            return Err(Diagnostic::new(message).help(SHAPE));
        }
        let letter = builder.letter(&name)?;
        let (value, step) = self.value(in_loop)?;
        builder.push(start, letter, Some(&value), in_loop.then_some(step));
        sets.into_iter().for_each(|set| builder.insert(set));
        Ok(())
    }

    fn name(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        match self.rest.starts_with('"') {
            true => self.quoted("name"),
            false => Ok(self.take_while(continues_name).into()),
        }
    }

    fn quoted(&mut self, noun: &str) -> Result<Cow<'a, str>, Diagnostic> {
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        let Some(Ok(text)) = strings.next() else {
            let message = format!("the quoted {noun} is not closed, or has a bad escape");
            return Err(Diagnostic::new(message).help(ESCAPES));
        };
        self.take(strings.byte_offset());
        Ok(text.into())
    }

    fn value(&mut self, in_loop: bool) -> Result<(Cow<'a, str>, u64), Diagnostic> {
        if self.rest.starts_with('"') {
            return Ok((self.quoted("value")?, 0));
        }
        match self.take_while(continues_value) {
            "" => {
                Err(Diagnostic::new("a value is missing").help("it follows the `:` with no space"))
            }
            value if in_loop => progression(value).map(|(start, step)| (start.into(), step)),
            value => Ok((value.into(), 0)),
        }
    }
}

/// Splits `1+2i` into its start and its step. Other text stays the same in every round.
fn progression(value: &str) -> Result<(&str, u64), Diagnostic> {
    let is_arithmetic = |c: char| c.is_ascii_digit() || "+-*·i".contains(c);
    if value.matches('i').count() != 1 || !value.chars().all(is_arithmetic) {
        return Ok((value, 0));
    }
    let (start, multiple) = match value.split_once('+') {
        Some((multiple, start)) if multiple.ends_with('i') => (start, multiple),
        Some(parts) => parts,
        None => ("0", value),
    };
    let step = multiple.strip_suffix('i').and_then(|factor| match factor {
        "" => Some(1),
        _ => factor.trim_end_matches(['*', '·']).parse().ok(),
    });
    step.filter(|_| is_numeral(start))
        .map(|step| (start, step))
        .ok_or_else(|| {
            Diagnostic::new(format!("cannot read the value {}", quote(value))).help(
                "write `start+step*i`, as in `1+2i`, with a step from 0 to 10^18; or quote it",
            )
        })
}
