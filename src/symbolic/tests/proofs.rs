//! Cores, the stored format, and proofs that must be rejected.

use fastrand::Rng;

use super::systems::{counter, random_system};
use super::{METHODS, problem};
use crate::budget::{Budget, Stop};
use crate::symbolic::check::remainder;
use crate::symbolic::proof::{Definition, Ending, Reason, StoredLemma};
use crate::symbolic::{Emptiness, Method, Proof, Rejection, check, decide_by};
use crate::translate::to_wda;
use crate::wda::Wda;

/// `On` lasts for ever, so `Off` cannot recur.
const STUCK: &str = "words infinite; alphabet a; sets On; infinite sets Off;
    forall x. first(x) -> On(x);
    forall x, y. y = x+1 & On(x) -> On(y);
    forall x. Off(x) -> !On(x);";

fn automaton(text: &str) -> Wda {
    to_wda(&problem(text), &Budget::unlimited()).unwrap()
}

fn proof_of(wda: &Wda, methods: &[Method]) -> Option<Proof> {
    match decide_by(methods, wda, &Budget::unlimited()).unwrap() {
        Emptiness::Empty { proof, .. } => Some(proof),
        _ => None,
    }
}

fn is_rejected(wda: &Wda, proof: &Proof) -> bool {
    matches!(
        check(wda, proof, &Budget::unlimited()),
        Err(Rejection::Invalid(_))
    )
}

#[test]
fn a_core_leaves_out_statements_that_play_no_part() {
    let clash = "forall x. B0(x) -> !last(x); forall x. !B0(x) -> !last(x);";
    let wda = automaton(&format!("{}{clash}", counter(4)));
    for method in METHODS {
        assert_eq!(
            wda.statements_of(proof_of(&wda, method).unwrap().items),
            [5, 6]
        );
    }
}

#[test]
fn the_stored_format_stays_readable() {
    let by_lemmas = r#"{"items": [0, 1, 2, 3], "gates": [{"bit": 4}, {"and": []}, {"xor": [1, 2]}],
        "lemmas": [{"reason": "unreachable", "excluded": [3]},
                   {"reason": {"misses": 0}, "excluded": [1]}],
        "ending": "no_start"}"#;
    let by_fixpoint = r#"{"items": [0, 1, 2, 3], "gates": [], "lemmas": [], "ending": "fixpoint"}"#;
    for text in [by_lemmas, by_fixpoint] {
        let proof: Proof = serde_json::from_str(text).unwrap();
        assert_eq!(
            check(&automaton(STUCK), &proof, &Budget::unlimited()),
            Ok(())
        );
        let value: serde_json::Value = serde_json::from_str(text).unwrap();
        assert_eq!(serde_json::to_value(&proof).unwrap(), value);
    }
}

#[test]
fn damaged_proofs_are_rejected() {
    let wda = automaton(STUCK);
    let damages: [fn(&mut Proof); 12] = [
        |proof| proof.items.truncate(2),
        |proof| proof.items.reverse(),
        |proof| proof.items.push(usize::MAX),
        |proof| proof.gates.clear(),
        |proof| proof.gates.push(Definition::Bit(u32::MAX)),
        |proof| proof.gates.push(Definition::And(vec![0])),
        |proof| proof.gates.push(Definition::Xor([1, i64::MIN])),
        |proof| proof.gates.insert(0, Definition::And(vec![1])),
        |proof| proof.lemmas.clear(),
        |proof| proof.lemmas[0].excluded[0] *= -1,
        |proof| proof.lemmas[0].reason = Reason::Misses(Some(1)),
        |proof| (proof.lemmas, proof.ending) = (Vec::new(), Ending::NoStart),
    ];
    for (index, damage) in damages.into_iter().enumerate() {
        let mut proof = proof_of(&wda, &[Method::Forward]).unwrap();
        damage(&mut proof);
        assert!(is_rejected(&wda, &proof), "damage {index}");
    }
}

/// Whatever the lemmas are, a proof must fail on items that accept a word.
#[test]
fn no_proof_passes_on_items_that_accept_a_word() {
    let mut tried = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let wda = automaton(&random_system(rng, 7));
        let Some(proof) = proof_of(&wda, &[Method::Forward]) else {
            continue;
        };
        for dropped in 0..proof.items.len() {
            let mut weaker = proof.clone();
            weaker.items.remove(dropped);
            if proof_of(&wda.with_items(&weaker.items), &[Method::Fixpoint]).is_none() {
                tried += 1;
                assert!(is_rejected(&wda, &weaker), "seed {seed}");
                weaker.ending = Ending::Fixpoint;
                assert!(is_rejected(&wda, &weaker), "seed {seed}");
            }
        }
    }
    assert!(tried > 100);
}

#[test]
fn a_set_that_no_step_enters_may_hold_the_first_position() {
    let forged = r#"{"items": [], "gates": [{"bit": 0}],
        "lemmas": [{"reason": "unreachable", "excluded": [1]}], "ending": "no_start"}"#;
    let forged = serde_json::from_str(forged).unwrap();
    assert!(is_rejected(&automaton(STUCK), &forged));
}

/// Keeps every random lemma that the checker believes. Together they must leave the runs alone.
#[test]
fn no_forged_lemma_excludes_a_run() {
    let (budget, mut believed) = (Budget::unlimited(), 0);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let wda = automaton(&random_system(rng, 4));
        if proof_of(&wda, &[Method::Fixpoint]).is_some() {
            continue;
        }
        let bits = wda.bits.len() as i64;
        let mut proof = Proof {
            items: (0..wda.items.len()).collect(),
            gates: (0..bits as u32).map(Definition::Bit).collect(),
            lemmas: Vec::new(),
            ending: Ending::Fixpoint,
        };
        for _ in 0..100 {
            let item = Some(rng.usize(..wda.items.len().min(3))).filter(|_| rng.bool());
            let reason = [Reason::Unreachable, Reason::Misses(item)][rng.usize(..2)];
            let excluded = (0..rng.usize(1..3)).map(|_| {
                let cube = (0..rng.usize(..4)).map(|_| rng.i64(1..=bits) * [1, -1][rng.usize(..2)]);
                proof.gates.push(Definition::And(cube.collect()));
                proof.gates.len() as i64
            });
            let excluded = excluded.collect();
            proof.lemmas.push(StoredLemma { reason, excluded });
            match remainder(&wda, &proof, &budget) {
                Ok(_) => believed += 1,
                Err(_) => drop(proof.lemmas.pop()),
            }
        }
        for ending in [Ending::Fixpoint, Ending::NoStart] {
            proof.ending = ending;
            assert!(is_rejected(&wda, &proof), "seed {seed}");
        }
    }
    assert!(believed > 100);
}

#[test]
fn a_search_that_runs_out_of_work_claims_nothing() {
    let wda = automaton(&format!("words infinite; {}", counter(40)));
    for method in METHODS {
        let budget = Budget::unlimited().with_work_limit(2_000_000);
        assert_eq!(decide_by(method, &wda, &budget).err(), Some(Stop::Work));
    }
}
