use kitcomp_device::MacroKind::{Menu, Touch};

use crate::{Edip, assert_screen, burned, edip, flash, lettering, send, steps, stored, telling, within};

const MENU_KEY: &str = "#AM100,50,139,69,1,2,30,UCkey|item1|item2|item3\r";
const PRESSED: &[u8] = b"\x1bA\x01\x01";

fn chosen(unit: &Edip) -> Option<usize> {
    unit.menu().unwrap().chosen
}

#[test]
fn a_menu_shows_its_items_with_one_inverted() {
    // Two lines of 8 + 2 pixels and a text 16 wide make a box of 22 by 22.
    let (unit, text) = (edip("#NY2,#ND10,20,2,ab|c\r"), lettering(0, &[(14, 21, "ab"), (14, 31, "c")]));
    let is_frame = |x, y| within([10, 20, 31, 41])(x, y) && !within([11, 21, 30, 40])(x, y);
    assert_screen(&unit, |x, y| is_frame(x, y) || text.get(x, y) != within([11, 31, 30, 40])(x, y));
    let upright = edip("#NF3,#NZ2,1,#ND0,0,1,ab|c\r").screen();
    assert_screen(&edip("#NF3,#NZ2,1,#NW1,#ND0,90,1,ab|c\r"), |x, y| y <= 90 && upright.get(90 - y, x));
}

#[test]
fn a_menu_key_is_inverted_while_its_menu_is_open() {
    for (setting, is_inverted) in [("#AI1,", true), ("#AI0,", false)] {
        let mut unit = edip(&format!("{setting}{MENU_KEY}"));
        steps(&mut unit, "key:1");
        assert_eq!(unit.screen().get(104, 54), is_inverted);
        steps(&mut unit, "item:1");
        assert!(!unit.screen().get(104, 54));
    }
}

#[test]
fn a_turned_menu_opens_beside_its_key() {
    let mut unit = edip("#NW1,#AM100,50,139,69,1,0,1,UC|x\r");
    steps(&mut unit, "key:1");
    assert_eq!(unit.menu().unwrap().area, kitcomp_device::Rect::sized(100, 70, 10, 14));
}

#[test]
fn commands_move_close_and_cancel_a_menu_and_the_background_comes_back() {
    let mut unit = burned(vec![telling(Menu, 11)]);
    send(&mut unit, "#TC0,#QI0,0,99,99,#ND0,0,1,a|b|c\r#NP");
    assert_eq!(chosen(&unit), Some(0));
    assert_eq!(send(&mut unit, "#NN#NN#NN#NS#NS"), b"\x1bN\x01\x03\x1bN\x01\x00");
    assert_eq!(send(&mut unit, "#ND0,0,1,a|b\r#ND5,5,2,a|b\r#NM10,#ND0,0,1,a\r#NA"), [11]);
    assert_screen(&unit, |_, _| false);
    flash(&mut unit);
    assert_screen(&unit, within([0, 0, 99, 99]));
}

#[test]
fn a_menu_key_stays_open_until_an_item_is_tapped() {
    let mut unit = burned(vec![telling(Menu, 32)]);
    send(&mut unit, MENU_KEY);
    let closed = unit.screen();
    assert_eq!((steps(&mut unit, "key:1"), chosen(&unit)), (PRESSED.to_vec(), None));
    assert_eq!(
        unit.menu().unwrap().items.iter().map(|item| &item.label).collect::<Vec<_>>(),
        ["item1", "item2", "item3"]
    );
    assert_eq!((steps(&mut unit, "item:2"), unit.screen()), (b"\x1bN\x01\x1f".to_vec(), closed));
    assert_eq!(steps(&mut unit, "key:1,item:3"), [PRESSED, &[32]].concat());
}

#[test]
fn sliding_onto_an_item_chooses_and_a_touch_elsewhere_cancels() {
    let mut unit = edip(&format!("{MENU_KEY}#AT0,0,9,9,9,0,\r"));
    let closed = unit.screen();
    assert_eq!(steps(&mut unit, "drag:110/60/110/75"), [PRESSED, b"\x1bN\x01\x1e"].concat());
    assert_eq!(steps(&mut unit, "key:1,tap:5/5"), [PRESSED, b"\x1bA\x01\x02"].concat());
    assert_eq!((unit.menu(), unit.screen()), (None, closed));
}

#[test]
fn a_menu_opens_on_the_side_that_its_key_names_and_stays_on_the_screen() {
    // One item of one character makes a box of 14 by 10.
    for (key, corner) in [
        ("100,50,139,69,1,0,1,U", (100, 70)),
        ("100,50,139,69,1,0,1,O", (100, 40)),
        ("100,50,139,69,1,0,1,R", (140, 50)),
        ("100,50,139,69,1,0,1,L", (86, 50)),
        ("230,120,239,127,1,0,1,U", (226, 118)),
    ] {
        let mut unit = edip(&format!("#AM{key}C|x\r"));
        steps(&mut unit, "key:1");
        assert_eq!(unit.menu().map(|menu| (menu.area.left, menu.area.top)), Some(corner), "{key}");
    }
}

#[test]
fn the_host_may_be_asked_before_a_menu_opens() {
    let mut unit = edip(&format!("#NT0,{MENU_KEY}"));
    assert_eq!((steps(&mut unit, "key:1"), unit.menu()), ([PRESSED, b"\x1bT\x00"].concat(), None));
    send(&mut unit, "#NT2,");
    assert_eq!(steps(&mut unit, "item:1"), b"\x1bN\x01\x1e");
}

#[test]
fn a_menu_opens_after_its_keys_macro_and_goes_with_its_key() {
    let mut unit = burned(vec![stored(Touch, 1, "#X3,#RS0,70,239,127,")]);
    send(&mut unit, &format!("#TC0,{MENU_KEY}"));
    steps(&mut unit, "key:1");
    assert!(!unit.screen().get(101, 71));
    send(&mut unit, "#AL1,1,");
    assert_screen(&unit, |_, y| y >= 70);
}
