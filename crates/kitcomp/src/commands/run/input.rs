//! What a script writes to `run`: source lines and names of macros, or with `--json` one object a line.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use kitcomp_compiler::{Commands, Live};
use kitcomp_device::MacroKind;
use kitcomp_eeprom::template::Argument;
use kitcomp_host::Order;
use serde_json::{Map, Value};

use super::hosted;
use super::project::Project;
use crate::output;
use crate::source::{DiskFiles, Loaded};

/// So many lines are read ahead. Then the pipe fills up, which slows the writer down.
const LINES_AHEAD: usize = 32;
/// Far more than a picture of the whole screen takes, written as numbers.
const MAX_LINE: u64 = 256 << 10;
/// A character that no font has is reported once. After so many different ones, no more are.
const MAX_REPORTED: usize = 32;

const JSON_FORMS: &str = r#"write {"use": "NAME", "with": [...]}, {"macro": "NAME"} or {"line": "..."}"#;

/// Standard input. Its end does not end the program.
pub(super) struct Input {
    lines: Receiver<(u64, Result<String, String>)>,
    is_json: bool,
    reported: Vec<char>,
}

/// A line of input with its number. It asks for an order or for nothing, or is faulty.
pub(super) struct Request {
    pub(super) line: u64,
    pub(super) order: Result<Option<Order>, String>,
}

impl Input {
    pub(super) fn start(is_json: bool) -> Self {
        let (sender, lines) = mpsc::sync_channel(LINES_AHEAD);
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            let lines = (1..).zip(std::iter::from_fn(|| read_line(&mut input)));
            lines.filter(|(_, line)| line.as_deref() != Ok("")).try_for_each(|line| sender.send(line))
        });
        Self { lines, is_json, reported: Vec::new() }
    }

    /// The next line, if one comes in time.
    pub(super) fn next(&mut self, Project { loaded, live, .. }: &mut Project, wait: Duration) -> Option<Request> {
        let (line, text) = self.lines.recv_timeout(wait).ok()?;
        let order = text.and_then(|text| match self.is_json {
            true => self.json(&text, loaded, live),
            false => self.source_line(&text, loaded, live),
        });
        Some(Request { line, order })
    }

    fn source_line(&mut self, text: &str, loaded: &Loaded, live: &mut Live) -> Result<Option<Order>, String> {
        let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
        // A macro's name may be a sum, such as `GERMAN + HOME`.
        if text.split('+').map(str::trim).all(is_word) || text.parse::<i64>().is_ok() {
            return call(text, loaded);
        }
        Ok(self.commands(live.line(text, &DiskFiles).map_err(|error| error.to_string())?))
    }

    fn json(&mut self, text: &str, loaded: &Loaded, live: &mut Live) -> Result<Option<Order>, String> {
        let object: Map<String, Value> =
            serde_json::from_str(text).map_err(|error| format!("this is no JSON object ({error}); {JSON_FORMS}"))?;
        let [template, with, number, line] = ["use", "with", "macro", "line"].map(|key| object.get(key));
        match (template, with, number, line, object.len()) {
            (Some(Value::String(name)), None, .., 1) => self.template(name, &[], live),
            (Some(Value::String(name)), Some(Value::Array(values)), .., 2) => self.template(name, values, live),
            (.., Some(Value::String(name)), _, 1) => call(name, loaded),
            (.., Some(Value::Number(number)), _, 1) => call(&number.to_string(), loaded),
            (.., Some(Value::String(line)), 1) => self.source_line(line.trim(), loaded, live),
            _ => Err(format!("this object is none that `run` takes; {JSON_FORMS}")),
        }
    }

    fn template(&mut self, name: &str, values: &[Value], live: &mut Live) -> Result<Option<Order>, String> {
        let template = live.templates().iter().find(|template| template.name.to_lowercase() == name.to_lowercase());
        let is_text =
            |index: usize| template.and_then(|found| found.parameters.get(index)).is_some_and(|one| one.is_text);
        let arguments = values.iter().enumerate().map(|(index, value)| argument(value, is_text(index)));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        Ok(self.commands(live.use_template(name, &arguments).map_err(|error| error.to_string())?))
    }

    fn commands(&mut self, commands: Commands) -> Option<Order> {
        for character in commands.missing.into_iter().filter(|character| !character.is_control()) {
            if !self.reported.contains(&character) && self.reported.len() < MAX_REPORTED {
                self.reported.push(character);
                output::warning(format_args!("`{character}` cannot be shown in this text, so `?` stands for it"));
                output::help(
                    "put it in the default of the template's parameter, and see what `kitcomp check` then says",
                );
            }
        }
        Some(commands.bytes).filter(|bytes| !bytes.is_empty()).map(Order::Commands)
    }
}

/// `None` at the end of the input.
fn read_line(input: &mut impl BufRead) -> Option<Result<String, String>> {
    let mut bytes = Vec::new();
    let len = input.take(MAX_LINE).read_until(b'\n', &mut bytes).ok().filter(|&len| len > 0)?;
    if len as u64 == MAX_LINE && !bytes.ends_with(b"\n") {
        input.skip_until(b'\n').ok()?;
        return Some(Err(format!("the line is longer than {} kB", MAX_LINE >> 10)));
    }
    // PowerShell puts a byte-order mark before what it pipes.
    Some(Ok(String::from_utf8_lossy(&bytes).trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()))
}

fn call(word: &str, loaded: &Loaded) -> Result<Option<Order>, String> {
    let number = hosted::macro_number(word, &loaded.names).map_err(|failure| failure.to_string())?;
    match loaded.image.program.macro_bytes(MacroKind::Normal, number) {
        Some([_, ..]) => Ok(Some(Order::Macro(number))),
        _ => Err(format!("macro {number} is empty or not defined")),
    }
}

/// Many languages write a whole number as `71.0`. That counts as 71 where a number is wanted.
fn argument(value: &Value, is_text: bool) -> Result<Argument, String> {
    match value {
        Value::Null => Ok(Argument::Default),
        Value::String(text) => Ok(Argument::Text(text.clone())),
        Value::Number(number) if is_text => Ok(Argument::Text(number.to_string())),
        Value::Number(number) => {
            let whole =
                number.as_i64().or_else(|| number.as_f64().filter(|real| real.fract() == 0.0).map(|real| real as i64));
            whole.map(Argument::Number).ok_or_else(|| format!("{number} is not a whole number; round it"))
        }
        _ => Err("each value in \"with\" must be a text, a number or null".to_owned()),
    }
}
