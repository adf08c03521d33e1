//! Each fault of the line, under both players. The unit takes 60 ms to clear its screen, and the adapter is 16 ms late.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_sim::{Glitch, Panel, TENTH};

use super::rig::{Player, Program, Project, Rig};

/// Makes two tests of a function that takes a way to get a player.
macro_rules! under_both_players {
    ($($name:ident),* $(,)?) => {
        mod run {
            $(#[test] fn $name() { super::$name(&|_| super::Player::Run); })*
        }

        mod driver {
            $(#[test] #[ignore = "needs gcc"]
            fn $name() { super::$name(&|project| super::Player::Driver(super::Program::of(project))); })*
        }
    };
}
pub(super) use under_both_players;

under_both_players!(
    noise_in_an_answer_presses_no_key,
    a_key_counts_once_though_a_byte_is_lost_or_added,
    a_start_goes_straight_to_the_levels_of_macro_0,
    after_a_cut_the_play_goes_on_where_it_was,
    a_cut_in_a_page_is_drawn_over,
    a_restart_during_a_cut_is_noticed,
    a_host_that_is_reset_in_a_picture_starts_once,
    an_adapter_that_overruns_is_paced,
    an_output_arrives_whichever_byte_is_lost,
    the_neighbour_is_left_alone,
    a_pulse_during_a_picture_is_remembered,
    a_call_is_refused_while_the_unit_is_away,
);

pub(super) type NewPlayer<'a> = &'a dyn Fn(&Project) -> Player;

pub(super) const MILLISECOND: Duration = Duration::from_millis(1);

const RELAYS: &str = "Macro: 0\n#S '0'\n#YW 0, 0\n#QC 0\n#ZL 0, 40, 'Home'\n\
                      TouchMacro: 1\n#YW 1, 1\n#S 'k'\nTouchMacro: 2\n#YW 1, 0\nMacro: 1\n#YW 2, 1\n\
                      Macro: 2\n#DL\n#RI 0, 0, 99, 99\n#ZL 9, 9, 'The second page has a long title'\n#RI 50, 50, 200, 120\n#DI\n\
                      #ZL 9, 30, 'And a second line that is as long'\n#YW 3, 1\n#ZL 9, 60, 'And a third one, after the output'\n";

pub(super) fn unstarted(project: &Project, player: &Player) -> Rig {
    let mut rig = Rig::new(project, player.clone(), 9600);
    rig.line().latency = 16 * MILLISECOND;
    rig
}

pub(super) fn started(project: &Project, player: &Player) -> Rig {
    let mut rig = unstarted(project, player);
    assert!(rig.settle());
    rig
}

fn tap(rig: &mut Rig, field: u8) {
    rig.press(field);
    rig.run(8 * TENTH);
    rig.panel().finger_up();
    assert!(rig.settle());
}

pub(super) fn cut(rig: &mut Rig, time: Duration) {
    rig.line().is_cut = true;
    rig.run(time);
    rig.line().is_cut = false;
}

#[track_caller]
pub(super) fn assert_screen_after(rig: &mut Rig, project: &Project, calls: &[u8]) {
    let mut burned = project.burned();
    calls.iter().for_each(|&number| project.call(&mut burned, number));
    burned.settle();
    assert!(rig.settle());
    assert!(rig.panel().still_screen() == burned.still_screen(), "{}", rig.panel().still_screen());
}

/// A picture as wide as the screen, with no blank or solid part.
pub(super) fn picture(top: usize, rows: usize) -> String {
    let pixels: String = (0..30 * rows).map(|index| format!("{:02X}", 0x11 * (1 + index % 13))).collect();
    format!("#UL 0, {top}, 240, {rows}, {{{pixels}}}")
}

/// With input 1 active, the unit's answer holds the code of key 1.
fn noise_in_an_answer_presses_no_key(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let mut rig = started(&project, &player(&project));
    rig.panel().set_inputs(0b1111_1110);
    for (count, glitch) in
        (0..5).flat_map(|count| [Glitch::Lost, Glitch::Stray(1), Glitch::Stray(0)].map(|glitch| (count, glitch)))
    {
        assert!(rig.settle());
        rig.line().noise_to_host.after(count, glitch);
    }
    assert!(rig.settle());
    rig.line().add_stray_for_host(1);
    assert_screen_after(&mut rig, &project, &[]);
    assert_eq!((rig.levels(), &rig.told[..]), (vec![0], &b"0"[..]));
}

fn a_key_counts_once_though_a_byte_is_lost_or_added(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let mut rig = started(&project, &player(&project));
    for (count, glitch) in (0..14).flat_map(|count| [Glitch::Lost, Glitch::Stray(1)].map(|glitch| (count, glitch))) {
        rig.told.clear();
        rig.line().noise_to_host.after(count, glitch);
        tap(&mut rig, 1);
        assert_eq!(rig.told, b"k", "{glitch:?} after {count}");
    }
}

fn a_start_goes_straight_to_the_levels_of_macro_0(player: NewPlayer) {
    let panel = Project::example("panel.kmc");
    let mut rig = started(&panel, &player(&panel));
    tap(&mut rig, 51);
    rig.start();
    assert!(rig.settle());
    assert_eq!(rig.levels(), [0, 1, 0]);

    for model in ["KIT240-7", "KIT129-6"] {
        let project = Project::of(&format!("{model}\nMacro: 0\n#ZL 0, 0, 'No outputs'\n"));
        let mut rig = unstarted(&project, &player(&project));
        rig.line().unit.receive(b"\x1bYW\x00\x42");
        assert!(rig.settle());
        assert_eq!(rig.levels(), [0x42]);
        assert!(!rig.sent().windows(3).any(|bytes| bytes == b"\x1bYM"));
    }
}

fn after_a_cut_the_play_goes_on_where_it_was(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let mut rig = started(&project, &player(&project));
    rig.call(2);
    assert!(rig.settle());
    for (index, time) in [150, 150, 150, 150, 1000, 5000].into_iter().enumerate() {
        rig.run(23 * MILLISECOND * index as u32);
        cut(&mut rig, time * MILLISECOND);
        assert_screen_after(&mut rig, &project, &[2]);
    }
    tap(&mut rig, 1);
    assert_eq!((rig.levels(), &rig.told[..]), (vec![0, 4, 5], &b"0k"[..]));
}

fn a_cut_in_a_page_is_drawn_over(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let player = player(&project);
    for delay in (10..300).step_by(45) {
        let mut rig = started(&project, &player);
        rig.call(2);
        rig.run(delay * MILLISECOND);
        cut(&mut rig, 150 * MILLISECOND);
        assert_screen_after(&mut rig, &project, &[2]);
        assert_eq!((rig.levels(), &rig.told[..]), (vec![0, 4], &b"0"[..]), "after {delay} ms");
    }
}

/// The output that was on its way must not be written to the unit that has restarted.
fn a_restart_during_a_cut_is_noticed(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let mut rig = started(&project, &player(&project));
    rig.call(2);
    rig.run(TENTH);
    cut(&mut rig, 5 * TENTH);
    rig.panel().call(MacroKind::PowerOn, 0);
    assert_screen_after(&mut rig, &project, &[]);
    assert_eq!((rig.levels(), &rig.told[..]), (vec![0, 255, 0], &b"00"[..]));
}

/// The rig's timer catches up on the ticks that it has missed.
fn a_host_that_is_reset_in_a_picture_starts_once(player: NewPlayer) {
    let project = Project::of(&format!("Macro: 0\n#S '0'\n#YW 0, 0\n#QC 0\n{}\n", picture(0, 128)));
    let mut rig = unstarted(&project, &player(&project));
    rig.run(20 * TENTH);
    rig.start();
    assert_screen_after(&mut rig, &project, &[]);
    rig.run(50 * TENTH);
    assert_eq!((rig.levels(), &rig.told[..]), (vec![0], &b"00"[..]));
}

fn an_adapter_that_overruns_is_paced(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let player = player(&project);
    for (handshake, overshoot, overruns) in [(true, 3, false), (true, 4, true), (true, 9, true), (false, 0, true)] {
        let mut rig = unstarted(&project, &player);
        (rig.line().handshake, rig.line().overshoot) = (handshake, overshoot);
        assert!(rig.settle());
        let in_the_test = rig.line().overruns;
        rig.call(2);
        assert_screen_after(&mut rig, &project, &[2]);
        assert_eq!((rig.levels(), rig.has_reported_loss), (vec![0, 4], overruns), "{overshoot}");
        assert_eq!(rig.line().overruns, in_the_test);
    }
}

/// Only the second copy of a write to high has a place where a lost byte shows at the output, and that is mended.
fn an_output_arrives_whichever_byte_is_lost(player: NewPlayer) {
    let project = Project::of("Macro: 0\n#YW 0, 0\nMacro: 1\n#YW 1, 1\nMacro: 2\n#YW 1, 0\n");
    let mut rig = started(&project, &player(&project));
    for (count, (number, levels)) in (0..64).flat_map(|count| [(1, 1), (2, 0)].map(|write| (count, write))) {
        let (start, before) = (rig.line().noise_to_unit.carried(), rig.levels().len());
        rig.line().noise_to_unit.after(count, Glitch::Lost);
        rig.call(number);
        assert!(rig.settle());
        let is_in_values =
            [3, 4].iter().any(|back| rig.sent()[start + count - back..].starts_with(b"\x1bYW\x01\x01\x1b"));
        let taken = &rig.levels()[before..];
        assert!(taken == [levels] || (is_in_values && taken == [1, 0, 1]), "{count}: {taken:?}");
    }
}

fn the_neighbour_is_left_alone(player: NewPlayer) {
    let project = Project::of(&format!("RS485ADR: 3\n{RELAYS}"));
    let mut rig = unstarted(&project, &player(&project));
    rig.line().neighbour = Some(Box::new(project.blank().with_address(4)));
    fn neighbour(rig: &mut Rig) -> &mut dyn Panel {
        rig.line().neighbour.as_mut().and_then(|unit| unit.panel()).unwrap()
    }
    assert!(rig.settle());
    // This selects it again.
    neighbour(&mut rig).call(MacroKind::PowerOn, 0);
    rig.call(1);
    assert_screen_after(&mut rig, &project, &[]);
    assert_eq!((rig.levels(), neighbour(&mut rig).status().outputs), (vec![0, 2], Some(255)));
    assert!(neighbour(&mut rig).still_screen() == project.blank().still_screen());
}

fn a_pulse_during_a_picture_is_remembered(player: NewPlayer) {
    let source = format!(
        "Macro: 0\n#QC 0\nMacro: 1\n{}\nPortMacro: 254\n#S 'a'\nPortMacro: 255\n#S 'b'\nTouchMacro: 1\n#S 'k'\n",
        picture(0, 128)
    );
    let project = Project::of(&source);
    let mut rig = started(&project, &player(&project));
    let start = rig.sent().len();
    rig.call(1);
    rig.run(3 * TENTH);
    rig.panel().set_inputs(254);
    rig.run(10 * TENTH);
    rig.panel().set_inputs(255);
    rig.run(10 * TENTH);
    rig.press(1);
    rig.run(5 * TENTH);
    rig.panel().finger_up();
    assert_screen_after(&mut rig, &project, &[1]);
    assert_eq!(rig.told, b"babk");
    // Half a second is 480 bytes.
    let polls: Vec<_> = (start..rig.sent().len()).filter(|&at| rig.sent()[at..].starts_with(b"\x1bYR")).collect();
    assert!(polls.windows(2).all(|pair| pair[1] - pair[0] < 450), "{polls:?}");
}

/// The first call is made before the host can know that the unit has gone.
fn a_call_is_refused_while_the_unit_is_away(player: NewPlayer) {
    let project = Project::of(RELAYS);
    let mut rig = started(&project, &player(&project));
    rig.line().is_cut = true;
    assert!(rig.call(2) && rig.call(1));
    rig.run(50 * TENTH);
    assert!(!rig.call(1));
    rig.line().is_cut = false;
    assert_screen_after(&mut rig, &project, &[]);
    assert!(rig.call(1) && rig.settle());
    assert_eq!(rig.levels(), [0, 2]);
}
