//! A scratch folder to run the binaries in.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

pub(crate) use kitcomp_testing::seeded;

/// Only keeps a broken test from hanging; nothing is expected to take anywhere near as long.
pub(crate) const GIVE_UP: Duration = Duration::from_secs(60);

pub(crate) fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

#[track_caller]
pub(crate) fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < GIVE_UP, "it never came true");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A path below the root of the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// An empty folder that is removed when the test ends.
pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A sandbox that holds a copy of a folder of the repository.
    pub(crate) fn copy_of(folder: &str) -> Self {
        Self::new().with_copy_of(folder, "")
    }

    pub(crate) fn with_copy_of(self, folder: &str, place: &str) -> Self {
        let root = repository(folder);
        for entry in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
            // Someone may have built an example where it lies.
            if entry.file_type().is_file() && entry.path().extension().is_none_or(|extension| extension != "eep") {
                let name = entry.path().strip_prefix(&root).unwrap();
                self.write(Path::new(place).join(name).to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// One of our binaries, ready to start in the sandbox.
    pub(crate) fn command(&self, program: &str) -> Command {
        // The packaging check points this at installed binaries.
        let folder = std::env::var_os("KITCOMP_TEST_BINARIES").map(PathBuf::from);
        let built = Path::new(env!("CARGO_BIN_EXE_kitcomp"));
        let mut command = Command::new(folder.map_or(built.with_file_name(program), |folder| folder.join(program)));
        // The developer's own port must never be opened by a test.
        command.current_dir(self.0.path()).env_remove("KITCOMP_PORT").stdin(Stdio::null());
        command
    }

    /// Starts a command line that runs until it is dropped.
    pub(crate) fn start(&self, line: &str) -> Background {
        let mut words = line.split_whitespace();
        let mut child = self
            .command(words.next().unwrap())
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (sender, lines) = mpsc::channel();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || stdout.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let first_line = lines.recv_timeout(GIVE_UP).expect(line);
        Background { child, first_line, lines }
    }

    /// Runs a command line such as `kitcomp build a.kmc`. Words are split at spaces.
    pub(crate) fn run(&self, line: &str) -> Run {
        let mut words = line.split_whitespace();
        Run::of(self.command(words.next().unwrap()).args(words))
    }
}

pub(crate) struct Background {
    pub(crate) child: Child,
    pub(crate) first_line: String,
    lines: Receiver<String>,
}

impl Background {
    /// Reads standard output up to a line that holds `text`.
    #[track_caller]
    pub(crate) fn awaits(&self, text: &str) -> String {
        std::iter::from_fn(|| self.lines.recv_timeout(GIVE_UP).ok()).find(|line| line.contains(text)).expect(text)
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// What a finished program left behind.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
            bytes: output.stdout,
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Expects `text` on standard output.
    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in:\n{}", self.stdout);
        self
    }

    /// Expects `text` on standard error.
    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }
}
