//! No bytes or touches panic a simulated unit. The first byte chooses the model.
#![no_main]

use kitcomp_device::Model;
use kitcomp_sim::{Eeprom, TENTH, power_on};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let model = &Model::all()[usize::from(choice) % Model::all().len()];
    let mut unit = power_on(model, Eeprom::blank(model));
    for chunk in bytes.chunks(64) {
        unit.receive(chunk);
        unit.finger_down(chunk[0].into(), (chunk[chunk.len() - 1] / 2).into());
        unit.advance(TENTH * 7);
    }
    unit.screen();
    unit.keys();
});
