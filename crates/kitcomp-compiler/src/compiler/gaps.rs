use kitcomp_eeprom::Slot;

/// What a line or file that could not be read may have defined. Nothing of these kinds is reported
/// as undefined, since that might only follow from the first fault.
#[derive(Clone, Copy, Default)]
pub(super) struct Gaps {
    pub(super) constants: bool,
    pub(super) macros: bool,
    pub(super) fonts: bool,
    pub(super) pictures: bool,
}

impl Gaps {
    pub(super) const ALL: Self = Self { constants: true, macros: true, fonts: true, pictures: true };

    pub(super) fn may_hide(self, slot: Slot) -> bool {
        match slot {
            Slot::Macro(..) => self.macros,
            Slot::Font(_) => self.fonts,
            Slot::Picture(_) => self.pictures,
        }
    }
}
