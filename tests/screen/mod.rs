//! `preview` and `serve`.
