/// What starts a macro. Each kind has its own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum MacroKind {
    Normal,
    Touch,
    Port,
    Menu,
    PowerOn,
    Reset,
    Watchdog,
    BrownOut,
}

impl MacroKind {
    /// The word that opens such a macro in a source.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Normal => "Macro",
            Self::Touch => "TouchMacro",
            Self::Port => "PortMacro",
            Self::Menu => "MenuMacro",
            Self::PowerOn => "PowerOnMacro",
            Self::Reset => "ResetMacro",
            Self::Watchdog => "WatchdogMacro",
            Self::BrownOut => "BrownOutMacro",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "macro",
            Self::Touch => "touch macro",
            Self::Port => "port macro",
            Self::Menu => "menu macro",
            Self::PowerOn => "power-on macro",
            Self::Reset => "reset macro",
            Self::Watchdog => "watchdog macro",
            Self::BrownOut => "brown-out macro",
        }
    }

    /// The eDIP's system macros exist once each, and have no number.
    pub fn is_numbered(self) -> bool {
        matches!(self, Self::Normal | Self::Touch | Self::Port | Self::Menu)
    }
}
