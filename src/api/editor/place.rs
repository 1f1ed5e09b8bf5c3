//! Places as editors count them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::logic::{Source, SourceId, Span};
use crate::syntax::Buffers;

/// Both count from 0, and `character` in UTF-16 units, as in JavaScript and the LSP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Point {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Range {
    pub start: Point,
    pub end: Point,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Place {
    /// Its [`Buffers::identity`].
    pub file: PathBuf,
    pub range: Range,
}

/// Converts between spans in some sources and places.
pub(super) struct Places(Vec<Lines>);

struct Lines {
    file: PathBuf,
    text: Arc<str>,
    starts: Vec<usize>,
}

impl Places {
    pub fn new(sources: &[Source]) -> Self {
        let lines = |Source { name, text }: &Source| {
            let ends = text.match_indices(['\n', '\r']).map(|(end, _)| end);
            let ends = ends.filter(|&end| !text[end..].starts_with("\r\n"));
            Lines {
                file: Buffers::identity(Path::new(name)),
                text: text.clone(),
                starts: [0].into_iter().chain(ends.map(|end| end + 1)).collect(),
            }
        };
        Self(sources.iter().map(lines).collect())
    }

    pub fn of(&self, span: Span) -> Place {
        let Lines { file, text, starts } = &self.0[span.source.0 as usize];
        let [start, end] = [span.start, span.end].map(|offset| {
            let offset = text.floor_char_boundary(offset as usize);
            let line = starts.partition_point(|&start| start <= offset) - 1;
            let character = text[starts[line]..offset].encode_utf16().count();
            Point { line, character }
        });
        Place {
            file: file.clone(),
            range: Range { start, end },
        }
    }

    pub fn start_of(&self, source: SourceId) -> Place {
        self.of(Span {
            source,
            start: 0,
            end: 0,
        })
    }

    /// In the main file. A point past the end of its line stands for that end.
    pub fn offset(&self, point: Point) -> u32 {
        let Lines { text, starts, .. } = &self.0[0];
        let mut offset = starts.get(point.line).copied().unwrap_or(text.len());
        let mut units = 0;
        for character in text[offset..].chars() {
            units += character.len_utf16();
            if units > point.character || matches!(character, '\n' | '\r') {
                break;
            }
            offset += character.len_utf8();
        }
        offset as u32
    }
}
