use std::fmt::{self, Write};

use crate::edip::{self, EdipOp, TouchOp, Version};
use crate::{CommandSpec, Family, Model, Op, Param, Rect, Tail};

pub const ESC: u8 = 0x1B;
/// Clears the terminal, and puts its cursor at the top left.
pub const FORM_FEED: u8 = 12;

/// A command with its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command<'a> {
    pub model: &'static Model,
    pub spec: &'static CommandSpec,
    /// A byte for each of the spec's parameters.
    pub args: &'a [u8],
    /// The text, picture or data, without the NUL or count that frames it.
    pub tail: &'a [u8],
}

impl Model {
    /// The bytes of the command that does `op`, or `None` if the model has none with that many parameters.
    pub fn encode(&'static self, op: Op, args: &[u8], tail: &[u8]) -> Option<Vec<u8>> {
        let spec = self.command_for(op).filter(|spec| spec.params.len() == args.len())?;
        Some(Command { model: self, spec, args, tail }.to_bytes())
    }
}

impl<'a> Command<'a> {
    /// The reverse of [`Command::encode`]. The caller knows that `bytes` is exactly one command of this `spec`.
    pub fn from_encoded(model: &'static Model, spec: &'static CommandSpec, bytes: &'a [u8]) -> Option<Self> {
        let operands = bytes.get(usize::from(model.family.uses_escape()) + spec.letters.len()..)?;
        let (args, framed) = operands.split_at_checked(spec.params.len())?;
        let tail = match spec.tail {
            Tail::Counted { .. } => framed.split_first()?.1,
            Tail::Text => framed.split_last()?.1,
            Tail::OpenText => framed.split(|&byte| byte == ESC).next()?,
            Tail::None | Tail::Picture | Tail::Glyph => framed,
        };
        Some(Self { model, spec, args, tail })
    }

    /// Appends the bytes that go down the line.
    pub fn encode(&self, out: &mut Vec<u8>) {
        if self.model.family.uses_escape() {
            out.push(ESC);
        }
        out.extend_from_slice(self.spec.letters.as_bytes());
        out.extend_from_slice(self.args);
        if let Tail::Counted { .. } = self.spec.tail {
            // 256 is meant to wrap to 0.
            out.push(self.tail.len() as u8);
        }
        out.extend_from_slice(self.tail);
        if self.spec.tail == Tail::Text {
            out.push(0);
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes
    }

    /// The first parameter whose value the model does not take.
    pub fn out_of_range(&self) -> Option<&'static Param> {
        let mut values = self.spec.params.iter().zip(self.args);
        values.find(|&(param, &value)| !param.values(self.model).accepts(value)).map(|(param, _)| param)
    }

    /// Whether every value is one that the model is known to take.
    pub fn is_certain(&self) -> bool {
        self.spec.params.iter().zip(self.args).all(|(param, &value)| param.values(self.model).is_certain(value))
    }

    /// The first eDIP firmware to take the command with these values, unless all do.
    pub fn since(&self) -> Option<Version> {
        match (self.spec.op, self.args) {
            (Op::Edip(EdipOp::Touch(TouchOp::BarReporting)), [2]) => Some(Version::new(1, 2)),
            (Op::Edip(EdipOp::Brightness), [edip::BACKLIGHT_OFF_AT_ONCE | edip::BACKLIGHT_FULL_AT_ONCE]) => {
                Some(Version::new(1, 3))
            }
            _ => self.spec.since,
        }
    }

    /// `N` parameters from `start` on. Those that the command does not have read as 0.
    pub fn args_at<const N: usize>(&self, start: usize) -> [u8; N] {
        std::array::from_fn(|offset| self.args.get(start + offset).copied().unwrap_or(0))
    }

    /// The area whose corners are the four parameters from `start` on. An eDIP takes a corner that is past the
    /// screen to lie on its edge.
    pub fn area_at(&self, start: usize) -> Rect {
        let [x1, y1, x2, y2] = self.args_at(start);
        let (right, bottom) = match self.model.family {
            Family::Edip => (self.model.width - 1, self.model.height - 1),
            Family::Kit | Family::Ic6963 => (u8::MAX, u8::MAX),
        };
        Rect::from_corners([x1.min(right), y1.min(bottom), x2.min(right), y2.min(bottom)])
    }

    /// The source line for all but the tail, such as `#ZL 7, 3`.
    pub fn head(&self) -> String {
        let args: Vec<_> = self.args.iter().map(u8::to_string).collect();
        format!("#{} {}", self.spec.letters, args.join(", ")).trim_end().to_owned()
    }

    /// What stands between [`Command::head`] and the tail.
    pub fn tail_separator(&self) -> &'static str {
        if self.args.is_empty() { " " } else { ", " }
    }
}

/// The source line that gives these bytes.
impl fmt::Display for Command<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.head())?;
        let tail = match (self.spec.tail, self.tail) {
            (Tail::None, _) => return Ok(()),
            (Tail::Picture, [width, height]) => format!("{width}, {height}"),
            (Tail::Picture, [width, height, pixels @ ..]) => {
                format!("{width}, {height}, {}", hex_string(pixels))
            }
            (Tail::Glyph, rows) => hex_string(rows),
            (_, text) => self.model.family.quote(text),
        };
        write!(f, "{}{tail}", self.tail_separator())
    }
}

fn hex_string(bytes: &[u8]) -> String {
    let mut text = String::from("{");
    for byte in bytes {
        let _ = write!(text, "{byte:02X}");
    }
    text + "}"
}
