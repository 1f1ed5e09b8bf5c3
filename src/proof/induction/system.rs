//! An automaton as conditions on one position, on two neighbours, and on the end of the word.
//!
//! Each key, inclusion and denial is watched by two bits of its own. At word scope that is exact. At
//! class scope, a key or denial is enforced within each zone, and an inclusion over the whole word.
//! If its offer is a key of the word, two neighbours that need it must also share their value.
//! So every word that the automaton accepts has a run here.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Stop};
use crate::base::circuit::moved;
use crate::model::logic::Words;
use crate::model::wda::{BitId, Circuit, Condition, Gate, Place, Scope, Wda};

/// A gate, and the index of the item that asks for it. The facts about words come from no item.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub gate: Gate,
    pub item: Option<usize>,
}

impl Demand {
    pub fn fact(gate: Gate) -> Self {
        Self { gate, item: None }
    }
}

#[derive(Clone)]
pub struct System {
    pub words: Words,
    pub circuit: Circuit,
    /// The number of bits: the automaton's, then two for each of its constraints in turn.
    pub width: usize,
    pub first: Gate,
    pub last: Gate,
    pub always: Vec<Demand>,
    pub steps: Vec<Demand>,
    /// Every position of a run is at or before one that meets each of these. The first is `last`
    /// on finite words and true on infinite ones, where the fairness sets follow.
    pub goals: Vec<Demand>,
}

pub fn gates_of(demands: &[Demand]) -> Vec<Gate> {
    demands.iter().map(|demand| demand.gate).collect()
}

impl System {
    /// The system of the items at these indices, which are in order.
    pub fn new(wda: &Wda, items: &[usize], budget: &Budget) -> Result<Self, Stop> {
        let mut circuit = Circuit::clone(&wda.circuit);
        let mut system = Self {
            words: wda.words,
            first: circuit.input(BitId::FIRST, Place::Here),
            last: circuit.input(BitId::LAST, Place::Here),
            circuit,
            width: wda.bits.len(),
            always: Vec::new(),
            steps: Vec::new(),
            goals: Vec::new(),
        };
        system.add_facts(wda);
        let mut anchored = FxHashMap::default();
        for (index, condition) in wda.conditions().enumerate() {
            budget.spend(50)?;
            let item = items.binary_search(&index).is_ok().then_some(index);
            if item.is_some() {
                system.add_item(item, condition);
            }
            match *condition {
                Condition::Key(Scope::Word, anchor) => {
                    anchored.insert(anchor, (item, system.watcher(1)));
                }
                Condition::Inclusion(Scope::Class, need, offer) if item.is_some() => {
                    if let Some(&(key @ Some(_), [in_class, next_in_class])) = anchored.get(&offer)
                    {
                        let same = system.link(Scope::Class);
                        system.no_step(key, [in_class, next_in_class, !same]);
                        system.never(item, [need, !in_class]);
                    }
                }
                _ => {}
            }
            if condition.scope().is_some() {
                system.width += 2;
            }
        }
        Ok(system)
    }

    /// What holds of a position here, and of the next one there. The last position of a run
    /// satisfies it together with itself.
    pub fn pair(&mut self, budget: &Budget) -> Result<Vec<Demand>, Stop> {
        let always = gates_of(&self.always);
        let there = moved(&mut self.circuit, &always, Place::There, budget)?;
        let mut pair = self.always.clone();
        for (&Demand { item, .. }, gate) in self.always.iter().zip(there) {
            pair.push(Demand { gate, item });
        }
        for &Demand { gate, item } in &self.steps {
            let gate = self.circuit.or([self.last, gate]);
            pair.push(Demand { gate, item });
        }
        Ok(pair)
    }

    /// No position of a run satisfies all of these.
    fn never<const N: usize>(&mut self, item: Option<usize>, parts: [Gate; N]) {
        let gate = !self.circuit.and(parts);
        self.always.push(Demand { gate, item });
    }

    fn no_step<const N: usize>(&mut self, item: Option<usize>, parts: [Gate; N]) {
        let gate = !self.circuit.and(parts);
        self.steps.push(Demand { gate, item });
    }

    fn add_facts(&mut self, wda: &Wda) {
        let same = self.circuit.input(BitId::SAME, Place::Here);
        let next_is_first = self.circuit.input(BitId::FIRST, Place::There);
        self.no_step(None, [next_is_first]);
        self.never(None, [self.last, same]);
        let gate = match self.words {
            Words::Finite => self.last,
            Words::Infinite => {
                self.never(None, [self.last]);
                Gate::TRUE
            }
        };
        self.goals.push(Demand::fact(gate));
        let letters = Vec::from_iter(
            wda.letters()
                .map(|(bit, _)| self.circuit.input(bit, Place::Here)),
        );
        let mut clashes = Vec::new();
        let some_letter = self.circuit.one_of(&letters, &mut clashes);
        for forbidden in clashes.into_iter().chain([!some_letter]) {
            self.never(None, [forbidden]);
        }
    }

    fn add_item(&mut self, item: Option<usize>, condition: &Condition) {
        match *condition {
            Condition::Always(gate) => self.always.push(Demand { gate, item }),
            Condition::Step(gate) => self.steps.push(Demand { gate, item }),
            Condition::Fair(gate) => self.add_fair(item, gate),
            Condition::Key(scope, side) => {
                let ([seen, seen_next], link) = (self.watcher(0), self.link(scope));
                self.never(item, [seen, side]);
                self.no_step(item, [link, side, !seen_next]);
                self.no_step(item, [link, seen, !seen_next]);
            }
            Condition::Denial(scope, a, b) => {
                let (watchers, link) = ([self.watcher(0), self.watcher(1)], self.link(scope));
                self.never(item, watchers.map(|[seen, _]| seen));
                for (side, [seen, seen_next]) in [a, b].into_iter().zip(watchers) {
                    self.never(item, [side, !seen]);
                    self.no_step(item, [link, seen, !seen_next]);
                }
            }
            Condition::Inclusion(_, need, offer) => {
                let ([seen, seen_next], [owed, owed_next]) = (self.watcher(0), self.watcher(1));
                self.never(item, [self.first, seen]);
                self.no_step(item, [!seen, !offer, seen_next]);
                self.never(item, [need, !seen, !owed]);
                self.no_step(item, [owed, !offer, !owed_next]);
                self.never(item, [owed, !offer, self.last]);
                let settled = self.circuit.implies(owed, offer);
                self.add_fair(item, settled);
            }
            Condition::Link(..) | Condition::ClassFair(_) => {}
        }
    }

    fn add_fair(&mut self, item: Option<usize>, gate: Gate) {
        if self.words == Words::Infinite {
            self.goals.push(Demand { gate, item });
        }
    }

    /// One of the current constraint's two bits, here and there.
    fn watcher(&mut self, index: usize) -> [Gate; 2] {
        let bit = BitId((self.width + index) as u32);
        [Place::Here, Place::There].map(|place| self.circuit.input(bit, place))
    }

    /// Whether the next position is sure to be in this position's scope.
    fn link(&mut self, scope: Scope) -> Gate {
        match scope {
            Scope::Class => self.circuit.input(BitId::SAME, Place::Here),
            Scope::Word => Gate::TRUE,
        }
    }
}
