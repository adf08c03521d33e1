//! Finding every screen of a project by operating a simulated unit, breadth first.

mod choice;
mod effect;
mod explorer;
mod findings;
mod fingerprint;
mod host;
mod naming;
mod pages;
mod passing;
mod search;
mod shortlist;

pub(crate) use choice::{is_plain_field, key_name};
pub use effect::Effect;
pub use explorer::{Explorer, explore};
pub use findings::{Exit, Exploration, Screen};
pub(crate) use naming::is_dos_device;
