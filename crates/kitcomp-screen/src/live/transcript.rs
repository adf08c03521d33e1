//! The latest of what has passed over the line. All of it has a fixed size, however long a host talks.

use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_export::listing::hex;
use kitcomp_sim::{Message, MessageKind, Turn};
use serde_json::{Value, json};

const KEPT_ROWS: usize = 300;
const KEPT_OUTPUT: usize = 256;
const KEPT_NOTICES: usize = 8;
// Of a long message, such as a picture, only the start is kept.
const KEPT_CHARACTERS: usize = 300;
const KEPT_BYTES: usize = 70;
const MARK_LEN: usize = 2;

#[derive(Default)]
pub(super) struct Transcript {
    /// The time since the unit was switched on.
    now: Duration,
    rows: VecDeque<TranscriptRow>,
    rows_made: u64,
    refusals: u64,
    /// Busy lines scroll fast, so this is kept beside the rows.
    last_refusal: Option<String>,
    /// The last bytes that the unit has sent.
    pub(super) output: Vec<u8>,
    pub(super) notices: Vec<String>,
}

/// A message, with the unit's answer if it got one at once.
struct TranscriptRow {
    number: u64,
    time: Duration,
    message: Message,
    answer: Option<Message>,
    /// How often in a row the host has asked this and got this answer.
    count: u64,
}

impl Transcript {
    pub(super) fn follow(&mut self, elapsed: Duration, turn: &Turn) {
        self.now += elapsed;
        self.output.extend(&turn.answer);
        self.output.drain(..self.output.len().saturating_sub(KEPT_OUTPUT));
        let mut messages = turn.messages.iter().map(shortened).peekable();
        while let Some(message) = messages.next() {
            if message.kind == MessageKind::Notice {
                self.add_notice(&message.text);
            }
            let may_be_answered =
                matches!(message.kind, MessageKind::Command | MessageKind::Packet | MessageKind::Request);
            let is_answer = |next: &Message| matches!(next.kind, MessageKind::Answer | MessageKind::Refusal);
            let answer = messages.next_if(|next| may_be_answered && is_answer(next));
            if let Some(refusal) = answer.as_ref().filter(|answer| answer.kind == MessageKind::Refusal) {
                self.refusals += 1;
                self.last_refusal = Some(refusal.text.clone());
            }
            self.add_row(TranscriptRow { number: self.rows_made, time: self.now, message, answer, count: 1 });
        }
    }

    pub(super) fn add_notice(&mut self, text: &str) {
        if !self.notices.iter().any(|known| known == text) {
            self.notices.push(text.to_owned());
            self.notices.drain(..self.notices.len().saturating_sub(KEPT_NOTICES));
        }
    }

    /// A host polls many times a second. While the answers stay the same, its polls are only counted.
    fn add_row(&mut self, row: TranscriptRow) {
        let mut latest_polls = self.rows.iter_mut().rev().take_while(|earlier| earlier.is_poll());
        let are_both_marks = |earlier: &TranscriptRow| earlier.is_mark() && row.is_mark();
        match latest_polls.find(|earlier| earlier.message == row.message || are_both_marks(earlier)) {
            Some(earlier) if earlier.answer == row.answer || are_both_marks(earlier) => earlier.count += 1,
            _ => {
                if self.rows.len() == KEPT_ROWS {
                    self.rows.pop_front();
                }
                self.rows.push_back(row);
                self.rows_made += 1;
            }
        }
    }

    pub(super) fn to_json(&self) -> Value {
        let row = |row: &TranscriptRow| {
            json!({
                "number": row.number,
                "seconds": row.time.as_secs_f64(),
                "message": message_json(&row.message),
                "answer": row.answer.as_ref().map(message_json),
                "count": row.count,
                "isMark": row.is_mark(),
            })
        };
        let rows: Value = self.rows.iter().map(row).collect();
        json!({ "rows": rows, "refusals": self.refusals, "lastRefusal": self.last_refusal })
    }
}

impl TranscriptRow {
    /// A packet of commands is answered too, but it is no question.
    fn is_poll(&self) -> bool {
        self.answer.is_some() && self.message.kind != MessageKind::Packet
    }

    /// An echo of two bytes that are not text. A host such as `kitcomp run` ends each poll with one, and numbers them.
    fn is_mark(&self) -> bool {
        let is_echo = |answer: &Message| self.message.bytes.ends_with(&answer.bytes);
        self.answer
            .as_ref()
            .is_some_and(|answer| is_echo(answer) && answer.bytes.len() == MARK_LEN && !answer.bytes.is_ascii())
    }
}

/// One byte more than is shown is kept, as a sign that there were more.
fn shortened(message: &Message) -> Message {
    let mut short = message.clone();
    short.text = shortened_text(&message.text);
    short.bytes = message.bytes.iter().take(KEPT_BYTES + 1).copied().collect();
    short
}

pub(super) fn shortened_text(text: &str) -> String {
    match text.char_indices().nth(KEPT_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn message_json(Message { kind, text, bytes, .. }: &Message) -> Value {
    let (shown, rest) = bytes.split_at(bytes.len().min(KEPT_BYTES));
    let hex = hex(shown) + if rest.is_empty() { "" } else { " …" };
    json!({ "kind": format!("{kind:?}").to_lowercase(), "text": text, "hex": hex })
}
