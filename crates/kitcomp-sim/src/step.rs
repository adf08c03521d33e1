use std::fmt;
use std::str::FromStr;

use kitcomp_device::{MacroKind, Model, Touch};
use kitcomp_eeprom::{Names, Slot};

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
    /// A finger touches the pixel x, y and is lifted.
    Tap(u8, u8),
    /// A finger touches one pixel, slides to another and is lifted.
    Drag(u8, u8, u8, u8),
    /// The key with this down code, or else this up code, is pressed and let go.
    Key(u8),
    /// An item of the open menu is chosen. The first is 1.
    Item(u8),
    /// The unit starts again, for the cause that this start-up macro is for.
    Restart(MacroKind),
    /// Stops the clock so many tenths into the step before, or into power-on. At 0 a key is still held.
    Stop(u16),
}

impl Step {
    /// Each cause of a restart by its name, with the start-up macro that it runs.
    pub const RESTART_CAUSES: [(&str, MacroKind); 4] = [
        ("power-on", MacroKind::PowerOn),
        ("reset", MacroKind::Reset),
        ("watchdog", MacroKind::Watchdog),
        ("brown-out", MacroKind::BrownOut),
    ];

    /// Ten minutes.
    pub const MAX_WAIT: u16 = 6000;

    /// All spellings, for help texts.
    pub const SYNTAX: &str = "macro:N, key:CODE, item:N, tap:X/Y, drag:X/Y/X/Y, touch:FIELD, port:LEVELS, wait:TENTHS, restart:CAUSE or stop:TENTHS";

    /// Reads a step, in which the name of one of a source's constants may stand for a number.
    pub fn parse(text: &str, names: &Names) -> Result<Self, String> {
        let usage = || format!("a step is {}, with numbers up to 255, or {} for a wait", Self::SYNTAX, Self::MAX_WAIT);
        let (kind, operand) = text.split_once(':').map(|(kind, rest)| (kind.trim(), rest.trim())).ok_or_else(usage)?;
        let number = |word: &str, kind| {
            let word = word.trim();
            word.parse().ok().or_else(|| names.number(word, |number| Slot::Macro(kind, number))).ok_or_else(|| {
                match word.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                    true => format!("`{word}` is no constant of a source with a value up to 255; {}", usage()),
                    false => usage(),
                }
            })
        };
        // No constant names a power-on macro, so with that kind only the value of a constant is looked up.
        let plain = |word| number(word, MacroKind::PowerOn);
        let pixels = || operand.split('/').map(plain).collect::<Result<Vec<u8>, _>>();
        let tenths = || match operand.parse() {
            Ok(tenths @ ..=Self::MAX_WAIT) => Ok(tenths),
            _ => plain(operand).map(u16::from),
        };
        match kind.to_ascii_lowercase().as_str() {
            "macro" | "makro" => number(operand, MacroKind::Normal).map(Self::Macro),
            "touch" => number(operand, MacroKind::Touch).map(Self::Touch),
            "key" => number(operand, MacroKind::Touch).map(Self::Key),
            "port" => number(operand, MacroKind::Port).map(Self::Port),
            "item" => plain(operand).map(Self::Item),
            "wait" => tenths().map(Self::Wait),
            "stop" => tenths().map(Self::Stop),
            "tap" => pixels()?.try_into().map(|[x, y]: [u8; 2]| Self::Tap(x, y)).map_err(|_| usage()),
            "drag" => pixels()?.try_into().map(|[a, b, c, d]: [u8; 4]| Self::Drag(a, b, c, d)).map_err(|_| usage()),
            "restart" => match Self::RESTART_CAUSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(operand)) {
                Some(&(_, cause)) => Ok(Self::Restart(cause)),
                None => Err(format!(
                    "the causes of a restart are {}",
                    Self::RESTART_CAUSES.map(|(name, _)| name).join(", ")
                )),
            },
            _ => Err(usage()),
        }
    }

    /// Why the step cannot be done to this model, if it cannot.
    pub fn objection(self, model: &Model) -> Option<String> {
        let screen = model.screen();
        let off_screen = |points: &[(u8, u8)]| {
            let (x, y) = points.iter().find(|&&(x, y)| !screen.contains(x.into(), y.into()))?;
            Some(format!("{x}/{y} is off the {model}'s screen, which ends at {}/{}", screen.right, screen.bottom))
        };
        match (self, model.touch_fields(), model.ports.value) {
            (Self::Touch(_) | Self::Tap(..) | Self::Drag(..) | Self::Key(_), ..) if model.touch == Touch::None => {
                Some(format!("the {model} has no touch panel"))
            }
            (Self::Touch(_), 0, _) => Some(format!("the {model} has no touch fields; use key:CODE or tap:X/Y")),
            (Self::Touch(field), fields, _) if !(1..=fields).contains(&field) => {
                Some(format!("the {model} has touch fields 1 to {fields}"))
            }
            (Self::Tap(x, y), ..) => off_screen(&[(x, y)]),
            (Self::Drag(a, b, c, d), ..) => off_screen(&[(a, b), (c, d)]),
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
        Self::parse(text, &Names::default())
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Macro(number) => write!(f, "macro:{number}"),
            Self::Touch(field) => write!(f, "touch:{field}"),
            Self::Port(levels) => write!(f, "port:{levels}"),
            Self::Wait(tenths) => write!(f, "wait:{tenths}"),
            Self::Stop(tenths) => write!(f, "stop:{tenths}"),
            Self::Tap(x, y) => write!(f, "tap:{x}/{y}"),
            Self::Drag(a, b, c, d) => write!(f, "drag:{a}/{b}/{c}/{d}"),
            Self::Key(code) => write!(f, "key:{code}"),
            Self::Item(number) => write!(f, "item:{number}"),
            Self::Restart(kind) => {
                write!(
                    f,
                    "restart:{}",
                    Self::RESTART_CAUSES.iter().find(|cause| cause.1 == *kind).unwrap_or(&Self::RESTART_CAUSES[0]).0
                )
            }
        }
    }
}
