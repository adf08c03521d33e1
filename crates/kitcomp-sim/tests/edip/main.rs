//! The eDIP240-7 against its datasheet. Most commands are written in the ASCII form of page 17.

mod drawing;
mod figures;
mod hostile;
mod macros;
mod menus;
mod packets;
mod text;
mod touch;

use kitcomp_bitmap::{Bitmap, EdipFont};
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::{Content, Image, Item, Program, Slot};
use kitcomp_sim::{Eeprom, Panel, Step, TENTH, power_on, power_on_with};

type Edip = Box<dyn Panel>;

/// A new unit without its cursor, that has been sent `commands`.
fn edip(commands: &str) -> Edip {
    let mut unit = power_on(Model::EDIP240, Eeprom::blank(Model::EDIP240));
    send(&mut unit, "#TC0,");
    unit.receive(commands.as_bytes());
    unit
}

fn image(items: Vec<Item>) -> Image {
    Image::build(Program { items, ..Program::empty(Model::EDIP240) }, None).unwrap()
}

fn burned(items: Vec<Item>) -> Edip {
    power_on_with(&image(items))
}

fn stored(kind: MacroKind, number: u8, commands: &str) -> Item {
    Item { slot: Slot::Macro(kind, number), content: Content::Macro(commands.into()) }
}

/// A macro that sends its own number.
fn telling(kind: MacroKind, number: u8) -> Item {
    stored(kind, number, &format!("#SB1,{number},"))
}

fn picture(number: u8, rows: &[&str]) -> Item {
    Item { slot: Slot::Picture(number), content: Content::Picture(art(rows)) }
}

fn art(rows: &[&str]) -> Bitmap {
    Bitmap::from_fn(rows[0].len(), rows.len(), |x, y| rows[y].as_bytes()[x] == b'#')
}

/// Gives all that the unit has sent by then, here and in [`steps`].
fn send(unit: &mut Edip, commands: &str) -> Vec<u8> {
    unit.receive(commands.as_bytes());
    unit.take_output()
}

fn steps(unit: &mut Edip, steps: &str) -> Vec<u8> {
    steps.split(',').for_each(|step| step.parse::<Step>().unwrap().perform(&mut **unit).unwrap());
    unit.take_output()
}

/// Moves on to the other half of the flashing period, at its power-on pace.
fn flash(unit: &mut Edip) {
    unit.advance(TENTH * 6);
}

/// Every pixel of the screen must be as `is_dark` says.
#[track_caller]
fn assert_screen(unit: &Edip, is_dark: impl Fn(usize, usize) -> bool) {
    assert_eq!(unit.screen(), Bitmap::from_fn(240, 128, is_dark));
}

/// The screen must hold these rows at a place, and nothing else.
#[track_caller]
fn assert_art(unit: &Edip, left: usize, top: usize, rows: &[&str]) {
    let art = art(rows);
    assert_screen(unit, |x, y| x >= left && y >= top && art.get(x - left, y - top));
}

#[track_caller]
fn assert_notice(unit: &mut Edip, text: &str) {
    let notices = unit.journal().take_notices();
    assert!(notices.iter().any(|notice| notice.contains(text)), "no {text:?} in {notices:?}");
}

fn within([left, top, right, bottom]: [usize; 4]) -> impl Fn(usize, usize) -> bool + Copy {
    move |x, y| (left..=right).contains(&x) && (top..=bottom).contains(&y)
}

/// Texts in a factory font, each from its top left corner.
fn lettering(font: u8, texts: &[(usize, usize, &str)]) -> Bitmap {
    let (font, mut sheet) = (EdipFont::numbered(font).unwrap().font(), Bitmap::new(240, 128));
    for &(mut left, top, text) in texts {
        for glyph in text.bytes().map(|code| font.glyph(code).unwrap()) {
            sheet.stamp(glyph, left, top);
            left += glyph.width();
        }
    }
    sheet
}
