//! Fair futures on infinite words.
//!
//! The graph may follow one class, which waits, is held by the state, or has ended. That class must
//! end, or else be taken for ever and meet each class fairness set at its own positions.

use super::Knowledge;
use crate::base::bdd::{Bdd, Level};
use crate::base::budget::Stop;
use crate::model::wda::Scope;
use crate::translate::vass::FOLLOWED;
use crate::translate::vass::Role::{self, NextState, Put, State, Take, Waiting};
use crate::translate::vass::System;
use serde::{Deserialize, Serialize};

/// The followed class's message before a move, and after it.
const BEFORE: Role = Waiting(0);
const AFTER: Role = Waiting(1);

pub struct Graph {
    pub follows_class: bool,
    /// The nodes that models can visit.
    pub nodes: Bdd,
    pub edges: Bdd,
    /// Each of these sets of edges must be used infinitely often.
    pub goals: Vec<Bdd>,
    to_target: Vec<Level>,
    target: Bdd,
}

/// Ever smaller sets of nodes, each with the goal that the nodes just removed cannot reach.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Peeling<Set = Bdd> {
    pub follows_class: bool,
    pub layers: Vec<(usize, Set)>,
}

impl Graph {
    pub fn new(
        system: &mut System,
        knowledge: &Knowledge,
        follows_class: bool,
    ) -> Result<Self, Stop> {
        let mut to_target = system
            .layout
            .renaming(&[(State, NextState), (BEFORE, AFTER)]);
        to_target[FOLLOWED[0] as usize] = FOLLOWED[1];
        let (target, is_held) = (
            system.letter_and(&[NextState, AFTER])?,
            system.bdds.variable(FOLLOWED[1])?,
        );
        let allowed = knowledge.allowed(system, 1)?;
        let mut graph = Self {
            follows_class,
            nodes: allowed[0],
            edges: Bdd::FALSE,
            goals: Vec::new(),
            to_target,
            target: system.bdds.and(target, is_held)?,
        };
        if follows_class {
            let waits = system.present(BEFORE)?;
            graph.nodes = system.bdds.if_then_else(waits, allowed[1], allowed[0])?;
        }
        let [edges, progress] = graph.edges_of(system, knowledge.moves)?;
        graph.edges = edges;
        graph.goals.push(progress);
        for fairness in system.fairness.clone() {
            if follows_class || fairness.scope == Scope::Word {
                let moves = system.bdds.and(knowledge.moves, fairness.moves)?;
                let edges = graph.edges_of(system, moves)?;
                graph
                    .goals
                    .push(edges[usize::from(fairness.scope == Scope::Class)]);
            }
        }
        if follows_class {
            // A class that has ended meets every goal of its own.
            let ended = [
                graph.edges,
                system.zero(BEFORE)?,
                !system.bdds.variable(FOLLOWED[0])?,
            ];
            let ended = system.bdds.all(ended)?;
            let scopes = system.fairness.iter().map(|fairness| fairness.scope);
            for (goal, scope) in graph
                .goals
                .iter_mut()
                .zip([Scope::Class].into_iter().chain(scopes))
            {
                if scope == Scope::Class {
                    *goal = system.bdds.or(*goal, ended)?;
                }
            }
        }
        Ok(graph)
    }

    /// The edges that these moves give, and those at a position of the followed class.
    fn edges_of(&self, system: &mut System, moves: Bdd) -> Result<[Bdd; 2], Stop> {
        let mut hide = |f, roles: &[Role]| {
            let levels = roles.iter().flat_map(|&role| system.layout.levels(role));
            let levels = system.bdds.levels(levels)?;
            system.bdds.exists(f, levels)
        };
        let (taking, putting) = (hide(moves, &[Put])?, hide(moves, &[Take])?);
        let plain = hide(taking, &[Take])?;
        if !self.follows_class {
            return Ok([plain; 2]);
        }
        let [held, held_after] = [
            system.bdds.variable(FOLLOWED[0])?,
            system.bdds.variable(FOLLOWED[1])?,
        ];
        let (waits, unchanged) = (system.present(BEFORE)?, system.equal(BEFORE, AFTER)?);
        let mut rests = system.bdds.all([plain, unchanged, !held, !held_after])?;
        let own = if system.layout.holds {
            let (nowhere, nowhere_after) = (system.zero(BEFORE)?, system.zero(AFTER)?);
            let putting = system.rename(putting, &[(Put, AFTER)])?;
            let leaves = system
                .bdds
                .all([putting, !system.stays, held, nowhere, !held_after])?;
            rests = system.bdds.or(rests, leaves)?;
            let taking = system.rename(taking, &[(Take, BEFORE)])?;
            let enters = system.bdds.all([taking, waits, !held])?;
            let stays = system.bdds.all([plain, system.stays, held, nowhere])?;
            let either = system.bdds.or(enters, stays)?;
            system.bdds.all([either, nowhere_after, held_after])?
        } else {
            let passing = system.rename(moves, &[(Take, BEFORE), (Put, AFTER)])?;
            system.bdds.all([passing, waits, !held, !held_after])?
        };
        Ok([system.bdds.or(rests, own)?, own])
    }

    /// The nodes from which one of the edges leads to one of the targets.
    pub fn before(&self, system: &mut System, edges: Bdd, targets: Bdd) -> Result<Bdd, Stop> {
        let targets = system.bdds.rename(targets, &self.to_target)?;
        system.bdds.and_exists(edges, targets, self.target)
    }
}

impl Peeling {
    /// The views that are left, by number of classes.
    pub fn views(&self, system: &mut System) -> Result<Vec<Bdd>, Stop> {
        let left = self.layers.last().map_or(Bdd::TRUE, |layer| layer.1);
        if !self.follows_class {
            return Ok(vec![left]);
        }
        let (is_held, nowhere) = (system.bdds.variable(FOLLOWED[0])?, system.zero(BEFORE)?);
        let waiting = system.bdds.simplify(left, !is_held)?;
        let mut states = system.bdds.simplify(waiting, nowhere)?;
        if system.layout.holds {
            let held = system.bdds.and(is_held, nowhere)?;
            let (served, is_inside) = (system.bdds.simplify(left, held)?, system.present(State)?);
            states = system.bdds.if_then_else(is_inside, served, states)?;
        }
        Ok(vec![states, waiting])
    }
}
