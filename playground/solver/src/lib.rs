//! The playground's way into the solver: a request in JSON, and a reply in JSON.
//!
//! `../src/protocol.ts` has the same types for the page.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use emso::editor::{Buffers, Figure, File, Point};
use emso::{Error, ErrorKind, LogOptions, Options, Source};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

const MEMORY: u64 = 1 << 30;
/// No example has this name, so that a log hides none.
const LOG: &str = "the log";

#[derive(Deserialize)]
struct Request {
    /// Which of the files is being edited.
    name: PathBuf,
    files: BTreeMap<PathBuf, String>,
    seconds: f64,
    task: Task,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Task {
    Errors,
    Check,
    Lint,
    Correspond { word: Option<String> },
    Grade { solution: PathBuf },
    Log(LogFlags),
    Complete { point: Point },
    Hover { point: Point },
}

#[derive(Deserialize)]
struct LogFlags {
    letter: Option<String>,
    data: Option<String>,
    order_by: Option<String>,
    no_header: bool,
    skip_unknown: bool,
    fresh_if_missing: bool,
}

#[wasm_bindgen]
extern "C" {
    /// A panic ends in a trap, which has no message. The worker defines this.
    #[wasm_bindgen(js_name = recordPanic)]
    fn record_panic(message: &str);
}

/// The reply is `{"ok": …}`, or the `verdict` and the `reason` of an error.
#[wasm_bindgen]
pub fn answer(request: &str, log: &[u8]) -> String {
    std::panic::set_hook(Box::new(|panic| record_panic(&panic.to_string())));
    let request = serde_json::from_str(request).map_err(internal);
    match request.and_then(|request| perform(request, log)) {
        Ok(reply) => format!("{{\"ok\":{reply}}}"),
        Err(error) => json!(error).to_string(),
    }
}

fn internal(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Internal, format!("internal error: {cause}"))
}

/// A long log has a long reply, which must not become a [`Value`] on the way.
fn text(reply: impl Serialize) -> Result<String, Error> {
    serde_json::to_string(&reply).map_err(internal)
}

fn perform(request: Request, log: &[u8]) -> Result<String, Error> {
    let mut buffers = Buffers::default();
    for (path, text) in &request.files {
        buffers.insert_text(path, text);
    }
    let timeout = Duration::try_from_secs_f64(request.seconds).map_err(internal)?;
    let options = Options::new().timeout(timeout).memory(MEMORY);
    let file = File::new(&request.name, &buffers);
    match request.task {
        Task::Errors => text(file.errors(&options)),
        Task::Check => text(check(&file, &options)?),
        Task::Lint => text(file.marks_of_lint(&emso::lint(file.source(), &options)?)),
        Task::Correspond { word } => text(file.correspondence(word, &options)?),
        Task::Grade { solution } => {
            let report = emso::equiv(
                file.source(),
                &Source::buffer(&solution, &buffers),
                &options,
            )?;
            text(json!({"report": report, "figure": Figure::of_comparison(&report)}))
        }
        Task::Log(flags) => {
            buffers.insert(Path::new(LOG), log);
            let log = Source::buffer(Path::new(LOG), &buffers);
            text(emso::eval(file.source(), &log, &flags.into(), &options)?)
        }
        Task::Complete { point } => text(file.completions(point)),
        Task::Hover { point } => text(file.hover(point)),
    }
}

fn check(file: &File, options: &Options) -> Result<Value, Error> {
    let check = emso::check(file.source(), options)?;
    Ok(json!({
        "report": check,
        "figure": file.figure_of_check(&check),
        "answers": file.answers(&check),
        "marks": file.marks_of_check(&check),
    }))
}

impl From<LogFlags> for LogOptions {
    fn from(flags: LogFlags) -> Self {
        let mut options = Self::default();
        (options.letter, options.data, options.order_by) =
            (flags.letter, flags.data, flags.order_by);
        options.no_header = flags.no_header;
        options.skip_unknown = flags.skip_unknown;
        options.fresh_if_missing = flags.fresh_if_missing;
        options.all_violations = true;
        options
    }
}
