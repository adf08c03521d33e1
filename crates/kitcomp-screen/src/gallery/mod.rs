//! What is made of an exploration: a page to look at, a list for programs, and a comparison with an earlier one.

mod changes;
mod html;
mod manifest;
mod map;
mod page;

pub use changes::{Change, Stored, Verdict, changes_page, compare};
pub use html::is_our_page;
pub use manifest::{Entry, ManifestError, manifest, read_manifest};
pub use page::page;
