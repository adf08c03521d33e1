//! Burning an eDIP240-7: check who it is, send the `.EEP` file as it is, check the CRC.

use std::time::Duration;

use kitcomp_eeprom::{Image, edip};

use crate::edip_link::EdipLink;
use crate::{Burned, Link, Phase, Progress, UnitError};

/// A lost acknowledgement repeats a packet and spoils the image, so the whole file may go again.
const TRIES: usize = 3;
/// The file ends with a pause of 0.2 s and a restart.
const RESTART_TIME: Duration = Duration::from_millis(600);

pub fn burn_edip(link: &mut Link, image: &Image, report: &mut dyn FnMut(Progress)) -> Result<Burned, UnitError> {
    let (file, expected) = (image.to_eep(), edip::closing_crc(image).unwrap_or_default());
    let (mut unit, before) = EdipLink::connect(link)?;
    if usize::from(before.eeprom_kb) * 1024 < image.used.len() {
        return Err(UnitError::WrongUnit(format!(
            "it has {} kB of EEPROM, and the image needs {} bytes",
            before.eeprom_kb,
            image.used.len()
        )));
    }
    let mut tries_left = TRIES;
    loop {
        tries_left -= 1;
        unit.repeats = 0;
        unit.send(&file, |done| report(Progress { phase: Phase::Writing, done, total: file.len() }))?;
        let repeats = unit.repeats;
        unit.rest(RESTART_TIME)?;
        let after = unit.await_identity(true)?.checksums;
        match after {
            None => return Ok(Burned::SentUnchecked { repeats }),
            Some(sums) if sums.computed == expected && sums.reference == expected => {
                return Ok(Burned::ChecksumMatches);
            }
            Some(_) if tries_left > 0 => {}
            Some(_) if after == before.checksums => {
                return Err(UnitError::write_protected(image.program.model));
            }
            Some(sums) => {
                let found = if sums.computed == expected { sums.reference } else { sums.computed };
                return Err(UnitError::WrongChecksum { expected, found });
            }
        }
    }
}
