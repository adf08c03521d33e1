use std::fmt;
use std::str::FromStr;

/// A version of the eDIP's firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    pub major: u8,
    pub minor: u8,
}

impl Version {
    pub const FIRST: Self = Self::new(1, 0);
    /// From here on a unit can be selected by its address.
    pub const ADDRESSING: Self = Self::new(1, 3);
    /// From here on a unit's identity holds the EEPROM's checksums.
    pub const EEPROM_CHECKSUMS: Self = Self::new(1, 4);
    /// From here on a unit tells its packet size and timeout.
    pub const PROTOCOL_QUERY: Self = Self::new(1, 5);
    /// The last that the datasheet lists.
    pub const LATEST: Self = Self::new(1, 6);

    pub const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// Reads `1.3` or `V1.3`.
impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.strip_prefix(['V', 'v']).unwrap_or(text).split_once('.');
        let version = parts.and_then(|(major, minor)| Some(Self::new(major.parse().ok()?, minor.parse().ok()?)));
        version.ok_or_else(|| format!("a firmware version is written like {}", Self::LATEST))
    }
}
