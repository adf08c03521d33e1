//! The frames of page 10 and the patterns of page 17.
//!
//! The sums are of the datasheet's own figures, as `pdfimages` takes them out: each of their boxes, row
//! by row, with the number in the middle of a frame painted over.

use kitcomp_device::Rect;

use crate::{Edip, assert_screen, edip, within};

const FRAMES: [u32; 18] = [
    0x979B_8140,
    0x0CE3_C140,
    0x58FF_3100,
    0x73BD_30C0,
    0xFF47_781F,
    0x7533_00C0,
    0xD946_BFC0,
    0x3BE0_C000,
    0x530C_7F80,
    0x0D22_2E80,
    0x026D_89E3,
    0x012E_9D88,
    0xBD9F_0BC0,
    0x0BB6_BA00,
    0xBC67_DCC0,
    0x4D22_7880,
    0x2C2E_98CB,
    0x428E_927A,
];
const PATTERNS: [u32; 16] = [
    0xA821_4800,
    0x06A3_1281,
    0x5BBC_3C48,
    0x59E2_7090,
    0x44B0_4FB9,
    0xDA86_911D,
    0x2A9A_3E8F,
    0x4DF7_2B78,
    0xBF04_891D,
    0xD499_9DE4,
    0x79CD_B2E7,
    0xF426_87E6,
    0x1EE9_4901,
    0x7DFE_8F81,
    0x5279_CF81,
    0x78C6_9CC5,
];

fn sum(unit: &Edip, area: Rect) -> u32 {
    let screen = unit.screen();
    area.points().fold(0, |sum, (x, y)| sum.wrapping_mul(31).wrapping_add(screen.get(x as usize, y as usize).into()))
}

#[test]
fn each_frame_is_as_printed_whether_drawn_boxed_or_a_key() {
    for (number, printed) in (1..).zip(FRAMES) {
        let corners = "111,7,146,42";
        for commands in [
            format!("#RR{corners},{number},"),
            format!("#RT{corners},{number},"),
            format!("#AE{number},#AT{corners},1,0,\r"),
        ] {
            let unit = edip(&commands);
            assert_eq!(sum(&unit, Rect::sized(111, 7, 36, 36)), printed, "{commands}\n{}", unit.screen());
        }
    }
}

#[test]
fn a_pressed_key_has_the_frame_beside_its_own() {
    for number in 1..=18 {
        let mut unit = edip(&format!("#AE{number},#AT0,0,35,35,1,0,\r"));
        unit.finger_down(9, 9);
        assert_eq!(sum(&unit, Rect::sized(0, 0, 36, 36)), FRAMES[(number - 1) ^ 1], "frame {number}");
    }
}

#[test]
fn each_pattern_is_as_printed() {
    for (number, printed) in (0..).zip(PATTERNS) {
        let (left, top) = (30 * (number % 8), 42 * (number / 8));
        let unit = edip(&format!("#DS#RO{left},{top},{},{},{number},", left + 26, top + 26));
        assert_eq!(sum(&unit, Rect::sized(left, top, 27, 27)), printed, "pattern {number}\n{}", unit.screen());
    }
}

#[test]
fn a_frame_only_sets_and_a_frame_box_replaces_all_but_its_corners() {
    assert_screen(&edip("#DS#RR0,0,99,49,7,"), |_, _| true);
    let frame = edip("#RR0,0,99,49,7,").screen();
    let is_corner = |x: usize, y: usize| x.min(99 - x) + y.min(49 - y) < 2;
    assert_screen(&edip("#DS#RT0,0,99,49,7,"), |x, y| x > 99 || y > 49 || is_corner(x, y) || frame.get(x, y));
    assert_screen(&edip("#DS#RT0,0,99,49,0,#RR0,0,50,20,0,"), |x, y| !within([0, 0, 99, 49])(x, y));
}

#[test]
fn a_small_frame_is_still_closed() {
    for (number, side) in (1..=18).flat_map(|number| [6, 14, 15, 17].map(|side| (number, side))) {
        let screen = edip(&format!("#RR0,0,{0},{0},{number},", side - 1)).screen();
        assert!(
            (0..side).all(|a| (0..side).any(|b| screen.get(a, b)) && (0..side).any(|b| screen.get(b, a))),
            "{number} at {side}"
        );
    }
}
