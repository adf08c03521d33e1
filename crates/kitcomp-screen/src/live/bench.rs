//! What the pages show: the latest findings, and a unit running the last source that built.

use std::time::Duration;

use kitcomp_sim::{Panel, RunningUnit, Turn, UnitSetup};
use serde_json::{Value, json};

use super::attended::AttendedUnit;
use super::build::{Build, LineCompiler};
use super::transcript::Transcript;
use super::user_action::UserAction;
use super::view;

/// A page that has been silent for this long has crashed or was closed. Its finger must not hold a machine's key.
const ABANDONED_AFTER: Duration = Duration::from_secs(5);

pub struct Bench {
    file: String,
    findings: Value,
    /// Whether the unit runs an older version of the source.
    stale: bool,
    setup: UnitSetup,
    compile_line: LineCompiler,
    attended: Option<AttendedUnit>,
    /// What the unit has done at the user's hand since its last turn.
    unreported: Turn,
    line: Value,
    has_host: bool,
    since_last_request: Duration,
}

impl Bench {
    /// `file` is the name to show. Until [`Self::prepare`] says otherwise, an eDIP takes the bare stream.
    pub fn new(file: String) -> Self {
        let mut setup = UnitSetup::default();
        setup.bare = true;
        Self {
            file,
            findings: json!([]),
            stale: true,
            setup,
            compile_line: Box::new(|_, _| Err("this page takes no source lines".to_owned())),
            attended: None,
            unreported: Turn::default(),
            line: Value::Null,
            has_host: false,
            since_last_request: Duration::ZERO,
        }
    }

    /// Says how the unit of the next build is set up, and how typed lines are compiled for it.
    pub fn prepare(&mut self, setup: UnitSetup, compile_line: LineCompiler) {
        (self.setup, self.compile_line) = (setup, compile_line);
    }

    /// Takes what came of a save: findings as the page lists them, and a build unless there were errors.
    /// The user's steps are taken again on the new program, unless a host is connected.
    pub fn update(&mut self, findings: Value, build: Option<Build>) {
        (self.findings, self.stale) = (findings, build.is_none());
        let Some(build) = build else { return };
        let mut new = AttendedUnit::new(RunningUnit::holding(&build.image, self.setup), Some(build));
        if let Some(old) = &mut self.attended {
            if self.has_host {
                old.forget_steps();
            }
            new.carry_on_from(old, &mut self.compile_line);
        }
        self.attended = Some(new);
    }

    /// Shows a unit that has no source, in place of a build.
    pub fn show_unit(&mut self, unit: RunningUnit, compile_line: LineCompiler) {
        self.compile_line = compile_line;
        (self.attended, self.stale) = (Some(AttendedUnit::new(unit, None)), false);
    }

    /// Takes the line to the host as the page shows it, and whether a host is connected there.
    pub fn set_line(&mut self, line: Value, has_host: bool) {
        (self.line, self.has_host) = (line, has_host);
    }

    /// `None` until a source has built.
    pub fn unit(&self) -> Option<&dyn Panel> {
        self.attended.as_ref().map(|attended| attended.unit.panel())
    }

    /// Lets time pass for a unit that has no host.
    pub fn advance(&mut self, time: Duration) {
        self.turn(time, &[]);
    }

    /// Gives the unit a [turn](RunningUnit::turn).
    pub fn turn(&mut self, elapsed: Duration, received: &[u8]) -> Turn {
        let mut turn = std::mem::take(&mut self.unreported);
        let Some(attended) = &mut self.attended else { return turn };
        self.since_last_request += elapsed;
        if self.has_host && attended.is_touched && self.since_last_request > ABANDONED_AFTER {
            let _ = attended.act(&UserAction::Release, &mut self.compile_line);
        }
        let latest = attended.turn(elapsed, received);
        turn.answer.extend(latest.answer);
        turn.messages.extend(latest.messages);
        // What a host has made of the screen cannot be done again.
        if self.has_host {
            attended.forget_steps();
        }
        turn
    }

    pub(super) fn act(&mut self, action: &UserAction) -> Result<(), String> {
        self.since_last_request = Duration::ZERO;
        let attended = self.attended.as_mut().ok_or("the source has not built yet")?;
        attended.act(action, &mut self.compile_line)?;
        // The reply to the page already shows what the unit has sent.
        self.unreported = self.turn(Duration::ZERO, &[]);
        Ok(())
    }

    /// `pointer` is the pixel under the mouse.
    pub(super) fn state(&mut self, pointer: Option<(u8, u8)>) -> Value {
        self.since_last_request = Duration::ZERO;
        self.attended.iter_mut().for_each(AttendedUnit::read_eeprom);
        let (attended, silence) = (self.attended.as_ref(), Transcript::default());
        let transcript = attended.map_or(&silence, |attended| &attended.transcript);
        let unit = attended.map(|attended| (attended.unit.panel(), attended.build()));
        json!({
            "file": self.file,
            "findings": self.findings,
            "stale": self.stale,
            "line": self.line,
            "notices": transcript.notices,
            "sent": transcript.output,
            "unit": unit.map(|(panel, build)| view::describe(panel, build)),
            "origin": unit.zip(pointer).and_then(|((panel, build), at)| view::origin(panel, build, at)),
        })
    }

    pub(super) fn transcript(&self) -> Value {
        self.attended.as_ref().map_or(&Transcript::default(), |attended| &attended.transcript).to_json()
    }
}
