//! What the unit says to its host: page 16.

use kitcomp_bitmap::Packing;
use kitcomp_device::{ESC, Family, Rect};
use kitcomp_eeprom::edip::{self, Checksums, Identity};

use super::EdipUnit;
use crate::behaviour::Behaviour;

/// Each is the letter that follows ESC.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Reply {
    Key = b'A',
    Bar = b'B',
    Group = b'G',
    FreeArea = b'H',
    MenuItem = b'N',
    MenuWanted = b'T',
    Version = b'V',
    Switch = b'X',
}

const HARD_COPY: [u8; 3] = [ESC, b'U', b'L'];
/// The board's revision in the datasheet's examples.
const REVISION: u8 = b'B';
/// Ends the version of a unit that has a touch panel.
const TOUCH_PANEL: &str = "TP+";

/// A reply in words, from its letter and its data. `None` if the unit has no such reply.
pub(crate) fn describe_reply(letter: u8, data: &[u8]) -> Option<String> {
    use Reply::{Bar, FreeArea, Group, Key, MenuItem, MenuWanted, Switch, Version};
    let replies = [Key, Bar, Group, FreeArea, MenuItem, MenuWanted, Version, Switch];
    Some(match (replies.into_iter().find(|&reply| reply as u8 == letter)?, data) {
        (Key, [code]) => format!("key {code}"),
        (Bar, [number, value]) => format!("bar {number} is at {value}"),
        (Group, [group, code]) => format!("in group {group}, switch {code} is on"),
        (FreeArea, &[phase, x, y]) => {
            format!("{} at {x}/{y}", ["release", "touch", "drag"].get(usize::from(phase))?)
        }
        (MenuItem, [code]) => format!("menu item {code}"),
        (MenuWanted, []) => "a menu key asks to open".to_owned(),
        (Version, [text @ .., 0]) => format!("version {}", Family::Edip.quote(text)),
        (Switch, &[code, on]) => format!("switch {code} is {}", if on == 0 { "off" } else { "on" }),
        _ => return None,
    })
}

impl EdipUnit {
    pub(super) fn reply(&mut self, kind: Reply, data: &[u8]) {
        self.machine.send(&[&[ESC, kind as u8, data.len() as u8], data].concat());
    }

    pub(super) fn version_text(&self) -> Vec<u8> {
        format!("EA {} V{} Rev.{} {TOUCH_PANEL}", self.machine.model, self.firmware, char::from(REVISION)).into_bytes()
    }

    pub(super) fn send_identity(&mut self) {
        let (model, eeprom, firmware) = (self.machine.model, self.machine.eeprom.bytes(), self.firmware);
        let blank = Checksums { computed: 0, reference: 0xFFFF, used: 0 };
        let has_checksums = firmware >= kitcomp_device::edip::Version::EEPROM_CHECKSUMS;
        let identity = Identity {
            width: model.width.into(),
            height: model.height.into(),
            version: u16::from_le_bytes([firmware.major << 4 | firmware.minor, REVISION]),
            eeprom_kb: (eeprom.len() / 1024) as u16,
            checksums: has_checksums.then(|| edip::checksums_of(eeprom).unwrap_or(blank)),
        };
        self.machine.send(&identity.encode());
    }

    /// The terminal is in it; the cursor and flashing are not.
    pub(super) fn send_hard_copy(&mut self, area: Rect) {
        let picture = self.compose(false).copy(area).picture;
        self.machine.display.canvas.visited += picture.pixels().len();
        let corner = [area.left as u8, area.top as u8];
        self.machine.send(&[&HARD_COPY[..], &corner, &Packing::Blh.encode(&picture).unwrap_or_default()].concat());
    }
}
