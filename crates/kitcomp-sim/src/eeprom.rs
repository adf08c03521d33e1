use std::sync::Arc;
use std::time::Duration;

use kitcomp_device::Model;

/// A unit's EEPROM. As in a real chip, addresses past the end wrap round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eeprom {
    /// Shared with copies of the unit, until one is written to.
    bytes: Arc<Vec<u8>>,
    pub write_protected: bool,
    /// Off, the unit knows no programming command, as a real KIT may well not.
    pub programmable: bool,
    /// An address whose lowest bit is worn out, and stays 0.
    pub stuck_at: Option<usize>,
}

impl Eeprom {
    /// Typical of serial EEPROMs of this size.
    pub(crate) const PAGE: usize = 64;
    pub(crate) const PAGE_WRITE_TIME: Duration = Duration::from_millis(5);

    /// An EEPROM of the model's size, or of the content's if that is larger. The rest is blank.
    pub fn holding(model: &Model, mut content: Vec<u8>) -> Self {
        content.resize(content.len().max(model.eeprom.map_or(0, |size| size.value)), 0xFF);
        Self { programmable: model.eeprom.is_some(), bytes: content.into(), write_protected: false, stuck_at: None }
    }

    pub fn blank(model: &Model) -> Self {
        Self::holding(model, Vec::new())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn read(&self, address: usize, len: usize) -> impl Iterator<Item = u8> {
        self.bytes.iter().cycle().skip(address).take(len).copied()
    }

    pub(crate) fn write(&mut self, address: usize, byte: u8) {
        if let Some(address) = address.checked_rem(self.bytes.len()).filter(|_| !self.write_protected) {
            Arc::make_mut(&mut self.bytes)[address] = if self.stuck_at == Some(address) { byte & !1 } else { byte };
        }
    }
}
