//! What may be a name, and which name was meant.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub const RESERVED: [&str; 7] = ["forall", "exists", "true", "false", "and", "or", "not"];

pub fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

pub fn continues_name(character: char) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || !character.is_ascii() && is_combining_mark(character)
}

/// Whether a formula file can declare this as a letter or a set.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !RESERVED.contains(&text)
}

/// One spelling for `é`, whether it was saved as one character or as two.
pub fn normalize(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(name.nfc().collect())
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn near_miss<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance takes quadratic time.
    const LONGEST: usize = 100;
    if name.len() > LONGEST {
        return None;
    }
    let lowercase = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).min(3);
    candidates
        .into_iter()
        .filter(|&other| other != name && other.len().abs_diff(name.len()) <= 4 * tolerance)
        .map(|other| {
            (
                strsim::osa_distance(&lowercase, &other.to_lowercase()),
                other,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, other)| other)
}

/// Text in backquotes for a message, cut short if it is long and with nothing invisible in it.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut quoted = String::from("`");
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST {
            quoted.push('…');
            break;
        } else if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "`"
}
