//! The colours of terminal output.

use std::fmt::{self, Display, Write};

use anstream::adapter::StripStr;
use anstyle::{Ansi256Color, AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// Colours that can be told apart on dark and on light backgrounds.
const CLASS_COLOURS: [u8; 10] = [33, 166, 35, 170, 136, 37, 161, 99, 64, 131];

/// The colour of the class with this number.
pub fn class(number: usize) -> Style {
    Ansi256Color(CLASS_COLOURS[number % CLASS_COLOURS.len()]).on_default()
}

pub fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// Writes styled text, and drops its styles unless `{:#}` asks for them.
pub fn write(out: &mut fmt::Formatter, text: impl Display) -> fmt::Result {
    struct Plain<'a, 'b>(&'a mut fmt::Formatter<'b>, StripStr);
    impl Write for Plain<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1
                .strip_next(text)
                .try_for_each(|piece| self.0.write_str(piece))
        }
    }
    match out.alternate() {
        true => write!(out, "{text}"),
        false => write!(Plain(out, StripStr::new()), "{text}"),
    }
}
