//! The language server for .kmc sources.
