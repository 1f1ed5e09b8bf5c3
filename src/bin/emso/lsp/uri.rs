//! Between the editor's URIs and paths.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use emso::editor::{Buffers, Place};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// A buffer that is no file, such as `untitled:1`, has its URI for a name.
pub fn path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        return uri.into();
    };
    let rest = percent_decode_str(rest).decode_utf8_lossy();
    let local = rest
        .strip_prefix("//")
        .filter(|path| path.starts_with('/'))
        .unwrap_or(&rest);
    match local.strip_prefix('/') {
        Some(from_drive) if cfg!(windows) && from_drive.get(1..2) == Some(":") => from_drive.into(),
        _ => local.into(),
    }
}

pub fn identity(uri: &str) -> PathBuf {
    Buffers::identity(&path(uri))
}

/// By identity, the URIs of the open files as the editor spells them.
pub struct Uris(pub BTreeMap<PathBuf, String>);

impl Uris {
    pub fn of(&self, file: &Path) -> String {
        self.0.get(file).cloned().unwrap_or_else(|| {
            let mut path = file.to_string_lossy().into_owned();
            if cfg!(windows) {
                path = path.trim_start_matches(r"\\?\").replace('\\', "/");
            }
            format!(
                "file:///{}",
                utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)
            )
        })
    }

    pub fn location(&self, place: &Place) -> Value {
        json!({"uri": self.of(&place.file), "range": place.range})
    }
}
