//! The compiled driver of an eDIP, with its transfers carried by a bus on a virtual clock.

use std::io::{BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use kitcomp_host::Event;
use tempfile::TempDir;

/// What `panel_write` and `panel_read` do.
pub(crate) trait Bus {
    fn write(&mut self, bytes: &[u8]);
    fn read(&mut self, count: usize) -> Vec<u8>;
}

/// `application.c`, compiled around a header.
pub(crate) struct Program(TempDir);

impl Program {
    pub(crate) fn build(header: &str, options: &[&str]) -> Self {
        let folder = tempfile::tempdir().expect("a folder can be made");
        for (name, text) in [("lcd.h", header), ("application.c", include_str!("application.c"))] {
            std::fs::write(folder.path().join(name), text).expect("a file can be written");
        }
        let mut gcc = Command::new("gcc");
        gcc.args("-std=c99 -Wall -Wextra -Werror -pedantic application.c -o application".split(' ')).args(options);
        assert!(gcc.current_dir(&folder).status().expect("gcc is installed").success());
        Self(folder)
    }

    pub(crate) fn start<B: Bus>(&self, bus: B) -> Application<B> {
        let mut command = Command::new(self.0.path().join("application"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("it starts");
        let output = BufReader::new(child.stdout.take().expect("it has an output"));
        Application { bus, child, output }
    }
}

pub(crate) struct Application<B> {
    pub(crate) bus: B,
    child: Child,
    output: BufReader<ChildStdout>,
}

impl<B: Bus> Application<B> {
    /// Calls the function with this letter in `application.c`.
    pub(crate) fn call(&mut self, letter: char, number: u8, text: impl AsRef<[u8]>) -> i8 {
        self.exchange(letter, number, text.as_ref())[0] as i8
    }

    pub(crate) fn poll(&mut self) -> Result<Option<Event>, i8> {
        Ok(Some(match self.exchange('p', 0, &[])[..] {
            [0, ..] => return Ok(None),
            [1, 1, code, 0, 0, 0] => Event::Key(code),
            [1, 2, code, 0, 0, 0] => Event::Menu(code),
            [1, 3, number, value, 0, 0] => Event::Bar { number, value },
            [1, 4, phase, 0, x, y] => Event::Touch { phase, x, y },
            [1, 5, byte, 0, 0, 0] => Event::Sent(vec![byte]),
            ref other => return Err(other[0] as i8),
        }))
    }

    fn exchange(&mut self, letter: char, number: u8, text: &[u8]) -> Vec<u8> {
        self.send(&[&[letter as u8, number, text.len() as u8], text].concat());
        loop {
            match self.take(2)[..] {
                [b'W', count] => {
                    let bytes = self.take(count.into());
                    self.bus.write(&bytes);
                }
                [b'R', count] => {
                    let bytes = self.bus.read(count.into());
                    self.send(&[&[bytes.len() as u8], &bytes[..]].concat());
                }
                ref end => return [&end[1..], &self.take(5)].concat(),
            }
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        self.child.stdin.as_ref().expect("it has an input").write_all(bytes).expect("the driver has not crashed");
    }

    fn take(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count];
        self.output.read_exact(&mut bytes).expect("the driver has not crashed");
        bytes
    }
}

impl<B> Drop for Application<B> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
