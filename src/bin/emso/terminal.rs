//! Ctrl-C, the line of progress, and the log.

use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use emso::{Activity, Options, printable};
use indicatif::{ProgressBar, ProgressStyle};
use log::{LevelFilter, Metadata, Record};

const QUIET_START: Duration = Duration::from_secs(1);
const KILLED_BY_INTERRUPT: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// It clears itself when it is dropped.
static LINE: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Whether the user has pressed Ctrl-C.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// The handler needs a thread, so a quick run on one file does without it.
pub fn catch_interrupts() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Without the handler Ctrl-C still ends the process, only without a report.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(KILLED_BY_INTERRUPT);
            }
        });
    });
}

/// Lets Ctrl-C cancel the call. With a label, a terminal shows its progress after a second.
pub fn watched(options: Options, label: Option<&str>) -> Options {
    let label = label
        .map(printable)
        .filter(|_| log::max_level() == LevelFilter::Off);
    options.watch(move |activity| {
        catch_interrupts();
        if let Some(label) = label
            .as_ref()
            .filter(|_| activity.elapsed >= QUIET_START && std::io::stderr().is_terminal())
        {
            show_progress(label, activity);
        }
        match is_interrupted() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    })
}

fn show_progress(label: &str, activity: &Activity) {
    let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
    let line = line.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{wide_msg}");
        ProgressBar::new_spinner().with_style(style.expect("the template is valid"))
    });
    let mut message = format!("{label}: {} s", activity.elapsed.as_secs());
    if !activity.phase.is_empty() {
        message += &format!(", {}", activity.phase);
    }
    if activity.searched_length > 0 {
        message += &format!(", searched to length {}", activity.searched_length);
    }
    if line.message() != message {
        line.set_message(message);
    }
}

pub fn clear_progress() {
    LINE.lock().unwrap_or_else(PoisonError::into_inner).take();
}

struct Log(Instant);

impl log::Log for Log {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("emso")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let _ = writeln!(
                std::io::stderr(),
                "[{:8.3} s] {}",
                self.0.elapsed().as_secs_f64(),
                record.args()
            );
        }
    }

    fn flush(&self) {}
}

/// For so many `-v`.
pub fn start_log(verbosity: u8) {
    if verbosity > 0 && log::set_logger(Box::leak(Box::new(Log(Instant::now())))).is_ok() {
        log::set_max_level(if verbosity == 1 {
            LevelFilter::Info
        } else {
            LevelFilter::Debug
        });
    }
}
