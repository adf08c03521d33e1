use std::fmt;

use crate::{Limit, MacroKind, Model};

/// One byte that follows a command's letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    pub name: &'static str,
    pub meaning: Meaning,
    pub(crate) range: Range,
}

/// What a parameter refers to, for checks and for the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Plain,
    X,
    Y,
    Font,
    Picture,
    /// A bar that must have been defined.
    Bar,
    TouchField,
    /// A macro that the command runs.
    Macro(MacroKind),
    /// A macro that runs later if it exists, such as a key's.
    Trigger(MacroKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Span(u8, u8),
    /// A span, and values outside it that have meanings of their own.
    SpanOr(u8, u8, &'static [u8]),
    /// A span outside which a value is doubtful, but compiles.
    Usually(u8, u8),
    /// The same, with values outside the span that have meanings of their own.
    UsuallyOr(u8, u8, &'static [u8]),
    /// From 0 to a greatest value on which the datasheets disagree.
    UpTo(Limit),
    Zoom,
    Bar,
    Port,
}

/// The values that a parameter takes on one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Values {
    certain: (u8, u8),
    accepted: (u8, u8),
    special: &'static [u8],
}

impl Param {
    pub fn values(&self, model: &Model) -> Values {
        let span = |low, high| Values { certain: (low, high), accepted: (low, high), special: &[] };
        let from_one = |limit: Limit| Values { accepted: (1, limit.accepted), ..span(1, limit.certain) };
        match self.range {
            Range::Span(low, high) => span(low, high),
            Range::SpanOr(low, high, special) => Values { special, ..span(low, high) },
            Range::Usually(low, high) => Values { accepted: (0, 255), ..span(low, high) },
            Range::UsuallyOr(low, high, special) => Values { accepted: (0, 255), special, ..span(low, high) },
            Range::UpTo(limit) => Values { accepted: (0, limit.accepted), ..span(0, limit.certain) },
            Range::Zoom => from_one(model.zoom.value),
            Range::Bar => from_one(model.bars.value),
            Range::Port => span(0, model.ports.value),
        }
    }
}

impl Values {
    pub fn accepts(self, value: u8) -> bool {
        self.special.contains(&value) || (self.accepted.0..=self.accepted.1).contains(&value)
    }

    /// Whether every source agrees that the unit takes `value`.
    pub fn is_certain(self, value: u8) -> bool {
        self.certain().accepts(value)
    }

    /// The same without the values in doubt.
    pub fn certain(self) -> Self {
        Self { accepted: self.certain, ..self }
    }

    pub fn is_any_byte(self) -> bool {
        self.accepted == (0, 255)
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.accepted.0, self.accepted.1)?;
        let mut outside = self.special.iter().filter(|&&value| value > self.accepted.1 || value < self.accepted.0);
        outside.try_for_each(|special| write!(f, " or {special}"))
    }
}
