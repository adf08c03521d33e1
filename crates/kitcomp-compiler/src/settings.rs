use std::path::PathBuf;

/// What a source says about where its image should go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The `n` of `COMn`.
    pub com_port: Option<u16>,
    pub com_baud: Option<u32>,
    /// A USB adapter's product name.
    pub usb_name: Option<String>,
    pub usb_baud: Option<u32>,
    pub scan_baud: bool,
    pub unit_address: Option<u8>,
    pub wants_simulator: bool,
    pub destination: Option<PathBuf>,
}
