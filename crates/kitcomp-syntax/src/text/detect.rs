//! Guessing the encoding of a file that does not say.
//!
//! Each candidate reads the lines that are not ASCII, and is scored by how much its reading looks
//! like a source that a German or English speaker wrote.

use std::cmp::Reverse;

use kitcomp_device::Family;

use super::Encoding;
use crate::{Problem, Span, Token, TokenKind, line_spans, tokenize};

/// A lead of less than one umlaut is not enough to be sure.
const SURE_LEAD: i32 = 4;
const SAMPLE_LEN: usize = 64 << 10;

/// A character in a string that a plausible other encoding reads differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub span: Span,
    pub read: char,
    pub rival: Encoding,
    pub rival_reads: char,
    /// Whether, all told, the rival is at least as likely.
    pub is_toss_up: bool,
}

/// UTF-16 shows as ASCII in every other byte.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let units = bytes.chunks_exact(2).take(256);
    let mostly = |zero: usize| {
        2 * units.clone().filter(|unit| unit[zero] == 0 && unit[1 - zero] >= b'\t').count()
            > units.len() + units.len() / 2
    };
    [(1, Encoding::Utf16Le), (0, Encoding::Utf16Be)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}

/// How likely one reading is.
#[derive(Clone, Copy)]
struct Score {
    encoding: Encoding,
    /// By the statements, which are what gets compiled.
    statements: i32,
    /// With comments and other hints, which can date from another editor.
    overall: i32,
}

pub(super) fn guess(bytes: &[u8], ends_in_ctrl_z: bool) -> (Encoding, Vec<Doubt>) {
    if std::str::from_utf8(bytes).is_ok() {
        return (Encoding::Utf8, Vec::new());
    }
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
    let sample: Vec<u8> = lines.filter(|line| !line.is_ascii()).flatten().copied().take(SAMPLE_LEN).collect();
    let dos = if ends_in_ctrl_z { 2 * SURE_LEAD } else { 0 };
    // UTF-8 is a candidate for the sake of files with one stray byte in a comment.
    let well_formed = sample.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    let hints = [
        (Encoding::Cp437, dos),
        (Encoding::Windows1252, 0),
        (Encoding::Cp850, dos - 1),
        (Encoding::Utf8, SURE_LEAD * well_formed as i32),
    ];
    let mut scores = hints.map(|(encoding, hint)| Score::of(encoding, &sample, hint));

    // The hints decide only among the readings that the statements leave open.
    let top = scores.iter().map(|score| score.statements).max().unwrap_or(0);
    scores.sort_by_key(|score| (top - score.statements >= SURE_LEAD, Reverse(score.overall)));
    let [best, others @ ..] = scores;
    let is_rival = |other: &Score| {
        let plausible = best.overall - other.overall < SURE_LEAD || other.statements > best.statements;
        plausible && best.encoding.is_legacy() && other.encoding.is_legacy()
    };
    (best.encoding, others.into_iter().filter(is_rival).filter_map(|rival| first_doubt(bytes, best, rival)).collect())
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let lines = line_spans(text).filter(|line| !line.of(text).is_ascii());
    lines.flat_map(|line| tokenize(text, line, Family::Kit))
}

impl Score {
    fn of(encoding: Encoding, sample: &[u8], hint: i32) -> Self {
        let text = encoding.decode(sample);
        let mut score = Self { encoding, statements: 0, overall: hint };
        for token in tokens(&text) {
            let points = judge(token.kind, token.span.of(&text));
            score.overall += points;
            score.statements += if token.kind == TokenKind::Comment { 0 } else { points };
        }
        score
    }
}

fn judge(kind: TokenKind, text: &str) -> i32 {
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
        'ä' | 'ö' | 'ü' | 'Ä' | 'Ö' | 'Ü' | 'ß' => 4 + in_word,
        'é' | 'è' | 'ê' | 'à' | 'â' | 'ç' | 'å' | 'ô' | 'î' | 'É' => 2 + in_word,
        '°' if before.is_ascii_digit() || after == 'C' => 5,
        'µ' if !before.is_alphabetic() && after.is_alphabetic() => 5,
        '°' | 'µ' | '€' | '£' => 3,
        '²' | '³' if before == 'm' && !after.is_alphabetic() => 4,
        '…' if before.is_alphanumeric() && !after.is_alphanumeric() => 3,
        'Ω' | '½' if !after.is_alphabetic() && (before == 'k' || !before.is_alphabetic()) => 3,
        '–' | '—' | '•' if after == ' ' && !before.is_alphanumeric() => 5,
        '’' | '´' | '\u{a0}' => 1,
        _ if !c.is_alphabetic() && before.is_alphabetic() && after.is_alphabetic() => -3,
        '–' | '²' | '³' | '±' | '§' | '¢' | '¥' | '©' => 1,
        'õ' | 'Õ' | 'Í' | 'Á' | 'ð' | 'þ' | 'Þ' | '×' | '÷' => 0,
        'À'..='ÿ' => 1,
        _ => -1,
    }
}

fn first_doubt(bytes: &[u8], best: Score, rival: Score) -> Option<Doubt> {
    let is_toss_up = rival.overall >= best.overall;
    let (best, rival) = (best.encoding, rival.encoding);
    let text = best.decode(bytes);
    let readings: Vec<(char, char)> = {
        let upper: Vec<u8> = (128..=255).collect();
        best.decode(&upper).chars().zip(rival.decode(&upper).chars()).filter(|(a, b)| a != b).collect()
    };
    tokens(&text).filter(|token| token.kind == TokenKind::String).find_map(|token| {
        let inside = token.span.inside(&text);
        inside.of(&text).char_indices().filter(|(_, c)| !c.is_ascii()).find_map(|(offset, c)| {
            let &(read, rival_reads) = readings.iter().find(|(read, _)| *read == c)?;
            let start = inside.start() + offset;
            Some(Doubt { span: Span::new(start, start + c.len_utf8()), read, rival, rival_reads, is_toss_up })
        })
    })
}
