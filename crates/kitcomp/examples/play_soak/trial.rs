//! One seeded play on a faulty line, held against a burned unit.

use std::time::Duration;

use fastrand::Rng;
use kitcomp_device::{ESC, MacroKind};
use kitcomp_serial::Flow;
use kitcomp_sim::{Glitch, Panel, SerialUnit, Unit};

use super::rig::{Player, Rig};
use super::script::{CALLS, INPUTS, KEYS, PICTURE_MACRO, Script};

const MOVES: usize = 5;
const MILLISECOND: Duration = Duration::from_millis(1);

/// Where noise loses and adds single bytes. Cuts and overruns hit the way to the unit in either case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Noisy {
    ToHost,
    BothWays,
}

/// How a play has ended that broke no rule. Only noise on the way to the unit allows any but the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    /// The outputs, the macros that ran and the screen were all those of the burned unit.
    Exact,
    /// One byte was lost or added on the way to the unit, and spoiled the screen. All else was exact.
    Blemished,
    /// Such a byte changed the unit's keys, which ends the play.
    KeysGarbled,
    /// Such a byte fell at the port or the value of a `#YW`, and an output took a wrong level. This ends the play too.
    OutputGarbled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Press(u8),
    Release,
    Inputs(u8),
    Call(u8),
    /// The unit loses power for a moment.
    Restart,
    /// The host is reset in the middle of a picture.
    NewHost,
    Nothing,
}

/// A count is of the bytes that pass before the glitch.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    ToHost(usize, Glitch),
    StrayInSilence(u8),
    ToUnit(usize, Glitch),
    /// The cut lasts from so many milliseconds after the move, or before it if negative, to so many after it.
    Cut {
        from: i32,
        to: i32,
    },
}

struct Trial<'a> {
    rng: Rng,
    script: &'a Script,
    rig: Rig,
    burned: Unit,
    noisy: Noisy,
    has_had_noise_to_unit: bool,
    /// The levels that the burned unit's outputs have taken.
    expected: Vec<u8>,
    /// The places in the host's bytes at which the last fault began and ended.
    hit: Option<(usize, usize)>,
    ending: Ending,
    log: Vec<String>,
}

pub(crate) fn run(seed: u64, script: &Script, player: Player, noisy: Noisy) -> Result<Ending, String> {
    let mut rng = Rng::with_seed(seed);
    let mut trial = Trial {
        rig: Rig::new(&script.project, player, [9600, 9600, 19_200, 115_200][rng.usize(..4)]),
        rng,
        script,
        burned: script.project.burned(),
        noisy,
        has_had_noise_to_unit: false,
        expected: vec![u8::MAX],
        hit: None,
        ending: Ending::Exact,
        log: Vec::new(),
    };
    trial.play().map_err(|complaint| format!("seed {seed}: {complaint}\n  after {}", trial.log.join("; ")))
}

impl Trial<'_> {
    fn play(&mut self) -> Result<Ending, String> {
        self.choose_line();
        self.rig.start();
        self.compare(Move::Nothing, Fault::None)?;
        for step in (0..MOVES).flat_map(|_| self.choose_moves()).collect::<Vec<_>>() {
            if self.ending < Ending::KeysGarbled {
                let fault = self.choose_fault(step);
                self.make(step, fault);
                self.compare(step, fault)?;
            }
        }
        match self.neighbour().and_then(|panel| panel.status().outputs) {
            Some(levels) if levels != u8::MAX => Err(format!("the neighbour's outputs are {levels:08b}")),
            _ => Ok(self.ending),
        }
    }

    fn choose_line(&mut self) {
        let (rng, line) = (&mut self.rng, self.rig.line());
        line.latency = MILLISECOND * [0, 1, 16][rng.usize(..3)];
        line.overshoot = [0, 3, 3, 4, 8][rng.usize(..5)];
        line.handshake = rng.u8(..5) > 0;
        if self.script.project.address.is_some() {
            line.neighbour = Some(Box::new(self.script.project.blank().with_address(5)));
        }
        let (baud, latency, handshake, overshoot) = (line.host_baud, line.latency, line.handshake, line.overshoot);
        self.log.push(format!("{baud} baud, {latency:?} late, CTS {handshake} and {overshoot} over"));
        if !handshake && rng.bool() {
            self.rig.flow = Flow::None;
        }
    }

    fn choose_moves(&mut self) -> Vec<Move> {
        match self.rng.u8(..14) {
            0..=4 => vec![Move::Press(self.rng.u8(1..=KEYS)), Move::Release],
            5..=7 => vec![Move::Inputs(INPUTS[self.rng.usize(..INPUTS.len())])],
            8..=10 => vec![Move::Call(self.rng.u8(1..=CALLS))],
            11 => vec![[Move::Restart, Move::NewHost][self.rng.usize(..2)]],
            12 => vec![Move::Call(PICTURE_MACRO)],
            _ => vec![Move::Nothing],
        }
    }

    fn choose_fault(&mut self, step: Move) -> Fault {
        let rng = &mut self.rng;
        let stray = [0, 1, 2, 3, 0xA0, 0xFF, rng.u8(..)][rng.usize(..7)];
        let glitch = if rng.bool() { Glitch::Lost } else { Glitch::Stray(stray) };
        let longest = [200, 1000, 4000][rng.usize(..3)];
        let (from, length) = (rng.i32(0..400), rng.i32(150..longest));
        match rng.u8(..10) {
            _ if step == Move::NewHost => Fault::None,
            0..=4 if self.noisy == Noisy::BothWays && step != Move::Restart => Fault::ToUnit(rng.usize(..200), glitch),
            0..=1 => Fault::None,
            2..=5 => Fault::ToHost(rng.usize(..30), glitch),
            6 => Fault::StrayInSilence(stray),
            7 => Fault::Cut { from: -rng.i32(1..2500), to: length },
            _ => Fault::Cut { from, to: from + length },
        }
    }

    fn make(&mut self, step: Move, fault: Fault) {
        let milliseconds = |count: i32| MILLISECOND * count.unsigned_abs();
        self.rig.run(MILLISECOND * self.rng.u32(..100));
        self.log.push(format!("{step:?} at {:?} with {fault:?}", self.rig.now()));
        let mut first = self.rig.line().noise_to_unit.carried();
        self.hit = None;
        match fault {
            Fault::ToHost(count, glitch) => self.rig.line().noise_to_host.after(count, glitch),
            Fault::StrayInSilence(stray) => self.rig.line().add_stray_for_host(stray),
            Fault::ToUnit(count, glitch) => {
                self.has_had_noise_to_unit = true;
                self.hit = Some((first + count, first + count));
                self.rig.line().noise_to_unit.after(count, glitch);
            }
            Fault::Cut { from: from @ ..0, .. } => {
                self.rig.line().is_cut = true;
                self.rig.run(milliseconds(from));
            }
            Fault::Cut { .. } | Fault::None => {}
        }
        self.move_hosted(step);
        let Fault::Cut { from, to } = fault else { return };
        if from >= 0 {
            self.rig.run(milliseconds(from));
            first = self.rig.line().noise_to_unit.carried();
        }
        self.rig.line().is_cut = true;
        self.rig.run(milliseconds(to - from.max(0)));
        self.rig.line().is_cut = false;
        self.hit = Some((first, self.rig.line().noise_to_unit.carried()));
    }

    fn neighbour(&mut self) -> Option<&mut dyn Panel> {
        self.rig.line().neighbour.as_mut()?.panel()
    }

    fn move_hosted(&mut self, step: Move) {
        match step {
            Move::Press(field) => self.rig.press(field),
            Move::Release => self.rig.panel().finger_up(),
            Move::Inputs(levels) => self.rig.panel().set_inputs(levels),
            Move::Call(number) => drop(self.rig.call(number)),
            Move::Restart => {
                self.rig.panel().call(MacroKind::PowerOn, 0);
                self.neighbour().into_iter().for_each(|neighbour| neighbour.call(MacroKind::PowerOn, 0));
            }
            Move::NewHost => {
                self.rig.call(PICTURE_MACRO);
                self.rig.run(MILLISECOND * self.rng.u32(20..400));
                self.rig.told.clear();
                self.rig.start();
            }
            Move::Nothing => {}
        }
    }

    /// Makes the same move on the burned unit, and gives the numbers that its macros send.
    fn move_burned(&mut self, step: Move) -> Vec<u8> {
        match step {
            Move::Press(field) => self.burned.press(field),
            Move::Release => self.burned.release(),
            Move::Inputs(levels) => self.burned.set_inputs(levels),
            Move::Call(number) => self.script.project.call(&mut self.burned, number),
            Move::Restart | Move::NewHost => self.burned.call(MacroKind::PowerOn, 0),
            Move::Nothing => {}
        }
        self.burned.settle();
        let told = self.burned.take_output();
        let restart = (step == Move::Restart).then_some((0, u8::MAX));
        for (port, value) in restart.into_iter().chain(told.iter().flat_map(|id| self.script.writes[id].clone())) {
            let (before, bit) = (self.expected[self.expected.len() - 1], 1 << port.saturating_sub(1));
            let after = if port == 0 { value } else { [before & !bit, before | bit, before ^ bit][usize::from(value)] };
            self.expected.push(after);
        }
        self.expected.dedup();
        assert_eq!(self.expected.last().copied(), self.burned.status().outputs);
        told
    }

    fn compare(&mut self, step: Move, fault: Fault) -> Result<(), String> {
        if !self.rig.settle() {
            return Err("the line does not get quiet".to_owned());
        }
        self.rig.line().noise_to_host.clear();
        self.rig.line().noise_to_unit.clear();
        // Where commands may have been lost, a press may be ignored and a call refused, but then entirely.
        let told = std::mem::take(&mut self.rig.told);
        let is_dropped = self.hit.is_some() && matches!(step, Move::Press(_) | Move::Call(_)) && told.is_empty();
        let expected = if is_dropped { Vec::new() } else { self.move_burned(step) };

        let (first, last) = self.hit.unzip();
        for place in first.into_iter().chain(last) {
            let (before, after) = self.rig.sent().split_at(place.min(self.rig.sent().len()));
            let near = [&before[before.len().saturating_sub(8)..], &after[..after.len().min(8)]];
            self.log.push(format!("between {:02X?} and {:02X?}", near[0], near[1]));
        }
        let levels = [&[u8::MAX], &self.rig.levels()[..]].concat();
        let is_screen_right = self.rig.panel().still_screen() == self.burned.still_screen();
        let are_keys_right = self.rig.panel().keys() == self.burned.keys();
        let ending = match fault {
            Fault::ToUnit(..) if levels != self.expected && self.has_hit_output() => Ending::OutputGarbled,
            _ if levels != self.expected => {
                return Err(format!("the outputs were {levels:02X?}, not {:02X?}", self.expected));
            }
            _ if told != expected => return Err(format!("the macros {told:?} ran, not {expected:?}")),
            Fault::ToUnit(..) if !are_keys_right => Ending::KeysGarbled,
            _ if !are_keys_right => return Err("the keys are wrong".to_owned()),
            // A redraw would keep the release macro waiting, so it comes after that. The release is the next move.
            Fault::Cut { .. } if matches!(step, Move::Press(_)) => Ending::Exact,
            _ if is_screen_right || self.ending != Ending::Exact => Ending::Exact,
            // A spoiled bar or font shows only when it is used.
            _ if self.has_had_noise_to_unit => Ending::Blemished,
            _ => return Err(format!("the screen is wrong, after {} overruns", self.rig.line().overruns)),
        };
        self.ending = self.ending.max(ending);
        Ok(())
    }

    /// Whether the last fault began at the port or the value of a `#YW`.
    fn has_hit_output(&self) -> bool {
        let before = self.hit.and_then(|(first, _)| self.rig.sent().get(..first));
        matches!(before, Some([.., ESC, b'Y', b'W'] | [.., ESC, b'Y', b'W', _]))
    }
}
