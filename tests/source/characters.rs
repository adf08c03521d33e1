//! Characters that the model has no code for.

use std::path::Path;

use kitcomp_bitmap::Builtin;
use kitcomp_compiler::{Compilation, MemoryFiles, Options, compile_mapped, decompile};
use kitcomp_device::MacroKind;
use kitcomp_eeprom::{Content, Slot};
use proptest::prelude::*;

use super::language::{compile_text, macro_bytes};
use crate::support::seeded;

/// Two by one pixels: `A` is both, `Ж` the left one and `€` the right one.
const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 2 1 0 0\nCHARSET_REGISTRY \"ISO10646\"\n\
    STARTCHAR a\nENCODING 65\nBBX 2 1 0 0\nBITMAP\nC0\nENDCHAR\nSTARTCHAR b\nENCODING 1046\nBBX 2 1 0 0\nBITMAP\n80\nENDCHAR\n\
    STARTCHAR c\nENCODING 8364\nBBX 2 1 0 0\nBITMAP\n40\nENDCHAR\nENDFONT\n";

/// A clean compilation, and its free codes as font, code and character.
#[track_caller]
fn given(source: &str) -> (Compilation, Vec<(u8, u8, char)>) {
    let files = MemoryFiles::default().with("a.kmc", source).with("f.bdf", BDF);
    let (compilation, map) = compile_mapped(Path::new("a.kmc"), &files, &Options::default());
    assert_eq!(compilation.diagnostics, []);
    (compilation, map.names().characters.iter().map(|(&(font, code), &character)| (font, code, character)).collect())
}

fn codes(compilation: &Compilation, font: u8) -> Vec<u8> {
    let Some(Content::Font(font)) = compilation.image.as_ref().unwrap().program.get(Slot::Font(font)) else {
        panic!("font {font} is not stored");
    };
    font.glyphs().map(|(code, _)| code).collect()
}

#[test]
fn a_sign_is_stored_only_in_the_fonts_that_print_it_wherever_those_are_defined() {
    let (compilation, free) = given(
        "!UNIT! = '°C'\nMacro: 0\n#F 6, 1, 1\n#MN 1\n#F 7, 1, 1\n#ZL 0, 20, '1'\nMacro: 1\n#ZL 0, 0, '1' !UNIT!\n\
         Font: 6, 49, 67 INTERN6x8\nFont: 7, 49, 50 INTERN8x16\n",
    );
    assert_eq!(free, [(6, 248, '°')]);
    assert!(macro_bytes(&compilation).ends_with(b"1\xF8C\0"));
    assert_eq!((codes(&compilation, 6), codes(&compilation, 7)), ((49..=67).chain([248]).collect(), vec![49, 50]));
    assert!(decompile(&compilation.image.unwrap(), Path::new("b.kmc")).faithful);
}

#[test]
fn where_the_font_in_force_is_unknown_each_that_can_draw_it_gets_it() {
    let source = "Font: 6, INTERN6x8\nFont: 7 <f.bdf>\nMacro: 1\n#ZL 0, 0, '€µ'\n#F 7, 1, 1\n#ZL 0, 0, 'Ж'\n";
    let (compilation, free) = given(source);
    assert_eq!(free, [(6, 160, '€'), (6, 230, 'µ'), (7, 159, 'Ж'), (7, 160, '€')]);
    let font = compilation.image.as_ref().unwrap().program.font(7).unwrap();
    assert_eq!([159, 160].map(|code| font.glyph(code).unwrap().pixels().to_vec()), [[true, false], [false, true]]);
}

#[test]
fn a_code_that_a_text_or_a_glyph_has_is_not_free() {
    let (_, free) = given("Font: 3, INTERN6x8\nMacro: 0\n#F 3, 1, 1\n#ZL 0, 0, '°'\nMacro: 1\n#ZL 0, 0, 248, 159\n");
    assert_eq!(free, [(3, 160, '°')]);
    // This font has `€` at 128, and from 32 on a gap only at 254.
    let (compilation, free) =
        given("eDIP240-7\nCodeTable: CP437\nFont: 2, EDIP6x8\nPowerOnMacro:\n#ZF 2\n#ZL 0, 0, '€³'\n");
    assert_eq!(free, [(2, 128, '€'), (2, 254, '³')]);
    assert!(macro_bytes(&compilation).ends_with(&[128, 254, 0]));
}

#[test]
fn a_character_with_a_code_is_added_only_under_a_code_page() {
    let text = "Font: 1, 49, 50 INTERN6x8\nPowerOnMacro:\n#ZF 1\n#ZL 0, 0, '1°'\n";
    assert_eq!(codes(&compile_text(format!("eDIP240-7\n{text}")), 1), [49, 50]);
    let (compilation, free) = given(&format!("eDIP240-7\nCodeTable: CP437\n{text}"));
    assert_eq!((codes(&compilation, 1), free), (vec![49, 50, 248], vec![]));
}

#[test]
fn the_line_that_the_error_names_mends_it() {
    for (model, text) in [
        ("KIT240-7", "Macro: 0\n#F 5, 1, 1\n#ZL 0, 0, '21 °C'"),
        ("KIT160-6", "Macro: 0\n#ZL 0, 0, '5 µm'"),
        ("GE128-69", "Macro: 0\nBytes: '±1'"),
        ("eDIP240-7", "PowerOnMacro:\n#ZL 0, 0, '5 Ω'"),
        ("eDIP240-7", "Font: 5, INTERN8x16\nPowerOnMacro:\n#ZF 5\n#ZL 0, 0, '21 °C'"),
        ("eDIP240-7", "Font: 5, 48, 57 INTERN8x16\nPowerOnMacro:\n#ZF 5\n#ZL 0, 0, '21°'"),
    ] {
        let diagnostics = compile_text(format!("{model}\n{text}")).diagnostics;
        let [only] = &diagnostics[..] else { panic!("{diagnostics:#?}") };
        let line = only.help.as_ref().unwrap().split('`').nth(1).unwrap();
        given(&format!("{model}\n{line}\n{text}"));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_sign_is_stored_as_its_own_glyph(texts in prop::collection::vec((0..3usize, "[°±µ²³Ω€aü]{1,4}"), 1..5)) {
        let faces = [Builtin::Mini5x6, Builtin::Standard6x8, Builtin::Large8x16];
        let mut source: String = (6..).zip(faces).map(|(number, face)| format!("Font: {number} {}\n", face.name())).collect();
        for (number, (face, text)) in texts.iter().enumerate() {
            source += &format!("Macro: {number}\n#F {}, 1, 1\n#ZL 0, 0, '{text}'\n", 6 + face);
        }
        let program = given(&source).0.image.unwrap().program;
        for (number, (face, text)) in (0..).zip(&texts) {
            let bytes = program.macro_bytes(MacroKind::Normal, number).unwrap();
            for (character, &code) in text.chars().rev().zip(bytes.iter().rev().skip(1)) {
                let alone = faces[*face].typeface().font(0..=0, |_| None, &[(1, character)]).unwrap();
                prop_assert_eq!(program.font(6 + *face as u8).unwrap().glyph(code), alone.glyph(1));
            }
        }
    }
}
