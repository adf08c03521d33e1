//! Tests that run the real binaries.

mod convert;
mod editor;
mod screen;
mod source;
mod support;
mod unit;
