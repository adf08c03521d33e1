//! The programs `kitcomp`, `bmp2blv` and `bmp2blh`: arguments, files and printing.
//!
//! This library exists so that the three binaries and their tests can share code.

mod arguments;
mod backup;
mod cli;
mod commands;
mod connection;
mod convert;
mod disk;
mod failure;
mod mistyped;
mod output;
mod overview;
mod picture;
mod report;
mod search;
mod sim_port;
mod source;
mod terminal;
mod watch;

pub use cli::kitcomp;
pub use convert::{bmp2blh, bmp2blv};
pub use sim_port::SimPort;
