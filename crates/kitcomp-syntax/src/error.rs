use thiserror::Error;

use crate::{MAX_BRACKET_DEPTH, MAX_LINE_TOKENS, MAX_OPERATORS, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, Error, PartialEq, Eq)]
pub enum Problem {
    #[default]
    #[error("this character has no meaning here")]
    StrayCharacter,
    #[error("this string is never closed")]
    OpenString,
    #[error("this file name is never closed")]
    OpenFileName,
    #[error("this bracket is never closed")]
    OpenBracket,
    #[error("this is not a number")]
    BadNumber,
    #[error("this number is too large")]
    HugeNumber,
    #[error("this is not a string of hex bytes")]
    BadHex,
    #[error("a value is missing here")]
    MissingValue,
    #[error("a comma is missing before this value")]
    MissingComma,
    #[error("this does not belong here")]
    Unexpected,
    #[error("a second command on one line")]
    SecondCommand,
    #[error("only a constant can be given a value")]
    NotAssignable,
    #[error("this line is neither a command, a directive nor a constant")]
    UnknownStatement,
    #[error("brackets go more than {MAX_BRACKET_DEPTH} deep")]
    TooDeep,
    #[error("the expression has more than {MAX_OPERATORS} operators")]
    TooManyOperators,
    #[error("the line has more than {MAX_LINE_TOKENS} words and signs")]
    TooLong,
}

impl Problem {
    pub fn help(self) -> &'static str {
        match self {
            Self::StrayCharacter => "put text in quotes, and start a comment with `;`",
            Self::OpenString => "close it on the same line, with the kind of quote that opens it",
            Self::OpenFileName => "write a file name as <LOGO.BMP>",
            Self::OpenBracket => "add a `)`",
            Self::BadNumber => "numbers are whole, and look like 163, $A3, 0xA3, %10100011 or 0b101",
            Self::HugeNumber => "values run from -2147483648 to 2147483647",
            Self::BadHex => "write pairs of hex digits in braces, such as {1B44}",
            Self::MissingValue => "add a number, constant or string, or remove the sign before it",
            Self::MissingComma => "separate values with commas; a comment starts with `;`",
            Self::Unexpected => "remove it, or start a comment with `;`",
            Self::SecondCommand => "give each statement a line of its own",
            Self::NotAssignable => "put a name before the `=`",
            Self::UnknownStatement => "commands start with `#`, comments with `;`, and a constant is set as NAME = 1",
            Self::TooDeep | Self::TooManyOperators | Self::TooLong => "work it out in steps, with constants",
        }
    }
}
