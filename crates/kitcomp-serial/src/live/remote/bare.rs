//! Sending to a unit whose packets are strapped off. Only receipts keep its buffer from overflowing.
//!
//! A receipt is asked for before a command, not after one, since that would stop the timed macros that it starts.

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_host::edip::receipt_command;

use super::Habits;
use super::received::Received;
use crate::link::PATIENCE;
use crate::{Link, UnitError};

/// How often a unit must show that it is still there.
const CHECK_PERIOD: Duration = Duration::from_secs(1);
/// A unit that ignores so many requests for a receipt is lost.
const MAX_UNANSWERED: usize = 3;
/// The rest between the parts of a command that is longer than the buffer.
const DIGESTION: Duration = Duration::from_millis(25);
/// The bytes of one message follow each other this closely, also through a USB adapter.
const MESSAGE_GAP: Duration = Duration::from_millis(20);
/// A unit that never stops sending is interrupted after so many bytes.
const MAX_HEARD: usize = 256;

pub(super) struct BareSender {
    /// Commands, or the parts of long ones. Each says whether it starts a command.
    parts: VecDeque<(Vec<u8>, bool)>,
    /// How many bytes fit the unit's buffer beside a request for a receipt.
    window: usize,
    /// The bytes that were sent after the last receipt.
    unconfirmed: usize,
    /// How many receipts in a row have not come, and when the last was asked for or came.
    unanswered: usize,
    last_check: Duration,
    /// When the last part will have been read.
    digested: Duration,
}

impl BareSender {
    pub(super) fn new(link: &Link) -> Self {
        let (window, now) =
            (link.model.receive_buffer.value - receipt_command(0).len(), link.deadline(0, Duration::ZERO));
        Self { parts: VecDeque::new(), window, unconfirmed: 0, unanswered: 0, last_check: now, digested: now }
    }

    pub(super) fn queue(&mut self, commands: impl Iterator<Item = Vec<u8>>) {
        for command in commands {
            self.parts.extend(command.chunks(self.window).enumerate().map(|(index, part)| (part.to_vec(), index == 0)));
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.parts.is_empty()
    }

    pub(super) fn step(
        &mut self,
        link: &mut Link,
        received: &mut Received,
        habits: Habits,
        until: Duration,
    ) -> Result<(), UnitError> {
        let now = link.deadline(0, Duration::ZERO);
        if self.unanswered > 0 && received.has_receipt {
            (self.unanswered, self.unconfirmed, self.last_check) = (0, 0, now);
        }
        let is_check_due = now >= self.last_check + CHECK_PERIOD;
        match self.parts.front() {
            _ if self.unanswered > 0 => {
                let patience = link.wire_time(2 * self.window) + PATIENCE;
                match now
                    >= self.last_check + patience + if self.unanswered == 1 { habits.busy } else { Duration::ZERO }
                {
                    true if self.unanswered == MAX_UNANSWERED => Err(link.silence()),
                    true => self.check(link, received),
                    false => listen(link, received, until, true),
                }
            }
            Some((part, true)) if is_check_due || self.unconfirmed + part.len() > self.window => {
                self.check(link, received)
            }
            Some((_, false)) if now < self.digested => listen(link, received, self.digested.min(until), false),
            Some((part, _)) => {
                link.send(part, PATIENCE)?;
                self.unconfirmed += part.len();
                self.digested = link.deadline(part.len(), DIGESTION);
                self.parts.pop_front();
                Ok(())
            }
            None if is_check_due && !habits.has_timed_macros => self.check(link, received),
            None => listen(link, received, until, false),
        }
    }

    fn check(&mut self, link: &mut Link, received: &mut Received) -> Result<(), UnitError> {
        (self.unanswered, self.last_check) = (self.unanswered + 1, link.deadline(0, Duration::ZERO));
        link.send(&received.ask_for_receipt(), PATIENCE)
    }
}

/// Takes what the unit sends until the time has come, or a receipt that is waited for. A message is heard to its end.
fn listen(link: &mut Link, received: &mut Received, until: Duration, wants_receipt: bool) -> Result<(), UnitError> {
    let mut deadline = until.max(link.deadline(0, Duration::from_micros(1)));
    for _ in 0..MAX_HEARD {
        let Some(&byte) = link.listen(deadline, |heard| !heard.is_empty())?.first() else {
            received.receive(&[], link.deadline(0, Duration::ZERO));
            break;
        };
        received.receive(&[byte], link.deadline(0, Duration::ZERO));
        if wants_receipt && received.has_receipt {
            break;
        }
        deadline = link.deadline(1, MESSAGE_GAP);
    }
    Ok(())
}
