//! What refused text is told.

use super::refusal;
use crate::syntax::excerpt::line_column;
use crate::syntax::{parse, read_document};

#[test]
fn each_mistake_is_named_with_its_place_and_its_remedy() {
    let cases = [
        (
            "forall x, y, z. x ~ y & y ~ z",
            "2:29: three variables are free at once: `x`, `y` and `z`",
        ),
        ("forall x, y. x ~ y+1", "2:14: this needs a third variable"),
        (
            "exists x. reqest(x)",
            "2:11: `reqest` is not declared (did you mean `request`?)",
        ),
        ("exists x. A(x)", "did you mean `a`?"),
        (
            "exists x. zebra(x)",
            "declare it with `alphabet zebra;` or `sets zebra;`",
        ),
        ("sets a", "2:6: `a` is declared twice"),
        ("def a = true", "`a` is declared twice"),
        ("def m(x, x) = a(x)", "`x` is declared twice"),
        ("∃a ∀x a(x)", "`a` is declared twice"),
        (
            "a(x)",
            "2:3: the variable `x` is free (bind it with `forall x.` or `exists x.`)",
        ),
        (
            "∀x a(x) → request(x)",
            "without, it covers only the next atom",
        ),
        ("def m = a(x); forall x. m", "the variable `x` is free"),
        ("exists x. a(x)\nexists x. a(x);", "2:14: missing `;`"),
        ("sets P\nsets Q;", "2:6: missing `;`"),
        ("sets P Q;", "separate names with commas"),
        ("forall x y. a(x);", "separate variables with commas"),
        ("forall x. x ~ x+2", "2:11: only `+1` and `-1` relate"),
        ("forall x, y. y = x+2", "only `+1` and `-1`"),
        ("forall x, y. x+1 = y-1", "only `+1` and `-1`"),
        ("forall x. a(x+99999999999999999999)", "limit of 1000 steps"),
        (
            "∀R ∃x R(x)",
            "a set quantifier must be existential and outermost",
        ),
        ("∀x ∃R R(x)", "existential and outermost"),
        ("¬∃R ∀x R(x)", "existential and outermost"),
        ("(∃R ∀x R(x)) → false", "existential and outermost"),
        ("words infinite; !∃∞R true", "existential and outermost"),
        ("infinite sets P", "write `words infinite;`"),
        ("∃∞R ∀x R(x)", "write `words infinite;`"),
        ("def m = m; m", "macro cycle: `m` uses itself"),
        ("def p(x) = key(q); def q(x) = p(x)", "macro cycle"),
        (
            "def p(x) = a(x); def m = key(p) & exists p. a(p); def q(x) = key(q) & exists q. a(q)",
            "rename it",
        ),
        ("def m(P) = P(P)", "used as a position and as a predicate"),
        ("exists x. a(x, x)", "`a` takes 1 argument (write `a(x)`)"),
        (
            "disjoint(a)",
            "`disjoint` takes 2 arguments (write `disjoint(A, B)`)",
        ),
        ("exists x. key(x)", "add it to `alphabet`"),
        ("key(far)", "a macro of one position"),
        ("expect maybe", "expected `sat` or `unsat`, found `maybe`"),
        (
            "expect sat; expect unsat",
            "two `expect` lines contradict each other",
        ),
        ("alphabt c;", "did you mean `alphabet`"),
        ("sets or", "`or` is a reserved word"),
        ("exists x. (a(x);", "2:11: missing `)`"),
        ("exists x. a(x));", "unmatched `)`"),
        (
            "exists x. a(x) &",
            "expected a formula, found the end of the file",
        ),
        ("// note", "a comment starts with `#`"),
        ("exists x. a(x) \u{1b}", "U+001B"),
        ("include \"no such file\";", "there is no such file"),
        ("accept a:1 c:2;", "2:12: `c` is not a letter of the file"),
        ("reject;", "the word is empty"),
    ];
    for (text, expected) in cases {
        let message = refusal(&format!("alphabet a, request;\n{text}"));
        assert!(message.contains(expected), "{text}\n  gave {message}");
    }
}

#[test]
fn what_people_type_gets_the_way_to_say_it() {
    let cases = [
        ("response(a, a, a)", "(write `response(A, B)`)"),
        (
            "leads_to(a, request)",
            "define a macro: `def leads_to(A, B) = …;`",
        ),
        ("forall x, y, z. x < y < z", "use `until` or `since`"),
        ("forall x, y. x.id = y.id", "write `x ~ y`"),
        ("forall x. exists y. y = next(x)", "write `y = x+1`"),
        ("all x | a(x)", "write `forall x. …`"),
        ("count(a) = count(request)", "cannot compare two counts"),
        ("count(a) <= 2", "`exists<=2 x. …`"),
        ("forall x. F(x)", "`F` is not declared"),
        ("forall x. a", "(write `a(x)`)"),
        ("GF a", "did you mean `G F`?"),
        ("alwys (a -> a)", "did you mean `always`?"),
        ("sets next; G(a -> next a)", "write `X` for the operator"),
        ("sets G; G(a)", "write `always` for the operator"),
        ("rule no-gaps: a", "goes in quotes"),
        ("rule r: a; assert r: a", "`r` is declared twice"),
        ("forall x in a. F true", "stands inside a quantifier"),
        ("def m(x) = a(x) & a", "speaks of the current one too"),
        ("forall x. key(a(x) | a)", "`x` cannot be used here"),
        ("def m = matches /a/; G m", "under a temporal operator"),
        ("matches /a a", "close the pattern"),
        ("matches /a{3,2}/", "the wrong way round"),
        (
            "matches /(a{1000}){99999999999}/",
            "limit of 2000 conditions",
        ),
        ("exists>=1000000 x. a(x)", "limit of 1000"),
        ("forall x. exists! y. x !~ y", "cannot be counted"),
    ];
    for (text, expected) in cases {
        let message = refusal(&format!("alphabet a, request;\n{text}"));
        assert!(message.contains(expected), "{text}\n  gave {message}");
        assert!(
            !message.contains("alphabet") || text.contains("F(x)"),
            "{message}"
        );
    }
}

#[test]
fn what_is_no_formula_file_is_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"", "f: the file is empty"),
        (b"# only a comment\n;", "f: the file is empty"),
        (
            b"PK\x03\x04\x14\0\0\x01 and so on, and so on",
            "not plain text",
        ),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
        (b"\xff\xfea\0b", "damaged"),
    ];
    for (bytes, expected) in cases {
        let message = read_document("f", bytes, None, Default::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn one_run_reports_several_errors_and_each_once() {
    let lines = |text| {
        let diagnostics = parse(text).unwrap_err();
        let spans = diagnostics.errors.iter().filter_map(|error| error.span());
        Vec::from_iter(spans.map(|span| line_column(&diagnostics.sources, span).0))
    };
    assert_eq!(
        lines("alphabet a\nexists x. a(x) & ;\r\ntrue;\rforall . a(x);"),
        [1, 2, 4]
    );
    assert_eq!(
        lines("exists x. b(x);\nexists x. b(x);\nfirst(y) & last(y);\nsets P, P;"),
        [1, 3, 4]
    );
    assert_eq!(parse(&"&;".repeat(1000)).unwrap_err().errors.len(), 20);
}

#[test]
fn rendering_is_plain_without_colour_and_brief_on_long_lines() {
    let diagnostics =
        parse("# \u{1b}]0;title\u{7}\nexists é. b(é); # \u{1b}]0;title\u{7}").unwrap_err();
    let plain = diagnostics.render(false);
    assert!(
        plain.contains("<input>:2:11") && !plain.contains('\u{1b}'),
        "{plain}"
    );
    let coloured = diagnostics.render(true);
    assert!(coloured.contains("\u{1b}[") && !coloured.contains("\u{1b}]"));

    let long = parse(&format!("{} b", "true & ".repeat(10_000)))
        .unwrap_err()
        .render(false);
    assert!(
        long.len() < 300 && long.contains("<input>:1:70002"),
        "{long}"
    );
}
