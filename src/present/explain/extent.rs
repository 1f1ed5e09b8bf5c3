//! How much of each stage is shown.

use crate::present::report::Detail;

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// Rows of one table.
    pub rows: usize,
    /// Characters of one formula or condition.
    pub characters: usize,
    /// Positions of the model.
    pub positions: usize,
    /// Sets and helper bits along the model.
    pub bits: usize,
}

impl Extent {
    const FULL: Self = Self {
        rows: 5000,
        characters: 5000,
        positions: 1000,
        bits: 200,
    };

    pub fn of_terminal(detail: Detail) -> Self {
        match detail {
            Detail::Full => Self::FULL,
            Detail::Abridged => Self {
                rows: 24,
                characters: 120,
                positions: 40,
                bits: 24,
            },
        }
    }

    pub fn of_page(detail: Detail) -> Self {
        match detail {
            Detail::Full => Self::FULL,
            Detail::Abridged => Self {
                rows: 100,
                characters: 400,
                positions: 120,
                bits: 40,
            },
        }
    }

    /// The text, with `…` for what doesn't fit.
    pub fn fit(self, mut text: String) -> String {
        if let Some((cut, _)) = text.char_indices().nth(self.characters) {
            text.truncate(cut);
            text.push('…');
        }
        text
    }

    /// A text of more bytes than this is sure not to fit.
    pub fn bytes(self) -> usize {
        4 * self.characters
    }
}
