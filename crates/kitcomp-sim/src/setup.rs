//! How a unit is strapped, and how it misbehaves.

use kitcomp_device::edip::Version;
use kitcomp_device::{ALL_UNITS, Family, Model, Op};
use thiserror::Error;

use crate::machine::Machine;
use crate::{EdipSetup, EdipUnit, Panel, Unit};

/// The default is a sound unit without an address. An eDIP then takes packets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnitSetup {
    pub address: Option<u8>,
    /// Whether a KIT becomes the model that a burned image is for.
    pub follows_image: bool,
    pub write_protected: bool,
    /// The unit knows no programming command, as a real KIT may well not.
    pub lacks_programming: bool,
    /// Decides which few bytes are dropped or damaged, and which sound packets an eDIP refuses.
    pub fault_seed: Option<u64>,
    /// An eDIP takes the bare stream in place of packets.
    pub bare: bool,
    /// An eDIP's firmware, if not the latest.
    pub firmware: Option<Version>,
}

/// Why no unit of a model can have a setup.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetupError {
    #[error("the {0} has no firmware versions")]
    NoFirmware(&'static Model),
    #[error("the {model} cannot have address {address}")]
    AddressTooHigh { model: &'static Model, address: u8, highest: u8 },
    #[error("this unit cannot have an address: only packets can select it")]
    AddressWithoutPackets,
    #[error("this unit cannot have an address: that takes firmware {}", Version::ADDRESSING)]
    AddressWithOldFirmware,
}

impl UnitSetup {
    /// Whether a unit of this model can be set up so.
    pub fn check(&self, model: &'static Model) -> Result<(), SetupError> {
        if model.family != Family::Edip && self.firmware.is_some() {
            return Err(SetupError::NoFirmware(model));
        }
        let Some(address) = self.address else { return Ok(()) };
        match model.family {
            Family::Edip if self.bare => Err(SetupError::AddressWithoutPackets),
            Family::Edip if self.firmware.is_some_and(|firmware| firmware < Version::ADDRESSING) => {
                Err(SetupError::AddressWithOldFirmware)
            }
            Family::Edip => Ok(()),
            Family::Kit | Family::Ic6963 => {
                let values = model.command_for(Op::Select(true)).map(|select| select.params[0].values(model));
                let is_possible = |&address: &u8| values.is_none_or(|values| values.accepts(address));
                let highest = (0..ALL_UNITS).rfind(is_possible).unwrap_or(0);
                if address <= highest { Ok(()) } else { Err(SetupError::AddressTooHigh { model, address, highest }) }
            }
        }
    }

    pub(crate) fn switch_on(&self, mut machine: Machine) -> Box<dyn Panel> {
        machine.eeprom.write_protected = self.write_protected;
        machine.eeprom.programmable &= !self.lacks_programming;
        if machine.model.family != Family::Edip {
            let unit = Unit::start(machine).with_address(self.address.unwrap_or(0));
            return Box::new(if self.follows_image { unit.following_its_image() } else { unit });
        }
        let straps = EdipSetup { bare: self.bare, old_firmware: false, refusal_seed: self.fault_seed };
        let mut unit = EdipUnit::start(machine, straps);
        if let Some(firmware) = self.firmware {
            unit = unit.with_firmware(firmware);
        }
        if let Some(address) = self.address {
            unit = unit.with_address(address);
        }
        Box::new(unit)
    }
}
