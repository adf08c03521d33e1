//! Sending commands in packets so that each takes effect once, with polls in between.
//!
//! If no acknowledgement comes, a batch that may be repeated is sent again from its start. Any other has a receipt
//! in front of it, which shows whether it arrived. The C driver does the same.

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_eeprom::edip::packet::{DATA, MAX_DATA};
use kitcomp_host::edip::Batch;

use super::Notice;
use super::packet_exchange::{Exchange, Verdict};
use super::received::Received;
use crate::{Link, UnitError};

const POLL_PERIOD: Duration = Duration::from_millis(50);
/// On a slow line polls come no oftener than this many bytes, so that they take under a tenth of its time.
const BYTES_BETWEEN_POLLS: usize = 120;
/// So many packets of output are fetched in a row, before commands get their turn.
const MAX_FETCHES: usize = 4;
const RESTART_CHECK_PERIOD: Duration = Duration::from_secs(1);
/// A batch that fails so often on a unit that is not busy will never get through.
const MAX_FAULTS: usize = 60;

/// The body of one packet.
struct PacketBody {
    bytes: Vec<u8>,
    /// Whether the command that it ends in goes on in the next part.
    is_cut: bool,
}

/// A batch on its way.
struct Delivery {
    parts: Vec<PacketBody>,
    is_once: bool,
    next: usize,
    faults: usize,
    /// While its receipt is awaited: how often the unit has been seen idle without having sent it.
    idle_looks: Option<usize>,
}

pub(super) struct PacketSender {
    exchange: Exchange,
    batches: VecDeque<Batch<Vec<u8>>>,
    delivery: Option<Delivery>,
    /// How many NULs it may take to end a command that was cut off.
    owed: usize,
    /// The room in the unit's receive buffer when that is empty, and whether it was at the last poll.
    most_room: u8,
    is_empty: bool,
    next_poll: Duration,
    next_restart_check: Duration,
}

impl PacketSender {
    pub(super) fn start(link: &mut Link) -> Result<Self, UnitError> {
        Ok(Self {
            exchange: Exchange::start(link)?,
            batches: VecDeque::new(),
            delivery: None,
            owed: 0,
            most_room: 0,
            is_empty: true,
            next_poll: Duration::ZERO,
            next_restart_check: link.deadline(0, RESTART_CHECK_PERIOD),
        })
    }

    pub(super) fn queue(&mut self, batches: Vec<Batch<Vec<u8>>>) {
        self.batches.extend(batches);
    }

    pub(super) fn is_done(&self) -> bool {
        self.batches.is_empty() && self.delivery.is_none() && self.owed == 0
    }

    pub(super) fn step(&mut self, link: &mut Link, received: &mut Received, until: Duration) -> Result<(), UnitError> {
        let now = link.deadline(0, Duration::ZERO);
        if self.exchange.suspects_restart() {
            return self.check_for_restart(link);
        }
        if now >= self.next_poll {
            return self.poll(link, received);
        }
        if self.owed > 0 {
            let filler = vec![0; self.owed.min(MAX_DATA)];
            if let Verdict::Taken(..) = self.exchange.offer(link, DATA, &filler, false)? {
                self.owed -= filler.len();
            }
            return Ok(());
        }
        if self.delivery.is_none() {
            self.delivery = self.batches.pop_front().map(|batch| Delivery::of(batch, received));
        }
        match self.delivery.take_if(|delivery| delivery.idle_looks.is_none()) {
            Some(delivery) => self.send_part(link, received, delivery),
            // This is best done while no value is waiting.
            None if now >= self.next_restart_check => self.check_for_restart(link),
            None => link.rest(until.min(self.next_poll).saturating_sub(now)),
        }
    }

    fn check_for_restart(&mut self, link: &mut Link) -> Result<(), UnitError> {
        self.next_restart_check = link.deadline(0, RESTART_CHECK_PERIOD);
        self.exchange.check_for_restart(link)?;
        // A value that has waited for this check does not wait for a poll as well.
        self.next_poll = self.next_poll.max(link.deadline(1, Duration::ZERO));
        Ok(())
    }

    fn poll(&mut self, link: &mut Link, received: &mut Received) -> Result<(), UnitError> {
        // A line that is never idle gets this check too, only later.
        if link.deadline(0, Duration::ZERO) >= self.next_restart_check + RESTART_CHECK_PERIOD {
            self.check_for_restart(link)?;
        }
        for _ in 0..MAX_FETCHES {
            let Some((levels, output)) = self.exchange.poll(link)? else { continue };
            self.most_room = self.most_room.max(levels.room);
            self.is_empty = levels.room == self.most_room;
            if levels.waiting == 0 || !output.is_empty() {
                received.receive(&output, link.deadline(0, Duration::ZERO));
            }
            self.await_receipt(received.has_receipt, self.is_empty && levels.waiting == 0);
            if output.len() >= levels.waiting.into() {
                break;
            }
        }
        self.next_poll = link.deadline(0, POLL_PERIOD.max(link.wire_time(BYTES_BETWEEN_POLLS)));
        Ok(())
    }

    /// A unit that has done all that it got, and has sent no receipt, never got the packet.
    fn await_receipt(&mut self, has_receipt: bool, is_idle: bool) {
        let Some(delivery) = &mut self.delivery else { return };
        let Some(idle_looks) = delivery.idle_looks else { return };
        delivery.idle_looks = Some(idle_looks + usize::from(is_idle)).filter(|&looks| !has_receipt && looks < 2);
        delivery.next = has_receipt.into();
        self.delivery.take_if(|delivery| delivery.next == delivery.parts.len());
    }

    fn send_part(&mut self, link: &mut Link, received: &mut Received, mut delivery: Delivery) -> Result<(), UnitError> {
        match self.exchange.offer(link, DATA, &delivery.parts[delivery.next].bytes, false)? {
            Verdict::Taken(..) => delivery.next += 1,
            // A busy unit refuses packets for as long as its macro takes.
            Verdict::Refused => delivery.faults += usize::from(self.is_empty),
            Verdict::Unclear if delivery.is_once && delivery.next == 0 => {
                delivery.faults += 1;
                delivery.idle_looks = Some(0);
            }
            Verdict::Unclear => {
                self.owed = delivery.open_len();
                delivery.faults += 1;
                delivery.next = if delivery.is_once { delivery.parts.len() } else { 0 };
                received.notices.extend(delivery.is_once.then_some(Notice::CommandCut));
            }
        }
        if delivery.faults >= MAX_FAULTS {
            return Err(UnitError::Noisy);
        }
        self.delivery = Some(delivery).filter(|delivery| delivery.next < delivery.parts.len());
        Ok(())
    }
}

impl Delivery {
    /// Packets end between commands, except where a command is longer than a packet.
    fn of(batch: Batch<Vec<u8>>, received: &mut Received) -> Self {
        let commands = if batch.is_once {
            vec![[received.ask_for_receipt(), batch.commands.concat()].concat()]
        } else {
            batch.commands
        };
        let mut parts: Vec<PacketBody> = Vec::new();
        for command in commands {
            match parts.last_mut().filter(|part| part.bytes.len() + command.len() <= MAX_DATA) {
                Some(part) => part.bytes.extend(command),
                None => {
                    let last = command.len().div_ceil(MAX_DATA) - 1;
                    let pieces = command.chunks(MAX_DATA).enumerate();
                    parts.extend(
                        pieces.map(|(index, bytes)| PacketBody { bytes: bytes.to_vec(), is_cut: index < last }),
                    );
                }
            }
        }
        Self { parts, is_once: batch.is_once, next: 0, faults: 0, idle_looks: None }
    }

    /// The most bytes that the unit may be waiting for, if it is not known whether it has the next part.
    fn open_len(&self) -> usize {
        let rest = &self.parts[self.next..];
        let continues = self.next > 0 && self.parts[self.next - 1].is_cut;
        let cut = rest.iter().take_while(|part| part.is_cut).count();
        if continues || cut > 0 { rest[..=cut].iter().map(|part| part.bytes.len()).sum() } else { 0 }
    }
}
