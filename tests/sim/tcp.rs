//! `--line tcp:` and `--port tcp://`.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::time::Duration;

use crate::support::{GIVE_UP, Sandbox};

/// A host's firmware at the far end of a TCP line.
pub(super) struct Host(pub(super) TcpStream);

impl Host {
    pub(super) fn at(address: &str) -> Self {
        let stream = TcpStream::connect(address.strip_prefix("tcp://").unwrap()).unwrap();
        stream.set_read_timeout(Some(GIVE_UP)).unwrap();
        Self(stream)
    }

    /// Sends `bytes`, and reads an answer of `len`.
    pub(super) fn ask(&mut self, bytes: &[u8], len: usize) -> Vec<u8> {
        self.0.write_all(bytes).unwrap();
        let mut answer = vec![0; len];
        self.0.read_exact(&mut answer).unwrap();
        answer
    }

    fn is_closed_without_a_word(&mut self) -> bool {
        match self.0.read(&mut [0]) {
            Ok(len) => len == 0,
            Err(error) => error.kind() == std::io::ErrorKind::ConnectionReset,
        }
    }
}

#[test]
fn every_family_is_burned_or_drawn_on_over_tcp() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.write("oven.kmc", "eDIP240-7\nPowerOnMacro:\n#TC 0\n#ZL 9, 9, 'Oven'\n");
    for (model, command, source) in
        [("GE128-69", "upload", "demo.kmc"), ("eDIP240-7", "upload", "oven.kmc"), ("GE240-6", "send", "scale.kmc")]
    {
        let sim = sandbox.start(&format!("kitcomp sim --model {model} --line tcp:0"));
        let port = &sim.first_line;
        assert!(port.starts_with("tcp://127.0.0.1:"));
        sandbox.run(&format!("kitcomp {command} {source} --port {port}")).exits(0).prints(port);
        let same_port = port.replace("tcp://127.0.0.1", "socket://localhost");
        sandbox.run(&format!("kitcomp screenshot --port {same_port} -o got.png")).exits(0);
        sandbox.run(&format!("kitcomp preview {source} --expect got.png")).exits(0);
    }
}

#[test]
fn hosts_take_turns_and_the_unit_keeps_its_program() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#S \"missed\"\nMacro: 1\n#S \"one\"\n");
    let sim = sandbox.start("kitcomp sim a.kmc --line tcp:0 --log");
    sim.awaits("missed");
    let mut first = Host::at(&sim.first_line);
    assert_eq!(first.ask(b"\x1bMN\x01", 3), b"one");

    assert!(Host::at(&sim.first_line).is_closed_without_a_word());
    sandbox.run(&format!("kitcomp screenshot --port {}", sim.first_line)).exits(3).says("busy with another host");
    assert_eq!(first.ask(b"\x1bMN\x01", 3), b"one");
    drop(first);
    for _ in 0..5 {
        assert_eq!(Host::at(&sim.first_line).ask(b"\x1bMN\x01", 3), b"one");
    }

    let mut piped = Host::at(&sim.first_line);
    piped.ask(b"\x1bX\x01\x1bMN\x01", 0);
    piped.0.shutdown(Shutdown::Write).unwrap();
    assert_eq!(piped.ask(b"", 3), b"one");
}

#[test]
fn a_web_page_cannot_send_commands_to_the_line() {
    let sandbox = Sandbox::new();
    let sim = sandbox.start("kitcomp sim --line tcp:0 --capture raw.bin");
    let mut browser = Host::at(&sim.first_line);
    browser.ask(b"POST / HTTP/1.1\r\nOrigin: http://example\r\n\r\n\x1bYW\x01\x01", 0);
    assert!(browser.is_closed_without_a_word());
    assert_eq!(Host::at(&sim.first_line).ask(b"\x1bS\x01!", 1), b"!");
    assert_eq!(sandbox.read("raw.bin"), b"\x1bS\x01!");
}

/// The KIT240-7's buffer holds 22 bytes. This device server passes bytes on only when the host has paused.
#[test]
fn a_kit_behind_a_device_server_is_never_sent_more_than_its_buffer_holds() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", format!("Macro: 0\n{}", "#RI 0, 0, 9, 9\n".repeat(12)));
    let sim = sandbox.start("kitcomp sim --line tcp:0");
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let line = format!("kitcomp send a.kmc --port tcp://{}", server.local_addr().unwrap());
    std::thread::scope(|scope| {
        scope.spawn(|| sandbox.run(&line).exits(0));
        let (mut host, mut unit) = (server.accept().unwrap().0, Host::at(&sim.first_line).0);
        let (mut from_unit, mut to_host) = (unit.try_clone().unwrap(), host.try_clone().unwrap());
        scope.spawn(move || std::io::copy(&mut from_unit, &mut to_host));
        let (mut bursts, mut buffer) = (Vec::new(), [0; 4096]);
        while let Ok(len @ 1..) = host.read(&mut buffer) {
            bursts.push(buffer[..len].to_vec());
            unit.write_all(&buffer[..len]).unwrap();
            std::thread::sleep(Duration::from_millis(10));
        }
        unit.shutdown(Shutdown::Both).unwrap();
        let drawing: Vec<_> = bursts.iter().filter(|burst| burst.windows(3).any(|part| part == b"\x1bRI")).collect();
        assert!(!drawing.is_empty() && drawing.iter().all(|burst| burst.len() <= 22), "{drawing:?}");
    });
}

#[test]
fn a_wrong_address_is_explained() {
    let sandbox = Sandbox::new();
    let screenshot = |port: &str| sandbox.run(&format!("kitcomp screenshot --port {port}"));
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server.local_addr().unwrap();
    screenshot(&format!("rfc2217://{address}")).exits(2).says("raw mode").says(&format!("tcp://{address}"));
    for malformed in ["tcp://127.0.0.1", "tcp://127.0.0.1:0", "tcp://:80", "tcp:4001", "udp://127.0.0.1:1"] {
        screenshot(malformed).exits(2).says("tcp://HOST:NUMBER");
    }
    for malformed in ["tcp", "tcp:70000", "tcp://127.0.0.1:4001"] {
        sandbox.run(&format!("kitcomp sim --line {malformed}")).exits(2).says("tcp:NUMBER");
    }
    sandbox.run("kitcomp sim --line ./gone").exits(3).says("no such port").says("--line takes");
    sandbox.run(&format!("kitcomp sim --line tcp:{}", address.port())).exits(3).says("cannot listen");

    std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut telnet = server.accept().unwrap().0;
            // IAC DO COM-PORT-OPTION, from RFC 2217.
            telnet.write_all(&[255, 253, 44]).unwrap();
            let _ = telnet.read_to_end(&mut Vec::new());
        });
        screenshot(&format!("tcp://{address}")).exits(3).says("not in raw mode");
    });
}
