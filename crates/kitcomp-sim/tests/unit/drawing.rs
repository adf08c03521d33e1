use kitcomp_bitmap::Packing;
use kitcomp_eeprom::{Content, Item, Slot};
use kitcomp_sim::{SerialUnit, Unit};

use crate::{assert_screen, burned, dark_in, hex, kit, reply, unit, within};

const FACE_BLH: &str = "0C 0C 0F 00 3F C0 7F E0 76 E0 FF F0 FF F0 F9 F0 FF F0 6F 60 70 E0 3F C0 0F 00";
const FACE_BLV: &str = "0C 0C F0 FC FE FE F7 BF BF F7 FE FE FC F0 00 03 07 06 0D 0D 0D 0D 06 07 03 00";
const FACE: [&str; 12] = [
    "....####....",
    "..########..",
    ".##########.",
    ".###.##.###.",
    "############",
    "############",
    "#####..#####",
    "############",
    ".##.####.##.",
    ".###....###.",
    "..########..",
    "....####....",
];

fn face_at(left: usize, top: usize) -> impl Fn(usize, usize) -> bool {
    move |x, y| within([left, top, left + 11, top + 11])(x, y) && FACE[y - top].as_bytes()[x - left] == b'#'
}

/// The same example on a KIT, a GE128 and an IC6963.
fn everywhere(kit: &str, ic6963: &str) -> [Unit; 3] {
    [unit("KIT240-7", &hex(kit)), unit("GE128-69", &hex(kit)), unit("GE240-7", &hex(ic6963))]
}

#[test]
fn a_point() {
    for unit in everywhere("1B 50 11 0D", "50 11 0D") {
        assert_screen(&unit, |x, y| (x, y) == (17, 13));
    }
}

/// One pixel for each step along the longer side, within half a pixel of the true line.
fn is_on_line((x1, y1): (f64, f64), (x2, y2): (f64, f64), x: usize, y: usize) -> bool {
    let (x, y) = (x as f64, y as f64);
    if (y2 - y1).abs() > (x2 - x1).abs() {
        return is_on_line((y1, x1), (y2, x2), y as usize, x as usize);
    }
    (x1..=x2).contains(&x) && (y1 + (x - x1) * (y2 - y1) / (x2 - x1) + 0.5).floor() == y
}

#[test]
fn a_line_and_its_continuations() {
    for unit in everywhere("1B 47 03 14 28 06", "47 03 14 28 06") {
        assert_screen(&unit, |x, y| is_on_line((3., 20.), (40., 6.), x, y));
    }
    for unit in everywhere("1B 47 00 00 10 04 1B 57 16 1B 1B 57 30 0F", "47 00 00 10 04 57 16 1B 57 30 0F") {
        let corners = [(0., 0.), (16., 4.), (22., 27.), (48., 15.)];
        assert_screen(&unit, |x, y| corners.windows(2).any(|ends| is_on_line(ends[0], ends[1], x, y)));
    }
}

#[test]
fn a_rectangle_in_each_mode() {
    let frame = |x, y| within([21, 8, 48, 37])(x, y) && !within([22, 9, 47, 36])(x, y);
    for unit in everywhere("1B 52 52 15 08 30 25", "52 15 08 30 25") {
        assert_screen(&unit, frame);
    }
    let ground = within([0, 0, 30, 30]);
    let over = |mode| kit(&format!("1B 52 53 00 00 1E 1E 1B 56 {mode} 1B 52 52 15 08 30 25"));
    assert_screen(&over("01"), |x, y| ground(x, y) || frame(x, y));
    assert_screen(&over("02"), |x, y| ground(x, y) && !frame(x, y));
    assert_screen(&over("03"), |x, y| ground(x, y) != frame(x, y));
}

#[test]
fn a_rounded_rectangle_has_its_sides_but_not_its_corners() {
    for screen in everywhere("1B 52 4E 06 02 26 13", "4E 06 02 26 13").map(|unit| unit.screen()) {
        assert_eq!(
            [[10, 2, 34, 2], [10, 19, 34, 19], [6, 6, 6, 15], [38, 6, 38, 15]].map(|side| dark_in(&screen, side)),
            [25, 25, 10, 10]
        );
        assert!([(6, 2), (38, 2), (6, 19), (38, 19)].iter().all(|&(x, y)| !screen.get(x, y)));
        assert_eq!(
            (dark_in(&screen, [9, 5, 35, 16]), dark_in(&screen, [0, 0, 255, 255])),
            (0, dark_in(&screen, [6, 2, 38, 19]))
        );
    }
}

#[test]
fn areas_are_cleared_inverted_and_filled() {
    for unit in everywhere("1B 44 53 1B 52 4C 06 04 28 19", "44 53 4C 06 04 28 19") {
        assert_screen(&unit, |x, y| !within([6, 4, 40, 25])(x, y));
    }
    for unit in everywhere("1B 52 53 09 05 16 16 1B 52 49 00 00 17 1B", "53 09 05 16 16 49 00 00 17 1B") {
        assert_screen(&unit, |x, y| within([0, 0, 23, 27])(x, y) && !within([9, 5, 22, 22])(x, y));
    }
    for unit in everywhere("1B 44 53 1B 44 4C 1B 50 01 01 1B 44 49", "44 53 44 4C 50 01 01 44 49") {
        assert_screen(&unit, |x, y| (x, y) != (1, 1));
    }
}

#[test]
fn patterns_have_the_shade_and_slant_of_their_names() {
    let screens: Vec<_> = (0..8).map(|pattern| kit(&format!("1B 52 4D 00 00 0F 0F 0{pattern}")).screen()).collect();
    assert_eq!(
        screens[..5].iter().map(|screen| dark_in(screen, [0, 0, 255, 255])).collect::<Vec<_>>(),
        [0, 256, 64, 128, 192]
    );
    for (x, y) in (0..15).flat_map(|x| (0..15).map(move |y| (x, y))) {
        assert_eq!(screens[5].get(x, y + 1), screens[5].get(x + 1, y));
        assert_eq!(screens[6].get(x, y), screens[6].get(x + 1, y + 1));
        assert_eq!(screens[7].get(x, y), screens[5].get(x, y) || screens[6].get(x, y));
    }
    let crossed = kit("1B 52 4D 00 00 3F 3F 07").screen();
    for unit in everywhere("1B 52 4D 05 01 2D 1A 07", "4D 05 01 2D 1A 07") {
        assert_screen(&unit, |x, y| within([5, 1, 45, 26])(x, y) && crossed.get(x, y));
    }
    assert_screen(&kit("1B 44 53 1B 56 04 1B 52 4D 00 00 3F 3F 07"), |x, y| {
        !within([0, 0, 63, 63])(x, y) || crossed.get(x, y)
    });
    assert_screen(&kit("1B 56 05 1B 52 4D 00 00 3F 3F 07"), |x, y| within([0, 0, 63, 63])(x, y) && !crossed.get(x, y));
}

#[test]
fn a_box_replaces_its_background() {
    for screen in everywhere("1B 44 53 1B 52 4F 02 05 12 1E 02", "44 53 4F 02 05 12 1E 02").map(|unit| unit.screen()) {
        assert_eq!((dark_in(&screen, [4, 8, 15, 27]), dark_in(&screen, [2, 5, 2, 30])), (12 * 20 / 4, 26));
    }
    for screen in everywhere("1B 52 4A 07 03 23 16 03", "4A 07 03 23 16 03").map(|unit| unit.screen()) {
        assert_eq!(
            (dark_in(&screen, [11, 7, 30, 18]), dark_in(&screen, [11, 3, 31, 3]), screen.get(7, 3)),
            (20 * 12 / 2, 21, false)
        );
    }
}

#[test]
fn a_picture_in_each_models_packing() {
    let mirrored: Vec<u8> =
        [12, 12].into_iter().chain(hex(FACE_BLH)[2..].iter().map(|byte| byte.reverse_bits())).collect();
    assert_screen(&kit(&format!("1B 55 4C 09 04 {FACE_BLH}")), face_at(9, 4));
    assert_screen(&unit("GE128-69", &hex(&format!("1B 55 4C 09 04 {FACE_BLV}"))), face_at(9, 4));
    assert_screen(&unit("KIT160-6", &[hex("1B 55 4C 09 04"), mirrored].concat()), face_at(9, 4));
    assert_screen(&unit("GE240-7", &hex(&format!("55 09 04 {FACE_BLH}"))), face_at(9, 4));

    let mut unit = burned(vec![Item {
        slot: Slot::Picture(14),
        content: Content::Picture(Packing::Blh.decode(&hex(FACE_BLH)).unwrap()),
    }]);
    unit.receive(&hex("1B 55 45 02 03 0E"));
    assert_screen(&unit, face_at(2, 3));
}

#[test]
fn a_hard_copy_is_width_height_and_pixels() {
    let [mut kit, mut ge128, mut ic6963] = everywhere("1B 50 00 00 1B 48 00 00 1F 0F", "50 00 00 48 00 00 1F 0F");
    let copy = |first| [vec![32, 16, first], vec![0; 63]].concat();
    assert_eq!([kit.take_output(), ge128.take_output(), ic6963.take_output()], [copy(0x80), copy(0x01), copy(0x80)]);
    assert_eq!(reply(&mut kit, "1B 55 48 00 00 1F 0F"), copy(0x80));
}

#[test]
fn a_bar_for_4_to_20_milliamps() {
    let (kit_bar, ic_bar) = ("1B 42 4F 01 04 02 09 1E 04 14 01", "42 4F 01 04 02 09 1E 04 14 01");
    // 10 mA is 6/16 of 29 rows, which is nearest to 11.
    for (value, top) in [("14", 2), ("FF", 2), ("0A", 20), ("04", 31), ("00", 31)] {
        for unit in
            everywhere(&format!("{kit_bar} 1B 42 01 0F 1B 42 01 {value}"), &format!("{ic_bar} 42 01 0F 42 01 {value}"))
        {
            assert_screen(&unit, within([4, top, 9, 30]));
        }
    }
    assert_screen(&kit(kit_bar), |_, _| false);
    assert_screen(&kit(&format!("1B 44 53 {kit_bar} 1B 42 01 14")), |x, y| !within([4, 2, 9, 30])(x, y));
    for (direction, half) in [("52", [0, 0, 4, 9]), ("4C", [5, 0, 9, 9]), ("55", [0, 0, 9, 4])] {
        assert_screen(&kit(&format!("1B 42 {direction} 01 00 00 09 09 00 64 01 1B 42 01 32")), within(half));
    }
}

#[test]
fn the_clipboard() {
    let save = format!("1B 55 4C 09 04 {FACE_BLH} 1B 43 53 00 00 17 1B 1B 44 4C");
    assert_screen(&kit(&format!("{save} 1B 43 52")), face_at(9, 4));
    assert_screen(&kit(&format!("{save} 1B 43 4B 0A 20")), face_at(19, 36));

    let mut concealed = kit("1B 50 01 01 1B 43 42 1B 44 43 1B 50 02 02");
    assert_screen(&concealed, |x, y| (x, y) == (1, 1));
    concealed.receive(&hex("1B 44 4E"));
    assert_screen(&concealed, |x, y| (x, y) == (1, 1) || (x, y) == (2, 2));

    let mut ic6963 = unit("GE240-7", &hex(&format!("43 4C {FACE_BLH} 43 4B 0A 20 43 48")));
    assert_screen(&ic6963, face_at(10, 32));
    assert_eq!(ic6963.take_output(), hex(FACE_BLH));
}

#[test]
fn drawing_goes_on_while_the_display_is_off() {
    let mut unit = kit("1B 44 41 1B 44 53");
    assert_screen(&unit, |_, _| false);
    unit.receive(&hex("1B 44 45"));
    assert_screen(&unit, |_, _| true);
}

#[test]
fn the_ic6963_takes_another_size_and_tells_it() {
    let mut unit = unit("GE240-6", &[]);
    assert_eq!(reply(&mut unit, "3F 21 64 32 00 00 3F"), [240, 64, b'H', 100, 50, b'H']);
    assert_eq!((unit.screen().width(), unit.screen().height()), (100, 50));
}
