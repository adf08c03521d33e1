//! A font that can be read survives being written, and takes any character that it says it has.
#![no_main]

use kitcomp_bitmap::Typeface;
use kitcomp_compiler::read_font;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let code_of = |c| u8::try_from(c).ok();
    if let Ok(font) = read_font(bytes, code_of) {
        assert_eq!(read_font(font.to_fxt().as_bytes(), |_| None).ok(), Some(font));
    }
    if let Ok(typeface) = Typeface::read(bytes)
        && let Ok(font) = typeface.font(32..=126, code_of, &[(200, 'Ä')])
    {
        assert_eq!(font.glyph(200).is_some(), typeface.has('Ä'));
    }
});
