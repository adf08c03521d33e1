//! Sources to programs and diagnostics, and images back to sources.
//!
//! This crate does no I/O of its own and prints nothing: files come through [`Files`], and
//! diagnostics are plain data.

mod code;
mod compilation;
mod compiler;
mod decompile;
mod diagnostic;
mod files;
mod findings;
pub mod limits;
mod lint;
mod locator;
mod occurrence;
mod options;
mod settings;
mod sources;
mod suggest;

pub use code::{Code, Severity};
pub use compilation::Compilation;
pub use compiler::{FUNCTIONS, Function, PREDEFINED, compile, read_font};
pub use decompile::{Decompiled, decompile};
pub use diagnostic::Diagnostic;
pub use files::{Files, MemoryFiles};
pub use locator::fold;
pub use occurrence::{Occurrence, Symbol, Value};
pub use options::{Define, Options};
pub use settings::Settings;
pub use sources::{FileId, Location, Position, SourceFile, Sources};
pub use suggest::{count, nearest};
