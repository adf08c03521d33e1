//! A project on a unit: the turns that the unit, the input and the output take.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::host::Host;
use super::input::{Input, Request};
use super::interrupt;
use super::printer::Printer;
use super::project::Project;
use crate::connection::Connection;
use crate::failure::{Failure, Outcome};
use crate::output;

/// How long the unit has the program to itself, before standard input and output get their turn. They get no more.
const SLICE: Duration = Duration::from_millis(20);
/// How often to look for a unit that is away.
const RETRY: Duration = Duration::from_millis(500);

pub(super) struct Session {
    pub(super) project: Project,
    pub(super) port: Connection,
    printer: Printer,
    /// `None` while the unit is away.
    host: Option<Host>,
}

impl Session {
    pub(super) fn new(project: Project, port: Connection, printer: Printer) -> Self {
        Self { project, port, printer, host: None }
    }

    pub(super) fn start(&mut self) -> Outcome {
        let host = Host::start(&mut self.port, &self.project)?;
        self.welcome(host)
    }

    /// Lets the unit finish what has begun. Gives whether it is still there.
    pub(super) fn end(&mut self) -> Outcome<bool> {
        let Some(host) = self.host.take() else { return Ok(false) };
        let is_there = host.end(&mut self.port.link(), &self.project, self.printer)?;
        interrupt::set_unit_there(false);
        if !is_there {
            self.printer.lost()?;
        }
        Ok(is_there)
    }

    pub(super) fn lose(&mut self, why: &Failure) -> Outcome {
        self.host = None;
        interrupt::set_unit_there(false);
        let then = if self.project.plan.is_some() { "macro 0 runs again" } else { "the run goes on" };
        output::warning(format_args!("{why}; {then} when the unit answers"));
        self.printer.lost()
    }

    /// Plays for a moment, or looks for the unit.
    pub(super) fn take_turn(&mut self, input: &mut Input) -> Outcome {
        let Some(host) = &mut self.host else { return self.look_for_unit(input) };
        let began = Instant::now();
        while host.has_room() && began.elapsed() < SLICE {
            let Some(Request { line, order }) = input.next(&mut self.project, Duration::ZERO) else { break };
            if let Err(message) = order.and_then(|order| order.map_or(Ok(()), |order| host.order(order))) {
                self.printer.error(Some(line), &message)?;
            }
        }
        let before = self.port.seconds();
        let outcome = host.play(&mut self.port.link(), SLICE);
        host.report(&self.project, self.printer)?;
        // Its clock is virtual, and would race.
        if self.port.is_simulated() {
            sleep(Duration::from_secs_f64(self.port.seconds() - before));
        }
        outcome.or_else(|error| self.lose(&error.into()))
    }

    fn welcome(&mut self, mut host: Host) -> Outcome {
        interrupt::set_unit_there(true);
        self.printer.ready()?;
        host.report(&self.project, self.printer)?;
        self.host = Some(host);
        Ok(())
    }

    fn look_for_unit(&mut self, input: &mut Input) -> Outcome {
        self.refuse_lines(input)?;
        match self.port.reopen().and_then(|()| Host::start(&mut self.port, &self.project)) {
            Ok(host) => self.refuse_lines(input).and_then(|()| self.welcome(host)),
            Err(_) => {
                sleep(RETRY);
                Ok(())
            }
        }
    }

    /// What was asked for while the unit was away must not happen later, when nobody expects it.
    fn refuse_lines(&mut self, input: &mut Input) -> Outcome {
        let began = Instant::now();
        while let Some(Request { line, order }) = input.next(&mut self.project, SLICE) {
            match order {
                Ok(None) => {}
                Ok(Some(_)) => self.printer.error(Some(line), "the unit is away, so this line was refused")?,
                Err(message) => self.printer.error(Some(line), &message)?,
            }
            if began.elapsed() > RETRY {
                break;
            }
        }
        Ok(())
    }
}
