//! Other programs on the same port.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use kitcomp_serial::{Flow, Port, UnitError};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use super::bench::Bench;
use crate::support::{Sandbox, eventually};

/// A pseudo-terminal with nothing but the test at its far end.
struct Cable {
    far_end: File,
    /// Held open, as `socat` and its like do.
    near_end: File,
    path: String,
}

impl Cable {
    fn new() -> Self {
        let far_end = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::grantpt(&far_end).and_then(|()| pty::unlockpt(&far_end)).unwrap();
        let path = pty::ptsname(&far_end, Vec::new()).unwrap().into_string().unwrap();
        let near_end = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
        Self { far_end: far_end.into(), near_end: near_end.into(), path }
    }

    /// Starts an upload, and waits for its first byte.
    fn start_upload(&mut self, sandbox: &Sandbox) -> Child {
        let mut command = sandbox.command("kitcomp");
        let upload = command.args(["upload", "demo.kmc", "--port", &self.path]).stderr(Stdio::piped()).spawn().unwrap();
        self.far_end.read_exact(&mut [0]).unwrap();
        upload
    }
}

/// A program that is ended with the test.
struct Other(Child);

impl Other {
    fn start(command: &mut Command) -> Self {
        Self(command.stdout(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Other {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
fn assert_fails(upload: Child, text: &str) {
    let output = upload.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(3) && said.contains(text), "{said}");
}

#[test]
fn a_second_reader_is_named_before_anything_is_sent() {
    let bench = Bench::with_examples("--capture raw.bin");
    let cat = Other::start(Command::new("cat").arg(&bench.sim.first_line));
    eventually(|| matches!(Port::open(&bench.sim.first_line, 9600, Flow::None), Err(UnitError::Shared { .. })));
    bench.run("upload panel.kmc").exits(3).says(&format!("another program (cat, process {})", cat.0.id()));
    assert_eq!(bench.sandbox.read("raw.bin"), b"");
    drop(cat);
    bench.run("upload panel.kmc").exits(0);
}

#[test]
fn a_second_reader_that_comes_later_is_named_too() {
    let (sandbox, mut cable) = (Sandbox::copy_of("examples"), Cable::new());
    let upload = cable.start_upload(&sandbox);
    let _cat = Other::start(Command::new("cat").arg(&cable.path));
    assert_fails(upload, "a second reader");
}

/// A terminal program waits for input without reading, so only its open file shows.
#[test]
fn silence_is_put_down_to_a_program_that_has_the_port_open() {
    let (sandbox, mut cable) = (Sandbox::copy_of("examples"), Cable::new());
    let _holder = Other::start(Command::new("sleep").arg("60").stdin(cable.near_end.try_clone().unwrap()));
    assert_fails(cable.start_upload(&sandbox), "another program (sleep, process");
}

#[test]
fn a_loopback_plug_is_named() {
    let (sandbox, mut cable) = (Sandbox::copy_of("examples"), Cable::new());
    let upload = cable.start_upload(&sandbox);
    let mut far_end = cable.far_end.try_clone().unwrap();
    std::thread::spawn(move || {
        far_end.write_all(b"\x1b")?;
        std::io::copy(&mut &far_end, &mut &far_end)
    });
    assert_fails(upload, "the adapter echoes");
}

/// Root may open a terminal that is marked as taken, so this asks as somebody else.
#[test]
fn a_run_that_is_killed_leaves_the_port_free_for_any_user() {
    const NOBODY: u32 = 65534;
    let (sandbox, mut cable) = (Sandbox::copy_of("examples"), Cable::new());
    drop(Other(cable.start_upload(&sandbox)));

    fs::set_permissions(&cable.path, Permissions::from_mode(0o666)).unwrap();
    let mut opener = Command::new("sh");
    if fs::metadata(&cable.path).unwrap().uid() == 0 {
        opener.uid(NOBODY);
    }
    assert!(opener.current_dir("/").args(["-c", ": <>\"$0\"", &cable.path]).status().unwrap().success());
    assert!(Port::open(&cable.path, 9600, Flow::None).is_ok());
}
