//! Tests that run the real binaries, and those that need several crates at once.

mod backups;
mod command_line;
mod convert;
mod docs;
mod edip;
mod editor;
mod files;
mod fonts;
mod gallery;
mod host;
mod screen;
mod scripts;
mod sim;
mod source;
mod support;
mod unit;
