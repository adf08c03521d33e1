//! A playback on the virtual line, which has a baud rate and loses what overruns the unit's buffer.

use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_serial::{Flow, Link, LinkSettings, Playback, UnitError};
use kitcomp_sim::{Line, Panel, SerialUnit, SlowUnit, TENTH};

use super::random::Case;
use super::rig::Project;
use super::twins::{Move, differ};

struct Stage {
    port: SimPort,
    playback: Playback,
}

fn link(port: &mut SimPort) -> Link<'_> {
    let (model, flow) = (port.line.unit.model(), if port.line.handshake { Flow::RtsCts } else { Flow::None });
    Link::new(port, model, LinkSettings { flow, ..LinkSettings::default() })
}

impl Stage {
    fn new(project: &Project, baud: u32, handshake: bool) -> Self {
        let unit = SlowUnit::new(Box::new(project.blank()));
        let mut port = SimPort::new(Line::new(Box::new(unit), baud));
        port.line.handshake = handshake;
        Self { playback: Playback::start(&mut link(&mut port), project.plan()).unwrap(), port }
    }

    fn panel(&mut self) -> &mut dyn Panel {
        self.port.line.unit.panel().unwrap()
    }

    fn play(&mut self, time: Duration) -> Result<(), UnitError> {
        self.playback.play(&mut link(&mut self.port), time)
    }

    /// Plays until a few polls have found nothing to do.
    fn settle(&mut self) {
        let (mut calm, step) = (0, if self.port.line.host_baud < 9600 { 4 * TENTH } else { TENTH });
        while calm < 3 {
            self.play(step).unwrap();
            calm = if self.playback.player().is_idle() { calm + 1 } else { 0 };
        }
    }
}

fn follow(project: &Project, moves: &[Move], baud: u32, handshake: bool) -> Result<(), String> {
    let (mut stage, mut burned) = (Stage::new(project, baud, handshake), project.burned());
    for &step in [Move::Ticks(0)].iter().chain(moves.iter().filter(|step| !matches!(step, Move::Ticks(_)))) {
        for unit in [&mut burned, stage.panel()] {
            match step {
                Move::Down(field) => {
                    project.model().touch_field(field).into_iter().for_each(|at| unit.finger_down(at.left, at.top))
                }
                Move::Up => unit.finger_up(),
                Move::Inputs(levels) => unit.set_inputs(levels),
                Move::Call(_) | Move::Ticks(_) => {}
            }
        }
        if let Move::Call(number) = step {
            project.call(&mut burned, number);
            stage.playback.player().call(number);
        }
        burned.settle();
        stage.settle();
        differ(&format!("the bytes sent after {step:?}"), burned.take_output(), stage.playback.player().take_output())?;
        differ(&format!("the outputs after {step:?}"), burned.status().outputs, stage.panel().status().outputs)?;
        differ(&format!("the screen after {step:?}"), burned.still_screen(), stage.panel().still_screen())?;
    }
    differ("overruns", 0, stage.port.line.overruns)
}

#[test]
fn the_panel_works_at_any_pace_with_either_kind_of_flow_control() {
    let mut moves: Vec<_> = [51, 55, 58, 59].into_iter().flat_map(|field| [Move::Down(field), Move::Up]).collect();
    moves.extend([Move::Inputs(254), Move::Inputs(255)]);
    for (baud, handshake) in [1200, 9600, 115_200].into_iter().flat_map(|baud| [(baud, true), (baud, false)]) {
        follow(&Project::example("panel.kmc"), &moves, baud, handshake)
            .unwrap_or_else(|why| panic!("{baud} {handshake}: {why}"));
    }
}

#[test]
fn random_programs_never_overrun_the_buffer() {
    for seed in 100..100 + std::env::var("HOST_CASES").map_or(11, |count| count.parse().unwrap()) {
        let case = Case::new(seed, false);
        follow(&case.project, &case.moves[..8], 115_200, seed % 3 == 0)
            .unwrap_or_else(|why| panic!("seed {seed}: {why}\n{}", case.source));
    }
}

/// Some of these run off the screen, and the centred one starts to the left of it.
#[test]
fn a_long_text_on_a_paced_line_is_cut_into_texts_that_show_the_same() {
    let places = [("ZL", 7, 9), ("ZZ", 120, 3), ("ZR", 238, 110), ("ZO", 200, 2), ("ZM", 20, 64), ("ZU", 99, 127)];
    for (letters, x, y) in places.into_iter().chain([("ZL", 200, 0), ("ZZ", 10, 10)]) {
        for font in ["1, 1, 1", "2, 1, 2", "1, 2, 1"] {
            let text = "'AN ODD LENGTH||AND AN EVEN ONE!'";
            let source = format!("Macro: 0\n#RS 0, 0, 99, 70\n#L 3, 1\n#F {font}\n#{letters} {x}, {y}, {text}\n");
            follow(&Project::of(&source), &[], 115_200, false).unwrap_or_else(|why| panic!("{why}\n{source}"));
        }
    }
}

#[test]
fn a_cycle_keeps_its_pace_while_bytes_take_time() {
    let source = "Macro: 0\n#MJ 1, 3, 5\nMacro: 1\n#S '1'\nMacro: 2\n#ZL 0, 0, 'Some thirty bytes to send'\n#S '2'\nMacro: 3\n#S '3'\n";
    let mut stage = Stage::new(&Project::of(source), 9600, true);
    stage.play(TENTH * 104).unwrap();
    assert_eq!(stage.playback.player().take_output(), b"123212321232123212321");
}

#[test]
fn a_wait_starts_when_the_screen_is_complete() {
    let source = format!("Macro: 0\n#UL 0, 0, 80, 96, {}\n#S 'a'\n#X 10\n#S 'b'\n", ["255"; 960].join(","));
    let mut stage = Stage::new(&Project::of(&source), 9600, true);
    let mut times = Vec::new();
    while times.len() < 2 {
        stage.play(TENTH / 10).unwrap();
        times.extend(stage.playback.player().take_output().iter().map(|_| stage.port.line.elapsed()));
    }
    assert!((TENTH * 99 / 10..TENTH * 11).contains(&(times[1] - times[0])), "{times:?}");
}

#[test]
fn each_family_is_missed_when_it_goes_and_taken_up_when_it_comes_back() {
    for (name, handshake) in
        ["panel.kmc", "demo.kmc", "scale.kmc"].into_iter().flat_map(|name| [(name, true), (name, false)])
    {
        let project = Project::example(name);
        let mut stage = Stage::new(&project, 115_200, handshake);
        // In the middle of the first screen, and perhaps of a command.
        stage.play(TENTH / 4).unwrap();
        stage.port.line.unit_baud = 300;
        assert!(matches!(stage.play(TENTH * 300), Err(UnitError::Lost(_))), "{name}");
        stage.port.line.unit_baud = 115_200;
        stage.playback = Playback::start(&mut link(&mut stage.port), project.plan()).unwrap();
        stage.settle();
        assert_eq!(stage.panel().still_screen(), project.burned().still_screen(), "{name}");
    }
}

#[test]
fn a_unit_without_keys_is_missed_at_once_when_its_cts_drops() {
    let mut stage = Stage::new(&Project::example("demo.kmc"), 115_200, true);
    stage.settle();
    stage.port.line.cts_margin = usize::MAX;
    assert!(matches!(stage.play(TENTH * 3), Err(UnitError::Lost(why)) if why.contains("CTS")));
}

#[test]
fn a_playback_that_ends_leaves_no_command_open() {
    let project =
        Project::of(&format!("Macro: 0\n{}", "#ZL 0, 0, 'A text that is twice as long as the buffer is'\n".repeat(9)));
    for hundredths in 1..30 {
        let mut stage = Stage::new(&project, 115_200, false);
        stage.play(TENTH * hundredths / 10).unwrap();
        stage.playback.end(&mut link(&mut stage.port)).unwrap();
        stage.port.line.send(b"\x1bS\x01!");
        assert_eq!(stage.port.line.receive(TENTH), Some(b'!'), "{hundredths}");
    }
}

#[test]
fn an_ic6963_program_may_choose_among_units() {
    let source = "GE240-6\nMacro: 0\n#KD 255\n#DS\n#KS 0\n#S 0, 0, 9, 9\n#X 8\nMacro: 1\n#KD 0\n#DL\n";
    for handshake in [true, false] {
        follow(&Project::of(source), &[Move::Call(1), Move::Call(0)], 9600, handshake).unwrap();
    }
}
