//! Shorthand that lets a command fit one line of the table.

use crate::edip::Version;
use crate::param::Range;
use crate::{CommandSpec, Firmware, MAX_OWN_CHARACTERS, MacroKind, Meaning, Op, Param, Tail};

impl Firmware {
    /// A command of these firmwares.
    pub(super) const fn has(
        self,
        letters: &'static str,
        op: Op,
        params: &'static [Param],
        help: &'static str,
    ) -> CommandSpec {
        CommandSpec {
            letters,
            op,
            params,
            tail: Tail::None,
            help,
            misprint_of: None,
            since: None,
            confirmed: self,
            unconfirmed: Self::NONE,
        }
    }
}

impl CommandSpec {
    pub(super) const fn then(self, tail: Tail) -> Self {
        Self { tail, ..self }
    }

    pub(super) const fn unconfirmed_on(self, unconfirmed: Firmware) -> Self {
        Self { unconfirmed, ..self }
    }

    pub(super) const fn since(self, major: u8, minor: u8) -> Self {
        Self { since: Some(Version::new(major, minor)), ..self }
    }

    pub(super) const fn misprinted_for(self, letters: &'static str) -> Self {
        Self { misprint_of: Some(letters), ..self }
    }
}

impl Param {
    pub(super) const fn meaning(self, meaning: Meaning) -> Self {
        Self { meaning, ..self }
    }
}

pub(super) const fn ranged(name: &'static str, range: Range) -> Param {
    Param { name, meaning: Meaning::Plain, range }
}

pub(super) const fn span(name: &'static str, low: u8, high: u8) -> Param {
    ranged(name, Range::Span(low, high))
}

pub(super) const fn usually(name: &'static str, low: u8, high: u8) -> Param {
    ranged(name, Range::Usually(low, high))
}

pub(super) const fn byte(name: &'static str) -> Param {
    span(name, 0, 255)
}

pub(super) const fn font(low: u8, high: u8) -> Param {
    span("font", low, high).meaning(Meaning::Font)
}

pub(super) const fn runs(name: &'static str, kind: MacroKind) -> Param {
    byte(name).meaning(Meaning::Macro(kind))
}

pub(super) const fn triggers(name: &'static str, kind: MacroKind) -> Param {
    byte(name).meaning(Meaning::Trigger(kind))
}

pub(super) const X: Param = byte("x").meaning(Meaning::X);
pub(super) const Y: Param = byte("y").meaning(Meaning::Y);
pub(super) const X1: Param = byte("x1").meaning(Meaning::X);
pub(super) const Y1: Param = byte("y1").meaning(Meaning::Y);
pub(super) const X2: Param = byte("x2").meaning(Meaning::X);
pub(super) const Y2: Param = byte("y2").meaning(Meaning::Y);
pub(super) const ON: Param = span("on", 0, 1);
pub(super) const MODE: Param = span("mode", 1, 5);
pub(super) const PATTERN: Param = span("pattern", 0, 7);
pub(super) const TENTHS: Param = byte("tenths");
pub(super) const FLASH_TENTHS: Param = span("tenths", 0, 15);
pub(super) const ZOOM_X: Param = ranged("zoomx", Range::Zoom);
pub(super) const ZOOM_Y: Param = ranged("zoomy", Range::Zoom);
pub(super) const PICTURE: Param = byte("number").meaning(Meaning::Picture);
pub(super) const NEW_BAR: Param = ranged("bar", Range::Bar);
pub(super) const BAR: Param = NEW_BAR.meaning(Meaning::Bar);
pub(super) const FIRST: Param = runs("first", MacroKind::Normal);
pub(super) const LAST: Param = runs("last", MacroKind::Normal);
pub(super) const OWN_CODE: Param = span("code", 1, MAX_OWN_CHARACTERS);

pub(super) const RECT: &[Param] = &[X1, Y1, X2, Y2];
pub(super) const PATTERNED_RECT: &[Param] = &[X1, Y1, X2, Y2, PATTERN];
pub(super) const BAR_DEFINITION: &[Param] =
    &[NEW_BAR, X1, Y1, X2, Y2, span("start", 0, 254), span("end", 0, 254), PATTERN];
