//! How soon after a key its new screen is complete under `kitcomp run`, on the virtual line.
//!
//! Each time is given as a ratio to the time that the screen's bytes need. The key is pressed at each
//! hundredth of the time between two polls, since a poll that is on its way holds the screen up.

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_compiler::{MemoryFiles, Options, compile};
use kitcomp_eeprom::Image;
use kitcomp_host::{Plan, Script};
use kitcomp_serial::{Flow, Link, LinkSettings, Playback};
use kitcomp_sim::{Eeprom, Line, Panel, Unit};

/// The key is confirmed, each batch has its mark, and the panel's screen writes the outputs once.
const GOAL: f64 = 1.25;
const POLL_PERIOD: Duration = Duration::from_millis(100);
const PRESSES: u32 = 100;

/// The panel, with a key that draws its whole screen anew, and then switches the backlight to say so.
const SOURCE: &str = "INCLUDE <panel.kmc>\nTouchMacro: 100\n#MN 100\nMacro: 100\n#DL\n#MN 0\n#YL 1\n\
                      Macro: 101\n#TH 1, 1, 100, 0, ''\n#YL 0\n";

fn main() -> ExitCode {
    let files = MemoryFiles::default()
        .with("a.kmc", SOURCE)
        .with("panel.kmc", include_bytes!("../../../examples/panel.kmc").to_vec())
        .with("panel.kmi", include_bytes!("../../../examples/panel.kmi").to_vec())
        .with("flame.bmp", include_bytes!("../../../examples/flame.bmp").to_vec());
    let image = compile(Path::new("a.kmc"), &files, &Options::default()).image.expect("the panel compiles");
    let bytes = Script::new(&image.program, 100).expect("the screen can be sent").bytes().len();
    println!("a key's new screen of {bytes} bytes, against the time that they need:");
    let mut is_met = true;
    for (baud, flow) in [(9600, Flow::RtsCts), (115_200, Flow::RtsCts), (9600, Flow::None)] {
        let needed = 10.0 * bytes as f64 / f64::from(baud);
        let ratios: Vec<f64> = latencies(&image, baud, flow).iter().map(|time| time.as_secs_f64() / needed).collect();
        let (mean, worst) = (ratios.iter().sum::<f64>() / ratios.len() as f64, ratios.into_iter().fold(0.0, f64::max));
        let goal = if flow == Flow::RtsCts { format!("goal {GOAL:.2}") } else { "three wires, no goal".to_owned() };
        println!("  {baud:>6} baud: mean {mean:.3}, worst {worst:.3} ({goal})");
        is_met &= flow == Flow::None || worst <= GOAL;
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn latencies(image: &Image, baud: u32, flow: Flow) -> Vec<Duration> {
    let model = image.program.model;
    let mut port = SimPort::new(Line::new(Box::new(Unit::new(model, Eeprom::blank(model))), baud));
    port.line.handshake = flow == Flow::RtsCts;
    let settings = LinkSettings { flow, ..LinkSettings::default() };
    let plan = Plan::new(&image.program).expect("the panel can be played");
    let mut playback = Playback::start(&mut Link::new(&mut port, model, settings), plan).expect("the unit answers");
    let play = |playback: &mut Playback, port: &mut SimPort, time| {
        playback.play(&mut Link::new(port, model, settings), time).expect("the unit stays");
    };
    let measure = |press| {
        playback.player().call(101);
        while !playback.player().is_idle() {
            play(&mut playback, &mut port, POLL_PERIOD);
        }
        // From the start of a poll.
        play(&mut playback, &mut port, 2 * POLL_PERIOD);
        while port.line.unsent() == 0 {
            play(&mut playback, &mut port, Duration::from_micros(1));
        }
        play(&mut playback, &mut port, POLL_PERIOD * press / PRESSES);
        let pressed = port.line.elapsed();
        panel(&mut port).finger_down(0, 0);
        while panel(&mut port).status().backlight == Some(false) {
            play(&mut playback, &mut port, Duration::from_micros(1));
        }
        panel(&mut port).finger_up();
        port.line.elapsed() - pressed
    };
    (0..PRESSES).map(measure).collect()
}

fn panel(port: &mut SimPort) -> &mut dyn Panel {
    port.line.unit.panel().expect("a KIT has a face")
}
