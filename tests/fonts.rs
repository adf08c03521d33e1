//! Fonts as people bring them.

#[path = "../crates/kitcomp-outline/tests/tiny_font/mod.rs"]
pub(crate) mod tiny_font;

use std::collections::BTreeSet;

use kitcomp_bitmap::{Bitmap, EdipFont, Font, Picture, Shading};

use crate::support::Sandbox;

const SHAPE: &str = "#....\n#....\n#....\n#####\n";

/// The cases, and our own TrueType font under a family name that no system has.
fn with_fonts() -> Sandbox {
    let sandbox = Sandbox::copy_of("tests/fixtures/cases");
    sandbox.write("tiny.ttf", tiny_font::file("Kitcomp Tiny"));
    sandbox
}

/// What `kitcomp font` writes as `.fxt`.
fn exported(sandbox: &Sandbox, arguments: &str) -> Font {
    sandbox.run(&format!("kitcomp font {arguments} -o out.fxt")).exits(0);
    Font::read(&sandbox.read("out.fxt"), |_| None).unwrap()
}

fn glyphs(font: &Font) -> Vec<(u8, String)> {
    font.glyphs().map(|(code, glyph)| (code, glyph.to_string())).collect()
}

/// The top left of the screen on which a KIT and the eDIP print `text` in font 6, which must be the same.
fn printed(sandbox: &Sandbox, font_line: &str, text: &str, width: usize) -> String {
    let [kit, edip] = [("KIT240-7", "#F 6, 1, 1"), ("eDIP240-7", "#TC 0\n#ZF 6")].map(|(model, choice)| {
        sandbox.write("a.kmc", format!("{model}\n{font_line}\nPowerOnMacro:\n{choice}\n#ZL 0, 0, \"{text}\"\n"));
        let file = sandbox.run("kitcomp preview a.kmc --scale 1 -o -").exits(0).bytes;
        let screen = Picture::read(&file, Shading::default()).unwrap().bitmap.to_string();
        screen.lines().take(4).map(|row| row[..width].to_owned() + "\n").collect::<String>()
    });
    assert_eq!(kit, edip);
    kit
}

#[test]
fn odd_bdf_fonts_print_the_shape() {
    let sandbox = with_fonts();
    for (font, text) in
        [("<cp850.bdf>", "ß"), ("<grey.bdf>", "L"), ("<no-last-line.bdf>", "L"), ("32, 126 <tall-outside.bdf>", "L")]
    {
        assert_eq!(printed(&sandbox, &format!("Font: 6, {font}"), text, 5), SHAPE, "{font}");
    }
    assert_eq!(exported(&sandbox, "tall-outside.bdf --codes 32-126").height(), 4);
    assert_eq!(exported(&sandbox, "tall-outside.bdf").height(), 18);
}

#[test]
fn a_glyph_is_never_printed_for_another_character() {
    let sandbox = with_fonts();
    assert_eq!(printed(&sandbox, "Font: 6, <latin2.bdf>", "Ł", 5), SHAPE);
    for model in ["KIT240-7", "eDIP240-7"] {
        assert_eq!(exported(&sandbox, &format!("latin2.bdf --model {model}")).codes(), 65..=65);
    }
    assert_eq!(glyphs(&exported(&sandbox, "latin2.bdf --code-page CP1250"))[1], (163, SHAPE.into()));
}

#[test]
fn an_unknown_character_set_is_named() {
    let sandbox = with_fonts();
    sandbox.write("odd.bdf", String::from_utf8(sandbox.read("latin2.bdf")).unwrap().replace("ISO8859", "Runes"));
    sandbox.write("a.kmc", "Font: 6, <odd.bdf>\n");
    sandbox.run("kitcomp font odd.bdf").exits(0).says("Runes-2");
    sandbox.run("kitcomp check a.kmc").exits(0).prints("Runes-2");
}

#[test]
fn an_outline_font_prints_a_degree_sign_on_both_families() {
    let expected = "#....##.\n#....##.\n#.......\n#####...\n";
    assert_eq!(printed(&with_fonts(), "Font: 6, <tiny.ttf>, 5", "L°", 8), expected);
}

#[test]
fn a_family_beside_the_source_is_found_and_exported() {
    let sandbox = with_fonts();
    sandbox.write("a.kmc", "eDIP240-7\nExportWinFont: 1\nWinFont: 9, \"Kitcomp Tiny\", 0, 0, 76-76, 4\n");
    sandbox.run("kitcomp build a.kmc").exits(0);
    let font = Font::read(&sandbox.read("font9_Kitcomp_Tiny_4.fxt"), |_| None).unwrap();
    assert_eq!(glyphs(&font), [(b'L', SHAPE.into())]);
    assert_eq!(exported(&sandbox, "kitcomp-tiny --height 4 --codes 76"), font);
}

#[test]
fn an_outline_font_is_written_at_a_height_style_and_range() {
    let sandbox = with_fonts();
    let whole = exported(&sandbox, "tiny.ttf");
    assert_eq!((whole.height(), whole.codes()), (16, b' '..=b'j'));
    let bold = exported(&sandbox, "tiny.ttf --height 2 --codes 240-255 --code-page CP437 --bold");
    assert_eq!(glyphs(&bold), [(248, "###.\n###.\n".into())]);
    sandbox.run("kitcomp font tiny.ttf --codes 74-77").exits(0).says("no glyph for: JKM");
}

#[test]
fn the_edips_fonts_are_shown_and_written() {
    let sandbox = Sandbox::new();
    assert_eq!(&exported(&sandbox, "edip14"), EdipFont::Heading14.font());
    assert!(sandbox.run("kitcomp font EDIP57 --scale 1 -o -").exits(0).bytes.starts_with(b"\x89PNG"));
}

#[test]
fn a_font_that_cannot_be_shown_says_why() {
    let sandbox = with_fonts();
    sandbox.write("a.pcf", b"\x01fcp\x09\0\0\0");
    sandbox.write("own.fxt", "65\n#\n");
    let faults = [
        ("NoSuchFamily", 1, "nor installed"),
        ("none.ttf", 1, "cannot read none.ttf"),
        ("INTERN9x9", 1, "INTERN8x16"),
        ("a.pcf", 1, "pcf2bdf"),
        ("own.fxt --codes 1-9", 1, "from 65 to 65"),
        ("own.fxt --codes 9-1", 2, "32-126"),
        ("own.fxt --height 9", 2, "TrueType"),
        ("own.fxt -o own.fxt", 2, "would replace the input"),
        ("own.fxt -o own.txt", 2, ".fxt"),
    ];
    for (arguments, code, reason) in faults {
        sandbox.run(&format!("kitcomp font {arguments}")).exits(code).says(reason);
    }
}

#[test]
fn a_pixel_font_is_only_enlarged_by_whole_numbers() {
    let sandbox = with_fonts();
    let letter = |height| exported(&sandbox, &format!("dots8.ttf --height {height}")).glyph(b'g').unwrap().clone();
    let own = letter(8);
    assert_eq!(letter(16), Bitmap::from_fn(2 * own.width(), 16, |x, y| own.get(x / 2, y / 2)));
    assert_eq!(letter(10), Bitmap::from_fn(own.width(), 10, |x, y| y > 0 && own.get(x, y - 1)));
    for (height, is_warned) in [(6, true), (8, false), (10, true), (16, false)] {
        sandbox.write("a.kmc", format!("Font: 6, <dots8.ttf>, {height}\nMacro: 0\n#DL\n"));
        let said = sandbox.run("kitcomp check a.kmc").exits(0).stdout;
        assert_eq!(said.contains("own height is 8"), is_warned, "{height}: {said}");
    }
}

#[test]
fn a_variable_font_is_regular_unless_a_style_is_named() {
    let sandbox = with_fonts();
    let stem = |font: &str| {
        let font = exported(&sandbox, &format!("{font} --height 28 --codes 72"));
        let glyph = font.glyph(b'H').unwrap();
        (0..glyph.width()).filter(|&x| glyph.get(x, 0)).count() / 2
    };
    assert_eq!(["Vary.ttf", "Vary", "vary-regular", "Vary-Thin"].map(stem), [4, 4, 4, 1]);
    assert!(stem("Vary-Bold") > 4 && stem("Vary-Bold") == stem("Vary.ttf --bold"));
    sandbox.run("kitcomp font Vary-Heavy").exits(1).says("Vary Thin, Vary Regular, Vary Bold");
}

#[test]
fn codes_past_255_are_unicode_numbers() {
    let sandbox = with_fonts();
    // The font's `Ж` is U+0416, and is a block of 0.6 by 0.8 ems.
    assert_eq!(glyphs(&exported(&sandbox, "tiny.ttf --codes 0x410-0x420 --height 4")), [(38, "###.\n".repeat(4))]);
    assert!(sandbox.run("kitcomp font tiny.ttf --codes 32-65535 -o -").exits(0).bytes.starts_with(b"\x89PNG"));
    sandbox.run("kitcomp font tiny.ttf --codes 2000-3000").exits(1).says("no character from 2000 to 3000");
    sandbox.run("kitcomp font tiny.ttf --codes 32-2000 -o a.fxt").exits(2).says("224");
}

#[test]
fn a_font_that_comes_out_blank_says_where_its_characters_are() {
    let sandbox = with_fonts();
    sandbox.run("kitcomp font tiny.ttf --codes 32-45").exits(1).says("46-1046");
    sandbox.write("a.kmc", "Font: 6, 32, 45, <tiny.ttf>, 8\n");
    sandbox.run("kitcomp check a.kmc").exits(1).prints("draws nothing");
}

#[test]
fn the_map_names_each_fonts_file() {
    let sandbox = with_fonts();
    let fonts = "WinFont: 8, \"Vary\", 0, 0, 72-72, 9\nFont: 9, <grey.bdf>\nFont: 10, EDIP14\n";
    sandbox.write("a.kmc", format!("eDIP240-7\n{fonts}"));
    let run = sandbox.run("kitcomp build a.kmc --map").exits(0).prints("font 8 is from Vary.ttf\n");
    run.prints("font 9 is from grey.bdf\n").prints("font 10 is from the built-in font EDIP14\n");
}

/// What `check` says of these texts in a font that has all their characters.
fn findings(model: &str, texts: &[String]) -> Vec<String> {
    let characters: BTreeSet<_> = texts.iter().flat_map(|text| text.chars()).collect();
    let glyph =
        |&c: &char| format!("STARTCHAR c\nENCODING {}\nDWIDTH 1 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\n", u32::from(c));
    let sandbox = Sandbox::new();
    let glyphs: String = characters.iter().chain(&[' ']).map(glyph).collect();
    sandbox.write("a.bdf", format!("STARTFONT 2.1\nFONTBOUNDINGBOX 1 1 0 0\n{glyphs}ENDFONT\n"));
    let choice = if model == "KIT240-7" { "#F 6, 1, 1" } else { "#ZF 6" };
    let lines: String = texts.iter().map(|text| format!("#ZL 0, 0, \"{text}\"\n")).collect();
    sandbox.write("a.kmc", format!("{model}\nFont: 6, <a.bdf>\nPowerOnMacro:\n{choice}\n{lines}"));
    sandbox.run("kitcomp check a.kmc --message-format short").stdout.lines().map(str::to_owned).collect()
}

#[test]
fn a_script_that_a_display_cannot_set_is_warned_of() {
    for model in ["KIT240-7", "eDIP240-7"] {
        let found = findings(model, &["שלום", "مرحبا", "कि", "א 1", "5\u{202f}kΩ"].map(str::to_owned));
        assert_eq!(found.len(), 3, "{found:?}");
        for (finding, words) in found.iter().zip(["backwards", "not joined", "U+093F"]) {
            assert!(finding.contains("W023") && finding.contains(words), "{finding}");
        }
    }
}

#[test]
fn too_many_characters_give_one_error_that_says_how_many_fit() {
    let texts = |count| ('一'..).take(count).map(String::from).collect::<Vec<_>>();
    // The free codes are 127 to 254, and 22 to 31 without ESC.
    let found = findings("KIT240-7", &texts(173));
    assert!(matches!(&found[..], [one] if one.contains("173 different") && one.contains("only 137 fit")), "{found:?}");
    assert_eq!(findings("KIT240-7", &texts(137)), [""; 0]);
}
