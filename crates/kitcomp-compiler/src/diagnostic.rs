use crate::{Code, Location};

/// One finding about a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub location: Location,
    /// What to do about it.
    pub help: Option<String>,
    /// Text that probably corrects the fault if it replaces the text at the location.
    pub replacement: Option<String>,
    /// A second place that matters for the finding, and a few words that say why.
    pub related: Option<(Location, String)>,
}

impl Code {
    /// A finding of this kind.
    pub fn at(self, location: Location, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code: self, message: message.into(), location, help: None, replacement: None, related: None }
    }
}

impl Diagnostic {
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers a replacement if there is one, in place of any other help.
    pub(crate) fn suggest(self, replacement: Option<impl Into<String>>) -> Self {
        match replacement.map(Into::into) {
            Some(text) => Self { help: Some(format!("did you mean `{text}`?")), replacement: Some(text), ..self },
            None => self,
        }
    }

    #[must_use]
    pub fn related(self, location: Location, role: impl Into<String>) -> Self {
        Self { related: Some((location, role.into())), ..self }
    }

    /// Takes its message and help from a library's error about a file.
    pub(crate) fn about_file(code: Code, location: Location, name: &str, error: &dyn miette::Diagnostic) -> Self {
        Self::from_error(code, location, format!("{name}: {error}"), error)
    }

    /// Takes only its help from a library's error.
    pub(crate) fn from_error(code: Code, location: Location, message: String, error: &dyn miette::Diagnostic) -> Self {
        Self { help: error.help().map(|help| help.to_string()), ..code.at(location, message) }
    }
}
