//! Talking to a unit: ports, burning and live sending. This crate knows no sources and no simulator;
//! it talks to a [`Transport`].

mod claim;
mod edip_burn;
mod edip_link;
mod error;
mod hard_copy;
mod host_line;
mod kit_burn;
mod kit_eeprom;
mod link;
mod live;
mod port;
mod port_list;
mod probe;
mod progress;
mod tcp_port;
mod transport;

pub use edip_burn::burn_edip;
pub use error::UnitError;
pub use hard_copy::{hard_copy, hard_copy_of_any};
pub use host_line::{HostLine, LineError, LineState};
pub use kit_burn::{ForeignContent, burn_kit, read_eeprom};
pub use kit_eeprom::{KitEeprom, Resident};
pub use link::{Flow, Link, LinkSettings};
pub use live::*;
pub use port::Port;
pub use port_list::{PortInfo, com_path, list_ports};
pub use progress::{Burned, Phase, Progress};
pub use tcp_port::{AddressError, TcpAddress, TcpPort};
pub use transport::Transport;
