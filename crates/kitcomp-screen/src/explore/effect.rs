use crc::{CRC_32_ISO_HDLC, Crc};
use kitcomp_device::{ESC, Family};
use kitcomp_export::listing::hex;
use kitcomp_sim::Panel;

/// Of a longer message only this much is kept, with a checksum of the rest.
const MAX_SENT: usize = 64;
static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// What a step does to the machine around the display.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Effect {
    /// The first bytes that the unit sends to its host.
    pub sent: Vec<u8>,
    /// Stands for the bytes after those, as in `20 more bytes with CRC 0FD59B8D`. It is empty if there are none.
    pub sent_rest: String,
    /// What is written to the outputs, as in `1 high then low`. It is empty if nothing is.
    pub outputs: String,
}

impl Effect {
    /// What the unit has done since this was last asked.
    pub(super) fn take(unit: &mut dyn Panel) -> Self {
        let mut sent = unit.take_output();
        let sent_rest = match &sent.split_off(sent.len().min(MAX_SENT))[..] {
            [] => String::new(),
            rest => format!("{} more bytes with CRC {:08X}", rest.len(), CRC.checksum(rest)),
        };
        sent.shrink_to_fit();
        Self { sent, sent_rest, outputs: unit.take_output_writes().to_string() }
    }

    /// What is sent, for people to read.
    pub(crate) fn message(&self, family: Family) -> String {
        // An eDIP's own answers start with ESC, and are numbers whatever letters they look like.
        let is_text = self.sent.first().is_some_and(|&first| first != ESC);
        let start = if is_text { family.quote(&self.sent) } else { hex(&self.sent) };
        if self.sent_rest.is_empty() { start } else { format!("{start} and {}", self.sent_rest) }
    }
}
