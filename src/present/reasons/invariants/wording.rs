//! Invariants in English.

use indexmap::{IndexMap, IndexSet};

use super::facts::Fact;
use super::{Invariant, Literal};
use crate::base::wording::listed;
use crate::model::wda::Direction::{Left, Right};
use crate::model::wda::Operator::{Neighbour, Owed, Somewhere};

const MOST_SENTENCES: usize = 3;

/// `None` if there are none, or too many to read.
pub fn sentences(invariants: &[&Invariant], facts: &[Fact]) -> Option<Vec<String>> {
    // Invariants that differ only in the id's last event share a sentence.
    let mut groups = IndexMap::<_, IndexSet<&String>>::new();
    for invariant in invariants {
        let mut rest = invariant.literals.clone();
        let last = rest.iter().enumerate().find_map(|(index, literal)| {
            match &facts[literal.fact].operator {
                Neighbour(Left, nouns)
                    if literal.holds && literal.class == Some(0) && !nouns.is_empty() =>
                {
                    Some((index, nouns))
                }
                _ => None,
            }
        });
        last.into_iter()
            .for_each(|(index, _)| _ = rest.remove(index));
        let group = groups.entry((rest, last.is_some(), invariant.needs_future));
        group
            .or_default()
            .extend(last.into_iter().flat_map(|last| last.1));
    }
    let conclusion = match groups.len() {
        1 => "That holds for any number of ids, and no word keeps to it and meets the statements.",
        2..=MOST_SENTENCES => {
            "These hold for any number of ids, and no word keeps to them and meets the statements."
        }
        _ => return None,
    };
    let sentences = groups.into_iter().map(|((rest, _, needs_future), last)| {
        sentence(
            &Vec::from_iter(last.into_iter().cloned()),
            &rest,
            needs_future,
            facts,
        )
    });
    Some(sentences.chain([conclusion.to_owned()]).collect())
}

fn sentence(last: &[String], literals: &[Literal], needs_future: bool, facts: &[Fact]) -> String {
    let subjects = [(Some(0), "an id"), (Some(1), "another"), (None, "the word")];
    let clauses = subjects.into_iter().filter_map(|(class, subject)| {
        let mut phrases = Vec::from_iter(
            (class == Some(0) && !last.is_empty()).then(|| format!("last had {}", one(last))),
        );
        let own = literals.iter().filter(|literal| literal.class == class);
        phrases.extend(own.map(|literal| phrase(&facts[literal.fact], literal.holds)));
        if class.is_some() && !phrases.is_empty() && needs_future {
            phrases.push("has more events to come".to_owned());
        }
        (!phrases.is_empty()).then(|| format!("{subject} {}", listed(phrases, "and")))
    });
    format!(
        "It never happens that {}.",
        Vec::from_iter(clauses).join(", while ")
    )
}

/// What is said of an id or of the word, at a point between two positions.
fn phrase(fact: &Fact, holds: bool) -> String {
    let (verb, nouns, rest) = match (&fact.operator, holds) {
        (Owed { need, offer }, true) if !offer.is_empty() => {
            return format!("still needs {} after {}", one(offer), one(need));
        }
        (Owed { need, offer }, false) if !offer.is_empty() => {
            return format!("has had {} after every {}", one(offer), any(need));
        }
        (Neighbour(Left, body) | Owed { need: body, .. }, true) => ("last had", one(body), ""),
        (Neighbour(Left, body) | Owed { need: body, .. }, false) => {
            ("last had something other than", one(body), "")
        }
        (Somewhere(Left, body), true) => ("has had", one(body), ""),
        (Somewhere(Left, body), false) => ("has had no", any(body), ""),
        (Neighbour(Right, body), true) => ("has", one(body), " next"),
        (Neighbour(Right, body), false) => ("has no", any(body), " next"),
        (Somewhere(Right, body), true) => ("has", one(body), " to come"),
        (Somewhere(Right, body), false) => ("has no", any(body), " to come"),
    };
    format!("{verb} {nouns}{rest}")
}

fn any(nouns: &[String]) -> String {
    match nouns {
        [] => "event".to_owned(),
        _ => listed(nouns.iter().cloned(), "or"),
    }
}

fn one(nouns: &[String]) -> String {
    match any(nouns) {
        noun if noun.starts_with("event") => format!("an {noun}"),
        noun => noun,
    }
}
