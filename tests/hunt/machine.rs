//! Data automata and register automata as text, and their runs by the definition.

use std::collections::{BTreeMap, BTreeSet};

use crate::formula::{Mask, members};
use crate::patterns::Link;
use crate::text::list;
use crate::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Write(Link, usize),
    /// The registers that must hold the value, those that must not, and the one that takes it.
    Test([Mask; 2], Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub from: usize,
    pub to: usize,
    pub letter: usize,
    pub action: Action,
}

/// It starts in state 0.
#[derive(Clone, Debug)]
pub struct ClassAutomaton {
    pub accepting: Mask,
    /// From, output and to.
    pub moves: Vec<[usize; 3]>,
}

/// Its letters are `a` and `b`, and it starts in state 0.
#[derive(Clone, Debug)]
pub struct Machine {
    pub states: usize,
    pub accepting: Mask,
    pub moves: Vec<Move>,
    /// How many outputs or registers it has. A class automaton has twice as many states.
    pub width: usize,
    /// `None` in a register automaton.
    pub class: Option<ClassAutomaton>,
}

/// The state, and by register its value, or by value the states that its class can be in.
type Configuration = (usize, BTreeMap<u64, u64>);

fn states(stem: &str, count: usize, accepting: Mask) -> String {
    let (all, accepting) = (list(stem, (1 << count) - 1), list(stem, accepting));
    format!("states {all}; initial {stem}0; accepting {accepting};")
}

impl Machine {
    pub fn text(&self) -> String {
        let all = (1 << self.width) - 1;
        let mut lines = vec![
            match self.class {
                Some(_) => format!("automaton data; outputs {};", list("o", all)),
                None => format!("automaton register; registers {};", list("r", all)),
            },
            format!(
                "alphabet a, b; {}",
                states("q", self.states, self.accepting)
            ),
        ];
        for step in &self.moves {
            let action = match step.action {
                Action::Write(link, output) => format!("{} / o{output}", link.profile()),
                Action::Test([equal, other], store) => {
                    let parts = (members(equal).map(|r| format!(" ~ r{r}")))
                        .chain(members(other).map(|r| format!(" !~ r{r}")))
                        .chain(store.map(|r| format!(" store r{r}")));
                    parts.collect()
                }
            };
            let letter = ["a", "b"][step.letter];
            lines.push(format!("q{} -> q{}: {letter}{action};", step.from, step.to));
        }
        if let Some(class) = &self.class {
            lines.push(format!(
                "class {{ {}",
                states("c", 2 * self.width, class.accepting)
            ));
            let line = |&[from, output, to]: &[usize; 3]| format!("  c{from} -> c{to}: o{output};");
            lines.extend(class.moves.iter().map(line).chain(["}".to_owned()]));
        }
        lines.join("\n") + "\n"
    }

    pub fn accepts(&self, word: &Word) -> bool {
        let mut current = BTreeSet::from([Configuration::default()]);
        for index in 0..word.len() {
            let steps = current.iter().flat_map(|configuration| {
                (self.moves.iter())
                    .filter_map(move |step| self.after(configuration, step, word, index))
            });
            current = steps.collect();
        }
        current
            .iter()
            .any(|(state, _)| self.accepting >> state & 1 == 1)
    }

    fn after(
        &self,
        (state, memory): &Configuration,
        step: &Move,
        word: &Word,
        index: usize,
    ) -> Option<Configuration> {
        let (here, later) = (word.positions[index], &word.positions[index + 1..]);
        if (step.from, step.letter) != (*state, here.letter) {
            return None;
        }
        let mut memory = memory.clone();
        let is_allowed = match (step.action, &self.class) {
            (Action::Write(link, output), Some(class)) => {
                let before = memory.remove(&here.data).unwrap_or(1);
                let taken =
                    (class.moves.iter()).filter(|m| before >> m[0] & 1 == 1 && m[1] == output);
                let mut reached = taken.fold(0, |states, m| states | 1 << m[2]);
                match later.iter().any(|position| position.data == here.data) {
                    true => drop(memory.insert(here.data, reached)),
                    false => reached &= u64::from(class.accepting),
                }
                let is_same = later.first().is_some_and(|next| next.data == here.data);
                reached != 0 && (link == Link::Free || is_same == (link == Link::Same))
            }
            (Action::Test([equal, other], store), _) => {
                let holds = |register: usize| memory.get(&(register as u64)) == Some(&here.data);
                let passes = members(equal).all(holds) && !members(other).any(holds);
                memory.extend(store.map(|register| (register as u64, here.data)));
                passes
            }
            (Action::Write(..), None) => unreachable!("only a data automaton writes"),
        };
        is_allowed.then_some((step.to, memory))
    }
}
