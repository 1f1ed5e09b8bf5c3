//! Checks inferences about views. Each takes one step for each claim, and no fixpoint.

use super::liveness::{Graph, Peeling};
use super::{Inference, Knowledge, MOST_CLASSES};
use crate::base::bdd::{Bdd, Level};
use crate::base::budget::Stop;
use crate::model::logic::Words;
use crate::model::wda::Direction;
use crate::proof::{Checked, ensure};
use crate::translate::vass::FOLLOWED;
use crate::translate::vass::Role::{self, NextState, Put, State, Take, Waiting};
use crate::translate::vass::System;
use rustc_hash::FxHashSet;

/// What the inferences establish.
pub fn replay(system: &mut System, inferences: &[Inference]) -> Checked<Knowledge> {
    let mut knowledge = Knowledge::new(system);
    for inference in inferences {
        let is_infinite = system.words == Words::Infinite;
        match inference {
            Inference::Inductive(from, views) => {
                ensure(
                    (1..=MOST_CLASSES + 1).contains(&views.len()),
                    "a view has too many classes",
                )?;
                for (classes, &set) in views.iter().enumerate() {
                    check_levels(system, set, classes, None)?;
                }
                ensure(
                    *from == Direction::Left || !is_infinite,
                    "an infinite word has no right end",
                )?;
                check_inductive(system, &knowledge, *from, views)?;
            }
            Inference::Unfair(peeling) => {
                ensure(is_infinite, "a finite word needs no fair future")?;
                for &(_, set) in &peeling.layers {
                    check_levels(
                        system,
                        set,
                        usize::from(peeling.follows_class),
                        peeling.follows_class.then_some(FOLLOWED[0]),
                    )?;
                }
                check_peeling(system, &knowledge, peeling)?;
            }
        }
        knowledge.learn(system, inference.clone())?;
    }
    Ok(knowledge)
}

/// The set may read only the state, so many waiting classes, and perhaps one more level.
fn check_levels(system: &System, set: Bdd, classes: usize, more: Option<Level>) -> Checked {
    let roles = (0..classes).map(Waiting).chain([State]);
    let allowed = FxHashSet::from_iter(
        roles
            .flat_map(|role| system.layout.levels(role))
            .chain(more),
    );
    let read = system.bdds.support(set)?;
    ensure(
        read.iter().all(|level| allowed.contains(level)),
        "a set reads what is no part of a view",
    )
}

fn check_inductive(
    system: &mut System,
    knowledge: &Knowledge,
    from: Direction,
    views: &[Bdd],
) -> Checked {
    let start = system.zero(State)?;
    ensure(
        system.bdds.implies(start, views[0])?,
        "the views leave out the start",
    )?;
    let allowed = knowledge.allowed(system, views.len() - 1)?;
    let moves = knowledge.inner_moves(system, from)?;
    let (takes, puts) = (system.present(Take)?, system.present(Put)?);
    let unseen = system.letter_and(&[State, Take])?;
    for size in 0..views.len() {
        // What a move can do, with so many classes looking on.
        let mut watchers: Vec<_> = (0..size).map(Waiting).collect();
        let mut before = all_views(system, views, &watchers)?;
        for &watcher in &watchers {
            let waits = system.present(watcher)?;
            before = system.bdds.and(before, waits)?;
        }
        watchers.push(Take);
        let with_taken = all_views(system, views, &watchers)?;
        let with_taken = system.bdds.or(!takes, with_taken)?;
        let before = system.bdds.and(before, with_taken)?;
        let after = system.bdds.and_exists(before, moves, unseen)?;
        let after = system.rename(after, &[(NextState, State)])?;

        let missing = system.bdds.and(allowed[size], !views[size])?;
        ensure(
            system.bdds.implies(after, !missing)?,
            "a move leaves the views",
        )?;
        if size + 1 < views.len() {
            let missing = system.bdds.and(allowed[size + 1], !views[size + 1])?;
            let joined = system.bdds.and(after, puts)?;
            for place in 0..=size {
                let missing = system.rename(
                    missing,
                    &[(Waiting(size), Waiting(place)), (Waiting(place), Put)],
                )?;
                ensure(
                    system.bdds.implies(joined, !missing)?,
                    "a move puts a class outside the views",
                )?;
            }
        }
    }
    Ok(())
}

/// These classes form a view, or if there is one too many for that, all but any one of them do.
fn all_views(system: &mut System, views: &[Bdd], classes: &[Role]) -> Result<Bdd, Stop> {
    if let Some(&view) = views.get(classes.len()) {
        return system.rename(
            view,
            &Vec::from_iter((0..).map(Waiting).zip(classes.iter().copied())),
        );
    }
    (0..classes.len()).try_fold(Bdd::TRUE, |all, left_out| {
        let others = all_views(
            system,
            views,
            &[&classes[..left_out], &classes[left_out + 1..]].concat(),
        )?;
        system.bdds.and(all, others)
    })
}

fn check_peeling(system: &mut System, knowledge: &Knowledge, peeling: &Peeling) -> Checked {
    let graph = Graph::new(system, knowledge, peeling.follows_class)?;
    let mut nodes = graph.nodes;
    for &(goal, left) in &peeling.layers {
        ensure(goal < graph.goals.len(), "there is no such goal")?;
        let removed = system.bdds.and(nodes, !left)?;
        for (edges, targets) in [(graph.edges, left), (graph.goals[goal], nodes)] {
            let escaping = graph.before(system, edges, targets)?;
            ensure(
                system.bdds.implies(removed, !escaping)?,
                "a state with a fair future was removed",
            )?;
        }
        nodes = left;
    }
    Ok(())
}
