//! Results in the JUnit XML that CI services display.

use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

use super::{Outcome, Status, Tally};
use crate::present::report::markup;

pub fn junit(outcomes: &[Outcome], elapsed: Duration) -> String {
    let tally = Tally(outcomes);
    let totals = format!(
        r#"name="emso" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
        outcomes.len(),
        tally.count(&[Status::Failed, Status::Unknown]),
        tally.count(&[Status::Error, Status::Bug]),
        tally.count(&[Status::Skipped]),
        elapsed.as_secs_f64()
    );
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    let _ = writeln!(xml, "<testsuites {totals}>\n  <testsuite {totals}>");
    for outcome in outcomes {
        let _ = writeln!(xml, "    {}", test_case(outcome));
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

fn test_case(outcome: &Outcome) -> String {
    let folder = Path::new(&outcome.file).parent().and_then(Path::to_str);
    let folder = markup(folder.filter(|folder| !folder.is_empty()).unwrap_or("."));
    let (file, seconds) = (markup(&outcome.file), outcome.elapsed.as_secs_f64());
    let name = markup(&outcome.title());
    let opening = format!(
        r#"<testcase name="{name}" classname="{folder}" file="{file}" time="{seconds:.3}""#
    );
    let element = match outcome.status {
        Status::Passed | Status::Blessed => return opening + "/>",
        Status::Skipped => "skipped",
        Status::Failed | Status::Unknown => "failure",
        Status::Error | Status::Bug => "error",
    };
    let message = markup(&outcome.message);
    let details = markup(&anstream::adapter::strip_str(&outcome.details).to_string());
    format!(r#"{opening}><{element} message="{message}">{details}</{element}></testcase>"#)
}
