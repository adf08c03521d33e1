//! Packets in words, for the journal.

use kitcomp_device::Family;
use kitcomp_eeprom::edip::packet;

use crate::output_text::describe_output;

/// The bytes between a whole packet's length and its checksum.
fn body(whole: &[u8]) -> &[u8] {
    &whole[2..whole.len() - 1]
}

/// A whole packet from the host, whether its checksum is right or not.
pub(super) fn of_host(whole: &[u8]) -> String {
    match (whole[0], body(whole)) {
        (packet::DATA, [_]) => "packet of 1 byte".to_owned(),
        (packet::DATA, commands) => format!("packet of {} bytes", commands.len()),
        (_, [b'S', ..]) => "request: send your output".to_owned(),
        (_, [b'R', ..]) => "request: repeat your last packet".to_owned(),
        (_, [b'I', ..]) => "request: how full are the buffers?".to_owned(),
        (_, [b'P', ..]) => "request: what are the protocol's settings?".to_owned(),
        (_, [b'D', size, timeout, ..]) => format!("request: packets of {size} bytes, timeout {timeout}/100 s"),
        (_, [b'A', b'S', address, ..]) => format!("request: select address {address}"),
        (_, [b'A', b'D', address, ..]) => format!("request: deselect address {address}"),
        (_, unknown) => format!("request: {}", Family::Edip.quote(unknown)),
    }
}

/// An acknowledgement and the packet that follows it, if one does.
pub(super) fn of_unit(reply: &[u8]) -> String {
    let Some(&kind) = reply.first() else { return "ACK".to_owned() };
    match (kind, body(reply)) {
        (packet::CONTROL, [ready, free]) => format!("ACK, {ready} bytes of output wait, room for {free}"),
        (packet::CONTROL, [most, size, timeout]) => {
            format!("ACK, takes {most} bytes, sends {size}, timeout {timeout}/100 s")
        }
        (_, []) => "ACK, no output".to_owned(),
        (_, output) => format!("ACK, {}", describe_output(Family::Edip, output)),
    }
}

pub(super) fn wrong_checksum(whole: &[u8]) -> String {
    let (right, last) = (packet::frame(whole[0], body(whole)), whole.len() - 1);
    format!("the checksum is ${:02X}, but the packet's bytes add up to ${:02X}", whole[last], right[last])
}
