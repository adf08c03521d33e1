//! The eDIP240-7. What its firmware does with a value outside a printed range is not known, and
//! real sources have such values; so most ranges are `usually`, which warns and never stops a build.

use super::Group;
use super::notation::*;
use crate::Align::{Centre, End, Start};
use crate::Direction::{Down, Left, Right, Up};
use crate::MacroKind::{Menu, Normal, Touch};
use crate::Op::Edip;
use crate::TextFlow::Across;
use crate::edip::KeyKind::{Momentary, Switch};
use crate::edip::{self, EdipOp, Face, Setting, TerminalOp, TouchOp, Writing};
use crate::param::Range;
use crate::{Area, Firmware, Limit, Meaning, Op, Param, Tail};

const EDIP: Firmware = Firmware::EDIP;

const SWITCH: Param = usually("on", 0, 1);
const LINK: Param = usually("mode", 1, 5);
const ERASE: Param = usually("erase", 0, 1);
const ANGLE: Param = usually("angle", 0, 1);
const SPACING: Param = usually("spacing", 0, 15);
const CODE: Param = byte("code");
const DOWN: Param = triggers("down", Touch);
const UP: Param = triggers("up", Touch);
const PROCESS: Param = span("process", 1, edip::PROCESSES);
const FRAME: Param = usually("frame", 0, edip::LAST_FRAME);
const ANY_FONT: Param = usually("font", 0, 15).meaning(Meaning::Font);
// The English datasheet allows more for these two than the German one, which is the later.
const TEXT_FONT: Param = ranged("font", Range::UpTo(Limit { certain: 15, accepted: 16 })).meaning(Meaning::Font);
const PICTURE_ANGLE: Param = ranged("angle", Range::UpTo(Limit { certain: 1, accepted: 3 }));
const PERCENT: Param = ranged("percent", Range::UsuallyOr(0, 100, &[edip::BACKLIGHT_OFF_AT_ONCE, edip::BACKLIGHT_FULL_AT_ONCE]));
const ANY_ZOOM: &[Param] = &[usually("zoomx", 1, 4), usually("zoomy", 1, 4)];
const FILLED: &[Param] = &[X1, Y1, X2, Y2, span("pattern", 0, edip::LAST_PATTERN)];
const FRAMED: &[Param] = &[X1, Y1, X2, Y2, FRAME];
const BAR_SHAPE: &[Param] = &[NEW_BAR, X1, Y1, X2, Y2, byte("start"), byte("end"), span("type", 0, 3), byte("pattern")];

const fn terminal(op: TerminalOp) -> Op { Edip(EdipOp::Terminal(op)) }
pub(super) const fn touch(op: TouchOp) -> Op { Edip(EdipOp::Touch(op)) }
pub(super) const fn menus(setting: Setting) -> Op { Edip(EdipOp::Lettering(Writing::Menu, setting)) }
pub(super) const fn labels(setting: Setting) -> Op { Edip(EdipOp::Lettering(Writing::Label, setting)) }

pub(super) static GROUPS: &[Group] = &[
    ("Terminal", &[
        EDIP.has("TP", Op::MoveCursor, &[usually("column", 1, edip::TERMINAL_COLUMNS), usually("line", 1, edip::TERMINAL_LINES)], "Move the terminal's cursor; 1, 1 is top left"),
        EDIP.has("TC", Op::Cursor, &[SWITCH], "Show or hide the terminal's cursor"),
        EDIP.has("TS", terminal(TerminalOp::SaveCursor), &[], "Save the position of the terminal's cursor").since(1, 2),
        EDIP.has("TR", terminal(TerminalOp::RestoreCursor), &[], "Move the terminal's cursor back to the position that #TS saved").since(1, 2),
        EDIP.has("TA", terminal(TerminalOp::Show(false)), &[], "Hide the terminal; what is written to it is lost"),
        EDIP.has("TE", terminal(TerminalOp::Show(true)), &[], "Show the terminal"),
        EDIP.has("TV", terminal(TerminalOp::WriteVersion), &[], "Write the firmware's version to the terminal"),
    ]),
    ("Text", &[
        EDIP.has("ZL", Op::Text(Across(Start)), &[X, Y], "Write a text that starts at x. A part between two ~ blinks, and a part between two @ flashes inverted. A backslash before such a mark prints the mark").then(Tail::Text),
        EDIP.has("ZC", Op::Text(Across(Centre)), &[X, Y], "Write a text centred on x").then(Tail::Text),
        EDIP.has("ZR", Op::Text(Across(End)), &[X, Y], "Write a text that ends at x").then(Tail::Text),
        EDIP.has("ZF", Op::FontOnly, &[TEXT_FONT], "Choose the font of later texts; font 0 is the terminal's font"),
        EDIP.has("ZZ", Op::ZoomOnly, &[ZOOM_X, ZOOM_Y], "Choose the zoom of later texts"),
        EDIP.has("ZY", Edip(EdipOp::Lettering(Writing::Text, Setting::Spacing)), &[SPACING], "Add this many pixels between the lines of later texts"),
        EDIP.has("ZW", Op::TextAngle, &[span("angle", 0, 1)], "Choose the angle of later texts: 0 upright, 1 reading upwards, with x as the left edge"),
        EDIP.has("ZV", Edip(EdipOp::TextMode), &[LINK], "Choose the mode of later texts"),
        EDIP.has("ZB", Edip(EdipOp::TextFlash), &[span("blink", 0, 2)], "Choose how later texts flash: 0 not at all, 1 on and off, 2 normal and inverted"),
        EDIP.has("ZT", terminal(TerminalOp::Write), &[], "Write a text to the terminal; write ## to print one #").then(Tail::OpenText),
    ]),
    ("Lines", &[
        EDIP.has("GR", Op::Area(Area::Frame { rounded: false }), RECT, "Draw a rectangle of four lines"),
        EDIP.has("GD", Op::Line, RECT, "Draw a line"),
        EDIP.has("GW", Op::LineTo, &[X, Y], "Draw a line from where the last one ended"),
        EDIP.has("GP", Op::Point, &[X, Y], "Draw a point"),
        EDIP.has("GZ", Edip(EdipOp::PenSize), &[span("width", 1, 15), span("height", 1, 15)], "Choose the size of later points, which is also the thickness of lines"),
        EDIP.has("GV", Op::GraphicsMode, &[span("mode", 1, 3)], "Choose the mode of later points and lines"),
    ]),
    ("Areas", &[
        EDIP.has("RL", Op::Area(Area::Clear), RECT, "Clear an area"),
        EDIP.has("RI", Op::Area(Area::Invert), RECT, "Invert an area"),
        EDIP.has("RS", Op::Area(Area::Fill), RECT, "Fill an area"),
        EDIP.has("RM", Op::Area(Area::Pattern), FILLED, "Draw the dark pixels of a pattern over an area"),
        EDIP.has("RO", Op::Area(Area::Box { rounded: false }), FILLED, "Draw a frame and fill it with a pattern, erasing what was there"),
        EDIP.has("RR", Edip(EdipOp::Frame { filled: false }), FRAMED, "Draw one of the 18 frames, at least 16 by 16 pixels large; frame 0 draws nothing"),
        EDIP.has("RT", Edip(EdipOp::Frame { filled: true }), FRAMED, "The same as #RR, but erase what was inside the frame"),
    ]),
    ("Pictures", &[
        EDIP.has("UC", Edip(EdipOp::ClipboardAsPicture), &[X, Y], "Draw the clipboard with the zoom, angle, mode and flashing of pictures"),
        EDIP.has("UI", Op::StoredPicture, &[X, Y, PICTURE], "Draw a picture from the EEPROM"),
        EDIP.has("UL", Op::Picture, &[X, Y], "Draw a picture that is part of the command, not stored by its number").then(Tail::Picture),
        EDIP.has("UZ", Edip(EdipOp::PictureZoom), &[ZOOM_X, ZOOM_Y], "Choose the zoom of later pictures"),
        EDIP.has("UW", Op::PictureAngle, &[PICTURE_ANGLE], "Choose the angle of later pictures: 0 upright, 1 turned anticlockwise by 90 degrees"),
        EDIP.has("UV", Edip(EdipOp::PictureMode), &[LINK], "Choose the mode of later pictures"),
        EDIP.has("UB", Edip(EdipOp::PictureFlash), &[usually("blink", 0, 2)], "Choose how later pictures flash: 0 not at all, 1 on and off, 2 normal and inverted"),
        EDIP.has("UH", Op::HardCopy, RECT, "Send an area to the host as a picture"),
    ]),
    ("Display", &[
        EDIP.has("DL", Op::Screen(Area::Clear), &[], "Clear the screen; the terminal stays"),
        EDIP.has("DI", Op::Screen(Area::Invert), &[], "Invert the screen"),
        EDIP.has("DS", Op::Screen(Area::Fill), &[], "Fill the screen"),
        EDIP.has("DA", Op::ShowDisplay(false), &[], "Hide the graphics; commands still draw on them"),
        EDIP.has("DE", Op::ShowDisplay(true), &[], "Show the graphics again"),
        EDIP.has("DC", Op::ShowClipboard(true), &[], "Show the clipboard in place of the screen; commands still draw on the hidden screen"),
        EDIP.has("DN", Op::ShowClipboard(false), &[], "Show the screen again in place of the clipboard"),
    ]),
    ("Flashing", &[
        EDIP.has("QL", Edip(EdipOp::StopFlashing), RECT, "Stop the flashing in an area"),
        EDIP.has("QI", Edip(EdipOp::FlashInverted), RECT, "Make an area alternate with its inverse"),
        EDIP.has("QM", Edip(EdipOp::FlashPatterned), &[X1, Y1, X2, Y2, usually("pattern", 0, edip::LAST_PATTERN)], "Make an area alternate with a pattern"),
        EDIP.has("QZ", Op::FlashTime, &[FLASH_TENTHS], "Set how long each phase of flashing lasts; 0 stops the flashing"),
    ]),
    ("Bars", &[
        EDIP.has("BR", Op::DefineBar(Right), BAR_SHAPE, "Define a bar that grows to the right. It is empty at the value `start` and full at `end`. Type 0 fills it with `pattern`. Type 2 shows only a line, `pattern` pixels wide. Types 1 and 3 are the same in a frame"),
        EDIP.has("BL", Op::DefineBar(Left), BAR_SHAPE, "Define a bar that grows to the left"),
        EDIP.has("BO", Op::DefineBar(Up), BAR_SHAPE, "Define a bar that grows upwards"),
        EDIP.has("BU", Op::DefineBar(Down), BAR_SHAPE, "Define a bar that grows downwards"),
        EDIP.has("BA", Op::SetBar, &[BAR, byte("value")], "Show a value on a bar"),
        EDIP.has("BZ", Edip(EdipOp::RedrawBar), &[BAR], "Draw a whole bar again"),
        EDIP.has("BS", Edip(EdipOp::SendBar), &[BAR], "Send a bar's value to the host"),
        EDIP.has("BD", Edip(EdipOp::DeleteBar), &[NEW_BAR, ERASE], "Remove a bar and its touch area; with `erase` 1, also erase it from the screen"),
    ]),
    ("Clipboard", &[
        EDIP.has("CB", Op::CopyScreen, &[], "Copy the screen to the clipboard"),
        EDIP.has("CS", Op::CopyArea, RECT, "Copy an area to the clipboard"),
        EDIP.has("CR", Op::PasteBack, &[], "Put the clipboard back where it came from"),
        EDIP.has("CK", Op::PasteAt, &[X, Y], "Draw the clipboard at a new place"),
    ]),
    ("Menus", &[
        EDIP.has("NF", menus(Setting::Font), &[ANY_FONT], "Choose the font of later menus"),
        EDIP.has("NZ", menus(Setting::Zoom), &[ZOOM_X, ZOOM_Y], "Choose the zoom of later menus"),
        EDIP.has("NY", menus(Setting::Spacing), &[SPACING], "Add this many pixels between the items of later menus"),
        EDIP.has("NW", menus(Setting::Angle), &[ANGLE], "Choose the angle of later menus: 0 upright, 1 turned anticlockwise by 90 degrees"),
        EDIP.has("NT", Edip(EdipOp::MenuOpening), &[usually("open", 0, 2)], "Choose how a menu key opens its menu: 1 at once, 0 only after it has asked the host. The host then opens the menu with 2"),
        EDIP.has("ND", Op::Menu { rotated: false }, &[X, Y, usually("item", 1, 255)], "Open a menu with its bar on `item`; each line of the text is an item").then(Tail::Text),
        EDIP.has("NN", Op::MenuNext, &[], "Move the menu's bar to the next item"),
        EDIP.has("NP", Op::MenuPrevious, &[], "Move the menu's bar to the previous item"),
        EDIP.has("NS", Op::MenuSend, &[], "Close the menu, and send the chosen item's number to the host"),
        EDIP.has("NM", Op::MenuCall, &[triggers("macro", Menu)], "Close the menu, and run the menu macro `macro` if item 1 is chosen, `macro` + 1 for item 2, and so on"),
        EDIP.has("NA", Op::MenuCancel, &[], "Close the menu without a choice"),
    ]),
    ("Macros", &[
        EDIP.has("MN", Op::Call(Normal), &[runs("macro", Normal)], "Run a macro"),
        EDIP.has("MT", Op::Call(Touch), &[runs("macro", Touch)], "Run a touch macro"),
        EDIP.has("MM", Op::Call(Menu), &[runs("macro", Menu)], "Run a menu macro"),
        EDIP.has("MG", Edip(EdipOp::DelayedMacro), &[runs("macro", Normal), TENTHS], "Run a macro after a delay. A command from the host or a touch macro cancels it"),
        EDIP.has("ME", Edip(EdipOp::MacroSequence), &[FIRST, LAST, TENTHS], "Run the macros from `first` to `last` once, with a pause after each. A command from the host or a touch macro stops them"),
        EDIP.has("MA", Op::Cycle { ping_pong: false }, &[FIRST, LAST, TENTHS], "The same as #ME, but again and again"),
        EDIP.has("MJ", Op::Cycle { ping_pong: true }, &[FIRST, LAST, TENTHS], "The same as #ME, but from `first` to `last` and back, again and again"),
        EDIP.has("MD", Edip(EdipOp::DefineProcess), &[PROCESS, span("type", 1, 3), FIRST, LAST, TENTHS], "Start a process, which runs the macros from `first` to `last` even while the host sends commands. Type 1 runs them once, 2 again and again, 3 forwards and backwards").since(1, 1),
        EDIP.has("MZ", Edip(EdipOp::ProcessPace), &[PROCESS, TENTHS], "Change the pause between the macros of a process; 0 stops the process").since(1, 1),
        EDIP.has("MS", Edip(EdipOp::RunProcesses), &[SWITCH], "Stop all processes with 0, or let them continue with 1").since(1, 1),
    ]),
    ("Control", &[
        EDIP.has("X", Op::Wait, &[TENTHS], "Wait before the next command"),
        EDIP.has("YS", Op::Buzzer, &[TENTHS], "Buzzer: 0 off, 1 on, 2 to 255 on for that many tenths of a second"),
        EDIP.has("YL", Op::Backlight, &[TENTHS], "Backlight: 0 off, 1 on, 2 to 255 on for that many tenths of a second"),
        EDIP.has("YH", Edip(EdipOp::Brightness), &[PERCENT], "Set the backlight's brightness. From firmware 1.3, 254 switches it off at once and 255 to full brightness at once"),
        EDIP.has("YW", Op::WritePort, &[usually("port", 0, edip::OUTPUTS), byte("value")], "Set an output: 0 low, 1 high, 2 toggles. Port 0 sets all outputs, each from one bit of the value. The outputs are the configuration pins that are left open").since(1, 6),
        EDIP.has("KA", Op::SetAddress, &[byte("address")], "Give the unit an address for RS-485. This works only if its address pins are set to 0").since(1, 3),
        EDIP.has("SB", Op::Send, &[], "Send bytes to the host; the compiler adds the count").then(Tail::Counted { max: 255 }),
        EDIP.has("SV", Edip(EdipOp::SendVersion), &[], "Send the firmware's version to the host"),
        EDIP.has("SI", Op::Identify, &[], "Send the unit's size, version and checksums to the host").since(1, 3),
    ]),
    ("Touch areas", &[
        EDIP.has("AT", touch(TouchOp::Key(Momentary, Face::Framed)), &[X1, Y1, X2, Y2, DOWN, UP], "Define a key. `down` and `up` are its codes for touching and releasing; 0 is no code. The text starts with the alignment of the label: C, L or R").then(Tail::Text),
        EDIP.has("AK", touch(TouchOp::Key(Switch, Face::Framed)), &[X1, Y1, X2, Y2, DOWN, UP], "Define a switch, which each touch toggles. `down` is its code for switching on, and `up` for switching off").then(Tail::Text),
        EDIP.has("AU", touch(TouchOp::Key(Momentary, Face::Picture)), &[X, Y, PICTURE, DOWN, UP], "Define a key that looks like a stored picture").then(Tail::Text),
        EDIP.has("AJ", touch(TouchOp::Key(Switch, Face::Picture)), &[X, Y, PICTURE, DOWN, UP], "Define a switch that looks like a stored picture").then(Tail::Text),
        EDIP.has("AM", touch(TouchOp::MenuKey), &[X1, Y1, X2, Y2, DOWN, UP, usually("menu", 1, 255).meaning(Meaning::Trigger(Menu))],
                 "Define a key that opens a menu. The text starts with the direction of the menu (R right, L left, O up, U down), the alignment and the label; each further line is an item. Item 1 has the code `menu`, and `up` is the code for cancelling").then(Tail::Text),
        EDIP.has("AD", touch(TouchOp::DrawingArea), &[X1, Y1, X2, Y2, usually("width", 1, 15)], "Define an area in which a finger draws lines of this width"),
        EDIP.has("AH", touch(TouchOp::FreeArea), RECT, "Define an area that sends the position of each touch to the host"),
        EDIP.has("AB", touch(TouchOp::Bar), &[BAR], "Let a finger set a bar"),
    ]),
    ("Touch settings", &[
        EDIP.has("AE", touch(TouchOp::Frame), &[FRAME], "Choose the frame of later keys; 0 is none"),
        EDIP.has("AI", Op::TouchInverts, &[SWITCH], "Choose whether a key is inverted while it is touched"),
        EDIP.has("AS", Op::TouchBeeps, &[SWITCH], "Choose whether a touch on a key beeps"),
        EDIP.has("AN", Op::InvertKey, &[CODE], "Invert the key with this code"),
        EDIP.has("AP", touch(TouchOp::SetSwitch), &[CODE, SWITCH], "Turn the switch with this code on or off"),
        EDIP.has("AX", touch(TouchOp::SendSwitch), &[CODE], "Send the state of a switch to the host"),
        EDIP.has("AR", touch(TouchOp::RadioGroup), &[byte("group")], "Put later switches in a radio group, in which only one switch is on at a time; 0 is no group"),
        EDIP.has("AG", touch(TouchOp::SendGroup), &[usually("group", 1, 255)], "Send the code of the switch that is on in a radio group").since(1, 3),
        EDIP.has("AL", touch(TouchOp::RemoveByCode), &[CODE, ERASE], "Remove the touch area with this code; code 0 removes all. With `erase` 1, also erase it from the screen"),
        EDIP.has("AV", touch(TouchOp::RemoveAt), &[X, Y, ERASE], "Remove the touch area at a point. With `erase` 1, also erase it from the screen"),
        EDIP.has("AQ", touch(TouchOp::BarReporting), &[usually("send", 0, 2)], "Choose when a touched bar sends its value: 0 never, 1 when it is released, 2 at each change too (from firmware 1.2)"),
        EDIP.has("AA", touch(TouchOp::Enable), &[SWITCH], "Turn the touch panel on or off"),
        EDIP.has("@", touch(TouchOp::Adjust), &[], "Start the calibration of the touch panel"),
        EDIP.has("AF", labels(Setting::Font), &[ANY_FONT], "Choose the font of the labels of later keys"),
        EDIP.has("AZ", labels(Setting::Zoom), ANY_ZOOM, "Choose the zoom of later labels"),
        EDIP.has("AY", labels(Setting::Spacing), &[SPACING], "Add this many pixels between the lines of later labels"),
        EDIP.has("AW", labels(Setting::Angle), &[ANGLE], "Choose the angle of later labels: 0 upright, 1 turned anticlockwise by 90 degrees"),
    ]),
];
