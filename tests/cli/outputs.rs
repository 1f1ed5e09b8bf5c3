//! What the commands write, and where.

use crate::{Scratch, emso};

const RULES: &str = "alphabet a, b;\nexists x. a(x);";

#[test]
fn no_output_replaces_a_formula_an_automaton_or_an_input() {
    let automaton = "automaton weak; alphabet a; states q; initial q; accepting q;";
    let files = [
        ("a.emso", RULES),
        ("a.wda", automaton),
        ("rules.txt", RULES),
        ("included", "# empty"),
    ];
    let scratch = Scratch::new();
    scratch.write("b.emso", "include \"included\"; true;");
    files
        .iter()
        .for_each(|(name, text)| _ = scratch.write(name, text));
    for (name, text) in files {
        for [command, flag] in [
            ["check", "--certificate"],
            ["explain", "--html"],
            ["test", "--junit"],
        ] {
            scratch.emso(&[command, flag, name, "b.emso"]).exits(2);
            assert_eq!(scratch.read(name), text, "{command}");
        }
    }
    for _ in 0..2 {
        scratch
            .emso(&["check", "--certificate", "proof", "a.emso"])
            .exits(0);
        scratch
            .emso(&["explain", "--html", "page", "a.emso"])
            .exits(0);
    }
}

#[test]
fn a_core_across_files_keeps_its_lines_in_any_script() {
    let scratch = Scratch::new();
    scratch.write("base.emso", RULES);
    scratch.write(
        "main.emso",
        "include \"base.emso\";\n∀x ∃y x ∼ y;\n∀x ¬a(x);",
    );
    let run = scratch.emso(&["check", "main.emso"]);
    run.exits(0)
        .prints("3 │ ∀x ¬a(x);")
        .prints("2 │ exists x. a(x);");
}

#[test]
fn a_reason_follows_from_the_statements_shown() {
    let file = "alphabet a, b, c; sets P; forall x. first(x) | last(x) -> P(x);
        forall x, y. y = x+1 -> (P(x) <-> !P(y)); starts_with(b); ends_with(c);
        forall x, y. y = x+1 & b(x) -> a(y); forall x, y. y = x+1 & a(x) -> c(y);
        forall x, y. y = x+1 & c(x) -> b(y); key(P); inclusion(P, a);";
    let answer = emso(&["check", "--core", "--json", "--threads", "1", "-e", file]).json();
    let core = answer["core"]
        .as_array()
        .unwrap()
        .iter()
        .map(|s| s["text"].as_str().unwrap());
    let core = Vec::from_iter(core).join("; ");
    assert_eq!(answer["verdict"], "unsat");
    // The ratio that all the statements force does not follow from these.
    assert!(
        core.contains("a(x) -> c(y)") && !core.contains("c(x) -> b(y)"),
        "{core}"
    );
    let [many, few] = ["`b` or `c` positions in `P`", "`a` positions outside `P`"];
    let why = format!(
        "The structure forces more {many} than {few}, and the keys force no more {many} than {few}."
    );
    assert_eq!(answer["why"][0], why);
}

#[test]
fn a_reason_that_says_nothing_is_left_out() {
    let file = "alphabet a, b; some(a); inclusion(a, b); disjoint(a, b);";
    let run = emso(&["check", "--engine", "counting", "-e", file]);
    assert!(!run.prints("unsat").stdout.contains("Why"), "{run:?}");
}

#[test]
fn endless_models_are_printed_until_a_limit_or_a_closed_pipe() {
    let arguments = ["check", "--models", "100000000", "-e", RULES];
    let answer = emso(&[&arguments[..], &["--json", "--timeout", "0.5"]].concat()).json();
    assert_ne!(answer["all_models"], true);

    let scratch = Scratch::new();
    let mut command = scratch.command();
    let mut child = command
        .args(arguments)
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap()));
    assert!(lines.any(|line| line.unwrap().starts_with("Model 50 has")));
    drop(lines);
    assert!(child.wait().unwrap().success());
}

#[test]
fn sets_are_exported_apart_from_the_symbols_of_cvc5() {
    let file = "sets member, union, Late; exists x. member(x) & union(x) & Late(x);";
    let run = emso(&["translate", "--to", "smtlib", "-e", file]);
    run.exits(0)
        .prints("set.%6Dember")
        .prints("set.%75nion")
        .prints("set.Late");
}

#[test]
fn a_property_takes_the_alphabet_of_the_rules() {
    let scratch = Scratch::new();
    scratch
        .write("rules.emso", RULES)
        .write("endless.emso", format!("words infinite; {RULES}"));
    for rules in ["rules.emso", "endless.emso"] {
        scratch
            .emso(&["implies", rules, "-e", "exists x. !b(x)"])
            .exits(0);
        scratch.emso(&["implies", rules, "-e", "some(b);"]).exits(1);
        scratch
            .emso(&["equiv", "-e", "some(a); # note", rules])
            .exits(0);
        scratch
            .emso(&["implies", rules, "-e", "some(c);"])
            .exits(2)
            .complains("`c`");
    }
}

#[test]
fn quoted_names_are_names_everywhere() {
    let file = r#"alphabet "check ticket", open; exists x. "check ticket"(x) & "open"(x+1);"#;
    let printed = emso(&["check", "-e", file]).stdout;
    assert!(printed.contains(r#"word: "check ticket":"#), "{printed}");
    Scratch::new()
        .emso_with_input(&["eval", "-e", file, "--word-file", "-"], printed)
        .exits(0);
    for form in ["snf", "formula", "wda"] {
        let translated = emso(&["translate", "--to", form, "-e", file])
            .exits(0)
            .stdout
            .clone();
        emso(&[
            "eval",
            "-e",
            &translated,
            "--word",
            r#""check ticket":1 "open":2"#,
        ])
        .exits(0);
        emso(&[
            "eval",
            "-e",
            &translated,
            "--word",
            r#"open:1 "check ticket":2"#,
        ])
        .exits(1);
    }
}

#[test]
fn deep_nesting_is_refused_before_what_follows_is_parsed() {
    let run = emso(&["check", "-e", &format!("{} ) (", "!".repeat(20_000))]);
    run.exits(2).complains("10000");
}

#[test]
fn the_colour_flag_reaches_help_and_usage_errors() {
    for last in ["--help", "--nonsense"] {
        for (flag, variable, is_coloured) in [
            ("never", "CLICOLOR_FORCE", false),
            ("always", "NO_COLOR", true),
        ] {
            let scratch = Scratch::new();
            let mut command = scratch.command();
            let output = command
                .env(variable, "1")
                .args(["check", "--color", flag, last])
                .output()
                .unwrap();
            assert_eq!(
                [output.stdout, output.stderr].concat().contains(&0x1b),
                is_coloured
            );
        }
    }
}

#[test]
fn verify_prints_unknown_as_a_result() {
    let scratch = Scratch::new();
    scratch
        .emso(&["check", "--certificate", "proof", "-e", RULES])
        .exits(0);
    let mut command = scratch.command();
    command.args(["verify", "--timeout", "0.1", "-", "proof"]);
    let piped = command
        .stdin(std::process::Stdio::piped())
        .stdout(std::process::Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let _still_open = child.stdin.take();
    assert_eq!(
        child.wait_with_output().unwrap().stdout,
        b"unknown: timeout\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_refused_thread_is_out_of_memory() {
    let scratch = Scratch::new();
    scratch.write("a.emso", format!("expect sat; {RULES}"));
    for (command, kibibytes) in [("check", 100_000), ("check", 400_000), ("test", 400_000)] {
        let script = format!("ulimit -v {kibibytes}; exec \"$0\" {command} a.emso");
        let mut shell = std::process::Command::new("sh");
        shell
            .current_dir(scratch.path("."))
            .args(["-c", &script, env!("CARGO_BIN_EXE_emso")]);
        let output = shell.output().unwrap();
        let is_refused = String::from_utf8_lossy(&output.stdout).contains("out of memory");
        assert_eq!(
            output.status.code(),
            Some(if is_refused { 3 } else { 0 }),
            "{output:?}"
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_among_quick_files_keeps_the_summary_and_the_report() {
    use std::io::Read;
    let scratch = Scratch::new();
    for index in 0..3000 {
        scratch.write(format!("suite/{index:0>100}.emso"), "expect sat; true;");
    }
    let mut command = scratch.command();
    command.args(["test", "suite", "--junit", "report.xml"]);
    let mut child = command
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 200])
        .unwrap();
    let mut shell = std::process::Command::new("sh");
    assert!(
        shell
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains(" passed"));
    assert!(scratch.read("report.xml").contains("</testsuite"));
}
