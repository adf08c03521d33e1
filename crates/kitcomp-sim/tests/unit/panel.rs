//! A KIT as a `Panel`, and the steps.

use kitcomp_device::MacroKind::{Normal, Port, Reset, Touch};
use kitcomp_device::{Model, Rect};
use kitcomp_eeprom::{Image, Item, Names, Program, Slot};
use kitcomp_sim::{Origin, Panel, SerialUnit, Step, TENTH, Unit, power_on_tracing};

use crate::{assert_screen, burned, kit, reply, stored, telling, unit};

/// Fields 13 to 25, with code 65.
const STOP_KEY: &[u8] = b"\x1bTR\x1bTH\x0d\x19\x41\x02ST|OP\0";
const MENU: &[u8] = b"\x1bNH\0\0\x01a|b|c\0";

fn steps(unit: &mut dyn Panel, steps: &str) -> Result<Vec<u8>, String> {
    steps.split(',').try_for_each(|step| step.parse::<Step>()?.perform(unit))?;
    Ok(unit.take_output())
}

fn traced(model: &str, items: Vec<Item>) -> Box<dyn Panel> {
    power_on_tracing(&Image::build(Program { items, ..Program::empty(Model::find(model).unwrap()) }, None).unwrap())
}

#[test]
fn steps_are_read_as_they_are_written() {
    for text in [
        "macro:3",
        "touch:13",
        "port:255",
        "wait:6000",
        "tap:1/2",
        "drag:1/2/3/4",
        "key:65",
        "item:2",
        "restart:brown-out",
    ] {
        assert_eq!(text.parse::<Step>().unwrap().to_string(), text);
    }
    assert_eq!((" TAP : 1 / 2 ".parse(), "Restart:Reset".parse()), (Ok(Step::Tap(1, 2)), Ok(Step::Restart(Reset))));
    for text in [
        "",
        "tap",
        "tap:1",
        "tap:1/2/3",
        "drag:1/2",
        "key:256",
        "key:-1",
        "wait:6001",
        "restart:1",
        "jump:1",
        "macro:HOME",
    ] {
        assert!(text.parse::<Step>().is_err(), "{text}");
    }
}

#[test]
fn a_constants_name_stands_for_its_number() {
    let mut names = Names::default();
    names.slots.extend([(Slot::Macro(Normal, 30), "Alarm".to_owned()), (Slot::Macro(Touch, 7), "Alarm".to_owned())]);
    names.constants.push(("LEFT".to_owned(), 12));
    let read = ["macro:alarm", "key:ALARM", "tap:left/3"].map(|text| Step::parse(text, &names));
    assert_eq!(read, [Step::Macro(30), Step::Key(7), Step::Tap(12, 3)].map(Ok));
    assert!(Step::parse("key:alram", &names).unwrap_err().contains("`alram`"));
}

#[test]
fn a_key_is_found_by_pixel_or_code() {
    let mut unit = unit("KIT240-7", STOP_KEY);
    let [key] = &unit.keys()[..] else { panic!("{:?}", unit.keys()) };
    assert_eq!(
        (key.area, key.down, key.label.as_str(), key.field),
        (Rect::from_corners([48, 21, 119, 63]), 65, "ST OP", Some(13))
    );
    assert_eq!(steps(&mut unit, "tap:48/21,tap:47/21,key:65,drag:119/63/0/0,drag:0/0/60/30"), Ok(b"AAA".to_vec()));
    assert_eq!(kit("").keys().len(), 60);
}

#[test]
fn a_key_that_is_half_covered_is_pressed_where_it_shows() {
    let mut unit = unit("KIT240-7", b"\x1bTR\x1bTH\x01\x03\x41\0\0\x1bTH\x02\x02\x42\0\0");
    assert_eq!(steps(&mut unit, "key:65,key:66"), Ok(b"AB".to_vec()));
}

#[test]
fn a_step_that_cannot_be_done_says_why() {
    for (model, step, reason) in [
        ("KIT240-7", "key:66", "the codes are 65"),
        ("KIT240-7", "item:1", "no menu is open"),
        ("KIT240-7", "macro:1", "macro 1 is not defined"),
        ("KIT160-6", "drag:0/0/160/0", "160/0 is off the KIT160-6's screen"),
        ("GE128-69", "tap:0/0", "no touch panel"),
    ] {
        let refusal = steps(&mut unit(model, STOP_KEY), step).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
    assert!(Step::Touch(1).objection(Model::EDIP240).unwrap().contains("use key:CODE"));
    assert!(steps(&mut unit("KIT240-7", MENU), "item:4").unwrap_err().contains("items 1 to 3"));
}

#[test]
fn an_item_is_chosen_with_the_keys_that_work_the_menu() {
    let keys = [&b"\x1bNA"[..], b"\x1bNM\x0a", b"\x1bNP", b"\x1bNN\x1bS\x01v"].into_iter().zip(1..);
    let mut unit = burned(keys.map(|(bytes, code)| stored(Touch, code, bytes)).chain([telling(Normal, 12)]).collect());
    unit.receive(MENU);
    assert_eq!((steps(&mut unit, "item:3"), unit.menu()), (Ok(vec![b'v', b'v', 12]), None));
}

#[test]
fn without_such_keys_the_bar_moves_and_the_host_closes() {
    let mut unit = unit("KIT240-7", MENU);
    assert_eq!((steps(&mut unit, "item:2"), reply(&mut unit, "1B 4E 53")), (Ok(vec![]), vec![2]));
}

#[test]
fn a_called_macro_leaves_a_half_received_command_whole() {
    let mut unit = burned(vec![telling(Normal, 1)]);
    unit.receive(b"\x1bS\x02a");
    assert_eq!((steps(&mut unit, "macro:1"), reply(&mut unit, "62")), (Ok(vec![1]), b"ab".to_vec()));
}

#[test]
fn only_a_change_of_the_inputs_ends_a_cycle() {
    let cycling =
        |start: &[u8]| burned(vec![stored(Normal, 0, start), telling(Normal, 1), telling(Port, 255), telling(Port, 7)]);
    for start in [&b"\x1bMA\x01\x01\x05"[..], b"\x1bMA\x01\x01\x05\x1bYA\x01"] {
        assert_eq!(steps(&mut cycling(start), "wait:10,port:6,wait:5,port:7,wait:50"), Ok(vec![255, 1, 1, 1, 1, 7]));
    }
}

#[test]
fn switching_port_macros_on_runs_one_at_once() {
    let mut unit = burned(vec![stored(Normal, 0, b"\x1bS\x01a\x1bYA\x01\x1bS\x01b"), telling(Port, 255)]);
    assert_eq!(unit.take_output(), [b'a', 255, b'b']);
}

#[test]
fn an_ic6963_has_the_address_of_its_pins() {
    let mut unit: Unit = unit("GE240-7", &[]).with_address(2);
    assert_eq!(reply(&mut unit, "4B 44 00 58 00 4B 44 02 58 00 4B 53 00 58 00 4B 53 02 58 00"), [1, 1]);
}

#[test]
fn a_fork_goes_its_own_way() {
    let mut unit = burned(vec![
        stored(Normal, 1, b"\x1bMN\x02\x1bMT\x02\x1bMN\x02"),
        stored(Normal, 2, b"\x1bDS"),
        telling(Touch, 2),
    ]);
    let mut fork = unit.fork();
    steps(&mut *fork, "macro:1").unwrap();
    fork.receive(b"\x1b&E\0\0\x01\0W\0");
    assert_eq!(fork.take_macros_run(), [Slot::Macro(Normal, 1), Slot::Macro(Normal, 2), Slot::Macro(Touch, 2)]);
    assert_eq!((fork.take_macros_run(), unit.take_macros_run()), (vec![], vec![]));
    assert!(fork.snapshot() != unit.snapshot() && fork.eeprom() != unit.eeprom());
    assert_screen(&unit, |_, _| false);
}

#[test]
fn the_still_screen_has_no_cursor() {
    let mut unit = kit("");
    unit.advance(TENTH * 6);
    assert!(unit.screen().get(0, 0) && !unit.still_screen().get(0, 0));
}

#[test]
fn a_pixel_knows_the_command_that_last_drew_there() {
    let at = |number, offset| Some(Origin { slot: Slot::Macro(Normal, number), offset });
    let mut unit = traced(
        "KIT240-7",
        vec![stored(Normal, 0, b"\x1bDL\x1bMN\x01\x1bRR\0\0\x09\x09"), stored(Normal, 1, b"\x1bP\x05\x05")],
    );
    unit.receive(&[MENU, b"\x1bNA"].concat());
    assert_eq!([(4, 4), (5, 5), (9, 9)].map(|(x, y)| unit.origin(x, y)), [at(0, 0), at(1, 0), at(0, 7)]);

    let mut hosted =
        traced("GE240-7", vec![stored(Normal, 0, b"DLP\x01\x01"), stored(Normal, 1, b"KD\0P\x02\x02KS\0P\x03\x03")]);
    steps(&mut *hosted, "macro:1").unwrap();
    assert_eq!([1, 2, 3].map(|n| hosted.origin(n, n)), [at(0, 2), at(0, 0), at(1, 9)]);
}
