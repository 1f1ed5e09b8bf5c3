//! Ten Declare rules on a log: `emso eval` beside Declare4Py, and beside merely reading the file.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::Fallible;
use crate::families::Verdict;
use crate::logs::{LETTERS, write_csv};
use crate::measure::measure;
use crate::report::{Outcome, milliseconds, table};
use crate::solvers::{EMSO, has_module};

const SIZES: [usize; 3] = [100_000, 1_000_000, 10_000_000];
const TIMEOUT: Duration = Duration::from_secs(60);
/// Reading and emso each get so many runs, and the fastest counts.
const RUNS: usize = 3;

/// As Declare4Py names them.
const RULES: [(&str, &str); 10] = [
    ("Responded Existence", "write, read"),
    ("Response", "open, close"),
    ("Response", "read, write"),
    ("Precedence", "open, read"),
    ("Precedence", "open, write"),
    ("Alternate Response", "open, close"),
    ("Alternate Precedence", "open, close"),
    ("Chain Response", "read, write"),
    ("Chain Response", "open, read"),
    ("Chain Precedence", "write, close"),
];

fn time_to_read(log: &Path) -> Fallible<Duration> {
    let mut best = Duration::MAX;
    for _ in 0..RUNS {
        let started = Instant::now();
        let (mut reader, mut record) = (csv::Reader::from_path(log)?, csv::StringRecord::new());
        while reader.read_record(&mut record)? {}
        best = best.min(started.elapsed());
    }
    Ok(best)
}

/// The section of the results, if its name contains the filter.
pub fn markdown(filter: &str) -> Fallible<String> {
    if !"log ten rules".contains(filter) {
        return Ok(String::new());
    }
    let folder = tempfile::tempdir()?;
    let [ours, theirs, log, output] = ["rules.emso", "rules.decl", "log.csv", "output"]
        .map(|name| folder.path().join(name).display().to_string());
    let rules = RULES
        .map(|(name, letters)| format!("{}({letters});\n", name.to_lowercase().replace(' ', "_")));
    let alphabet = format!("alphabet {};\n", LETTERS.join(", "));
    std::fs::write(&ours, alphabet + &rules.concat())?;
    let rules = RULES.map(|(name, letters)| format!("{name}[{letters}] | | |\n"));
    std::fs::write(&theirs, rules.concat())?;
    let check = |command: &[&str]| -> Fallible<Outcome> {
        match measure(command, output.as_ref(), TIMEOUT)? {
            Some(run) if run.verdict != Verdict::Sat => {
                Err(format!("{command:?} gave the wrong verdict").into())
            }
            run => Ok(run.map_or(Outcome::Unsolved, Outcome::Solved)),
        }
    };
    let mut rows = Vec::new();
    for events in SIZES {
        write_csv(log.as_ref(), events)?;
        let reading = time_to_read(log.as_ref())?;
        let runs = (0..RUNS).map(|_| check(&[EMSO, "eval", &ours, "--word-file", &log]));
        let runs = runs
            .collect::<Fallible<Vec<_>>>()?
            .into_iter()
            .filter_map(Outcome::run);
        let emso = runs
            .min_by_key(|run| run.time)
            .map_or(Outcome::Unsolved, Outcome::Solved);
        let peer = match events == SIZES[0] && has_module("Declare4Py") {
            true => check(&["python3", "declare.py", &theirs, &log])?,
            false => Outcome::NotApplicable,
        };
        let [own_time, peer_time] = [emso, peer].map(|outcome| Some(outcome.run()?.time));
        let ratio = |times: Option<(Duration, Duration)>| {
            times.map_or(String::new(), |(a, b)| {
                format!("{:.1}", a.div_duration_f64(b))
            })
        };
        rows.push(vec![
            events.to_string(),
            emso.to_string(),
            milliseconds(reading),
            ratio(own_time.zip(Some(reading))),
            peer.to_string(),
            ratio(peer_time.zip(own_time)),
        ]);
    }
    let header = [
        "Events",
        "emso",
        "Reading with `csv`",
        "emso over reading",
        "Declare4Py",
        "Declare4Py over emso",
    ];
    Ok(format!(
        "\n## Ten rules\n\n{}",
        table(&header, rows.into_iter())
    ))
}
