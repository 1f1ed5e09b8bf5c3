//! `emso eval` on long logs, for each kind of rule, automaton, format and output.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use flate2::write::GzEncoder;

use crate::Fallible;
use crate::families::Verdict;
use crate::measure::measure;
use crate::report::{Outcome, table};

const SIZES: [usize; 2] = [100_000, 1_000_000];
/// So many sessions run side by side.
const BATCH: usize = 50;
pub const LETTERS: [&str; 4] = ["open", "read", "write", "close"];
const CLOSED: &str = "forall x. open(x) -> exists y. x < y & x ~ y & close(y);";

struct Case {
    name: &'static str,
    /// A file, but for its alphabet.
    rules: &'static str,
    log: &'static str,
    flags: &'static [&'static str],
    verdict: Verdict,
}

const fn holds(name: &'static str, rules: &'static str) -> Case {
    Case {
        name,
        rules,
        log: "log.csv",
        flags: &[],
        verdict: Verdict::Sat,
    }
}

const DATA_AUTOMATON: &str = "automaton data; states q; initial q; accepting q;
    q -> q: open, read, write, close;
    class { states idle, busy; initial idle; accepting idle;
        idle -> busy: open; busy -> busy: read, write; busy -> idle: close; }";

const CASES: [Case; 19] = [
    holds(
        "keys",
        "key(open); foreign_key(read, open); inclusion(open, close);",
    ),
    holds(
        "neighbours",
        "forall x. read(x) -> x !~ x+1 & (read(x+1) | write(x+1));",
    ),
    holds("order", CLOSED),
    holds(
        "order of pairs",
        "forall x, y. close(x) & x < y & x ~ y -> false;",
    ),
    holds(
        "other ids",
        "forall x. read(x) -> exists y. far(x, y) & x !~ y & open(y);",
    ),
    holds(
        "class successor",
        "forall x, y. class_next(x, y) & read(x) -> write(y);
        forall x. (class_first(x) -> open(x)) & (class_last(x) -> close(x));",
    ),
    holds(
        "determined sets",
        "sets Done; forall x. close(x) <-> Done(x);
        forall x. open(x) -> exists y. x < y & x ~ y & Done(y);",
    ),
    holds(
        "guessed sets with order",
        "sets Done; forall x. Done(x) -> close(x) | write(x); key(Done);
        forall x. open(x) -> exists y. x < y & x ~ y & Done(y);",
    ),
    holds(
        "guessed sets with neighbours",
        "sets Odd; starts_with(Odd);
        forall x, y. y = x+1 -> (Odd(x) <-> !Odd(y)); forall x. last(x) -> !Odd(x);",
    ),
    holds(
        "guessed sets with both",
        "sets Done; forall x. Done(x) -> close(x) | write(x);
        forall x. Done(x) -> !Done(x+1) | close(x);
        forall x. open(x) -> exists y. x < y & x ~ y & Done(y);",
    ),
    holds(
        "weak automaton",
        "automaton weak; outputs start, end, other; states q; initial q; accepting q;
        q -> q: open / start, read / other, write / other, write / end, close / end, close / other;
        key start; key end; inclusion start in end;",
    ),
    holds("data automaton", DATA_AUTOMATON),
    holds(
        "register automaton",
        "automaton register; registers r; states before, during, after;
        initial before; accepting after;
        before -> before: open, read, write, close; before -> during: open store r;
        during -> during: open !~ r, read, write, close !~ r; during -> after: close ~ r;
        after -> after: open !~ r, read, write, close;",
    ),
    Case {
        log: "log.jsonl",
        ..holds("JSON Lines", CLOSED)
    },
    Case {
        log: "log.csv.gz",
        ..holds("gzip", CLOSED)
    },
    Case {
        flags: &["--order-by", "time"],
        ..holds("--order-by", CLOSED)
    },
    Case {
        flags: &["--full"],
        ..holds("--full", DATA_AUTOMATON)
    },
    Case {
        flags: &["--all"],
        verdict: Verdict::Unsat,
        ..holds("--all", "forall x. exists y. x < y & x ~ y & open(y);")
    },
    Case {
        verdict: Verdict::Unsat,
        ..holds(
            "no choice of sets",
            "sets Done; forall x. Done(x) -> close(x) & !last(x);
        forall x. open(x) -> exists y. x < y & x ~ y & Done(y);",
        )
    },
];

/// The time, letter and id of each event. In each batch, all sessions open, then all read, write and
/// close. Times are a little out of order.
fn events(count: usize) -> impl Iterator<Item = (usize, &'static str, usize)> {
    (0..count).map(|index| {
        let id = index / (BATCH * LETTERS.len()) * BATCH + index % BATCH;
        (index ^ 1, LETTERS[index / BATCH % LETTERS.len()], id)
    })
}

pub fn write_csv(path: &Path, count: usize) -> Fallible<()> {
    let mut csv = BufWriter::new(File::create(path)?);
    writeln!(csv, "time,event,id")?;
    for (time, event, id) in events(count) {
        writeln!(csv, "{time},{event},session-{id}")?;
    }
    Ok(csv.flush()?)
}

fn write_logs(folder: &Path, count: usize) -> Fallible<()> {
    write_csv(&folder.join("log.csv"), count)?;
    let create = |name| File::create(folder.join(name)).map(BufWriter::new);
    let mut json = create("log.jsonl")?;
    for (time, event, id) in events(count) {
        writeln!(
            json,
            r#"{{"time":{time},"event":"{event}","id":"session-{id}"}}"#
        )?;
    }
    json.flush()?;
    let mut packed = GzEncoder::new(create("log.csv.gz")?, Default::default());
    std::io::copy(&mut File::open(folder.join("log.csv"))?, &mut packed)?;
    Ok(packed.finish()?.flush()?)
}

/// The section of the results, for the cases whose name after `log ` contains the filter.
pub fn markdown(filter: &str, timeout: Duration) -> Fallible<String> {
    let is_chosen = |case: &&Case| format!("log {}", case.name).contains(filter);
    let mut rows = Vec::from_iter(
        CASES
            .iter()
            .filter(is_chosen)
            .map(|case| (case, Vec::new())),
    );
    if rows.is_empty() {
        return Ok(String::new());
    }
    let folder = tempfile::tempdir()?;
    for events in SIZES {
        write_logs(folder.path(), events)?;
        for (case, runs) in &mut rows {
            let [rules, log] =
                ["rules", case.log].map(|name| folder.path().join(name).display().to_string());
            std::fs::write(
                &rules,
                format!("{}\nalphabet {};", case.rules, LETTERS.join(", ")),
            )?;
            let command = [
                env!("CARGO_BIN_EXE_emso"),
                "eval",
                &rules,
                "--word-file",
                &log,
            ];
            let run = measure(
                &[&command, case.flags].concat(),
                &folder.path().join("output"),
                timeout,
            )?;
            if run.is_some_and(|run| run.verdict != case.verdict) {
                return Err(
                    format!("emso gave the wrong verdict on the log for {}", case.name).into(),
                );
            }
            let outcome = run.map_or(Outcome::Unsolved, Outcome::Solved);
            eprintln!("log {}, {events} events: {outcome}", case.name);
            runs.push(outcome);
        }
    }
    let rows = rows.iter().map(|(case, runs)| {
        let growth = runs[0].run().zip(runs[1].run()).map(|(short, long)| {
            let memory = long.peak_bytes as f64 / short.peak_bytes as f64;
            format!("{:.1}, {memory:.1}", long.time.div_duration_f64(short.time))
        });
        vec![
            case.name.to_owned(),
            runs[0].to_string(),
            runs[1].to_string(),
            growth.unwrap_or_default(),
        ]
    });
    let header = [
        "Case",
        "100,000 events",
        "1,000,000 events",
        "Growth in time, memory",
    ];
    Ok(format!("\n## Logs\n\n{}", table(&header, rows)))
}
