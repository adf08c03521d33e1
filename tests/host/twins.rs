//! A burned unit and a blank one with a host, side by side. Their line takes no time, so the two
//! must be equal at every tick.

use kitcomp_sim::{Panel, SerialUnit, TENTH, Unit};

use super::rig::Project;

/// The driver cuts a wait short for any more.
const MAX_WAITING_CALLS: usize = 8;

/// The player, or the compiled driver. A new one has been started.
pub(super) trait Host {
    fn receive(&mut self, bytes: &[u8]);
    fn tick(&mut self);
    fn call(&mut self, number: u8);
    /// For the unit.
    fn take_written(&mut self) -> Vec<u8>;
    /// For the application.
    fn take_told(&mut self) -> Vec<u8>;
}

pub(super) type NewHost<'a> = &'a dyn Fn(&Project) -> Box<dyn Host>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Down(u8),
    Up,
    Inputs(u8),
    Call(u8),
    Ticks(u8),
}

pub(super) struct Twins<'a> {
    project: &'a Project,
    pub(super) burned: Unit,
    pub(super) blank: Unit,
    pub(super) host: Box<dyn Host>,
    /// Whether flashing must be in step too.
    pub(super) compares_flashing: bool,
    /// All that the burned unit has sent.
    pub(super) told: Vec<u8>,
    waiting_calls: usize,
}

impl<'a> Twins<'a> {
    pub(super) fn new(project: &'a Project, new_host: NewHost) -> Self {
        let (burned, blank, host) = (project.burned(), project.blank(), new_host(project));
        let mut twins =
            Self { project, burned, blank, host, compares_flashing: true, told: Vec::new(), waiting_calls: 0 };
        twins.converse();
        twins
    }

    /// Carries bytes both ways until none is left.
    pub(super) fn converse(&mut self) {
        loop {
            self.blank.receive(&self.host.take_written());
            // The driver's test of the handshake starts with a pause.
            self.blank.settle();
            let answer = self.blank.take_output();
            if answer.is_empty() {
                return;
            }
            self.host.receive(&answer);
        }
    }

    pub(super) fn tick(&mut self) {
        self.burned.advance(TENTH);
        self.blank.advance(TENTH);
        self.host.tick();
    }

    /// A host learns of a lifted finger or an input by polling. So these happen just before a poll,
    /// and not while a macro waits, which could read them a tick early.
    fn before_a_poll(&mut self, change: impl Fn(&mut Unit)) -> Result<(), String> {
        while self.burned.is_busy() {
            self.make(Move::Ticks(1))?;
        }
        change(&mut self.blank);
        self.tick();
        change(&mut self.burned);
        Ok(())
    }

    pub(super) fn make(&mut self, step: Move) -> Result<(), String> {
        match step {
            Move::Down(field) => [&mut self.burned, &mut self.blank].into_iter().for_each(|unit| unit.press(field)),
            Move::Up => self.before_a_poll(Unit::release)?,
            Move::Inputs(levels) => self.before_a_poll(|unit| unit.set_inputs(levels))?,
            Move::Call(number) => {
                self.waiting_calls = if self.burned.is_busy() { self.waiting_calls + 1 } else { 0 };
                while self.waiting_calls > MAX_WAITING_CALLS && self.burned.is_busy() {
                    self.make(Move::Ticks(1))?;
                }
                self.project.call(&mut self.burned, number);
                self.host.call(number);
            }
            Move::Ticks(0) => {}
            Move::Ticks(count) => {
                self.make(Move::Ticks(count - 1))?;
                self.tick();
            }
        }
        self.converse();
        self.compare()
    }

    #[track_caller]
    pub(super) fn play(&mut self, moves: &[Move]) {
        for step in [Move::Ticks(0)].iter().chain(moves) {
            self.make(*step).unwrap_or_else(|difference| panic!("after {step:?}: {difference}"));
        }
    }

    pub(super) fn compare(&mut self) -> Result<(), String> {
        let sent = self.burned.take_output();
        self.told.extend(&sent);
        differ("the bytes sent", sent, self.host.take_told())?;
        differ("the state", self.burned.status(), self.blank.status())?;
        let keys = |unit: &Unit| unit.keys().into_iter().map(|key| (key.area, key.down)).collect::<Vec<_>>();
        differ("the keys", keys(&self.burned), keys(&self.blank))?;
        let needs = |notice: &String| notice.contains("EEPROM") || notice.contains("no command");
        differ("complaints", None, self.blank.journal().take_notices().into_iter().find(needs))?;
        match self.compares_flashing {
            true => differ("the screen", self.burned.screen(), self.blank.screen()),
            false => differ("the screen", self.burned.still_screen(), self.blank.still_screen()),
        }
    }
}

pub(super) fn differ<T: PartialEq + std::fmt::Debug>(what: &str, burned: T, hosted: T) -> Result<(), String> {
    if burned == hosted { Ok(()) } else { Err(format!("{what}\nburned: {burned:?}\nhosted: {hosted:?}")) }
}
