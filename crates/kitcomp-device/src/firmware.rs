/// Models that share a command set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The KIT models and the GE128-6N9V24.
    Kit,
    Ic6963,
    Edip,
}

impl Family {
    pub const ALL: [Self; 3] = [Self::Kit, Self::Ic6963, Self::Edip];

    /// Whether ESC stands before each command. Where it does, other bytes go to a terminal.
    pub fn uses_escape(self) -> bool {
        self != Self::Ic6963
    }
}

/// A set of firmwares. A model runs one; a command exists in several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Firmware(u8);

impl Firmware {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const GE128: Self = Self(1);
    pub(crate) const KIT240: Self = Self(1 << 1);
    pub(crate) const KIT160_6: Self = Self(1 << 2);
    pub(crate) const KIT160_7: Self = Self(1 << 3);
    pub(crate) const KIT129: Self = Self(1 << 4);
    pub(crate) const KIT120: Self = Self(1 << 5);
    pub(crate) const IC6963: Self = Self(1 << 6);
    pub(crate) const EDIP: Self = Self(1 << 7);

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
