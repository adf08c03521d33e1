//! Writing systems that a display cannot set, since it draws one glyph for each code, from left to right.

use unicode_normalization::char::is_combining_mark;

use super::subject::{Site, Subject};
use super::texts::Text;
use crate::annotations::TypedCharacter;
use crate::{Code, Diagnostic};

const AS_PICTURE: &str = "make a picture of the text in another program, and store it with `Picture:`";

pub(super) fn cannot_be_set(subject: &Subject, site: &Site, text: &Text) -> Option<Diagnostic> {
    let typed = subject.annotations.typed(site.location);
    let warning = |at: &TypedCharacter, message: &str| Code::WrongCharacter.at(at.location, message);
    if !typed.iter().any(|typed| is_hebrew(typed) || is_joined(typed) || is_combining_mark(typed.character)) {
        return None;
    }
    let characters: Vec<_> = text.codes.iter().map(|&code| typed.iter().find(|typed| typed.code == code)).collect();
    // A single letter, such as a key's label, reads the same in both directions.
    let word = |is_letter: fn(&TypedCharacter) -> bool| {
        characters
            .windows(2)
            .find(|pair| pair.iter().all(|typed| typed.is_some_and(is_letter)))
            .and_then(|pair| pair[0])
    };
    if let Some(first) = word(is_joined) {
        let message =
            "this text is written from right to left, but the unit draws it backwards, with its letters not joined";
        return Some(warning(first, message).help(AS_PICTURE));
    }
    if let Some(first) = word(is_hebrew) {
        let help = format!("type its letters in reverse order and allow this warning, or {AS_PICTURE}");
        return Some(
            warning(first, "this text is written from right to left, but the unit draws it backwards").help(help),
        );
    }
    let mark = characters.into_iter().flatten().find(|typed| is_combining_mark(typed.character))?;
    let number = u32::from(mark.character);
    Some(
        warning(mark, &format!("U+{number:04X} belongs on the letter before it, but the unit draws it by itself"))
            .help(AS_PICTURE),
    )
}

fn is_hebrew(typed: &TypedCharacter) -> bool {
    matches!(typed.character, '\u{590}'..='\u{5ff}') && typed.character.is_alphabetic()
}

/// Arabic, and the scripts that Unicode has next to it, such as Syriac.
fn is_joined(typed: &TypedCharacter) -> bool {
    matches!(typed.character, '\u{600}'..='\u{8ff}') && typed.character.is_alphabetic()
}
