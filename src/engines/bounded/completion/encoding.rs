//! The clauses for one word. The circuits are simplified once for each kind of slot.

use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::classes::for_each_class;
use super::constraints::{Gathering, Occurrence};
use super::links::for_each_link;
use super::{Completion, Conflict, Fixed, Reading, Run, Task, rounds};
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Lit, OneShot};
use crate::engines::bounded::layout::{Layout, Purpose, Side};
use crate::engines::bounded::template::Template;
use crate::model::logic::PredicateId;
use crate::model::wda::{Bit, BitId, Direction, Gate, Place, Wda};

const MOST_CACHED_STEPS: usize = 1 << 14;

/// What is known of a slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Kind {
    letter: Option<PredicateId>,
    first: bool,
    last: bool,
    same: bool,
}

impl Kind {
    fn knows(self, bit: &Bit) -> Option<bool> {
        match *bit {
            Bit::First => Some(self.first),
            Bit::Last => Some(self.last),
            Bit::Same => Some(self.same),
            Bit::Letter(letter) => self.letter.map(|mine| mine == letter),
            Bit::Set(_) | Bit::Helper(_) => None,
        }
    }
}

/// Who asks about a gate of one position, and as which of its sides.
#[derive(Clone, Copy)]
enum Asker {
    Class(usize),
    Word(usize),
    Fair(usize),
    /// By the index of the output.
    Link(usize),
}

/// The literal of every bit at every slot.
pub struct Frames<'a> {
    pub task: Task<'a>,
    bits: &'a [Bit],
    kinds: Vec<Kind>,
    /// By bit, if it is open and read: its variable at slot 0. Those of a slot are adjacent.
    open: Vec<Option<Lit>>,
    width: usize,
}

impl<'a> Frames<'a> {
    fn new(
        wda: &'a Wda,
        layout: &Layout,
        task: Task<'a>,
        writer: &mut ClauseWriter<OneShot>,
    ) -> Result<Self, Stop> {
        let mut frames = Self {
            task,
            bits: &wda.bits,
            kinds: Vec::new(),
            open: vec![None; wda.bits.len()],
            width: 0,
        };
        for bit in &layout.columns {
            let is_open = match wda.bits[bit.index()] {
                Bit::Letter(_) => task.fixed < Fixed::Letters,
                Bit::Set(_) => task.fixed < Fixed::Sets,
                Bit::Helper(_) => true,
                Bit::First | Bit::Last | Bit::Same => false,
            };
            frames.open[bit.index()] = is_open.then(|| writer.fresh());
            frames.width += usize::from(is_open);
        }
        for slot in 0..task.word.len() {
            let in_origin = task
                .origin
                .map(|(word, slots)| (word, slots[slot] as usize));
            let (word, at) = in_origin.unwrap_or((task.word, slot));
            let last = !word.is_infinite() && at + 1 == word.len();
            frames.kinds.push(Kind {
                letter: (task.fixed >= Fixed::Letters).then_some(word.letters[at]),
                first: at == 0,
                last,
                same: !last && rounds::position(word, at + 1)?.1 == word.data[at],
            });
            if slot > 0 {
                (0..frames.width).for_each(|_| _ = writer.fresh());
            }
            writer.budget.spend(frames.width)?;
            writer.pay()?;
        }
        Ok(frames)
    }

    pub fn lit(&self, bit: BitId, slot: usize) -> Lit {
        match (self.open[bit.index()], &self.bits[bit.index()]) {
            (Some(first), _) => Lit::from_dimacs(first.to_dimacs() + (slot * self.width) as i32),
            (None, &Bit::Set(set)) => constant(self.task.word.holds(set, slot)),
            (None, bit) => constant(self.kinds[slot].knows(bit) == Some(true)),
        }
    }

    pub fn frame(&self, layout: &Layout, slot: usize) -> Vec<Lit> {
        let columns = layout.columns.iter();
        columns.map(|&bit| self.lit(bit, slot)).collect()
    }
}

pub struct Encoding<'a> {
    pub writer: ClauseWriter<OneShot>,
    pub layout: Layout,
    pub frames: Frames<'a>,
    /// The outputs that links and class fairness sets read, and their literals, slot after slot.
    link_sides: IndexSet<Side, FxBuildHasher>,
    link_lits: Vec<Lit>,
    /// The sides of class constraints that may hold, and by slot where its entries start.
    class_sides: Vec<(u32, Lit)>,
    class_sides_start: Vec<usize>,
}

impl<'a> Encoding<'a> {
    pub fn new(wda: &'a Wda, task: Task<'a>, budget: &Budget) -> Result<Self, Stop> {
        let mut writer = ClauseWriter::new(OneShot::default(), budget).compact();
        let layout = Layout::new(wda, Purpose::Cores, &mut writer)?;
        layout.selectors.iter().for_each(|&on| writer.add([on]));
        let mut encoding = Self {
            frames: Frames::new(wda, &layout, task, &mut writer)?,
            link_sides: (layout.links.iter().flat_map(|link| link.sides).flatten())
                .chain(layout.class_fair.iter().map(|&(_, side)| side))
                .collect(),
            link_lits: Vec::new(),
            class_sides: Vec::new(),
            class_sides_start: vec![0],
            writer,
            layout,
        };
        let (mut whole_word, fair) = encoding.positions(wda)?;
        encoding.steps(wda)?;
        whole_word.require(&mut encoding.writer, task.reading == Reading::Whole)?;
        encoding.classes()?;
        encoding.writer.target.slot = None;
        if task.loops() {
            for (&(on, _), members) in encoding.layout.fair.iter().zip(fair) {
                let met = encoding.writer.implying_any(members);
                encoding.writer.add([!on, met]);
            }
        }
        encoding.links()?;
        Ok(encoding)
    }

    /// The template for a kind of slot, and who asks for each of its outputs. An output of a
    /// trigger is its negation, which is marked `true`.
    fn compile(&self, wda: &Wda, kind: Kind) -> Result<(Template, Vec<(Asker, bool)>), Stop> {
        let (layout, budget) = (&self.layout, &self.writer.budget);
        let known = |bit: BitId, _| kind.knows(&wda.bits[bit.index()]);
        let (circuit, mut gates) = layout.position.specialised(&wda.circuit, known, budget)?;
        let class = (layout.class.sides().enumerate()).map(|(i, side)| (Asker::Class(i), side));
        let word = (layout.word.sides().enumerate()).map(|(i, side)| (Asker::Word(i), side));
        let fair = (layout.fair.iter().enumerate()).map(|(i, f)| (Asker::Fair(i), (f.1, false)));
        let links =
            (self.link_sides.iter().enumerate()).map(|(i, &s)| (Asker::Link(i), (s, false)));
        let (askers, outputs) = (class.chain(word).chain(fair).chain(links))
            .map(|(asker, (side, negated))| ((asker, negated), gates.outputs[side.index()]))
            .filter(|&((_, negated), output)| output != Gate::constant(negated))
            .unzip();
        gates.outputs = outputs;
        Ok((Template::compile(&circuit, &gates, budget)?, askers))
    }

    /// Returns the sides of word scope, and by fairness set its possible members in the loop.
    fn positions(&mut self, wda: &Wda) -> Result<(Gathering, Vec<Vec<Lit>>), Stop> {
        let mut whole_word = Gathering::new(&self.layout.word);
        let mut fair = vec![Vec::new(); self.layout.fair.len()];
        let mut templates = FxHashMap::default();
        let task = self.frames.task;
        for slot in 0..task.word.len() {
            let kind = self.frames.kinds[slot];
            let (template, askers) = match templates.entry(kind) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(self.compile(wda, kind)?),
            };
            let (writer, frames) = (&mut self.writer, &self.frames);
            writer.target.slot = Some(slot as u32);
            if task.fixed < Fixed::Letters {
                (self.layout).require_one_letter(writer, &frames.frame(&self.layout, slot));
            }
            let outputs = template.stamp(writer, &[], |bit, _| frames.lit(bit, slot))?;
            let repeats = task.loops() && slot >= task.word.loop_start();
            let row = self.link_lits.len();
            (self.link_lits).resize(row + self.link_sides.len(), constant(false));
            for (&(asker, negated), output) in askers.iter().zip(outputs) {
                let holds = output.with_value(!negated);
                match asker {
                    Asker::Class(track) => self.class_sides.push((track as u32, holds)),
                    Asker::Word(track) => {
                        let slot = slot as u32;
                        whole_word.add(
                            track,
                            Occurrence {
                                slot,
                                holds,
                                repeats,
                            },
                        );
                    }
                    Asker::Fair(set) => fair[set].extend(repeats.then_some(holds)),
                    Asker::Link(index) => self.link_lits[row + index] = holds,
                }
            }
            self.class_sides_start.push(self.class_sides.len());
            writer.budget.spend(askers.len())?;
            writer.pay()?;
        }
        Ok((whole_word, fair))
    }

    fn steps(&mut self, wda: &Wda) -> Result<(), Stop> {
        let (writer, frames, word) = (&mut self.writer, &self.frames, self.frames.task.word);
        let closing = (frames.task.loops()).then(|| [word.len() - 1, word.loop_start()]);
        let mut templates = FxHashMap::default();
        for slots in (1..word.len()).map(|next| [next - 1, next]).chain(closing) {
            let slot_at = |place| slots[usize::from(place == Place::There)];
            if templates.len() == MOST_CACHED_STEPS {
                templates.clear();
            }
            let template = match templates.entry(slots.map(|slot| frames.kinds[slot])) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let known = |bit: BitId, place| {
                        frames.kinds[slot_at(place)].knows(&wda.bits[bit.index()])
                    };
                    let (circuit, gates) =
                        (self.layout.step).specialised(&wda.circuit, known, &writer.budget)?;
                    entry.insert(Template::compile(&circuit, &gates, &writer.budget)?)
                }
            };
            writer.target.slot = Some(slots[0] as u32);
            template.stamp(writer, &[], |bit, place| frames.lit(bit, slot_at(place)))?;
            writer.pay()?;
        }
        Ok(())
    }

    fn links(&mut self) -> Result<(), Stop> {
        if self.link_sides.is_empty() {
            return Ok(());
        }
        let (writer, layout, task) = (&mut self.writer, &self.layout, self.frames.task);
        let (sides, budget) = (&self.link_sides, writer.budget.clone());
        let mut places = Vec::new();
        for (place, side) in sides.iter().enumerate() {
            places.resize(places.len().max(side.index() + 1), 0);
            places[side.index()] = place;
        }
        let output = |slot: u32, side: Side| {
            self.link_lits[slot as usize * sides.len() + places[side.index()]]
        };
        for_each_link(task, &budget, |[earlier, later]| {
            writer.target.slot = later.or(earlier);
            for link in &layout.links {
                let sent = earlier.map(|slot| link.ends(|side| output(slot, side))[1]);
                let received = later.map(|slot| link.ends(|side| output(slot, side))[0]);
                match (sent, received, link.direction) {
                    (Some(sent), Some(received), _) => sent.agrees(writer, &[!link.on], received),
                    (None, Some(end), Direction::Left) | (Some(end), None, Direction::Right) => {
                        writer.add([!link.on, end.fails]);
                    }
                    _ => {}
                }
            }
            writer.pay()
        })?;
        if !task.loops() || layout.class_fair.is_empty() {
            return Ok(());
        }
        writer.target.slot = None;
        let recurs = |&&slot: &&u32| {
            slot as usize >= task.word.loop_start() && task.word.step(slot as usize) == 0
        };
        for_each_class(task, &budget, |slots, _| {
            for &(on, side) in layout
                .class_fair
                .iter()
                .filter(|_| slots.iter().any(|slot| recurs(&slot)))
            {
                let members = slots.iter().filter(recurs).map(|&slot| output(slot, side));
                let met = writer.implying_any(members.collect());
                writer.add([!on, met]);
            }
            writer.pay()
        })
    }

    fn classes(&mut self) -> Result<(), Stop> {
        if self.class_sides.is_empty() {
            return Ok(());
        }
        let (task, word) = (self.frames.task, self.frames.task.word);
        let mut class = Gathering::new(&self.layout.class);
        for_each_class(task, &self.writer.budget.clone(), |slots, is_whole| {
            for &slot in slots {
                let at = slot as usize;
                let repeats = task.loops() && at >= word.loop_start() && word.step(at) == 0;
                let sides = self.class_sides_start[at]..self.class_sides_start[at + 1];
                for &(track, holds) in &self.class_sides[sides] {
                    class.add(
                        track as usize,
                        Occurrence {
                            slot,
                            holds,
                            repeats,
                        },
                    );
                }
            }
            class.require(&mut self.writer, is_whole)
        })
    }

    pub fn solve(mut self, wda: &Wda) -> Result<Completion, Stop> {
        let Some(blame) = self.writer.target.refute(&self.writer.budget)? else {
            return self.run(wda).map(Completion::Run);
        };
        let is_used = |&item: &usize| {
            blame
                .variables
                .contains(self.layout.selectors[item].variable())
        };
        Ok(Completion::Conflict(Conflict {
            items: (0..wda.items.len()).filter(is_used).collect(),
            slots: blame.slots,
            conclusive: !self.frames.task.loops(),
        }))
    }

    fn run(&self, wda: &Wda) -> Result<Run, Stop> {
        let (layout, fixed) = (&self.layout, self.frames.task.fixed);
        let holds = |bit, slot| self.writer.target.value(self.frames.lit(bit, slot));
        let mut word = self.frames.task.word.clone();
        let mut bits = vec![FixedBitSet::new(); wda.bits.len()];
        if fixed < Fixed::Sets {
            word.sets.clear();
        }
        for slot in 0..word.len() {
            if fixed < Fixed::Letters {
                word.letters[slot] = layout.letter(|column| holds(layout.columns[column], slot));
            }
            bits[BitId::of(word.letters[slot]).index()].grow_and_insert(slot);
        }
        for (index, bit) in wda.bits.iter().enumerate() {
            let id = BitId(index as u32);
            match *bit {
                Bit::Letter(_) => continue,
                Bit::Set(_) | Bit::Helper(_) if fixed < Fixed::Sets && !layout.reads(id) => {
                    continue;
                }
                _ => self.writer.budget.spend(word.len())?,
            }
            for slot in (0..word.len()).filter(|&slot| holds(id, slot)) {
                bits[index].grow_and_insert(slot);
                if let Bit::Set(set) = *bit {
                    word.insert(set, slot);
                }
            }
        }
        Ok(Run { word, bits })
    }
}
