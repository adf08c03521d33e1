//! The eDIP's commands, forms and texts, against its datasheet.

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::edip::{self, Flash, Label, Lettering, MenuKey, Setting, Version};
use kitcomp_device::{Align, Decoded, Direction, Family, Model, Rect};
use proptest::prelude::*;

const EDIP: &Model = Model::EDIP240;

/// What a unit makes of `bytes`, as source lines; `...` if it waits for more.
fn heard(mut bytes: &[u8]) -> Vec<String> {
    let (mut lines, mut numbers) = (Vec::new(), Vec::new());
    while !bytes.is_empty() {
        let Some((piece, len)) = edip::read(bytes, &mut numbers) else {
            lines.push("...".to_owned());
            break;
        };
        lines.push(match piece {
            Decoded::Command(command) => command.to_string(),
            Decoded::Terminal(text) => Family::Edip.quote(text),
            Decoded::Unknown(junk) => format!("? {}", Family::Edip.quote(junk)),
        });
        bytes = &bytes[len..];
    }
    lines
}

#[test]
fn the_table_has_each_printed_command_with_its_number_of_parameters() {
    let printed = "TP2 TC1 TA0 TE0 TV0 ZL2 ZC2 ZR2 ZF1 ZZ2 ZY1 ZW1 ZV1 ZB1 ZT0 GR4 GD4 GW2 GP2 GZ2 GV1 RL4 RI4 RS4 RM5 \
        RO5 RR5 RT5 UC2 UI3 UL2 UZ2 UW1 UV1 UB1 UH4 DL0 DI0 DS0 DA0 DE0 DC0 DN0 QL4 QI4 QM5 QZ1 \
        BR9 BL9 BO9 BU9 BA2 BZ1 BS1 BD2 CB0 CS4 CR0 CK2 NF1 NZ2 NY1 NW1 NT1 ND3 NN0 NP0 NS0 NM1 NA0 MN1 MT1 MM1 MG2 \
        ME3 MA3 MJ3 MD5 MZ2 MS1 X1 YS1 YL1 YH1 SB0 SV0 SI0 \
        AT6 AU5 AK6 AJ5 AM7 AD5 AH4 AB1 AE1 AI1 AS1 AN1 AX1 AP2 AR1 AL2 AV3 AQ1 AA1 AF1 AZ2 AY1 AW1 \
        TS0 TR0 AG1 KA1 YW2 @0";
    let mut printed: Vec<_> = printed.split(' ').collect();
    let mut table: Vec<_> = EDIP.commands().map(|spec| format!("{}{}", spec.letters, spec.params.len())).collect();
    printed.sort_unstable();
    table.sort_unstable();
    assert_eq!(table, printed);
}

#[test]
fn the_revision_table_dates_some_commands() {
    let dated = EDIP.commands().filter_map(|spec| Some(format!("{} {}", spec.letters, spec.since?)));
    let mut dated: Vec<_> = dated.collect();
    dated.sort();
    assert_eq!(dated, ["AG 1.3", "KA 1.3", "MD 1.1", "MS 1.1", "MZ 1.1", "SI 1.3", "TR 1.2", "TS 1.2", "YW 1.6"]);
    let since = |bytes| match EDIP.decode(bytes, 0) {
        Some((Decoded::Command(command), _)) => command.since(),
        other => panic!("{other:?}"),
    };
    assert_eq!([since(b"\x1bAQ\x01"), since(b"\x1bAQ\x02")], [None, Some(Version::new(1, 2))]);
    assert_eq!(["V1.6", "1.6"].map(str::parse), [Ok(Version::LATEST), Ok(Version::LATEST)]);
    assert!("16".parse::<Version>().is_err());
}

#[test]
fn commands_are_read_in_ascii() {
    assert_eq!(
        heard(b"#GD0,0,239,127,#DL#ZL 1, 2, a#b\rc"),
        ["#GD 0, 0, 239, 127", "#DL", r#"#ZL 1, 2, " a#b""#, r#""c""#]
    );
    assert_eq!(heard(b"No. ##1#@"), [r#""No. ""#, r##""#""##, r#""1""#, "#@"]);
    assert_eq!(heard(b"#SB2,65,$42;#UL1,2,8,1,255,"), [r#"#SB "AB""#, "#UL 1, 2, 8, 1, {FF}"]);
    assert_eq!(heard(b"#MN7#MN8\r#MN9"), ["#MN 7", "#MN 8", "..."]);
}

#[test]
fn the_opening_of_a_vendor_file_is_read() {
    let lines = heard(b"#MS0;#TC0;\x0c\x1bZTOven#TP3933,$3537;");
    assert_eq!(lines, ["#MS 0", "#TC 0", "12", r#"#ZT "Oven""#, "#TP 93, 55"]);
}

#[test]
fn cr_and_lf_end_a_text_but_not_a_parameter() {
    assert_eq!(heard(b"\x1bZL\r\na\rb\x1bZC\0#c\n"), [r#"#ZL 13, 10, "a""#, r#""b""#, r#"#ZC 0, 35, "c""#]);
}

#[test]
fn a_broken_command_does_not_take_the_next_with_it() {
    assert_eq!(heard(b"#G#DL"), [r##"? "#G""##, "#DL"]);
    assert_eq!(heard(b"#GP1,\x1bDL"), [r##"? "#GP1,""##, "#DL"]);
    assert_eq!(heard(b"\x1b#DL"), ["? 27", "#DL"]);
}

/// Glyphs 5 high: `i` is 2 wide, and `W` and the marks are 7.
fn font() -> Font {
    let widths = [(b'i', 2), (b'W', 7), (b'~', 7), (b'|', 7), (b'\\', 7)];
    Font::new(widths.map(|(code, width)| (code, Bitmap::new(width, 5))).into()).unwrap()
}

fn lettering(settings: &[(Setting, [u8; 2])]) -> Lettering {
    let mut lettering = Lettering::POWER_ON;
    settings.iter().for_each(|&(setting, values)| lettering.set(setting, values));
    lettering
}

fn corners(cells: Vec<edip::Cell>) -> Vec<[i32; 4]> {
    cells.iter().map(|cell| [cell.area.left, cell.area.top, cell.area.right, cell.area.bottom]).collect()
}

#[test]
fn text_is_proportional_zoomed_and_spaced() {
    let font = font();
    let style = lettering(&[(Setting::Zoom, [2, 3]), (Setting::Spacing, [4, 0])]).style(&font);
    assert_eq!(style.block(b"iW|i"), (18, 34));
    let cells = corners(style.place(Align::End, (99, 10), b"i?W|i"));
    assert_eq!(cells, [[82, 10, 85, 24], [86, 10, 99, 24], [96, 29, 99, 43]]);
    let turned = lettering(&[(Setting::Angle, [1, 0])]).style(&font);
    let cells = corners(turned.place(Align::Start, (20, 10), b"iW|i"));
    assert_eq!(cells, [[20, 9, 24, 10], [20, 2, 24, 8], [25, 9, 29, 10]]);
}

#[test]
fn marks_flash_and_take_no_room() {
    let font = font();
    let cells = Lettering::POWER_ON.style(&font).place(Align::Start, (0, 0), b"i~i|i~@i@i");
    let seen: Vec<_> = cells.iter().map(|cell| (cell.area.left, cell.flash)).collect();
    let [blinks, inverts] = [Flash::OnOff, Flash::Inverse].map(Some);
    assert_eq!(seen, [(0, None), (2, blinks), (0, blinks), (2, inverts), (4, None)]);
    assert_eq!(edip::characters(br"\~\|\\|\i").collect::<Vec<_>>(), br"~|\\i");
    assert_eq!(edip::lines(br"a\|b||c").collect::<Vec<_>>(), [&br"a\|b"[..], b"", b"c"]);
}

#[test]
fn a_label_starts_with_its_alignment() {
    let (font, key) = (font(), Rect::sized(10, 20, 31, 11));
    let place = |text| corners(Label::parse(text).place(&Lettering::POWER_ON.style(&font), key));
    assert_eq!([place(b"CW"), place(b"W")], [[[23, 23, 29, 27]]; 2]);
    assert_eq!([place(b"LW"), place(b"RW")], [[[14, 23, 20, 27]], [[30, 23, 36, 27]]]);
    let turned = Label::parse(b"CW").place(&lettering(&[(Setting::Angle, [1, 0])]).style(&font), key);
    assert_eq!(corners(turned), [[23, 21, 27, 27]]);
}

#[test]
fn a_menu_key_starts_with_its_direction() {
    let parts = |text: &'static str| {
        let key = MenuKey::parse(text.as_bytes());
        (key.opens, key.label.align, str::from_utf8(key.label.text).unwrap(), key.item_count())
    };
    assert_eq!(parts("uckey|item1|item2|item3"), (Direction::Down, Align::Centre, "key", 3));
    assert_eq!(parts("OLMode|a"), (Direction::Up, Align::Start, "Mode", 1));
    assert_eq!(parts("open"), (Direction::Down, Align::Centre, "open", 0));
    assert_eq!(parts(""), (Direction::Down, Align::Centre, "", 0));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(256))]

    #[test]
    fn any_bytes_are_read_to_their_end_and_a_command_only_once_it_is_whole(
        pieces in prop::collection::vec(prop_oneof![
            prop::sample::select(["#", "\x1b", "ZL", "UL", "SB", "GP", "ZT", "1,", "0;", "$", "\r", "|", "\\"].to_vec())
                .prop_map(|piece| piece.as_bytes().to_vec()),
            any::<u8>().prop_map(|byte| vec![byte]),
        ], 0..60),
    ) {
        let (all, mut numbers) = (pieces.concat(), Vec::new());
        let mut bytes = &all[..];
        while let Some((piece, len)) = edip::read(bytes, &mut numbers) {
            prop_assert!((1..=bytes.len()).contains(&len));
            if matches!(piece, Decoded::Command(command) if command.spec.letters != "ZT") {
                prop_assert_eq!(edip::read(&bytes[..len - 1], &mut numbers), None);
            }
            bytes = &bytes[len..];
        }
        let font = font();
        let cells = MenuKey::parse(&all).label.place(&Lettering::POWER_ON.style(&font), EDIP.screen());
        prop_assert!(cells.len() <= all.len());
    }
}
