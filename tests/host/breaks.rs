//! A broken cable leaves the right screen, wherever the break starts and ends, and the redraw does no harm of its own.

use std::time::Duration;

use kitcomp_host::Order;
use kitcomp_sim::{Panel, SerialUnit, TENTH};

use super::faults::{
    MILLISECOND, NewPlayer, assert_screen_after, cut, picture, started, under_both_players, unstarted,
};
use super::rig::{Player, Program, Project, Rig};

under_both_players!(
    a_break_may_end_inside_a_question,
    one_lost_poll_is_only_asked_again,
    a_break_cannot_hide_in_a_picture_or_a_long_text,
    a_refused_call_leaves_the_screen_that_was_there,
    a_refused_call_starts_no_cycle_and_leaves_the_port_macros_on,
    a_refused_call_ends_no_cycle,
    the_release_macro_does_not_wait_for_a_redraw,
    a_screen_that_cannot_be_repeated_is_left_as_it_is,
    a_redraw_leaves_out_pictures_that_no_longer_show,
    a_redraw_keeps_a_picture_that_is_in_the_clipboard,
    a_redraw_turns_no_line_into_an_input_or_output,
);

const HOME: &str = "Macro: 0\n#QC 0\n#ZL 0, 40, 'Home'\n";

/// How often the host has started the screen anew since it had sent so many bytes. Only then does it send `#TP`.
fn redraws_since(rig: &Rig, sent: usize) -> usize {
    rig.sent()[sent..].windows(3).filter(|bytes| bytes == b"\x1bTP").count()
}

/// Runs until the host has sent all of one more poll, and has its answer.
fn run_past_a_poll(rig: &mut Rig) {
    let sent = rig.sent().len();
    while rig.sent().len() == sent {
        rig.run(MILLISECOND);
    }
    rig.run(40 * MILLISECOND);
}

/// The host cannot know yet that the unit has gone, so it starts the macro.
fn call_in_a_long_break(rig: &mut Rig, number: u8) {
    run_past_a_poll(rig);
    assert!(rig.call(number));
    cut(rig, 50 * TENTH);
}

fn a_break_may_end_inside_a_question(player: NewPlayer) {
    for (address, question_len) in [("", 9), ("RS485ADR: 3", 17)] {
        let project = Project::of(&format!("{address}\n{HOME}"));
        let mut rig = started(&project, &player(&project));
        // The break takes all of a poll of 16 bytes or only its last, and so many of the question that follows.
        for (kept, lost) in [0, 15].into_iter().flat_map(|kept| (0..=question_len).map(move |lost| (kept, lost))) {
            run_past_a_poll(&mut rig);
            let start = rig.line().noise_to_unit.carried();
            for (count, is_cut) in [(kept, false), (16 + lost, true)] {
                rig.line().is_cut = is_cut;
                while rig.line().noise_to_unit.carried() < start + count {
                    rig.run(Duration::from_micros(1));
                }
            }
            rig.line().is_cut = false;
            assert_screen_after(&mut rig, &project, &[]);
        }
    }
}

fn one_lost_poll_is_only_asked_again(player: NewPlayer) {
    let project = Project::of(HOME);
    let mut rig = started(&project, &player(&project));
    run_past_a_poll(&mut rig);
    let sent = rig.sent().len();
    cut(&mut rig, 150 * MILLISECOND);
    assert_screen_after(&mut rig, &project, &[]);
    assert_eq!(redraws_since(&rig, sent), 0);
}

/// The wait has the call confirmed. Otherwise it would be refused if the unit took pixels for a size, and so stayed
/// silent for long.
fn a_break_cannot_hide_in_a_picture_or_a_long_text(player: NewPlayer) {
    let text = "#ZZ 120, 40, 'A text that fills the buffer|more than twice'".to_owned();
    for (drawing, start, overshoot) in [(picture(0, 11), b"\x1bU", 3), (text, b"\x1bZ", 8)] {
        let project = Project::of(&format!("{HOME}Macro: 1\n#P 0, 99\n#X 2\n{drawing}\n"));
        let player = player(&project);
        for delay in (0..16).chain((16..160).step_by(16)) {
            let mut rig = unstarted(&project, &player);
            rig.line().overshoot = overshoot;
            assert!(rig.settle() && rig.call(1));
            let sent = rig.sent().len();
            while !rig.sent()[sent..].windows(2).any(|bytes| bytes == start) {
                rig.run(MILLISECOND);
            }
            rig.run(delay * MILLISECOND);
            cut(&mut rig, 150 * MILLISECOND);
            assert_screen_after(&mut rig, &project, &[1]);
        }
    }
}

/// The first call shows the page that is there already. The second chooses from the menu, and so runs a further macro.
fn a_refused_call_leaves_the_screen_that_was_there(player: NewPlayer) {
    let macros =
        "Macro: 1\n#DL\n#ZL 9, 9, 'A page'\nMacro: 2\n#NH 90, 40, 1, 'One|Two'\nMacro: 3\n#NM 4\nMacro: 4\n#DI\n";
    let project = Project::of(&format!("{HOME}{macros}"));
    let player = player(&project);
    for refused in [1, 3] {
        let mut rig = started(&project, &player);
        assert!(rig.call(1) && rig.call(2) && rig.settle());
        call_in_a_long_break(&mut rig, refused);
        assert_screen_after(&mut rig, &project, &[1, 2]);
    }
}

fn a_refused_call_starts_no_cycle_and_leaves_the_port_macros_on(player: NewPlayer) {
    for refused in ["#MA 2, 2, 5", "#P 0, 0\n#MA 2, 2, 5", "#YA 0", "#YI 1"] {
        let others = "Macro: 2\n#YW 1, 1\nPortMacro: 254\n#YW 2, 1\n";
        let project = Project::of(&format!("{HOME}#YW 0, 0\nMacro: 1\n{refused}\n{others}"));
        let mut rig = started(&project, &player(&project));
        call_in_a_long_break(&mut rig, 1);
        rig.run(30 * TENTH);
        rig.panel().set_inputs(254);
        rig.run(10 * TENTH);
        assert_eq!(rig.levels(), [0, 2], "{refused}");
    }
}

/// The cycle rests for 9 s, which is longer than the break.
fn a_refused_call_ends_no_cycle(player: NewPlayer) {
    let project = Project::of(&format!("{HOME}#MA 2, 2, 90\nMacro: 1\n#DL\nMacro: 2\n#S 't'\n"));
    let mut rig = started(&project, &player(&project));
    call_in_a_long_break(&mut rig, 1);
    rig.run(80 * TENTH);
    assert_eq!(rig.told, b"tt");
}

/// The picture takes over 4 s to draw again.
fn the_release_macro_does_not_wait_for_a_redraw(player: NewPlayer) {
    let source = format!("{HOME}#YW 0, 0\n{}\nTouchMacro: 1\n#YW 1, 1\nTouchMacro: 0\n#YW 1, 0\n", picture(0, 128));
    let project = Project::of(&source);
    let mut rig = started(&project, &player(&project));
    rig.press(1);
    assert!(rig.settle());
    let sent = rig.sent().len();
    cut(&mut rig, 10 * TENTH);
    rig.run(15 * TENTH);
    rig.panel().finger_up();
    rig.run(5 * TENTH);
    assert_eq!(rig.levels(), [0, 1, 0]);
    assert_screen_after(&mut rig, &project, &[]);
    assert_eq!(redraws_since(&rig, sent), 1);
}

/// Each call types one more letter, and neither player remembers fifty. A new page makes up for that.
fn a_screen_that_cannot_be_repeated_is_left_as_it_is(player: NewPlayer) {
    let project = Project::of(&format!("{HOME}Macro: 1\nBytes: 'x'\nMacro: 2\n#DL\n#ZL 9, 9, 'A new page'\n"));
    let (mut rig, mut calls) = (started(&project, &player(&project)), Vec::new());
    for (numbers, redraws) in [(&[1; 50][..], 0), (&[2], 1)] {
        for &number in numbers {
            assert!(rig.call(number));
            rig.run(TENTH);
        }
        calls.extend(numbers);
        assert!(rig.settle());
        let sent = rig.sent().len();
        cut(&mut rig, 10 * TENTH);
        assert_screen_after(&mut rig, &project, &calls);
        assert_eq!(redraws_since(&rig, sent), redraws);
    }
}

/// Only `run` remembers lines. A newer value takes the place of an older one, but each inversion counts.
#[test]
fn forgotten_values_do_not_keep_a_screen_from_being_drawn_again() {
    let project = Project::of(HOME);
    for (line, redraws) in [(&b"\x1bL\x04\x01\x1bZL\x09\x0921 C\0"[..], 1), (b"\x1bRI\x09\x09\x20\x20", 0)] {
        let (mut rig, mut burned) = (started(&project, &Player::Run), project.burned());
        for _ in 0..51 {
            assert!(rig.order(Order::Commands(line.to_vec())));
            burned.receive(line);
        }
        assert!(rig.settle());
        let sent = rig.sent().len();
        cut(&mut rig, 10 * TENTH);
        assert!(rig.settle() && rig.panel().still_screen() == burned.still_screen());
        assert_eq!(redraws_since(&rig, sent), redraws);
    }
}

fn a_redraw_turns_no_line_into_an_input_or_output(player: NewPlayer) {
    let project = Project::of(&format!("KIT129-6\n{HOME}#YM 4\nMacro: 1\n#YM 2\n"));
    let mut rig = started(&project, &player(&project));
    assert!(rig.call(1) && rig.settle());
    cut(&mut rig, 10 * TENTH);
    assert_screen_after(&mut rig, &project, &[1]);
    let counts: Vec<u8> =
        rig.sent().windows(4).filter(|bytes| bytes.starts_with(b"\x1bYM")).map(|bytes| bytes[3]).collect();
    assert_eq!(counts, [4, 2, 2]);
}

/// The bytes that it takes to draw the screen again after these calls.
fn redraw_len(project: &Project, player: &Player, calls: &[u8]) -> usize {
    let mut rig = Rig::new(project, player.clone(), 115_200);
    assert!(rig.settle() && calls.iter().all(|&number| rig.call(number) && rig.settle()));
    let sent = rig.sent().len();
    cut(&mut rig, 10 * TENTH);
    assert_screen_after(&mut rig, project, calls);
    assert_eq!(redraws_since(&rig, sent), 1);
    rig.sent().len() - sent
}

fn a_redraw_leaves_out_pictures_that_no_longer_show(player: NewPlayer) {
    let macros = [picture(0, 128), picture(0, 64), picture(32, 64), "#MN 5".to_owned(), "#DL".to_owned()];
    let macros: String = (1..).zip(macros).map(|(number, text)| format!("Macro: {number}\n{text}\n")).collect();
    let project = Project::of(&format!("{HOME}{}\n{macros}", picture(64, 64)));
    let player = player(&project);
    // Half a screen takes a little over 2000 bytes, and all else together less than half of that.
    for (calls, halves) in [(&[2, 3, 1][..], 2), (&[1, 4, 2], 1), (&[2, 3, 2, 3, 2], 3), (&[1, 2, 4], 0)] {
        assert_eq!(redraw_len(&project, &player, calls) / 2000, halves, "{calls:?}");
    }
}

/// In the second program, a menu's background is pasted over a new screen.
fn a_redraw_keeps_a_picture_that_is_in_the_clipboard(player: NewPlayer) {
    let page = picture(0, 128);
    for (macros, calls) in [
        ("#CB\nMacro: 1\n#DL\n#CR\n", &[1][..]),
        ("Macro: 1\n#NH 90, 40, 1, 'One|Two'\nMacro: 2\n#DL\nMacro: 3\n#NA\n", &[1, 2, 3]),
    ] {
        let project = Project::of(&format!("{HOME}{page}\n{macros}"));
        assert!(redraw_len(&project, &player(&project), calls) > 3840);
    }
}
