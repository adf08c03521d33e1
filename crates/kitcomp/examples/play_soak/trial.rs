//! One seeded play on a faulty line, held against a burned unit.

use std::time::Duration;

use fastrand::Rng;
use kitcomp_device::MacroKind;
use kitcomp_serial::Flow;
use kitcomp_sim::{Glitch, Panel, SerialUnit, Unit};

use super::rig::{Player, Rig};
use super::script::{CALLS, INPUTS, KEYS, PICTURE_MACRO, Script};

const MOVES: usize = 5;
const MILLISECOND: Duration = Duration::from_millis(1);

/// How a play has ended that broke no rule. The last two need a byte that is lost or added on the way to the unit, in a
/// place where no host can make that harmless.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    /// The outputs, the bytes for the host and the screen were all those of the burned unit.
    Exact,
    /// The outputs were, but the screen had a blemish that nothing showed to the host.
    Blemished,
    /// The fault fell between the port and the value of a `#YW`, or just before them, and an output took a wrong level.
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

struct Trial<'a> {
    rng: Rng,
    script: &'a Script,
    rig: Rig,
    burned: Unit,
    /// The levels that the burned unit's outputs have taken.
    expected: Vec<u8>,
    /// The places in the host's bytes at which some were lost or added.
    hits: Vec<usize>,
    log: Vec<String>,
}

pub(crate) fn run(seed: u64, script: &Script, player: Player) -> Result<Ending, String> {
    let mut rng = Rng::with_seed(seed);
    let rig = Rig::new(&script.project, player, [9600, 9600, 19_200, 115_200][rng.usize(..4)]);
    let burned = script.project.burned();
    let mut trial = Trial { rng, script, rig, burned, expected: vec![u8::MAX], hits: Vec::new(), log: Vec::new() };
    trial.play().map_err(|complaint| format!("seed {seed}: {complaint}\n  after {}", trial.log.join("; ")))
}

impl Trial<'_> {
    fn play(&mut self) -> Result<Ending, String> {
        self.choose_line();
        self.rig.start();
        let mut ending = self.compare(Move::Nothing, false)?;
        let mut moves = (0..MOVES).flat_map(|_| self.moves()).collect::<Vec<_>>().into_iter();
        while let (Some(step), Ending::Exact) = (moves.next(), ending) {
            ending = self.make(step)?;
        }
        let neighbour = self.rig.line().neighbour.as_mut().and_then(|neighbour| neighbour.panel());
        match neighbour.and_then(|panel| panel.status().outputs) {
            Some(levels) if levels != u8::MAX => Err(format!("the neighbour's outputs are {levels:08b}")),
            _ => Ok(ending),
        }
    }

    fn choose_line(&mut self) {
        let (rng, line) = (&mut self.rng, self.rig.line());
        line.latency = MILLISECOND * [0, 1, 16][rng.usize(..3)];
        line.overshoot = [0, 3, 4, 8][rng.usize(..4)];
        line.handshake = rng.u8(..5) > 0;
        if self.script.project.address.is_some() {
            line.neighbour = Some(Box::new(self.script.project.blank().with_address(5)));
        }
        self.log.push(format!(
            "{} baud, {:?} late, CTS {}+{}",
            line.host_baud, line.latency, line.handshake, line.overshoot
        ));
        if !line.handshake && rng.bool() {
            self.rig.flow = Flow::None;
        }
    }

    fn moves(&mut self) -> Vec<Move> {
        match self.rng.u8(..14) {
            0..=4 => vec![Move::Press(self.rng.u8(1..=KEYS)), Move::Release],
            5..=7 => vec![Move::Inputs(INPUTS[self.rng.usize(..INPUTS.len())])],
            8..=10 => vec![Move::Call(self.rng.u8(1..=CALLS))],
            11 => vec![[Move::Restart, Move::NewHost][self.rng.usize(..2)]],
            12 => vec![Move::Call(PICTURE_MACRO)],
            _ => vec![Move::Nothing],
        }
    }

    fn make(&mut self, step: Move) -> Result<Ending, String> {
        self.rig.run(MILLISECOND * self.rng.u32(..100));
        let fault = if step == Move::NewHost { 0 } else { self.rng.u8(..10) };
        let mut cut_first = fault == 9 && self.rng.bool();
        self.log.push(format!("{step:?} at {:?}", self.rig.now()));
        if cut_first {
            let time = MILLISECOND * self.rng.u32(..2500);
            self.cut(time);
        }
        let stray = [0, 1, 2, 3, 0xA0, 0xFF, self.rng.u8(..)][self.rng.usize(..7)];
        let glitch = if self.rng.bool() { Glitch::Lost } else { Glitch::Stray(stray) };
        let is_noise_to_unit = fault == 6 && step != Move::Restart;
        let count = self.rng.usize(..if is_noise_to_unit { 200 } else { 30 });
        match fault {
            2..=4 => self.rig.line().noise_to_host.after(count, glitch),
            5 => self.rig.line().add_stray_for_host(stray),
            _ if is_noise_to_unit => {
                self.hits.push(self.rig.line().noise_to_unit.carried() + count);
                self.rig.line().noise_to_unit.after(count, glitch);
            }
            _ => {}
        }
        self.log
            .extend((2..=6).contains(&fault).then(|| format!("fault {fault}: {glitch:?} or {stray} after {count}")));
        self.move_hosted(step);
        cut_first |= fault >= 7 && {
            self.rig.run(MILLISECOND * self.rng.u32(..400));
            true
        };
        if cut_first {
            let longest = [200, 1000, 4000][self.rng.usize(..3)];
            let time = MILLISECOND * self.rng.u32(150..longest);
            self.cut(time);
            self.hits.push(self.rig.line().noise_to_unit.carried());
            self.rig.line().is_cut = false;
        }
        self.compare(step, cut_first || is_noise_to_unit)
    }

    /// Leaves the cable cut.
    fn cut(&mut self, time: Duration) {
        self.log.push(format!("cut for {time:?} at {:?}", self.rig.now()));
        if !std::mem::replace(&mut self.rig.line().is_cut, true) {
            self.hits.push(self.rig.line().noise_to_unit.carried());
        }
        self.rig.run(time);
    }

    fn move_hosted(&mut self, step: Move) {
        match step {
            Move::Press(field) => self.rig.press(field),
            Move::Release => self.rig.panel().finger_up(),
            Move::Inputs(levels) => self.rig.panel().set_inputs(levels),
            Move::Call(number) => drop(self.rig.call(number)),
            Move::Restart => {
                self.rig.panel().call(MacroKind::PowerOn, 0);
                let neighbour = self.rig.line().neighbour.as_mut().and_then(|neighbour| neighbour.panel());
                neighbour.into_iter().for_each(|neighbour| neighbour.call(MacroKind::PowerOn, 0));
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

    /// Makes the same move on the burned unit, and gives what that sends.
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
            self.expected.push(if port == 0 {
                value
            } else {
                [before & !bit, before | bit, before ^ bit][usize::from(value)]
            });
        }
        self.expected.dedup();
        assert_eq!(self.expected.last().copied(), self.burned.status().outputs);
        told
    }

    /// Where commands may have been lost, a press may be ignored and a call refused, but then entirely.
    fn compare(&mut self, step: Move, may_lose_commands: bool) -> Result<Ending, String> {
        if !self.rig.settle() {
            return Err("the line does not get quiet".to_owned());
        }
        self.rig.line().noise_to_host.clear();
        self.rig.line().noise_to_unit.clear();
        let (told, before) = (std::mem::take(&mut self.rig.told), (self.burned.clone(), self.expected.clone()));
        let mut expected = self.move_burned(step);
        let is_dropped =
            may_lose_commands && matches!(step, Move::Press(_) | Move::Call(_)) && told.len() < expected.len();
        if is_dropped {
            (self.burned, self.expected) = before;
            // A call that was started when the unit had gone has announced itself, and done no more.
            expected.truncate(if matches!(step, Move::Call(_)) { told.len() } else { 0 });
        }
        let levels = [&[u8::MAX], &self.rig.levels()[..]].concat();
        if levels != self.expected {
            let complaint = format!("the outputs were {levels:02X?}, not {:02X?}", self.expected);
            return if self.has_hit_values() { Ok(Ending::OutputGarbled) } else { Err(complaint) };
        }
        if told != expected {
            return Err(format!("the macros {told:?} ran, not {expected:?}"));
        }
        if self.rig.panel().still_screen() == self.burned.still_screen()
            && self.rig.panel().keys() == self.burned.keys()
        {
            self.hits.clear();
            return Ok(Ending::Exact);
        }
        let has_glitch = self.hits.len() == 1;
        let is_unseen = has_glitch || self.has_ended_in_a_question();
        if is_unseen { Ok(Ending::Blemished) } else { Err("the screen is wrong".to_owned()) }
    }

    fn has_hit_values(&self) -> bool {
        let is_hit = |&at: &usize| {
            (3..=4).any(|back| {
                self.rig.sent().get(at.saturating_sub(back)..).is_some_and(|bytes| bytes.starts_with(b"\x1bYW"))
            })
        };
        self.hits.first().is_some_and(is_hit)
    }

    /// Whether a cut has ended inside one of the host's own commands, whose rest the unit then prints.
    fn has_ended_in_a_question(&self) -> bool {
        self.hits.last().and_then(|&at| self.rig.sent().get(at)).is_some_and(|byte| ![0, 27].contains(byte))
            && !self.rig.has_reported_loss
    }
}
