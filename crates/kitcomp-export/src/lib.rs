//! An image in the forms that other tools and people take. This crate knows no sources and no files.

pub mod c_header;
pub mod intel_hex;
pub mod listing;
pub mod memory;
mod prefix;

pub use c_header::Header;
pub use prefix::Prefix;
