//! Conditions on two positions as unions of rectangles `α(x) ∧ β(y)`.
//!
//! The diagrams are local to one conjunct. Atom i is level 2i at x, and level 2i + 1 at y. Atoms
//! are bits while there are few, and otherwise the largest parts that speak of one position.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::builder::Builder;
use super::matrix::Cases;
use crate::base::bdd::{Bdd, Bdds, Gates, Level};
use crate::base::budget::Stop;
use crate::model::wda::{Bit, Circuit, Gate, Logic, Place};

const MOST_BITS_AS_ATOMS: usize = 20;
const MOST_ATOMS: usize = 20_000;

/// Both sides are written at x.
#[derive(Clone, Copy)]
pub struct Rectangle {
    pub alpha: Bdd,
    pub beta: Bdd,
}

pub struct Pairs {
    pub bdds: Bdds,
    atoms: IndexSet<Gate, FxBuildHasher>,
    /// What every position satisfies: letters exclude each other.
    possible: Bdd,
    possible_pairs: Bdd,
    y_levels: Bdd,
    gates: Gates,
}

/// For each node of the cone, the place that it reads, unless it reads both.
fn places(circuit: &Circuit, cone: &[Gate]) -> FxHashMap<usize, Option<Place>> {
    let mut places = FxHashMap::default();
    for &gate in cone {
        let logic = circuit.logic(gate);
        let mut inputs = logic.inputs().iter().map(|input| places[&input.node()]);
        let place = match *logic {
            Logic::Input(_, place) => Some(place),
            _ => inputs
                .next()
                .flatten()
                .filter(|&first| inputs.all(|other| other == Some(first))),
        };
        places.insert(gate.node(), place);
    }
    places
}

impl Pairs {
    /// The space for these gates, and their diagrams in it.
    pub fn new(builder: &mut Builder, cases: &Cases<Gate>) -> Result<(Self, Cases<Bdd>), Stop> {
        let mut roots = Vec::new();
        cases.map(|gate| roots.push(gate));
        let (pairs, diagrams) = Self::over(builder, &roots)?;
        let mut diagrams = diagrams.into_iter();
        Ok((
            pairs,
            cases.map(|_| diagrams.next().expect("one for each gate")),
        ))
    }

    pub fn over(builder: &mut Builder, roots: &[Gate]) -> Result<(Self, Vec<Bdd>), Stop> {
        let cone = builder.circuit.cone(roots.iter().copied());
        builder.budget.spend(20 * cone.len())?;
        let is_input = |gate: &&Gate| matches!(builder.circuit.logic(**gate), Logic::Input(..));
        let fine = cone.iter().filter(is_input).count() <= 2 * MOST_BITS_AS_ATOMS;
        let places = places(&builder.circuit, &cone);
        let mut pairs = Self {
            bdds: Bdds::new(builder.budget),
            atoms: IndexSet::default(),
            possible: Bdd::TRUE,
            possible_pairs: Bdd::TRUE,
            y_levels: Bdd::TRUE,
            gates: Gates::default(),
        };
        let mut diagrams = FxHashMap::default();
        for &root in roots {
            pairs.diagram(&mut builder.circuit, root, fine, &places, &mut diagrams)?;
        }
        pairs.exclude_letters(builder)?;
        pairs.y_levels = pairs
            .bdds
            .levels((0..pairs.atoms.len() as u32).map(|i| 2 * i + 1))?;
        let diagram = |gate: &Gate| diagrams[&gate.node()].negated_if(gate.is_negated());
        Ok((pairs, roots.iter().map(diagram).collect()))
    }

    fn diagram(
        &mut self,
        circuit: &mut Circuit,
        gate: Gate,
        fine: bool,
        places: &FxHashMap<usize, Option<Place>>,
        known: &mut FxHashMap<usize, Bdd>,
    ) -> Result<Bdd, Stop> {
        if let Some(&diagram) = known.get(&gate.node()) {
            return Ok(diagram.negated_if(gate.is_negated()));
        }
        let logic = circuit.logic(gate).clone();
        let diagram = match places[&gate.node()] {
            Some(place) if !fine || matches!(logic, Logic::Input(..)) => {
                let here = match place {
                    Place::Here => gate.positive(),
                    Place::There => circuit.swapped(gate.positive()),
                };
                let atom = self.atoms.insert_full(here.positive()).0;
                if atom >= MOST_ATOMS {
                    return Err(Stop::TooLarge("the body of a quantifier"));
                }
                let variable = self.bdds.variable(2 * atom as u32 + place as u32)?;
                variable.negated_if(here.is_negated())
            }
            _ => {
                let mut inputs = Vec::new();
                for &input in logic.inputs() {
                    inputs.push(self.diagram(circuit, input, fine, places, known)?);
                }
                match logic {
                    Logic::Xor(_) => self.bdds.xor(inputs[0], inputs[1])?,
                    _ => self.bdds.all(inputs)?,
                }
            }
        };
        known.insert(gate.node(), diagram);
        Ok(diagram.negated_if(gate.is_negated()))
    }

    fn exclude_letters(&mut self, builder: &Builder) -> Result<(), Stop> {
        let (mut none, mut one, mut count) = (Bdd::TRUE, Bdd::FALSE, 0);
        for (index, &atom) in self.atoms.iter().enumerate().rev() {
            if let Logic::Input(bit, _) = builder.circuit.logic(atom)
                && matches!(builder.bits[bit.index()], Bit::Letter(_))
            {
                one = self.bdds.node(2 * index as u32, one, none)?;
                none = self.bdds.node(2 * index as u32, none, Bdd::FALSE)?;
                count += 1;
            }
        }
        self.possible = match count == builder.letter_count {
            true => one,
            false => self.bdds.or(one, none)?,
        };
        self.possible_pairs = self.product(self.possible, self.possible)?;
        Ok(())
    }

    /// `α(x) ∧ β(y)`
    pub fn product(&mut self, alpha: Bdd, beta: Bdd) -> Result<Bdd, Stop> {
        let at_y = self.bdds.shift(beta, 1)?;
        self.bdds.and(alpha, at_y)
    }

    /// Whether some two positions could satisfy all of these.
    pub fn can_hold<const N: usize>(&mut self, parts: [Bdd; N]) -> Result<bool, Stop> {
        let all = self.bdds.all(parts)?;
        Ok(!self.bdds.and(all, self.possible_pairs)?.is_false())
    }

    /// The x for which some y satisfies the condition.
    pub fn domain(&mut self, condition: Bdd) -> Result<Bdd, Stop> {
        self.bdds
            .and_exists(condition, self.possible_pairs, self.y_levels)
    }

    /// A maximal rectangle inside `within` that meets `target`, if `target` can hold.
    pub fn rectangle(&mut self, target: Bdd, within: Bdd) -> Result<Option<Rectangle>, Stop> {
        let domain = self.domain(target)?;
        let Some(point) = self.bdds.least(domain) else {
            return Ok(None);
        };
        let x_levels = (0..self.atoms.len() as u32).map(|i| 2 * i);
        let x = self
            .bdds
            .cube(x_levels.map(|level| (level, point.binary_search(&level).is_ok())))?;
        let row = self.bdds.simplify(within, x)?;
        let outside = self.bdds.and(row, !within)?;
        let alpha = !self.domain(outside)?;
        let beta = self.bdds.shift(row, -1)?;
        Ok(Some(Rectangle {
            alpha: self.bdds.and(alpha, self.possible)?,
            beta: self.bdds.and(beta, self.possible)?,
        }))
    }

    /// A gate that agrees with the conjunction on all real positions.
    pub fn gate<const N: usize>(
        &mut self,
        circuit: &mut Circuit,
        parts: [Bdd; N],
    ) -> Result<Gate, Stop> {
        let all = self.bdds.all(parts)?;
        let simple = self.bdds.simplify(all, self.possible_pairs)?;
        let atom = |circuit: &mut Circuit, level: Level| match self.atoms[level as usize / 2] {
            atom if level % 2 == 1 => circuit.swapped(atom),
            atom => atom,
        };
        self.gates.of(circuit, (&self.bdds, simple), &atom)
    }
}
