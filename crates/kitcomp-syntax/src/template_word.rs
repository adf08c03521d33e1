/// `Template:` or `Use:`. [`Line::template_word`](crate::Line::template_word) finds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TemplateWord {
    Template,
    Use,
}

impl TemplateWord {
    pub const ALL: &[Self] = &[Self::Template, Self::Use];

    /// Looks a word up, in any case.
    pub fn find(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.word().eq_ignore_ascii_case(word))
    }

    /// The word, without a colon.
    pub fn word(self) -> &'static str {
        match self {
            Self::Template => "Template",
            Self::Use => "Use",
        }
    }

    /// How the line is written.
    pub fn usage(self) -> &'static str {
        match self {
            Self::Template => "Template: name, parameters",
            Self::Use => "Use: name, values",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Template => {
                "Start a run of commands with parameters, each written as LEVEL = 64 or !TEXT! = \"72.5\""
            }
            Self::Use => "Write the commands of a template from above here; a value that is left out takes its default",
        }
    }
}
