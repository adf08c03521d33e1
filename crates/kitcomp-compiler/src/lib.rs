//! Sources to programs and diagnostics, and images back to sources.
//!
//! This crate does no I/O of its own and prints nothing: files come through [`Files`], and
//! diagnostics are plain data.
//!
//! One `pass` reads the source a line at a time. The `parts` each keep one kind of state with its
//! rules, `values` works out expressions, and each of the `statements` is handed the parts that it needs.
//! The lines that may stand in a macro need only the `scope`, so templates and a host's lines, in [`Live`],
//! are compiled by the same code as macros.

mod allowances;
mod annotations;
mod characters;
mod code;
mod compilation;
mod compile;
mod decompile;
mod diagnostic;
mod expansions;
mod file_warnings;
mod files;
mod findings;
mod input;
pub mod limits;
mod lint;
mod live;
mod occurrence;
mod options;
mod parts;
mod pass;
mod placeholder;
mod report;
mod scope;
mod settings;
mod source_map;
mod sources;
mod statements;
mod suggest;
mod values;

pub use code::{Code, Severity};
pub use compilation::Compilation;
pub use compile::{compile, compile_mapped};
pub use decompile::{Decompiled, decompile};
pub use diagnostic::Diagnostic;
pub use files::{Files, MemoryFiles};
pub use kitcomp_outline::{FindError, Found, Style};
pub use live::{Commands, Live, LiveError};
pub use occurrence::{Occurrence, Symbol, Value};
pub use options::{Define, Options};
pub use parts::{PREDEFINED, fold, read_font};
pub use placeholder::Placeholder;
pub use settings::Settings;
pub use source_map::{Export, SourceMap};
pub use sources::{FileId, Location, Position, SourceFile, Sources};
pub use suggest::{count, nearest};
pub use values::{FUNCTIONS, Function};
