//! Cores, and proofs that must be rejected.

use fastrand::Rng;

use super::systems::{counter, random_system};
use super::{METHODS, problem};
use crate::base::budget::{Budget, Stop};
use crate::engines::symbolic::{Method, decide_by};
use crate::engines::{Argument, Finding};
use crate::model::wda::{BitId, Circuit, Place, Wda};
use crate::proof::induction::{Lemma, Proof, Reason};
use crate::proof::{Checked, Hints, Rejection};
use crate::translate::to_wda;

/// `On` lasts for ever, so `Off` cannot recur.
const STUCK: &str = "words infinite; alphabet a; sets On; infinite sets Off;
    forall x. first(x) -> On(x);
    forall x, y. y = x+1 & On(x) -> On(y);
    forall x. Off(x) -> !On(x);";

fn automaton(text: &str) -> Wda {
    to_wda(&problem(text), &Budget::unlimited()).unwrap()
}

fn proof_of(wda: &Wda, methods: &[Method]) -> Option<(Vec<usize>, Proof)> {
    let Finding::Empty(empty) = decide_by(methods, wda, &Budget::unlimited()).unwrap()? else {
        return None;
    };
    let Argument::Induction(proof) = empty.argument else {
        panic!()
    };
    Some((empty.items, proof))
}

/// With a solver, and then with its hints alone. Both must agree.
fn check(wda: &Wda, items: &[usize], proof: &Proof) -> Checked {
    let (budget, mut hints) = (Budget::unlimited(), Hints::new());
    let verdict = proof.check(wda, items, Some(&mut hints), &budget);
    assert_eq!(proof.check(wda, items, hints.iter(), &budget), verdict);
    verdict
}

fn is_rejected(wda: &Wda, items: &[usize], proof: &Proof) -> bool {
    matches!(check(wda, items, proof), Err(Rejection::Invalid(_)))
}

#[test]
fn a_core_leaves_out_statements_that_play_no_part() {
    let clash = "forall x. B0(x) -> !last(x); forall x. !B0(x) -> !last(x);";
    let wda = automaton(&format!("{}{clash}", counter(4)));
    let [learnt, computed] =
        METHODS.map(|method| wda.statements_of(proof_of(&wda, method).unwrap().0));
    assert_eq!(learnt, [5, 6]);
    assert!(
        computed.ends_with(&learnt) && computed.len() <= 3,
        "{computed:?}"
    );
}

#[test]
fn a_long_dead_end_is_a_chain_of_lemmas() {
    let some_zero = "!B0(x) | !B1(x) | !B2(x) | !B3(x) | !B4(x) | !B5(x) | !B6(x)";
    let wda = automaton(&format!(
        "words infinite; {}forall x. {some_zero};",
        counter(7)
    ));
    let (items, proof) = proof_of(&wda, &[Method::Fixpoint]).unwrap();
    assert!(proof.is_chain);
    assert_eq!(check(&wda, &items, &proof), Ok(()));
}

#[test]
fn either_end_of_a_finite_word_gives_a_proof() {
    // Forwards, the counter takes long to exhaust. Backwards, nothing leads to an end.
    let stuck = "sets On; forall x. (first(x) -> On(x)) & (last(x) -> !On(x));
        forall x, y. y = x+1 & On(x) -> On(y);";
    let no_zero = "forall x. last(x) -> B0(x) & B1(x); forall x. B0(x) -> !B1(x);";
    for text in [
        counter(16) + stuck,
        counter(16) + no_zero,
        counter(2) + stuck,
    ] {
        let wda = automaton(&text);
        let (items, proof) = proof_of(&wda, &[Method::Fixpoint]).unwrap();
        assert_eq!(check(&wda, &items, &proof), Ok(()));
    }
    let flips = "alphabet a; sets P, Q; forall x. first(x) -> P(x) & Q(x);
        forall x, y. y = x+1 -> (P(y) <-> Q(x)) & (Q(y) <-> P(x)); forall x. last(x) -> !P(x);";
    assert!(proof_of(&automaton(flips), &[Method::Fixpoint]).is_some());
}

#[test]
fn forged_proofs_are_rejected() {
    let wda = automaton(STUCK);
    let read = |gates: &str, lemmas: &str| {
        let text = format!(r#"{{"gates": [{gates}], "lemmas": [{lemmas}], "is_chain": false}}"#);
        serde_json::from_str::<Proof>(&text).unwrap()
    };
    let (on, items) = (r#"{"bit": 4}"#, [0, 1, 2, 3]);
    let good = r#"{"reason": "unreachable", "excluded": [-1]}, {"reason": {"misses": 0}, "excluded": [1]}"#;
    assert_eq!(check(&wda, &items, &read(on, good)), Ok(()));
    assert!(is_rejected(&wda, &items[..2], &read(on, good)));
    for (gates, lemmas) in [
        ("", good),
        (on, ""),
        (r#"{"bit": 4000000000}"#, good),
        (r#"{"and": [0]}"#, good),
        (r#"{"and": [1]}"#, good),
        (r#"{"bit": 4}, {"xor": [1, -9223372036854775808]}"#, good),
        (on, &good.replace("-1", "1")),
        (on, &good.replace(": 0", ": 1")),
        // A set that no step enters may hold the first position.
        (
            r#"{"bit": 0}"#,
            r#"{"reason": "unreachable", "excluded": [1]}"#,
        ),
    ] {
        assert!(
            is_rejected(&wda, &items, &read(gates, lemmas)),
            "{gates} {lemmas}"
        );
    }
}

/// Whatever the lemmas are, a proof must fail on items that accept a word.
#[test]
fn no_proof_passes_on_items_that_accept_a_word() {
    let mut tried = 0;
    for seed in 0..150 {
        let wda = automaton(&random_system(&mut Rng::with_seed(seed), 7));
        let Some((items, proof)) = proof_of(&wda, METHODS[seed as usize % 2]) else {
            continue;
        };
        assert_eq!(check(&wda, &items, &proof), Ok(()), "seed {seed}");
        for dropped in 0..items.len() {
            let fewer = [&items[..dropped], &items[dropped + 1..]].concat();
            if proof_of(&wda.with_items(&fewer), &[Method::Fixpoint]).is_none() {
                tried += 1;
                assert!(is_rejected(&wda, &fewer, &proof), "seed {seed}");
            }
        }
    }
    assert!(tried > 100);
}

/// Keeps every random lemma that the checker believes. Together they must leave the runs alone.
#[test]
fn no_forged_lemma_excludes_a_run() {
    let mut believed = 0;
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let wda = automaton(&random_system(rng, 4));
        if proof_of(&wda, &[Method::Fixpoint]).is_some() {
            continue;
        }
        let (mut circuit, mut lemmas) = (Circuit::default(), Vec::new());
        let items = Vec::from_iter(0..wda.items.len());
        for _ in 0..60 {
            let item = Some(rng.usize(..wda.items.len().min(3))).filter(|_| rng.bool());
            let reason = [Reason::Unreachable, Reason::Misses(item)][rng.usize(..2)];
            let excluded = (0..rng.usize(1..3)).map(|_| {
                let cube = Vec::from_iter((0..rng.usize(..4)).map(|_| {
                    let bit = BitId(rng.u32(..wda.bits.len() as u32));
                    circuit.input(bit, Place::Here).negated_if(rng.bool())
                }));
                circuit.and(cube)
            });
            lemmas.push(Lemma {
                reason,
                excluded: excluded.collect(),
            });
            let proof = Proof::new(&circuit, &lemmas, false);
            let objection = proof
                .check(&wda, &items, None, &Budget::unlimited())
                .unwrap_err();
            match objection.to_string().contains("leave a first position") {
                true => believed += 1,
                false => drop(lemmas.pop()),
            }
        }
    }
    assert!(believed > 50, "{believed}");
}

#[test]
fn a_search_that_runs_out_of_work_claims_nothing() {
    let wda = automaton(&format!("words infinite; {}", counter(40)));
    for method in METHODS {
        let budget = Budget::unlimited().with_work_limit(2_000_000);
        assert_eq!(
            decide_by(method, &wda, &budget).err(),
            Some(Stop::Work.into())
        );
    }
}

fn settling(replicas: usize) -> String {
    let sets = String::from_iter((1..replicas).map(|i| format!(", p{i}")));
    let rules = (1..replicas).map(|i| format!("F G (p{} <-> p{i});", i - 1));
    let rules = String::from_iter(rules);
    format!(
        "words infinite; sets p0{sets}; {rules} G F !(p0 <-> p{});",
        replicas - 1
    )
}

#[test]
fn what_settles_is_assumed_only_of_late_positions() {
    let wda = automaton(&settling(6));
    let (items, proof) = proof_of(&wda, &[Method::Tail]).unwrap();
    assert_eq!(check(&wda, &items, &proof), Ok(()));
    let is_transient = |reason| matches!(reason, Reason::Transient(_));
    assert!(proof.lemmas.iter().any(|lemma| is_transient(lemma.reason)));

    let mut looks_back = proof.clone();
    looks_back.lemmas.push(Lemma {
        reason: Reason::Unreachable,
        excluded: Vec::new(),
    });
    assert!(is_rejected(&wda, &items, &looks_back));
    let mut needs_no_goal = proof;
    for lemma in needs_no_goal
        .lemmas
        .iter_mut()
        .filter(|lemma| is_transient(lemma.reason))
    {
        lemma.reason = Reason::Transient(None);
    }
    assert!(is_rejected(&wda, &items, &needs_no_goal));
}

#[test]
fn the_first_position_need_not_have_settled() {
    let wda = automaton(
        "words infinite; infinite sets On; forall x. first(x) -> !On(x);
        forall x, y. y = x+1 & On(x) -> On(y);",
    );
    assert!(proof_of(&wda, &[Method::Tail]).is_none());
}

#[test]
fn neighbours_in_the_class_of_one_anchor_share_their_value() {
    let rules = "alphabet a, b; forall x, y. a(x) & a(y) -> x ~ y; forall x, y. y = x+1 -> x !~ y;";
    let refutes =
        |more: &str| proof_of(&automaton(&format!("{rules}{more}")), &Method::ALL).is_some();
    assert!(refutes("exists x. a(x) & a(x+1);"));
    assert!(!refutes("exists x. a(x) & a(x+2);"));
}
