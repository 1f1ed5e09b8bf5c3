//! The results as Markdown.

use std::fmt::{self, Display};
use std::time::Duration;

use crate::families::Verdict;
use crate::measure::Run;

/// emso loses a file on which it takes more than twice a peer's time, and this much more.
const GRACE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub enum Outcome {
    Solved(Run),
    Unsolved,
    NotApplicable,
}

#[derive(Clone)]
pub struct Row {
    pub name: String,
    pub verdict: Verdict,
    /// By solver, emso first.
    pub outcomes: Vec<Outcome>,
}

impl Outcome {
    pub fn run(self) -> Option<Run> {
        match self {
            Self::Solved(run) => Some(run),
            _ => None,
        }
    }

    fn charged(self, timeout: Duration) -> Duration {
        self.run().map_or(2 * timeout, |run| run.time)
    }
}

impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Solved(run) => {
                write!(
                    f,
                    "{:.0} ms, {} MiB",
                    run.time.as_secs_f64() * 1e3,
                    run.peak_bytes >> 20
                )
            }
            Self::Unsolved => write!(f, "no answer"),
            Self::NotApplicable => Ok(()),
        }
    }
}

pub fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let lines = [header.join(" | "), vec!["---"; header.len()].join(" | ")].into_iter();
    let lines = lines.chain(rows.map(|cells| cells.join(" | ")));
    String::from_iter(lines.map(|line| format!("| {line} |\n")))
}

pub fn markdown(
    solvers: &[&str],
    compared: &[Row],
    scaled: &[Vec<Row>],
    timeout: Duration,
) -> String {
    let files = compared.iter().map(|row| {
        let labels = [
            row.name.clone(),
            format!("{:?}", row.verdict).to_lowercase(),
        ];
        labels
            .into_iter()
            .chain(row.outcomes.iter().map(Outcome::to_string))
            .collect()
    });
    format!(
        "## Totals\n\n{}\n{}\n\n![Files solved against time](../pictures/cactus.svg)\n\n## Each file\n\n{}\n## Scaling\n\n{}",
        totals(solvers, compared, timeout),
        losses(solvers, compared, timeout),
        table(&[&["File", "Verdict"], solvers].concat(), files),
        scaling(scaled)
    )
}

fn totals(solvers: &[&str], compared: &[Row], timeout: Duration) -> String {
    let rows = solvers.iter().enumerate().map(|(solver, name)| {
        let applies = |row: &&Row| !matches!(row.outcomes[solver], Outcome::NotApplicable);
        let rows = || compared.iter().filter(applies);
        let [theirs, ours] = [solver, 0].map(|solver| {
            let times = rows().map(|row| row.outcomes[solver].charged(timeout));
            times.sum::<Duration>().as_secs_f64()
        });
        let solved = rows().filter_map(|row| row.outcomes[solver].run()).count();
        vec![
            name.to_string(),
            format!("{solved} of {}", rows().count()),
            format!("{theirs:.2} s"),
            format!("{ours:.2} s"),
            format!("{:.0}", theirs / ours),
        ]
    });
    table(
        &[
            "Solver",
            "Solved",
            "Total time",
            "emso on those files",
            "Ratio",
        ],
        rows,
    )
}

fn losses(solvers: &[&str], compared: &[Row], timeout: Duration) -> String {
    let slower = |by: &dyn Fn(Duration) -> Duration| {
        let lost = compared.iter().filter_map(|row| {
            let peers = row.outcomes.iter().zip(solvers).skip(1);
            let times = peers.filter_map(|(outcome, name)| Some((outcome.run()?.time, name)));
            let (time, name) = times.min()?;
            (row.outcomes[0].charged(timeout) > by(time)).then(|| format!("{} ({name})", row.name))
        });
        let lost = lost.collect::<Vec<_>>().join(", ");
        if lost.is_empty() {
            "none".to_owned()
        } else {
            lost
        }
    };
    format!(
        "Files on which a peer is faster: {}.\n\nOf those, emso takes more than twice as long, 10 ms aside: {}.",
        slower(&|time| time),
        slower(&|time| 2 * time + GRACE)
    )
}

fn scaling(scaled: &[Vec<Row>]) -> String {
    let rows = scaled.iter().flat_map(|family| {
        family.iter().enumerate().map(|(index, row)| {
            let before = index
                .checked_sub(1)
                .and_then(|i| family[i].outcomes[0].run());
            let growth = row.outcomes[0].run().zip(before).map(|(now, before)| {
                let memory = now.peak_bytes as f64 / before.peak_bytes as f64;
                format!("{:.1}, {memory:.1}", now.time.div_duration_f64(before.time))
            });
            vec![
                row.name.clone(),
                row.outcomes[0].to_string(),
                growth.unwrap_or_default(),
            ]
        })
    });
    table(&["File", "emso", "Growth in time, memory"], rows)
}
