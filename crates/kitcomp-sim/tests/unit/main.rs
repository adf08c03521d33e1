//! The datasheets' examples, in their own bytes. What each must do is worked out from its description.

mod control;
mod drawing;
mod input;
mod panel;
mod text;

use kitcomp_bitmap::{Bitmap, Builtin};
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};
use kitcomp_sim::{Eeprom, SerialUnit, Unit};

/// Bytes as the datasheets print them.
fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// A unit with an empty EEPROM that has been sent `bytes`.
fn unit(model: &str, bytes: &[u8]) -> Unit {
    let model = Model::find(model).unwrap();
    let mut unit = Unit::new(model, Eeprom::blank(model));
    unit.receive(bytes);
    unit
}

fn kit(bytes: &str) -> Unit {
    unit("KIT240-7", &hex(bytes))
}

fn burned(items: Vec<Item>) -> Unit {
    let image = Image::build(Program { items, ..Program::empty(Model::DEFAULT) }, None).unwrap();
    Unit::new(Model::DEFAULT, Eeprom::holding(Model::DEFAULT, image.to_bin()))
}

fn stored(kind: MacroKind, number: u8, bytes: &[u8]) -> Item {
    Item { slot: Slot::Macro(kind, number), content: Content::Macro(bytes.to_vec()) }
}

/// A macro that sends its own number.
fn telling(kind: MacroKind, number: u8) -> Item {
    stored(kind, number, &[0x1B, b'S', 1, number])
}

fn reply(unit: &mut Unit, bytes: &str) -> Vec<u8> {
    unit.receive(&hex(bytes));
    unit.take_output()
}

/// Every pixel of the screen must be as `is_dark` says.
#[track_caller]
fn assert_screen(unit: &Unit, is_dark: impl Fn(usize, usize) -> bool) {
    let screen = unit.screen();
    assert_eq!(screen, Bitmap::from_fn(screen.width(), screen.height(), is_dark));
}

fn within([left, top, right, bottom]: [usize; 4]) -> impl Fn(usize, usize) -> bool + Copy {
    move |x, y| (left..=right).contains(&x) && (top..=bottom).contains(&y)
}

fn dark_in(screen: &Bitmap, area: [usize; 4]) -> usize {
    Bitmap::from_fn(screen.width(), screen.height(), |x, y| within(area)(x, y) && screen.get(x, y))
        .pixels()
        .iter()
        .filter(|&&dark| dark)
        .count()
}

/// Texts in the 6x8 font, each from its top left corner.
fn lettering(texts: &[(usize, usize, &str)]) -> Bitmap {
    let mut sheet = Bitmap::new(256, 256);
    for &(left, top, text) in texts {
        for (index, code) in text.bytes().enumerate() {
            sheet.stamp(Builtin::Standard6x8.font().glyph(code).unwrap(), left + 6 * index, top);
        }
    }
    sheet
}
