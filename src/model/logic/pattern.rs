//! Regular expressions over conditions, and their position automata (Glushkov's construction).

use fixedbitset::FixedBitSet;

#[derive(Clone, Debug)]
pub enum Regex {
    /// One position, at which the condition with this index holds.
    Condition(usize),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    /// At least so many times, and at most.
    Repeat(Box<Regex>, u32, Option<u32>),
}

impl Regex {
    /// How many conditions it has once its repetitions are written out, or more.
    pub fn size(&self) -> usize {
        match self {
            Self::Condition(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::size).fold(0, usize::saturating_add)
            }
            Self::Repeat(part, least, most) => {
                (part.size()).saturating_mul(most.unwrap_or(*least).max(1) as usize)
            }
        }
    }
}

/// State 0 is the start. Every other state is entered by a position that satisfies its condition,
/// and every state that can be entered lies on the way to some match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// By state, the index of its condition.
    pub conditions: Vec<usize>,
    /// By state, those that can come next.
    pub follow: Vec<FixedBitSet>,
    pub accepting: FixedBitSet,
}

struct Fragment {
    first: FixedBitSet,
    last: FixedBitSet,
    is_optional: bool,
}

impl Pattern {
    /// `can_hold` says of each condition whether any position could satisfy it.
    pub fn new(regex: &Regex, can_hold: &[bool]) -> Self {
        let none = FixedBitSet::with_capacity(regex.size() + 1);
        let mut pattern = Self {
            conditions: vec![0],
            follow: vec![none.clone()],
            accepting: none,
        };
        let whole = pattern.add(regex);
        pattern.follow[0] = whole.first;
        pattern.accepting = whole.last;
        pattern.accepting.set(0, whole.is_optional);
        pattern.trim(can_hold);
        pattern
    }

    pub fn no_states(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.accepting.len())
    }

    pub fn start(&self) -> FixedBitSet {
        let mut states = self.no_states();
        states.insert(0);
        states
    }

    fn nothing(&self, is_optional: bool) -> Fragment {
        Fragment {
            first: self.no_states(),
            last: self.no_states(),
            is_optional,
        }
    }

    fn add(&mut self, regex: &Regex) -> Fragment {
        let mut whole = self.nothing(matches!(regex, Regex::Sequence(_) | Regex::Repeat(..)));
        match *regex {
            Regex::Condition(condition) => {
                whole.first.insert(self.follow.len());
                whole.last.insert(self.follow.len());
                self.conditions.push(condition);
                self.follow.push(self.no_states());
            }
            Regex::Sequence(ref parts) => {
                for part in parts.iter().rev() {
                    let part = self.add(part);
                    whole = self.join(part, whole);
                }
            }
            Regex::Choice(ref parts) => {
                for part in parts {
                    let part = self.add(part);
                    whole.first |= part.first;
                    whole.last |= part.last;
                    whole.is_optional |= part.is_optional;
                }
            }
            Regex::Repeat(ref part, least, most) => {
                let copies = most.unwrap_or(least.max(1));
                for index in (0..copies).rev() {
                    let copy = self.add(part);
                    if most.is_none() && index + 1 == copies {
                        self.link(&copy, &copy);
                    }
                    whole = self.join(copy, whole);
                    whole.is_optional |= index >= least;
                }
            }
        }
        whole
    }

    fn link(&mut self, earlier: &Fragment, later: &Fragment) {
        for state in earlier.last.ones() {
            self.follow[state].union_with(&later.first);
        }
    }

    fn join(&mut self, mut earlier: Fragment, mut later: Fragment) -> Fragment {
        self.link(&earlier, &later);
        if earlier.is_optional {
            earlier.first.union_with(&later.first);
        }
        if later.is_optional {
            later.last.union_with(&earlier.last);
        }
        Fragment {
            first: earlier.first,
            last: later.last,
            is_optional: earlier.is_optional && later.is_optional,
        }
    }

    fn trim(&mut self, can_hold: &[bool]) {
        let (mut useful, mut known) = (self.no_states(), usize::MAX);
        while std::mem::replace(&mut known, useful.count_ones(..)) != known {
            for state in 1..self.follow.len() {
                let leads_on = self.accepting[state] || !self.follow[state].is_disjoint(&useful);
                useful.set(state, leads_on && can_hold[self.conditions[state]]);
            }
        }
        for next in &mut self.follow {
            next.intersect_with(&useful);
        }
    }
}
