/// Which face of a family is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub bold: bool,
    pub italic: bool,
}

impl Style {
    /// As `WinFont:` numbers them: 1 is bold, 2 italic and 3 both.
    pub fn from_number(number: u8) -> Option<Self> {
        (number <= 3).then_some(Self { bold: number & 1 != 0, italic: number & 2 != 0 })
    }

    /// On OpenType's scale.
    pub(crate) fn weight(self) -> u16 {
        if self.bold { 700 } else { 400 }
    }
}
