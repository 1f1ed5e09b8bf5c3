//! The parts of docs/tutorial/logic.md that are no `console` blocks: the exercises and the last table.

use super::*;

/// An answer to each exercise, put otherwise than its solution.
const ANSWERS: [&str; 7] = [
    "forall x, y. x ~ y -> y != x+1;",
    "alphabet ask, reply;
     forall x. ask(x) | (exists y. y ~ x & ask(y)) & !(exists y. y != x & y ~ x & reply(y));",
    "alphabet a; sets Second; forall x, y. x ~ y & (Second(x) <-> Second(y)) -> x = y;",
    "alphabet a; forall x. (x ~ x+1 | x ~ x-1) & !(x ~ x+1 & x ~ x-1);",
    "alphabet a, b, c;
     forall x. c(x) | (forall y. x != y & x ~ y -> c(y)) & exists y. x != y & x ~ y;",
    "alphabet a, b;
     forall x, y. x ~ y & x != y -> (a(x) <-> b(y)); forall x. exists y. x ~ y & x != y;",
    "words infinite; alphabet a; infinite sets Change; forall x, y. Change(x) & y = x+1 -> x !~ y;",
];

fn tutorial() -> String {
    std::fs::read_to_string(formulas().with_file_name("docs").join("tutorial/logic.md")).unwrap()
}

#[test]
fn equiv_accepts_an_answer_to_each_exercise() {
    assert_eq!(tutorial().matches("**Exercise ").count(), ANSWERS.len());
    for (number, answer) in (1..).zip(ANSWERS) {
        let solution = formulas().join(format!("exercises/{number}.emso"));
        let run = emso(&["equiv", "-e", answer, solution.to_str().unwrap()]);
        run.exits(0).prints("equivalent");
    }
}

#[test]
fn each_result_has_a_command_that_runs_and_a_module_that_exists() {
    let tutorial = tutorial();
    let (_, table) = tutorial.split_once("| Result |").unwrap();
    let rows: Vec<_> = table
        .lines()
        .filter(|row| row.contains("| `emso "))
        .collect();
    assert!(rows.len() >= 11);
    for row in rows {
        let cells: Vec<_> = row.split('|').collect();
        let words = shlex::split(cells[3].trim().trim_matches('`')).unwrap();
        let mut command = Scratch::new().command();
        command.current_dir(formulas().join("paper"));
        let output = command.args(&words[1..]).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        // Corollary 1 is shown by a refusal.
        let has_run = matches!(output.status.code(), Some(0 | 1));
        assert!(
            has_run || complaint.contains("Corollary 1"),
            "{row}: {complaint}"
        );
        for module in cells[4].split('`').skip(1).step_by(2) {
            assert!(
                formulas().with_file_name("src").join(module).exists(),
                "{module}"
            );
        }
    }
}
