use kitcomp_device::{Family, Model};
use kitcomp_serial::{Flow, Link, LinkSettings, Port, PortInfo, TcpAddress, TcpPort, Transport, UnitError, list_ports};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Line, SerialUnit, Unit};

use super::unplugged::Unplugged;
use crate::SimPort;
use crate::failure::Outcome;

const SIMULATOR: &str = "sim";

/// Where a unit is.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct PortAddress {
    pub(super) path: String,
    /// The USB adapter's name, if the path was found by it. Plugged in again, it may have another path.
    pub(super) adapter: Option<String>,
}

impl PortAddress {
    fn is_on_network(&self) -> bool {
        matches!(TcpAddress::parse(&self.path), Ok(Some(_)))
    }

    fn open(&self, baud: u32, flow: Flow) -> Outcome<Box<dyn Transport>> {
        Ok(match TcpAddress::parse(&self.path)? {
            Some(address) => Box::new(TcpPort::open(&address, baud)?),
            None => Box::new(Port::open(&self.path, baud, flow)?),
        })
    }
}

/// An open port.
pub(crate) struct Connection {
    place: PortAddress,
    transport: Box<dyn Transport>,
    model: &'static Model,
    settings: LinkSettings,
}

impl Connection {
    /// `capacity` is the size of a simulated unit's EEPROM, if not the model's.
    pub(super) fn open(
        place: PortAddress,
        baud: u32,
        mut settings: LinkSettings,
        model: &'static Model,
        capacity: Option<usize>,
    ) -> Outcome<Self> {
        if place.is_on_network() {
            // TCP has no handshake wires, and the baud rate is set at the far end.
            (settings.flow, settings.scan_baud) = (Flow::None, false);
        }
        let transport: Box<dyn Transport> = if place.path == SIMULATOR {
            let mut line = Line::new(simulated_unit(model, capacity), baud);
            line.handshake = settings.flow == Flow::RtsCts;
            Box::new(SimPort::new(line))
        } else {
            place.open(baud, settings.flow)?
        };
        Ok(Self { place, transport, model, settings })
    }

    /// Closes the port and opens the same one again. If that fails, it may be tried again later.
    pub(crate) fn reopen(&mut self) -> Outcome {
        if self.is_simulated() {
            return Ok(());
        }
        let baud = self.transport.baud();
        // An adapter that is plugged in while its old path is still open gets a new one.
        self.transport = Box::new(Unplugged { baud });
        if let Some(name) = &self.place.adapter {
            let ports = list_ports();
            let [port] = &adapters_called(name, &ports)[..] else {
                return Err(no_such_adapter(name, &ports).into());
            };
            self.place.path.clone_from(&port.path);
        }
        self.transport = self.place.open(baud, self.settings.flow)?;
        Ok(())
    }

    pub(crate) fn link(&mut self) -> Link<'_> {
        Link::new(&mut *self.transport, self.model, self.settings)
    }

    pub(crate) fn is_simulated(&self) -> bool {
        self.place.path == SIMULATOR
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.transport.elapsed().as_secs_f64()
    }
}

impl std::fmt::Display for Connection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.place.is_on_network() {
            return f.write_str(&self.place.path);
        }
        write!(
            f,
            "{} at {} baud",
            if self.is_simulated() { "the simulated unit" } else { &self.place.path },
            self.transport.baud()
        )
    }
}

fn simulated_unit(model: &'static Model, capacity: Option<usize>) -> Box<dyn SerialUnit> {
    let eeprom = Eeprom::holding(model, vec![0xFF; capacity.unwrap_or(0)]);
    match model.family {
        Family::Edip => Box::new(EdipUnit::new(eeprom, EdipSetup::default())),
        Family::Kit | Family::Ic6963 => Box::new(Unit::new(model, eeprom)),
    }
}

pub(super) fn adapters_called<'a>(name: &str, ports: &'a [PortInfo]) -> Vec<&'a PortInfo> {
    ports.iter().filter(|port| port.is_called(name)).collect()
}

pub(super) fn no_such_adapter(name: &str, ports: &[PortInfo]) -> UnitError {
    UnitError::NoSuchPort { port: format!("the USB adapter \"{name}\""), found: PortInfo::summary(ports) }
}
