//! Readable names for the outputs of a generated transducer.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::automata::Transducer;

/// Names an output after its letter if it is written on one only, and numbers those that share a name.
pub fn name_outputs(transducer: &mut Transducer) {
    let mut letters = vec![BTreeSet::new(); transducer.outputs.len()];
    for transition in &transducer.nfa.transitions {
        letters[transition.label.output.index()].insert(transition.label.letter);
    }
    let stems = letters.iter().map(|letters| {
        let only = letters.first().filter(|_| letters.len() == 1);
        let name = only.map(|letter| transducer.letters[letter.index()].as_str());
        name.filter(|&name| name != "_").unwrap_or("out")
    });
    let mut totals: FxHashMap<&str, usize> = FxHashMap::default();
    stems
        .clone()
        .for_each(|stem| *totals.entry(stem).or_default() += 1);
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    let mut taken = FxHashSet::default();
    let names = stems.map(|stem| {
        let count = counts.entry(stem).or_default();
        *count += 1;
        let mut name = match totals[stem] {
            1 => stem.to_owned(),
            _ => format!("{stem}_{count}"),
        };
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    });
    transducer.outputs = names.collect();
}
