//! Reads the word out of a solution, and makes it easy to read.

use super::classes::Classes;
use super::{Position, Unrolling};
use crate::base::sat::constant;
use crate::base::sat::{Lit, Solver};
use crate::model::wda::BitId;
use crate::model::word::Word;
use crate::model::word::tighten;

/// Emptying sets may cost as much as one pass over clauses of this many bytes.
const TIDYING_BYTES: u64 = 2 << 20;

impl<S: Solver> Unrolling<S> {
    /// The word of the last solution, which must have ended. It overwrites that solution.
    pub fn model(&mut self) -> Word {
        let solver = &self.writer.target;
        let alive = self.positions.iter().take_while(|p| solver.value(p.alive));
        let slots = &self.positions[..alive.count()];
        let loop_length = slots.iter().filter(|p| solver.value(p.in_loop)).count();
        let mut word = Word {
            letters: (slots.iter())
                .map(|p| self.layout.letter(|column| solver.value(p.frame[column])))
                .collect(),
            data: vec![1; slots.len()],
            steps: vec![0; loop_length],
            sets: Vec::new(),
        };
        match &self.classes {
            Some(classes) => number_classes(&mut word, classes, solver),
            None if self.layout.reads(BitId::SAME) => number_zones(&mut word, slots, solver),
            None => {}
        }
        for (set, slot) in self.few_members(word.len()) {
            word.insert(self.layout.sets[set].1, slot);
        }
        tighten(word)
    }

    /// The sets' members, after taking out those that the same word can cheaply do without.
    fn few_members(&mut self, length: usize) -> Vec<(usize, usize)> {
        let mut kept = self.shape(length);
        let calls = TIDYING_BYTES / self.writer.bytes().max(1);
        let (solver, sets) = (&mut self.writer.target, &self.layout.sets);
        let lit = |&(set, slot): &(usize, usize)| self.positions[slot].frame[sets[set].0];
        let mut members: Vec<_> = (0..sets.len())
            .flat_map(|set| (0..length).map(move |slot| (set, slot)))
            .collect();
        for call in 0.. {
            let absent = members.extract_if(.., |member| !solver.value(lit(member)));
            kept.extend(absent.map(|member| !lit(&member)));
            if members.is_empty() || call == calls {
                break;
            }
            let once = solver.fresh();
            let one_fewer: Vec<_> = members.iter().map(|m| !lit(m)).chain([!once]).collect();
            solver.add(&one_fewer);
            kept.push(once);
            let shrunk = solver.solve(&kept);
            kept.pop();
            if shrunk != Ok(true) {
                break;
            }
        }
        members
    }

    /// The literals of the solution that fix its length, loop, letters and values.
    pub fn shape(&self, length: usize) -> Vec<Lit> {
        let mut lits = Vec::new();
        for (slot, position) in self.positions[..length].iter().enumerate() {
            lits.extend([position.goes_on, position.in_loop, position.same()]);
            lits.extend(
                self.layout
                    .letters
                    .iter()
                    .map(|&(at, _)| position.frame[at]),
            );
            if let Some(classes) = &self.classes {
                lits.push(classes.members[slot].fresh);
                lits.extend(&classes.members[slot].links);
            }
        }
        let solved = lits.into_iter();
        solved
            .map(|lit| lit.with_value(self.writer.target.value(lit)))
            .filter(|&lit| lit != constant(true))
            .collect()
    }
}

/// Numbers the classes by first use: those that stay, and above them those that are fresh each round.
fn number_classes(word: &mut Word, classes: &Classes, solver: &impl Solver) {
    let members = &classes.members[..word.len()];
    let mut counts = [0, 0];
    for (slot, member) in members.iter().enumerate() {
        word.data[slot] = match member.links.iter().position(|&link| solver.value(link)) {
            Some(previous) => word.data[previous],
            None => {
                let count = &mut counts[usize::from(solver.value(member.fresh))];
                *count += 1;
                *count
            }
        };
    }
    let start = word.loop_start();
    for (slot, member) in members.iter().enumerate().skip(start) {
        if solver.value(member.fresh) {
            word.data[slot] += counts[0];
            word.steps[slot - start] = counts[1];
        }
    }
}

/// Where only neighbours are compared, each zone gets the next value.
fn number_zones(word: &mut Word, slots: &[Position], solver: &impl Solver) {
    let mut value = 1;
    for (slot, position) in slots.iter().enumerate() {
        word.data[slot] = value;
        value += u64::from(!solver.value(position.same()));
    }
    let start = word.loop_start();
    let Some(&first) = word.data.get(start) else {
        return;
    };
    if value == first + 1 {
        // One change of value per round can never return to where it began.
        word.steps.fill(1);
    } else {
        let last_zone = word.data[start..].iter_mut().filter(|data| **data == value);
        last_zone.for_each(|data| *data = first);
    }
}
