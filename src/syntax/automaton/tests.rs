use fastrand::Rng;

use super::*;
use crate::model::automata::testing::random_automaton;
use crate::model::logic::Words;

const HEAD: &str = "alphabet a, b; states p, q; initial p; accepting q;\n";

const EXAMPLES: [&str; 4] = [
    include_str!("../../../formulas/paper/constraints.wda"),
    include_str!("../../../formulas/paper/singular-witness.wda"),
    include_str!("../../../formulas/paper/a-star-b.wda"),
    include_str!("../../../formulas/paper/a-star-b-data.wda"),
];

fn machine(text: &str) -> Machine {
    read("test.wda", text.as_bytes()).unwrap().machine
}

fn complaint(text: &str) -> String {
    read("test.wda", text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn printing_and_reading_give_the_same_machine() {
    let random = (0..200).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let words = [Words::Finite, Words::Infinite][rng.usize(..2)];
        let (states, outputs) = (rng.u32(1..40), rng.u32(1..40));
        Machine::Weak(random_automaton(&mut rng, words, states, outputs))
    });
    for original in random.chain(EXAMPLES.map(machine)) {
        let text = print(&original, None);
        assert!(is_automaton(text.as_bytes()));
        assert_eq!(machine(&text), original, "{text}");
    }
}

#[test]
fn short_forms_and_the_papers_notation_mean_the_long_forms() {
    for (short, long) in [
        ("p -> q: a", "p -> q: a same / a; p -> q: a different / a;"),
        (
            "p → q: (a, ⊤) / b, b ⊥",
            "p -> q: a same / b, b different / b;",
        ),
        (
            "p -> q: {a, b} / {a, b}",
            "p -> q: a / a, a / b, b / a, b / b;",
        ),
        ("key({b, a}); V(a) ∩ V(b) = ∅", "key {a, b}; denial a, b;"),
        (
            "V(a) ⊆ V(a) ∪ V(b); V(b) ⊆ ∅",
            "inclusion a in {a, b}; inclusion b in {};",
        ),
    ] {
        assert_eq!(
            machine(&format!("{HEAD}{short}")),
            machine(&format!("{HEAD}{long}"))
        );
    }
}

#[test]
fn no_word_is_reserved() {
    let text = "alphabet key, same, accept; states accept, class, 0; initial accept; accepting 0;
        accept -> class: same same / key; class -> 0: {accept, key}; key key; accept same:1 key:1;";
    let file = read("test.wda", text.as_bytes()).unwrap();
    assert_eq!(machine(&print(&file.machine, None)), file.machine);
    let Span { start, end, .. } = file.samples[0].span;
    assert_eq!(&text[start as usize..end as usize], "same:1 key:1");
}

#[test]
fn formula_files_are_not_taken_for_automata() {
    for text in [
        "alphabet automaton, initial; forall x. initial(x);",
        "# automaton weak;\ntrue; accept initial:1;",
        "def initial := true; initial and initial;",
    ] {
        assert!(!is_automaton(text.as_bytes()), "{text}");
    }
    assert!(is_automaton(HEAD.as_bytes()));
}

#[test]
fn errors_give_the_place_and_the_cure() {
    for (statements, wanted) in [
        ("p -> r: a;", "2:6: there is no state `r`"),
        ("p -> q: a\nkey a;", "2:9: missing `;`"),
        ("p -> q a;", "transitions look like"),
        ("p -> q: a sane;", "did you mean `same`?"),
        ("inclsion a in b;", "did you mean `inclusion`?"),
        ("denial a b;", "`denial a, b;`"),
        ("key {a", "found the end of the file"),
        ("key a$;", "found `$`"),
        ("states p;", "the state `p` is declared twice"),
        ("initial q;", "`initial` is stated twice"),
        ("words endless;", "`words finite;` or `words infinite;`"),
        ("alphabet \"\";", "a name cannot be empty"),
        ("outputs o; p -> q: a;", "say what it writes"),
        ("p -> q: a store r;", "only a register automaton"),
        ("automaton data;", "has no class automaton"),
        (
            "automaton register; key a;",
            "only a weak data automaton has constraints",
        ),
        ("version 2; new { grammar }", "unknown version `2`"),
    ] {
        let complaint = complaint(&format!("{HEAD}{statements}"));
        assert!(complaint.contains(wanted), "{statements}: {complaint}");
    }
    assert!(complaint("automaton weak; alphabet a;").contains("no `states` statement"));
    assert!(complaint("# nothing").contains("the file is empty"));
}

#[test]
fn one_run_reports_several_errors() {
    for statements in ["p q;\nkey a;\nkey;", "p -> r: a;\nkey a;\nkey c;"] {
        let errors = read("test.wda", format!("{HEAD}{statements}").as_bytes()).unwrap_err();
        assert_eq!(errors.errors.len(), 2, "{errors}");
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for round in 0..2000 {
        let mut bytes = EXAMPLES[round % EXAMPLES.len()].as_bytes().to_vec();
        let [from, to] = [(); 2].map(|()| rng.usize(..bytes.len()));
        let piece = from..bytes.len().min(from + rng.usize(1..12));
        match rng.u8(..3) {
            0 => drop(bytes.drain(piece)),
            1 => drop(bytes.splice(to..to, bytes[piece].to_vec())),
            _ => bytes.truncate(to),
        }
        match read("test.wda", &bytes) {
            Ok(file) => assert_eq!(machine(&print(&file.machine, None)), file.machine),
            Err(errors) => refused += usize::from(errors.render(false).contains("test.wda")),
        }
    }
    assert!(refused > 500, "{refused}");
}
