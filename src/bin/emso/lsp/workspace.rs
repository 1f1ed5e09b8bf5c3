//! The files that the editor has open, and the folders that it works in.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use emso::editor::{Buffers, File};
use serde_json::Value;
use walkdir::{DirEntry, WalkDir};

use super::uri::{self, Uris};

pub struct Workspace {
    folders: Vec<PathBuf>,
    /// By URI, the version and the text.
    documents: BTreeMap<String, (Option<i64>, String)>,
}

impl Workspace {
    /// `client` has the parameters of `initialize`.
    pub fn new(client: &Value) -> Self {
        let folders = client["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders
            .map(|folder| &folder["uri"])
            .chain([&client["rootUri"]]);
        Self {
            folders: uris.filter_map(Value::as_str).map(uri::path).collect(),
            documents: BTreeMap::new(),
        }
    }

    pub fn edit(&mut self, uri: &str, version: Option<i64>, text: &str) {
        self.documents
            .insert(uri.to_owned(), (version, text.to_owned()));
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
    }

    pub fn is_open(&self, uri: &str) -> bool {
        self.documents.contains_key(uri)
    }

    /// Each URI with its version.
    pub fn open(&self) -> impl Iterator<Item = (&str, Option<i64>)> {
        self.documents
            .iter()
            .map(|(uri, (version, _))| (uri.as_str(), *version))
    }

    pub fn uris(&self) -> Uris {
        Uris(
            self.open()
                .map(|(uri, _)| (uri::identity(uri), uri.to_owned()))
                .collect(),
        )
    }

    /// Saving a file can change its identity, so these are not kept.
    fn buffers(&self) -> Buffers {
        let mut buffers = Buffers::default();
        for (uri, (_, text)) in &self.documents {
            buffers.insert_text(&uri::path(uri), text);
        }
        buffers
    }

    pub fn file(&self, uri: &str) -> File {
        File::new(&uri::path(uri), &self.buffers())
    }

    /// The files, open or in the folders, that are or include the one with this identity.
    pub fn readers_of(&self, file: &Path) -> Vec<File> {
        let is_searched = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0
                || !(name.starts_with('.') || name == "target" || name == "node_modules")
        };
        let entries = self
            .folders
            .iter()
            .flat_map(|folder| WalkDir::new(folder).into_iter().filter_entry(is_searched));
        let saved = entries.flatten().map(DirEntry::into_path);
        let saved = saved.filter(|path| path.extension().is_some_and(|ending| ending == "emso"));
        let paths = BTreeSet::from_iter(saved.chain(self.open().map(|(uri, _)| uri::path(uri))));
        let buffers = self.buffers();
        let files = paths.iter().map(|path| File::new(path, &buffers));
        files.filter(|reader| reader.reads(file)).collect()
    }
}
