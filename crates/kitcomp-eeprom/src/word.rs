/// A little-endian 16-bit number.
pub(crate) fn word_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

/// The reverse of [`word_at`]. Callers have checked that the image fits 16-bit addresses.
pub(crate) fn word(value: usize) -> [u8; 2] {
    (value as u16).to_le_bytes()
}
