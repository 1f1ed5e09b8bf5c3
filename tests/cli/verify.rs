//! `emso verify`, on fresh certificates, on damaged ones, and on those that users have stored.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{Run, Scratch, emso};

/// Each certificate there was written by a release, and must never be regenerated.
fn stored(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/certificates");
    folder.join(name)
}

fn text(name: &str) -> String {
    std::fs::read_to_string(stored(name)).unwrap()
}

const STORED: [&str; 9] = [
    "model",
    "lasso",
    "clausal",
    "farkas",
    "divisibility",
    "cuts",
    "names",
    "infinite",
    "symbolic",
];

/// Certificates of version 2, each with a key that shows which kind of proof it holds.
const STORED_2: [(&str, &str); 9] = [
    ("clausal", "bounded"),
    ("cuts", "counting"),
    ("names", "named"),
    ("infinite", "cycles"),
    ("symbolic", "induction"),
    ("views", "inductive"),
    ("unfolding", "edges"),
    ("instances", "terms"),
    ("settling", "transient"),
];

fn version_2(name: &str) -> Value {
    serde_json::from_str(&text(&format!("{name}.2.json"))).unwrap()
}

fn verify(formula: &str, certificate: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch
        .write("f.emso", formula)
        .write("c.json", certificate);
    scratch.emso(&["verify", "f.emso", "c.json"])
}

fn assert_rejected(run: &Run, reason: &str) {
    assert!(run.exits(1).stdout.starts_with("rejected"), "{run:?}");
    assert!(run.stdout.contains(reason), "{run:?}");
}

#[test]
fn stored_certificates_of_every_kind_still_hold() {
    for (index, name) in STORED.iter().enumerate() {
        let run = verify(
            &text(&format!("{name}.emso")),
            text(&format!("{name}.json")),
        );
        assert!(run.exits(0).stdout.starts_with("verified"), "{name}");
        assert_eq!(run.stdout.contains("proved it again"), index >= 2, "{name}");
    }
    for (name, key) in STORED_2 {
        let certificate = version_2(name).to_string();
        assert!(certificate.contains(&format!("\"{key}\"")), "{name}");
        verify(&text(&format!("{name}.emso")), certificate)
            .exits(0)
            .prints("Its proof holds");
    }
}

#[test]
fn an_old_refutation_proves_nothing_about_statements_with_a_model() {
    assert_rejected(&verify(&text("model.emso"), text("farkas.json")), "");
}

#[test]
fn fresh_certificates_hold_for_their_own_file_only() {
    for (index, name) in STORED.iter().enumerate() {
        let formula = text(&format!("{name}.emso"));
        let scratch = Scratch::new();
        scratch.write("f.emso", &formula);
        scratch
            .emso(&["check", "f.emso", "--certificate", "c.json"])
            .exits(0);
        verify(&formula, scratch.read("c.json")).exits(0);
        let other = if index < 2 {
            "farkas.emso"
        } else {
            "model.emso"
        };
        assert_rejected(&verify(&text(other), scratch.read("c.json")), "");
    }
}

#[test]
fn a_proof_with_a_part_missing_is_rejected() {
    for (name, part) in [
        ("clausal", "bounded/hints"),
        ("clausal", "bounded/items"),
        ("cuts", "counting/case/arithmetic/proof/steps"),
        ("cuts", "counting/case/arithmetic/rows"),
        ("cuts", "counting/case/cuts"),
        ("cuts", "counting/cover/moves"),
        ("cuts", "counting/cover/zones"),
        ("cuts", "counting/cover/classes"),
        ("names", "counting/case/floors"),
        ("symbolic", "induction/items"),
        ("symbolic", "induction/invariants/lemmas"),
        ("views", "order/inferences"),
        ("unfolding", "order/net/moves"),
        ("unfolding", "order/net/unfolding/edges"),
    ] {
        let mut certificate = version_2(name);
        *certificate
            .pointer_mut(&format!("/refutation/proof/{part}"))
            .expect(part) = json!([]);
        assert_rejected(
            &verify(&text(&format!("{name}.emso")), certificate.to_string()),
            "",
        );
    }
    for (name, part) in [("model", "/model/word"), ("lasso", "/model/loop")] {
        let mut certificate: Value = serde_json::from_str(&text(&format!("{name}.json"))).unwrap();
        *certificate.pointer_mut(part).expect(part) = json!([]);
        assert_rejected(
            &verify(&text(&format!("{name}.emso")), certificate.to_string()),
            "",
        );
    }
}

#[test]
fn a_floor_counts_only_with_a_proof_of_the_other_case() {
    let mut certificate = version_2("names");
    let floors = certificate.pointer_mut("/refutation/proof/counting/case/floors");
    for floor in floors.unwrap().as_array_mut().unwrap() {
        floor["named"] = Value::Null;
    }
    assert_rejected(&verify(&text("names.emso"), certificate.to_string()), "");
}

#[test]
fn a_damaged_file_is_rejected_with_the_cause() {
    let (formula, good) = (text("cuts.emso"), text("cuts.2.json"));
    for (damaged, reason) in [
        (good[..good.len() / 2].to_owned(), "damaged"),
        (String::new(), "not a file that"),
        (good.replace("\"version\":2", "\"version\":9"), "version 9"),
        (good.replace("\"unsat\"", "\"sat\""), "takes a model"),
        (
            good.replace("\"items\":[", "\"items\":[999,"),
            "doesn't have",
        ),
    ] {
        assert_rejected(&verify(&formula, damaged), reason);
    }
}

#[test]
fn a_certificate_survives_an_editor() {
    let certificate: Value = serde_json::from_str(&text("farkas.json")).unwrap();
    let edited = format!("\u{feff}{certificate:#}").replace('\n', "\r\n");
    let utf16 = Vec::from_iter(edited.encode_utf16().flat_map(u16::to_le_bytes));
    verify(&text("farkas.emso"), &edited).exits(0);
    verify(&text("farkas.emso"), utf16).exits(0);
}

#[test]
fn a_contradicted_expect_fails_and_a_missing_file_is_bad_input() {
    let formula = text("farkas.emso").replace("expect unsat", "expect sat");
    let run = verify(&formula, text("farkas.json"));
    assert!(run.exits(1).stdout.contains("expects the other verdict"));
    let formula = stored("farkas.emso");
    emso(&["verify", formula.to_str().unwrap(), "missing.json"]).exits(2);
}

#[test]
fn json_gives_the_verdict_and_the_lines_used() {
    let paths = ["farkas.emso", "farkas.json"].map(|name| stored(name).display().to_string());
    let run = emso(&["verify", "--json", &paths[0], &paths[1]]);
    let report: Value = serde_json::from_str(&run.exits(0).stdout).unwrap();
    assert_eq!(
        (&report["valid"], &report["verdict"]),
        (&json!(true), &json!("unsat"))
    );
    assert_eq!(report["core"][0]["line"], 3);
}
