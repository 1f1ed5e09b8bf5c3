//! What accepted text means.

use super::lowered;
use crate::model::logic::PredicateKind::{InfiniteSet, Letter, Set};
use crate::model::word::testing::{all_words, is_model_naively};
use crate::syntax::{parse, print, read_document};

#[track_caller]
fn assert_lowers(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(lowered(text), *expected, "{text}");
    }
}

#[test]
fn connectives_group_as_documented() {
    assert_lowers(&[
        ("((!true) & false) | true", "!true & false | true"),
        ("!(true & (false | true))", "!(true & (false | true))"),
        ("true -> (false -> true)", "true -> false -> true"),
        ("(true -> false) -> true", "(true -> false) -> true"),
        (
            "true <-> false -> true | false",
            "true <-> (false -> true | false)",
        ),
        ("true <-> false <-> true", "(true <-> false) <-> true"),
        (
            "true & (exists x. (a(x) | b(x)))",
            "true & exists x. a(x) | b(x)",
        ),
        ("!(exists x. (a(x) -> b(x)))", "!exists x. a(x) -> b(x)"),
        ("(exists x. a(x)) & true", "(exists x. a(x)) & true"),
        (
            "not true and false or true && true || false",
            "!true & false | true & true | false",
        ),
    ]);
}

#[test]
fn printed_notation_is_read() {
    assert_lowers(&[
        (
            "∀x∃y(a(x) → x ∼ y ∧ x ≠ y)",
            "forall x. exists y. a(x) -> x ~ y & x != y",
        ),
        (
            "∀x ∀y [x + 1 = y ↔ x ≁ y ∨ ⊥]",
            "forall x, y. y = x+1 <-> x !~ y | false",
        ),
        ("¬∃x a(x) ∧ ∃x b(x)", "!(exists x. a(x)) & exists x. b(x)"),
        ("∀x ∃y. a(x) ∧ b(y)", "forall x. exists y. a(x) & b(y)"),
        ("∀x,\u{a0}y (x \u{338}= y)", "forall x, y. x != y"),
    ]);
}

#[test]
fn variables_are_renamed_to_x_and_y() {
    assert_lowers(&[
        (
            "forall p. exists q. p ~ q & exists r. r = q+1 & a(r)",
            "forall x. exists y. x ~ y & exists x. x = y+1 & a(x)",
        ),
        ("forall y. exists z. z < y", "forall y. exists x. x < y"),
        (
            "forall x. exists y. a(y) & exists z. z ~ y",
            "forall x. exists y. a(y) & exists x. x ~ y",
        ),
        ("forall p, q, unused. p ~ q", "forall x, y. x ~ y"),
        ("forall a. a(a)", "forall x. a(x)"),
        (
            "exists x. x = x & x ~ x & !far(x,x) & x != x+1",
            "exists x. true & true & !false & !false",
        ),
    ]);
}

/// Each pair must agree on all short words.
#[test]
fn shorthand_equals_its_definition() {
    let pairs = [
        (
            "forall x. a(x) -> b(x+1)",
            "forall x. a(x) -> exists y. y = x+1 & b(y)",
        ),
        (
            "exists x. a(x) & !b(x-1)",
            "exists x. a(x) & forall y. x = y+1 -> a(y)",
        ),
        (
            "forall x. a(x) -> x ~ x+1",
            "forall x. a(x) -> exists y. y = x+1 & x ~ y",
        ),
        ("forall x. x !~ x-1", "forall x, y. y = x+1 -> x !~ y"),
        (
            "exists x. a(x) & last(x+1)",
            "exists x, y. a(x) & y = x+1 & last(y)",
        ),
        (
            "exists x, y. x-1 = y & a(x) & b(y)",
            "exists x, y. x = y+1 & a(x) & b(y)",
        ),
        ("exists x, y. x+1 = y+1 & a(x)", "exists x. a(x) & !last(x)"),
        ("forall x. x-1 != x-1 -> a(x)", "forall x. first(x) -> a(x)"),
        (
            "forall x, y. a(x) & b(y) -> x > y",
            "forall x, y. a(x) & b(y) -> y < x",
        ),
        (
            "exists x. a(x) & forall y. x <= y",
            "exists x. a(x) & first(x)",
        ),
        (
            "exists x. a(x) & forall y. x >= y",
            "exists x. a(x) & last(x)",
        ),
        (
            "def m(u, v) = a(u) & b(v); exists x. m(x+1, x)",
            "exists x, y. x = y+1 & a(x) & b(y)",
        ),
        (
            "def m(u, v) = exists w. w = u+1 & w ~ u & a(w) | false; exists y. m(y, y)",
            "exists x. x ~ x+1 & a(x+1)",
        ),
        (
            "def m(u, v) = u ~ v & exists w. w = v+1 & a(w); exists y. m(y, y)",
            "exists x. a(x+1)",
        ),
        (
            "def any(u) = true; exists x. a(x) & any(x+1)",
            "exists x. a(x) & !last(x)",
        ),
        ("key(a)", "!exists x, y. x != y & x ~ y & a(x) & a(y)"),
        (
            "inclusion(a, b)",
            "!exists x. a(x) & forall y. x ~ y -> a(y)",
        ),
        ("foreign_key(a, b)", "inclusion(a, b); key(b)"),
        ("disjoint(a, b)", "forall x, y. x ~ y -> (a(x) <-> a(y))"),
        ("same_value(a)", "exists x. forall y. a(y) -> x ~ y"),
        ("followed_by(a, b)", "forall x. a(x) -> !last(x) & !a(x+1)"),
        ("preceded_by(a, b)", "forall x. a(x) -> !first(x) & !a(x-1)"),
        (
            "starts_with(a) & ends_with(b)",
            "exists x, y. first(x) & a(x) & last(y) & b(y)",
        ),
        ("never(a)", "!some(a)"),
        ("exactly_one(a)", "exists x. forall y. a(y) <-> x = y"),
        ("at_most_one(a)", "never(a) | exactly_one(a)"),
        (
            "inclusion(first, last)",
            "exists x, y. first(x) & last(y) & x ~ y",
        ),
    ];
    for (short, long) in pairs {
        let [one, other] =
            [short, long].map(|text| parse(&format!("alphabet a, b; {text}")).unwrap());
        let mut seen = [false; 2];
        for word in all_words(&one, 4) {
            let holds = is_model_naively(&one, &word);
            assert_eq!(
                holds,
                is_model_naively(&other, &word),
                "{short} on {}",
                print::word(&one, &word)
            );
            seen[usize::from(holds)] = true;
        }
        assert_eq!(seen, [true; 2], "{short} is constant");
    }
}

#[test]
fn macros_take_positions_predicates_and_macros() {
    assert_lowers(&[
        (
            "rule; def rule = some(p); def p(z) := a(z) | b(z)",
            "exists x. a(x) | b(x)",
        ),
        (
            "def on(P, v) = P(v); def twice(Q) = forall y. on(Q, y); twice(c)",
            "forall y. c(y)",
        ),
        ("def m(a) = exists x. a(x); m(b)", "exists x. b(x)"),
        (
            "def m(x) = exists y. y < x; forall y. m(y)",
            "forall y. exists x. x < y",
        ),
        (
            "def p(v) = true; def none() = some(p); none()",
            "exists x. true",
        ),
    ]);
}

#[test]
fn few_words_are_reserved() {
    let names = "set end key x sets alphabet def include expect words infinite accept reject first last far last_seen exists1 büch 本 R₁";
    for name in names.split(' ') {
        let problem = parse(&format!("alphabet {name}; exists x. {name}(x);")).unwrap();
        let printed = print::formula(&problem, problem.statements[0].formula);
        assert_eq!(printed, format!("exists x. {name}(x)"));
    }
    assert!(parse("alphabet caf\u{e9}; exists x. cafe\u{301}(x);").is_ok());
}

#[test]
fn a_files_names_do_not_change_the_standard_macros() {
    let text = "alphabet first, last, key; def inclusion(A, B) = false; starts_with(last) & ends_with(key) & foreign_key(key, first)";
    let plain =
        parse("alphabet a, b, c; starts_with(b) & ends_with(c) & foreign_key(c, a)").unwrap();
    let problem = parse(text).unwrap();
    let reread = parse(&print::problem(&problem)).unwrap();
    for word in all_words(&plain, 3) {
        let holds = is_model_naively(&plain, &word);
        assert_eq!(is_model_naively(&problem, &word), holds);
        assert_eq!(is_model_naively(&reread, &word), holds);
    }
}

#[test]
fn a_leading_quantifier_binds_a_set_if_the_name_is_applied() {
    let text = "words infinite; ∃∞I ∃R ∃x R(x) ∧ ∀x (I(x) → R(x)); exists R, x. key(R) & first(x);";
    let problem = parse(text).unwrap();
    let declared = Vec::from_iter(problem.predicates.iter().map(|p| (p.name.as_str(), p.kind)));
    assert_eq!(
        declared,
        [("_", Letter), ("I", InfiniteSet), ("R", Set), ("R_2", Set)]
    );
    assert!(print::problem(&problem).contains("(exists x. R(x)) & forall x. I(x) -> R(x);"));
}

#[test]
fn encodings_and_line_endings_do_not_matter() {
    let clean = "# café\nalphabet é, b;\n\nexists x.\n  é(x) & ¬b(x); # fin\naccept é:1\n b:2;\n";
    let read = |bytes: &[u8]| {
        let document = read_document("f", bytes, None, Default::default()).unwrap();
        (
            print::problem(&document.problem),
            document.samples[0].word.word.clone(),
        )
    };
    let marked = format!("\u{feff}{clean}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(order));
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(clean).0.into_owned(),
        [b"# \x93quoted\x94\n", clean.as_bytes()].concat(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(' ', "\u{a0}").into_bytes(),
        clean.replace(' ', " \u{200b}").into_bytes(),
        clean.trim_end_matches([';', '\n']).into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(read(variant), read(clean.as_bytes()), "variant {index}");
    }
}

#[test]
fn a_sample_ends_at_the_first_plain_semicolon() {
    let text = "alphabet a; accept a:\"x;\\\"\" # not; here\n a:#2; reject a:1; true";
    let document = read_document("f", text.as_bytes(), None, Default::default()).unwrap();
    let [accepted, rejected] = &document.samples[..] else {
        panic!("{document:?}")
    };
    assert_eq!(
        [0, 1].map(|slot| accepted.word.value(slot, 0).unwrap()),
        ["x;\"", "#2"]
    );
    assert!(accepted.is_model && !rejected.is_model);
    assert_eq!(document.problem.statements.len(), 1);
}
