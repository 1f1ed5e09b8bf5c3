//! Names for positions, zones and roles, made of the letters and sets that they must have.

use rustc_hash::{FxHashMap, FxHashSet};

use super::joined;
use crate::base::bdd::{Bdd, Level};
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::Stages;
use crate::model::wda::{BitId, Place};
use crate::proof::counting::classes::RoleId;
use crate::proof::counting::graph::{Edge, Spelling};
use crate::proof::counting::signature::SignatureId;

const MOST_LETTERS: usize = 4;
const MOST_BITS: usize = 4;
const MOST_POSITIONS: usize = 6;
const MOST_NAMED_ROLES: usize = 60;
const LONGEST_ROLE_NAME: usize = 24;

pub struct Names<'a> {
    pub stages: &'a mut Stages,
    pub budget: &'a Budget,
    bit_names: &'a [String],
    /// The bits that some constraint reads, letters aside.
    read: Vec<(BitId, Level)>,
    positions: FxHashMap<SignatureId, String>,
    /// By role, its shortest zone. Empty if edges stand for parts of zones.
    samples: FxHashMap<RoleId, Edge<Spelling>>,
    /// Empty if the roles are only numbered.
    roles: Vec<String>,
}

impl<'a> Names<'a> {
    pub fn new(
        stages: &'a mut Stages,
        bit_names: &'a [String],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let transducer = &stages.transducer;
        let mut levels = FxHashSet::default();
        for side in transducer.constraints.iter().flat_map(|c| c.sides) {
            levels.extend(transducer.bdds.support(side)?);
        }
        let with_level = |bit| (bit, transducer.variables.level(bit, Place::Here));
        let bits = transducer.variables.bits().into_iter().map(with_level);
        let mut names = Self {
            read: bits.filter(|(_, level)| levels.contains(level)).collect(),
            samples: shortest_zones(stages),
            stages,
            budget,
            bit_names,
            positions: FxHashMap::default(),
            roles: Vec::new(),
        };
        names.name_roles()?;
        Ok(names)
    }

    /// A role is called after its shortest zone.
    fn name_roles(&mut self) -> Result<(), Stop> {
        let count = self.stages.classes.roles.len();
        if count > MOST_NAMED_ROLES {
            return Ok(());
        }
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        for role in (0..count).map(RoleId) {
            let sample = self.sample(role)?;
            let name = sample.filter(|name| name.chars().count() <= LONGEST_ROLE_NAME);
            let name = name.unwrap_or_else(|| self.role(role));
            let uses = uses.entry(name.clone()).or_default();
            *uses += 1;
            self.roles.push(match *uses {
                1 => name,
                uses => format!("{name}#{uses}"),
            });
        }
        Ok(())
    }

    pub fn role(&self, role: RoleId) -> String {
        let name = self.roles.get(role.0).cloned();
        name.unwrap_or_else(|| format!("#{}", role.0 + 1))
    }

    /// The shortest zone in this role.
    pub fn sample(&mut self, role: RoleId) -> Result<Option<String>, Stop> {
        let edge = self.samples.get(&role).copied();
        edge.map(|edge| self.spelled(edge.detail)).transpose()
    }

    /// `a~b` for two positions with one value; `a≠` if another value must follow; `a~` if the zone
    /// goes on.
    pub fn zone(
        &mut self,
        signature: Option<SignatureId>,
        spelling: Spelling,
    ) -> Result<String, Stop> {
        let ending = match signature {
            None => "~",
            Some(id) if self.stages.signatures.ends_apart(id) => "≠",
            Some(_) => "",
        };
        Ok(self.spelled(spelling)? + ending)
    }

    fn spelled(&mut self, spelling: Spelling) -> Result<String, Stop> {
        let [once, for_ever] = [spelling.once, spelling.for_ever].map(|list| {
            let positions = self.stages.spellings.positions(list);
            self.budget.spend(positions.len())?;
            joined(positions.into_iter(), MOST_POSITIONS, "~", |id| {
                self.position(id)
            })
        });
        Ok(match (once?, for_ever?) {
            (once, for_ever) if for_ever.is_empty() => once,
            (once, for_ever) if once.is_empty() => format!("({for_ever}~)^w"),
            (once, for_ever) => format!("{once}~({for_ever}~)^w"),
        })
    }

    /// The letters that a position with this signature can have, and the bits that it must have.
    fn position(&mut self, id: SignatureId) -> Result<String, Stop> {
        if let Some(known) = self.positions.get(&id) {
            return Ok(known.clone());
        }
        let positions = self.with_signature(id)?;
        let mut name = self.letters(positions)?;
        let bdds = &mut self.stages.transducer.bdds;
        let mut forced = Vec::new();
        for &(bit, level) in &self.read {
            let holds = bdds.variable(level)?;
            if bdds.implies(positions, holds)? {
                forced.push(&self.bit_names[bit.index()]);
            }
        }
        if !forced.is_empty() {
            let bits = joined(forced.into_iter(), MOST_BITS, ",", |bit| Ok(bit.clone()))?;
            name += &format!("{{{bits}}}");
        }
        self.positions.insert(id, name.clone());
        Ok(name)
    }

    fn with_signature(&mut self, id: SignatureId) -> Result<Bdd, Stop> {
        let (transducer, all) = (&mut self.stages.transducer, &self.stages.signatures);
        let sides = transducer.constraints.iter().flat_map(|c| c.sides);
        let literals = (sides.enumerate()).map(|(side, bdd)| bdd.negated_if(!all[id].has(side)));
        let exact = transducer.bdds.all(literals.chain([transducer.live]))?;
        if !exact.is_false() {
            return Ok(exact);
        }
        let fitting = transducer.fitting(&all[id], all)?;
        transducer.bdds.and(fitting, transducer.live)
    }

    fn letters(&mut self, positions: Bdd) -> Result<String, Stop> {
        let transducer = &mut self.stages.transducer;
        let (bdds, variables) = (&mut transducer.bdds, &transducer.variables);
        let all = variables.letters(bdds)?;
        let mut possible = Vec::new();
        for &(letter, carrying) in &all {
            if !bdds.and(carrying, positions)?.is_false() {
                possible.push(letter);
            }
        }
        let is_several = |&letter: &_| variables.stands_for_several(letter);
        let is_plain = possible.len() == 1 && !possible.iter().any(is_several);
        if !is_plain && possible.len() == all.len() {
            return Ok("*".to_owned());
        }
        let list = joined(possible.into_iter(), MOST_LETTERS, "|", |letter| {
            let more = if is_several(&letter) { "|…" } else { "" };
            Ok(self.bit_names[BitId::of(letter).index()].clone() + more)
        })?;
        Ok(if is_plain { list } else { format!("({list})") })
    }
}

fn shortest_zones(stages: &Stages) -> FxHashMap<RoleId, Edge<Spelling>> {
    let length = |edge: &Edge<Spelling>| {
        let [once, for_ever] = [edge.detail.once, edge.detail.for_ever];
        [for_ever, once].map(|list| stages.spellings.length(list))
    };
    let mut shortest = FxHashMap::default();
    for edge in &stages.zones.edges {
        let Some(id) = edge.signature else {
            return FxHashMap::default();
        };
        if let Some(role) = stages.classes.role_of(id) {
            let known = shortest.entry(role).or_insert(*edge);
            if length(edge) < length(known) {
                *known = *edge;
            }
        }
    }
    shortest
}
