//! Results go to standard output, all else to standard error.

use std::io::{self, ErrorKind, Write};

pub(crate) use kitcomp_compiler::count;
pub(crate) use kitcomp_export::listing::hex;

use crate::failure::{Failure, Outcome};
pub(crate) use crate::terminal::{aside, error, help, printable, printable_char, status, takes_colour, warning};

/// Writes a result to standard output. A reader that has left, such as `head`, is no error.
pub(crate) fn result(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::input(
            format_args!("cannot write to standard output: {error}"),
            "check where the output is redirected to",
        )),
        _ => Ok(()),
    }
}
