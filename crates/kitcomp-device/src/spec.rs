use crate::edip::Version;
use crate::{Family, Firmware, Model, Op, Param, table};

/// What follows a command's fixed parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    None,
    /// Characters, then NUL.
    Text,
    /// Characters for the terminal, with no end mark.
    OpenText,
    /// Width, height and pixels in the model's packing.
    Picture,
    /// The rows of an own character; how many depends on the font in force.
    Glyph,
    /// A count, then that many bytes. Where `max` is 256, that is sent as 0.
    Counted {
        max: usize,
    },
}

/// One row of the command table.
#[derive(Debug, PartialEq, Eq)]
pub struct CommandSpec {
    pub letters: &'static str,
    pub op: Op,
    pub params: &'static [Param],
    pub tail: Tail,
    pub help: &'static str,
    /// The right letters, if these are a datasheet's misprint.
    pub misprint_of: Option<&'static str>,
    /// The first eDIP firmware to have the command, unless all do.
    pub since: Option<Version>,
    pub(crate) confirmed: Firmware,
    pub(crate) unconfirmed: Firmware,
}

impl CommandSpec {
    pub fn exists_on(&self, model: &Model) -> bool {
        self.confirmed.and(self.unconfirmed).contains(model.firmware)
    }

    /// Whether the model's own datasheet lists the command.
    pub fn is_confirmed_on(&self, model: &Model) -> bool {
        self.confirmed.contains(model.firmware)
    }

    pub fn tail_name(&self) -> Option<&'static str> {
        match self.tail {
            Tail::None => None,
            Tail::Text | Tail::OpenText => Some("text"),
            Tail::Picture => Some("picture"),
            Tail::Glyph | Tail::Counted { .. } => Some("data"),
        }
    }

    /// The names of all that a source writes after the letters.
    pub fn operand_names(&self) -> impl Iterator<Item = &'static str> {
        self.params.iter().map(|param| param.name).chain(self.tail_name())
    }

    /// As written in a source, such as `#ZL x, y, text`.
    pub fn signature(&self) -> String {
        let operands: Vec<_> = self.operand_names().collect();
        format!("#{} {}", self.letters, operands.join(", ")).trim_end().to_owned()
    }

    /// The parameters that take less than a whole byte, such as `mode 1..5, pattern 0..7`.
    pub fn ranges(&self, model: &Model) -> String {
        let ranges = self.params.iter().map(|param| (param.name, param.values(model).certain()));
        let narrow = ranges.filter(|(_, values)| !values.is_any_byte());
        narrow.map(|(name, values)| format!("{name} {values}")).collect::<Vec<_>>().join(", ")
    }
}

impl Family {
    /// The family's commands, under their headings.
    pub fn command_groups(self) -> &'static [(&'static str, &'static [CommandSpec])] {
        table::groups(self)
    }

    pub fn commands(self) -> impl Iterator<Item = &'static CommandSpec> {
        self.command_groups().iter().flat_map(|(_, commands)| *commands)
    }

    /// The command with the longest letters that `bytes` starts with, on any model of the family.
    pub fn longest_command(self, bytes: &[u8]) -> Option<&'static CommandSpec> {
        self.commands_starting(*bytes.first()?).find(|spec| bytes.starts_with(spec.letters.as_bytes()))
    }

    /// The commands whose first letter is `letter`, longest first.
    pub(crate) fn commands_starting(self, letter: u8) -> impl Iterator<Item = &'static CommandSpec> {
        table::by_first_letter(self, letter).iter().copied()
    }
}

impl Model {
    pub fn commands(&self) -> impl Iterator<Item = &'static CommandSpec> {
        self.family.commands().filter(|spec| spec.exists_on(self))
    }

    /// The command with these letters, in any case.
    pub fn command(&self, letters: &str) -> Option<&'static CommandSpec> {
        let mut candidates = self.family.commands_starting(letters.bytes().next()?.to_ascii_uppercase());
        candidates.find(|spec| spec.letters.eq_ignore_ascii_case(letters) && spec.exists_on(self))
    }

    /// The command that does `op`.
    pub fn command_for(&self, op: Op) -> Option<&'static CommandSpec> {
        self.commands().find(|spec| spec.op == op)
    }
}
