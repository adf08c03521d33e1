//! The player's end of the line: what may be sent when, and what has arrived.
//!
//! Commands go in batches, and each batch ends with a numbered mark for the unit to echo. A unit works in order, so a
//! mark says that its batch has left the unit's buffer, and a mark that is passed over says that bytes were lost.

mod arrivals;

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_device::{Decoded, Family, Model, Op};

use super::answers::{Answers, KeyQuery, Poll};
use super::cable::Cable;
use super::outputs::OutputWrite;
use super::pace::{Outgoing, Pace};
use crate::protocol::{self, ANSWER_TENTHS, BATCH_LEN, LINE_TEST_LEN, MARK_NUMBERS, Questions};
use crate::step::Reply;
use crate::{Plan, TENTH};

/// Allowed for each command to be drawn. A guess, as no datasheet gives times. To ask again too early loses nothing.
const DRAWING_TIME: Duration = Duration::from_millis(100);
/// No batch is given more time for its drawing than this.
const LONGEST_DRAWING: Duration = Duration::from_millis(700);
/// A unit counts as away when it has been silent for so long, and has been asked again so often.
const PATIENCE: Duration = Duration::from_secs(2);
const RETRIES: u32 = 2;

pub(super) enum Heard {
    /// A key's code, or noise.
    Code(u8),
    Poll(Poll),
    Reply(Vec<u8>),
    /// The levels of an IC6963's lines, after it had to be asked again.
    Lines(u8),
}

/// What a batch ends with, before its mark.
#[derive(Clone, Copy, PartialEq)]
enum Question {
    None,
    Poll(KeyQuery),
    Reply(Reply),
    /// After an answer was overdue. A break can end inside the commands that select the unit, and spare the mark.
    Retry {
        selects: bool,
    },
    LineTest,
}

/// A batch that is on its way.
#[derive(Clone, Copy)]
struct Flight {
    number: u8,
    question: Question,
    len: usize,
    /// The program's commands in it, as opposed to the player's questions.
    commands: u32,
    /// Whether it has a piece of a picture that goes in one run, although the line is paced.
    has_whole_piece: bool,
}

impl Flight {
    fn new(number: u8) -> Self {
        Self { number, question: Question::None, len: 0, commands: 0, has_whole_piece: false }
    }
}

pub(super) struct Conversation {
    model: &'static Model,
    cable: Cable,
    questions: Questions,
    spare_code: u8,
    /// Whether the unit may be deselected at any time, so that nothing is asked.
    is_blind: bool,
    pace: Pace,
    flights: VecDeque<Flight>,
    /// The batch that has no mark yet.
    open: Flight,
    answers: Answers,
    /// When the first flight's time is up, and whether it has had its grace.
    deadline: Option<(Duration, bool)>,
    /// The questions since the last answer that were asked again.
    retries: u32,
    /// When the unit will count as away, unless a mark comes first.
    away_at: Option<Duration>,
    is_away: bool,
    /// The length of `answers` at the last of them.
    answers_at_retry: usize,
    /// Of the output write that is on its way.
    completion: Option<Vec<u8>>,
    /// With a handshake, however poor, a paced line still takes whole pieces of pictures. A piece finds the buffer
    /// empty, and a unit that cannot keep up swallows the next mark. From then on, pieces fit the buffer.
    sends_whole_pieces: bool,
    has_lost_commands: bool,
    has_had_gap: bool,
    may_have_printed: bool,
    /// Counts since the start, of commands and of marks that have come back.
    pub(super) commands_sent: u64,
    pub(super) marks_heard: u64,
}

impl Conversation {
    pub(super) fn new(plan: &Plan, cable: Cable) -> Self {
        let (model, is_blind) = (plan.model, plan.selects_units());
        // The IC6963's answers have no numbers, so it gets one batch at a time.
        let is_paced = !cable.handshake || (model.family != Family::Kit && !is_blind);
        let mut line = Self {
            model,
            cable,
            questions: Questions::new(plan),
            spare_code: plan.spare_code,
            is_blind,
            pace: Pace::new(cable, model.receive_buffer.value, is_paced),
            flights: VecDeque::new(),
            open: Flight::new(*MARK_NUMBERS.start()),
            answers: Answers::default(),
            deadline: None,
            retries: 0,
            away_at: None,
            is_away: false,
            answers_at_retry: 0,
            completion: None,
            sends_whole_pieces: cable.handshake,
            has_lost_commands: false,
            has_had_gap: false,
            may_have_printed: false,
            commands_sent: 0,
            marks_heard: 0,
        };
        if !line.questions.select.is_empty() {
            line.ask(line.questions.select.clone(), Question::None);
        }
        if !is_paced && !is_blind && !cable.time(1).is_zero() {
            let tenths = cable.time(LINE_TEST_LEN).as_millis().div_ceil(TENTH.as_millis());
            line.add_command(protocol::line_test(plan, tenths.try_into().unwrap_or(u8::MAX)));
            line.ask(Vec::new(), Question::LineTest);
        }
        line
    }

    /// How long a text should be at most.
    pub(super) fn text_limit(&self) -> usize {
        self.pace.window().map_or(BATCH_LEN, |window| window - self.mark_len())
    }

    /// The same for a piece of a picture.
    pub(super) fn picture_limit(&self) -> usize {
        if self.sends_whole_pieces { usize::MAX } else { self.text_limit() }
    }

    pub(super) fn is_blind(&self) -> bool {
        self.is_blind
    }

    /// Whether nothing is on its way.
    pub(super) fn is_quiet(&self) -> bool {
        self.flights.is_empty() && self.open.len == 0 && self.pace.is_empty()
    }

    /// How many commands the unit has yet to confirm.
    pub(super) fn unconfirmed(&self) -> u64 {
        self.flights.iter().chain([&self.open]).map(|flight| u64::from(flight.commands)).sum()
    }

    /// Whether an answer is overdue, so that nothing else is sent.
    pub(super) fn is_in_trouble(&self) -> bool {
        self.retries > 0
    }

    pub(super) fn is_away(&self) -> bool {
        self.is_away
    }

    /// Whether, since the last call, commands have been lost or garbled.
    pub(super) fn take_loss(&mut self) -> bool {
        std::mem::take(&mut self.has_lost_commands)
    }

    /// Whether, since the last call, the unit has been out of touch, so that it may have restarted.
    pub(super) fn take_gap(&mut self) -> bool {
        std::mem::take(&mut self.has_had_gap)
    }

    /// Whether, since the last call, the unit may have got only the end of a question, which it would print.
    pub(super) fn take_doubt(&mut self) -> bool {
        std::mem::take(&mut self.may_have_printed)
    }

    pub(super) fn time_of(&self, len: usize) -> Duration {
        self.cable.time(len)
    }

    /// When the bytes so far will have left, and `len` more.
    pub(super) fn time_after(&self, now: Duration, len: usize) -> Duration {
        self.pace.free_at(now) + self.cable.time(len)
    }

    pub(super) fn wake(&self, has_more: bool) -> Option<Duration> {
        let away_at = self.away_at.filter(|_| self.retries >= RETRIES && !self.is_away);
        [self.deadline.map(|(time, _)| time), away_at, self.pace.wake(has_more || self.open.len > 0)]
            .into_iter()
            .flatten()
            .min()
    }

    /// Sends a command if there is room for it now.
    pub(super) fn offer(&mut self, command: &[u8], now: Duration) -> bool {
        if !self.pace.is_ready(now) {
            return false;
        }
        if self.open.len + command.len() > BATCH_LEN || !self.has_room(command.len()) {
            self.close_batch();
        }
        // After a silence a batch also starts with a mark, or a break could take its start unnoticed.
        if self.is_quiet() && self.has_marks() && self.pace.has_been_silent(now) {
            self.ask(Vec::new(), Question::None);
        }
        let has_room = self.has_room(command.len());
        if has_room {
            self.add_command(command.to_vec());
        }
        has_room
    }

    /// Has what was sent confirmed, unless the line is so busy that more may yet join the batch.
    pub(super) fn rest(&mut self, now: Duration) {
        if self.pace.is_ready(now) {
            self.close_batch();
        }
    }

    /// The line must be quiet. The second mark shows at once if the write has swallowed the first.
    pub(super) fn write_output(&mut self, write: OutputWrite) {
        self.add_command(write.bytes);
        self.close_batch();
        if self.has_marks() {
            self.ask(Vec::new(), Question::None);
        }
        self.completion = (!self.is_blind).then_some(write.completion);
    }

    pub(super) fn can_poll(&self) -> bool {
        !self.is_blind && !self.flights.iter().any(|flight| matches!(flight.question, Question::Poll(_)))
    }

    /// Whether a poll can be sent now. A line that is paced must first run empty, but a piece of a picture can take
    /// a plain poll with it.
    pub(super) fn make_room_for_poll(&mut self, selects: bool) -> bool {
        if self.pace.window().is_some() && (selects || !self.open.has_whole_piece) {
            self.close_batch();
            if !self.is_quiet() {
                return false;
            }
        }
        // A neighbour that has restarted is selected again.
        if selects && !self.questions.select.is_empty() {
            self.ask(self.questions.select.clone(), Question::None);
            self.pace.add(Outgoing::Rest(self.questions.select.len()));
        }
        true
    }

    /// Asks for the inputs and the key that is held, or of a unit without them only whether it is there.
    pub(super) fn poll(&mut self, inverts: bool, query: KeyQuery) {
        let Questions { invert_inputs, open, read_inputs, read_key, .. } = &self.questions;
        let has_keys = self.model.touch_fields() > 0;
        let parts = [(inverts, invert_inputs), (true, open), (true, read_inputs), (query != KeyQuery::None, read_key)];
        let bytes = parts.into_iter().filter(|&(is_wanted, _)| is_wanted && has_keys).flat_map(|(_, bytes)| bytes);
        self.ask(bytes.copied().collect(), Question::Poll(query));
    }

    /// The line must be quiet. `mutes` says that keys are on, and so must be kept out of the answer.
    pub(super) fn ask_for_program(&mut self, command: &[u8], reply: Reply, mutes: bool) {
        let Questions { open, mute_keys, .. } = &self.questions;
        self.ask([if mutes { &mute_keys[..] } else { &[] }, open, command].concat(), Question::Reply(reply));
    }

    pub(super) fn unmute_keys(&mut self) {
        self.add_command(self.questions.unmute_keys.clone());
    }

    /// The bytes that may be sent now.
    pub(super) fn transmit(&mut self, now: Duration) -> Vec<u8> {
        let bytes = self.pace.take(now);
        if self.is_blind && self.pace.is_empty() {
            self.flights.clear();
        }
        if let (None, Some(first), true) = (self.deadline, self.flights.front(), self.pace.is_empty()) {
            let drawing =
                if self.retries > 0 { Duration::ZERO } else { LONGEST_DRAWING.min(DRAWING_TIME * first.commands) };
            let wire = self.pace.free_at(now).max(now + self.cable.time(first.len));
            self.away_at.get_or_insert(wire + PATIENCE);
            self.deadline = Some((wire + TENTH * ANSWER_TENTHS.into() + drawing, false));
        }
        bytes
    }

    fn has_room(&self, len: usize) -> bool {
        let on_its_way = self.flights.iter().chain([&self.open]).map(|flight| flight.len).sum();
        (self.has_marks() || self.flights.is_empty()) && self.pace.has_room(on_its_way, len + self.mark_len())
    }

    fn add_command(&mut self, command: Vec<u8>) {
        self.open.len += command.len();
        self.open.commands += 1;
        self.commands_sent += 1;
        let is_picture =
            matches!(self.model.decode(&command, 0), Some((Decoded::Command(it), _)) if it.spec.op == Op::Picture);
        if is_picture && self.sends_whole_pieces && self.pace.window().is_some_and(|window| command.len() > window) {
            self.open.has_whole_piece = true;
            self.pace.add(Outgoing::Bytes(command));
        } else {
            self.pace.add_command(command, self.mark_len());
        }
    }

    fn close_batch(&mut self) {
        if self.open.len > 0 {
            self.ask(Vec::new(), Question::None);
        }
    }

    fn ask(&mut self, mut bytes: Vec<u8>, question: Question) {
        let number = self.open.number;
        match self.has_marks() {
            _ if self.is_blind => self.pace.add(Outgoing::Rest(self.open.len)),
            true => bytes.extend(self.questions.mark_head.iter().chain([&number])),
            false => bytes.extend(&self.questions.identify),
        }
        self.flights.push_back(Flight { question, len: self.open.len + bytes.len(), ..self.open });
        self.open = Flight::new(number.checked_add(1).unwrap_or(*MARK_NUMBERS.start()));
        self.pace.add(Outgoing::Bytes(bytes));
    }

    fn mark_len(&self) -> usize {
        if self.has_marks() { self.questions.mark_head.len() + 1 } else { self.questions.identify.len() }
    }

    fn has_marks(&self) -> bool {
        self.model.family == Family::Kit
    }
}
