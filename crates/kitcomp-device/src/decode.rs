use crate::{Command, CommandSpec, ESC, Family, Model, Op, Tail};

/// What a run of bytes means to a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded<'a> {
    Command(Command<'a>),
    /// Characters for the terminal.
    Terminal(&'a [u8]),
    /// Bytes that start no command of the model.
    Unknown(&'a [u8]),
}

pub(crate) enum Head {
    Command(&'static CommandSpec),
    /// So many letters that name nothing.
    Unknown(usize),
}

impl Model {
    /// Decodes what `bytes` starts with and gives its length, or `None` if more bytes must come.
    ///
    /// `glyph_len` is the size of an own character in the font in force. A text ends with NUL
    /// here, as a compiler writes it; [`edip::read`](crate::edip::read) takes all that an eDIP does.
    pub fn decode<'a>(&'static self, bytes: &'a [u8], glyph_len: usize) -> Option<(Decoded<'a>, usize)> {
        let escape = usize::from(self.family.uses_escape());
        if self.family.uses_escape() && *bytes.first()? != ESC {
            let len = until_escape(bytes);
            return Some((Decoded::Terminal(&bytes[..len]), len));
        }
        let body = &bytes[escape..];
        match self.head(body)? {
            Head::Command(spec) => {
                let (command, len) = self.operands(spec, &body[spec.letters.len()..], glyph_len)?;
                Some((Decoded::Command(command), escape + spec.letters.len() + len))
            }
            Head::Unknown(letters) => {
                // An ESC is left alone, so that a broken command does not take the next one with it.
                let len = escape + until_escape(&body[..letters]).max(1 - escape);
                Some((Decoded::Unknown(&bytes[..len]), len))
            }
        }
    }

    /// What the letters at the start of `body` name, or `None` if more must come.
    pub(crate) fn head(&self, body: &[u8]) -> Option<Head> {
        let mut unknown = 1;
        for spec in self.family.commands_starting(*body.first()?).filter(|spec| spec.exists_on(self)) {
            if body.starts_with(spec.letters.as_bytes()) {
                return Some(Head::Command(spec));
            }
            if spec.letters.as_bytes().starts_with(body) {
                return None;
            }
            unknown = 2;
        }
        Some(Head::Unknown(unknown))
    }

    fn operands<'a>(
        &'static self,
        spec: &'static CommandSpec,
        bytes: &'a [u8],
        glyph_len: usize,
    ) -> Option<(Command<'a>, usize)> {
        let (args, rest) = bytes.split_at_checked(spec.params.len())?;
        let (tail, framing) = match spec.tail {
            Tail::None => (&rest[..0], 0),
            Tail::Text => (&rest[..rest.iter().position(|&byte| byte == 0)?], 1),
            Tail::OpenText => (&rest[..until_escape(rest)], 0),
            Tail::Picture => (rest.get(..self.packing.value.encoded_len(rest)?)?, 0),
            Tail::Glyph => (rest.get(..glyph_len)?, 0),
            Tail::Counted { max } => {
                let (&count, data) = rest.split_first()?;
                (data.get(..if count == 0 && max == 256 { max } else { count.into() })?, 1)
            }
        };
        Some((Command { model: self, spec, args, tail }, args.len() + tail.len() + framing))
    }

    /// Takes a whole macro apart.
    pub fn disassemble<'a>(&'static self, bytes: &'a [u8]) -> Disassembly<'a> {
        Disassembly { model: self, rest: bytes, glyph_len: None }
    }
}

fn until_escape(bytes: &[u8]) -> usize {
    bytes.iter().position(|&byte| byte == ESC).unwrap_or(bytes.len())
}

/// The pieces of a macro, each with its bytes. Every byte is in exactly one piece.
pub struct Disassembly<'a> {
    model: &'static Model,
    rest: &'a [u8],
    glyph_len: Option<usize>,
}

impl Disassembly<'_> {
    /// A macro's bytes do not say how long an own character is. Try the size that the last font
    /// command suggests, then others, and take the first that ends where a command starts.
    fn likely_glyph_len(&self) -> usize {
        let ends_well = |&len: &usize| match self.model.decode(self.rest, len) {
            Some((_, used)) if used == self.rest.len() => true,
            Some((_, used)) => matches!(self.model.decode(&self.rest[used..], 0), Some((Decoded::Command(_), _))),
            None => false,
        };
        let others = if self.model.family == Family::Kit { 1..=32 } else { 6..=6 };
        self.glyph_len.into_iter().chain([8, 16]).chain(others).find(ends_well).unwrap_or(8)
    }
}

impl<'a> Iterator for Disassembly<'a> {
    type Item = (Decoded<'a>, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let mut next = self.model.decode(self.rest, 0);
        if let Some((Decoded::Command(command), _)) = next {
            if command.spec.tail == Tail::Glyph {
                next = self.model.decode(self.rest, self.likely_glyph_len());
            } else if command.spec.op == Op::Font {
                let font = self.model.builtin_font(command.args[0]);
                self.glyph_len = font.map(|font| self.model.own_character_len(font.font()));
            }
        }
        let (decoded, len) = next.unwrap_or((Decoded::Unknown(self.rest), self.rest.len()));
        let (bytes, rest) = self.rest.split_at(len);
        self.rest = rest;
        Some((decoded, bytes))
    }
}

impl Decoded<'_> {
    /// The source line that gives these bytes.
    pub fn to_source(self, family: Family) -> String {
        match self {
            Self::Command(command) => command.to_string(),
            Self::Terminal(bytes) | Self::Unknown(bytes) => {
                format!("Bytes: {}", family.quote(bytes))
            }
        }
    }
}
