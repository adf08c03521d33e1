//! What to write when a source moves to a family that does a job in another way.
//!
//! Commands with the same [`Op`] are counterparts anyway. They need a rule only where their values differ.

use super::edip::{labels, menus, touch};
use crate::Align::{Centre, End, Start};
use crate::Direction::{Down, Left, Right, Up};
use crate::Family::{Edip as EDIP, Ic6963 as IC, Kit as KIT};
use crate::MacroKind::{Menu, Normal};
use crate::Op::Edip;
use crate::TextFlow::{Across, Turned};
use crate::edip::KeyKind::{Momentary, Switch};
use crate::edip::{EdipOp, Face, Setting, TerminalOp, TouchOp, Writing};
use crate::{Area, Family, Op};

pub(crate) struct PortingRule {
    /// The families that the source moves to.
    pub(crate) families: &'static [Family],
    /// The commands of other families that this rule is about.
    pub(crate) foreign: &'static [Op],
    /// The commands that together do their job here; none if no command does.
    pub(crate) own: &'static [Op],
    /// What else the user must know, as a clause that can follow a semicolon.
    pub(crate) advice: &'static str,
}

const fn to(families: &'static [Family], foreign: &'static [Op], own: &'static [Op], advice: &'static str) -> PortingRule {
    PortingRule { families, foreign, own, advice }
}

const KEY: Op = touch(TouchOp::Key(Momentary, Face::Framed));
const GRID_KEY: Op = Op::TouchKey { rotated: false };
const MENU: Op = Op::Menu { rotated: false };
const FRAME: Op = Op::Area(Area::Frame { rounded: false });
const BARS: [Op; 4] = [Op::DefineBar(Right), Op::DefineBar(Left), Op::DefineBar(Up), Op::DefineBar(Down)];

/// The first rule whose own commands a model has counts.
pub(crate) static RULES: &[PortingRule] = &[
    to(&[EDIP], &[Op::Font], &[Op::FontOnly, Op::ZoomOnly], "labels and menus have font commands of their own"),
    to(&[EDIP], &[Op::TextMode, Op::TextModeTowards(Right)], &[Edip(EdipOp::TextMode)], "texts have no pattern"),
    to(&[EDIP], &[Op::DirectedText, Op::Character], &[Op::Text(Across(Start))], ""),
    to(&[EDIP], &[Op::Text(Turned(Start))], &[Op::TextAngle, Op::Text(Across(Start))], "a turned text reads upwards"),
    to(&[EDIP], &[Op::Text(Turned(Centre))], &[Op::TextAngle, Op::Text(Across(Centre))], "a turned text reads upwards"),
    to(&[EDIP], &[Op::Text(Turned(End))], &[Op::TextAngle, Op::Text(Across(End))], "a turned text reads upwards"),
    to(&[EDIP], &[Op::TerminalFont], &[], "the terminal always has font 0, so remove the line"),
    to(&[EDIP], &[Op::DefineCharacter], &[], "put the character in a stored font, or draw it as a picture"),
    to(&[EDIP], &[Op::Area(Area::Frame { rounded: true })], &[Edip(EdipOp::Frame { filled: false })], "frame 7 has round corners"),
    to(&[EDIP], &[Op::Area(Area::Box { rounded: true })], &[Edip(EdipOp::Frame { filled: true })], "frame 7 has round corners"),
    to(&[EDIP], &BARS, &[], "put a `type` of 0 before the pattern"),
    to(&[EDIP], &[Op::FlashArea, Op::FlashInverse], &[Edip(EdipOp::FlashInverted)], ""),
    to(&[EDIP], &[Op::FlashPattern], &[Edip(EdipOp::FlashPatterned)], ""),
    to(&[EDIP], &[GRID_KEY], &[KEY], "the corners are pixels, not fields, and the text starts with C to centre the label"),
    to(&[EDIP], &[Op::TouchKey { rotated: true }], &[labels(Setting::Angle), KEY], "the corners are pixels, not fields, and the text starts with C to centre the label"),
    to(&[EDIP], &[Op::NumberTouchFields], &[touch(TouchOp::FreeArea)], "it sends the position of a touch, as there are no fields"),
    to(&[EDIP], &[Op::ClearTouchFields], &[touch(TouchOp::RemoveByCode)], "code 0 removes all keys"),
    to(&[EDIP], &[Op::KeyReporting], &[touch(TouchOp::Enable)], ""),
    to(&[EDIP], &[Op::Menu { rotated: true }], &[menus(Setting::Angle), MENU], "a turned menu reads upwards"),
    to(&[EDIP], &[Op::Select(true), Op::Select(false)], &[], "the host selects a unit with a packet, so remove the line"),
    to(&[EDIP], &[Op::ReadPort, Op::PortMacros, Op::InvertInputs, Op::PortDirection], &[], "the unit has no inputs, so the host must read them"),

    to(&[KIT, IC], &[Op::FontOnly, Op::ZoomOnly], &[Op::Font], "it sets the font and the zoom together"),
    to(&[KIT], &[labels(Setting::Font), labels(Setting::Zoom), menus(Setting::Font), menus(Setting::Zoom)], &[Op::Font], "labels and menus use the font of texts"),
    to(&[KIT], &[Edip(EdipOp::TextMode), Op::TextModeTowards(Right)], &[Op::TextMode], "pattern 1 is black"),
    to(&[KIT], &[Op::DirectedText, Op::Character], &[Op::Text(Across(Start))], ""),
    to(&[KIT], &[Op::TextAngle], &[Op::Text(Turned(Start))], "it writes one turned text, which reads downwards"),
    to(&[KIT], &[labels(Setting::Angle)], &[Op::TouchKey { rotated: true }], "it defines one key with a turned label"),
    to(&[KIT], &[menus(Setting::Angle)], &[Op::Menu { rotated: true }], "it opens one turned menu"),
    to(&[KIT, IC], &[Edip(EdipOp::Lettering(Writing::Text, Setting::Spacing)), labels(Setting::Spacing), menus(Setting::Spacing)], &[], "the space between lines is fixed, so remove the line"),
    to(&[KIT], &[Edip(EdipOp::Terminal(TerminalOp::Write))], &[], "write to the terminal with `Bytes: \"text\"`"),
    to(&[KIT, IC], &[Edip(EdipOp::Frame { filled: false })], &[FRAME], "frames have no styles"),
    to(&[KIT, IC], &[Edip(EdipOp::Frame { filled: true })], &[Op::Area(Area::Box { rounded: false })], "pattern 0 is white"),
    to(&[KIT, IC], &BARS, &[], "leave out the `type`"),
    to(&[KIT, IC], &[Edip(EdipOp::RedrawBar)], &[Op::SetBar], ""),
    to(&[KIT, IC], &[Edip(EdipOp::ClipboardAsPicture)], &[Op::PasteAt], ""),
    to(&[KIT, IC], &[Edip(EdipOp::FlashInverted), Edip(EdipOp::TextFlash), Edip(EdipOp::PictureFlash)], &[Op::FlashArea], "only one area can flash"),
    to(&[KIT, IC], &[Edip(EdipOp::FlashPatterned)], &[Op::FlashArea, Op::FlashPattern], "only one area can flash"),
    to(&[KIT, IC], &[Edip(EdipOp::StopFlashing)], &[Op::FlashTime], "0 stops the flashing"),
    to(&[KIT], &[KEY], &[GRID_KEY], "the corners are touch fields, not pixels, and the label has no C, L or R in front"),
    to(&[KIT], &[touch(TouchOp::Key(Switch, Face::Framed))], &[GRID_KEY], "there are no switches, so the key's macro must draw the new state"),
    to(&[KIT], &[touch(TouchOp::Key(Momentary, Face::Picture)), touch(TouchOp::Key(Switch, Face::Picture))], &[Op::StoredPicture, GRID_KEY], "frame 0 leaves the picture as it is"),
    to(&[KIT], &[touch(TouchOp::MenuKey)], &[GRID_KEY, MENU], "open the menu in the key's macro, and add keys that move its bar"),
    to(&[KIT], &[touch(TouchOp::Frame)], &[], "the command that defines a key also gives its frame, so remove the line"),
    to(&[KIT], &[touch(TouchOp::RemoveByCode), touch(TouchOp::RemoveAt)], &[Op::ClearTouchFields], "it removes all keys"),
    to(&[KIT], &[touch(TouchOp::SetSwitch)], &[Op::InvertKey], "there are no switches, but an inverted key looks like one that is on"),
    to(&[KIT], &[touch(TouchOp::RadioGroup), touch(TouchOp::SendSwitch), touch(TouchOp::SendGroup)], &[], "there are no switches, so the host or the keys' macros must keep the state"),
    to(&[KIT], &[touch(TouchOp::Bar), touch(TouchOp::BarReporting)], &[], "a finger cannot set a bar, so add keys that do"),
    to(&[KIT], &[touch(TouchOp::Enable)], &[Op::KeyReporting], ""),
    to(&[KIT], &[Op::Call(Menu)], &[Op::Call(Normal)], "menus run normal macros"),
    to(&[KIT], &[Edip(EdipOp::DelayedMacro)], &[Op::Wait, Op::Call(Normal)], "the unit does nothing else while it waits"),
    to(&[KIT], &[Edip(EdipOp::MacroSequence), Edip(EdipOp::DefineProcess)], &[Op::Cycle { ping_pong: false }], "it repeats until a byte arrives or a key is touched"),
    to(&[KIT], &[Edip(EdipOp::Brightness)], &[Op::Backlight], "the backlight cannot be dimmed"),

    to(&[IC], &[Op::TextMode, Edip(EdipOp::TextMode)], &[Op::TextModeTowards(Right)], "pattern 1 is black"),
    to(&[IC], &[Op::Text(Across(Start)), Op::Text(Across(Centre)), Op::Text(Across(End))], &[Op::DirectedText], "x is always the left edge"),
    to(&[IC], &[Op::StoredPicture], &[Op::Picture], "there is no EEPROM to store a picture in"),
];
