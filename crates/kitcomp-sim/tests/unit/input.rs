use kitcomp_device::MacroKind::{Normal, Port, Touch};
use kitcomp_sim::{SerialUnit, Unit};

use crate::{assert_screen, burned, dark_in, hex, kit, lettering, reply, stored, telling, unit, within};

const STOP_KEY: &str = "1B 54 52 1B 54 48 0D 19 41 02 53 54 4F 50 00";

fn tap(unit: &mut Unit, field: u8) -> Vec<u8> {
    unit.press(field);
    unit.release();
    unit.take_output()
}

/// Fields 13 to 25 are columns 3 to 5 of rows 2 and 3: 48,21 to 119,63.
#[test]
fn a_key_covers_its_fields_and_centres_its_label() {
    let mut unit = kit(STOP_KEY);
    let (screen, label) = (unit.screen(), lettering(&[(84 - 12, 39, "STOP")]));
    assert_eq!(dark_in(&screen, [48, 21, 119, 63]), dark_in(&screen, [0, 0, 255, 255]));
    assert!((52..116).all(|x| (25..60).all(|y| screen.get(x, y) == label.get(x, y))));
    assert!(dark_in(&screen, [48, 21, 119, 24]) > 60, "it has a frame");
    let answering: Vec<u8> = (1..=60).filter(|&field| tap(&mut unit, field) == b"A").collect();
    assert_eq!(answering, [13, 14, 15, 23, 24, 25]);
}

#[test]
fn a_key_may_be_turned_bare_or_unseen() {
    let turned = lettering(&[(0, 0, "TEST")]);
    // Fields 2 to 12 are 24,0 to 47,41.
    assert_screen(&kit("1B 54 56 02 0C 42 01 54 45 53 54 00"), |x, y| x <= 39 && y >= 9 && turned.get(y - 9, 39 - x));
    let mut unseen = kit("1B 44 53 1B 54 48 01 01 41 00 54 00");
    assert_screen(&unseen, |_, _| true);
    assert_eq!(tap(&mut unseen, 1), b"A");
}

#[test]
fn keys_are_reported_as_set() {
    let mut unit = kit("");
    assert_eq!(tap(&mut unit, 60), [60]);
    unit.receive(&hex("1B 54 41 02"));
    unit.press(7);
    assert_eq!(reply(&mut unit, "1B 54 57"), [7]);
    unit.receive(&hex("1B 54 41 00"));
    unit.press(7);
    assert_eq!(reply(&mut unit, "1B 54 57 1B 54 41 01 1B 54 52 1B 54 50"), [0]);
    assert_eq!(tap(&mut unit, 9), [9]);
}

#[test]
fn a_touch_macro_takes_the_place_of_the_code_and_macro_0_follows_the_release() {
    assert_eq!(tap(&mut burned(vec![stored(Touch, 5, b"\x1bS\x01T"), stored(Touch, 0, b"\x1bS\x01R")]), 5), b"TR");
}

#[test]
fn a_key_inverts_and_beeps_when_asked_to() {
    let mut unit = kit(&format!("{STOP_KEY} 1B 54 49 01 1B 54 53 01"));
    let plain = unit.screen();
    unit.press(14);
    let pressed = unit.screen();
    assert!(pressed.get(55, 28) && unit.status().buzzer == Some(true));
    unit.release();
    assert_eq!(unit.screen(), plain);
    unit.receive(&hex("1B 54 4D 41"));
    assert_eq!(unit.screen(), pressed);
}

#[test]
fn a_menu_moves_answers_and_puts_the_background_back() {
    let items = "54 65 73 74 7C 53 74 6F 70 7C 45 6E 64 00";
    let mut unit = burned(vec![telling(Normal, 11)]);
    unit.receive(&hex(&format!("1B 52 53 00 00 09 63 1B 4E 48 02 02 01 {items}")));
    let open = unit.screen();
    let rows = [0, 1, 2].map(|row| dark_in(&open, [5, 5 + 9 * row, 28, 12 + 9 * row]));
    assert!(
        rows[0] > 24 * 8 / 2 && rows[1] < 24 * 8 / 2 && rows[2] < 24 * 8 / 2,
        "only the first item is inverted: {rows:?}"
    );
    unit.receive(&hex("1B 4E 49"));
    assert_eq!((unit.screen().get(2, 2), unit.screen().get(1, 1)), (false, true));

    assert_eq!(reply(&mut unit, "1B 4E 4E 1B 4E 4E 1B 4E 4E 1B 4E 53 1B 4E 53"), [3, 0]);
    assert_screen(&unit, within([0, 0, 9, 99]));
    assert_eq!(reply(&mut unit, &format!("1B 4E 48 02 02 03 {items} 1B 4E 50 1B 4E 4D 0A")), [11]);

    // Turned, it hangs to the left of its corner.
    let mut turned = kit(&format!("1B 4E 56 28 01 01 {items}"));
    let upright = kit(&format!("1B 4E 48 00 00 01 {items}")).screen();
    assert_screen(&turned, |x, y| x <= 40 && y >= 1 && upright.get(y - 1, 40 - x));
    turned.receive(&hex("1B 4E 41"));
    assert_screen(&turned, |_, _| false);
}

#[test]
fn ports_are_written_and_read() {
    let mut kit = kit("1B 59 57 00 00 1B 59 57 02 01 1B 59 57 08 02");
    assert_eq!(kit.status().outputs, Some(0b1000_0010));
    kit.set_inputs(0b100);
    assert_eq!(reply(&mut kit, "1B 59 52 03 1B 59 52 01 1B 59 52 00 1B 59 49 01 1B 59 52 00"), [1, 0, 4, 0xFB]);

    // The IC6963 counts from 0, and its outputs pull its inputs low.
    assert_eq!(reply(&mut unit("GE240-7", &[]), "58 02 59 02 00 58 02 58 08 59 02 01 58 08"), [1, 0, 0xFB, 0xFF]);
    assert_eq!(reply(&mut unit("KIT129-6", &[]), "1B 59 57 00 00 1B 59 4D 02 1B 59 52 00"), [0x3F]);
}

#[test]
fn a_port_macro_runs_at_power_on_and_at_each_change() {
    let mut unit = burned(vec![telling(Port, 255), telling(Port, 5)]);
    [5, 5, 255].into_iter().for_each(|levels| unit.set_inputs(levels));
    assert_eq!(reply(&mut unit, "1B 59 41 00"), [255, 5, 255]);
    unit.set_inputs(5);
    assert_eq!((unit.take_output(), reply(&mut unit, "1B 59 41 01")), (vec![], vec![5]));
    assert_eq!(burned(vec![stored(Normal, 0, b"\x1bYI\x01"), telling(Port, 0)]).take_output(), [0]);
}
