//! Drawing on a unit and reading its screen, with published commands only.

mod script;

use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, Family, Model, Op};

pub use script::{Script, ScriptError};

use crate::edip_link::EdipLink;
use crate::link::PATIENCE;
use crate::{Flow, Link, UnitError};

/// Allowed for each command to be drawn. A guess on the generous side; no datasheet gives times.
const DRAWING_TIME: Duration = Duration::from_millis(100);

const MAX_STRAY_BYTES: usize = 16;

/// Sends a script, and waits until the unit has drawn it.
pub fn send(link: &mut Link, script: &Script) -> Result<(), UnitError> {
    if link.model.family == Family::Edip {
        return EdipLink::connect(link)?.0.send(&script.bytes(), |_| ());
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

/// Fetches the whole screen of a KIT or IC6963. A unit that sends a smaller one is taken for the model of that size.
pub fn hard_copy(link: &mut Link) -> Result<(Bitmap, &'static Model), UnitError> {
    let model = link.model;
    let spec = model.command_for(Op::HardCopy).expect("every model has a hard copy");
    link.find(&[])?;
    let request = Command { model, spec, args: &[0, 0, model.width - 1, model.height - 1], tail: &[] }.to_bytes();
    link.send(&request, PATIENCE)?;

    let deadline =
        link.deadline(2 * model.packing.value.data_len(model.width.into(), model.height.into()), 5 * PATIENCE);
    let sender_of = |heard: &[u8]| {
        let has_size = |other: &&Model| other.family == model.family && heard.ends_with(&[other.width, other.height]);
        [model].into_iter().chain(Model::all()).find(has_size)
    };
    // The codes of keys may come ahead of the size.
    let heard = link
        .collect(deadline, |heard| sender_of(heard).is_some() || heard.len() == MAX_STRAY_BYTES)?
        .ok_or_else(|| link.silence())?;
    let Some(sender) = sender_of(&heard) else {
        return Err(UnitError::WrongUnit(format!("it sends a picture of {}x{} pixels", heard[0], heard[1])));
    };
    let (packing, width, height) = (sender.packing.value, sender.width.into(), sender.height.into());
    let pixels = link.collect(deadline, |bytes| bytes.len() == packing.data_len(width, height))?;
    let screen = pixels.and_then(|pixels| packing.unpack(width, height, &pixels));
    Ok((screen.ok_or_else(|| link.silence())?, sender))
}
