//! BDF fonts as people bring them, and our own fonts' characters.

use std::collections::HashSet;

use kitcomp_bitmap::{Bitmap, Builtin, Charset, EdipFont, Font, FontError, Typeface};

const SHAPE: &str = "#....\n#....\n#....\n#####\n";
const PLAIN: &str = "STARTFONT 2.1\nFONT trial\nSIZE 4 75 75\nFONTBOUNDINGBOX 5 4 0 0\nFONT_ASCENT 4\nFONT_DESCENT 0\n\
    CHARS 1\nSTARTCHAR L\nENCODING 76\nDWIDTH 5 0\nBBX 5 4 0 0\nBITMAP\n80\n80\n80\nF8\nENDCHAR\nENDFONT\n";
const SIGNS: &str = "°±µ²³Ω€";

fn latin_1(character: char) -> Option<u8> {
    character.try_into().ok()
}

/// The plain font with some of its text replaced.
fn changed(changes: &[(&str, &str)]) -> Result<Typeface, FontError> {
    let replace = |text: String, &(old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    Typeface::read(changes.iter().fold(PLAIN.to_owned(), replace).as_bytes())
}

fn in_charset(registry: &str, encoding: &str, number: u32) -> Typeface {
    let properties = format!("CHARSET_REGISTRY \"{registry}\"\nCHARSET_ENCODING \"{encoding}\"\nCHARS 1");
    changed(&[("ENCODING 76", &format!("ENCODING {number}")), ("CHARS 1", &properties)]).unwrap()
}

fn codes(font: Result<Font, FontError>) -> Vec<u8> {
    font.unwrap().glyphs().map(|(code, _)| code).collect()
}

#[test]
fn a_bdf_fonts_character_set_is_honoured() {
    let sets = [
        ("ISO10646", "1", 0x20AC, '€'),
        ("ISO646.1991", "IRV", 0x24, '$'),
        ("iso8859", "2", 0xA3, 'Ł'),
        ("ISO8859", "9", 0xF0, 'ğ'),
        ("ISO8859", "11", 0xA1, 'ก'),
        ("ISO8859", "15", 0xA4, '€'),
        ("ISO8859", "16", 0xAA, 'Ș'),
        ("IBM", "CP437", 0xEA, 'Ω'),
        ("IBM", "850", 0xFC, '³'),
        ("CP866", "0", 0x86, 'Ж'),
        ("Microsoft", "CP1251", 0xC6, 'Ж'),
        ("KOI8", "R", 0xF6, 'Ж'),
        ("KOI8", "U", 0xA4, 'є'),
        ("Paratype", "PT154", 0xAA, 'Ә'),
        ("Apple", "Roman", 0xA1, '°'),
        ("JISX0201.1976", "0", 0x5C, '¥'),
        ("JISX0201.1976", "0", 0xB1, 'ｱ'),
        ("JISX0208.1983", "0", 0x2422, 'あ'),
        ("GB2312.1980", "0", 0x3021, '啊'),
        ("KSC5601.1987", "0", 0x3021, '가'),
        ("BIG5", "0", 0xA440, '一'),
    ];
    for (registry, encoding, number, character) in sets {
        let typeface = in_charset(registry, encoding, number);
        let font = typeface.font(1..=1, |c| (c == character).then_some(1), &[]);
        assert_eq!((codes(font), typeface.unknown_charset()), (vec![1], None), "{registry}-{encoding}");
    }
    let named =
        changed(&[("trial", "-a-b-c-r-d--4-40-75-75-c-50-ISO8859-2"), ("ENCODING 76", "ENCODING 163")]).unwrap();
    assert_eq!((named.has('Ł'), named.has('£')), (true, false));
    assert_eq!(named.font(0..=255, latin_1, &[]), Err(FontError::NoCodes));
    assert_eq!(Charset::code_page(1), None);
}

#[test]
fn an_unknown_character_set_is_named_and_keeps_its_codes() {
    for (registry, unknown) in
        [("SunOLglyph", Some("SunOLglyph-1")), ("ISO9999", Some("ISO9999-1")), ("FontSpecific", None)]
    {
        let typeface = in_charset(registry, "1", 200);
        assert_eq!((typeface.unknown_charset(), typeface.has('È')), (unknown, false));
        assert_eq!(codes(typeface.font(0..=255, |_| None, &[])), [200]);
    }
}

#[test]
fn a_dos_fonts_glyph_keeps_its_code_unless_a_character_has_that() {
    let degree = in_charset("IBM", "CP437", 248);
    assert_eq!(codes(degree.font(0..=255, |c| c.is_ascii().then_some(c as u8), &[])), [248]);
    assert_eq!(codes(degree.font(0..=255, latin_1, &[])), [0xB0]);
    assert_eq!(degree.character(0xB0, latin_1), Some('°'));
}

#[test]
fn harmless_departures_from_the_format_change_nothing() {
    let departures: &[&[(&str, &str)]] = &[
        &[("STARTFONT", "\u{feff}COMMENT first\n\nSTARTFONT")],
        &[("\n", " \r\n\r\n\t")],
        &[("ENDFONT\n", "\x1a")],
        &[("ENDCHAR\n", "")],
        &[("CHARS 1", "CHARS 7")],
        &[("BBX 5 4 0 0\n", ""), ("DWIDTH 5 0\n", "")],
        &[("DWIDTH 5", "DWIDTH 5.0"), ("ASCENT 4", "ASCENT \"4\"")],
        &[("BITMAP", "bitmap"), ("F8", "COMMENT the foot\nf8")],
        &[("80\n", "8\n"), ("F8", "FF 00 00 00\n00")],
        &[("75 75", "75 75 4"), ("80\n", "870000\n"), ("F8", "FFF9F0")],
        &[("CHARS", "BITS_PER_PIXEL 8\nCHARS"), ("80\n", "807F000000\n"), ("F8", "FFFFFFFFFF")],
        &[("ENDFONT", "STARTCHAR unused\nENCODING -1\nBBX 900 900 0 0\nBITMAP\nno\nENDCHAR\nENDFONT")],
    ];
    for changes in departures {
        let font = changed(changes).and_then(|typeface| typeface.font(0..=255, latin_1, &[]));
        assert_eq!(font.map(|font| font.glyph(b'L').unwrap().to_string()).as_deref(), Ok(SHAPE), "{changes:?}");
    }
}

#[test]
fn lost_pixels_are_an_error() {
    let fault = |changes| changed(changes).and_then(|typeface| typeface.font(0..=255, latin_1, &[])).err();
    assert_eq!(fault(&[("F8", "G8")]), Some(FontError::Bdf { line: 16 }));
    assert_eq!(fault(&[("F8\n", "")]), Some(FontError::Bdf { line: 8 }));
    assert_eq!(fault(&[("BITMAP\n", "")]), Some(FontError::Bdf { line: 12 }));
    assert_eq!(fault(&[("CHARS 1", "CHARS 2"), ("ENDFONT\n", "")]), Some(FontError::Bdf { line: 17 }));
    assert!(matches!(Typeface::read(b"\x01fcp\x09\0\0\0"), Err(FontError::Foreign { kind: "a PCF font", .. })));
}

#[test]
fn only_the_chosen_glyphs_decide_the_height() {
    let tall =
        ("ENDFONT", "STARTCHAR tall\nENCODING 196\nBBX 1 6 0 0\nBITMAP\n80\n80\n80\n80\n80\n80\nENDCHAR\nENDFONT");
    for heading in [("5 4 0 0\nFONT_ASCENT", "5 6 0 0\nFONT_ASCENT"), ("5 4 0 0\nFONT_ASCENT 4", "5 6 0 0")] {
        let typeface = changed(&[tall, heading]).unwrap();
        let height = |codes, added| typeface.font(codes, latin_1, added).unwrap().height();
        assert_eq!([height(32..=126, &[]), height(32..=255, &[]), height(32..=126, &[(1, 'Ä')])], [4, 6, 6]);
    }
}

#[test]
fn our_fonts_have_the_signs_only_when_asked() {
    let added: Vec<_> = (1..).zip(SIGNS.chars()).collect();
    for builtin in Builtin::ALL {
        assert_eq!(builtin.typeface().font(0..=255, latin_1, &[]).as_ref(), Ok(builtin.font()));
        let font = builtin.typeface().font(0..=255, latin_1, &added).unwrap();
        let distinct: HashSet<_> = font.glyphs().map(|(_, glyph)| glyph).collect();
        assert_eq!((distinct.len(), font.is_monospaced()), (builtin.font().codes().len() + 7, true), "{builtin:?}");
        assert!(builtin.typeface().has('\u{3bc}') && builtin.typeface().has('\u{2126}'));
    }
    for &font in EdipFont::ALL {
        let expected = if font == EdipFont::Digits57 { 2 } else { 7 };
        assert_eq!(codes(font.typeface().font(1..=7, latin_1, &added)).len(), expected, "{font:?}");
    }
}

#[test]
fn m_w_and_h_differ_in_the_smallest_fonts() {
    for font in [Builtin::Micro4x6, Builtin::Mini5x6].map(Builtin::font) {
        for pair in [b"MH", b"WH", b"MW"] {
            let [a, b] = pair.map(|code| font.glyph(code).unwrap().pixels());
            assert!(a.iter().zip(b).filter(|(a, b)| a != b).count() >= 2);
        }
    }
}

/// Pages 11, 12 and 16 of the datasheet.
#[test]
fn the_edips_fonts_have_its_sizes_and_codes() {
    let monospaced: Vec<u8> = (32..=175).chain(224..=255).collect();
    let proportional: Vec<u8> = (32..=154).chain(160..=167).chain([225, 248]).collect();
    let expected = [
        (Some(8), 8, monospaced.clone()),
        (Some(4), 6, (32..=126).chain([128, 129, 132, 142, 148, 153, 154, 158]).collect()),
        (Some(6), 8, monospaced.clone()),
        (Some(7), 12, monospaced),
        (None, 10, proportional.clone()),
        (None, 14, proportional.clone()),
        (None, 30, proportional),
        (None, 57, b" +,-.0123456789:".into()),
    ];
    for (number, expected) in (0..).zip(expected) {
        let font = EdipFont::numbered(number).unwrap().font();
        assert_eq!((font.is_monospaced().then(|| font.max_width()), font.height(), codes(Ok(font.clone()))), expected);
        let widths: HashSet<_> = (b'0'..=b'9').map(|digit| font.glyph(digit).unwrap().width()).collect();
        assert_eq!(widths.len(), 1, "font {number}");
        let distinct: HashSet<&Bitmap> =
            font.glyphs().filter(|&(code, _)| code != 158).map(|(_, glyph)| glyph).collect();
        assert_eq!(distinct.len(), font.glyphs().filter(|&(code, _)| code != 158).count(), "font {number}");
    }
    assert_eq!(EdipFont::numbered(8), None);
    assert_eq!(
        ['€', 'ü', 'ß', '°', '³', 'Ç'].map(|c| EdipFont::Terminal8x8.code(c).unwrap_or(0)),
        [128, 129, 225, 248, 254, 0]
    );
    assert_eq!((EdipFont::find("edip4X6").unwrap().code('ß'), EdipFont::Text10.character(158)), (Some(158), None));
}
