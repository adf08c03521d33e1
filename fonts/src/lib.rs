//! The built-in fonts of kitcomp, as .fxt text.
