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

/// Whether a formula file can write this name without quotes.
fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !RESERVED.contains(&text)
}

pub const ESCAPES: &str = r#"inside quotes, write `\"` for a quote and `\\` for a backslash"#;

/// The name as a formula file or a word has it: in quotes if it needs them.
pub fn spelled(name: &str) -> Cow<'_, str> {
    match is_name(name) {
        true => Cow::Borrowed(name),
        false => Cow::Owned(in_quotes(name)),
    }
}

/// A JSON string with nothing in it that could steer a terminal, end a line or break XML.
pub fn in_quotes(text: &str) -> String {
    let mut quoted = String::new();
    for character in serde_json::Value::from(text).to_string().chars() {
        let is_odd = matches!(character, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
        match character.is_control() || is_odd {
            true => quoted += &format!("\\u{:04x}", character as u32),
            false => quoted.push(character),
        }
    }
    quoted
}

/// The name that a token stands for. `None` for quotes with nothing or a bad escape in them.
pub fn unquoted(token: &str) -> Option<Cow<'_, str>> {
    if !token.starts_with('"') {
        return Some(normalize(token));
    }
    let name: String = serde_json::from_str(&token.replace('\t', "\\t")).ok()?;
    (!name.is_empty()).then(|| Cow::Owned(normalize(&name).into_owned()))
}

/// What is wrong with text that starts with a quote and is no name: a message and advice.
pub fn misquoted(token: &str) -> (&'static str, &'static str) {
    match token {
        "\"\"" => ("a name cannot be empty", "write it between the quotes"),
        "\"" => ("the quote is not closed", "close it on the same line"),
        _ => ("the quoted name has a bad escape", ESCAPES),
    }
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

pub const MOST_LISTED: usize = 12;

/// The first few names in backquotes, as a phrase.
pub fn listed_briefly<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let mut shown = Vec::from_iter(names.by_ref().take(MOST_LISTED).map(quote));
    shown.extend(names.next().map(|_| "more".to_owned()));
    crate::base::wording::listed(shown, "and")
}
