//! The language server. It knows nothing that the compiler does not: every answer comes from a
//! compilation of the editor's buffers, or from the tokens of a line.

mod completion;
mod diagnostics;
mod document;
mod frames;
mod hover;
mod misreading;
mod names;
mod navigation;
mod positions;
mod quick_fixes;
mod rename;
mod requests;
mod server;
mod signature;
mod templates;
mod uri;
mod words;
mod workspace;

pub use server::{serve, serve_watching};
