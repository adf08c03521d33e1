//! These enums are closed on purpose. The eDIP's command set is final, and a `match` without a
//! wildcard shows that none of it was forgotten.

/// What an eDIP command does that no other family's does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdipOp {
    Terminal(TerminalOp),
    Touch(TouchOp),

    /// The font, zoom and angle of plain texts have an `Op` each; `Op::lettering` covers them too.
    Lettering(Writing, Setting),
    TextMode,
    TextFlash,

    PenSize,
    /// One of the numbered frames. If `filled`, it replaces what lies inside.
    Frame {
        filled: bool,
    },

    ClipboardAsPicture,
    PictureZoom,
    PictureMode,
    PictureFlash,

    StopFlashing,
    FlashInverted,
    FlashPatterned,

    RedrawBar,
    SendBar,
    DeleteBar,

    /// Whether a menu key opens its menu or asks the host; 2 is the host's answer.
    MenuOpening,

    DelayedMacro,
    /// A run of macros, once.
    MacroSequence,
    DefineProcess,
    ProcessPace,
    RunProcesses,

    Brightness,
    SendVersion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalOp {
    Show(bool),
    SaveCursor,
    RestoreCursor,
    Write,
    WriteVersion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TouchOp {
    /// The face's parameters, then the down and up codes.
    Key(KeyKind, Face),
    MenuKey,
    DrawingArea,
    FreeArea,
    Bar,
    RemoveByCode,
    RemoveAt,

    Frame,
    RadioGroup,
    SetSwitch,
    SendSwitch,
    SendGroup,
    BarReporting,
    Enable,
    Adjust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyKind {
    /// Down while it is touched.
    Momentary,
    /// Each touch turns it over.
    Switch,
}

/// What a key looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// x1, y1, x2, y2, in the frame in force.
    Framed,
    /// x, y and a stored picture, which gives the size.
    Picture,
}

/// The three kinds of text, each with settings of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Writing {
    Text,
    Menu,
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Font,
    Zoom,
    Spacing,
    Angle,
}
