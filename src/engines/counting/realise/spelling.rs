//! Gives each position a letter and sets, once its signature and its value are known.
//!
//! A pass forwards finds the positions that can stand at each place, and a pass backwards picks
//! one. Both remember their steps, so a long model with few states costs a lookup per position.

use std::collections::hash_map::Entry;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::walk::reserve;
use crate::base::bdd::{Bdd, Collector, Level};
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::stages::Stages;
use crate::model::word::Word;
use crate::proof::counting::signature::SignatureId;

/// A position that has no letter yet. In round i of the loop its value is `data + step·i`.
#[derive(Clone, Copy, Debug)]
pub struct Blank {
    pub signature: SignatureId,
    pub data: u64,
    pub step: u64,
}

impl Blank {
    fn in_round(self, round: usize) -> Self {
        let data = self.data + self.step * round as u64;
        Self { data, ..self }
    }
}

struct Speller<'a> {
    stages: &'a mut Stages,
    fitting: FxHashMap<SignatureId, Bdd>,
    /// For a set, a signature and a profile: the positions that fit, and those that can follow them.
    forwards: FxHashMap<(Bdd, SignatureId, bool), (Bdd, Bdd)>,
    backwards: FxHashMap<(Bdd, usize), usize>,
    /// Positions, each given by its true levels.
    points: IndexSet<Vec<Level>, FxBuildHasher>,
    collector: Collector,
    budget: &'a Budget,
}

const NO_RUN: &str = "a path of the zone graph has a run";

impl Speller<'_> {
    /// Adds the layers for these blanks, which `following` comes after. Returns the next set.
    fn advance(
        &mut self,
        mut set: Bdd,
        blanks: &[Blank],
        following: Option<Blank>,
        layers: &mut Vec<Bdd>,
    ) -> Result<Bdd, Stop> {
        for (index, blank) in blanks.iter().enumerate() {
            self.budget.spend(2)?;
            let next = blanks.get(index + 1).copied().or(following);
            let same = next.is_some_and(|next| next.data == blank.data);
            let key = (set, blank.signature, same);
            if !self.forwards.contains_key(&key) {
                self.tidy()?;
                let (transducer, all) = (&mut self.stages.transducer, &self.stages.signatures);
                let fitting = match self.fitting.entry(key.1) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => *new.insert(transducer.fitting(&all[key.1], all)?),
                };
                let parts = [set, fitting, transducer.same.negated_if(!same)];
                let layer = transducer.bdds.all(parts)?;
                self.forwards.insert(key, (layer, transducer.after(layer)?));
            }
            let (layer, after) = self.forwards[&key];
            layers.push(layer);
            set = after;
        }
        Ok(set)
    }

    /// Every set and layer in use is the start, or came out of a step forwards.
    fn tidy(&mut self) -> Result<bool, Stop> {
        let steps = self
            .forwards
            .values()
            .flat_map(|&(layer, after)| [layer, after]);
        let roots = steps.chain(self.fitting.values().copied());
        self.collector.tidy(&mut self.stages.transducer.bdds, roots)
    }

    fn pick(&mut self, set: Bdd) -> usize {
        let levels = self.stages.transducer.bdds.least(set).expect(NO_RUN);
        self.points.insert_full(levels).0
    }

    /// Adds a point for each layer, the last first, so that they lead to `next`. Returns the first.
    fn retreat(
        &mut self,
        layers: &[Bdd],
        mut next: usize,
        run: &mut Vec<usize>,
    ) -> Result<usize, Stop> {
        for &layer in layers.iter().rev() {
            self.budget.spend(2)?;
            let key = (layer, next);
            if !self.backwards.contains_key(&key) {
                self.tidy()?;
                let before = self.stages.transducer.before(layer, &self.points[next])?;
                let point = self.pick(before);
                self.backwards.insert(key, point);
            }
            next = self.backwards[&key];
            run.push(next);
        }
        Ok(next)
    }

    /// The points for the blanks, the last first.
    fn finite(&mut self, start: Bdd, blanks: &[Blank]) -> Result<Vec<usize>, Stop> {
        let mut layers = Vec::new();
        self.advance(start, blanks, None, &mut layers)?;
        let transducer = &mut self.stages.transducer;
        let ends = (transducer.bdds).and(layers.pop().expect(NO_RUN), transducer.last)?;
        let mut run = vec![self.pick(ends)];
        self.retreat(&layers, run[0], &mut run)?;
        Ok(run)
    }

    /// Unrolls the loop until the profile, the sets and then the points repeat. Returns the points,
    /// the last first, and how many rounds go to the prefix and to the loop.
    fn lasso(
        &mut self,
        start: Bdd,
        prefix: &[Blank],
        cycle: &[Blank],
    ) -> Result<(Vec<usize>, [usize; 2]), Stop> {
        let mut layers = Vec::new();
        let mut set = self.advance(start, prefix, Some(cycle[0]), &mut layers)?;
        let settled = settled_round(cycle);
        let mut seen = FxHashMap::default();
        let mut round = 0;
        let lead_in = loop {
            if round >= settled
                && let Some(earlier) = seen.insert(set, round)
            {
                break earlier;
            }
            reserve(layers.len() as u64, self.budget)?;
            let blanks: Vec<_> = cycle.iter().map(|blank| blank.in_round(round)).collect();
            round += 1;
            set = self.advance(set, &blanks, Some(cycle[0].in_round(round)), &mut layers)?;
        };

        // Every position of a layer has a predecessor, so going backwards must close a cycle.
        let (once, period) = layers.split_at(prefix.len() + lead_in * cycle.len());
        let (mut point, mut run) = (self.pick(period[0]), Vec::new());
        let mut passed = FxHashMap::default();
        while !passed.contains_key(&point) {
            passed.insert(point, run.len());
            reserve((run.len() + layers.len()) as u64, self.budget)?;
            point = self.retreat(period, point, &mut run)?;
        }
        run.drain(..passed[&point]);
        let rounds = [lead_in, run.len() / cycle.len()];
        self.retreat(once, point, &mut run)?;
        Ok((run, rounds))
    }
}

/// The first round from which on neighbours agree in value always or never.
fn settled_round(cycle: &[Blank]) -> usize {
    let following = cycle[1..].iter().copied().chain([cycle[0].in_round(1)]);
    let meetings = cycle.iter().zip(following).filter_map(|(a, b)| {
        let gap = i128::from(b.data) - i128::from(a.data);
        let gain = i128::from(a.step) - i128::from(b.step);
        let round = gap.checked_div(gain).filter(|round| round * gain == gap)?;
        usize::try_from(round).ok()
    });
    meetings.max().map_or(0, |round| round + 1)
}

/// A word with these signatures and values. The cycle is empty on a finite word.
pub fn spell(
    stages: &mut Stages,
    mut prefix: Vec<Blank>,
    cycle: &[Blank],
    budget: &Budget,
) -> Result<Word, Stop> {
    let transducer = &mut stages.transducer;
    let start = transducer.bdds.and(transducer.live, transducer.first)?;
    let mut speller = Speller {
        collector: Collector::new(&transducer.bdds),
        stages,
        fitting: FxHashMap::default(),
        forwards: FxHashMap::default(),
        backwards: FxHashMap::default(),
        points: IndexSet::default(),
        budget,
    };
    let (run, [lead_in, rounds]) = match cycle {
        [] => (speller.finite(start, &prefix)?, [0, 0]),
        _ => speller.lasso(start, &prefix, cycle)?,
    };
    let mut word = Word::default();
    for round in 0..lead_in + rounds {
        prefix.extend(cycle.iter().map(|blank| blank.in_round(round)));
        let steps = cycle.iter().map(|blank| blank.step * rounds as u64);
        word.steps.extend(steps.filter(|_| round >= lead_in));
    }

    let variables = &speller.stages.transducer.variables;
    let mut readings = Vec::new();
    for levels in &speller.points {
        budget.spend(5 + variables.sets.len())?;
        let sets = variables.sets.iter();
        let sets = sets.filter(|(_, level)| levels.binary_search(level).is_ok());
        readings.push((variables.letter_at(levels), sets.collect::<Vec<_>>()));
    }
    for (slot, (blank, point)) in prefix.iter().zip(run.into_iter().rev()).enumerate() {
        let (letter, sets) = &readings[point];
        budget.spend(1 + sets.len())?;
        word.push(*letter, blank.data);
        sets.iter().for_each(|&&(set, _)| word.insert(set, slot));
    }
    Ok(word)
}
