use kitcomp_device::Model;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Fault, Faults};

use super::buses::{KINDS, Kind, Wires};
use super::{Driver, NOT_BURNED, SILENT, UNKNOWN};
use crate::edip::mock::{Mock, Traits};
use crate::edip::{SOURCE, moody};

#[test]
#[ignore = "needs gcc"]
fn a_burn_sends_the_files_writes_and_is_checked() {
    let driver = Driver::new();
    let mock = Mock::new(Traits::default(), &[], 0);
    let mut application = driver.program.start(Wires::new(Kind::I2c, mock.clone()));
    assert_eq!("scbc".chars().map(|letter| application.call(letter, 0, "")).collect::<Vec<_>>(), [0, 0, 0, 1]);
    let file = driver.project.image.to_eep();
    let blocks = &file[file.windows(3).position(|bytes| bytes == b"\x1bBA").unwrap()..];
    assert!(mock.state().log.concat().windows(blocks.len()).any(|bytes| bytes == blocks));
}

#[test]
#[ignore = "needs gcc"]
fn a_burn_gets_through_a_bad_line() {
    for (packet, seed) in [(32, 0), (32, 1), (16, 2)] {
        let driver = Driver::of(SOURCE, packet, None);
        for kind in KINDS {
            let mock = Mock::new(moody(), &[], seed);
            let mut application = driver.program.start(Wires::new(kind, mock.clone()));
            application.bus.faults = Faults::seeded(seed, 40, 15_000);
            assert_eq!(application.call('b', 0, ""), 0, "{kind:?}, seed {seed}");
            assert!(mock.state().eeprom.starts_with(&driver.project.image.used), "{kind:?}, seed {seed}");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_burn_that_was_cut_off_is_noticed_and_mended_after_a_reset() {
    let driver = Driver::new();
    let unit = EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup::default());
    let mut before = driver.program.start(Wires::new(Kind::Uart, unit));
    before.bus.faults = Faults::at(1000, Fault::Cut);
    assert_eq!(before.call('b', 0, ""), SILENT);
    let mut after = driver.program.start(Wires::new(Kind::Uart, Mock::new(Traits::default(), &[], 0)));
    std::mem::swap(&mut before.bus.unit, &mut after.bus.unit);
    assert_eq!("scbc".chars().map(|letter| after.call(letter, 0, "")).collect::<Vec<_>>(), [0, 0, 0, 1]);
    assert!(after.bus.unit.eeprom().bytes().starts_with(&driver.project.image.used));
}

#[test]
#[ignore = "needs gcc"]
fn a_burn_that_fails_or_cannot_be_checked_says_so() {
    let driver = Driver::new();
    let units = [
        (Traits { is_write_protected: true, ..Traits::default() }, [NOT_BURNED, 0]),
        (Traits { is_old: true, ..Traits::default() }, [UNKNOWN, UNKNOWN]),
    ];
    for (traits, results) in units {
        let mut application = driver.program.start(Wires::new(Kind::Spi, Mock::new(traits, &[], 0)));
        assert_eq!(['b', 'c'].map(|letter| application.call(letter, 0, "")), results);
    }
}
