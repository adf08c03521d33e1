//! Files: reading them, writing them, and telling them apart.

mod names;
mod read;
mod write;

pub(crate) use names::{
    IGNORES_CASE, Identity, from_current_folder, has_extension, is_stdout, refuse_shared_outputs, refuse_source,
    refuse_to_replace, sibling, tidy,
};
pub(crate) use read::{read, read_as_it_is, read_at_most, read_start, read_within};
pub(crate) use write::{cannot_write, holds, read_only, write, write_new, write_under_free_name};
