//! A pseudo-terminal, which a host opens as it would a serial port.

use std::io;
use std::os::fd::OwnedFd;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::{pty, termios};

use super::{LineEnd, LineState};

/// How often to check whether a host has the terminal open.
const CHECK_INTERVAL: Duration = Duration::from_millis(40);
/// Answers are kept for this long after a host has gone, since a shell script may write and then open again to read.
const ANSWERS_KEPT: Duration = Duration::from_secs(1);

pub(super) struct Pty {
    ours: OwnedFd,
    /// The host's end. It is held open, so that the terminal outlives each host.
    theirs: Option<OwnedFd>,
    path: String,
    has_host: bool,
    host_seen: Instant,
    checked: Instant,
}

impl Pty {
    pub(super) fn open() -> io::Result<Self> {
        let ours = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
        pty::grantpt(&ours)?;
        pty::unlockpt(&ours)?;
        rustix::fs::fcntl_setfl(&ours, OFlags::NONBLOCK)?;
        let path = pty::ptsname(&ours, Vec::new())?.to_string_lossy().into_owned();
        let theirs = open_host_end(&path)?;
        let mut settings = termios::tcgetattr(&theirs)?;
        settings.make_raw();
        termios::tcsetattr(&theirs, termios::OptionalActions::Now, &settings)?;
        let now = Instant::now();
        Ok(Self { ours, theirs: Some(theirs), path, has_host: false, host_seen: now, checked: now })
    }

    pub(super) fn path(&self) -> &str {
        &self.path
    }

    fn poll(&self, timeout: Duration) -> PollFlags {
        let mut watched = [PollFd::new(&self.ours, PollFlags::IN)];
        let ready = poll(&mut watched, Timespec::try_from(timeout).ok().as_ref());
        ready.map_or(PollFlags::empty(), |_| watched[0].revents())
    }

    /// Our end reports a hang-up while nobody has the other end open, so we let go of that for a moment.
    fn check_for_host(&mut self) {
        self.theirs = None;
        self.has_host = !self.poll(Duration::ZERO).contains(PollFlags::HUP);
        (self.theirs, self.checked) = (open_host_end(&self.path).ok(), Instant::now());
        if self.has_host {
            self.host_seen = self.checked;
        } else if let Some(theirs) = self.theirs.as_ref().filter(|_| self.host_seen.elapsed() > ANSWERS_KEPT) {
            let _ = termios::tcflush(theirs, termios::QueueSelector::IFlush);
        }
    }
}

fn open_host_end(path: &str) -> io::Result<OwnedFd> {
    Ok(rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?)
}

impl LineEnd for Pty {
    fn read(&mut self, timeout: Duration) -> Vec<u8> {
        // A host that is killed leaves its claim to the port behind, which would lock out the next.
        let _ = self.theirs.as_ref().map(termios::ioctl_tiocnxcl);
        // Other systems may forget the terminal's settings when it is let go. There, a host that has spoken stays.
        if cfg!(target_os = "linux") && self.checked.elapsed() >= CHECK_INTERVAL {
            self.check_for_host();
        }
        if self.poll(timeout) == PollFlags::HUP {
            std::thread::sleep(timeout);
        }
        let mut buffer = [0; 4096];
        let len = rustix::io::read(&self.ours, &mut buffer[..]).unwrap_or(0);
        if len > 0 {
            (self.has_host, self.host_seen) = (true, Instant::now());
        }
        buffer[..len].to_vec()
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        rustix::io::write(&self.ours, bytes).unwrap_or(0)
    }

    fn state(&self) -> LineState {
        if self.has_host { LineState::Connected } else { LineState::Waiting }
    }
}
