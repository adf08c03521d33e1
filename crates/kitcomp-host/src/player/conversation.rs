//! The player's end of the line: what may be sent when, and what each byte from the unit means.
//!
//! Commands go in batches, and each batch ends with a question. A unit works in order, so the
//! answers come in that order too, and each says that its batch has left the unit's buffer.

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_device::{Family, Model};

use super::cable::{Cable, Lost};
use super::poll::Poll;
use crate::Plan;
use crate::questions::{MARK, Questions, SIZE_END};
use crate::step::Reply;

/// How long an idle unit may take to answer. Starting again costs the user's place, so this is generous.
const PATIENCE: Duration = Duration::from_secs(2);
/// Allowed for each command to be drawn. A guess on the generous side; no datasheet gives times.
const DRAWING_TIME: Duration = Duration::from_millis(100);
/// Given once more after the time is up, in case it was the host that stood still.
const GRACE: Duration = Duration::from_millis(200);
/// For the unit to empty its buffer, where it cannot be asked. It may be drawing a character for each byte.
const REST_A_BYTE: Duration = Duration::from_millis(5);

/// With a handshake, so many batches of so many bytes keep the line full.
const BATCHES: (usize, usize) = (3, 512);
/// The longest piece of a picture. A unit that was cut off in one is soon fed to its end.
const LONGEST_TILE: usize = 256;

pub(super) enum Heard {
    Key(u8),
    Poll(Poll),
    /// An answer that keys were kept out of has ended.
    Reply,
}

enum Item {
    Command(Vec<u8>),
    /// Of a command that is too long for one batch.
    Rest(Vec<u8>),
    /// For the program's host, once all before it is done.
    Tell(Vec<u8>),
    Question(Vec<u8>, Answer),
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    /// There is none, so time must do.
    None,
    Mark,
    Poll,
    Reply(Reply),
}

/// A batch that is on its way.
struct Flight {
    answer: Answer,
    allowed: Duration,
    /// Whether it is more than a poll.
    is_work: bool,
    told: Vec<u8>,
}

pub(super) struct Conversation {
    model: &'static Model,
    cable: Cable,
    questions: Questions,
    spare_codes: [u8; 2],
    /// Whether the unit may be deselected at any time, so that nothing is asked.
    is_blind: bool,
    queue: VecDeque<Item>,
    flights: VecDeque<Flight>,
    /// When the first flight's time is up, and whether it has had its grace.
    deadline: Option<(Duration, bool)>,
    /// The first flight's answer so far; `None` until its mark has come.
    heard: Option<Vec<u8>>,
    is_polling: bool,
    is_garbled: bool,
    is_closed: bool,
    pub(super) output: Vec<u8>,
}

impl Conversation {
    pub(super) fn new(plan: &Plan, cable: Cable) -> Self {
        Self {
            model: plan.model,
            cable,
            questions: Questions::new(plan),
            spare_codes: plan.spare_codes,
            is_blind: plan.selects_units(),
            queue: VecDeque::new(),
            flights: VecDeque::new(),
            deadline: None,
            heard: None,
            is_polling: false,
            is_garbled: false,
            is_closed: false,
            output: Vec::new(),
        }
    }

    /// How long a command that can be cut should be at most.
    pub(super) fn command_limit(&self) -> usize {
        self.window().min(LONGEST_TILE)
    }

    /// The bytes of a batch, beside its question.
    fn window(&self) -> usize {
        if self.cable.handshake { BATCHES.1 } else { self.model.receive_buffer.value - self.questions.mark.len() }
    }

    pub(super) fn poll_time(&self) -> Duration {
        self.cable.time(self.questions.poll.len().max(self.questions.mark.len()))
    }

    pub(super) fn send(&mut self, commands: Vec<Vec<u8>>) {
        self.queue.extend(commands.into_iter().map(Item::Command));
    }

    pub(super) fn tell(&mut self, bytes: Vec<u8>) {
        self.queue.push_back(Item::Tell(bytes));
    }

    /// `mutes` says that keys are on, and so must be kept out of the answer.
    pub(super) fn ask(&mut self, command: Vec<u8>, reply: Reply, mutes: bool) {
        if self.is_blind {
            return self.queue.push_back(Item::Command(command));
        }
        let Questions { mark, mute_keys, unmute_keys, .. } = &self.questions;
        let lead = [if mutes { &mute_keys[..] } else { &[] }, if self.has_marks() { mark } else { &[] }].concat();
        self.queue.push_back(Item::Question([lead, command].concat(), Answer::Reply(reply)));
        self.queue.extend(mutes.then(|| Item::Command(unmute_keys.clone())));
    }

    /// Asks for the inputs and the key that is held, or of a unit without them only whether it is there.
    pub(super) fn poll(&mut self, inverts_again: bool) {
        let Questions { mark, poll, invert_inputs, .. } = &self.questions;
        let lead = if inverts_again { &invert_inputs[..] } else { &[] };
        self.queue.push_back(Item::Question([lead, if poll.is_empty() { mark } else { poll }].concat(), Answer::Poll));
        self.is_polling = true;
    }

    /// Drops all that has not begun to leave.
    pub(super) fn close(&mut self) {
        self.queue.retain(|item| matches!(item, Item::Rest(_)));
        self.is_closed = true;
    }

    pub(super) fn can_poll(&self) -> bool {
        !self.is_polling && !self.is_blind && !self.is_closed
    }

    /// How many commands wait to be sent.
    pub(super) fn backlog(&self) -> usize {
        self.queue.len()
    }

    /// Whether the unit has done all that it was given, polls aside.
    pub(super) fn is_done(&self) -> bool {
        self.queue.iter().all(|item| matches!(item, Item::Question(_, Answer::Poll)))
            && self.flights.iter().all(|flight| !flight.is_work)
    }

    pub(super) fn is_quiet(&self) -> bool {
        self.queue.is_empty() && self.flights.is_empty()
    }

    pub(super) fn deadline(&self) -> Option<Duration> {
        self.deadline.map(|(time, _)| time)
    }

    /// Ends the flights that only time can end, and notices a unit that has gone.
    pub(super) fn check(&mut self, now: Duration) -> Result<(), Lost> {
        match (self.deadline, self.flights.front()) {
            _ if self.is_garbled => return Err(Lost::Garbled),
            (Some((time, _)), _) if now < time => {}
            (Some(_), Some(Flight { answer: Answer::None, .. })) => self.land(),
            (Some((_, false)), _) => self.deadline = Some((now + GRACE, true)),
            (Some((_, true)), _) => return Err(Lost::Silent),
            (None, _) => {}
        }
        Ok(())
    }

    /// The bytes that may be sent now.
    pub(super) fn transmit(&mut self, now: Duration) -> Vec<u8> {
        let mut bytes = Vec::new();
        while self.flights.len() < if self.cable.handshake { BATCHES.0 } else { 1 } && !self.queue.is_empty() {
            bytes.extend(self.launch());
        }
        self.deadline = self.deadline.or_else(|| Some((now + self.flights.front()?.allowed, false)));
        bytes
    }

    fn launch(&mut self) -> Vec<u8> {
        let (mut bytes, mut told, mut commands) = (Vec::new(), Vec::new(), 0);
        let (window, mut answer) = (self.window(), if self.is_blind { Answer::None } else { Answer::Mark });
        while let Some(item) = self.queue.pop_front() {
            match item {
                Item::Tell(data) => told.extend(data),
                Item::Command(command) | Item::Rest(command) if bytes.len() + command.len() <= window => {
                    bytes.extend(command);
                    commands += 1;
                }
                // No question fits into a command, so a long text goes in parts, with a rest after each.
                Item::Command(mut command) | Item::Rest(mut command) if bytes.is_empty() => {
                    self.queue.push_front(Item::Rest(command.split_off(window)));
                    (bytes, answer) = (command, Answer::None);
                    break;
                }
                Item::Question(question, its_answer) if bytes.is_empty() && told.is_empty() => {
                    (bytes, answer) = (question, its_answer);
                    break;
                }
                later => {
                    self.queue.push_front(later);
                    break;
                }
            }
        }
        if answer == Answer::Mark {
            bytes.extend(&self.questions.mark);
        }
        let allowed = self.cable.time(bytes.len())
            + match answer {
                Answer::None if self.cable.handshake => Duration::ZERO,
                Answer::None => REST_A_BYTE * bytes.len() as u32,
                _ => PATIENCE + DRAWING_TIME * commands,
            };
        self.flights.push_back(Flight { answer, allowed, is_work: answer != Answer::Poll, told });
        bytes
    }

    pub(super) fn receive(&mut self, byte: u8) -> Option<Heard> {
        if self.is_blind {
            self.output.push(byte);
            return None;
        }
        let key = (byte != MARK && self.model.touch_fields() > 0).then_some(Heard::Key(byte));
        // An answer shows that all before its question is done.
        let Some(index) = self.flights.iter().position(|flight| flight.answer != Answer::None) else { return key };
        let answer = self.flights[index].answer;
        if self.heard.is_none() && self.has_marks() {
            if byte != MARK {
                return key;
            }
            self.heard = Some(Vec::new());
        } else {
            self.heard.get_or_insert_default().push(byte);
        }
        let heard = self.heard.as_deref().unwrap_or_default();
        let outcome = match answer {
            Answer::Reply(reply) => {
                self.output.extend(heard.last());
                self.deadline = None;
                let len = match reply {
                    Reply::Bytes(len) => len,
                    Reply::Picture => self.model.packing.value.encoded_len(heard)?,
                };
                (heard.len() == len).then_some(Some(Heard::Reply))?
            }
            _ if !self.has_marks() => {
                self.is_garbled |= *heard.get(2)? != SIZE_END;
                None
            }
            Answer::Poll if !self.questions.poll.is_empty() => Some(Heard::Poll(Poll::read(heard, self.spare_codes)?)),
            _ => None,
        };
        (0..=index).for_each(|_| self.land());
        self.heard = None;
        self.is_polling &= answer != Answer::Poll;
        outcome
    }

    fn land(&mut self) {
        self.output.extend(self.flights.pop_front().into_iter().flat_map(|flight| flight.told));
        self.deadline = None;
    }

    fn has_marks(&self) -> bool {
        self.model.family == Family::Kit
    }
}
