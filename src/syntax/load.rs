//! Parses a file and the files that it includes.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Item, Tree};
use super::diagnostics::{Diagnostic, Errors};
use super::names::quote;
use super::operators::Hidden;
use super::{Buffers, decode, limits, statements};
use crate::model::logic::{Source, SourceId, Span};

#[derive(Default)]
pub struct Loader {
    pub tree: Tree,
    pub sources: Vec<Source>,
    /// The statements of all files, each included file in the place of its first `include`.
    pub items: Vec<Item>,
    pub errors: Errors,
    pub buffers: Buffers,
    hidden: Hidden,
    /// By the place of its first `include`, each included file.
    included: FxHashMap<Span, SourceId>,
    size: usize,
    seen: FxHashSet<PathBuf>,
    /// The files being read, outermost first, and their names.
    open: Vec<(Option<PathBuf>, String)>,
}

impl Loader {
    pub fn load(&mut self, name: &str, bytes: &[u8], path: Option<&Path>) -> Result<(), String> {
        self.read(name, bytes, path)?;
        self.parse(SourceId::default());
        Ok(())
    }

    fn parse(&mut self, source: SourceId) {
        let text = self.sources[source.0 as usize].text.clone();
        for item in statements::parse(
            &text,
            source,
            &self.hidden,
            &mut self.tree,
            &mut self.errors,
        ) {
            match item {
                Item::Include(span) => {
                    if let Some(included) = self.included.remove(&span) {
                        self.parse(included);
                    }
                }
                // These describe the included file alone, not the file that adds to it.
                Item::Expect(_) | Item::Sample(..) | Item::Ask(..) if source.0 > 0 => {}
                item => self.items.push(item),
            }
        }
    }

    fn read(&mut self, name: &str, bytes: &[u8], path: Option<&Path>) -> Result<(), String> {
        self.size += bytes.len();
        limits::check_file_size(self.size)?;
        let text = decode(bytes)?;
        let source = SourceId(self.sources.len() as u32);
        self.sources.push(Source {
            name: name.to_owned(),
            text: text.as_ref().into(),
        });
        let identity = path.and_then(|path| self.buffers.locate(path).ok());
        self.seen.extend(identity.clone());
        self.open.push((identity, name.to_owned()));
        let folder = path.and_then(Path::parent).unwrap_or(Path::new(""));
        for (relative, span) in statements::outline(&text, source, &mut self.hidden) {
            if let Err(error) = self.include(&folder.join(relative.replace('\\', "/")), span) {
                self.errors.push(error);
            }
        }
        self.open.pop();
        Ok(())
    }

    fn include(&mut self, path: &Path, span: Span) -> Result<(), Diagnostic> {
        let name = path.display().to_string();
        let failure = |cause: &str| {
            Diagnostic::new(format!("cannot include {}: {cause}", quote(&name)))
                .label(span, "included here")
        };
        let identity =
            self.buffers.locate(path).map_err(|error| {
                match error.kind() {
            std::io::ErrorKind::NotFound => failure("there is no such file").help(
                "paths start at the including file's folder; the standard macros need no `include`",
            ),
            _ => failure(&error.to_string()),
        }
            })?;
        let is_this_file = |(other, _): &(Option<PathBuf>, _)| other.as_ref() == Some(&identity);
        if let Some(first) = self.open.iter().position(is_this_file) {
            let names = self.open[first..].iter().chain([&self.open[first]]);
            let names: Vec<&str> = names.map(|(_, name)| name.as_str()).collect();
            return Err(
                Diagnostic::new(format!("include cycle: {}", names.join(" -> ")))
                    .label(span, "this file is already being read")
                    .help("move what the files share into a file of its own"),
            );
        }
        if self.seen.contains(&identity) || self.errors.is_full() {
            return Ok(());
        }
        if self.open.len() > limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            return Err(failure(&format!(
                "includes nest deeper than the limit of {limit}"
            )));
        }
        let bytes = (self.buffers.read(path)).map_err(|error| failure(&error.to_string()))?;
        self.included
            .insert(span, SourceId(self.sources.len() as u32));
        self.read(&name, &bytes, Some(path)).map_err(|cause| {
            self.included.remove(&span);
            failure(&cause)
        })
    }
}
