//! Finding every screen of a project by operating a simulated unit, breadth first.

mod choice;
mod findings;
mod naming;
mod search;

pub(crate) use choice::is_plain_field;
pub use findings::{Exit, Exploration, Screen};
pub(crate) use naming::is_dos_device;
pub use search::explore;
