//! Data-free systems with long runs or many bits.

use fastrand::Rng;

use super::{METHODS, has_word, problem, solve};

const STEP: &str = "forall x, y. y = x+1";

fn list(count: usize, separator: &str, part: impl FnMut(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// A binary counter that starts at 0 and wraps around.
pub fn counter(bits: usize) -> String {
    let steps = list(bits, "\n", |bit| {
        let carry = list(bit, "", |lower| format!(" & B{lower}(x)"));
        format!("{STEP} -> (B{bit}(y) <-> (B{bit}(x) <-> !(true{carry})));")
    });
    let sets = list(bits, ", ", |bit| format!("B{bit}"));
    let zero = list(bits, " & ", |bit| format!("!B{bit}(x)"));
    format!("alphabet a; sets {sets};\n{steps}\nforall x. first(x) -> {zero};\n")
}

#[test]
fn a_counter_runs_to_its_end() {
    let full = list(6, " & ", |bit| format!("B{bit}(x)"));
    let finite = problem(&format!("{}forall x. last(x) <-> {full};", counter(6)));
    let infinite = problem(&format!("words infinite; {}", counter(6)));
    for method in METHODS
        .into_iter()
        .chain([&[super::Method::Simulation][..]])
    {
        assert_eq!(solve(&finite, method).unwrap().len(), 64);
        assert_eq!(solve(&infinite, method).unwrap().steps.len() % 64, 0);
    }
}

#[test]
fn a_counter_that_must_not_wrap_has_no_infinite_run() {
    let some_zero = list(5, " | ", |bit| format!("!B{bit}(x)"));
    let text = format!("words infinite; {}forall x. {some_zero};", counter(5));
    assert!(!has_word(&problem(&text)));
}

#[test]
fn fairness_sets_must_recur_on_one_run() {
    let either = "words infinite; alphabet a; sets Side; infinite sets L, R;
        forall x. (L(x) -> Side(x)) & (R(x) -> !Side(x));";
    assert!(has_word(&problem(either)));
    assert!(!has_word(&problem(&format!(
        "{either} {STEP} & Side(x) -> Side(y);"
    ))));
}

/// Random clauses on one position and on two neighbours, as a tableau would give.
pub fn random_system(rng: &mut Rng, sets: usize) -> String {
    let infinite = rng.bool();
    let recurring = if infinite { rng.usize(1..4) } else { 0 };
    let names = |range: std::ops::Range<usize>| {
        list(range.len(), ", ", |set| format!("S{}", range.start + set))
    };
    let mut text = format!("alphabet a, b; sets {};\n", names(recurring..sets));
    if infinite {
        text = format!(
            "words infinite; {text} infinite sets {};\n",
            names(0..recurring)
        );
    }
    for _ in 0..2 * sets {
        let kind = rng.u8(..20);
        let [p, q, r, s] = ["x", "x", "x", "y"].map(|variable| {
            format!(
                "{}S{}({variable})",
                ["", "!"][rng.usize(..2)],
                rng.usize(..sets)
            )
        });
        text += &match kind {
            0..2 => format!("forall x. first(x) -> {p};\n"),
            2..4 => format!("forall x. last(x) -> {p};\n"),
            4..6 => format!("forall x. {p} | {q} | {r};\n"),
            6..8 => format!("{STEP} -> ({s} <-> {p} & {q});\n"),
            8..11 => format!("{STEP} & {p} -> {s};\n"),
            11..13 => format!("exists x. {p} & {q} & a(x);\n"),
            13 => format!("forall x, y. {p} & {q} & {s} -> x = y;\n"),
            _ => format!("{STEP} & {p} & {q} -> {s};\n"),
        };
    }
    text
}

#[test]
fn the_methods_agree_on_random_systems() {
    let accepted = (0..500).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let sets = rng.usize(4..14);
        has_word(&problem(&random_system(rng, sets)))
    });
    assert!((50..450).contains(&accepted.count()));
}
