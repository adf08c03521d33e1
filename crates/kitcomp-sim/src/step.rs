use std::fmt;
use std::str::FromStr;

use kitcomp_device::Model;

/// Something that a user does to a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The host calls a normal macro.
    Macro(u8),
    /// A touch field is pressed and let go.
    Touch(u8),
    /// The inputs take these levels, a bit each.
    Port(u8),
    /// Tenths of a second pass.
    Wait(u16),
}

impl Step {
    /// Ten minutes.
    pub const MAX_WAIT: u16 = 6000;

    /// Why the step cannot be done to this model, if it cannot.
    pub fn objection(self, model: &Model) -> Option<String> {
        match (self, model.touch_fields(), model.ports.value) {
            (Self::Touch(_), 0, _) => Some(format!("the {model} has no touch panel")),
            (Self::Touch(field), fields, _) if !(1..=fields).contains(&field) => {
                Some(format!("the {model} has touch fields 1 to {fields}"))
            }
            (Self::Port(_), _, 0) => Some(format!("the {model} has no inputs")),
            (Self::Port(levels), _, ports) if u32::from(levels) >> ports != 0 => {
                Some(format!("the {model} has only {ports} inputs"))
            }
            _ => None,
        }
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let step = text.split_once(':').and_then(|(kind, number)| {
            let number = number.trim();
            match kind.trim().to_ascii_lowercase().as_str() {
                "macro" | "makro" => number.parse().ok().map(Self::Macro),
                "touch" => number.parse().ok().map(Self::Touch),
                "port" => number.parse().ok().map(Self::Port),
                "wait" => number.parse().ok().filter(|&tenths| tenths <= Self::MAX_WAIT).map(Self::Wait),
                _ => None,
            }
        });
        step.ok_or_else(|| {
            format!(
                "a step is macro:N, touch:FIELD or port:LEVELS, up to 255, or wait:TENTHS, up to {}",
                Self::MAX_WAIT
            )
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Macro(number) => write!(f, "macro:{number}"),
            Self::Touch(field) => write!(f, "touch:{field}"),
            Self::Port(levels) => write!(f, "port:{levels}"),
            Self::Wait(tenths) => write!(f, "wait:{tenths}"),
        }
    }
}
