//! Talking to a unit: ports, burning and live sending. This crate knows no sources and no simulator;
//! it talks to a [`Transport`].

mod edip_burn;
mod edip_link;
mod error;
mod kit_burn;
mod link;
mod live;
mod port;
mod progress;
mod transport;

pub use edip_burn::burn_edip;
pub use error::UnitError;
pub use kit_burn::{ForeignContent, burn_kit, read_eeprom};
pub use link::{Flow, Link, LinkSettings};
pub use live::{Script, ScriptError, hard_copy, send};
pub use port::{Port, PortInfo, com_path, list_ports};
pub use progress::{Burned, Phase, Progress};
pub use transport::Transport;
