//! Finding the replies in what an eDIP sends. Each is ESC, a letter, a count and that many bytes.

use kitcomp_device::{ESC, Model, Op};
use kitcomp_eeprom::edip::Identity;

use crate::Event;

pub(crate) const KEY: u8 = b'A';
pub(crate) const BAR: u8 = b'B';
pub(crate) const TOUCH: u8 = b'H';
pub(crate) const IDENTITY: u8 = b'I';
pub(crate) const MENU: u8 = b'N';
/// A hard copy has a second letter in place of a count. Its x, y, width, height and pixels follow.
pub(crate) const PICTURE: [u8; 2] = *b"UL";
/// This one is ours: a host has the unit send it. No program's own message is likely to start with it.
pub(crate) const RECEIPT: u8 = 0xFE;

/// The count of an identity in firmware 1.3, and in later ones.
pub(crate) const OLD_IDENTITY_LEN: u8 = 14;
pub(crate) const IDENTITY_LEN: u8 = 21;
pub(crate) const LAST_BAR: u8 = 32;
/// A free area is let go, touched or dragged over.
pub(crate) const LAST_PHASE: u8 = 2;

/// The command that has the unit send the receipt with this number, which is its last byte.
pub fn receipt_command(number: u8) -> Vec<u8> {
    Model::EDIP240.encode(Op::Send, &[], &[ESC, RECEIPT, 1, number]).unwrap_or_default()
}

/// One message from the unit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnitMessage {
    Event(Event),
    /// The unit has got as far as this [`receipt_command`].
    Receipt(u8),
    Identity(Identity),
}

/// Takes a unit's bytes in pieces of any size, and gives its messages.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Replies {
    /// Whether the unit may send a hard copy, whose pixels could look like any reply.
    pub expects_pictures: bool,
    /// How many identities will answer the host's own questions, and not those of the program.
    pub identities_due: usize,
    /// The start of what may be a reply.
    held: Vec<u8>,
    picture_left: usize,
}

/// What some bytes start with.
enum ReplyStart {
    Reply(UnitMessage, usize),
    Picture(usize),
    Incomplete,
    Other,
}

impl Replies {
    pub fn push(&mut self, bytes: &[u8]) -> Vec<UnitMessage> {
        let bytes = [&std::mem::take(&mut self.held), bytes].concat();
        let (mut heard, mut rest) = (Vec::new(), &bytes[..]);
        while let Some(&first) = rest.first() {
            match if self.picture_left > 0 { ReplyStart::Other } else { self.start_of(rest) } {
                ReplyStart::Reply(reply, len) => {
                    self.identities_due -= usize::from(matches!(reply, UnitMessage::Identity(_)));
                    heard.push(reply);
                    rest = &rest[len..];
                }
                ReplyStart::Picture(len) => self.picture_left = len,
                ReplyStart::Incomplete => break,
                ReplyStart::Other => {
                    match heard.last_mut() {
                        Some(UnitMessage::Event(Event::Sent(sent))) => sent.push(first),
                        _ => heard.push(UnitMessage::Event(Event::Sent(vec![first]))),
                    }
                    self.picture_left = self.picture_left.saturating_sub(1);
                    rest = &rest[1..];
                }
            }
        }
        self.held = rest.to_vec();
        heard
    }

    /// Call this when the unit has been quiet for long. The start of a reply whose end has not come was then the end
    /// of a message of the program's own.
    pub fn flush(&mut self) -> Option<Event> {
        self.picture_left = 0;
        Some(std::mem::take(&mut self.held)).filter(|held| !held.is_empty()).map(Event::Sent)
    }

    /// A program's own message may start like a reply, so the count and the first value must be right too.
    fn start_of(&self, bytes: &[u8]) -> ReplyStart {
        let event = |event, len| ReplyStart::Reply(UnitMessage::Event(event), len);
        match *bytes {
            [ESC, KEY, 1, code, ..] => event(Event::Key(code), 4),
            [ESC, MENU, 1, code, ..] => event(Event::Menu(code), 4),
            [ESC, BAR, 2, number @ 1..=LAST_BAR, value, ..] => event(Event::Bar { number, value }, 5),
            [ESC, TOUCH, 3, phase @ 0..=LAST_PHASE, x, y, ..] => event(Event::Touch { phase, x, y }, 6),
            [ESC, RECEIPT, 1, number, ..] => ReplyStart::Reply(UnitMessage::Receipt(number), 4),
            [ESC, IDENTITY, count @ (OLD_IDENTITY_LEN | IDENTITY_LEN), ..] if self.identities_due > 0 => {
                let len = 3 + usize::from(count);
                let identity = bytes.get(..len).and_then(Identity::find);
                identity
                    .map_or(ReplyStart::Incomplete, |identity| ReplyStart::Reply(UnitMessage::Identity(identity), len))
            }
            [ESC, ref rest @ ..] if self.expects_pictures && rest.starts_with(&PICTURE) => match *rest {
                [_, _, _, _, width, height, ..] => {
                    ReplyStart::Picture(7 + Model::EDIP240.packing.value.data_len(width.into(), height.into()))
                }
                _ => ReplyStart::Incomplete,
            },
            [ESC]
            | [ESC, _]
            | [ESC, KEY | MENU | RECEIPT, 1]
            | [ESC, BAR, 2]
            | [ESC, BAR, 2, 1..=LAST_BAR]
            | [ESC, TOUCH, 3]
            | [ESC, TOUCH, 3, 0..=LAST_PHASE]
            | [ESC, TOUCH, 3, 0..=LAST_PHASE, _] => ReplyStart::Incomplete,
            _ => ReplyStart::Other,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The events of bytes that come one at a time, with neighbouring sent bytes joined.
    fn events(replies: &mut Replies, bytes: &[u8]) -> Vec<Event> {
        let heard: Vec<UnitMessage> = bytes.chunks(1).flat_map(|byte| replies.push(byte)).collect();
        let mut events = Vec::new();
        for event in
            heard.into_iter().filter_map(|heard| if let UnitMessage::Event(event) = heard { Some(event) } else { None })
        {
            match (events.last_mut(), event) {
                (Some(Event::Sent(before)), Event::Sent(more)) => before.extend(more),
                (_, event) => events.push(event),
            }
        }
        events
    }

    #[test]
    fn the_datasheets_replies_are_events() {
        let bytes = b"\x1bA\x01\x1b\x1bN\x01\x02\x1bB\x02\x03\x1b\x1bH\x03\x02\xef\x7f\x1bT\x00";
        let expected = [
            Event::Key(27),
            Event::Menu(2),
            Event::Bar { number: 3, value: 27 },
            Event::Touch { phase: 2, x: 239, y: 127 },
            Event::Sent(b"\x1bT\x00".to_vec()),
        ];
        assert_eq!(events(&mut Replies::default(), bytes), expected);
    }

    #[test]
    fn a_programs_own_message_hides_no_key() {
        for own in [&b"\x1bAOK"[..], b"\x1bA", b"\x1b", b"\x1bB\x02xy", b"\x1bUL", b"\x1bI\x15", b"\x1bV9"] {
            let bytes = [own, b"\x1bA\x01\x07"].concat();
            assert_eq!(events(&mut Replies::default(), &bytes), [Event::Sent(own.to_vec()), Event::Key(7)]);
        }
    }

    #[test]
    fn the_pixels_of_a_hard_copy_are_no_key() {
        let picture = b"\x1bUL\x00\x00\x09\x02\x1bA\x01\x05";
        let mut replies = Replies { expects_pictures: true, ..Replies::default() };
        let bytes = [&picture[..], b"\x1bA\x01\x07"].concat();
        assert_eq!(events(&mut replies, &bytes), [Event::Sent(picture.to_vec()), Event::Key(7)]);
    }

    #[test]
    fn a_message_that_ends_like_the_start_of_a_reply_comes_out_in_the_end() {
        let mut replies = Replies::default();
        assert_eq!(events(&mut replies, b"x\x1bA"), [Event::Sent(b"x".to_vec())]);
        assert_eq!((replies.flush(), replies.flush()), (Some(Event::Sent(b"\x1bA".to_vec())), None));
    }
}
