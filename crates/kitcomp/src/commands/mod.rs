//! The subcommands of `kitcomp`: each has its arguments and a `run`.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod decompile;
pub(crate) mod fmt;
pub(crate) mod font;
pub(crate) mod inspect;
pub(crate) mod listings;
pub(crate) mod manual;
pub(crate) mod preview;
pub(crate) mod reference;
pub(crate) mod restore;
pub(crate) mod run;
pub(crate) mod screens;
pub(crate) mod screenshot;
pub(crate) mod send;
pub(crate) mod serve;
pub(crate) mod sim;
mod station;
pub(crate) mod upload;
