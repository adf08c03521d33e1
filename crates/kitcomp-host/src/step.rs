//! What a macro is lowered to.

use kitcomp_device::{MacroKind, Rect, TextFlow};
use kitcomp_eeprom::Slot;

use crate::fonts::FontSet;
use crate::registers::Register;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// One whole command, which the unit does not answer.
    Send(Vec<u8>),
    /// The same, but only while one of these fonts is in force.
    SendIn(FontSet, Vec<u8>),
    /// Characters for the terminal.
    Print(Vec<u8>),
    /// The same for a host that follows the cursor. It draws them itself in the fonts `drawn_in`.
    Type {
        drawn_in: FontSet,
        text: Vec<u8>,
    },
    Write(Writing),
    /// `index` counts the plan's pictures.
    Picture {
        x: u8,
        y: u8,
        index: usize,
    },
    /// A picture that takes several commands. The index counts the plan's `pieces`.
    Pieces(usize),
    Set(Register, u8),
    Menu(MenuStep),
    Call(Slot),
    Act(Act),
}

/// Commands that a host has given while a plan is played.
pub(crate) struct LoweredLine {
    pub(crate) steps: Vec<Step>,
    /// The commands without their values. Lines with one outline draw in one place.
    pub(crate) outline: Vec<u8>,
    /// Whether a later line with the same outline leaves nothing of this one. An inversion would still count.
    pub(crate) is_value: bool,
    /// Whether the macros get their fonts and modes back afterwards.
    pub(crate) is_styled_apart: bool,
}

/// A command that ends with a text, which the host draws itself in some fonts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Writing {
    pub(crate) drawn_in: FontSet,
    pub(crate) shape: Shape,
    /// The command's bytes before the text.
    pub(crate) head: Vec<u8>,
    pub(crate) text: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Text { flow: TextFlow, x: u8, y: u8 },
    Label { key: Rect, rotated: bool },
    Menu { x: u8, y: u8, rotated: bool, items: u8, chosen: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MenuStep {
    Next,
    Previous,
    Invert,
    Cancel,
    Tell,
    /// With the macro for the first item.
    Call(MacroKind, u8),
}

/// A step for which the host must do more than send bytes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Act {
    Wait(u8),
    Cycle(Cycle),
    /// Bytes that the program sends to its host.
    Tell(Vec<u8>),
    /// A command whose answer is for the program's host.
    Ask(Vec<u8>, Reply),
    Read(AfterPoll),
    /// A menu has chosen this macro. No step holds this; the runner gives it.
    CallChosen(Slot),
    /// A command after which the unit may not listen. `surely_listens` is `None` if that depends on its address.
    Select {
        bytes: Vec<u8>,
        surely_listens: Option<bool>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cycle {
    pub(crate) first: u8,
    pub(crate) last: u8,
    pub(crate) tenths: u8,
    pub(crate) ping_pong: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Bytes(usize),
    /// Width, height and pixels.
    Picture,
}

/// What to do once the keys and inputs have been read afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AfterPoll {
    Nothing,
    RunPortMacro,
    TellKey,
    TellInputs,
    /// From 0.
    TellInput(u8),
}

impl Cycle {
    /// The macros of one whole round.
    pub(crate) fn round(self) -> Vec<u8> {
        let Self { first, last, .. } = self;
        let there: Vec<u8> = if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() };
        let back = there.iter().rev().skip(1).take(if self.ping_pong { there.len().saturating_sub(2) } else { 0 });
        there.iter().chain(back).copied().collect()
    }
}
