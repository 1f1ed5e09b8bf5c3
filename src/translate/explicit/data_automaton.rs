//! A formula with order as a data automaton, and the life of one class.
//!
//! The transducer passes the word's messages, and the class automaton those of a class. An output is
//! a letter with the bits that both of them read.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::outputs::name_outputs;
use super::tracks::{Label, Tracks, sources};
use super::{MOST_STATES, MOST_TRANSITIONS, Refusal, WORK_PER_ATTEMPT};
use crate::base::bdd::{Bdd, Level};
use crate::base::budget::{Budget, Stop};
use crate::model::automata::{DataAutomaton, Move, Nfa, OutputId, Transducer};
use crate::model::logic::{PredicateId, Problem, Words};
use crate::model::wda::{BitId, MessageAutomaton, Scope};
use crate::translate::to_messages;

/// A data automaton that accepts exactly the problem's models, which must be finite words.
pub fn with_order(problem: &Problem, budget: &Budget) -> Result<DataAutomaton, Refusal> {
    let messages = to_messages(problem, budget)?;
    let letters = problem
        .letters()
        .map(|letter| problem.name(letter).to_owned());
    let attempt = budget.with_work_limit(WORK_PER_ATTEMPT);
    let Ok(automaton) = explicit(&messages, letters.collect(), &attempt) else {
        budget.check()?;
        let count = |scope| messages.looks.iter().filter(|l| l.scope == scope).count();
        return Err(Refusal::TooLarge(format!(
            "its messages have {} bits along the word and {} along a class; the limits are \
             {MOST_STATES} states, {MOST_TRANSITIONS} transitions and a fixed amount of work",
            count(Scope::Word),
            count(Scope::Class),
        )));
    };
    Ok(automaton)
}

/// The minimal deterministic automaton for the letters of a class, as far as a class alone can tell.
/// Every finite class of a model is accepted, and every infinite one has a path. The letters are
/// numbered from 0.
pub fn life_of_a_class(
    messages: &MessageAutomaton,
    budget: &Budget,
) -> Result<Nfa<PredicateId>, Stop> {
    let sources = sources(messages);
    let mut tracks = Tracks::new(messages, &sources, budget)?;
    tracks.class.parts.append(&mut tracks.conditions);
    let labelled = tracks.automaton(Scope::Class, &BTreeSet::new())?;
    let mut life = labelled.map_labels(|&(letter, _)| [letter]);
    let mut endless = life.clone();
    life.trim(Words::Finite);
    if messages.wda.words == Words::Infinite {
        endless.accepting.fill(true);
        endless.trim(Words::Infinite);
        life.transitions.append(&mut endless.transitions);
        life.sort();
    }
    life.merged("c", budget)
}

fn explicit(
    messages: &MessageAutomaton,
    letters: Vec<String>,
    budget: &Budget,
) -> Result<DataAutomaton, Stop> {
    let sources = sources(messages);
    let mut tracks = Tracks::new(messages, &sources, budget)?;
    let same = tracks.converter.level(BitId::SAME);
    let shared = divide_conditions(&mut tracks, same)?;
    let mut class = tracks.automaton(Scope::Class, &shared)?;

    let with_profile = &shared | &[same].into();
    let index = with_profile.range(..same).count();
    let mut word = tracks
        .automaton(Scope::Word, &with_profile)?
        .map_labels(|label| {
            let mut output = label.clone();
            if !shared.contains(&same) {
                output.1.remove(index);
            }
            [(output, label.1[index])]
        });

    // Each side may use only the outputs that the other has a use for.
    loop {
        let before = word.transitions.len() + class.transitions.len();
        budget.spend(40 * before)?;
        class.trim(Words::Finite);
        class = class.redirected("c", |state| state);
        let read: FxHashSet<_> = class.transitions.iter().map(|t| &t.label).collect();
        word.transitions.retain(|t| read.contains(&t.label.0));
        word.trim(Words::Finite);
        word = word.redirected("q", |state| state);
        let written: FxHashSet<_> = word.transitions.iter().map(|t| &t.label.0).collect();
        class.transitions.retain(|t| written.contains(&t.label));
        if word.transitions.len() + class.transitions.len() == before {
            break;
        }
    }
    let class = class.merged("c", budget)?;
    let (outputs, count) = merged_outputs(&class);
    let nfa = word.map_labels(|&(ref label, same)| {
        let (letter, output) = (label.0, outputs[label]);
        [Move {
            letter,
            output,
            same,
        }]
    });
    let mut transducer = Transducer {
        letters,
        outputs: vec![String::new(); count],
        nfa: nfa.merged("q", budget)?,
    };
    name_outputs(&mut transducer);
    let class = class.map_labels(|label| [outputs[label]]);
    Ok(DataAutomaton { transducer, class })
}

/// Gives each condition to a track. Returns the levels that both tracks then read, but the letter's.
fn divide_conditions(tracks: &mut Tracks, same: Level) -> Result<BTreeSet<Level>, Stop> {
    let converter = &tracks.converter;
    let support = |parts: &[Bdd]| {
        let mut levels = BTreeSet::new();
        for &part in parts {
            levels.extend(converter.bdds.support(part)?);
        }
        levels.retain(|&level| !converter.is_letter_level(level));
        Ok::<_, Stop>(levels)
    };
    let both_levels = |bits: &[Level]| BTreeSet::from_iter(bits.iter().flat_map(|&l| [l, l + 1]));
    let of_word = &both_levels(&tracks.word.bits) | &[same].into();
    let of_class = both_levels(&tracks.class.bits);
    let known_to_class = support(&tracks.class.parts)?;
    for &condition in &tracks.conditions {
        let levels = support(&[condition])?;
        let suits_class = !levels.is_disjoint(&of_class) || levels.is_subset(&known_to_class);
        match suits_class && levels.is_disjoint(&of_word) {
            true => tracks.class.parts.push(condition),
            false => tracks.word.parts.push(condition),
        }
    }
    let word = &support(&tracks.word.parts)? | &of_word;
    let shared = &word & &(&support(&tracks.class.parts)? | &of_class);

    // Neither track need list the outputs that the other rules out at once.
    let hidden = tracks.all_but(&shared)?;
    let bdds = &mut tracks.converter.bdds;
    let mut allowed = Bdd::TRUE;
    for track in [&tracks.word, &tracks.class] {
        let relation = bdds.all(track.parts.iter().copied())?;
        let outputs = bdds.exists(relation, hidden)?;
        allowed = bdds.and(allowed, outputs)?;
    }
    tracks.word.parts.push(allowed);
    tracks.class.parts.push(allowed);
    Ok(shared)
}

/// One output for the labels of a letter that the class automaton treats alike, and their number.
fn merged_outputs(class: &Nfa<Label>) -> (BTreeMap<Label, OutputId>, usize) {
    let mut uses: BTreeMap<&Label, Vec<_>> = BTreeMap::new();
    for transition in &class.transitions {
        let ends = (transition.from, transition.to);
        uses.entry(&transition.label).or_default().push(ends);
    }
    let mut kinds: IndexSet<_, FxBuildHasher> = IndexSet::default();
    let outputs = uses.into_iter().map(|(label, ends)| {
        let output = OutputId(kinds.insert_full((label.0, ends)).0 as u32);
        (label.clone(), output)
    });
    (outputs.collect(), kinds.len())
}
