mod tiny_font;

use std::path::PathBuf;

use kitcomp_bitmap::Font;
use kitcomp_outline::{FindError, Flaw, Found, Outline, OutlineError, Style, find_in, is_script, script_character};
use proptest::prelude::*;

const BOLD: Style = Style { bold: true, italic: false };

fn tiny() -> Outline {
    Outline::read(tiny_font::file("Tiny")).unwrap()
}

/// The characters get the codes from 0.
fn render(outline: &Outline, text: &str, height: u8) -> Result<Font, OutlineError> {
    outline.render(&(0..).zip(text.chars()).collect::<Vec<_>>(), height)
}

/// Each glyph's rows, on one line.
fn rows(outline: &Outline, text: &str, height: u8) -> Vec<String> {
    let font = render(outline, text, height).unwrap();
    font.glyphs().map(|(_, glyph)| glyph.to_string().trim().replace('\n', " ")).collect()
}

#[test]
fn the_ink_of_the_chosen_characters_fills_the_height() {
    assert_eq!(rows(&tiny(), "LO ", 4), ["#.... #.... #.... #####", "###. #.#. #.#. ###.", ".. .. .. .."]);
    // The descender takes a fifth, and its hook widens the cell.
    assert_eq!(rows(&tiny(), "Lj", 5), ["#.... #.... #.... ##### .....", ".. .. .# .# ##"]);
    assert_eq!(rows(&tiny(), "°", 2), ["##. ##."]);
    assert_eq!(rows(&tiny(), " ", 5), [".. .. .. .. .."]);
}

#[test]
fn every_height_is_filled() {
    for height in 4..=30 {
        let font = render(&tiny(), "Oj", height).unwrap();
        let rows = |code| font.glyph(code).unwrap().to_string();
        assert!(rows(0).starts_with('#') && rows(1).lines().last().unwrap().contains('#'), "{font:?}");
    }
}

#[test]
fn strokes_and_dots_between_the_pixels_centres_do_not_drop_out() {
    // At an em of 5, the stem lies from 0.6 to 0.8, and the dot from 1.1 to 1.3 and 0.1 to 0.3.
    assert_eq!(rows(&tiny(), "LI.", 4)[1..], ["#. #. #. #.", ".. .. .. .#"]);
}

#[test]
fn dots_stay_apart_and_off_their_letter() {
    // At an em of 5, the dots of `ü` fall into neighbouring pixels, and those of `ä` into the row above its body.
    assert_eq!(rows(&tiny(), "Läü", 4)[1..], ["#.#. .... ###. ###."; 2]);
}

/// One strike for an em of 5. It has only the `L`, which it draws as a cross of 3 by 3 pixels with an advance of 4.
fn bitmap_tables() -> [(&'static str, Vec<u8>); 2] {
    const GLYPH_OF_L: u8 = 4;
    let words = |values: &[u32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<_>>();
    let glyphs = [0, GLYPH_OF_L, 0, GLYPH_OF_L];
    let strike = [&words(&[56, 24, 1, 0])[..], &[0; 24], &glyphs, &[5, 5, 1, 1]].concat();
    // Formats 1 and 1: an offset for each glyph, and small metrics before rows of whole bytes.
    let index = [&glyphs[..], &words(&[8, 0x0001_0001, 4, 0, 8])].concat();
    [
        ("EBDT", vec![0, 2, 0, 0, 3, 3, 0, 3, 4, 0b1010_0000, 0b0100_0000, 0b1010_0000]),
        ("EBLC", [words(&[0x0002_0000, 1]), strike, index].concat()),
    ]
}

fn with_bitmaps(keeps_outlines: bool) -> Vec<u8> {
    let mut tables = [&bitmap_tables()[..], &tiny_font::tables("Tiny", false)].concat();
    tables.retain(|(tag, _)| keeps_outlines || *tag != "glyf");
    tiny_font::assemble(&tables, 0)
}

#[test]
fn a_bitmap_takes_the_outlines_place_at_its_own_size() {
    let font = Outline::read(with_bitmaps(true)).unwrap();
    assert_eq!(rows(&font, "LO", 4), [".... #.#. .#.. #.#.", "###. #.#. #.#. ###."]);
    assert_eq!(rows(&font, "LO", 8), rows(&tiny(), "LO", 8));
}

#[test]
fn a_font_of_bitmaps_alone_is_never_stretched() {
    let font = Outline::read(with_bitmaps(false)).unwrap();
    let flaws = |text: &str, height| font.draw(&(0..).zip(text.chars()).collect::<Vec<_>>(), height).unwrap().flaws;
    assert_eq!(rows(&font, "L", 6), [".... #.#. .#.. #.#. .... ...."]);
    assert_eq!(flaws("L", 6), []);
    assert_eq!(flaws("L", 9), [Flaw::BitmapHeight { heights: vec![3], height: 9, drawn: 3 }]);
    assert_eq!(flaws("LO ", 3), [Flaw::BlankGlyphs(vec!['O'])]);
    assert_eq!(flaws("O", 3), [Flaw::AllBlank { visible: Some('L'..='L') }]);
    assert_eq!(render(&font, "L", 2), Err(OutlineError::BitmapsTooHigh { heights: vec![3], height: 2 }));
}

#[test]
fn a_colour_font_is_refused_as_one() {
    let mut tables = tiny_font::tables("Tiny", false);
    tables.retain(|(tag, _)| *tag != "glyf");
    tables.insert(0, ("CBDT", vec![0, 3, 0, 0]));
    assert_eq!(Outline::read(tiny_font::assemble(&tables, 0)).err(), Some(OutlineError::ColourGlyphs));
}

#[test]
fn a_font_without_hints_is_hinted_for_it() {
    let mut tables = tiny_font::tables("Tiny", false);
    tables.retain(|(tag, _)| *tag != "prep");
    let unhinted = Outline::read(tiny_font::assemble(&tables, 0)).unwrap();
    for height in 8..=48 {
        let font = render(&unhinted, "O", height).unwrap();
        let glyph = font.glyph(0).unwrap().to_string();
        let middle = glyph.lines().nth(usize::from(height) / 2).unwrap();
        let stems: Vec<_> = middle.split('.').filter(|stem| !stem.is_empty()).collect();
        assert!(matches!(stems[..], [left, right] if left == right), "{glyph}");
        assert!(glyph.lines().all(|row| row.contains('#')), "{glyph}");
    }
}

#[test]
fn a_missing_style_is_made() {
    assert_eq!(rows(&tiny().styled(BOLD), "L", 4), ["##.... ##.... ##.... ######"]);
    let slanted = rows(&tiny().styled(Style::from_number(2).unwrap()), "L", 20).remove(0);
    let starts: Vec<_> = slanted.split(' ').map(|row| row.find('#').unwrap()).collect();
    assert_eq!((starts[0], starts[19]), (4, 0));
    assert_eq!((Style::from_number(1), Style::from_number(4)), (Some(BOLD), None));
}

#[test]
fn characters_that_it_lacks_are_left_out() {
    assert_eq!(['Ж', '\u{2126}', 'x'].map(|character| tiny().has(character)), [true, true, false]);
    assert_eq!(render(&tiny(), "xLx", 4).unwrap().codes(), 1..=1);
    assert_eq!(render(&tiny(), "x", 4), Err(OutlineError::NoCharacters));
}

#[test]
fn what_cannot_be_used_says_why() {
    assert_eq!(render(&tiny(), "L", 205), Err(OutlineError::TooWide { character: 'L' }));
    assert_eq!(render(&tiny(), "L", 204).unwrap().max_width(), 255);
    assert_eq!(render(&tiny(), "L", 0), Err(OutlineError::TooLow { height: 0 }));
    assert_eq!(Outline::read(b"wOF2....".into()).err(), Some(OutlineError::WebFont));
    assert_eq!(Outline::read(b"STARTFONT".into()).err(), Some(OutlineError::UnknownFormat));
    let mut tables = tiny_font::tables("Tiny", false);
    tables.retain(|(tag, _)| *tag != "glyf");
    assert_eq!(Outline::read(tiny_font::assemble(&tables, 0)).err(), Some(OutlineError::NoOutlines));
    let file = tiny_font::file("Tiny");
    assert!((4..file.len()).all(|len| matches!(Outline::read(file[..len].into()), Err(OutlineError::Damaged(_)))));
}

#[test]
fn a_script_is_a_windows_code_page() {
    let characters = [(0, 0x80), (204, 0xC6), (238, 0xA3), (161, 0xD9), (255, 0xF8), (2, 0x80)];
    assert_eq!(
        characters.map(|(script, code)| script_character(script, code).unwrap()),
        ['€', 'Ж', 'Ł', 'Ω', '°', '\u{80}']
    );
    assert_eq!((is_script(186), is_script(3)), (true, false));
}

fn find_among(files: &[(&str, Vec<u8>)], family: &str, style: Style) -> Result<Found, FindError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("FONTS")).unwrap();
    for (name, file) in files {
        std::fs::write(folder.path().join(name), file).unwrap();
    }
    find_in(family, style, &[PathBuf::from("no such folder"), folder.path().into()])
}

#[test]
fn a_family_is_found_by_the_name_inside_its_file() {
    let files = [
        ("a.ttf", tiny_font::file("Tiny Sans Narrow")),
        ("b.ttf", b"junk".into()),
        ("FONTS/C.TTF", tiny_font::file("Tiny Sans")),
    ];
    for name in ["Tiny Sans", "tinysans", "Tiny Sans CE"] {
        let found = find_among(&files, name, Style::default()).unwrap();
        assert_eq!((found.path.ends_with("FONTS/C.TTF"), found.substitute), (true, None));
    }
    assert_eq!(find_among(&files, "Tiny", Style::default()).err(), Some(FindError::not_found("Tiny")));
}

#[test]
fn a_collections_bold_face_is_taken_as_it_is() {
    let regular = tiny_font::assemble(&tiny_font::tables("Tiny", false), 20);
    let second = 20 + regular.len();
    let head = [0x0001_0000, 2, 20, second as u32].map(u32::to_be_bytes);
    let file = [b"ttcf", head.as_flattened(), &regular, &tiny_font::assemble(&tiny_font::tables("Tiny", true), second)]
        .concat();
    let found = find_among(&[("tiny.ttc", file.clone())], "Tiny", BOLD).unwrap();
    assert_eq!(rows(&found.outline, "°", 2), ["### ###"]);
    assert_eq!(rows(&Outline::read(file).unwrap(), "°", 2), ["##. ##."]);
}

#[test]
fn a_family_of_the_same_metrics_stands_in() {
    let files = [("free.ttf", tiny_font::file("Liberation Sans")), ("own.ttf", tiny_font::file("Arial"))];
    assert_eq!(find_among(&files, "Arial", BOLD).unwrap().substitute, None);
    assert_eq!(find_among(&files[..1], "Arial", BOLD).unwrap().substitute.as_deref(), Some("Liberation Sans"));
    let missing = find_among(&files, "Times New Roman", BOLD).unwrap_err();
    assert!(matches!(missing, FindError::NotFound { advice, .. } if advice.starts_with("install Liberation Serif")));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(256))]

    #[test]
    fn a_damaged_font_is_refused_or_has_the_height(
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6),
        height in 1u8..24,
        has_bitmaps in any::<bool>(),
    ) {
        let mut file = if has_bitmaps { with_bitmaps(true) } else { tiny_font::file("Tiny") };
        for (place, byte) in damage {
            *place.get_mut(&mut file) = byte;
        }
        if let Ok(font) = Outline::read(file).and_then(|outline| render(&outline.styled(BOLD), " .ILOj°äü", height)) {
            prop_assert_eq!(font.height(), usize::from(height));
        }
    }
}
