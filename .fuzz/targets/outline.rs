//! An outline font that can be drawn has the height that was asked for.
#![no_main]

use kitcomp_outline::{Outline, Style};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(outline) = Outline::read(bytes.to_vec()) else { return };
    // The table directory's search hints, which no reader needs, choose the height and the style.
    let (height, style) = (bytes[7].wrapping_add(12), Style::from_number(bytes[9] % 4).unwrap());
    let characters: Vec<_> = (0..).zip(" .HILOj°Ж".chars()).collect();
    if let Ok(font) = outline.styled(style).render(&characters, height) {
        assert_eq!(font.height(), usize::from(height));
    }
});
