//! The frames that an eDIP takes unless a solder strap turns them off.

use std::time::Duration;

/// Opens a packet of commands, or of the unit's output.
pub const DATA: u8 = 0x11;
/// Opens a packet for the protocol itself.
pub const CONTROL: u8 = 0x12;
pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const MAX_DATA: usize = 64;
/// After this much silence a unit gives up on a packet that has begun.
pub const TIMEOUT: Duration = Duration::from_secs(2);

/// The body of a control packet that fetches the unit's output.
pub const FETCH: &[u8] = b"S";
/// The same for having the last answer again.
pub const REPEAT: &[u8] = b"R";
/// The same for asking how full the buffers are.
pub const BUFFER_LEVELS: &[u8] = b"I";
/// The same for asking what [`settings`] are in force, from firmware 1.5.
pub const SETTINGS_IN_FORCE: &[u8] = b"P";

/// The body of a control packet that limits the data of an answer, and sets the unit's timeout.
pub fn settings(answer_len: u8, timeout_hundredths: u8) -> [u8; 3] {
    [b'D', answer_len, timeout_hundredths]
}

/// The body of a control packet that selects the unit with this address.
pub fn select(address: u8) -> [u8; 3] {
    [b'A', b'S', address]
}

/// The same for making that unit ignore all packets until it is selected again.
pub fn deselect(address: u8) -> [u8; 3] {
    [b'A', b'D', address]
}

/// `body` is at most [`MAX_DATA`] bytes.
pub fn frame(kind: u8, body: &[u8]) -> Vec<u8> {
    let mut packet = [&[kind, body.len() as u8], body].concat();
    packet.push(sum(&packet));
    packet
}

/// The full length of the packet that `bytes` starts with, once that is known.
pub fn len(bytes: &[u8]) -> Option<usize> {
    bytes.get(1).map(|&body| usize::from(body) + 3)
}

/// The body of a whole packet, if its sum is right.
pub fn body(packet: &[u8]) -> Option<&[u8]> {
    let (&found, summed) = packet.split_last()?;
    summed.get(2..).filter(|_| sum(summed) == found)
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_datasheets_example() {
        let commands = b"\x1bDL\x1bGD\x00\x00\xef\x7f";
        assert_eq!(frame(DATA, commands), [b"\x11\x0a", &commands[..], b"\xda"].concat());
        assert_eq!(body(&frame(DATA, commands)), Some(&commands[..]));
        assert_eq!(body(b"\x11\x01\x00\x00"), None);
    }
}
