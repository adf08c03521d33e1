//! Showing screens: as pictures and films, live in a browser, and all of a project's as a gallery.
//!
//! This crate knows no sources, no files and no ports. It is given images and names, and gives bytes.

mod action;
pub mod blocks;
mod difference;
pub mod explore;
mod film;
pub mod gallery;
mod indexed;
pub mod live;
mod look;
mod step_runner;

pub use action::{Action, ExpandTemplate};
pub use difference::{Difference, Expected, WrongSize};
pub use film::Film;
pub use indexed::{EncodeError, Indexed};
pub use look::Look;
pub use step_runner::StepRunner;
#[doc(hidden)]
pub use step_runner::StepRunner as Rehearsal;
