use std::fmt::Display;
use std::process::ExitCode;

use kitcomp_serial::{AddressError, UnitError};
use miette::Diagnostic;

use crate::terminal;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Whose fault it is. The value is the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Blame {
    Input = 1,
    Usage = 2,
    Unit = 3,
}

/// Why a command stopped, and what to do about it.
#[derive(Debug)]
pub(crate) struct Failure {
    blame: Blame,
    /// `None` when the cause has been printed already.
    message: Option<String>,
    help: Option<String>,
}

impl Failure {
    /// A file is wrong, missing or cannot be written.
    pub(crate) fn input(message: impl Display, help: impl Display) -> Self {
        Self::new(Blame::Input, message, Some(help))
    }

    /// The command line is wrong.
    pub(crate) fn usage(message: impl Display, help: impl Display) -> Self {
        Self::new(Blame::Usage, message, Some(help))
    }

    /// A library's complaint about the file called `name`.
    pub(crate) fn in_file(name: impl Display, error: &dyn Diagnostic) -> Self {
        Self::new(Blame::Input, format_args!("{name}: {error}"), error.help())
    }

    /// A library's complaint about a port or a unit.
    pub(crate) fn unit(error: &dyn Diagnostic) -> Self {
        Self::new(Blame::Unit, error, error.help())
    }

    /// Bad input about which all has been said.
    pub(crate) fn reported() -> Self {
        Self { blame: Blame::Input, message: None, help: None }
    }

    fn new(blame: Blame, message: impl Display, help: Option<impl Display>) -> Self {
        Self { blame, message: Some(message.to_string()), help: help.map(|help| help.to_string()) }
    }

    /// Prints the failure to standard error.
    pub(crate) fn print(&self) {
        if let Some(message) = &self.message {
            terminal::error(message);
        }
        if let Some(help) = &self.help {
            terminal::help(help);
        }
    }
}

impl From<UnitError> for Failure {
    fn from(error: UnitError) -> Self {
        Self::unit(&error)
    }
}

impl From<AddressError> for Failure {
    fn from(error: AddressError) -> Self {
        Self::new(Blame::Usage, &error, error.help())
    }
}

/// Prints each failure as it comes, so that one bad file does not hold up the others.
pub(crate) fn report_each(outcomes: impl Iterator<Item = Outcome>) -> Outcome {
    let failures = outcomes.filter_map(Result::err).inspect(Failure::print).count();
    if failures > 0 { Err(Failure::reported()) } else { Ok(()) }
}

/// Ends a program: prints the failure, if any, and picks the exit code.
pub(crate) fn finish(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.print();
            ExitCode::from(failure.blame as u8)
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.message.as_deref().unwrap_or_default())
    }
}
