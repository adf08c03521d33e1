//! A scratch folder to run the binaries in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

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
        let (sandbox, root) = (Self::new(), repository(folder));
        for entry in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
            if entry.file_type().is_file() {
                let name = entry.path().strip_prefix(&root).unwrap();
                sandbox.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
            }
        }
        sandbox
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
        let mut command = Command::new(match program {
            "kitcomp" => env!("CARGO_BIN_EXE_kitcomp"),
            "bmp2blv" => env!("CARGO_BIN_EXE_bmp2blv"),
            "bmp2blh" => env!("CARGO_BIN_EXE_bmp2blh"),
            _ => panic!("{program} is not one of our binaries"),
        });
        // The developer's own port must never be opened by a test.
        command.current_dir(self.0.path()).env_remove("KITCOMP_PORT").stdin(Stdio::null());
        command
    }

    /// Runs a command line such as `kitcomp build a.kmc`. Words are split at spaces.
    pub(crate) fn run(&self, line: &str) -> Run {
        let mut words = line.split_whitespace();
        Run::of(self.command(words.next().unwrap()).args(words))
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
