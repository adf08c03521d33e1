//! Which layout and which file each family has.

use kitcomp_device::Family;

use crate::{BuildError, Content, Image, Placement, Program, ReadError, edip, kit};

impl Image {
    /// Lays a program out, for an EEPROM of the model's size unless `capacity` gives another.
    pub fn build(program: Program, capacity: Option<usize>) -> Result<Self, BuildError> {
        let capacity = program.model.eeprom.map(|size| capacity.unwrap_or(size.value).min(*Self::CAPACITIES.end()));
        let (used, placements) = match (program.model.family, capacity) {
            (Family::Kit, Some(capacity)) => kit::lay_out(&program, capacity)?,
            (Family::Edip, Some(capacity)) => edip::lay_out(&program, capacity)?,
            _ => concatenate(&program)?,
        };
        Ok(Self { program, used, capacity, placements })
    }

    /// Reads a `.eep` file or a bare image, of either family.
    pub fn read(file: &[u8]) -> Result<Self, ReadError> {
        if edip::is_stream(file) {
            return edip::read_stream(file);
        }
        match kit::read(file) {
            Err(ReadError::Foreign) => edip::read(file).map_err(|_| ReadError::Foreign),
            other => other,
        }
    }

    /// The bare image: a KIT's whole EEPROM, or the used bytes of another model.
    pub fn to_bin(&self) -> Vec<u8> {
        let mut bytes = self.used.clone();
        if let (Family::Kit, Some(capacity)) = (self.program.model.family, self.capacity) {
            bytes.resize(capacity, 0xFF);
        }
        bytes
    }

    /// The `.eep` file. Only the eDIP's is more than the bare image.
    pub fn to_eep(&self) -> Vec<u8> {
        match self.program.model.family {
            Family::Edip => edip::write_stream(&self.used, &self.program.title),
            Family::Kit | Family::Ic6963 => self.to_bin(),
        }
    }
}

fn concatenate(program: &Program) -> Result<(Vec<u8>, Vec<Placement>), BuildError> {
    let (mut used, mut placements) = (Vec::new(), Vec::new());
    for item in program.stored_items() {
        let Content::Macro(bytes) = &item.content else {
            return Err(BuildError::Unstorable(item.slot));
        };
        placements.push(Placement { slot: item.slot, address: used.len(), len: bytes.len(), shared_with: None });
        used.extend(bytes);
    }
    Ok((used, placements))
}
