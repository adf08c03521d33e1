//! Choosing a port, and opening it. A port is never guessed.

use clap::{Args, ValueEnum};
use kitcomp_compiler::Settings;
use kitcomp_device::{BAUD_RATES, FACTORY_BAUD, Family, Model};
use kitcomp_serial::{Flow, Link, LinkSettings, Port, PortInfo, Transport, UnitError, com_path, list_ports};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Line, SerialUnit, Unit};

use crate::failure::{Failure, Outcome};
use crate::{SimPort, output};

const SIMULATOR: &str = "sim";

#[derive(Args)]
#[command(next_help_heading = "Port options")]
pub(crate) struct PortArgs {
    /// A path, COMn, or `sim` for a built-in simulated unit [default: KITCOMP_PORT, else the source's]
    #[arg(short, long)]
    port: Option<String>,
    /// The baud rate set on the unit [default: the source's, else 9600]
    #[arg(short, long, value_parser = parse_baud)]
    baud: Option<u32>,
    /// Flow control
    #[arg(long, value_enum, default_value = "rtscts")]
    flow: FlowArg,
}

#[derive(Clone, Copy, ValueEnum)]
enum FlowArg {
    /// The RTS and CTS wires
    Rtscts,
    /// A cable with three wires; slower
    None,
}

/// An open port.
pub(crate) struct Connection {
    path: String,
    transport: Box<dyn Transport>,
    model: &'static Model,
    settings: LinkSettings,
}

impl PortArgs {
    pub(crate) fn names_a_port(&self, source: &Settings) -> bool {
        self.given().is_some() || source.com_port.is_some() || source.usb_name.is_some()
    }

    /// `capacity` is the size of a simulated unit's EEPROM, if not the model's.
    pub(crate) fn open(
        &self,
        source: &Settings,
        model: &'static Model,
        capacity: Option<usize>,
    ) -> Outcome<Connection> {
        let (path, declared_baud) = match self.given() {
            Some(port) => (com_number(&port).map_or(port, com_path), source.com_baud.or(source.usb_baud)),
            None => declared_port(source, &list_ports())?,
        };
        let baud = self.baud.or(declared_baud).unwrap_or(FACTORY_BAUD);
        let flow = if matches!(self.flow, FlowArg::None) { Flow::None } else { Flow::RtsCts };
        let transport: Box<dyn Transport> = if path == SIMULATOR {
            let mut line = Line::new(simulated_unit(model, capacity), baud);
            line.handshake = flow == Flow::RtsCts;
            Box::new(SimPort::new(line))
        } else {
            Box::new(Port::open(&path, baud, flow)?)
        };
        // A baud rate on the command line is meant, whatever the source allows.
        let settings =
            LinkSettings { flow, scan_baud: source.scan_baud && self.baud.is_none(), address: source.unit_address };
        Ok(Connection { path, transport, model, settings })
    }

    fn given(&self) -> Option<String> {
        self.port.clone().or_else(|| std::env::var("KITCOMP_PORT").ok().filter(|port| !port.is_empty()))
    }
}

impl Connection {
    pub(crate) fn link(&mut self) -> Link<'_> {
        Link::new(&mut *self.transport, self.model, self.settings)
    }

    pub(crate) fn is_simulated(&self) -> bool {
        self.path == SIMULATOR
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.transport.elapsed().as_secs_f64()
    }
}

impl std::fmt::Display for Connection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} at {} baud",
            if self.is_simulated() { "the simulated unit" } else { &self.path },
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

/// The source's USB adapter if it is plugged in, or else its COM port; and the baud rate for it.
fn declared_port(source: &Settings, ports: &[PortInfo]) -> Outcome<(String, Option<u32>)> {
    let found = PortInfo::summary(ports);
    if let Some(name) = &source.usb_name {
        match (&ports.iter().filter(|port| port.is_called(name)).collect::<Vec<_>>()[..], source.com_port) {
            ([port], _) => return Ok((port.path.clone(), source.usb_baud.or(source.com_baud))),
            ([], Some(number)) => {
                output::status(format_args!("no USB adapter is called \"{name}\", so COM{number} is used"))
            }
            ([], None) => {
                return Err(UnitError::NoSuchPort { port: format!("the USB adapter \"{name}\""), found }.into());
            }
            _ => {
                return Err(Failure::usage(
                    format_args!("several USB adapters are called \"{name}\""),
                    format_args!("{found}; choose one with --port"),
                ));
            }
        }
    }
    let no_port = || {
        Failure::usage(
            "no port is named",
            format_args!("{found}; choose one with --port or KITCOMP_PORT, or try `--port sim`"),
        )
    };
    Ok((com_path(source.com_port.ok_or_else(no_port)?), source.com_baud))
}

fn com_number(port: &str) -> Option<u16> {
    port.to_ascii_uppercase().strip_prefix("COM")?.trim_end_matches(':').parse().ok().filter(|&number| number > 0)
}

fn parse_baud(text: &str) -> Result<u32, String> {
    let rate = text.parse().ok().filter(|rate| BAUD_RATES.contains(rate));
    rate.ok_or_else(|| format!("the units run at {}", BAUD_RATES.map(|rate| rate.to_string()).join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_usb_adapter_is_chosen_only_by_its_name_and_only_if_it_is_the_one() {
        let port = |path: &str, product: &str| PortInfo { path: path.into(), product: Some(product.into()) };
        let usb = Settings { usb_name: Some("eDIP Programmer".into()), usb_baud: Some(115_200), ..Settings::default() };
        let both = Settings { com_port: Some(3), com_baud: Some(9600), ..usb.clone() };
        let (other, ours) = (port("a", "Modem"), port("b", "EDIP programmer"));

        assert_eq!(declared_port(&both, &[other.clone(), ours.clone()]).ok(), Some(("b".into(), Some(115_200))));
        assert_eq!(declared_port(&both, std::slice::from_ref(&other)).ok(), Some((com_path(3), Some(9600))));
        assert!(declared_port(&usb, std::slice::from_ref(&other)).is_err());
        assert!(declared_port(&both, &[ours.clone(), ours]).is_err());
        assert!(declared_port(&Settings::default(), &[other]).is_err());
    }
}
