//! Reads the bytes that have come from a unit since its last mark.
//!
//! A KIT frames nothing, and sends a key's code whenever it likes. Noise may add a byte or take one away. Each of these
//! changes the length of an answer, so only an answer of the exact length is believed.

use kitcomp_device::{ESC, Model};

use crate::protocol::OPENER;
use crate::step::Reply;

/// The last of the three bytes with which an IC6963 gives its size.
const SIZE_END: u8 = b'H';
const SIZE_LEN: usize = 3;
/// More than the longest answer, which is a picture of the whole screen.
const MAX_LEN: usize = 16 << 10;

/// What the answer to a poll says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Poll {
    /// `held` is 0 for no key.
    Clean {
        levels: u8,
        held: u8,
    },
    /// There is a byte too many. If that is a key's code, the key is the last byte, wherever its code fell.
    Overlong {
        last: u8,
    },
    Short,
}

/// Whether a poll asks which key is held.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum KeyQuery {
    None,
    /// A unit whose keys are off may not say.
    Optional,
    Required,
}

#[derive(Default)]
pub(super) struct Answers(Vec<u8>);

impl Answers {
    pub(super) fn push(&mut self, byte: u8) {
        if self.0.len() == MAX_LEN {
            self.0.drain(..MAX_LEN / 2);
        }
        self.0.push(byte);
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn is_open(&self) -> bool {
        self.0.contains(&OPENER)
    }

    /// The number of the mark that has just come. A unit that is caught in a longer echo sends the whole question back,
    /// and that does not count.
    pub(super) fn mark(&self, mark_head: &[u8]) -> Option<u8> {
        let (&number, before) = self.0.split_last()?;
        (before.last() == mark_head.last() && !before.ends_with(mark_head)).then_some(number)
    }

    /// Whether an IC6963's size has just come.
    pub(super) fn ends_with_size(&self) -> bool {
        matches!(self.0[..], [.., 0 | 64..=u8::MAX, 16..=128, SIZE_END])
    }

    /// Whether an IC6963 has sent all of its size but one byte.
    pub(super) fn is_most_of_size(&self) -> bool {
        self.0.len() >= SIZE_LEN - 1
    }

    /// Takes all that came before an IC6963's size.
    pub(super) fn take_before_size(&mut self) -> Self {
        self.take_without(SIZE_LEN)
    }

    /// Takes all that came before a mark.
    pub(super) fn take_before_mark(&mut self) -> Self {
        self.take_without(2)
    }

    fn take_without(&mut self, end: usize) -> Self {
        self.0.truncate(self.0.len() - end);
        std::mem::take(self)
    }

    /// Whether a byte of this mark has come. Then the unit has read the question, and only its answer was damaged.
    pub(super) fn has_part_of_mark(&self, spare_code: u8, number: u8) -> bool {
        self.0.iter().any(|&byte| byte == spare_code || byte == number) && !self.has_echoed_command()
    }

    /// Whether the unit has taken a command for the data of an echo.
    pub(super) fn has_echoed_command(&self) -> bool {
        self.0.contains(&ESC)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// What follows the opener.
    pub(super) fn body(&self) -> &[u8] {
        self.0.iter().position(|&byte| byte == OPENER).map_or(&[], |opener| &self.0[opener + 1..])
    }

    pub(super) fn poll(&self, query: KeyQuery) -> Poll {
        match (self.body(), query) {
            (&[levels], KeyQuery::None | KeyQuery::Optional) => Poll::Clean { levels, held: 0 },
            (&[levels, held], KeyQuery::Optional | KeyQuery::Required) => Poll::Clean { levels, held },
            (&[_, _, .., last], KeyQuery::Required) => Poll::Overlong { last },
            _ => Poll::Short,
        }
    }
}

/// How long a reply is that starts with `bytes`, once that is known.
pub(super) fn reply_len(model: &Model, reply: Reply, bytes: &[u8]) -> Option<usize> {
    match reply {
        Reply::Bytes(len) => Some(len),
        Reply::Picture => model.packing.value.encoded_len(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_lost_or_added_byte_gives_a_wrong_reading() {
        for (levels, held) in (0..=u8::MAX).flat_map(|levels| [0, 1, 255].map(|held| (levels, held))) {
            let whole = [OPENER, levels, held];
            let lost = (0..3).map(|at| [&whole[..at], &whole[at + 1..]].concat());
            let strays =
                (0..=3).flat_map(|at| [0, 1, levels].map(|stray| [&whole[..at], &[stray], &whole[at..]].concat()));
            for bytes in lost.chain(strays) {
                let poll = Answers(bytes.clone()).poll(KeyQuery::Required);
                assert!(!matches!(poll, Poll::Clean { .. }) || poll == Poll::Clean { levels, held }, "{bytes:?}");
            }
            assert_eq!(Answers(whole.to_vec()).poll(KeyQuery::Required), Poll::Clean { levels, held });
        }
    }
}
