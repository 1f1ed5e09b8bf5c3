//! Files with `<` and the class successor, through the commands.

use crate::{Scratch, emso};

const FILES: &str = "alphabet open, read, close;
forall x. class_first(x) <-> open(x);
forall x, y. class_next(x, y) -> !close(x);
forall x. open(x) -> exists y. x < y & x ~ y & close(y);
";
const READ_AFTER_CLOSE: &str = "exists x, y. x < y & x ~ y & close(x) & read(y);";

/// Every id returns for ever, and new ones keep coming. There are models, but none is a lasso.
pub const NO_LASSO: &str = "words infinite; alphabet a;
forall x. exists y. x < y & x ~ y;
forall x. exists y. x < y & class_first(y);
";

#[test]
fn a_proof_has_a_core_and_an_invariant() {
    let file = format!("{FILES}{READ_AFTER_CLOSE}");
    let answer = emso(&["check", "--json", "--core", "-e", &file])
        .exits(0)
        .json();
    assert_eq!(answer["verdict"], "unsat");
    let lines = answer["core"]
        .as_array()
        .unwrap()
        .iter()
        .map(|statement| &statement["line"]);
    assert_eq!(Vec::from_iter(lines), [3, 5]);
    assert!(answer["why"].to_string().contains("`close`"), "{answer}");
}

#[test]
fn order_without_values_is_a_weak_data_automaton() {
    let endless = "forall x. exists y. x < y;";
    for engine in ["auto", "counting", "order"] {
        let run = emso(&["check", "--json", "--engine", engine, "-e", endless]);
        assert_eq!(run.exits(0).json()["verdict"], "unsat", "{engine}");
    }
    emso(&["translate", "--to", "wda", "-e", endless]).exits(0);
}

#[test]
fn ids_may_queue_up_in_a_lasso() {
    let file = "words infinite; alphabet put, take;
        forall x. put(x) <-> class_first(x);
        forall x. take(x) <-> class_last(x);
        forall x. take(x) <-> put(x-1) & exists y. y+1 = x & put(y-1);";
    let run = emso(&["check", "--json", "-e", file]);
    let answer = run.exits(0).json();
    let steps = answer["loop"]
        .as_array()
        .unwrap()
        .iter()
        .map(|position| position["step"].as_u64());
    let steps = std::collections::BTreeSet::from_iter(steps);
    assert_eq!(steps.len(), 2, "{answer}");
}

#[test]
fn unknown_says_what_was_tried() {
    let run = emso(&["check", "--engine", "order", "-e", NO_LASSO]);
    run.exits(3)
        .prints("neither a model nor a proof")
        .prints("no lasso can describe");
    let run = emso(&[
        "check",
        "--max-length",
        "3",
        "--engine",
        "bounded",
        "-e",
        NO_LASSO,
    ]);
    assert!(
        !run.exits(3)
            .prints("simple lassos")
            .stdout
            .contains("no model up to")
    );
}

#[test]
fn questions_are_decided() {
    let property = format!(
        "alphabet open, read, close; !({});",
        READ_AFTER_CLOSE.trim_end_matches(';')
    );
    emso(&["implies", "-e", FILES, "-e", &property]).exits(0);
    emso(&["implies", "-e", &property, "-e", FILES]).exits(1);
    let by_order = "forall x. class_last(x) <-> !exists y. x < y & x ~ y;";
    emso(&["valid", "-e", by_order]).exits(0);
}

#[test]
fn a_certificate_holds_for_its_own_file_only() {
    let scratch = Scratch::new();
    scratch
        .write("f.emso", format!("{FILES}{READ_AFTER_CLOSE}"))
        .write(
            "g.emso",
            format!("{FILES}{}", READ_AFTER_CLOSE.replace("x < y", "y < x")),
        );
    scratch
        .emso(&["check", "f.emso", "--certificate", "c.json"])
        .exits(0);
    scratch
        .emso(&["verify", "f.emso", "c.json"])
        .exits(0)
        .prints("verified unsat");
    scratch
        .emso(&["verify", "g.emso", "c.json"])
        .exits(1)
        .prints("rejected");
}

#[test]
fn explain_draws_the_life_of_a_class() {
    emso(&["explain", "-e", FILES])
        .exits(0)
        .prints("life of a class");
}
