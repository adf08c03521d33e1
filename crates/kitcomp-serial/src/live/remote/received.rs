use std::time::Duration;

use kitcomp_eeprom::edip::Identity;
use kitcomp_host::Event;
use kitcomp_host::edip::{Replies, UnitMessage, receipt_command};

use super::Notice;

/// After this long, the start of a reply is no longer waiting for its end.
const STALE: Duration = Duration::from_millis(500);

/// What has come from the unit, sorted by who wants it.
#[derive(Default)]
pub(super) struct Received {
    pub(super) replies: Replies,
    pub(super) events: Vec<Event>,
    pub(super) notices: Vec<Notice>,
    pub(super) identity: Option<Identity>,
    /// The number of the last receipt that was asked for, and whether it has come.
    receipt: u8,
    pub(super) has_receipt: bool,
    last_heard: Duration,
}

impl Received {
    /// The command that asks for a new receipt.
    pub(super) fn ask_for_receipt(&mut self) -> Vec<u8> {
        (self.receipt, self.has_receipt) = (self.receipt.wrapping_add(1), false);
        receipt_command(self.receipt)
    }

    /// Takes the unit's bytes. No bytes mean that it is known to have sent nothing more.
    pub(super) fn receive(&mut self, bytes: &[u8], now: Duration) {
        if !bytes.is_empty() {
            self.last_heard = now;
        } else if now >= self.last_heard + STALE
            && let Some(event) = self.replies.flush()
        {
            self.add(event);
        }
        for heard in self.replies.push(bytes) {
            match heard {
                UnitMessage::Event(event) => self.add(event),
                UnitMessage::Receipt(number) => self.has_receipt |= number == self.receipt,
                UnitMessage::Identity(identity) => self.identity = Some(identity),
                _ => {}
            }
        }
    }

    /// A message that came in pieces is one event, as far as it has not been taken yet.
    fn add(&mut self, event: Event) {
        match (self.events.last_mut(), event) {
            (Some(Event::Sent(before)), Event::Sent(more)) => before.extend(more),
            (_, event) => self.events.push(event),
        }
    }
}
