//! Turns .kmc sources into programs and diagnostics.
