use kitcomp_syntax::{Encoding, NotText, SourceText};

fn decode(file: &[u8]) -> SourceText {
    let source = SourceText::decode(file, None).unwrap();
    assert_eq!(source.encode(&source.text), file);
    source
}

#[test]
fn a_single_line_is_enough_to_tell_dos_from_windows() {
    for (file, text) in [
        (&b"#S \"Gr\x94\xe1e\""[..], "#S \"Größe\""),
        (b"#S \"Gr\xf6\xdfe\"", "#S \"Größe\""),
        (b"#S \"Stra\xe1e\"", "#S \"Straße\""),
        (b"#S \"\x8enderung\"", "#S \"Änderung\""),
        (b"#S \"\xc4nderung\"", "#S \"Änderung\""),
        (b"#S \"20\xf8C\"", "#S \"20°C\""),
        (b"#S \"20\xb0C\"", "#S \"20°C\""),
        (b"#S \"caf\x82\"", "#S \"café\""),
        (b"#S \"caf\xe9\"", "#S \"café\""),
        (b"#S \x84Hallo\x93", "#S „Hallo“"),
        (b"#S \x93Hi\x94", "#S “Hi”"),
        (b"#S \xb4A\xb4", "#S ´A´"),
        (b"#S \xefA\xef", "#S ´A´"),
        (b"#X\xa01", "#X\u{a0}1"),
        (b"#X\xff1", "#X\u{a0}1"),
        (b"; \xc4\xc4\xc4\xc4\xc4\xc4\n#S \"\x84\"", "; ──────\n#S \"ä\""),
        (b"GR\x99SSE = 1", "GRÖSSE = 1"),
        (b"#S \"Taste \x84OK\x93\"", "#S \"Taste „OK“\""),
        (b"#S \"Press \x93OK\x94\"", "#S \"Press “OK”\""),
        (b"#S \"\x84ndern \x94ffnen\"", "#S \"ändern öffnen\""),
        (b"#S \"A \x96 B\"", "#S \"A – B\""),
        (b"#S \"\x85\"", "#S \"à\""),
        (b"#S \"10 k\xea\"", "#S \"10 kΩ\""),
        (b"#S \"\x95 Eins\"", "#S \"• Eins\""),
    ] {
        assert_eq!(decode(file).text, text);
    }
}

#[test]
fn no_comment_outweighs_what_a_string_shows() {
    for comment in [
        &b"\x84Start\x93 und \x84Stop\x93"[..],
        &[0xB0; 40],
        &[0xB4; 5],
        &[0xB7; 8],
        &[0xC4; 70],
        b"\xc9\xcd\xcd\xbb f\x81r",
    ] {
        for (string, text) in
            [(&b"Men\xfc"[..], "Menü"), (b"20\xb0C", "20°C"), (b"Gr\xf6\xdfe", "Größe"), (b"Gr\x94\xe1e", "Größe")]
        {
            assert!(
                decode(&[b"; ", comment, b"\n#S '", string, b"'"].concat()).text.contains(text),
                "{comment:?} {text}"
            );
        }
    }
}

#[test]
fn comments_decide_what_a_string_leaves_open_and_raise_doubt_where_they_disagree() {
    let flow = |comment: &[u8]| decode(&[b"#S 'm\xfc/h' ;", comment].concat());
    assert_eq!(flow(b"").doubts.iter().map(|doubt| doubt.rival_reads).collect::<Vec<_>>(), ['³']);
    assert!(flow(b"Durchflu\xe1 f\x81r K\x81hler").text.contains("m³/h"));
    assert!(!decode(b"; \xc4\xc4\xc4\xc4\xc4\xc4\n#S 'Men\xfc'").doubts.is_empty());
}

#[test]
fn utf16_is_read_with_or_without_a_mark() {
    for file in [&b"\xff\xfe#\0S\0\xfc\0"[..], b"\xfe\xff\0#\0S\0\xfc", b"#\0S\0\xfc\0\x1a\0", b"\0#\0S\0\xfc"] {
        assert_eq!(decode(file).text, "#Sü");
    }
}

#[test]
fn a_stray_byte_does_not_spoil_utf8() {
    assert!(SourceText::decode(b"#S \"Gr\xc3\xb6\xc3\x9fe\" ; f\xfcr", None).unwrap().text.starts_with("#S \"Größe\""));
}

#[test]
fn a_close_call_is_owned_up_to_unless_the_encoding_is_given() {
    let doubt = decode(b"#S \"5 \x80\"").doubts[0];
    assert_eq!((doubt.read, doubt.rival, doubt.rival_reads), ('€', Encoding::Cp437, 'Ç'));
    let forced = SourceText::decode(b"#S \"5 \x80\"", Some(Encoding::Cp850)).unwrap();
    assert_eq!((forced.text.as_str(), forced.doubts.len()), ("#S \"5 Ç\"", 0));
    assert_eq!(decode(b"#S \"K\xe4se\" ; \x80").doubts, []);
}

#[test]
fn documents_are_named() {
    assert_eq!(SourceText::decode(b"{\\rtf1\\ansi #DL}", None), Err(NotText::Document("an RTF document")));
    assert_eq!(
        SourceText::decode(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", None),
        Err(NotText::Document("a Word document"))
    );
    assert_eq!(SourceText::decode(b"BM>\x04\0\0\0\0\0\0>\0\0\0(\0", None), Err(NotText::Binary("a binary file")));
}
