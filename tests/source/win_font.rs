//! Which characters the lines for outline fonts store, and at which codes.

use kitcomp_eeprom::Image;

use crate::fonts::tiny_font;
use crate::support::Sandbox;

/// The font has ` .ILOj°ΩЖ`.
fn sandbox(source: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("tiny.ttf", tiny_font::file("Kitcomp Tiny"));
    sandbox.write("a.kmc", source);
    sandbox
}

/// The codes of font 9 on an eDIP.
#[track_caller]
fn codes(lines: &str) -> Vec<u8> {
    let file = sandbox(format!("eDIP240-7\nBIG = 9\n{lines}")).run("kitcomp build a.kmc -o -").exits(0).bytes;
    Image::read(&file).unwrap().program.font(9).unwrap().glyphs().map(|(code, _)| code).collect()
}

#[test]
fn every_spelling_of_win_font_chooses_its_codes() {
    assert_eq!(codes("WinFont: 9, \"Kitcomp Tiny\", 0, 0, 32-127, 10"), b" .ILOj");
    assert_eq!(codes("WinFont BIG, \"Kitcomp Tiny\", 204, 0, 79, 255, 10"), b"Oj\xB0\xC6");
    assert_eq!(codes("WinFont: 9 \"Kitcomp Tiny\", -32, 1, 73-76 + $416, 10"), [32, 35, 36]);
    assert_eq!(codes("!F! = 'kitcomp tiny'\nwinfont 9, !F!, 161, 3, 'I'-'L' + \"Ω.\" + (80 - 1), 10"), b".ILO\xD9");
}

#[test]
fn without_a_range_an_outline_font_gets_what_is_printed_in_it() {
    let text = "PowerOnMacro:\n#ZF 9\n#ZL 0, 0, 'L°Ω'";
    assert_eq!(codes("Font: 9, <tiny.ttf>, 10"), b" .ILOj");
    assert_eq!(codes(&format!("Font: 9, <tiny.ttf>, 10\n{text}")), b" .ILOj\x81\xB0");
    // `°` has a code, which the range leaves out.
    assert_eq!(codes(&format!("Font: 9, 73, 76 <tiny.ttf>, 10\n{text}")), b"IL\x81");
}

#[test]
fn a_text_reaches_a_font_of_another_script_from_unicode_and_from_its_own_code_page() {
    let start = b"eDIP240-7\nWinFont: 9, 'Kitcomp Tiny', 204, 0, 32-255, 10\nPowerOnMacro:\n#ZF 9\n#ZL 0, 0, 'L";
    for letter in ["Ж".as_bytes(), b"\xC6"] {
        let sandbox = sandbox([start, letter, b"'"].concat());
        let encoding = if letter.len() == 1 { "windows-1252" } else { "utf-8" };
        sandbox.run(&format!("kitcomp check a.kmc --deny-warnings --encoding {encoding}")).exits(0);
        let file = sandbox.run(&format!("kitcomp build a.kmc -o - --emit bin --encoding {encoding}")).exits(0).bytes;
        assert!(file.windows(3).any(|text| text == b"L\xC6\0"));
        // As Windows-1252, the single byte would be converted to `Æ`.
        sandbox.run(&format!("kitcomp fmt --to-utf8 . --encoding {encoding}")).exits((letter.len() == 1).into());
        assert_eq!(sandbox.read("a.kmc"), [start, letter, b"'"].concat());
    }
}

#[test]
fn an_exported_font_and_the_lines_at_its_top_give_the_same_image() {
    let text = "Macro: 0\n#F 6, 1, 1\n#ZL 0, 0, 'L°'\n";
    let sandbox =
        sandbox(format!("ExportWinFont: 1\nFont: 6, <tiny.ttf>, 10\nExportWinFont: 0\nFont: 7, <tiny.ttf>, 5\n{text}"));
    sandbox.run("kitcomp check a.kmc").exits(0);
    assert!(!sandbox.path("font6_tiny_10.fxt").exists());
    sandbox.run("kitcomp build a.kmc").exits(0).says("font6_tiny_10.fxt");
    assert!(!sandbox.path("font7_tiny_5.fxt").exists());

    let exported = String::from_utf8(sandbox.read("font6_tiny_10.fxt")).unwrap();
    let lines: String = exported.split_inclusive('\n').filter_map(|line| line.strip_prefix(";   ")).collect();
    sandbox.write("b.kmc", format!("{lines}CodeTable: 0\nFont: 7, <tiny.ttf>, 5\nCodeTable: 1\n{text}"));
    sandbox.run("kitcomp build b.kmc").exits(0);
    assert_eq!(sandbox.read("a.eep"), sandbox.read("b.eep"));
}

#[test]
fn a_height_goes_with_an_outline_font_and_with_no_other() {
    let sandbox = sandbox("Font: 6, <tiny.ttf>\nFont: 7, <f.fxt>, 8\nFont: 8, <tiny.ttf>, 30\n");
    sandbox.write("f.fxt", "65\n#\n");
    let run = sandbox.run("kitcomp check a.kmc").exits(1).says("3 errors");
    run.prints("`<tiny.ttf>, 14`").prints("has its own height").prints("use a lower height");
}
