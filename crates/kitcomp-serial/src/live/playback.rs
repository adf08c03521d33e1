use std::time::Duration;

use kitcomp_host::{Cable, Lost, Plan, Player};

use crate::link::PATIENCE;
use crate::{Flow, Link, UnitError};

/// The shortest wait for a byte, so that what has come is always read.
const GLANCE: Duration = Duration::from_micros(1);
/// An adapter may report CTS this late.
const CTS_DELAY: Duration = Duration::from_millis(50);
/// How long a playback that ends waits for the unit to finish what is on its way.
const LAST_CALL: Duration = Duration::from_secs(10);

/// A plan that is being played on a unit.
///
/// After an error it can play on, even on a port that has been opened again, and then waits for the unit. Only if the
/// unit [has restarted](Player::has_restarted) does it take a new playback.
pub struct Playback {
    player: Player,
    /// The port's time when it was last read. A port that is opened again counts from zero.
    port_time: Duration,
    /// The time of all ports before this one.
    earlier_time: Duration,
}

impl Playback {
    /// Finds the unit. Playing then starts as at power-on.
    pub fn start(link: &mut Link, plan: Plan) -> Result<Self, UnitError> {
        link.find(&[])?;
        let cable = Cable::new(link.wire_time(1), link.settings.flow == Flow::RtsCts);
        let player = Player::new(plan.with_address(link.settings.address), cable);
        Ok(Self { player, port_time: Duration::ZERO, earlier_time: Duration::ZERO })
    }

    /// To call macros, and to take what the program sends.
    pub fn player(&mut self) -> &mut Player {
        &mut self.player
    }

    /// Plays for about this long.
    pub fn play(&mut self, link: &mut Link, time: Duration) -> Result<(), UnitError> {
        let end = self.now(link) + time;
        loop {
            let (now, was_quiet) = (self.now(link), self.player.is_quiet());
            let bytes = self.player.advance(now).map_err(|lost| match lost {
                Lost::Silent if link.is_held_off() => link.silence(),
                _ => link.blame(UnitError::Lost(lost.to_string())),
            })?;
            self.send(link, &bytes, was_quiet).inspect_err(|_| self.player.lose_touch())?;
            if now >= end {
                return Ok(());
            }
            let wake = self.player.wake().map_or(end, |wake| wake.min(end)).saturating_sub(self.earlier_time);
            if let Some(byte) =
                link.byte(wake.max(link.deadline(0, GLANCE))).inspect_err(|_| self.player.lose_touch())?
            {
                self.player.receive(byte);
            }
        }
    }

    /// Plays for about this long, but starts nothing new. Gives whether the running macro has ended, and all is quiet.
    pub fn finish(&mut self, link: &mut Link, time: Duration) -> Result<bool, UnitError> {
        self.player.finish();
        if self.player.is_idle() {
            self.player.stop();
        }
        self.play(link, time)?;
        Ok(self.player.has_stopped() && self.player.is_quiet())
    }

    /// Lets the unit finish what it has been sent, so that it is not left in the middle of a command.
    pub fn end(mut self, link: &mut Link) -> Result<Vec<u8>, UnitError> {
        self.player.stop();
        let deadline = link.deadline(0, LAST_CALL);
        while !self.player.is_quiet() && link.deadline(0, Duration::ZERO) < deadline {
            self.play(link, CTS_DELAY)?;
        }
        Ok(self.player.take_output())
    }

    fn now(&mut self, link: &Link) -> Duration {
        let port_time = link.transport.elapsed();
        if port_time < self.port_time {
            self.earlier_time += self.port_time;
        }
        self.port_time = port_time;
        self.earlier_time + port_time
    }

    fn send(&self, link: &mut Link, bytes: &[u8], was_quiet: bool) -> Result<(), UnitError> {
        if bytes.is_empty() {
            return Ok(());
        }
        // What CTS has held back must not reach the unit when it comes back, since it may have restarted.
        if self.player.is_away() && link.is_held_off() {
            link.transport.discard_unsent();
            return Ok(());
        }
        if was_quiet && is_without_power(link)? {
            return Err(link.silence());
        }
        link.send(bytes, PATIENCE)
    }
}

/// An idle unit has no other reason to hold CTS off. A question would wait out the break, and be
/// answered as if nothing had happened. A unit with keys is spared this, as it shows its own restarts.
fn is_without_power(link: &mut Link) -> Result<bool, UnitError> {
    if link.model.touch_fields() > 0 || !link.is_held_off() {
        return Ok(false);
    }
    link.rest(CTS_DELAY)?;
    Ok(link.is_held_off())
}
