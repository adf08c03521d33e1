//! Showing screens. This crate knows no sources, no files and no ports.
