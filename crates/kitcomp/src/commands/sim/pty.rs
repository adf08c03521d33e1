//! The pseudo-terminal: the only code in kitcomp that needs Unix.

use std::io;

use kitcomp_serial::UnitError;

#[cfg(not(unix))]
pub(super) use self::elsewhere::Pty;
#[cfg(unix)]
pub(super) use self::unix::Pty;
use crate::failure::Failure;

pub(super) fn failure(error: io::Error) -> Failure {
    UnitError::Unusable { port: "a pseudo-terminal".to_owned(), reason: error.to_string() }.into()
}

#[cfg(unix)]
mod unix {
    use std::io;
    use std::os::fd::OwnedFd;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{Mode, OFlags};
    use rustix::io::Errno;
    use rustix::{pty, termios};

    /// Answers that no host reads are dropped past this.
    const MAX_UNREAD: usize = 1 << 16;

    pub(crate) struct Pty {
        ours: OwnedFd,
        /// Held open, so that the terminal outlives each host.
        theirs: OwnedFd,
        path: String,
        unsent: Vec<u8>,
    }

    impl Pty {
        pub(crate) fn open() -> io::Result<Self> {
            let ours = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
            pty::grantpt(&ours)?;
            pty::unlockpt(&ours)?;
            rustix::fs::fcntl_setfl(&ours, OFlags::NONBLOCK)?;
            let path = pty::ptsname(&ours, Vec::new())?.to_string_lossy().into_owned();
            let theirs = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
            let mut settings = termios::tcgetattr(&theirs)?;
            settings.make_raw();
            termios::tcsetattr(&theirs, termios::OptionalActions::Now, &settings)?;
            Ok(Self { ours, theirs, path, unsent: Vec::new() })
        }

        pub(crate) fn path(&self) -> &str {
            &self.path
        }

        /// Up to `most` bytes, waiting no longer than `timeout` for the first.
        pub(crate) fn read(&mut self, most: usize, timeout: Duration) -> io::Result<Vec<u8>> {
            // A host that is killed leaves its claim to the port behind, which would lock out the next.
            termios::ioctl_tiocnxcl(&self.theirs)?;
            let wanted = if most > 0 { PollFlags::IN } else { PollFlags::empty() };
            let mut bytes = vec![0; most];
            let ready = poll(&mut [PollFd::new(&self.ours, wanted)], Timespec::try_from(timeout).ok().as_ref());
            let len = or_nothing(ready.and_then(|_| rustix::io::read(&self.ours, &mut bytes[..])))?;
            bytes.truncate(len);
            Ok(bytes)
        }

        /// Never waits: what does not fit now goes with a later call.
        pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
            if self.unsent.len() < MAX_UNREAD {
                self.unsent.extend(bytes);
            }
            if !self.unsent.is_empty() {
                let len = or_nothing(rustix::io::write(&self.ours, &self.unsent))?;
                self.unsent.drain(..len);
            }
            Ok(())
        }
    }

    fn or_nothing(moved: Result<usize, Errno>) -> io::Result<usize> {
        match moved {
            Err(Errno::AGAIN | Errno::INTR) => Ok(0),
            other => Ok(other?),
        }
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::io;
    use std::time::Duration;

    pub(crate) enum Pty {}

    impl Pty {
        pub(crate) fn open() -> io::Result<Self> {
            Err(io::Error::other("this system has none; use `--port sim`"))
        }

        pub(crate) fn path(&self) -> &str {
            match *self {}
        }

        pub(crate) fn read(&mut self, _: usize, _: Duration) -> io::Result<Vec<u8>> {
            match *self {}
        }

        pub(crate) fn write(&mut self, _: &[u8]) -> io::Result<()> {
            match *self {}
        }
    }
}
