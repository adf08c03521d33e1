//! A unit's output for people to read.

use kitcomp_device::{ESC, Family};

use crate::edip::describe_reply;

/// Up to this length, bytes that are not text are still spelled out one by one.
const SHORT_OUTPUT: usize = 16;

/// An eDIP's replies are named, and the rest is shown as text where it is text.
pub(crate) fn describe_output(family: Family, bytes: &[u8]) -> String {
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while at < bytes.len() {
        match reply_at(&bytes[at..]).filter(|_| family == Family::Edip) {
            Some((reply, len)) => {
                parts.extend(spell(family, &bytes[start..at]).into_iter().chain([reply]));
                (start, at) = (at + len, at + len);
            }
            None => at += 1,
        }
    }
    parts.extend(spell(family, &bytes[start..]));
    parts.join("; ")
}

/// The reply that `bytes` start with, and its length.
fn reply_at(bytes: &[u8]) -> Option<(String, usize)> {
    let [ESC, letter, count, ref rest @ ..] = *bytes else { return None };
    let (data, after) = rest.split_at_checked(count.into())?;
    Some((describe_reply(letter, data)?, bytes.len() - after.len()))
}

fn spell(family: Family, bytes: &[u8]) -> Option<String> {
    let characters = bytes.iter().filter(|&&code| family.decode_char(code).is_some()).count();
    // A text may hold a few control codes.
    let is_text = 4 * characters >= 3 * bytes.len();
    match bytes.len() {
        0 => None,
        len if len <= SHORT_OUTPUT || is_text => Some(family.quote(bytes)),
        len => Some(format!("{len} bytes")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replies_are_named_and_a_programs_own_messages_stay_text() {
        let output = b"\x1bA\x01\x0aP1\r\x1bB\x02\x01\x46\x1bAxy";
        assert_eq!(describe_output(Family::Edip, output), r#"key 10; "P1", 13; bar 1 is at 70; 27, "Axy""#);
        assert_eq!(describe_output(Family::Kit, &output[..4]), r#"27, "A", 1, 10"#);
        assert_eq!(describe_output(Family::Kit, &[0; 40]), "40 bytes");
    }
}
