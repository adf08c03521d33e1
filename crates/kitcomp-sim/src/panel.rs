//! The two interfaces of a simulated unit: its serial line, and its screen with the touch panel.

use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::Slot;

use crate::{Eeprom, Journal, Key, Menu, Origin, OutputWrites, Snapshot, Status};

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

    /// Its screen and touch panel. Only a stand-in for a unit, as in a test, has none.
    fn panel(&mut self) -> Option<&mut dyn Panel> {
        None
    }
}

/// A unit of any family, as seen by someone who stands before it.
pub trait Panel: SerialUnit {
    /// What a person would see now.
    fn screen(&self) -> Bitmap;

    /// The screen without flashing or cursor.
    fn snapshot(&self) -> Snapshot;

    fn still_screen(&self) -> Bitmap {
        self.snapshot().to_bitmap()
    }

    fn status(&self) -> Status;

    /// The backlight's brightness in per cent, where the model can dim it.
    fn brightness(&self) -> Option<u8>;

    /// The touch areas that a finger can reach now.
    fn keys(&self) -> Vec<Key>;

    /// The menu that is open.
    fn menu(&self) -> Option<&Menu>;

    /// The stored command that last drew at a pixel. Only a unit from [`crate::power_on_tracing`] knows.
    fn origin(&self, x: i32, y: i32) -> Option<Origin>;

    /// The same for a pixel that the host drew: its command, as a source would spell it.
    fn host_command_at(&self, _x: i32, _y: i32) -> Option<String> {
        None
    }

    fn finger_down(&mut self, x: i32, y: i32);

    fn finger_move(&mut self, x: i32, y: i32);

    fn finger_up(&mut self);

    /// Applies levels to the inputs, the first in the lowest bit.
    fn set_inputs(&mut self, levels: u8);

    /// Moves the open menu's bar to an item, from 0, as a host's commands would.
    fn highlight(&mut self, item: usize);

    /// The item, from 0, with which a menu was closed since the last call.
    fn take_menu_choice(&mut self) -> Option<usize>;

    fn has_macro(&self, kind: MacroKind, number: u8) -> bool;

    /// Runs a macro as a host would, but never in the middle of a host's command. A start-up macro,
    /// which has no number, is run by restarting the unit.
    fn call(&mut self, kind: MacroKind, number: u8);

    /// Executes whole commands as a host would, but with no packets, and never in the middle of a host's command.
    fn perform_commands(&mut self, commands: &[u8]) {
        self.receive(commands);
    }

    /// The macros that have started since the last call, in the order in which each first did.
    fn take_macros_run(&mut self) -> Vec<Slot>;

    /// What has been written to the outputs since the last call.
    fn take_output_writes(&mut self) -> OutputWrites {
        OutputWrites::default()
    }

    /// Whether a macro or command is under way. Cyclic macros rest between their turns, and a process
    /// macro counts only while it holds something up.
    fn is_busy(&self) -> bool;

    /// Lets time pass until the unit is not busy. After ten minutes its macros are stopped.
    fn settle(&mut self);

    /// Ends all macros, and says why.
    fn stop_macros(&mut self, reason: &str);

    /// Whether a delayed, cyclic or process macro is still to come.
    fn has_timed_macros(&self) -> bool;

    /// Whether no command has come from the host since the unit last started.
    fn is_freshly_restarted(&self) -> bool;

    /// An independent copy. It shares the EEPROM until one of the two is burned.
    fn fork(&self) -> Box<dyn Panel>;
}
