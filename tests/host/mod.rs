//! A project played from the host, held against a burned unit.

mod breaks;
mod claims;
#[path = "../tools/driver.rs"]
mod driver;
mod faults;
mod line;
mod lowering;
mod pictures;
mod player;
mod random;
mod rig;
mod soak;
#[cfg(unix)]
mod terminal;
mod twins;
mod values;
