//! Templates as a host sees them: commands with holes for its values. No image holds these.

use std::collections::BTreeMap;

use kitcomp_device::{CommandSpec, Values};

/// A value that a host gives to one parameter of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// A text parameter takes it as its digits.
    Number(i64),
    /// It is only ever shown. None of its characters steers the unit.
    Text(String),
    /// The parameter keeps its default.
    Default,
}

/// A run of commands with parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Template {
    /// As it is spelled in its heading.
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// Whether the source has a `Use:` of it.
    pub is_used: bool,
    /// Its commands, or the reason why it takes a compiler to fill them in.
    pub stencil: Result<Vec<Stencil>, String>,
}

impl Template {
    pub fn new(name: String, parameters: Vec<Parameter>, is_used: bool, stencil: Result<Vec<Stencil>, String>) -> Self {
        Self { name, parameters, is_used, stencil }
    }
}

/// One parameter of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Without the `!` around the name of a text.
    pub name: String,
    pub is_text: bool,
}

impl Parameter {
    pub fn new(name: String, is_text: bool) -> Self {
        Self { name, is_text }
    }
}

/// One command, or one `Bytes:` line, with holes for a host's values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stencil {
    /// `None` for a `Bytes:` line.
    pub spec: Option<&'static CommandSpec>,
    /// Together they are the whole command, from its ESC to the NUL after its text.
    pub pieces: Vec<Piece>,
    /// The whole command, with each parameter's default.
    pub default: Vec<u8>,
}

impl Stencil {
    pub fn new(spec: Option<&'static CommandSpec>, pieces: Vec<Piece>, default: Vec<u8>) -> Self {
        Self { spec, pieces, default }
    }
}

/// A part of a command. `parameter` counts the template's parameters from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece {
    Bytes(Vec<u8>),
    /// One byte, which must be among `values`. `index` counts the command's own parameters from 0.
    Number {
        parameter: usize,
        index: usize,
        values: Values,
    },
    Text {
        parameter: usize,
        coding: TextCoding,
    },
}

/// How a host's text becomes the codes of one command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextCoding {
    /// The font in force at the command, if that is known.
    pub font: Option<u8>,
    /// Every character that can be shown there. Any other becomes [`Self::FALLBACK`].
    pub codes: BTreeMap<char, u8>,
    /// For each code that would steer the unit, the byte that is sent before it to prevent that.
    pub escapes: BTreeMap<u8, u8>,
    /// The most characters that the text may have.
    pub max_len: usize,
}

impl TextCoding {
    /// What is shown for a character that the font lacks, or that would steer the unit.
    pub const FALLBACK: u8 = b'?';

    /// The bytes that show `text`. Its length is not checked.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let codes = text.chars().map(|character| self.codes.get(&character).copied().unwrap_or(Self::FALLBACK));
        codes.flat_map(|code| self.escapes.get(&code).copied().into_iter().chain([code])).collect()
    }
}
