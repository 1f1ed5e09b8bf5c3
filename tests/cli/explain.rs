//! `emso explain`, as text and as a page. tests/browser tests what the page does.

use super::*;

const MORE_A_THAN_B: &str = "alphabet a, b;
forall x. (first(x) -> a(x)) & (last(x) -> a(x));
forall x, y. y = x+1 -> (a(x) <-> b(y));
forall x, y. a(x) & a(y) & x ~ y -> x = y;
forall x. a(x) -> exists y. x ~ y & b(y);";

const PARTNER: &str = "alphabet a;
forall x. exists y. x != y & x ~ y;
forall x, y. y = x+1 -> x !~ y;";

/// Explains the text. Runs of spaces in the output become one, so tables can be quoted by row.
fn explain(text: &str, flags: &[&str]) -> Run {
    let mut run = emso(&[&["explain", "-e", text], flags].concat());
    let squeezed = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ") + "\n";
    run.stdout = run.stdout.lines().map(squeezed).collect();
    run
}

/// Statements about so many sets that the automaton has too many states to be built.
fn shift_register(sets: usize) -> String {
    let names: Vec<_> = (0..sets).map(|i| format!("B{i}")).collect();
    let shift = |i| format!("forall x, y. y = x+1 -> (B{i}(x) <-> B{}(y));\n", i + 1);
    let key = |i| format!("forall x, y. B{i}(x) & B{i}(y) & x ~ y -> x = y;\n");
    let statements = (0..sets - 1).map(shift).chain((0..sets).map(key));
    format!(
        "sets {};\n{}",
        names.join(", "),
        String::from_iter(statements)
    )
}

#[test]
fn a_contradiction_is_followed_through_every_stage() {
    explain(MORE_A_THAN_B, &[])
        .exits(0)
        .prints("S4 5 forall x. a(x) -> exists y. x ~ y & b(y)\n")
        .prints("C5 S4 forall x. exists y. a(x) -> x ~ y & b(y)\n")
        .prints("C4 no such two positions key a\n")
        .prints("C5 a witness, perhaps the position itself inclusion a in b\n")
        .prints("b a letter S2 and S4\n")
        .prints("role key needs offers\na a b\nb b\n")
        .prints("legal classes\na b\nb\n")
        .prints("each a has a class zones[a] = classes[a b]\n")
        .prints("7. The verdict: unsat\n");
}

#[test]
fn a_refutation_shows_the_sum_of_equations() {
    let both_keys = format!("{MORE_A_THAN_B} forall x, y. b(x) & b(y) & x ~ y -> x = y;");
    explain(&both_keys, &[])
        .exits(0)
        .prints("classes[b] + 1 = 0\n\nBut no unknown is negative.");
}

#[test]
fn a_model_comes_with_its_states_and_helper_bits() {
    let run = explain(PARTNER, &[]);
    run.exits(0)
        .prints("position letter value new state output bits\n")
        .prints("word: a:1 a:2 a:1 a:2\n");
    // Each of the two classes has one marked position.
    let (_, model) = run.stdout.split_once("The verdict: sat").unwrap();
    let marked = model.lines().filter(|line| line.ends_with(" Mark1"));
    let mut values: Vec<_> = marked.map(|line| line.split(' ').nth(2).unwrap()).collect();
    values.sort_unstable();
    assert_eq!(values, ["1", "2"]);
}

#[test]
fn every_weak_example_of_the_paper_keeps_its_expected_verdict() {
    for entry in std::fs::read_dir(formulas().join("paper")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let mut expected = text.lines().filter_map(|line| line.strip_prefix("expect "));
        let Some(verdict) = expected.next() else {
            continue;
        };
        let run = emso(&["explain", path.to_str().unwrap()]);
        run.exits(0)
            .prints(&format!("The verdict: {}\n", verdict.trim_end_matches(';')));
        assert_eq!(
            run.stdout.starts_with("1. The automaton"),
            text.contains("\nautomaton ")
        );
        assert!(!run.stdout.contains("were not found"), "{}", run.stdout);
    }
}

#[test]
fn letters_may_be_declared_after_sets_and_take_built_in_names() {
    let text =
        "sets P; alphabet same, b; forall x. b(x) & P(x) | same(x) & x ~ x+1; exists x. same(x);";
    explain(text, &[])
        .exits(0)
        .prints("same_ the profile")
        .prints("word: same:1 b{P}:1\n");
}

#[test]
fn a_stage_that_is_too_large_leaves_the_others() {
    explain(&shift_register(30), &[])
        .exits(0)
        .prints("… and 35 more statements\n")
        .prints("The list of zones is too large to build here.")
        .prints("The verdict: sat\n");
}

#[test]
fn a_large_unsat_file_is_counted_for_its_core() {
    explain(&format!("{MORE_A_THAN_B} {}", shift_register(30)), &[])
        .exits(0)
        .prints("The whole file is too large for this stage.")
        .prints("zones[a] = classes[a b]\n")
        .prints("The verdict: unsat\n");
}

#[test]
fn full_lifts_the_limits_on_rows_and_characters() {
    let long = vec!["a(x)"; 40].join(" | ");
    let text = format!("alphabet a; {}", format!("forall x. {long};").repeat(30));
    explain(&text, &[]).prints("…\n… and 6 more statements\n");
    explain(&text, &["--full"]).prints(&format!("S30 1 forall x. {long}\n"));
}

#[test]
fn without_a_verdict_the_stages_are_still_shown() {
    explain(PARTNER, &["--max-length", "2"])
        .exits(3)
        .prints("Mark1 in !Mark1")
        .prints("The verdict: unknown: no model was found within the maximum length\n");
    explain(MORE_A_THAN_B, &["--engine", "bounded", "--timeout", "2"])
        .exits(3)
        .prints("inclusion a in b\n")
        .prints("The verdict: unknown: timeout\n");
}

#[test]
fn order_is_shown_as_messages() {
    explain("alphabet a; exists x, y. x < y & x ~ y & far(x,y);", &[])
        .exits(0)
        .prints("Order as messages");
}

#[test]
fn a_contradicted_expectation_is_reported() {
    explain("expect unsat; true;", &[])
        .exits(1)
        .complains("mismatch");
}

#[test]
fn the_page_is_one_file_and_keeps_text_as_text() {
    let scratch = Scratch::new();
    let name = "a&b.emso";
    scratch.write(
        name,
        "alphabet script; forall x,script1. x<script1 -> script(x); # </td>",
    );
    let run = scratch.emso(&["explain", name, "--html", "page.html"]);
    assert_eq!(run.exits(0).stdout, "sat\n");
    let page = scratch.read("page.html");
    assert!(page.contains("a&amp;b.emso") && page.contains("x&lt;script1"));
    assert_eq!(page.matches("<script").count(), 1);
    assert!(!page.contains("src=") && !page.contains("<link"));
    assert_eq!(scratch.emso(&["explain", name, "--html", "-"]).stdout, page);
}

#[test]
fn a_failure_leaves_the_page_as_it_was() {
    let scratch = Scratch::new();
    scratch
        .write("page.html", "old")
        .write("bad.emso", "forall x. a(");
    scratch
        .emso(&["explain", "bad.emso", "--html", "page.html"])
        .exits(2);
    assert_eq!(scratch.read("page.html"), "old");
    for (out, cause) in [
        ("bad.emso", "it is the input"),
        ("no/page.html", "does not exist"),
    ] {
        scratch
            .emso(&["explain", "bad.emso", "--html", out])
            .exits(2)
            .complains(cause);
    }
    let register = formulas().join("paper/a-star-b.wda");
    emso(&["explain", register.to_str().unwrap()])
        .exits(0)
        .prints("register automaton");
}
