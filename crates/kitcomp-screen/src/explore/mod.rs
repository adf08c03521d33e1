//! Finding every screen of a project by operating a simulated unit, breadth first.

mod choice;
mod findings;
mod fingerprint;
mod naming;
mod passing;
mod search;
mod shortlist;

pub(crate) use choice::{is_plain_field, key_name};
pub use findings::{Exit, Exploration, Screen};
pub(crate) use naming::is_dos_device;
pub use search::explore;
