//! An automaton file as it is written. A name is its place in the text.

use crate::model::automata::ConstraintKind;

/// The offsets of the first byte and of the one after the last.
pub type Range = [u32; 2];

/// One name, or those between braces.
pub type Choice = Vec<Range>;

/// Of a constraint. The right side of a key is empty.
pub type Sides = [Choice; 2];

pub struct Statement {
    pub range: Range,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Declare(Declaration, Vec<Range>),
    /// Whether the word is to be accepted. The statement's range is that of the word.
    Sample(bool),
    Transitions {
        from: Range,
        to: Range,
        labels: Vec<Label>,
    },
    Constraint(ConstraintKind, Sides),
    Class(Vec<Statement>),
    /// Its syntax error has been noted.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Automaton,
    Version,
    Expect,
    Words,
    Alphabet,
    Outputs,
    Registers,
    States,
    Initial,
    Accepting,
}

impl Declaration {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Automaton => "automaton",
            Self::Version => "version",
            Self::Expect => "expect",
            Self::Words => "words",
            Self::Alphabet => "alphabet",
            Self::Outputs => "outputs",
            Self::Registers => "registers",
            Self::States => "states",
            Self::Initial => "initial",
            Self::Accepting => "accepting",
        }
    }
}

pub struct Label {
    pub range: Range,
    pub letters: Choice,
    pub same: Option<bool>,
    pub tests: Vec<Test>,
    pub outputs: Option<Choice>,
    pub store: Option<Range>,
}

pub struct Test {
    pub register: Range,
    /// Whether the register must hold the position's value, or must not.
    pub holds: bool,
}
