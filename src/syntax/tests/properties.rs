//! Seeded properties of the parser and the printer.

use fastrand::Rng;

use crate::model::logic::{FormulaId, Formulas, Node, Problem, Words};
use crate::model::word::testing::{Shape, Style, random_problem};
use crate::syntax::{parse, print, read_document};

/// The tree of a formula, with predicates by name.
fn outline(problem: &Problem, formulas: &Formulas, formula: FormulaId) -> String {
    let node = &formulas[formula];
    let head = match node {
        Node::Predicate(id, var) => format!("{}{:?}{var:?}", problem.name(*id), problem.kind(*id)),
        Node::Exists(var, _) | Node::Forall(var, _) => {
            format!("{:?}{var:?}", std::mem::discriminant(node))
        }
        _ if node.parts().next().is_some() => format!("{:?}", std::mem::discriminant(node)),
        atom => format!("{atom:?}"),
    };
    let parts = Vec::from_iter(node.parts().map(|part| outline(problem, formulas, part)));
    format!("{head}({})", parts.join(","))
}

#[test]
fn printing_then_parsing_gives_the_same_formula() {
    let outlines = |p: &Problem| {
        Vec::from_iter(
            p.statements
                .iter()
                .map(|s| outline(p, &p.formulas, s.formula)),
        )
    };
    for seed in 0..600 {
        let shape = Shape {
            style: Style::Mixed,
            sets: 2,
            words: [Words::Finite, Words::Infinite][seed % 2],
            order: true,
            depth: 1 + seed % 6,
            ..Shape::default()
        };
        let problem = random_problem(&mut Rng::with_seed(seed as u64), &shape);
        let text = print::problem(&problem);
        let reread = parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(outlines(&reread), outlines(&problem), "{text}");
        assert_eq!(reread.words, problem.words);
    }
}

const EVERY_FEATURE: &str = r#"expect sat ; words infinite ; alphabet a , é ; sets P ; infinite sets Q ;
def p ( u ) = a ( u +1 ) | P ( u ) ; def m ( A , u , v ) := A ( u ) & u ~ v & exists w . w = v -1 ;
∃∞ I ∃ R ∀ x ∃ y ( m ( p , x , y ) → R ( x ) ∧ ¬ far ( x , y ) ) ; # note
foreign_key ( p , é ) <-> forall y . m ( last , y +1 , y ) or y !~ y -1 ; exists x , y . x < y ;
accept a{P}:"1" ( é:1+2i )^w ;"#;

#[test]
fn damaged_files_get_an_error_or_a_meaning() {
    assert!(parse(EVERY_FEATURE).is_ok());
    let pieces: Vec<&str> = EVERY_FEATURE.split(' ').collect();
    let mut accepted = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let mut damaged = pieces.clone();
        let names = ["x", "y", "u", "v", "w", "p", "m", "a", "A", "R", "P"];
        for _ in 0..rng.usize(1..3) {
            let at = rng.usize(..damaged.len());
            match rng.u8(..4) {
                _ if names.contains(&damaged[at]) => damaged[at] = names[rng.usize(..names.len())],
                0 => drop(damaged.remove(at)),
                1 => damaged.insert(at, pieces[rng.usize(..pieces.len())]),
                _ => {}
            }
        }
        let mut bytes = damaged.join(" ").into_bytes();
        let at = rng.usize(..bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(at),
            1 => bytes[at] = rng.u8(..),
            _ => {}
        }
        match read_document("f", &bytes, None, Default::default()) {
            Ok(document) => {
                let problem = &document.problem;
                assert!(
                    problem
                        .statements
                        .iter()
                        .all(|s| problem.formulas.is_closed(s.formula))
                );
                assert!(parse(&print::problem(problem)).is_ok(), "seed {seed}");
                accepted += 1;
            }
            Err(diagnostics) => {
                assert!(
                    diagnostics.render(false).starts_with("error: "),
                    "seed {seed}"
                );
                assert!(diagnostics.to_string().starts_with("f:"), "seed {seed}");
            }
        }
    }
    assert!((150..1350).contains(&accepted), "{accepted}");
}
