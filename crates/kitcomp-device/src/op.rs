use crate::{Direction, MacroKind, TextFlow};

/// What a command does, whatever its letters are in a family.
///
/// Commands with one `Op` take the same parameters in the same order.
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
    /// An eDIP command that is compiled and checked, but that nothing follows further.
    Other,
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
