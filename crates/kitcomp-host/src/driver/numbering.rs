//! The numbers in the driver's data. The C code gets its names for them from here.

use std::fmt::Debug;

use kitcomp_device::{ESC, MAX_CALL_DEPTH, mode, pattern};

use crate::effect::Style;
use crate::numbered::numbered;
use crate::pen::MENU_MARGIN;
use crate::protocol::{self, MARK_NUMBERS};
use crate::registers::{Register, cursor, keys};

numbered! {
    /// What a step starts with. Each says which values follow.
    enum Code {
        End,
        /// A string.
        Send,
        /// Fonts, and a string that is sent only in one of them.
        SendIn,
        /// The lines that a string makes outputs, and that string. A redraw sends it only if they still are.
        Drive,
        /// A string, which may be empty, and a text.
        SendText,
        /// The address of a string with the size and the pixels, and a string that goes before it.
        Picture,
        /// The address of the steps of a picture that is cut up.
        Pieces,
        /// A register and its value.
        Set,
        /// A style, a count of registers, each of those with its value, and a string.
        Style,
        /// A kind and a number.
        Call,
        /// Fonts to draw in, a shape, whether it is turned, four values, a string and a text.
        Write,
        /// Fonts to draw in, and a text.
        Type,
        /// What to do, and the first macro.
        Menu,
        TellItem,
        KeysChange,
        /// A value, the lowest and the highest that go on here, and two bytes that count what others skip.
        SkipUnless,
        /// Tenths. A redraw leaves out this step and all below. Their values come after two bytes that count them.
        Wait,
        /// The first and last macro, tenths, and whether it goes back and forth.
        Cycle,
        /// A string.
        SendOnce,
        /// A register and its value.
        SetOnce,
        /// A port and its value.
        Output,
        /// A count, and so many bytes.
        Tell,
        /// Two bytes with the answer's length, or with 0 for a picture, and a string.
        Ask,
        WantReading,
        /// What to do with the reading, and an input from 0.
        Read,
        /// The screen has been covered.
        Covered,
    }
}

numbered! {
    /// What a row of the directory is for. A glyph's kind is that of fonts plus its font's number.
    enum Kind { Normal, Touch, Port, Font, }
}

numbered! {
    /// The first three are texts.
    enum ShapeCode { Start, Centre, End, Label, Menu, }
}

numbered! {
    enum MenuCode { Next, Previous, Invert, Cancel, Call, }
}

numbered! {
    enum ReadCode { Nothing, PortMacro, Key, Inputs, Input, }
}

numbered! {
    enum Phase { Finding, TestingLine, Resetting, Playing, Redrawing, }
}

/// A `#define` for a private name.
pub(super) fn define(name: &str, value: impl std::fmt::Display) -> String {
    format!("#define inner_{name} {value}\n")
}

/// The `#define`s that are the same in every driver.
pub(super) fn shared_facts() -> String {
    let bytes = [
        ("mode_set", mode::SET),
        ("mode_clear", mode::CLEAR),
        ("mode_invert", mode::INVERT),
        ("mode_replace", mode::REPLACE),
        ("mode_inverse_replace", mode::INVERSE_REPLACE),
        ("pattern_white", pattern::WHITE),
        ("pattern_black", pattern::BLACK),
        ("keys_off", keys::OFF),
        ("keys_send_codes", keys::SEND_CODES),
        ("cursor_off", cursor::OFF),
        ("cursor_own", cursor::OWN),
        ("cursor_imitated", cursor::IMITATED),
        ("margin", MENU_MARGIN as u8),
        ("escape", ESC),
        ("opener", protocol::OPENER),
        ("filler", protocol::FILLER),
        ("no_port", protocol::NO_PORT),
        ("release", protocol::RELEASE),
        ("first_mark", *MARK_NUMBERS.start()),
        ("answer_tenths", protocol::ANSWER_TENTHS),
        ("max_depth", MAX_CALL_DEPTH as u8),
        ("styles", Style::ALL.len() as u8),
        ("all_styles", (1 << Style::ALL.len()) - 1),
    ];
    let lengths = [
        ("batch_len", protocol::BATCH_LEN),
        ("line_test_len", protocol::LINE_TEST_LEN),
        ("short_filler_len", protocol::SHORT_FILLER_LEN),
        ("long_filler_len", protocol::LONG_FILLER_LEN),
        // A quarter of the numbers stays free for the marks that ask again.
        ("max_marks_due", MARK_NUMBERS.len() * 3 / 4),
    ];
    [
        names("op", Code::ALL),
        names("kind", Kind::ALL),
        names("shape", ShapeCode::ALL),
        names("menu", MenuCode::ALL),
        names("read", ReadCode::ALL),
        names("phase", Phase::ALL),
        names("reg", Register::ALL),
        bytes.map(|(name, value)| define(name, value)).concat(),
        lengths.map(|(name, len)| define(name, format_args!("{len}u"))).concat(),
    ]
    .concat()
}

/// `SendIn` in the group `op` becomes `inner_op_send_in`.
fn names(group: &str, variants: &[impl Debug]) -> String {
    let spell = |c: char| if c.is_ascii_uppercase() { format!("_{}", c.to_ascii_lowercase()) } else { c.to_string() };
    let name = |variant| format!("{variant:?}").chars().map(spell).collect::<String>();
    variants.iter().enumerate().map(|(number, variant)| define(&format!("{group}{}", name(variant)), number)).collect()
}
