//! The eDIP240-7. A range that we only infer is `usually`, so that it warns and never stops a build.

use super::Group;
use super::notation::*;
use crate::Align::{Centre, End, Start};
use crate::Direction::{Down, Left, Right, Up};
use crate::MacroKind::{Menu, Normal, Touch};
use crate::Op::Other;
use crate::TextFlow::Across;
use crate::{Area, Firmware, Meaning, Op, Param, Tail};

const EDIP: Firmware = Firmware::EDIP;

const SWITCH: Param = usually("on", 0, 1);
const LINK: Param = usually("mode", 1, 5);
const N: Param = byte("n");
const CODE: Param = byte("code");
const DOWN: Param = triggers("down", Touch);
const UP: Param = triggers("up", Touch);
const PROCESS: Param = span("process", 1, 4);
const ANY_FONT: Param = usually("font", 0, 16).meaning(Meaning::Font);
const ANY_ZOOM: &[Param] = &[usually("zoomx", 1, 4), usually("zoomy", 1, 4)];
const FILLED: &[Param] = &[X1, Y1, X2, Y2, span("pattern", 0, 15)];
const FRAMED: &[Param] = &[X1, Y1, X2, Y2, byte("frame")];
const BAR_SHAPE: &[Param] = &[NEW_BAR, X1, Y1, X2, Y2, byte("start"), byte("end"), span("type", 0, 3), byte("pattern")];

pub(super) static GROUPS: &[Group] = &[
    ("Terminal", &[
        EDIP.has("TP", Other, &[byte("column"), byte("line")], "Move the terminal's cursor"),
        EDIP.has("TC", Other, &[SWITCH], "Show or hide the terminal's cursor"),
        EDIP.has("TA", Other, &[], "Hide the terminal"),
        EDIP.has("TE", Other, &[], "Show the terminal"),
        EDIP.has("TV", Other, &[], "Write the firmware's version to the terminal"),
    ]),
    ("Text", &[
        EDIP.has("ZL", Op::Text(Across(Start)), &[X, Y], "Write a text that starts at x").then(Tail::Text),
        EDIP.has("ZC", Op::Text(Across(Centre)), &[X, Y], "Write a text centred on x").then(Tail::Text),
        EDIP.has("ZR", Op::Text(Across(End)), &[X, Y], "Write a text that ends at x").then(Tail::Text),
        EDIP.has("ZF", Op::FontOnly, &[font(0, 16)], "Choose the font of later texts"),
        EDIP.has("ZZ", Op::ZoomOnly, &[ZOOM_X, ZOOM_Y], "Choose the zoom of later texts"),
        EDIP.has("ZY", Other, &[byte("spacing")], "Add space between the lines of later texts"),
        EDIP.has("ZW", Op::TextAngle, &[span("angle", 0, 1)], "Turn later texts by a quarter, or not"),
        EDIP.has("ZV", Other, &[LINK], "Choose the mode of later texts"),
        EDIP.has("ZB", Other, &[span("blink", 0, 2)], "Choose how later texts flash"),
        EDIP.has("ZT", Other, &[], "Write to the terminal").then(Tail::OpenText),
    ]),
    ("Lines", &[
        EDIP.has("GR", Op::Area(Area::Frame { rounded: false }), RECT, "Draw a frame"),
        EDIP.has("GD", Op::Line, RECT, "Draw a line"),
        EDIP.has("GW", Op::LineTo, &[X, Y], "Draw a line from where the last one ended"),
        EDIP.has("GP", Op::Point, &[X, Y], "Draw a point"),
        EDIP.has("GZ", Other, &[span("width", 1, 15), span("height", 1, 15)], "Choose the size of the pen"),
        EDIP.has("GV", Op::GraphicsMode, &[span("mode", 1, 3)], "Choose the mode of later points and lines"),
    ]),
    ("Areas", &[
        EDIP.has("RL", Op::Area(Area::Clear), RECT, "Clear an area"),
        EDIP.has("RI", Op::Area(Area::Invert), RECT, "Invert an area"),
        EDIP.has("RS", Op::Area(Area::Fill), RECT, "Fill an area"),
        EDIP.has("RM", Op::Area(Area::Pattern), FILLED, "Lay a pattern over an area"),
        EDIP.has("RO", Op::Area(Area::Box { rounded: false }), FILLED, "Replace an area with a framed pattern"),
        EDIP.has("RR", Other, FRAMED, "Draw a frame of the given style"),
        EDIP.has("RT", Other, FRAMED, "Replace an area with a frame of the given style"),
    ]),
    ("Pictures", &[
        EDIP.has("UC", Other, &[X, Y], "Draw the clipboard as a picture"),
        EDIP.has("UI", Op::StoredPicture, &[X, Y, PICTURE], "Draw a picture from the EEPROM"),
        EDIP.has("UL", Op::Picture, &[X, Y], "Draw the picture that follows").then(Tail::Picture),
        EDIP.has("UZ", Other, &[ZOOM_X, ZOOM_Y], "Choose the zoom of later pictures"),
        EDIP.has("UW", Op::PictureAngle, &[span("angle", 0, 3)], "Turn later pictures by this many quarters"),
        EDIP.has("UV", Other, &[LINK], "Choose the mode of later pictures"),
        EDIP.has("UB", Other, &[byte("blink")], "Choose how later pictures flash"),
        EDIP.has("UH", Op::HardCopy, RECT, "Send an area to the host as a picture"),
    ]),
    ("Display", &[
        EDIP.has("DL", Op::Screen(Area::Clear), &[], "Clear the screen"),
        EDIP.has("DI", Op::Screen(Area::Invert), &[], "Invert the screen"),
        EDIP.has("DS", Op::Screen(Area::Fill), &[], "Fill the screen"),
        EDIP.has("DA", Op::ShowDisplay(false), &[], "Hide the screen; drawing goes on unseen"),
        EDIP.has("DE", Op::ShowDisplay(true), &[], "Show the screen again"),
        EDIP.has("DC", Op::ShowClipboard(true), &[], "Show the clipboard; drawing goes on unseen"),
        EDIP.has("DN", Op::ShowClipboard(false), &[], "Show the screen in place of the clipboard"),
    ]),
    ("Flashing", &[
        EDIP.has("QL", Other, RECT, "Stop an area flashing"),
        EDIP.has("QI", Other, RECT, "Flash an area by inverting it"),
        EDIP.has("QM", Other, &[X1, Y1, X2, Y2, usually("pattern", 0, 15)], "Flash an area with a pattern"),
        EDIP.has("QZ", Op::FlashTime, &[FLASH_TENTHS], "Set the pace of flashing; 0 stops it"),
    ]),
    ("Bars", &[
        EDIP.has("BR", Op::DefineBar(Right), BAR_SHAPE, "Define a bar that grows to the right"),
        EDIP.has("BL", Op::DefineBar(Left), BAR_SHAPE, "Define a bar that grows to the left"),
        EDIP.has("BO", Op::DefineBar(Up), BAR_SHAPE, "Define a bar that grows upwards"),
        EDIP.has("BU", Op::DefineBar(Down), BAR_SHAPE, "Define a bar that grows downwards"),
        EDIP.has("BA", Op::SetBar, &[BAR, byte("value")], "Show a value on a bar"),
        EDIP.has("BZ", Other, &[BAR], "Draw a bar afresh"),
        EDIP.has("BS", Other, &[BAR], "Send a bar's value to the host"),
        EDIP.has("BD", Other, &[NEW_BAR, usually("erase", 0, 1)], "Forget a bar, and erase it if asked"),
    ]),
    ("Clipboard", &[
        EDIP.has("CB", Op::CopyScreen, &[], "Copy the screen to the clipboard"),
        EDIP.has("CS", Op::CopyArea, RECT, "Copy an area to the clipboard"),
        EDIP.has("CR", Op::PasteBack, &[], "Put the clipboard back where it came from"),
        EDIP.has("CK", Op::PasteAt, &[X, Y], "Draw the clipboard at a new place"),
    ]),
    ("Menus", &[
        EDIP.has("NF", Other, &[ANY_FONT], "Choose the font of menus"),
        EDIP.has("NZ", Other, &[ZOOM_X, ZOOM_Y], "Choose the zoom of menus"),
        EDIP.has("NY", Other, &[N], "Add space between menu items"),
        EDIP.has("NW", Other, &[N], "Turn menus by a quarter, or not"),
        EDIP.has("NT", Other, &[N], "Choose whether a touch menu opens by itself"),
        EDIP.has("ND", Op::Menu { rotated: false }, &[X, Y, byte("item")], "Open a menu with one item chosen").then(Tail::Text),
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
        EDIP.has("MG", Other, &[runs("macro", Normal), TENTHS], "Run a macro after a delay"),
        EDIP.has("ME", Other, &[FIRST, LAST, TENTHS], "Run macros one after another, once"),
        EDIP.has("MA", Op::Cycle { ping_pong: false }, &[FIRST, LAST, TENTHS], "Run macros round and round"),
        EDIP.has("MJ", Op::Cycle { ping_pong: true }, &[FIRST, LAST, TENTHS], "Run macros back and forth"),
        EDIP.has("MD", Other, &[PROCESS, span("type", 1, 3), FIRST, LAST, TENTHS], "Run macros in the background: 1 once, 2 round and round, 3 back and forth"),
        EDIP.has("MZ", Other, &[PROCESS, TENTHS], "Change the pace of a background process"),
        EDIP.has("MS", Other, &[SWITCH], "Stop or resume all background processes"),
    ]),
    ("Control", &[
        EDIP.has("X", Op::Wait, &[TENTHS], "Wait"),
        EDIP.has("YS", Op::Buzzer, &[TENTHS], "Sound the buzzer"),
        EDIP.has("YL", Op::Backlight, &[TENTHS], "Switch the backlight"),
        EDIP.has("YH", Other, &[usually("percent", 0, 100)], "Set the backlight's brightness"),
        EDIP.has("YW", Other, &[byte("port"), byte("value")], "Set an output"),
        EDIP.has("KA", Op::SetAddress, &[byte("address")], "Give the unit an address"),
        EDIP.has("SB", Op::Send, &[], "Send bytes to the host; the compiler adds the count").then(Tail::Counted { max: 255 }),
        EDIP.has("SV", Other, &[], "Send the firmware's version"),
        EDIP.has("SI", Op::Identify, &[], "Send the unit's size, version and checksums"),
    ]),
    ("Touch areas", &[
        EDIP.has("AT", Other, &[X1, Y1, X2, Y2, DOWN, UP], "Define a key").then(Tail::Text),
        EDIP.has("AK", Other, &[X1, Y1, X2, Y2, DOWN, UP], "Define a switch").then(Tail::Text),
        EDIP.has("AU", Other, &[X, Y, PICTURE, DOWN, UP], "Define a key that looks like a stored picture").then(Tail::Text),
        EDIP.has("AJ", Other, &[X, Y, PICTURE, DOWN, UP], "Define a switch that looks like a stored picture").then(Tail::Text),
        EDIP.has("AM", Other, &[X1, Y1, X2, Y2, DOWN, UP, triggers("menu", Menu)], "Define a key that opens a menu").then(Tail::Text),
        EDIP.has("AD", Other, &[X1, Y1, X2, Y2, byte("width")], "Define an area to draw in"),
        EDIP.has("AH", Other, RECT, "Define an area that reports each touch"),
        EDIP.has("AB", Other, &[BAR], "Let a bar be set by touch"),
    ]),
    ("Touch settings", &[
        EDIP.has("AE", Other, &[N], "Choose the frame of later keys"),
        EDIP.has("AI", Other, &[N], "Invert a key while it is touched"),
        EDIP.has("AS", Other, &[N], "Beep when a key is touched"),
        EDIP.has("AN", Other, &[CODE], "Invert the key with this code"),
        EDIP.has("AX", Other, &[CODE], "Send the state of a switch"),
        EDIP.has("AR", Other, &[N], "Put later switches in a radio group"),
        EDIP.has("AQ", Other, &[N], "Choose whether touched bars send their value"),
        EDIP.has("AA", Other, &[N], "Turn the touch panel on or off"),
        EDIP.has("AF", Other, &[ANY_FONT], "Choose the font of later labels"),
        EDIP.has("AY", Other, &[N], "Add space between the lines of later labels"),
        EDIP.has("AW", Other, &[N], "Turn later labels by a quarter, or not"),
        EDIP.has("AP", Other, &[CODE, N], "Set a switch"),
        EDIP.has("AL", Other, &[CODE, N], "Remove the touch area with this code"),
        EDIP.has("AZ", Other, ANY_ZOOM, "Choose the zoom of later labels"),
        EDIP.has("AV", Other, &[X, Y, usually("erase", 0, 1)], "Remove the touch area at a point"),
    ]),
];
