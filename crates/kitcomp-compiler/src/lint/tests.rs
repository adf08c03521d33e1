//! The checks that need files beside the source. The others are in `tests/language`.

use std::collections::BTreeMap;
use std::path::Path;

use kitcomp_bitmap::{Bitmap, EdipFont, Font};
use kitcomp_device::{Model, Tail};
use proptest::prelude::*;

use crate::{Code, Diagnostic, MemoryFiles, Options, compile};

/// The findings for `commands`, run at power-on with `font` as font 1 and a 30x20 picture 1.
fn findings(font: &Font, commands: &str) -> Vec<Diagnostic> {
    let source = format!("eDIP240-7\nFont: 1, <a.fxt>\nPicture: 1, <a.bmp>\nPowerOnMacro:\n{commands}");
    let picture = Bitmap::from_fn(30, 20, |x, _| x < 15).to_bmp();
    let files = MemoryFiles::default().with("a.kmc", source).with("a.fxt", font.to_fxt()).with("a.bmp", picture);
    compile(Path::new("a.kmc"), &files, &Options::default()).diagnostics
}

fn codes(font: &Font, commands: &str) -> Vec<Code> {
    findings(font, commands).iter().map(|diagnostic| diagnostic.code).collect()
}

/// Solid glyphs, 8 high: `i` is 2 wide and `W` is 10.
fn proportional() -> Font {
    Font::new([(b'i', 2), (b'W', 10)].map(|(code, width)| (code, Bitmap::from_fn(width, 8, |_, _| true))).into())
        .unwrap()
}

/// Our 6x8 glyphs for these characters, at these codes.
fn font_with(characters: &[(u8, char)]) -> Font {
    let ours = EdipFont::Standard6x8;
    let glyph = |character| ours.font().glyph(ours.code(character).unwrap()).unwrap().clone();
    let glyphs: BTreeMap<_, _> = characters.iter().chain(&[(b'u', 'u')]).map(|&(code, c)| (code, glyph(c))).collect();
    Font::new(glyphs).unwrap()
}

#[test]
fn a_proportional_text_is_measured_glyph_by_glyph() {
    assert_eq!(codes(&proportional(), "#ZF 1\n#ZL 222, 0, \"iiiiW\""), []);
    assert_eq!(codes(&proportional(), "#ZF 1\n#ZL 223, 0, \"iiiiW\""), [Code::OffScreen]);
}

#[test]
fn a_label_may_fill_its_frame_to_the_pixel() {
    let key = |right| codes(&proportional(), &format!("#AF 1\n#AZ 2, 1\n#AT 0, 0, {right}, 9, 1, 0, \"CWi\""));
    // The label is 24x8 pixels, and the frame takes one on each side.
    assert_eq!((key(25), key(24)), (vec![], vec![Code::LabelTooLarge]));
}

#[test]
fn a_picture_gives_its_key_a_size() {
    let check = |commands| codes(&proportional(), commands);
    assert_eq!(check("#AF 1\n#AU 210, 0, 1, 1, 0, \"CWWW\"\n#AJ 180, 0, 1, 2, 0, \"\""), []);
    assert_eq!(check("#AF 1\n#AU 0, 0, 1, 1, 0, \"CWWWi\""), [Code::LabelTooLarge]);
    assert_eq!(check("#AU 211, 0, 1, 1, 0, \"\""), [Code::OffScreen]);
    assert_eq!(check("#AU 0, 0, 1, 1, 0, \"\"\n#AJ 20, 0, 1, 2, 0, \"\""), [Code::KeyOverlap]);
}

#[test]
fn a_font_file_shows_its_code_page_by_where_its_umlaut_is() {
    let check = |characters| codes(&font_with(characters), "#ZF 1\n#ZL 0, 0, \"ü\"");
    assert_eq!(check(&[(252, 'ü')]), []);
    assert_eq!(check(&[(129, '?'), (252, 'ü')]), []);
    assert_eq!(check(&[(129, 'ü'), (252, 'ⁿ')]), [Code::WrongCharacter]);
    assert_eq!(check(&[(129, 'ü')]), [Code::WrongCharacter]);
    assert_eq!(check(&[]), [Code::MissingGlyph]);
}

#[test]
fn the_advice_for_a_wrong_character_mends_it() {
    let font = font_with(&[(129, 'ü'), (158, 'ß')]);
    for (character, advice, table) in
        [('ü', "`CodeTable: CP437`", "CodeTable: CP437"), ('ß', "`'ß' = 158`", "CodeTable: 1\n'ß' = 158")]
    {
        let text = format!("#ZF 1\n#ZL 0, 0, \"{character}\"");
        assert!(findings(&font, &text)[0].help.as_ref().unwrap().contains(advice));
        assert_eq!(codes(&font, &format!("{table}\nMacro: 1\n{text}")), []);
    }
}

#[test]
fn a_lost_letter_is_mended_in_place() {
    let mended = |line| findings(&proportional(), line).remove(0).replacement;
    assert_eq!(mended("#AT 0, 0, 99, 19, 1, 0, 'Reset', '!'").unwrap(), "'CReset', '!'");
    assert_eq!(mended("#AM 0, 0, 99, 19, 0, 0, 1, \"Units|a\"").unwrap(), "\"UCUnits|a\"");
    assert_eq!(mended("#AM 0, 0, 99, 19, 0, 0, 1, \"OLevel|a\"").unwrap(), "\"OCLevel|a\"");
    assert_eq!(mended("!NAME! = \"Reset\"\n#AT 0, 0, 99, 19, 1, 0, !NAME!"), None);
}

#[test]
fn calls_that_multiply_past_the_budget_are_one_warning() {
    // Ten calls in each of six levels make a million keys.
    let level = |number: u8| format!("{}Macro: {number}\n", format!("#MN {number}\n").repeat(10));
    let source = (1..=6).map(level).collect::<String>() + "#AH 0, 0, 9, 9\n";
    assert_eq!(codes(&proportional(), &source), [Code::CallDepth]);
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(48))]

    #[test]
    fn any_commands_with_values_that_compile_are_checked_to_the_end(
        lines in prop::collection::vec((any::<prop::sample::Index>(), any::<[u8; 9]>(), "[CLRUuc|~@iWü\\\\#]{0,6}"), 1..80),
    ) {
        let model = Model::EDIP240;
        let specs: Vec<_> = model.commands().filter(|spec| matches!(spec.tail, Tail::None | Tail::Text)).collect();
        let mut source = String::new();
        for (number, (pick, noise, text)) in lines.iter().enumerate() {
            let spec = pick.get(&specs);
            let values = spec.params.iter().zip(noise).map(|(param, &noise)| {
                let likely = if noise % 4 == 0 { noise } else { noise % 3 };
                if param.values(model).accepts(likely) { likely } else { 1 }.to_string()
            });
            let operands: Vec<_> = values.chain((spec.tail == Tail::Text).then(|| format!("\"{text}\""))).collect();
            source += &format!("#{} {}\n", spec.letters, operands.join(", "));
            if number % 20 == 19 {
                source += &format!("{}Macro: {}\n", ["", "Touch"][number / 20 % 2], number / 40 + 1);
            }
        }
        for diagnostic in findings(&proportional(), &source) {
            prop_assert!(diagnostic.code.severity() == crate::Severity::Warning && diagnostic.help.is_some());
        }
    }
}
