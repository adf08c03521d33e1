//! A host for a burned eDIP: it passes a script's orders on, and gathers what the unit tells.

mod bare;
mod packet_exchange;
mod packets;
mod received;

use std::time::Duration;

use kitcomp_device::{Command, Decoded, MacroKind, Model, Op};
use kitcomp_eeprom::Image;
use kitcomp_eeprom::edip::closing_crc;
use kitcomp_host::edip::{Batcher, starts_timed_macros, stored_commands};
use kitcomp_host::{Event, Order};

use self::bare::BareSender;
use self::packets::PacketSender;
use self::received::Received;
use crate::link::{FILLER_LEN, PATIENCE, command};
use crate::probe::Found;
use crate::{Link, UnitError};

/// Orders are gathered up to this many bytes, so that packets are full and yet no value grows old.
const MAX_GATHERED: usize = 96;
/// How long a show that ends may take to send what it has been given.
const LAST_CALL: Duration = Duration::from_secs(5);
/// The waits of a program count for this much at most, when a silent unit may only be busy.
const LONGEST_BUSY: Duration = Duration::from_secs(60);

/// What the user should know, though the run goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The unit's EEPROM does not hold the image that was given.
    OtherImage,
    /// The unit does not say which image it holds. Firmware before 1.4 cannot.
    UnknownImage,
    /// A long command that must not run twice was cut by a fault, and was not sent again.
    CommandCut,
}

/// What the commands that the unit may run could do to the conversation.
#[derive(Clone, Copy, Default)]
struct Habits {
    /// How long they may keep the unit from reading.
    busy: Duration,
    has_timed_macros: bool,
    sends_pictures: bool,
}

enum Sender {
    Packets(PacketSender),
    Bare(BareSender),
}

/// A conversation with a burned eDIP, in packets or as a bare stream. After an error, start a new one.
pub struct Remote {
    sender: Sender,
    received: Received,
    batcher: Batcher,
    habits: Habits,
    /// The commands that the sender has yet to get.
    gathered: Vec<u8>,
    /// The CRC that the unit should report, and by when. `None` once that is settled.
    image_check: Option<(u16, Duration)>,
}

impl Remote {
    /// Finds the unit, and asks it whether it holds `image`. Like any command, that stops its timed macros.
    pub fn start(link: &mut Link, image: &Image) -> Result<Self, UnitError> {
        let sender = match link.identify()?.expecting(link.model)? {
            Found::Edip { packets: true } => Sender::Packets(PacketSender::start(link)?),
            _ => Sender::Bare(BareSender::new(link)),
        };
        let mut habits = Habits::default();
        stored_commands(&image.program).for_each(|command| habits.note(&command));
        let deadline = link.deadline(FILLER_LEN, 3 * PATIENCE + habits.busy);
        let mut remote = Self {
            sender,
            received: Received::default(),
            batcher: Batcher::new(&image.program),
            habits,
            gathered: Vec::new(),
            image_check: Some((closing_crc(image).unwrap_or_default(), deadline)),
        };
        remote.ask_identity(&[]);
        let first_wait = link.deadline(0, PATIENCE);
        while remote.image_check.is_some() && link.deadline(0, Duration::ZERO) < first_wait {
            remote.step(link, first_wait)?;
        }
        // An earlier host may have left the unit in the middle of a command, which then took the question for data.
        if remote.image_check.is_some() {
            remote.ask_identity(&[0; FILLER_LEN]);
        }
        Ok(remote)
    }

    /// Whether it takes another order now. A caller that waits for this is slowed down to the pace of the line.
    pub fn has_room(&self) -> bool {
        self.gathered.len() < MAX_GATHERED
    }

    /// An error says why the order cannot be sent.
    pub fn order(&mut self, order: Order) -> Result<(), String> {
        let bytes = match order {
            Order::Macro(number) => command(Model::EDIP240, Op::Call(MacroKind::Normal), &[number], &[]),
            Order::Commands(bytes) if Batcher::is_whole(&bytes) => bytes,
            _ => return Err("these bytes end in the middle of a command; send all of it in one line".to_owned()),
        };
        for (piece, _) in Model::EDIP240.disassemble(&bytes) {
            if let Decoded::Command(command) = piece {
                self.habits.note(&command);
            }
        }
        self.gathered.extend(bytes);
        Ok(())
    }

    /// Talks to the unit for about this long, or until there is room for orders again.
    pub fn play(&mut self, link: &mut Link, time: Duration) -> Result<(), UnitError> {
        let (end, was_full) = (link.deadline(0, time), !self.has_room());
        loop {
            self.step(link, end)?;
            if link.deadline(0, Duration::ZERO) >= end || (was_full && self.has_room()) {
                return Ok(());
            }
        }
    }

    /// Sends the orders that it has taken, so that the unit is not left in the middle of one.
    pub fn finish(&mut self, link: &mut Link) -> Result<(), UnitError> {
        let deadline = link.deadline(2 * MAX_GATHERED, LAST_CALL);
        while !self.is_done() && link.deadline(0, Duration::ZERO) < deadline {
            self.play(link, Duration::from_millis(10))?;
        }
        link.drain(PATIENCE)
    }

    /// Whether all orders have been sent.
    pub fn is_done(&self) -> bool {
        self.gathered.is_empty() && self.sender.is_done()
    }

    /// What the unit has told since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.received.events)
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.received.notices)
    }

    fn ask_identity(&mut self, lead: &[u8]) {
        self.gathered.extend([lead, &command(Model::EDIP240, Op::Identify, &[], &[])].concat());
        self.received.replies.identities_due += 1;
    }

    /// One exchange with the unit, or a rest that ends by `until`.
    fn step(&mut self, link: &mut Link, until: Duration) -> Result<(), UnitError> {
        self.received.replies.expects_pictures = self.habits.sends_pictures;
        let is_free = self.sender.is_done();
        let batches = if is_free { self.batcher.split(&std::mem::take(&mut self.gathered)) } else { Vec::new() };
        match &mut self.sender {
            Sender::Packets(sender) => {
                sender.queue(batches);
                sender.step(link, &mut self.received, until)?;
            }
            Sender::Bare(sender) => {
                sender.queue(batches.into_iter().flat_map(|batch| batch.commands));
                sender.step(link, &mut self.received, self.habits, until)?;
            }
        }
        self.check_image(link);
        Ok(())
    }

    fn check_image(&mut self, link: &Link) {
        let Some((crc, deadline)) = self.image_check else { return };
        let notice = match self.received.identity.map(|identity| identity.checksums) {
            Some(Some(sums)) => ([sums.computed, sums.reference] != [crc; 2]).then_some(Notice::OtherImage),
            None if link.deadline(0, Duration::ZERO) < deadline => return,
            _ => Some(Notice::UnknownImage),
        };
        self.received.notices.extend(notice);
        self.image_check = None;
    }
}

impl Sender {
    fn is_done(&self) -> bool {
        match self {
            Self::Packets(sender) => sender.is_done(),
            Self::Bare(sender) => sender.is_done(),
        }
    }
}

impl Habits {
    fn note(&mut self, command: &Command) {
        if command.spec.op == Op::Wait {
            self.busy = LONGEST_BUSY.min(self.busy + Duration::from_millis(100) * command.args[0].into());
        }
        self.has_timed_macros |= starts_timed_macros(command);
        self.sends_pictures |= command.spec.op == Op::HardCopy;
    }
}
