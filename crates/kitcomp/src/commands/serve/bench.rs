//! What the page shows: the latest findings, and a unit running the last source that built.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use kitcomp_bitmap::Packing;
use kitcomp_device::MacroKind;
use kitcomp_eeprom::{Image, Slot};
use kitcomp_sim::SerialUnit;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::report::Finding;
use crate::source::SourceArgs;
use crate::stage::Stage;
use crate::watch::WatchedFiles;
use crate::{disk, output};

const KEPT_BYTES: usize = 256;
const KEPT_NOTICES: usize = 8;
/// The names of macro kinds in URLs.
const KINDS: [(&str, MacroKind); 3] =
    [("macro", MacroKind::Normal), ("touch", MacroKind::Touch), ("port", MacroKind::Port)];

pub(super) enum Action {
    Press(u8),
    Release,
    Inputs(u8),
    Run(MacroKind, u8),
    Restart,
}

impl Action {
    pub(super) fn parse(path: &str) -> Option<Self> {
        match path.split('/').skip(1).collect::<Vec<_>>()[..] {
            ["press", field] => field.parse().ok().map(Self::Press),
            ["release"] => Some(Self::Release),
            ["inputs", levels] => levels.parse().ok().map(Self::Inputs),
            ["run", kind, number] => {
                Some(Self::Run(KINDS.iter().find(|(name, _)| *name == kind)?.1, number.parse().ok()?))
            }
            ["restart"] => Some(Self::Restart),
            _ => None,
        }
    }
}

pub(super) struct Bench {
    file: PathBuf,
    source: SourceArgs,
    files: WatchedFiles,
    /// When a change was first seen. An editor may be halfway through saving then.
    changed: Option<Instant>,
    findings: Vec<Finding>,
    /// Whether the unit runs an older version of the source.
    stale: bool,
    running: Option<(Image, Stage)>,
    clock: Instant,
    sent: Vec<u8>,
    notices: Vec<String>,
}

impl Bench {
    /// A source with errors is served all the same; one that is missing, or cannot be drawn, is not.
    pub(super) fn open(file: PathBuf, source: SourceArgs) -> Outcome<Self> {
        disk::read(&file)?;
        let files = WatchedFiles::watching(&file);
        let (findings, sent, notices) = Default::default();
        let mut bench = Self {
            file,
            source,
            files,
            changed: None,
            findings,
            stale: false,
            running: None,
            clock: Instant::now(),
            sent,
            notices,
        };
        bench.rebuild().map(|()| bench)
    }

    /// Follows the files and the clock.
    pub(super) fn catch_up(&mut self) {
        if self.changed.is_none() && self.files.have_changed() {
            self.changed = Some(Instant::now());
        }
        if self.changed.take_if(|seen| seen.elapsed() >= WatchedFiles::INTERVAL).is_some()
            && let Err(failure) = self.rebuild()
        {
            self.notices.push(failure.to_string());
        }
        // After the computer has slept, there is no need to live through it.
        let passed = std::mem::replace(&mut self.clock, Instant::now()).elapsed().min(Duration::from_secs(1));
        if let Some((_, stage)) = &mut self.running {
            stage.unit.advance(passed);
        }
        self.collect_output();
    }

    pub(super) fn act(&mut self, action: Action) {
        let Some((image, stage)) = &mut self.running else { return };
        match action {
            Action::Press(field) => stage.unit.press(field),
            Action::Release => stage.unit.release(),
            Action::Inputs(levels) => stage.unit.set_inputs(levels),
            Action::Run(kind, number) => stage.call(kind, number),
            Action::Restart => {
                let image = image.clone();
                self.power_on(image).unwrap_or_else(|failure| failure.print());
            }
        }
        self.collect_output();
    }

    pub(super) fn state(&self) -> Value {
        let finding = |finding: &Finding| {
            json!({
                "severity": finding.code.severity().to_string(), "code": finding.code.id(), "place": finding.place.to_string(),
                "message": finding.message, "help": finding.help, "excerpt": finding.excerpt, "marked": [finding.marked.start, finding.marked.end],
            })
        };
        json!({
            "file": self.file.to_string_lossy(),
            "findings": self.findings.iter().map(finding).collect::<Value>(),
            "stale": self.stale,
            "notices": self.notices,
            "sent": self.sent,
            "unit": self.running.as_ref().map(|(image, stage)| describe(image, stage)),
        })
    }

    fn rebuild(&mut self) -> Outcome {
        self.files = WatchedFiles::watching(&self.file);
        let compilation = self.source.compile(&self.file, &self.files);
        (self.findings, self.stale) = (Finding::all_of(&compilation), true);
        if let Some(image) = compilation.image {
            self.power_on(image)?;
            self.stale = false;
        }
        Ok(())
    }

    /// The switches on the page stay as they are.
    fn power_on(&mut self, image: Image) -> Outcome {
        let mut stage = Stage::power_on(&image)?;
        if let Some(levels) = self.running.as_ref().and_then(|(_, old)| old.unit.status().inputs) {
            stage.unit.set_inputs(levels);
        }
        (self.running, self.sent, self.notices) = (Some((image, stage)), Vec::new(), Vec::new());
        Ok(())
    }

    fn collect_output(&mut self) {
        let Some((_, stage)) = &mut self.running else { return };
        self.sent.extend(stage.unit.take_output());
        self.sent.drain(..self.sent.len().saturating_sub(KEPT_BYTES));
        for notice in stage.unit.journal().take_notices() {
            if !self.notices.contains(&notice) && self.notices.len() < KEPT_NOTICES {
                self.notices.push(notice);
            }
        }
    }
}

fn describe(image: &Image, stage: &Stage) -> Value {
    let (model, screen, status) = (image.program.model, stage.unit.screen(), stage.unit.status());
    let mut slots: Vec<_> = image.placements.iter().map(|place| place.slot).collect();
    slots.sort();
    let macros = slots.into_iter().filter_map(|slot| {
        let Slot::Macro(kind, number) = slot else { return None };
        Some(json!({ "kind": KINDS.iter().find(|known| known.1 == kind)?.0, "number": number }))
    });
    let fields = (1..=model.touch_fields())
        .filter_map(|field| model.touch_field(field))
        .map(|area| json!([area.left, area.top, area.width(), area.height()]));
    json!({
        "model": model.name, "width": screen.width(), "height": screen.height(), "pixels": output::hex(&Packing::Blh.pack(&screen)),
        "fields": fields.collect::<Value>(), "macros": macros.collect::<Value>(), "used": image.used.len(), "capacity": image.capacity,
        "ports": model.ports.value, "firstPort": u8::from(model.family != kitcomp_device::Family::Ic6963), "inputs": status.inputs, "outputs": status.outputs,
        "backlight": status.backlight, "buzzer": status.buzzer, "contrast": status.contrast, "symbols": status.symbols, "selected": status.selected,
    })
}
