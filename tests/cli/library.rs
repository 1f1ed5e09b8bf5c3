//! The library's API, from outside the crate. docs/reference/library.md has more examples.

use std::time::Duration;

use emso::{Engine, ErrorKind, Evaluation, Formula, Options, Verdict, Word};

use crate::check::PROTOCOL;
use crate::formulas;

fn model(formula: &Formula, options: &Options) -> Word {
    match formula.solve(options).unwrap() {
        Verdict::Sat(model) => model.word,
        other => panic!("{other:?}"),
    }
}

fn is_model(formula: &Formula, word: &Word) -> bool {
    match formula.evaluate(word, &Options::new()).unwrap() {
        Evaluation::Model(_) => true,
        Evaluation::NotModel(_) => false,
        other => panic!("{other:?}"),
    }
}

fn paper(name: &str) -> Formula {
    Formula::from_file(formulas().join("paper").join(name)).unwrap()
}

#[test]
fn the_chosen_engine_decides() {
    let formula: Formula = PROTOCOL.parse().unwrap();
    for (engine, name) in [(Engine::Bounded, "bounded"), (Engine::Counting, "counting")] {
        let options = Options::new().engine(engine);
        assert_eq!(formula.solve(&options).unwrap().engine(), Some(name));
        assert!(is_model(&formula, &model(&formula, &options)));
    }
}

#[test]
fn a_word_prints_whether_its_sets_are_open() {
    let formula = Formula::parse(PROTOCOL).unwrap();
    for (text, expected) in [("request:1 reply:1", true), ("request{}:1 reply:1", false)] {
        let word = formula.parse_word(text).unwrap();
        assert_eq!(word.to_string(), text);
        assert_eq!(is_model(&formula, &word), expected);
        assert!(is_model(&formula, &word.without_sets()));
    }
}

#[test]
fn a_word_of_another_file_is_matched_by_names() {
    let word = model(&Formula::parse(PROTOCOL).unwrap(), &Options::new());
    let other = Formula::parse("alphabet reply, request; exists x. last(x) & reply(x);").unwrap();
    let error = other.evaluate(&word, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(is_model(&other, &word.without_sets()));
}

#[test]
fn an_automaton_is_solved_and_evaluated_without_sets() {
    let automaton = paper("all-different.wda");
    let word = model(&automaton, &Options::new());
    assert!(word.positions().all(|position| position.sets.is_empty()));
    assert!(is_model(&automaton, &word));
    let twice = automaton.parse_word(&format!("{word} {word}")).unwrap();
    assert!(!is_model(&automaton, &twice));
}

#[test]
fn a_register_automaton_is_solved_and_evaluated() {
    let automaton = paper("a-star-b.wda");
    assert!(is_model(&automaton, &model(&automaton, &Options::new())));
    assert!(!is_model(&automaton, &automaton.parse_word("a:1").unwrap()));
}

#[test]
fn a_limit_is_unknown_and_a_missing_file_an_error() {
    let endless = Formula::parse(crate::order::NO_LASSO).unwrap();
    let verdict = endless.solve(&Options::new().timeout(Duration::from_millis(20)));
    assert!(matches!(verdict, Ok(Verdict::Unknown(_))), "{verdict:?}");
    let error = Formula::from_file(formulas().join("missing.emso")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
}

#[test]
fn the_deepest_formula_needs_little_of_the_callers_stack() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let deep = format!("alphabet a; {} a(x);", "exists x. !".repeat(4_000));
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let job = move || shared(Formula::parse(&deep).unwrap()).solve(&Options::new());
    let verdict = shared(thread.spawn(job).unwrap().join().unwrap().unwrap());
    assert!(matches!(verdict, Verdict::Sat(_)), "{verdict:?}");
}
