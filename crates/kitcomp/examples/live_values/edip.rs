//! The incubator on a burned eDIP: under `run`, with packets and without, and under the compiled driver.

#[path = "../../../../tests/tools/edip/application.rs"]
mod application;

use std::path::Path;
use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_compiler::{Live, MemoryFiles, Options, compile_mapped};
use kitcomp_device::Model;
use kitcomp_eeprom::template::Argument;
use kitcomp_eeprom::{Image, Names};
use kitcomp_host::{Event, Order};
use kitcomp_serial::{Flow, Link, LinkSettings, Remote};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Line};

use self::application::{Application, Bus, Program};
use crate::{Host, Subject, TENTH};

/// A packet's start, length and checksum, and its acknowledgement.
const PACKET_FRAME: usize = 4;
/// A request of four bytes, its acknowledgement, and an answer of five.
const PACKET_POLL: usize = 10;
/// A bare unit is not polled, but asked for receipts: eight bytes there, and four back.
const BARE_POLL: usize = 12;
const HEATER_SWITCH: (i32, i32) = (205, 50);

#[derive(Clone)]
struct Incubator {
    image: Image,
    names: Names,
    live: Live,
}

pub(crate) fn subjects() -> Vec<Subject> {
    let mut incubator = Incubator::compile();
    let value_len = incubator.reading("21.5", 0).len();
    let subject =
        |name, start, frame_len, poll_len| Subject { name, start, value_len, frame_len, poll_len, key: HEATER_SWITCH };
    let run = |bare| {
        let incubator = incubator.clone();
        move |baud| Run::start(incubator.clone(), baud, bare)
    };
    let (in_packets, bare) = (run(false), run(true));
    let Incubator { image, names, live } = &incubator;
    let header =
        kitcomp_host::edip::driver(image, names, live.templates(), None, &"lcd".parse().expect("it is a name"));
    let program = Program::build(&header, &[]);
    let driver = move |baud| Driver::start(&program, incubator.line(baud, false));
    vec![
        subject("`run` on an eDIP, in packets", Box::new(in_packets), PACKET_FRAME, PACKET_POLL),
        subject("`run` on an eDIP, bare", Box::new(bare), 0, BARE_POLL),
        subject("the eDIP's driver on a UART, with ten polls a second", Box::new(driver), PACKET_FRAME, PACKET_POLL),
    ]
}

impl Incubator {
    fn compile() -> Self {
        let files = MemoryFiles::default()
            .with("incubator.kmc", include_bytes!("../../../../examples/incubator.kmc").to_vec())
            .with("incubator.kmi", include_bytes!("../../../../examples/incubator.kmi").to_vec())
            .with("power-off.bmp", include_bytes!("../../../../examples/power-off.bmp").to_vec())
            .with("power-on.bmp", include_bytes!("../../../../examples/power-on.bmp").to_vec());
        let (compilation, map) = compile_mapped(Path::new("incubator.kmc"), &files, &Options::default());
        let (image, live) = compilation.image.zip(map.live()).expect("the incubator compiles");
        Self { image, names: map.names().clone(), live }
    }

    fn reading(&mut self, text: &str, level: u8) -> Vec<u8> {
        let values = [Argument::Text(text.to_owned()), Argument::Number(level.into())];
        self.live.use_template("READING", &values).expect("the template takes these values").bytes
    }

    fn line(&self, baud: u32, bare: bool) -> Line {
        let eeprom = Eeprom::holding(Model::EDIP240, self.image.to_bin());
        Line::new(Box::new(EdipUnit::new(eeprom, EdipSetup { bare, ..EdipSetup::default() })), baud)
    }
}

struct Run {
    incubator: Incubator,
    port: SimPort,
    remote: Remote,
}

fn link(port: &mut SimPort) -> Link<'_> {
    Link::new(port, Model::EDIP240, LinkSettings { flow: Flow::None, ..LinkSettings::default() })
}

impl Run {
    fn start(incubator: Incubator, baud: u32, bare: bool) -> Box<dyn Host> {
        let mut port = SimPort::new(incubator.line(baud, bare));
        let remote = Remote::start(&mut link(&mut port), &incubator.image).expect("the unit answers");
        Box::new(Self { incubator, port, remote })
    }

    fn play(&mut self, time: Duration) {
        self.remote.play(&mut link(&mut self.port), time).expect("the unit stays");
    }
}

impl Host for Run {
    fn line(&mut self) -> &mut Line {
        &mut self.port.line
    }

    fn show(&mut self, text: &str, level: u8) {
        while !self.remote.has_room() {
            self.play(TENTH);
        }
        self.remote.order(Order::Commands(self.incubator.reading(text, level))).expect("these are whole commands");
    }

    fn finish(&mut self) {
        while !self.remote.is_done() || self.port.line.unsent() > 0 {
            self.play(Duration::from_micros(1));
        }
    }

    fn serve_until(&mut self, time: Duration) {
        while self.port.line.elapsed() < time {
            self.play(time - self.port.line.elapsed());
        }
    }

    fn keys_seen(&mut self) -> usize {
        self.remote.take_events().iter().filter(|event| matches!(event, Event::Key(_))).count()
    }
}

impl Bus for Line {
    fn write(&mut self, bytes: &[u8]) {
        self.send(bytes);
    }

    fn read(&mut self, count: usize) -> Vec<u8> {
        std::iter::from_fn(|| self.receive(TENTH)).take(count).collect()
    }
}

struct Driver {
    application: Application<Line>,
    next_poll: Duration,
    keys: usize,
}

impl Driver {
    fn start(program: &Program, line: Line) -> Box<dyn Host> {
        let mut application = program.start(line);
        assert_eq!(application.call('s', 0, ""), 0);
        Box::new(Self { application, next_poll: Duration::ZERO, keys: 0 })
    }

    fn poll_if_due(&mut self) {
        if self.line().elapsed() >= self.next_poll {
            while let Some(event) = self.application.poll().expect("the unit stays") {
                self.keys += usize::from(matches!(event, Event::Key(_)));
            }
            self.next_poll = self.line().elapsed() + TENTH;
        }
    }
}

impl Host for Driver {
    fn line(&mut self) -> &mut Line {
        &mut self.application.bus
    }

    fn show(&mut self, text: &str, level: u8) {
        self.poll_if_due();
        assert_eq!(self.application.call('r', level, text), 0);
    }

    fn finish(&mut self) {}

    fn serve_until(&mut self, time: Duration) {
        while self.line().elapsed() < time {
            self.poll_if_due();
            let rest = time.min(self.next_poll).saturating_sub(self.line().elapsed());
            self.line().receive(rest);
        }
    }

    fn keys_seen(&mut self) -> usize {
        self.keys
    }
}
