use std::collections::BTreeMap;

use crate::Slot;

/// What a source calls the parts of its program. No image holds these, so one that was read has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// The constant that gave each its number, as it was spelled, or a sum such as `GERMAN + HOME`. A key's
    /// code stands as its touch macro, whether that is defined or not.
    pub slots: BTreeMap<Slot, String>,
    /// The constant that gave each bar its number.
    pub bars: BTreeMap<u8, String>,
    /// Each constant that the source sets, as it was first spelled, with its last value.
    pub constants: Vec<(String, i32)>,
    /// The characters that have no code on the model and were given a free one, by font and code.
    pub characters: BTreeMap<(u8, u8), char>,
    /// Where each stored font came from: the path of a file, or words that name a built-in font.
    pub font_origins: BTreeMap<u8, String>,
}

impl Names {
    pub fn of(&self, slot: Slot) -> Option<&str> {
        self.slots.get(&slot).map(String::as_str)
    }

    /// Such as `macro 30 (ALARM_PAGE)`, or `macro 30` if it has no name.
    pub fn describe(&self, slot: Slot) -> String {
        self.of(slot).map_or_else(|| slot.to_string(), |name| format!("{slot} ({name})"))
    }

    /// The number that `name`, in any case, stands for among the slots that `kind` makes. It may be a sum of
    /// constants and numbers, such as `GERMAN+HOME`.
    ///
    /// A constant may be set again later, so what it named counts before its last value.
    pub fn number(&self, name: &str, kind: impl Fn(u8) -> Slot) -> Option<u8> {
        let terms = |sum: &str| Vec::from_iter(sum.split('+').map(|term| term.trim().to_lowercase()));
        let wanted = terms(name);
        let named = (0..=u8::MAX).find(|&number| self.of(kind(number)).is_some_and(|known| terms(known) == wanted));
        let value = |term: &String| {
            let constant = self.constants.iter().find(|(known, _)| known.to_lowercase() == *term);
            constant.map(|&(_, value)| value).or_else(|| term.parse().ok()).map(i64::from)
        };
        named.or_else(|| wanted.iter().map(value).sum::<Option<i64>>()?.try_into().ok())
    }
}
