//! `--line` with a serial port. A link to a pseudo-terminal of the test's own stands for the adapter.

use std::fs::{self, File};
use std::io::{Read, Write};

use rustix::pty::{self, OpenptFlags};

use super::Site;
use crate::support::{Sandbox, eventually};

/// Gives the host's end of the cable.
fn plug_in(sandbox: &Sandbox) -> File {
    let host = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&host).unwrap();
    let path = pty::ptsname(&host, Vec::new()).unwrap().into_string().unwrap();
    std::os::unix::fs::symlink(path, sandbox.path("adapter")).unwrap();
    host.into()
}

fn ask(host: &mut File, bytes: &[u8], len: usize) -> Vec<u8> {
    host.write_all(bytes).unwrap();
    let mut answer = vec![0; len];
    host.read_exact(&mut answer).unwrap();
    answer
}

#[test]
fn the_unit_keeps_its_screen_while_the_adapter_is_unplugged() {
    let sandbox = Sandbox::new();
    let mut host = plug_in(&sandbox);
    let site = Site(sandbox.start("kitcomp serve --model KIT240-7 --line ./adapter --baud 115200 --listen 0"));
    site.0.awaits("./adapter");
    assert_eq!(ask(&mut host, b"\x1bQC\x00\x1bP\x00\x00\x1bS\x01!", 1), b"!");

    fs::remove_file(sandbox.path("adapter")).unwrap();
    drop(host);
    eventually(|| site.state("GET /state")["line"]["state"] == "unplugged");
    // No host must get this key later.
    site.state("POST /press/7");
    site.state("POST /release");

    let mut host = plug_in(&sandbox);
    eventually(|| site.state("GET /state")["line"]["state"] == "connected");
    // A hard copy of the top left pixel, and then one that is longer than one write.
    assert_eq!(ask(&mut host, b"\x1bH\x00\x00\x00\x00", 3), [1, 1, 0x80]);
    assert_eq!(ask(&mut host, b"\x1bH\x00\x00\xef\x7f", 2 + 3840)[..3], [240, 128, 0x80]);
}

#[test]
fn a_pseudo_terminal_shows_whether_a_host_has_it_open() {
    let site = Site(Sandbox::new().start("kitcomp serve --line pty --listen 0"));
    let path = site.0.awaits("/dev/");
    for _ in 0..2 {
        eventually(|| site.state("GET /state")["line"]["state"] == "waiting");
        let mut host = File::options().read(true).write(true).open(&path).unwrap();
        eventually(|| site.state("GET /state")["line"]["state"] == "connected");
        assert_eq!(ask(&mut host, b"\x1bS\x02\r\n", 2), b"\r\n");
    }
}
