use clap::{Args, ValueEnum};
use kitcomp_compiler::Settings;
use kitcomp_device::{BAUD_RATES, Family, Model};
use kitcomp_serial::{Flow, LinkSettings, PortInfo, com_path, list_ports};

use super::open::{Connection, PortAddress, adapters_called, no_such_adapter};
use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(Args)]
#[command(next_help_heading = "Port options")]
pub(crate) struct PortArgs {
    /// A path, COMn, tcp://HOST:NUMBER, or `sim` for a built-in simulated unit [default: KITCOMP_PORT, else the source's]
    #[arg(short, long)]
    port: Option<String>,
    /// The baud rate set on the unit [default: the source's, else 9600; on an eDIP 115200, then the others]
    #[arg(short, long, value_parser = parse_baud)]
    baud: Option<u32>,
    /// Flow control [default: rtscts; on an eDIP, which has no such wires, none. Over TCP it is always none]
    #[arg(long, value_enum)]
    flow: Option<FlowArg>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FlowArg {
    /// The RTS and CTS wires
    Rtscts,
    /// A cable with three wires; slower
    None,
}

impl PortArgs {
    pub(crate) fn names_a_port(&self, source: &Settings) -> bool {
        self.given().is_some() || source.com_port.is_some() || source.usb_name.is_some()
    }

    /// The baud rate on the command line, or else that of the source's USB adapter, if that will be used.
    pub(crate) fn chosen_baud(&self, source: &Settings) -> Option<u32> {
        let is_used = |name: &String| self.given().is_none() && !adapters_called(name, &list_ports()).is_empty();
        self.baud.or(source.usb_baud.filter(|_| source.usb_name.as_ref().is_some_and(is_used)))
    }

    /// `capacity` is the size of a simulated unit's EEPROM, if not the model's.
    pub(crate) fn open(
        &self,
        source: &Settings,
        model: &'static Model,
        capacity: Option<usize>,
    ) -> Outcome<Connection> {
        self.connect(source, model, capacity, model.has_rts_cts())
    }

    /// For a few short questions to a unit of any family. They overrun no buffer, and an eDIP gives no CTS.
    pub(crate) fn open_to_any_unit(&self, settings: &Settings) -> Outcome<Connection> {
        self.connect(settings, Model::DEFAULT, None, false)
    }

    fn connect(
        &self,
        source: &Settings,
        model: &'static Model,
        capacity: Option<usize>,
        expects_cts: bool,
    ) -> Outcome<Connection> {
        let (place, declared_baud) = match self.given() {
            Some(port) => (PortAddress { path: port_path(&port), adapter: None }, source.com_baud.or(source.usb_baud)),
            None => declared_port(source, &list_ports())?,
        };
        let (baud, settings) = self.line_settings(source, declared_baud, model, expects_cts);
        Connection::open(place, baud, settings, model, capacity)
    }

    fn line_settings(
        &self,
        source: &Settings,
        declared_baud: Option<u32>,
        model: &Model,
        expects_cts: bool,
    ) -> (u32, LinkSettings) {
        let heeds_cts = self.flow.map_or(expects_cts, |flow| matches!(flow, FlowArg::Rtscts));
        let flow = if heeds_cts { Flow::RtsCts } else { Flow::None };
        // An eDIP's rate is wired on the user's board. One on the command line is meant, whatever the source allows.
        let is_unknown = model.family == Family::Edip && declared_baud.is_none();
        let scan_baud = (source.scan_baud || is_unknown) && self.baud.is_none();
        let baud = self.baud.or(declared_baud).unwrap_or(model.default_baud());
        (baud, LinkSettings { flow, scan_baud, address: source.unit_address })
    }

    fn given(&self) -> Option<String> {
        self.port.clone().or_else(|| std::env::var("KITCOMP_PORT").ok().filter(|port| !port.is_empty()))
    }
}

/// The source's USB adapter if it is plugged in, or else its COM port; and the baud rate for it.
fn declared_port(source: &Settings, ports: &[PortInfo]) -> Outcome<(PortAddress, Option<u32>)> {
    let found = PortInfo::summary(ports);
    if let Some(name) = &source.usb_name {
        match (&adapters_called(name, ports)[..], source.com_port) {
            ([port], _) => {
                let place = PortAddress { path: port.path.clone(), adapter: Some(name.clone()) };
                return Ok((place, source.usb_baud.or(source.com_baud)));
            }
            ([], Some(number)) => {
                output::status(format_args!("no USB adapter is called \"{name}\", so COM{number} is used"))
            }
            ([], None) => return Err(no_such_adapter(name, ports).into()),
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
    Ok((PortAddress { path: com_path(source.com_port.ok_or_else(no_port)?), adapter: None }, source.com_baud))
}

/// What this system calls a port. `COMn` is taken everywhere.
pub(crate) fn port_path(port: &str) -> String {
    let number = port.to_ascii_uppercase().strip_prefix("COM").and_then(|rest| rest.trim_end_matches(':').parse().ok());
    number.filter(|&number| number > 0).map_or_else(|| port.to_owned(), com_path)
}

pub(crate) fn parse_baud(text: &str) -> Result<u32, String> {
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

        let chosen = |ports: &[PortInfo]| declared_port(&both, ports).ok().map(|(place, baud)| (place.path, baud));
        assert_eq!(chosen(&[other.clone(), ours.clone()]), Some(("b".into(), Some(115_200))));
        assert_eq!(chosen(std::slice::from_ref(&other)), Some((com_path(3), Some(9600))));
        assert!(declared_port(&usb, std::slice::from_ref(&other)).is_err());
        assert!(declared_port(&both, &[ours.clone(), ours]).is_err());
        assert!(declared_port(&Settings::default(), &[other]).is_err());
    }

    #[test]
    fn each_family_has_its_own_defaults() {
        let line = |model: &Model, baud, declared| {
            let args = PortArgs { port: None, baud, flow: None };
            let (baud, settings) = args.line_settings(&Settings::default(), declared, model, model.has_rts_cts());
            (baud, settings.scan_baud, settings.flow)
        };
        assert_eq!(line(Model::DEFAULT, None, None), (9600, false, Flow::RtsCts));
        assert_eq!(line(Model::EDIP240, None, None), (115_200, true, Flow::None));
        assert_eq!(line(Model::EDIP240, None, Some(19200)), (19200, false, Flow::None));
        assert_eq!(line(Model::EDIP240, Some(2400), None), (2400, false, Flow::None));
    }
}
