//! What the page shows: the latest findings, and a unit running the last source that built.

use std::time::Duration;

use kitcomp_bitmap::Packing;
use kitcomp_device::{Family, MacroKind, Rect, Touch, edip};
use kitcomp_eeprom::{Image, Names, Slot};
use kitcomp_export::listing::hex;
use kitcomp_sim::{Key, KeyKind, Panel};
use serde_json::{Value, json};

use crate::explore::{is_plain_field, key_name};

const KEPT_BYTES: usize = 256;
const KEPT_NOTICES: usize = 8;
/// The names of macro kinds in URLs.
const KINDS: [(&str, MacroKind); 8] = [
    ("macro", MacroKind::Normal),
    ("touch", MacroKind::Touch),
    ("port", MacroKind::Port),
    ("menu", MacroKind::Menu),
    ("power-on", MacroKind::PowerOn),
    ("reset", MacroKind::Reset),
    ("watchdog", MacroKind::Watchdog),
    ("brown-out", MacroKind::BrownOut),
];

/// An image, and what is known of where it came from.
pub struct Build {
    pub image: Image,
    pub names: Names,
    /// What made the byte at an offset in a macro. The unit knows only such addresses.
    pub statement_at: Box<dyn Fn(Slot, usize) -> Option<Statement>>,
}

/// A line of a source.
pub struct Statement {
    pub file: String,
    pub line: usize,
    pub text: String,
}

pub(super) enum Action {
    /// A finger on a KIT's touch field.
    Press(u8),
    Down(u8, u8),
    Move(u8, u8),
    Release,
    Inputs(u8),
    Run(MacroKind, u8),
    Restart,
}

impl Action {
    pub(super) fn parse(path: &str) -> Option<Self> {
        let byte = |text: &str| text.parse().ok();
        Some(match path.split('/').skip(1).collect::<Vec<_>>()[..] {
            ["press", field] => Self::Press(byte(field)?),
            ["down", x, y] => Self::Down(byte(x)?, byte(y)?),
            ["move", x, y] => Self::Move(byte(x)?, byte(y)?),
            ["release"] => Self::Release,
            ["inputs", levels] => Self::Inputs(byte(levels)?),
            ["run", kind, number] => Self::Run(KINDS.iter().find(|(name, _)| *name == kind)?.1, byte(number)?),
            ["restart"] => Self::Restart,
            _ => return None,
        })
    }
}

pub struct Bench {
    file: String,
    findings: Value,
    /// Whether the unit runs an older version of the source.
    stale: bool,
    running: Option<(Build, Box<dyn Panel>)>,
    sent: Vec<u8>,
    notices: Vec<String>,
}

impl Bench {
    /// `file` is the name to show.
    pub fn new(file: String) -> Self {
        Self { file, findings: json!([]), stale: true, running: None, sent: Vec::new(), notices: Vec::new() }
    }

    /// Takes what came of a save: findings as the page lists them, and a build unless there were errors.
    pub fn update(&mut self, findings: Value, build: Option<Build>) {
        (self.findings, self.stale) = (findings, build.is_none());
        build.into_iter().for_each(|build| self.power_on(build));
    }

    pub fn advance(&mut self, time: Duration) {
        if let Some((_, unit)) = &mut self.running {
            unit.advance(time);
        }
        self.collect_output();
    }

    pub(super) fn act(&mut self, action: Action) {
        let Some((_, unit)) = &mut self.running else { return };
        match action {
            Action::Press(field) => {
                unit.model().touch_field(field).into_iter().for_each(|area| unit.finger_down(area.left, area.top));
            }
            Action::Down(x, y) => unit.finger_down(x.into(), y.into()),
            Action::Move(x, y) => unit.finger_move(x.into(), y.into()),
            Action::Release => unit.finger_up(),
            Action::Inputs(levels) => unit.set_inputs(levels),
            Action::Run(kind, number) => unit.call(kind, number),
            Action::Restart => {
                let inputs = unit.status().inputs;
                self.running.take().into_iter().for_each(|(build, _)| self.start(build, inputs));
            }
        }
        self.collect_output();
    }

    pub(super) fn state(&self, pointer: Option<(u8, u8)>) -> Value {
        let running = self.running.as_ref();
        json!({
            "file": self.file,
            "findings": self.findings,
            "stale": self.stale,
            "notices": self.notices,
            "sent": self.sent,
            "unit": running.map(|(build, unit)| describe(build, &**unit)),
            "origin": running.zip(pointer).and_then(|((build, unit), at)| origin(build, &**unit, at)),
        })
    }

    fn power_on(&mut self, build: Build) {
        self.start(build, self.running.as_ref().and_then(|(_, unit)| unit.status().inputs));
    }

    /// The switches on the page stay as they are.
    fn start(&mut self, build: Build, inputs: Option<u8>) {
        let mut unit = kitcomp_sim::power_on_tracing(&build.image);
        inputs.into_iter().for_each(|levels| unit.set_inputs(levels));
        (self.running, self.sent, self.notices) = (Some((build, unit)), Vec::new(), Vec::new());
    }

    fn collect_output(&mut self) {
        let Some((_, unit)) = &mut self.running else { return };
        self.sent.extend(unit.take_output());
        self.sent.drain(..self.sent.len().saturating_sub(KEPT_BYTES));
        for notice in unit.journal().take_notices() {
            if !self.notices.contains(&notice) && self.notices.len() < KEPT_NOTICES {
                self.notices.push(notice);
            }
        }
    }
}

/// The command that last drew a pixel. Without a source, that is the command as the image has it.
fn origin(build: &Build, unit: &dyn Panel, (x, y): (u8, u8)) -> Option<Value> {
    let kitcomp_sim::Origin { slot, offset, .. } = unit.origin(x.into(), y.into())?;
    let within = build.names.describe(slot);
    if let Some(Statement { file, line, text }) = (build.statement_at)(slot, offset) {
        return Some(json!({ "macro": within, "file": file, "line": line, "text": text }));
    }
    let (Slot::Macro(kind, number), program) = (slot, &build.image.program) else { return None };
    let (command, _) = program.model.disassemble(program.macro_bytes(kind, number)?.get(offset..)?).next()?;
    Some(json!({ "macro": within, "file": null, "line": null, "text": command.to_source(program.model.family) }))
}

fn describe(Build { image, names, .. }: &Build, unit: &dyn Panel) -> Value {
    let (model, screen, status) = (image.program.model, unit.screen(), unit.status());
    let mut slots: Vec<_> = image.placements.iter().map(|place| place.slot).collect();
    slots.sort();
    let macros = slots.into_iter().filter_map(|slot| {
        let Slot::Macro(kind, number) = slot else { return None };
        let word = KINDS.iter().find(|known| known.1 == kind)?.0;
        Some(json!({ "kind": word, "number": number, "numbered": kind.is_numbered(), "name": names.of(slot) }))
    });
    let keys = unit.keys();
    let keys = keys
        .iter()
        .filter_map(|key| Some(json!({ "area": bounds(key.area), "name": outline_name(key, unit, names)? })));
    json!({
        "model": model.name,
        "width": screen.width(),
        "height": screen.height(),
        "pixels": hex(&Packing::Blh.pack(&screen)),
        "touch": model.touch != Touch::None,
        "fields": (1..=model.touch_fields()).filter_map(|field| model.touch_field(field)).map(bounds).collect::<Value>(),
        "keys": keys.collect::<Value>(),
        "macros": macros.collect::<Value>(),
        "used": image.used.len(),
        "capacity": image.capacity,
        "ports": model.ports.value,
        "outputPorts": if model.family == Family::Edip { edip::OUTPUTS } else { model.ports.value },
        "firstPort": model.first_port(),
        "inputs": status.inputs,
        "outputs": status.outputs,
        "backlight": status.backlight,
        "brightness": unit.brightness(),
        "buzzer": status.buzzer,
        "contrast": status.contrast,
        "symbols": status.symbols,
        "selected": status.selected,
    })
}

/// `None` for a touch field that the source has made nothing of.
fn outline_name(key: &Key, unit: &dyn Panel, names: &Names) -> Option<String> {
    Some(match key.kind {
        KeyKind::Bar { number } => format!("bar {number}"),
        KeyKind::Drawing => "drawing area".to_owned(),
        KeyKind::Free => "free area".to_owned(),
        _ if is_plain_field(key, unit) => return None,
        _ if key.down == 0 && key.up == 0 && !key.label.is_empty() => key.label.replace('|', " "),
        _ => key_name(key, names),
    })
}

fn bounds(area: Rect) -> Value {
    json!([area.left, area.top, area.width(), area.height()])
}
