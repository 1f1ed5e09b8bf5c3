//! What the language's own words and signs mean.

use std::sync::LazyLock;

use super::{Index, Kind};
use crate::syntax::lower::STANDARD_MACROS;

/// A line for each entry, with tabs between its spellings, an example and its meaning.
const OPERATORS: &str = include_str!("glossary.tsv");

pub struct Entry {
    /// The first is the usual one.
    pub spellings: Vec<String>,
    pub kind: Kind,
    /// An example, or the definition of a macro.
    pub code: String,
    pub meaning: String,
}

pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let operators = OPERATORS.lines().filter_map(|line| {
            let mut cells = line.split('\t');
            Some(Entry {
                spellings: cells.next()?.split(", ").map(str::to_owned).collect(),
                kind: Kind::Keyword,
                code: cells.next()?.to_owned(),
                meaning: cells.next()?.to_owned(),
            })
        });
        let standard = Index::of_text(STANDARD_MACROS);
        let macros = standard
            .symbols
            .iter()
            .filter(|symbol| symbol.kind == Kind::Macro);
        let macros = macros.map(|symbol| Entry {
            spellings: vec![symbol.name.clone()],
            kind: Kind::Macro,
            code: standard.text(symbol.statement).to_owned(),
            meaning: standard.comment(symbol),
        });
        operators.chain(macros).collect()
    });
    &ENTRIES
}

pub fn entry(spelling: &str) -> Option<&'static Entry> {
    (entries().iter()).find(|entry| entry.spellings.iter().any(|own| own == spelling))
}
