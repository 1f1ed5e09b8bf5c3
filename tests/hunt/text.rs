//! Files and words as text, and models read back.

use fastrand::Rng;

use crate::formula::{File, Formula, Mask, Quantifier, Var, Vocabulary, members};
use crate::word::{Position, Word};

/// The declarations take one line, and each statement another.
pub const FIRST_STATEMENT_LINE: usize = 2;

/// Names that the translation also gives to its helper bits.
const HELPER_STEMS: [&str; 8] = [
    "Mark", "Owed", "Earlier", "Anchor", "Later", "Pass", "Start", "Pick",
];

pub struct Names {
    pub letters: Vec<String>,
    sets: Vec<String>,
    variables: [&'static str; 2],
    /// Whether to declare them in alphabetical order, and not by their numbers.
    is_sorted: bool,
}

impl Names {
    pub fn plain(vocabulary: &Vocabulary) -> Self {
        let from = |first: char, count| (first..).take(count).map(String::from).collect();
        Self {
            letters: from('a', vocabulary.letters),
            sets: from('P', vocabulary.sets),
            variables: ["x", "y"],
            is_sorted: false,
        }
    }

    pub fn random(vocabulary: &Vocabulary, rng: &mut Rng) -> Self {
        let numbered =
            (1..=5).flat_map(|number| HELPER_STEMS.map(|stem| format!("{stem}{number}")));
        let mut letters: Vec<_> = numbered
            .take(vocabulary.letters + vocabulary.sets)
            .collect();
        rng.shuffle(&mut letters);
        Self {
            sets: letters.split_off(vocabulary.letters),
            letters,
            variables: [["y", "x"], ["u", "v"]][rng.usize(..2)],
            is_sorted: true,
        }
    }

    pub fn file(&self, file: &File) -> String {
        let vocabulary = &file.vocabulary;
        let sets = |infinite: bool| {
            let is_chosen = |set: &usize| (vocabulary.infinite_sets >> set & 1 == 1) == infinite;
            Vec::from_iter(
                (0..vocabulary.sets)
                    .filter(is_chosen)
                    .map(|set| self.sets[set].clone()),
            )
        };
        let mut text = words_line(vocabulary.is_infinite).to_owned();
        for (keyword, mut names) in [
            ("alphabet", self.letters.clone()),
            ("sets", sets(false)),
            ("infinite sets", sets(true)),
        ] {
            if self.is_sorted {
                names.sort();
            }
            if !names.is_empty() {
                text += &format!(" {keyword} {};", names.join(", "));
            }
        }
        for statement in &file.statements {
            text += &format!("\n{};", self.formula(statement));
        }
        text + "\n"
    }

    fn formula(&self, formula: &Formula) -> String {
        let name = |var: Var| self.variables[var as usize];
        let [x, y] = self.variables;
        match formula {
            Formula::Const(value) => value.to_string(),
            Formula::Letters(0, _) => "false".to_owned(),
            Formula::Letters(mask, var) => {
                let atom = |letter: usize| format!("{}({})", self.letters[letter], name(*var));
                Vec::from_iter(members(*mask).map(atom)).join(" | ")
            }
            Formula::Set(set, var) => format!("{}({})", self.sets[*set], name(*var)),
            Formula::First(var) => format!("first({})", name(*var)),
            Formula::Last(var) => format!("last({})", name(*var)),
            Formula::Equal => format!("{x} = {y}"),
            Formula::SameValue => format!("{x} ~ {y}"),
            Formula::Far => format!("far({x}, {y})"),
            Formula::Precedes(var) => format!("{} = {}+1", name(var.other()), name(*var)),
            Formula::Before(var) => format!("{} < {}", name(*var), name(var.other())),
            Formula::ClassNext(var) => format!("class_next({}, {})", name(*var), name(var.other())),
            Formula::ClassFirst(var) => format!("class_first({})", name(*var)),
            Formula::ClassLast(var) => format!("class_last({})", name(*var)),
            Formula::Not(part) => match **part {
                Formula::Equal => format!("{x} != {y}"),
                Formula::SameValue => format!("{x} !~ {y}"),
                Formula::Precedes(_) | Formula::Before(_) => format!("!({})", self.formula(part)),
                _ => format!("!{}", self.operand(part)),
            },
            Formula::Join(connective, left, right) => {
                let symbol = connective.symbol();
                format!("{} {symbol} {}", self.operand(left), self.operand(right))
            }
            Formula::Bind(quantifier, var, body) => {
                let keyword = match quantifier {
                    Quantifier::Forall => "forall",
                    Quantifier::Exists => "exists",
                };
                format!("{keyword} {}. {}", name(*var), self.formula(body))
            }
            Formula::Count(least, most, var, body) => {
                let bound = match (least, most) {
                    (1, Some(1)) => "!".to_owned(),
                    (_, None) => format!(">={least}"),
                    (_, Some(most)) if most == least => format!("={most}"),
                    (_, Some(most)) => format!("<={most}"),
                };
                format!("exists{bound} {}. {}", name(*var), self.formula(body))
            }
            Formula::Shifted(steps, letter, var) => {
                format!("{}({}{steps:+})", self.letters[*letter], name(*var))
            }
            Formula::Temporal(rule) => rule.text([&self.letters, &self.sets]),
        }
    }

    fn operand(&self, formula: &Formula) -> String {
        let text = self.formula(formula);
        match formula {
            Formula::Letters(mask, _) if mask.count_ones() > 1 => format!("({text})"),
            Formula::Join(..) | Formula::Bind(..) | Formula::Count(..) => format!("({text})"),
            _ => text,
        }
    }

    pub fn word(&self, word: &Word) -> String {
        let position = |position: &Position| {
            let mut text = self.letters[position.letter].clone();
            if !self.sets.is_empty() {
                let sets = members(position.sets).map(|set| self.sets[set].as_str());
                text += &format!("{{{}}}", Vec::from_iter(sets).join(","));
            }
            match position.step {
                0 => format!("{text}:{}", position.data),
                step => format!("{text}:{}+{step}i", position.data),
            }
        };
        let spelled = |part: &[Position]| Vec::from_iter(part.iter().map(position)).join(" ");
        match word.positions.split_at(word.loop_start) {
            (prefix, []) => spelled(prefix),
            (prefix, round) => format!("{} ({})^w", spelled(prefix), spelled(round)),
        }
    }

    pub fn read(&self, model: &emso::Word) -> Word {
        let index = |names: &[String], name: &str| {
            let found = names.iter().position(|known| known == name);
            found.unwrap_or_else(|| panic!("the model has the undeclared name {name}"))
        };
        let position = |position: emso::Position| Position {
            letter: index(&self.letters, position.letter),
            sets: position
                .sets
                .iter()
                .map(|set| 1 << index(&self.sets, set))
                .sum(),
            data: position.data,
            step: position.step.unwrap_or(0),
        };
        Word {
            positions: model.positions().map(position).collect(),
            loop_start: model.positions().filter(|p| p.step.is_none()).count(),
        }
    }
}

pub fn words_line(is_infinite: bool) -> &'static str {
    match is_infinite {
        true => "words infinite;",
        false => "words finite;",
    }
}

/// Numbered names, between commas.
pub fn list(stem: &str, mask: Mask) -> String {
    Vec::from_iter(members(mask).map(|index| format!("{stem}{index}"))).join(", ")
}
