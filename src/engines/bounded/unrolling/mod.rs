//! An automaton unrolled over positions 0 to n−1, to which more can be added.
//!
//! The clauses say: the word ends at one of these positions and is accepted, or it goes on and
//! these positions break nothing yet. So every accepted word of any length satisfies them, and if
//! they have no solution then there is no model. On infinite words, to end is to close a loop.

mod classes;
mod lasso;
mod legend;
mod links;
mod model;
mod whole_word;

use self::classes::Classes;
use self::lasso::Lasso;
pub use self::legend::{Meaning, bounded_problem};
use self::links::Links;
use self::whole_word::WholeWord;
use super::layout::{Layout, Purpose};
use super::template::Template;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Clauses, Lit};
use crate::model::logic::Words;
use crate::model::wda::{BitId, Place, Wda};

/// The literals of one position.
struct Position {
    frame: Vec<Lit>,
    /// The sides of the constraints.
    outputs: Vec<Lit>,
    /// The word reaches this position.
    alive: Lit,
    /// The word reaches the next position.
    goes_on: Lit,
    /// This is the last slot.
    ends: Lit,
    /// The loop has begun, here or earlier. False on finite words.
    in_loop: Lit,
    starts_loop: Lit,
}

impl Position {
    fn same(&self) -> Lit {
        self.frame[BitId::SAME.index()]
    }
}

pub struct Unrolling<C> {
    pub writer: ClauseWriter<C>,
    pub layout: Layout,
    position: Template,
    step: Template,
    positions: Vec<Position>,
    whole_word: WholeWord,
    classes: Option<Classes>,
    lasso: Option<Lasso>,
    links: Option<Links>,
    /// Words that end within so many positions are left out.
    skipped: usize,
}

impl<C: Clauses> Unrolling<C> {
    /// No positions yet. Words of at most `skipped` slots are left out.
    pub fn new(
        target: C,
        wda: &Wda,
        purpose: Purpose,
        skipped: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut writer = ClauseWriter::new(target, budget);
        let layout = Layout::new(wda, purpose, &mut writer)?;
        let position = Template::compile(&wda.circuit, &layout.position, budget)?;
        let step = Template::compile(&wda.circuit, &layout.step, budget)?;
        let links = wda.follows_classes().then(|| Links::new(wda.words));
        let lasso = match wda.words {
            Words::Finite => None,
            Words::Infinite => Some(Lasso::new(&mut writer, &layout, &step)?),
        };
        let needs_classes =
            purpose == Purpose::Enumeration || !layout.class.is_empty() || links.is_some();
        Ok(Self {
            whole_word: WholeWord::new(&mut writer, &layout),
            classes: needs_classes.then(|| Classes::new(&layout, wda.words)),
            positions: Vec::new(),
            writer,
            layout,
            position,
            step,
            lasso,
            links,
            skipped,
        })
    }

    /// A literal that says that the word has more than `length` slots, after unrolling that far.
    pub fn longer_than(&mut self, length: usize) -> Result<Lit, Stop> {
        if length > self.positions.len() {
            while self.positions.len() < length {
                self.add_position()?;
            }
            let goes_on = self.positions[length - 1].goes_on;
            self.whole_word.close(&mut self.writer, goes_on);
            if let Some(classes) = &self.classes {
                classes.close(&mut self.writer, goes_on);
            }
        }
        let last = length.checked_sub(1);
        Ok(last.map_or(constant(true), |last| self.positions[last].goes_on))
    }

    /// The literal of a bit that has a column, at a position that is unrolled.
    pub fn bit(&self, bit: BitId, position: usize) -> Lit {
        self.positions[position].frame[self.layout.column(bit)]
    }

    /// The literal that says that two unrolled positions are in one class. Only for enumeration.
    pub fn same_value(&mut self, earlier: usize, later: usize) -> Result<Lit, Stop> {
        let classes = self.classes.as_mut().expect("enumeration has classes");
        Ok(classes.equalities(&mut self.writer, later)?[earlier])
    }

    fn add_position(&mut self) -> Result<(), Stop> {
        let mut new = self.new_position();
        let (writer, layout) = (&mut self.writer, &self.layout);
        layout.require_one_letter(writer, &new.frame);
        let unless = [!new.alive];
        new.outputs =
            (self.position).stamp(writer, &unless, |bit, _| new.frame[layout.column(bit)])?;
        if let Some(before) = self.positions.last() {
            self.step.stamp(writer, &unless, |bit, place| match place {
                Place::Here => before.frame[layout.column(bit)],
                Place::There => new.frame[layout.column(bit)],
            })?;
        }
        match &self.lasso {
            Some(lasso) => lasso.add_position(writer, &new),
            None => writer.add([!new.same(), new.goes_on]),
        }
        self.whole_word.add_position(writer, layout, &new);
        self.positions.push(new);
        if let Some(classes) = &mut self.classes {
            classes.add_position(writer, layout, &self.positions)?;
            if let (Some(links), Some(member)) = (&mut self.links, classes.members.last()) {
                links.add_position(writer, layout, &self.positions, member)?;
            }
        }
        writer.pay()
    }

    fn new_position(&mut self) -> Position {
        let (writer, layout) = (&mut self.writer, &self.layout);
        let (index, before) = (self.positions.len(), self.positions.last());
        let alive = before.map_or(constant(true), |before| before.goes_on);
        let goes_on = match index < self.skipped {
            true => constant(true),
            false => writer.fresh(),
        };
        writer.add([!goes_on, alive]);
        let ends = writer.and(alive, !goes_on);

        // Later rounds do not see `first`, so a position that does cannot be repeated.
        let can_repeat = self.lasso.is_some() && (index > 0 || !layout.reads(BitId::FIRST));
        let was_in_loop = before.map_or(constant(false), |before| before.in_loop);
        let in_loop = match can_repeat {
            true => writer.fresh(),
            false => constant(false),
        };
        writer.add([!was_in_loop, in_loop]);
        let frame = layout.columns.iter().map(|&bit| match bit {
            BitId::FIRST => constant(index == 0),
            BitId::LAST if self.lasso.is_some() => constant(false),
            BitId::LAST => !goes_on,
            BitId::SAME if !layout.reads(bit) => constant(false),
            _ => writer.fresh(),
        });
        Position {
            frame: frame.collect(),
            outputs: Vec::new(),
            starts_loop: writer.and(in_loop, !was_in_loop),
            alive,
            goes_on,
            ends,
            in_loop,
        }
    }
}
