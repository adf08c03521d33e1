//! The protocol's framing, read so that a faulty message costs nothing but itself.

use std::io::{self, ErrorKind, Read, Write};

use memchr::memchr_iter;
use serde_json::Value;

const LENGTH: &[u8] = b"content-length:";

/// The messages of a stream, until it ends. What lies between them is passed over.
pub(crate) struct Frames<R> {
    input: R,
    pending: Vec<u8>,
}

/// Where a message starts, and what its header says.
struct Header {
    start: usize,
    body: usize,
    length: usize,
}

impl<R: Read> Frames<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { input, pending: Vec::new() }
    }

    fn take_body(&mut self) -> Option<Vec<u8>> {
        let Header { body, length, .. } = first_header(&self.pending)?;
        let rest = &self.pending[body..];
        // JSON cannot hold a header, so one within the stated length shows that the length is wrong.
        let next = first_header(rest).map(|next| next.start);
        let end = next.into_iter().chain((length <= rest.len()).then_some(length)).min()?;
        let taken = rest[..end].to_vec();
        self.pending.drain(..body + end);
        Some(taken)
    }
}

impl<R: Read> Iterator for Frames<R> {
    type Item = serde_json::Result<Value>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut piece = vec![0; 1 << 16];
        loop {
            if let Some(body) = self.take_body() {
                return Some(parse(&body));
            }
            match self.input.read(&mut piece) {
                Ok(len @ 1..) => self.pending.extend(&piece[..len]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return None,
            }
        }
    }
}

/// The first line that ends by stating a length, if a blank line has come after it.
fn first_header(bytes: &[u8]) -> Option<Header> {
    let mut next = 0;
    let mut lines = memchr_iter(b'\n', bytes).map(|end| std::mem::replace(&mut next, end + 1)..end);
    let (start, length) = lines.find_map(|line| {
        let text = bytes[line.clone()].trim_ascii_end();
        let (name, digits) = text.split_at(text.iter().rposition(|byte| !byte.is_ascii_digit())? + 1);
        let name = name.trim_ascii_end();
        let at = name.len().checked_sub(LENGTH.len()).filter(|&at| name[at..].eq_ignore_ascii_case(LENGTH))?;
        Some((line.start + at, str::from_utf8(digits).ok()?.parse().ok()?))
    })?;
    let blank = lines.find(|line| bytes[line.clone()].trim_ascii().is_empty())?;
    Some(Header { start, body: blank.end + 1, length })
}

/// Editors do send bytes that are not UTF-8, and halves of surrogate pairs. Each becomes U+FFFD.
fn parse(body: &[u8]) -> serde_json::Result<Value> {
    let text = String::from_utf8_lossy(body);
    serde_json::from_str(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
}

fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let (plain, escape) = json.split_at(at);
        let (len, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended.extend([plain, if is_lone { "\u{FFFD}" } else { &escape[..len] }]);
        json = &escape[len..];
    }
    mended + json
}

pub(crate) fn write(output: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn read(stream: impl Read) -> Vec<Option<Value>> {
        Frames::new(stream).map(Result::ok).collect()
    }

    #[test]
    fn a_message_may_come_in_two_pieces() {
        let stream =
            "Content-Length: 4\r\nContent-Type: x\r\n\r\n\"ü\"Content-Type: x\ncontent-length:2\n\n{}".as_bytes();
        for cut in 0..stream.len() {
            assert_eq!(read(stream[..cut].chain(&stream[cut..])), [Some(json!("ü")), Some(json!({}))], "{cut}");
        }
    }

    #[test]
    fn a_wrong_length_spoils_no_other_message() {
        for length in 0..60 {
            let stream = format!("Content-Length: {length}\r\n\r\n[1,2]Content-Length: 3\r\n\r\n[3]");
            assert_eq!(read(stream.as_bytes()), [(length >= 5).then(|| json!([1, 2])), Some(json!([3]))], "{length}");
        }
    }

    #[test]
    fn a_text_may_quote_a_header_or_hold_half_a_character() {
        assert_eq!(parse(br#""\ud83d \\ud83d \ud83d\ude00\ude00""#).unwrap(), "\u{FFFD} \\ud83d 😀\u{FFFD}");
        assert_eq!(parse(b"\"T\x81r\"").unwrap(), "T\u{FFFD}r");
        let (mut stream, message) = (Vec::new(), json!({ "jsonrpc": "2.0", "text": "Content-Length: 1\r\n\r\n" }));
        write(&mut stream, message.clone()).unwrap();
        assert_eq!(read(&stream[..]), [Some(message)]);
    }
}
