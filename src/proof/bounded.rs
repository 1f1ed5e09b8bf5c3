//! That no accepted word, however long, has any first n positions.
//!
//! The positions are unrolled into one circuit. The word may end among them, and must then be
//! accepted. Otherwise they only must break nothing yet.

use super::{Checked, Oracle, ensure};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{BitId, Circuit, Gate, Place, as_literal, substituted};
use crate::base::sat::Encoder;
use crate::model::logic::Words;
use crate::model::wda::{Condition, Direction, Scope, Wda};

/// Succeeds only if the automaton accepts nothing.
pub fn check(wda: &Wda, length: usize, mut oracle: impl Oracle, budget: &Budget) -> Checked {
    let mut prefix = Prefix::new(wda, length, budget)?;
    let roots = Vec::from_iter(wda.conditions().flat_map(Condition::gates));
    let mut values = vec![Vec::new(); roots.len()];
    for frames in prefix.frames.windows(2) {
        let here = substituted(&mut prefix.circuit, &roots, budget, |circuit, gate| {
            as_literal(circuit, gate).map(|(bit, place, _)| frames[place as usize][bit.index()])
        })?;
        values
            .iter_mut()
            .zip(here)
            .for_each(|(list, gate)| list.push(gate));
    }
    let mut values = values.into_iter();
    for condition in wda.conditions() {
        let sides = Vec::from_iter(values.by_ref().take(condition.gates().len()));
        prefix.require(condition, &sides)?;
    }
    let mut encoder = Encoder::over(oracle.clauses(budget), budget);
    for &gate in &prefix.forbidden {
        encoder.require(&prefix.circuit, None, !gate)?;
    }
    ensure(
        oracle.refutes(encoder.solver(), &[], budget)?,
        "some word gets past that many positions",
    )
}

struct Prefix<'a> {
    circuit: Circuit,
    inputs: u32,
    /// By position and bit. The one after the last is only read by steps that don't count.
    frames: Vec<Vec<Gate>>,
    /// By position: the word reaches it. Nothing is asked of the last of these.
    alive: Vec<Gate>,
    /// By scope and position: earlier positions, each with whether it is the previous of the scope.
    links: [Vec<Vec<(usize, Gate)>>; 2],
    /// By scope and position: the word has ended, and this is the last of its scope.
    ends: [Vec<Gate>; 2],
    forbidden: Vec<Gate>,
    budget: &'a Budget,
}

impl<'a> Prefix<'a> {
    fn new(wda: &Wda, length: usize, budget: &'a Budget) -> Result<Self, Stop> {
        let mut prefix = Self {
            circuit: Circuit::clone(&wda.circuit),
            inputs: wda.bits.len() as u32,
            frames: Vec::new(),
            alive: vec![Gate::TRUE],
            links: Default::default(),
            ends: Default::default(),
            forbidden: Vec::new(),
            budget,
        };
        for at in 0..=length {
            let mut frame = prefix.fresh(wda.bits.len())?;
            frame[BitId::FIRST.index()] = Gate::constant(at == 0);
            if wda.words == Words::Infinite {
                frame[BitId::LAST.index()] = Gate::FALSE;
            }
            let letters = Vec::from_iter(wda.letters().map(|(bit, _)| frame[bit.index()]));
            let has_letter = prefix.circuit.one_of(&letters, &mut prefix.forbidden);
            let last = frame[BitId::LAST.index()];
            prefix.forbid([!has_letter]);
            prefix.forbid([last, frame[BitId::SAME.index()]]);
            if at < length {
                prefix
                    .alive
                    .push(prefix.circuit.and([prefix.alive[at], !last]));
            }
            prefix.frames.push(frame);
        }
        prefix.link(Scope::Word)?;
        if wda.has_class_constraint() || wda.follows_classes() {
            prefix.link(Scope::Class)?;
        }
        Ok(prefix)
    }

    fn fresh(&mut self, count: usize) -> Result<Vec<Gate>, Stop> {
        self.budget.spend(20 * count)?;
        let first = self.inputs;
        self.inputs = (first.checked_add(count as u32)).ok_or(Stop::TooLarge("the proof"))?;
        let bits = (first..self.inputs).map(BitId);
        Ok(bits
            .map(|bit| self.circuit.input(bit, Place::Here))
            .collect())
    }

    fn forbid<const N: usize>(&mut self, parts: [Gate; N]) {
        self.forbidden.push(self.circuit.and(parts));
    }

    fn link(&mut self, scope: Scope) -> Result<(), Stop> {
        let length = self.alive.len() - 1;
        let mut followers = vec![Vec::new(); length];
        for at in 0..length {
            let (alive, mut links) = (self.alive[at], Vec::new());
            if scope == Scope::Word {
                links.extend(at.checked_sub(1).map(|before| (before, alive)));
            } else if at > 0 {
                let gates = self.fresh(at)?;
                let is_linked = self.circuit.one_of(&gates, &mut self.forbidden);
                let differs = self
                    .circuit
                    .xor(gates[at - 1], self.frames[at - 1][BitId::SAME.index()]);
                self.forbid([is_linked, !alive]);
                self.forbid([differs, alive]);
                links.extend(gates.into_iter().enumerate());
            }
            links
                .iter()
                .for_each(|&(before, link)| followers[before].push(link));
            self.links[scope as usize].push(links);
        }
        for (at, links) in followers.iter().enumerate() {
            let goes_on = self.circuit.one_of(links, &mut self.forbidden);
            let ends = self
                .circuit
                .and([!self.alive[length], self.alive[at], !goes_on]);
            self.ends[scope as usize].push(ends);
        }
        Ok(())
    }

    /// Whether the previous position of the scope is one of these.
    fn inherited(&mut self, scope: Scope, at: usize, values: &[Gate]) -> Result<Gate, Stop> {
        let links = &self.links[scope as usize][at];
        self.budget.spend(20 + 20 * links.len())?;
        let ways = Vec::from_iter(
            links
                .iter()
                .map(|&(before, link)| self.circuit.and([link, values[before]])),
        );
        Ok(self.circuit.or(ways))
    }

    /// By position: one of these lies before it in its scope, and one lies there or before.
    fn seen(&mut self, scope: Scope, values: &[Gate]) -> Result<[Vec<Gate>; 2], Stop> {
        let (mut before, mut so_far) = (Vec::new(), Vec::new());
        for (at, &here) in values.iter().enumerate() {
            before.push(self.inherited(scope, at, &so_far)?);
            so_far.push(self.circuit.or([before[at], here]));
        }
        Ok([before, so_far])
    }

    /// `sides` has the condition's gates at each position.
    fn require(&mut self, condition: &Condition, sides: &[Vec<Gate>]) -> Result<(), Stop> {
        let mut seen = Vec::new();
        for side in sides {
            seen.extend(
                condition
                    .scope()
                    .map(|scope| self.seen(scope, side))
                    .transpose()?,
            );
        }
        for (at, &here) in sides[0].iter().enumerate() {
            let alive = self.alive[at];
            match *condition {
                Condition::Always(_) => self.forbid([alive, !here]),
                Condition::Step(_) if at + 1 < sides[0].len() => {
                    self.forbid([self.alive[at + 1], !here])
                }
                Condition::Step(_) | Condition::Fair(_) | Condition::ClassFair(_) => {}
                Condition::Key(..) => self.forbid([alive, here, seen[0][0][at]]),
                Condition::Denial(..) => self.forbid([alive, seen[0][1][at], seen[1][1][at]]),
                Condition::Inclusion(scope, ..) => {
                    self.forbid([
                        self.ends[scope as usize][at],
                        seen[0][1][at],
                        !seen[1][1][at],
                    ]);
                }
                Condition::Link(Direction::Left, ..) => {
                    let sent = self.inherited(Scope::Class, at, &sides[1])?;
                    let differs = self.circuit.xor(here, sent);
                    self.forbid([alive, differs]);
                }
                Condition::Link(Direction::Right, ..) => {
                    let unpromised = Vec::from_iter(sides[0].iter().map(|&gate| !gate));
                    for (promise, is_kept) in
                        [(&sides[0], sides[1][at]), (&unpromised, !sides[1][at])]
                    {
                        let is_made = self.inherited(Scope::Class, at, promise)?;
                        self.forbid([is_made, !is_kept]);
                    }
                    self.forbid([self.ends[Scope::Class as usize][at], here]);
                }
            }
        }
        Ok(())
    }
}
