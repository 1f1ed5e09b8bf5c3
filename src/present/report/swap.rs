//! The swap argument of Lemma 2, as it went for one file.

use std::sync::Arc;

use serde::Serialize;

use super::style::{self, BAD, FAINT, STRONG, paint};
use super::{Align, Cell, Detail, Table, WordJson, model};
use crate::model::logic::{PredicateId, Problem};
use crate::model::word::Word;
use crate::solve::input::Loaded;
use crate::solve::questions::{BLOCK_LENGTH, Mistake, Swap};
use crate::syntax::print;

/// Past this, only the two blocks that trade values are shown.
const MOST_BLOCKS_SHOWN: usize = 10;

pub struct Swapped {
    pub loaded: Arc<Loaded>,
    /// Just a and b. The text shows words over it, without sets, so that any file can read them.
    pub alphabet: Problem,
    pub mistake: Mistake,
    /// By slot of a swap: the automaton's output, or the formula's sets.
    pub outputs: Vec<String>,
}

#[derive(Serialize)]
pub struct SwappedJson<'a> {
    verdict: &'static str,
    #[serde(flatten)]
    word: WordJson<'a>,
    #[serde(flatten)]
    swap: Option<SwapJson<'a>>,
}

#[derive(Serialize)]
struct SwapJson<'a> {
    original: WordJson<'a>,
    blocks: [usize; 2],
}

/// A word made of blocks, over [`Swapped::alphabet`].
fn bare(word: &Word) -> Word {
    let is_b = |&letter| PredicateId(u32::from(letter != word.letters[0]));
    Word {
        letters: word.letters.iter().map(is_b).collect(),
        data: word.data.clone(),
        ..Word::default()
    }
}

impl Swapped {
    pub fn json(&self) -> SwappedJson<'_> {
        let json = |word| WordJson::new(self.loaded.vocabulary(), word);
        let (verdict, word, swap) = match &self.mistake {
            Mistake::Rejects(word) => ("wrongly rejected", word, None),
            Mistake::Accepts(swap) => ("wrongly accepted", &swap.swapped, Some(swap)),
        };
        let swap = swap.map(|swap| SwapJson {
            original: json(&swap.original),
            blocks: swap.blocks.map(|block| block + 1),
        });
        SwappedJson {
            verdict,
            word: json(word),
            swap,
        }
    }

    pub fn text(&self) -> String {
        let alphabet = &self.alphabet;
        let swap = match &self.mistake {
            Mistake::Accepts(swap) => swap,
            Mistake::Rejects(word) => {
                return format!(
                    "{}\nThis word is in L(a*b) and in L(a<b), but it is rejected:\n\n{}",
                    paint(BAD, "wrongly rejected"),
                    model(alphabet, &bare(word), Detail::Abridged)
                );
            }
        };
        let [one, other] = swap.blocks.map(|block| block + 1);
        let (likeness, witness) = match (&self.loaded.automaton, self.loaded.problem.sets().next())
        {
            (Some(_), _) => ("have the same outputs", "the same run accepts it"),
            (None, Some(_)) => ("have the same sets", "the same sets make it a model"),
            (None, None) => ("look the same to the formula", "it is still a model"),
        };
        let stranded = BLOCK_LENGTH * swap.blocks[1];
        let [a, b] = [0, 1].map(|letter| alphabet.name(PredicateId(letter)));
        format!(
            "{}\nThis word is in L(a*b) and in L(a<b), and it is accepted. Blocks {one} and {other} \
             {likeness}.\nSwap the values of their {b}-positions:\n\n{}\n\
             The profile stays, and each class looks as before, so {witness}.\n\
             But the {a} at position {} now has no later {b} with its value, \
             so the word is in neither language.\n\nword: {}\n",
            paint(BAD, "wrongly accepted"),
            self.table(swap).render(),
            stranded + 1,
            print::word(alphabet, &bare(&swap.swapped)),
        )
    }

    fn table(&self, swap: &Swap) -> Table {
        let mut table = Table::new(&[
            ("block", Align::Right),
            ("position", Align::Right),
            ("letter", Align::Left),
            ("value", Align::Right),
            ("swapped", Align::Right),
            ("", Align::Left),
            (
                self.loaded.automaton.as_ref().map_or("sets", |_| "output"),
                Align::Left,
            ),
        ]);
        let shows_all = swap.original.len() <= MOST_BLOCKS_SHOWN * BLOCK_LENGTH;
        for (slot, output) in self.outputs.iter().enumerate() {
            let block = slot / BLOCK_LENGTH;
            if !shows_all && !swap.blocks.contains(&block) {
                continue;
            }
            let [before, after] = [&swap.original, &swap.swapped].map(|word| word.data[slot]);
            let value = |value| Cell::new(value).styled(style::class(value as usize));
            let heading = (slot % BLOCK_LENGTH == 0).then(|| Cell::new(block + 1).styled(FAINT));
            table.push([
                heading.unwrap_or_default(),
                Cell::new(slot + 1),
                Cell::new(self.loaded.problem.name(swap.original.letters[slot])),
                value(before),
                value(after),
                Cell::new(if before == after { "" } else { "*" }).styled(STRONG),
                Cell::new(output),
            ]);
        }
        table
    }
}
