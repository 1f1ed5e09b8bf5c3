//! A file that is being edited.

use std::path::Path;

use super::place::{Place, Places};
use crate::api::Source;
use crate::model::logic::SourceId;
use crate::solve::input::Input;
use crate::syntax::Buffers;
use crate::syntax::index::Index;

/// One version of a file and of those that it includes. It may have errors.
pub struct File {
    source: Source,
    pub(super) index: Index,
    pub(super) places: Places,
}

impl File {
    pub fn new(path: &Path, buffers: &Buffers) -> Self {
        let index = Index::of_file(path, buffers);
        Self {
            source: Source::buffer(path, buffers),
            places: Places::new(&index.sources),
            index,
        }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether it is, or includes, the file with this identity.
    pub fn reads(&self, file: &Path) -> bool {
        self.number_of(file).is_some()
    }

    pub(super) fn number_of(&self, file: &Path) -> Option<usize> {
        (self.index.sources.iter()).position(|source| Path::new(&source.name) == file)
    }

    pub(super) fn start(&self) -> Place {
        self.places.start_of(SourceId::default())
    }

    /// The `include` that leads to a place in another file.
    pub(super) fn entry(&self, place: &Place) -> Option<Place> {
        Some(
            self.places
                .of(self.index.entries[self.number_of(&place.file)?]?),
        )
    }
}

impl Source {
    /// A file that is read from the buffers if it is there, as are those that it includes.
    #[doc(hidden)]
    pub fn buffer(path: &Path, buffers: &Buffers) -> Self {
        Self::of(Input::Buffer(path.to_owned(), buffers.clone()))
    }
}
