//! What the unit's bytes say about the batches on their way, and what is done when none come.

use std::time::Duration;

use super::{Conversation, Heard, Question, RETRIES};
use crate::player::answers::{Answers, reply_len};
use crate::player::pace::Outgoing;
use crate::protocol::{FILLER, LINE_TEST_LEN, LONG_FILLER_LEN, SHORT_FILLER_LEN};

/// Given once more if the time ran out while the host itself stood still.
const GRACE: Duration = Duration::from_millis(100);

impl Conversation {
    /// Asks again if an answer is overdue.
    pub(in crate::player) fn check(&mut self, now: Duration) {
        self.is_away |= self.retries >= RETRIES && self.away_at.is_some_and(|time| now >= time);
        match self.deadline {
            Some((time, false)) if now > time + GRACE => self.deadline = Some((now + GRACE, true)),
            Some((time, _)) if now >= time => self.retry(),
            _ => {}
        }
    }

    /// Counts the unit as away without waiting for that.
    pub(in crate::player) fn give_up(&mut self) {
        self.close_batch();
        self.pace.clear();
        (self.retries, self.is_away) = (RETRIES, true);
        self.retry();
    }

    pub(in crate::player) fn receive(&mut self, byte: u8) -> Option<Heard> {
        if self.is_blind {
            return Some(Heard::Reply(vec![byte]));
        }
        let Some(&first) = self.flights.front() else { return (byte != self.spare_code).then_some(Heard::Code(byte)) };
        let was_open = self.answers.is_open() && matches!(first.question, Question::Poll(_) | Question::Reply(_));
        self.answers.push(byte);
        if let Question::Reply(reply) = first.question {
            let body = if self.has_marks() { self.answers.body() } else { self.answers.bytes() };
            if self.retries == 0 && reply_len(self.model, reply, body).is_none_or(|len| body.len() <= len) {
                (self.deadline, self.away_at) = (None, None);
                return (!was_open).then_some(Heard::Code(byte));
            }
        }
        if !self.has_marks() {
            return self.answers.ends_with_size().then(|| self.land(0)).flatten();
        }
        let mark = self.answers.mark(&self.questions.mark_head);
        match self.flights.iter().position(|flight| Some(flight.number) == mark) {
            Some(index) => self.land(index),
            None => (!was_open && byte != self.spare_code).then_some(Heard::Code(byte)),
        }
    }

    /// Ends the flights up to the one whose mark has come.
    fn land(&mut self, index: usize) -> Option<Heard> {
        let answer = if self.has_marks() { self.answers.take_before_mark() } else { self.answers.take_before_size() };
        let first = self.flights[0];
        let is_only_answer_damaged = index == 1
            && first.question != Question::LineTest
            && self.flights[1].question != Question::Retry { selects: true }
            && answer.has_part_of_mark(self.spare_code, first.number);
        let has_failed_test = first.question == Question::LineTest && answer.len() < LINE_TEST_LEN;
        if (index > 0 && !is_only_answer_damaged) || has_failed_test {
            self.lose(index + 1);
            self.has_had_gap = true;
            // A break that has taken one whole poll has ended in the silence after it, unless it was a very short one.
            let has_ended_in_silence =
                index == 1 && self.flights[1].question == Question::Retry { selects: false } && !answer.is_open();
            self.may_have_printed |= !has_ended_in_silence;
        }
        let flight = self.flights.drain(..=index).next_back()?;
        (self.deadline, self.answers_at_retry, self.completion) = (None, 0, None);
        (self.away_at, self.is_away) = (None, false);
        self.marks_heard += 1;
        if self.flights.is_empty() {
            self.retries = 0;
            self.pace.all_has_arrived(self.open.len);
        }
        match flight.question {
            Question::Poll(query) if index == 0 && self.model.touch_fields() > 0 => {
                Some(Heard::Poll(answer.poll(query)))
            }
            Question::Reply(reply) if index == 0 => {
                let body = if self.has_marks() { answer.body() } else { answer.bytes() };
                (reply_len(self.model, reply, body) == Some(body.len())).then(|| Heard::Reply(body.to_vec()))
            }
            Question::Retry { .. } if !self.has_marks() && answer.len() == 1 => Some(Heard::Lines(answer.bytes()[0])),
            _ => None,
        }
    }

    /// Takes note that the first `count` flights may not have arrived whole.
    fn lose(&mut self, count: usize) {
        if self.flights.iter().take(count).any(|flight| flight.commands > 0) {
            self.sends_whole_pieces &= !self.flights.iter().take(count).any(|flight| flight.has_whole_piece);
            self.has_lost_commands = true;
            self.pace.slow_down();
        }
    }

    /// Ends whatever command the unit may be caught in, and sends a mark.
    fn retry(&mut self) {
        let has_heard = self.answers.len() > self.answers_at_retry;
        let is_only_answer_damaged = match self.flights.front() {
            Some(first) if self.has_marks() => self.answers.has_part_of_mark(self.spare_code, first.number),
            _ => self.retries == 0 && self.answers.is_most_of_size(),
        };
        let is_idle = self.retries == 0 && self.unconfirmed() == 0;
        let mut filler_len = if is_idle || is_only_answer_damaged { SHORT_FILLER_LEN } else { LONG_FILLER_LEN };
        self.has_had_gap = true;
        self.retries += 1;
        if let Some(completion) = self.completion.clone().filter(|_| !is_only_answer_damaged) {
            // A filler could become a port and its value. It is needed only by a unit that is caught in an echo.
            filler_len = if has_heard { filler_len } else { 0 };
            self.pace.add(Outgoing::Bytes(completion));
            self.has_lost_commands = true;
        }
        if self.is_away() || !self.has_marks() {
            if self.is_away || !is_only_answer_damaged {
                self.lose(self.flights.len());
                self.may_have_printed = true;
            }
            self.flights.clear();
            self.answers = Answers::default();
        }
        (self.deadline, self.answers_at_retry) = (None, self.answers.len());
        self.pace.add(Outgoing::Bytes(vec![FILLER; filler_len]));
        self.pace.add(Outgoing::Rest(filler_len));
        let lines = if self.has_marks() { &[][..] } else { &self.questions.read_inputs };
        // The line may have come back only during the rest.
        let filler = vec![FILLER; if filler_len > SHORT_FILLER_LEN { SHORT_FILLER_LEN } else { 0 }];
        // The unit was selected when it answered. Each further byte could become the value of an output.
        let is_selected = is_only_answer_damaged || (self.completion.is_some() && !self.is_away);
        let select = if is_selected { &[][..] } else { &self.questions.select };
        self.ask([&filler[..], select, lines].concat(), Question::Retry { selects: !select.is_empty() });
    }
}
