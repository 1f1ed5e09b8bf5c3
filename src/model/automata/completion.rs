//! Machines that always have a move. A run that would get stuck goes on in a state that rejects.

use std::collections::BTreeSet;
use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{
    DataAutomaton, Machine, Move, Nfa, OutputId, RegisterAutomaton, RegisterId, RegisterMove,
    StateId, Transducer, Transition, WeakAutomaton,
};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::PredicateId;

const MOST_TRANSITIONS: usize = 500_000;

type Tests = [(RegisterId, bool)];

impl Machine {
    /// The same language over `letters`, each of which is read as its entry of `own`, if it has one.
    /// A class automaton becomes deterministic, and the rest stays so if it is.
    pub fn completed(
        &self,
        letters: &[String],
        own: &[Option<PredicateId>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut images = vec![Vec::new(); self.letters().len()];
        for (image, letter) in (0..).map(PredicateId).zip(own) {
            letter.inspect(|letter| images[letter.index()].push(image));
        }
        Ok(match self {
            Self::Weak(weak) => Self::Weak(WeakAutomaton {
                words: weak.words,
                transducer: weak.transducer.completed(letters, &images, budget)?,
                constraints: weak.constraints.clone(),
            }),
            Self::Data(data) => {
                let transducer = data.transducer.completed(letters, &images, budget)?;
                let class = determinised(&data.class, transducer.outputs.len(), budget)?;
                Self::Data(DataAutomaton { transducer, class })
            }
            Self::Register(automaton) => {
                Self::Register(automaton.completed(letters, &images, budget)?)
            }
        })
    }
}

/// Adds a state that rejects. Each state, that one included, reaches it with the labels it `lacks`.
fn with_sink<L: Clone + Ord + Hash>(
    mut nfa: Nfa<L>,
    budget: &Budget,
    lacks: impl Fn(&[Transition<L>]) -> Result<Vec<L>, Stop>,
) -> Result<Nfa<L>, Stop> {
    let to = StateId(nfa.states.len() as u32);
    nfa.states.push("stuck".to_owned());
    nfa.accepting.push(false);
    let mut added = Vec::new();
    for from in nfa.state_ids() {
        let labels = lacks(nfa.leaving(from))?;
        budget.spend(20 * (labels.len() + nfa.leaving(from).len()))?;
        added.extend((labels.into_iter()).map(|label| Transition { from, to, label }));
        within_limit(added.len())?;
    }
    nfa.transitions.append(&mut added);
    nfa.sort();
    Ok(nfa)
}

fn within_limit(transitions: usize) -> Result<(), Stop> {
    match transitions {
        ..=MOST_TRANSITIONS => Ok(()),
        _ => Err(Stop::TooLarge("the complement of the automaton")),
    }
}

impl Transducer {
    /// Whether no state has two transitions for one letter and profile.
    pub fn is_deterministic(&self) -> bool {
        let mut seen = FxHashSet::default();
        let mut transitions = self.nfa.transitions.iter();
        transitions.all(|t| seen.insert((t.from, t.label.letter, t.label.same)))
    }

    fn completed(
        &self,
        letters: &[String],
        images: &[Vec<PredicateId>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let nfa = self.nfa.map_labels(|&label| {
            let images = images[label.letter.index()].iter();
            images.map(move |&letter| Move { letter, ..label })
        });
        // A letter keeps to an output that it has, since outputs that follow from letters are cheap.
        let moves = nfa.transitions.iter().map(|t| t.label);
        let usual: FxHashMap<_, _> = moves.map(|label| (label.letter, label.output)).collect();
        let lacks = |leaving: &[Transition<Move>]| {
            let read = FxHashSet::from_iter(leaving.iter().map(|t| (t.label.letter, t.label.same)));
            let all = (0..letters.len() as u32)
                .flat_map(|l| [false, true].map(|same| (PredicateId(l), same)));
            let unread = all.filter(|pair| !read.contains(pair));
            Ok(Vec::from_iter(unread.map(|(letter, same)| Move {
                letter,
                output: usual.get(&letter).copied().unwrap_or(OutputId(0)),
                same,
            })))
        };
        let mut outputs = self.outputs.clone();
        outputs.resize(outputs.len().max(1), "none".to_owned());
        Ok(Self {
            letters: letters.to_vec(),
            outputs,
            nfa: with_sink(nfa, budget, lacks)?,
        })
    }
}

/// The subset construction. The empty set is a state too.
fn determinised(
    class: &Nfa<OutputId>,
    outputs: usize,
    budget: &Budget,
) -> Result<Nfa<OutputId>, Stop> {
    let mut subsets: IndexSet<BTreeSet<StateId>, FxBuildHasher> = IndexSet::default();
    subsets.insert([class.initial].into());
    let (mut accepting, mut transitions) = (Vec::new(), Vec::new());
    while let Some(subset) = subsets.get_index(accepting.len()) {
        let from = StateId(accepting.len() as u32);
        accepting.push(subset.iter().any(|&state| class.accepts_in(state)));
        let mut targets = vec![BTreeSet::new(); outputs];
        for transition in subset.iter().flat_map(|&state| class.leaving(state)) {
            budget.spend(10)?;
            targets[transition.label.index()].insert(transition.to);
        }
        for (label, target) in (0..).map(OutputId).zip(targets) {
            let to = StateId(subsets.insert_full(target).0 as u32);
            transitions.push(Transition { from, to, label });
        }
        within_limit(transitions.len())?;
    }
    Nfa::numbered("c", accepting, transitions).merged("c", budget)
}

impl RegisterAutomaton {
    fn completed(
        &self,
        letters: &[String],
        images: &[Vec<PredicateId>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let nfa = self.nfa.map_labels(|label| {
            let images = images[label.letter.index()].iter();
            Vec::from_iter(images.map(|&letter| RegisterMove {
                letter,
                ..label.clone()
            }))
        });
        let lacks = |leaving: &[Transition<RegisterMove>]| {
            let mut guards = vec![Vec::new(); letters.len()];
            for Transition { label, .. } in leaving {
                guards[label.letter.index()].push(&label.tests[..]);
            }
            let mut labels = Vec::new();
            for (letter, guards) in (0..).map(PredicateId).zip(guards) {
                let store = None;
                let label = |tests| RegisterMove {
                    letter,
                    tests,
                    store,
                };
                labels.extend(uncovered(guards, budget)?.into_iter().map(label));
            }
            Ok(labels)
        };
        Ok(Self {
            letters: letters.to_vec(),
            registers: self.registers.clone(),
            nfa: with_sink(nfa, budget, lacks)?,
        })
    }
}

/// Lists of tests that exclude each other, and together hold just where no guard does.
fn uncovered(guards: Vec<&Tests>, budget: &Budget) -> Result<Vec<Vec<(RegisterId, bool)>>, Stop> {
    let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), guards)]);
    while let Some((known, guards)) = pending.pop() {
        budget.spend((1 + guards.len()) * (10 + known.len()))?;
        let open_test = |guard: &&Tests| guard.iter().find(|test| !known.contains(*test)).copied();
        match Option::<Vec<_>>::from_iter(guards.iter().map(open_test)).as_deref() {
            None => {}
            Some([]) => found.push(known),
            Some(&[(register, _), ..]) => pending.extend([false, true].map(|equal| {
                let possible = guards.iter().filter(|g| !g.contains(&(register, !equal)));
                let known = [&known[..], &[(register, equal)]].concat();
                (known, possible.copied().collect())
            })),
        }
        within_limit(found.len())?;
    }
    Ok(found)
}
