//! Mistakes in the labels of keys.

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::edip::{self, EdipOp, Face, Label, MenuKey, TouchOp};
use kitcomp_device::{Align, Attribute, Command, Element, Family, Op, Rect, TextFlow, TextStyle, Zoom};
use kitcomp_eeprom::Slot;
use rustc_hash::FxHashMap;

use super::extents::picture_size;
use super::frames;
use super::state::State;
use super::subject::{Site, Subject};
use super::texts::{self, Text};
use crate::{Code, Diagnostic};

/// A KIT's key with this frame has a line around its label, one pixel from its edge.
const KIT_FRAME: u8 = 2;
const KIT_FRAME_DEPTH: i32 = 2;
/// Every frame of an eDIP's key takes at least its outermost pixels.
const EDIP_FRAME_DEPTH: i32 = 1;

/// Common labels in capitals. Only a list can tell `CLEAR`, which loses its `C`, from `CSTOP`, a centred `STOP`.
#[rustfmt::skip]
const WHOLE_WORDS: &[&str] = &[
    "CAL", "CALIBRATE", "CALIBRATION", "CALL", "CANCEL", "CHANGE", "CHANNEL", "CHECK", "CLEAN", "CLEAR", "CLOCK",
    "CLOSE", "CLR", "COLD", "CONFIG", "CONFIRM", "CONNECT", "CONTINUE", "CONTRAST", "CONTROL", "COOL", "COPY", "COUNT",
    "CYCLE", "LAMP", "LANGUAGE", "LAST", "LEARN", "LED", "LEFT", "LESS", "LEVEL", "LICHT", "LIGHT", "LIMIT", "LINKS",
    "LIST", "LOAD", "LOCK", "LOG", "LOGIN", "LOGOUT", "LOW", "OK", "OPEN", "OPTIONEN", "OPTIONS", "OUTPUT", "RANGE",
    "READ", "READY", "RECALL", "RECHTS", "RECIPE", "RECORD", "RELAY", "REMOTE", "REMOVE", "REPEAT", "RESET", "RESTART",
    "RESUME", "RETRY", "RETURN", "REVERSE", "RIGHT", "RUN", "UNIT", "UNITS", "USER",
];

/// Common labels in small letters. `Cok` is a centred `ok`, although it looks like the start of one word.
#[rustfmt::skip]
const ALIGNED_WORDS: &[&str] = &[
    "ab", "abort", "add", "alarm", "all", "an", "auf", "aus", "auto", "edit", "ein", "end", "enter", "esc", "exit",
    "heat", "help", "high", "hold", "home", "in", "info", "left", "less", "light", "load", "lock", "low", "off", "ok",
    "on", "open", "out", "reset", "return", "right", "run", "up", "yes",
];

/// Whether a text's first letter belongs to its first word, and so was hardly meant as an alignment.
fn starts_a_word(text: &[u8]) -> bool {
    let word = text.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_among = |words: &[&str], word: &[u8]| words.iter().any(|known| known.as_bytes() == word);
    let can_follow = match word {
        // Beyond ASCII, the letters that both code pages put there are mostly small vowels.
        [_, 0x81..=0x8D | 0x93..=0x97 | 0xE0..=0xF6 | 0xF9..=0xFC, _, ..] => true,
        [b'O' | b'U', b'a'..=b'z', ..] => true,
        [b'C', b'h' | b'l' | b'r', _, ..] => true,
        [_, b'a' | b'e' | b'i' | b'o' | b'u' | b'y', _, ..] => true,
        _ => false,
    };
    (can_follow && !is_among(ALIGNED_WORDS, &word[1..])) || is_among(WHOLE_WORDS, word)
}

/// An eDIP's label whose first letter is taken as its alignment, or as a menu's direction.
pub(super) fn lost_letter(subject: &Subject, site: &Site) -> Option<Diagnostic> {
    let Op::Edip(EdipOp::Touch(op)) = site.command.spec.op else { return None };
    let text = texts::as_read(&site.command);
    let (shown, head) = match op {
        TouchOp::Key(..) => (Label::parse(text).text, text),
        TouchOp::MenuKey => (MenuKey::parse(text).label.text, edip::lines(text).next()?),
        _ => return None,
    };
    let lost = (head.len() - shown.len()).checked_sub(1).filter(|&lost| starts_a_word(&head[lost..]))?;
    let letter = char::from(head[lost]);
    let (role, missing) = match (op, lost) {
        (TouchOp::MenuKey, 0) if letter != 'C' => ("the menu's direction", "UC"),
        (TouchOp::MenuKey, 0) => ("the alignment", "UC"),
        _ => ("the alignment", "C"),
    };
    let (at, quote) = (subject.tail(site), |bytes| subject.quote(site, bytes));
    let message = format!("the `{letter}` is taken as {role}, so the key shows {}", quote(shown));
    let mended = [&text[..lost], missing.as_bytes(), &text[lost..]].concat();
    let help = format!("put `{missing}` before the word, as in {}", quote(&mended));
    // Only a string that is written out here can be mended in place.
    let written = subject.text_at(at);
    let replacement = written.split_at_checked(1 + lost).and_then(|(start, rest)| {
        (start.starts_with(['"', '\'']) && rest.starts_with(letter)).then(|| format!("{start}{missing}{rest}"))
    });
    Some(Diagnostic { replacement, ..Code::LostLetter.at(at, message).help(help) })
}

pub(super) fn too_large(subject: &Subject, site: &Site, label: &Text, state: &State) -> Option<Diagnostic> {
    let (command, turned) = (site.command, state.angle(label.element).map(|angle| angle != 0));
    let size = |area: Rect| (area.width(), area.height());
    let (key, turned) = match command.spec.op {
        // With frame 0 nothing is drawn.
        Op::TouchKey { rotated } if command.args[3] != 0 => {
            (size(subject.model.key_area(command.args[0], command.args[1])?), Some(rotated))
        }
        Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Framed) | TouchOp::MenuKey)) => (size(command.area_at(0)), turned),
        Op::Edip(EdipOp::Touch(TouchOp::Key(_, Face::Picture)))
            if state.angle(Element::Picture) == Some(0) && state.knows(Element::Picture, Attribute::ZoomX) =>
        {
            (picture_size(subject, site, state.smallest(subject.model).zoom(Element::Picture))?, turned)
        }
        _ => return None,
    };
    let (number, mut lettering) = (state.font(label.element)?, state.smallest(subject.model).lettering(label.element));
    // The label is measured upright.
    lettering.turned = false;
    let (font, zoom) = (subject.font(number)?, lettering.zoom);
    let frame = frame_depth(&command, state);
    let room = ((key.0 - 2 * frame).max(0), (key.1 - 2 * frame).max(0));
    let fits = |width, height| width <= room.0 && height <= room.1;
    let overflows = |&(length, depth): &(i32, i32)| {
        (turned == Some(true) || !fits(length, depth)) && (turned == Some(false) || !fits(depth, length))
    };
    let cells = if subject.model.family == Family::Edip {
        let cells = lettering.style(font).place(Align::Centre, (0, 0), label.bytes);
        cells.iter().map(|cell| (cell.code, cell.area)).collect()
    } else {
        TextStyle { font, zoom }.place(TextFlow::Across(Align::Centre), (0, 0), label.bytes)
    };
    let ink = ink(font, zoom, &cells)?;
    let (length, depth) = Some(size(ink)).filter(overflows)?;
    let (width, height) = if turned == Some(true) { (depth, length) } else { (length, depth) };
    let style = format!("{} at zoom {}x{}", subject.name(Slot::Font(number)), zoom.x, zoom.y);
    let mut message = format!("the label, in {style}, is {width}x{height} pixels, but its key is {}x{}", key.0, key.1);
    if frame > 0 {
        message += &format!(", with {}x{} inside the frame", room.0, room.1);
    }
    let help = "make the key larger, or the label shorter or smaller; `|` starts a new line";
    Some(Code::LabelTooLarge.at(subject.tail(site), message).help(help))
}

/// How many pixels a key's frame is known to take at each side.
fn frame_depth(command: &Command, state: &State) -> i32 {
    match command.spec.op {
        Op::TouchKey { .. } if command.args[3] == KIT_FRAME => KIT_FRAME_DEPTH,
        _ if frames::of_key(command, state).is_some_and(|frame| frame != 0) => EDIP_FRAME_DEPTH,
        _ => 0,
    }
}

/// The bounds of the dark pixels of upright characters. An own character may have any.
fn ink(font: &Font, zoom: Zoom, cells: &[(u8, Rect)]) -> Option<Rect> {
    let (wide, high) = (i32::from(zoom.x), i32::from(zoom.y));
    let bounds = |glyph: &Bitmap| {
        let pixels = Rect::sized(0, 0, glyph.width() as i32, glyph.height() as i32).points();
        let dark = pixels.filter(|&(x, y)| glyph.get(x as usize, y as usize));
        dark.map(|(x, y)| Rect::sized(x * wide, y * high, wide, high)).reduce(Rect::union)
    };
    let mut known = FxHashMap::default();
    let parts = cells.iter().filter_map(|&(code, cell)| {
        let Some(glyph) = font.glyph(code) else { return Some(cell) };
        let part = (*known.entry(code).or_insert_with(|| bounds(glyph)))?;
        Some(Rect::sized(cell.left + part.left, cell.top + part.top, part.width(), part.height()))
    });
    parts.reduce(Rect::union)
}
