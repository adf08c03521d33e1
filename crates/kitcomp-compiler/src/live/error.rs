use std::fmt;

use crate::{Code, Diagnostic, Sources};

/// Why a host's line or its use of a template was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LiveError {
    pub code: Code,
    /// For a fault inside a template, it starts with the file and the line.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl LiveError {
    pub(super) fn new(Diagnostic { code, mut message, location, help, .. }: Diagnostic, sources: &Sources) -> Self {
        if location.file.expansion.is_some() {
            message = format!("{}: {message}", sources.file_and_line(location));
        }
        Self { code, message, help }
    }
}

impl fmt::Display for LiveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for LiveError {}
