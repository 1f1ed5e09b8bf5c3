//! Rules without variables: their text, and their truth as the manual defines it.

use std::collections::BTreeSet;

use crate::formula::{Connective, Mask, members};
use crate::word::Window;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    Letters(Mask),
    Set(usize),
    Join(Connective, Box<Rule>, Box<Rule>),
    /// An operator, by one of its names, and its operands.
    Apply(&'static str, Vec<Rule>),
    Matches(Regex),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    /// One of these letters, outside this set if there is one.
    One(Mask, Option<usize>),
    Then(Box<Regex>, Box<Regex>),
    Or(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

/// The names of the letters, and of the sets.
pub type Spelling<'a> = [&'a [String]; 2];

fn letters(mask: Mask, names: Spelling) -> String {
    match Vec::from_iter(members(mask).map(|letter| names[0][letter].as_str()))[..] {
        [] => "false".to_owned(),
        [only] => only.to_owned(),
        ref several => format!("[{}]", several.join(" | ")),
    }
}

impl Rule {
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Join(_, left, right) => vec![left, right],
            Self::Apply(_, operands) => operands.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        let below = self.parts().into_iter().map(Self::depth).max().unwrap_or(0);
        below
            + usize::from(
                matches!(self, Self::Apply(name, _) if !["!", "own", "xor"].contains(name)),
            )
    }

    pub fn text(&self, names: Spelling) -> String {
        match self {
            Self::Letters(mask) => letters(*mask, names),
            Self::Set(set) => names[1][*set].clone(),
            Self::Join(connective, a, b) => format!(
                "({} {} {})",
                a.text(names),
                connective.symbol(),
                b.text(names)
            ),
            Self::Apply(name, operands) => match &operands[..] {
                [a, b] => format!("({} {name} {})", a.text(names), b.text(names)),
                _ if name.ends_with(" id") => format!("({name} {})", operands[0].text(names)),
                _ => format!("{name} {}", operands[0].text(names)),
            },
            Self::Matches(regex) => format!("matches /{}/", regex.text(names)),
        }
    }

    /// Whether it holds at this position, with its operators moving along the class or the word.
    pub fn holds(&self, window: &Window, at: usize, in_class: bool) -> bool {
        let word = window.word;
        let is_on_track = |&other: &usize| !in_class || word.at(other).data == word.at(at).data;
        let future = || (at..window.end(at)).filter(is_on_track);
        let past = || (0..=at).rev().filter(is_on_track);
        let (name, operands) = match self {
            Self::Letters(mask) => return mask >> word.at(at).letter & 1 == 1,
            Self::Set(set) => return word.at(at).sets >> set & 1 == 1,
            Self::Join(connective, a, b) => {
                return connective.apply(a.holds(window, at, in_class), || {
                    b.holds(window, at, in_class)
                });
            }
            Self::Matches(regex) => {
                let is_endless = word
                    .round()
                    .iter()
                    .any(|p| !in_class || (p.step, p.data) == (0, word.at(at).data));
                let end = window.end(at) + word.round().len() * 2 * regex.size();
                let track = Vec::from_iter((0..end).filter(is_on_track));
                return regex
                    .ends(window, &track, is_endless, [0].into())
                    .contains(&track.len());
            }
            Self::Apply(name, operands) => (*name, operands),
        };
        let [a, b] = [0, operands.len() - 1]
            .map(|index| move |at| operands[index].holds(window, at, in_class));
        let is_first =
            |&at: &usize| (0..at).all(|earlier| word.at(earlier).data != word.at(at).data);
        let own = |at| operands[0].holds(window, at, true);
        let decides = |&at: &usize| b(at) || !a(at);
        match name {
            "!" => !a(at),
            "xor" => a(at) != b(at),
            "own" => own(at),
            "per id" => (0..window.end(0)).filter(is_first).all(own),
            "some id" => (0..window.end(0)).filter(is_first).any(own),
            "next" | "X" => future().nth(1).is_some_and(a),
            "previously" | "Y" => past().nth(1).is_some_and(a),
            "eventually" | "F" => future().any(a),
            "once" | "O" => past().any(a),
            "always" | "G" => future().all(a),
            "historically" | "H" => past().all(a),
            "until" | "U" => future().find(decides).is_some_and(b),
            "unless" | "W" => future().find(decides).is_none_or(b),
            "since" | "S" => past().find(decides).is_some_and(b),
            _ => unreachable!("{name} is no operator"),
        }
    }
}

impl Regex {
    fn size(&self) -> usize {
        match self {
            Self::One(..) => 1,
            Self::Then(a, b) | Self::Or(a, b) => a.size() + b.size(),
            Self::Repeat(part, least, most) => part.size() * most.unwrap_or(least + 1),
        }
    }

    fn text(&self, names: Spelling) -> String {
        match *self {
            Self::One(mask, None) if mask.count_ones() as usize == names[0].len() => ".".to_owned(),
            Self::One(mask, None) => letters(mask, names),
            Self::One(mask, Some(set)) => {
                format!("[{} & !{}]", letters(mask, names), names[1][set])
            }
            Self::Then(ref a, ref b) => format!("({} {})", a.text(names), b.text(names)),
            Self::Or(ref a, ref b) => format!("({} | {})", a.text(names), b.text(names)),
            Self::Repeat(ref part, least, most) => {
                part.text(names)
                    + &match (least, most) {
                        (0, None) => "*".to_owned(),
                        (1, None) => "+".to_owned(),
                        (0, Some(1)) => "?".to_owned(),
                        (_, None) => format!("{{{least},}}"),
                        (_, Some(most)) if most == least => format!("{{{least}}}"),
                        (_, Some(most)) => format!("{{{least},{most}}}"),
                    }
            }
        }
    }

    /// Where on the track a match can end that starts at one of these indices. If the track
    /// `goes_on`, then anything may follow it, and counts as its end.
    fn ends(
        &self,
        window: &Window,
        track: &[usize],
        goes_on: bool,
        starts: BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        let ends = |part: &Self, starts| part.ends(window, track, goes_on, starts);
        match *self {
            Self::One(mask, set) => BTreeSet::from_iter(starts.into_iter().filter_map(|start| {
                let Some(position) = track.get(start).map(|&at| window.word.at(at)) else {
                    return (goes_on && mask != 0).then_some(start);
                };
                let is_outside = set.is_none_or(|set| position.sets >> set & 1 == 0);
                (mask >> position.letter & 1 == 1 && is_outside).then_some(start + 1)
            })),
            Self::Then(ref a, ref b) => ends(b, ends(a, starts)),
            Self::Or(ref a, ref b) => &ends(a, starts.clone()) | &ends(b, starts),
            Self::Repeat(ref part, least, most) => {
                let mut all = (0..least).fold(starts, |starts, _| ends(part, starts));
                let (mut new, mut count) = (all.clone(), least);
                while !new.is_empty() && Some(count) != most {
                    new = &ends(part, new) - &all;
                    all.extend(&new);
                    count += 1;
                }
                all
            }
        }
    }
}
