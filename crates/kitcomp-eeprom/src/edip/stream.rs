//! The `.EEP` file: display commands that show a progress bar and write the image block by block.

use kitcomp_device::ESC;

use super::layout::{self, CRC};
use crate::{Image, ReadError, Request};

/// Stops macros, clears the screen and announces the burn. The title follows.
const OPENING: &[u8] = b"#MS0;#DL#TE#TC0;\x0cprogram eDIP240-7\r\n\x1bZT";
const AFTER_TITLE: &[u8] = b"#TP";
/// Sets bar 1 to the byte that follows.
const PROGRESS: &[u8] = b"\x1bBA\x01";

pub(crate) fn is_stream(file: &[u8]) -> bool {
    file.starts_with(b"#MS0;")
}

pub(crate) fn write_stream(image: &[u8], title: &[u8]) -> Vec<u8> {
    let blocks = image.chunks(Request::MAX_WRITE);
    let last = blocks.len() - 1;
    let summary = format!("{},${:04X};", image.len(), CRC.checksum(image));
    let bars = format!("#BR1,0,20,239,35,0,{last},1,4;#BR2,0,20,239,35,0,{last},1,4;");
    let mut file = [OPENING, title, AFTER_TITLE, summary.as_bytes(), bars.as_bytes()].concat();
    for (index, data) in (0..=u8::MAX).zip(blocks) {
        file.extend(PROGRESS);
        file.push(index);
        file.extend(Request::Write { address: u16::from(index) << 8, data }.encode());
    }
    file.extend([ESC, b'X', 2]);
    file.extend(Request::Restart.encode());
    file
}

/// Accepts only a file that is, to the byte, the stream for the image inside it. Nothing else is
/// known to be safe to send.
pub(crate) fn read_stream(file: &[u8]) -> Result<Image, ReadError> {
    let body = match file.strip_prefix(OPENING) {
        Some(body) => body,
        None if OPENING.starts_with(file) => return Err(ReadError::CutShort),
        None => {
            return Err(ReadError::damaged(
                "it does not open as an eDIP240-7 file does, and may be for another display",
            ));
        }
    };
    let blocks_at = body.iter().position(|&byte| byte == ESC).ok_or(ReadError::CutShort)?;
    let (text, mut rest) = body.split_at(blocks_at);
    let title_len = text.windows(AFTER_TITLE.len()).rposition(|window| window == AFTER_TITLE);
    let title = &text[..title_len.ok_or_else(|| ReadError::damaged("its length and checksum are missing"))?];

    let mut eeprom = Vec::new();
    while let Some(block) = rest.strip_prefix(PROGRESS) {
        match block.get(1..).and_then(Request::decode).ok_or(ReadError::CutShort)? {
            (Request::Write { address, data }, len) if usize::from(address) == eeprom.len() => {
                eeprom.extend(data);
                rest = &block[1 + len..];
            }
            _ => return Err(ReadError::damaged("its blocks are out of order")),
        }
    }
    let mut image = layout::read(&eeprom).map_err(|error| match error {
        ReadError::CutShort if rest.len() > PROGRESS.len() => ReadError::damaged("a block is not where it should be"),
        other => other,
    })?;
    image.program.title = title.to_vec();

    let expected = write_stream(&image.used, title);
    match file.iter().zip(&expected).position(|(found, expected)| found != expected) {
        Some(offset) => Err(ReadError::damaged(format_args!("byte {offset} is not what the image inside calls for"))),
        None if file.len() < expected.len() => Err(ReadError::CutShort),
        None if file.len() > expected.len() => Err(ReadError::damaged("bytes follow its end")),
        None => Ok(image),
    }
}
