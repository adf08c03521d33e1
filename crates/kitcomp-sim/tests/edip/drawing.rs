//! Lines, areas, pictures, flashing areas, bars and the clipboard.

use crate::{assert_art, assert_notice, assert_screen, burned, edip, flash, picture, send, within};

/// 3 by 2 pixels: `#..` over `###`.
const ELL: &str = "3,2,$80,$E0,";

#[test]
fn the_line_of_page_8_is_the_same_in_both_forms() {
    let mut binary = edip("#DS");
    binary.receive(b"\x1bDL\x1bGD\x00\x00\xef\x7f");
    assert_screen(&binary, |x, y| y == (2 * 127 * x + 239) / (2 * 239));
    assert_eq!(edip("#GD0,0,239,127,").screen(), binary.screen());
}

#[test]
fn lines_go_on_from_the_last_point_which_starts_at_the_corner() {
    assert_art(&edip("#GW2,0,#GW2,2,#GP4,0,#GW4,1,"), 0, 0, &["###.#", "..#.#", "..#.."]);
}

#[test]
fn the_pen_has_a_size_and_inverts_each_pixel_once() {
    assert_screen(&edip("#GZ3,5,#GP10,10,"), within([9, 8, 11, 12]));
    assert_screen(&edip("#GZ3,3,#GV3,#GD10,10,50,10,"), within([9, 9, 51, 11]));
    assert_screen(&edip("#GZ3,3,#GV3,#GR10,10,200,30,"), |x, y| {
        within([9, 9, 201, 31])(x, y) && !within([12, 12, 198, 28])(x, y)
    });
    assert_screen(&edip("#DS#GV2,#GD0,5,255,5,"), |_, y| y != 5);
}

#[test]
fn areas_are_filled_cleared_and_inverted_and_a_pattern_always_sets() {
    let unit = edip("#RS100,0,199,9,#RL120,0,139,9,#RI130,5,255,255,");
    assert_screen(&unit, |x, y| (within([100, 0, 199, 9])(x, y) && !(120..140).contains(&x)) != (x >= 130 && y >= 5));
    assert_screen(&edip("#GV2,#RS0,0,9,127,#RM0,0,239,127,4,"), |x, y| x < 10 || (x + y) % 2 == 0);
    assert_screen(&edip("#RS0,0,9,9,#DI"), |x, y| x > 9 || y > 9);
}

#[test]
fn the_display_is_hidden_or_shows_the_clipboard_while_drawing_goes_on() {
    let mut unit = edip("te#RS0,20,9,29,#DAxt");
    assert_eq!(unit.screen(), crate::lettering(0, &[(0, 0, "text")]), "the terminal stays");
    send(&mut unit, "\x0c#DE#CB#DC#DS");
    assert_screen(&unit, within([0, 20, 9, 29]));
    send(&mut unit, "#DN");
    assert_screen(&unit, |_, _| true);
}

#[test]
fn the_clipboard_goes_back_elsewhere_or_as_a_picture() {
    let saved = format!("#UL1,0,{ELL}#CS1,0,3,1,#DL");
    assert_art(&edip(&format!("{saved}#UZ2,2,#CR#CK5,0,")), 1, 0, &["#...#..", "###.###"]);
    assert_art(&edip(&format!("{saved}#UZ2,1,#UC7,7,")), 7, 7, &["##....", "######"]);
}

#[test]
fn a_picture_is_zoomed_and_turned() {
    // The picture turns anticlockwise about its top left pixel, which stays at 20,30.
    let turned: [(usize, usize, &[&str]); 4] = [
        (20, 30, &["#..", "###"]),
        (20, 28, &[".#", ".#", "##"]),
        (18, 29, &["###", "..#"]),
        (19, 30, &["##", "#.", "#."]),
    ];
    for (angle, (left, top, rows)) in turned.into_iter().enumerate() {
        assert_art(&edip(&format!("#UW{angle},#UL20,30,{ELL}")), left, top, rows);
    }
    assert_art(&edip(&format!("#UZ1,2,#UW1,#UL0,2,{ELL}")), 0, 0, &["..##", "..##", "####"]);
}

#[test]
fn a_corner_past_the_screen_lies_on_its_edge() {
    assert_screen(&edip("#GR45,0,240,36,"), |x, y| within([45, 0, 239, 36])(x, y) && !within([46, 1, 238, 35])(x, y));
    for command in ["#GR@", "#RO@2,", "#RR@13,", "#RT@2,", "#AT@1,0,CH\r", "#BR1,@0,100,1,1,#BA1,50,"] {
        let [past, on_edge] = ["200,100,255,200,", "200,100,239,127,"].map(|area| edip(&command.replace('@', area)));
        assert_eq!(past.screen(), on_edge.screen(), "{command}");
    }
}

#[test]
fn a_picture_meets_its_background_in_five_modes_and_replaces_at_first() {
    for (mode, row) in
        [("", "#.#."), ("#UV1,", "###."), ("#UV2,", ".#.."), ("#UV3,", ".##."), ("#UV4,", "#.#."), ("#UV5,", ".#.#")]
    {
        assert_art(&edip(&format!("#RS0,0,1,0,{mode}#UL0,0,4,1,$A0,")), 0, 0, &[row]);
    }
}

#[test]
fn a_stored_picture_is_drawn_and_a_missing_one_is_named() {
    let mut unit = burned(vec![picture(7, &["#.", ".#"])]);
    send(&mut unit, "#UI238,126,7,#UI0,0,8,");
    assert_art(&unit, 238, 126, &["#.", ".#"]);
    assert_notice(&mut unit, "picture 8");
}

#[test]
fn a_picture_flashes_on_and_off_or_inverted() {
    let mut unit = edip(&format!("#UB1,#UL0,0,{ELL}#UB2,#UL4,0,{ELL}#UB0,#UL8,0,{ELL}"));
    let plain = unit.screen();
    flash(&mut unit);
    assert_art(&unit, 0, 0, &[".....##.#..", "........###"]);
    assert_eq!(unit.still_screen(), plain);
}

#[test]
fn any_number_of_areas_flash_until_they_are_stopped_or_drawn_over() {
    let mut unit = edip("#RS0,0,1,1,#QI0,0,3,0,#QM0,1,3,1,0,#QM5,0,6,1,1,");
    assert_art(&unit, 0, 0, &["##", "##"]);
    flash(&mut unit);
    assert_art(&unit, 0, 0, &["..##.##", ".....##"]);
    send(&mut unit, "#QL0,0,0,1,#RL6,0,6,1,");
    assert_art(&unit, 0, 0, &["#.##.#", "#....#"]);
    send(&mut unit, "#DL");
    assert_screen(&unit, |_, _| false);
}

#[test]
fn flashing_has_a_pace_and_can_be_stopped() {
    for (pace, expected) in [(2, [false, false, true, true, false]), (0, [false; 5])] {
        let mut unit = edip(&format!("#QI0,0,0,0,#QZ{pace},"));
        let mut look = |_| (unit.screen().get(0, 0), unit.advance(kitcomp_sim::TENTH)).0;
        assert_eq!(std::array::from_fn(&mut look), expected);
    }
}

#[test]
fn a_hard_copy_is_a_load_command_and_holds_the_terminal() {
    let mut unit = edip(&format!("#UL10,20,{ELL}"));
    assert_eq!(send(&mut unit, "#UH10,20,12,21,"), b"\x1bUL\x0a\x14\x03\x02\x80\xe0");
    let copy = send(&mut unit, "Hello#UH0,0,239,127,");
    let mut other = edip("");
    other.receive(&copy);
    assert_eq!((copy.len(), other.screen()), (7 + 30 * 128, unit.screen()));
}

#[test]
fn the_four_kinds_of_bar() {
    let bar = |kind, pattern, value| edip(&format!("#RS0,0,7,2,#BR1,0,0,7,2,10,20,{kind},{pattern},#BA1,{value},"));
    assert_art(&bar(0, 1, 15), 0, 0, &["####....", "####....", "####...."]);
    assert_art(&bar(0, 4, 99), 0, 0, &["#.#.#.#.", ".#.#.#.#", "#.#.#.#."]);
    assert_art(&bar(1, 1, 15), 0, 0, &["########", "####...#", "########"]);
    assert_art(&bar(2, 2, 15), 0, 0, &["...##...", "...##...", "...##..."]);
    assert_art(&bar(2, 2, 0), 0, 0, &["##", "##", "##"]);
    assert_art(&bar(3, 1, 20), 0, 0, &["########", "#.....##", "########"]);
}

#[test]
fn bars_grow_in_four_directions_and_shrink_again() {
    for (letter, area) in [('R', [0, 0, 24, 99]), ('L', [75, 0, 99, 99]), ('U', [0, 0, 99, 24]), ('O', [0, 75, 99, 99])]
    {
        assert_screen(&edip(&format!("#B{letter}32,0,0,99,99,0,200,0,1,#BA32,180,#BA32,50,")), within(area));
    }
    assert_screen(&edip("#BR1,0,0,99,9,100,0,0,1,#BA1,90,"), within([0, 0, 9, 9]));
}

#[test]
fn a_bar_is_redrawn_asked_for_and_deleted() {
    let mut unit = edip("#BR3,0,0,49,9,5,105,1,1,");
    assert_eq!(send(&mut unit, "#BS3,#BA3,200,#BS3,"), b"\x1bB\x02\x03\x05\x1bB\x02\x03\x69");
    send(&mut unit, "#DL#BZ3,#BD3,0,#BA3,5,");
    assert_screen(&unit, within([0, 0, 49, 9]));
    assert_notice(&mut unit, "bar 3 is not defined");
    send(&mut unit, "#BR3,0,0,49,9,5,105,1,1,#BD3,1,");
    assert_screen(&unit, |_, _| false);
}
