//! A host's firmware at the simulator's pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kitcomp_eeprom::edip::packet::{self, ACK, CONTROL, DATA};

use crate::support::{Background, Sandbox, eventually};

struct Host {
    sim: Background,
    port: File,
    received: Receiver<u8>,
}

impl Host {
    fn new(sandbox: &Sandbox, options: &str) -> Self {
        let sim = sandbox.start(&format!("kitcomp sim {options}"));
        let port = File::options().read(true).write(true).open(&sim.first_line).unwrap();
        let (mut reader, (sender, received)) = (port.try_clone().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut byte = [0];
            while reader.read_exact(&mut byte).is_ok() && sender.send(byte[0]).is_ok() {}
        });
        Self { sim, port, received }
    }

    /// Sends `bytes`, and reads an answer of `len`.
    fn ask(&mut self, bytes: &[u8], len: usize) -> Vec<u8> {
        self.port.write_all(bytes).unwrap();
        (0..len).map(|_| self.received.recv_timeout(Duration::from_secs(30)).unwrap()).collect()
    }

    fn steps(&mut self, line: &str) {
        writeln!(self.sim.child.stdin.as_mut().unwrap(), "{line}").unwrap();
    }
}

#[test]
fn a_host_that_polls_sees_a_key_go_down_and_up() {
    let mut host = Host::new(&Sandbox::new(), "--steps");
    assert_eq!(host.ask(b"\x1bTA\x02\x1bTW", 1), [0]);
    host.steps(&["touch:13"; 20].join(","));
    for code in [13, 0, 13] {
        eventually(|| host.ask(b"\x1bTW", 1) == [code]);
    }
}

#[test]
fn a_named_macro_leaves_a_half_received_command_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "HELLO = 9\nMacro: HELLO\n#S \"m\"\n");
    sandbox.run("kitcomp build a.kmc").exits(0);
    let mut host = Host::new(&sandbox, "--eeprom a.eep --steps --names a.kmc");
    assert_eq!(host.ask(b"\x1bS\x01!\x1bS\x02a", 1), b"!");
    host.steps("nonsense\n\nmacro:hello");
    assert_eq!([host.ask(b"", 1), host.ask(b"b", 2)].concat(), b"mab");
}

/// Steps that waited would meet the next key, 9, and run the port macro of each level.
#[test]
fn steps_do_not_wait_for_a_macro_to_end() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        "Macro: 0\n#TH 2,2,8,2,''\nMacro: 1\n#X 25\n#TH 2,2,9,2,''\n#S 'd'\nTouchMacro: 8\n#S '8'\n\
         TouchMacro: 9\n#S '9'\nPortMacro: 254\n#S 'A'\nPortMacro: 253\n#S 'B'\n",
    );
    sandbox.run("kitcomp build a.kmc").exits(0);
    let mut host = Host::new(&sandbox, "--eeprom a.eep --steps");
    host.steps("macro:1,port:254,port:253,touch:2");
    assert_eq!(host.ask(b"", 3), b"d8B");
}

#[test]
fn an_ic6963_heeds_its_own_address() {
    let mut host = Host::new(&Sandbox::new(), "--model GE240-6 --address 2");
    assert_eq!(host.ask(b"KD\x02X\0KS\0X\0KS\x02?", 3), [240, 64, b'H']);
}

#[test]
fn a_bare_edip_is_shown_logged_and_worked_by_steps() {
    let mut host = Host::new(&Sandbox::new(), "--model eDIP240-7 --bare --steps --show --log");
    assert_eq!(host.ask(b"#AM0,0,59,19,1,0,30,UCMode|Bake|Grill\r#YW1,0,#SB1,33,", 1), b"!");
    host.sim.awaits("#YW 1, 0");
    host.sim.awaits("outputs %01111110");
    host.steps("key:1,item:2");
    assert_eq!(host.ask(b"", 8), b"\x1bA\x01\x01\x1bN\x01\x1f");
}

#[test]
fn an_edip_has_the_address_and_firmware_that_it_is_given() {
    let mut host = Host::new(&Sandbox::new(), "--model eDIP240-7 --address 5 --firmware 1.4");
    let requests = [(DATA, &b"#SB1,0,"[..]), (CONTROL, b"AS\x05"), (DATA, b"#SV"), (CONTROL, b"S")];
    let expected = [&[ACK; 3][..], &packet::frame(DATA, b"\x1bV\x1cEA eDIP240-7 V1.4 Rev.B TP+\0")].concat();
    assert_eq!(host.ask(&requests.map(|(kind, body)| packet::frame(kind, body)).concat(), expected.len()), expected);
}

#[test]
fn steps_use_the_templates_of_the_source_that_the_unit_holds() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Template: TELL, CODE = 1\n#S CODE\nMacro: 0\n#DL\n");
    let mut host = Host::new(&sandbox, "a.kmc --steps");
    assert_eq!(host.ask(b"\x1bS\x01!", 1), b"!");
    host.steps("use:tell/65,use:tell");
    assert_eq!(host.ask(b"", 2), [65, 1]);
}
