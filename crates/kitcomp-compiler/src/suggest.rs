/// More candidates than this are not compared, so that a huge source stays quick.
pub(crate) const MAX_CANDIDATES: usize = 2000;
const MAX_QUOTED: usize = 60;

/// The candidate that `word` is most likely a misspelling of. Case does not count.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_QUOTED {
        return None;
    }
    let word = word.to_lowercase();
    let tolerance = (word.len() / 3).max(1);
    let close =
        candidates.into_iter().take(MAX_CANDIDATES).filter(|other| other.len().abs_diff(word.len()) <= tolerance);
    let rank = |other: &str| {
        let other = other.to_lowercase();
        // A typing error seldom changes a word's first letter or its length.
        (strsim::osa_distance(&word, &other), word.get(..1) != other.get(..1), word.len() != other.len())
    };
    close
        .map(|other| (rank(other), other))
        .filter(|(rank, _)| rank.0 <= tolerance)
        .min_by_key(|&(rank, _)| rank)
        .map(|(_, other)| other)
}

/// Source text, cut to a length that suits a message.
pub(crate) fn clip(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `1 value`, `2 values`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
