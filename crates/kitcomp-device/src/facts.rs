//! The facts about a model that follow from its family or firmware.

use kitcomp_bitmap::{Builtin, EdipFont, Font, Packing};

use crate::edip::Lettering;
use crate::{BAUD_RATES, FACTORY_BAUD, Family, Firmware, MAX_OWN_CHARACTERS, MacroKind, Model, OWN_CHARACTER_RAM};

impl Model {
    /// The font that a number means on a KIT or IC6963 until a source defines it.
    pub fn builtin_font(&self, number: u8) -> Option<Builtin> {
        let fonts: &[Builtin] = match self.family {
            Family::Kit => &Builtin::ALL,
            Family::Ic6963 => &[Builtin::Micro4x6, Builtin::Standard6x8, Builtin::Large8x16],
            Family::Edip => &[],
        };
        fonts.get(usize::from(number).checked_sub(1)?).copied()
    }

    /// The glyphs that a number means, on any model, after a program without that font was burned.
    pub fn rom_font(&self, number: u8) -> Option<&'static Font> {
        match self.family {
            Family::Edip => self.factory_font(number).filter(|_| number == 0).map(EdipFont::font),
            _ => self.builtin_font(number).map(Builtin::font),
        }
    }

    /// The font that a number means on a new eDIP. All but font 0 are in its EEPROM, so a burn replaces them.
    pub fn factory_font(&self, number: u8) -> Option<EdipFont> {
        EdipFont::numbered(number).filter(|_| self.family == Family::Edip)
    }

    /// The font in force after power-on: 6x8, or the eDIP's terminal font.
    pub fn power_on_font(&self) -> Option<u8> {
        match self.family {
            Family::Kit => Some(3),
            Family::Ic6963 => Some(2),
            Family::Edip => Some(Lettering::POWER_ON.font),
        }
    }

    /// The bit order of an own character: rows, but columns on the GE128, as only they fit its printed counts.
    pub fn own_character_packing(&self) -> Packing {
        match self.packing.value {
            Packing::Blv if self.firmware != Firmware::GE128 => Packing::Blh,
            packing => packing,
        }
    }

    /// The bytes of one own character while `font` is in force.
    pub fn own_character_len(&self, font: &Font) -> usize {
        self.own_character_packing().data_len(font.max_width(), font.height())
    }

    /// The bytes of RAM that all own characters share; at most [`OWN_CHARACTER_RAM`].
    pub fn own_character_ram(&self) -> usize {
        match self.firmware {
            Firmware::EDIP => 0,
            Firmware::GE128 => 64,
            _ => OWN_CHARACTER_RAM,
        }
    }

    /// While `font` is in force, own characters have the codes from 1 to this.
    pub fn own_character_count(&self, font: &Font) -> u8 {
        (self.own_character_ram() / self.own_character_len(font)).min(MAX_OWN_CHARACTERS.into()) as u8
    }

    /// The most characters in one line of a text, where a datasheet gives a limit.
    pub fn max_text_line(&self) -> Option<usize> {
        (self.firmware == Firmware::GE128).then_some(31)
    }

    pub fn has_macros(&self, kind: MacroKind) -> bool {
        match self.family {
            Family::Kit => matches!(kind, MacroKind::Normal | MacroKind::Touch | MacroKind::Port),
            Family::Ic6963 => kind == MacroKind::Normal,
            Family::Edip => kind != MacroKind::Port,
        }
    }

    /// Number 0 of this kind runs at power-on.
    pub fn power_on_macro(&self) -> MacroKind {
        if self.has_macros(MacroKind::PowerOn) { MacroKind::PowerOn } else { MacroKind::Normal }
    }

    /// Where the EEPROM's write protection is set, if that is published.
    pub fn write_protection(&self) -> Option<&'static str> {
        match self.firmware {
            Firmware::KIT240 => Some("DIP switch 6"),
            Firmware::GE128 => Some("solder strap WPI"),
            Firmware::EDIP => Some("pin 19, EEP_WP, which protects when high"),
            _ => None,
        }
    }

    /// What to do at power-on so that the start-up macro does not run, if that is published.
    pub fn start_up_bypass(&self) -> Option<&'static str> {
        (self.family == Family::Edip).then_some("connect pin 13, DPOM, to ground")
    }

    /// Whether the backlight is on after power-on. Only the GE128's sheet says: off.
    pub fn backlight_at_power_on(&self) -> bool {
        self.firmware != Firmware::GE128
    }

    /// The baud rate of a unit as it comes. An eDIP's baud pins are open, which gives the fastest.
    pub fn default_baud(&self) -> u32 {
        if self.family == Family::Edip { BAUD_RATES[BAUD_RATES.len() - 1] } else { FACTORY_BAUD }
    }

    pub fn has_rts_cts(&self) -> bool {
        self.family != Family::Edip
    }

    /// The number of the port in the lowest bit.
    pub fn first_port(&self) -> u8 {
        u8::from(self.family != Family::Ic6963)
    }

    /// The port number that means all of them, a bit for each.
    pub fn all_ports(&self) -> u8 {
        if self.family == Family::Ic6963 { self.ports.value } else { 0 }
    }
}
