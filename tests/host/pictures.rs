//! Pictures go as areas and tiles: the same pixels, in few bytes and short pieces.

use kitcomp_bitmap::{Bitmap, Builtin};
use kitcomp_compiler::MemoryFiles;
use kitcomp_device::{BAUD_RATES, MacroKind, Model, Op};
use kitcomp_eeprom::Slot;
use kitcomp_host::{Plan, Script};
use kitcomp_sim::{Panel, SerialUnit, TENTH};

use super::faults::{NewPlayer, assert_screen_after, under_both_players, unstarted};
use super::rig::{Player, Program, Project, Rig};
use crate::support::Sandbox;

/// One of each packing, and the family without ESC.
const MODELS: [&str; 4] = ["KIT240-7", "KIT160-6", "KIT129-6", "IC6963"];

fn showing(picture: &Bitmap, source: &str) -> Project {
    Project::with_files(source, MemoryFiles::default().with("p.bmp", picture.to_bmp()))
}

fn noise(width: usize, height: usize, one_in: u32) -> Bitmap {
    let mut rng = fastrand::Rng::with_seed(18);
    Bitmap::from_fn(width, height, |_, _| rng.u32(..one_in) == 0)
}

/// Screens such as machines show, each mostly of one colour.
fn sparse_screens(width: usize, height: usize) -> Vec<(&'static str, Bitmap)> {
    let drawn = |is_dark: &dyn Fn(usize, usize) -> bool| Bitmap::from_fn(width, height, is_dark);
    let mut page = drawn(&|x, y| x == 0 || y == 0 || x == width - 1 || y == height - 1 || y == 13);
    for (words, left, top) in [("BOILER 2", 9, 3), ("72.5 C", 41, 27), ("OK", width - 30, height - 14)] {
        for (index, code) in words.bytes().enumerate() {
            page.stamp(Builtin::Standard6x8.font().glyph(code).unwrap(), left + 6 * index, top);
        }
    }
    let radius = |x: usize, y: usize| (x.abs_diff(width / 2).pow(2) + y.abs_diff(height / 2).pow(2)).isqrt();
    vec![
        ("blank", drawn(&|_, _| false)),
        ("solid", drawn(&|_, _| true)),
        ("half", drawn(&|x, _| x < width / 2)),
        ("table", drawn(&|x, y| x % 24 == 5 || y % 21 == 3)),
        ("diagonal", drawn(&|x, y| x * height / width == y)),
        ("dial", drawn(&|x, y| radius(x, y) == height / 2 - 2)),
        ("disc", drawn(&|x, y| radius(x, y) < height / 3)),
        ("dots", noise(width, height, 300)),
        ("inverted page", page.inverted()),
        ("page", page),
    ]
}

#[test]
fn a_mostly_empty_screen_takes_under_four_tenths_of_its_bytes_and_noise_little_more_than_all() {
    for name in MODELS {
        let model = Model::find(name).unwrap();
        let (width, height) = (model.width.into(), model.height.into());
        let sparse = sparse_screens(width, height).into_iter().map(|(what, picture)| (what, picture, 0.4));
        for (what, picture, most) in sparse.chain([("noise", noise(width, height, 2), 1.08)]) {
            let letters = model.command_for(Op::Picture).unwrap().letters;
            let project = showing(&picture, &format!("{name}\nMacro: 0\n#{letters} 0, 0, <p.bmp>\n"));
            let (bytes, mut blank) = (Script::new(&project.image.program, 0).unwrap().bytes(), project.blank());
            let share = bytes.len() as f64 / (width * height / 8) as f64;
            assert!(share < most, "{what} on the {name}: {share}");
            blank.receive(&bytes);
            assert_eq!(blank.still_screen(), picture, "{what} on the {name}");
        }
    }
}

#[test]
fn a_picture_replaces_its_place_in_every_graphics_mode_and_past_the_edges() {
    let pictures = sparse_screens(101, 75).into_iter().chain([("noise", noise(101, 75, 2))]);
    for ((what, picture), mode) in pictures.flat_map(|picture| (1..=5).map(move |mode| (picture.clone(), mode))) {
        let (left, top) = [(0, 0), (13, 7), (139, 53), (201, 99), (250, 20)][(mode + what.len()) % 5];
        let background = Bitmap::from_fn(240, 128, |x, y| (x + y) % 2 == 0);
        let source = format!("Picture: 1 <p.bmp>\nMacro: 0\n#V {mode}\n#UE {left}, {top}, 1\n");
        let project = showing(&picture, &source);
        let mut blank = project.blank();
        blank.receive(&[b"\x1bUL\0\0", &project.model().packing.value.encode(&background).unwrap()[..]].concat());
        blank.receive(&Script::new(&project.image.program, 0).unwrap().bytes());
        let covers = |x, y| (left..left + 101).contains(&x) && (top..top + 75).contains(&y);
        let pixel = |x, y| if covers(x, y) { picture.get(x - left, y - top) } else { background.get(x, y) };
        assert_eq!(blank.still_screen(), Bitmap::from_fn(240, 128, pixel), "{what} in mode {mode}");
    }
}

under_both_players!(the_shares_hold_on_a_line_with_its_polls);

fn the_shares_hold_on_a_line_with_its_polls(player: NewPlayer) {
    let (_, page) = sparse_screens(240, 128).pop().unwrap();
    let pictures = [(page, 0.4), (noise(240, 128, 2), 1.15)];
    // An adapter that sends 8 bytes too many fails the test of the handshake, so its line is paced.
    for ((picture, most), overshoot) in pictures.iter().flat_map(|case| [(case.clone(), 3), (case.clone(), 8)]) {
        let project = showing(&picture, "Macro: 0\n#QC 0\nMacro: 1\n#UL 0, 0, <p.bmp>\n");
        let mut rig = unstarted(&project, &player(&project));
        rig.line().overshoot = overshoot;
        assert!(rig.settle());
        let (before, deadline) = (rig.sent().len(), rig.now() + 100 * TENTH);
        rig.call(1);
        while rig.panel().still_screen() != picture {
            assert!(rig.now() < deadline);
            rig.run(TENTH);
        }
        let share = (rig.sent().len() - before) as f64 / 3840.0;
        assert!(share < most, "{share} with {overshoot} bytes too many");
    }
}

/// At this rate, bytes come twice as fast as the unit reads them.
#[test]
fn a_unit_that_loses_whole_pieces_gets_smaller_ones() {
    let picture = noise(240, 32, 2);
    let project = showing(&picture, "Macro: 0\n#QC 0\nMacro: 1\n#UL 0, 0, <p.bmp>\n");
    let mut rig = Rig::new(&project, Player::Run, 500_000);
    rig.line().handshake = false;
    let mut overruns = vec![];
    for calls in [&[][..], &[1], &[1, 1]] {
        calls.last().into_iter().for_each(|&number| assert!(rig.call(number)));
        assert_screen_after(&mut rig, &project, calls);
        overruns.push(rig.line().overruns);
    }
    assert!(overruns[0] < overruns[1] && overruns[1] == overruns[2], "{overruns:?}");
}

#[test]
fn no_tile_holds_the_bytes_of_a_command_that_switches() {
    let (model, spelled) = (Model::DEFAULT, b"\x1bYW\x01\x1bKD\x1bMN\x02".repeat(30));
    // The place and width of the second are 1B 59 57 too.
    for (x, y, width, rows) in [(0, 0, 240, 11), (0x1B, 0x59, 0x57, 30)] {
        let picture = model.packing.value.unpack(width, rows, &spelled).unwrap();
        let project = showing(&picture, &format!("Macro: 0\n#UL {x}, {y}, <p.bmp>\n"));
        for limit in [18, usize::MAX] {
            let pieces = Script::new(&project.image.program, 0).unwrap().pieces(limit);
            let bytes: Vec<u8> = pieces.into_iter().flat_map(|piece| piece.bytes).collect();
            assert!(!bytes.windows(3).any(|bytes| matches!(bytes, b"\x1bYW" | b"\x1bKD" | b"\x1bMN")));
            let mut blank = project.blank();
            blank.receive(&bytes);
            assert_eq!(blank.still_screen(), project.burned().still_screen());
        }
    }
}

#[test]
fn a_piece_and_a_poll_take_under_half_a_second_at_every_baud_rate() {
    let project = showing(&noise(240, 128, 2), "Macro: 0\n#UL 0, 0, <p.bmp>\n");
    for baud in BAUD_RATES {
        let longest = Plan::at_baud(&project.image.program, baud).unwrap().longest_piece();
        assert!((longest + 24) * 10 < baud as usize / 2, "{longest} bytes at {baud} baud");
    }
    let pieces = Script::new(&project.image.program, 0).unwrap().pieces(usize::MAX);
    assert!(pieces.iter().all(|piece| piece.bytes.len() <= project.plan().longest_piece()));
}

/// The warnings about a source that has a full screen of noise as picture 1, and ten rows of it as picture 2.
fn warnings(macros: &str, baud: u32) -> Vec<(Slot, String)> {
    let files =
        MemoryFiles::default().with("1.bmp", noise(240, 128, 2).to_bmp()).with("2.bmp", noise(240, 10, 2).to_bmp());
    let project = Project::with_files(&format!("Picture: 1 <1.bmp>\nPicture: 2 <2.bmp>\n{macros}"), files);
    let plan = Plan::at_baud(&project.image.program, baud).unwrap();
    plan.delays().iter().map(|problem| (problem.slot, problem.message.clone())).collect()
}

#[test]
fn drawing_that_keeps_an_output_waiting_is_a_warning_with_the_time() {
    let (normal, touch) = (|n| Slot::Macro(MacroKind::Normal, n), |n| Slot::Macro(MacroKind::Touch, n));
    // 32 tiles of 7 bytes and 3840 bytes of pixels take 4.23 s, and times are rounded up.
    let jog = "TouchMacro: 1\n#YW 1, 1\n#MN 5\nMacro: 5\n#UE 0, 0, 1\nTouchMacro: 0\n#MN 6\nMacro: 6\n#YW 1, 0\n";
    let late = "at 9600 baud, drawing touch macro 1 keeps the output of the release macro waiting for 4.3 s";
    assert_eq!(warnings(jog, 9600), [(touch(1), late.to_owned())]);
    assert!(warnings(jog, 57600)[0].1.ends_with("for 0.8 s"));
    assert_eq!(warnings(jog, 115_200), []);

    let slots = |macros: &str| warnings(macros, 9600).into_iter().map(|(slot, _)| slot).collect::<Vec<_>>();
    // An input may change at any time, but no key is let go before the first screen.
    assert_eq!(slots("Macro: 0\n#UE 0, 0, 1\nPortMacro: 254\n#YW 1, 0\n"), [normal(0)]);
    assert_eq!(slots("Macro: 0\n#UE 0, 0, 1\nTouchMacro: 0\n#YW 1, 0\n"), []);
    assert_eq!(slots("Macro: 9\n#UE 0, 0, 1\nTouchMacro: 0\n#YW 1, 0\n"), [normal(9)]);
    assert_eq!(slots("TouchMacro: 1\n#DL\nTouchMacro: 0\n#UE 0, 0, 1\n#YW 1, 0\n"), [touch(0)]);
    assert_eq!(slots("TouchMacro: 0\n#YW 1, 0\n#UE 0, 0, 1\n"), []);
    assert_eq!(slots("TouchMacro: 1\n#UE 0, 0, 1\n#YW 1, 0\nTouchMacro: 0\n#DL\n"), []);
    // Each takes 0.33 s.
    assert_eq!(slots("TouchMacro: 1\n#UE 0, 0, 2\nTouchMacro: 0\n#YW 1, 0\n"), []);
    assert_eq!(slots("TouchMacro: 1\n#UE 0, 0, 2\nTouchMacro: 0\n#UE 0, 0, 2\n#YW 1, 0\n"), [touch(1)]);
    let menu = "TouchMacro: 1\n#NH 0, 0, 1, 'A|B'\nTouchMacro: 2\n#NM 5\nMacro: 5\n#DL\nMacro: 6\n#UE 0, 0, 1\n";
    assert_eq!(slots(&format!("{menu}TouchMacro: 0\n#YW 1, 0\n")), [touch(2)]);
}

#[test]
fn a_driver_is_made_for_the_baud_rate_of_its_source() {
    let sandbox = Sandbox::new();
    sandbox.write("p.bmp", noise(240, 128, 2).to_bmp());
    let macros = "TouchMacro: 1\n#YW 1, 1\n#UL 0, 0, <p.bmp>\nTouchMacro: 0\n#YW 1, 0\n";
    sandbox.write("a.kmc", format!("COM7: 19200\n{macros}"));
    sandbox.run("kitcomp build a.kmc --emit driver").exits(0).says("W028").says("a.kmc:4:").says("for 2.2 s");
}
