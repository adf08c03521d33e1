//! One source gives one image, however it was saved.

use kitcomp_syntax::Encoding::{self, Cp437, Cp850, Utf8, Utf16Be, Utf16Le, Windows1252};

use crate::support::Sandbox;

const MAIN: &str =
    "GE128-69\n; Größe\nINCLUDE <Teile\\Menü.kmi>\nMakro: 0\n  #F 6, 1, 1\n  #ZL X, 10, \"ü\"\n  #S \"Straße\", 'Ä'\n";
const INCLUDED: &str = "X = 8\n!T! = \"Tür öffnen\"\nFont: 6, <schrift.fxt>\nMakro: 1\n  #S !T!\n";
const FONT: &str = "; für Umlaute\n129 'ü'\n#.#\n...\n#.#\n###\n";

/// Also checks that converting the sources to UTF-8 keeps the image.
fn image(save: impl Fn(&str) -> Vec<u8>) -> Vec<u8> {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", save(MAIN));
    sandbox.write("TEILE/MENU\u{308}.KMI", save(INCLUDED));
    sandbox.write("TEILE/Schrift.FXT", save(FONT));
    sandbox.run("kitcomp check a.kmc --deny-warnings").exits(0);
    let image = sandbox.run("kitcomp build a.kmc -o -").exits(0).bytes;
    sandbox.run("kitcomp fmt --to-utf8 .").exits(0);
    assert!(["a.kmc", "TEILE/MENU\u{308}.KMI"].iter().all(|name| String::from_utf8(sandbox.read(name)).is_ok()));
    assert!(sandbox.run("kitcomp build a.kmc -o -").exits(0).bytes == image);
    image
}

#[test]
fn converting_to_utf8_changes_nothing_but_the_encoding() {
    let sandbox = Sandbox::new();
    sandbox.write("dos.kmi", b"#zl0,0,\"Gr\x94\xE1e\" )( \r\n\x1aT\x81r");
    sandbox.write("ascii.kmc", "#dl\n");
    sandbox.write("new.kmc", "; Tür\n");
    sandbox.run("kitcomp fmt --to-utf8 --check .").exits(1).prints("dos.kmi");
    sandbox.run("kitcomp fmt --to-utf8 --encoding cp437 .").exits(0).says("converted dos.kmi from cp437 to UTF-8");
    sandbox.run("kitcomp fmt --to-utf8 --check .").exits(0);
    assert_eq!(
        ["dos.kmi", "ascii.kmc", "new.kmc"].map(|name| sandbox.read(name)),
        ["\u{feff}#zl0,0,\"Größe\" )( \r\n\x1aTür", "#dl\n", "; Tür\n"].map(Vec::from)
    );
}

#[test]
fn a_file_is_not_converted_on_a_guess_or_with_a_loss() {
    let sandbox = Sandbox::new();
    let (doubtful, damaged) =
        (b"Macro: 0\n#ZL 0, 0, \"m\xFC/h\"\n", ["; Größe, Tür\n; ".as_bytes(), b"\xFF\n"].concat());
    sandbox.write("a.kmc", doubtful);
    sandbox.write("b.kmc", &damaged);
    sandbox.run("kitcomp fmt --to-utf8 .").exits(1).says("a.kmc:2:13").says("--encoding cp850").says("b.kmc:2:3");
    assert_eq!([sandbox.read("a.kmc"), sandbox.read("b.kmc")], [doubtful.to_vec(), damaged]);
    sandbox.run("kitcomp fmt --to-utf8 --encoding cp850 a.kmc").exits(0);
    assert!(sandbox.read("a.kmc").ends_with("m³/h\"\n".as_bytes()));
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let plain = image(|text| text.into());
    assert!(plain.windows(10).any(|bytes| bytes == b"\x1bS\x07Stra\x9ee\x8e"));
    let forms: [(Encoding, &str, &str, &str); 9] = [
        (Cp437, "", "\r\n", "\x1a"),
        (Cp437, "", "\r\n", "\x1aold #DL \0\0"),
        (Cp850, "", "\n", ""),
        (Windows1252, "", "\r\n", ""),
        (Utf8, "\u{feff}", "\r", ""),
        (Utf8, "", "\x0c\t\r\n", "\x1a"),
        (Utf16Le, "\u{feff}", "\r\n", ""),
        (Utf16Be, "\u{feff}", "\n", ""),
        (Utf16Le, "", "\n", ""),
    ];
    for (encoding, mark, line_end, end) in forms {
        let saved = image(|text| encoding.encode(&format!("{mark}{}{end}", text.trim_end().replace('\n', line_end))));
        assert!(saved == plain, "{encoding} {line_end:?}");
    }
}

#[test]
fn ways_of_typing_do_not_matter() {
    let plain = image(|text| text.into());
    let changes: [&[(&str, &str)]; 6] = [
        &[("ü", "u\u{308}"), ("ö", "o\u{308}"), ("Ä", "A\u{308}")],
        &[(" ", "\u{a0}")],
        &[(", ", "\t,\t"), ("10", "010"), ("= 8", "= 08")],
        &[("Makro:", "MAKRO"), ("#ZL X", "#zlx"), ("GE128", "ge128"), ("Teile\\", "./teile/")],
        &[("\"Straße\"", "„Straße“"), ("'Ä'", "´Ä´")],
        &[("\"Straße\"", "“Straße”"), ("'Ä'", "‘Ä’")],
    ];
    for change in changes {
        for encoding in [Utf8, Windows1252].into_iter().filter(|&encoding| encoding == Utf8 || change[0].0 != "ü") {
            let saved = image(|text| {
                encoding.encode(&change.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to)))
            });
            assert!(saved == plain, "{change:?} in {encoding}");
        }
    }
}

#[test]
fn an_ambiguous_encoding_is_named_with_its_option() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", b"eDIP240-7\nPowerOnMacro:\n#SB \"5 \x80\"\n");
    sandbox.run("kitcomp check a.kmc").exits(0).prints("W017").prints("--encoding cp437");
    sandbox.run("kitcomp check a.kmc --encoding cp437 --deny-warnings").exits(0);
    sandbox.run("kitcomp inspect a.kmc --encoding cp437").prints("\"5 Ç\"");
    sandbox.run("kitcomp inspect a.kmc --encoding 1252").prints("\"5 €\"");
}

#[test]
fn a_toss_up_is_warned_of_and_a_plain_umlaut_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", b"Macro: 0\n#S 'Bitte warten\x85'\n");
    sandbox.run("kitcomp check a.kmc").exits(0).prints("`à` if the file is in cp437").prints("`…` in windows-1252");
    let whole_set: Vec<u8> = (128..158).chain([0xE1]).collect();
    for string in
        [&b"\x81"[..], b"\x84", b"\x94", b"\x8e", b"\x99", b"\x9a", b"\xe1", b"\xe4", b"\xdf", b"5\x9b", &whole_set]
    {
        sandbox.write("a.kmc", [b"Macro: 0\n#S '", string, b"'\n"].concat());
        sandbox.run("kitcomp check a.kmc --deny-warnings").exits(0);
    }
}

#[test]
fn a_sign_of_code_page_850_never_becomes_a_letter_in_silence() {
    let sandbox = Sandbox::new();
    for (string, assumed, meant) in
        [(&b"12 m\xfc/h"[..], "`ü`", "`³` in cp850"), (b"Gr\x94\xe1e \x9d 20", "`¥`", "`Ø` in cp850")]
    {
        sandbox.write("a.kmc", [b"KIT240-7\r\nMakro: 0\r\n  #ZL 0,0,'", string, b"'\r\n"].concat());
        sandbox.run("kitcomp check a.kmc").exits(0).prints("W017").prints(assumed).prints(meant);
    }
}

#[test]
fn what_is_not_compiled_is_said() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "{\\rtf1\\ansi Macro: 0\\par}");
    sandbox.run("kitcomp check a.kmc").exits(1).prints("RTF");
    sandbox.write("a.kmc", "Macro: 0\r\n\x1aMacro: 1\r\n#DL\r\n");
    sandbox.run("kitcomp check a.kmc").exits(0).prints("W018");
}

#[test]
fn fmt_keeps_the_encoding_and_leaves_faulty_files_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("A.KMC", b"makro 0\r\n#zl 0,0,\"Gr\x94\xe1e\";f\x81r\r\n\x1a");
    sandbox.write("b.kmi", b"\xff\xfex\0=\x001\0");
    sandbox.write("c.kmc", "x=(1\n");
    sandbox.run("kitcomp fmt --check .").exits(1).prints("A.KMC\nb.kmi\n");
    sandbox.run("kitcomp fmt .").exits(1).says("c.kmc:1:3");
    assert_eq!(sandbox.read("A.KMC"), b"makro: 0\r\n  #ZL 0, 0, \"Gr\x94\xe1e\"  ;f\x81r\r\n\x1a");
    assert_eq!(sandbox.read("b.kmi"), b"\xff\xfex\0 \0=\0 \x001\0\n\0");
    assert_eq!(sandbox.read("c.kmc"), b"x=(1\n");
    sandbox.run("kitcomp fmt --check A.KMC b.kmi").exits(0);
}
