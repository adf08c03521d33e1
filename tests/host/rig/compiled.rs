//! The C driver in a program of its own, which is told what to call. Building it needs gcc.

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Arc;

use tempfile::TempDir;

use super::Project;

/// `driver.c`, built around a header with the prefix `lcd`.
#[derive(Clone)]
pub(crate) struct Program(Arc<TempDir>);

impl Program {
    pub(crate) fn of(project: &Project) -> Self {
        let (plan, prefix) = (project.plan().with_address(project.address), "lcd".parse().unwrap());
        Self::around(&kitcomp_host::driver_with_templates(&plan, &project.names, project.live.templates(), &prefix))
    }

    pub(crate) fn around(header: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("lcd.h"), header).unwrap();
        std::fs::write(folder.path().join("driver.c"), include_str!("../../tools/driver.c")).unwrap();
        let mut gcc = Command::new("gcc");
        gcc.args([
            "-std=c99",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pedantic",
            "-fsanitize=undefined",
            "-fno-sanitize-recover",
        ]);
        gcc.args(header.contains("int lcd_use_reading(").then_some("-DHAS_READING"));
        let output = gcc.args(["driver.c", "-o", "app"]).current_dir(folder.path()).output().expect("gcc is needed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Self(Arc::new(folder))
    }

    pub(crate) fn path(&self) -> PathBuf {
        self.0.path().join("app")
    }

    pub(crate) fn start(&self) -> Compiled {
        let mut child = Command::new(self.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut compiled = Compiled { child, lines, written: Vec::new(), told: Vec::new(), news: 0 };
        compiled.request(b"s\0");
        compiled
    }
}

pub(crate) struct Compiled {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
    /// For the unit, and for the application.
    pub(crate) written: Vec<u8>,
    pub(crate) told: Vec<u8>,
    /// All bits that `lcd_news` has given.
    pub(crate) news: u8,
}

impl Compiled {
    /// Gives the last error without its sign, or 0.
    pub(crate) fn request(&mut self, requests: &[u8]) -> u8 {
        self.child.stdin.as_ref().unwrap().write_all(&[requests, b"?\0"].concat()).unwrap();
        let [written, told, status] = [(); 3].map(|()| {
            let line = self.lines.next().expect("the driver has crashed").unwrap();
            line.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect::<Vec<_>>()
        });
        self.written.extend(written);
        self.told.extend(told);
        self.news |= status[0];
        status[1]
    }

    pub(crate) fn use_reading(&mut self, text: &str, level: u8) -> u8 {
        self.request(&text.bytes().flat_map(|byte| [b'l', byte]).chain([b'u', level]).collect::<Vec<_>>())
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
