//! Exclusive use of a port. Windows always gives that, but on Unix another program can read the same port.

#[cfg(not(unix))]
pub(crate) use self::elsewhere::Claim;
#[cfg(unix)]
pub(crate) use self::unix::Claim;

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::fd::{AsRawFd, RawFd};
    use std::path::PathBuf;

    use nix::errno::Errno;
    use nix::fcntl::{FcntlArg, FlockArg, OFlag, fcntl, flock};
    use serialport::{Error, ErrorKind, SerialPort, SerialPortBuilder};

    /// It holds for as long as the port that came with it is open.
    pub(crate) struct Claim(RawFd);

    impl Claim {
        pub(crate) fn open(builder: SerialPortBuilder) -> serialport::Result<(Box<dyn SerialPort>, Self)> {
            // The library's exclusive mode marks the terminal itself, and the mark outlives a program that Ctrl-C
            // ends. A lock on the file ends with its holder.
            let port = builder.exclusive(false).open_native()?;
            let fd = port.as_raw_fd();
            flock(fd, FlockArg::LockExclusiveNonblock)
                .map_err(|error| Error::new(ErrorKind::NoDevice, error.desc()))?;
            // A blocking read would wait for ever if a second reader took its bytes.
            fcntl(fd, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
            Ok((Box::new(port), Self(fd)))
        }

        /// Linux lets one reader at a time wait on a terminal, and turns others away even if they ask for nothing.
        pub(crate) fn has_waiting_reader(&self) -> bool {
            cfg!(target_os = "linux") && nix::unistd::read(self.0, &mut []) == Err(Errno::EAGAIN)
        }

        /// Another program that has the port open, as far as `/proc` shows.
        pub(crate) fn other_holder(&self) -> Option<String> {
            let port = fs::read_link(format!("/proc/self/fd/{}", self.0)).ok()?;
            let processes =
                fs::read_dir("/proc").ok()?.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
            let holder = processes.filter(|&id| id != std::process::id()).find(|&id| {
                let files = open_files(id);
                // Whoever made a pseudo-terminal is its far end, and holds this end only to keep it alive.
                files.contains(&port) && !files.iter().any(|file| file.ends_with("ptmx"))
            })?;
            let name = fs::read_to_string(format!("/proc/{holder}/comm")).ok()?;
            Some(format!("{}, process {holder}", name.trim_end().escape_debug()))
        }
    }

    fn open_files(process: u32) -> Vec<PathBuf> {
        let entries = fs::read_dir(format!("/proc/{process}/fd")).into_iter().flatten();
        entries.filter_map(|entry| fs::read_link(entry.ok()?.path()).ok()).collect()
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use serialport::{SerialPort, SerialPortBuilder};

    pub(crate) struct Claim;

    impl Claim {
        pub(crate) fn open(builder: SerialPortBuilder) -> serialport::Result<(Box<dyn SerialPort>, Self)> {
            Ok((builder.open()?, Self))
        }

        pub(crate) fn has_waiting_reader(&self) -> bool {
            false
        }

        pub(crate) fn other_holder(&self) -> Option<String> {
            None
        }
    }
}
