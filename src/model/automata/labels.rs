//! A name for each slot of a long word, in four bytes each.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

const NO_NAME: u32 = u32::MAX;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    names: IndexSet<String, FxBuildHasher>,
    by_slot: Vec<u32>,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.by_slot.len()
    }

    pub fn into_names(self) -> Vec<String> {
        Vec::from_iter((0..self.len()).map(|slot| self[slot].clone()))
    }

    pub fn get(&self, slot: usize) -> Option<&String> {
        self.names.get_index(*self.by_slot.get(slot)? as usize)
    }
}

impl std::ops::Index<usize> for Labels {
    type Output = String;

    fn index(&self, slot: usize) -> &String {
        &self.names[self.by_slot[slot] as usize]
    }
}

impl<S: Into<Option<String>>> FromIterator<S> for Labels {
    fn from_iter<I: IntoIterator<Item = S>>(labels: I) -> Self {
        let mut names = IndexSet::default();
        let number =
            |label: S| (label.into()).map_or(NO_NAME, |name| names.insert_full(name).0 as u32);
        let by_slot = labels.into_iter().map(number).collect();
        Self { names, by_slot }
    }
}
