use kitcomp_eeprom::{Names, Slot};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Location;

/// The different characters that are kept for one statement. There are only 256 codes, so more are never needed.
const MAX_TYPED: usize = 512;

/// A character beyond ASCII in a string, and the code that it was stored as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TypedCharacter {
    pub(crate) character: char,
    pub(crate) code: u8,
    /// Of the character itself, which may be in a constant's definition.
    pub(crate) location: Location,
    pub(crate) coding: CodeOrigin,
}

/// Where a character's code comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodeOrigin {
    /// The model, or a numbered table.
    Table,
    Page,
    /// It has none, and was given a free one.
    Free,
}

/// What the source says about its program beyond the bytes: names, places, and the characters behind the codes.
#[derive(Default)]
pub(crate) struct Annotations {
    pub(crate) names: Names,
    pub(crate) definitions: FxHashMap<Slot, Location>,
    typed: FxHashMap<Location, Vec<TypedCharacter>>,
    shown: FxHashMap<(u8, u8), char>,
}

impl Annotations {
    pub(crate) fn heading(&self, slot: Slot) -> Option<Location> {
        self.definitions.get(&slot).copied()
    }

    /// The characters beyond ASCII that a statement's strings and constants hold, each once.
    pub(crate) fn typed(&self, statement: Location) -> &[TypedCharacter] {
        self.typed.get(&statement).map_or(&[], Vec::as_slice)
    }

    /// Each statement that has such characters, in no particular order.
    pub(crate) fn all_typed(&self) -> impl Iterator<Item = (Location, &[TypedCharacter])> {
        self.typed.iter().map(|(&statement, typed)| (statement, &typed[..]))
    }

    pub(crate) fn note_typed(&mut self, statement: Location, mut typed: Vec<TypedCharacter>) {
        if !typed.is_empty() {
            let mut seen = FxHashSet::default();
            typed.retain(|one| seen.len() < MAX_TYPED && seen.insert((one.character, one.code)));
            typed.shrink_to_fit();
            self.typed.insert(statement, typed);
        }
    }

    /// The character that a stored font shows for a code. That is unknown for a `.fxt` file.
    pub(crate) fn shown(&self, font: u8, code: u8) -> Option<char> {
        self.shown.get(&(font, code)).copied()
    }

    pub(crate) fn note_shown(&mut self, font: u8, characters: impl IntoIterator<Item = (u8, char)>) {
        self.shown.extend(characters.into_iter().map(|(code, character)| ((font, code), character)));
    }
}
