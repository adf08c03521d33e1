//! A font that can be read survives being written.
#![no_main]

use kitcomp_compiler::read_font;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(font) = read_font(bytes, |c| u8::try_from(c).ok()) {
        assert_eq!(read_font(font.to_fxt().as_bytes(), |_| None).ok(), Some(font));
    }
});
