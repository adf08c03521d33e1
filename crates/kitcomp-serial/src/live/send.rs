use std::time::Duration;

use kitcomp_device::Family;
use kitcomp_host::Script;

use crate::edip_link::EdipLink;
use crate::link::PATIENCE;
use crate::{Flow, Link, UnitError};

/// Allowed for each command to be drawn. A guess on the generous side; no datasheet gives times.
const DRAWING_TIME: Duration = Duration::from_millis(100);

/// Sends a script, and waits until the unit has drawn it.
pub fn send(link: &mut Link, script: &Script) -> Result<(), UnitError> {
    if link.model.family == Family::Edip {
        return EdipLink::connect(link)?.0.draw(&script.bytes());
    }
    link.find(&[])?;
    let limit = if link.settings.flow == Flow::None { link.window() } else { usize::MAX };
    let (mut batch, mut patience) = (Vec::new(), PATIENCE);
    let mut pieces = script.pieces(limit).into_iter().peekable();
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
        (batch, patience) = (Vec::new(), PATIENCE);
    }
    Ok(())
}
