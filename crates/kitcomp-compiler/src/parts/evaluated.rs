//! What a constant or a template's parameter holds.

use std::borrow::Cow;
use std::ops::Range;

use super::locator::fold;
use crate::annotations::TypedCharacter;
use crate::suggest::clip;
use crate::{Symbol, Value};

/// Numbers and strings have separate names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ConstantKind {
    Number,
    String,
}

/// A constant's kind and its folded name.
pub(crate) type ConstantKey = (ConstantKind, Cow<'static, str>);

/// A value, and what is known of where it came from.
#[derive(Clone, Default)]
pub(crate) struct Evaluated {
    /// `None` after a faulty definition. Uses of it then give no further errors.
    pub(crate) value: Option<Value>,
    /// The characters that the value was written as.
    pub(crate) typed: Box<[TypedCharacter]>,
    pub(crate) holes: Box<[Hole]>,
    /// For a template's parameter, the constant that the `Use:` gave for it.
    pub(crate) passed_as: Option<Box<str>>,
}

/// The bytes of a value or a command that a host supplies, as a parameter of the template that it uses.
#[derive(Clone)]
pub(crate) struct Hole {
    pub(crate) parameter: usize,
    pub(crate) kind: ConstantKind,
    pub(crate) bytes: Range<usize>,
}

impl Hole {
    pub(crate) fn moved_by(&self, offset: usize) -> Self {
        Self { bytes: self.bytes.start + offset..self.bytes.end + offset, ..*self }
    }
}

impl From<Value> for Evaluated {
    fn from(value: Value) -> Self {
        Self { value: Some(value), ..Self::default() }
    }
}

impl ConstantKind {
    pub(crate) fn key(self, name: &str) -> ConstantKey {
        (self, self.borrowed_key(name).1.into_owned().into())
    }

    /// Keys have capitals, as most names do, so that looking one up seldom needs a copy.
    pub(super) fn borrowed_key(self, name: &str) -> (Self, Cow<'_, str>) {
        let is_folded = name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_lowercase());
        (self, if is_folded { name.into() } else { fold(name).to_ascii_uppercase().into() })
    }

    pub(super) fn symbol(self, name: &str) -> Symbol {
        if self == Self::String { Symbol::StringConstant(fold(name)) } else { Symbol::Constant(fold(name)) }
    }

    /// A name as a message quotes it.
    pub(crate) fn written(self, name: &str) -> String {
        if self == Self::String { format!("!{}!", clip(name)) } else { clip(name) }
    }
}
