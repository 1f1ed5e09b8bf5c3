//! Tests of the log readers.

use std::io::Write;

use super::{LogOptions, read};
use crate::syntax::{parse, print};

const FILE: &str = r#"alphabet open, close, "check ticket", "user.login";"#;

/// Each event as `letter:id@line`, and then the notes; or the error.
fn events(log: impl AsRef<[u8]>, options: &LogOptions) -> String {
    let problem = parse(FILE).unwrap();
    let written = match read("log", log.as_ref(), &problem, options) {
        Ok(written) => written,
        Err(error) => return error.to_string(),
    };
    let events = written.word.letters.iter().zip(0..).map(|(&letter, at)| {
        let (id, line) = (written.value_at(at), written.line_at(at).unwrap());
        format!("{}:{}@{line}", problem.name(letter), id.unwrap_or_default())
    });
    Vec::from_iter(events.chain(written.notes.clone())).join(" ")
}

fn plainly(log: impl AsRef<[u8]>) -> String {
    events(log, &LogOptions::default())
}

fn columns(letter: &str, data: &str) -> LogOptions {
    LogOptions {
        letter: Some(letter.to_owned()),
        data: Some(data.to_owned()),
        ..LogOptions::default()
    }
}

#[track_caller]
fn says(result: String, expected: &str) {
    assert!(result.contains(expected), "{result}");
}

#[test]
fn usual_column_names_are_found_and_noted() {
    for (letter, data) in [
        ("event", "id"),
        ("Activity", "Case ID"),
        ("activity", "case_id"),
        ("event", "case"),
        ("concept:name", "case:concept:name"),
    ] {
        assert_eq!(
            plainly(format!("time,{data},{letter}\n9,7,open")),
            format!("open:7@2 letters are read from the column `{letter}`, and ids from `{data}`")
        );
    }
}

#[test]
fn two_readings_or_none_name_the_flag() {
    says(
        plainly("event,id,case\nopen,1,2"),
        "both `id` and `case` could hold the ids (choose one with --data)",
    );
    says(plainly("what,id\nopen,1"), "name one with --letter");
    says(
        events("what,who\nopen,1", &columns("what", "user")),
        "no column `user` for --data",
    );
}

#[test]
fn columns_are_given_by_name_or_number() {
    let log = "who,time,what\n7,9,open";
    assert_eq!(events(log, &columns("what", "who")), "open:7@2");
    says(
        events(log, &columns("3", "1")),
        "open:7@2 the log has a header",
    );
}

#[test]
fn a_log_needs_no_header() {
    says(
        plainly("open,7\nclose,7"),
        "open:7@1 close:7@2 the log has no header",
    );
    let options = LogOptions {
        no_header: true,
        ..columns("3", "1")
    };
    assert_eq!(
        events("7\t9\topen\n8\t9\tclose", &options),
        "open:7@1 close:8@2"
    );
}

#[test]
fn a_header_cell_may_wrap() {
    assert_eq!(plainly("letter,data,\"Time\n(UTC)\"\nopen,7,9"), "open:7@3");
    assert_eq!(plainly("\"Time\n(UTC)\",letter,data\n9,open,7"), "open:7@3");
}

#[test]
fn unknown_events_are_an_error_or_are_counted() {
    let log = "letter,data\nping,\nopen,7\nping,8";
    says(plainly(log), "log:2:1: `ping` is not a letter");
    says(plainly(log), "--skip-unknown");
    let options = LogOptions {
        skip_unknown: true,
        ..LogOptions::default()
    };
    assert_eq!(
        events(log, &options),
        "open:7@3 skipped 2 events whose letter is not declared: `ping`"
    );
    says(events("letter,data\nping,1", &options), "no event is left");
}

#[test]
fn an_event_without_an_id_is_an_error_or_equals_no_other() {
    let options = LogOptions {
        fresh_if_missing: true,
        ..LogOptions::default()
    };
    let json = r#"[{"event": "open"}, {"event": "open", "id": 0}, {"event": "open", "id": null}]"#;
    for log in ["letter,data\nopen,\nopen,0\nopen,", json] {
        says(plainly(log), "--missing-data fresh");
        let written = read("log", log.as_bytes(), &parse(FILE).unwrap(), &options).unwrap();
        assert_eq!(written.word.data, [1, 0, 2]);
    }
}

#[test]
fn case_is_ignored_where_one_letter_fits() {
    assert_eq!(
        plainly("letter,data\nCheck Ticket,7\nuser.login,7"),
        "check ticket:7@2 user.login:7@3 letter case is ignored for 1 event: `Check Ticket`"
    );
    let problem = parse("alphabet ab, AB;").unwrap();
    let error = read(
        "log",
        b"letter,data\nAb,1",
        &problem,
        &LogOptions::default(),
    )
    .unwrap_err();
    says(error.to_string(), "could be the letter `ab` or `AB`");
}

#[test]
fn json_events_keep_their_lines_and_their_own_keys() {
    let open = r#"{"letter": "open", "data": 7, "step": "first", "sets": 3}"#;
    let close = r#"{"step": 2, "letter": "close", "data": "7"}"#;
    assert_eq!(
        plainly(format!("{open}\n\n{close}\n")),
        "open:7@1 close:7@3"
    );
    assert_eq!(
        plainly(format!("[\n{open},\n{close}]")),
        "open:7@2 close:7@3"
    );
    says(
        plainly(format!("# export\n{open}\n{close}")),
        "JSON cannot have comments",
    );
    let nested = r#"{"do": "open", "user": {"id": 18446744073709551617}}"#;
    assert_eq!(
        events(nested, &columns("do", "user.id")),
        "open:18446744073709551617@1"
    );
    says(plainly(format!("{open}\n{{\"letter\": ")), "log:2:");
}

#[test]
fn gzip_is_unpacked_unless_it_is_cut_short() {
    let packed = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let joined = [packed("letter,data\nopen,7\n"), packed("close,7\n")].concat();
    assert_eq!(plainly(&joined), "open:7@2 close:7@3");
    says(plainly(&joined[..joined.len() - 3]), "cut short");
}

#[test]
fn events_are_sorted_stably_and_keep_their_lines() {
    let options = LogOptions {
        order_by: Some("at".to_owned()),
        ..LogOptions::default()
    };
    let sorted = |[a, b, c]: [&str; 3]| {
        events(
            format!("letter,data,at\nclose,1,{a}\nopen,2,{b}\nopen,3,{c}"),
            &options,
        )
    };
    for keys in [
        ["10", "9.5", "1e1"],
        [
            "1700000000000000001",
            "1700000000000000000",
            "1700000000000000002",
        ],
        [
            "2024-01-01T09:30:00Z",
            "2024-01-01T10:00:00+01:00",
            "2024-01-01 09:30:00.000+00:00",
        ],
        ["2024-01-02", "2024-01-01 23:59", "2024-01-02T00:00:01"],
    ] {
        assert_eq!(sorted(keys), "open:2@3 close:1@2 open:3@4", "{keys:?}");
    }
    says(
        sorted(["1", "01/02/2024", "3"]),
        "log:3:1: cannot sort by `01/02/2024`",
    );
    says(
        sorted(["2024-01-01T09:30Z", "2024-01-01T09:30", ""]),
        "one kind throughout",
    );
}

#[test]
fn a_text_log_is_told_what_is_read() {
    for log in [
        "[2024-01-01 09:00:00] open 7\n[2024-01-01 09:00:01] close 7\n",
        "Jan  1 09:00:00 host sshd[7]: open\n",
    ] {
        says(plainly(log), "emso reads CSV, TSV, JSON and JSON Lines");
    }
}

#[test]
fn any_name_is_printed_as_it_is_read() {
    let problem =
        parse(r#"alphabet "a \"b\"\n\u001b", "not"; sets "1"; exists x. "1"(x);"#).unwrap();
    let text = r#""a \"b\"\n\u001b"{"1"}:1 "not":2"#;
    let reread = parse(&print::problem(&problem)).unwrap();
    let written = read("w", text.as_bytes(), &reread, &LogOptions::default()).unwrap();
    assert_eq!(print::word(&problem, &written.word), text);
}

#[test]
fn a_long_log_keeps_its_ids_and_lines() {
    let id = |row: usize| {
        Some(row % 7001)
            .filter(|id| *id > 0)
            .map(|id| format!("k{id}"))
    };
    let rows = (0..20_000).map(|row| format!("open,{}\r\n", id(row).unwrap_or_default()));
    let log = format!("letter,data\r\n{}", String::from_iter(rows));
    let options = LogOptions {
        fresh_if_missing: true,
        ..LogOptions::default()
    };
    let written = read("log", log.as_bytes(), &parse(FILE).unwrap(), &options).unwrap();
    for (row, position) in (0..20_000).zip(0..) {
        assert_eq!(written.value_at(position).map(String::from), id(row));
        assert_eq!(written.line_at(position), Some(row as u32 + 2));
        let is_as_before = written.word.data[row] == written.word.data[row % 7001];
        assert_eq!(is_as_before, row < 7001 || id(row).is_some());
    }
}
