use std::collections::HashSet;

use kitcomp_bitmap::{Builtin, Font, FontError};
use proptest::prelude::*;

fn read(file: &[u8]) -> Result<Font, FontError> {
    Font::read(file, |c| if c == 'ü' { Some(129) } else { c.is_ascii().then_some(c as u8) })
}

#[test]
fn built_in_fonts_have_every_code_and_no_two_glyphs_alike() {
    let sizes = [(4, 6, 95), (5, 6, 158), (6, 8, 158), (8, 8, 158), (8, 16, 158)];
    for (builtin, (width, height, last)) in Builtin::ALL.into_iter().zip(sizes) {
        let font = builtin.font();
        assert_eq!((font.max_width(), font.height(), font.codes()), (width, height, 32..=last));
        assert!(font.is_monospaced());
        assert_eq!(font.glyphs().map(|(_, glyph)| glyph).collect::<HashSet<_>>().len(), usize::from(last) - 31);
        assert_eq!(read(font.to_fxt().as_bytes()).as_ref(), Ok(font));
    }
}

#[test]
fn descenders_reach_below_the_baseline() {
    for font in Builtin::ALL[1..].iter().map(|builtin| builtin.font()) {
        let lowest =
            |code| font.glyph(code).unwrap().pixels().iter().rposition(|&dark| dark).unwrap() / font.max_width();
        assert!(b"gjpqy".iter().all(|&code| lowest(code) > lowest(b'x')));
    }
}

#[test]
fn a_code_line_may_hold_any_byte() {
    let font =
        read(b"10 '\n'\r\n#\r\n13 '\r'\r\n.\r\n26 '\x1a'\r\n; why\r\n#.\r\n059 ';'\r\xa0## ; row\r\x1a junk").unwrap();
    let glyphs: Vec<_> = font.glyphs().map(|(code, glyph)| format!("{code} {glyph}")).collect();
    assert_eq!(glyphs, ["10 #\n", "13 .\n", "26 #.\n", "59 ##\n"]);
}

#[test]
fn faults_name_their_line() {
    assert_eq!(read(b"; none"), Err(FontError::Empty));
    assert_eq!(read(b"65\n#x"), Err(FontError::Stray { line: 2 }));
    assert_eq!(read(b"256\n#"), Err(FontError::CodeTooLarge { line: 1 }));
    assert_eq!(read(b"65\n#\n65\n#"), Err(FontError::Duplicate { code: 65, line: 3 }));
    assert_eq!(read(b"65\r\n##\r\n#"), Err(FontError::RaggedRow { line: 3, found: 1, expected: 2 }));
    assert_eq!(read(b"65\n#\n#\n66\n#"), Err(FontError::UnevenHeight { line: 4, found: 1, expected: 2 }));
    assert_eq!(read(b"65\n66\n#"), Err(FontError::GlyphSize { line: 1 }));
}

const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 4 4 0 -1\nCHARSET_REGISTRY \"ISO10646\"\n\
    STARTCHAR udieresis\nENCODING 252\nDWIDTH 4 0\nBBX 2 2 1 -1\nBITMAP\n80\nC0\nENDCHAR\n\
    STARTCHAR omega\nENCODING 937\nDWIDTH 4 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\nENDFONT\n";

#[test]
fn a_bdf_glyph_gets_the_displays_code_and_sits_on_the_baseline() {
    let font = read(BDF.as_bytes()).unwrap();
    assert_eq!(font.codes(), 129..=129);
    assert_eq!(font.glyph(129).unwrap().to_string(), "....\n....\n.#..\n.##.\n");
    assert!(matches!(read(&BDF.as_bytes()[..BDF.len() - 9]), Err(FontError::Bdf { .. })));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(256))]

    #[test]
    fn a_damaged_font_is_refused_or_sound(damage in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"#.-0189 \n\xff"[..])), 1..4)) {
        for sound in [BDF, "65\n#.\n.#\n66\n###\n...\n"] {
            let mut file = sound.as_bytes().to_vec();
            for (place, byte) in &damage {
                *place.get_mut(&mut file) = *byte;
            }
            if let Ok(font) = read(&file) {
                prop_assert_eq!(read(font.to_fxt().as_bytes()), Ok(font));
            }
        }
    }
}
