//! One run of one program, under limits on time and memory.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Result};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::families::Verdict;

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/benchmark/peers");
const MEMORY_LIMIT_KIB: u64 = 4 << 20;
/// Shorter runs are repeated, and the fastest counts.
const LONGEST_REPEATED: Duration = Duration::from_millis(500);
const REPETITIONS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub verdict: Verdict,
    pub time: Duration,
    pub peak_bytes: u64,
}

/// A command that prefers the peers which were installed for the benchmark.
pub fn command(program: &str) -> Command {
    let path = std::env::var("PATH").unwrap_or_default();
    let mut command = Command::new(program);
    command.env("PATH", format!("{PEERS}/.venv/bin:{path}"));
    command.current_dir(PEERS).stdin(Stdio::null());
    command
}

/// `None` if there was no verdict within the limits. Standard output goes to `output`.
pub fn measure(command: &[&str], output: &Path, timeout: Duration) -> Result<Option<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < REPETITIONS && runs.iter().all(|run| run.time < LONGEST_REPEATED) {
        match once(command, output, timeout)? {
            Some(run) => runs.push(run),
            None => break,
        }
    }
    Ok(runs.into_iter().min_by_key(|run| run.time))
}

fn once(command: &[&str], output: &Path, timeout: Duration) -> Result<Option<Run>> {
    let script = format!("ulimit -d {MEMORY_LIMIT_KIB}; exec \"$@\"");
    let mut shell = self::command("sh");
    shell.args(["-c", &script, "sh"]).args(command);
    shell.stdout(File::create(output)?).stderr(Stdio::null());
    let started = Instant::now();
    let mut child = shell.spawn()?;
    let usage = loop {
        if let Some(usage) = child.try_wait4()? {
            break usage;
        }
        if started.elapsed() > timeout {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        std::thread::sleep(started.elapsed() / 100);
    };
    let time = started.elapsed();
    Ok(verdict_in(output)?.map(|(verdict, own_time)| Run {
        verdict,
        time: own_time.unwrap_or(time),
        peak_bytes: usage.rusage.maxrss,
    }))
}

/// Reads what a solver printed. One in Python first says how long it took once it had been loaded.
fn verdict_in(output: &Path) -> Result<Option<(Verdict, Option<Duration>)>> {
    const LONGEST_READ: u64 = 1 << 22;
    let mut time = None;
    for line in BufReader::new(File::open(output)?.take(LONGEST_READ)).split(b'\n') {
        let line = line?;
        if let Some(seconds) = line.strip_prefix(b"seconds ") {
            let seconds = String::from_utf8_lossy(seconds).parse();
            time = seconds.ok().map(Duration::from_secs_f64);
        }
        if line == b"sat"
            || line == b"model"
            || line == b"Formula is valid"
            || line.starts_with(b"A satisfying example")
        {
            return Ok(Some((Verdict::Sat, time)));
        }
        if line == b"unsat" || line == b"not a model" || line == b"Formula is unsatisfiable" {
            return Ok(Some((Verdict::Unsat, time)));
        }
    }
    Ok(None)
}
