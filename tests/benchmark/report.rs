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
}

impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Solved(run) => {
                write!(
                    f,
                    "{}, {} MiB",
                    milliseconds(run.time),
                    run.peak_bytes >> 20
                )
            }
            Self::Unsolved => write!(f, "no answer"),
            Self::NotApplicable => Ok(()),
        }
    }
}

pub fn milliseconds(time: Duration) -> String {
    let count = time.as_secs_f64() * 1e3;
    format!("{count:.*} ms", usize::from(count < 10.0))
}

pub fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let lines = [header.join(" | "), vec!["---"; header.len()].join(" | ")].into_iter();
    let lines = lines.chain(rows.map(|cells| cells.join(" | ")));
    String::from_iter(lines.map(|line| format!("| {line} |\n")))
}

pub fn markdown(solvers: &[&str], compared: &[Row], scaled: &[Vec<Row>]) -> String {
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
        totals(solvers, compared),
        losses(solvers, compared),
        table(&[&["File", "Verdict"], solvers].concat(), files),
        scaling(scaled)
    )
}

/// A file without an answer counts as unsolved, and never as a time.
fn totals(solvers: &[&str], compared: &[Row]) -> String {
    let rows = solvers.iter().enumerate().skip(1).map(|(peer, name)| {
        let applies = |row: &&Row| !matches!(row.outcomes[peer], Outcome::NotApplicable);
        let runs = compared.iter().filter(applies);
        let runs = Vec::from_iter(runs.map(|row| [0, peer].map(|one| row.outcomes[one].run())));
        let solved = |side: usize| runs.iter().filter_map(|pair| pair[side]).count();
        let both = runs.iter().filter_map(|&[ours, theirs]| ours.zip(theirs));
        let ratios = both.map(|(ours, theirs)| theirs.time.div_duration_f64(ours.time));
        let logarithms = Vec::from_iter(ratios.map(f64::ln));
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        let counts = [runs.len(), solved(0), solved(1), logarithms.len()];
        let mut cells = vec![name.to_string()];
        cells.extend(counts.map(|count| count.to_string()));
        cells.extend((!logarithms.is_empty()).then(|| format!("{:.1}", mean.exp())));
        cells
    });
    let header = [
        "Peer",
        "Files that it can read",
        "emso solves",
        "The peer solves",
        "Both solve",
        "On those, its time over ours (geometric mean)",
    ];
    table(&header, rows)
}

fn losses(solvers: &[&str], compared: &[Row]) -> String {
    let slower = |by: &dyn Fn(Duration) -> Duration| {
        let lost = compared.iter().filter_map(|row| {
            let peers = row.outcomes.iter().zip(solvers).skip(1);
            let times = peers.filter_map(|(outcome, name)| Some((outcome.run()?.time, name)));
            let (time, name) = times.min()?;
            let loses = row.outcomes[0]
                .run()
                .is_none_or(|ours| ours.time > by(time));
            loses.then(|| format!("{} ({name})", row.name))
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
