//! A project played from the host, held against a burned unit.

mod claims;
#[path = "../tools/driver.rs"]
mod driver;
mod line;
mod lowering;
mod pictures;
mod player;
mod project;
mod random;
#[cfg(unix)]
mod terminal;
mod twins;
