//! Bytes as an eDIP reads them, in binary or in ASCII.

use crate::decode::Head;
use crate::{Command, CommandSpec, Decoded, ESC, Model, Tail};

/// Starts a command in ASCII form. Twice, it is a character.
pub const ASCII_ESCAPE: u8 = b'#';

/// Each of these ends a text.
pub const TEXT_ENDS: [u8; 3] = [0, b'\r', b'\n'];

const MODEL: &Model = Model::EDIP240;

/// Reads what `bytes` starts with and gives its length, or `None` if more bytes must come.
///
/// [`Model::decode`] finds the statements that a compiler wrote. This finds what the unit makes of
/// them, and of a host's bytes: CR and LF end a text too, and `#` starts a command whose numbers are
/// written out. Those are kept in `numbers`.
pub fn read<'a>(bytes: &'a [u8], numbers: &'a mut Vec<u8>) -> Option<(Decoded<'a>, usize)> {
    let (&escape, body) = bytes.split_first()?;
    if !is_escape(escape) {
        let text = terminal_text(bytes);
        return Some((Decoded::Terminal(text), text.len()));
    }
    if escape == ASCII_ESCAPE && *body.first()? == ASCII_ESCAPE {
        return Some((Decoded::Terminal(&bytes[..1]), 2));
    }
    let unknown = |len| Some((Decoded::Unknown(&bytes[..len]), len));
    let spec = match MODEL.head(body)? {
        Head::Command(spec) => spec,
        Head::Unknown(letters) => return unknown(1 + terminal_text(&body[..letters]).len()),
    };
    let mut rest = &body[spec.letters.len()..];
    let has_text = matches!(spec.tail, Tail::Text | Tail::OpenText);
    let values = match escape {
        ESC if has_text => rest.split_off(..spec.params.len())?,
        ESC => return MODEL.decode(bytes, 0),
        _ => match read_numbers(spec, &mut rest, numbers) {
            Ok(()) => &numbers[..],
            Err(Stop::Incomplete) => return None,
            Err(Stop::NoNumber) => return unknown(bytes.len() - rest.len()),
        },
    };
    let (args, data) = values.split_at(spec.params.len());
    let (tail, len) = match spec.tail {
        Tail::Text => rest.iter().position(|byte| TEXT_ENDS.contains(byte)).map(|len| (&rest[..len], len + 1))?,
        Tail::OpenText => (terminal_text(rest), terminal_text(rest).len()),
        Tail::Counted { .. } => (&data[1..], 0),
        Tail::None | Tail::Picture | Tail::Glyph => (data, 0),
    };
    Some((Decoded::Command(Command { model: MODEL, spec, args, tail }), bytes.len() - rest.len() + len))
}

fn is_escape(byte: u8) -> bool {
    byte == ESC || byte == ASCII_ESCAPE
}

fn terminal_text(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| is_escape(byte)).next().unwrap_or_default()
}

enum Stop {
    Incomplete,
    NoNumber,
}

/// The parameters, and then a picture or counted data, which are taken to be written out too.
fn read_numbers(spec: &CommandSpec, rest: &mut &[u8], numbers: &mut Vec<u8>) -> Result<(), Stop> {
    numbers.clear();
    let is_complete = |data: &[u8]| match spec.tail {
        Tail::Picture => MODEL.packing.value.encoded_len(data) == Some(data.len()),
        Tail::Counted { .. } => data.first().is_some_and(|&count| usize::from(count) + 1 == data.len()),
        _ => true,
    };
    while !numbers.get(spec.params.len()..).is_some_and(is_complete) {
        numbers.push(read_number(rest)?);
    }
    Ok(())
}

/// A number in decimal or, as in the vendor's files, in hex after `$`. Of a large one the low byte counts.
fn read_number(rest: &mut &[u8]) -> Result<u8, Stop> {
    *rest = &rest[rest.iter().position(|byte| !b" \t,;".contains(byte)).ok_or(Stop::Incomplete)?..];
    let (radix, digits) = rest.strip_prefix(b"$").map_or((10, *rest), |digits| (16, digits));
    let digit = |&byte: &u8| char::from(byte).to_digit(radix);
    let len = digits.iter().position(|byte| digit(byte).is_none()).ok_or(Stop::Incomplete)?;
    if len == 0 {
        return Err(Stop::NoNumber);
    }
    // Any character separates, but one that starts the next command is left for it.
    *rest = &digits[len + usize::from(!is_escape(digits[len]))..];
    Ok(digits[..len].iter().filter_map(digit).fold(0, |value: u32, digit| (value * radix + digit) % 256) as u8)
}
