//! Page 15, and the replies of page 16.

use kitcomp_device::MacroKind::Touch;
use kitcomp_sim::KeyKind;

use crate::{
    Edip, assert_art, assert_notice, assert_screen, burned, edip, lettering, picture, send, steps, stored, telling,
    within,
};

const KEY: &str = "#AT10,10,69,29,65,66,CGo\r";

fn reported(codes: &[u8]) -> Vec<u8> {
    codes.iter().flat_map(|&code| [0x1B, b'A', 1, code]).collect()
}

fn switches(unit: &Edip) -> Vec<bool> {
    unit.keys().iter().map(|key| key.kind == KeyKind::Switch { on: true }).collect()
}

#[test]
fn a_key_reports_down_and_up_to_the_pixel_and_code_0_is_silent() {
    let mut unit = edip(&format!("{KEY}#AT70,10,99,29,0,67,\r"));
    unit.finger_down(69, 29);
    assert_eq!(unit.take_output(), reported(b"A"));
    unit.finger_move(80, 20);
    unit.finger_up();
    assert_eq!(steps(&mut unit, "tap:9/10,tap:10/30,tap:70/10"), reported(b"BC"));
}

#[test]
fn a_touch_macro_takes_the_place_of_a_code() {
    let mut unit = burned(vec![telling(Touch, 65)]);
    send(&mut unit, KEY);
    assert_eq!(steps(&mut unit, "key:65"), b"A\x1bA\x01B");
}

#[test]
fn a_touch_waits_for_the_running_macro() {
    let mut unit = burned(vec![stored(Touch, 65, "#X10,#SB1,1,"), telling(Touch, 66)]);
    send(&mut unit, KEY);
    unit.finger_down(20, 20);
    unit.finger_up();
    assert_eq!((unit.take_output(), steps(&mut unit, "wait:10")), (vec![], vec![1, 66]));
}

#[test]
fn a_label_loses_its_alignment_and_has_settings_of_its_own() {
    let label = |settings: &str, text: &str| edip(&format!("#ZF6,#AE0,{settings}#AT0,0,99,39,1,0,{text}\r")).screen();
    assert_eq!(label("", "CGo"), lettering(0, &[(42, 16, "Go")]));
    assert_eq!(label("", "Go"), label("", "CGo"));
    assert_eq!(label("", "LGo"), lettering(0, &[(4, 16, "Go")]));
    assert_eq!(label("", "Reset"), lettering(0, &[(64, 16, "eset")]));
    assert_eq!(label("#AF2,#AY4,", "CGo|A"), lettering(2, &[(44, 10, "Go"), (47, 22, "A")]));
    let plain = lettering(0, &[(0, 0, "F")]);
    let unit = edip("#AE0,#AZ2,2,#AW1,#AT0,0,15,15,1,0,CF\r");
    assert_screen(&unit, |x, y| y < 16 && plain.get((15 - y) / 2, x / 2));
}

#[test]
fn a_label_is_read_without_its_marks_and_as_its_font_shows_it() {
    let mut unit = edip("#AF4,");
    unit.receive(b"#AT0,0,99,39,1,0,CT\x81r|~auf~\r");
    assert_eq!(unit.keys()[0].label, "Tür auf");
}

#[test]
fn a_key_inverts_and_beeps_unless_told_not_to() {
    let mut unit = edip(KEY);
    let plain = unit.screen();
    unit.finger_down(20, 20);
    let pressed = unit.screen();
    assert_screen(&unit, |x, y| plain.get(x, y) != within([12, 12, 67, 27])(x, y));
    assert_eq!(unit.status().buzzer, Some(true));
    unit.finger_up();
    steps(&mut unit, "wait:1");
    send(&mut unit, "#AI0,#AS0,");
    unit.finger_down(20, 20);
    assert_eq!((unit.screen(), unit.status().buzzer), (plain, Some(false)));
    send(&mut unit, "#AN66,");
    assert_eq!(unit.screen(), pressed);
}

#[test]
fn a_switch_turns_over_and_is_set_and_asked_for() {
    let mut unit = edip("#AK10,10,69,29,65,66,CGo\r");
    let off = unit.screen();
    assert_eq!(steps(&mut unit, "key:65"), reported(b"A"));
    assert_screen(&unit, |x, y| off.get(x, y) != within([12, 12, 67, 27])(x, y));
    assert_eq!(send(&mut unit, "#AX65,"), b"\x1bX\x02A\x01");
    assert_eq!((steps(&mut unit, "key:65"), unit.screen()), (reported(b"B"), off.clone()));
    assert_eq!(send(&mut unit, "#AP65,1,#AP65,1,#AX66,#AP66,0,#AX65,"), b"\x1bX\x02B\x01\x1bX\x02A\x00");
    assert_eq!(unit.screen(), off);
}

#[test]
fn one_switch_of_a_radio_group_is_on() {
    let mut unit =
        edip("#AR7,#AK0,0,9,9,1,11,\r#AK10,0,19,9,2,12,\r#AR8,#AK20,0,29,9,3,13,\r#AR0,#AK30,0,39,9,4,14,\r");
    assert_eq!(send(&mut unit, "#AG7,"), b"\x1bG\x02\x07\x00");
    assert_eq!(steps(&mut unit, "key:1,key:3,key:4,key:2,key:2"), reported(&[1, 3, 4, 2, 2]));
    assert_eq!(switches(&unit), [false, true, true, true]);
    assert_eq!([5, 15].map(|x| unit.screen().get(x, 5)), [false, true]);
    assert_eq!(send(&mut unit, "#AG7,#AP1,1,#AG7,"), b"\x1bG\x02\x07\x02\x1bG\x02\x07\x01");
}

#[test]
fn a_button_shows_its_second_picture_and_a_plain_picture_inverts() {
    let mut unit = burned(vec![picture(1, &["##.", "..."]), picture(1, &[".#.", "..#"]), picture(2, &["#.", ".."])]);
    send(&mut unit, "#AU0,0,1,65,0,\r#AJ4,0,1,66,0,\r#AU8,0,2,67,0,\r");
    assert_art(&unit, 0, 0, &["##..##..#.", ".........."]);
    assert_eq!(steps(&mut unit, "tap:6/1,tap:7/1,tap:2/2"), reported(b"B"));
    unit.finger_down(2, 1);
    assert_art(&unit, 0, 0, &[".#...#..#.", "..#...#..."]);
    unit.finger_down(9, 1);
    assert_art(&unit, 0, 0, &["##...#...#", "......#.##"]);
}

#[test]
fn a_bar_follows_the_finger_and_reports_as_set() {
    for (setting, values) in [("", &[100][..]), ("#AQ0,", &[]), ("#AQ2,", &[25, 100, 100])] {
        let mut unit = edip(&format!("#BR2,10,0,110,9,0,100,0,1,#AB2,{setting}"));
        let expected: Vec<u8> = values.iter().flat_map(|&value| [0x1B, b'B', 2, 2, value]).collect();
        assert_eq!(steps(&mut unit, "drag:35/5/200/90"), expected);
        assert_screen(&unit, within([10, 0, 110, 9]));
    }
    let mut upright = edip("#BO1,0,0,9,12,10,20,3,1,#AB1,");
    assert_eq!(steps(&mut upright, "tap:5/12,tap:5/8,tap:5/0"), b"\x1bB\x02\x01\x0a\x1bB\x02\x01\x0d\x1bB\x02\x01\x14");
    send(&mut upright, "#BD1,0,");
    assert_eq!(upright.keys(), []);
}

#[test]
fn a_drawing_area_keeps_the_ink_inside() {
    let mut unit = edip("#AD10,10,49,49,3,");
    assert_eq!(steps(&mut unit, "drag:20/10/90/10,tap:5/5"), []);
    assert_screen(&unit, within([19, 10, 49, 11]));
}

#[test]
fn a_free_area_reports_touch_drag_and_release() {
    let sent = steps(&mut edip("#AH10,10,49,49,"), "drag:20/30/40/31,tap:50/50");
    assert_eq!(sent, [[0x1B, b'H', 3, 1, 20, 30], [0x1B, b'H', 3, 2, 40, 31], [0x1B, b'H', 3, 0, 40, 31]].concat());
}

#[test]
fn areas_are_removed_by_code_by_place_or_all_and_erased_if_asked() {
    let keys = "#AT0,0,9,9,1,0,\r#AT10,0,19,9,2,3,\r#AH20,0,29,9,";
    for (removal, left, drawn) in [
        ("#AL1,0,", 2, [true; 2]),
        ("#AL3,1,", 2, [true, false]),
        ("#AV9,9,1,", 2, [false, true]),
        ("#AL0,0,", 0, [true; 2]),
        ("#AL0,1,", 0, [false; 2]),
    ] {
        let unit = edip(&format!("{keys}{removal}"));
        assert_eq!((unit.keys().len(), [0, 10].map(|x| unit.screen().get(x, 0))), (left, drawn), "{removal}");
    }
}

#[test]
fn a_key_whose_macro_removes_it_leaves_no_trace() {
    let mut unit = burned(vec![stored(Touch, 65, "#AL0,0,#DL")]);
    send(&mut unit, KEY);
    unit.finger_down(20, 20);
    assert_screen(&unit, |_, _| false);
    unit.finger_up();
    assert_eq!(unit.take_output(), []);
}

#[test]
fn the_panel_is_switched_off_and_on() {
    let mut unit = edip(&format!("{KEY}#AA0,"));
    assert_eq!((steps(&mut unit, "tap:20/20"), unit.keys()), (vec![], vec![]));
    send(&mut unit, "#AA1,");
    assert_eq!(steps(&mut unit, "tap:20/20"), reported(b"AB"));
}

#[test]
fn the_newer_key_wins_and_the_older_is_reached_where_it_shows() {
    let mut unit = edip("#AT0,0,99,19,1,0,\r#AT10,0,99,19,2,0,\r#AT0,30,9,39,3,0,\r#AT0,20,99,49,4,0,\r");
    assert_eq!(steps(&mut unit, "tap:50/10,key:1"), reported(&[2, 1]));
    assert_eq!(unit.keys().iter().map(|key| key.down).collect::<Vec<_>>(), [1, 2, 4]);
}

#[test]
fn sixty_areas_take_touches_however_often_they_are_redrawn() {
    let keys: String = (0..60).map(|n| format!("#AT{},0,{},9,{},0,\r", 4 * n, 4 * n + 3, n + 1)).collect();
    let mut unit = edip(&keys.repeat(3));
    assert_eq!(unit.journal().take_notices(), [""; 0]);
    send(&mut unit, "#AT0,20,9,29,61,0,\r");
    assert_notice(&mut unit, "60 touch areas");
    send(&mut unit, "#AT0,0,3,15,62,0,\r");
    assert_eq!(steps(&mut unit, "tap:5/25,tap:239/0,tap:0/0"), reported(&[60, 62]));
}

#[test]
fn a_centred_label_on_a_key_of_odd_width_stands_to_the_right() {
    for (right, left) in [(19, 6), (20, 7), (21, 7)] {
        let unit = edip(&format!("#AE0,#AT0,0,{right},19,1,0,CH\r"));
        assert_eq!(unit.screen(), crate::lettering(0, &[(left, 6, "H")]), "{right}");
    }
}

#[test]
fn a_turned_label_reads_upwards() {
    for alignment in ['L', 'C', 'R'] {
        let upright = edip(&format!("#AE0,#AT0,0,60,24,1,0,{alignment}Fg|J\r")).screen();
        let turned = edip(&format!("#AE0,#AW1,#AT0,0,24,60,1,0,{alignment}Fg|J\r"));
        assert_screen(&turned, |x, y| y <= 60 && upright.get(60 - y, x));
    }
}

#[test]
fn a_switch_in_a_radio_group_has_no_up_code() {
    let mut unit = edip("#AR1,#AK0,0,19,19,1,2,\r#AP2,1,");
    assert_eq!(send(&mut unit, "#AG1,"), b"\x1bG\x02\x01\x00");
}
