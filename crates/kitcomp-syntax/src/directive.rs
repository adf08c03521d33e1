use kitcomp_device::MacroKind;

/// The word that opens a line that is neither a command nor a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Com(u16),
    Usb,
    Verify,
    AutoScan,
    Simulation,
    Rs485Address,
    Destination,
    EepromSize,
    Include,
    Path,
    Font,
    Picture,
    CodeTable,
    Bytes,
    Macro(MacroKind),
    /// A heading such as `TouchMarco`.
    MisspeltMacro(MacroKind),
    /// A directive that the vendor's compiler has for its other displays. `Template:` and `Use:` have this head too,
    /// since this enum cannot grow; [`Line::template_word`](crate::Line::template_word) tells them apart.
    Unsupported,
    WinFont,
    ExportWinFont,
    LogFontWidth,
    ExportOverview,
}

/// Each word with how it is written and what it is for.
#[rustfmt::skip]
const WORDS: &[(Directive, &str, &str)] = &[
    (Directive::Com(1), "COM1: baud", "The serial port and its baud rate"),
    (Directive::Usb, "USB: baud, \"name\"", "A USB adapter, by its product name; the baud rate may be left out"),
    (Directive::Verify, "VERIFY", "Check the EEPROM after a burn, as kitcomp always does"),
    (Directive::AutoScan, "AUTOSCAN: on", "With 1, try every baud rate until the unit answers"),
    (Directive::Simulation, "SIMULATION", "Ask for the simulator; kitcomp points to `kitcomp serve`"),
    (Directive::Rs485Address, "RS485ADR: address", "Select this unit before talking to it"),
    (Directive::Destination, "DESTINATION <file>", "Where to write the image"),
    (Directive::EepromSize, "EepromSize: bytes", "The EEPROM's size, if it is not the model's"),
    (Directive::Include, "INCLUDE <file>", "Read another source here"),
    (Directive::Path, "PATH: <folder>", "Where this file's later fonts and pictures are"),
    (Directive::Font, "Font: number, first, last <file>", "Store a .fxt, BDF or built-in font, or with a height after the file a TrueType or OpenType one; first and last may be left out"),
    (Directive::WinFont, "WinFont: number, \"family\", script, style, first-last, height", "Store a font family from beside the source or from the system; script 0 is Windows-1252, style 1 bold and 2 italic"),
    (Directive::ExportWinFont, "ExportWinFont: on", "With 1, a build also writes each later outline font as a .fxt file"),
    (Directive::LogFontWidth, "LogFontWidth: on", "Accepted; it only affects the vendor's log"),
    (Directive::ExportOverview, "ExportOverview: on", "Accepted; it only affects the vendor's side files"),
    (Directive::Picture, "Picture: number, <file>", "Store a BMP or PNG picture; on the eDIP a second file makes it a button"),
    (Directive::CodeTable, "CodeTable: number", "Choose the table that lines like 'ä' = $84 fill and later strings use; 0 is none, and a name such as CP437 a whole code page"),
    (Directive::Bytes, "Bytes: data", "Put these bytes into the macro as they are, such as text for the terminal"),
    (Directive::Macro(MacroKind::Normal), "Macro: number", "Start a macro; number 0 runs at a KIT's power-on"),
    (Directive::Macro(MacroKind::Touch), "TouchMacro: code", "Start the macro that a key with this code runs"),
    (Directive::Macro(MacroKind::Port), "PortMacro: inputs", "Start the macro that runs when the inputs take this value"),
    (Directive::Macro(MacroKind::Menu), "MenuMacro: number", "Start the macro that a menu item runs"),
    (Directive::Macro(MacroKind::PowerOn), "PowerOnMacro:", "Start the macro that runs at power-on"),
    (Directive::Macro(MacroKind::Reset), "ResetMacro:", "Start the macro that runs after a reset"),
    (Directive::Macro(MacroKind::Watchdog), "WatchdogMacro:", "Start the macro that runs after a watchdog reset"),
    (Directive::Macro(MacroKind::BrownOut), "BrownOutMacro:", "Start the macro that runs after the supply has dipped"),
];

const UNSUPPORTED: &str = "makewinfont animation border button pattern \
    instrument string stringcode compress maxsize maxcolordepth dithering maketransparent analogmacro bitmacro \
    matrixmacro processmacro prozessmacro wakeuppinmacro wakeuptouchmacro wakeupi2cmacro";

impl Directive {
    /// One of each directive that a source can use.
    pub fn all() -> impl Iterator<Item = Self> {
        WORDS.iter().map(|&(directive, ..)| directive)
    }

    /// Looks a word up, in any case, in German or English.
    pub fn find(word: &str) -> Option<Self> {
        if word.len() > 20 {
            return None;
        }
        let opens = |usage: &str| {
            usage.split_at_checked(word.len()).is_some_and(|(start, rest)| {
                start.eq_ignore_ascii_case(word) && (rest.is_empty() || rest.starts_with([':', ' ']))
            })
        };
        if let Some(&(directive, ..)) = WORDS.iter().find(|row| opens(row.1)) {
            return Some(directive);
        }
        let word = word.to_lowercase().replace("makro", "macro");
        if let Some(number) = word.strip_prefix("com").and_then(|digits| digits.parse().ok()) {
            return Some(Self::Com(number));
        }
        match word.as_str() {
            "bild" => Some(Self::Picture),
            _ if UNSUPPORTED.split_whitespace().any(|known| known == word) => Some(Self::Unsupported),
            _ => heading(&word),
        }
    }

    /// The kind of macro that it starts, if it is a heading.
    pub fn macro_kind(self) -> Option<MacroKind> {
        match self {
            Self::Macro(kind) | Self::MisspeltMacro(kind) => Some(kind),
            _ => None,
        }
    }

    /// How it is written, such as `Picture: number, <file>`.
    pub fn usage(self) -> &'static str {
        self.row().map_or("", |row| row.1)
    }

    pub fn help(self) -> &'static str {
        self.row().map_or("", |row| row.2)
    }

    /// The English word, without a colon.
    pub fn word(self) -> &'static str {
        self.usage().split([':', ' ']).next().unwrap_or_default()
    }

    /// Whether it is customary to write a colon after it. None is ever required.
    pub(crate) fn takes_colon(self) -> bool {
        self == Self::Unsupported || self.usage().contains(':')
    }

    fn row(self) -> Option<&'static (Self, &'static str, &'static str)> {
        let listed = match self {
            Self::Com(_) => Self::Com(1),
            Self::MisspeltMacro(kind) => Self::Macro(kind),
            other => other,
        };
        WORDS.iter().find(|row| row.0 == listed)
    }
}

/// The vendor's compiler takes `TouchMarco` for a heading, so one typing error in `Macro` is accepted.
fn heading(word: &str) -> Option<Directive> {
    let kinds = [
        ("touch", MacroKind::Touch),
        ("port", MacroKind::Port),
        ("menue", MacroKind::Menu),
        ("menü", MacroKind::Menu),
        ("menu", MacroKind::Menu),
        ("poweron", MacroKind::PowerOn),
        ("reset", MacroKind::Reset),
        ("watchdog", MacroKind::Watchdog),
        ("brownout", MacroKind::BrownOut),
        ("", MacroKind::Normal),
    ];
    let (rest, kind) = kinds.into_iter().find_map(|(prefix, kind)| Some((word.strip_prefix(prefix)?, kind)))?;
    match strsim::osa_distance(rest, "macro").min(strsim::osa_distance(rest, "makro")) {
        0 => Some(Directive::Macro(kind)),
        1 if rest.chars().all(char::is_alphabetic) => Some(Directive::MisspeltMacro(kind)),
        _ => None,
    }
}
