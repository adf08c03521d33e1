//! Outline fonts, hinted for one bit a pixel. This crate knows no displays and no sources.
