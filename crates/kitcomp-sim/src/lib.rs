//! A unit in software. It is given bytes and time, never a source, and knows its macros only from
//! its EEPROM. `docs/simulator.md` says which of its ways are assumed.
//!
//! `unit` has the KITs and `edip` the eDIP. The files beside them hold what the two share.

mod behaviour;
mod budget;
mod canvas;
mod display;
mod edip;
mod eeprom;
mod faults;
mod gauge;
mod inbox;
mod journal;
mod key;
mod library;
mod line;
mod machine;
mod menu;
mod moves;
mod noise;
mod operator;
mod origin;
mod output_text;
mod output_writes;
mod panel;
mod pattern;
mod plane;
mod power;
mod running;
mod setup;
mod slow;
mod status;
mod step;
mod timers;
mod unit;

pub use budget::Budget;
pub use edip::{EdipSetup, EdipUnit};
pub use eeprom::Eeprom;
pub use faults::{Fault, Faults};
pub use journal::{Entry, Journal, Message, MessageKind};
pub use key::{Key, KeyKind};
pub use line::Line;
pub use menu::{Menu, MenuItem};
pub use moves::Move;
pub use noise::{Glitch, Noise};
pub use operator::Operator;
pub use origin::Origin;
pub use output_writes::OutputWrites;
pub use panel::{Panel, SerialUnit};
pub use plane::Snapshot;
pub use power::{power_on, power_on_tracing, power_on_with, power_on_within};
pub use running::{RunningUnit, Turn};
pub use setup::{SetupError, UnitSetup};
pub use slow::SlowUnit;
pub use status::Status;
pub use step::Step;
pub use unit::Unit;

use std::time::Duration;

/// The unit of time in all commands.
pub const TENTH: Duration = Duration::from_millis(100);
