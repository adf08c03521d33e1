//! The IC6963 and the units built on it.

use super::Group;
use super::notation::*;
use crate::Direction::{Down, Left, Right, Up};
use crate::param::Range;
use crate::{ALL_UNITS, Area, Firmware, Op, Param, Tail};

const IC: Firmware = Firmware::IC6963;

const ADDRESS: Param = ranged("address", Range::SpanOr(0, 3, &[ALL_UNITS]));
const PORT: Param = span("port", 0, 8);

pub(super) static GROUPS: &[Group] = &[
    ("Text", &[
        IC.has("TR", Op::TextModeTowards(Right), &[MODE, PATTERN], "Write later texts to the right, in this mode and pattern"),
        IC.has("TL", Op::TextModeTowards(Left), &[MODE, PATTERN], "Write later texts to the left, in this mode and pattern"),
        IC.has("TO", Op::TextModeTowards(Up), &[MODE, PATTERN], "Write later texts upwards, in this mode and pattern"),
        IC.has("TU", Op::TextModeTowards(Down), &[MODE, PATTERN], "Write later texts downwards, in this mode and pattern"),
        IC.has("F", Op::Font, &[font(1, 3), ZOOM_X, ZOOM_Y], "Choose the font (1 is 4x6, 2 is 6x8, 3 is 8x16) and zoom"),
        IC.has("A", Op::Character, &[X, Y, byte("character")], "Write one character"),
        IC.has("Z", Op::DirectedText, &[X, Y], "Write a text").then(Tail::Text),
        IC.has("E", Op::DefineCharacter, &[OWN_CODE], "Define a character of your own, as large as those of the current font. Give its pixels row by row").then(Tail::Glyph),
    ]),
    ("Lines", &[
        IC.has("V", Op::GraphicsMode, &[MODE], "Choose the mode of later points, lines, frames and patterns"),
        IC.has("P", Op::Point, &[X, Y], "Draw a point"),
        IC.has("G", Op::Line, RECT, "Draw a line"),
        IC.has("W", Op::LineTo, &[X, Y], "Draw a line from where the last line or point ended"),
    ]),
    ("Areas", &[
        IC.has("R", Op::Area(Area::Frame { rounded: false }), RECT, "Draw a frame"),
        IC.has("N", Op::Area(Area::Frame { rounded: true }), RECT, "Draw a frame with round corners"),
        IC.has("L", Op::Area(Area::Clear), RECT, "Clear an area"),
        IC.has("I", Op::Area(Area::Invert), RECT, "Invert an area"),
        IC.has("S", Op::Area(Area::Fill), RECT, "Fill an area"),
        IC.has("M", Op::Area(Area::Pattern), PATTERNED_RECT, "Draw a pattern over an area, in the mode of lines"),
        IC.has("O", Op::Area(Area::Box { rounded: false }), PATTERNED_RECT, "Draw a frame and fill it with a pattern, erasing what was there"),
        IC.has("J", Op::Area(Area::Box { rounded: true }), PATTERNED_RECT, "Draw a frame with round corners and fill it with a pattern, erasing what was there"),
        IC.has("DL", Op::Screen(Area::Clear), &[], "Clear the screen"),
        IC.has("DI", Op::Screen(Area::Invert), &[], "Invert the screen"),
        IC.has("DS", Op::Screen(Area::Fill), &[], "Fill the screen"),
    ]),
    ("Pictures", &[
        IC.has("U", Op::Picture, &[X, Y], "Draw a picture").then(Tail::Picture),
        IC.has("H", Op::HardCopy, RECT, "Send an area to the host as a picture"),
    ]),
    ("Bars", &[
        IC.has("BR", Op::DefineBar(Right), BAR_DEFINITION, "Define a bar that grows to the right. It is empty at the value `start` and full at `end`"),
        IC.has("BL", Op::DefineBar(Left), BAR_DEFINITION, "Define a bar that grows to the left"),
        IC.has("BO", Op::DefineBar(Up), BAR_DEFINITION, "Define a bar that grows upwards"),
        IC.has("BU", Op::DefineBar(Down), BAR_DEFINITION, "Define a bar that grows downwards"),
        IC.has("B", Op::SetBar, &[BAR, byte("value")], "Show a value on a bar"),
    ]),
    ("Clipboard", &[
        IC.has("CB", Op::CopyScreen, &[], "Copy the screen to the clipboard"),
        IC.has("CS", Op::CopyArea, RECT, "Copy an area to the clipboard"),
        IC.has("CR", Op::PasteBack, &[], "Put the clipboard back where it came from"),
        IC.has("CK", Op::PasteAt, &[X, Y], "Draw the clipboard at a new place"),
        IC.has("CH", Op::SendClipboard, &[], "Send the clipboard to the host as a picture"),
        IC.has("CL", Op::LoadClipboard, &[], "Put a picture on the clipboard").then(Tail::Picture),
    ]),
    ("Flashing", &[
        IC.has("QD", Op::FlashArea, RECT, "Make an area flash; only one area can"),
        IC.has("QZ", Op::FlashTime, &[FLASH_TENTHS], "Set how long each phase of flashing lasts; 0 stops the flashing"),
        IC.has("QMI", Op::FlashInverse, &[], "Make the flashing area alternate with its inverse"),
        IC.has("QM", Op::FlashPattern, &[PATTERN], "Make the flashing area alternate with a pattern; this overwrites the clipboard"),
    ]),
    ("Control", &[
        IC.has("KS", Op::Select(true), &[ADDRESS], "Select the controller with this address, so that it obeys commands; 255 selects all"),
        IC.has("KD", Op::Select(false), &[ADDRESS], "Deselect the controller with this address, so that it ignores commands; 255 deselects all"),
        IC.has("Y", Op::WritePort, &[PORT, byte("value")], "Set a port line: 0 low, 1 high, 2 toggles. Port 8 sets all lines, each from one bit of the value"),
        IC.has("X", Op::ReadPort, &[PORT], "Send a port line's level to the host. Port 8 sends all lines as one byte"),
        IC.has("!", Op::Resize, &[ranged("width", Range::SpanOr(64, 255, &[0])), span("height", 16, 128), byte("low"), byte("high")],
               "Set the screen's size, where width 0 means 256. `low` and `high` are the two bytes of its start address in the display's memory"),
        IC.has("?", Op::Identify, &[], "Send the screen's width and height, and the letter H, to the host"),
    ]),
];
