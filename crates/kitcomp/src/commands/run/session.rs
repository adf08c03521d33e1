//! A project on a unit: the turns that the unit, the input and the output take.

use std::thread::sleep;
use std::time::{Duration, Instant};

use kitcomp_serial::Link;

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
    /// The host of a unit that is away, if it can go on where it was.
    waiting: Option<Host>,
}

impl Session {
    pub(super) fn new(project: Project, port: Connection, printer: Printer) -> Self {
        Self { project, port, printer, host: None, waiting: None }
    }

    pub(super) fn start(&mut self) -> Outcome {
        let host = Host::start(&mut self.port, &self.project)?;
        self.welcome(host)
    }

    /// Lets the unit finish what has begun. Gives whether it is still there.
    pub(super) fn end(&mut self) -> Outcome<bool> {
        let Some(mut host) = self.host.take() else { return Ok(false) };
        let (began, mut has_explained) = (Instant::now(), false);
        let outcome = loop {
            let outcome = self.in_real_time(|link| host.finish(link, SLICE));
            host.report(&self.project, self.printer)?;
            if !matches!(outcome, Ok(false)) {
                break outcome;
            }
            if began.elapsed() > RETRY && !std::mem::replace(&mut has_explained, true) {
                let again = if interrupt::is_requested() { "; a second Ctrl-C ends at once" } else { "" };
                output::status(format_args!("waiting for the running macro to finish, or a key to be let go{again}"));
            }
        };
        interrupt::set_unit_there(false);
        if let Err(error) = &outcome {
            output::warning(format_args!("{error}, so what was running may not have finished"));
            self.printer.lost()?;
        }
        Ok(outcome.is_ok())
    }

    pub(super) fn lose(&mut self, why: &Failure) -> Outcome {
        self.waiting = self.host.take().and_then(|mut host| host.can_resume().then_some(host));
        interrupt::set_unit_there(false);
        let starts_anew = self.project.plan.is_some() && self.waiting.is_none();
        let then = if starts_anew { "macro 0 runs again" } else { "the run goes on" };
        output::warning(format_args!("{why}; {then} when the unit answers"));
        self.printer.lost()
    }

    /// Plays for a moment, or looks for the unit.
    pub(super) fn take_turn(&mut self, input: &mut Input) -> Outcome {
        let Some(mut host) = self.host.take() else { return self.look_for_unit(input) };
        let began = Instant::now();
        while host.has_room() && began.elapsed() < SLICE {
            let Some(Request { line, order }) = input.next(&mut self.project, Duration::ZERO) else { break };
            if let Err(message) = order.and_then(|order| order.map_or(Ok(()), |order| host.order(order))) {
                self.printer.error(Some(line), &message)?;
            }
        }
        let outcome = self.in_real_time(|link| host.play(link, SLICE));
        self.host.insert(host).report(&self.project, self.printer)?;
        outcome.or_else(|error| self.lose(&error.into()))
    }

    /// The built-in simulated unit has a virtual clock, which would race.
    fn in_real_time<T>(&mut self, work: impl FnOnce(&mut Link) -> T) -> T {
        let before = self.port.seconds();
        let outcome = work(&mut self.port.link());
        if self.port.is_simulated() {
            sleep(Duration::from_secs_f64(self.port.seconds() - before));
        }
        outcome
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
        if let Some(host) = self.waiting.take() {
            return self.await_unit(host, input);
        }
        match self.port.reopen().and_then(|()| Host::start(&mut self.port, &self.project)) {
            Ok(host) => self.refuse_lines(input).and_then(|()| self.welcome(host)),
            Err(_) => {
                sleep(RETRY);
                Ok(())
            }
        }
    }

    /// The host keeps asking its unit. The port is opened again only if it has gone, since that may lose bytes.
    fn await_unit(&mut self, mut host: Host, input: &mut Input) -> Outcome {
        let outcome = self.in_real_time(|link| host.play(link, SLICE));
        if !host.can_resume() {
            return outcome.or_else(|error| {
                output::warning(format_args!("{error}; macro 0 runs again"));
                Ok(())
            });
        }
        if !host.is_waiting() {
            self.refuse_lines(input)?;
            output::status("the unit is back, and the run goes on where it was");
            return self.welcome(host);
        }
        if outcome.is_err() {
            sleep(RETRY);
            // If the port is still away, the next turn fails and tries again.
            let _ = self.port.reopen();
        }
        self.waiting = Some(host);
        Ok(())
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
