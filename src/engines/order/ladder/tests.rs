//! Each method alone: it refutes what it is for, and nothing that has a model.

use fastrand::Rng;

use super::*;
use crate::model::logic::Words;
use crate::model::wda::Direction::{Left, Right};
use crate::model::word::testing::random_lasso;
use crate::model::word::{Evaluation, evaluate};
use crate::proof::Rejection;
use crate::syntax::parse;

const QUOTA: u64 = 500_000;
const METHODS: [Method; 8] = [
    Method::Views(0),
    Method::Views(1),
    Method::Equation,
    Method::Unfolding(Left),
    Method::Unfolding(Right),
    Method::BestFirst,
    Method::Views(2),
    Method::Views(3),
];

/// Whether the method finds a model, unless it ends with neither that nor a refutation.
fn run(ladder: &mut Ladder, method: Method) -> Option<bool> {
    let (budget, unlimited) = (
        Budget::unlimited().with_work_limit(QUOTA),
        Budget::unlimited(),
    );
    ladder.system.bdds.set_budget(&budget);
    let step = ladder.try_method(method, QUOTA, &budget);
    ladder.system.bdds.set_budget(&unlimited);
    match step {
        Ok(Step::Model(word)) => {
            let evaluation = evaluate(ladder.problem, &word, &unlimited);
            assert_eq!(evaluation, Ok(Evaluation::Model), "{method:?}: {word:?}");
            Some(true)
        }
        Ok(Step::Refuted(arithmetic)) => {
            let net = ladder.replay(arithmetic, &unlimited).unwrap();
            let stored = serde_json::to_string(&ladder.proof(net).unwrap()).unwrap();
            let proof: Proof = serde_json::from_str(&stored).unwrap();
            assert_eq!(proof.check(&ladder.automaton, &unlimited), Ok(()));
            Some(false)
        }
        _ => None,
    }
}

/// A file with few models: many small facts that hold of one random word.
fn tight(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let words = [Words::Finite, Words::Infinite][seed as usize % 2];
    let letters = &["a", "b", "c", "d", "e"][..rng.usize(2..=5)];
    let head = format!(
        "words {}; alphabet {};",
        ["finite", "infinite"][seed as usize % 2],
        letters.join(", ")
    );
    let (prefix, period) = (rng.usize(..4), rng.usize(1..5));
    let mut word = random_lasso(rng, &parse(&head).unwrap(), prefix, period);
    if words == Words::Finite {
        word.steps.clear();
    }
    let mut facts = Vec::new();
    for a in letters {
        facts.push(format!("exists x. {a}(x);"));
        facts.push(format!("forall x. exists y. x < y & {a}(y);"));
        for end in ["first", "last", "class_first", "class_last"] {
            for sign in ["", "!"] {
                facts.push(format!("forall x. {a}(x) -> {sign}{end}(x);"));
            }
        }
        for b in letters {
            let mut never = vec!["y = x+1", "class_next(x, y)"];
            never.extend(
                seed.is_multiple_of(3)
                    .then_some(["y = x+1 & x ~ y", "y = x+1 & x !~ y"][rng.usize(..2)]),
            );
            never.extend((rng.u8(..8) == 0).then_some("x < y & x !~ y"));
            for link in never {
                facts.push(format!("forall x, y. !({link} & {a}(x) & {b}(y));"));
            }
            let link = ["x < y & x ~ y", "y < x & x ~ y", "x < y & x !~ y"][rng.usize(..5) % 3];
            if rng.u8(..3) == 0 {
                facts.push(format!("forall x. {a}(x) -> exists y. {link} & {b}(y);"));
            }
        }
    }
    let all = parse(&format!("{head}{}", facts.concat())).unwrap();
    let holds = |&(index, _): &(usize, String)| {
        let one = all.with_statements(&[index]);
        evaluate(&one, &word, &Budget::unlimited()) == Ok(Evaluation::Model)
    };
    let kept = facts.into_iter().enumerate().filter(holds);
    kept.fold(head, |text, (_, fact)| text + "\n" + &fact)
}

#[test]
fn no_method_refutes_a_planted_model() {
    let mut found = [0; 2];
    for seed in 0..120 {
        let text = tight(seed);
        let problem = parse(&text).unwrap();
        let mut ladder = Ladder::new(&problem, &Budget::unlimited()).unwrap();
        let answers = METHODS.map(|method| run(&mut ladder, method));
        assert!(!answers.contains(&Some(false)), "{answers:?} on {text}");
        found[seed as usize % 2] += usize::from(answers.contains(&Some(true)));
    }
    assert!(found[0] > 55 && found[1] > 30, "{found:?}");
}

#[test]
fn no_view_of_a_fixpoint_can_be_left_out() {
    let mut forged = [0; 2];
    for seed in 0..120 {
        let problem = parse(&tight(seed)).unwrap();
        let mut ladder = Ladder::new(&problem, &Budget::unlimited()).unwrap();
        run(&mut ladder, Method::Views(0));
        let (from, classes) = (
            [Left, Right][seed as usize / 2 % 2],
            1 + seed as usize / 4 % 2,
        );
        let (system, known) = (&mut ladder.system, &ladder.knowledge);
        let mut inference = known.pass(system, from, classes).unwrap();
        let with = |last: &Inference| [&known.inferences[..], std::slice::from_ref(last)].concat();
        replay(system, &with(&inference)).unwrap();
        let (kind, set) = match &mut inference {
            Inference::Inductive(_, views) => (0, views.get_mut(seed as usize / 8 % (classes + 1))),
            Inference::Unfair(peeling) => (1, peeling.layers.last_mut().map(|layer| &mut layer.1)),
        };
        let Some((ones, set)) = set.and_then(|set| Some((system.bdds.least(*set)?, set))) else {
            continue;
        };
        let levels = system.bdds.support(*set).unwrap();
        let one = levels
            .into_iter()
            .map(|level| (level, ones.contains(&level)));
        let one = system.bdds.cube(one).unwrap();
        *set = system.bdds.and(*set, !one).unwrap();
        let replayed = replay(system, &with(&inference));
        assert!(
            matches!(replayed, Err(Rejection::Invalid(_))),
            "seed {seed}"
        );
        forged[kind] += 1;
    }
    assert!(forged[0] > 50 && forged[1] > 5, "{forged:?}");
}

#[test]
fn no_move_can_be_left_out_of_a_list() {
    let budget = Budget::unlimited();
    for seed in (0..60).step_by(2) {
        let problem = parse(&tight(seed)).unwrap();
        let mut ladder = Ladder::new(&problem, &budget).unwrap();
        run(&mut ladder, Method::Views(1));
        let mut moves = (*ladder.net(u64::MAX, &budget).unwrap().moves).clone();
        let Listed {
            listing,
            moves: all,
            ..
        } = ladder.listed.unwrap();
        assert_eq!(listing.check(&mut ladder.system, all, &moves), Ok(()));
        moves.list.remove(seed as usize % moves.list.len());
        assert!(
            listing.check(&mut ladder.system, all, &moves).is_err(),
            "seed {seed}"
        );
    }
}

/// The first method that refutes the file.
fn first_refuting(text: &str) -> Option<Method> {
    let problem = parse(text).unwrap();
    let mut ladder = Ladder::new(&problem, &Budget::unlimited()).unwrap();
    (METHODS.into_iter()).find(|&method| run(&mut ladder, method) == Some(false))
}

/// Each id has a `put` and then a `get`, and nothing else.
const PAIRS: &str = "
    forall x. put(x) <-> class_first(x);
    forall x. get(x) <-> class_last(x);";

#[test]
fn views_of_few_ids_prove_invariants() {
    let endless = "forall x. exists y. x < y & x ~ y;";
    assert_eq!(first_refuting(endless), Some(Method::Views(0)));
    let unfair = "words infinite; alphabet ask, wait, reply; some(ask);
        forall x. ask(x) -> exists y. x < y & x ~ y & reply(y);
        forall x, y. class_next(x, y) & !reply(x) -> wait(y);";
    assert!(matches!(first_refuting(unfair), Some(Method::Views(..=1))));
}

#[test]
fn the_equation_counts_ids() {
    let twice_as_many = format!(
        "alphabet put, get; sets Second; {PAIRS}
        forall x. first(x) -> put(x) & !Second(x);
        forall x. put(x) -> (!Second(x) -> put(x+1) & Second(x+1)) & (Second(x) -> get(x+1));
        forall x, y. y = x+1 & get(x) -> put(y) & !Second(y);"
    );
    assert_eq!(first_refuting(&twice_as_many), Some(Method::Equation));
}

#[test]
fn a_loop_cannot_lower_a_counter() {
    let drained = format!(
        "words infinite; alphabet put, get; {PAIRS} some(get);
        forall x. get(x) -> get(x+1);"
    );
    assert_eq!(first_refuting(&drained), Some(Method::Equation));
}

#[test]
fn unfolding_sees_a_counter_dip() {
    // The counts add up, but the third `get` comes too early. An `idle` id may come at any time.
    let script = ["put", "put", "get", "get", "get", "put", "put", "get"];
    let mut dips = "alphabet put, get, idle; sets S0, S1, S2, S3, S4, S5, S6, S7;
        forall x. (class_first(x) <-> !get(x)) & (class_last(x) <-> !put(x));
        forall x. (first(x) -> S0(x)) & (last(x) -> S7(x) & get(x));"
        .to_owned();
    for (at, letter) in script.iter().enumerate() {
        let next = (at + 1) % script.len();
        dips += &format!(
            "forall x. S{at}(x) -> idle(x) & S{at}(x+1) | {letter}(x) & (S{next}(x+1) | last(x));"
        );
        dips.extend((0..at).map(|other| format!("forall x. !(S{at}(x) & S{other}(x));")));
    }
    assert_eq!(first_refuting(&dips), Some(Method::Unfolding(Left)));
}
