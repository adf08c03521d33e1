use kitcomp_bitmap::Builtin;
use kitcomp_sim::{SerialUnit, TENTH};

use crate::{assert_screen, hex, kit, lettering, unit, within};

#[test]
fn lines_are_aligned_left_centred_or_right() {
    for (bytes, texts) in [
        (&b"\x1bZL\x07\x03Test\0"[..], &[(7, 3, "Test")][..]),
        (b"\x1bZL\0\0Left|Ok\0", &[(0, 0, "Left"), (0, 8, "Ok")]),
        (b"\x1bZZ\x19\0Center|Ok\0", &[(25 - 18, 0, "Center"), (25 - 6, 8, "Ok")]),
        (b"\x1bZR\x31\0Right|Ok\0", &[(50 - 30, 0, "Right"), (50 - 12, 8, "Ok")]),
    ] {
        let expected = lettering(texts);
        assert_screen(&unit("KIT240-7", bytes), |x, y| expected.get(x, y));
        assert_screen(&unit("GE128-69", bytes), |x, y| expected.get(x, y));
    }
}

/// The first line's right edge is at x, so the text is turned clockwise.
#[test]
fn turned_lines_are_aligned_top_middle_or_bottom() {
    for (bytes, texts) in [
        (b"\x1bZO\x31\x00Top|Ok\0", [(0, 0, "Top"), (0, 8, "Ok")]),
        (b"\x1bZM\x31\x0fMid|Ok\0", [(15 - 9, 0, "Mid"), (15 - 6, 8, "Ok")]),
        (b"\x1bZU\x31\x1fBot|Ok\0", [(32 - 18, 0, "Bot"), (32 - 12, 8, "Ok")]),
    ] {
        let upright = lettering(&texts);
        assert_screen(&unit("KIT240-7", bytes), |x, y| x <= 49 && upright.get(y, 49 - x));
    }
}

/// Font 2 is 6x8 on the IC6963, and 5x6 on a KIT.
#[test]
fn width_and_height_are_zoomed_apart() {
    let [mini, standard] = [Builtin::Mini5x6, Builtin::Standard6x8].map(|font| font.font().glyph(b'E').unwrap());
    assert_screen(&kit("1B 46 02 03 04 1B 5A 4C 00 00 45 00"), |x, y| mini.get(x / 3, y / 4));
    assert_screen(&unit("GE240-7", &hex("46 02 02 02 41 13 02 45")), |x, y| {
        x >= 19 && y >= 2 && standard.get((x - 19) / 2, (y - 2) / 2)
    });
}

#[test]
fn text_meets_its_background_in_five_modes() {
    let (letters, ground, cells) = (lettering(&[(0, 0, "EE")]), within([0, 0, 5, 9]), within([0, 0, 11, 7]));
    let write =
        |mode: u8, pattern: u8| kit(&format!("1B 52 53 00 00 05 09 1B 4C 0{mode} 0{pattern} 1B 5A 4C 00 00 45 45 00"));
    assert_screen(&write(1, 1), |x, y| ground(x, y) || letters.get(x, y));
    assert_screen(&write(2, 1), |x, y| ground(x, y) && !letters.get(x, y));
    assert_screen(&write(4, 1), |x, y| if cells(x, y) { letters.get(x, y) } else { ground(x, y) });
    assert_screen(&write(5, 1), |x, y| if cells(x, y) { !letters.get(x, y) } else { ground(x, y) });
    let grey = kit("1B 52 4D 00 00 0F 0F 03").screen();
    assert_screen(&write(3, 3), |x, y| ground(x, y) != (letters.get(x, y) && grey.get(x, y)));
}

#[test]
fn the_ic6963_writes_in_four_directions() {
    for (direction, second) in [(b'R', (26, 20)), (b'L', (14, 20)), (b'O', (20, 12)), (b'U', (20, 28))] {
        let expected = lettering(&[(20, 20, "a"), (second.0, second.1, "|")]);
        assert_screen(&unit("GE240-7", &[b'T', direction, 1, 1, b'Z', 20, 20, b'a', b'|', 0]), |x, y| {
            expected.get(x, y)
        });
    }
}

#[test]
fn own_characters_are_rows_in_the_models_bit_order() {
    let up = |x: usize, y: usize| y < 7 && (x == 2 || (y < 3 && x.abs_diff(2) == y));
    assert_screen(&kit("1B 45 01 20 70 A8 20 20 20 20 00 1B 5A 4C 00 00 01 00"), up);
    assert_screen(&unit("KIT160-6", &hex("1B 45 01 04 0E 15 04 04 04 04 00 1B 5A 4C 00 00 01 00")), up);
    let down = |x: usize, y: usize| y < 14 && (x == 3 || (y >= 10 && x.abs_diff(3) == 13 - y));
    assert_screen(
        &unit("GE240-7", &hex("46 03 01 01 45 02 10 10 10 10 10 10 10 10 10 10 92 54 38 10 00 00 41 00 00 02")),
        down,
    );
}

#[test]
fn the_terminal_wraps_and_never_scrolls() {
    for (bytes, texts) in [
        (&b"ab\r\nc\nd"[..], &[(0, 0, "ab"), (0, 8, "c"), (6, 16, "d")][..]),
        (b"gone\x0cX\rY", &[(0, 0, "Y")]),
        (b"\x1bO\x03\x05A", &[(12, 32, "A")]),
        (b"\x1bO\x28\x10AB", &[(234, 120, "A"), (0, 0, "B")]),
    ] {
        let expected = lettering(texts);
        assert_screen(&unit("KIT240-7", bytes), |x, y| expected.get(x, y));
    }
    let large = Builtin::Large8x16.font().glyph(b'A').unwrap();
    assert_screen(&unit("KIT240-7", b"\x1bF\x01\x04\x04\x1bFT\x05A"), |x, y| large.get(x, y));
}

#[test]
fn the_cursor_flashes_from_power_on_until_it_is_switched_off() {
    let mut unit = kit("");
    unit.advance(TENTH * 5);
    assert_screen(&unit, |_, _| false);
    unit.advance(TENTH);
    assert_screen(&unit, within([0, 0, 5, 7]));
    unit.receive(&hex("1B 51 43 00"));
    unit.advance(TENTH * 6);
    assert_screen(&unit, |_, _| false);
}

#[test]
fn an_area_flashes_inverse_or_with_a_pattern() {
    let mut unit = kit("1B 50 00 0F 1B 51 44 00 0F 07 10 1B 51 5A 03");
    let (point, area) = (|x, y| (x, y) == (0, 15), within([0, 15, 7, 16]));
    for (bytes, flashed) in [
        ("", &(|x, y| area(x, y) && !point(x, y)) as &dyn Fn(usize, usize) -> bool),
        ("1B 51 4D 00", &|_, _| false),
        ("1B 51 4D 01", &area),
        ("1B 51 5A 00", &point),
    ] {
        unit.receive(&hex(bytes));
        unit.advance(TENTH * 3);
        assert_screen(&unit, flashed);
        unit.advance(TENTH * 3);
        assert_screen(&unit, point);
    }
}

#[test]
fn the_ge128_keeps_ten_own_characters_of_6x8_as_columns() {
    let define = |code: u8| [0x1B, b'E', code, 0xFF, 0x01, 0, 0, 0, 0, 0x1B, b'Z', b'L', 0, 0, code, 0];
    assert_screen(&unit("GE128-69", &define(10)), |x, y| (x == 0 && y < 8) || (x, y) == (1, 0));
    assert_screen(&unit("GE128-69", &define(11)), |_, _| false);
}
