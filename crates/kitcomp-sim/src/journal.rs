/// What a unit has to tell its user, as opposed to its host.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    /// Whether to keep [`Entry::Received`].
    pub records_commands: bool,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Bytes from the host, and what they were taken to mean.
    Received { meaning: String, bytes: Vec<u8> },
    /// Something that a real unit would do badly or not at all.
    Notice(String),
}

impl Journal {
    /// Notices that nobody collects must not pile up.
    const MAX_WAITING_NOTICES: usize = 100;

    pub fn take(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.entries)
    }

    /// Empties the journal and gives its notices.
    pub fn take_notices(&mut self) -> Vec<String> {
        let notice = |entry| {
            if let Entry::Notice(text) = entry { Some(text) } else { None }
        };
        self.take().into_iter().filter_map(notice).collect()
    }

    pub(crate) fn received(&mut self, bytes: &[u8], meaning: impl FnOnce() -> String) {
        if self.records_commands {
            self.entries.push(Entry::Received { meaning: meaning(), bytes: bytes.to_vec() });
        }
    }

    pub(crate) fn notice(&mut self, text: impl Into<String>) {
        let notice = Entry::Notice(text.into());
        let has_room = self.records_commands || self.entries.len() < Self::MAX_WAITING_NOTICES;
        if has_room && !self.entries.iter().rev().take(Self::MAX_WAITING_NOTICES).any(|entry| *entry == notice) {
            self.entries.push(notice);
        }
    }
}
