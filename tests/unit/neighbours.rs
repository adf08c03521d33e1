//! Two KITs on one line. Both start selected, and only the one with the address may be touched.

use kitcomp::SimPort;
use kitcomp_device::Model;
use kitcomp_serial::{ForeignContent, Link, LinkSettings, Script, UnitError, burn_kit, hard_copy, read_eeprom, send};
use kitcomp_sim::{Eeprom, SerialUnit, Unit};

use super::{connect, holds, image};

fn unit(address: u8) -> Unit {
    Unit::new(Model::DEFAULT, Eeprom::blank(Model::DEFAULT)).with_address(address)
}

/// Does something to the unit with `address`, beside a neighbour with address 4 that must stay as it is.
fn beside_a_neighbour<T>(address: u8, work: impl FnOnce(&mut Link) -> T) -> (T, SimPort) {
    let mut port = connect(unit(3));
    port.line.neighbour = Some(Box::new(unit(4)));
    let settings = LinkSettings { address: Some(address), ..LinkSettings::default() };
    let outcome = work(&mut Link::new(&mut port, Model::DEFAULT, settings));
    let (neighbour, mut fresh) = (port.line.neighbour.as_mut().unwrap(), unit(4));
    assert!(neighbour.eeprom().bytes() == fresh.eeprom().bytes());
    let (neighbour, fresh) = (neighbour.panel().unwrap(), fresh.panel().unwrap());
    assert_eq!(neighbour.status().outputs, Some(0xFF));
    assert!(neighbour.still_screen() == fresh.still_screen());
    (outcome, port)
}

#[test]
fn every_command_with_an_address_leaves_the_neighbour_alone() {
    let image = image("Macro: 0\n#YW 0, 0\n#DS\n");
    let script = Script::new(&image.program, 0).unwrap();
    let (_, mut port) = beside_a_neighbour(3, |link| send(link, &script).unwrap());
    assert_eq!(port.line.unit.panel().unwrap().status().outputs, Some(0));

    let (_, port) = beside_a_neighbour(3, |link| burn_kit(link, &image, ForeignContent::Refuse, &mut |_| ()).unwrap());
    assert!(holds(&port, &image));

    let ((screen, _), _) = beside_a_neighbour(3, |link| hard_copy(link).unwrap());
    assert_eq!((screen.width(), screen.height()), (240, 128));

    let (bytes, _) = beside_a_neighbour(3, |link| read_eeprom(link, 256, &mut |_| ()).unwrap());
    assert!(bytes.iter().all(|&byte| byte == 0xFF));
}

#[test]
fn a_wrong_address_leaves_no_unit_deaf() {
    let (outcome, mut port) = beside_a_neighbour(9, |link| hard_copy(link).map(drop));
    assert!(matches!(&outcome, Err(UnitError::WrongUnit(why)) if why.contains("address 9")), "{outcome:?}");
    assert!(port.line.unit.panel().unwrap().status().selected);
}
