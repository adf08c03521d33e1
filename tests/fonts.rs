//! Fonts as people bring them.
