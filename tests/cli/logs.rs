//! `emso eval` on logs.

use serde_json::json;

use crate::{Run, Scratch};

const CLOSED: &str = "alphabet open, close;
forall x. open(x) -> exists y. x < y & x ~ y & close(y);";

const CLOSED_BY_AUTOMATON: &str = "automaton data; alphabet open, close;
states q; initial q; accepting q; q -> q: open, close;
class { states idle, busy; initial idle; accepting idle; idle -> busy: open; busy -> idle: close; }";

const UNCLOSED: &str = "letter,data\nopen,007\n\nopen,k\nclose,k\nopen,Zoë\n";

fn eval(file: &str, log: impl Into<Vec<u8>>, flags: &[&str]) -> Run {
    let arguments = [&["eval", "-e", file, "--word-file", "-"], flags].concat();
    Scratch::new().emso_with_input(&arguments, log)
}

fn sessions(count: usize) -> String {
    let session = |id| format!("open,s{id}\nclose,s{id}\n");
    String::from("letter,data\n") + &String::from_iter((0..count).map(session))
}

#[test]
fn no_cell_is_misread() {
    let cases: [(&[u8], i32); 7] = [
        (b"letter, data, note\nopen, \"A,1\",\nclose, \"A,2\",", 1),
        (
            b"letter,amount,data,note\nopen,1,50,7,\nclose,2,50,8,\nclose,3,9,",
            2,
        ),
        (b"letter,data,note\nopen,7,x,\nclose,7,y,", 0),
        (b"letter,data\nopen,\" k\"\nclose,\"k\"", 1),
        (
            b"letter,data,msg\nopen,Zo\xc3\xab,hi\nclose,Zo\xc3\xab,caf\xc3",
            0,
        ),
        (
            b"letter,data,msg\nclose,6,\x1b[31mred \x1b]0;title\nopen,7,x",
            1,
        ),
        (b"letter,data\nopen,\x1b[31m7\nclose,\x1b[32m7", 1),
    ];
    for (log, code) in cases {
        let run = eval(CLOSED, log, &[]);
        assert_eq!(run.code, code, "{}: {run:?}", log.escape_ascii());
    }
}

#[test]
fn the_flags_reach_the_reader_which_says_what_it_did() {
    let log = "3;close;7\n2;ping;7\n1;OPEN;7\n4;close;\n";
    let flags = "--no-header --letter 2 --data 3 --order-by 1 --skip-unknown --missing-data fresh";
    let run = eval(CLOSED, log, &Vec::from_iter(flags.split(' ')));
    run.exits(0).prints("3 positions and 2 values");
    run.complains("skipped 1 event")
        .complains("case is ignored");
}

#[test]
fn a_violation_names_the_line_the_id_and_the_part() {
    let part = "exists y. x < y & x ~ y & close(y)";
    let run = eval(CLOSED, UNCLOSED, &[]);
    run.exits(1)
        .prints(&format!("The part that fails is `{part}`"));
    run.prints("2  open      007");
    let answer = eval(CLOSED, UNCLOSED, &["--json"]).json();
    assert_eq!(
        [&answer["lines"], &answer["ids"]],
        [&json!([2]), &json!(["007"])]
    );
    assert_eq!(answer["part"]["text"], part);
}

#[test]
fn the_failing_part_is_followed_into_macros() {
    let file = "alphabet open, close;
        def tidy(A, B) = some(A)
            & foreign_key(A, B);
        tidy(open, close);";
    let log = "letter,data\nopen,1\nclose,1\nclose,1";
    let part = json!({
        "file": "<inline>",
        "line": 3,
        "text": "key(close)",
        "calls": ["tidy(open, close)", "foreign_key(open, close)"],
    });
    assert_eq!(eval(file, log, &["--json"]).json()["part"], part);
}

#[test]
fn all_lists_every_violation_with_a_count_for_each_statement() {
    let (file, log) = (
        format!("{CLOSED}\nkey(close);"),
        format!("{UNCLOSED}close,k"),
    );
    let answer = eval(&file, &*log, &["--all", "--json"]).exits(1).json();
    let column = |list: &str, key: &str| {
        json!(Vec::from_iter(
            answer[list]
                .as_array()
                .unwrap()
                .iter()
                .map(|entry| &entry[key])
        ))
    };
    assert_eq!(column("violations", "positions"), json!([[1], [4], [3, 5]]));
    assert_eq!(column("violations", "lines"), json!([[2], [6], [5, 7]]));
    assert_eq!(column("counts", "count"), json!([2, 1]));
    let run = eval(&file, log, &["--all"]);
    run.prints("2 violations of this statement")
        .prints("1 violation of this statement")
        .prints("Zoë");
    let answer = eval(CLOSED, sessions(2), &["--all", "--json"])
        .exits(0)
        .json();
    assert_eq!(answer["violations"], json!([]));
}

#[test]
fn an_automaton_that_rejects_names_the_id_and_the_line() {
    let answer = eval(CLOSED_BY_AUTOMATON, UNCLOSED, &["--all", "--json"])
        .exits(1)
        .json();
    assert_eq!(
        [&answer["positions"], &answer["lines"]],
        [&json!([1]), &json!([2])]
    );
    assert_eq!(answer["violations"][1]["ids"], json!(["Zoë"]));
    eval(CLOSED_BY_AUTOMATON, UNCLOSED, &[]).prints("2  open      007");
}

#[test]
fn sets_under_order_fit_in_little_memory() {
    for definition in ["close(x) <-> Done(x)", "Done(x) -> close(x)"] {
        let file = format!(
            "alphabet open, close; sets Done; forall x. {definition};
            forall x. open(x) -> exists y. x < y & x ~ y & Done(y);"
        );
        let flags = ["--memory", "200MiB"];
        eval(&file, sessions(10_000), &flags).exits(0);
        eval(&file, sessions(10_000) + "open,late", &flags)
            .exits(1)
            .prints("20002  open     late");
    }
}

#[test]
fn a_long_table_is_printed_in_full_or_ends_with_the_reason() {
    let log = sessions(5_000);
    let run = eval(CLOSED_BY_AUTOMATON, &*log, &["--full"]);
    assert_eq!(run.exits(0).stdout.lines().count(), 10_004);

    // While no one reads, the pipe holds the table back until the time is up.
    let scratch = Scratch::new();
    scratch.write("log.csv", log);
    let mut command = scratch.command();
    command.args([
        "eval",
        "-e",
        CLOSED_BY_AUTOMATON,
        "--word-file",
        "log.csv",
        "--full",
        "--timeout",
        "2",
    ]);
    let child = command
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_secs(3));
    let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(printed.ends_with(" timeout.\n") || printed == "unknown: timeout\n");
}
