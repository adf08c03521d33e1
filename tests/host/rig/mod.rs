//! Either player on the virtual line, with a blank unit that takes time to draw. The soak and the benchmark use it too.

#![allow(dead_code, reason = "each program that includes this uses a part of it")]

mod compiled;
mod project;
mod watched;

use std::time::Duration;

use kitcomp::SimPort;
use kitcomp_eeprom::template::Argument;
use kitcomp_host::{Mishap, Order};
use kitcomp_serial::{Flow, Link, LinkSettings, Playback, Transport};
use kitcomp_sim::{Line, Panel, SerialUnit, SlowUnit, TENTH};

pub(crate) use self::compiled::{Compiled, Program};
pub(crate) use self::project::Project;
use self::watched::{Levels, WatchedPort, WatchedUnit};

/// The driver's `prefix_write` returns when no more than so many bytes are left in the UART.
const UART_QUEUE: usize = 2;
const NEWS_PACED: u8 = 4;
const POLL_LEN: usize = 16;

/// Which of the two players is meant.
#[derive(Clone)]
pub(crate) enum Player {
    Run,
    Driver(Program),
}

enum Host {
    Absent,
    Run(Box<Playback>),
    /// The application's timer catches up on ticks that it has missed.
    Driver {
        compiled: Compiled,
        next_tick: Duration,
    },
}

pub(crate) struct Rig {
    project: Project,
    player: Player,
    host: Host,
    port: WatchedPort,
    levels: Levels,
    /// What `run` is told about the cable. The line itself may not keep the promise.
    pub(crate) flow: Flow,
    /// What the program has sent to its host.
    pub(crate) told: Vec<u8>,
    /// Whether the host has said that bytes were lost.
    pub(crate) has_reported_loss: bool,
}

impl Rig {
    /// No host is started yet.
    pub(crate) fn new(project: &Project, player: Player, baud: u32) -> Self {
        Self::with_unit(project, player, baud, |unit| Box::new(SlowUnit::new(unit)))
    }

    /// For measuring the host alone.
    pub(crate) fn with_instant_unit(project: &Project, player: Player, baud: u32) -> Self {
        Self::with_unit(project, player, baud, |unit| unit)
    }

    fn with_unit(
        project: &Project,
        player: Player,
        baud: u32,
        wrap: fn(Box<dyn SerialUnit>) -> Box<dyn SerialUnit>,
    ) -> Self {
        let (unit, levels) = WatchedUnit::new(project.blank().with_address(project.address.unwrap_or(0)));
        let line = Line::new(wrap(Box::new(unit)), baud);
        let port = WatchedPort { port: SimPort::new(line), sent: Vec::new() };
        let (project, flow) = (project.clone(), Flow::RtsCts);
        Self { project, player, host: Host::Absent, port, levels, flow, told: Vec::new(), has_reported_loss: false }
    }

    /// Ends the host wherever it is, and starts a new one.
    pub(crate) fn start(&mut self) {
        self.port.discard_unsent();
        let (plan, next_tick) = (self.project.plan(), self.now() + TENTH);
        self.host = match self.player.clone() {
            Player::Run => {
                Playback::start(&mut self.link(), plan).map_or(Host::Absent, |playback| Host::Run(playback.into()))
            }
            Player::Driver(program) => Host::Driver { compiled: program.start(), next_tick },
        };
    }

    pub(crate) fn line(&mut self) -> &mut Line {
        &mut self.port.port.line
    }

    pub(crate) fn panel(&mut self) -> &mut dyn Panel {
        self.line().unit.panel().unwrap()
    }

    pub(crate) fn now(&self) -> Duration {
        self.port.elapsed()
    }

    pub(crate) fn sent(&self) -> &[u8] {
        &self.port.sent
    }

    /// Each level that the outputs have taken, after the one that they had at the start.
    pub(crate) fn levels(&self) -> Vec<u8> {
        self.timed_levels().into_iter().map(|(levels, _)| levels).collect()
    }

    pub(crate) fn timed_levels(&self) -> Vec<(u8, Duration)> {
        self.levels.borrow()[1..].to_vec()
    }

    pub(crate) fn press(&mut self, field: u8) {
        let at = self.project.model().touch_field(field).unwrap();
        self.panel().finger_down(at.left, at.top);
    }

    /// Gives whether the call was taken.
    pub(crate) fn call(&mut self, number: u8) -> bool {
        match &mut self.host {
            Host::Driver { compiled, .. } => compiled.request(&[b'c', number]) == 0,
            _ => self.order(Order::Macro(number)),
        }
    }

    /// Uses the template `READING`. Gives whether the values were taken.
    pub(crate) fn show(&mut self, text: &str, level: u8) -> bool {
        if let Host::Driver { compiled, .. } = &mut self.host {
            return compiled.use_reading(text, level) == 0;
        }
        let values = [Argument::Text(text.to_owned()), Argument::Number(level.into())];
        let commands = self.project.live.use_template("READING", &values);
        commands.is_ok_and(|commands| self.order(Order::Commands(commands.bytes)))
    }

    /// Only `run` takes any order.
    pub(crate) fn order(&mut self, order: Order) -> bool {
        let Host::Run(playback) = &mut self.host else { return false };
        playback.player().has_room() && playback.player().order(order).is_ok()
    }

    /// Lets at least this much time pass.
    pub(crate) fn run(&mut self, time: Duration) {
        let end = self.now() + time;
        while self.now() < end {
            match std::mem::replace(&mut self.host, Host::Absent) {
                Host::Absent => self.start(),
                Host::Run(playback) => self.play(playback, end - self.now()),
                Host::Driver { compiled, next_tick } => self.drive(compiled, next_tick, end),
            }
        }
    }

    /// Lets time pass until the driver's last call has returned, and its application has served the unit once.
    pub(crate) fn finish_call(&mut self) {
        let mut has_served = !matches!(self.host, Host::Driver { .. });
        while !has_served {
            let is_free = matches!(&self.host, Host::Driver { compiled, .. } if compiled.written.is_empty());
            has_served = is_free && self.line().unsent() <= UART_QUEUE;
            self.run(Duration::from_micros(1));
        }
    }

    /// Runs until a KIT has been sent nothing but its regular polls for a while. Gives whether that came about.
    pub(crate) fn settle(&mut self) -> bool {
        let (deadline, mut starts) = (self.now() + 600 * TENTH, vec![self.sent().len()]);
        while self.now() < deadline {
            self.run(TENTH);
            starts.push(self.sent().len());
            // What CTS has held back may have been taken off the record since.
            let Some(recent) = starts.iter().nth_back(6).and_then(|&start| self.sent().get(start..)) else { continue };
            let polls = recent.windows(3).filter(|bytes| bytes == b"\x1bYR").count();
            if polls >= 5 && recent.len() == polls * POLL_LEN {
                return true;
            }
        }
        false
    }

    fn link(&mut self) -> Link<'_> {
        let settings = LinkSettings { flow: self.flow, address: self.project.address, ..LinkSettings::default() };
        Link::new(&mut self.port, self.project.model(), settings)
    }

    /// As `kitcomp run` does it.
    fn play(&mut self, mut playback: Box<Playback>, time: Duration) {
        let _ = playback.play(&mut self.link(), time);
        let player = playback.player();
        self.told.extend(player.take_output());
        self.has_reported_loss |=
            player.take_mishaps().iter().any(|mishap| !matches!(mishap, Mishap::OrdersRefused(_)));
        if !player.has_restarted() {
            self.host = Host::Run(playback);
        }
    }

    /// As the application in the manual does it.
    fn drive(&mut self, mut compiled: Compiled, mut next_tick: Duration, end: Duration) {
        loop {
            self.port.sent.extend(&compiled.written);
            self.line().send(&std::mem::take(&mut compiled.written));
            if self.now() >= end {
                break;
            }
            let mut requests = Vec::new();
            if self.line().unsent() <= UART_QUEUE {
                requests
                    .extend(std::iter::from_fn(|| self.line().receive(Duration::ZERO)).flat_map(|byte| [b'r', byte]));
                if self.now() >= next_tick {
                    next_tick += TENTH;
                    requests.extend(b"t\0");
                }
            }
            if requests.is_empty() {
                self.line().tick();
            } else {
                compiled.request(&requests);
            }
        }
        self.told.append(&mut compiled.told);
        self.has_reported_loss |= compiled.news & NEWS_PACED != 0;
        self.host = Host::Driver { compiled, next_tick };
    }
}
