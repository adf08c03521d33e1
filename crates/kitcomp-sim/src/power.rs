//! Switching on a unit of any model.

use std::sync::Arc;

use kitcomp_device::{Family, Model};
use kitcomp_eeprom::Image;

use crate::library::Library;
use crate::machine::Machine;
use crate::{Budget, EdipSetup, EdipUnit, Eeprom, Panel, Unit};

/// Switches a unit on: it runs its start-up macro until that ends or waits. An eDIP takes the bare stream.
pub fn power_on(model: &'static Model, eeprom: Eeprom) -> Box<dyn Panel> {
    start(Machine::new(model, eeprom, false))
}

/// Switches on a unit that holds `image`. An IC6963 has a host that holds it, and that sends macro 0.
pub fn power_on_with(image: &Image) -> Box<dyn Panel> {
    start(holding(image, false))
}

/// As [`power_on_with`], but the unit keeps the [origin](Panel::origin) of each pixel.
pub fn power_on_tracing(image: &Image) -> Box<dyn Panel> {
    start(holding(image, true))
}

/// As [`power_on_with`], but the unit and its forks together do no more work than `budget` allows.
pub fn power_on_within(image: &Image, budget: &Budget) -> Box<dyn Panel> {
    let mut machine = holding(image, false);
    machine.budget = Some(budget.clone());
    start(machine)
}

pub(crate) fn holding(image: &Image, keeps_origins: bool) -> Machine {
    let model = image.program.model;
    let content = if model.eeprom.is_some() { image.to_bin() } else { Vec::new() };
    let mut machine = Machine::new(model, Eeprom::holding(model, content), keeps_origins);
    if model.eeprom.is_none() {
        machine.library = Arc::new(Library::new(image.program.clone()));
    }
    machine
}

fn start(machine: Machine) -> Box<dyn Panel> {
    match machine.model.family {
        Family::Edip => Box::new(EdipUnit::start(machine, EdipSetup { bare: true, ..EdipSetup::default() })),
        Family::Kit | Family::Ic6963 => Box::new(Unit::start(machine)),
    }
}
