//! Keys, inclusions and denials over a known set of slots, at a cost that depends only on the sides
//! that can occur there.

use crate::base::budget::Stop;
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Lit, OneShot};
use crate::engines::bounded::layout::Constraints;

/// A slot at which a side may hold.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub slot: u32,
    pub holds: Lit,
    /// The slot stands for many positions of the scope.
    pub repeats: bool,
}

/// A constraint, as seen from its first side.
#[derive(Clone, Copy)]
enum Demand {
    Key,
    Offered(usize),
    Absent(usize),
}

#[derive(Clone, Default)]
struct Track {
    occurrences: Vec<Occurrence>,
    /// Stands for "the side occurs", once a constraint has asked.
    summary: Option<Lit>,
}

/// The constraints of one scope, and the occurrences gathered in one class or in the word.
pub struct Gathering {
    /// By trigger, each with its selector.
    demands: Vec<Vec<(Lit, Demand)>>,
    /// The triggers, and then the offers.
    tracks: Vec<Track>,
    touched: Vec<usize>,
}

impl Gathering {
    pub fn new(constraints: &Constraints) -> Self {
        let triggers = constraints.triggers.len();
        let mut demands = vec![Vec::new(); triggers];
        for &(on, side) in &constraints.keys {
            demands[side].push((on, Demand::Key));
        }
        for &(on, need, offer) in &constraints.inclusions {
            demands[need].push((on, Demand::Offered(triggers + offer)));
        }
        for &(on, a, b) in &constraints.denials {
            demands[a].push((on, Demand::Absent(b)));
        }
        Self {
            demands,
            tracks: vec![Track::default(); triggers + constraints.offers.len()],
            touched: Vec::new(),
        }
    }

    /// `track` counts the triggers and then the offers.
    pub fn add(&mut self, track: usize, occurrence: Occurrence) {
        let occurrences = &mut self.tracks[track].occurrences;
        if occurrences.is_empty() {
            self.touched.push(track);
        }
        occurrences.push(occurrence);
    }

    /// Requires the constraints of what was gathered, and forgets it. Inclusions are left out
    /// unless that was the whole scope.
    pub fn require(
        &mut self,
        writer: &mut ClauseWriter<OneShot>,
        is_whole: bool,
    ) -> Result<(), Stop> {
        let tracks = &mut self.tracks;
        for &side in &self.touched {
            for &(on, demand) in self.demands.get(side).into_iter().flatten() {
                match demand {
                    Demand::Key => tracks[side].at_most_once(writer, on)?,
                    Demand::Offered(offer) if is_whole => {
                        let offered = tracks[offer].implying_occurrence(writer);
                        tracks[side].implies(writer, on, offered)?;
                    }
                    Demand::Absent(other) if !tracks[other].occurrences.is_empty() => {
                        let occurs = tracks[other].implied_by_occurrence(writer)?;
                        tracks[side].implies(writer, on, !occurs)?;
                    }
                    Demand::Offered(_) | Demand::Absent(_) => {}
                }
                writer.pay()?;
            }
        }
        for side in self.touched.drain(..) {
            tracks[side].occurrences.clear();
            tracks[side].summary = None;
        }
        Ok(())
    }
}

impl Track {
    fn implies(
        &self,
        writer: &mut ClauseWriter<OneShot>,
        on: Lit,
        conclusion: Lit,
    ) -> Result<(), Stop> {
        for occurrence in &self.occurrences {
            writer.target.slot = Some(occurrence.slot);
            writer.add([!on, !occurrence.holds, conclusion]);
            writer.pay()?;
        }
        Ok(())
    }

    fn implied_by_occurrence(&mut self, writer: &mut ClauseWriter<OneShot>) -> Result<Lit, Stop> {
        if let Some(occurs) = self.summary {
            return Ok(occurs);
        }
        let occurs = *self.summary.insert(writer.fresh());
        self.implies(writer, constant(true), occurs)
            .map(|()| occurs)
    }

    fn implying_occurrence(&mut self, writer: &mut ClauseWriter<OneShot>) -> Lit {
        if self.occurrences.is_empty() {
            // Only tracks with occurrences are reset for the next class.
            return constant(false);
        }
        writer.target.slot = None;
        let lits = self.occurrences.iter().map(|occurrence| occurrence.holds);
        *(self.summary).get_or_insert_with(|| writer.implying_any(lits.collect()))
    }

    fn at_most_once(&self, writer: &mut ClauseWriter<OneShot>, on: Lit) -> Result<(), Stop> {
        let mut before = constant(false);
        for (index, occurrence) in self.occurrences.iter().enumerate() {
            writer.target.slot = Some(occurrence.slot);
            let again = if occurrence.repeats {
                constant(true)
            } else {
                before
            };
            writer.add([!on, !occurrence.holds, !again]);
            if index + 1 < self.occurrences.len() {
                let so_far = writer.fresh();
                writer.add([!occurrence.holds, so_far]);
                writer.target.slot = None;
                writer.add([!before, so_far]);
                before = so_far;
            }
            writer.pay()?;
        }
        Ok(())
    }
}
