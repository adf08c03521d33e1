use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_bitmap::Bitmap;
use kitcomp_device::Model;
use kitcomp_device::edip::Version;
use kitcomp_eeprom::edip::packet;
use kitcomp_serial::{Link, LinkSettings, Script, Transport, UnitError, hard_copy, send};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Fault, Faults, Unit};

use super::{connect, image, link, model};

/// A unit that shows a filled square, and no cursor.
fn edip(bare: bool, minor: u8) -> SimPort {
    let eeprom = Eeprom::holding(Model::EDIP240, image("eDIP240-7\nPowerOnMacro:\n#TC 0\n#RS 5, 6, 28, 29").to_bin());
    connect(EdipUnit::new(eeprom, EdipSetup { bare, ..EdipSetup::default() }).with_firmware(Version::new(1, minor)))
}

fn square(width: usize, height: usize) -> Bitmap {
    Bitmap::from_fn(width, height, |x, y| (5..=28).contains(&x) && (6..=29).contains(&y))
}

fn shows_square(port: &mut SimPort) -> bool {
    hard_copy(&mut link(port)).unwrap().0 == square(240, 128)
}

#[test]
fn an_edip_sends_its_screen_in_packets_or_bare_on_any_firmware() {
    for (bare, minor) in [(false, 6), (true, 6), (false, 0), (true, 2)] {
        assert!(shows_square(&mut edip(bare, minor)), "bare: {bare}, firmware 1.{minor}");
    }
}

#[test]
fn what_an_earlier_host_left_in_an_edip_does_not_spoil_a_screenshot() {
    let mut port = edip(false, 6);
    // A hard copy of the inverted screen that nobody fetched, and output in packets of five bytes.
    port.line.unit.receive(&packet::frame(packet::DATA, b"\x1bDI\x1bUH\0\0\xef\x7f\x1bDI"));
    port.line.unit.receive(&packet::frame(packet::CONTROL, b"D\x05\xc8"));
    port.line.unit.take_output();
    assert!(shows_square(&mut port));
}

/// Each fetch takes 72 bytes, so this strikes every byte of one.
#[test]
fn no_lost_or_damaged_byte_in_a_packet_spoils_a_screenshot() {
    for (offset, fault) in (1000..1072).flat_map(|offset| [(offset, Fault::Drop), (offset, Fault::Flip(4))]) {
        let mut port = edip(false, 6);
        port.line.faults = Faults::at(offset, fault);
        assert!(shows_square(&mut port), "{fault:?} at {offset}");
    }
}

/// The pause would fill the buffer with what follows it.
#[test]
fn a_macro_sent_to_an_edip_arrives_whole() {
    let solid = ["255"; 3 * 24].join(",");
    let source =
        format!("eDIP240-7\nMacro: 0\n#DL\n#X 30\n{}#SB 'answer'\n#UL 5,6,24,24,{solid}", "#RI 0,0,99,99\n".repeat(30));
    for bare in [false, true] {
        let mut port = edip(bare, 6);
        send(&mut link(&mut port), &Script::new(&image(&source).program, 0).unwrap()).unwrap();
        port.line.unit.advance(Duration::from_secs(3));
        assert!(shows_square(&mut port) && port.line.overruns == 0, "bare: {bare}");
    }
}

#[test]
fn an_ic6963_is_copied_in_the_size_that_it_was_given() {
    let chip = model("GE240-7");
    // A width of 0 is 256; 72 is the letter that ends the answer about the size.
    for (width, height) in [(100, 50), (256, 64), (72, 72), (240, 64), (64, 30)] {
        let mut port = connect(Unit::new(chip, Eeprom::blank(chip)));
        port.line.unit.receive(&[b'!', width as u8, height as u8, 0, 0, b'S', 5, 6, 28, 29]);
        assert!(hard_copy(&mut link(&mut port)).unwrap().0 == square(width, height), "{width}x{height}");
    }
}

#[test]
fn a_deselected_ic6963_is_found_by_its_address() {
    let chip = model("GE240-7");
    let mut port = connect(Unit::new(chip, Eeprom::blank(chip)).with_address(2));
    port.line.unit.receive(b"KS\x02S\x05\x06\x1c\x1dKD\x02");
    let settings = LinkSettings { address: Some(2), ..LinkSettings::default() };
    assert!(hard_copy(&mut Link::new(&mut port, chip, settings)).unwrap().0 == square(240, 128));
}

/// The key's code is 1, as an IC6963's answer might be.
#[test]
fn a_keys_code_ahead_of_a_hard_copy_is_skipped() {
    let keyed = image("Macro: 0\n#RS 5, 6, 28, 29\n#TI 0\n#TH 60, 60, 1, 0, ''");
    for presses_after in 0..3 {
        let port = connect(Unit::new(Model::DEFAULT, Eeprom::holding(Model::DEFAULT, keyed.to_bin())));
        let mut port = Fingered { port, presses_after };
        let (copy, _) = hard_copy(&mut Link::new(&mut port, Model::DEFAULT, LinkSettings::default())).unwrap();
        assert!(copy == square(240, 128), "{presses_after}");
    }
}

/// Taps the bottom right key just before one of the sends.
struct Fingered {
    port: SimPort,
    presses_after: i32,
}

impl Transport for Fingered {
    fn send(&mut self, bytes: &[u8], patience: Duration) -> Result<(), UnitError> {
        if let Some(panel) = self.port.line.unit.panel().filter(|_| self.presses_after == 0) {
            panel.finger_down(239, 127);
            panel.finger_up();
        }
        self.presses_after -= 1;
        self.port.send(bytes, patience)
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, UnitError> {
        self.port.receive(timeout)
    }

    fn has_unsent(&mut self) -> bool {
        self.port.has_unsent()
    }

    fn discard_unsent(&mut self) {
        self.port.discard_unsent();
    }

    fn is_held_off(&mut self) -> bool {
        self.port.is_held_off()
    }

    fn baud(&self) -> u32 {
        self.port.baud()
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), UnitError> {
        self.port.set_baud(baud)
    }

    fn elapsed(&self) -> Duration {
        self.port.elapsed()
    }
}
