//! The compiled driver of an eDIP, on each bus. These tests need gcc, so `edip.sh` runs them.

mod application;
mod burn;
mod buses;
mod commands;
mod events;
mod sketch;

use kitcomp_device::Model;
use kitcomp_host::Event;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom};

use self::application::{Application, Program};
use self::buses::{Kind, Wires};
use super::Project;
use super::mock::{Mock, Traits};

const SILENT: i8 = -1;
const REFUSED: i8 = -2;
const UNSURE: i8 = -3;
const BAD_VALUE: i8 = -4;
const UNKNOWN: i8 = -5;
const NOT_BURNED: i8 = -6;

/// A source's driver, compiled for a buffer of `packet` bytes.
struct Driver {
    project: Project,
    program: Program,
}

impl Driver {
    fn new() -> Self {
        Self::of(super::SOURCE, 32, None)
    }

    fn of(source: &str, packet: usize, address: Option<u8>) -> Self {
        let project = Project::of(source);
        let Project { image, names, templates } = &project;
        let header = kitcomp_host::edip::driver(image, names, templates, address, &"lcd".parse().unwrap());
        let packet = format!("-DLCD_PACKET={packet}");
        let options = [&packet, "-DHAS_PULSE", "-fsanitize=undefined,bounds-strict", "-fno-sanitize-recover"];
        Self { program: Program::build(&header, &options), project }
    }

    /// The application, started, with a unit that holds its image.
    fn on_mock(&self, kind: Kind, traits: Traits, seed: u64) -> (Application<Wires>, Mock) {
        let mock = Mock::new(traits, &self.project.image.used, seed);
        let mut application = self.program.start(Wires::new(kind, mock.clone()));
        assert_eq!(application.call('s', 0, ""), 0);
        (application, mock)
    }

    fn on_simulator(&self, kind: Kind) -> Application<Wires> {
        let unit = EdipUnit::new(Eeprom::holding(Model::EDIP240, self.project.image.to_bin()), EdipSetup::default());
        let mut application = self.program.start(Wires::new(kind, unit));
        assert_eq!(application.call('s', 0, ""), 0);
        application
    }
}

/// Polls until there has been nothing so many times.
fn events(application: &mut Application<Wires>, empty_polls: usize) -> Vec<Event> {
    (0..empty_polls).flat_map(|_| std::iter::from_fn(|| application.poll().unwrap()).collect::<Vec<_>>()).collect()
}
