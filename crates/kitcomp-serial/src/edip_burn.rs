//! Burning an eDIP240-7: check who it is, send the `.EEP` file as it is, check the CRC, restart it.

use std::time::Duration;

use kitcomp_device::edip::OPEN_PINS_ADDRESS;
use kitcomp_device::{Decoded, Meaning, Op};
use kitcomp_eeprom::edip::{self, Checksums};
use kitcomp_eeprom::{Image, Program, Slot};

use crate::edip_link::EdipLink;
use crate::{Burned, Link, Phase, Progress, UnitError};

/// If an acknowledgement is lost, a packet arrives twice and spoils the image. The whole file is then sent again.
const TRIES: usize = 3;
/// The file ends with a pause of 0.2 s and a restart.
const RESTART_TIME: Duration = Duration::from_millis(600);

pub fn burn_edip(link: &mut Link, image: &Image, report: &mut dyn FnMut(Progress)) -> Result<Burned, UnitError> {
    let (file, expected) = (image.to_eep(), edip::closing_crc(image).unwrap_or_default());
    let found = link.find_to_burn()?;
    let (mut unit, identity) = EdipLink::greet(link, found)?;
    if let Some(kb) =
        identity.map(|identity| identity.eeprom_kb).filter(|&kb| usize::from(kb) * 1024 < image.used.len())
    {
        return Err(UnitError::WrongUnit(format!(
            "it has {kb} kB of EEPROM, and the image needs {} bytes",
            image.used.len()
        )));
    }
    let before = identity.and_then(|identity| identity.checksums);
    unit.addresses.extend(new_addresses(unit.link.settings.address, &image.program));
    let mut tries_left = TRIES;
    let burned = loop {
        tries_left -= 1;
        unit.repeats = 0;
        unit.send(&file, |done| report(Progress { phase: Phase::Writing, done, total: file.len() }))?;
        let repeats = unit.repeats;
        match checksums_after_restart(&mut unit, identity.is_none())? {
            None if repeats == 0 || tries_left == 0 => break Burned::SentUnchecked { repeats },
            Some(sums) if sums.computed == expected && sums.reference == expected => break Burned::ChecksumMatches,
            Some(sums) if tries_left == 0 && Some(sums) == before => {
                return Err(UnitError::write_protected(image.program.model));
            }
            Some(sums) if tries_left == 0 => {
                let found = if sums.computed == expected { sums.reference } else { sums.computed };
                return Err(UnitError::WrongChecksum { expected, found });
            }
            _ => {}
        }
    };
    // Like any command, the question has stopped the timed macros that the start-up began.
    unit.restart()?;
    Ok(burned)
}

/// `None` from firmware before 1.4.
fn checksums_after_restart(unit: &mut EdipLink, may_be_old: bool) -> Result<Option<Checksums>, UnitError> {
    unit.link.rest(RESTART_TIME)?;
    unit.select()?;
    match (unit.await_introduction(may_be_old), unit.link.model.start_up_bypass()) {
        (Err(error), Some(bypass)) if error == UnitError::fell_silent() => {
            Err(UnitError::SilentAfterRestart { bypass })
        }
        (introduction, _) => Ok(introduction?.identity().and_then(|identity| identity.checksums)),
    }
}

/// The addresses that a unit may have after the burn, other than the `old` one. No more are tried than can be
/// its own, since any other may be a neighbour's on the same line.
fn new_addresses(old: Option<u8>, program: &Program) -> Vec<u8> {
    match old {
        // Only a unit whose pins give 0 takes an address from a command.
        None | Some(1..=OPEN_PINS_ADDRESS) => Vec::new(),
        Some(old) => {
            let taken = addresses_taken_at_start_up(program);
            let addresses = if taken.is_empty() { vec![0] } else { taken };
            addresses.into_iter().filter(|&address| address != old).collect()
        }
    }
}

fn addresses_taken_at_start_up(program: &Program) -> Vec<u8> {
    let mut reached: Vec<_> =
        program.items.iter().map(|item| item.slot).filter(|slot| slot.number().is_none()).collect();
    let (mut addresses, mut next) = (Vec::new(), 0);
    while let Some(&Slot::Macro(kind, number)) = reached.get(next) {
        next += 1;
        for (piece, _) in program.model.disassemble(program.macro_bytes(kind, number).unwrap_or_default()) {
            let Decoded::Command(command) = piece else { continue };
            addresses.extend(command.args.first().filter(|_| command.spec.op == Op::SetAddress));
            for (param, &number) in command.spec.params.iter().zip(command.args) {
                if let Meaning::Macro(kind) = param.meaning
                    && !reached.contains(&Slot::Macro(kind, number))
                {
                    reached.push(Slot::Macro(kind, number));
                }
            }
        }
    }
    addresses
}
