//! Tests of the word readers.

use fastrand::Rng;

use super::{LogOptions, WrittenWord, read};
use crate::model::logic::Problem;
use crate::model::word::testing::{random_lasso, random_word};
use crate::syntax::{parse, print};

fn finite() -> Problem {
    parse("alphabet a, b; sets P, Q;").unwrap()
}

fn infinite() -> Problem {
    parse("words infinite; alphabet a, b; sets P, Q;").unwrap()
}

#[track_caller]
fn written(problem: &Problem, text: &str) -> WrittenWord {
    read("w", text.as_bytes(), problem, &LogOptions::default()).unwrap()
}

#[test]
fn all_formats_give_the_same_word() {
    let problem = finite();
    let texts = [
        "a:7 b:7 a:8",
        "a:7, b:\"7\"; # note\r\n a:8\n",
        "sat\nA model has 3 positions:\n\n\u{1b}[1mword:\u{1b}[0m a:7 b:7 a:8\n",
        r#"{"verdict": "sat", "word": [{"letter": "a", "data": 7}, {"letter": "b", "data": "7"}, {"letter": "a", "data": 8}]}"#,
        r#" [{"letter": "a", "data": 7, "at": 0}, {"letter": "b", "data": 7}, {"letter": "a", "data": 8}]"#,
        "letter,data\na,7\nb,7\na,8",
        "\u{feff}Data;LETTER\r\n7;a\r\n7;b\r\n8;a\r\n",
        "letter\tdata\ra\t7\rb\t7\ra\t8\r",
        "sep=;\nLog of 3 May, by letter\n\nnote;\"Letter \";data;\n\"x;\n\"\"y\"\"\";a;7;\n;;;\n\n;b;\"7\"\n;a; 8\u{a0};;\n",
        "letter, data\na, \"7\"\nb, 7\nletter, data\na, 8\n",
    ];
    for text in texts {
        let word = written(&problem, text);
        assert_eq!(print::word(&problem, &word.word), "a{}:7 b:7 a:8", "{text}");
        assert!(!word.has_sets);
    }
}

#[test]
fn sets_are_given_in_every_format() {
    let problem = finite();
    let json = r#"[{"letter": "a", "data": 1, "sets": ["Q", "P"]}, {"letter": "b", "data": 2}]"#;
    for text in ["a{P, Q}:1 b:2", json, "letter,data,sets\na,1,P Q\nb,2,\n"] {
        let word = written(&problem, text);
        assert_eq!(print::word(&problem, &word.word), "a{P,Q}:1 b:2");
        assert!(word.has_sets);
    }
    assert!(written(&problem, "a:1 b{}:2").has_sets);
}

#[test]
fn values_are_compared_as_text() {
    let word = written(
        &finite(),
        "a:7 a:07 a:7.0 a:Bob a:bob a:10:30 a:99999999999999999999 a:\"\" a:7",
    );
    assert_eq!(word.word.data, [0, 1, 2, 3, 4, 5, 6, 7, 0]);
    assert_eq!(word.value(5, 0).unwrap(), "10:30");
}

#[test]
fn a_step_reaches_numerals_and_no_other_text() {
    let word = written(
        &infinite(),
        "a:x a:-1 a:03 (b:-3+2i b:i b:3*i+1 b:id b:\"i\")^ω",
    );
    assert_eq!(word.word.steps, [2, 1, 3, 0, 0]);
    assert_eq!(word.word.data, [0, 6, 1, 4, 7, 8, 2, 3]);
    assert_eq!(
        [word.value(3, 1).unwrap(), word.value(6, 9).unwrap()],
        ["-1", "id"]
    );
}

#[test]
fn rows_are_lines_of_the_file() {
    let text = "Title\n\nletter,data\n\na,\"two\nlines\"\n,\nb,2\n";
    for ending in ["\n", "\r\n", "\r"] {
        assert_eq!(
            written(&finite(), &text.replace('\n', ending)).lines,
            [5, 8]
        );
    }
}

#[test]
fn mistakes_are_named_with_their_place() {
    let in_finite = [
        (" ", "the word is empty"),
        (
            "a:1 c:2",
            "w:1:5: `c` is not a letter of the file (it has `a` and `b`)",
        ),
        ("a{p}:1", "did you mean `P`?"),
        ("P:1", "the sets in braces"),
        ("a{P:1", "missing `}`"),
        ("a b", "expected `:` and a value after `a`"),
        ("a: 1", "a value is missing"),
        ("a:\"1", "not closed"),
        (":1", "has no letter"),
        ("a:1)", "closes nothing"),
        ("(a:1)^w", "the file is about finite words"),
        (r#"{"verdict": "unsat"}"#, "the verdict is `unsat`"),
        (
            r#"{"word": [{"letter": "a"}]}"#,
            "no key is known to hold the ids",
        ),
        (
            "{\"word\": []}\n{\"word\": []}",
            "w:2:1: this report has several objects",
        ),
        (r#"[{"letter": "a", "data": [1]}]"#, "`data` is neither"),
        (
            r#"{"word": [{"letter": "a", "data": 1, "step": 1}], "loop": [{"letter": "a", "data": 1}]}"#,
            "only an integer in `loop`",
        ),
        ("kind,who\na,1", "name one with --letter"),
        ("letter,data,Data\na,1,2", "two columns are named `data`"),
        ("letter,data\n", "the word is empty"),
        (
            "letter,data\na,1\nc,2",
            "w:3:1: `c` is not a letter of the file",
        ),
        (
            "letter,data\na,1,5",
            "a row has 3 cells, but the header has 2",
        ),
        ("letter,data\na,1\nb", "w:3:1: an event has no value"),
        (
            "letter,data\na,\"1\nb,2\n",
            "w:2:1: the quote that opens `\"1` is not closed",
        ),
        ("letter,data\na,\"1\nb,\"2\nb,3", "is not closed"),
    ];
    let in_infinite = [
        ("a:1", "the file is about infinite words"),
        ("a:1 ()^w", "the loop is empty"),
        ("(a:1", "missing `)^w`"),
        ("(a:1)", "missing `^w`"),
        ("(a:1)^w b:2", "nothing can follow the loop"),
        ("(a:5-i)^w", "cannot read the value `5-i`"),
        ("a:9999999999999999999999 (a:i)^w", "limit of 10^18"),
    ];
    for (problem, cases) in [(finite(), &in_finite[..]), (infinite(), &in_infinite)] {
        for (text, expected) in cases {
            let message = read("w", text.as_bytes(), &problem, &LogOptions::default())
                .unwrap_err()
                .to_string();
            assert!(message.contains(expected), "{text}\n  gave {message}");
        }
    }
}

#[test]
fn printing_then_reading_gives_the_same_word() {
    let (finite, infinite) = (finite(), infinite());
    for seed in 0..300 {
        let (rng, size) = (&mut Rng::with_seed(seed), seed as usize % 5);
        let word = random_word(rng, &finite, 1 + size);
        let lasso = random_lasso(rng, &infinite, size, 3);
        for (problem, word) in [(&finite, word), (&infinite, lasso)] {
            let reread = written(problem, &print::word(problem, &word));
            let parts = |w: &crate::model::word::Word| {
                (
                    w.letters.clone(),
                    w.data.clone(),
                    w.steps.clone(),
                    w.members(problem),
                )
            };
            assert_eq!(parts(&reread.word), parts(&word));
            assert!(reread.has_sets);
        }
    }
}

#[test]
fn damaged_words_get_an_error_or_a_meaning() {
    let samples = [
        (infinite(), "a{P,Q}:\"é\\\"\" # c\n(b:1+2i a:0)^ω"),
        (
            infinite(),
            "{\"word\": [],\n\"loop\": [{\"letter\": \"a\", \"data\": 1, \"step\": 2, \"sets\": [\"P\"]}]}",
        ),
        (
            finite(),
            "é\r\nletter;data;sets\r\na;\"é;\"\"\";P\r\n\r\nb;2;\r\n",
        ),
    ];
    for seed in 0..6000 {
        let mut rng = Rng::with_seed(seed);
        let (problem, text) = &samples[seed as usize % samples.len()];
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..bytes.len()), bytes[rng.usize(..bytes.len())]);
            match rng.u8(..8) {
                0 => bytes.truncate(at + 1),
                1 => bytes[at] = rng.u8(..),
                2..5 => bytes[at] = other,
                _ => bytes.insert(at, other),
            }
        }
        match read("w", &bytes, problem, &LogOptions::default()) {
            Ok(written) => assert_eq!(written.word.data.len(), written.word.letters.len()),
            Err(error) => assert!(error.render(false).starts_with("error: "), "seed {seed}"),
        }
    }
}
