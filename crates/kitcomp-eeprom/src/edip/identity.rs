use kitcomp_device::ESC;

use crate::word::word_at;

/// A unit's answer to `ESC S I`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    pub width: u16,
    pub height: u16,
    pub version: u16,
    pub eeprom_kb: u16,
    /// From firmware 1.4 on.
    pub checksums: Option<Checksums>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checksums {
    /// The CRC of what the EEPROM holds.
    pub computed: u16,
    /// The CRC stored at the image's end.
    pub reference: u16,
    pub used: u32,
}

impl Identity {
    pub const QUERY: [u8; 3] = [ESC, b'S', b'I'];

    /// The answer of a unit with a touch panel and a sound ROM.
    pub fn encode(&self) -> Vec<u8> {
        let (touch, rom_crc) = (u16::from_le_bytes(*b"++"), 0);
        let words = [self.width, self.height, self.version, touch, rom_crc, rom_crc, self.eeprom_kb];
        let mut body: Vec<u8> = words.into_iter().flat_map(u16::to_le_bytes).collect();
        if let Some(sums) = self.checksums {
            body.extend([sums.computed, sums.reference].into_iter().flat_map(u16::to_le_bytes));
            body.extend(&sums.used.to_le_bytes()[..3]);
        }
        [&[ESC, b'I', body.len() as u8], &body[..]].concat()
    }

    /// The last whole answer among a unit's output.
    pub fn find(output: &[u8]) -> Option<Self> {
        (0..output.len()).rev().find_map(|start| Self::decode(&output[start..]))
    }

    fn decode(bytes: &[u8]) -> Option<Self> {
        let [ESC, b'I', count @ (14 | 21), rest @ ..] = bytes else {
            return None;
        };
        let body = rest.get(..usize::from(*count))?;
        let word = |index: usize| word_at(body, 2 * index).map(|value| value as u16);
        let checksums = || {
            let used = u32::from(word(9)?) | u32::from(*body.get(20)?) << 16;
            Some(Checksums { computed: word(7)?, reference: word(8)?, used })
        };
        Some(Self { width: word(0)?, height: word(1)?, version: word(2)?, eeprom_kb: word(6)?, checksums: checksums() })
    }
}
