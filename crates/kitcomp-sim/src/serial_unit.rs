use std::time::Duration;

use kitcomp_device::Model;

use crate::{Eeprom, Journal};

/// A unit as seen from the far end of its cable.
pub trait SerialUnit {
    fn model(&self) -> &'static Model;

    /// Takes bytes, however many, and acts on them as far as it can without time passing.
    fn receive(&mut self, bytes: &[u8]);

    fn advance(&mut self, time: Duration);

    /// What it has sent since the last call.
    fn take_output(&mut self) -> Vec<u8>;

    /// How many more bytes its receive buffer has room for.
    fn room(&self) -> usize;

    fn eeprom(&self) -> &Eeprom;

    fn journal(&mut self) -> &mut Journal;
}
