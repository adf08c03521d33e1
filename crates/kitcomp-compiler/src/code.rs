use std::fmt;
use std::str::FromStr;

use crate::nearest;

/// The text that `kitcomp explain` prints; the docs' page is a copy of it.
const EXPLANATIONS: &str = include_str!("diagnostics.md");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($variant:ident $id:literal $name:literal,)*) => {
        /// A kind of finding. Scripts rely on ids and names, so neither ever changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Such as `W001`.
            pub fn id(self) -> &'static str {
                match self {
                    $(Self::$variant => $id,)*
                }
            }

            /// Such as `off-screen`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    Syntax "E001" "syntax",
    NotText "E002" "not-text",
    UnreadableFile "E003" "unreadable-file",
    CircularInclude "E004" "circular-include",
    Limit "E005" "limit",
    UnknownModel "E006" "unknown-model",
    UnsupportedDirective "E007" "unsupported-directive",
    UnknownCommand "E008" "unknown-command",
    NotOnModel "E009" "not-on-model",
    ParameterCount "E010" "parameter-count",
    OutOfRange "E011" "out-of-range",
    WrongKind "E012" "wrong-kind",
    Misplaced "E013" "misplaced",
    DefinedTwice "E014" "defined-twice",
    UndefinedName "E015" "undefined-name",
    DivisionByZero "E016" "division-by-zero",
    Overflow "E017" "overflow",
    NulInText "E018" "nul-in-text",
    NoCharacterCode "E019" "no-character-code",
    BaudRate "E020" "baud-rate",
    BadPicture "E021" "bad-picture",
    BadFont "E022" "bad-font",
    DoesNotFit "E023" "does-not-fit",
    OffScreen "W001" "off-screen",
    UndefinedMacro "W002" "undefined-macro",
    UndefinedPicture "W003" "undefined-picture",
    UndefinedFont "W004" "undefined-font",
    UndefinedBar "W005" "undefined-bar",
    MissingGlyph "W006" "missing-glyph",
    Recursion "W007" "recursion",
    CallDepth "W008" "call-depth",
    OffGrid "W009" "off-grid",
    OwnCharacter "W010" "own-character",
    Unconfirmed "W011" "unconfirmed",
    DoubtfulValue "W012" "doubtful-value",
    Misspelling "W013" "misspelling",
    TypedCount "W014" "typed-count",
    LongLine "W015" "long-line",
    ColoursReduced "W016" "colours-reduced",
    AmbiguousEncoding "W017" "ambiguous-encoding",
    TextAfterEnd "W018" "text-after-end",
    BadAllow "W019" "bad-allow",
    EmptyFile "W020" "empty-file",
    TextCutShort "W021" "text-cut-short",
    NoStartUpMacro "W022" "no-start-up-macro",
    WrongCharacter "W023" "wrong-character",
    LostLetter "W024" "lost-letter",
    LabelTooLarge "W025" "label-too-large",
    KeyOverlap "W026" "key-overlap",
    TooManyTouchAreas "W027" "too-many-touch-areas",
    NeedsEeprom "W028" "needs-eeprom",
    HashInTitle "W029" "hash-in-title",
    BlankPicture "W030" "blank-picture",
    SubstituteFont "W031" "substitute-font",
    UnknownCharacterSet "W032" "unknown-character-set",
}

impl Code {
    pub fn severity(self) -> Severity {
        if self.id().starts_with('E') { Severity::Error } else { Severity::Warning }
    }

    /// What the code means and what to do, in Markdown.
    pub fn explanation(self) -> &'static str {
        let section = EXPLANATIONS.split("\n## ").find(|section| section.starts_with(self.id()));
        section.and_then(|section| section.split_once('\n')).map_or("", |(_, body)| body.trim())
    }

    /// The explanation's first paragraph.
    pub fn summary(self) -> &'static str {
        self.explanation().lines().next().unwrap_or_default()
    }

    /// All explanations, as one page.
    pub fn manual() -> &'static str {
        EXPLANATIONS
    }

    /// Looks up a code that may be allowed.
    pub fn warning(id_or_name: &str) -> Result<Self, String> {
        let code: Self = id_or_name.parse()?;
        if code.severity() == Severity::Warning {
            Ok(code)
        } else {
            Err(format!("{code} is an error, and only warnings can be allowed"))
        }
    }
}

impl FromStr for Code {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let spellings = |code: &Self| [code.id(), code.name()];
        let found = Self::ALL.iter().find(|code| spellings(code).iter().any(|known| known.eq_ignore_ascii_case(text)));
        found.copied().ok_or_else(|| match nearest(text, Self::ALL.iter().map(|code| code.name())) {
            Some(name) => format!("there is no such code; did you mean `{name}`?"),
            None => "there is no such code; `kitcomp explain` lists them".to_owned(),
        })
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}
