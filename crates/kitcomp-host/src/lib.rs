//! Lets a host do what a unit's EEPROM would have done, with published commands only.
//!
//! One lowering turns a program into steps. A [`Script`] writes one macro out, a [`Player`] plays
//! a whole [`Plan`], and [`driver`] gives that to a microcontroller. This crate knows no sources,
//! ports or simulator, and does no I/O.

mod c_names;
mod c_template;
mod commands;
mod driver;
pub mod edip;
mod edip_text;
mod effect;
mod event;
mod fonts;
mod lower;
mod numbered;
mod order;
mod pen;
mod picture_parts;
mod plan;
mod player;
mod problem;
mod protocol;
mod registers;
mod runner;
mod script;
mod step;
mod strokes;

pub use driver::{driver, driver_with_templates};
pub use event::Event;
pub use lower::PlanError;
pub use order::Order;
pub use plan::Plan;
pub use player::{Cable, Lost, Mishap, Player};
pub use problem::Problem;
pub use script::{Piece, Script, ScriptError};

use std::time::Duration;

/// The unit of time in all commands.
const TENTH: Duration = Duration::from_millis(100);
