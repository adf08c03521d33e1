//! Talking to a unit: in-process on a virtual clock, and as real programs on a pseudo-terminal.

#[cfg(unix)]
mod bench;
mod edip;
mod kit;
mod live;
mod neighbours;
mod probes;
#[cfg(unix)]
mod restore;
mod screenshot;
#[cfg(target_os = "linux")]
mod sharing;
mod soak;
#[cfg(unix)]
mod terminal;

use std::path::Path;

use kitcomp::SimPort;
use kitcomp_bitmap::Bitmap;
use kitcomp_compiler::{MemoryFiles, Options, compile};
use kitcomp_device::Model;
use kitcomp_eeprom::Image;
use kitcomp_serial::{Flow, Link, LinkSettings};
use kitcomp_sim::{Line, SerialUnit};

fn image(source: &str) -> Image {
    let compilation = compile(Path::new("a.kmc"), &MemoryFiles::default().with("a.kmc", source), &Options::default());
    compilation.image.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn connect(unit: impl SerialUnit + 'static) -> SimPort {
    SimPort::new(Line::new(Box::new(unit), 115_200))
}

/// Heeds CTS if the line does.
fn link(port: &mut SimPort) -> Link<'_> {
    let (model, flow) = (port.line.unit.model(), if port.line.handshake { Flow::RtsCts } else { Flow::None });
    Link::new(port, model, LinkSettings { flow, ..LinkSettings::default() })
}

fn holds(port: &SimPort, image: &Image) -> bool {
    port.line.unit.eeprom().bytes().starts_with(&image.used)
}

fn model(name: &str) -> &'static Model {
    Model::find(name).unwrap()
}

/// Without the cursor, which flashes.
fn screen(port: &mut SimPort) -> Bitmap {
    port.line.unit.panel().unwrap().still_screen()
}
