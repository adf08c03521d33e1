//! Choosing a port, and opening it. A port is never guessed.

mod args;
mod open;
mod unplugged;

pub(crate) use args::{PortArgs, parse_baud, port_path};
pub(crate) use open::Connection;
