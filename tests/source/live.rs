//! A host's lines and its values for templates.

use std::path::Path;

use kitcomp_bitmap::Bitmap;
use kitcomp_compiler::{Code, Live, MemoryFiles, Options, compile_mapped};
use kitcomp_eeprom::template::{Argument, Piece};
use proptest::prelude::*;

fn live(source: &str) -> Live {
    let files = MemoryFiles::default().with("a.kmc", source);
    let (compilation, map) = compile_mapped(Path::new("a.kmc"), &files, &Options::default());
    map.live().unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn line(live: &mut Live, text: &str) -> Result<Vec<u8>, Code> {
    live.line(text, &MemoryFiles::default()).map(|commands| commands.bytes).map_err(|error| error.code)
}

/// The bytes for `text` as the one value of a template with this body.
fn shown(head: &str, body: &str, text: &str) -> Vec<u8> {
    let mut live = live(&format!("{head}\nTemplate: T, !TEXT! = 'x'\n{body}"));
    live.use_template("t", &[Argument::Text(text.into())]).unwrap().bytes
}

#[test]
fn a_line_sees_the_end_of_the_source_and_a_faulty_one_changes_nothing() {
    let mut live = live("X = 1\nTemplate: NEXT\n#P X++, 0\nMacro: 0\nUse: NEXT\nCodeTable: 1\n'ä' = 200");
    assert_eq!(line(&mut live, "#ZL X, 0, 'ä|' ; why\r\n"), Ok(b"\x1bZL\x02\x00\xc8|\0".into()));
    assert_eq!([(); 2].map(|()| line(&mut live, "Use: NEXT")), [(); 2].map(|()| Ok(b"\x1bP\x02\x00".into())));
    assert_eq!(line(&mut live, "X = 7"), Ok(Vec::new()));
    for (text, code) in [
        ("#P X = 8, 300", Code::OutOfRange),
        ("X = ", Code::Syntax),
        ("what: ever", Code::Syntax),
        ("#P what, 0", Code::UndefinedName),
        ("Use: OTHER", Code::UndefinedName),
        ("#ZL 0, 0, '°'", Code::NoCharacterCode),
        ("Macro: 1", Code::Misplaced),
        ("INCLUDE <a.kmc>", Code::Misplaced),
        ("#UL 0, 0, <lost.bmp>", Code::UnreadableFile),
        ("#DL\n#DL", Code::Syntax),
    ] {
        assert_eq!(line(&mut live, text), Err(code), "{text}");
    }
    assert_eq!(line(&mut live, "#P X, 0"), Ok(b"\x1bP\x07\x00".into()));
    let files = MemoryFiles::default().with("dot.bmp", Bitmap::from_fn(1, 1, |_, _| true).to_bmp());
    assert_eq!(live.line("#UL 3, 4, <dot.bmp>", &files).unwrap().bytes[..7], *b"\x1bUL\x03\x04\x01\x01");
}

#[test]
fn a_host_cannot_fill_the_memory_with_constants() {
    let mut live = live("");
    let mut set = |name: usize| line(&mut live, &format!("!S{name}! = '{}'", "a".repeat(16_000)));
    assert!((0..100).all(|_| set(0).is_ok()));
    assert_eq!((0..100).find_map(|name| set(name).err()), Some(Code::Limit));
}

#[test]
fn a_text_is_only_ever_text() {
    let steering = "a|~@\\#\x1b\r\n\0";
    assert_eq!(shown("KIT240-7", "#ZL 1, 2, !TEXT!", steering), b"\x1bZL\x01\x02a?~@\\#????\0");
    assert_eq!(shown("KIT240-7", "Bytes: !TEXT!, 13", steering), b"a|~@\\#????\r");
    let edip = |body, text| shown("eDIP240-7", body, text);
    assert_eq!(edip("!L! = '~', !TEXT!\n#ZL 1, 2, !L!", steering), b"\x1bZL\x01\x02~a\\|\\~\\@\\\\#????\0");
    assert_eq!(edip("#ZT !TEXT!", steering), b"\x1bZTa|~@\\##????");
    assert_eq!(edip("#ZL 1, 2, 'C:\\', !TEXT!", "|"), b"\x1bZL\x01\x02C:\\\\\\|\0");
    assert!(edip("#AT 0, 0, 60, 20, 1, 0, !TEXT!", "Low").ends_with(b"\0CLow\0"));
    assert!(edip("#AT 0, 0, 60, 20, 1, 0, 'R', !TEXT!", "Low").ends_with(b"\0RLow\0"));
    // The IC6963 has no terminal, and would take these bytes for commands.
    let mut bare = live("IC6963-240x128\nTemplate: T, !TEXT! = 'x'\nBytes: !TEXT!");
    assert_eq!(bare.use_words("T", &["DL"]).unwrap_err().code, Code::WrongKind);
}

#[test]
fn a_text_gets_the_codes_of_the_font_in_force() {
    let mut kit = live(
        "Font: 5, INTERN8x16\nFont: 6, 48, 63 INTERN6x8\nTemplate: T, !TEXT! = '°', FONT = 5\n#F FONT, 1, 1\n#ZL 0, 0, !TEXT!",
    );
    let mut in_font = |font| kit.use_words("T", &["1°u\u{308}€", font]).unwrap();
    assert_eq!((&in_font("").bytes[10..], in_font("5").missing), (&b"1\xf8\x81?\0"[..], vec!['€']));
    assert_eq!((&in_font("3").bytes[10..], &in_font("6").bytes[10..]), (&b"1?\x81?\0"[..], &b"1???\0"[..]));
    // The eDIP's font 0 has the codes of code page 437, whatever the code table says.
    assert!(shown("eDIP240-7", "#ZF 0\n#ZL 0, 0, !TEXT!", "ü").ends_with(b"\x81\0"));
}

#[test]
fn faulty_values_are_refused_with_the_cause() {
    let mut live = live("GE128-69\nTOP = 3\nTemplate: T, X = 0, !A! = ''\n#ZL X + 1, 0, 'ab', !A!");
    assert_eq!(live.use_words("T", &["top", "7"]).unwrap().bytes, b"\x1bZL\x04\x00ab7\0");
    assert_eq!(
        live.use_template("T", &[Argument::Default, Argument::Number(-7)]).unwrap().bytes,
        b"\x1bZL\x01\x00ab-7\0"
    );
    for (name, words, message) in [
        ("T", &["255"][..], "a.kmc:4: `x` is 256, but must be 0..255"),
        ("T", &["9999999999"], "9999999999 is out of range for `X`"),
        ("T", &["1.5"], "`X` takes a whole number, but is given the text `1.5`"),
        ("T", &["0", &"a".repeat(30)], "`!A!` is given 30 characters, but has room for 29"),
        ("T", &["0", "", ""], "`T` has 2 parameters, but is given 3 values"),
        ("U", &[], "there is no template `U`"),
    ] {
        assert_eq!(live.use_words(name, words).unwrap_err().message, message);
    }
}

#[test]
fn a_stencil_has_a_hole_for_each_parameter_that_stands_alone() {
    let live = live(
        "Template: INNER, Y = 0, !S! = ''\n#ZL 1, (Y), '<', !S!, '>'
         Template: OUTER, !TEXT! = 'ab', ROW = 5\n#F 3, 1, 1\nUse: INNER, ROW, !TEXT!
         Template: SUM, N = 1\nUse: INNER, N + 1",
    );
    let [inner, outer, sum] = live.templates() else { panic!() };
    assert_eq!((inner.is_used, outer.is_used, outer.parameters[0].is_text), (true, false, true));
    let text = &outer.stencil.as_ref().unwrap()[1];
    let [
        Piece::Bytes(head),
        Piece::Number { parameter: 1, index: 1, .. },
        Piece::Bytes(open),
        Piece::Text { parameter: 0, coding },
        Piece::Bytes(end),
    ] = &text.pieces[..]
    else {
        panic!("{text:?}")
    };
    assert_eq!([head, open, end, &text.default], [&b"\x1bZL\x01"[..], b"<", b">\0", b"\x1bZL\x01\x05<ab>\0"]);
    assert_eq!((coding.font, coding.encode("ß|°")), (Some(3), b"\x9e??".to_vec()));
    assert!(sum.stencil.as_ref().unwrap_err().starts_with("at a.kmc:7, `N` does not stand alone"));
}

#[test]
fn it_can_move_to_another_thread() {
    let mut live = live("X = 1");
    assert_eq!(std::thread::spawn(move || line(&mut live, "Bytes: X")).join().unwrap(), Ok(vec![1]));
}

/// Lines that move parameters about in every way.
const BODY: &str = r"((#ZL N, 0, !T!|#ZL 0, N, 'a', !T!, !U!, N|!U! = (!T!|'b'|!U!), !T!|#RL (N|!T!|N\+\+|\(N\)), 1, 2, 3|Bytes: !U!|N = 2|Use: INNER, (N|N / 2), (!T!|!U!)|CodeTable: [01N]|#MN N)\n){1,5}";

proptest! {
    #![proptest_config(crate::support::seeded(200))]

    /// A plain text has no way to be more than text, so all three ways to use a template must agree.
    #[test]
    fn a_line_values_and_a_stencil_give_the_same_bytes(body in BODY, edip: bool, text in "[a-z]", number in 0..=255u8) {
        let model = if edip { "eDIP240-7" } else { "KIT240-7" };
        let inner = "Template: INNER, Y = 0, !T! = 'i'\n#ZR 9, Y, !T!, !T!";
        let mut live = live(&format!("{model}\n!U! = 'u'\n{inner}\nTemplate: T, !T! = 'x', N = 1\n{body}"));
        let Ok(filled) = live.use_template("T", &[Argument::Text(text.clone()), Argument::Number(number.into())]) else {
            return Ok(());
        };
        prop_assert_eq!(line(&mut live, &format!("Use: T, '{text}', {number}")), Ok(filled.bytes.clone()));
        if let Ok(stencils) = &live.templates()[1].stencil {
            let fill = |piece: &Piece| match piece {
                Piece::Bytes(bytes) => bytes.clone(),
                Piece::Text { coding, .. } => coding.encode(&text),
                _ => vec![number],
            };
            prop_assert_eq!(Vec::from_iter(stencils.iter().flat_map(|stencil| &stencil.pieces).flat_map(fill)), filled.bytes);
        }
    }
}
