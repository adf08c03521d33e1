//! Scores how much a decoded text looks like something that a person wrote for a display. German scores highest,
//! because most sources are German.

use crate::{Problem, TokenKind};

pub(super) fn score_token(kind: TokenKind, text: &str) -> i32 {
    let characters: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let foreign = characters.windows(3).filter(|around| !around[1].is_ascii());
    match kind {
        TokenKind::Invalid(Problem::StrayCharacter | Problem::OpenString) => -20,
        // Quotes and no-break spaces, misread, look like accented names.
        TokenKind::Name => -3 * foreign.count() as i32,
        _ => {
            foreign.map(|around| plausibility(around[0], around[1], around[2])).sum::<i32>()
                + 14 * quotations(&characters)
        }
    }
}

/// Curly quotes have the codes of DOS's `ä`, `ô` and `ö`, and give themselves away by coming in pairs around words.
fn quotations(characters: &[char]) -> i32 {
    let (mut is_open, mut pairs) = (false, 0);
    for around in characters.windows(3) {
        match (around[0].is_alphanumeric(), around[1], around[2].is_alphanumeric()) {
            (_, '“' | '”' | '‘' | '’', false) if is_open => (is_open, pairs) = (false, pairs + 1),
            (false, '„' | '“' | '‚' | '‘', true) => is_open = true,
            _ => {}
        }
    }
    pairs
}

fn plausibility(before: char, c: char, after: char) -> i32 {
    let draws_box = |c| ('\u{2500}'..='\u{259f}').contains(&c);
    let is_vowel = |c| "aeiouäöüAEIOUÄÖÜ".contains(c);
    let in_word = i32::from(before.is_ascii_alphabetic() || after.is_ascii_alphabetic());
    match c {
        '\u{80}'..='\u{9f}' | '\u{fffd}' => -6,
        _ if draws_box(c) => {
            if draws_box(before) || draws_box(after) {
                3
            } else {
                -2
            }
        }
        // A DOS ruler reads as `ÄÄÄÄ` in Windows-1252, and a UTF-8 umlaut as `Ã¼`.
        _ if before == c && after == c => -1,
        'Ã' | 'Â' if !after.is_ascii() => -4,
        _ if c.is_uppercase() && c != 'Ω' && before.is_lowercase() => -1,
        // DOS has `ß` where Windows has `á`, and only the first follows a vowel.
        'ß' if in_word == 1 && before.is_ascii() && !is_vowel(before) => 1,
        'á' if is_vowel(before) || in_word == 0 => 0,
        'ä' | 'ö' | 'ü' if before.is_ascii_digit() && after.is_ascii_digit() => 0,
        'è' | 'à' if !before.is_alphabetic() && after.is_alphabetic() => 1,
        'ä' | 'ö' | 'ü' | 'Ä' | 'Ö' | 'Ü' | 'ß' => 4 + in_word,
        'é' | 'è' | 'ê' | 'à' | 'â' | 'ç' | 'å' | 'ô' | 'î' | 'É' => 2 + in_word,
        // Code page 850 has `Á` where Windows has `µ`, which starts a unit and stands in no word.
        'µ' if before.is_ascii_uppercase() || "REDBIUQXZ".contains(after) => 0,
        '°' if before.is_ascii_digit() || after == 'C' => 5,
        'µ' if !before.is_alphabetic() && after.is_alphabetic() => 5,
        '°' | 'µ' | '€' | '£' => 3,
        '²' | '³' if before == 'm' && !after.is_alphabetic() => 4,
        '¢' if before.is_ascii_digit() && !after.is_alphanumeric() => 4,
        // The currency signs stand together in a list of all characters.
        '¥' if before == '£' => 5,
        '²' if (before, after) == ('I', 'C') => 4,
        '×' | '÷' if before.is_ascii_digit() && after.is_ascii_digit() => 3,
        // These share their codes with likelier characters. Where they fit, they score enough to cause a warning.
        'Á' if "glnrGLNR".contains(after) || before.is_ascii_uppercase() => 3,
        'Í' if "cn".contains(after) => 3,
        '™' if before.is_alphabetic() && !after.is_alphabetic() => 2,
        'Σ' if " :=".contains(after) && !before.is_alphabetic() => 1,
        '…' if before.is_alphanumeric() && !after.is_alphanumeric() => 3,
        'Ω' | '½' if !after.is_alphabetic() && (before == 'k' || !before.is_alphabetic()) => 3,
        '–' | '—' | '•' if after == ' ' && !before.is_alphanumeric() => 5,
        '’' | '´' | '·' | '\u{a0}' => 1,
        _ if !c.is_alphabetic() && before.is_alphabetic() && after.is_alphabetic() => -3,
        '–' | '²' | '³' | '±' | '§' | '¢' | '¥' | '©' => 1,
        'õ' | 'Õ' | 'Í' | 'Á' | 'ð' | 'þ' | 'Þ' | '×' | '÷' => 0,
        'À'..='ÿ' => 1,
        _ => -1,
    }
}
