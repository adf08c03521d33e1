use std::collections::BTreeMap;

/// What noise does to one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glitch {
    Lost,
    /// This byte arrives before it.
    Stray(u8),
}

/// The noise on one wire of a cable.
#[derive(Clone, Debug, Default)]
pub struct Noise {
    planned: BTreeMap<usize, Glitch>,
    carried: usize,
}

impl Noise {
    /// Plans a glitch for the byte that comes after `count` more.
    pub fn after(&mut self, count: usize, glitch: Glitch) {
        self.planned.insert(self.carried + count, glitch);
    }

    /// Drops the glitches that have not happened yet.
    pub fn clear(&mut self) {
        self.planned.clear();
    }

    /// How many bytes have been sent down the wire.
    pub fn carried(&self) -> usize {
        self.carried
    }

    /// What arrives when `byte` is sent.
    pub(crate) fn carry(&mut self, byte: u8) -> [Option<u8>; 2] {
        self.carried += 1;
        match self.planned.remove(&(self.carried - 1)) {
            None => [None, Some(byte)],
            Some(Glitch::Lost) => [None, None],
            Some(Glitch::Stray(stray)) => [Some(stray), Some(byte)],
        }
    }
}
