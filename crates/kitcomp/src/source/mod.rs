//! Getting from a path to a compiled source or a loaded image.

mod args;
mod disk_files;
mod image_file;
mod loaded;

pub(crate) use args::{SourceArgs, parse_model};
pub(crate) use disk_files::DiskFiles;
pub(crate) use image_file::{is_named_as_image, not_an_image, read_image_file};
pub(crate) use loaded::Loaded;
