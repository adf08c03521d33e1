use std::ops::Range;

/// A range of bytes in a decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// Sources are limited to far less than the 4 GB that an offset can count.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// Whether a cursor at `offset` is inside or at an edge.
    pub fn touches(self, offset: usize) -> bool {
        (self.start()..=self.end()).contains(&offset)
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// What stands between the first and last character, which are quotes or brackets.
    pub fn inside(self, text: &str) -> Self {
        let mut characters = self.of(text).chars();
        let (open, close) = (characters.next(), characters.next_back());
        Self::new(self.start() + open.map_or(0, char::len_utf8), self.end() - close.map_or(0, char::len_utf8))
    }
}
