//! The boiler panel on a blank KIT: under `run` with RTS/CTS, and under the compiled driver.

#[path = "../../../../tests/host/rig/mod.rs"]
mod rig;

use std::time::Duration;

use kitcomp_eeprom::template::Argument;
use kitcomp_sim::Line;

use self::rig::{Player, Program, Project, Rig};
use crate::{Host, Subject};

/// The mark that ends a batch.
const MARK_LEN: usize = 5;
const POLL_LEN: usize = 16;
/// It sends `R0` and a carriage return to the host.
const STOP_KEY: (i32, i32) = (70, 115);
const MOMENT: Duration = Duration::from_micros(1);

pub(crate) fn subjects() -> Vec<Subject> {
    let mut panel = Project::example("panel.kmc");
    let values = [Argument::Text("21.5".to_owned()), Argument::Number(0)];
    let value_len = panel.live.use_template("READING", &values).expect("the template takes these values").bytes.len();
    let players =
        [("`run` on a KIT, with RTS/CTS", Player::Run), ("the KIT's driver", Player::Driver(Program::of(&panel)))];
    let subject = |(name, player): (&'static str, Player)| {
        let panel = panel.clone();
        let start = Box::new(move |baud| -> Box<dyn Host> {
            let rig = Rig::with_instant_unit(&panel, player.clone(), baud);
            Box::new(Kit { rig, last_bar: Vec::new(), sent_before: 0 })
        });
        Subject { name, start, value_len, frame_len: MARK_LEN, poll_len: POLL_LEN, key: STOP_KEY }
    };
    players.map(subject).into()
}

struct Kit {
    rig: Rig,
    /// The command that the last reading ends with, and how many bytes had been sent before that reading.
    last_bar: Vec<u8>,
    sent_before: usize,
}

impl Host for Kit {
    fn line(&mut self) -> &mut Line {
        self.rig.line()
    }

    fn show(&mut self, text: &str, level: u8) {
        (self.last_bar, self.sent_before) =
            ([text.as_bytes(), b"\0\x1bB\x01", &[level]].concat(), self.rig.sent().len());
        while !self.rig.show(text, level) {
            self.rig.run(MOMENT);
        }
        self.rig.finish_call();
    }

    fn finish(&mut self) {
        loop {
            let unsent = self.rig.line().unsent();
            let arrived = self.rig.sent().get(self.sent_before..self.rig.sent().len() - unsent).unwrap_or_default();
            if arrived.windows(self.last_bar.len()).any(|bytes| bytes == self.last_bar) {
                return;
            }
            self.rig.run(MOMENT);
        }
    }

    fn serve_until(&mut self, time: Duration) {
        self.rig.run(time.saturating_sub(self.rig.now()));
    }

    fn keys_seen(&mut self) -> usize {
        self.rig.told.windows(2).filter(|bytes| bytes == b"R0").count()
    }
}
