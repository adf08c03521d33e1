//! Bounds on the parser's stack and memory.

/// The tokens of one line. The largest picture, typed out as numbers, has 16,330.
pub const MAX_LINE_TOKENS: usize = 50_000;
pub const MAX_BRACKET_DEPTH: usize = 64;
pub const MAX_OPERATORS: usize = 256;
