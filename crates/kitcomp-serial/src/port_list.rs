//! The ports that there are, and what they are called.

use serialport::SerialPortType;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    pub path: String,
    /// A USB adapter's product name.
    pub product: Option<String>,
}

/// The ports that the system knows of. None is opened.
pub fn list_ports() -> Vec<PortInfo> {
    // The library panics where this folder is missing, as it is in some containers.
    if cfg!(target_os = "linux") && std::fs::read_dir("/sys/class/tty").is_err() {
        return Vec::new();
    }
    let describe = |port: serialport::SerialPortInfo| PortInfo {
        path: port.port_name,
        product: if let SerialPortType::UsbPort(usb) = port.port_type { usb.product } else { None },
    };
    tidy(serialport::available_ports().unwrap_or_default().into_iter().map(describe).collect())
}

/// Each port once, under its adapter's own name, with COM2 before COM10.
fn tidy(mut ports: Vec<PortInfo>) -> Vec<PortInfo> {
    // macOS lists each port for calling out, as `cu.`, and again for waiting on a carrier, as `tty.`.
    let twins: Vec<_> =
        ports.iter().filter_map(|port| Some(format!("/dev/tty.{}", port.path.strip_prefix("/dev/cu.")?))).collect();
    ports.retain(|port| !twins.contains(&port.path));
    for PortInfo { path, product } in &mut ports {
        *product = product.as_deref().map(|name| without_path(name, path).to_owned());
    }
    ports.sort_by_key(|port| {
        let stem = port.path.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem.to_owned(), port.path.len(), port.path.clone())
    });
    ports
}

/// Windows ends a product's name with its port, as in `USB Serial Port (COM3)`.
fn without_path<'a>(name: &'a str, path: &str) -> &'a str {
    name.strip_suffix(&format!(" ({path})")).unwrap_or(name)
}

/// What `COMn` means on this system.
pub fn com_path(number: u16) -> String {
    if cfg!(windows) { format!("COM{number}") } else { format!("/dev/ttyS{}", number.saturating_sub(1)) }
}

impl PortInfo {
    /// Whether this is a USB adapter of that name, in any case, with or without the ` (COMn)` that Windows shows.
    pub fn is_called(&self, name: &str) -> bool {
        let wanted = without_path(name, &self.path).to_lowercase();
        self.product.as_ref().is_some_and(|product| product.to_lowercase() == wanted)
    }

    /// The ports, as part of a sentence.
    pub fn summary(ports: &[Self]) -> String {
        let names: Vec<_> = ports.iter().map(Self::to_string).collect();
        if names.is_empty() {
            "no serial port was found".to_owned()
        } else {
            format!("the ports found are {}", names.join(", "))
        }
    }
}

impl std::fmt::Display for PortInfo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.path)?;
        self.product.as_ref().map_or(Ok(()), |product| write!(f, " ({product})"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn usb(path: &str, product: &str) -> PortInfo {
        PortInfo { path: path.into(), product: Some(product.into()) }
    }

    #[test]
    fn windows_appends_the_port_to_an_adapters_name() {
        let ports = tidy(vec![usb("COM10", "eDIP Programmer (COM10)"), usb("COM2", "Modem (blue)")]);
        assert_eq!(ports, [usb("COM2", "Modem (blue)"), usb("COM10", "eDIP Programmer")]);
        assert!(ports[1].is_called("edip programmer") && ports[1].is_called("eDIP Programmer (COM10)"));
        assert!(!ports[1].is_called("eDIP") && !ports[1].is_called("eDIP Programmer (COM2)"));
    }

    #[test]
    fn macos_lists_an_adapter_twice() {
        let [calling, waiting, alone] =
            ["/dev/cu.usb-1", "/dev/tty.usb-1", "/dev/tty.usb-2"].map(|path| usb(path, "A"));
        assert_eq!(tidy(vec![waiting, calling.clone(), alone.clone()]), [calling, alone]);
    }
}
