//! Texts and the terminal.

use kitcomp_bitmap::EdipFont;
use kitcomp_device::MacroKind::Normal;

use crate::{assert_notice, assert_screen, burned, edip, flash, lettering, send, stored, within};

#[test]
fn a_text_is_in_font_0_at_first_and_ends_with_nul_cr_or_lf() {
    for text in ["#ZL7,3,Test\r", "#ZL7,3,Test\n", "\x1bZL\x07\x03Test\0", "\x1bZL\x07\x03Test\r"] {
        assert_eq!(edip(text).screen(), lettering(0, &[(7, 3, "Test")]), "{text:?}");
    }
}

#[test]
fn a_new_unit_has_seven_more_fonts_and_a_burn_replaces_them() {
    for (font, height) in (1..).zip([6, 8, 12, 10, 14, 30, 57]) {
        assert_eq!(
            edip(&format!("#ZF{font},#ZL0,0,12|3\r")).screen(),
            lettering(font, &[(0, 0, "12"), (0, height, "3")])
        );
    }
    let mut unit = burned(vec![stored(Normal, 1, "#DL")]);
    send(&mut unit, "#ZF3,#ZL0,0,A\r");
    assert_eq!(unit.screen(), lettering(0, &[(0, 0, "A")]));
    assert_notice(&mut unit, "font 3 is not in the EEPROM");
}

#[test]
fn proportional_lines_are_aligned_each_by_itself() {
    let [wide, narrow] =
        [b'W', b'i'].map(|code| 2 * EdipFont::numbered(5).unwrap().font().glyph(code).unwrap().width());
    assert!(wide > narrow);
    assert_eq!(edip("#ZF5,#ZR99,0,WW|ii\r").screen(), lettering(5, &[(100 - wide, 0, "WW"), (100 - narrow, 14, "ii")]));
    assert_eq!(
        edip("#ZF5,#ZY3,#ZC100,0,WW|ii\r").screen(),
        lettering(5, &[(100 - wide / 2, 0, "WW"), (100 - narrow / 2, 17, "ii")])
    );
}

#[test]
fn a_text_is_zoomed_and_turned() {
    let plain = lettering(0, &[(0, 0, "Fg"), (0, 8, "J")]);
    assert_screen(&edip("#ZZ2,3,#ZL0,0,Fg|J\r"), |x, y| plain.get(x / 2, y / 3));
    // Turned, it reads upwards from 5,122, and its second line is to the right of the first.
    let turned = edip("#ZZ2,3,#ZW1,#ZL5,122,Fg|J\r");
    assert_screen(&turned, |x, y| x >= 5 && y <= 122 && plain.get((122 - y) / 2, (x - 5) / 3));
}

#[test]
fn a_turned_text_is_aligned_at_y() {
    let plain = lettering(0, &[(0, 0, "Fg")]);
    for (command, first_row) in [("ZL", 60), ("ZC", 68), ("ZR", 75)] {
        let unit = edip(&format!("#ZW1,#{command}0,60,Fg\r"));
        assert_screen(&unit, |x, y| y <= first_row && plain.get(first_row - y, x));
    }
}

#[test]
fn a_text_meets_its_background_in_five_modes_and_replaces_at_first() {
    let ink = lettering(0, &[(0, 0, "AA")]);
    type Rule = fn(bool, bool) -> bool;
    let rules: [(&str, Rule); 6] = [
        ("", |_, ink| ink),
        ("#ZV1,", |old, ink| old | ink),
        ("#ZV2,", |old, ink| old & !ink),
        ("#ZV3,", |old, ink| old ^ ink),
        ("#ZV4,", |_, ink| ink),
        ("#ZV5,", |_, ink| !ink),
    ];
    for (mode, rule) in rules {
        let unit = edip(&format!("#RS0,0,7,7,{mode}#ZL0,0,AA\r"));
        assert_screen(&unit, |x, y| x < 16 && y < 8 && rule(x < 8, ink.get(x, y)));
    }
}

#[test]
fn marked_parts_flash_and_the_marks_take_no_room() {
    let mut unit = edip("#ZL0,0,a~b~c@d@e\r#ZB1,#ZL0,8,f\r#ZB2,#ZL8,8,g\r");
    assert_eq!(unit.screen(), lettering(0, &[(0, 0, "abcde"), (0, 8, "fg")]));
    flash(&mut unit);
    let rest = lettering(0, &[(0, 0, "a cde"), (8, 8, "g")]);
    assert_screen(&unit, |x, y| rest.get(x, y) != (within([24, 0, 31, 7])(x, y) || within([8, 8, 15, 15])(x, y)));
    send(&mut unit, "#ZB0,#ZL0,0,vwxyz|uu\r");
    assert_eq!(unit.screen(), lettering(0, &[(0, 0, "vwxyz"), (0, 8, "uu")]));
}

#[test]
fn the_cursor_flashes_from_power_on() {
    let mut unit = burned(Vec::new());
    flash(&mut unit);
    assert_screen(&unit, within([0, 0, 7, 7]));
    send(&mut unit, "#TP30,16,");
    assert_screen(&unit, within([232, 120, 239, 127]));
    send(&mut unit, "#TC0,");
    assert_screen(&unit, |_, _| false);
}

#[test]
fn the_terminal_is_steered_by_its_controls() {
    let unit = edip("lost\x0cab\rc\nd###TS#TP5,4,#ZTe#TRf");
    assert_eq!(unit.screen(), lettering(0, &[(0, 0, "cb"), (8, 8, "d#f"), (32, 24, "e")]));
}

#[test]
fn the_terminal_wraps_and_scrolls() {
    assert_eq!(edip("#TP29,1,abc").screen(), lettering(0, &[(224, 0, "ab"), (0, 8, "c")]));
    assert_eq!(edip("gone\r\nb#TP1,16,c\r\nd").screen(), lettering(0, &[(0, 0, "b"), (0, 112, "c"), (0, 120, "d")]));
}

#[test]
fn the_terminal_is_a_layer_of_its_own() {
    let (mut unit, text) = (edip("ab#DL"), lettering(0, &[(0, 0, "ab")]));
    assert_eq!(unit.screen(), text);
    send(&mut unit, "#DS#TAlost");
    assert_screen(&unit, |_, _| true);
    send(&mut unit, "#TE");
    assert_eq!(unit.screen(), text.inverted());
    send(&mut unit, "\x0c");
    assert_screen(&unit, |_, _| true);
}

#[test]
fn the_version_is_written_or_sent() {
    let mut unit = edip("#TV");
    assert_eq!(unit.screen(), lettering(0, &[(0, 0, "EA eDIP240-7 V1.6 Rev.B TP+")]));
    assert_eq!(send(&mut unit, "#SV"), b"\x1bV\x1cEA eDIP240-7 V1.6 Rev.B TP+\0");
}
