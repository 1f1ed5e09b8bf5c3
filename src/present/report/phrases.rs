//! Pieces of sentences.

use std::fmt::Display;

pub use crate::base::wording::counted;

/// "1, 2 and 3"; with more than `most` items, "1, 2 and 7 more".
pub fn listed<T: Display>(items: &[T], most: usize) -> String {
    let mut shown: Vec<String> = items.iter().take(most).map(T::to_string).collect();
    if items.len() > most {
        shown.push(format!("{} more", items.len() - most));
    }
    crate::base::wording::listed(shown, "and")
}

/// The text with its control characters escaped, so that it can't act on a terminal.
pub fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped
}

/// Safe in an element and in a quoted attribute, of XML and of HTML.
pub fn markup(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\n' | '\t' => safe.push(character),
            // XML has no way to write these.
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
                safe.push('\u{fffd}')
            }
            _ => safe.push(character),
        }
    }
    safe
}
