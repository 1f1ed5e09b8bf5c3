//! Tests through the binary, with a module per topic.

#[path = "../common/mod.rs"]
mod common;

mod assertions;
mod automata;
mod check;
mod eval;
mod explain;
mod exports;
mod language;
mod library;
mod logs;
mod order;
mod outputs;
mod process;
mod questions;
mod rules;
mod suite;
mod translate;
mod tutorial;
mod verify;

use common::{Run, Scratch, formulas};
use serde_json::Value;

/// Runs the binary in an empty folder.
fn emso(arguments: &[&str]) -> Run {
    Scratch::new().emso(arguments)
}

impl Scratch {
    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

impl Run {
    #[track_caller]
    fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output contains the text.
    #[track_caller]
    fn prints(&self, text: &str) -> &Self {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert!(stdout.contains(text), "no {text:?} in:\n{stdout}{stderr}");
        self
    }

    /// Asserts that standard error contains the text.
    #[track_caller]
    fn complains(&self, text: &str) -> &Self {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert!(stderr.contains(text), "no {text:?} in:\n{stderr}{stdout}");
        self
    }

    /// The object on each line of standard output.
    #[track_caller]
    fn json_lines(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).expect(line);
        self.stdout.lines().map(parse).collect()
    }

    /// The one object on standard output.
    #[track_caller]
    fn json(&self) -> Value {
        let mut lines = self.json_lines();
        assert_eq!(lines.len(), 1, "{self:?}");
        lines.remove(0)
    }
}
