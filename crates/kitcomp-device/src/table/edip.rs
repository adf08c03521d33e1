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
const fn touch(op: TouchOp) -> Op { Edip(EdipOp::Touch(op)) }
const fn menus(setting: Setting) -> Op { Edip(EdipOp::Lettering(Writing::Menu, setting)) }
const fn labels(setting: Setting) -> Op { Edip(EdipOp::Lettering(Writing::Label, setting)) }

pub(super) static GROUPS: &[Group] = &[
    ("Terminal", &[
        EDIP.has("TP", Op::MoveCursor, &[usually("column", 1, edip::TERMINAL_COLUMNS), usually("line", 1, edip::TERMINAL_LINES)], "Move the terminal's cursor; 1, 1 is top left"),
        EDIP.has("TC", Op::Cursor, &[SWITCH], "Show or hide the terminal's cursor"),
        EDIP.has("TS", terminal(TerminalOp::SaveCursor), &[], "Remember where the terminal's cursor is").since(1, 2),
        EDIP.has("TR", terminal(TerminalOp::RestoreCursor), &[], "Put the terminal's cursor back where #TS found it").since(1, 2),
        EDIP.has("TA", terminal(TerminalOp::Show(false)), &[], "Hide the terminal; what is written to it is lost"),
        EDIP.has("TE", terminal(TerminalOp::Show(true)), &[], "Show the terminal"),
        EDIP.has("TV", terminal(TerminalOp::WriteVersion), &[], "Write the firmware's version to the terminal"),
    ]),
    ("Text", &[
        EDIP.has("ZL", Op::Text(Across(Start)), &[X, Y], "Write a text that starts at x; a part between two ~ blinks, and one between two @ flashes inverted").then(Tail::Text),
        EDIP.has("ZC", Op::Text(Across(Centre)), &[X, Y], "Write a text centred on x").then(Tail::Text),
        EDIP.has("ZR", Op::Text(Across(End)), &[X, Y], "Write a text that ends at x").then(Tail::Text),
        EDIP.has("ZF", Op::FontOnly, &[TEXT_FONT], "Choose the font of later texts; 0 is the terminal's"),
        EDIP.has("ZZ", Op::ZoomOnly, &[ZOOM_X, ZOOM_Y], "Choose the zoom of later texts"),
        EDIP.has("ZY", Edip(EdipOp::Lettering(Writing::Text, Setting::Spacing)), &[SPACING], "Add space between the lines of later texts"),
        EDIP.has("ZW", Op::TextAngle, &[span("angle", 0, 1)], "Turn later texts by a quarter, or not"),
        EDIP.has("ZV", Edip(EdipOp::TextMode), &[LINK], "Choose the mode of later texts"),
        EDIP.has("ZB", Edip(EdipOp::TextFlash), &[span("blink", 0, 2)], "Choose how later texts flash: 0 not, 1 on and off, 2 inverted"),
        EDIP.has("ZT", terminal(TerminalOp::Write), &[], "Write to the terminal; ## gives one #").then(Tail::OpenText),
    ]),
    ("Lines", &[
        EDIP.has("GR", Op::Area(Area::Frame { rounded: false }), RECT, "Draw a frame"),
        EDIP.has("GD", Op::Line, RECT, "Draw a line"),
        EDIP.has("GW", Op::LineTo, &[X, Y], "Draw a line from where the last one ended"),
        EDIP.has("GP", Op::Point, &[X, Y], "Draw a point"),
        EDIP.has("GZ", Edip(EdipOp::PenSize), &[span("width", 1, 15), span("height", 1, 15)], "Choose the size of the pen"),
        EDIP.has("GV", Op::GraphicsMode, &[span("mode", 1, 3)], "Choose the mode of later points and lines"),
    ]),
    ("Areas", &[
        EDIP.has("RL", Op::Area(Area::Clear), RECT, "Clear an area"),
        EDIP.has("RI", Op::Area(Area::Invert), RECT, "Invert an area"),
        EDIP.has("RS", Op::Area(Area::Fill), RECT, "Fill an area"),
        EDIP.has("RM", Op::Area(Area::Pattern), FILLED, "Lay a pattern over an area"),
        EDIP.has("RO", Op::Area(Area::Box { rounded: false }), FILLED, "Replace an area with a framed pattern"),
        EDIP.has("RR", Edip(EdipOp::Frame { filled: false }), FRAMED, "Draw a frame of the given style; 0 is none"),
        EDIP.has("RT", Edip(EdipOp::Frame { filled: true }), FRAMED, "Replace an area with a frame of the given style"),
    ]),
    ("Pictures", &[
        EDIP.has("UC", Edip(EdipOp::ClipboardAsPicture), &[X, Y], "Draw the clipboard as a picture"),
        EDIP.has("UI", Op::StoredPicture, &[X, Y, PICTURE], "Draw a picture from the EEPROM"),
        EDIP.has("UL", Op::Picture, &[X, Y], "Draw the picture that follows").then(Tail::Picture),
        EDIP.has("UZ", Edip(EdipOp::PictureZoom), &[ZOOM_X, ZOOM_Y], "Choose the zoom of later pictures"),
        EDIP.has("UW", Op::PictureAngle, &[PICTURE_ANGLE], "Turn later pictures by this many quarters"),
        EDIP.has("UV", Edip(EdipOp::PictureMode), &[LINK], "Choose the mode of later pictures"),
        EDIP.has("UB", Edip(EdipOp::PictureFlash), &[usually("blink", 0, 2)], "Choose how later pictures flash: 0 not, 1 on and off, 2 inverted"),
        EDIP.has("UH", Op::HardCopy, RECT, "Send an area to the host as a picture"),
    ]),
    ("Display", &[
        EDIP.has("DL", Op::Screen(Area::Clear), &[], "Clear the screen; the terminal stays"),
        EDIP.has("DI", Op::Screen(Area::Invert), &[], "Invert the screen"),
        EDIP.has("DS", Op::Screen(Area::Fill), &[], "Fill the screen"),
        EDIP.has("DA", Op::ShowDisplay(false), &[], "Hide the screen; drawing goes on unseen"),
        EDIP.has("DE", Op::ShowDisplay(true), &[], "Show the screen again"),
        EDIP.has("DC", Op::ShowClipboard(true), &[], "Show the clipboard; drawing goes on unseen"),
        EDIP.has("DN", Op::ShowClipboard(false), &[], "Show the screen in place of the clipboard"),
    ]),
    ("Flashing", &[
        EDIP.has("QL", Edip(EdipOp::StopFlashing), RECT, "Stop an area flashing"),
        EDIP.has("QI", Edip(EdipOp::FlashInverted), RECT, "Flash an area by inverting it"),
        EDIP.has("QM", Edip(EdipOp::FlashPatterned), &[X1, Y1, X2, Y2, usually("pattern", 0, edip::LAST_PATTERN)], "Flash an area with a pattern"),
        EDIP.has("QZ", Op::FlashTime, &[FLASH_TENTHS], "Set the pace of flashing; 0 stops it"),
    ]),
    ("Bars", &[
        EDIP.has("BR", Op::DefineBar(Right), BAR_SHAPE, "Define a bar that grows to the right; type 0 is filled, 1 framed too, and 2 and 3 are the same with a line as wide as `pattern`"),
        EDIP.has("BL", Op::DefineBar(Left), BAR_SHAPE, "Define a bar that grows to the left"),
        EDIP.has("BO", Op::DefineBar(Up), BAR_SHAPE, "Define a bar that grows upwards"),
        EDIP.has("BU", Op::DefineBar(Down), BAR_SHAPE, "Define a bar that grows downwards"),
        EDIP.has("BA", Op::SetBar, &[BAR, byte("value")], "Show a value on a bar"),
        EDIP.has("BZ", Edip(EdipOp::RedrawBar), &[BAR], "Draw a bar afresh"),
        EDIP.has("BS", Edip(EdipOp::SendBar), &[BAR], "Send a bar's value to the host"),
        EDIP.has("BD", Edip(EdipOp::DeleteBar), &[NEW_BAR, ERASE], "Forget a bar and its touch area, and erase it if asked"),
    ]),
    ("Clipboard", &[
        EDIP.has("CB", Op::CopyScreen, &[], "Copy the screen to the clipboard"),
        EDIP.has("CS", Op::CopyArea, RECT, "Copy an area to the clipboard"),
        EDIP.has("CR", Op::PasteBack, &[], "Put the clipboard back where it came from"),
        EDIP.has("CK", Op::PasteAt, &[X, Y], "Draw the clipboard at a new place"),
    ]),
    ("Menus", &[
        EDIP.has("NF", menus(Setting::Font), &[ANY_FONT], "Choose the font of menus"),
        EDIP.has("NZ", menus(Setting::Zoom), &[ZOOM_X, ZOOM_Y], "Choose the zoom of menus"),
        EDIP.has("NY", menus(Setting::Spacing), &[SPACING], "Add space between menu items"),
        EDIP.has("NW", menus(Setting::Angle), &[ANGLE], "Turn menus by a quarter, or not"),
        EDIP.has("NT", Edip(EdipOp::MenuOpening), &[usually("open", 0, 2)], "Choose how a menu key opens: 1 by itself, 0 after asking the host, which answers with 2"),
        EDIP.has("ND", Op::Menu { rotated: false }, &[X, Y, usually("item", 1, 255)], "Open a menu with one item chosen").then(Tail::Text),
        EDIP.has("NN", Op::MenuNext, &[], "Choose the next item"),
        EDIP.has("NP", Op::MenuPrevious, &[], "Choose the item before"),
        EDIP.has("NS", Op::MenuSend, &[], "Close the menu and send the item's number"),
        EDIP.has("NM", Op::MenuCall, &[triggers("macro", Menu)], "Close the menu and run this menu macro for item 1, the next for item 2, and so on"),
        EDIP.has("NA", Op::MenuCancel, &[], "Close the menu"),
    ]),
    ("Macros", &[
        EDIP.has("MN", Op::Call(Normal), &[runs("macro", Normal)], "Run a macro"),
        EDIP.has("MT", Op::Call(Touch), &[runs("macro", Touch)], "Run a touch macro"),
        EDIP.has("MM", Op::Call(Menu), &[runs("macro", Menu)], "Run a menu macro"),
        EDIP.has("MG", Edip(EdipOp::DelayedMacro), &[runs("macro", Normal), TENTHS], "Run a macro after a delay, unless a command or touch comes first"),
        EDIP.has("ME", Edip(EdipOp::MacroSequence), &[FIRST, LAST, TENTHS], "Run macros one after another, once; a command or touch ends it"),
        EDIP.has("MA", Op::Cycle { ping_pong: false }, &[FIRST, LAST, TENTHS], "Run macros round and round; a command or touch ends it"),
        EDIP.has("MJ", Op::Cycle { ping_pong: true }, &[FIRST, LAST, TENTHS], "Run macros back and forth; a command or touch ends it"),
        EDIP.has("MD", Edip(EdipOp::DefineProcess), &[PROCESS, span("type", 1, 3), FIRST, LAST, TENTHS], "Run macros in the background: 1 once, 2 round and round, 3 back and forth").since(1, 1),
        EDIP.has("MZ", Edip(EdipOp::ProcessPace), &[PROCESS, TENTHS], "Change the pace of a background process; 0 stops it").since(1, 1),
        EDIP.has("MS", Edip(EdipOp::RunProcesses), &[SWITCH], "Stop or resume all background processes").since(1, 1),
    ]),
    ("Control", &[
        EDIP.has("X", Op::Wait, &[TENTHS], "Wait"),
        EDIP.has("YS", Op::Buzzer, &[TENTHS], "Sound the buzzer: 0 off, 1 on, more for that many tenths"),
        EDIP.has("YL", Op::Backlight, &[TENTHS], "Switch the backlight: 0 off, 1 on, more for that many tenths"),
        EDIP.has("YH", Edip(EdipOp::Brightness), &[PERCENT], "Set the backlight's brightness"),
        EDIP.has("YW", Op::WritePort, &[usually("port", 0, edip::OUTPUTS), byte("value")], "Set an output, which is a spare configuration pin: 0 low, 1 high").since(1, 6),
        EDIP.has("KA", Op::SetAddress, &[byte("address")], "Give the unit an address").since(1, 3),
        EDIP.has("SB", Op::Send, &[], "Send bytes to the host; the compiler adds the count").then(Tail::Counted { max: 255 }),
        EDIP.has("SV", Edip(EdipOp::SendVersion), &[], "Send the firmware's version"),
        EDIP.has("SI", Op::Identify, &[], "Send the unit's size, version and checksums").since(1, 3),
    ]),
    ("Touch areas", &[
        EDIP.has("AT", touch(TouchOp::Key(Momentary, Face::Framed)), &[X1, Y1, X2, Y2, DOWN, UP], "Define a key; its text starts with the alignment, C, L or R, and code 0 is not reported").then(Tail::Text),
        EDIP.has("AK", touch(TouchOp::Key(Switch, Face::Framed)), &[X1, Y1, X2, Y2, DOWN, UP], "Define a switch; its codes are for on and off").then(Tail::Text),
        EDIP.has("AU", touch(TouchOp::Key(Momentary, Face::Picture)), &[X, Y, PICTURE, DOWN, UP], "Define a key that looks like a stored picture").then(Tail::Text),
        EDIP.has("AJ", touch(TouchOp::Key(Switch, Face::Picture)), &[X, Y, PICTURE, DOWN, UP], "Define a switch that looks like a stored picture").then(Tail::Text),
        EDIP.has("AM", touch(TouchOp::MenuKey), &[X1, Y1, X2, Y2, DOWN, UP, usually("menu", 1, 255).meaning(Meaning::Trigger(Menu))],
                 "Define a key that opens a menu; its text is the direction (R, L, O up, U down), the alignment and the label, then a line for each item").then(Tail::Text),
        EDIP.has("AD", touch(TouchOp::DrawingArea), &[X1, Y1, X2, Y2, usually("width", 1, 15)], "Define an area to draw in, with a pen of this width"),
        EDIP.has("AH", touch(TouchOp::FreeArea), RECT, "Define an area that reports each touch"),
        EDIP.has("AB", touch(TouchOp::Bar), &[BAR], "Let a bar be set by touch"),
    ]),
    ("Touch settings", &[
        EDIP.has("AE", touch(TouchOp::Frame), &[FRAME], "Choose the frame of later keys; 0 is none"),
        EDIP.has("AI", Op::TouchInverts, &[SWITCH], "Invert a key while it is touched"),
        EDIP.has("AS", Op::TouchBeeps, &[SWITCH], "Beep when a key is touched"),
        EDIP.has("AN", Op::InvertKey, &[CODE], "Invert the key with this code"),
        EDIP.has("AP", touch(TouchOp::SetSwitch), &[CODE, SWITCH], "Set a switch"),
        EDIP.has("AX", touch(TouchOp::SendSwitch), &[CODE], "Send the state of a switch"),
        EDIP.has("AR", touch(TouchOp::RadioGroup), &[byte("group")], "Put later switches in a radio group; 0 is none"),
        EDIP.has("AG", touch(TouchOp::SendGroup), &[usually("group", 1, 255)], "Send the code of the switch that is on in a radio group").since(1, 3),
        EDIP.has("AL", touch(TouchOp::RemoveByCode), &[CODE, ERASE], "Remove the touch area with this code; 0 removes all"),
        EDIP.has("AV", touch(TouchOp::RemoveAt), &[X, Y, ERASE], "Remove the touch area at a point"),
        EDIP.has("AQ", touch(TouchOp::BarReporting), &[usually("send", 0, 2)], "Choose when touched bars send their value: 0 never, 1 when let go, 2 during the touch too (from firmware 1.2)"),
        EDIP.has("AA", touch(TouchOp::Enable), &[SWITCH], "Turn the touch panel on or off"),
        EDIP.has("@", touch(TouchOp::Adjust), &[], "Start the adjustment of the touch panel"),
        EDIP.has("AF", labels(Setting::Font), &[ANY_FONT], "Choose the font of later labels"),
        EDIP.has("AZ", labels(Setting::Zoom), ANY_ZOOM, "Choose the zoom of later labels"),
        EDIP.has("AY", labels(Setting::Spacing), &[SPACING], "Add space between the lines of later labels"),
        EDIP.has("AW", labels(Setting::Angle), &[ANGLE], "Turn later labels by a quarter, or not"),
    ]),
];
