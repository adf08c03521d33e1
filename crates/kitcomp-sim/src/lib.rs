//! A unit in software. It is given bytes and time, never a source, and knows its macros only from
//! its EEPROM. `docs/simulator.md` says which of its ways are assumed.

mod canvas;
mod edip;
mod eeprom;
mod faults;
mod inbox;
mod journal;
mod line;
mod pattern;
mod serial_unit;
mod step;
mod unit;

pub use edip::{EdipSetup, EdipUnit};
pub use eeprom::Eeprom;
pub use faults::{Fault, Faults};
pub use journal::{Entry, Journal};
pub use line::Line;
pub use serial_unit::SerialUnit;
pub use step::Step;
pub use unit::{Status, Unit};

use std::time::Duration;

/// The unit of time in all commands.
pub const TENTH: Duration = Duration::from_millis(100);
