//! A running unit with a user before it.

use std::time::Duration;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::{Image, Names};
use kitcomp_sim::{Eeprom, MessageKind, RunningUnit, Step, Turn};

use super::build::{Build, LineCompiler};
use super::recording::Recording;
use super::transcript::Transcript;
use super::user_action::UserAction;

/// A unit, what it has said, and what the user has done to it.
pub(super) struct AttendedUnit {
    pub(super) unit: RunningUnit,
    pub(super) transcript: Transcript,
    /// What it was switched on with, unless it was blank.
    source: Option<Build>,
    /// What a host has burned over that, and the EEPROM that this was read from.
    burned: Option<(Eeprom, Option<Build>)>,
    recording: Recording,
    pub(super) is_touched: bool,
}

impl AttendedUnit {
    pub(super) fn new(unit: RunningUnit, source: Option<Build>) -> Self {
        let recording = Recording::new(unit.panel().status().inputs);
        Self { unit, transcript: Transcript::default(), source, burned: None, recording, is_touched: false }
    }

    /// What the unit holds, as of the last [`Self::read_eeprom`].
    pub(super) fn build(&self) -> Option<&Build> {
        self.burned.as_ref().map_or(self.source.as_ref(), |(_, build)| build.as_ref())
    }

    /// Notices a burn, after which the source's names and lines no longer apply.
    pub(super) fn read_eeprom(&mut self) {
        let (model, eeprom) = (self.unit.panel().model(), self.unit.panel().eeprom());
        let is_held = |build: &Build| model.eeprom.is_none() || eeprom.bytes().starts_with(&build.image.used);
        if self.source.as_ref().is_some_and(is_held) {
            self.burned = None;
        } else if self.burned.as_ref().is_none_or(|(read, _)| read != eeprom) {
            self.burned = Some((eeprom.clone(), Image::read(eeprom.bytes()).ok().map(Build::of_image)));
        }
    }

    pub(super) fn turn(&mut self, elapsed: Duration, received: &[u8]) -> Turn {
        let turn = self.unit.turn(elapsed, received);
        self.transcript.follow(elapsed, &turn);
        self.recording.let_pass(elapsed);
        turn
    }

    /// A save then starts from power-on.
    pub(super) fn forget_steps(&mut self) {
        self.recording = Recording::new(self.inputs());
    }

    /// Only a typed line can fail, and then it changes nothing.
    pub(super) fn act(&mut self, action: &UserAction, compile: &mut LineCompiler) -> Result<(), String> {
        let commands = match action {
            UserAction::Line(text) => match self.macro_called(text)? {
                Some(number) => return self.act(&UserAction::Run(MacroKind::Normal, number), compile),
                None => compile(self.unit.panel().model(), text)?,
            },
            _ => Vec::new(),
        };
        self.recording.add(action, self.unit.panel());
        let panel = self.unit.panel_mut();
        match *action {
            UserAction::Press(field) => {
                panel.model().touch_field(field).into_iter().for_each(|area| panel.finger_down(area.left, area.top));
            }
            UserAction::Down(x, y) => panel.finger_down(x, y),
            UserAction::Move(x, y) => panel.finger_move(x, y),
            UserAction::Release => panel.finger_up(),
            UserAction::Inputs(levels) => panel.set_inputs(levels),
            UserAction::Run(kind, number) => panel.call(kind, number),
            UserAction::Line(_) => panel.perform_commands(&commands),
            UserAction::Restart => {
                self.unit.restart();
                self.transcript = Transcript::default();
                self.forget_steps();
            }
        }
        match action {
            UserAction::Press(_) | UserAction::Down(..) => self.is_touched = true,
            UserAction::Release | UserAction::Restart => self.is_touched = false,
            _ => {}
        }
        Ok(())
    }

    /// The macro that a typed line calls, if it is only a number or a name.
    fn macro_called(&self, line: &str) -> Result<Option<u8>, String> {
        let word = line.trim();
        if word.is_empty() || !word.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return Ok(None);
        }
        let no_names = Names::default();
        match Step::parse(&format!("macro:{word}"), self.build().map_or(&no_names, |build| &build.names)) {
            Ok(Step::Macro(number)) if self.unit.panel().has_macro(MacroKind::Normal, number) => Ok(Some(number)),
            _ => Err(format!("the unit has no macro `{word}`; a command starts with #")),
        }
    }

    /// Takes the steps again that the user took on `old`, and leaves the inputs as they were there.
    pub(super) fn carry_on_from(&mut self, old: &Self, compile: &mut LineCompiler) {
        let Recording { first_inputs, steps, pause, .. } = &old.recording;
        if !steps.is_empty() && self.unit.panel().model() == old.unit.panel().model() {
            first_inputs.iter().for_each(|&levels| self.unit.panel_mut().set_inputs(levels));
            self.forget_steps();
            match self.replay(&old.recording, compile) {
                Ok(()) => self.let_pass_quietly(*pause),
                Err(reason) => self.transcript.add_notice(&format!("your steps were not all taken again: {reason}")),
            }
        }
        if let Some(levels) = old.inputs().filter(|_| old.inputs() != self.inputs()) {
            self.unit.panel_mut().set_inputs(levels);
            // The next save should meet these levels at the same point.
            match self.recording.steps.is_empty() {
                true => self.recording.first_inputs = Some(levels),
                false => self.recording.add(&UserAction::Inputs(levels), self.unit.panel()),
            }
        }
    }

    fn inputs(&self) -> Option<u8> {
        self.unit.panel().status().inputs
    }

    fn replay(&mut self, recording: &Recording, compile: &mut LineCompiler) -> Result<(), String> {
        let mut shift = (0, 0);
        for step in &recording.steps {
            self.let_pass_quietly(step.pause);
            if let UserAction::Down(..) = step.action {
                // The macro that draws the key may take longer than it did.
                if step.shift_on(self.unit.panel()).is_none() {
                    self.unit.panel_mut().settle();
                }
                shift = step.shift_on(self.unit.panel()).ok_or("a key that you pressed is no longer there")?;
            }
            let action = match step.action {
                UserAction::Down(x, y) => UserAction::Down(x + shift.0, y + shift.1),
                UserAction::Move(x, y) => UserAction::Move(x + shift.0, y + shift.1),
                ref other => other.clone(),
            };
            self.act(&action, compile)?;
        }
        Ok(())
    }

    /// What the unit sends meanwhile is dropped, since no host must get a key twice.
    fn let_pass_quietly(&mut self, time: Duration) {
        let messages = self.unit.turn(time, &[]).messages;
        self.recording.let_pass(time);
        for notice in messages.iter().filter(|message| message.kind == MessageKind::Notice) {
            self.transcript.add_notice(&notice.text);
        }
    }
}
