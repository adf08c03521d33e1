/// What a unit has to tell its user, as opposed to its host.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    /// Whether to keep what passes over the line. Notices are always kept.
    pub records_commands: bool,
    messages: Vec<Message>,
}

/// One thing that passed over the line, or that the unit has to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    pub kind: MessageKind,
    /// What the bytes mean. A command is spelled as in a source.
    pub text: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageKind {
    /// A command or terminal text from the host.
    Command,
    /// A command that the user has given in the host's place.
    Typed,
    /// An eDIP's packet. The commands in it follow as messages of their own.
    Packet,
    /// A packet of the eDIP's protocol itself, such as a poll for output.
    Request,
    /// Bytes from the host that the unit has thrown away.
    Ignored,
    /// What the unit has sent.
    Answer,
    /// The answer to a packet that the unit did not take. The text says why.
    Refusal,
    /// Something that a real unit would do badly or not at all.
    Notice,
}

/// The commands and notices among the messages.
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

    /// Empties the journal and gives all that it held.
    pub fn take_messages(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.messages)
    }

    /// Empties the journal and gives its commands and notices.
    pub fn take(&mut self) -> Vec<Entry> {
        let entry = |Message { kind, text, bytes }| match kind {
            MessageKind::Command => Some(Entry::Received { meaning: text, bytes }),
            MessageKind::Notice => Some(Entry::Notice(text)),
            _ => None,
        };
        self.take_messages().into_iter().filter_map(entry).collect()
    }

    /// Empties the journal and gives its notices.
    pub fn take_notices(&mut self) -> Vec<String> {
        let notices = self.take_messages().into_iter().filter(|message| message.kind == MessageKind::Notice);
        notices.map(|notice| notice.text).collect()
    }

    pub(crate) fn record(&mut self, kind: MessageKind, bytes: &[u8], text: impl FnOnce() -> String) {
        if self.records_commands {
            self.messages.push(Message { kind, text: text(), bytes: bytes.to_vec() });
        }
    }

    pub(crate) fn received(&mut self, bytes: &[u8], meaning: impl FnOnce() -> String) {
        self.record(MessageKind::Command, bytes, meaning);
    }

    /// Bytes that are thrown away one after another for the same reason make one message.
    pub(crate) fn ignored(&mut self, bytes: &[u8], reason: &str) {
        match self.messages.last_mut() {
            Some(last) if last.kind == MessageKind::Ignored && last.text == reason => last.bytes.extend(bytes),
            _ => self.record(MessageKind::Ignored, bytes, || reason.to_owned()),
        }
    }

    pub(crate) fn notice(&mut self, text: impl Into<String>) {
        let notice = Message { kind: MessageKind::Notice, text: text.into(), bytes: Vec::new() };
        let has_room = self.records_commands || self.messages.len() < Self::MAX_WAITING_NOTICES;
        if has_room && !self.messages.iter().rev().take(Self::MAX_WAITING_NOTICES).any(|known| *known == notice) {
            self.messages.push(notice);
        }
    }
}
