//! Telling a key's code from a port's value, in the answer to one poll.
//!
//! Between the mark and the spare codes come the inputs and the key that is held, so a third byte
//! is a key. That key was reported either before the unit was asked which is held, and then it is
//! the one held, or after. Both ways it is the last byte, whatever the inputs are.

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Poll {
    pub(super) reading: Answers,
    /// Keys that came between the two spare codes.
    pub(super) later_keys: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answers {
    /// `held` is 0 for no key.
    Clean {
        levels: u8,
        held: u8,
    },
    /// A key came in between, so the inputs must be read again.
    Key(u8),
    /// A key came and was let go at once. One of these is its code; the next reading shows which is not.
    Either(u8, u8),
    Unclear,
}

impl Poll {
    /// `heard` is all since the mark. `None` if more must come.
    pub(super) fn read(heard: &[u8], [first, second]: [u8; 2]) -> Option<Self> {
        let heard = heard.strip_suffix(&[second])?;
        let end = heard.iter().rposition(|&byte| byte == first)?;
        let reading = match heard[..end] {
            // A unit whose keys are off may not say which is held.
            [levels] => Answers::Clean { levels, held: 0 },
            [levels, held] => Answers::Clean { levels, held },
            [.., key @ 1..=u8::MAX] => Answers::Key(key),
            [a, b, _] => Answers::Either(a, b),
            _ => Answers::Unclear,
        };
        Some(Self { reading, later_keys: heard[end + 1..].to_vec() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_key_is_found_wherever_it_falls_and_whatever_the_inputs_are() {
        let spare = [160, 161];
        for (levels, key) in (0..=u8::MAX).flat_map(|levels| [1, 7, 255].map(|key| (levels, key))) {
            for body in [[key, levels, key], [levels, key, key], [levels, 0, key]] {
                let heard = [&body[..], &spare].concat();
                assert!((0..heard.len()).all(|len| Poll::read(&heard[..len], spare).is_none()), "{heard:?}");
                assert_eq!(Poll::read(&heard, spare).unwrap().reading, Answers::Key(key));
            }
            let poll = Poll::read(&[levels, 0, 160, key, 161], spare).unwrap();
            assert_eq!(poll, Poll { reading: Answers::Clean { levels, held: 0 }, later_keys: vec![key] });
        }
    }
}
