//! Flags that several commands share.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};

use emso::Options;

use crate::terminal::watched;

#[derive(Args, Clone, Copy, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Give up after so many seconds, for each file
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Give up on needing more memory than this, such as 500MiB
    #[arg(long, value_name = "SIZE", value_parser = bytes, default_value = "2GiB")]
    pub memory: u64,
}

#[derive(Args, Clone, Copy, Debug)]
#[command(next_help_heading = "Solver")]
pub struct SolverFlags {
    /// All engines side by side, SAT search by length, the complete procedure for formulas without order, or the one for order
    #[arg(long, value_enum, default_value_t)]
    pub engine: Engine,
    /// Look for no longer word; a lasso's prefix and loop count together
    #[arg(long, value_name = "N", value_parser = positive)]
    pub max_length: Option<NonZeroUsize>,
    /// How many engines may run at once [default: one per core]
    #[arg(long, value_name = "N", value_parser = positive)]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Engine {
    #[default]
    Auto,
    Bounded,
    Counting,
    Order,
}

impl Limits {
    /// Progress is shown under the label.
    pub fn options(&self, label: Option<&str>) -> Options {
        let options = Options::new().memory(self.memory);
        watched(
            self.timeout.into_iter().fold(options, Options::timeout),
            label,
        )
    }

    /// For a run that starts now.
    pub fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.timeout?)
    }
}

impl SolverFlags {
    pub fn apply(&self, options: Options) -> Options {
        let options = options.engine(match self.engine {
            Engine::Auto => emso::Engine::Auto,
            Engine::Bounded => emso::Engine::Bounded,
            Engine::Counting => emso::Engine::Counting,
            Engine::Order => emso::Engine::Order,
        });
        let options = self
            .max_length
            .map(usize::from)
            .into_iter()
            .fold(options, Options::max_length);
        self.threads
            .map(usize::from)
            .into_iter()
            .fold(options, Options::threads)
    }
}

pub fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("expected a whole number, 1 or more"))
}

/// The number at the start of the text, if it is positive, and the unit after it in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value: f64 = number.trim().parse().ok()?;
    (value > 0.0).then(|| (value, text[number.len()..].to_lowercase()))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    const EXPECTED: &str = "expected a number of seconds above 0, such as 10 or 0.5";
    let (value, unit) = quantity(text).ok_or(EXPECTED)?;
    let unit = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return Err(EXPECTED),
    };
    Ok(Duration::try_from_secs_f64(value * unit).unwrap_or(Duration::MAX))
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size above 0, such as 500MiB or 4G";
    let (value, unit) = quantity(text).ok_or(EXPECTED)?;
    let suffix = unit.trim_start_matches(['k', 'm', 'g', 't']);
    let prefix = &unit[..unit.len() - suffix.len()];
    let power = ["", "k", "m", "g", "t"].iter().position(|&p| p == prefix);
    let base: f64 = match suffix {
        "" | "ib" => 1024.0,
        "b" => 1000.0,
        _ => return Err(EXPECTED),
    };
    Ok((value * base.powi(power.ok_or(EXPECTED)? as i32)) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_sizes_and_times() {
        assert_eq!(bytes("2GiB"), Ok(2 << 30));
        assert_eq!(bytes("1.5 m"), Ok(3 << 19));
        assert_eq!(bytes("3kB"), Ok(3000));
        assert_eq!(bytes("4096"), Ok(4096));
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(seconds("2m"), Ok(Duration::from_secs(120)));
        assert_eq!(seconds("1e300"), Ok(Duration::MAX));
        for bad in ["", "0", "-1", "nan", "inf", "G", "1kk", "1 parsec", "1é"] {
            assert!(bytes(bad).is_err() && seconds(bad).is_err(), "{bad}");
        }
    }
}
