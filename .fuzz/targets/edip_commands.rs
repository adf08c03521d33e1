//! No commands, binary or ASCII, from the host or in a macro, and no finger panic a simulated eDIP.
#![no_main]

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};
use kitcomp_sim::{Step, TENTH, power_on_tracing};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The parts are three macros, and then what the host sends between touches.
    let mut parts = bytes.split(|&byte| byte == 0xFE);
    let macros = [MacroKind::Normal, MacroKind::Touch, MacroKind::Menu].into_iter().zip(&mut parts);
    let button = [true, false].map(|dark| (Slot::Picture(1), Content::Picture(Bitmap::from_fn(9, 9, |_, _| dark))));
    let items = macros.map(|(kind, part)| (Slot::Macro(kind, 1), Content::Macro(part.to_vec()))).chain(button);
    let items = items.map(|(slot, content)| Item { slot, content }).collect();
    let Ok(image) = Image::build(Program { items, ..Program::empty(Model::EDIP240) }, None) else { return };
    let mut unit = power_on_tracing(&image);
    unit.call(MacroKind::Normal, 1);
    for part in parts.take(8) {
        let Some((&[x, y], commands)) = part.split_first_chunk() else { continue };
        unit.receive(commands);
        if let Some(key) = unit.keys().last() {
            unit.finger_down(key.at.0, key.at.1);
        }
        unit.finger_move(x.into(), y.into());
        unit.screen();
        unit.finger_up();
        unit.advance(TENTH * 3);
        if unit.menu().is_some_and(|menu| menu.by_touch) {
            let _ = Step::Item(x % 4).moves(&*unit);
        }
    }
});
