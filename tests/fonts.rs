//! Fonts as people bring them.

#[path = "../crates/kitcomp-outline/tests/tiny_font/mod.rs"]
pub(crate) mod tiny_font;

use kitcomp_bitmap::{EdipFont, Font, Picture, Shading};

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
