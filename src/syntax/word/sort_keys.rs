//! The numbers or times by which `--order-by` sorts.

use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;

use crate::syntax::Diagnostic;
use crate::syntax::names::quote;

/// Numbers are compared exactly up to so many decimals. A float would lose nanoseconds since 1970.
const DECIMALS: i32 = 18;

/// Keys of different kinds have no order among them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Instant,
    LocalTime,
    TimeOfDay,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Instant => "a time with a zone",
            Self::LocalTime => "a date or time without a zone",
            Self::TimeOfDay => "a time of day",
        }
    }
}

#[derive(Default)]
pub struct SortKeys {
    kind: Option<Kind>,
    keys: Vec<i128>,
}

impl SortKeys {
    pub fn push(&mut self, text: &str) -> Result<(), Diagnostic> {
        let text = text.trim();
        let parsed = number(text).or_else(|| time(text));
        let Some((kind, key)) = parsed.or_else(|| time(&respelled(text))) else {
            let message = match text {
                "" => "an event has nothing to sort by".to_owned(),
                _ => format!("cannot sort by {}", quote(text)),
            };
            return Err(Diagnostic::new(message).help(
                "--order-by takes numbers such as `1.5`, or ISO 8601 times such as \
                 `2024-05-03T09:00:00Z`",
            ));
        };
        let first = *self.kind.get_or_insert(kind);
        if kind != first {
            let (text, kind, first) = (quote(text), kind.name(), first.name());
            let message = format!("{text} is {kind}, but the first event has {first}");
            return Err(Diagnostic::new(message).help("--order-by needs one kind throughout"));
        }
        self.keys.push(key);
        Ok(())
    }

    /// The events in the order of their keys, unless they are in it already.
    pub fn order(self) -> Option<Vec<u32>> {
        (!self.keys.is_sorted()).then(|| {
            let mut order = Vec::from_iter(0..self.keys.len() as u32);
            order.sort_by_cached_key(|&event| self.keys[event as usize]);
            order
        })
    }
}

fn number(text: &str) -> Option<(Kind, i128)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let mut digits = whole.chars().chain(fraction.chars()).peekable();
    digits.peek()?;
    let value = digits.try_fold(0i128, |value, digit| {
        value
            .checked_mul(10)?
            .checked_add(digit.to_digit(10)?.into())
    })?;
    let power = DECIMALS + i32::from(exponent.parse::<i16>().ok()?) - fraction.len() as i32;
    let scaled = match (10i128.checked_pow(power.unsigned_abs()), power) {
        (scale, ..0) => scale.map_or(0, |scale| value / scale),
        (scale, _) => value.checked_mul(scale?)?,
    };
    Some((
        Kind::Number,
        if text.starts_with('-') {
            -scaled
        } else {
            scaled
        },
    ))
}

fn time(text: &str) -> Option<(Kind, i128)> {
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || b":.".contains(&byte))
    {
        let time: Time = text.parse().ok().filter(|_| text.contains(':'))?;
        return Some((Kind::TimeOfDay, time.duration_since(Time::MIN).as_nanos()));
    }
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces
        .date()
        .to_datetime(pieces.time().unwrap_or(Time::MIN));
    let local = local.duration_since(DateTime::MIN).as_nanos();
    Some(match pieces.to_numeric_offset() {
        Some(offset) => (
            Kind::Instant,
            local - i128::from(offset.seconds()) * 1_000_000_000,
        ),
        None => (Kind::LocalTime, local),
    })
}

/// `2024/05/03 09:00 UTC` and `2024-05-03 09:00 +0100` have only one reading too.
fn respelled(text: &str) -> String {
    let text = text
        .replace(" UTC", "Z")
        .replace(" +", "+")
        .replace(" -", "-");
    match text.find('/') {
        Some(4) => text.replacen('/', "-", 2),
        _ => text,
    }
}
