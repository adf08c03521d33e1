//! Macros of every kind, and what cannot be drawn.

use kitcomp_device::MacroKind::{BrownOut, Menu, Normal, PowerOn, Reset, Touch, Watchdog};
use kitcomp_eeprom::Slot;
use kitcomp_sim::{Origin, power_on_tracing};

use crate::{Edip, assert_notice, burned, edip, image, send, steps, stored, telling};

/// A unit whose macros 1 to 9 send their numbers, and that has been sent `commands`.
fn counting(commands: &str) -> Edip {
    let mut unit = burned((1..=9).map(|number| telling(Normal, number)).collect());
    unit.receive(commands.as_bytes());
    unit
}

#[test]
fn each_cause_of_a_start_has_its_macro_and_macro_0_is_ordinary() {
    let causes = [PowerOn, Reset, Watchdog, BrownOut].into_iter().zip(1..);
    let mut unit = burned(
        causes.map(|(kind, tag)| stored(kind, 0, &format!("#SB1,{tag},"))).chain([telling(Normal, 0)]).collect(),
    );
    assert_eq!(steps(&mut unit, "restart:reset,restart:watchdog,restart:brown-out,macro:0"), [1, 2, 3, 4, 0]);
}

#[test]
fn macros_call_each_other_seven_deep() {
    let chain = (1..=7).map(|number| stored(Normal, number, &format!("#MN{},", number + 1)));
    let mut unit = burned(chain.chain([telling(Normal, 8), telling(Touch, 1), telling(Menu, 2)]).collect());
    assert_eq!(send(&mut unit, "#MT1,#MM2,#MN2,#MN1,"), [1, 2, 8]);
    assert_notice(&mut unit, "macro 1 was stopped");
}

#[test]
fn a_delayed_macro_runs_once_and_on_time() {
    let mut unit = counting("#MG5,20,");
    assert_eq!(
        [steps(&mut unit, "wait:19"), steps(&mut unit, "wait:1"), steps(&mut unit, "wait:99")],
        [&[][..], &[5], &[]]
    );
    assert!(!unit.has_timed_macros());
}

#[test]
fn series_run_once_round_or_to_and_fro() {
    for (letter, order) in [('E', &[1, 2, 3][..]), ('A', &[1, 2, 3, 1, 2, 3]), ('J', &[1, 2, 3, 2, 1, 2])] {
        assert_eq!(steps(&mut counting(&format!("#M{letter}1,3,5,")), "wait:29"), order);
    }
}

#[test]
fn a_command_or_a_touch_macro_ends_a_series_but_not_a_process() {
    for series in ["#MG1,10,", "#ME1,3,10,", "#MA1,3,10,", "#MJ1,3,10,"] {
        for interrupt in ["macro:9", "key:1", "key:2"] {
            let touch_macros = [1, 3].map(|number| stored(Touch, number, "#DL"));
            let mut unit = burned((1..=9).map(|number| telling(Normal, number)).chain(touch_macros).collect());
            // Key 2 has a macro only for its up code.
            send(&mut unit, &format!("#AT0,0,19,19,1,0,\r#AT20,0,39,19,2,3,\r#MD1,2,9,9,10,{series}"));
            steps(&mut unit, interrupt);
            assert_eq!(steps(&mut unit, "wait:30"), [9; 3], "{series} {interrupt}");
        }
        let mut unit = counting(series);
        send(&mut unit, "#DL");
        assert!(!unit.has_timed_macros(), "{series}");
    }
}

#[test]
fn a_touch_that_runs_no_macro_ends_nothing() {
    let mut unit = counting("#AT0,0,19,19,65,0,\r#MG5,10,");
    assert_eq!(steps(&mut unit, "tap:100/100,key:65,wait:10"), b"\x1bA\x01A\x05");
}

#[test]
fn brightness_254_is_off_and_255_is_full() {
    let mut unit = edip("#YH40,#YH254,");
    assert_eq!((unit.brightness(), unit.status().backlight), (Some(0), Some(false)));
    send(&mut unit, "#YH255,");
    assert_eq!((unit.brightness(), unit.status().backlight), (Some(100), Some(true)));
}

#[test]
fn output_0_is_all_outputs_and_value_2_inverts_one() {
    assert_eq!(edip("#YW0,5,#YW1,2,#YW2,2,").status().outputs, Some(0b110));
}

#[test]
fn a_series_that_a_key_starts_outlasts_its_release_and_may_ask_for_itself() {
    let mut unit = burned(vec![stored(Touch, 1, "#MG2,5,"), stored(Normal, 2, "#SB1,2,#ME2,2,5,")]);
    send(&mut unit, "#AT0,0,9,9,1,0,\r");
    assert_eq!(steps(&mut unit, "key:1,wait:15"), [2; 3]);
}

#[test]
fn processes_keep_their_own_pace_and_the_first_goes_first() {
    let mut unit = counting("#MD4,1,8,9,10,#MD2,3,4,6,10,#MD1,2,1,2,20,");
    assert_eq!(steps(&mut unit, "wait:60"), [4, 8, 1, 5, 9, 6, 2, 5, 4, 1, 5]);
}

#[test]
fn processes_are_paced_stopped_and_resumed() {
    let mut unit = counting("#MD1,2,1,3,10,#MZ1,2,");
    assert_eq!(steps(&mut unit, "wait:4"), [1, 2]);
    for (stop, resume, next) in [("#MS0,", "#MS1,", &[3, 1][..]), ("#MZ1,0,", "#MZ1,2,", &[2])] {
        send(&mut unit, stop);
        assert_eq!((steps(&mut unit, "wait:50"), unit.has_timed_macros()), (vec![], false));
        unit.receive(resume.as_bytes());
        assert_eq!(steps(&mut unit, "wait:2"), next);
    }
}

#[test]
fn processes_that_never_rest_neither_starve_one_another_nor_hold_up_a_step() {
    let mut unit = burned(vec![stored(Normal, 1, "#SB1,1,#X5,"), stored(Normal, 2, "#SB1,2,#X5,"), telling(Normal, 3)]);
    send(&mut unit, "#MD1,2,1,1,1,#MD2,2,2,2,1,#MD3,2,3,3,1,");
    assert_eq!(steps(&mut unit, "wait:12"), [1, 2, 3, 1]);
    steps(&mut unit, "tap:0/0");
    assert!(unit.has_timed_macros() && unit.journal().take_notices().is_empty());
}

#[test]
fn four_busy_processes_are_not_taken_for_endless() {
    let mut unit = burned(vec![stored(Normal, 1, &"#DL#RM0,0,239,127,7,#DI".repeat(4))]);
    send(&mut unit, "#MD1,2,1,1,1,#MD2,2,1,1,1,#MD3,2,1,1,1,#MD4,2,1,1,1,");
    steps(&mut unit, "wait:300");
    assert!(unit.has_timed_macros());
}

#[test]
fn backlight_buzzer_and_outputs() {
    let mut unit = edip("");
    assert_eq!(
        (unit.status().to_string().as_str(), unit.brightness()),
        ("backlight on, buzzer off, outputs %01111111", Some(100))
    );
    send(&mut unit, "#YL2,#YS3,#YH40,#YW1,0,#YW7,0,#YW7,1,#YW3,0,");
    assert_eq!(
        (unit.status().to_string().as_str(), unit.brightness()),
        ("backlight on, buzzer on, outputs %01111010", Some(40))
    );
    steps(&mut unit, "wait:2");
    assert_eq!((unit.status().backlight, unit.status().buzzer), (Some(false), Some(true)));
    steps(&mut unit, "wait:1");
    assert_eq!(unit.status().buzzer, Some(false));
}

#[test]
fn a_pixel_knows_its_command_through_a_press_and_a_menu() {
    let parts = ["#DL", "#ZTx", "#AK0,20,39,39,1,0,\r", "#AM0,50,39,69,2,0,1,UC|a\r", "#GP5,75,"];
    let mut unit = power_on_tracing(&image(vec![stored(PowerOn, 0, &parts.concat())]));
    let part = |index: usize| Some(Origin { slot: Slot::Macro(PowerOn, 0), offset: parts[..index].concat().len() });
    steps(&mut unit, "key:1,key:2");
    assert_eq!([(99, 99), (3, 3), (20, 30), (5, 75)].map(|(x, y)| unit.origin(x, y)), [0, 1, 2, 3].map(part));
    steps(&mut unit, "item:1");
    send(&mut unit, "#GP99,99,");
    assert_eq!((unit.origin(5, 75), unit.origin(99, 99), unit.origin(240, 0)), (part(4), None, None));
}
