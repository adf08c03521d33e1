//! The KIT models and the GE128-6N9V24.

use super::Group;
use super::notation::*;
use crate::Align::{Centre, End, Start};
use crate::Direction::{Down, Left, Right, Up};
use crate::MacroKind::{Normal, Port, Touch};
use crate::TextFlow::{Across, Turned};
use crate::param::Range;
use crate::{ALL_SYMBOLS, Area, Firmware, Meaning, Op, Param, Tail};

const GE128: Firmware = Firmware::GE128;
const KIT240: Firmware = Firmware::KIT240;
const KIT129: Firmware = Firmware::KIT129;
const LARGE: Firmware = KIT240.and(Firmware::KIT160_7);
const SMALL: Firmware = Firmware::KIT160_6.and(KIT129).and(Firmware::KIT120);
const MENUS: Firmware = LARGE.and(Firmware::KIT160_6).and(Firmware::KIT120);
const KIT: Firmware = LARGE.and(SMALL);
const ALL: Firmware = KIT.and(GE128);

const SYMBOL: Param = ranged("symbol", Range::SpanOr(0, 131, &[ALL_SYMBOLS]));
const CONTRAST: Param = span("contrast", 0, 63);
const PORT: Param = ranged("port", Range::Port);
const DATA: Tail = Tail::Counted { max: 256 };
const KEY: &[Param] = &[
    byte("field1").meaning(Meaning::TouchField), byte("field2").meaning(Meaning::TouchField), triggers("code", Touch), span("frame", 0, 2),
];

pub(super) static GROUPS: &[Group] = &[
    ("Terminal", &[
        ALL.has("QC", Op::Cursor, &[ON], "Show or hide the terminal's cursor"),
        ALL.has("O", Op::MoveCursor, &[span("column", 1, 255), span("line", 1, 255)], "Move the terminal's cursor; 1, 1 is top left"),
        ALL.has("FT", Op::TerminalFont, &[font(1, 16)], "Choose the terminal's font"),
    ]),
    ("Text", &[
        ALL.has("L", Op::TextMode, &[MODE, PATTERN], "Choose the mode and pattern of later texts"),
        ALL.has("F", Op::Font, &[font(1, 16), ZOOM_X, ZOOM_Y], "Choose the font and zoom of later texts"),
        ALL.has("ZL", Op::Text(Across(Start)), &[X, Y], "Write a text that starts at x").then(Tail::Text),
        ALL.has("ZZ", Op::Text(Across(Centre)), &[X, Y], "Write a text centred on x").then(Tail::Text),
        ALL.has("ZR", Op::Text(Across(End)), &[X, Y], "Write a text that ends at x").then(Tail::Text),
        ALL.has("ZO", Op::Text(Turned(Start)), &[X, Y], "Write a text downwards, starting at y; x is its right edge").then(Tail::Text),
        ALL.has("ZM", Op::Text(Turned(Centre)), &[X, Y], "Write a text downwards, centred on y; x is its right edge").then(Tail::Text),
        ALL.has("ZU", Op::Text(Turned(End)), &[X, Y], "Write a text downwards, ending at y; x is its right edge").then(Tail::Text),
        LARGE.and(Firmware::KIT160_6).has("E", Op::DefineCharacter, &[OWN_CODE], "Define a character of your own, as large as those of the current font. Give its pixels row by row, but column by column on the GE128")
            .then(Tail::Glyph).unconfirmed_on(GE128.and(KIT129).and(Firmware::KIT120)),
    ]),
    ("Lines", &[
        ALL.has("V", Op::GraphicsMode, &[MODE], "Choose the mode of later points, lines, frames and patterns"),
        ALL.has("P", Op::Point, &[X, Y], "Draw a point"),
        ALL.has("G", Op::Line, RECT, "Draw a line"),
        ALL.has("W", Op::LineTo, &[X, Y], "Draw a line from where the last line or point ended"),
    ]),
    ("Areas", &[
        ALL.has("RR", Op::Area(Area::Frame { rounded: false }), RECT, "Draw a frame"),
        ALL.has("RN", Op::Area(Area::Frame { rounded: true }), RECT, "Draw a frame with round corners"),
        ALL.has("RL", Op::Area(Area::Clear), RECT, "Clear an area"),
        ALL.has("RI", Op::Area(Area::Invert), RECT, "Invert an area"),
        ALL.has("RS", Op::Area(Area::Fill), RECT, "Fill an area"),
        ALL.has("RM", Op::Area(Area::Pattern), PATTERNED_RECT, "Draw a pattern over an area, in the mode of lines"),
        ALL.has("RO", Op::Area(Area::Box { rounded: false }), PATTERNED_RECT, "Draw a frame and fill it with a pattern, erasing what was there"),
        ALL.has("RJ", Op::Area(Area::Box { rounded: true }), PATTERNED_RECT, "Draw a frame with round corners and fill it with a pattern, erasing what was there"),
    ]),
    ("Pictures", &[
        ALL.has("UE", Op::StoredPicture, &[X, Y, PICTURE], "Draw a picture from the EEPROM"),
        ALL.has("UL", Op::Picture, &[X, Y], "Draw a picture that is part of the command, not stored by its number").then(Tail::Picture),
        ALL.has("H", Op::HardCopy, RECT, "Send an area to the host as a picture"),
        ALL.has("UH", Op::HardCopy, RECT, "The same as #H; the datasheets print both"),
    ]),
    ("Display", &[
        ALL.has("DL", Op::Screen(Area::Clear), &[], "Clear the screen"),
        ALL.has("DI", Op::Screen(Area::Invert), &[], "Invert the screen"),
        ALL.has("DS", Op::Screen(Area::Fill), &[], "Fill the screen"),
        ALL.has("DA", Op::ShowDisplay(false), &[], "Hide the screen; commands still draw on it"),
        ALL.has("DE", Op::ShowDisplay(true), &[], "Show the screen again"),
        ALL.has("DR", Op::ResetDisplay, &[], "Reset the LCD's driver chips"),
    ]),
    ("Bars", &[
        ALL.has("BR", Op::DefineBar(Right), BAR_DEFINITION, "Define a bar that grows to the right. It is empty at the value `start` and full at `end`"),
        ALL.has("BL", Op::DefineBar(Left), BAR_DEFINITION, "Define a bar that grows to the left"),
        ALL.has("BO", Op::DefineBar(Up), BAR_DEFINITION, "Define a bar that grows upwards"),
        ALL.has("BU", Op::DefineBar(Down), BAR_DEFINITION, "Define a bar that grows downwards"),
        ALL.has("B", Op::SetBar, &[BAR, byte("value")], "Show a value on a bar"),
    ]),
    ("Flashing", &[
        ALL.has("QD", Op::FlashArea, RECT, "Make an area flash. Only one area can, and the terminal's cursor then does not"),
        ALL.has("QZ", Op::FlashTime, &[FLASH_TENTHS], "Set how long each phase of flashing lasts; 0 stops the flashing"),
        LARGE.has("QMI", Op::FlashInverse, &[], "Make the flashing area alternate with its inverse").unconfirmed_on(SMALL),
        LARGE.has("QM", Op::FlashPattern, &[PATTERN], "Make the flashing area alternate with a pattern; this overwrites the clipboard").unconfirmed_on(SMALL),
    ]),
    ("Macros", &[
        ALL.has("MN", Op::Call(Normal), &[runs("macro", Normal)], "Run a macro"),
        ALL.has("MT", Op::Call(Touch), &[runs("macro", Touch)], "Run a touch macro"),
        ALL.has("MP", Op::Call(Port), &[runs("macro", Port)], "Run a port macro"),
        ALL.has("MA", Op::Cycle { ping_pong: false }, &[FIRST, LAST, TENTHS], "Run the macros from `first` to `last` again and again, with a pause after each, until a byte arrives, a key is touched or an input changes"),
        ALL.has("MJ", Op::Cycle { ping_pong: true }, &[FIRST, LAST, TENTHS], "The same as #MA, but from `first` to `last` and back again"),
    ]),
    ("Control", &[
        ALL.has("KS", Op::Select(true), &[byte("address")], "Select the unit with this address, so that it obeys commands; 255 selects all units"),
        ALL.has("KD", Op::Select(false), &[byte("address")], "Deselect the unit with this address, so that it ignores commands; 255 deselects all units"),
        ALL.has("KA", Op::SetAddress, &[span("address", 0, 254)], "Give the unit an address"),
        ALL.has("X", Op::Wait, &[TENTHS], "Wait before the next command"),
        ALL.has("S", Op::Send, &[], "Send bytes to the host; the compiler adds the count").then(DATA),
        ALL.has("YL", Op::Backlight, &[byte("light")], "Backlight: 0 off, 1 on, 2 toggles, 3 to 255 on for that many tenths of a second"),
    ]),
    ("Contrast and symbols", &[
        GE128.has("DK", Op::Contrast, &[CONTRAST], "Set the contrast"),
        GE128.has("AS", Op::Symbol(true), &[SYMBOL], "Show a symbol; 255 shows all symbols"),
        GE128.has("AC", Op::Symbol(false), &[SYMBOL], "Hide a symbol; 255 hides all symbols"),
        GE128.has("AK", Op::Contrast, &[CONTRAST], "The datasheet's misprint for #DK").misprinted_for("DK"),
        GE128.has("AL", Op::Symbol(false), &[SYMBOL], "The datasheet's misprint for #AC").misprinted_for("AC"),
    ]),
    ("Clipboard", &[
        LARGE.has("CB", Op::CopyScreen, &[], "Copy the screen to the clipboard").unconfirmed_on(SMALL),
        LARGE.has("CS", Op::CopyArea, RECT, "Copy an area to the clipboard").unconfirmed_on(SMALL),
        LARGE.has("CR", Op::PasteBack, &[], "Put the clipboard back where it came from").unconfirmed_on(SMALL),
        LARGE.has("CK", Op::PasteAt, &[X, Y], "Draw the clipboard at a new place").unconfirmed_on(SMALL),
        LARGE.has("DC", Op::ShowClipboard(true), &[], "Show the clipboard in place of the screen; commands still draw on the hidden screen").unconfirmed_on(SMALL),
        LARGE.has("DN", Op::ShowClipboard(false), &[], "Show the screen again in place of the clipboard").unconfirmed_on(SMALL),
    ]),
    ("Touch", &[
        KIT.has("TH", Op::TouchKey { rotated: false }, KEY, "Define a key that covers the touch fields from `field1` to `field2`. Frame 0 draws nothing, 1 only the label, 2 the label in a frame").then(Tail::Text),
        KIT.has("TV", Op::TouchKey { rotated: true }, KEY, "The same as #TH, with the label written downwards").then(Tail::Text),
        KIT.has("TP", Op::NumberTouchFields, &[], "Make each touch field a key whose code is the number of the field"),
        KIT.has("TR", Op::ClearTouchFields, &[], "Remove all keys"),
        KIT.has("TI", Op::TouchInverts, &[ON], "Choose whether a key is inverted while it is touched"),
        KIT.has("TS", Op::TouchBeeps, &[ON], "Choose whether a touch on a key beeps"),
        KIT.has("TM", Op::InvertKey, &[byte("code")], "Invert the key with this code"),
        KIT.has("TW", Op::SendKey, &[], "Send the code of the key that is being touched to the host"),
        KIT.has("TA", Op::KeyReporting, &[span("keys", 0, 2)], "Choose what keys do: 0 nothing, 1 run their macro or else send their code, 2 run their macro and send nothing"),
        KIT.has("J", Op::Buzzer, &[byte("tone")], "Buzzer: 0 off, 1 on, 2 to 255 on for that many tenths of a second"),
    ]),
    ("Menus", &[
        MENUS.has("NH", Op::Menu { rotated: false }, &[X, Y, byte("item")], "Open a menu with its bar on `item`; each line of the text is an item. This overwrites the clipboard").then(Tail::Text).unconfirmed_on(KIT129),
        MENUS.has("NV", Op::Menu { rotated: true }, &[X, Y, byte("item")], "The same as #NH, written downwards; x is its right edge").then(Tail::Text).unconfirmed_on(KIT129),
        MENUS.has("NN", Op::MenuNext, &[], "Move the menu's bar to the next item").unconfirmed_on(KIT129),
        MENUS.has("NP", Op::MenuPrevious, &[], "Move the menu's bar to the previous item").unconfirmed_on(KIT129),
        MENUS.has("NI", Op::InvertMenu, &[], "Invert the whole menu").unconfirmed_on(KIT129),
        MENUS.has("NS", Op::MenuSend, &[], "Close the menu, and send the chosen item's number to the host").unconfirmed_on(KIT129),
        MENUS.has("NM", Op::MenuCall, &[triggers("macro", Normal)], "Close the menu, and run `macro` if item 1 is chosen, `macro` + 1 for item 2, and so on").unconfirmed_on(KIT129),
        MENUS.has("NA", Op::MenuCancel, &[], "Close the menu without a choice").unconfirmed_on(KIT129),
    ]),
    ("Ports", &[
        KIT.has("YW", Op::WritePort, &[PORT, byte("value")], "Set an output: 0 low, 1 high, 2 toggles. Port 0 sets all outputs, each from one bit of the value"),
        KIT.has("YR", Op::ReadPort, &[PORT], "Send an input's level to the host. Port 0 sends all inputs as one byte"),
        KIT.has("YA", Op::PortMacros, &[ON], "Choose whether a change at the inputs runs a port macro"),
        KIT.has("YI", Op::InvertInputs, &[ON], "Choose whether the inputs' levels are read inverted"),
        KIT129.has("YM", Op::PortDirection, &[span("count", 0, 8)], "Make this many port lines outputs, starting with the highest; the others are inputs"),
        KIT240.has("IR", Op::I2cRead, &[byte("address"), byte("count")], "Read `count` bytes from the I2C bus and send them to the host; 0 reads 256"),
        KIT240.has("IW", Op::I2cWrite, &[byte("address")], "Write to the I2C bus; the compiler adds the count").then(DATA),
    ]),
];
