//! The binary as a process: limits, signals, pipes, colours and help.

use std::process::Stdio;

use crate::check::PROTOCOL;
use crate::order::NO_LASSO;
use crate::{Scratch, emso, formulas};

const ESCAPE: char = '\x1b';

#[test]
fn a_timeout_gives_unknown() {
    let run = emso(&["check", "--timeout", "0.2", "-e", NO_LASSO]);
    assert_eq!(run.exits(3).prints("unknown: ").stderr, "");
}

#[test]
fn a_timeout_holds_while_input_is_awaited() {
    let scratch = Scratch::new();
    let mut command = scratch.command();
    command.args(["check", "--json", "--timeout", "0.1", "-"]);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let _still_open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(answer["reason"], "timeout");
}

#[test]
fn passing_the_memory_limit_gives_unknown() {
    let run = emso(&["check", "--json", "--memory", "1MiB", "-e", NO_LASSO]);
    assert_eq!(run.exits(3).json()["reason"], "out of memory");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_prints_what_is_known_and_skips_the_other_files() {
    let scratch = Scratch::new();
    let mut command = scratch.command();
    command.args(["check", "--timeout", "60", "-", "-e", PROTOCOL]);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let _still_open = child.stdin.take();
    let catches_sigint = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:"));
        u64::from_str_radix(mask.unwrap().trim(), 16).unwrap() & 2 != 0
    };
    let mut polls = 0..6000;
    while !catches_sigint() && polls.next().is_some() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    let mut shell = std::process::Command::new("sh");
    let signal = shell.args(["-c", &format!("kill -INT {}", child.id())]);
    assert!(signal.status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(output.stdout, b"<stdin>: unknown: interrupted\n");
}

#[test]
fn a_closed_pipe_is_silent_and_keeps_the_exit_code() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let scratch = Scratch::new();
    let mut command = scratch.command();
    let output = command.args(["check", "-e", PROTOCOL]).stdout(writer);
    let output = output.output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    let full = std::fs::File::create("/dev/full").unwrap();
    let mut command = scratch.command();
    let output = command.args(["check", "-e", PROTOCOL]).stdout(full);
    assert_eq!(output.output().unwrap().status.code(), Some(2));
}

#[test]
fn colours_follow_the_flag_and_the_environment() {
    let is_coloured = |flags: &[&str], variables: &[&str]| {
        let scratch = Scratch::new();
        let mut command = scratch.command();
        command.args(["check", "-e", PROTOCOL]).args(flags);
        command.envs(variables.iter().map(|variable| (variable, "1")));
        command.output().unwrap().stdout.contains(&(ESCAPE as u8))
    };
    assert!(!is_coloured(&[], &[]));
    assert!(is_coloured(&["--color", "always"], &[]));
    assert!(is_coloured(&[], &["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[], &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!is_coloured(&["--json", "--color", "always"], &[]));
}

#[cfg(unix)]
#[test]
fn control_characters_from_the_input_are_escaped() {
    let scratch = Scratch::new();
    let name = "\x1b[2J.emso";
    scratch.write(name, "exists x. false; # \x1b[2J\n");
    let run = scratch.emso(&["check", "--color", "always", name, name, "no\x1b[2J"]);
    let shown = format!("{}{}", run.exits(2).stdout, run.stderr);
    assert!(!shown.contains("\x1b[2J"), "{shown:?}");
}

/// The subcommands that `--help` lists.
fn commands() -> Vec<String> {
    let help = emso(&["--help"]).stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries = lines.take_while(|line| !line.is_empty());
    let names = entries.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names = names.filter(|name| !["", "help"].contains(name));
    names.map(str::to_owned).collect()
}

#[test]
fn every_command_has_examples_and_every_flag_is_documented() {
    let pages = walkdir::WalkDir::new(formulas().with_file_name("docs")).into_iter();
    let pages = pages.filter_map(|page| std::fs::read_to_string(page.unwrap().path()).ok());
    let manual: String = pages.collect();
    assert!(commands().len() >= 3);
    for command in commands() {
        let help = emso(&[&command, "--help"]);
        help.exits(0).prints("Example");
        assert!(manual.contains(&format!("emso {command}")), "{command}");
        let words = help.stdout.split([' ', '\n', ',', '.', ';', ':', '`', ')']);
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(flag), "emso {command} {flag}");
        }
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        emso(&["completions", shell]).exits(0).prints("max-length");
    }
}
