//! Guessing the encoding of a file that does not say.
//!
//! Each candidate reads the lines that are not ASCII, and is scored by how plausible its reading is.

use std::cmp::Reverse;
use std::collections::HashSet;

use kitcomp_device::Family;

use super::Encoding;
use super::plausibility::score_token;
use crate::{Span, Token, TokenKind, line_spans, tokenize};

/// The score by which an encoding must beat the others to count as certain. One umlaut gives this much.
const SURE_LEAD: i32 = 4;
const SAMPLE_LEN: usize = 64 << 10;

/// A character in a string that a plausible other encoding reads differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub span: Span,
    pub read: char,
    pub rival: Encoding,
    pub rival_reads: char,
    /// Whether the other encoding is at least as likely for the file as a whole.
    pub is_toss_up: bool,
}

/// Recognises UTF-16 without a byte-order mark: in ASCII text, every second byte is 0.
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
    /// The score of the statements alone, which are what gets compiled.
    statements: i32,
    /// The score with comments and other hints. Those count less, since another editor may have written them.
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
    // Read as UTF-8, a stray byte in a string is an error.
    if !best.encoding.is_legacy() {
        return (best.encoding, Vec::new());
    }
    let text = best.encoding.decode(bytes);
    let strings = distinct_strings(&text);
    (best.encoding, others.into_iter().filter_map(|rival| first_doubt(&text, &strings, best, rival)).collect())
}

/// The first place of each string that is not ASCII, for far more of them than any EEPROM holds.
fn distinct_strings(text: &str) -> Vec<Span> {
    let (mut seen, mut budget) = (HashSet::new(), 4 * SAMPLE_LEN);
    let strings = tokens(text).filter(|token| token.kind == TokenKind::String).map(|token| token.span.inside(text));
    let distinct = strings.filter(|string| !string.of(text).is_ascii() && seen.insert(string.of(text)));
    distinct
        .take_while(|string| {
            let has_room = budget > 0;
            budget = budget.saturating_sub(string.range().len());
            has_room
        })
        .collect()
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
            let points = score_token(token.kind, token.span.of(&text));
            score.overall += points;
            score.statements += if token.kind == TokenKind::Comment { 0 } else { points };
        }
        score
    }
}

/// Finds the first string that `rival` decodes differently. It counts if `rival` is nearly as likely for the whole
/// file, or clearly better for that one string, as in a file that two editors have worked on.
fn first_doubt(text: &str, strings: &[Span], best: Score, rival: Score) -> Option<Doubt> {
    let is_close = best.overall - rival.overall < SURE_LEAD || rival.statements > best.statements;
    let is_close = is_close && rival.encoding.is_legacy();
    let points = |string: &str| score_token(TokenKind::String, &format!("\"{string}\""));
    strings.iter().find_map(|string| {
        let ours = string.of(text);
        let theirs = rival.encoding.decode(&best.encoding.encode(ours));
        let ((offset, read), rival_reads) = ours.char_indices().zip(theirs.chars()).find(|((_, a), b)| a != b)?;
        let is_better = || points(&theirs) - points(ours) >= SURE_LEAD;
        let start = string.start() + offset;
        (is_close || is_better()).then(|| Doubt {
            span: Span::new(start, start + read.len_utf8()),
            read,
            rival: rival.encoding,
            rival_reads,
            is_toss_up: rival.overall >= best.overall,
        })
    })
}
