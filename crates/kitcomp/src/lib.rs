//! The programs `kitcomp`, `bmp2blv` and `bmp2blh`: arguments, files and printing.
//!
//! This library exists so that the three binaries and their tests can share code.

pub mod convert;
mod disk;
mod failure;
mod output;
