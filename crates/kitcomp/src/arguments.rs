use std::ffi::OsString;

/// The command line, with `*` and `?` expanded on Windows, where no shell does that.
pub(crate) fn expanded() -> Vec<OsString> {
    let plain: Vec<_> = std::env::args_os().collect();
    // Brackets alone are part of a name there, as in a browser's `panel[1].kmc`, but a pattern to the library.
    let has_wildcard = plain.iter().any(|word| word.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte)));
    if cfg!(windows) && has_wildcard { wild::args_os().collect() } else { plain }
}
