use std::time::Duration;

use kitcomp_device::Family;
use kitcomp_host::{Piece, Script};

use crate::edip_link::EdipLink;
use crate::link::PATIENCE;
use crate::{Flow, Link, UnitError};

/// Allowed for each command to be drawn. A guess on the generous side; no datasheet gives times.
const DRAWING_TIME: Duration = Duration::from_millis(100);

/// Sends a script, and waits until the unit has drawn it.
pub fn send(link: &mut Link, script: &Script) -> Result<(), UnitError> {
    if link.model.family != Family::Edip {
        link.find(&[])?;
        let limit = if link.settings.flow == Flow::None { link.window() } else { usize::MAX };
        return send_in_batches(link, script.pieces(limit), limit, PATIENCE);
    }
    let (mut unit, _) = EdipLink::connect(link)?;
    if unit.packets {
        return unit.send(&script.bytes(), |_| ());
    }
    // An eDIP has no CTS wire, and its pictures cannot be cut, since it zooms and turns them as a whole.
    send_in_batches(link, script.pieces(usize::MAX), link.window(), 5 * PATIENCE)
}

/// Waits for the unit's acknowledgement after at most `limit` bytes, so that its buffer cannot overflow.
fn send_in_batches(link: &mut Link, pieces: Vec<Piece>, limit: usize, least_wait: Duration) -> Result<(), UnitError> {
    let (mut batch, mut patience, mut pieces) = (Vec::new(), least_wait, pieces.into_iter().peekable());
    while let Some(piece) = pieces.next() {
        batch.extend(piece.bytes);
        patience += DRAWING_TIME + piece.wait + link.wire_time(piece.reply_len);
        // An answer must not be taken for the acknowledgement, so it ends its batch.
        if piece.reply_len == 0 && pieces.peek().is_some_and(|next| batch.len() + next.bytes.len() <= limit) {
            continue;
        }
        if batch.len() > limit {
            link.send_paced(&std::mem::take(&mut batch))?;
        }
        if piece.deselected {
            link.send_paced(&batch)?;
            link.drain(patience)?;
        } else if link.exchange(&batch, patience)?.is_none() {
            return Err(link.silence());
        }
        if piece.reply_len > 0 && link.model.family == Family::Ic6963 {
            link.rest(link.wire_time(piece.reply_len) + DRAWING_TIME)?;
        }
        (batch, patience) = (Vec::new(), least_wait);
    }
    Ok(())
}
