//! What `run` does on the line, on a virtual clock.

use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_device::Model;
use kitcomp_host::{Event, Order};
use kitcomp_serial::{Flow, Link, LinkSettings, Notice, Remote, UnitError};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Faults, Line, SerialUnit};

use super::mock::{Mock, Traits};
use super::{Project, SOURCE, moody, random_message};

const SLICE: Duration = Duration::from_millis(20);
const SECOND: Duration = Duration::from_secs(1);

struct Bench {
    port: SimPort,
    settings: LinkSettings,
    remote: Remote,
}

impl Bench {
    fn new(project: &Project, unit: impl SerialUnit + 'static, address: Option<u8>) -> Self {
        let mut port = SimPort::new(Line::new(Box::new(unit), 19200));
        let settings = LinkSettings { flow: Flow::None, scan_baud: false, address };
        let remote = Remote::start(&mut Link::new(&mut port, Model::EDIP240, settings), &project.image).unwrap();
        Self { port, settings, remote }
    }

    fn with_mock(traits: Traits, seed: u64) -> (Self, Mock) {
        let (project, address) = (Project::of(SOURCE), traits.address);
        let mock = Mock::new(traits, &project.image.used, seed);
        (Self::new(&project, mock.clone(), address), mock)
    }

    fn play(&mut self, time: Duration) -> Result<(), UnitError> {
        let end = self.port.line.elapsed() + time;
        while self.port.line.elapsed() < end {
            self.remote.play(&mut Link::new(&mut self.port, Model::EDIP240, self.settings), SLICE)?;
        }
        Ok(())
    }

    fn order(&mut self, order: Order) {
        while !self.remote.has_room() {
            self.play(SLICE).unwrap();
        }
        self.remote.order(order).unwrap();
    }

    fn finish(&mut self) {
        while !self.remote.is_done() {
            self.play(SLICE).unwrap();
        }
        self.play(10 * SECOND).unwrap();
    }

    /// The events, with each sent byte as one.
    fn events(&mut self) -> Vec<Event> {
        let single = |event| match event {
            Event::Sent(bytes) => bytes.into_iter().map(|byte| Event::Sent(vec![byte])).collect(),
            other => vec![other],
        };
        self.remote.take_events().into_iter().flat_map(single).collect()
    }
}

fn reading(text: &str, level: u8) -> Order {
    Order::Commands([b"\x1bRL\x00\x20\xef\x60\x1bZR\xef\x20", text.as_bytes(), b"\0\x1bBA\x01", &[level]].concat())
}

#[test]
fn on_a_bad_line_each_macro_runs_once_and_each_event_comes_once() {
    for seed in 0..12 {
        let (mut bench, mock) = Bench::with_mock(Traits::default(), seed);
        mock.state().traits = moody();
        bench.port.line.faults = Faults::seeded(seed, 20, 6000);
        let (mut dice, mut expected) = (fastrand::Rng::with_seed(seed), Vec::new());
        for number in 0..60 {
            bench.order(Order::Macro(number % 2 + 1));
            bench.order(reading("21.5", number));
            for (bytes, events) in (0..dice.u8(..4)).map(|_| random_message(&mut dice)) {
                mock.state().tell(&bytes);
                expected.extend(events);
            }
        }
        bench.finish();
        assert_eq!(mock.ran("MN"), (0..60).map(|number| vec![number % 2 + 1]).collect::<Vec<_>>(), "seed {seed}");
        assert_eq!(mock.ran("BA").last(), Some(&vec![1, 59]), "seed {seed}");
        assert_eq!(bench.events(), expected, "seed {seed}");
        assert_eq!(mock.state().printed, b"", "seed {seed}");
    }
}

#[test]
fn a_text_of_several_packets_is_shown_whole_whichever_byte_is_lost() {
    let (project, text) = (Project::of(SOURCE), ["0123456789abcdefghijklmno"; 6].join("|"));
    let screen = |faults| {
        let unit = EdipUnit::new(Eeprom::holding(Model::EDIP240, project.image.to_bin()), EdipSetup::default());
        let mut bench = Bench::new(&project, unit, None);
        bench.port.line.faults = faults;
        bench.order(reading(&text, 50));
        bench.play(2 * SECOND).unwrap();
        bench.port.line.unit.panel().unwrap().still_screen()
    };
    let expected = screen(Faults::default());
    assert!(expected.pixels().iter().filter(|&&pixel| pixel).count() > 3000);
    for offset in (0..200).step_by(3) {
        assert!(screen(Faults::at(offset, kitcomp_sim::Fault::Drop)) == expected, "byte {offset}");
    }
}

#[test]
fn a_bare_unit_is_never_overrun_however_slow_its_macros_are() {
    let macro_time = Duration::from_millis(60);
    let (mut bench, mock) = Bench::with_mock(Traits { is_bare: true, macro_time, ..Traits::default() }, 0);
    for number in 0..100 {
        bench.order(Order::Macro(1));
        bench.order(reading("21.5", number));
        mock.state().tell(&[27, b'A', 1, number]);
    }
    bench.order(reading(&"long".repeat(50), 100));
    bench.finish();
    assert_eq!(mock.ran("BA"), (0..=100).map(|level| vec![1, level]).collect::<Vec<_>>());
    assert_eq!(bench.events(), (0..100).map(Event::Key).collect::<Vec<_>>());
    assert_eq!((mock.ran("MN").len(), mock.state().overruns), (100, 0));
}

#[test]
fn a_unit_that_waits_in_a_macro_slows_the_writer_down_and_is_not_lost() {
    for is_bare in [false, true] {
        let (mut bench, mock) = Bench::with_mock(Traits { is_bare, ..Traits::default() }, 0);
        bench.order(Order::Commands(b"\x1bX\x64".to_vec()));
        (0..40).for_each(|level| bench.order(reading("1", level)));
        assert!(bench.port.line.elapsed() > 10 * SECOND);
        bench.finish();
        assert_eq!(mock.ran("BA").len(), 40);
    }
}

#[test]
fn a_unit_that_is_unplugged_or_restarts_is_lost() {
    for is_bare in [false, true] {
        let (mut bench, mock) = Bench::with_mock(Traits { is_bare, ..Traits::default() }, 0);
        bench.play(10 * SECOND).unwrap();
        mock.state().traits.is_unplugged = true;
        assert!(matches!(bench.play(6 * SECOND), Err(UnitError::Lost(_))));
    }
    for address in [None, Some(3)] {
        let (mut bench, mock) = Bench::with_mock(Traits { address, ..Traits::default() }, 0);
        mock.state().restart();
        assert_eq!(bench.play(3 * SECOND), Err(UnitError::Lost("the unit has restarted".to_owned())));
    }
}

#[test]
fn the_image_is_checked_and_what_was_sent_before_is_kept() {
    let project = Project::of(SOURCE);
    let other = Project::of(&SOURCE.replace("CGo", "CNo"));
    let cases = [
        (&project, false, None),
        (&other, false, Some(Notice::OtherImage)),
        (&project, true, Some(Notice::UnknownImage)),
    ];
    for (held, is_old, notice) in cases {
        let mock = Mock::new(Traits { is_old, ..Traits::default() }, &held.image.used, 0);
        mock.state().tell(b"\x1bA\x01\x05");
        let mut bench = Bench::new(&project, mock, None);
        assert_eq!((bench.remote.take_notices(), bench.events()), (Vec::from_iter(notice), vec![Event::Key(5)]));
    }
}

#[test]
fn the_timed_macros_that_a_call_starts_go_on() {
    let project = Project::of("eDIP240-7\nMacro: 1\n#MA 2, 2, 1\nMacro: 2\n#SB 'x'\n");
    for bare in [false, true] {
        let eeprom = Eeprom::holding(Model::EDIP240, project.image.to_bin());
        let mut bench = Bench::new(&project, EdipUnit::new(eeprom, EdipSetup { bare, ..EdipSetup::default() }), None);
        bench.order(Order::Macro(1));
        bench.play(5 * SECOND).unwrap();
        assert!(bench.events().len() > 45);
    }
}

#[test]
fn half_a_command_is_refused() {
    let (mut bench, _) = Bench::with_mock(Traits::default(), 0);
    assert!(bench.remote.order(Order::Commands(b"\x1bZL\x00\x00no end".to_vec())).is_err());
}
