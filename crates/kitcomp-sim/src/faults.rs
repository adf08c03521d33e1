use std::collections::BTreeMap;

/// What can happen to a byte on a cable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Drop,
    /// These bits are inverted.
    Flip(u8),
    /// This byte and all after it are lost, in both directions.
    Cut,
}

/// The faults of a cable, by the count of bytes that it has carried either way.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    planned: BTreeMap<usize, Fault>,
    carried: usize,
    cut: bool,
}

impl Faults {
    pub fn at(offset: usize, fault: Fault) -> Self {
        Self { planned: BTreeMap::from([(offset, fault)]), ..Self::default() }
    }

    /// `count` dropped bytes and flipped bits among the first `within` bytes.
    pub fn seeded(seed: u64, count: usize, within: usize) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut fault =
            |_| (dice.usize(..within.max(1)), if dice.bool() { Fault::Drop } else { Fault::Flip(1 << dice.u8(..8)) });
        Self { planned: (0..count).map(&mut fault).collect(), ..Self::default() }
    }

    /// These faults and one more.
    #[must_use]
    pub fn and(mut self, offset: usize, fault: Fault) -> Self {
        self.planned.insert(offset, fault);
        self
    }

    /// What arrives when `byte` is sent.
    pub fn carry(&mut self, byte: u8) -> Option<u8> {
        let fault = self.planned.remove(&self.carried);
        self.carried += 1;
        self.cut |= fault == Some(Fault::Cut);
        match fault {
            _ if self.cut => None,
            Some(Fault::Flip(bits)) => Some(byte ^ bits),
            Some(_) => None,
            None => Some(byte),
        }
    }

    pub fn carried(&self) -> usize {
        self.carried
    }
}
