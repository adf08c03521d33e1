//! No bytes panic a simulated unit. The first chooses the model.
#![no_main]

use kitcomp_device::{Family, Model};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, SerialUnit, TENTH, Unit};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let model = &Model::all()[usize::from(choice) % Model::all().len()];
    if model.family == Family::Edip {
        let mut unit = EdipUnit::new(Eeprom::blank(model), EdipSetup { bare: choice % 2 == 0, ..EdipSetup::default() });
        unit.receive(bytes);
        return unit.advance(TENTH * 100);
    }
    let mut unit = Unit::new(model, Eeprom::blank(model));
    for chunk in bytes.chunks(64) {
        unit.receive(chunk);
        unit.press(chunk[0]);
        unit.advance(TENTH * 7);
    }
    unit.screen();
});
