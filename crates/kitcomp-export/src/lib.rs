//! An image in the forms that other tools and people take. This crate knows no sources and no files.
