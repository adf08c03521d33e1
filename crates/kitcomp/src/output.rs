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

/// Whether standard output is a pipe whose reader has ended. Only Unix tells without a write.
pub(crate) fn has_lost_its_reader() -> bool {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        poll(&mut watched, Some(&Timespec::default())).is_ok() && watched[0].revents().contains(PollFlags::ERR)
    }
    #[cfg(not(unix))]
    false
}
