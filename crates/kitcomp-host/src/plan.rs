use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::{Program, Slot};

use crate::Problem;
use crate::fonts::HostFont;
use crate::step::{Act, Step};

/// A program lowered to what a host needs: the bytes to send, and the places where it must act.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) model: &'static Model,
    /// For the fonts and pictures that a host's own lines may name.
    pub(crate) program: Arc<Program>,
    /// Gives a unit, whatever it did before, the settings that it has after power-on. It leaves the outputs alone.
    pub(crate) reset: Steps,
    /// For the plan that follows this one on the same unit.
    pub(crate) erasers: Erasers,
    pub(crate) macros: BTreeMap<Slot, Steps>,
    pub(crate) covers: BTreeMap<Slot, Cover>,
    /// Each distinct picture, or tile of a larger one, once.
    pub(crate) pictures: Vec<Bitmap>,
    /// For each picture that is cut up, and each place where it is drawn, its `Send` and `Picture` steps.
    pub(crate) pieces: Vec<Vec<Step>>,
    /// The most bytes in one command of a picture.
    pub(crate) longest_piece: usize,
    /// With a poll after so many, there are two polls a second.
    pub(crate) bytes_between_polls: usize,
    /// Each font that a command chooses, or that is in force at power-on.
    pub(crate) fonts: BTreeMap<u8, HostFont>,
    /// Whether the host follows the terminal's cursor, as it may have to draw there.
    pub(crate) follows_cursor: bool,
    /// A code that no key ever has.
    pub(crate) spare_code: u8,
    /// The unit's address, on a line that it shares with others.
    pub(crate) address: Option<u8>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) delays: Vec<Problem>,
}

/// What a macro does to the pictures that are on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cover {
    Leaves,
    /// It covers the whole screen.
    Hides,
    /// It may save them in the clipboard, as a menu does, so they can come back at any time.
    Copies,
}

/// Each with the offset of the command that it comes from.
pub(crate) type Steps = Vec<(usize, Step)>;

/// For each thing that a program may leave in a unit's RAM, the commands that blank it.
pub(crate) type Erasers = BTreeSet<Vec<Vec<u8>>>;

impl Plan {
    /// Starts by blanking the own characters, bars and clipboard that `before` may have left on the unit.
    #[must_use]
    pub fn after(mut self, before: &Self) -> Self {
        if self.model == before.model {
            self.reset.splice(..0, before.erasers.iter().flatten().map(|bytes| (0, Step::Send(bytes.clone()))));
            // This plan may be replaced in its turn before it has reached the unit.
            self.erasers.extend(before.erasers.iter().cloned());
        }
        self
    }

    /// Plays on the unit with this address alone, and has all others on the line deselected.
    #[must_use]
    pub fn with_address(self, address: Option<u8>) -> Self {
        Self { address, ..self }
    }

    /// The most bytes that one command of a picture has, at the baud rate that the plan is for.
    pub fn longest_piece(&self) -> usize {
        self.longest_piece
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    /// All that will differ from a burned unit.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Where drawing keeps an output of a release or port macro waiting for more than half a second.
    pub fn delays(&self) -> &[Problem] {
        &self.delays
    }

    /// Whether the program has this macro, with something in it.
    pub fn has_macro(&self, kind: MacroKind, number: u8) -> bool {
        self.macros.contains_key(&Slot::Macro(kind, number))
    }

    pub(crate) fn has_any(&self, kind: MacroKind) -> bool {
        (0..=u8::MAX).any(|number| self.has_macro(kind, number))
    }

    pub(crate) fn cover(&self, slot: Slot) -> Cover {
        self.covers.get(&slot).copied().unwrap_or(Cover::Leaves)
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.macros.values().chain([&self.reset]).flatten().map(|(_, step)| step)
    }

    /// Whether the program chooses among several units, so that no answer can be counted on.
    pub(crate) fn selects_units(&self) -> bool {
        self.steps().any(|step| matches!(step, Step::Act(Act::Select { .. })))
    }
}
