use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_device::Model;
use kitcomp_device::edip::Version;
use kitcomp_eeprom::Image;
use kitcomp_serial::{Burned, Flow, Link, LinkSettings, Transport, UnitError, burn_edip};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Fault, Faults, Journal, SerialUnit};

use miette::Diagnostic;

use super::{connect, holds, image, link};
use crate::support::repository;

fn oven() -> Image {
    Image::read(&std::fs::read(repository("tests/fixtures/edip/oven.EEP")).unwrap()).unwrap()
}

fn port(setup: EdipSetup) -> SimPort {
    connect(EdipUnit::new(Eeprom::blank(Model::EDIP240), setup))
}

fn unit(bare: bool) -> EdipUnit {
    EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup { bare, ..EdipSetup::default() })
}

fn burn_with(port: &mut SimPort, image: &Image, settings: LinkSettings) -> Result<Burned, UnitError> {
    burn_edip(&mut Link::new(port, Model::EDIP240, settings), image, &mut |_| ())
}

fn burn(port: &mut SimPort, image: &Image) -> Result<Burned, UnitError> {
    burn_edip(&mut link(port), image, &mut |_| ())
}

#[test]
fn packets_and_the_bare_stream_are_told_apart_and_add_under_a_tenth() {
    for (bare, handshake, image) in
        [(false, true, image("eDIP240-7")), (false, false, oven()), (true, true, oven()), (true, false, oven())]
    {
        let mut port = port(EdipSetup { bare, ..EdipSetup::default() });
        port.line.handshake = handshake;
        assert_eq!((burn(&mut port, &image), port.line.overruns), (Ok(Burned::ChecksumMatches), 0));
        assert!(holds(&port, &image));
        assert!(port.line.faults.carried() * 100 <= 110 * image.to_eep().len(), "{}", port.line.faults.carried());
    }
}

#[test]
fn old_firmware_is_never_called_verified() {
    for (minor, bare) in (0..=3).flat_map(|minor| [(minor, false), (minor, true)]) {
        let mut port = connect(unit(bare).with_firmware(Version::new(1, minor)));
        assert_eq!(burn(&mut port, &oven()), Ok(Burned::SentUnchecked { repeats: 0 }), "1.{minor}");
        assert!(holds(&port, &oven()));
    }
}

#[test]
fn no_flipped_bit_in_the_greeting_makes_new_firmware_pass_for_old() {
    for offset in 15..85 {
        let mut port = connect(unit(true));
        port.line.faults = Faults::at(offset, Fault::Flip(4));
        assert_eq!(burn(&mut port, &image("eDIP240-7")), Ok(Burned::ChecksumMatches), "at {offset}");
    }
}

#[test]
fn a_unit_with_an_address_is_selected_again_after_its_restart() {
    for image in [
        oven(),
        image("eDIP240-7\nPowerOnMacro:\n#KA 9"),
        image("eDIP240-7\nPowerOnMacro:\n#MN 1\nMacro: 1\n#MN 2\nMacro: 2\n#KA 9"),
        image("eDIP240-7\nPowerOnMacro:\n#X 40"),
    ] {
        for pins in [0, 5, 7] {
            let mut port = connect(unit(false).with_address(pins));
            assert_eq!(burn_with(&mut port, &image, addressing(pins)), Ok(Burned::ChecksumMatches));
            assert!(holds(&port, &image));
        }
    }
}

fn addressing(address: u8) -> LinkSettings {
    LinkSettings { flow: Flow::None, address: Some(address), scan_baud: false }
}

#[test]
fn a_unit_that_loses_the_address_of_its_old_program_is_found_at_0() {
    let mut port = connect(unit(false).with_address(0));
    burn_with(&mut port, &image("eDIP240-7\nPowerOnMacro:\n#KA 9"), addressing(0)).unwrap();
    assert_eq!(burn_with(&mut port, &oven(), addressing(9)), Ok(Burned::ChecksumMatches));
}

/// Two units on one line. Its EEPROM and journal are those of the neighbour, which is not meant.
struct SharedLine {
    meant: EdipUnit,
    neighbour: EdipUnit,
}

impl SerialUnit for SharedLine {
    fn model(&self) -> &'static Model {
        Model::EDIP240
    }

    fn receive(&mut self, bytes: &[u8]) {
        self.meant.receive(bytes);
        self.neighbour.receive(bytes);
    }

    fn advance(&mut self, time: Duration) {
        self.meant.advance(time);
        self.neighbour.advance(time);
    }

    fn take_output(&mut self) -> Vec<u8> {
        [self.meant.take_output(), self.neighbour.take_output()].concat()
    }

    fn room(&self) -> usize {
        self.meant.room()
    }

    fn eeprom(&self) -> &Eeprom {
        self.neighbour.eeprom()
    }

    fn journal(&mut self) -> &mut Journal {
        self.neighbour.journal()
    }
}

#[test]
fn a_neighbour_with_address_7_is_never_burned() {
    let line = || connect(SharedLine { meant: unit(false).with_address(3), neighbour: unit(false).with_address(7) });
    let mut port = line();
    assert_eq!(burn_with(&mut port, &oven(), addressing(3)), Ok(Burned::ChecksumMatches));
    assert_eq!(port.line.unit.eeprom(), &Eeprom::blank(Model::EDIP240));

    let mut port = line();
    let error = burn_with(&mut port, &oven(), addressing(4)).unwrap_err();
    assert!(matches!(&error, UnitError::WrongUnit(reason) if reason.contains("does not have address 4")), "{error}");
    assert_eq!(port.line.unit.eeprom(), &Eeprom::blank(Model::EDIP240));
}

#[test]
fn the_unit_is_left_freshly_restarted_with_its_timed_macros_running() {
    let blinking = image("eDIP240-7\nPowerOnMacro:\n#MA 1, 2, 5\nMacro: 1\n#DS\nMacro: 2\n#DL");
    for (bare, minor) in [(false, 6), (true, 6), (false, 2), (true, 3)] {
        let mut port = connect(unit(bare).with_firmware(Version::new(1, minor)));
        burn(&mut port, &blinking).unwrap();
        let panel = port.line.unit.panel().unwrap();
        assert!(panel.is_freshly_restarted() && panel.has_timed_macros(), "bare: {bare}, firmware 1.{minor}");
    }
}

#[test]
fn a_unit_is_found_at_any_baud_rate() {
    let settings = LinkSettings { flow: Flow::None, address: None, scan_baud: true };
    for (rate, bare) in [(57600, true), (9600, false), (1200, false), (1200, true)] {
        let mut port = connect(unit(bare));
        port.line.unit_baud = rate;
        assert_eq!((burn_with(&mut port, &oven(), settings), port.baud()), (Ok(Burned::ChecksumMatches), rate));
    }
}

#[test]
fn advice_names_the_edips_own_pins() {
    let advice = |mut port: SimPort, image: &Image| burn(&mut port, image).unwrap_err().help().unwrap().to_string();
    let silent = advice(connect(unit(false).with_address(5)), &oven());
    assert!(["pin 10", "115200", "pin 13"].iter().all(|part| silent.contains(part)), "{silent}");
    assert!(!silent.contains("9600") && !silent.contains("--flow"), "{silent}");

    let mut protected = Eeprom::blank(Model::EDIP240);
    protected.write_protected = true;
    assert!(advice(connect(EdipUnit::new(protected, EdipSetup::default())), &oven()).contains("pin 19"));

    let stuck = image("eDIP240-7\nPowerOnMacro:\n#X 255\n#X 255\n#X 255");
    for bare in [false, true] {
        assert!(advice(connect(unit(bare)), &stuck).contains("pin 13"));
    }
}

#[test]
fn an_image_that_is_too_large_is_not_sent() {
    let large = image(&format!("eDIP240-7\nEepromSize: 65536\nMacro: 0\n{}", "#RL 0, 0, 1, 1\n".repeat(4500)));
    let mut port = port(EdipSetup::default());
    assert!(matches!(burn(&mut port, &large), Err(UnitError::WrongUnit(reason)) if reason.contains("32 kB")));
    assert_eq!(port.line.unit.eeprom(), &Eeprom::blank(Model::EDIP240));
}

#[test]
fn a_protected_or_worn_eeprom_fails_the_crc_check() {
    let (mut protected, mut worn) = (Eeprom::blank(Model::EDIP240), Eeprom::blank(Model::EDIP240));
    (protected.write_protected, worn.stuck_at) = (true, Some(0x100));
    let [protected, worn] =
        [protected, worn].map(|eeprom| burn(&mut connect(EdipUnit::new(eeprom, EdipSetup::default())), &oven()));
    assert!(matches!(protected, Err(UnitError::WriteProtected { .. })));
    assert!(matches!(worn, Err(UnitError::WrongChecksum { expected: 0x3537, .. })));
}

/// The traffic up to the acknowledgement of the file's first packet.
fn traffic_to_first_packet(setup: EdipSetup) -> usize {
    let is_reached = |&offset: &usize| {
        let (mut port, mut reached) = (port(setup), false);
        port.line.faults = Faults::at(offset, Fault::Cut);
        burn_edip(&mut link(&mut port), &oven(), &mut |_| reached = true).unwrap_err();
        reached
    };
    (0..300).collect::<Vec<_>>().partition_point(|offset| !is_reached(offset))
}

/// Each packet is 67 bytes and its acknowledgement. Where no CRC can tell, the repeat is reason enough.
#[test]
fn a_lost_acknowledgement_repeats_a_packet_and_the_burn_goes_again() {
    for (old_firmware, verdict) in [(false, Burned::ChecksumMatches), (true, Burned::SentUnchecked { repeats: 0 })] {
        let setup = EdipSetup { old_firmware, ..EdipSetup::default() };
        let (image, mut port) = (oven(), port(setup));
        port.line.faults = Faults::at(traffic_to_first_packet(setup) + 62 * 68 - 1, Fault::Drop);
        assert_eq!(burn(&mut port, &image), Ok(verdict));
        assert!(holds(&port, &image) && port.line.faults.carried() > 2 * image.to_eep().len());
    }
}

#[test]
fn refusals_and_lost_bytes_end_in_the_right_image_or_an_error() {
    let image = oven();
    let successes = (0..40).filter(|&seed| {
        let mut port = port(EdipSetup { bare: seed % 4 == 0, refusal_seed: Some(seed), ..EdipSetup::default() });
        port.line.faults = Faults::seeded(seed, 5, 5000);
        let succeeded = burn(&mut port, &image).is_ok();
        assert!(!succeeded || holds(&port, &image), "seed {seed}");
        succeeded
    });
    assert!(successes.count() >= 36);
}

#[test]
fn after_a_cut_the_next_burn_repairs_it() {
    let image = oven();
    for (offset, bare) in (50..4200).step_by(397).flat_map(|offset| [(offset, false), (offset, true)]) {
        let mut port = port(EdipSetup { bare, ..EdipSetup::default() });
        port.line.faults = Faults::at(offset, Fault::Cut);
        // A bare unit acknowledges nothing, so there a cut shows only at the end.
        let error = burn(&mut port, &image).unwrap_err();
        assert!(matches!(error, UnitError::Lost(_) | UnitError::SilentAfterRestart { .. }), "cut at {offset}: {error}");
        port.line.faults = Faults::default();
        assert!(burn(&mut port, &image).is_ok() && holds(&port, &image), "cut at {offset}");
    }
}
