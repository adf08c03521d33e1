//! No packets panic a simulated eDIP, and after its timeout it can always be selected again.
#![no_main]

use kitcomp_device::Model;
use kitcomp_eeprom::edip::packet;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, SerialUnit, TENTH};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut unit = EdipUnit::new(Eeprom::blank(Model::EDIP240), EdipSetup::default());
    // A fuzzer seldom finds a right sum, so the first byte of a part says whether it is to be framed.
    for part in bytes.split(|&byte| byte == 0xFE) {
        match part {
            [kind @ (packet::DATA | packet::CONTROL), body @ ..] if body.len() <= packet::MAX_DATA => {
                unit.receive(&packet::frame(*kind, body));
            }
            [pause, noise @ ..] => {
                unit.advance(TENTH * u32::from(pause % 32));
                unit.receive(noise);
            }
            [] => {}
        }
    }
    unit.advance(TENTH * 26);
    unit.take_output();
    (0..=u8::MAX).for_each(|address| unit.receive(&packet::frame(packet::CONTROL, &[b'A', b'S', address])));
    assert_eq!(unit.take_output().first(), Some(&packet::ACK));
});
