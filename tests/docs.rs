//! Runs the examples in README.md and docs/, each page in a scratch folder with a copy of formulas/.
//!
//! - A block opened with a language and a file name, such as `emso name.emso`, writes that file.
//! - In a `console` block, each line `$ emso …` is run, and may end in `> file`. The lines after it
//!   must equal standard output, then standard error, then `[exit N]` unless N is 0.
//! - A line `…` matches any lines, and `…` inside a line any text.
//!
//! `EMSO_PAGE=name` runs only the pages whose path contains the name. `EMSO_BLESS=1` replaces the
//! expected output where it doesn't match.

mod common;

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use common::{Scratch, formulas};
use walkdir::WalkDir;

const ANYTHING: &str = "…";

fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.flatten().map(|entry| entry.into_path());
    paths.filter(|path| path.is_file())
}

/// Windows writes paths with `\`, which JSON doubles.
fn with_slashes(line: &str, separator: char) -> String {
    match separator {
        '\\' => line.replace(r"\\", "/").replace('\\', "/"),
        _ => line.to_owned(),
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((head, tail)) = pattern.split_once(ANYTHING) else {
        return pattern == line;
    };
    line.strip_prefix(head).is_some_and(|rest| {
        let mut cuts = (0..=rest.len()).filter_map(|cut| rest.get(cut..));
        cuts.any(|rest| line_matches(tail, rest))
    })
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([], _) => lines.is_empty(),
        ([ANYTHING, rest @ ..], _) => (0..=lines.len()).any(|cut| lines_match(rest, &lines[cut..])),
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            let [pattern, line] =
                [pattern, line].map(|l| with_slashes(l.trim_end(), MAIN_SEPARATOR));
            line_matches(&pattern, &line) && lines_match(patterns, lines)
        }
        (_, []) => false,
    }
}

/// What a terminal would show for the command, and its exit code.
fn transcript(scratch: &Scratch, command: &str) -> (String, i32) {
    let words = shlex::split(command).unwrap_or_else(|| panic!("bad quoting in `{command}`"));
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (arguments, redirection) = match words[..] {
        ["emso", ref arguments @ .., ">", file] => (arguments, Some(file)),
        ["emso", ref arguments @ ..] => (arguments, None),
        _ => panic!("a console block runs only emso, not `{command}`"),
    };
    let mut run = scratch.emso(arguments);
    if let Some(file) = redirection {
        scratch.write(file, std::mem::take(&mut run.stdout));
    }
    (run.stdout + &run.stderr, run.code)
}

struct Page {
    scratch: Scratch,
    /// The page, with the real output in place of each expectation that it breaks.
    corrected: String,
    failures: Vec<String>,
}

impl Page {
    fn run(text: &str) -> Self {
        let mut page = Self {
            scratch: Scratch::new(),
            corrected: String::new(),
            failures: Vec::new(),
        };
        for path in files_under(&formulas()) {
            let name = Path::new("formulas").join(path.strip_prefix(formulas()).unwrap());
            page.scratch.write(name, std::fs::read(&path).unwrap());
        }
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            page.keep(&[line]);
            if let Some(opening) = line.strip_prefix("```") {
                let body: Vec<&str> = lines.by_ref().take_while(|&line| line != "```").collect();
                page.block(opening, &body);
                page.keep(&["```"]);
            }
        }
        page
    }

    fn keep(&mut self, lines: &[&str]) {
        self.corrected.extend(lines.iter().flat_map(|&l| [l, "\n"]));
    }

    fn block(&mut self, opening: &str, body: &[&str]) {
        if opening == "console" {
            for example in body.chunk_by(|_, next| !next.starts_with("$ ")) {
                self.example(example[0], &example[1..]);
            }
            return;
        }
        if let Some((_language, name)) = opening.split_once(' ') {
            self.scratch.write(name.trim(), body.join("\n") + "\n");
        }
        self.keep(body);
    }

    fn example(&mut self, prompt: &str, expected: &[&str]) {
        let command = prompt.strip_prefix("$ ").expect("a command comes first");
        let (shown, code) = transcript(&self.scratch, command);
        let exit = format!("[exit {code}]");
        let mut actual: Vec<&str> = shown.trim_end().lines().map(str::trim_end).collect();
        actual.extend((code != 0).then_some(exit.as_str()));
        let length = expected.iter().rposition(|line| !line.is_empty());
        let (expected, gap) = expected.split_at(length.map_or(0, |last| last + 1));
        self.keep(&[prompt]);
        // A final `…` must not hide a failing exit code.
        if lines_match(expected, &actual) && (code == 0 || expected.last() == actual.last()) {
            self.keep(expected);
        } else {
            self.keep(&actual);
            let (expected, actual) = (expected.join("\n"), actual.join("\n"));
            let failure = format!("{prompt}\n--- expected\n{expected}\n--- actual\n{actual}\n");
            self.failures.push(failure);
        }
        self.keep(gap);
    }
}

#[test]
fn the_examples_print_what_the_pages_say() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let wanted = std::env::var("EMSO_PAGE").unwrap_or_default();
    let mut failures = String::new();
    for path in files_under(&root.join("docs")).chain([root.join("README.md")]) {
        let name = path.strip_prefix(root).unwrap().display().to_string();
        if !name.ends_with(".md") || !name.contains(&wanted) {
            continue;
        }
        let page = Page::run(&std::fs::read_to_string(&path).unwrap());
        if !page.failures.is_empty() && std::env::var_os("EMSO_BLESS").is_some() {
            std::fs::write(&path, page.corrected).unwrap();
        } else {
            failures.extend(page.failures.iter().map(|text| format!("\n{name}: {text}")));
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_wrong_example_fails() {
    let failures = |body: &str| {
        Page::run(&format!("```console\n{body}\n```"))
            .failures
            .len()
    };
    assert_eq!(failures("$ emso --version\nemso …"), 0);
    assert_eq!(failures("$ emso --version\nmona …"), 1);
    assert_eq!(failures("$ emso --version"), 1);
    assert_eq!(failures("$ emso --version > file"), 0);
    assert_eq!(failures("$ emso nonsense\n…\n[exit 2]"), 0);
    assert_eq!(failures("$ emso nonsense\n…"), 1);
}

#[test]
fn paths_are_compared_with_slashes() {
    let printed = r#"specs\a.emso {"file":"specs\\a.emso"}"#;
    assert_eq!(
        with_slashes(printed, '\\'),
        r#"specs/a.emso {"file":"specs/a.emso"}"#
    );
    assert_eq!(with_slashes(printed, '/'), printed);
}

#[test]
fn every_link_leads_to_a_file() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = files_under(&root.join("docs")).chain([root.join("README.md")]);
    for page in pages.filter(|path| path.extension().is_some_and(|kind| kind == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1);
        for target in targets.filter_map(|rest| rest.split([')', '#']).next()) {
            let exists = target.contains("://") || page.with_file_name(target).exists();
            assert!(target.is_empty() || exists, "{}: {target}", page.display());
        }
    }
}
