//! The arguments that name a command's input.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::input::Input;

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
    pub fn input(&self) -> Input {
        match &self.file {
            Some(path) => Input::of_argument(path),
            None => Input::inline(self.inline.as_deref().unwrap_or_default()),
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
    pub fn inputs(&self) -> Vec<Input> {
        let files = self.files.iter().map(|path| Input::of_argument(path));
        let inline = self.inline.iter().map(|text| Input::inline(text));
        files.chain(inline).collect()
    }
}
