use std::time::Duration;

use kitcomp_host::{Cable, Plan, Player};

use crate::link::PATIENCE;
use crate::{Flow, Link, UnitError};

/// The shortest wait for a byte, so that what has come is always read.
const GLANCE: Duration = Duration::from_micros(1);
/// An adapter may report CTS this late.
const CTS_DELAY: Duration = Duration::from_millis(50);
/// How long a show that ends waits for the unit to finish what is on its way.
const LAST_CALL: Duration = Duration::from_secs(10);

/// A plan that is being played on a unit. After an error, start a new one.
pub struct Show {
    player: Player,
}

impl Show {
    /// Finds the unit. Playing then starts as at power-on.
    pub fn start(link: &mut Link, plan: Plan) -> Result<Self, UnitError> {
        link.find(&[])?;
        Ok(Self { player: Player::new(plan, Cable::new(link.wire_time(1), link.settings.flow == Flow::RtsCts)) })
    }

    /// To call macros, and to take what the program sends.
    pub fn player(&mut self) -> &mut Player {
        &mut self.player
    }

    /// Plays for about this long.
    pub fn play(&mut self, link: &mut Link, time: Duration) -> Result<(), UnitError> {
        let end = link.deadline(0, time);
        loop {
            let (now, was_quiet) = (link.deadline(0, Duration::ZERO), self.player.is_quiet());
            let bytes = self.player.advance(now).map_err(|lost| link.blame(UnitError::Lost(lost.to_string())))?;
            if !bytes.is_empty() {
                if was_quiet && is_without_power(link)? {
                    return Err(link.silence());
                }
                link.send(&bytes, PATIENCE)?;
            }
            if now >= end {
                return Ok(());
            }
            let wake = self.player.wake().map_or(end, |wake| wake.min(end));
            if let Some(byte) = link.byte(wake.max(link.deadline(0, GLANCE)))? {
                self.player.receive(byte);
            }
        }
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
