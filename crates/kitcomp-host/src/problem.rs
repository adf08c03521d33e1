use kitcomp_eeprom::Slot;

/// A command that a host cannot make an unprogrammed unit follow as a burned one would.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Problem {
    pub slot: Slot,
    /// Where the command starts among the macro's bytes.
    pub offset: usize,
    /// What happens instead.
    pub message: String,
    pub help: &'static str,
}
