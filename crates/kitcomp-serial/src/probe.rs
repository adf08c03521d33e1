//! Finding out what is on the line, without changing its screen.
//!
//! One family's question is another's drawing command or terminal text. So the questions come in an order in which
//! each is harmless to every family that the ones before have not ruled out.

use std::time::Duration;

use kitcomp_device::edip::OPEN_PINS_ADDRESS;
use kitcomp_device::{ALL_UNITS, BAUD_RATES, ESC, Family, Model, Op};
use kitcomp_eeprom::edip::packet::{self, ACK, CONTROL, NAK};

use crate::link::{BRIEF, FILLER_LEN, PATIENCE, chip_size, command};
use crate::{Link, UnitError};

/// How long to wait for an IC6963 before sending bytes that it would draw. It runs no macros, so it answers quickly.
const IC6963_TIME: Duration = Duration::from_millis(300);
/// How often a packet that an eDIP refuses is offered again.
const PACKET_TRIES: usize = 8;

/// What has answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    Kit,
    Chip { width: usize, height: usize },
    Edip { packets: bool },
}

impl Found {
    pub(crate) fn family(self) -> Family {
        match self {
            Self::Kit => Family::Kit,
            Self::Chip { .. } => Family::Ic6963,
            Self::Edip { .. } => Family::Edip,
        }
    }

    /// An error, unless this is of the family of `model`.
    pub(crate) fn expecting(self, model: &Model) -> Result<Self, UnitError> {
        let found = match self {
            _ if self.family() == model.family => return Ok(self),
            Self::Kit => "a KIT or GE128-6N9V24".to_owned(),
            Self::Chip { width, height } => format!("an IC6963 or GE unit with {width}x{height} pixels"),
            Self::Edip { .. } => "an eDIP".to_owned(),
        };
        Err(UnitError::WrongUnit(format!("it answers as {found}, not as the {model}")))
    }
}

/// A pause of a tenth to a KIT or a bare eDIP. An IC6963 has the same letter for reading a port, and answers 0 or 1.
fn pause() -> Vec<u8> {
    command(Model::DEFAULT, Op::Wait, &[1], &[])
}

/// The pause, then a hard copy of one pixel. A KIT and an IC6963 both answer it, so neither costs a timeout.
pub(crate) fn pixel_query() -> Vec<u8> {
    [pause(), command(Model::DEFAULT, Op::HardCopy, &[0; 4], &[])].concat()
}

fn select(listens: bool, address: u8) -> Vec<u8> {
    command(Model::DEFAULT, Op::Select(listens), &[address], &[])
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// What came before the answer to the hard copy, if `heard` ends with that.
fn before_pixel(heard: &[u8]) -> Option<&[u8]> {
    heard.split_last()?.1.strip_suffix(&[1, 1])
}

impl Link<'_> {
    /// Finds a KIT or IC6963, and gets in step with it. `lead` goes first once it is known to be one.
    pub(crate) fn find(&mut self, lead: &[u8]) -> Result<(), UnitError> {
        self.identify()?.expecting(self.model)?;
        self.resync(lead)
    }

    /// Finds the unit that is to be burned. After a damaged burn it may be waiting for the pixels of a huge picture.
    /// So a silent unit is sent up to ten seconds of NULs, which may spoil its screen, and is asked again.
    pub(crate) fn find_to_burn(&mut self) -> Result<Found, UnitError> {
        let baud = self.transport.baud();
        let found = match self.identify() {
            Err(silence @ (UnitError::Silence { .. } | UnitError::SilentEdip { .. })) => {
                let largest = self.model.packing.value.data_len(u8::MAX.into(), u8::MAX.into());
                self.transport.set_baud(baud)?;
                self.send(&vec![0; largest.min(baud as usize)], PATIENCE)?;
                self.drain(PATIENCE)?;
                self.select_and_ask(PATIENCE)?.ok_or(silence)?
            }
            other => other?,
        };
        found.expecting(self.model)
    }

    /// Asks patiently at the baud rate given, then, if allowed, briefly at each other one; and all that twice.
    pub(crate) fn identify(&mut self) -> Result<Found, UnitError> {
        let baud = self.transport.baud();
        let scan = self.settings.scan_baud;
        let others = BAUD_RATES.into_iter().rev().filter(|&rate| scan && rate != baud);
        // A bare eDIP would print the address that selects a KIT.
        let anyone = if self.selection().is_some() { self.ask(IC6963_TIME)? } else { None };
        match anyone {
            Some(found @ Found::Edip { .. }) => return Ok(found),
            // Several units may have answered.
            Some(_) => self.rest(BRIEF)?,
            None => {}
        }
        for is_second_round in [false, true] {
            for rate in [baud].into_iter().chain(others.clone()) {
                self.transport.discard_unsent();
                if rate != self.transport.baud() {
                    self.transport.set_baud(rate)?;
                }
                // A burn that was cut, or noise at a wrong rate, may have left a command open.
                if is_second_round {
                    self.send_paced(&[0; FILLER_LEN])?;
                }
                if let Some(found) = self.select_and_ask(if rate == baud { packet::TIMEOUT + BRIEF } else { BRIEF })? {
                    return Ok(found);
                }
                if self.is_held_off() {
                    break;
                }
            }
        }
        // With a wrong address, no unit must be left deaf.
        if self.selection().is_some() && !self.is_held_off() {
            self.transport.set_baud(baud)?;
            self.send_last(&[vec![0; 4], select(true, ALL_UNITS)].concat())?;
        }
        if let Some((found, address)) = anyone.zip(self.settings.address) {
            found.expecting(self.model)?;
            return Err(UnitError::WrongUnit(format!("it answers, but does not have address {address}")));
        }
        Err(match self.model.start_up_bypass() {
            _ if self.is_held_off() => UnitError::HeldOff,
            Some(bypass) => self.blame(UnitError::SilentEdip { baud: (!scan).then_some(baud), bypass }),
            None => self.blame(UnitError::Silence { baud }),
        })
    }

    /// What selects the KIT or IC6963 that is meant, and no other: they all start selected.
    /// The NULs end what a deselected IC6963 made of earlier questions.
    fn selection(&self) -> Option<Vec<u8>> {
        let address = self.settings.address.filter(|_| self.model.family != Family::Edip)?;
        Some([vec![0; 4], select(false, ALL_UNITS), select(true, address)].concat())
    }

    fn select_and_ask(&mut self, patience: Duration) -> Result<Option<Found>, UnitError> {
        if let Some(selection) = self.selection() {
            self.send(&selection, PATIENCE)?;
        }
        self.ask(patience)
    }

    /// `patience` is for the question that the expected family answers.
    fn ask(&mut self, patience: Duration) -> Result<Option<Found>, UnitError> {
        let expects_edip = self.model.family == Family::Edip;
        let heard = if expects_edip { self.ask_pause()? } else { self.ask_for_pixel(patience.max(IC6963_TIME))? };
        if contains(&heard, &pause()) {
            // The adapter may hear its own bytes. Or a KIT was left in the middle of an echo, which the NULs end.
            self.send_paced(&[0; FILLER_LEN])?;
            if contains(&self.ask_pause()?, &pause()) {
                return Err(UnitError::Echo);
            }
        } else if let [.., 0 | 1] = before_pixel(&heard).unwrap_or(&heard)
            && let Some((width, height)) = self.ask_chip_size()?
        {
            return Ok(Some(Found::Chip { width, height }));
        } else if before_pixel(&heard).is_some() && !expects_edip {
            return Ok(Some(Found::Kit));
        }
        if let Some(address) = self.settings.address.filter(|_| expects_edip) {
            self.select_edip(address, patience)?;
        }
        let patience = if expects_edip { patience } else { patience.min(2 * BRIEF) };
        let found = self.ask_in_echo(packet::BUFFER_LEVELS, patience)?;
        if found != Some(Found::Kit) {
            return Ok(found);
        }
        // A bare eDIP that was left in the middle of an echo answers like a KIT, but only once.
        self.send_paced(&[0; FILLER_LEN])?;
        self.ask_in_echo(packet::BUFFER_LEVELS, patience)
    }

    /// A unit with address 7 is selected from power-on, and would take all that is meant for its neighbour.
    fn select_edip(&mut self, address: u8, patience: Duration) -> Result<(), UnitError> {
        let acknowledged = Some(Found::Edip { packets: true });
        if self.ask_in_echo(&packet::select(address), patience)? == acknowledged
            && address != OPEN_PINS_ADDRESS
            && self.ask_in_echo(&packet::deselect(OPEN_PINS_ADDRESS), PATIENCE / 2)? == acknowledged
        {
            // A simulated unit without an address answers to both.
            self.ask_in_echo(&packet::select(address), patience)?;
        }
        Ok(())
    }

    fn ask_pause(&mut self) -> Result<Vec<u8>, UnitError> {
        let pause = pause();
        let deadline = self.deadline(2 * pause.len(), IC6963_TIME);
        self.send(&pause, PATIENCE)?;
        self.listen(deadline, |heard| heard.ends_with(&pause))
    }

    fn ask_for_pixel(&mut self, patience: Duration) -> Result<Vec<u8>, UnitError> {
        let pixel_query = pixel_query();
        let deadline = self.deadline(2 * pixel_query.len(), patience);
        self.send(&pixel_query, PATIENCE)?;
        let mut heard =
            self.listen(deadline, |heard| before_pixel(heard).is_some() || heard.ends_with(&pixel_query))?;
        // These may be an IC6963's port level, width and height, so its pixel may be still to come.
        if heard.ends_with(&[1, 1, 1]) {
            heard.extend(self.listen(self.deadline(1, BRIEF), |more| !more.is_empty())?);
        }
        Ok(heard)
    }

    /// The question has an ESC in front, so that a KIT's terminal does not print it.
    fn ask_chip_size(&mut self) -> Result<Option<(usize, usize)>, UnitError> {
        let chip = Model::all().iter().find(|model| model.family == Family::Ic6963).expect("there is such a model");
        let deadline = self.deadline(8, PATIENCE);
        self.send(&[vec![ESC], command(chip, Op::Identify, &[], &[])].concat(), PATIENCE)?;
        Ok(chip_size(&self.listen(deadline, |heard| chip_size(heard).is_some())?))
    }

    /// Sends a control packet as the data of an eDIP's echo. A unit that takes packets answers it, and a bare one
    /// sends it back. To a KIT this starts an echo too, but a longer one, so none of them prints anything.
    fn ask_in_echo(&mut self, request: &[u8], patience: Duration) -> Result<Option<Found>, UnitError> {
        let frame = packet::frame(CONTROL, request);
        let question = command(Model::EDIP240, Op::Send, &[], &frame);
        // A KIT has one letter fewer, and takes the last for the count.
        let kit_head = command(Model::DEFAULT, Op::Send, &[], &[]).len();
        let (kit_count, kit_data) = (usize::from(question[kit_head - 1]), &question[kit_head..]);
        let recognise = |heard: &[u8]| match *heard {
            _ if heard.ends_with(kit_data) => Some(Found::Kit),
            _ if heard.ends_with(&frame) => Some(Found::Edip { packets: false }),
            [.., ACK] if request != packet::BUFFER_LEVELS => Some(Found::Edip { packets: true }),
            // Noise at a wrong baud rate may look like an acknowledgement, but hardly like a whole answer.
            [.., ACK, CONTROL, 2, waiting, free, sum] => {
                packet::body(&[CONTROL, 2, waiting, free, sum]).map(|_| Found::Edip { packets: true })
            }
            _ => None,
        };
        let mut heard = vec![NAK];
        for _ in 0..PACKET_TRIES {
            if heard == [NAK] {
                let deadline = self.deadline(2 * question.len(), patience);
                self.send(&question, PATIENCE)?;
                heard = self.listen(deadline, |heard| heard == [NAK] || recognise(heard).is_some())?;
            }
        }
        if let Some(found @ Found::Edip { .. }) = recognise(&heard) {
            return Ok(Some(found));
        }
        let padding = vec![0; kit_count - kit_data.len()];
        let (echo, deadline) = ([kit_data, &padding].concat(), self.deadline(2 * kit_count, BRIEF));
        self.send(&padding, PATIENCE)?;
        heard.extend(self.listen(deadline, |more| [&heard, more].concat().ends_with(&echo))?);
        Ok(contains(&heard, kit_data).then_some(Found::Kit))
    }
}
