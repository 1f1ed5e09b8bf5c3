//! `translate --to smtlib` and `--to dimacs`, judged by other solvers.
//!
//! Z3 and cvc5 are used where they are installed. With `EMSO_NEEDS_SOLVERS` set, they must be.

use std::process::Command;

use varisat::{Lit, Solver};

use crate::{Scratch, emso};

/// Each with the length of its shortest model.
const SATISFIABLE: [(&str, usize); 6] = [
    ("exists x, y. far(x,y) & x ~ y & x ~ x+1;", 3),
    (
        "alphabet a, b; forall x. exists y. x ~ y & (a(x) <-> b(y));",
        2,
    ),
    (
        "alphabet a, b; exists x, y. x < y & b(x) & a(y); forall x. first(x) | last(x) -> a(x);",
        3,
    ),
    (
        "alphabet a, b, c, d, e, f, g, h; exists x. a(x); exists x. g(x); exists x. h(x);",
        3,
    ),
    (
        "alphabet assert, é; sets value, part1; exists x. é(x) & value(x-1) & !part1(x) & assert(x+1);",
        3,
    ),
    (
        "sets P; forall x. (first(x) -> P(x)) & (last(x) -> !P(x)); forall x, y. x ~ y -> x = y;",
        2,
    ),
];
const CONTRADICTORY: [&str; 3] = [
    "alphabet a, b; exists x. a(x) & b(x);",
    "forall x, y. x ~ y -> x = y; exists x, y. y = x+1 & x ~ y;",
    "words infinite; infinite sets P; forall x. P(x) -> first(x);",
];
const LOANS: &str = "alphabet book, loan;
    forall x. first(x) -> loan(x);
    forall x. last(x) -> loan(x);
    forall x, y. y = x+1 -> (book(x) <-> loan(y));
    forall x, y. loan(x) & loan(y) & x ~ y -> x = y;
    forall x. loan(x) -> exists y. x ~ y & book(y);";

fn translated(formula: &str, flags: &[&str]) -> String {
    let run = emso(&[&["translate", "-e", formula], flags].concat());
    run.exits(0).stdout.clone()
}

#[track_caller]
fn assert_answer(script: &str, expected: &str) {
    let scratch = Scratch::new();
    scratch.write("script.smt2", script);
    for (solver, flags) in [
        ("z3", &["-T:60"][..]),
        ("cvc5", &["--tlimit=60000", "--full-saturate-quant"]),
    ] {
        match Command::new(solver)
            .args(flags)
            .arg(scratch.path("script.smt2"))
            .output()
        {
            Ok(output) => {
                let answer = String::from_utf8_lossy(&output.stdout);
                assert_eq!(answer.trim(), expected, "{solver} on\n{script}");
            }
            Err(error) => assert!(
                std::env::var_os("EMSO_NEEDS_SOLVERS").is_none(),
                "{solver}: {error}"
            ),
        }
    }
    assert!(
        script.is_ascii()
            || script
                .lines()
                .all(|line| line.is_ascii() || line.starts_with(';'))
    );
    assert!(script.ends_with("(check-sat)\n"));
}

#[test]
fn unrolled_scripts_are_satisfiable_from_the_shortest_length_on() {
    for (formula, shortest) in SATISFIABLE {
        for (length, expected) in [
            (shortest - 1, "unsat"),
            (shortest, "sat"),
            (shortest + 2, "sat"),
        ] {
            let flags = ["--to", "smtlib", "--max-length", &length.to_string()];
            assert_answer(&translated(formula, &flags), expected);
        }
    }
}

#[test]
fn quantified_scripts_keep_the_verdict() {
    for formula in CONTRADICTORY {
        assert_answer(&translated(formula, &["--to", "smtlib"]), "unsat");
    }
    for (formula, _) in [SATISFIABLE[0], SATISFIABLE[3], SATISFIABLE[4]] {
        assert_answer(&translated(formula, &["--to", "smtlib"]), "sat");
    }
}

#[test]
fn the_counting_system_confirms_what_no_bound_shows() {
    let flags = ["--to", "smtlib", "--counting"];
    assert_answer(&translated(LOANS, &flags), "unsat");
    assert_answer(&translated(SATISFIABLE[1].0, &flags), "sat");
}

/// The true literals of a solution.
fn solution(dimacs: &str) -> Option<Vec<Lit>> {
    let mut solver = Solver::new();
    solver.add_dimacs_cnf(dimacs.as_bytes()).unwrap();
    solver.solve().unwrap();
    solver.model()
}

#[test]
fn clauses_are_satisfiable_from_the_shortest_length_on() {
    for (formula, shortest) in SATISFIABLE {
        for length in [shortest - 1, shortest] {
            let dimacs = translated(
                formula,
                &["--to", "dimacs", "--max-length", &length.to_string()],
            );
            assert_eq!(solution(&dimacs).is_some(), length == shortest, "{formula}");
        }
    }
}

#[test]
fn the_comments_spell_the_word_of_a_solution() {
    let formula = "alphabet a, b;
        exists x. first(x) & a(x) & b(x+1) & x !~ x+1;
        forall x. a(x) -> exists y. x ~ y & b(y);";
    let dimacs = translated(formula, &["--to", "dimacs", "--max-length", "3"]);
    let solution = solution(&dimacs).unwrap();
    let legend = dimacs
        .lines()
        .filter_map(|line| line.strip_prefix("c ")?.split_once(" position "));
    let holds = |number: &str| {
        number
            .parse()
            .is_ok_and(|n| solution.contains(&Lit::from_dimacs(n)))
    };
    let facts: Vec<_> = legend
        .filter(|(number, _)| holds(number))
        .map(|(_, fact)| fact)
        .collect();
    let expected = [
        "1 exists",
        "1 has the letter a",
        "2 exists",
        "2 has the letter b",
        "3 exists",
        "3 has the letter b",
        "3 is the next with the value of 1",
    ];
    assert_eq!(facts, expected);
}

#[test]
fn an_enormous_bound_is_refused() {
    for format in ["smtlib", "dimacs"] {
        let run = emso(&[
            "translate",
            "-e",
            LOANS,
            "--to",
            format,
            "--max-length",
            "1000000000",
        ]);
        assert_eq!(run.exits(3).complains("too large").stdout, "");
    }
}
