//! What `run` tells a script on standard output.

use std::io::{self, IsTerminal};

use kitcomp_device::MacroKind;
use kitcomp_eeprom::{Names, Slot};
use kitcomp_host::Event;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output;
use crate::source::Loaded;

#[derive(Clone, Copy)]
pub(super) enum Printer {
    /// Only the bytes that the program sends to its host.
    Bytes,
    /// One object a line.
    Json,
}

impl Printer {
    pub(super) fn ready(self) -> Outcome {
        self.object(json!({ "event": "ready" }))
    }

    pub(super) fn lost(self) -> Outcome {
        self.object(json!({ "event": "lost" }))
    }

    /// Whether the script that reads the JSON has ended. Nobody else would end the run then, or free its port.
    pub(super) fn is_abandoned(self) -> bool {
        matches!(self, Self::Json) && output::has_lost_its_reader()
    }

    /// Says that something was not done. `line` is the number of the line of input that asked for it.
    pub(super) fn error(self, line: Option<u64>, message: &str) -> Outcome {
        match (self, line) {
            (Self::Json, _) => return self.object(json!({ "event": "error", "message": message, "line": line })),
            (Self::Bytes, Some(line)) => output::warning(format_args!("line {line} of the input: {message}")),
            (Self::Bytes, None) => output::warning(message),
        }
        Ok(())
    }

    pub(super) fn events(self, events: &[Event], loaded: &Loaded) -> Outcome {
        let bytes: Vec<u8> = events.iter().flat_map(Event::bytes).collect();
        match self {
            Self::Json => events.iter().try_for_each(|event| self.object(describe(event, &loaded.names))),
            Self::Bytes if bytes.is_empty() => Ok(()),
            // A terminal gets the bytes as a source would spell them, since they may be anything.
            Self::Bytes if io::stdout().is_terminal() => {
                output::result(loaded.image.program.model.family.quote(&bytes) + "\n")
            }
            Self::Bytes => output::result(bytes),
        }
    }

    /// Members that are null are left out.
    fn object(self, mut object: Value) -> Outcome {
        object.as_object_mut().into_iter().for_each(|members| members.retain(|_, value| !value.is_null()));
        match self {
            Self::Json => output::result(format!("{object}\n")),
            Self::Bytes => Ok(()),
        }
    }
}

fn describe(event: &Event, names: &Names) -> Value {
    let name = |kind, number| names.of(Slot::Macro(kind, number));
    match *event {
        Event::Key(code) => json!({ "event": "key", "code": code, "name": name(MacroKind::Touch, code) }),
        Event::Menu(code) => json!({ "event": "menu", "code": code, "name": name(MacroKind::Menu, code) }),
        Event::Macro(kind, number) => {
            let word = kind.name().strip_suffix(" macro").unwrap_or("normal");
            json!({ "event": "macro", "kind": word, "number": number, "name": name(kind, number) })
        }
        Event::Bar { number, value } => {
            json!({ "event": "bar", "number": number, "value": value, "name": names.bars.get(&number) })
        }
        Event::Touch { phase, x, y } => {
            let phase = ["up", "down", "drag"].get(usize::from(phase));
            json!({ "event": "touch", "x": x, "y": y, "phase": phase })
        }
        _ => json!({ "event": "sent", "bytes": event.bytes() }),
    }
}
