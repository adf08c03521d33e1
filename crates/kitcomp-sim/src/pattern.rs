/// One of the eight fills. The datasheets name them; the pixels are ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pattern(pub(crate) u8);

impl Pattern {
    pub(crate) const WHITE: Self = Self(0);
    pub(crate) const BLACK: Self = Self(1);

    /// Patterns are fixed to the screen, so that areas which meet have no seam.
    pub(crate) fn is_dark(self, x: i32, y: i32) -> bool {
        let quarter = (x + 2 * y) % 4 == 0;
        let (rising, falling) = ((x + y) % 4 == 0, (x - y) % 4 == 0);
        match self.0 % 8 {
            0 => false,
            1 => true,
            2 => quarter,
            3 => (x + y) % 2 == 0,
            4 => !quarter,
            5 => rising,
            6 => falling,
            _ => rising || falling,
        }
    }
}
