//! Messages on standard error, and text made safe for a terminal. Unlike `eprintln!`, nothing here
//! panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// Writes finished text, which may hold colours, to standard error.
pub(crate) fn aside(text: &str) {
    // With standard error gone there is nowhere left to complain.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Says what is going on, as one line on standard error.
pub(crate) fn status(message: impl Display) {
    aside(&format!("{}\n", printable(&message.to_string())));
}

pub(crate) fn warning(message: impl Display) {
    labelled("warning", "33", message);
}

pub(crate) fn error(message: impl Display) {
    labelled("error", "31", message);
}

pub(crate) fn help(message: impl Display) {
    labelled("  help", "36", message);
}

fn labelled(label: &str, colour: &str, message: impl Display) {
    let message = printable(&message.to_string()).replace('\n', "\n        ");
    if takes_colour(&io::stderr()) {
        aside(&format!("\x1b[1;{colour}m{label}\x1b[0m: {message}\n"));
    } else {
        aside(&format!("{label}: {message}\n"));
    }
}

pub(crate) fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Disarms text that came from a file, so that it cannot steer a terminal. Line feeds stay.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if c == '\n' { c } else { printable_char(c) }).collect()
}

/// One character for one, so that columns keep their meaning.
pub(crate) fn printable_char(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' | '\x0c' => ' ',
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or('\u{fffd}'),
        // C1 controls, line separators and the marks that reorder text.
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
