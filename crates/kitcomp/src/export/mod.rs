//! An image in the forms that other tools and people take.

pub(crate) mod c_header;
pub(crate) mod intel_hex;
pub(crate) mod memory;
