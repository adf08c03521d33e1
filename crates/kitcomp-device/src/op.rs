use crate::edip::{EdipOp, Setting, Writing};
use crate::{Direction, MacroKind, TextFlow};

/// What a command does, whatever its letters are in a family.
///
/// Commands with one `Op` take the same parameters in the same order, but for the end of a bar's definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Cursor,
    MoveCursor,
    TerminalFont,

    TextMode,
    /// The IC6963's text mode, which also sets the direction of writing.
    TextModeTowards(Direction),
    Font,
    Text(TextFlow),
    /// The IC6963's text, in the direction last set.
    DirectedText,
    Character,
    DefineCharacter,

    GraphicsMode,
    Point,
    Line,
    LineTo,
    Area(Area),
    /// An [`Op::Area`] over the whole screen.
    Screen(Area),
    ShowDisplay(bool),
    ResetDisplay,

    StoredPicture,
    Picture,
    HardCopy,

    DefineBar(Direction),
    SetBar,

    FlashArea,
    FlashTime,
    FlashInverse,
    FlashPattern,

    CopyScreen,
    CopyArea,
    PasteBack,
    PasteAt,
    SendClipboard,
    LoadClipboard,
    ShowClipboard(bool),

    Call(MacroKind),
    Cycle {
        ping_pong: bool,
    },

    Select(bool),
    SetAddress,
    Wait,
    Send,
    Backlight,
    Buzzer,
    Contrast,
    Symbol(bool),
    Resize,
    Identify,

    TouchKey {
        rotated: bool,
    },
    NumberTouchFields,
    ClearTouchFields,
    TouchInverts,
    TouchBeeps,
    InvertKey,
    SendKey,
    KeyReporting,

    Menu {
        rotated: bool,
    },
    MenuNext,
    MenuPrevious,
    InvertMenu,
    MenuSend,
    MenuCall,
    MenuCancel,

    WritePort,
    ReadPort,
    PortMacros,
    InvertInputs,
    PortDirection,
    I2cRead,
    I2cWrite,

    /// The eDIP sets font, zoom and angle with a command each.
    FontOnly,
    ZoomOnly,
    TextAngle,
    PictureAngle,
    /// No command has this meaning.
    Other,
    Edip(EdipOp),
}

impl Op {
    /// The setting of an eDIP's texts, menus or labels that this changes.
    pub fn lettering(self) -> Option<(Writing, Setting)> {
        match self {
            Self::FontOnly => Some((Writing::Text, Setting::Font)),
            Self::ZoomOnly => Some((Writing::Text, Setting::Zoom)),
            Self::TextAngle => Some((Writing::Text, Setting::Angle)),
            Self::Edip(EdipOp::Lettering(writing, setting)) => Some((writing, setting)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Clear,
    Invert,
    Fill,
    Pattern,
    Frame {
        rounded: bool,
    },
    /// A frame with a pattern inside.
    Box {
        rounded: bool,
    },
}
