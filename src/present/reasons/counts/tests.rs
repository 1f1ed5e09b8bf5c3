//! The sentences for proofs of each simple shape.

use super::why;
use crate::base::budget::Budget;
use crate::engines::counting::{Counted, Stages, decide};
use crate::syntax::parse;
use crate::translate::to_wda;

fn reason(statements: &[&str]) -> Option<String> {
    let (problem, budget) = (parse(&statements.concat()).unwrap(), Budget::unlimited());
    let wda = to_wda(&problem, &budget).unwrap();
    let mut stages = Stages::new(&wda, &budget).unwrap();
    let Ok(Counted::Refuted(proof)) = decide(&mut stages, &budget) else {
        panic!("not refuted");
    };
    let reason = why(&problem, &wda, stages, &proof, &budget).unwrap();
    reason.map(|reason| reason.to_string())
}

const REPEATS_A_B_C: &str = "alphabet a, b, c;
    forall x. (first(x) -> a(x)) & (last(x) -> c(x));
    forall x, y. y = x+1 -> (a(x) -> b(y)) & (b(x) -> c(y)) & (c(x) -> a(y));";
const OWN_A: &str = "forall x, y. !a(x) & !a(y) & x ~ y -> x = y;
    forall x. exists y. x ~ y & a(y);";
const PAIRS: &str = "forall x, y. x ~ y & (a(x) <-> a(y)) -> x = y;
    forall x. exists y. x ~ y & (a(x) <-> !a(y));";

#[test]
fn names_a_fixed_ratio() {
    assert_eq!(
        reason(&[REPEATS_A_B_C, OWN_A]).unwrap(),
        "The structure forces 2 `b` or `c` positions for every `a` position, and the keys force \
         no more `b` or `c` positions than `a` positions."
    );
}

#[test]
fn claims_no_ratio_where_words_have_several() {
    let structure = "alphabet a, b; forall x. (a(x) -> b(x+1)) & (first(x) -> b(x));";
    assert_eq!(
        reason(&[structure, OWN_A]).unwrap(),
        "The structure forces more `b` positions than `a` positions, and the keys force no more \
         `b` positions than `a` positions."
    );
}

#[test]
fn names_a_parity() {
    let odd = "alphabet a, b; sets Odd; forall x. first(x) | last(x) -> Odd(x);
        forall x, y. y = x+1 -> (Odd(x) <-> !Odd(y));";
    assert_eq!(
        reason(&[odd, PAIRS]).unwrap(),
        "Every class has 2 positions, and the length is odd."
    );
}

#[test]
fn says_nothing_of_a_proof_without_counts() {
    let statements = "alphabet a, b; exists x. a(x); forall x. a(x) -> b(x+1); forall x. !b(x);";
    assert_eq!(reason(&[statements]), None);
}

#[test]
fn credits_no_part_with_what_the_other_forces() {
    let alternating = "alphabet a, b, c; forall x. first(x) | last(x) -> !a(x);
        forall x, y. y = x+1 -> (a(x) <-> !a(y));";
    // Only with `c` ruled out are there more `b` than `a`, and that takes the inclusion.
    let keys = "key(b); inclusion(b, a); inclusion(c, a); disjoint(c, a);";
    let reason = reason(&[alternating, keys]).unwrap_or_default();
    assert!(!reason.contains("forces more `b` positions"), "{reason}");
}
