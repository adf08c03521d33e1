//! What must hold of the player and of the compiled driver alike.

use std::collections::HashSet;

use kitcomp_bitmap::Bitmap;
use kitcomp_sim::{Panel, SerialUnit, TENTH, Unit};

use super::random::Case;
use super::rig::Project;
use super::twins::Move::{Call, Down, Inputs, Ticks, Up};
use super::twins::{Move, NewHost, Twins};

fn tap(field: u8) -> [Move; 3] {
    [Down(field), Ticks(1), Up]
}

pub(super) fn the_examples_work(new_host: NewHost) {
    let panel = Project::example("panel.kmc");
    let mut twins = Twins::new(&panel, new_host);
    // START, then MODE, down, down, up.
    twins.play(&[51, 55, 58, 58, 57].map(tap).concat());
    assert_eq!((twins.blank.status().outputs, twins.blank.menu().is_some()), (Some(1), true));
    twins.play(&tap(59));
    assert!(twins.blank.menu().is_none());
    twins.play(&[&tap(55)[..], &[Inputs(0b1111_1110), Ticks(2)]].concat());
    assert_eq!(twins.blank.status().buzzer, Some(true));
    twins.play(&[&[Ticks(12), Inputs(0xFF), Call(12)][..], &tap(53)].concat());
    assert_eq!(twins.told, b"R1\rR0\r");

    for name in ["demo.kmc", "scale.kmc"] {
        Twins::new(&Project::example(name), new_host).play(&[Ticks(3), Call(1), Ticks(14), Call(0)]);
    }
}

/// `HOST_CASES` asks for more.
pub(super) fn random_programs_work(new_host: NewHost, count: u64) {
    for seed in 0..std::env::var("HOST_CASES").map_or(count, |count| count.parse().unwrap()) {
        let case = Case::new(seed, true);
        assert_eq!(case.project.plan().problems(), [], "{}", case.source);
        let mut twins = Twins::new(&case.project, new_host);
        twins.compares_flashing = !case.imitates_cursor;
        for (index, &step) in [Ticks(0)].iter().chain(&case.moves).enumerate() {
            if let Err(difference) = twins.make(step) {
                panic!("seed {seed}, after {:?}: {difference}\n{}", &case.moves[..index], case.source);
            }
        }
        while twins.burned.is_busy() {
            twins.play(&[Ticks(1)]);
        }
        assert!(flashing(&twins.burned) == flashing(&twins.blank), "seed {seed}: other things flash\n{}", case.source);
    }
}

/// The screens that flashing goes through, whatever its phase.
fn flashing(unit: &Unit) -> HashSet<Bitmap> {
    let mut unit = unit.fork();
    unit.stop_macros("only flashing is of interest");
    let frame = |_| {
        unit.advance(TENTH);
        unit.screen()
    };
    (0..20).map(frame).collect()
}

/// The codes 1 and 2 are keys and levels at once. The key comes after each byte of a poll in turn,
/// with the inputs as they were, or changing just before or after it. A key that is let go at once cannot be told
/// from noise, and does not count.
pub(super) fn keys_are_told_from_inputs(new_host: NewHost) {
    let project = Project::of(
        "KIT120-5\nMacro: 0\n#YI 1\nTouchMacro: 1\n#S 'a'\nTouchMacro: 2\n#S 'b'\nPortMacro: 1\n#S '1'\nPortMacro: 2\n#S '2'\n",
    );
    let mut twins = Twins::new(&project, new_host);
    twins.play(&[Inputs(!1 & 31)]);
    let mut seen = 1;
    for (position, key, is_brief) in
        (0..16).flat_map(|at| [(at, 1, false), (at, 2, false), (at, 1, true), (at, 2, true)])
    {
        // Only a key that is down for no time at all needs inputs that do not change just after it.
        for change_at in [None, Some(0), Some(position), (!is_brief).then_some(position + 4)] {
            twins.host.tick();
            let poll = twins.host.take_written();
            let changes = change_at.is_some_and(|at| at < poll.len());
            for (index, byte) in poll.into_iter().enumerate() {
                if change_at == Some(index) && !(is_brief && index >= 8) {
                    seen = 3 - seen;
                    twins.blank.set_inputs(!seen & 31);
                }
                if index == position {
                    twins.blank.press(key);
                    is_brief.then(|| twins.blank.release());
                }
                twins.blank.receive(&[byte]);
            }
            for _ in 0..2 {
                twins.converse();
                twins.blank.release();
                twins.host.tick();
            }
            twins.converse();
            let mut told = twins.host.take_told();
            told.sort_unstable();
            let changed = changes && !(is_brief && change_at >= Some(8));
            let expected: Vec<u8> =
                changed.then_some(b'0' + seen).into_iter().chain((!is_brief).then_some(b'a' + key - 1)).collect();
            assert_eq!(told, expected, "key {key} after {position} bytes, brief: {is_brief}, change: {change_at:?}");
        }
    }
}

/// A key whose code is in what the unit is sending for the program, at each place in it.
pub(super) fn keys_are_told_from_what_the_program_sends(new_host: NewHost) {
    let project = Project::of("Macro: 0\n#DS\nMacro: 1\n#S 1, 0, 1, 2\n#H 0, 0, 0, 0\nTouchMacro: 1\n#YW 1, 2\n");
    let mut twins = Twins::new(&project, new_host);
    for position in 0..32 {
        let before = twins.blank.status().outputs;
        twins.host.call(1);
        let mut count = 0;
        while let written @ [_, ..] = &twins.host.take_written()[..] {
            for &byte in written {
                (count == position).then(|| twins.blank.press(1));
                twins.blank.receive(&[byte]);
                count += 1;
            }
            twins.host.receive(&twins.blank.take_output());
        }
        (count <= position).then(|| twins.blank.press(1));
        for _ in 0..2 {
            twins.host.tick();
            twins.converse();
            twins.blank.release();
        }
        assert_eq!(twins.host.take_told(), [1, 0, 1, 2, 1, 1, 0x80], "{position}");
        assert_eq!(twins.blank.status().outputs, before.map(|levels| levels ^ 1), "{position}");
    }
}

/// A key counts as it is defined when it is pressed, and the inputs as they are when the macro has ended.
fn keys_and_inputs_during_a_wait_are_followed(new_host: NewHost) {
    let check = |body: &str, changes: &[fn(&mut Unit)], expected: &[u8]| {
        let project = Project::of(&format!(
            "Macro: 0\n#TH 1,1,7,2,''\n#TH 2,2,8,2,''\nTouchMacro: 7\n{body}\n#S 'd'\nTouchMacro: 8\n#S '8'\n\
             TouchMacro: 9\n#S '9'\nPortMacro: 254\n#ZL 0,50,'ALARM'\n#S 'A'\n"
        ));
        let mut twins = Twins::new(&project, new_host);
        twins.play(&[Down(1), Ticks(1)]);
        for change in [Unit::release as fn(&mut Unit)].iter().chain(changes) {
            [&mut twins.burned, &mut twins.blank].into_iter().for_each(change);
            twins.play(&[Ticks(4)]);
        }
        twins.play(&[Ticks(25)]);
        assert_eq!(twins.told, expected, "{body}");
    };
    check("#X 25", &[|unit| unit.set_inputs(254)], b"dA");
    check("#X 25", &[|unit| unit.set_inputs(254), |unit| unit.set_inputs(255)], b"d");
    for (body, expected) in
        [("#X 25\n#TR\n#TH 2,2,9,2,''", &b"d8"[..]), ("#X 25\n#TA 0", b"d8"), ("#TA 0\n#X 25\n#TA 1", b"d")]
    {
        check(body, &[|unit| unit.press(2), Unit::release], expected);
    }
}

/// Between two polls, so that no answer is missed.
pub(super) fn a_restart_is_noticed(new_host: NewHost) {
    let panel = Project::example("panel.kmc");
    let mut twins = Twins::new(&panel, new_host);
    twins.play(&[51, 55].map(tap).concat());
    (twins.burned, twins.blank) = (panel.burned(), panel.blank());
    for _ in 0..5 {
        twins.tick();
        twins.converse();
    }
    twins.play(&tap(53));
}

pub(super) fn a_used_unit_is_put_back_as_after_power_on(new_host: NewHost) {
    let project = Project::of(
        "Macro: 0\nBytes: 'Hi'\n#W 30, 9\n#ZL 9, 20, 'Text'\nTouchMacro: 3\n#YW 1, 2\nPortMacro: 255\n#P 50, 50\n",
    );
    let before = Project::of(
        "Macro: 0\n#DS\n#V 3\n#P 9, 9\n#L 5, 3\n#F 5, 2, 2\n#FT 1\n#O 4, 4\n#TR\n#TI 1\n#TS 1\n#TA 0\n#YL 0\n#J 1\n\
         #QD 0, 0, 99, 99\n#QZ 2\n#QM 3\n#NH 0, 0, 1, 'a|b'\n#DC\n#DA\n",
    );
    let mut twins = Twins::new(&project, new_host);
    (twins.blank, twins.host) = (project.blank(), new_host(&project));
    twins.blank.receive(&kitcomp_host::Script::new(&before.image.program, 0).unwrap().bytes());
    twins.play(&[&tap(3)[..], &[Ticks(9)]].concat());
}

/// Random programs seldom get this far into a corner.
pub(super) fn rare_states_are_followed(new_host: NewHost) {
    keys_and_inputs_during_a_wait_are_followed(new_host);

    let cursor = Project::of(
        "Font: 6 <small.fxt>\nMacro: 0\n#FT 6\nBytes: 'AB'\nMacro: 1\n#QZ 0\nBytes: 'A'\nMacro: 2\n#QZ 3\nMacro: 3\n#FT 3\n\
         Macro: 4\n#F 6, 2, 2\n#NH 9, 9, 2, 'A|B|AB'\n#NP\n#NP\n#NI\nMacro: 5\n#F 3, 1, 1\n#NV 50, 9, 9, 'A|B'\n#NP\n#NS\n",
    );
    let mut twins = Twins::new(&cursor, new_host);
    twins.compares_flashing = false;
    for (number, screens) in [(0, 2), (1, 1), (3, 1), (0, 1), (2, 2), (3, 2), (4, 2), (5, 2)] {
        twins.play(&[Call(number)]);
        let hosted = flashing(&twins.blank);
        assert!(hosted.len() == screens && hosted == flashing(&twins.burned), "after macro {number}");
    }
    assert_eq!(twins.told, [1]);

    // Line 8 becomes an output, and is no input any more when it changes.
    let shared = Project::of(
        "KIT129-6\nMacro: 0\n#YM 1\nMacro: 1\n#YW 8, 2\nMacro: 2\n#YM 0\nPortMacro: 127\n#S 'a'\nPortMacro: 126\n#S 'b'\nPortMacro: 254\n#S 'c'\n",
    );
    let mut twins = Twins::new(&shared, new_host);
    twins.play(&[Call(1), Ticks(2), Inputs(254), Call(2), Ticks(2)]);
    assert_eq!(twins.told, b"b");
}
