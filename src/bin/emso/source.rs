//! The arguments that name a command's input.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, Command, FromArgMatches, ValueHint};

use emso::Source;

/// A file, or standard input for `-`.
pub fn named(path: &Path) -> Source {
    match path == Path::new("-") {
        true => Source::stdin(),
        false => Source::file(path),
    }
}

fn inline(text: &str) -> Source {
    Source::text("<inline>", text)
}

#[derive(Args, Clone, Debug)]
#[group(required = true, multiple = false)]
pub struct OneSource {
    /// A formula or automaton file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Read this text as the file
    #[arg(short = 'e', long = "expression", value_name = "TEXT")]
    inline: Option<String>,
}

impl OneSource {
    pub fn input(&self) -> Source {
        match &self.file {
            Some(path) => named(path),
            None => inline(self.inline.as_deref().unwrap_or_default()),
        }
    }
}

#[derive(Args, Clone, Debug)]
#[group(required = true, multiple = true)]
pub struct Sources {
    /// Formula or automaton files, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Read this text as a file
    #[arg(short = 'e', long = "expression", value_name = "TEXT")]
    inline: Vec<String>,
}

impl Sources {
    pub fn inputs(&self) -> Vec<Source> {
        let files = self.files.iter().map(|path| named(path));
        let inline = self.inline.iter().map(|text| inline(text));
        files.chain(inline).collect()
    }
}

/// [`Sources`], with files and texts in the order of the command line.
#[derive(Clone, Debug)]
pub struct OrderedSources(pub Vec<Source>);

impl FromArgMatches for OrderedSources {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = ["files", "inline"].map(|id| matches.indices_of(id).unwrap_or_default());
        let inputs = Sources::from_arg_matches(matches)?.inputs();
        let mut placed: Vec<_> = places.into_iter().flatten().zip(inputs).collect();
        placed.sort_by_key(|&(place, _)| place);
        Ok(Self(placed.into_iter().map(|(_, input)| input).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Args for OrderedSources {
    fn augment_args(command: Command) -> Command {
        Sources::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Sources::augment_args_for_update(command)
    }
}
