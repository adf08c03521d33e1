//! Bytes to text, text to syntax tree, and back to tidy text. This crate knows no values and does no I/O.

mod directive;
mod error;
mod expr;
mod format;
mod grammar;
mod lexer;
mod limits;
mod line;
mod span;
mod template_word;
mod text;

pub use directive::Directive;
pub use error::{Problem, SyntaxError};
pub use expr::{BinaryOp, Expr, ExprKind};
pub use format::{format, format_file};
pub use lexer::{Token, TokenKind, tokenize};
pub use limits::{MAX_BRACKET_DEPTH, MAX_LINE_TOKENS, MAX_OPERATORS};
pub use line::{Head, Line, Parser, line_spans};
pub use span::Span;
pub use template_word::TemplateWord;
pub use text::{CodePage, Doubt, Encoding, NotText, SourceText, narrow};
